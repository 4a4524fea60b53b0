"""The ledger's lines for one year of a plant, each as an amount times prices that can change."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from heatfront.appraisal.ledger import Coefficients, Component, Effect, Line
from heatfront.appraisal.lines import (
    building_lines,
    connection_lines,
    ledger_of,
    owning_lines,
    standing_lines,
)
from heatfront.appraisal.network import network_assets
from heatfront.base.words import in_words
from heatfront.catalogue.technologies import Technology
from heatfront.model.case import Case
from heatfront.model.flows import Flows
from heatfront.reports.accounts.prices import RATE, Prices
from heatfront.reports.formulas import Cell, Formula, annuity

# The ledger's effects that are money, by the names of their columns.
MONEY = {
    Effect.INVESTMENT: "investment_eur",
    Effect.CAPITAL: "capital_eur_per_year",
    Effect.UPKEEP: "upkeep_eur_per_year",
    Effect.ENERGY: "energy_eur_per_year",
    Effect.CO2_CHARGE: "co2_charge_eur_per_year",
    Effect.SALES: "sales_eur_per_year",
    Effect.AID: "aid_eur_per_year",
    Effect.GRANT: "grant_eur",
}

# The sun and the air have a line in the ledger, which is of no use here unless it has one of these.
_CHARGED = (Effect.ENERGY, Effect.CO2_KG)


class Build(NamedTuple):
    """A unit of a plan, which keeps the prices of the milestone at which it was built."""

    unit: Technology
    size: float
    year: int
    column: int
    case: Case


class Period(NamedTuple):
    """A year of a plant."""

    case: Case
    flows: Flows
    column: int = 0
    """Of its prices."""
    builds: Sequence[Build] | None = None
    """Those that stand. It is None for a plant that is no part of a plan."""


class CostLine(NamedTuple):
    component: Component
    item: str
    amount: Cell
    unit: str
    money: dict[Effect, Cell]
    co2_t: float
    lifetime_years: float
    """Of what is bought in this period; zero if nothing is."""


def _line(
    component: Component,
    item: str,
    amount: tuple[float, str],
    per_unit: Coefficients,
    paid_off: tuple[float, float] = (0, 0),
    *,
    is_new: bool = True,
) -> Iterator[CostLine]:
    """`paid_off` is the discount rate and the life of an investment. An empty line is left out."""
    cell, (rate, years) = Cell(amount[0]), paid_off
    prices: dict[Effect, Any] = {effect: per_unit.get(effect, 0.0) for effect in MONEY}
    money = {effect: Cell(cell * price) for effect, price in prices.items()}
    if years:
        paid = money[Effect.INVESTMENT] if is_new else cell * prices[Effect.INVESTMENT]
        money[Effect.CAPITAL] = Cell(paid * annuity(rate, years))
    if not is_new:
        money |= {Effect.INVESTMENT: Cell(0.0), Effect.GRANT: Cell(0.0)}
    co2_t = amount[0] * float(per_unit.get(Effect.CO2_KG, 0.0)) / 1000
    if amount[0] and (co2_t or any(isinstance(each.content, Formula) for each in money.values())):
        yield CostLine(component, item, cell, amount[1], money, co2_t, years if is_new else 0)


def plant_lines(period: Period, prices: Prices) -> list[CostLine]:
    """The lines of each component stand together."""
    parameters = period.case.parameters
    lines = [*_owning(period, prices), *_running(period, prices)]
    order = {unit.name: place for place, unit in enumerate(parameters.technologies)}
    return sorted(lines, key=lambda line: order.get(line.component.name, len(order)))


def _owning(period: Period, prices: Prices) -> Iterator[CostLine]:
    case, parameters = period.case, period.case.parameters
    for unit in case.technologies:
        size, old = period.flows.designs.sizes[unit.name], parameters.existing(unit)
        if not size.item():
            continue
        now = Build(unit, max(size.item() - old, 0), 0, period.column, case)
        if period.builds is None:
            yield from _owned(owning_lines(unit, size, parameters), now, period, prices)
            continue
        yield from _owned(standing_lines(unit, np.array([old]), parameters), now, period, prices)
        yield from _owned(connection_lines(unit, size, parameters), now, period, prices)
        for build in (build for build in period.builds if build.unit.name == unit.name):
            lines = building_lines(unit, np.array([build.size]), build.case.parameters)
            yield from _owned(lines, build, period, prices)


def _owned(
    lines: Iterable[Line], build: Build, period: Period, prices: Prices
) -> Iterator[CostLine]:
    """The ledger has a unit's whole price as the quantity. Here it is the size times a cost."""
    unit, parameters = build.unit, build.case.parameters
    built = f", built in {build.year}" if build.year else ""
    for line in lines:
        per_eur = line.coefficients(lambda key: prices.of(key, build.column))
        quantity, is_bought = line.quantity.item(), Effect.INVESTMENT in per_eur
        size = build.size if is_bought else parameters.existing(unit)
        follows_cost = isinstance(per_eur.get(Effect.UPKEEP), Formula)
        if size and (is_bought or (follows_cost and not prices.follows_size(unit))):
            cost = prices.unit_cost(unit, size, quantity, build.column)
            rate, years = prices.of(RATE, build.column), parameters.lifetime_years(unit)
            yield from _line(
                line.component,
                f"The new unit{built}" if is_bought else "Upkeep of the old unit",
                (size, unit.size_unit),
                {effect: cost * float_of(each) for effect, each in per_eur.items()},
                (rate, years if is_bought else 0),
                is_new=build.column == period.column,
            )
        elif Effect.ENERGY in per_eur:
            yield from _line(line.component, "Grid connection", (quantity, "kW"), per_eur)
        elif not is_bought:
            yield from _line(line.component, f"Fixed upkeep{built}", (quantity, "€"), per_eur)


