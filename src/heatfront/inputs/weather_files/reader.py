"""A user's weather file to a year on local standard time."""

from dataclasses import dataclass, replace
from functools import lru_cache
from math import isnan, nan
from pathlib import Path

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError, offering, quoted
from heatfront.inputs.calendar import HOURS
from heatfront.inputs.series.choice import choose_columns, label, value_columns
from heatfront.inputs.series.steps import Steps, find_steps
from heatfront.inputs.series.units import Measure, unit_in
from heatfront.inputs.series.year import Period, choose_year, on_calendar
from heatfront.inputs.site_keys import Site
from heatfront.inputs.sites import nearest_site
from heatfront.inputs.sun import sun_over
from heatfront.inputs.tables.numbers import read_numbers
from heatfront.inputs.tables.sheet import LIMIT_MB
from heatfront.inputs.tables.timeline import find_timeline
from heatfront.inputs.text import file_version, read_bytes
from heatfront.inputs.weather import Weather
from heatfront.inputs.weather_files import radiation
from heatfront.inputs.weather_files.formats import PLAIN, Layout, recognise
from heatfront.inputs.weather_files.variables import (
    Variable,
    find_variables,
    has_tilted_light,
    in_model_units,
)
from heatfront.inputs.zones import (
    find_zone,
    standard_offset_minutes,
    utc_offset_hours_at,
    utc_offset_hours_in,
)

_LIGHT = ("ghi", "dni", "dhi", "beam")
# The darkest inhabited places get about 600 kWh/m² of GHI, and the brightest 3,600 of DNI.
_PLAUSIBLE_KWH_PER_M2 = (100, 4000)


@dataclass(frozen=True)
class WeatherFile:
    weather: Weather
    format: str
    year: int | None
    country: str | None
    notes: tuple[str, ...]
    has_light: bool
    """Whether it has sunshine on the horizontal or the normal, be that usable or not."""


def read_weather(path: Path, site: Site) -> WeatherFile:
    return _cached(path, file_version(path), site)


@lru_cache(maxsize=16)
def _cached(path: Path, _version: object, site: Site) -> WeatherFile:
    return parse_weather(read_bytes(path, LIMIT_MB), path.name, site)


def parse_weather(content: bytes, name: str, site: Site) -> WeatherFile:
    layout = recognise(content, name, site.sheet)
    table = layout.table
    timeline = layout.timeline or find_timeline(table, site.day_first)
    notes = list(table.notes)
    columns = _columns(layout, timeline.columns if timeline else frozenset(), site, notes)
    # Times that a format defines are not the user's to place in a zone.
    keys = site if layout.stamps_utc_hours is None else site.model_copy(update={"timezone": None})
    steps = find_steps(
        table, timeline, read_numbers(table, columns["temperature"], site.decimal).values, keys
    )
    period = choose_year(
        table.place, steps, site.year, "year under [site] (for a search, --weather-year)"
    )
    notes += steps.notes + period.notes if layout.format == PLAIN else []
    series, unusable = _series(layout, columns, steps, period, site, notes)

    latitude, longitude = _coordinates(layout, site)
    stamps_utc = layout.stamps_utc_hours
    if stamps_utc is None and steps.utc_offset_minutes is not None:
        stamps_utc = steps.utc_offset_minutes / 60
    site_utc = _site_utc_hours(layout, site, latitude, longitude, stamps_utc)
    stamps_utc = site_utc if stamps_utc is None else stamps_utc
    shift = round(site_utc - stamps_utc)
    if shift and layout.format == PLAIN:
        notes.append(f"Its times were moved by {shift:+d} h, to the site's standard time.")
    series = {variable: np.roll(values, shift) for variable, values in series.items()}
    into_hour = period.minute_of_year % 60
    if layout.instant_hours is None:
        sun_hours = 0.5
    else:
        sun_hours = float(into_hour.mean() / 60 + layout.instant_hours)
    dark = np.zeros(HOURS)
    weather = Weather(
        latitude,
        longitude,
        stamps_utc + shift,
        series["temperature"],
        series.get("ghi", dark),
        series.get("dni", dark),
        series.get("dhi", dark),
        series.get("wind"),
        sun_hours,
    )
    light = {variable: values for variable, values in series.items() if variable in _LIGHT}
    weather = _with_sunshine(weather, light, layout, unusable, notes)
    return WeatherFile(
        weather, layout.format, period.year, layout.country, tuple(notes), has_light=bool(light)
    )


