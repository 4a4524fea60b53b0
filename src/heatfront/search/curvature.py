"""How far a plant's interpolated cost and CO2 can be off, judged by the nodes beyond its own.

If a figure bends only one way, it lies between the straight line and the lines that run on from the
neighbouring gaps. So the change of slope at either node bounds the error, with nothing simulated.
Among selected plants, one that may be far off is simply passed over: another is about as good.
"""

from bisect import bisect
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce
from itertools import chain
from math import isclose
from pathlib import Path

import numpy as np

from heatfront.appraisal.figures import Appraisal
from heatfront.appraisal.front import pareto_front
from heatfront.base.arrays import Floats, Indices, steps_of
from heatfront.cube import REFERENCE_MWH
from heatfront.cube.interpolate import at_nodes, loss_scale, neighbours
from heatfront.cube.manifest import StoredSite
from heatfront.model.case import Case
from heatfront.search.found import Weighed, valued_cost
from heatfront.search.limits import Ranking
from heatfront.search.recommending import best_without_biomass
from heatfront.search.space import without_idle_units

_MOST_ERROR = 0.003
# Where more of the front than this is in doubt, so is the estimate for the rest.
_MOST_DOUBTED = 0.1
# A kink along beta moves with alpha, so about this share of the guides' correction may be wrong.
_MISPLACED = 0.1
# A figure that bends both ways can look straight, as when a pit comes to last the winter between
# two alphas. So this share of its change since the nearer one is always in doubt.
_HIDDEN = 0.03
# So many of the best plants at the value of CO2 are looked at too, and as many without biomass.
_RUNNERS_UP = 16


def trusted(
    case: Case, folder: Path, site: StoredSite, cube_rows: Indices, plants: Weighed
) -> Weighed | None:
    """Without the leading plants that may be far off. None if that would leave too few."""
    feasible, ranking = plants.feasible, plants.ranking
    if not len(feasible):
        return plants
    count = min(_RUNNERS_UP, len(feasible))
    best = feasible[np.argpartition(valued_cost(case, plants, feasible), count - 1)[:count]]
    others = best_without_biomass(case, plants, count)
    rows = np.unique(np.concatenate([plants.front, best, others]))
    is_doubted = np.zeros(len(ranking), dtype=bool)
    error = possible_error(case, folder, site, cube_rows[rows], ranking.take(rows))
    is_doubted[rows] = error > _MOST_ERROR
    if is_doubted[plants.front].mean() > _MOST_DOUBTED or (
        len(others) and is_doubted[others].all()
    ):
        return None
    rows = rows[~is_doubted[rows]]
    front = rows[pareto_front(ranking.cost[rows], ranking.co2[rows])]
    return replace(plants, feasible=feasible[~is_doubted[feasible]], front=front)


def possible_error(
    case: Case, folder: Path, site: StoredSite, rows: Indices, ranking: Ranking
) -> Floats:
    """For some rows of the cube: the larger of the errors in cost and in CO2, as a share.

    `ranking` has their interpolated figures.
    """
    recipe, guide = site.recipe, site.recipe.guide_alpha
    alpha, beta = case.heat.mwh / REFERENCE_MWH, case.cold.mwh / case.heat.mwh
    near_alpha, _ = max(neighbours(alpha, recipe.alpha, loss_scale), key=lambda pair: pair[1])
    near_beta, _ = max(neighbours(beta, recipe.beta), key=lambda pair: pair[1])
    cooled = [node for node in recipe.beta if node > 0]
    alphas = _around(alpha, recipe.alpha)
    fine = sorted([*cooled, *recipe.guide_betas])
    guided = _around(beta, fine) if beta else []
    betas = _around(beta, cooled) if beta else []
    lines = [
        [(at, near_beta) for at in alphas],
        [(guide, at) for at in guided],
        [(near_alpha, at) for at in betas],
        [(guide, at) for at in betas],
    ]
    on_guides = [(guide, at) for at, _ in neighbours(beta, fine)] if betas else []
    nodes = list(dict.fromkeys(chain(*lines, on_guides)))
    if not nodes:
        return np.zeros(len(rows))
    flows = without_idle_units(case, at_nodes(folder, site, nodes, case.heat.mwh, rows))
    figures = Appraisal(flows, case.parameters)
    totals = np.array([figures.cost_eur_per_year, 1000 * figures.co2_t_per_year])
    totals = totals.reshape(2, len(nodes), len(rows)).swapaxes(0, 1)
    along_alpha, along_guides, here, there = (totals[list(map(nodes.index, n))] for n in lines)
    error = _off_the_line(alpha, alphas, along_alpha, loss_scale, _HIDDEN)
    error += _off_the_line(beta, guided, along_guides, float)
    # What the guides cannot correct is how this alpha differs from theirs.
    error += _off_the_line(beta, betas, here - there, float)
    if betas and not isclose(alpha, guide):
        at_guide = [
            sum(weight * totals[nodes.index((guide, at))] for at, weight in neighbours(beta, among))
            for among in (fine, cooled)
        ]
        error += _MISPLACED * np.abs(at_guide[0] - at_guide[1])
    size = np.abs([ranking.cost, ranking.co2]) * (case.heat.mwh + case.cold.mwh)
    return np.asarray((error / np.maximum(size, 1e-9)).max(axis=0))


def _around(value: float, nodes: Sequence[float]) -> list[float]:
    """The two nodes around a value and one more on each side. None, if the value is on a node."""
    pair = [nodes.index(node) for node, _ in neighbours(value, nodes)]
    return list(nodes[max(pair[0] - 1, 0) : pair[1] + 2]) if len(pair) == 2 else []


def _off_the_line(
    value: float,
    nodes: list[float],
    totals: Floats,
    coordinate: Callable[[float], float],
    hidden: float = 0.0,
) -> Floats:
    """`totals` has the figures at each node. The result is in their own units.

    It is at least the share `hidden` of their change since the nearer node.
    """
    if not nodes:
        return np.zeros(totals.shape[1:])
    low = bisect(nodes, value) - 1
    places, here = [coordinate(node) for node in nodes], coordinate(value)
    slopes = steps_of(totals) / steps_of(np.array(places))[:, None, None]
    before, after = abs(here - places[low]), abs(places[low + 1] - here)
    if len(nodes) == 2:
        # With no node beyond them, all that is known is that it lies between the two.
        return np.asarray(np.abs(slopes[low]) * max(before, after))
    beyond = ((low - 1, before), (low + 1, after))
    bounds = (np.abs(slopes[low] - slopes[at]) * by for at, by in beyond if 0 <= at < len(slopes))
    least = np.abs(slopes[low]) * (hidden * min(before, after))
    return np.asarray(np.maximum(reduce(np.minimum, bounds), least))
