"""The one stage that checks every series: against what is possible, and against itself."""

from typing import NamedTuple

import numpy as np

from heatfront.base.arrays import Floats, Indices
from heatfront.base.errors import InputError, offering
from heatfront.inputs.series import outliers
from heatfront.inputs.series.conversion import LOADS, Kind
from heatfront.inputs.series.jumps import find_jumps
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.inputs.series.outliers import Describe, named
from heatfront.inputs.series.steps import Steps
from heatfront.inputs.tables.table import Table

# No weather, market or season changes a level by this factor from one step to the next, for good.
_IMPOSSIBLE_JUMP = 70
_COLDEST_C = -100
_NO_VALUE = "Empty the cells that stand for no value, or set unit if it is wrong."


class _Range(NamedTuple):
    name: str
    unit: str
    values: tuple[float, float]
    """What lies outside is named."""
    mean: tuple[float, float]
    """A mean outside it points to a wrong unit."""


_USUAL: dict[Kind, _Range] = {
    # No European market has cleared beyond these, so a file that does has a code for "no value".
    "price": _Range("prices", "€/MWh", (-990, 9000), (1, 2000)),
    "co2": _Range("CO2 factors", "kg/MWh", (0, 2000), (1.5, 1500)),
}
_HOTTEST_USUAL_C = 200


def checked(
    table: Table,
    written: Floats,
    steps: Steps,
    chosen: Indices,
    values: Floats,
    keys: SeriesKeys,
    kind: Kind,
) -> tuple[Floats, list[str]]:
    """The `chosen` of the values, which are in the order of the steps, and what was found."""

    def describe(index: int) -> str:
        row = steps.rows[chosen[index]]
        return f"row {table.row_numbers[row]} ({written[row]:.10g})"

    place, year = table.place, values[chosen]
    if kind == "temperature":
        return year, _doubts_about_temperatures(place, year, describe)
    if kind not in LOADS:
        notes = _jumps(table, written, steps, chosen, values, keys, kind)
        return year, notes + _outside(_USUAL[kind], year, describe)
    year, notes = outliers.settle_negatives(place, year, keys.negatives, describe)
    year, spikes = outliers.settle_spikes(year, steps.step_minutes, keys.spikes, describe)
    # What has been settled is no jump.
    values = values.copy()
    values[chosen] = year
    notes += spikes + _jumps(table, written, steps, chosen, values, keys, kind)
    if kind != "shape":
        may_idle = kind == "machine"
        notes += outliers.doubts_about_runs(year, steps.step_minutes, describe, may_idle=may_idle)
    return year, notes


def _jumps(
    table: Table,
    written: Floats,
    steps: Steps,
    chosen: Indices,
    values: Floats,
    keys: SeriesKeys,
    kind: Kind,
) -> list[str]:
    """Other years count too: after a change of unit, nothing tells which side the header fits."""
    notes = []
    for jump in find_jumps(values, steps.step_minutes, is_load=kind in LOADS):
        before, after = steps.rows[jump.before], steps.rows[jump.after]
        size = float(f"{jump.factor:.2g}")
        found = (
            f"the values go from {written[before]:.10g} to {written[after]:.10g}, and stay about "
            f"{size:,g} times as {'high' if jump.rises else 'low'}, as when the unit changes"
        )
        is_inside = jump.before in chosen and jump.after in chosen
        is_impossible = jump.factor >= _IMPOSSIBLE_JUMP
        if is_inside and is_impossible and kind != "machine" and keys.jumps != "keep":
            cure = 'Give the whole column in one unit. If the jump is real, set jumps = "keep".'
            raise InputError(table.at(after), offering(f"{found}. {cure}", "jumps"))
        if is_impossible or (is_inside and kind != "machine"):
            notes.append(f"In row {table.row_numbers[after]} {found}. They were kept. Check them.")
    return notes[:1]


def _outside(usual: _Range, values: Floats, describe: Describe) -> list[str]:
    notes = []
    if len(wild := np.flatnonzero((values < usual.values[0]) | (values > usual.values[1]))):
        notes.append(f"Extreme {usual.name} were kept: {named(wild, describe)}. Check them.")
    known = np.abs(values[np.isfinite(values) & (values != 0)])
    if len(known) and not usual.mean[0] <= known.mean() <= usual.mean[1]:
        note = (
            f"Its {usual.name} are around {known.mean():,.4g} {usual.unit}, which is unlikely. "
            "Set unit if it is wrong."
        )
        notes.append(offering(note, "unit"))
    return notes


def _doubts_about_temperatures(place: str, celsius: Floats, describe: Describe) -> list[str]:
    """A code for "no value", such as -999, would spoil every mean that it is part of."""
    if len(cold := np.flatnonzero(celsius < _COLDEST_C)):
        message = f"a temperature cannot be below {_COLDEST_C} °C: {named(cold, describe)}."
        raise InputError(place, offering(f"{message} {_NO_VALUE}", "unit"))
    if len(hot := np.flatnonzero(celsius > _HOTTEST_USUAL_C)):
        note = f"Temperatures above {_HOTTEST_USUAL_C} °C were kept: {named(hot, describe)}."
        return [offering(f"{note} {_NO_VALUE}", "unit")]
    return []
