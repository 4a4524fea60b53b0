"""The sites that a scenario can name: the bundled ones, and a cube's own."""

from functools import cache
from pathlib import Path
from typing import Any

from heatfront.base.errors import InputError, quoted, suggest
from heatfront.base.schema import Model
from heatfront.catalogue.countries import EU
from heatfront.inputs.site_keys import CUBE_PREFIX
from heatfront.inputs.sites import BundledSite, WeatherYear, bundled_sites, bundled_weather
from heatfront.model.scenario import Scenario


class TypicalYear(Model):
    mean_temperature_c: float
    ghi_kwh_per_m2: float
    dni_kwh_per_m2: float
    weather_source: str
    adjusted: bool
    """Whether it was made from another place's weather."""
    note: str


class Location(Model):
    """The figures are those of 2019, or of the typical year where the site has no other."""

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
    has_2019: bool
    """Whether `site.weather` may be "2019"."""
    typical: TypicalYear | None
    """What `site.weather = "typical"` gives. Null where there are no long-term figures."""


def _facts(site: BundledSite, wanted: WeatherYear) -> dict[str, Any]:
    year, figures = site.year_for(wanted), bundled_weather(site.location, wanted).summary()
    return {
        "weather_source": year.source,
        "adjusted": bool(year.adjusted),
        "note": year.adjusted,
        **{key: value for key, value in figures.items() if key in TypicalYear.model_fields},
    }


@cache
def list_locations() -> list[Location]:
    return [
        Location(
            location=site.location,
            name=site.name,
            country=site.country,
            latitude=site.latitude,
            longitude=site.longitude,
            has_2019=site.has_2019,
            typical=TypicalYear(**_facts(site, "typical")) if site.has_typical else None,
            **_facts(site, "2019"),
        )
        for site in bundled_sites().values()
    ]


def _is_bundled(name: str, weather_sha256: str) -> bool:
    """A cube may have a site of its own under a name that came to be bundled only later."""
    site = bundled_sites().get(name)
    return site is not None and (site.has_2019 or bundled_weather(name).digest == weather_sha256)


def _year_held(site: BundledSite, weather_sha256: str) -> WeatherYear | None:
    """Which of a site's two years a cube was built on. None where there is no such choice."""
    if site.year_for("2019") == site.year_for("typical"):
        return None
    is_typical = bundled_weather(site.location, "typical").digest == weather_sha256
    return "typical" if is_typical else "2019"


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
            has_2019=False,
            typical=None,
            **read_place(cube, site.drivers, site.place).weather.summary(),
        )
        for name, site in current_manifest(cube).sites.items()
        if not _is_bundled(name, site.recipe.weather_sha256)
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
    digest = sites[name].recipe.weather_sha256
    if _is_bundled(name, digest):
        year = scenario.site.weather or _year_held(bundled_sites()[name], digest)
        if year == "2019" and not bundled_sites()[name].has_2019:
            raise InputError("site.weather", f"{name} has only a typical year. Remove it.")
        site = scenario.site.model_copy(update={"location": name, "weather": year})
    elif scenario.site.weather:
        raise InputError(
            "site.weather", f"the cube has one year of weather for {quoted(name)}. Remove it."
        )
    else:
        site = scenario.site.found_at(read_place(cube, sites[name].drivers, sites[name].place))
    return scenario.model_copy(update={"site": site})
