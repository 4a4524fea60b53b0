"""The kinds of array that the layers pass on, and small helpers for them."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
Amount = Floats | float
Series = dict[str, Floats]
"""Equally long series by name, as a study keeps its hours or its cash flows."""


def to_rows(columns: Mapping[str, NDArray[Any]]) -> list[dict[str, Any]]:
    """One dictionary of plain Python values for each row."""
    return by_row({name: column.tolist() for name, column in columns.items()})


def by_row(columns: Mapping[str, Iterable[Any]]) -> list[dict[str, Any]]:
    """One dictionary for each row, of the values as they are."""
    return list(map(dict, map(zip, repeat(tuple(columns)), zip(*columns.values(), strict=True))))


def steps_of(values: Floats) -> Floats:
    """From each value to the next, as `np.diff` gives it in three times as long."""
    return values[1:] - values[:-1]


def any_positive(columns: Iterable[Floats], count: int) -> Mask:
    """For each of `count` rows, whether any of these columns is above zero."""
    found = np.zeros(count, dtype=bool)
    for column in columns:
        if not is_no_amount(column):
            found |= column > 0
    return found


def ratio(numerator: Floats, denominator: Floats) -> Floats:
    """The quotient, or zero where there is nothing to divide by."""
    quotient = np.zeros(np.broadcast(numerator, denominator).shape)
    np.divide(numerator, denominator, out=quotient, where=denominator != 0)
    return quotient


@lru_cache(maxsize=64)
def no_amount(count: int) -> Floats:
    """A read-only column of zeros that takes no memory."""
    return np.broadcast_to(np.float64(0), (count,))


def is_no_amount(column: NDArray[Any]) -> bool:
    return column.strides == (0,) and not (len(column) and column[0])
