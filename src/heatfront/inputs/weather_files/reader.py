"""A user's weather file to a year on local standard time."""

import threading
from dataclasses import dataclass, replace
from math import isnan, nan
from pathlib import Path

import numpy as np
from cachetools import LRUCache, cached

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError, offered_keys, offering
from heatfront.inputs.calendar import HOURS
from heatfront.inputs.series.steps import Steps, find_steps
from heatfront.inputs.series.year import Period, choose_year, on_calendar
from heatfront.inputs.site_keys import Site
from heatfront.inputs.sites import nearest_site
from heatfront.inputs.tables.numbers import read_numbers
from heatfront.inputs.tables.sheet import LIMIT_MB
from heatfront.inputs.tables.table import Table
from heatfront.inputs.tables.timeline import Timeline, find_timeline
from heatfront.inputs.text import file_version, read_bytes
from heatfront.inputs.weather import Weather
from heatfront.inputs.weather_files import air_checks, checks
from heatfront.inputs.weather_files.columns import Columns, find_columns, listed
from heatfront.inputs.weather_files.formats import recognise
from heatfront.inputs.weather_files.layout import Layout
from heatfront.inputs.weather_files.sunshine import with_sunshine
from heatfront.inputs.weather_files.values import Reading, read_values
from heatfront.inputs.weather_files.vocabulary import LIGHT, is_tilted
from heatfront.inputs.zones import (
    find_zone,
    standard_offset_minutes,
    utc_offset_hours_at,
    utc_offset_hours_in,
)


@dataclass(frozen=True)
class WeatherFile:
    weather: Weather
    format: str
    year: int | None
    country: str | None
    notes: tuple[str, ...]
    light: tuple[str, ...]
    """The keys of `columns` under which it has sunshine, be that usable or not."""


@cached(
    LRUCache(16),
    key=lambda path, site: (path, file_version(path), repr(site)),
    lock=threading.Lock(),
)
def read_weather(path: Path, site: Site) -> WeatherFile:
    return parse_weather(read_bytes(path, LIMIT_MB), path.name, site)


def weather_layout(site: Site) -> Layout:
    """The file's whole table, before any row or column is chosen."""
    path = Path(str(site.weather_file))
    return recognise(read_bytes(path, LIMIT_MB), path.name, site.sheet)


def parse_weather(content: bytes, name: str, site: Site) -> WeatherFile:
    layout = recognise(content, name, site.sheet, site.where)
    table = layout.table
    timeline = layout.timeline or find_timeline(table, site.day_first)
    notes = list(table.notes)
    columns = find_columns(layout, timeline.columns if timeline else frozenset(), site, notes)
    steps = _steps(layout, timeline, columns, site)
    period = choose_year(
        table.place, steps, site.year, "year under [site] (for a search, --weather-year)"
    )
    readings = {
        variable: read_values(layout, variable, column, steps, site, notes)
        for variable, column in columns.chosen.items()
    }
    read_as = {variable: _read_as(reading, steps) for variable, reading in readings.items()}
    if columns.needs_note:
        read = ", ".join(f"{text} as {variable}" for variable, text in read_as.items())
        notes.append(offering(f"Of its columns, these were read: {read}.", "columns", "units"))
    notes += [] if layout.is_fixed else steps.notes + period.notes
    series, left_out = _series(table, readings, steps, period, notes)

    latitude, longitude = _coordinates(layout, site)
    stamps_utc = _stamps_utc_hours(layout, steps)
    site_utc = _site_utc_hours(layout, site, latitude, longitude, stamps_utc)
    shift = 0 if stamps_utc is None else round(site_utc - stamps_utc)
    if shift and not layout.is_fixed:
        notes.append(f"Its times were moved by {shift:+d} h, to the site's standard time.")
    series = {variable: np.roll(values, shift) for variable, values in series.items()}
    notes += air_checks.doubts_about_air(series["temperature"], latitude)
    sun_hours = 0.5
    if layout.instant_hours is not None:
        sun_hours = float((period.minute_of_year % 60).mean() / 60 + layout.instant_hours)
    dark = np.zeros(HOURS)
    utc = site_utc if stamps_utc is None else stamps_utc + shift
    air, wind = series["temperature"], series.get("wind")
    weather = Weather(latitude, longitude, utc, air, dark, dark, dark, wind, sun_hours)
    light = {variable: values for variable, values in series.items() if variable in LIGHT}
    if light and not columns.doubt:
        grain, known = layout.clock_grain_hours, stamps_utc is not None
        weather = with_sunshine(weather, light, read_as, grain, zone_is_known=known, notes=notes)
    else:
        cause = left_out or _no_light(layout, columns)
        reason = offering(f"{cause} {_borrowing(weather)}", *offered_keys([cause]))
        weather = replace(weather, no_sun=columns.doubt or reason)
    keys = tuple("beam" if variable == "direct" else variable for variable in light)
    return WeatherFile(weather, layout.format, period.year, layout.country, tuple(notes), keys)


