"""A column's numbers in °C, W/m² or m/s, with a gap wherever the file marks one."""

from dataclasses import dataclass

import numpy as np

from heatfront.base.arrays import Floats, Mask
from heatfront.base.errors import quoted
from heatfront.inputs.series.choice import label
from heatfront.inputs.series.steps import Steps
from heatfront.inputs.site_keys import Site
from heatfront.inputs.tables.dates import DAY
from heatfront.inputs.tables.numbers import read_numbers
from heatfront.inputs.weather_files.columns import stated_unit, unit_set
from heatfront.inputs.weather_files.layout import Layout
from heatfront.inputs.weather_files.vocabulary import LIGHT, Unit, unit_in, units_of

# What services and loggers write for "no value", with either sign.
_CODES = (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 99999, 999999, 7999, 32767, 32768)
# A sensor at rest may read a little below zero.
POSSIBLE = {"temperature": (-80, 60), "wind": (-1, 90)}
POSSIBLE_LIGHT = (-30, 1600)


@dataclass(frozen=True)
class Reading:
    name: str
    """The column's, in quotes."""
    unit: Unit
    written: Floats
    """In the order of the steps, as are the values."""
    values: Floats
    """NaN for a gap. A value that is impossible, and no code for a gap, is still here."""


def read_values(
    layout: Layout, variable: str, column: int, steps: Steps, site: Site, notes: list[str]
) -> Reading:
    numbers = read_numbers(layout.table, column, site.decimal)
    name, written = quoted(label(layout.table, column)), numbers.values[steps.rows]
    is_code = np.isin(np.abs(written), _CODES) | (np.abs(written) > 1e19)
    stated = stated_unit(layout, variable, column, numbers.unit)
    unit = stated or units_of(variable)[0]
    if given := unit_in(unit_set(site, variable) or "", variable):
        unit = given
        if stated and stated != given:
            notes.append(f"{name} says {stated.name}, and {given.name} was used as you set it.")
    elif variable == "temperature" and not stated and _is_kelvin(written[~is_code]):
        unit = unit_in("K", variable) or unit
    amounts = written
    if unit.summed and (parts := _from_running_total(written, is_code, steps)) is not None:
        amounts = parts
        notes.append(f"{name} is a running total for each day, so its increases were used.")
    values = amounts * unit.factor * (60 / steps.lengths if unit.summed else 1) + unit.offset
    low, high = POSSIBLE.get(variable, POSSIBLE_LIGHT if variable in LIGHT else (-90, 90))
    # In tenths, -99 is a temperature like any other.
    is_gap = is_code & ((values < low) | (values > high) | ((written < 0) & (variable in LIGHT)))
    values = np.where(is_gap, np.nan, values)
    if variable in (*LIGHT, "wind"):
        values = np.where((values < 0) & (values >= low), 0, values)
    if variable in LIGHT and not layout.is_fixed and not (values == 0).any():
        values = _dark_where_empty(values, steps)
    return Reading(name, unit, written, values)


def _is_kelvin(written: Floats) -> bool:
    known = written[~np.isnan(written)]
    return bool(len(known) and np.mean((known > 200) & (known < 335)) > 0.9)


def _from_running_total(written: Floats, is_code: Mask, steps: Steps) -> Floats | None:
    """ERA5-Land and some loggers add the light up, and start again at one time of each day."""
    totals = np.where(is_code, np.nan, written)
    rises = np.diff(totals, prepend=np.nan)
    falls = rises < -0.001 * np.nan_to_num(totals).max()
    minute = steps.starts % DAY
    restart = np.bincount(minute[falls], minlength=1).argmax()
    if falls.sum() < 100 or np.mean(minute[falls] == restart) < 0.95:
        return None
    rises = np.where(np.diff(steps.starts, prepend=0) == steps.lengths, rises, np.nan)
    return np.where(minute == restart, totals, np.where(falls, np.nan, np.maximum(rises, 0)))


def _dark_where_empty(values: Floats, steps: Steps) -> Floats:
    """Some loggers leave the night empty. An hour of the day that is often empty is such a one."""
    hours = steps.starts // 60 % 24
    often = np.bincount(hours, np.isnan(values), 24) > 0.15 * np.bincount(hours, minlength=24)
    return np.where(np.isnan(values) & often[hours] & (not often.all()), 0, values)
