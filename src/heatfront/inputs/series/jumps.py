"""Where a series moves to another level at once and stays there, as when its unit changes."""

from typing import NamedTuple

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.inputs.tables.dates import DAY

_MOST_EXAMINED = 40
_FEWEST_STEPS = 4
# The low, the usual and the high values must all move, which a calm or a dull day does not do.
_QUANTILES = (0.15, 0.5, 0.85)


class Jump(NamedTuple):
    before: int
    after: int
    factor: float
    """Above one, whichever way it goes."""
    rises: bool


def find_jumps(values: Floats, step_minutes: int, *, is_load: bool) -> list[Jump]:
    """In order of time. The shorter a new level lasts, the further off it has to be."""
    if step_minutes >= DAY:
        # From one day or month to the next, a load may well treble.
        least_by_days = {7: 200.0}
    else:
        least_by_days = {1: 50.0, 7: 2.8} if is_load else {2: 300.0, 14: 5.0}
    known = np.flatnonzero(np.abs(values) > 0)
    logs = np.log(np.abs(values[known]))
    found: dict[int, float] = {}
    for days, least in least_by_days.items():
        window = days * max(DAY // step_minutes, 1)
        found |= _shifts(logs, window, np.log(least), is_load=is_load)
    return [
        Jump(int(known[at - 1]), int(known[at]), float(np.exp(abs(shift))), shift > 0)
        for at, shift in sorted(found.items())
    ]


def _shifts(logs: Floats, window: int, least: float, *, is_load: bool) -> dict[int, float]:
    """By how much the `window` values from a place differ from those before it."""
    at = np.flatnonzero(np.abs(np.diff(logs)) > 0.75 * least) + 1
    margin = max(window // 7, _FEWEST_STEPS)
    at = at[(at >= margin) & (at <= len(logs) - margin)]
    sums = np.concatenate([[0], np.cumsum(logs)])
    first, last = np.maximum(at - window, 0), np.minimum(at + window, len(logs))
    lasting = (sums[last] - sums[at]) / (last - at) - (sums[at] - sums[first]) / (at - first)
    sudden = logs[at] - logs[at - 1]
    likely = np.flatnonzero((lasting * sudden > 0) & (np.abs(lasting) > 0.75 * least))
    found: dict[int, float] = {}
    for index in likely[np.argsort(-np.abs(lasting + sudden)[likely])[:_MOST_EXAMINED]]:
        before, after = logs[first[index] : at[index]], logs[at[index] : last[index]]
        shifts = np.quantile(after, _QUANTILES) - np.quantile(before, _QUANTILES)
        is_whole = (shifts * np.sign(sudden[index]) > least).all()
        is_new = all(abs(at[index] - other) >= window for other in found)
        if is_whole and is_new and _stands_out(before, after, abs(shifts[1]), is_load=is_load):
            found[int(at[index])] = float(shifts[1])
    return found


def _stands_out(before: Floats, after: Floats, shift: float, *, is_load: bool) -> bool:
    """Whether one step makes the whole shift, in a series that otherwise moves far less."""
    is_vast = shift > np.log(50)
    if is_vast and not is_load:
        # A price near zero hides the step, but no market has such a shift.
        return True
    step = abs(after[0] - before[-1])
    swing = max(np.quantile(np.abs(np.diff(side)), 0.9) for side in (before, after))
    low, high = sorted((before, after), key=np.median)
    # A plant on standby draws the same all the time, and a load in another unit does not.
    is_level = np.ptp(np.quantile(low, _QUANTILES)) < 0.05
    is_standby = is_level and 2 * len(np.unique(low)) < len(np.unique(high))
    is_one_step = max(0.6 * shift, 4 * swing) < step < 1.4 * shift + 0.5
    return bool(is_one_step and not is_standby and (is_vast or swing > 0))
