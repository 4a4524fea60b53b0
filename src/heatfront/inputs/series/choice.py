"""Choosing the rows and the column that are meant."""

import re
from collections.abc import Collection, Mapping, Sequence

import numpy as np
import pyarrow.compute as pc

from heatfront.base.errors import InputError, nearest, offering, quoted
from heatfront.inputs.series.units import Measure, unit_in
from heatfront.inputs.tables.cells import MISSING
from heatfront.inputs.tables.sheet import matches
from heatfront.inputs.tables.table import Table

_NOT_A_VALUE = re.compile(r"qualit|flag|status|^qn(_|$)|(^|[ _])id$", re.I)
_COUNTER = re.compile(
    r"|hour.*|h|t|time.*|step|index|idx|nr?\.?|no\.?|#|row|stunde|unnamed.*|__.*", re.I
)


def label(table: Table, column: int) -> str:
    return table.names[column] or f"column {column + 1}"


def _listed(table: Table, columns: Sequence[int]) -> str:
    shown = ", ".join(quoted(label(table, column)) for column in columns[:30])
    return shown + (", ..." if len(columns) > 30 else "")


def columns_named(table: Table, wanted: str, among: Sequence[int]) -> list[int]:
    """By whole name, then by number, then by a part of the name."""
    typed = " ".join(wanted.lower().split())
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
        raise InputError(
            table.place,
            offering(
                f"it has no column {quoted(wanted)}. {hint}Set column to one of: "
                f"{_listed(table, among)}.",
                "column",
            ),
        )
    return found


def rows_where(table: Table, wanted: Mapping[str, str]) -> Table:
    for name, value in wanted.items():
        cells = table.columns[columns_named(table, name, range(len(table.names)))[0]]
        keep = pc.equal(pc.utf8_lower(cells), value.strip().lower()).to_numpy(zero_copy_only=False)
        if not keep.any():
            listed = ", ".join(map(quoted, pc.unique(cells)[:20].to_pylist()))
            raise InputError(
                table.place,
                f"no row has {quoted(value)} under {quoted(name)}. Use one of: {listed}.",
            )
        table = table.take(np.flatnonzero(keep))
    return table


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
    actual = [column for column in likely if "actual total load" in table.names[column].lower()]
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
    return not (constant or _NOT_A_VALUE.search(table.names[column]) or _counts_rows(table, column))


def _counts_rows(table: Table, column: int) -> bool:
    cells = table.columns[column]
    if not _COUNTER.fullmatch(table.names[column]) or not matches(cells, r"\d{1,9}").all():
        return False
    steps = np.diff(cells.cast("int64").to_numpy())
    return bool(len(steps) and np.mean(np.abs(steps) == 1) > 0.95)
