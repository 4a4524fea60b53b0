"""Choosing the rows and the column that are meant."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from heatfront.base.errors import InputError, nearest, offering, quoted
from heatfront.inputs.series.keys import TimePart
from heatfront.inputs.series.units import Measure, unit_in
from heatfront.inputs.tables.cells import MISSING, Kind
from heatfront.inputs.tables.sheet import Cells, matches
from heatfront.inputs.tables.table import Table
from heatfront.inputs.tables.vocabulary import any_of, is_time_part
from heatfront.inputs.text import printable

_MOST_SERIES = 200


def _says(name: str, entry: str) -> bool:
    return re.search(any_of("columns", entry), name, re.I) is not None


def label(table: Table, column: int) -> str:
    return table.names[column] or f"column {column + 1}"


def _listed(table: Table, columns: Sequence[int]) -> str:
    """A name that is cut short, or that two columns share, comes with the column's number."""
    every = [quoted(label(table, column)) for column in range(len(table.names))]
    shown = ", ".join(
        every[c] + f" (number {c + 1})" * (every.count(every[c]) > 1 or "…" in every[c])
        for c in columns[:30]
    )
    return shown + (", ..." if len(columns) > 30 else "")


def columns_named(
    table: Table, wanted: str, among: Sequence[int], key: str = "column"
) -> list[int]:
    """By whole name, then by number, then by a part of the name."""
    typed = " ".join(wanted.lower().removesuffix("…").split())
    names = {column: label(table, column).lower() for column in among}
    found = (
        [column for column in among if table.names[column] == wanted]
        or [column for column, name in names.items() if name == typed]
        or [column for column in among if typed == str(column + 1)]
        or [column for column, name in names.items() if typed in name]
    )
    if not found:
        match = nearest(wanted, (label(table, column) for column in among))
        hint = f"Did you mean {quoted(match)}? " if match else ""
        cure = "Set column to one of" if key == "column" else f"In {key}, name one of"
        raise InputError(
            table.place,
            offering(
                f"it has no column {quoted(wanted)}. {hint}{cure}: {_listed(table, among)}.",
                key,
            ),
        )
    return found


def row_choices(table: Table) -> dict[str, tuple[Cells, list[str]]]:
    """The columns that could tell several series apart, each with its values. Words come first."""
    found = {}
    for column in sorted(range(len(table.names)), key=lambda c: table.kinds[c] != "text"):
        cells, name = table.columns[column], table.names[column]
        if table.kinds[column] in ("text", "number") and len(cells[:2000].unique()) <= _MOST_SERIES:
            values = cells.unique()
            if 1 < len(values) <= min(_MOST_SERIES, len(cells) / 5):
                name = name if name and table.names.count(name) == 1 else str(column + 1)
                found[name] = cells, [printable(text) for text in values.to_pylist()]
    return found


def rows_where(table: Table, wanted: Mapping[str, str]) -> Table:
    """By a cell's whole text, or else by its last words: "1" finds "Sequence 1"."""
    named = set()
    for name, value in wanted.items():
        column = columns_named(table, name, range(len(table.names)), "where")[0]
        cells, typed = table.columns[column], value.strip().lower()
        texts = {text: printable(text).lower() for text in cells.unique().to_pylist()}
        fitting = [text for text, plain in texts.items() if plain == typed]
        if not fitting:
            parts = [
                text
                for text, plain in texts.items()
                if plain.endswith((f" {typed}", f"|{typed}")) or quoted(plain) == f'"{typed}"'
            ]
            fitting = parts if len(parts) == 1 else []
        if not fitting:
            listed = ", ".join(map(quoted, list(texts)[:20]))
            message = f"no row has {quoted(value)} under {quoted(name)}. Use one of: {listed}."
            raise InputError(table.place, offering(message, "where"))
        table = table.take(np.flatnonzero(pc.is_in(cells, pa.array(fitting, cells.type))))
        named.add(column)
    return _main_auction(table, named)


