"""The plants to choose from, with their flows: out of a cube where one covers the case, or live."""

from contextlib import suppress
from pathlib import Path
from typing import Literal, NamedTuple

from heatfront.columns import Columns, row_count, take
from heatfront.cube.grid import Grid, built_in_grid
from heatfront.cube.interpolate import interpolate
from heatfront.cube.manifest import DamagedCubeError, Manifest
from heatfront.cube.reader import current_manifest
from heatfront.engine import MODEL_VERSION
from heatfront.errors import InputError
from heatfront.home import default_cube
from heatfront.planning.bends import Bends
from heatfront.planning.case import Case, resolve
from heatfront.planning.coverage import (
    NotCoveredError,
    built_default_cube,
    check_given_cube,
    check_modelled,
    site_in,
)
from heatfront.planning.live import grid_plants, permitted_rows
from heatfront.planning.scenario import Scenario


class Candidates(NamedTuple):
    flows: Columns
    method: Literal["cube", "live"]
    note: str
    warnings: tuple[str, ...] = ()
    bends: Bends | None = None


def find_candidates(case: Case, cube: Path | None, *, progress: bool) -> Candidates:
    search = case.scenario.search
    grid = built_in_grid(search.grid or "standard")
    reason = "as asked"
    if search.method != "live":
        try:
            check_modelled(case)
            if cube:
                return _from_given_cube(case, cube)
            return _from_default_cube(case, grid, progress=progress)
        except NotCoveredError as gap:
            if search.method == "cube":
                raise InputError(
                    "search.method",
                    f'the cube does not cover this request: {gap}. Use "auto" or "live".',
                ) from None
            reason = f"because the cube does not cover this request: {gap}"
    return live_candidates(case, reason)


def live_candidates(case: Case, reason: str) -> Candidates:
    from heatfront.engine.simulate import simulate

    grid = case.scenario.search.grid or "standard"
    flows = simulate(case.drivers, grid_plants(case, grid), case.parameters)
    return Candidates(
        take(flows, permitted_rows(case, flows)),
        "live",
        f"Simulated live on the {grid} grid, {reason}.",
    )


def work_needed(scenario: Scenario, cube: Path | None) -> Literal["query", "build", "search"]:
    """What answering will take, found out without reading a user's file or calling anyone."""
    search = scenario.search
    own_data = scenario.heat.file or scenario.cold.file or scenario.waste_heat
    hourly = scenario.carriers.electricity and (
        scenario.carriers.electricity.hourly_prices or scenario.carriers.electricity.hourly_co2
    )
    if search.method == "live" or own_data or hourly or not scenario.site.location:
        return "search"
    case = resolve(scenario)
    try:
        check_modelled(case)
        if cube:
            check_given_cube(case, current_manifest(cube))
        elif not built_default_cube(case, built_in_grid(search.grid or "standard")):
            return "build"
    except NotCoveredError:
        return "search"
    return "search" if search.refine else "query"


def _from_given_cube(case: Case, folder: Path) -> Candidates:
    """A cube that the user names is only ever read."""
    manifest = current_manifest(folder)
    version = check_given_cube(case, manifest).model_version
    try:
        found = _interpolated(case, folder, manifest)
    except DamagedCubeError:
        if current_manifest(folder) is manifest:
            raise
        # A build has replaced the cube meanwhile, and cleared away the old files.
        return _from_given_cube(case, folder)
    if version == MODEL_VERSION:
        return found
    warning = (
        f"The cube was built with version {version} of the model, and this is version "
        f"{MODEL_VERSION}, so `evaluate` may differ from it. Build it again to bring it up to date."
    )
    # Simulating its bends with today's model would mix two models in one front.
    return found._replace(warnings=(warning,), bends=None)


def _from_default_cube(case: Case, grid: Grid, *, progress: bool) -> Candidates:
    """The default cube is a cache: what is missing, outdated or damaged in it is built."""
    folder = default_cube(grid.name)
    if manifest := built_default_cube(case, grid):
        with suppress(DamagedCubeError):
            return _interpolated(case, folder, manifest)

    from heatfront.cube.builder import build

    try:
        manifest = build(grid, folder, only=[str(case.place.location)], progress=progress).manifest
    except OSError as error:
        raise NotCoveredError(
            f"it cannot be written ({error.strerror}; HEATFRONT_HOME moves it)"
        ) from None
    return _interpolated(case, folder, manifest)


def _interpolated(case: Case, folder: Path, manifest: Manifest) -> Candidates:
    site = site_in(case, manifest)
    flows = interpolate(folder, site, case.heat.mwh, case.cold.mwh)
    rows = permitted_rows(case, flows)
    flows = flows if len(rows) == row_count(flows) else take(flows, rows)
    note = f"Interpolated from the {manifest.grid} cube."
    return Candidates(flows, "cube", note, bends=Bends(case, folder, site, rows))
