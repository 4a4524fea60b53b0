"""What the routes share: settings, uploads, and running each request in the right queue."""

import asyncio
import logging
from collections.abc import Callable
from contextlib import suppress
from typing import Annotated, TypeVar

from fastapi import Depends, Request, Response
from pydantic import BaseModel
from starlette.exceptions import HTTPException

from heatfront.base.errors import InputError
from heatfront.base.results import Result
from heatfront.base.schema import Model
from heatfront.search.methods import Work
from heatfront.use_cases.listing import USE_CASES
from heatfront.web.arrivals import Arrivals
from heatfront.web.queues import Queues
from heatfront.web.second_process import SecondProcess
from heatfront.web.settings import Settings
from heatfront.web.uploads import Uploads

_Result = TypeVar("_Result")
_JSON = "application/json"


def as_json(result: BaseModel) -> Response:
    """Called in the worker's thread, so that a long result does not hold up the event loop."""
    return Response(result.model_dump_json(), media_type=_JSON)


class Service:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.queues = Queues(settings)
        self.uploads = Uploads(settings)
        self.arrivals = Arrivals(settings)
        self._building: asyncio.Task[None] | None = None
        self._second = (
            SecondProcess(settings, self.queues.query) if settings.second_process else None
        )

    async def reply(self, kind: str, asked: Model, asker: Request) -> Response:
        """The result as JSON."""
        if kind == "optimise" and self._second and (front := await self._second.answer(asker)):
            return Response(front, media_type=_JSON)
        reply, at_once = await self.run(kind, asked, asker, as_json)
        if at_once:
            reply.headers["Preference-Applied"] = "wait=0"
        return reply

    async def run(
        self, kind: str, asked: Model, asker: Request, then: Callable[[Result], _Result]
    ) -> tuple[_Result, bool]:
        """Run a request in the queue that suits it, and then `then` in the same thread.

        With `Prefer: wait=0`, a site that is not built is searched live, and built meanwhile. The
        second value says whether that happened.
        """
        job = USE_CASES[kind].parts().job(self.uploads.locate(asked), self.settings.cube, False)

        def answer_if_quick() -> tuple[Work, _Result | None]:
            work = job.work()
            return work, then(job.run()) if work == "query" else None

        work, answered = await self.queues.query.run(answer_if_quick, asker)
        if answered is not None:
            return answered, False
        live, build = job.without_building, job.build
        if work == "build" and live and build and "wait=0" in asker.headers.get("prefer", ""):
            answered = await self.queues.search.run(lambda: then(live()), asker)
            self._build_meanwhile(build)
            return answered, True
        return await self.queues.for_work(work).run(lambda: then(job.run()), asker), False

    def _build_meanwhile(self, work: Callable[[], object]) -> None:
        async def build() -> None:
            try:
                with suppress(HTTPException, InputError):
                    await self.queues.build.run(work)
            except Exception:
                logging.getLogger("heatfront").exception("A site's cube could not be built.")

        # One at a time: someone who clicks through every site should not queue them all.
        if self._building is None or self._building.done():
            self._building = asyncio.create_task(build())

    def close(self) -> None:
        self.queues.close()
        if self._second:
            self._second.close()


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Served = Annotated[Service, Depends(_service)]
