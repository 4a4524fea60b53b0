"""Recognising a weather file's format, and what that says about its place, clock and columns."""

import json
import re
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from heatfront.base.errors import InputError
from heatfront.inputs.tables.dates import DAY, NO_YEAR, days_from_parts
from heatfront.inputs.tables.load import load_sheet
from heatfront.inputs.tables.numbers import read_numbers
from heatfront.inputs.tables.sheet import Sheet, matches, sheet_of_rows
from heatfront.inputs.tables.table import Table, find_table
from heatfront.inputs.tables.timeline import Timeline
from heatfront.inputs.text import decode
from heatfront.inputs.weather_files.lambert import latitude_longitude
from heatfront.inputs.weather_files.variables import Variable

PLAIN = "plain table"
_EPW_COLUMNS: dict[Variable, int] = {"temperature": 6, "ghi": 13, "dni": 14, "dhi": 15, "wind": 21}
_EPW_COUNTRIES = (
    "AUT:AT BEL:BE BGR:BG CHE:CH CYP:CY CZE:CZ DEU:DE DNK:DK ESP:ES EST:EE FIN:FI FRA:FR GBR:GB "
    "GRC:GR HRV:HR HUN:HU IRL:IE ITA:IT LTU:LT LUX:LU LVA:LV MLT:MT NLD:NL NOR:NO POL:PL PRT:PT "
    "ROU:RO ROM:RO SRB:RS SVK:SK SVN:SI SWE:SE USA:US"
)


@dataclass(frozen=True)
class Layout:
    format: str
    table: Table
    latitude: float | None = None
    longitude: float | None = None
    country: str | None = None
    stamps_utc_hours: float | None = None
    """The offset from UTC of the rows' times."""
    site_utc_hours: float | None = None
    """That of the place's standard time."""
    instant_hours: float | None = None
    """Where values are instants rather than means: how long after its stamp each was taken."""
    variables: dict[Variable, int] = field(default_factory=dict)
    timeline: Timeline | None = None


def recognise(content: bytes, place: str, sheet_name: str | None) -> Layout:
    if content[:40].translate(None, b"\0\xef\xbb\xbf\xff\xfe").lstrip().startswith(b"{"):
        return _pvgis_json(decode(content, place), place)
    sheet = load_sheet(content, place, sheet_name)
    head = sheet.head(45)
    if any(row[0].upper() == "LOCATION" and len(row) > 21 for row in head):
        return _epw(sheet, head)
    table = find_table(sheet)
    text = "\n".join(" ".join(row) for row in head)
    names = [name.lower() for name in table.names]
    if "t2m" in names and re.fullmatch(r"\d{8}:\d{4}", table.columns[0][0].as_py()):
        return _pvgis(table, text)
    if names[0].startswith("date (mm/dd/yyyy)"):
        zone, latitude, longitude = ([*map(_number, head[0][3:6]), None, None, None])[:3]
        return Layout("TMY3", table, latitude, longitude, "US", zone, zone)
    if {"mm", "dd", "hh", "t", "b", "d"} <= set(names):
        return _dwd(table, text)
    facts = _facts(head, text)
    layout = Layout(PLAIN, table, facts.get("latitude"), facts.get("longitude"))
    if "time zone" in facts and "minute" in names:
        zone, local = facts["time zone"], facts.get("local time zone")
        return replace(
            layout, format="NSRDB", stamps_utc_hours=zone, site_utc_hours=local, instant_hours=0
        )
    seconds = facts.get("utc_offset_seconds")
    return replace(layout, stamps_utc_hours=None if seconds is None else seconds / 3600)


def _number(text: str) -> float | None:
    found = re.fullmatch(r"[-+]?\d+([.,]\d*)?(e[-+]?\d+)?", text.strip(), re.I)
    return float(found[0].replace(",", ".")) if found else None


def _after(label: str, text: str) -> float | None:
    found = re.search(rf"(?:{label})[^\n\d:=+-]*[:=]?\s*([-+]?\d+(?:[. ,]\d+)?)", text, re.I)
    return _number(found[1].replace(" ", ".")) if found else None


def _facts(head: list[list[str]], text: str) -> dict[str, float]:
    """From `Latitude: 45` lines, or from a row of names with a row of values below."""
    facts = {
        name: _after(rf"\b{name}\b(?=[^\n]{{0,25}}[:=])", text)
        for name in ("latitude", "longitude")
    }
    short = {"lat": "latitude", "lon": "longitude"}
    for names, values in pairwise(head):
        if {"latitude", "lat"} & {name.lower() for name in names}:
            facts |= {
                short.get(n.lower(), n.lower()): _number(v)
                for n, v in zip(names, values, strict=True)
            }
    return {name: value for name, value in facts.items() if value is not None}


def _epw(sheet: Sheet, head: list[list[str]]) -> Layout:
    location = next(row for row in head if row[0].upper() == "LOCATION")
    latitude, longitude, zone = map(_number, location[6:9])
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
    offset = _after("Irradiance Time Offset", "\n".join(" ".join(row) for row in head[:10]))
    if offset is None and location[1:5] != ["unknown", "-", "unknown", "ECMWF/ERA"]:
        return layout
    # PVGIS writes UTC rows under a header that names the local zone.
    instant = 0.0 if offset is None else offset + 1
    return replace(
        layout, format="PVGIS EPW", stamps_utc_hours=0, site_utc_hours=None, instant_hours=instant
    )


def _pvgis(table: Table, text: str) -> Layout:
    variables: dict[Variable, int] = {}
    if _after("Slope", text) == 0:
        flat: dict[str, Variable] = {"G(i)": "ghi", "Gb(i)": "beam", "Gd(i)": "dhi"}
        variables = {flat[name]: i for i, name in enumerate(table.names) if name in flat}
    return Layout(
        "PVGIS",
        replace(table, notes=()),
        _after("Latitude", text),
        _after("Longitude", text),
        stamps_utc_hours=0,
        instant_hours=_after("Irradiance[ _]Time[ _]Offset", text) or 0.0,
        variables=variables,
    )


def _pvgis_json(text: str, place: str) -> Layout:
    try:
        reply = json.loads(text)
        hours = reply["outputs"].get("tmy_hourly") or reply["outputs"]["hourly"]
        slope = reply["inputs"].get("mounting_system", {}).get("fixed", {}).get("slope", {})
        facts = {**reply["inputs"]["location"], "slope": slope.get("value")}
        names = sorted(hours[0], key=lambda name: not name.startswith("time"))
        rows = [names, *([str(hour.get(name)) for name in names] for hour in hours)]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(
            place, "this JSON is not a whole PVGIS reply. Download the typical year again."
        ) from None
    table = find_table(sheet_of_rows(place, enumerate(rows), ","))
    return _pvgis(table, "\n".join(f"{name}: {value}" for name, value in facts.items()))


def _dwd(table: Table, text: str) -> Layout:
    columns = {name: index for index, name in enumerate(table.names)}
    east, north = _after("Rechtswert", text), _after("Hochwert", text)
    place: tuple[float | None, float | None] = (None, None)
    if east and north:
        place = latitude_longitude(east, north)
    elif found := re.search(r"(\d+)\D+(\d+)'N.*?(\d+)\D+(\d+)'[OE]", text):
        place = (int(found[1]) + int(found[2]) / 60, int(found[3]) + int(found[4]) / 60)
    named: dict[Variable, str] = {"temperature": "t", "beam": "B", "dhi": "D", "wind": "WG"}
    variables = {variable: columns[name] for variable, name in named.items() if name in columns}
    return Layout("DWD TRY", table, *place, "DE", 1, 1, variables=variables)
