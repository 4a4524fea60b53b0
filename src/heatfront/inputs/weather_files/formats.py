"""Recognising a weather file's format, and reading those that fix their own columns."""

import json
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from heatfront.base.errors import InputError
from heatfront.inputs.series.choice import rows_where
from heatfront.inputs.tables.dates import DAY, NO_YEAR, days_from_parts
from heatfront.inputs.tables.load import load_sheet
from heatfront.inputs.tables.numbers import read_numbers
from heatfront.inputs.tables.sheet import Sheet, matches, sheet_of_rows
from heatfront.inputs.tables.table import Table, find_table
from heatfront.inputs.tables.timeline import Timeline
from heatfront.inputs.text import decode
from heatfront.inputs.weather_files.lambert import latitude_longitude
from heatfront.inputs.weather_files.layout import Layout, number, number_after
from heatfront.inputs.weather_files.services import service_table, table_layout

PVGIS_6 = "PVGIS 6"
_EPW_COLUMNS: dict[str, int] = {"temperature": 6, "ghi": 13, "dni": 14, "dhi": 15, "wind": 21}
_EPW_COUNTRIES = (
    "AUT:AT BEL:BE BGR:BG CHE:CH CYP:CY CZE:CZ DEU:DE DNK:DK ESP:ES EST:EE FIN:FI FRA:FR GBR:GB "
    "GRC:GR HRV:HR HUN:HU IRL:IE ITA:IT LTU:LT LUX:LU LVA:LV MLT:MT NLD:NL NOR:NO POL:PL PRT:PT "
    "ROU:RO ROM:RO SRB:RS SVK:SK SVN:SI SWE:SE USA:US"
)


def recognise(
    content: bytes, place: str, sheet_name: str | None, where: Mapping[str, str] | None = None
) -> Layout:
    if (
        content[:40]
        .translate(None, b"\0\xef\xbb\xbf\xff\xfe")
        .translate(None, b" \t\r\n")
        .startswith((b"{", b"[{"))
    ):
        return _json(decode(content, place), place, where)
    return _sheet(load_sheet(content, place, sheet_name), where)


def _sheet(sheet: Sheet, where: Mapping[str, str] | None = None) -> Layout:
    head = sheet.head(45)
    if any(row[0].upper() == "LOCATION" and len(row) > 21 for row in head):
        return _epw(sheet, head)
    table, service = service_table(sheet)
    text = "\n".join(" ".join(row) for row in head)
    names = [name.lower() for name in table.names]
    if "t2m" in names and re.fullmatch(r"\d{8}:\d{4}", table.columns[0][0].as_py()):
        return _pvgis(table, text)
    if names[0].startswith("date (mm/dd/yyyy)"):
        zone, latitude, longitude = ([*map(number, head[0][3:6]), None, None, None])[:3]
        return Layout("TMY3", table, latitude, longitude, "US", zone, zone)
    if {"mm", "dd", "hh", "t", "b", "d"} <= set(names):
        return _dwd(table, text)
    return table_layout(rows_where(table, where) if where else table, service, head)


def _epw(sheet: Sheet, head: list[list[str]]) -> Layout:
    location = next(row for row in head if row[0].upper() == "LOCATION")
    latitude, longitude, zone = map(number, location[6:9])
    width = _EPW_COLUMNS["wind"] + 1
    rows = np.flatnonzero(
        matches(sheet.columns[0], r"\d{1,4}") & matches(sheet.columns[3], r"\d\d?")
    )
    if not len(rows):
        raise InputError(sheet.place, "this EPW file has a header and no hours. Download it again.")
    table = Table(
        sheet.place,
        [""] * width,
        ["number"] * width,
        sheet.columns[:width],
        sheet.row_numbers,
        sheet.separator,
    ).take(rows)
    year, month, day, hour, minute = (read_numbers(table, column).values for column in range(5))
    year = np.where((year > 1800) & (year < 2200), year, NO_YEAR)
    # Hour 1 ends at 01:00. The minute counts only where there are several rows to the hour.
    within = minute if len(rows) > 1 and hour[0] == hour[1] else 60
    ends = days_from_parts(year, month, day, table.at) * DAY + (hour - 1) * 60 + within
    layout = Layout(
        "EPW",
        table,
        latitude,
        longitude,
        dict(pair.split(":") for pair in _EPW_COUNTRIES.split()).get(location[3].upper()),
        zone,
        zone,
        variables=_EPW_COLUMNS,
        timeline=Timeline(np.nan_to_num(ends).astype(np.intp), frozenset(range(5)), marks="end"),
    )
    offset = number_after("Irradiance Time Offset", "\n".join(" ".join(row) for row in head[:10]))
    if offset is None and location[1:5] != ["unknown", "-", "unknown", "ECMWF/ERA"]:
        return layout
    # PVGIS writes UTC rows under a header that names the local zone.
    instant = 0.0 if offset is None else offset + 1
    return replace(
        layout, format="PVGIS EPW", stamps_utc_hours=0, site_utc_hours=None, instant_hours=instant
    )


