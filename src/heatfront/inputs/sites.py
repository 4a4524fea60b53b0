"""The bundled sites and their weather."""

import tomllib
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal

import numpy as np

from heatfront.base.errors import InputError, nearest, quoted
from heatfront.inputs.calendar import REFERENCE_YEAR
from heatfront.inputs.weather import Weather

DATA = Path(__file__).parent / "data"

WeatherYear = Literal["typical", "2019"]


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
    has_2019: bool = True
    """False where the site has only a typical year."""

    @property
    def year(self) -> int | None:
        return None if self.typical_year else REFERENCE_YEAR

    @property
    def label(self) -> str:
        return f"{self.name} (adjusted weather)" if self.adjusted else self.name

    @property
    def weather_path(self) -> Path:
        return DATA / "weather" / f"{self.location}.csv.gz"


@cache
def bundled_sites() -> dict[str, BundledSite]:
    table = tomllib.loads((DATA / "sites.toml").read_text(encoding="utf-8"))
    return {location: BundledSite(location, **facts) for location, facts in table.items()}


def find_site(name: str) -> BundledSite:
    """The site of that name or local name, in any letter case, with or without accents."""
    known = {alias: site for key, site in bundled_sites().items() for alias in (key, *site.aliases)}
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
    raise InputError(
        "",
        f"{quoted(name)} is not a bundled site. {hint}`heatfront locations` lists them all; "
        "elsewhere, give latitude and longitude, or a weather file.",
    )


@cache
def bundled_weather(location: str) -> Weather:
    site = bundled_sites()[location]
    series = np.loadtxt(site.weather_path, delimiter=",", skiprows=1).T.copy()
    series.flags.writeable = False
    temperature, ghi, dni, dhi, wind = series
    return Weather(
        site.latitude, site.longitude, site.utc_offset_hours, temperature, ghi, dni, dhi, wind
    )
