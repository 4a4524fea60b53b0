"""A request made ready to run, with how long it will take, so that a server can queue it."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple, get_args

from heatfront.base.results import Result
from heatfront.model.scenario import Scenario
from heatfront.planning.optimise import front_of
from heatfront.planning.question import Question
from heatfront.search.from_cube import search_cube
from heatfront.search.methods import Work, search


class Job(NamedTuple):
    run: Callable[[], Result]
    work: Callable[[], Work] = lambda: "job"
    """It reads no user's file, and calls nobody."""
    without_building: Callable[[], Result] | None = None
    """Where the work is a build: a way to answer at once, with `build` to be run afterwards."""
    build: Callable[[], object] | None = None


def plain(answer: Callable[[Any], Result]) -> Callable[[Any, Path | None, bool], Job]:
    """For a use case that searches nothing."""
    return lambda asked, _cube, _progress: Job(lambda: answer(asked))


def on_top_of(questions: Iterable[Question], run: Callable[[], Result]) -> Job:
    """Work on top of a search is never as quick as a query."""

    def work() -> Work:
        needed: list[Work] = ["job", *(question.work() for question in questions)]
        return max(needed, key=get_args(Work).index)

    return Job(run, work)


def front_job(scenario: Scenario, cube: Path | None, progress: bool) -> Job:
    question = Question(scenario, cube, progress=progress)

    def live() -> Result:
        because = "while this site's cube is being built"
        found = search(question.case, None, progress=progress, live_because=because)
        return front_of(question.case, found)

    return Job(
        lambda: front_of(question.case, question.found),
        question.work,
        live if scenario.search.method == "auto" else None,
        lambda: search_cube(question.case, None, progress=progress),
    )
