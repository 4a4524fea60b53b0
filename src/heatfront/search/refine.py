"""From the grid's front towards the true one: a seeded search over continuous sizes."""

import numpy as np

from heatfront.appraisal.front import positions
from heatfront.base.arrays import Floats, Indices
from heatfront.model.case import Case
from heatfront.model.flows import Flows
from heatfront.model.scenario import allowed_technologies
from heatfront.operation.rules.simulate import simulate
from heatfront.search.found import weigh
from heatfront.search.limits import rank
from heatfront.search.recommending import best_without_biomass, biomass_units
from heatfront.search.space import is_permitted
from heatfront.search.variation import Variation

ROUNDS = 14
PLANTS_PER_ROUND = 1536
_FIRST_STRIDE, _LAST_STRIDE = 0.2, 0.03
# Neighbours on the refined front are about this share apart, in cost or a third of it in CO2.
_SPACING = 0.0025
# The share of CO2 saved for each share of cost added, below which the front is cut off.
_LEAST_RETURN = 0.02
_NEAR_MISSES = 64
# For the one plant without biomass: the rounds, the plants in each, and the best ones that go on.
_LONE_ROUNDS, _LONE_PLANTS, _LONE_PARENTS = 7, 192, 6


def refine(case: Case, grid: Flows) -> tuple[Flows, int]:
    """The grid's plants with better ones added, and how many were tried.

    Every plant of the grid stays among those to choose from, so the front can only improve.
    """
    seed = case.scenario.search.seed
    variation, rng = Variation(case, grid.designs, seed), np.random.default_rng([seed, 1])
    front, where = _leaders(case, grid)
    for stride in np.geomspace(_FIRST_STRIDE, _LAST_STRIDE, ROUNDS):
        # Evenly along the front, with a little extra at both ends.
        spots = rng.uniform(-0.04, 1.04, PLANTS_PER_ROUND)
        parents = np.interp(spots, where, np.arange(len(where))).round().astype(np.intp)
        children = _children(case, variation, front, parents, stride)
        front, where = _leaders(case, Flows.stack([front, children]))
    ranking = rank(case, front)
    spaced = front.take(_thinned(ranking.cost, ranking.co2))
    return Flows.stack([grid, _as_built(case, spaced)]), ROUNDS * PLANTS_PER_ROUND


def refine_without_biomass(case: Case, flows: Flows, best: Indices) -> Flows:
    """The best plant without biomass, from the row of the best one so far."""
    others = allowed_technologies(case.scenario) - biomass_units(case)
    own, first = case.searching(technologies=tuple(others)), flows.take(best)
    variation, leaders = Variation(own, flows.designs, case.scenario.search.seed), first
    for stride in np.geomspace(_FIRST_STRIDE, _LAST_STRIDE, _LONE_ROUNDS):
        parents = np.arange(_LONE_PLANTS) % len(leaders)
        tried = Flows.stack([leaders, _children(own, variation, leaders, parents, stride)])
        leaders = tried.take(best_without_biomass(case, weigh(case, tried), _LONE_PARENTS))
    built = Flows.stack([first, _as_built(case, leaders)])
    return built.take(best_without_biomass(case, weigh(case, built)))


def _children(
    case: Case, variation: Variation, plants: Flows, parents: Indices, stride: float
) -> Flows:
    children, planned_kw = variation.children(plants.designs, parents, stride)
    tried = simulate(case.drivers, children, case.parameters, peak_planned_kw=planned_kw)
    return tried.take(is_permitted(case, tried.designs.sizes))


def _leaders(case: Case, flows: Flows) -> tuple[Flows, Floats]:
    """The front, or the nearest misses while no plant meets the limits; and each one's place."""
    plants = weigh(case, flows)
    ranking, rows = plants.ranking, plants.front
    if not len(rows):
        nearest = np.argsort(ranking.excess(), kind="stable")[:_NEAR_MISSES]
        return flows.take(nearest), np.linspace(0, 1, len(nearest))
    return flows.take(rows), positions(ranking.cost[rows], ranking.co2[rows])


def _thinned(cost: Floats, co2: Floats) -> Indices:
    """Thousands of near twins help nobody. Keep both ends, and even steps between them."""
    kept = [0]
    least_cleaner = 3 * _SPACING * max(abs(co2[-1]), 0.2 * np.ptp(co2))
    for row in range(1, len(cost)):
        dearer = abs(cost[row] - cost[kept[-1]]) > _SPACING * abs(cost[row])
        if dearer or abs(co2[kept[-1]] - co2[row]) > least_cleaner or row == len(cost) - 1:
            kept.append(row)
    # At the clean end, a search will pay any price for a last gram.
    while len(kept) > 1 and co2[kept[-2]] - co2[kept[-1]] < _LEAST_RETURN * abs(co2[kept[-1]]) * (
        cost[kept[-1]] / cost[kept[-2]] - 1 if cost[0] > 0 else 0
    ):
        kept.pop()
    return np.array(kept, dtype=np.intp)


def _as_built(case: Case, flows: Flows) -> Flows:
    """Run once more with the peak units at their final size, exactly as `evaluate` would."""
    if not any(flows.designs.uses(unit.name) for unit in case.technologies.run_by("peak")):
        return flows
    return simulate(case.drivers, flows.designs, case.parameters)
