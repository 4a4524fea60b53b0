"""From plants whose flows are only near the truth to a front whose flows are true."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from heatfront.appraisal.front import pareto_front
from heatfront.base.arrays import Indices
from heatfront.model.case import Case
from heatfront.model.flows import Flows
from heatfront.search.found import Found, Weighed, confirmed, listed, weigh_again
from heatfront.search.recommending import best_without_biomass, with_alternative

# A plant that seems to miss a limit by less than this share may only seem so in rough numbers.
_NEAR_MISS = 2e-3
# Running so many plants takes hardly longer than running those that are listed.
_AT_ONCE = 64


def run_in_full(case: Case, found: Found, in_full: Callable[[Indices], Flows]) -> Found:
    """`in_full` gives the true flows of any rows. Every plant that is reported has those."""
    plants = found.plants
    known = _likely(case, plants)
    if len(known):
        plants = weigh_again(case, plants, known, in_full(known))

    def truer(_: Flows, some: Indices) -> tuple[Indices, Flows] | None:
        new = np.setdiff1d(some, known)
        return (new, in_full(new)) if len(new) else None

    plants = confirmed(case, plants, truer, partial(listed, case))
    return with_alternative(
        case,
        replace(found, plants=plants),
        lambda row: plants.flows.take(row) if row in known else in_full(row),
    )


def _likely(case: Case, plants: Weighed) -> Indices:
    """Those that may well be reported. To run them together is quicker than one by one."""
    shown = listed(case, plants).front
    rows = np.unique(
        np.concatenate([shown, _near_misses(plants), best_without_biomass(case, plants, 2)])
    )
    others = np.setdiff1d(plants.front, rows)
    if len(rows) >= _AT_ONCE or not len(others):
        return rows
    # The true flows may put one of these in the place of its listed neighbour.
    ranking, corners = plants.ranking, shown[::-1]
    line = np.interp(ranking.co2[others], ranking.co2[corners], ranking.cost[corners])
    nearest = np.argsort(ranking.cost[others] - line, kind="stable")[: _AT_ONCE - len(rows)]
    return np.union1d(rows, others[nearest])


def _near_misses(plants: Weighed) -> Indices:
    """Those that would be on the front if they met the limits after all."""
    ranking, excess = plants.ranking, plants.ranking.excess()
    rows = np.flatnonzero(excess < _NEAR_MISS)
    if len(rows) == len(plants.feasible):
        return rows[:0]
    front = rows[pareto_front(ranking.cost[rows], ranking.co2[rows])]
    return front[excess[front] > 0]
