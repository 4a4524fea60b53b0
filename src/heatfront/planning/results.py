"""What `optimise` and `evaluate` return."""

from typing import Any

from pydantic import Field

from heatfront.base.results import Result
from heatfront.catalogue.facts import TechnologyFacts, catalogue_facts
from heatfront.model.heat_prices import NetworkCost
from heatfront.model.plant import PlantResult
from heatfront.model.scenario import ChpAllocation
from heatfront.search.found import Method


class _Answer(Result):
    name: str
    """The scenario's."""
    site: str
    country: str
    """Whose default prices apply."""
    heat_demand_mwh: float
    cold_demand_mwh: float
    heat_peak_kw: float
    cold_peak_kw: float
    baseline: PlantResult
    """Today's plant; or else a gas boiler and a compression chiller, each sized to the peak."""
    baseline_is_existing: bool = False
    """Whether the baseline is today's plant."""
    chp_allocation: ChpAllocation = "carnot"
    """How the CO2 of any CHP unit is shared between its heat and its power."""
    technologies: list[TechnologyFacts] = Field(default_factory=catalogue_facts)
    """What each size key stands for, the planner's own units included."""
    network: NetworkCost | None = None
    """What the pipes and connections cost, if the scenario describes them."""
    warnings: list[str]


class Evaluation(_Answer):
    """The plants that a scenario lists, simulated and priced, with the baseline."""

    plants: list[PlantResult]

    def rows(self) -> list[dict[str, Any]]:
        return [plant_row(plant) for plant in self.plants]


class Optimisation(_Answer):
    """The front of cost against CO2, with the recommended plant and the baseline."""

    method: Method
    method_note: str
    """Which cube was used, why the search was live, or what is proven."""
    refined: bool
    """Whether sizes between the grid's steps were searched too."""
    designs_considered: int
    front: list[PlantResult]
    """Every plant that no other beats on both cost and CO2, by rising cost."""
    recommended: int = 0
    """The index in `front` of the plant with the least LCOE + `co2_value_eur_per_t` × CO2."""
    co2_value_eur_per_t: float = 0.0
    without_biomass: PlantResult | None = None
    """The best plant that burns none, by the same measure. It is null if the recommended plant
    burns none either, or if there is no such plant."""
    chosen: int | None
    """The index in `front` that `search.weight` picks; null with no weight."""
    cheapest: int
    knee: int
    """The best compromise: furthest from the line between the cheapest and the cleanest."""
    cleanest: int
    shortlist: list[int]
    """About a dozen plants spread along the front, with its ends, the knee and the chosen one."""

    def rows(self) -> list[dict[str, Any]]:
        return [plant_row(plant) for plant in self.front]


def plant_row(plant: PlantResult) -> dict[str, Any]:
    row = plant.model_dump()
    sizes, dispatch, flows = row.pop("sizes"), plant.dispatch.columns(), row.pop("flows")
    del row["dispatch"]
    for key in ("optimality_gap_eur_per_mwh", "marginal_co2_eur_per_t", "heat_price_eur_per_mwh"):
        if row[key] is None:
            del row[key]
    row["weight_from"], row["weight_to"] = row.pop("weight_range") or (None, None)
    for side in ("heat", "cold"):
        row |= {f"{side}_{name}": value for name, value in (row.pop(side) or {}).items()}
    price = row.pop("heat_price") or {}
    levels, years = price.pop("break_even_mwh_per_m", {}), row.pop("compliant_until")
    later = {f"heat_price_{name}": value for name, value in price.items()}
    later |= {f"break_even_with_{name}_mwh_per_m": value for name, value in levels.items()}
    later |= {f"{name.replace('-', '_')}_compliant_until": year for name, year in years.items()}
    return {**sizes, **dispatch, **row, **flows, **later}
