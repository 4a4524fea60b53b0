"""What `pathway` returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from pydantic import PrivateAttr

from heatfront.base.results import Result
from heatfront.base.schema import Model
from heatfront.catalogue.facts import TechnologyFacts
from heatfront.model.flows import Flows
from heatfront.model.heat_prices import NetworkCost
from heatfront.model.plant import PlantResult
from heatfront.model.scenario import ChpAllocation
from heatfront.planning.results import plant_row


class PlanYear(Model):
    """A milestone."""

    year: int
    until_year: int
    """The last year that it stands for."""
    built: dict[str, float]
    """By size key."""
    retired: dict[str, float]
    """What has gone since the milestone before, or since today."""
    plant: PlantResult
    """All that stands. Its investment is that of this milestone, its cost has the annuities of all
    that was built and still serves, and its savings are against carrying on."""
    heat_by_source_mwh: dict[str, float]
    """By technology, less what is dumped."""
    co2_kg_per_mwh_sold: float
    verdicts: dict[str, bool]
    """For each rule set, whether the plant passes in every year that the milestone stands for."""
    planned_for: list[str]
    """For each step of the scenario's rule set, the way in which it is met."""
    network: NetworkCost | None


class CashYear(Model):
    """Money that goes out is below zero."""

    year: int
    investment_eur: float
    """Before grants. It includes the network if that is new."""
    grant_eur: float
    upkeep_eur: float
    energy_eur: float
    co2_charge_eur: float
    network_eur: float
    """Its upkeep, and its annuity unless it is new."""
    power_sales_eur: float
    aid_eur: float
    """As it is paid, and not spread over the unit's life."""
    revenue_eur: float
    """The heat sold at the tariff, and any cold at its cost. It is zero with no tariff."""
    residual_eur: float
    """In the last year: the value of the life that is left in what was built."""
    net_eur: float
    discount_factor: float


class Course(Model):
    """One way through the years."""

    present_cost_eur: float
    """Of the plant alone, discounted to the first milestone."""
    lcoe_eur_per_mwh: float
    """The present cost, divided by the discounted energy that is sent out."""
    heat_price_eur_per_mwh: float | None
    """The one price that would pay for the plant and the network over all the years."""
    investment_eur: float
    """In the plant, less grants and not discounted."""
    co2_t: float
    """Of all the years together."""
    npv_eur: float | None
    """Of the cash flow. It is null with no tariff."""
    irr: float | None
    """Likewise. It is also null unless the cash flow starts with an outlay that brings a return."""
    years: list[PlanYear]
    cash_flow: list[CashYear]


@dataclass(frozen=True)
class Operation:
    """Each milestone's flows. They are no part of a result's value, so they are not compared."""

    plan: Sequence[Flows] = field(default=(), compare=False)
    carrying_on: Sequence[Flows] = field(default=(), compare=False)


class Pathway(Course, Result):
    """What to build in each milestone year, and what that costs."""

    name: str
    """The scenario's."""
    site: str
    country: str
    rules: str | None
    optimality_gap_eur_per_mwh: float
    """No pathway that meets the limits has an LCOE that is lower by more than this."""
    carrying_on: Course
    """Today's plant, replaced like for like as it retires, with no regard to any limit. A gas
    boiler makes up what it lacks."""
    chp_allocation: ChpAllocation
    technologies: list[TechnologyFacts]
    warnings: list[str]
    _operation: Operation = PrivateAttr(Operation())

    def rows(self) -> list[dict[str, Any]]:
        return [milestone_row(each) for each in self.years]


def with_operation(result: Pathway, operation: Operation) -> Pathway:
    result._operation = operation
    return result


def operation_of(result: Pathway) -> Operation:
    """Like the request, a report needs it, and a result that was read back from JSON lacks it."""
    return result._operation


def milestone_row(each: PlanYear) -> dict[str, Any]:
    return {
        "year": each.year,
        "until_year": each.until_year,
        **{f"built_{key}": size for key, size in each.built.items()},
        **{f"retired_{key}": size for key, size in each.retired.items()},
        **{k: v for k, v in plant_row(each.plant).items() if not k.startswith("weight_")},
        **{f"passes_{name.replace('-', '_')}": met for name, met in each.verdicts.items()},
    }