def _columns(
    layout: Layout, time_columns: frozenset[int], site: Site, notes: list[str]
) -> dict[Variable, int]:
    table = layout.table
    columns = find_variables(table, value_columns(table, time_columns)) | layout.variables
    if site.column or "temperature" not in columns:
        others = time_columns | {c for variable, c in columns.items() if variable != "temperature"}
        if set(value_columns(table, time_columns)) <= others:
            raise InputError(table.place, 'it has no air temperature. Add a column "temperature".')
        measures: list[Measure] = ["temperature", "other"]
        (columns["temperature"], *_), _ = choose_columns(table, others, site.column, measures)
        if not site.column:
            unit = unit_in(table.names[columns["temperature"]])
            if unit and unit.measure not in measures:
                raise InputError(
                    table.place, f"its values are in {unit.name}, so it is no weather file."
                )
            chosen = quoted(label(table, columns["temperature"]))
            notes.append(
                offering(
                    f"Column {chosen} was taken for the air temperature. Set column for another.",
                    "column",
                )
            )
    if layout.format == PLAIN and len(columns) < len(value_columns(table, time_columns)):
        read = ", ".join(
            f"{quoted(label(table, c))} as {variable}" for variable, c in columns.items()
        )
        notes.append(f"Of its columns, these were read: {read}.")
    return columns


def _series(
    layout: Layout,
    columns: dict[Variable, int],
    steps: Steps,
    period: Period,
    site: Site,
    notes: list[str],
) -> tuple[dict[str, Floats], list[str]]:
    """Each variable's year, and why those that were left out cannot be used."""
    table = layout.table
    series: dict[str, Floats] = {}
    unusable = []
    for variable, column in columns.items():
        written = read_numbers(table, column, site.decimal)
        name = f"{table.names[column]} {written.unit}".strip()
        title = variable.upper() if len(variable) == 3 else variable
        values = written.values[steps.rows]
        if not np.isnan(values).all():
            values = in_model_units(variable, name, values, steps.step_minutes, table.place)
        if variable in _LIGHT and layout.format == PLAIN and not (values == 0).any():
            values = _dark_where_empty(values, steps)
        try:
            year = on_calendar(f"{table.place}, {title}", steps, period, values)
        except InputError as error:
            if variable == "temperature":
                raise
            unusable.append(f"{title} was left out: {error.problems[0].message}")
            continue
        kwh = year.values.sum() / 1000
        if variable in _LIGHT and not _PLAUSIBLE_KWH_PER_M2[0] < kwh < _PLAUSIBLE_KWH_PER_M2[1]:
            unusable.append(
                f"{title} was left out: {kwh:,.3g} kWh/m² a year cannot be right. Give it in W/m²."
            )
            continue
        series[variable] = year.values
        notes += [f"{title[0].upper()}{title[1:]}: {note}" for note in year.notes]
    notes += unusable
    return series, [reason for reason in unusable if not reason.startswith("wind")]


def _dark_where_empty(values: Floats, steps: Steps) -> Floats:
    """Some loggers leave the night empty. An hour of the day that is often empty is such a one."""
    hours = steps.starts // 60 % 24
    often = np.bincount(hours, np.isnan(values), 24) > 0.15 * np.bincount(hours, minlength=24)
    return np.where(np.isnan(values) & often[hours] & (not often.all()), 0, values)


