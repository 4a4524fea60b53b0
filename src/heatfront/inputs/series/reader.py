"""A user's file to a year of values, with a note for everything that was assumed or repaired."""

from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from heatfront.base.arrays import Floats, Indices, Mask
from heatfront.base.errors import InputError
from heatfront.inputs.series import outliers
from heatfront.inputs.series.choice import (
    choose_columns,
    columns_named,
    label,
    rows_where,
    value_columns,
)
from heatfront.inputs.series.conversion import MEASURES, Kind, convert, find_unit
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.inputs.series.steps import Steps, find_steps
from heatfront.inputs.series.temperatures import doubts_about_temperatures
from heatfront.inputs.series.year import choose_year, on_calendar
from heatfront.inputs.tables.load import load_sheet
from heatfront.inputs.tables.numbers import read_numbers
from heatfront.inputs.tables.reshape import block_around, one_row_per_step
from heatfront.inputs.tables.sheet import LIMIT_MB
from heatfront.inputs.tables.table import Table, find_table
from heatfront.inputs.tables.timeline import Timeline, find_timeline
from heatfront.inputs.text import file_version, read_bytes

# Further apart than this, a series and a site are in different places and share no clock.
_NEIGHBOURING_ZONES_HOURS = 2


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

    @property
    def warnings(self) -> list[str]:
        return [f"{self.name}: {note}" for note in self.notes]

    def on_clock(self, utc_offset_hours: float) -> "Series":
        """The series on a site's standard time, if it is known to be on UTC or a nearby zone's."""
        if self.utc_offset_minutes is None:
            return self
        hours = round(utc_offset_hours - self.utc_offset_minutes / 60)
        if not hours or (self.utc_offset_minutes and abs(hours) > _NEIGHBOURING_ZONES_HOURS):
            return self
        slots = hours * len(self.values) // 8760
        note = f"Its times were moved by {hours:+d} h, to the site's standard time."
        values, filled = np.roll(self.values, slots), np.roll(self.filled, slots)
        return replace(self, values=values, filled=filled, notes=(*self.notes, note))


def read_series(keys: SeriesKeys, kind: Kind, slot_minutes: int = 60) -> Series:
    path = Path(str(keys.file))
    return _read(
        path, file_version(path), keys.reading_keys().model_dump_json(), kind, slot_minutes
    )


def open_table(keys: SeriesKeys) -> tuple[Table, Timeline | None]:
    path = Path(str(keys.file))
    sheet = load_sheet(read_bytes(path, LIMIT_MB), path.name, keys.sheet)
    table = one_row_per_step(rows_where(find_table(sheet), keys.where or {}))
    if keys.column and table.kinds.count("date") > 1:
        table = block_around(table, columns_named(table, keys.column, value_columns(table, ()))[0])
    return table, find_timeline(table, keys.day_first)


@lru_cache(maxsize=32)
def _read(path: Path, _version: object, keys_json: str, kind: Kind, slot_minutes: int) -> Series:
    keys = SeriesKeys.model_validate_json(keys_json)
    table, timeline = open_table(keys)
    try:
        columns, notes = choose_columns(
            table, timeline.columns if timeline else (), keys.column, MEASURES[kind]
        )
        numbers = [read_numbers(table, column, keys.decimal) for column in columns]
        written = np.fmax.reduce([found.values for found in numbers])
        unit = find_unit(
            table, f"{table.names[columns[0]]} {numbers[0].unit}", keys, kind, written, notes
        )
    except InputError as error:
        raise _with_year_problem(error, table, timeline, keys) from None
    steps = find_steps(table, timeline, written, keys)
    period = choose_year(table.place, steps, keys.year)
    notes += [*table.notes, *(n.note for n in numbers if n.note), *steps.notes, *period.notes]

    values = np.full(len(steps.rows), np.nan)
    values[period.chosen] = convert(table.place, written[steps.rows], steps, unit, keys)[
        period.chosen
    ]
    values[period.chosen] = _screened(
        table, written, steps, period.chosen, values, keys, kind, notes
    )
    year = on_calendar(table.place, steps, period, values, slot_minutes)
    year.values.flags.writeable = False
    return Series(
        path.name,
        year.values,
        year.filled,
        label(table, columns[0]),
        unit.name if unit else None,
        period.year,
        steps.step_minutes,
        steps.utc_offset_minutes,
        (*notes, *year.notes),
    )


def _with_year_problem(
    error: InputError, table: Table, timeline: Timeline | None, keys: SeriesKeys
) -> InputError:
    """If the year is open too, say so now and save the user a round."""
    if timeline is None:
        return error
    try:
        choose_year(
            table.place,
            find_steps(table, timeline, np.zeros(len(table.row_numbers)), keys),
            keys.year,
        )
    except InputError as other:
        return InputError.of([*error.problems, *other.problems])
    return error


def _screened(
    table: Table,
    written: Floats,
    steps: Steps,
    chosen: Indices,
    values: Floats,
    keys: SeriesKeys,
    kind: Kind,
    notes: list[str],
) -> Floats:
    def describe(index: int) -> str:
        row = steps.rows[chosen[index]]
        return f"row {table.row_numbers[row]} ({written[row]:.10g})"

    values = values[chosen]
    if kind == "temperature":
        notes += doubts_about_temperatures(table.place, values, describe)
        return values
    if kind in ("price", "co2"):
        notes += outliers.doubts_about_prices(values, describe) if kind == "price" else []
        return values
    values, negatives = outliers.settle_negatives(table.place, values, keys.negatives, describe)
    values, spikes = outliers.settle_spikes(values, steps.step_minutes, keys.spikes, describe)
    notes += negatives + spikes
    if kind != "shape":
        may_idle = kind == "machine"
        notes += outliers.doubts_about_runs(values, steps.step_minutes, describe, may_idle=may_idle)
    return values
