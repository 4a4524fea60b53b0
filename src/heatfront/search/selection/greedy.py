"""Choosing, one at a time, the plant that brings the fronts nearest."""

import heapq

import numpy as np
from numpy.typing import NDArray

from heatfront.base.arrays import Floats, Indices, Mask
from heatfront.search.selection.work import Nearness

# A gap of this size counts twice, and wider ones ever more: the worst plant matters most.
_FELT_GAP = 0.02
# A plant that gains less than this, summed over all stretches, is not worth its place.
_LEAST_GAIN = 0.01


def _loss(gaps: NDArray[np.float32]) -> NDArray[np.float32]:
    return np.asarray(np.maximum(gaps, 0) * (1 + gaps / _FELT_GAP))


def choose(near: Nearness, given: Mask, most: int) -> Indices:
    """The plants to keep beside those that are `given`, the most useful first.

    A plant's gain only falls as others are chosen. So one that still leads once its own gain is
    brought up to date is the best, and the gains of the rest need not be worked out again.
    """
    order = np.argsort(near.plants, kind="stable")
    stretches, losses = near.stretches[order], _loss(near.gaps[order])
    edges = np.append(0, np.cumsum(np.bincount(near.plants, minlength=len(given)))).tolist()
    least = _loss(near.others)

    def gain(plant: int) -> float:
        own = slice(edges[plant], edges[plant + 1])
        return float(np.maximum(least[stretches[own]] - losses[own], 0).sum())

    def take(plant: int) -> None:
        own = slice(edges[plant], edges[plant + 1])
        least[stretches[own]] = np.minimum(least[stretches[own]], losses[own])

    for plant in np.flatnonzero(given).tolist():
        take(plant)
    queue = sorted((-gain(plant), plant) for plant in np.flatnonzero(~given).tolist())
    chosen: list[int] = []
    while queue and len(chosen) < most and -queue[0][0] >= _LEAST_GAIN:
        _, plant = heapq.heappop(queue)
        now = gain(plant)
        if now >= _LEAST_GAIN and (not queue or now >= -queue[0][0]):
            chosen.append(plant)
            take(plant)
        else:
            heapq.heappush(queue, (-now, plant))
    return np.array(chosen, dtype=np.intp)


def gaps_left(near: Nearness, kept: Mask) -> Floats:
    """For each stretch that any plant comes near, the gap of the best one that is kept."""
    gaps, reported = near.others.copy(), kept[near.plants]
    np.minimum.at(gaps, near.stretches[reported], near.gaps[reported])
    return np.asarray(np.maximum(gaps[np.unique(near.stretches)], 0), dtype=float)