def float_of(amount: object) -> float:
    """A coefficient at one set of prices, with its formula if it has one."""
    assert isinstance(amount, float)
    return amount


def aid_rate(unit: Technology, period: Period, prices: Prices) -> float | None:
    key = unit.key("aid_eur_per_mwh")
    return prices.of(key, period.column) if key in period.case.parameters.entries else None


def _running(period: Period, prices: Prices) -> Iterator[CostLine]:
    parameters = period.case.parameters
    for line in ledger_of(period.flows, parameters, lambda *_: ()).lines:
        per_unit = line.coefficients(lambda key: prices.of(key, period.column))
        item, unit = "What its hours add to the mean price", "€"
        if Effect.HEAT_MWH in per_unit:
            item, unit = "Aid on its heat, spread over its life", "MWh"
            per_unit = _aid(parameters.technologies[line.component.name], period, prices)
        elif exchange := line.exchange:
            if exchange.carrier == "ambient" and not any(per_unit[each] for each in _CHARGED):
                continue
            way = "sold" if exchange.sold else "used"
            item, unit = f"{in_words(exchange.carrier)} {way}", "MWh"
        elif Effect.UPKEEP in per_unit:
            item = "Upkeep that follows its use"
        elif Effect.CO2_KG in per_unit:
            item, unit = "What its hours add to the mean CO2", "kg"
        yield from _line(line.component, item, (line.quantity.item(), unit), per_unit)


def _aid(unit: Technology, period: Period, prices: Prices) -> Coefficients:
    if (eur_per_mwh := aid_rate(unit, period, prices)) is None:
        return {}
    parameters, rate = period.case.parameters, prices.of(RATE, period.column)
    life = parameters.lifetime_years(unit)
    years = min(parameters.value(unit.key("aid_years")) or life, life)
    share = annuity(rate, life) / annuity(rate, years) if years < life else 1.0
    return {Effect.AID: -(eur_per_mwh * share)}


def network_lines(period: Period, prices: Prices) -> Iterator[CostLine]:
    if (network := period.case.scenario.network) is None:
        return
    for asset in network_assets(network, prices.as_parameters(period.column)):
        grant = asset.price_eur * asset.grant_share
        yield from _line(
            asset.component,
            "The whole network's, at its price when new",
            (1.0, ""),
            {
                Effect.INVESTMENT: asset.price_eur * (1 - asset.grant_share),
                Effect.GRANT: grant,
                Effect.UPKEEP: asset.upkeep_eur,
            },
            (prices.of(RATE, period.column), float(asset.lifetime_years)),
        )
