"""Live search: the plants of a grid, simulated for this very case."""

from dataclasses import replace
from functools import partial

import numpy as np

from heatfront.appraisal.front import pareto_front
from heatfront.base.arrays import Indices
from heatfront.model.case import Case
from heatfront.model.flows import Flows
from heatfront.search.found import Found, Weighed, confirmed, listed, weigh, weigh_again
from heatfront.search.recommending import best_without_biomass, with_alternative
from heatfront.search.space import (
    droppable,
    grid_of,
    grid_plants,
    permitted_rows,
    without_idle_units,
)

# A plant that seems to miss a limit by less than this share may only seem so in rough numbers.
_NEAR_MISS = 2e-3
# In those numbers, an idle unit can seem to make this share of the heat.
_ROUNDING = 1e-5


def search_live(case: Case, reason: str) -> Found:
    """Selected plants are sifted in rough numbers, and those that come through are run in full."""
    from heatfront.operation.rules.simulate import simulate, simulate_drafts

    grid, drafts = grid_of(case), grid_plants(case)
    is_selected, drivers, parameters = grid.selection is not None, case.drivers, case.parameters
    flows = simulate(
        drivers,
        drafts.designs,
        parameters,
        peak_planned_kw=drafts.planned_peak_kw,
        rough=is_selected,
    )
    if is_selected:
        flows = without_idle_units(case, flows, _ROUNDING)
        kept = {name: flows.designs.sizes[name] for name in droppable(case)}
        drafts = replace(drafts, designs=drafts.designs.with_sizes(kept))
    rows = permitted_rows(case, flows.designs.sizes)
    flows = flows.take(rows)
    note = f"Simulated live on the {grid.name} grid, {reason}."
    found = Found(weigh(case, flows), "live", note, len(flows), is_selected=is_selected)
    if not is_selected:
        return with_alternative(case, found)

    def in_full(some: Indices) -> Flows:
        return simulate_drafts(drivers, drafts.take(rows[some]), parameters)

    # The plants that are likely to be reported are run together, which is quicker than one by one.
    plants = found.plants
    likely = [listed(case, plants).front, _near_misses(plants), best_without_biomass(case, plants)]
    known = np.unique(np.concatenate(likely))
    if len(known):
        plants = weigh_again(case, plants, known, in_full(known))

    def truer(_: Flows, some: Indices) -> tuple[Indices, Flows] | None:
        new = np.setdiff1d(some, known)
        return (new, in_full(new)) if len(new) else None

    plants = confirmed(case, plants, truer, partial(listed, case))
    return with_alternative(
        case,
        replace(found, plants=plants, in_full=in_full),
        lambda row: plants.flows.take(row) if row in known else in_full(row),
    )


def _near_misses(plants: Weighed) -> Indices:
    """Those that would be on the front if they met the limits after all."""
    ranking, excess = plants.ranking, plants.ranking.excess()
    rows = np.flatnonzero(excess < _NEAR_MISS)
    if len(rows) == len(plants.feasible):
        return rows[:0]
    front = rows[pareto_front(ranking.cost[rows], ranking.co2[rows])]
    return front[excess[front] > 0]
