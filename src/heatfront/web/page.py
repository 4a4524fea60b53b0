"""The routes that only the page uses. They are not part of the API, and may change."""

from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any, Literal

import tomli_w
from fastapi import APIRouter, Body, Request, Response
from fastapi.responses import JSONResponse

from heatfront import schema
from heatfront.errors import InputError
from heatfront.indicators.comparing import plant_entries
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.inputs.site_keys import Site
from heatfront.inputs.toml_file import load_toml
from heatfront.planning.assumptions import Assumption
from heatfront.planning.case import resolve
from heatfront.planning.detail import plant_detail
from heatfront.planning.inspection import inspect_series, inspect_weather, table_contents
from heatfront.planning.results import PlantResult
from heatfront.planning.scenario import Scenario
from heatfront.reports.document import Summary
from heatfront.reports.front_chart import front_chart
from heatfront.reports.indicators import plant_panel
from heatfront.reports.inspection import inspection_summary
from heatfront.reports.kinds import summarise
from heatfront.reports.plant import plant_summary
from heatfront.schema import validate, with_files
from heatfront.studies.settings import settings_of
from heatfront.web.api import download
from heatfront.web.service import Served
from heatfront.web.use_cases import USE_CASES, Kind, request_of

router = APIRouter(prefix="/page", include_in_schema=False)
Keys = Annotated[dict[str, Any], Body()]
_TOOLS = ("optimise", "seasonal", "carnot", "retrofit", "indicators")


def _shown(summary: Summary) -> dict[str, Any]:
    return asdict(summary) | {"charts": [vars(chart) for chart in summary.charts()]}


@router.get("/front-chart")
def front_chart_route() -> dict[str, Any]:
    return front_chart().spec


class _PlantQuestion(schema.Request):
    scenario: Scenario
    plant: PlantResult


@router.post("/plant")
async def plant_route(asked: _PlantQuestion, request: Request, service: Served) -> Response:
    scenario = service.locate(asked.scenario)

    def view() -> Response:
        detail = plant_detail(resolve(scenario), asked.plant)
        parts = plant_summary(detail, "", every_week=True), plant_panel(plant_entries(detail))
        return JSONResponse([_shown(part) for part in parts])

    return await service.queues.job.run(view, request)


@router.post("/summary/{kind}")
async def summary_route(kind: Kind, keys: Keys, request: Request, service: Served) -> Response:
    asked = request_of(kind, keys)
    return await service.run(
        kind, asked, request, lambda found: JSONResponse(_shown(summarise(found)))
    )


@router.get("/settings/{kind}")
def settings_route(kind: Kind) -> list[Assumption]:
    return list(settings_of(USE_CASES[kind].request, None))


@router.post("/preview/{kind}")
async def preview_route(
    kind: Literal["heat", "cold", "power", "price", "shape", "weather"],
    keys: Keys,
    request: Request,
    service: Served,
) -> dict[str, Any]:
    """How a file is read. If it leaves something open, that comes back beside the choices."""
    source: Any = service.locate(validate(Site if kind == "weather" else SeriesKeys, keys))
    file = source.weather_file if kind == "weather" else source.file
    if file is None:
        raise InputError("file", "missing. Upload one.")

    def preview() -> dict[str, Any]:
        shown: dict[str, Any] = {"name": Path(file).name, "columns": [], "years": []}
        with suppress(InputError):
            whole = SeriesKeys(file=file, sheet=source.sheet, day_first=source.day_first)
            shown |= table_contents(whole).model_dump()
        try:
            found = inspect_weather(source) if kind == "weather" else inspect_series(source, kind)
        except InputError as error:
            return shown | {"problems": [str(problem) for problem in error.problems]}
        return shown | {
            "lead": inspection_summary(found).lead,
            "read": found.model_dump(mode="json"),
        }

    return await service.queues.job.run(preview, request)


@router.post("/read/{kind}")
async def read_route(kind: Kind, request: Request, service: Served) -> dict[str, Any]:
    """The keys of a request's file, once they are known to be right, and the kind that it is."""
    content = await request.body()

    def read() -> dict[str, Any]:
        keys = load_toml(content, "The file")
        faults = []
        # A file that is right for another tool opens there.
        for meant in (kind, *_TOOLS):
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
    checked: Any = service.locate(request_of(kind, keys))
    named = with_files(checked, lambda _, path: Path(path).name)
    text = tomli_w.dumps(named.model_dump(mode="json", exclude_unset=True, exclude_none=True))
    return download(
        text.encode(),
        checked.name or kind.replace("optimise", "scenario"),
        ".toml",
        "application/toml",
    )
