"""Live search: the plants of a grid, simulated for this very case."""

from dataclasses import replace

from heatfront.base.arrays import Indices
from heatfront.model.case import Case
from heatfront.model.flows import Flows
from heatfront.search.found import Found, weigh
from heatfront.search.in_full import run_in_full
from heatfront.search.recommending import with_alternative
from heatfront.search.space import (
    droppable,
    grid_of,
    grid_plants,
    permitted_rows,
    without_idle_units,
)

# In rough numbers, an idle unit can seem to make this share of the heat.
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

    return run_in_full(case, replace(found, in_full=in_full), in_full)
