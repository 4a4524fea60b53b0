"""The lines of the ledger: what owning and running each part of a plant brings about."""

from collections.abc import Iterator, Mapping

import numpy as np

from heatfront.appraisal.finance import capital_recovery_factor
from heatfront.appraisal.ledger import (
    Coefficients,
    Component,
    Effect,
    Ledger,
    Line,
    Pricing,
    Values,
)
from heatfront.appraisal.size_curves import at_size, total_for
from heatfront.base.arrays import Amount, Floats
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import OWN_HEAT, SIDES, Exchange, Side, Technology
from heatfront.model.exchanges import CO2_FACTOR, PRICE, PUMPING, Timing, factors_of, pumps_of
from heatfront.model.flows import Flows

_UPKEEP: Coefficients = {Effect.UPKEEP: 1.0}


def ledger_of(flows: Flows, parameters: Parameters) -> Ledger:
    return Ledger(_plant_lines(flows, parameters), len(flows), parameters)


def _plant_lines(flows: Flows, parameters: Parameters) -> Iterator[Line]:
    for unit in parameters.technologies:
        if not flows.designs.uses(unit.name):
            continue
        size = flows.designs.sizes[unit.name]
        yield from owning_lines(unit, size, parameters)
        if unit.makes:
            amounts = flows.exchanged_mwh(unit, parameters)
            yield from wear_lines(unit, size, flows.output_mwh[unit.name], parameters)
            yield from carrier_lines(component_of(unit), amounts, flows.timing)
    for side in SIDES:
        pumped = {PUMPING: flows.supplied_mwh(side) * parameters[f"{side}.pump_share"]}
        yield from carrier_lines(pumps_component(side), pumped, flows.timing)


def component_of(unit: Technology) -> Component:
    return Component(unit.name, unit.label, "cold" if unit.makes == "cold" else "both")


def pumps_component(side: Side) -> Component:
    return Component(pumps_of(side), f"{side.title()} network pumps", side)


def owning_lines(unit: Technology, size: Floats, parameters: Parameters) -> Iterator[Line]:
    """The investment and fixed O&M of a unit of each size.

    What stands already costs no investment. An addition to it is priced at its own size.
    """
    component, cost = component_of(unit), parameters.value(unit.sized_key("cost_eur_per"))
    fixed_om = parameters.value(unit.sized_key("fixed_om_eur_per"))
    om_share = parameters.value(unit.key("fixed_om_share"))
    if om_share is None:
        om_share = parameters["economics.fixed_om_share"] if fixed_om is None else 0.0
    years = parameters.value(unit.key("lifetime_years")) or parameters["economics.lifetime_years"]

    def upkeep(values: Values) -> Coefficients:
        return {Effect.UPKEEP: om_share * values(unit.key("cost_factor"))}

    def investing(values: Values) -> Coefficients:
        price = values(unit.key("cost_factor"))
        grant = price * values(unit.key("grant_share"))
        recovery = _recovery(values("economics.discount_rate"), years)
        return {
            Effect.INVESTMENT: price - grant,
            Effect.GRANT: grant,
            Effect.CAPITAL: (price - grant) * recovery,
            **upkeep(values),
        }

    if existing := parameters.existing(unit):
        yield Line(component, total_for(cost, np.minimum(size, existing)), upkeep)
    added = np.maximum(size - existing, 0) if existing else size
    yield Line(component, total_for(cost, added), investing)
    if fixed_om is not None:
        yield Line(component, total_for(fixed_om, size), lambda _: _UPKEEP)


def _recovery(rate: Amount, years: float) -> Amount:
    if isinstance(rate, np.ndarray):
        return np.array([capital_recovery_factor(each, years) for each in rate.tolist()])
    return capital_recovery_factor(rate, years)


def wear_lines(
    unit: Technology, size: Floats, output_mwh: Floats, parameters: Parameters
) -> Iterator[Line]:
    """The O&M that follows a unit's output."""
    if (eur_per_mwh := parameters.value(unit.key("variable_om_eur_per_mwh"))) is not None:
        yield Line(component_of(unit), output_mwh * at_size(eur_per_mwh, size), lambda _: _UPKEEP)


def carrier_lines(
    component: Component, amounts_mwh: Mapping[Exchange, Floats], timing: Mapping[Timing, Floats]
) -> Iterator[Line]:
    """Each carrier at its yearly mean factors, and what the hours of its use add to that."""
    for exchange, mwh in amounts_mwh.items():
        if exchange.carrier == OWN_HEAT:
            continue
        yield Line(component, mwh, _buying(exchange.carrier), exchange)
        for factor in factors_of(exchange):
            if (amount := timing.get(Timing(component.name, factor))) is not None:
                yield Line(component, amount, _TIMING[factor.name])


def _buying(carrier: str) -> Pricing:
    def coefficients(values: Values) -> Coefficients:
        def of(factor: str) -> Amount:
            return values(f"carriers.{carrier}.{factor}")

        return {
            Effect.ENERGY: of(PRICE),
            **_emitting(values, of(CO2_FACTOR)),
            Effect.NONRENEWABLE_MWH: of("nonrenewable_primary_factor"),
            Effect.RENEWABLE_MWH: of("renewable_primary_factor"),
        }

    return coefficients


def _emitting(values: Values, kg: Amount = 1.0) -> Coefficients:
    charge_eur = kg * values("economics.co2_price_eur_per_t") / 1000
    return {Effect.CO2_KG: kg, Effect.CO2_CHARGE: charge_eur}


_TIMING: dict[str, Pricing] = {PRICE: lambda _: {Effect.ENERGY: 1.0}, CO2_FACTOR: _emitting}
