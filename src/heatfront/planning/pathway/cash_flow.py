"""A course's money in each year, as it is paid and received."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from heatfront.appraisal.figures import Appraisal
from heatfront.appraisal.finance import capital_recovery_factor
from heatfront.appraisal.ledger import Effect
from heatfront.appraisal.lines import component_of
from heatfront.appraisal.network import network_assets, network_cost
from heatfront.appraisal.vintages import Built, serving
from heatfront.model.milestones import Milestone
from heatfront.model.network import heat_sold_mwh
from heatfront.planning.pathway.results import CashYear

_RUNNING = {
    "upkeep_eur": Effect.UPKEEP,
    "energy_eur": Effect.ENERGY,
    "co2_charge_eur": Effect.CO2_CHARGE,
    "power_sales_eur": Effect.SALES,
}


class _Outlay(NamedTuple):
    year: int
    paid_eur: float
    grant_eur: float
    lifetime_years: float


def cash_flow(built: Built, figures: Sequence[Appraisal]) -> list[CashYear]:
    milestones = [now for now, _ in built]
    end = milestones[-1].span.stop
    amounts: dict[int, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for now, own in zip(milestones, figures, strict=True):
        steady = {name: -own.ledger.total(effect).item() for name, effect in _RUNNING.items()}
        steady |= {"network_eur": -_network_eur(now), "revenue_eur": _revenue_eur(now, own)}
        for year in now.span:
            amounts[year] |= steady | {"aid_eur": _aid_eur(year, now, built, own)}
    rate = milestones[-1].case.parameters["economics.discount_rate"]
    for outlay in (*_for_the_plant(milestones, figures), *_for_a_new_network(milestones)):
        amounts[outlay.year]["investment_eur"] -= outlay.paid_eur + outlay.grant_eur
        amounts[outlay.year]["grant_eur"] += outlay.grant_eur
        if (left := outlay.year + outlay.lifetime_years - end) > 0:
            annuity = outlay.paid_eur * capital_recovery_factor(rate, outlay.lifetime_years)
            amounts[end - 1]["residual_eur"] += annuity / capital_recovery_factor(rate, left)
    nothing = dict.fromkeys(("investment_eur", "grant_eur", "residual_eur"), 0.0)
    factors = np.concatenate([now.discounting for now in milestones]).tolist()
    return [
        CashYear(
            year=year,
            net_eur=sum(own.values()),
            discount_factor=factor,
            **{name: eur + 0.0 for name, eur in (nothing | own).items()},
        )
        for (year, own), factor in zip(amounts.items(), factors, strict=True)
    ]


def tariff_of(now: Milestone) -> float | None:
    keys = now.case.scenario.pathway
    return keys.tariff_eur_per_mwh if keys else None


def _revenue_eur(now: Milestone, figures: Appraisal) -> float:
    if (tariff := tariff_of(now)) is None:
        return 0.0
    heat, cold = figures.sides().values()
    sold_mwh = heat_sold_mwh(heat.supplied_mwh.item(), now.case.parameters)
    return tariff * sold_mwh + float(cold.cost_eur_per_year.item())


def _network_eur(now: Milestone) -> float:
    network, cost = now.case.scenario.network, network_cost(now.case)
    if network is None or cost is None:
        return 0.0
    if network.new:
        return sum(each.upkeep_eur for each in network_assets(network, now.case.parameters))
    return cost.pipes_eur_per_year + cost.connections_eur_per_year


def _aid_eur(year: int, now: Milestone, built: Built, figures: Appraisal) -> float:
    """A technology's heat is shared among its units by size. An old one's years start today."""
    parameters, total = now.case.parameters, 0.0
    for unit in parameters.technologies.making("heat"):
        if rate := parameters.value(unit.key("aid_eur_per_mwh")):
            years = parameters.value(unit.key("aid_years")) or np.inf
            units = [(built[0][0], parameters.existing(unit)), *serving(unit, now, built)]
            aided = sum(size * np.clip(then.year + years - year, 0, 1) for then, size in units)
            share = aided and aided / sum(size for _, size in units)
            total += rate * share * figures.flows.delivered_mwh(unit.name).item()
    return total


def _for_the_plant(
    milestones: Sequence[Milestone], figures: Sequence[Appraisal]
) -> Iterator[_Outlay]:
    for now, own in zip(milestones, figures, strict=True):
        for unit in now.case.technologies:
            ledger = own.ledger.of(component_of(unit).__eq__)
            paid, grant = (ledger.total(each).item() for each in (Effect.INVESTMENT, Effect.GRANT))
            yield _Outlay(now.year, paid, grant, now.case.parameters.lifetime_years(unit))


def _for_a_new_network(milestones: Sequence[Milestone]) -> Iterator[_Outlay]:
    """Each milestone pays for what the network has grown by, and again whenever that wears out."""
    most_eur: dict[str, float] = defaultdict(float)
    for now in milestones:
        network = now.case.scenario.network
        for asset in (
            network_assets(network, now.case.parameters) if network and network.new else ()
        ):
            more_eur = max(asset.price_eur - most_eur[asset.component.name], 0)
            most_eur[asset.component.name] += more_eur
            grant_eur, life = more_eur * asset.grant_share, asset.lifetime_years
            for year in np.arange(now.year, milestones[-1].span.stop, life).tolist():
                yield _Outlay(int(year), more_eur - grant_eur, grant_eur, life)
