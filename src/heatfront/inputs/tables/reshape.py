"""Tables that hold their series in another shape than one row for each step."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa

from heatfront.inputs.tables.sheet import is_empty
from heatfront.inputs.tables.table import Table
from heatfront.inputs.tables.timeline import MINUTE_OF_DAY

_STEP_LABEL = re.compile(r"(?:h(?:our|e)?[ _]?)?(\d\d?)(?::(\d\d))?(\D.*)?", re.I)


def one_row_per_step(table: Table) -> Table:
    """A table with a row for each day and a column for each step, turned into a long one."""
    labels = {
        column: found
        for column, name in enumerate(table.names)
        if table.kinds[column] == "number" and (found := _STEP_LABEL.fullmatch(name))
    }
    if "date" not in table.kinds or len(labels) not in (24, 25, 48, 50, 96, 100):
        return table
    timed, steps = list(labels), 24 * (len(labels) // 24)
    first = labels[timed[0]]
    # A gas day starts at 06:00 and runs into the next date.
    late = int(first[1]) * steps // 24 if first[2] and int(first[1]) > 1 else 0
    if not first[2]:
        timed.sort(key=lambda column: int(labels[column][1]))
    days = len(table.row_numbers)
    rows = np.repeat(np.arange(days), len(timed))
    position = np.tile(np.arange(len(timed)), days)
    values = pa.concat_arrays([table.cells(column) for column in timed]).take(
        rows + days * position
    )
    minutes = pa.array((position + late) * (1440 // steps)).cast(pa.string())
    long = replace(
        table,
        names=["date", MINUTE_OF_DAY, "value"],
        kinds=["date", "number", "number"],
        columns=[table.columns[table.kinds.index("date")].take(rows), minutes, values],
        row_numbers=table.row_numbers[rows],
        changes={},
        titles=[*table.titles, *(re.sub(r"^[\d:]+", "", name) for name in table.names)],
    )
    return long.take(np.flatnonzero((position < steps) | ~is_empty(values)))


def block_around(table: Table, column: int) -> Table:
    """Of several tables that stand side by side, each with its own dates, the one with `column`."""
    kinds = table.kinds
    starts = [i for i, kind in enumerate(kinds) if kind == "date" and "number" in kinds[i:]]
    starts = [i for n, i in enumerate(starts) if n == 0 or "number" in kinds[starts[n - 1] : i]]
    if len(starts) < 2 or column < starts[0]:
        return table
    start = max(i for i in starts if i < column)
    stop = min((i for i in starts if i > column), default=len(kinds))
    outside = [not start <= i < stop for i in range(len(kinds))]
    block = replace(
        table, kinds=["text" if out else kind for out, kind in zip(outside, kinds, strict=True)]
    )
    return block.take(np.flatnonzero(~is_empty(table.columns[start])))
