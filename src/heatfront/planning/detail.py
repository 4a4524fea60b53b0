"""One plant in depth: its hours, what each part costs, and what moves that cost."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from heatfront.appraisal.ledger import Effect, Ledger
from heatfront.appraisal.lines import ledger_of
from heatfront.catalogue.technologies import Exchange
from heatfront.model.case import Case
from heatfront.model.flows import Flows
from heatfront.model.hours import Hours
from heatfront.model.naming import UNMET_KEYS, input_key, output_key
from heatfront.model.plant import PlantResult
from heatfront.planning.evaluate import check_supplies_heat, hours_of
from heatfront.planning.plants import describe
from heatfront.planning.sensitivity.ranges import uncertain_values
from heatfront.planning.sensitivity.results import Swing
from heatfront.planning.sensitivity.tornado import tornado


class ComponentCosts(NamedTuple):
    """A component's sums in the ledger. Money is for a year, but for the investment and grant."""

    name: str
    label: str
    exchanged_mwh: dict[Exchange, float]
    """The carriers that it buys and sells."""
    investment_eur: float
    grant_eur: float
    capital_eur: float
    upkeep_eur: float
    energy_eur: float
    co2_charge_eur: float
    sales_eur: float
    """Below zero where they earn money."""
    aid_eur: float
    """Below zero."""
    co2_t: float


@dataclass(frozen=True)
class PlantDetail:
    case: Case
    plant: PlantResult
    """As it was listed. The rest is from its hours, and may differ a little from a cube's."""
    simulated: PlantResult
    baseline: PlantResult
    baseline_is_existing: bool
    hours: Hours
    flows: Flows
    components: list[ComponentCosts]
    tornado: list[Swing]


def plant_detail(case: Case, plant: PlantResult) -> PlantDetail:
    parameters, hours = case.parameters, hours_of(case, plant)
    flows = hours.summed(parameters, case.departures)
    check_supplies_heat(case, flows)
    (simulated,), common = describe(case, flows)
    values = uncertain_values(case.scenario.sensitivity, parameters, flows.designs.used())
    return PlantDetail(
        case,
        plant,
        simulated,
        common["baseline"],
        common["baseline_is_existing"],
        hours,
        flows,
        _components(ledger_of(flows, parameters)),
        tornado(case, flows, values),
    )


def listed_flows(detail: PlantDetail) -> Flows:
    """The flows that give the plant's figures as it was listed, which a cube interpolates.

    A plant whose cost depends on its hours is never from a cube, so its own flows are those.
    """
    flows, listed = detail.flows, detail.plant.flows
    if flows.timing:
        return flows
    return replace(
        flows,
        output_mwh={name: np.array([listed[output_key(name)]]) for name in flows.output_mwh},
        input_mwh={name: np.array([listed[input_key(name)]]) for name in flows.input_mwh},
        unmet_mwh={side: np.array([listed[key]]) for side, key in UNMET_KEYS.items()},
    )


def _components(ledger: Ledger) -> list[ComponentCosts]:
    """Of a table's only plant."""
    money = (
        Effect.INVESTMENT,
        Effect.GRANT,
        Effect.CAPITAL,
        Effect.UPKEEP,
        Effect.ENERGY,
        Effect.CO2_CHARGE,
        Effect.SALES,
        Effect.AID,
    )
    found = []
    for component in ledger.components():
        own = ledger.of(component.__eq__)
        exchanged = {line.exchange: line.quantity.item() for line in own.lines if line.exchange}
        sums = [*(own.total(e).item() for e in money), own.total(Effect.CO2_KG).item() / 1000]
        if any(sums) or any(exchanged.values()):
            found.append(ComponentCosts(component.name, component.label, exchanged, *sums))
    return found
