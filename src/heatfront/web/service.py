"""What the routes share: settings, uploads, and running each search in the right queue."""

import asyncio
import logging
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Annotated, Any, TypeVar, cast

from fastapi import Depends, Request, Response
from pydantic import BaseModel
from starlette.exceptions import HTTPException

from heatfront.errors import InputError
from heatfront.planning.candidates import work_needed
from heatfront.planning.case import resolve
from heatfront.planning.locations import at_cube_site
from heatfront.planning.optimise import front_of, optimise, search
from heatfront.planning.results import Optimisation, Result
from heatfront.planning.scenario import Scenario
from heatfront.schema import Model
from heatfront.web.queues import Queue, Queues
from heatfront.web.settings import Settings
from heatfront.web.uploads import Uploads
from heatfront.web.use_cases import USE_CASES

_Result = TypeVar("_Result")
_Request = TypeVar("_Request", bound=Model)


def as_json(result: BaseModel) -> Response:
    """Called in the worker's thread, so that a long result does not hold up the event loop."""
    return Response(result.model_dump_json(), media_type="application/json")


class Service:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.queues = Queues(settings)
        self.uploads = Uploads(settings)
        self._building: asyncio.Task[None] | None = None

    def locate(self, request: _Request) -> _Request:
        """With its uploads found, and its site if only the cube has that."""
        found = self.uploads.locate(request)
        if isinstance(found, Scenario):
            return cast(_Request, at_cube_site(found, self.settings.cube))
        return found

    async def run(
        self, kind: str, asked: Model, asker: Request, then: Callable[[Result], _Result]
    ) -> _Result:
        """Run a request in the queue that suits it, and then `then` in the same thread."""
        located: Any = self.locate(asked)
        if kind == "optimise":
            return await self._with_front(located, asker, then)
        use, cube = USE_CASES[kind], self.settings.cube
        # Work on top of a search is never as quick as a query.
        work = {"job"}
        for scenario in use.searches(located):
            needed = partial(work_needed, at_cube_site(scenario, cube), cube)
            work.add(await self.queues.query.run(needed, asker))
        return await self._queue(work).run(lambda: then(use.run(located, cube)), asker)

    async def _with_front(
        self, scenario: Scenario, asker: Request, then: Callable[[Optimisation], _Result]
    ) -> _Result:
        """With `Prefer: wait=0`, a site that is not built is searched live, and built meanwhile."""
        cube = self.settings.cube

        def answer() -> _Result:
            return then(optimise(scenario, cube=cube, progress=False))

        def answer_if_quick() -> tuple[str, _Result | None]:
            work = work_needed(scenario, cube)
            return work, answer() if work == "query" else None

        def answer_live() -> _Result:
            case = resolve(scenario)
            done = search(
                case, None, progress=False, live_because="while this site's cube is being built"
            )
            return then(front_of(case, done))

        work, answered = await self.queues.query.run(answer_if_quick, asker)
        if answered is not None:
            return answered
        if (
            work == "build"
            and "wait=0" in asker.headers.get("prefer", "")
            and scenario.search.method == "auto"
        ):
            result = await self.queues.search.run(answer_live, asker)
            self._build_meanwhile(scenario)
            return result
        return await self._queue({work}).run(answer, asker)

    def _queue(self, work: set[str]) -> Queue:
        queues = self.queues
        return (
            queues.build if "build" in work else queues.search if "search" in work else queues.job
        )

    def _build_meanwhile(self, scenario: Scenario) -> None:
        plain = scenario.model_copy(
            update={"search": scenario.search.model_copy(update={"refine": False})}
        )

        async def build() -> None:
            try:
                with suppress(HTTPException, InputError):
                    await self.queues.build.run(lambda: optimise(plain, progress=False))
            except Exception:
                logging.getLogger("heatfront").exception(
                    "The cube of %s could not be built.", scenario.site.location
                )

        # One at a time: someone who clicks through every site should not queue them all.
        if self._building is None or self._building.done():
            self._building = asyncio.create_task(build())


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Served = Annotated[Service, Depends(_service)]
