"""The application: the API, its manual and the page."""

import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib import import_module
from pathlib import Path

from fastapi import FastAPI, Response
from fastapi.responses import FileResponse, RedirectResponse
from fastapi.staticfiles import StaticFiles
from fastapi_offline import FastAPIOffline

from heatfront.base.version import __version__
from heatfront.cube.reader import current_manifest
from heatfront.model.scenario import Scenario
from heatfront.planning.evaluate import replay
from heatfront.reports.charts import browser_bundle
from heatfront.web import api, page
from heatfront.web.faults import handle_faults
from heatfront.web.guards import Guards
from heatfront.web.kinds import EXAMPLES
from heatfront.web.service import Service
from heatfront.web.settings import Settings

STATIC = Path(__file__).parent / "static"
_DESCRIPTION = """\
Which district heating and cooling plants are worth building: the trade-off between cost and CO2.

Bodies have the keys of a scenario file, and results those of `--json`. Units are in the names, and
shares are fractions. A file is named by the id that `/v1/uploads` gives it.
"""


# Elsewhere these load on first use. Here a thread could then meet another's half-done import.
_IMPORTED_FIRST = (
    "cube.builder",
    "inputs.energy_charts.day_ahead",
    "inputs.energy_charts.national_load",
    "inputs.series.reader",
    "inputs.tables.binary",
    "inputs.weather_files.pvgis",
    "physics.collectors",
    "planning.pathway.pathway",
    "search.exact.front",
    "search.refine",
    "reports.heat_price_chart",
    "reports.pathway.charts",
    "reports.pdf",
    "reports.plant_charts",
    "reports.workbook",
    "use_cases.presenting",
)


def _warm_up() -> None:
    """Compile the kernel and bundle the charts now, and not in the first visitor's time."""
    browser_bundle()
    replay(Scenario.model_validate(next(iter(EXAMPLES["evaluate"].values()))))


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    threading.Thread(target=_warm_up, name="warm-up").start()
    yield
    app.state.service.close()


def create_app(settings: Settings | None = None) -> FastAPI:
    """With no settings, those of `HEATFRONT_CUBE` and `HEATFRONT_API_TOKEN`."""
    settings = settings or Settings.from_environment()
    for name in _IMPORTED_FIRST:
        import_module(f"heatfront.{name}")
    if settings.cube:
        current_manifest(settings.cube)
    app = FastAPIOffline(
        title="heatfront",
        version=__version__,
        description=_DESCRIPTION,
        lifespan=_lifespan,
        # FastAPI's own pages name their files from the root, which fails below a proxy's prefix.
        docs_url=None,
        redoc_url=None,
        separate_input_output_schemas=False,
    )
    app.state.service = Service(settings)
    app.add_middleware(Guards, settings=settings)
    handle_faults(app)
    app.include_router(api.router)
    app.include_router(page.router)

    @app.get("/healthz", summary="Check that the server is up")
    async def health() -> dict[str, str]:
        return {"status": "ok", "version": __version__}

    @app.get("/", include_in_schema=False)
    async def index() -> Response:
        return FileResponse(STATIC / "index.html")

    @app.get("/docs", include_in_schema=False)
    async def manual() -> Response:
        return FileResponse(STATIC / "docs.html")

    @app.get("/docs/", include_in_schema=False)
    async def to_manual() -> Response:
        return RedirectResponse("../docs")

    @app.get("/static/vega.js", include_in_schema=False)
    def vega() -> Response:
        return Response(
            browser_bundle(),
            media_type="text/javascript",
            headers={"Cache-Control": "max-age=3600"},
        )

    app.mount("/static", StaticFiles(directory=STATIC))
    return app
