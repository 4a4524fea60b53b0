"""What `sensitivity` returns."""

from typing import Any

from pydantic import Field

from heatfront.base.results import Result
from heatfront.base.schema import Model
from heatfront.catalogue.facts import TechnologyFacts, catalogue_facts
from heatfront.model.plant import Dispatch, PlantResult
from heatfront.model.scenario import ChpAllocation


class _About(Model):
    key: str
    label: str
    unit: str
    base: float
    """The value in use."""


class Swing(_About):
    """One bar of the tornado: the plant's LCOE with this value alone at each end of its range."""

    low: float
    high: float
    lcoe_at_low_eur_per_mwh: float
    lcoe_at_high_eur_per_mwh: float


class _Design(Model):
    sizes: dict[str, float]
    dispatch: Dispatch
    lcoe_eur_per_mwh: float
    co2_kg_per_mwh: float


class Handover(_Design):
    """The plant that is best beyond `value`, with its LCOE there."""

    value: float
    adds: list[str]
    """The technologies that it has and today's best plant lacks."""
    drops: list[str]


class Switching(_About):
    """Where the best plant changes as one price moves. Null if it does not within the range."""

    searched: tuple[float, float]
    below: Handover | None
    above: Handover | None
    technology_below: Handover | None
    """Likewise, but where the best plant first has other technologies, not just other sizes."""
    technology_above: Handover | None


class Risk(_Design):
    """One plant over all the samples. Regret is what it costs above the cheapest in a sample."""

    lcoe_p05_eur_per_mwh: float
    lcoe_p50_eur_per_mwh: float
    lcoe_p95_eur_per_mwh: float
    mean_regret_eur_per_mwh: float
    p95_regret_eur_per_mwh: float
    max_regret_eur_per_mwh: float


class Sensitivity(Result):
    """How the plants' costs, and the choice between them, depend on prices."""

    site: str
    plant: PlantResult
    """The plant of the tornado."""
    plant_index: int
    """Its index in `plants`."""
    tornado: list[Swing]
    """The widest swing first."""
    switching: list[Switching]
    plants: list[Risk]
    """The front, or the plants given, in their order."""
    most_robust: int
    """The index of the plant with the least regret at the 95th percentile."""
    shortlist: list[int]
    chp_allocation: ChpAllocation = "carnot"
    technologies: list[TechnologyFacts] = Field(default_factory=catalogue_facts)
    samples: int
    seed: int
    warnings: list[str]

    def rows(self) -> list[dict[str, Any]]:
        return [
            risk.sizes | risk.dispatch.columns() | risk.model_dump(exclude={"sizes", "dispatch"})
            for risk in self.plants
        ]
