"""The Pareto front of cost and CO2, and ways to choose from it.

Apart from `pareto_front`, the functions here take a front: cost rising and CO2 falling.
"""

from math import inf

import numpy as np

from heatfront.base.arrays import Floats, Indices, steps_of

# The cube stores seven digits. A plant that is ahead by less than this share is a tie.
_TIE = 3e-7


def pareto_front(cost: Floats, co2: Floats) -> Indices:
    """The rows that no other beats on both, by rising cost. Of rows that tie, one is kept."""
    if not len(cost):
        return np.zeros(0, dtype=np.intp)
    # One good plant beats most of the others, which then need no sorting.
    good = np.argmin(cost + co2)
    rows = np.flatnonzero((cost <= cost[good]) | (co2 < co2[good]))
    order = rows[np.argsort(cost[rows])]
    ranked = co2[order]
    order = order[ranked <= np.minimum.accumulate(ranked)]
    # Sorting everything by both keys would take several times as long as sorting these few.
    order = order[np.lexsort((order, co2[order], cost[order]))]
    kept: list[int] = []
    to_beat = inf
    # Of rows that cost the same, the cleanest comes first.
    for row, own in zip(order.tolist(), co2[order].tolist(), strict=True):
        if own < to_beat:
            kept.append(row)
            to_beat = own - _TIE * abs(own)
    return np.array(kept, dtype=np.intp)


def _normalised(values: Floats) -> Floats:
    """Over the minimum. Where that is zero or below, the spread is the only scale left."""
    lowest, spread = values.min(), np.ptp(values)
    scale = lowest if lowest > 1e-9 * spread else spread
    return values / (scale or 1.0)


def choose(cost: Floats, co2: Floats, weight: float) -> int:
    """The plant with the least weight × CO2 + (1 − weight) × cost, each normalised."""
    return int(np.argmin(weight * _normalised(co2) + (1 - weight) * _normalised(cost)))


def weight_ranges(cost: Floats, co2: Floats) -> list[tuple[float, float] | None]:
    """The weights at which each plant is the one chosen; None for those off the convex hull."""
    x, y = _normalised(cost).tolist(), _normalised(co2).tolist()

    def handover(cheaper: int, cleaner: int) -> float:
        dearer_by, cleaner_by = x[cleaner] - x[cheaper], y[cheaper] - y[cleaner]
        return float(dearer_by / (dearer_by + cleaner_by))

    hull, starts = [0], [0.0]
    for plant in range(1, len(x)):
        while handover(hull[-1], plant) < starts[-1]:
            hull.pop()
            starts.pop()
        starts.append(handover(hull[-1], plant))
        hull.append(plant)
    ranges = dict(zip(hull, zip(starts, [*starts[1:], 1.0], strict=True), strict=True))
    return [ranges.get(plant) for plant in range(len(x))]


def hull_of(cost: Floats, co2: Floats) -> Indices:
    """The plants that are the best at some value of CO2: those of the convex hull."""
    x, y = cost.tolist(), co2.tolist()
    hull, slopes = [0], [-inf]
    for plant in range(1, len(x)):
        while (slope := (x[plant] - x[hull[-1]]) / (y[hull[-1]] - y[plant])) < slopes[-1]:
            del hull[-1], slopes[-1]
        hull.append(plant)
        slopes.append(slope)
    return np.array(hull, dtype=np.intp)


def marginal_costs(cost: Floats, co2: Floats) -> Floats:
    """The cost of each plant's last tonne, in €/t for a cost in €/MWh and CO2 in kg/MWh.

    It is the slope of the convex hull at the plant's CO2, and zero for the cheapest plant.
    """
    hull = hull_of(cost, co2)
    slopes = np.append(0, -1000 * steps_of(cost[hull]) / steps_of(co2[hull]))
    return slopes[hull.searchsorted(np.arange(len(cost)))]


def _unit_square(cost: Floats, co2: Floats) -> tuple[Floats, Floats]:
    """Cost counts by its logarithm, so that the dear end does not crowd out the affordable one."""
    cost = np.log(cost) if cost[0] > 0 else cost
    x, y = cost - cost[0], co2 - co2[-1]
    return x / (x[-1] or 1.0), y / (y[0] or 1.0)


def knee(cost: Floats, co2: Floats) -> int:
    """The plant furthest below the line from the cheapest to the cleanest."""
    x, y = _unit_square(cost, co2)
    return int(np.argmin(x + y))


def positions(cost: Floats, co2: Floats) -> Floats:
    """How far along the front each plant lies, from 0 to 1."""
    x, y = _unit_square(cost, co2)
    return (x - y + 1) / 2


def spread(cost: Floats, co2: Floats, count: int, including: list[int]) -> list[int]:
    """`count` plants spaced along the front: each in turn is the furthest from those taken."""
    position = positions(cost, co2)
    taken = set(including)
    gaps = np.abs(position[:, None] - position[including]).min(axis=1)
    for _ in range(len(taken), min(count, len(cost))):
        taken.add(furthest := int(gaps.argmax()))
        np.minimum(gaps, np.abs(position - position[furthest]), out=gaps)
    return sorted(taken)
