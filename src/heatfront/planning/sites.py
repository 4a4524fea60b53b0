"""The sites that a scenario can name: the bundled ones, and a cube's own."""

from functools import cache
from pathlib import Path

from heatfront.base.errors import InputError, quoted, suggest
from heatfront.base.schema import Model
from heatfront.catalogue.countries import EU
from heatfront.inputs.site_keys import CUBE_PREFIX
from heatfront.inputs.sites import bundled_sites, bundled_weather
from heatfront.model.scenario import Scenario


class Location(Model):
    location: str
    """The value for `site.location`."""
    name: str
    country: str
    latitude: float
    longitude: float
    mean_temperature_c: float
    ghi_kwh_per_m2: float
    dni_kwh_per_m2: float
    weather_source: str
    adjusted: bool
    """Whether the weather was adjusted from another place's."""
    note: str


@cache
def list_locations() -> list[Location]:
    return [
        Location(
            location=site.location,
            name=site.name,
            country=site.country,
            weather_source=site.weather_source,
            adjusted=bool(site.adjusted),
            note=site.adjusted,
            **bundled_weather(site.location).summary(),
        )
        for site in bundled_sites().values()
    ]


def cube_locations(cube: Path) -> list[Location]:
    """The sites of a cube that are not bundled."""
    from heatfront.cube.hours import read_place
    from heatfront.cube.reader import current_manifest

    return [
        Location(
            location=CUBE_PREFIX + name,
            name=site.place.label,
            country=site.place.country or EU,
            weather_source=site.place.source,
            adjusted=False,
            note="",
            **read_place(cube, site.drivers, site.place).weather.summary(),
        )
        for name, site in current_manifest(cube).sites.items()
        if name not in bundled_sites()
    ]


def at_cube_site(scenario: Scenario, cube: Path | None) -> Scenario:
    """Give a `cube:NAME` its weather, which the cube carries."""
    location = scenario.site.location
    if cube is None or not location or not location.startswith(CUBE_PREFIX):
        return scenario
    from heatfront.cube.hours import read_place
    from heatfront.cube.reader import current_manifest

    name, sites = location.removeprefix(CUBE_PREFIX), current_manifest(cube).sites
    if name not in sites:
        raise InputError(
            "site.location", f"the cube has no site {quoted(name)}. {suggest(name, sites)}"
        )
    if name in bundled_sites():
        site = scenario.site.model_copy(update={"location": name})
    else:
        site = scenario.site.found_at(read_place(cube, sites[name].drivers, sites[name].place))
    return scenario.model_copy(update={"site": site})
