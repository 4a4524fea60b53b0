"""Live search: the plants of a grid, simulated for this very case."""

from heatfront.model.case import Case
from heatfront.operation.ways import RULES
from heatfront.search.found import Found, weigh
from heatfront.search.recommending import with_alternative
from heatfront.search.space import grid_plants, permitted_rows


def search_live(case: Case, reason: str) -> Found:
    grid = case.scenario.search.grid or "standard"
    flows = RULES.load().flows(case.drivers, grid_plants(case, grid), case.parameters)
    flows = flows.take(permitted_rows(case, flows.designs.sizes))
    note = f"Simulated live on the {grid} grid, {reason}."
    return with_alternative(case, Found(weigh(case, flows), "live", note, len(flows)))
