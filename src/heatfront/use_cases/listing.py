"""Every use case, once. Commands, routes, the page's tools and reports all follow from this list.

A use case loads its parts on first use, so that `heatfront --help` can read the list at once.
"""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from heatfront.base.results import Result
    from heatfront.base.schema import Request
    from heatfront.reports.document import Report, Summary
    from heatfront.use_cases.jobs import Job


class Parts(NamedTuple):
    request: type["Request"]
    result: type["Result"]
    job: Callable[[Any, Path | None, bool], "Job"]
    """Takes the request, the cube to read, and whether to show progress."""
    summary: Callable[[Any], "Summary"]
    report: Callable[..., "Report"]
    features_a_plant: bool = False
    """Whether its report also takes the index of the plant to feature."""


class UseCase(NamedTuple):
    name: str
    """Of its command, and its `kind` over HTTP."""
    route: str
    purpose: str
    parts: Callable[[], Parts]
    is_study: bool = False
    """A study's command takes just a file, and can save its hours."""
    has_form: bool = False
    """Whether the page builds a tool for it from the settings of its request."""
    remark: str = ""


USE_CASES: dict[str, UseCase] = {}
_Load = Callable[[], Parts]


def _listed(name: str, route: str, purpose: str, **more: Any) -> Callable[[_Load], _Load]:
    def add(load: _Load) -> _Load:
        USE_CASES[name] = UseCase(name, route, purpose, cache(load), **more)
        return load

    return add


@_listed(
    "optimise",
    "/optimise",
    "Find the cost and CO2 front",
    remark=(
        "The first request for a site builds its cube, which takes some seconds. With the header "
        "`Prefer: wait=0` it is searched live instead, and the cube is built meanwhile. The reply "
        "then has the header `Preference-Applied: wait=0`."
    ),
)
def _optimise() -> Parts:
    from heatfront.model.scenario import Scenario
    from heatfront.planning.results import Optimisation
    from heatfront.reports.planning import front_report
    from heatfront.reports.plants import front_summary
    from heatfront.use_cases.jobs import front_job

    return Parts(Scenario, Optimisation, front_job, front_summary, front_report, True)


@_listed("evaluate", "/evaluate", "Simulate the plants given")
def _evaluate() -> Parts:
    from heatfront.model.scenario import Scenario
    from heatfront.planning.evaluate import evaluate
    from heatfront.planning.results import Evaluation
    from heatfront.reports.planning import evaluation_report
    from heatfront.reports.plants import evaluation_summary
    from heatfront.use_cases.jobs import Job

    def job(asked: Scenario, cube: Path | None, _progress: bool) -> Job:
        return Job(lambda: evaluate(asked, cube=cube))

    return Parts(Scenario, Evaluation, job, evaluation_summary, evaluation_report, True)


@_listed("sensitivity", "/sensitivity", "Vary prices and costs")
def _sensitivity() -> Parts:
    from heatfront.model.scenario import Scenario
    from heatfront.planning.question import Question
    from heatfront.planning.sensitivity.analysis import sensitivity_of
    from heatfront.planning.sensitivity.results import Sensitivity
    from heatfront.reports.planning import sensitivity_report
    from heatfront.reports.sensitivity import sensitivity_summary
    from heatfront.use_cases.jobs import Job, on_top_of

    def job(asked: Scenario, cube: Path | None, progress: bool) -> Job:
        question = Question(asked, cube, progress=progress)
        return on_top_of([question], lambda: sensitivity_of(question))

    return Parts(Scenario, Sensitivity, job, sensitivity_summary, sensitivity_report)


@_listed("pathway", "/pathway", "Plan what to build in which year")
def _pathway() -> Parts:
    from heatfront.model.scenario import Scenario
    from heatfront.planning.pathway.pathway import pathway
    from heatfront.planning.pathway.results import Pathway
    from heatfront.reports.pathway.report import pathway_report, pathway_summary
    from heatfront.use_cases.jobs import Job

    def job(asked: Scenario, cube: Path | None, progress: bool) -> Job:
        return Job(lambda: pathway(asked, cube=cube, progress=progress), lambda: "search")

    return Parts(Scenario, Pathway, job, pathway_summary, pathway_report)


@_listed("indicators", "/indicators", "Compare a baseline and a future", has_form=True)
def _indicators() -> Parts:
    from heatfront.indicators.comparing import panel_of, questions_in
    from heatfront.indicators.request import Comparison
    from heatfront.indicators.results import Panel
    from heatfront.reports.indicators import panel_report, panel_summary
    from heatfront.use_cases.jobs import Job, on_top_of

    def job(asked: Comparison, cube: Path | None, progress: bool) -> Job:
        questions = questions_in(asked, cube, progress=progress)
        return on_top_of(questions.values(), lambda: panel_of(asked, questions))

    return Parts(Comparison, Panel, job, panel_summary, panel_report)


def _study(name: str, purpose: str) -> Callable[[_Load], _Load]:
    return _listed(name, f"/studies/{name}", purpose, is_study=True, has_form=True)


@_study("seasonal", "Size a seasonal store for solar heat and wind-driven heat pumps")
def _seasonal() -> Parts:
    from heatfront.reports.studies.seasonal import seasonal_report, seasonal_summary
    from heatfront.studies.seasonal.request import SeasonalStudy
    from heatfront.studies.seasonal.study import SeasonalResult, seasonal
    from heatfront.use_cases.jobs import plain

    return Parts(SeasonalStudy, SeasonalResult, plain(seasonal), seasonal_summary, seasonal_report)


@_study("carnot", "Size and appraise a Carnot battery, on the grid or stand-alone")
def _carnot() -> Parts:
    from heatfront.reports.studies.carnot import carnot_report, carnot_summary
    from heatfront.studies.carnot.request import CarnotStudy
    from heatfront.studies.carnot.results import CarnotResult
    from heatfront.studies.carnot.study import carnot
    from heatfront.use_cases.jobs import plain

    return Parts(CarnotStudy, CarnotResult, plain(carnot), carnot_summary, carnot_report)


@_study("retrofit", "Appraise PV with a store that gives power and heat, beside a battery")
def _retrofit() -> Parts:
    from heatfront.reports.studies.retrofit import retrofit_report, retrofit_summary
    from heatfront.studies.retrofit.request import RetrofitStudy
    from heatfront.studies.retrofit.results import RetrofitResult
    from heatfront.studies.retrofit.study import retrofit
    from heatfront.use_cases.jobs import plain

    return Parts(RetrofitStudy, RetrofitResult, plain(retrofit), retrofit_summary, retrofit_report)
