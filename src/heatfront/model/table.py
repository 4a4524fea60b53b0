"""The base of the typed tables: equally long columns, with one row for each plant."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from heatfront.base.arrays import Indices, Mask, is_no_amount, no_amount

Join = Callable[[list[NDArray[Any]]], NDArray[Any]]


@dataclass(frozen=True, eq=False)
class Table:
    """Each field is a column, a dictionary of columns, or another table."""

    def __len__(self) -> int:
        raise NotImplementedError

    @classmethod
    def combine(cls, tables: Sequence[Self], join: Join) -> Self:
        """The table in which each column is `join` of that column of all the tables."""
        return cls(
            **{
                field.name: _combine([getattr(t, field.name) for t in tables], join, field.name)
                for field in fields(cls)
            }
        )

    @classmethod
    def stack(cls, tables: Sequence[Self]) -> Self:
        return cls.combine(tables, np.concatenate)

    def columns(self) -> list[NDArray[Any]]:
        found: list[NDArray[Any]] = []

        def noted(columns: list[NDArray[Any]]) -> NDArray[Any]:
            found.extend(columns)
            return columns[0]

        self.combine([self], noted)
        return found

    def take(self, rows: Indices | Mask | slice | list[int]) -> Self:
        nothing = no_amount(len(np.empty(len(self), bool)[rows]))

        def taken(part: Any) -> Any:
            if isinstance(part, np.ndarray):
                return nothing if is_no_amount(part) else part[rows]
            if isinstance(part, dict):
                return {key: taken(column) for key, column in part.items()}
            return part.take(rows)

        return type(self)(**{f.name: taken(getattr(self, f.name)) for f in fields(self)})

    def overwritten(self, rows: Indices, new: Self) -> Self:
        """With these rows replaced. It may write into this table, so use only the one returned."""

        def written(columns: list[NDArray[Any]]) -> NDArray[Any]:
            column, values = columns
            if is_no_amount(column) and not values.any():
                return column
            column = column if column.flags.writeable else column.copy()
            column[rows] = values
            return column

        return self.combine([self, new], written)


def _combine(parts: list[Any], join: Join, name: str) -> Any:
    first = parts[0]
    if isinstance(first, Table):
        return first.combine(parts, join)
    if not isinstance(first, dict):
        return join(parts)
    for part in parts:
        if unshared := part.keys() ^ first.keys():
            raise KeyError(
                f"Not every table has {name} of {', '.join(sorted(map(str, unshared)))}."
            )
    return {key: join([part[key] for part in parts]) for key in first}
