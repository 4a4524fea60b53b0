"""What every way of searching gives: the plants that it weighed, and those that came through."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from heatfront.appraisal.front import pareto_front
from heatfront.base.arrays import Floats, Indices
from heatfront.model.case import Case
from heatfront.model.flows import Flows
from heatfront.search.limits import Ranking, rank

Method = Literal["cube", "live", "exact"]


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
