"""Searching a cube: the one that the user names, or the default one, which is built on demand."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from heatfront.base.errors import InputError
from heatfront.base.home import default_cube
from heatfront.cube.interpolate import interpolate
from heatfront.cube.manifest import DamagedCubeError, Manifest
from heatfront.cube.reader import current_manifest
from heatfront.model.case import Case
from heatfront.operation import MODEL_VERSION
from heatfront.operation.ways import RULES
from heatfront.search.coverage import (
    NotCoveredError,
    built_default_cube,
    check_given_cube,
    check_modelled,
    site_in,
)
from heatfront.search.curvature import trusted
from heatfront.search.found import Found, confirmed, listed, weigh
from heatfront.search.in_full import run_in_full
from heatfront.search.interpolation_check import InterpolationCheck
from heatfront.search.recommending import with_alternative
from heatfront.search.space import grid_of, permitted_rows, without_idle_units


def search_cube(case: Case, cube: Path | None, *, progress: bool) -> Found:
    """Raises `NotCoveredError` if the cube cannot answer this case."""
    check_modelled(case)
    return _from_given_cube(case, cube) if cube else _from_default_cube(case, progress=progress)


def is_built(case: Case, cube: Path | None) -> bool:
    """Whether the cube for this case is there already. It raises as `search_cube` does."""
    check_modelled(case)
    if cube:
        check_given_cube(case, current_manifest(cube))
    return bool(cube or built_default_cube(case, grid_of(case)))


def _from_given_cube(case: Case, folder: Path) -> Found:
    """A cube that the user names is only ever read."""
    manifest = current_manifest(folder)
    check_given_cube(case, manifest)
    try:
        return _interpolated(case, folder, manifest)
    except DamagedCubeError:
        if current_manifest(folder) is manifest:
            raise
        # A build has replaced the cube meanwhile, and cleared away the old files.
        return _from_given_cube(case, folder)


def _from_default_cube(case: Case, *, progress: bool) -> Found:
    """The default cube is a cache: what is missing, outdated or damaged in it is built."""
    grid = grid_of(case)
    folder = default_cube(grid.cube_name)
    if manifest := built_default_cube(case, grid):
        with suppress(DamagedCubeError):
            return _interpolated(case, folder, manifest)

    from heatfront.cube.builder import build

    try:
        manifest = build(grid, folder, only=[str(case.place.location)], progress=progress).manifest
    except OSError as error:
        cause = error.strerror or str(error).rstrip(".")
        raise NotCoveredError(f"it cannot be written ({cause}; HEATFRONT_HOME moves it)") from None
    except InputError:
        # Such as a cube of a newer release that shares this home. It is left as it is.
        raise NotCoveredError(
            "its folder holds something else (`heatfront build` says what; HEATFRONT_HOME moves it)"
        ) from None
    try:
        return _interpolated(case, folder, manifest)
    except DamagedCubeError:
        raise NotCoveredError(
            "it is damaged even after a build (check the disk; HEATFRONT_HOME moves it)"
        ) from None


def _interpolated(case: Case, folder: Path, manifest: Manifest) -> Found:
    site = site_in(case, manifest)
    flows = interpolate(folder, site, case.heat.mwh, case.cold.mwh)
    if site.recipe.is_selected:
        flows = without_idle_units(case, flows)
    rows = permitted_rows(case, flows.designs.sizes)
    flows = flows if len(rows) == len(flows) else flows.take(rows)
    note, is_selected = f"Interpolated from the {manifest.grid} cube.", site.recipe.is_selected
    found = Found(weigh(case, flows), "cube", note, len(rows), is_selected=is_selected)
    if site.recipe.model_version != MODEL_VERSION:
        older = _of_older_model(case, found, manifest.grid, site.recipe.model_version)
        plants = listed(case, older.plants) if is_selected else older.plants
        return with_alternative(case, replace(older, plants=plants))
    if is_selected and (sure := trusted(case, folder, site, rows, found.plants)):
        return with_alternative(case, replace(found, plants=listed(case, sure)))
    check = InterpolationCheck(case, folder, site, rows)
    if is_selected:
        return run_in_full(case, found, partial(check.simulated, flows.designs))
    plants = confirmed(case, found.plants, check.resimulate)
    return with_alternative(case, replace(found, plants=plants), partial(check.one, plants.flows))


def _of_older_model(case: Case, found: Found, grid: str, version: int) -> Found:
    """One front never holds plants of two models. Refining simulates with today's, so the cube
    then gives only its designs. Otherwise it answers alone, and nothing is simulated."""
    built = (
        f"The cube was built with version {version} of the model, and this is version "
        f"{MODEL_VERSION}"
    )
    cure = "Build it again to bring it up to date."
    if not case.scenario.search.refine:
        warning = f"{built}, so `evaluate` may differ from it. {cure}"
        return replace(found, warnings=(warning,), is_outdated=True)
    flows = RULES.load().flows(case.drivers, found.plants.flows.designs, case.parameters)
    note = f"The plants of the {grid} cube were simulated live."
    warning = f"{built}, so its plants were simulated again before refining. {cure}"
    return replace(found, plants=weigh(case, flows), method="live", note=note, warnings=(warning,))
