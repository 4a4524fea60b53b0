"""From the keys of a site to its weather, wherever that comes from."""

from dataclasses import dataclass
from pathlib import Path

from heatfront.base.errors import InputError
from heatfront.inputs.site_keys import CUBE_PREFIX, Site
from heatfront.inputs.sites import WeatherYear, bundled_sites, bundled_weather
from heatfront.inputs.weather import Weather


@dataclass(frozen=True)
class Place:
    label: str
    weather: Weather
    source: str
    """Where the weather comes from, for reports."""
    year: int | None
    country: str | None
    """The one that it lies in, if known."""
    location: str | None = None
    """The bundled site, if it is one."""
    warnings: tuple[str, ...] = ()

    def need_sun(self, purpose: str) -> None:
        if self.weather.no_sun:
            raise InputError(self.label, f"{purpose} needs sunshine, and {self.weather.no_sun}")


def find_place(site: Site, *, usual_weather: WeatherYear = "2019") -> Place:
    """`usual_weather` is the year of a bundled site where `site.weather` names none."""
    if site.location and site.location.startswith(CUBE_PREFIX):
        if not isinstance(site.cube_place, Place):
            raise InputError(
                "site.location",
                "it names a site of a cube, and no cube is given. Add --cube, or cube= in Python.",
            )
        return site.cube_place
    if site.location:
        known = bundled_sites()[site.location]
        warnings = (known.adjusted,) if known.adjusted else ()
        weather = bundled_weather(known.location)
        return Place(
            known.label,
            weather,
            known.weather_source,
            known.year,
            known.country,
            known.location,
            warnings,
        )
    # The readers import pyarrow and pvlib, which a bundled site does without.
    if site.weather_file:
        from heatfront.inputs.weather_files.reader import read_weather

        label = Path(site.weather_file).name
        found = read_weather(Path(site.weather_file), site)
        source = f"{label} ({found.format})"
    else:
        from heatfront.inputs.weather_files.pvgis import typical_year

        latitude, longitude = site.latitude or 0.0, site.longitude or 0.0
        label = (
            f"{abs(latitude):g}° {'NS'[latitude < 0]}, {abs(longitude):g}° {'EW'[longitude < 0]}"
        )
        found, source = (
            typical_year(site, latitude, longitude),
            "PVGIS 5.3 typical year (© European Union)",
        )
    notes = tuple(f"{label}: {note}" for note in found.notes)
    return Place(
        label, found.weather, source, found.year, site.country or found.country, None, notes
    )
