"""The front as it is listed: of a readable length, and evenly spaced.

Thousands of near twins help nobody. Each stretch of the front is represented by its best plant.
"""

from collections.abc import Callable
from math import log1p

import numpy as np

from heatfront.appraisal.front import hull_of, positions
from heatfront.base.arrays import Floats, Indices, steps_of

Cut = Callable[[Floats, Floats], int]
"""How many plants to keep of a front."""
STRETCHES, _REFINED_STRETCHES = 40, 96
FAR_EUR_PER_T = 1000.0
"""Plants whose last tonne costs more are the front's far end, unless a tonne is worth more."""
# The part before the far end is where planners choose, so it has at least so many stretches.
_NEAR_STRETCHES = 24
# Neighbours are at least about this far apart: the share of cost and that of CO2 together.
_LEAST_SPACING = 0.012
# The share of CO2 saved for each share of cost added, below which the front is cut off.
_LEAST_RETURN = 0.1
# Within this share of the least CO2, a selected plant must save a share for each share it adds.
_LAST_GRAMS = 0.05
# A plant is left out if it costs this share more than a mix of two that are listed near it.
_STEP = 0.008
_REACH = 3


def worth_listing(cost: Floats, co2: Floats, least_return: float = _LEAST_RETURN) -> int:
    """How many plants to keep of a front. At its clean end, any price is paid for a last gram."""
    if cost[0] <= 0:
        return len(cost)
    return int((_saved(co2) - least_return * np.log(cost)).argmax()) + 1


def _saved(co2: Floats) -> Floats:
    """The shares of CO2 that the steps to each plant save, added up."""
    scale = np.maximum(np.abs(co2), 0.03 * (co2[0] - co2[-1]) + 1e-9)
    saved = np.zeros(len(co2))
    saved[1:] = (-2 * steps_of(co2) / (scale[1:] + scale[:-1])).cumsum()
    return saved


def worth_listing_unrefined(cost: Floats, co2: Floats) -> int:
    """Fewer than `worth_listing`, but never fewer than those before the far end.

    Where a front turns upright, selected plants get the last grams from a field or a store that is
    far too large, and refining finds the same CO2 for a tenth less.
    """
    count = worth_listing(cost, co2)
    if cost[0] <= 0:
        return count
    cost, saved = cost[:count], _saved(co2[:count])
    first = max(int(saved.searchsorted(saved[-1] - _LAST_GRAMS)), _near(cost, co2[:count]) - 1)
    return first + int((saved[first:] - np.log(cost[first:])).argmax()) + 1


def _near(cost: Floats, co2: Floats) -> int:
    """How many plants come before the far end."""
    return int((cost + FAR_EUR_PER_T / 1000 * co2).argmin()) + 1


def with_hull(cost: Floats, co2: Floats, best: int) -> Indices:
    """The places to list, with every plant that some weight or value of CO2 would choose."""
    count = max(worth_listing_unrefined(cost, co2), best + 1)
    cost, co2 = cost[:count], co2[:count]
    hull = hull_of(cost, co2)
    kept = {best, *hull.tolist()}
    if (near := _near(cost, co2)) < count:
        early = {place for place in kept if place < near}
        kept |= _evenly(cost[:near], co2[:near], hull[hull < near], early, _NEAR_STRETCHES)
    return np.array(sorted(_evenly(cost, co2, hull, kept, STRETCHES)), dtype=np.intp)


def spaced(cost: Floats, co2: Floats, including: list[int], *, refined: bool = False) -> Indices:
    """The places on a front of the plants to list: those named, and one in each other stretch."""
    count = max(cut_of(refined=refined)(cost, co2), max(including) + 1)
    cost, co2 = cost[:count], co2[:count]
    places = _evenly(cost, co2, hull_of(cost, co2), set(including), stretches(refined=refined))
    return np.array(sorted(places), dtype=np.intp)


def cut_of(*, refined: bool) -> Cut:
    return worth_listing if refined else worth_listing_unrefined


def stretches(*, refined: bool) -> int:
    return _REFINED_STRETCHES if refined else STRETCHES


def _evenly(cost: Floats, co2: Floats, hull: Indices, including: set[int], most: int) -> set[int]:
    fixed = {0, len(cost) - 1} | including
    if len(cost) <= len(fixed):
        return fixed
    scale = max(abs(cost[0]), abs(cost[-1]) / 20, 1e-9)
    length = log1p((cost[-1] - cost[0]) / scale)
    length += (co2[0] - co2[-1]) / max(abs(co2[0]), abs(co2[-1]))
    steps = int(min(max(length / _LEAST_SPACING * max(most / STRETCHES, 1), 1), most - 1))
    where = positions(cost, co2) * steps
    stretch = np.rint(where)
    size = np.maximum(np.abs(cost), scale)
    merit = (cost - np.interp(-co2, -co2[hull], cost[hull])) / size
    # Of plants that are about as good, the one in the middle of its stretch.
    merit += 0.002 * np.abs(where - stretch)
    merit[list(fixed)] = -np.inf
    order = np.lexsort((merit, stretch))
    best = order[np.concatenate([[True], steps_of(stretch[order]) > 0])]
    is_smooth = _above_neighbours(cost[best], co2[best]) <= _STEP * size[best]
    return fixed.union(best[is_smooth].tolist())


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
