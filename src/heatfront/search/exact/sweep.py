"""The front: the value of CO2 is swept from zero upwards.

The optimum's cost is concave in that value. So between two solved values it lies above the line
through their bounds, and below both plants' costs. A stretch is split where those two are furthest
apart. Each split depends only on its two ends, so the result is the same on any number of cores.
"""

from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from itertools import pairwise
from math import inf

from heatfront.operation.optimal.year import CO2
from heatfront.search.exact.point import Point, solve
from heatfront.search.exact.problem import Problem

# In €/t. Up to the first, the front has a plant near the optimum for every value. The others only
# sketch its far end.
COVERED, FAR = 1000.0, (2000.0, 4000.0)
# How far the front may be above the optimum between its plants, in tolerances. Of a gap that is
# wider than one tolerance, only that one counts.
_BETWEEN = 2.9
_FEWEST_PLANTS = 22
_MOST_SPLITS = 9
_NARROWEST = 0.01


def sweep(
    pool: Executor, problem: Problem, starts: list[Point], advance: Callable[[float], None]
) -> list[Point]:
    """From points at zero, at `COVERED` and at any other values. It gives them by rising value."""
    points = sorted(starts, key=_value)
    covered = [point for point in points if _value(point) <= COVERED]
    far = pool.submit(_far_end, problem, covered[-1])
    stretches = _Stretches(problem, covered[0], covered[-1])
    running: dict[Future[Point], tuple[Point, Point, int]] = {}

    def split(low: Point, high: Point, depth: int, was_apart: float) -> None:
        value = stretches.split_at(low, high, was_apart) if depth < _MOST_SPLITS else None
        if value is None:
            advance(0.8 / 2**depth / (len(covered) - 1))
        else:
            running[pool.submit(solve, problem, value, (low, high))] = (low, high, depth)

    for pair in pairwise(covered):
        split(*pair, 0, inf)
    while running:
        for done in wait(running, return_when=FIRST_COMPLETED).done:
            low, high, depth = running.pop(done)
            points.append(done.result())
            for pair in pairwise((low, points[-1], high)):
                split(*pair, depth + 1, stretches.apart(low, high))
    points += far.result()
    advance(0.05)
    return sorted(points, key=_value)


def _value(point: Point) -> float:
    return point.co2_value_eur_per_t


def _far_end(problem: Problem, last: Point) -> list[Point]:
    points = [last]
    for value in FAR:
        points.append(solve(problem, value, points[-1:]))
    return points[1:]


class _Stretches:
    def __init__(self, problem: Problem, first: Point, last: Point) -> None:
        self._problem = problem
        (cheapest, dirtiest), (dearest, cleanest) = map(self._figures, (first, last))
        self._cost_span, self._co2_span = dearest - cheapest, dirtiest - cleanest

    def _figures(self, point: Point) -> tuple[float, float]:
        """Cost in €/MWh, and CO2 in t/MWh."""
        co2 = point.plant.sums[CO2] / 1000 / self._problem.year.demand_mwh
        return point.plant.cost - point.co2_value_eur_per_t * co2, co2

    def apart(self, low: Point, high: Point) -> float:
        """The share of the front that lies between two points."""
        (low_cost, low_co2), (high_cost, high_co2) = self._figures(low), self._figures(high)
        by_cost = (high_cost - low_cost) / max(self._cost_span, self._problem.tolerance)
        return (by_cost + (low_co2 - high_co2) / max(self._co2_span, 1e-4)) / 2

    def split_at(self, low: Point, high: Point, was_apart: float) -> float | None:
        """The value to solve next between two points, or None if they are near enough.

        `was_apart` is of the stretch that they were split from.
        """
        (low_cost, low_co2), (high_cost, high_co2) = self._figures(low), self._figures(high)
        start, width = low.co2_value_eur_per_t, high.co2_value_eur_per_t - low.co2_value_eur_per_t
        if low_co2 - high_co2 <= 1e-7 or width < _NARROWEST:
            return None
        share = ((high_cost - low_cost) / (low_co2 - high_co2) - start) / width
        share = min(max(share, 0.0), 1.0)
        value = start + share * width
        ours = min(low_cost + value * low_co2, high_cost + value * high_co2)
        bend = ours - (low.plant.cost + share * (high.plant.cost - low.plant.cost))
        tolerance, apart = self._problem.tolerance, self.apart(low, high)
        gap = max(min(point.plant.cost - point.bound, tolerance) for point in (low, high))
        # A straight stretch may have no plant in it, and then a split only finds one of its ends.
        may_have_more = bend > tolerance / 50 or apart < 0.9 * was_apart
        if bend + gap > _BETWEEN * tolerance or (apart > 1 / _FEWEST_PLANTS and may_have_more):
            return round(start + min(max(share, 0.02), 0.98) * width, 4)
        return None
