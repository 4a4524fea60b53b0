"""What the pipes and connections cost, what heat must therefore fetch, and its rivals' costs."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from heatfront.appraisal.finance import capital_recovery_factor
from heatfront.appraisal.ledger import COSTS, Component, Effect, Ledger, Line
from heatfront.base.arrays import Floats, ratio, to_rows
from heatfront.catalogue.entries import data_file
from heatfront.catalogue.parameters import Parameters
from heatfront.model.case import Case
from heatfront.model.heat_prices import HeatPrice, IndividualHeating, NetworkCost
from heatfront.model.network import (
    PIPE_COST,
    Network,
    building_kw,
    estimated_eur_per_m,
    heat_sold_mwh,
)
from heatfront.physics.pipes import pipe_diameter_m

_PIPES = Component("pipes", "Pipes", "heat")
# In MWh a metre. A break-even density is sought among these.
_DENSITIES = np.geomspace(0.01, 100, 400)


class Asset(NamedTuple):
    """A part of the network, or what heats one building."""

    component: Component
    price_eur: float
    grant_share: float
    lifetime_years: float
    upkeep_eur: float
    """For a year."""

    def line(self, discount_rate: float) -> Line:
        paid = self.price_eur * (1 - self.grant_share)
        amounts = {
            Effect.INVESTMENT: paid,
            Effect.GRANT: self.price_eur - paid,
            Effect.CAPITAL: paid * capital_recovery_factor(discount_rate, self.lifetime_years),
            Effect.UPKEEP: self.upkeep_eur,
        }
        return Line(self.component, np.ones(1), lambda _: amounts)


def _ledger(parameters: Parameters, *assets: Asset) -> Ledger:
    rate = parameters["economics.discount_rate"]
    return Ledger([asset.line(rate) for asset in assets], 1, parameters)


def _buried(component: Component, price_eur: float, parameters: Parameters) -> Asset:
    grant, years, upkeep = (
        parameters[f"network.{name}"]
        for name in ("grant_share", "lifetime_years", "fixed_om_share")
    )
    return Asset(component, price_eur, grant, years, upkeep * price_eur)


def network_assets(network: Network, parameters: Parameters) -> list[Asset]:
    """The pipes come first."""
    assets = [_buried(_PIPES, network.length_m * parameters[PIPE_COST], parameters)]
    if count := network.connections:
        values = parameters.section("network")
        service_pipes = Component("service_pipes", "Service pipes", "heat")
        assets += [
            _buried(service_pipes, count * values["service_pipe_eur"], parameters),
            Asset(
                Component("substations", "Substations", "heat"),
                count * values["substation_eur"],
                values["grant_share"],
                values["substation_years"],
                count * values["substation_om_eur"],
            ),
        ]
    return assets


def network_cost(case: Case) -> NetworkCost | None:
    network, parameters = case.scenario.network, case.parameters
    if network is None:
        return None
    sold_mwh, count = heat_sold_mwh(case.heat.mwh, parameters), network.connections
    pipes, *connections = network_assets(network, parameters)
    return NetworkCost(
        trench_m=network.length_m,
        heat_sold_mwh=sold_mwh,
        density_mwh_per_m=sold_mwh / network.length_m,
        pipe_diameter_m=pipe_diameter_m(sold_mwh / network.length_m),
        cost_eur_per_m=parameters[PIPE_COST],
        connections=count,
        building_kw=count and building_kw(network, sold_mwh, parameters),
        investment_eur=_ledger(parameters, pipes, *connections).total(Effect.INVESTMENT).item(),
        pipes_eur_per_year=_ledger(parameters, pipes).total(*COSTS).item(),
        connections_eur_per_year=_ledger(parameters, *connections).total(*COSTS).item(),
        individual=list(_individual(sold_mwh / count, parameters)) if count else [],
    )


def _individual(sold_mwh: float, parameters: Parameters) -> Iterator[IndividualHeating]:
    """For a building that would buy so much heat. The CO2 price falls on it as on the plant."""
    values = parameters.section("individual_heating")
    useful_mwh = sold_mwh * parameters["network.substation_efficiency"]
    for name, way in data_file("network")["alone"].items():
        label, carrier, efficiency = way["label"], way["carrier"], values[way["efficiency"]]
        grant_share = values["grant_share"] if way["is_granted"] else 0.0
        price_eur, years, upkeep = (values[f"{name}_{end}"] for end in ("eur", "years", "om_eur"))
        unit = Asset(Component(name, label, "heat"), price_eur, grant_share, years, upkeep)
        eur_per_mwh = values[f"{carrier}_price_eur_per_mwh"]
        if carrier not in parameters.uncharged:
            co2_t = parameters[f"carriers.{carrier}.co2_kg_per_mwh"] / 1000
            eur_per_mwh += co2_t * parameters["economics.co2_price_eur_per_t"]
        cost = _ledger(parameters, unit).total(*COSTS).item()
        cost += useful_mwh / efficiency * eur_per_mwh
        yield IndividualHeating(
            name=name,
            label=label,
            investment_eur=price_eur,
            cost_eur_per_year=cost,
            price_eur_per_mwh=cost / sold_mwh,
        )


def heat_prices(
    case: Case, network: NetworkCost, cost_eur: Floats, sent_mwh: Floats
) -> tuple[Floats, list[HeatPrice]]:
    """The price and its parts, for plants whose heat costs so much in a year."""
    sold_mwh = sent_mwh * heat_sold_mwh(1, case.parameters)
    plant = ratio(cost_eur, sent_mwh)
    parts = {
        "plant_eur_per_mwh": plant,
        "losses_eur_per_mwh": ratio(cost_eur, sold_mwh) - plant,
        "pipes_eur_per_mwh": ratio(np.array(network.pipes_eur_per_year), sold_mwh),
        "connections_eur_per_mwh": ratio(np.array(network.connections_eur_per_year), sold_mwh),
    }
    price = np.sum(list(parts.values()), axis=0)
    without_pipes = price - parts["pipes_eur_per_mwh"]
    levels = {
        rival.name: _densities_at(case, rival.price_eur_per_mwh - without_pipes)
        for rival in network.individual
    }
    bills = price * sold_mwh / (network.connections or 1)
    return price, [
        HeatPrice(
            **row,
            bill_eur_per_year=network.connections and bills[index],
            break_even_mwh_per_m={name: level[index] for name, level in levels.items()},
        )
        for index, row in enumerate(to_rows(parts))
    ]


def _densities_at(case: Case, pipes_eur_per_mwh: Floats) -> list[float | None]:
    """At which the pipes add just so much to the price. The loss share is held as it is."""
    parameters = case.parameters
    eur_per_m = np.full(len(_DENSITIES), parameters[PIPE_COST])
    if parameters.entries[PIPE_COST].basis != "given":
        eur_per_m = np.array([estimated_eur_per_m(each, case.country) for each in _DENSITIES])
    yearly = _ledger(parameters, _buried(_PIPES, 1, parameters)).total(*COSTS).item()
    # From dense to sparse, the price only rises.
    added = np.maximum.accumulate((yearly * eur_per_m / _DENSITIES)[::-1])
    if not added.all():
        return [0.0 if room >= 0 else None for room in pipes_eur_per_mwh.tolist()]
    is_reached = pipes_eur_per_mwh >= added[0]
    room = np.log(np.maximum(pipes_eur_per_mwh, added[0]))
    found = np.exp(np.interp(room, np.log(added), np.log(_DENSITIES[::-1])))
    return [each if met else None for each, met in zip(found.tolist(), is_reached, strict=True)]