def _main_auction(table: Table, chosen: Collection[int]) -> Table:
    """ENTSO-E lists a second, smaller auction for Germany and Austria, between the same rows."""
    for column, name in enumerate(table.names):
        if column in chosen or not re.fullmatch(any_of("rows", "auction_column"), name, re.I):
            continue
        cells = table.columns[column]
        lesser = matches(cells, any_of("rows", "lesser_auctions"))
        if lesser.any() and not lesser.all() and len(cells.unique()) <= 4:
            other = quoted(cells[int(np.argmax(lesser))].as_py())
            note = (
                "It holds several auctions, and sequence 1, the main one, was read. For the other, "
                f"set where = {{ {quoted(name)} = {other} }}."
            )
            table = replace(table, notes=[*table.notes, offering(note, "where")])
            return table.take(np.flatnonzero(~lesser))
    return table


def with_time_columns(table: Table, wanted: Mapping[TimePart, str]) -> Table:
    """The named columns get the names that the readers know, and no other tells the time."""
    if not wanted:
        return table
    names = list(table.names)
    kinds: list[Kind] = ["text" if kind in ("date", "time") else kind for kind in table.kinds]
    for part, name in wanted.items():
        column = columns_named(table, name, range(len(names)), "time_columns")[0]
        kind = table.kinds[column]
        fitting = {"date": ("date", "number"), "hour": ("time", "number")}.get(part, ("number",))
        if kind not in fitting:
            message = (
                f"{quoted(table.columns[column][0].as_py())}, under {_listed(table, [column])}, "
                f"cannot be read as the {part.replace('_', ' ')}. Name another column in "
                "time_columns, or write the times like 2019-01-31 13:00."
            )
            raise InputError(table.at(0), offering(message, "time_columns"))
        kinds[column] = kind
        if kind == "number":
            is_utc = part == "hour" and "utc" in names[column].lower()
            names[column] = part + " (UTC)" * is_utc
            for other, known in enumerate(table.names):
                if other != column and known == names[other] and is_time_part(known, part):
                    names[other] = f"({known})"
    return replace(table, names=names, kinds=kinds)


def value_columns(table: Table, time_columns: Collection[int]) -> list[int]:
    found = [i for i, kind in enumerate(table.kinds) if kind == "number" and i not in time_columns]
    if not found:
        raise InputError(
            table.place, "no column of numbers was found beside the times. Check the separator."
        )
    return found


def choose_columns(
    table: Table, time_columns: Collection[int], wanted: str | None, measures: Collection[Measure]
) -> tuple[list[int], list[str]]:
    """The column, and a note if it was picked from several.

    More than one comes back only where they continue each other, as SMARD's German prices do.
    """
    numeric = value_columns(table, time_columns)
    if wanted is not None:
        found = columns_named(table, wanted, numeric)
        filled = np.sum([~matches(table.columns[column], MISSING) for column in found], axis=0)
        if len(found) > 1 and filled.max() > 1:
            raise InputError(
                table.place,
                offering(
                    f"{quoted(wanted)} fits several columns: {_listed(table, found)}. "
                    "Set column to the whole name of one, or to its number.",
                    "column",
                ),
            )
        return found, [f"{_listed(table, found)} were joined into one series."] * (len(found) > 1)

    likely = [column for column in numeric if _could_be(table, column, measures)] or numeric
    actual = [column for column in likely if not _says(table.names[column], "forecast")]
    if len(actual) == 1:
        likely = actual
    if len(likely) > 1:
        raise InputError(
            table.place,
            offering(
                f"several columns hold numbers: {_listed(table, likely)}. Set column to one of "
                "them.",
                "column",
            ),
        )
    rivals = [
        c
        for c in numeric
        if c != likely[0] and (unit_in(table.names[c]) or _could_be(table, c, ()))
    ]
    note = offering(
        f"Column {_listed(table, likely)} was read, not {_listed(table, rivals)}. Set column for "
        "another.",
        "column",
    )
    return likely, [note] * bool(rivals)


def _could_be(table: Table, column: int, measures: Collection[Measure]) -> bool:
    unit = unit_in(table.names[column])
    if unit:
        return unit.measure in measures
    constant = len(pc.unique(table.columns[column])) == 1
    return not (constant or _says(table.names[column], "not_values") or _counts_rows(table, column))


def _counts_rows(table: Table, column: int) -> bool:
    cells = table.columns[column]
    is_named = re.fullmatch(any_of("columns", "counter"), table.names[column], re.I)
    if not is_named or not matches(cells, r"\d{1,9}").all():
        return False
    steps = np.diff(cells.cast("int64").to_numpy())
    return bool(len(steps) and np.mean(np.abs(steps) == 1) > 0.95)
