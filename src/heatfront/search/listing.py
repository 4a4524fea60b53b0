"""The front as it is listed: of a readable length, and evenly spaced.

Thousands of near twins help nobody. Each stretch of the front is represented by its best plant.
"""

import numpy as np

from heatfront.appraisal.front import hull_of, positions
from heatfront.base.arrays import Floats, Indices

STRETCHES, REFINED_STRETCHES = 40, 96
FAR_EUR_PER_T = 1000.0
"""Plants whose last tonne costs more are the front's far end, unless a tonne is worth more."""
# The part before the far end is where planners choose, so it has at least so many stretches.
_NEAR_STRETCHES = 24
# Neighbours are at least about this far apart: the share of cost and that of CO2 together.
_LEAST_SPACING = 0.012
# The share of CO2 saved for each share of cost added, below which the front is cut off.
_LEAST_RETURN = 0.1
# A plant is left out if it costs this share more than a mix of two that are listed near it.
_STEP = 0.008
_REACH = 3


def worth_listing(cost: Floats, co2: Floats, least_return: float = _LEAST_RETURN) -> int:
    """How many plants to keep of a front. At its clean end, any price is paid for a last gram."""
    if cost[0] <= 0:
        return len(cost)
    scale = np.maximum(np.abs(co2), 0.03 * np.ptp(co2) + 1e-9)
    saved = np.append(0, np.cumsum(-np.diff(co2) / ((scale[1:] + scale[:-1]) / 2)))
    return int(np.argmax(saved - least_return * np.log(cost))) + 1


def with_hull(cost: Floats, co2: Floats, best: int) -> Indices:
    """The places to list, with every plant that some weight or value of CO2 would choose."""
    count = max(worth_listing(cost, co2), best + 1)
    kept = [best, *hull_of(cost[:count], co2[:count]).tolist()]
    near = int(np.argmin(cost[:count] + FAR_EUR_PER_T / 1000 * co2[:count])) + 1
    if near < count:
        early = [place for place in kept if place < near]
        kept += spaced(cost[:near], co2[:near], [near - 1, *early], _NEAR_STRETCHES).tolist()
    return spaced(cost, co2, kept)


def spaced(cost: Floats, co2: Floats, including: list[int], most: int = STRETCHES) -> Indices:
    """The places on a front of the plants to list: those named, and one in each other stretch."""
    count = max(worth_listing(cost, co2), max(including) + 1)
    cost, co2 = cost[:count], co2[:count]
    fixed = np.unique([0, count - 1, *including])
    if count <= len(fixed):
        return fixed
    scale = max(abs(cost[0]), abs(cost[-1]) / 20, 1e-9)
    length = np.log1p(np.ptp(cost) / scale) + np.ptp(co2) / np.abs(co2).max()
    steps = int(np.clip(length / _LEAST_SPACING * max(most / STRETCHES, 1), 1, most - 1))
    where = positions(cost, co2) * steps
    stretch = np.round(where).astype(np.intp)
    hull = hull_of(cost, co2)[::-1]
    size = np.maximum(np.abs(cost), scale)
    merit = (cost - np.interp(co2, co2[hull], cost[hull])) / size
    # Of plants that are about as good, the one in the middle of its stretch.
    merit += 0.002 * np.abs(where - stretch)
    merit[fixed] = -np.inf
    order = np.lexsort((merit, stretch))
    best = order[np.append(True, np.diff(stretch[order]) > 0)]
    return np.union1d(best[_above_neighbours(cost[best], co2[best]) <= _STEP * size[best]], fixed)


def _above_neighbours(cost: Floats, co2: Floats) -> Floats:
    """How far each plant lies above the lowest line between two that are near it."""
    above, places = np.zeros(len(cost)), np.arange(1, len(cost) - 1)
    reach = np.arange(1, _REACH + 1)
    before = np.maximum(places - reach[:, None, None], 0)
    after = np.minimum(places + reach[None, :, None], len(cost) - 1)
    share = (co2[before] - co2[places]) / (co2[before] - co2[after])
    line = cost[before] + share * (cost[after] - cost[before])
    above[places] = cost[places] - line.min(axis=(0, 1))
    return above
