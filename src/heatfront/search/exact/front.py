"""The exact search as a method: from a case to its proven front."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError
from heatfront.base.progress import progress_bar
from heatfront.base.threads import in_own_thread, thread_count
from heatfront.model.case import Case
from heatfront.model.designs import Designs
from heatfront.model.flows import Flows
from heatfront.operation.optimal.limits import aim_at
from heatfront.operation.optimal.simulate import UNMET_WEIGHTS
from heatfront.search.exact.point import Point, solve
from heatfront.search.exact.problem import Problem
from heatfront.search.exact.recommended import polished, without_biomass
from heatfront.search.exact.refusals import check_has_a_ceiling, check_point, without_ceiling
from heatfront.search.exact.sweep import COVERED, sweep
from heatfront.search.found import CO2_VALUE, Found, weigh
from heatfront.search.recommending import burns_biomass, needs_alternative

# Where costs or losses follow the size, the straight lines that stand for them leave a gap too.
CURVED_SHARE = 0.01


def search_exactly(case: Case, *, progress: bool) -> Found:
    case.need_power_price(case.existing)
    check_has_units(case)
    with progress_bar("Proving the front", 1000, show=progress) as advance:
        problem = Problem(case)
        points, alternative = _points(case, problem, lambda share: advance(1000 * share))
    for point in points:
        if point.co2_value_eur_per_t <= COVERED:
            check_has_a_ceiling(problem, point)
    usable = [p for p in points if problem.falls_short or not without_ceiling(problem, p)]
    usable = _without_twins(problem, usable, case.parameters[CO2_VALUE])
    flows = Flows.stack([point.flows for point in usable])
    plants, gaps = weigh(case, flows), _gaps(problem, usable, points)
    if not len(plants.front):
        raise plants.ranking.refusal(refined=True)
    if not np.isfinite(gaps).all():
        raise InputError(
            "search.method",
            "the exact search can prove nothing here, because the scenario's numbers differ by too "
            "many powers of ten. Check its prices, costs and sizes for a slip in the unit.",
        )
    allowed = np.full(len(flows), problem.tolerance)
    if any(space.curved for space in problem.spaces):
        allowed = np.maximum(allowed, CURVED_SHARE * np.abs(plants.ranking.cost))
    wide = (gaps > allowed)[plants.front]
    widest = gaps[plants.front].max()
    note = f"Each is proven to be within {_rounded_up(widest)} €/MWh of the optimum."
    warnings = []
    if wide.any():
        warnings.append(
            f"The search stopped short of its tolerance for {wide.sum()} of the plants. Their "
            f"stated gaps, of up to {widest:.3g} €/MWh, are still true."
        )
    rounds = sum(point.rounds for point in points)
    other = alternative() if needs_alternative(case, plants) else None
    return Found(plants, "exact", note, rounds, tuple(warnings), gaps, other)


def _points(
    case: Case, problem: Problem, advance: Callable[[float], None]
) -> tuple[list[Point], Callable[[], Flows | None]]:
    """The front's points, and a way to get the best plant without biomass."""
    value = case.parameters[CO2_VALUE]
    with ThreadPoolExecutor(thread_count()) as pool:
        starts = {v: pool.submit(solve, problem, v) for v in dict.fromkeys((0.0, COVERED, value))}
        pool.submit(check_point, case, problem, starts[0].result()).result()
        own = starts[value].result()
        better = pool.submit(polished, case, problem, own)
        alternative = partial(in_own_thread, partial(without_biomass, case))
        # It is all but sure to be needed, so it is sought beside the front.
        early = pool.submit(without_biomass, case) if burns_biomass(case, own.flows).any() else None
        advance(0.15)
        points = sweep(pool, problem, [start.result() for start in starts.values()], advance)
    points = [better.result() if point is own else point for point in points]
    return points, early.result if early else alternative


def cheapest_design(case: Case) -> Designs | None:
    """As a table of one plant. None if no plant meets the limits, or if none is the cheapest."""
    problem = Problem(case)
    point = solve(problem, 0.0)
    if not point.plant.meets_limits or without_ceiling(problem, point):
        return None
    return point.flows.designs


def _rounded_up(gap: float) -> str:
    digits = 2 if gap > 0.01 else 3
    return f"{np.ceil(gap * 10**digits) / 10**digits:.{digits}f}"


def check_has_units(case: Case) -> None:
    for side in ("heat", "cold"):
        if case.demand(side).mwh and not any(
            t.name in case.available for t in case.technologies.making(side)
        ):
            case.need_power_price(case.scenario.search.technologies or ())
            raise InputError(
                "search.technologies", f"none of them can make {side} here. Allow another."
            )


def _without_twins(problem: Problem, points: list[Point], own_value: float) -> list[Point]:
    """A twin is near the plant before it at any value of CO2 that is covered, and costs all but
    the same from its own value to the next. The plant at the planner's own value always stays."""

    def apart(one: Point, other: Point, *values: float) -> float:
        aims = np.array([aim_at(value) for value in values]) / problem.year.demand_mwh
        return float(np.abs(aims @ (one.plant.sums - other.plant.sums)).max() / problem.tolerance)

    kept = points[:1]
    for point, after in zip(points[1:], [*points[2:], *points[-1:]], strict=False):
        stretch = (min(each.co2_value_eur_per_t, COVERED) for each in (point, after))
        if apart(point, kept[-1], 0, COVERED) > 1 or apart(point, kept[-1], *stretch) > 0.1:
            kept.append(point)
        elif point.co2_value_eur_per_t == own_value:
            if apart(point, kept[-1], 0, own_value) <= 0.1:
                kept.pop()
            kept.append(point)
    return kept


def _gaps(problem: Problem, plants: list[Point], points: list[Point]) -> Floats:
    """For each plant, the most by which one that is at least as clean can be cheaper.

    Such a plant pays no more for its CO2, so the bound at any value of CO2 applies to it.
    """
    aims = np.array([aim_at(point.co2_value_eur_per_t) + UNMET_WEIGHTS for point in points])
    costs = np.array([each.plant.sums for each in plants]) @ aims.T / problem.year.demand_mwh
    return np.asarray(np.maximum((costs - [point.bound for point in points]).min(axis=1), 0))
