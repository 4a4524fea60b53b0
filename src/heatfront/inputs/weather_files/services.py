"""Tables with named columns: those of the weather services in `vocabulary.toml`, and any other."""

import re
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from heatfront.inputs.tables.sheet import Sheet
from heatfront.inputs.tables.table import Table, find_table
from heatfront.inputs.weather_files.layout import PLAIN, Layout, number, number_after
from heatfront.inputs.weather_files.vocabulary import vocabulary, words

# KNMI lists its stations and explains its columns above the header.
_MOST_TITLES = 120
_PLACE = {"latitude": r"lat|latitude?( decimal\w*)?", "longitude": r"lon|longitude?( decimal\w*)?"}


def service_table(sheet: Sheet) -> tuple[Table, dict[str, Any]]:
    """The table, and the entry of the service whose header it has, which is empty for none."""
    head = sheet.head(_MOST_TITLES)
    lines = [" ".join(row).strip() for row in head]
    for index, row in enumerate(head):
        names = [" ".join(cell.lstrip("# ").split()) for cell in row]
        header = ",".join(names).lower()
        for service in vocabulary()["services"] if all(names[:2]) and len(names) > 1 else ():
            if (
                re.search(service["header"], header)
                and re.search(service.get("title", ""), "\n".join(lines[:index]))
                and _has_values_below(head, index)
            ):
                renames = service.get("renames", {})
                table = _table_below(sheet, index, [renames.get(words(n), n) for n in names])
                return replace(table, titles=[*lines[:index], *table.titles]), service
    return find_table(sheet), {}


def _has_values_below(head: list[list[str]], index: int) -> bool:
    """A title may quote a header's words too, but then another line of words follows it."""
    below = next((row for row in head[index + 1 :] if any(row[1:])), [""])
    return any(number(cell) is not None for cell in below) and not below[0].startswith("#")


def _table_below(sheet: Sheet, header: int, names: list[str]) -> Table:
    """What stands above a known header may look like data, or like a header, and is neither."""
    columns = []
    for name, cells in zip(names, sheet.columns, strict=True):
        below = cells[header:]
        # Joined exports repeat the header, and it takes the new names each time.
        is_header = pc.equal(below, below[0])
        columns.append(pc.if_else(is_header, pa.scalar(name, cells.type), below))
    own = replace(sheet, columns=columns, row_numbers=sheet.row_numbers[header:])
    table = find_table(own)
    between = range(1, int(np.searchsorted(own.row_numbers, table.row_numbers[0])))
    # A faulty first row is no header, and neither is it a row of units.
    faulty = [row for row in between if any(number(cell) is not None for cell in own.row(row))]
    if faulty or not all(map(str.startswith, table.names, names)):
        notes = [f"Row {own.row_numbers[row]} was left out: it cannot be read." for row in faulty]
        return replace(table, names=names, titles=[], notes=[*table.notes, *notes[:1]])
    return replace(table, titles=[title for title in table.titles if title.strip("# ")])


def table_layout(table: Table, service: dict[str, Any], head: list[list[str]]) -> Layout:
    titles = "\n".join(table.titles)
    facts = _facts(table, head, titles)
    places = list(re.finditer(service["place"], titles)) if "place" in service else []
    if len(places) == 1:
        facts |= {name: value for name in _PLACE if (value := number(places[0][name])) is not None}
    if "time zone" in facts and "minute" in map(str.lower, table.names):
        place = facts.get("latitude"), facts.get("longitude"), None
        zones = facts["time zone"], facts.get("local time zone")
        return Layout("NSRDB", table, *place, *zones, instant_hours=0)
    return Layout(
        service.get("name", PLAIN),
        table,
        facts.get("latitude"),
        facts.get("longitude"),
        stamps_utc_hours=_stated_utc_hours(table, facts, titles),
        units=service.get("units", {}),
        is_fixed=False,
        # A table may stamp the start, the end or an instant.
        clock_grain_hours=0.5,
        is_usually_utc=service.get("utc", False) or _has_column_of(table, "UTC"),
        light_ends=service.get("light_ends", False),
        is_tilted=service.get("tilted", False),
    )


def _stated_utc_hours(table: Table, facts: dict[str, float], titles: str) -> float | None:
    if "utc offset seconds" in facts:
        is_unix_time = re.fullmatch(r"\d{9,10}", table.columns[0][0].as_py())
        return 0 if is_unix_time else facts["utc offset seconds"] / 3600
    clock = re.search(r"through \S+ in (UTC|LST)\b", titles)
    if clock and clock[1] == "UTC":
        return 0
    # NASA's local solar time is that of the nearest meridian of a whole hour.
    return round(facts["longitude"] / 15) if clock and "longitude" in facts else None


def _has_column_of(table: Table, text: str) -> bool:
    texts = (c for c, kind in zip(table.columns, table.kinds, strict=True) if kind == "text")
    return any(cells.unique().to_pylist() == [text] for cells in texts)


def _fact_name(name: str) -> str:
    plain = words(name)
    return next((fact for fact, pattern in _PLACE.items() if re.fullmatch(pattern, plain)), plain)


def _facts(table: Table, head: list[list[str]], titles: str) -> dict[str, float]:
    """From `Latitude: 45` lines, a row of names with values below, or columns of one value."""
    facts = {name: number_after(rf"\b{name}\b(?=[^\n]{{0,25}}[:=])", titles) for name in _PLACE}
    for names, values in pairwise(head):
        if names != list(table.names) and "latitude" in map(_fact_name, names):
            facts |= {_fact_name(n): number(v) for n, v in zip(names, values, strict=True)}
    for name, cells in zip(map(_fact_name, table.names), table.columns, strict=True):
        if name in _PLACE:
            facts[name] = number(cells[0].as_py()) if len(cells.unique()) == 1 else None
    # ERA5 may count its longitudes from 0 to 360.
    if 180 < (longitude := facts.get("longitude") or 0) <= 360:
        facts["longitude"] = longitude - 360
    return {name: value for name, value in facts.items() if value is not None}