def _steps(layout: Layout, timeline: Timeline | None, columns: Columns, site: Site) -> Steps:
    # Times that a format defines are not the user's to place in a zone.
    keys = site if layout.stamps_utc_hours is None else site.model_copy(update={"timezone": None})
    # A temperature is that of an instant, so alone it may as well start its step.
    if timeline and not timeline.marks and layout.light_ends and set(LIGHT) & set(columns.chosen):
        timeline = replace(timeline, marks="end")
    air = read_numbers(layout.table, columns.chosen["temperature"], site.decimal)
    return find_steps(layout.table, timeline, air.values, keys)


def _read_as(reading: Reading, steps: Steps) -> str:
    step = steps.step_minutes
    per = f" for each {step} minutes" if reading.unit.summed and step != 60 else ""
    return f"{reading.name} in {reading.unit.name}{per}"


def _series(
    table: Table, readings: dict[str, Reading], steps: Steps, period: Period, notes: list[str]
) -> tuple[dict[str, Floats], str]:
    """Each variable's year, and why light was left out, if any was."""
    in_year = np.zeros(len(steps.rows), dtype=bool)
    in_year[period.chosen] = True
    rows = {name: np.where(in_year, reading.values, np.nan) for name, reading in readings.items()}
    air_checks.check_air_rows(
        replace(readings["temperature"], values=rows["temperature"]),
        np.diff(steps.starts, prepend=0) <= 60,
        table.place,
        lambda index: table.at(int(steps.rows[index])),
    )
    if "wind_east" in rows:
        rows["wind"] = np.hypot(rows.pop("wind_east"), rows.pop("wind_north"))
    if "wind" in rows and (fault := air_checks.wind_fault(rows["wind"])):
        notes.append(fault)
        del rows["wind"]
    series, left_out = {}, ""
    for variable, values in rows.items():
        title = checks.title_of(variable)
        try:
            year = on_calendar(f"{table.place}, {title}", steps, period, values)
        except InputError as error:
            if variable == "temperature":
                raise
            notes.append(f"Its {title} was left out: {error.problems[0].message}")
            if variable in LIGHT and not left_out:
                left_out = f"its {title} was left out: {error.problems[0].message}"
            continue
        series[variable] = year.values
        notes += [f"{title[0].upper()}{title[1:]}: {note}" for note in year.notes]
    return series, left_out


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


def _stamps_utc_hours(layout: Layout, steps: Steps) -> float | None:
    if layout.stamps_utc_hours is not None:
        return layout.stamps_utc_hours
    if steps.utc_offset_minutes is not None:
        return steps.utc_offset_minutes / 60
    return 0 if layout.is_usually_utc else None


def _site_utc_hours(
    layout: Layout, site: Site, latitude: float, longitude: float, stamps_utc: float | None
) -> float:
    if layout.site_utc_hours is not None and abs(layout.site_utc_hours) <= 14:
        return layout.site_utc_hours
    # The place comes before the stamps, which may be on summer time or solar time all year.
    if not isnan(latitude):
        return utc_offset_hours_at(latitude, longitude, site.country)
    if stamps_utc:
        return stamps_utc
    if site.timezone and (named := standard_offset_minutes(find_zone(site.timezone))):
        return named / 60
    return utc_offset_hours_in(site.country)


def _no_light(layout: Layout, columns: Columns) -> str:
    if layout.is_tilted or any(map(is_tilted, layout.table.names)):
        return (
            "it has irradiance on a tilted plane only. Give a file with GHI, such as a PVGIS "
            "typical year."
        )
    if columns.unread and not layout.is_fixed:
        return offering(
            "it has no radiation under a name that is known. If one of "
            f"{listed(layout.table, columns.unread)} is the global light on the horizontal, set "
            "columns.ghi to it.",
            "columns",
            "units",
        )
    return "it has no radiation. Name its columns of light ghi, and if it has them dni and dhi."


def _borrowing(weather: Weather) -> str:
    cure = "Or keep its temperatures and take a bundled site's sunshine: set site.location"
    if isnan(weather.latitude):
        return f"{cure} as well."
    nearest = nearest_site(weather.latitude, weather.longitude)
    km = nearest.km_from(weather.latitude, weather.longitude)
    return f'{cure} = "{nearest.location}" ({km:,.0f} km away), in place of any coordinates.'
