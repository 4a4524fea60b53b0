"""From the keys of a site to its weather, wherever that comes from."""

from dataclasses import dataclass, replace
from math import isnan
from pathlib import Path

import numpy as np

from heatfront.base.errors import InputError
from heatfront.inputs.site_keys import CUBE_PREFIX, Site
from heatfront.inputs.sites import BundledSite, WeatherYear, bundled_sites, bundled_weather
from heatfront.inputs.weather import Weather

# Further apart than this, two places seldom share a climate.
_FAR_KM = 300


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
    """The bundled site, if it is one. Its temperatures may still be the planner's own."""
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
        place = _bundled_place(known, site, site.weather or usual_weather)
        return _with_own_temperatures(place, known, site) if site.weather_file else place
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
        found = typical_year(site, latitude, longitude)
        service = "PVGIS 5.3" if found.format == "PVGIS" else found.format
        source = f"{service} typical year (© European Union)"
    notes = tuple(f"{label}: {note}" for note in found.notes)
    return Place(
        label, found.weather, source, found.year, site.country or found.country, None, notes
    )


def _bundled_place(known: BundledSite, site: Site, wanted: WeatherYear) -> Place:
    year = known.year_for(wanted)
    warnings = [year.adjusted] if year.adjusted else []
    if wanted == "typical" and not known.has_typical:
        warnings.append(
            f"{known.name} has no long-term figures here, so its weather is that of 2019 and not "
            "a typical year. That record's sunshine may be too low. For a typical year, give "
            "latitude and longitude in place of the location, or a weather file."
        )
    if site.weather == "2019" and year.year is None:
        warnings.append(f"{known.name} has no record of 2019, so its typical year is used.")
    if site.year and not site.weather_file and known.year_for("2019") != year:
        warnings.append(
            "site.year takes a year from a weather file, so it is not used, and the weather is "
            'a typical year. For the bundled 2019, set site.weather = "2019".'
        )
    return Place(
        f"{known.name} (adjusted weather)" if year.adjusted else known.name,
        bundled_weather(known.location, wanted),
        year.source,
        year.year,
        known.country,
        known.location,
        tuple(warnings),
    )


def _with_own_temperatures(place: Place, known: BundledSite, site: Site) -> Place:
    """The file's air, and its wind if it has any, under the bundled site's sun and on its clock."""
    from heatfront.inputs.weather_files.reader import read_weather

    path = Path(str(site.weather_file))
    # Times with no zone are the site's own, whichever country's prices apply.
    found = read_weather(path, site.model_copy(update={"country": known.country}))
    if found.light:
        none = ", ".join(f'{key} = "none"' for key in found.light)
        raise InputError(
            "site.location",
            f"{path.name} has sunshine of its own, and so has {known.name}. Remove the location "
            f"to use the file's. To use {known.name}'s, give a file of temperatures alone, or set "
            f"columns = {{ {none} }}.",
        )
    own, lent = found.weather, place.weather
    shift = round(lent.utc_offset_hours - own.utc_offset_hours)
    wind = lent.wind_m_per_s if own.wind_m_per_s is None else np.roll(own.wind_m_per_s, shift)
    notes = list(found.notes)
    if shift:
        notes.append(f"Its times were moved by {shift:+d} h, to {known.name}'s standard time.")
    if not isnan(own.latitude) and (km := known.km_from(own.latitude, own.longitude)) > _FAR_KM:
        notes.append(f"It is from {km:,.0f} km away from {known.name}. Check site.location.")
    notes.append(
        f"Its temperatures go with {known.name}'s sunshine, which is another record, so a sunny "
        "day in one need not be sunny in the other."
    )
    return replace(
        place,
        label=f"{place.label} with the temperatures of {path.name}",
        weather=replace(lent, temperature_c=np.roll(own.temperature_c, shift), wind_m_per_s=wind),
        source=f"temperatures from {path.name} ({found.format}), and sunshine from {place.source}",
        year=found.year,
        warnings=(*place.warnings, *(f"{path.name}: {note}" for note in notes)),
    )
