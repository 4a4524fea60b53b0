"""The routes that only the page uses. They are not part of the API, and may change."""

from contextlib import suppress
from dataclasses import asdict
from functools import cache
from pathlib import Path
from statistics import fmean
from typing import Annotated, Any, Literal, get_args

import tomli_w
from fastapi import APIRouter, Body, Request, Response
from fastapi.responses import JSONResponse

from heatfront.appraisal.network import network_cost
from heatfront.base import schema
from heatfront.base.errors import InputError, offered_keys
from heatfront.base.schema import validate, with_files
from heatfront.catalogue.assumptions import Assumption
from heatfront.indicators.comparing import plant_entries
from heatfront.inputs.calendar import DAYS_IN_MONTH, monthly_sums
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.inputs.site_keys import Site
from heatfront.inputs.toml_file import load_toml
from heatfront.inspection import inspect_series, inspect_weather, table_contents
from heatfront.model.plant import PlantResult
from heatfront.model.scenario import Scenario
from heatfront.planning.detail import plant_detail
from heatfront.planning.question import Question
from heatfront.reports.document import Summary
from heatfront.reports.front_chart import front_chart
from heatfront.reports.heat_price import heat_price_summary
from heatfront.reports.indicators import plant_panel
from heatfront.reports.inspection import inspection_summary
from heatfront.reports.numbers import fixed
from heatfront.reports.pathway.report import pathway_parts
from heatfront.reports.plant import plant_summary
from heatfront.studies.settings import settings_of
from heatfront.use_cases.listing import USE_CASES
from heatfront.use_cases.presenting import summarise
from heatfront.web.api import download
from heatfront.web.choices import Choices, choices
from heatfront.web.first_front import first_look
from heatfront.web.kinds import FormKind, Kind, request_of
from heatfront.web.service import Served

router = APIRouter(prefix="/page", include_in_schema=False)
Keys = Annotated[dict[str, Any], Body()]
_TOOLS = ("optimise", *get_args(FormKind))


def _shown(summary: Summary) -> dict[str, Any]:
    return asdict(summary) | {"charts": [vars(chart) for chart in summary.charts()]}


@cache
def _front_chart_spec() -> dict[str, Any]:
    """Every visit waits for it, and altair is slow to write it."""
    return front_chart().spec


@router.get("/front-chart")
def front_chart_route() -> dict[str, Any]:
    return _front_chart_spec()


@router.get("/choices")
def choices_route() -> Choices:
    return choices()


@router.post("/first-front")
async def first_front_route(keys: Keys, request: Request, service: Served) -> Response:
    """Whether these keys take the exact search, and if so a front to show until that is done.

    Wrong keys are not refused here: the search that follows explains them.
    """
    shown: dict[str, Any] = {"exact": False, "front": None}
    with suppress(InputError):
        asked = request_of("optimise", keys)
        look = await service.queues.job.run(
            lambda: first_look(asked, service.uploads, service.settings.cube), request
        )
        shown |= {"exact": look.is_exact, "left_out": look.left_out}
        if look.quick:
            shown["front"], _ = await service.run(
                "optimise", look.quick, request, lambda found: found.model_dump(mode="json")
            )
    return JSONResponse(shown)


@router.post("/plan")
async def plan_route(asked: Scenario, request: Request, service: Served) -> Response:
    def view(plan: Any) -> Response:
        parts = [_shown(part) for part in pathway_parts(plan)]
        return JSONResponse({"site": plan.site, "parts": parts, "warnings": plan.warnings})

    reply, _ = await service.run("pathway", asked, request, view)
    return reply


class _PlantQuestion(schema.Request):
    scenario: Scenario
    plant: PlantResult


@router.post("/plant")
async def plant_route(asked: _PlantQuestion, request: Request, service: Served) -> Response:
    question = Question(service.uploads.locate(asked.scenario), service.settings.cube)

    def view() -> Response:
        detail = plant_detail(question.case, asked.plant)
        panel = plant_panel(plant_entries(detail), against_today=detail.baseline_is_existing)
        parts = [plant_summary(detail, "", every_week=True), panel]
        if asked.plant.heat_price and (network := network_cost(question.case)):
            parts.insert(1, heat_price_summary(asked.plant, network, "The heat price"))
        return JSONResponse([_shown(part) for part in parts])

    return await service.queues.job.run(view, request)


