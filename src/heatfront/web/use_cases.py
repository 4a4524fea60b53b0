"""Each kind of request that the server takes, and how it is answered."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal, NamedTuple

from heatfront.indicators.comparing import compare
from heatfront.indicators.request import Comparison
from heatfront.planning.evaluate import evaluate
from heatfront.planning.optimise import optimise
from heatfront.planning.results import Result
from heatfront.planning.scenario import Scenario
from heatfront.planning.sensitivity import sensitivity
from heatfront.schema import Request, validate
from heatfront.studies.carnot.request import CarnotStudy
from heatfront.studies.carnot.study import carnot
from heatfront.studies.retrofit.request import RetrofitStudy
from heatfront.studies.retrofit.study import retrofit
from heatfront.studies.seasonal.request import SeasonalStudy
from heatfront.studies.seasonal.study import seasonal


class UseCase(NamedTuple):
    request: type[Request]
    run: Callable[[Any, Path | None], Result]
    """Takes the request and the server's cube."""
    searches: Callable[[Any], list[Scenario]] = lambda _: []
    """The scenarios of a request for which a grid may be searched."""


def _quietly(use: Callable[..., Result]) -> Callable[[Any, Path | None], Result]:
    return lambda asked, cube: use(asked, cube=cube, progress=False)


def _of_sides(asked: Comparison) -> list[Scenario]:
    return [side.scenario for side in (asked.baseline, asked.future) if side.scenario]


USE_CASES = {
    "optimise": UseCase(Scenario, _quietly(optimise), lambda asked: [asked]),
    "sensitivity": UseCase(Scenario, _quietly(sensitivity), lambda asked: [asked]),
    "indicators": UseCase(Comparison, _quietly(compare), _of_sides),
    "evaluate": UseCase(Scenario, lambda asked, cube: evaluate(asked, cube=cube)),
    "seasonal": UseCase(SeasonalStudy, lambda asked, _: seasonal(asked)),
    "carnot": UseCase(CarnotStudy, lambda asked, _: carnot(asked)),
    "retrofit": UseCase(RetrofitStudy, lambda asked, _: retrofit(asked)),
}
Kind: Any = Literal[tuple(USE_CASES)]


def request_of(kind: str, keys: object) -> Any:
    return validate(USE_CASES[kind].request, keys)
