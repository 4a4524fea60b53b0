"""Finding a series' unit, and converting its values to kW, €/MWh, kg/MWh or °C."""

from dataclasses import replace
from typing import Literal

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError, offering, quoted
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.inputs.series.stated_units import stated_unit
from heatfront.inputs.series.steps import Steps
from heatfront.inputs.series.temperatures import temperature_unit
from heatfront.inputs.series.units import EXAMPLES, Measure, Unit, has_multiplier, unit_in
from heatfront.inputs.tables.dates import DAY
from heatfront.inputs.tables.table import Table

Kind = Literal["load", "cold", "machine", "shape", "price", "co2", "temperature"]
"""A cold load may be in tons. A machine's load may rightly be zero for months. A shape's level does
not matter, so it needs no unit."""

LOADS: tuple[Kind, ...] = ("load", "cold", "machine", "shape")
MEASURES: dict[Kind, tuple[Measure, ...]] = {
    **dict.fromkeys(LOADS, ("power", "energy")),
    "price": ("price", "foreign price"),
    "co2": ("co2",),
    "temperature": ("temperature",),
}


def find_unit(
    table: Table,
    column: int,
    header: str,
    keys: SeriesKeys,
    kind: Kind,
    values: Floats,
    notes: list[str],
) -> Unit | None:
    if kind == "temperature":
        return temperature_unit(table, column, header, keys, notes)
    examples = EXAMPLES.get(kind, EXAMPLES["load"])
    named = f"column {quoted(header.strip())}" if header.strip() else "its column of values"

    def refusal(message: str, *offered: str) -> InputError:
        return InputError(table.place, offering(message, *offered))

    said = [] if keys.unit else notes
    unit = stated = stated_unit(table, column, header, MEASURES[kind], said, cooling=kind == "cold")
    if keys.unit:
        unit = unit_in(keys.unit, cooling=kind != "load" or keys.unit.strip().upper() == "RT")
        if unit is None or unit.measure not in MEASURES[kind] or has_multiplier(keys.unit):
            raise refusal(
                f"unit {quoted(keys.unit)} does not fit. Use {examples}. For any other, set scale "
                "to what it is in one of these.",
                "unit",
            )
        if stated and stated.name and not f"{unit.name}/".startswith(f"{stated.name}/"):
            notes.append(f"The file says {stated.name}, and {unit.name} was used as you set it.")
    elif kind == "shape":
        return stated if stated and stated.measure in MEASURES[kind] else None
    elif has_multiplier(header) and keys.scale is None:
        raise refusal(f"{named} has a multiplier in its unit. Set unit, or scale.", "unit", "scale")
    elif stated and stated.measure not in MEASURES[kind]:
        raise refusal(
            f"{named} is not in {examples}. Set column to another, or set unit.", "column", "unit"
        )
    if unit and unit.measure == "foreign price" and keys.scale is None:
        money = unit.name.partition("/")[0]
        raise refusal(
            f"its prices are in {unit.name}. Set scale to the euros that one {money} is worth.",
            "scale",
        )
    if kind == "price" and (unit is None or "/" not in unit.name):
        # Markets quote per MWh, and a mean under five can only be per kWh.
        unit = unit or Unit("EUR", "price")
        if keys.unit or np.nansum(np.abs(values)) > 5 * np.isfinite(values).sum():
            note = f"It names no full unit, so {unit.name}/MWh was assumed. Set unit otherwise."
            notes.append(offering(note, "unit"))
            return replace(unit, name=f"{unit.name}/MWh")
        if unit.measure == "foreign price":
            examples = f"{unit.name}/MWh or {unit.name}/kWh"
        unit = None
    if unit is None:
        raise refusal(f"{named} has no unit. Set unit to one of {examples}.", "unit")
    return unit


def convert(
    place: str, values: Floats, steps: Steps, unit: Unit | None, keys: SeriesKeys
) -> Floats:
    """Values in the order of the steps. Energy for each step becomes mean power."""
    # What is given for a day or a month, with no unit, is a total.
    is_energy = unit.measure == "energy" if unit else steps.step_minutes >= DAY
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
    if len(changes) < 100:
        return len(changes) > 10 and bool((changes > 0).all())
    if np.mean(changes > 0) < 0.2 or np.mean(changes < 0) > 0.05:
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
