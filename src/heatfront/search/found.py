"""What every way of searching gives: the plants that it weighed, and those that came through."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from heatfront.appraisal.front import pareto_front
from heatfront.base.arrays import Floats, Indices
from heatfront.model.case import Case
from heatfront.model.flows import Flows
from heatfront.search.limits import Ranking, rank
from heatfront.search.listing import with_hull

Method = Literal["cube", "live", "exact"]
CO2_VALUE = "search.co2_value_eur_per_t"


@dataclass(frozen=True)
class Weighed:
    flows: Flows
    """Without their reserve, which the ranking includes."""
    ranking: Ranking
    feasible: Indices
    """The rows that meet every limit."""
    front: Indices


def weigh(case: Case, flows: Flows) -> Weighed:
    return _weighed(flows, rank(case, flows))


def weigh_again(case: Case, plants: Weighed, rows: Indices, new: Flows) -> Weighed:
    """With these rows replaced. It may write into `plants`, so use only what it returns."""
    ranking = plants.ranking.overwritten(rows, rank(case, new))
    return _weighed(plants.flows.overwritten(rows, new), ranking)


def _weighed(flows: Flows, ranking: Ranking) -> Weighed:
    feasible = np.flatnonzero(ranking.excess() == 0)
    front = feasible[pareto_front(ranking.cost[feasible], ranking.co2[feasible])]
    return Weighed(flows, ranking, feasible, front)


def valued_cost(case: Case, plants: Weighed, rows: Indices) -> Floats:
    """In €/MWh, with CO2 at its value."""
    return plants.ranking.cost[rows] + case.parameters[CO2_VALUE] / 1000 * plants.ranking.co2[rows]


def listed(case: Case, plants: Weighed) -> Weighed:
    """With a front of even spacing and a readable length."""
    front = plants.front
    if not len(front):
        return plants
    best = int(np.argmin(valued_cost(case, plants, front)))
    places = with_hull(plants.ranking.cost[front], plants.ranking.co2[front], best)
    return replace(plants, front=front[places])


def confirmed(
    case: Case,
    plants: Weighed,
    better: Callable[[Flows, Indices], tuple[Indices, Flows] | None],
    listing: Callable[[Weighed], Weighed] | None = None,
) -> Weighed:
    """The same plants, with none on the front whose flows are in doubt.

    `better` gives those of some rows that are in doubt and their true flows, or None if none is.
    `listing` thins the front first.
    """
    checked = np.zeros(len(plants.flows), dtype=bool)
    while True:
        plants = listing(plants) if listing else plants
        rows = plants.front[~checked[plants.front]]
        if not len(rows) or (truer := better(plants.flows, rows)) is None:
            return plants
        checked[rows] = True
        plants = weigh_again(case, plants, *truer)


@dataclass(frozen=True)
class Found:
    plants: Weighed
    method: Method
    note: str
    """Which cube was used, or why none was."""
    tried: int
    warnings: tuple[str, ...] = ()
    gaps: Floats | None = None
    """For each plant, its proven distance from the optimum."""
    without_biomass: Flows | None = None
    """The best such plant, if the recommended one burns any and there is one."""
    is_selected: bool = False
    """Whether the plants were selected, and are not a lattice of steps."""
    is_outdated: bool = False
    """Whether their flows are of an older model, so that no new plant may join them."""
    in_full: Callable[[Indices], Flows] | None = None
    """Where the plants off the front have only rough flows, this gives the true ones of any."""

    @property
    def can_be_fitted(self) -> bool:
        return self.is_selected and not self.is_outdated
