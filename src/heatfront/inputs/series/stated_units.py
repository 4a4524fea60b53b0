"""What a table says of a column's unit: in its header, in other columns, and in its titles."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from heatfront.base.errors import InputError, offering, quoted
from heatfront.inputs.series.units import Measure, Unit, unit_in
from heatfront.inputs.tables.table import Table


def units_in_columns(
    table: Table, beside: int, read: Callable[[str, str], Unit | None]
) -> Iterator[Unit]:
    """Some exports repeat the unit, or the currency, in every row. The nearest column comes first.

    `read` takes the name of a column and the text of a cell, and gives the unit that it stands for.
    """
    for column in sorted(range(len(table.names)), key=lambda other: abs(other - beside - 0.1)):
        if table.kinds[column] != "text":
            continue
        name, cells = table.names[column], table.columns[column]
        units = {text: read(name, text) for text in cells.unique()[:6].to_pylist() if text}
        first = next(iter(units.values()), None)
        if first is None or None in units.values():
            continue
        if others := [text for text, unit in units.items() if unit != first]:
            row = int(np.argmax(pc.is_in(cells, pa.array(others))))
            message = (
                f"its rows are in different units: {', '.join(map(quoted, units))}. Give them all "
                f"in one, or set where = {{ {quoted(name or str(column + 1))} = ... }} to one."
            )
            raise InputError(table.at(row), offering(message, "where"))
        yield first


def stated_unit(
    table: Table,
    column: int,
    header: str,
    measures: Collection[Measure],
    notes: list[str],
    *,
    cooling: bool,
) -> Unit | None:
    """The header comes first. Other columns, and then the titles, supply what it leaves open."""

    def in_cell(_: str, text: str) -> Unit | None:
        unit = unit_in(text, cooling=cooling) if " " not in text and len(text) < 12 else None
        return unit if unit and unit.measure in measures and unit.name != "W" else None

    unit = unit_in(header, cooling=cooling)
    for other in units_in_columns(table, column, in_cell):
        if unit is None or not _is_whole(unit, measures):
            unit = _completed(unit, other)
        elif "price" in measures and "/" not in other.name:
            unit = _in_money(unit, other)
        else:
            if other != unit:
                note = (
                    f"The header says {unit.name} and another column {other.name}. It was read in "
                    f"{unit.name}. Set unit otherwise."
                )
                notes.append(offering(note, "unit"))
            break
    if unit and (unit.measure not in measures or _is_whole(unit, measures)):
        return unit
    # In `Capacity: 12 MW` the unit is that number's, not the table's.
    titled = unit_in(re.sub(r"\d ?[kKMG]?W\w*", "", " ".join(table.titles)), cooling=cooling)
    if titled is None or titled.measure not in measures or (unit and "/" not in titled.name):
        return unit
    unit = _in_money(titled, unit) if unit else titled
    notes.append(f"The unit, {unit.name}, was taken from the lines above the table.")
    return unit


def _is_whole(unit: Unit, measures: Collection[Measure]) -> bool:
    """A currency alone is not the whole unit of a price."""
    return unit.measure in measures and ("price" not in measures or "/" in unit.name)


def _completed(header: Unit | None, other: Unit) -> Unit:
    """As `Price per kWh` is by a column that says EUR."""
    if header and header.name in ("kWh", "MWh") and "price" in other.measure:
        if "/" not in other.name:
            per = 1000 if header.name == "kWh" else 1
            return replace(other, name=f"{other.name}/{header.name}", factor=other.factor * per)
    elif header and "price" in header.measure and "/" not in other.name:
        return _in_money(header, other)
    return other


def _in_money(unit: Unit, currency: Unit) -> Unit:
    """ENTSO-E heads every price with EUR, and names the true currency beside it."""
    if currency.measure != "foreign price" or unit.measure == "foreign price":
        return unit
    name = currency.name + "".join(unit.name.partition("/")[1:])
    return replace(unit, name=name, measure="foreign price")