def _pvgis(table: Table, text: str) -> Layout:
    variables: dict[str, int] = {}
    if number_after("Slope", text) == 0:
        flat: dict[str, str] = {"G(i)": "ghi", "Gb(i)": "beam", "Gd(i)": "dhi"}
        variables = {flat[name]: i for i, name in enumerate(table.names) if name in flat}
    return Layout(
        "PVGIS",
        replace(table, notes=()),
        number_after("Latitude", text),
        number_after("Longitude", text),
        stamps_utc_hours=0,
        instant_hours=number_after("Irradiance[ _]Time[ _]Offset", text) or 0.0,
        variables=variables,
    )


def _json(text: str, place: str, where: Mapping[str, str] | None) -> Layout:
    try:
        reply = json.loads(text)
        if isinstance(reply, list):
            return _sheet(_knmi(reply, place), where)
        if "geometry" in reply:
            return _sheet(_nasa_power(reply, place))
        if "typical_meteorological_year" in reply:
            return _pvgis_6(reply["typical_meteorological_year"], place)
        return _open_meteo(reply, place) if "hourly_units" in reply else _pvgis_5(reply, place)
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(
            place,
            "this JSON is not a whole PVGIS reply, nor one of KNMI, NASA POWER or Open-Meteo. "
            "Download the year again, or as CSV.",
        ) from None


def _sheet_of(place: str, rows: list[Any]) -> Sheet:
    return sheet_of_rows(
        place, enumerate(["" if cell is None else str(cell) for cell in row] for row in rows), ","
    )


def _pvgis_5(reply: Any, place: str) -> Layout:
    hours = reply["outputs"].get("tmy_hourly") or reply["outputs"]["hourly"]
    slope = reply["inputs"].get("mounting_system", {}).get("fixed", {}).get("slope", {})
    facts = {**reply["inputs"]["location"], "slope": slope.get("value")}
    names = sorted(hours[0], key=lambda name: not name.startswith("time"))
    table = find_table(_sheet_of(place, [names, *(map(hour.get, names) for hour in hours)]))
    return _pvgis(table, "\n".join(f"{name}: {value}" for name, value in facts.items()))


def _pvgis_6(year: Any, place: str) -> Layout:
    """Each variable has its own times. The reply gives neither the place nor the light's offset."""
    series = {
        name: dict(zip(given["time"], given["values"], strict=True))
        for name, given in year.items()
        if isinstance(given, dict) and "values" in given
    }
    times = {time: None for values in series.values() for time in values}
    rows = [[time, *(values.get(time) for values in series.values())] for time in times]
    table = find_table(_sheet_of(place, [["time", *series], *rows]))
    return Layout(PVGIS_6, table, stamps_utc_hours=0, clock_grain_hours=0.25)


def _open_meteo(reply: Any, place: str) -> Layout:
    """Laid out as the service's CSV is."""
    facts = ["latitude", "longitude", "utc_offset_seconds"]
    hours, units = reply["hourly"], reply["hourly_units"]
    names = sorted(hours, key=lambda name: name != "time")
    header = ["time", *(f"{name} ({units[name]})" for name in names[1:])]
    rows = zip(*(hours[name] for name in names), strict=True)
    return _sheet(_sheet_of(place, [facts, [reply[name] for name in facts], header, *rows]))


def _knmi(hours: Any, place: str) -> Sheet:
    """Laid out as the service's text file is."""
    names = [name for name in hours[0] if name not in ("station_code", "date", "hour")]
    rows = (
        [
            hour["station_code"],
            hour["date"][:10].replace("-", ""),
            hour["hour"],
            *map(hour.get, names),
        ]
        for hour in hours
    )
    return _sheet_of(place, [["STN", "YYYYMMDD", "HH", *names], *rows])


def _nasa_power(reply: Any, place: str) -> Sheet:
    """Laid out as the service's CSV is."""
    longitude, latitude, *_ = reply["geometry"]["coordinates"]
    series = reply["properties"]["parameter"]
    titles = [
        [f"Dates: first through last in {reply['header']['time_standard']}"],
        [f"Location: Latitude {latitude} Longitude {longitude}"],
    ]
    names = [f"{name} ({reply['parameters'][name]['units']})" for name in series]
    rows = (
        [time[:4], time[4:6], time[6:8], int(time[8:]), *(v[time] for v in series.values())]
        for time in next(iter(series.values()), ())
    )
    return _sheet_of(place, [*titles, ["YEAR", "MO", "DY", "HR", *names], *rows])


def _dwd(table: Table, text: str) -> Layout:
    columns = {name: index for index, name in enumerate(table.names)}
    east, north = number_after("Rechtswert", text), number_after("Hochwert", text)
    place: tuple[float | None, float | None] = (None, None)
    if east and north:
        place = latitude_longitude(east, north)
    elif found := re.search(r"(\d+)\D+(\d+)'N.*?(\d+)\D+(\d+)'[OE]", text):
        place = (int(found[1]) + int(found[2]) / 60, int(found[3]) + int(found[4]) / 60)
    named: dict[str, str] = {"temperature": "t", "beam": "B", "dhi": "D", "wind": "WG"}
    variables = {variable: columns[name] for variable, name in named.items() if name in columns}
    layout = Layout("DWD TRY", table, *place, "DE", 1, 1, variables=variables)
    # The years of 2011, which have a region, say MEZ too. But their measured light is on solar
    # time, and their modelled light is that of the hour's end.
    return replace(layout, clock_grain_hours=1 / 60) if "RG" in columns else layout
