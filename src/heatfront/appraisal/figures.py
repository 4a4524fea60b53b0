"""The figures by which plants are compared: in total, and for heat and cold apart."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from heatfront.appraisal.ledger import Amount, Item, ledger, supplied_mwh, weighted_use
from heatfront.catalogue.entries import carriers, technologies, with_role
from heatfront.catalogue.parameters import Parameters
from heatfront.columns import Columns, Floats, ratio, row_count


class Figures(NamedTuple):
    total: Columns
    heat: Columns
    cold: Columns
    use_mwh: Columns
    """Each carrier's yearly use."""


def appraise(flows: Columns, parameters: Parameters) -> Figures:
    items = list(ledger(flows, parameters))
    count = row_count(flows)
    heat_mwh, cold_mwh = supplied_mwh(flows, "heat"), supplied_mwh(flows, "cold")
    shared, heat_only, cold_only = (
        _Sums([item for item in items if item.serves == serves], count).amounts(parameters)
        for serves in ("both", "heat", "cold")
    )
    drive_mwh = flows["absorption_drive_mwh"]
    to_cold = ratio(drive_mwh, drive_mwh + heat_mwh)
    total = {name: shared[name] + heat_only[name] + cold_only[name] for name in shared}
    # A chiller that makes no cold still has to be paid for, and then heat pays.
    cold = {
        name: np.where(cold_mwh > 0, cold_only[name] + shared[name] * to_cold, 0) for name in shared
    }
    heat = {name: total[name] - cold[name] for name in shared}
    return Figures(
        _per_mwh(total, heat_mwh + cold_mwh) | _shares(flows) | _unmet_shares(flows),
        _per_mwh(heat, heat_mwh),
        _per_mwh(cold, cold_mwh),
        {f"{name}_use_mwh": mwh for name, mwh in _Sums(items, count).use_mwh.items()},
    )


def totals(flows: Columns, parameters: Parameters) -> Columns:
    """The figures of whole plants only, which is all that ranking them needs."""
    amounts = _Sums(ledger(flows, parameters), row_count(flows)).amounts(parameters)
    figures = _per_mwh(amounts, supplied_mwh(flows, "heat") + supplied_mwh(flows, "cold"))
    return figures | _unmet_shares(flows) | {"biomass_mwh": amounts["biomass_use_mwh"]}


def _shares(flows: Columns) -> Columns:
    produced = sum(flows[t.output_key] for t in technologies().values() if t.makes_heat)
    solar = sum(flows[t.output_key] for t in with_role("collector"))
    return {
        "solar_share": ratio(np.asarray(solar), np.asarray(produced)),
        "gas_share": ratio(flows["gas_boiler_mwh"], np.asarray(produced)),
    }


def _unmet_shares(flows: Columns) -> Columns:
    return {
        f"unmet_{side}_share": ratio(flows[f"unmet_{side}_mwh"], flows[f"{side}_demand_mwh"])
        for side in ("heat", "cold")
    }


class _Sums:
    def __init__(self, items: Iterable[Item], count: int) -> None:
        self.investment_eur, self.capital_eur, self.upkeep_eur = np.zeros((3, count))
        self.use_mwh = {carrier: np.zeros(count) for carrier in carriers()}
        self.timing: dict[str, Amount] = defaultdict(float)
        for item in items:
            self.investment_eur += item.investment_eur
            self.capital_eur += item.capital_eur
            self.upkeep_eur += item.scaling_upkeep_eur
            self.upkeep_eur += item.other_upkeep_eur
            for carrier, mwh in item.use_mwh.items():
                self.use_mwh[carrier] += mwh
            for factor, amount in item.timing.items():
                self.timing[factor] += amount

    def amounts(self, parameters: Parameters) -> Columns:
        def weighted(factor: str) -> Floats:
            return weighted_use(self.use_mwh, self.timing, factor, parameters)

        co2_kg = weighted("co2_kg_per_mwh")
        charge_eur = co2_kg * (parameters["economics.co2_price_eur_per_t"] / 1000)
        return {
            "investment_eur": self.investment_eur,
            "capital_eur": self.capital_eur,
            "running_eur": self.upkeep_eur + weighted("price_eur_per_mwh") + charge_eur,
            "co2_kg": co2_kg,
            "nonrenewable_mwh": weighted("nonrenewable_primary_factor"),
            "renewable_mwh": weighted("renewable_primary_factor"),
            "biomass_use_mwh": self.use_mwh["biomass"],
        }


def _per_mwh(amounts: Columns, energy_mwh: Floats) -> Columns:
    per_mwh = ratio(np.ones(1), energy_mwh)
    cost_eur = amounts["capital_eur"] + amounts["running_eur"]
    primary_mwh = amounts["renewable_mwh"] + amounts["nonrenewable_mwh"]
    return {
        "lcoe_eur_per_mwh": cost_eur * per_mwh,
        "co2_kg_per_mwh": amounts["co2_kg"] * per_mwh,
        "capex_eur_per_mwh": amounts["capital_eur"] * per_mwh,
        "opex_eur_per_mwh": amounts["running_eur"] * per_mwh,
        "renewable_share": ratio(amounts["renewable_mwh"], primary_mwh),
        "nonrenewable_primary_factor": amounts["nonrenewable_mwh"] * per_mwh,
        "investment_eur": amounts["investment_eur"],
        "supplied_mwh": energy_mwh,
        "cost_eur_per_year": cost_eur,
        "co2_t_per_year": amounts["co2_kg"] / 1000,
    }
