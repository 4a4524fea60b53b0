"""The bundled sites and their weather."""

import tomllib
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Literal

import numpy as np

from heatfront.base.errors import InputError, nearest, quoted
from heatfront.inputs.calendar import REFERENCE_YEAR
from heatfront.inputs.weather import Weather
from heatfront.inputs.zones import distance_km

DATA = Path(__file__).parent / "data"

WeatherYear = Literal["typical", "2019"]


@dataclass(frozen=True)
class BundledYear:
    """One of a site's years of weather."""

    path: Path
    source: str
    year: int | None
    """None for a typical year."""
    adjusted: str = ""
    """Where it is made from another place's record, what was done."""


@dataclass(frozen=True)
class BundledSite:
    location: str
    name: str
    country: str
    latitude: float
    longitude: float
    utc_offset_hours: float
    weather_source: str = "NREL NSRDB, 2019"
    typical_year: bool = False
    adjusted: str = ""
    """Where the weather is not the place's own record, what was done instead."""
    aliases: Sequence[str] = ()
    neighbours: Sequence[str] = ()
    """Larger cities that are near enough to take its weather."""
    has_2019: bool = True
    """False where the site has no year but the one under `typical`."""
    long_term: bool = False
    """Whether the year that "2019" gives already has the long-term climate."""
    typical: Mapping[str, str] = field(default_factory=dict, hash=False)
    """The `source` of a typical year in a file of its own, and how it is `adjusted`."""

    @property
    def has_typical(self) -> bool:
        return self.long_term or bool(self.typical)

    def km_from(self, latitude: float, longitude: float) -> float:
        return distance_km(latitude, longitude, self.latitude, self.longitude)

    def year_for(self, wanted: WeatherYear) -> BundledYear:
        """The year that is wanted, or else the only one that the site has."""
        if self.typical and (wanted == "typical" or not self.has_2019):
            path = DATA / "weather" / "typical" / f"{self.location}.csv.bz2"
            return BundledYear(path, year=None, **self.typical)
        path = DATA / "weather" / f"{self.location}.csv.gz"
        year = None if self.typical_year else REFERENCE_YEAR
        return BundledYear(path, self.weather_source, year, self.adjusted)


@cache
def bundled_sites() -> dict[str, BundledSite]:
    table = tomllib.loads((DATA / "sites.toml").read_text(encoding="utf-8"))
    return {location: BundledSite(location, **facts) for location, facts in table.items()}


@cache
def _by_any_name() -> dict[str, BundledSite]:
    return {alias: site for key, site in bundled_sites().items() for alias in (key, *site.aliases)}


def find_site(name: str) -> BundledSite:
    """The site of that name or local name, in any letter case, with or without accents."""
    known = _by_any_name()
    plain = "".join(
        c
        for c in unicodedata.normalize("NFKD", name.strip().lower())
        if not unicodedata.combining(c)
    )
    if plain in known:
        return known[plain]
    # Berlin is no misspelling of Dublin.
    match = nearest(plain, known, cutoff=0.7)
    hint = f'Did you mean "{known[match].location}"? ' if match else ""
    for site in (site for site in bundled_sites().values() if plain in site.neighbours):
        hint = f'The nearest is "{site.location}". '
    raise InputError(
        "",
        f"{quoted(name)} is not a bundled site. {hint}`heatfront locations` lists them all; "
        "elsewhere, give latitude and longitude, or a weather file.",
    )


def nearest_site(latitude: float, longitude: float) -> BundledSite:
    return min(bundled_sites().values(), key=lambda site: site.km_from(latitude, longitude))


def bundled_weather(location: str, wanted: WeatherYear = "2019") -> Weather:
    """The site's weather in the year that is wanted, or else in the only one that it has."""
    return _weather_in(location, bundled_sites()[location].year_for(wanted).path)


@cache
def _weather_in(location: str, path: Path) -> Weather:
    site = bundled_sites()[location]
    series = np.loadtxt(path, delimiter=",", skiprows=1).T.copy()
    series.flags.writeable = False
    temperature, ghi, dni, dhi, wind = series
    return Weather(
        site.latitude, site.longitude, site.utc_offset_hours, temperature, ghi, dni, dhi, wind
    )
