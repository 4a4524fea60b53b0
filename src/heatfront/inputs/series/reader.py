"""A user's file to a year of values, with a note for everything that was assumed or repaired."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from heatfront.base.arrays import Floats, Indices, Mask
from heatfront.base.errors import InputError, offering
from heatfront.inputs.calendar import clock_shift_hours
from heatfront.inputs.series import choice, long_steps
from heatfront.inputs.series.checks import checked
from heatfront.inputs.series.conversion import LOADS, MEASURES, Kind, convert, find_unit
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.inputs.series.steps import Steps, find_steps
from heatfront.inputs.series.year import choose_year, on_calendar
from heatfront.inputs.tables.load import load_sheet
from heatfront.inputs.tables.numbers import read_numbers
from heatfront.inputs.tables.reshape import block_around, one_row_per_step
from heatfront.inputs.tables.sheet import LIMIT_MB
from heatfront.inputs.tables.table import Table, find_table
from heatfront.inputs.tables.timeline import Timeline, find_timeline
from heatfront.inputs.text import file_version, printable, read_bytes


@dataclass(frozen=True, eq=False)
class Series:
    """A model year in kW, €/MWh, kg/MWh or °C."""

    name: str
    values: Floats
    filled: Mask
    column: str
    unit: str | None
    year: int | None
    step_minutes: int
    utc_offset_minutes: int | None
    notes: tuple[str, ...]
    periods: Indices | None = None
    """Each hour's day, week or month, where the file has only one value for each."""

    @property
    def warnings(self) -> list[str]:
        return [f"{self.name}: {note}" for note in self.notes]

    def on_clock(self, utc_offset_hours: float) -> "Series":
        """The series on a site's standard time, if it is known to be on UTC or a nearby zone's."""
        if self.utc_offset_minutes is None:
            return self
        hours = clock_shift_hours(self.utc_offset_minutes / 60, utc_offset_hours)
        if not hours:
            return self
        slots = hours * len(self.values) // 8760
        note = f"Its times were moved by {hours:+d} h, to the site's standard time."
        values, filled = np.roll(self.values, slots), np.roll(self.filled, slots)
        return replace(self, values=values, filled=filled, notes=(*self.notes, note))


def read_series(
    keys: SeriesKeys,
    kind: Kind,
    slot_minutes: int = 60,
    *,
    model: Callable[[], Floats] | None = None,
) -> Series:
    """`model` gives the hourly shape that a load of daily, weekly or monthly values needs."""
    path = Path(str(keys.file))
    reading = keys.reading_keys().model_dump_json()
    series = _read(path, file_version(path), reading, kind, slot_minutes)
    if series.periods is None:
        return series
    period = long_steps.PERIODS[series.step_minutes]
    note = f"It has one value for each {period}, "
    if kind not in LOADS:
        return replace(series, notes=(*series.notes, f"{note}which holds for all of its hours."))
    if model is None:
        raise long_steps.hours_needed(series.name, series.step_minutes)
    shape = model()
    how = "shaped by the demand model" if np.ptp(shape) else "taken as level"
    note += (
        f"so its hours were {how}, and each {period} keeps its total. The peak is an estimate, "
        "and so are the sizes that follow from it."
    )
    values = long_steps.shaped(series.values, series.periods, shape)
    return replace(series, values=values, notes=(*series.notes, note))


def whole_table(keys: SeriesKeys) -> Table:
    path = Path(str(keys.file))
    return find_table(load_sheet(read_bytes(path, LIMIT_MB), path.name, keys.sheet))


def chosen_part(table: Table, keys: SeriesKeys) -> tuple[Table, Timeline | None]:
    """The rows that the keys choose, one for each step, and their times."""
    table = choice.rows_where(table, keys.where or {})
    table = one_row_per_step(choice.with_time_columns(table, keys.time_columns or {}))
    if keys.column and table.kinds.count("date") > 1:
        named = choice.columns_named(table, keys.column, choice.value_columns(table, ()))
        table = block_around(table, named[0])
    timeline = find_timeline(table, keys.day_first)
    if keys.time_columns and timeline is None:
        message = (
            "the columns in time_columns do not give each row a date. Name a date, or a month and "
            "a day, or remove time_columns to have the rows counted."
        )
        raise InputError(table.place, offering(message, "time_columns"))
    return table, timeline


def _steps(table: Table, timeline: Timeline | None, values: Floats, keys: SeriesKeys) -> Steps:
    found = long_steps.find_long_steps(table, timeline, values, keys)
    return found or find_steps(table, timeline, values, keys)


@lru_cache(maxsize=32)
def _read(path: Path, _version: object, keys_json: str, kind: Kind, slot_minutes: int) -> Series:
    keys = SeriesKeys.model_validate_json(keys_json)
    table, timeline = chosen_part(whole_table(keys), keys)
    try:
        columns, notes = choice.choose_columns(
            table, timeline.columns if timeline else (), keys.column, MEASURES[kind]
        )
        numbers = [read_numbers(table, column, keys.decimal) for column in columns]
        written = np.fmax.reduce([found.values for found in numbers])
        header = f"{table.names[columns[0]]} {numbers[0].unit}"
        unit = find_unit(table, columns[0], header, keys, kind, written, notes)
    except InputError as error:
        raise _with_year_problem(error, table, timeline, keys) from None
    steps = _steps(table, timeline, written, keys)
    values = convert(table.place, written[steps.rows], steps, unit, keys)
    if is_long := steps.step_minutes in long_steps.PERIODS:
        steps, values = long_steps.day_by_day(steps, values)
    period = choose_year(table.place, steps, keys.year)
    notes += [*table.notes, *(n.note for n in numbers if n.note), *steps.notes, *period.notes]

    values[period.chosen], found = checked(table, written, steps, period.chosen, values, keys, kind)
    year = on_calendar(table.place, steps, period, values, slot_minutes)
    year.values.flags.writeable = False
    rows = steps.rows[period.chosen]
    return Series(
        printable(path.name),
        year.values,
        year.filled,
        choice.label(table, columns[0]),
        unit.name if unit else None,
        period.year,
        steps.step_minutes,
        steps.utc_offset_minutes,
        (*notes, *found, *year.notes),
        long_steps.period_of_hour(rows, period.minute_of_year) if is_long else None,
    )


def _with_year_problem(
    error: InputError, table: Table, timeline: Timeline | None, keys: SeriesKeys
) -> InputError:
    """If the year is open too, say so now and save the user a round."""
    if timeline is None:
        return error
    try:
        steps = _steps(table, timeline, np.zeros(len(table.row_numbers)), keys)
        choose_year(table.place, steps, keys.year)
    except InputError as other:
        return InputError.of([*error.problems, *other.problems])
    return error
