"""Finding a series' unit, and converting its values to kW, €/MWh, kg/MWh or °C."""

import re
from dataclasses import replace
from typing import Literal

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError, offering, quoted
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.inputs.series.steps import Steps
from heatfront.inputs.series.temperatures import temperature_unit
from heatfront.inputs.series.units import (
    EXAMPLES,
    Measure,
    Unit,
    has_multiplier,
    unit_in,
    unit_in_own_column,
)
from heatfront.inputs.tables.table import Table

Kind = Literal["load", "machine", "shape", "price", "co2", "temperature"]
"""A machine's load may rightly be zero for months. A shape's level does not matter, so it needs no
unit."""

MEASURES: dict[Kind, tuple[Measure, ...]] = {
    "load": ("power", "energy"),
    "machine": ("power", "energy"),
    "shape": ("power", "energy"),
    "price": ("price", "foreign price"),
    "co2": ("co2",),
    "temperature": ("temperature",),
}


def find_unit(
    table: Table, header: str, keys: SeriesKeys, kind: Kind, values: Floats, notes: list[str]
) -> Unit | None:
    if kind == "temperature":
        return temperature_unit(table, header, keys, notes)
    examples = EXAMPLES.get(kind, EXAMPLES["load"])
    column = f"column {quoted(header.strip())}" if header.strip() else "its column of values"
    stated = unit_in_own_column(table, lambda _, text: _unit_in_cell(text, kind)) or unit_in(header)
    unit: Unit | None
    if keys.unit:
        unit = unit_in(keys.unit)
        if unit is None or unit.measure not in MEASURES[kind] or has_multiplier(keys.unit):
            raise InputError(table.place, f"unit {quoted(keys.unit)} does not fit. Use {examples}.")
        if (
            stated
            and stated.name
            and stated != unit
            and not unit.name.startswith(f"{stated.name}/")
        ):
            notes.append(f"The file says {stated.name}, and {unit.name} was used as you set it.")
    elif kind == "shape":
        unit = stated if stated and stated.measure in MEASURES[kind] else None
    elif has_multiplier(header) and keys.scale is None:
        raise InputError(
            table.place,
            offering(
                f"{column} has a multiplier in its unit. Set unit, or scale.", "unit", "scale"
            ),
        )
    elif stated and stated.measure not in MEASURES[kind]:
        raise InputError(
            table.place,
            offering(
                f"{column} is not in {examples}. Set column to another, or set unit.",
                "column",
                "unit",
            ),
        )
    else:
        unit = stated or _in_titles(table, kind, notes)
    if unit and unit.measure == "foreign price" and keys.scale is None:
        money = unit.name.partition("/")[0]
        raise InputError(
            table.place,
            offering(
                f"its prices are in {unit.name}. Set scale to the euros that one {money} is worth.",
                "scale",
            ),
        )
    if kind == "price" and (unit is None or "/" not in unit.name):
        # Markets quote per MWh, and a mean under five can only be per kWh.
        unit = unit or Unit("EUR", "price")
        if keys.unit or np.nanmean(np.abs(values)) > 5:
            notes.append(
                offering(
                    f"It names no full unit, so {unit.name}/MWh was assumed. Set unit otherwise.",
                    "unit",
                )
            )
            return replace(unit, name=f"{unit.name}/MWh")
        unit = None
    if unit is None and kind != "shape":
        raise InputError(
            table.place, offering(f"{column} has no unit. Set unit to one of {examples}.", "unit")
        )
    return unit


def _unit_in_cell(text: str, kind: Kind) -> Unit | None:
    unit = unit_in(text) if " " not in text and len(text) < 10 else None
    return unit if unit and unit.measure in MEASURES[kind] and unit.name != "W" else None


def _in_titles(table: Table, kind: Kind, notes: list[str]) -> Unit | None:
    # In `Capacity: 12 MW` the unit is that number's, not the table's.
    unit = unit_in(re.sub(r"\d ?[kKMG]?W\w*", "", " ".join(table.titles)))
    if unit is None or unit.measure not in MEASURES[kind]:
        return None
    notes.append(f"The unit, {unit.name}, was taken from the lines above the table.")
    return unit


def convert(
    place: str, values: Floats, steps: Steps, unit: Unit | None, keys: SeriesKeys
) -> Floats:
    """Values in the order of the steps. Energy for each step becomes mean power."""
    is_energy = unit is not None and unit.measure == "energy"
    if keys.cumulative:
        values = _rises(values, steps)
    elif keys.cumulative is None and (is_energy or unit is None) and _only_rises(values):
        raise InputError(
            place,
            offering(
                "its values keep rising, like a meter's running total. Set cumulative = true if "
                "they are one, or false if not.",
                "cumulative",
            ),
        )
    values = values * (unit.factor if unit else 1) * (keys.scale or 1)
    if unit and unit.offset:
        values = values + unit.offset
    return np.asarray(values * 60 / steps.lengths) if is_energy else values


def _only_rises(values: Floats) -> bool:
    """A running total falls only when it is reset or drops out, and then to about nothing."""
    known = values[~np.isnan(values)]
    changes = np.diff(known)
    if len(changes) < 100 or np.mean(changes > 0) < 0.2 or np.mean(changes < 0) > 0.05:
        return False
    after_falls = known[1:][changes < 0]
    rare = len(after_falls) < len(changes) / 1000
    return rare or bool(np.median(after_falls) <= 3 * np.median(changes[changes > 0]))


def _rises(readings: Floats, steps: Steps) -> Floats:
    """The rise from each reading to the next. Around a dropout or a reset, it is a gap."""
    rises = np.diff(readings, append=np.nan)
    follows = np.diff(steps.starts, append=0) == steps.lengths
    recovers = (readings == 0) & (rises > 10 * np.nanmedian(np.abs(rises)))
    return np.where(follows & (rises >= 0) & ~recovers, rises, np.nan)