def _coordinates(layout: Layout, site: Site) -> tuple[float, float]:
    if site.latitude is not None and site.longitude is not None:
        return site.latitude, site.longitude
    if layout.latitude is None or layout.longitude is None:
        return nan, nan
    if abs(layout.latitude) > 90 or abs(layout.longitude) > 180:
        raise InputError(
            layout.table.place,
            f"{layout.latitude:g}, {layout.longitude:g} is no place on Earth. Set latitude and "
            "longitude.",
        )
    return layout.latitude, layout.longitude


def _site_utc_hours(
    layout: Layout, site: Site, latitude: float, longitude: float, stamps_utc: float | None
) -> float:
    if layout.site_utc_hours is not None and abs(layout.site_utc_hours) <= 14:
        return layout.site_utc_hours
    if stamps_utc:
        return stamps_utc
    if site.timezone and (named := standard_offset_minutes(find_zone(site.timezone))):
        return named / 60
    if isnan(latitude):
        return utc_offset_hours_in(site.country)
    return utc_offset_hours_at(latitude, longitude, site.country)


def _with_sunshine(
    weather: Weather,
    light: dict[str, Floats],
    layout: Layout,
    unusable: list[str],
    notes: list[str],
) -> Weather:
    if light and isnan(weather.latitude):
        return replace(
            weather, no_sun="it does not say where it is from. Set latitude and longitude."
        )
    if "ghi" in light and radiation.seasons_are_reversed(light["ghi"], sun_over(weather)):
        return replace(
            weather, no_sun="its bright months are the dark ones there. Check the latitude."
        )
    if light:
        late = radiation.hours_late(np.sum(list(light.values()), axis=0), sun_over(weather))
        # A plain table may stamp the start, the end or an instant. A format only errs by hours.
        grain = 0.5 if layout.format == PLAIN else 1.0
        if abs(late) > 0.75 * grain:
            late = round(late / grain) * grain
            whole = int(late)
            light = {name: np.roll(values, -whole) for name, values in light.items()}
            wind = None if weather.wind_m_per_s is None else np.roll(weather.wind_m_per_s, -whole)
            weather = replace(
                weather,
                temperature_c=np.roll(weather.temperature_c, -whole),
                wind_m_per_s=wind,
                sun_hours=weather.sun_hours - (late - whole),
            )
            notes.append(
                f"Its daylight came {abs(late):g} h {'after' if late > 0 else 'before'} the "
                "sun's, so its "
                "times were corrected by that. Check the time zone and the longitude."
            )
    if light and radiation.components_disagree(light, sun_over(weather)):
        return replace(
            weather,
            no_sun=(
                "its direct and diffuse light do not add up to its global light. Check which "
                "column is which, and the coordinates."
            ),
        )
    completed = radiation.complete(light, sun_over(weather)) if light else None
    if completed is None:
        reason = (
            "it has no radiation. Name its columns of light ghi, and if it has them dni and dhi."
        )
        if has_tilted_light(layout.table):
            reason = (
                "it has irradiance on a tilted plane only. Give a file with GHI, such as a PVGIS "
                "typical year."
            )
        reason = unusable[0] if unusable else reason
        return replace(weather, no_sun=reason if light else f"{reason} {_borrowing(weather)}")
    ghi, dni, dhi, note = completed
    notes += [note] if note else []
    return replace(weather, ghi_w_per_m2=ghi, dni_w_per_m2=dni, dhi_w_per_m2=dhi)


def _borrowing(weather: Weather) -> str:
    cure = "Or keep its temperatures and take a bundled site's sunshine: set site.location"
    if isnan(weather.latitude):
        return f"{cure} as well."
    nearest = nearest_site(weather.latitude, weather.longitude)
    km = nearest.km_from(weather.latitude, weather.longitude)
    return f'{cure} = "{nearest.location}" ({km:,.0f} km away), in place of any coordinates.'
