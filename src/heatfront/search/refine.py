"""From the grid's front towards the true one: a seeded search over continuous sizes."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from heatfront.appraisal.front import pareto_front, positions
from heatfront.base.arrays import Floats, Indices
from heatfront.model.case import Case
from heatfront.model.designs import Drafts
from heatfront.model.flows import Flows
from heatfront.model.scenario import allowed_technologies
from heatfront.operation.rules.simulate import simulate, simulate_drafts
from heatfront.search.found import CO2_VALUE, Found, Weighed, confirmed, listed, valued_cost, weigh
from heatfront.search.limits import rank
from heatfront.search.listing import spaced, stretches, worth_listing
from heatfront.search.recommending import best_without_biomass, biomass_units, with_alternative
from heatfront.search.space import is_permitted
from heatfront.search.variation import REACH, Variation


class Effort(NamedTuple):
    rounds: int
    plants: int
    """That are tried in each round."""
    every_core: bool = True


FULL_EFFORT = Effort(rounds=14, plants=1536)
_FITTING = Effort(rounds=4, plants=512)
# For the one plant without biomass. So many of the best go on to the next round.
_LONE, _LONE_PARENTS = Effort(rounds=7, plants=192), 6
_FIRST_STRIDE, _LAST_STRIDE = 0.2, 0.03
# So many of the plants that were found are run again in full, spread along the front.
_MOST_KEPT = 480
_NEAR_MISSES = 64
_LEAST_RETURN = 0.02


def refine(case: Case, found: Found) -> Found:
    return _improved(case, found, FULL_EFFORT, "Then refined.")


def fitted(case: Case, found: Found, to_what: str) -> Found:
    """A few short rounds of refining, for a case that the selected plants were not made for."""
    return _improved(case, found, _FITTING, f"Then fitted to {to_what}.")


def _improved(case: Case, found: Found, effort: Effort, note: str) -> Found:
    """With better plants added to the grid's.

    Each plant of the grid's front stays in the race, so the front can only improve.
    """
    grid, reach = found.plants, 1 if found.is_selected else REACH
    front = evolve(case, grid.flows, effort, case.scenario.search.seed, reach)
    ranking = rank(case, front)
    if not ranking.excess().any():
        stretch = np.round(positions(ranking.cost, ranking.co2) * _MOST_KEPT)
        best = np.argmin(ranking.cost + case.parameters[CO2_VALUE] / 1000 * ranking.co2)
        front = front.take(
            np.union1d(np.unique(stretch, return_index=True)[1], [best, len(front) - 1])
        )
    built = _as_built(case, front)
    flows, in_full = Flows.stack([grid.flows, built]), found.in_full
    is_whole = effort is FULL_EFFORT
    # A lattice's front can be too long to match plant for plant.
    to_beat = grid if len(grid.front) <= 1.25 * stretches(refined=is_whole) else listed(case, grid)

    def truer(rows: Indices) -> Flows:
        own = rows < len(grid.flows)
        if in_full is None or not own.any():
            return flows.take(rows)
        return flows.take(rows).overwritten(np.flatnonzero(own), in_full(rows[own]))

    plants = weigh(case, flows)
    if found.is_selected and in_full is None:
        # Of interpolated plants, only those that were listed are known to be near the truth.
        rows = np.union1d(grid.front, plants.feasible[plants.feasible >= len(grid.flows)])
        cost, co2 = plants.ranking.cost[rows], plants.ranking.co2[rows]
        plants = replace(plants, front=rows[pareto_front(cost, co2)])
    plants = confirmed(
        case,
        plants,
        lambda _, rows: (rows, truer(rows)) if in_full else None,
        lambda plants: _listed(case, plants, to_beat.ranking.co2[to_beat.front], refined=is_whole),
    )
    refined = replace(
        found,
        plants=plants,
        note=f"{found.note} {note}",
        tried=found.tried + effort.rounds * effort.plants,
        in_full=truer if in_full else None,
    )
    refined = with_alternative(case, refined, lambda row: _without_biomass(case, flows, truer(row)))
    # The new plants that are not listed are dropped, so that none of them turns up elsewhere.
    old = plants.feasible[plants.feasible < len(grid.flows)]
    return replace(refined, plants=replace(plants, feasible=np.union1d(old, plants.front)))


def _listed(case: Case, plants: Weighed, caps: Floats, *, refined: bool) -> Weighed:
    """In even steps, and with the cheapest plant under each of `caps`."""
    front = plants.front
    if not len(front):
        return plants
    cost, co2 = plants.ranking.cost[front], plants.ranking.co2[front]
    kept = np.searchsorted(-co2, -caps).clip(max=len(front) - 1).tolist()
    kept.append(int(np.argmin(valued_cost(case, plants, front))))
    return replace(plants, front=front[spaced(cost, co2, kept, refined=refined)])


def evolve(case: Case, start: Flows, effort: Effort, seed: int, reach: float) -> Flows:
    """The best front that it finds, with rough flows; or the nearest misses of the limits."""
    variation, rng = Variation(case, start.designs, seed, reach), np.random.default_rng([seed, 1])
    front, where = _leaders(case, start)
    for stride in np.geomspace(_FIRST_STRIDE, _LAST_STRIDE, effort.rounds):
        # Evenly along the front, with a little extra at both ends.
        spots = rng.uniform(-0.04, 1.04, effort.plants)
        parents = np.interp(spots, where, np.arange(len(where))).round().astype(np.intp)
        children = _children(case, variation, front, parents, stride, effort)
        front, where = _leaders(case, Flows.stack([front, children]))
    return front


def _without_biomass(case: Case, flows: Flows, first: Flows) -> Flows:
    """The best plant without biomass, from the best one so far."""
    others = allowed_technologies(case.scenario) - biomass_units(case)
    own = case.searching(technologies=tuple(others))
    variation, leaders = Variation(own, flows.designs, case.scenario.search.seed, 1), first
    for stride in np.geomspace(_FIRST_STRIDE, _LAST_STRIDE, _LONE.rounds):
        parents = np.arange(_LONE.plants) % len(leaders)
        tried = Flows.stack([leaders, _children(own, variation, leaders, parents, stride, _LONE)])
        leaders = tried.take(best_without_biomass(case, weigh(case, tried), _LONE_PARENTS))
    built = Flows.stack([first, _as_built(case, leaders)])
    return built.take(best_without_biomass(case, weigh(case, built)))


def _children(
    case: Case, variation: Variation, plants: Flows, parents: Indices, stride: float, effort: Effort
) -> Flows:
    children, planned_kw = variation.children(plants.designs, parents, stride)
    tried = simulate(
        case.drivers,
        children,
        case.parameters,
        every_core=effort.every_core,
        peak_planned_kw=planned_kw,
        rough=True,
    )
    return tried.take(is_permitted(case, tried.designs.sizes))


def _leaders(case: Case, flows: Flows) -> tuple[Flows, Floats]:
    """The front, or the nearest misses while no plant meets the limits; and each one's place."""
    plants = weigh(case, flows)
    ranking, rows = plants.ranking, plants.front
    if not len(rows):
        nearest = np.argsort(ranking.excess(), kind="stable")[:_NEAR_MISSES]
        return flows.take(nearest), np.linspace(0, 1, len(nearest))
    # A little beyond the part that is listed, and no further.
    rows = rows[: worth_listing(ranking.cost[rows], ranking.co2[rows], _LEAST_RETURN)]
    return flows.take(rows), positions(ranking.cost[rows], ranking.co2[rows])


def _as_built(case: Case, flows: Flows) -> Flows:
    """In full numbers, with the peak unit sized anew, and exactly as `evaluate` would run it."""
    sizes, free = flows.designs.sizes, case.allowed - case.existing.keys()
    peaks = [unit.name for unit in case.technologies.run_by("peak") if unit.name in free]
    if not peaks:
        return simulate(case.drivers, flows.designs, case.parameters)
    peak_kw = np.array([sizes[name] for name in peaks])
    unsized = {n: np.where(peak_kw.argmax(axis=0) == i, np.inf, 0) for i, n in enumerate(peaks)}
    drafts = Drafts(flows.designs.with_sizes(unsized), peak_kw.sum(axis=0))
    return simulate_drafts(case.drivers, drafts, case.parameters)
