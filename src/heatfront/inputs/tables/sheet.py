"""A file as a grid of text cells, before anything is known about what they mean."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from heatfront.base.arrays import Indices, Mask
from heatfront.base.errors import InputError

LIMIT_MB = 50
MOST_ROWS = 2_000_000
MOST_COLUMNS = 1000
MOST_CELLS = 50_000_000
MOST_UNPACKED_MB = 200
_BATCH_CELLS = 200_000

Cells: TypeAlias = Any
"""A pyarrow array of trimmed strings, with "" for an empty cell."""


@dataclass(frozen=True)
class Sheet:
    place: str
    columns: Sequence[Cells]
    row_numbers: Indices
    """As an editor or a spreadsheet shows them."""
    separator: str = ""
    notes: Sequence[str] = ()

    def row(self, index: int) -> list[str]:
        return [column[index].as_py() for column in self.columns]

    def head(self, count: int) -> list[list[str]]:
        return [self.row(index) for index in range(min(count, len(self.row_numbers)))]


def check_size(place: str, rows: int, columns: int = 1) -> None:
    for count, limit, what in (
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (rows * columns, MOST_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(
                place,
                f"it has {count:,} {what}, and the limit is {limit:,}. "
                "Keep only the years and columns that you need.",
            )


def sheet_of_rows(
    place: str, rows: Iterable[tuple[int, Sequence[str]]], separator: str = ""
) -> Sheet:
    """Numbered rows of any length, taken in batches so that few Python strings exist at once."""
    waiting = iter(rows)
    chunks: list[list[Cells]] = []
    numbers: list[Indices] = []
    done, batch_rows = 0, 100
    while batch := list(islice(waiting, batch_rows)):
        width = max(len(chunks), *(len(cells) for _, cells in batch))
        check_size(place, done + len(batch), width)
        chunks += [[pa.repeat("", done)] for _ in range(width - len(chunks))]
        columns = zip_longest(*(cells for _, cells in batch), fillvalue="")
        for chunk, cells in zip_longest(chunks, columns, fillvalue=[""] * len(batch)):
            chunk.append(pa.array(cells, pa.string()))
        numbers.append(np.array([number for number, _ in batch]))
        done, batch_rows = done + len(batch), _BATCH_CELLS // max(width, 1)
    if not chunks:
        raise InputError(place, "the file is empty. Save the data into it.")
    columns_of_text = [trimmed(pa.concat_arrays(chunk)) for chunk in chunks]
    return Sheet(place, columns_of_text, np.concatenate(numbers), separator)


def trimmed(cells: Cells) -> Cells:
    return pc.utf8_trim(cells, " \t\n\u00a0\u202f\u200b\ufeff\"'")


def matches(cells: Cells, pattern: str) -> Mask:
    """Which cells fit the pattern as a whole, in any letter case."""
    found = pc.match_substring_regex(cells, f"^(?:{pattern})$", ignore_case=True)
    return np.asarray(found.to_numpy(zero_copy_only=False))


def is_empty(cells: Cells) -> Mask:
    return np.asarray(pc.equal(cells, "").to_numpy(zero_copy_only=False))
