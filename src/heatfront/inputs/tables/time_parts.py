"""Columns of plain numbers that tell the time: known by their names, or else by their values."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from heatfront.base.arrays import Floats, Indices
from heatfront.base.errors import InputError, quoted
from heatfront.inputs.calendar import DAYS, HOURS
from heatfront.inputs.tables.dates import DAY, NO_YEAR, days_from_parts
from heatfront.inputs.tables.numbers import read_numbers
from heatfront.inputs.tables.sheet import matches
from heatfront.inputs.tables.table import Table
from heatfront.inputs.tables.vocabulary import has_word, is_time_part

STEP_MINUTES = (60, 30, 15, 10, 5, 1)
_AXIS_MINUTES = {"seconds": 1 / 60, "minutes": 1, "hours": 60}


def named(table: Table, part: str) -> int | None:
    """The first column of numbers whose name says that it is this part of a time."""
    for index, (name, kind) in enumerate(zip(table.names, table.kinds, strict=True)):
        if kind == "number" and is_time_part(name, part):
            return index
    return None


def part_values(table: Table, column: int) -> Floats:
    # The hour that comes twice in autumn may be marked 3A and 3B.
    columns = list(table.columns)
    columns[column] = pc.replace_substring_regex(columns[column], r"^(\d\d?)[AaBb]$", r"\1")
    values = read_numbers(replace(table, columns=columns), column).values
    for row in np.flatnonzero(np.isnan(values))[:1]:
        raise InputError(
            table.at(int(row)), "it does not say what time it is for. Fill in the cell."
        )
    return values


def possible_times(table: Table, column: int) -> Floats | None:
    """A column's numbers, if every cell has one. Its faults matter only if it is read later."""
    try:
        values = read_numbers(table, column).values
    except InputError:
        return None
    return None if np.isnan(values).any() else values


def _whole_numbers(table: Table) -> Iterator[tuple[int, Floats]]:
    pattern = r"\d{1,4}([.,]0)?"
    for column, cells in enumerate(table.columns):
        if matches(cells[:50], pattern).all() and matches(cells, pattern).all():
            yield column, part_values(table, column)


def _cycles(values: Floats, last: int) -> bool:
    """Whether they count from 1 to `last` and start again, forwards or backwards."""
    changes = np.abs(np.diff(values))
    changes = changes[changes > 0]
    if values.min() != 1 or not last <= values.max() <= last + (last == DAYS):
        return False
    return bool(np.mean((changes == 1) | (changes >= 0.85 * last)) > 0.95)


def _part(table: Table, part: str, looks: Callable[[int, Floats], bool]) -> int | None:
    column = named(table, part)
    if column is not None or table.kinds.count("number") < 2:
        return column
    return next((i for i, values in _whole_numbers(table) if looks(i, values)), None)


def minute_column(table: Table) -> int | None:
    def looks(_: int, values: Floats) -> bool:
        steps = np.unique(np.abs(np.diff(values)))
        return len(steps) in (1, 2) and steps[0] in STEP_MINUTES[1:] and steps[0] + steps[-1] == 60

    return _part(table, "minute", looks)


def days_in_parts(table: Table) -> tuple[Indices, set[int]] | None:
    """Each row's day since 1970, and the columns that give it."""
    rows = len(table.row_numbers)
    month = _part(table, "month", lambda _, values: _cycles(values, 12))
    if month is None:
        day = _part(table, "day_of_year", lambda _, values: _cycles(values, DAYS))
    else:
        day = _part(table, "day", lambda _, values: _cycles(values, 31))
    used = {column for column in (month, day) if column is not None}
    if not used:
        return None

    def is_year(column: int, values: Floats) -> bool:
        beside = column in (min(used) - 1, max(used) + 1)
        steady = np.count_nonzero(np.diff(values)) < max(rows / 10, 2)
        return bool(beside and steady and 1900 < values.min() <= values.max() < 2100)

    year = _part(table, "year", is_year)
    years = np.full(rows, NO_YEAR) if year is None else part_values(table, year)
    used |= set() if year is None else {year}
    ones = np.ones(rows)
    if month is None:
        number = read_numbers(table, day or 0).values
        if (number % 1 != 0).any() or not _cycles(number, DAYS):
            return None
        # With no year, the calendar is a leap year's, whose 29 February a common year skips.
        skipped = (number > 59) & (year is None and number.max() == DAYS)
        new_year = days_from_parts(years, ones, ones, table.at)
        return (new_year + number - 1 + skipped).astype(np.intp), used
    months = part_values(table, month)
    if day is not None:
        return days_from_parts(years, months, part_values(table, day), table.at), used
    if np.diff(months).all():
        return days_from_parts(years, months, ones, table.at), used
    if months[0] != 1 or (np.diff(months[:-1]) < 0).any():
        raise InputError(
            table.at(0),
            "its rows give a month and no day, and do not run once from January to December. "
            "Add a column of days, or one of times such as 2019-01-31 13:00.",
        )
    return None


def running_axis(table: Table) -> tuple[Indices, int] | None:
    """Minutes since the year began, from a column that counts its seconds, hours or steps."""
    for column, name in enumerate(table.names):
        if column > 2 and name != "seconds":
            continue
        says = [what for what in (*_AXIS_MINUTES, "time", "rows") if has_word(name, "axis", what)]
        if table.kinds[column] != "number" or table.kinds.count("number") < 2:
            continue
        if (says or not name or not column) and (found := _axis(table, column, says)) is not None:
            return found, column
    return None


def _axis(table: Table, column: int, says: list[str]) -> Indices | None:
    values = possible_times(table, column)
    if values is None or values.min() < 0:
        return None
    steps = np.abs(np.diff(values))
    step = float(np.median(steps)) if len(steps) > 1000 else 0
    even = np.abs(steps - step) < step / 20
    if not step or even.mean() < 0.95 or len(np.unique(values)) < 0.99 * len(values):
        return None
    step = float(steps[even].mean())
    counts = (values / step).round().astype(np.intp)
    counts -= counts.min() == 1
    span = counts.max() - counts.min() + 1
    minutes = next((m for m in STEP_MINUTES if 0.9 < span * m / 60 / HOURS < 1.003), None)
    units = [_AXIS_MINUTES[what] for what in says if what in _AXIS_MINUTES]
    units = units or [1 / 60] * (step in (3600, 1800, 900, 600, 300))
    if units and round(step * units[0]) != minutes:
        raise InputError(
            table.place,
            f"{quoted(table.names[column] or 'the first column')} runs over "
            f"{span * step * units[0] / DAY:,.0f} days, in steps of {step * units[0]:g} minutes. "
            "Give one year, hourly or finer, or remove that column if it only numbers the rows.",
        )
    if minutes is None:
        return None
    # Row numbers are no times, unless they are those of a whole year.
    is_whole = counts.min() == 0 and span * minutes in (DAYS * DAY, (DAYS + 1) * DAY)
    return counts * minutes if units or "time" in says or is_whole else None