@router.post("/summary/{kind}")
async def summary_route(kind: FormKind, keys: Keys, request: Request, service: Served) -> Response:
    asked = request_of(kind, keys)
    reply, _ = await service.run(
        kind, asked, request, lambda found: JSONResponse(_shown(summarise(found)))
    )
    return reply


@router.get("/settings/{kind}")
def settings_route(kind: FormKind) -> list[Assumption]:
    return list(settings_of(USE_CASES[kind].parts().request, None))


@router.post("/preview/{kind}")
async def preview_route(
    kind: Literal["heat", "cold", "power", "price", "co2", "shape", "temperature", "weather"],
    keys: Keys,
    request: Request,
    service: Served,
) -> dict[str, Any]:
    """How a file is read. If it leaves something open, that comes back beside the choices."""
    source: Any = service.uploads.locate(validate(Site if kind == "weather" else SeriesKeys, keys))
    file = source.weather_file if kind == "weather" else source.file
    if file is None:
        raise InputError("file", "missing. Upload one.")

    def preview() -> dict[str, Any]:
        shown: dict[str, Any] = {"name": Path(file).name, "columns": [], "years": []}
        with suppress(InputError):
            whole = SeriesKeys(file=file, sheet=source.sheet, day_first=source.day_first)
            if kind != "weather":
                whole = whole.model_copy(update={"time_columns": source.time_columns})
            shown |= table_contents(source if kind == "weather" else whole).model_dump()
        try:
            if kind == "temperature":
                return shown | _temperatures(source)
            found = inspect_weather(source) if kind == "weather" else inspect_series(source, kind)
        except InputError as error:
            offered = offered_keys(problem.message for problem in error.problems)
            return shown | {"problems": list(map(str, error.problems)), "offered": offered}
        return shown | {
            "lead": inspection_summary(found).lead,
            "read": found.model_dump(mode="json"),
            "offered": found.offered(),
        }

    return await service.queues.job.run(preview, request)


def _temperatures(keys: SeriesKeys) -> dict[str, Any]:
    from heatfront.inputs.series.reader import read_series

    series = read_series(keys, "temperature")
    celsius = series.values
    means = monthly_sums(celsius) / (DAYS_IN_MONTH * 24)
    low, high, mean = (fixed(figure(celsius)) for figure in (min, max, fmean))
    return {
        "lead": [f"From {low} to {high} °C, with a mean of {mean} °C."],
        "read": {
            "column": series.column,
            "unit": series.unit,
            "year": series.year,
            "warnings": list(series.notes),
            "monthly": [{"mean_c": each} for each in means.tolist()],
        },
        "offered": offered_keys(series.notes),
    }


@router.post("/read/{kind}")
async def read_route(kind: Kind, request: Request, service: Served) -> dict[str, Any]:
    """The keys of a request's file, once they are known to be right, and the kind that it is."""
    content = await request.body()

    def read() -> dict[str, Any]:
        keys = load_toml(content, "The file")
        faults = []
        # A file that is right for another tool opens there.
        for meant in dict.fromkeys((kind, *_TOOLS)):
            try:
                checked: schema.Request = request_of(meant, keys)
            except InputError as error:
                faults.append(error)
            else:
                given = checked.model_dump(mode="json", exclude_unset=True, exclude_none=True)
                return {"kind": meant, "keys": given}
        raise faults[0]

    return await service.queues.job.run(read)


@router.post("/write/{kind}")
def write_route(kind: Kind, keys: Keys, service: Served) -> Response:
    """A request as a file. It names uploads as they were named, to lie beside it."""
    checked: Any = service.uploads.locate(request_of(kind, keys))
    named = with_files(checked, lambda _, path: Path(path).name)
    text = tomli_w.dumps(named.model_dump(mode="json", exclude_unset=True, exclude_none=True))
    return download(
        text.encode(),
        checked.name or kind.replace("optimise", "scenario"),
        ".toml",
        "application/toml",
    )
