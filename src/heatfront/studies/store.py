"""A store through a cyclic year: it ends where it began, so it gives no energy for free."""

from typing import NamedTuple

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.base.compiling import jit

# 4.18 kJ/kgK and 998 kg/m³.
WATER_MWH_PER_M3K = 4.18 * 998 / 3.6e6
_MOST_LAPS = 10_000


class StoreYear(NamedTuple):
    """All in the store's own unit of energy. The level is that at the end of each hour."""

    charged: Floats
    discharged: Floats
    level: Floats


def cyclic_year(
    wanted: Floats, capacity: float, feed: Floats | None = None, buffer: float = 0
) -> StoreYear:
    """Follow `wanted`, which is above zero to charge and below to discharge, as far as it can.

    `feed` limits charging to what a source offers. What is not taken waits in a `buffer`.
    """
    offered = np.maximum(wanted, 0) if feed is None else feed
    change, level, held = np.empty((3, len(wanted)))
    starts = 0.0, 0.0
    for _ in range(_MOST_LAPS):
        _lap(wanted, float(capacity), offered, float(buffer), *starts, change, level, held)
        following = _next_start(starts[0], level, capacity), _next_start(starts[1], held, buffer)
        if following == starts:
            break
        starts = following
    return StoreYear(np.maximum(change, 0), np.maximum(-change, 0), level)


def _next_start(start: float, level: Floats, capacity: float) -> float:
    end = float(level[-1])
    if abs(end - start) <= 1e-12 * capacity:
        return start
    # What gains each year and never runs empty will go on gaining until it is full.
    gains_freely = end > start and level.min() > 0
    return max(end, start + capacity - max(float(level.max()), start)) if gains_freely else end


@jit(cache=True, nogil=True)
def _lap(
    wanted: Floats,
    capacity: float,
    feed: Floats,
    buffer: float,
    now: float,
    waiting: float,
    change: Floats,
    level: Floats,
    held: Floats,
) -> None:
    for t in range(len(wanted)):
        waiting += feed[t]
        change[t] = max(min(wanted[t], capacity - now, waiting), -now)
        waiting = held[t] = min(waiting - max(change[t], 0.0), buffer)
        now = level[t] = min(now + change[t], capacity)
