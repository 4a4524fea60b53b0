"""Whether a cube can answer a case, and if not, what it lacks."""

from functools import cache

from heatfront.base.errors import InputError
from heatfront.base.home import default_cube
from heatfront.catalogue.terms import Catalogue
from heatfront.cube.manifest import Manifest, StoredSite
from heatfront.cube.reader import current_manifest
from heatfront.cube.recipe import Recipe
from heatfront.inputs.site_keys import CUBE_PREFIX
from heatfront.model.case import Case
from heatfront.operation.ways import RULES
from heatfront.search.cube_names import cube_name, grid_and_catalogue
from heatfront.search.grid import Grid, built_in_grid


class NotCoveredError(Exception):
    """Its text says what the cube lacks."""


def check_modelled(case: Case) -> None:
    for side, hours in (("heat", case.heat), ("cold", case.cold)):
        if hours.source:
            raise NotCoveredError(f"the {side} demand follows {hours.source}")
    for name in sorted(case.allowed):
        if name in case.existing or case.technologies[name].needs:
            raise NotCoveredError(f"its plants do not include your {case.technologies[name].noun}")
    if case.measured_c:
        raise NotCoveredError("the network's temperatures follow a file")
    if case.departures:
        raise NotCoveredError(f"{next(iter(case.departures)).carrier} changes by the hour")


def site_in(case: Case, manifest: Manifest) -> StoredSite:
    """By name, or else by its weather."""
    if case.place.location in manifest.sites:
        return manifest.sites[case.place.location]
    name = str(case.scenario.site.location).removeprefix(CUBE_PREFIX)
    alike = {
        n: s
        for n, s in manifest.sites.items()
        if s.recipe.weather_sha256 == case.place.weather.digest
    }
    if not alike:
        raise NotCoveredError(f"its sites are {', '.join(manifest.sites)}")
    return alike.get(name) or next(iter(alike.values()))


def check_given_cube(case: Case, manifest: Manifest) -> None:
    """A cube holds no prices, so it serves any case whose weather and physics it was built with."""
    grid, built_for = grid_and_catalogue(manifest.grid)
    if case.scenario.search.grid not in (None, grid):
        raise NotCoveredError(f"it holds the {grid} grid")
    try:
        _check_coverage(case, site_in(case, manifest).recipe)
    except NotCoveredError as gap:
        asked = case.scenario.economics.catalogue
        if cube_name(grid, asked) == cube_name(grid, built_for):
            raise
        raise NotCoveredError(
            f'it is for the catalogue "{built_for}" and not for "{asked}", and {gap}'
        ) from None


@cache
def _default_recipe(grid_name: str, catalogue: Catalogue, location: str) -> Recipe:
    return built_in_grid(grid_name, catalogue).job(location).recipe


def built_default_cube(case: Case, grid: Grid) -> Manifest | None:
    """The default cube's manifest, if it holds this site as today's grid and model make it."""
    if case.place.location is None:
        raise NotCoveredError(f"the weather is from {case.place.source}")
    if case.place.location not in grid.site_names():
        raise NotCoveredError(f"its sites are {', '.join(grid.site_names())}")
    recipe = _default_recipe(grid.name, grid.catalogue, case.place.location)
    _check_coverage(case, recipe)
    try:
        manifest = current_manifest(default_cube(grid.cube_name))
    except (InputError, OSError):
        return None
    stored = manifest.sites.get(case.place.location)
    return manifest if stored and stored.fingerprint == recipe.fingerprint else None


def _check_coverage(case: Case, recipe: Recipe) -> None:
    if recipe.weather_sha256 != case.place.weather.digest:
        raise NotCoveredError("it was built on other weather")
    parameters = case.parameters
    given = (key for key, entry in parameters.entries.items() if entry.basis == "given")
    # A key that is newer than the cube matters only if the user has set it.
    keys = [*recipe.physics, *(key for key in given if RULES.depends_on(key, parameters))]
    physics = parameters.chosen(set(keys).__contains__)
    wanted = {
        key: physics.get(key)
        for key in keys
        # Most are as they were built, and asking whether one matters takes longer.
        if physics.get(key) != recipe.physics.get(key)
        and parameters.concerns(key, case.allowed, with_cold=case.cold.mwh > 0)
    }
    if gap := recipe.gap_in_demand(case.heat.mwh, case.cold.mwh) or recipe.gap_in_physics(wanted):
        raise NotCoveredError(gap)
