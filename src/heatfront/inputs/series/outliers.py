"""Values that cannot be right, or that would size a plant on their own."""

from collections.abc import Callable

import numpy as np

from heatfront.base.arrays import Floats, Indices
from heatfront.base.errors import InputError, offering

_NEIGHBOUR_HOURS = 12
_STEADY_HOURS = 72
_MOST_NAMED = 5

Describe = Callable[[int], str]
"""Names a value for the user: its row and what is written there."""


def named(indices: Indices, describe: Describe) -> str:
    more = f" and {len(indices) - _MOST_NAMED:,} more" if len(indices) > _MOST_NAMED else ""
    return ", ".join(describe(int(index)) for index in indices[:_MOST_NAMED]) + more


def settle_negatives(
    place: str, values: Floats, rule: str | None, describe: Describe
) -> tuple[Floats, list[str]]:
    negative = np.flatnonzero(values < 0)
    if not len(negative):
        return values, []
    where = named(negative, describe)
    if rule in (None, "refuse"):
        cure = 'Correct it, or set negatives = "zero" or "gap".'
        raise InputError(
            place, offering(f"a load cannot be negative: {where}. {cure}", "negatives")
        )
    settled = np.where(values < 0, 0 if rule == "zero" else np.nan, values)
    return settled, [
        f"Negative values were taken as {'zero' if rule == 'zero' else 'gaps'}: {where}."
    ]


def settle_spikes(
    values: Floats, step_minutes: int, rule: str | None, describe: Describe
) -> tuple[Floats, list[str]]:
    """A spike is over twice the year's 99th percentile and three times the hours around it."""
    if np.isnan(values).all():
        return values, []
    # An error code that sticks for days must count once, or it would become the percentile.
    changes = np.diff(values, prepend=np.nan) != 0
    runs, run_of = values[changes], np.cumsum(changes) - 1
    high = np.nanpercentile(runs, 99)
    reach = max(_NEIGHBOUR_HOURS * 60 // step_minutes, 3)
    suspects = np.flatnonzero(runs > 2 * high) if high > 0 else np.array([], dtype=np.intp)
    around = [np.nanmedian(runs[max(i - reach, 0) : i + reach + 1]) for i in suspects]
    spikes = np.flatnonzero(np.isin(run_of, suspects[runs[suspects] > 3 * np.array(around)]))
    notes = []
    if len(spikes) and rule == "keep":
        return values, [f"Spikes far beyond their neighbours were kept: {named(spikes, describe)}."]
    if len(spikes):
        values = values.copy()
        values[spikes] = np.nan
        note = (
            f"Spikes far beyond their neighbours were taken as gaps: {named(spikes, describe)}. "
            'If they are real, set spikes = "keep".'
        )
        notes.append(offering(note, "spikes"))
    peak = int(np.nanargmax(values))
    if values[peak] > 1.7 * high:
        notes.append(
            f"The peak, {describe(peak)}, stands far above the rest of the year. Check it."
        )
    return values, notes


def doubts_about_runs(
    values: Floats, step_minutes: int, describe: Describe, *, may_idle: bool
) -> list[str]:
    """A meter that is off or frozen looks like a load that is zero or steady."""
    starts = np.flatnonzero(np.diff(values, prepend=np.nan) != 0)
    hours = np.diff(starts, append=len(values)) * step_minutes / 60
    hours[may_idle & (values[starts] == 0)] = 0
    cure = "If the meter was at fault, empty those cells."
    if hours.max() >= _STEADY_HOURS and len(starts) > 1000:
        start = int(starts[np.argmax(hours)])
        return [
            f"The value stays the same for {hours.max():,.0f} hours from {describe(start)}. {cure}"
        ]
    zeros = np.flatnonzero(values == 0)
    if not may_idle and 0 < len(zeros) < 0.05 * len(values):
        return [
            f"{len(zeros):,} values are zero, from {describe(int(zeros[0]))}, and were kept. {cure}"
        ]
    return []
