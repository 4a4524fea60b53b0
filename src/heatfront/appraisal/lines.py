"""The lines of the ledger: what owning and running each part of a plant brings about."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial

import numpy as np

from heatfront.appraisal.allocation import HeatsPart, heats_part, whole
from heatfront.appraisal.finance import capital_recovery_factor
from heatfront.appraisal.heat_sources import aided_share_of_life, counted_as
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
from heatfront.base.arrays import Amount, Floats, ratio
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import OWN_HEAT, SIDES, Exchange, Side, Technology
from heatfront.model.exchanges import (
    CO2_FACTOR,
    EXPORT_PRICE,
    PRICE,
    PUMPING,
    Timing,
    factors_of,
    per_output,
    pumps_of,
)
from heatfront.model.flows import Flows
from heatfront.physics import stores
from heatfront.physics.drivers import Factor

_UPKEEP: Coefficients = {Effect.UPKEEP: 1.0}
_CONNECTION = "carriers.electricity.connection_eur_per_kw"


Owning = Callable[[Technology, Floats, Parameters], Iterable[Line]]


def ledger_of(flows: Flows, parameters: Parameters, owning: Owning | None = None) -> Ledger:
    """`owning` takes the place of `owning_lines`, for units that were built in other years."""
    return Ledger(_plant_lines(flows, parameters, owning or owning_lines), len(flows), parameters)


def _plant_lines(flows: Flows, parameters: Parameters, owning: Owning) -> Iterator[Line]:
    for unit in parameters.technologies:
        if not flows.designs.uses(unit.name):
            continue
        size = flows.designs.sizes[unit.name]
        yield from owning(unit, size, parameters)
        if unit.makes == "heat":
            yield heat_line(unit, flows.delivered_mwh(unit.name), parameters)
        if unit.makes:
            amounts = flows.exchanged_mwh(unit, parameters)
            yield from wear_lines(unit, size, flows.output_mwh[unit.name], parameters)
            yield from carrier_lines(unit, amounts, flows.timing, parameters)
        elif parameters.value(unit.key("variable_om_eur_per_mwh")):
            held_kwh = size * stores.kwh_per_m3(unit, parameters)
            share = ratio(held_kwh, stores.as_one_store(flows.designs.sizes, parameters)[0])
            yield from wear_lines(unit, size, flows.store_cycled_mwh * share, parameters)
    for side in SIDES:
        pumped_mwh = flows.supplied_mwh(side) * parameters[f"{side}.pump_share"]
        yield from pump_lines(side, pumped_mwh, flows.timing, parameters)


def component_of(unit: Technology) -> Component:
    return Component(unit.name, unit.label, "cold" if unit.makes == "cold" else "both")


def owning_lines(unit: Technology, size: Floats, parameters: Parameters) -> Iterator[Line]:
    """The investment and fixed O&M of a unit of each size.

    What stands already costs no investment. An addition to it is priced at its own size.
    """
    existing = parameters.existing(unit)
    if existing:
        yield from _old_unit_lines(unit, np.minimum(size, existing), parameters)
    yield from _investing_lines(
        unit, np.maximum(size - existing, 0) if existing else size, parameters
    )
    yield from _fixed_om_lines(unit, size, parameters)
    yield from connection_lines(unit, size, parameters)


def standing_lines(unit: Technology, size: Floats, parameters: Parameters) -> Iterator[Line]:
    """Of a unit that stands already, apart from any other of its kind."""
    yield from _old_unit_lines(unit, size, parameters)
    yield from _fixed_om_lines(unit, size, parameters)


def _old_unit_lines(unit: Technology, size: Floats, parameters: Parameters) -> Iterator[Line]:
    """The O&M that is a share of what a unit that stands already would cost to build."""
    cost, share = parameters.value(unit.sized_key("cost_eur_per")), _om_share(unit, parameters)
    yield Line(
        component_of(unit),
        total_for(cost, size),
        lambda values: {Effect.UPKEEP: share * values(unit.key("cost_factor"))},
    )


def building_lines(unit: Technology, size: Floats, parameters: Parameters) -> Iterator[Line]:
    """Of a unit that is built apart from any other of its kind."""
    yield from _investing_lines(unit, size, parameters)
    yield from _fixed_om_lines(unit, size, parameters)


def _investing_lines(unit: Technology, size: Floats, parameters: Parameters) -> Iterator[Line]:
    om_share, years = _om_share(unit, parameters), parameters.lifetime_years(unit)

    def investing(values: Values) -> Coefficients:
        price = values(unit.key("cost_factor"))
        grant = price * values(unit.key("grant_share"))
        recovery = _at_rate(partial(capital_recovery_factor, lifetime_years=years), values)
        return {
            Effect.INVESTMENT: price - grant,
            Effect.GRANT: grant,
            Effect.CAPITAL: (price - grant) * recovery,
            Effect.UPKEEP: om_share * price,
        }

    cost = parameters.value(unit.sized_key("cost_eur_per"))
    yield Line(component_of(unit), total_for(cost, size), investing)


def _om_share(unit: Technology, parameters: Parameters) -> float:
    if (own := parameters.value(unit.key("fixed_om_share"))) is not None:
        return float(own)
    has_amount = parameters.value(unit.sized_key("fixed_om_eur_per")) is not None
    return 0.0 if has_amount else parameters["economics.fixed_om_share"]


def _fixed_om_lines(unit: Technology, size: Floats, parameters: Parameters) -> Iterator[Line]:
    if (fixed_om := parameters.value(unit.sized_key("fixed_om_eur_per"))) is not None:
        yield Line(component_of(unit), total_for(fixed_om, size), lambda _: _UPKEEP)


def connection_lines(unit: Technology, size: Floats, parameters: Parameters) -> Iterator[Line]:
    """The yearly fee for its grid connection."""
    if parameters.value(_CONNECTION) and unit.takes("electricity"):
        drawn_kw = size * _most_drawn(unit, parameters)
        yield Line(component_of(unit), drawn_kw, lambda of: {Effect.ENERGY: of(_CONNECTION)})


def _most_drawn(unit: Technology, parameters: Parameters) -> float:
    """The electricity that it takes for each kW of its size, at full output in its worst hour."""
    if unit.has_hourly_input:
        return 1 / parameters[unit.key("lowest_cop")]
    return sum(
        per_output(unit, e, parameters) for e in unit.exchanges if e.carrier == "electricity"
    )


def _at_rate(factor: Callable[[float], float], values: Values) -> Amount:
    rate = values("economics.discount_rate")
    if isinstance(rate, np.ndarray):
        return np.array([factor(each) for each in rate.tolist()])
    return factor(rate)


def heat_line(unit: Technology, delivered_mwh: Floats, parameters: Parameters) -> Line:
    """What a unit's heat counts as in law, and its aid, which is spread over the unit's life."""
    counts, aid = counted_as(unit, parameters), parameters.value(unit.key("aid_eur_per_mwh"))

    def aided(values: Values) -> Coefficients:
        share = _at_rate(partial(aided_share_of_life, unit, parameters), values)
        return {**counts, Effect.AID: -aid * share}

    return Line(component_of(unit), delivered_mwh, aided if aid else lambda _: counts)


def wear_lines(
    unit: Technology, size: Floats, output_mwh: Floats, parameters: Parameters
) -> Iterator[Line]:
    """The O&M that follows a unit's output, or what a store takes in and gives out."""
    if (eur_per_mwh := parameters.value(unit.key("variable_om_eur_per_mwh"))) is not None:
        yield Line(component_of(unit), output_mwh * at_size(eur_per_mwh, size), lambda _: _UPKEEP)


def carrier_lines(
    unit: Technology,
    amounts_mwh: Mapping[Exchange, Floats],
    timing: Mapping[Timing, Floats],
    parameters: Parameters,
) -> Iterator[Line]:
    """What a unit buys and sells."""
    component = component_of(unit)
    for exchange, mwh in amounts_mwh.items():
        if exchange.sold:
            yield Line(component, mwh, _selling(exchange.carrier, parameters), exchange)
        elif exchange.carrier != OWN_HEAT:
            buying = _buying(exchange.carrier, heats_part(unit, parameters), parameters)
            yield Line(component, mwh, buying, exchange)
        yield from _timing_lines(component, exchange, timing, parameters)


def pump_lines(
    side: Side, pumped_mwh: Floats, timing: Mapping[Timing, Floats], parameters: Parameters
) -> Iterator[Line]:
    component = Component(pumps_of(side), f"{side.title()} network pumps", side)
    yield Line(component, pumped_mwh, _buying(PUMPING.carrier, whole, parameters), PUMPING)
    yield from _timing_lines(component, PUMPING, timing, parameters)


def _timing_lines(
    component: Component,
    exchange: Exchange,
    timing: Mapping[Timing, Floats],
    parameters: Parameters,
) -> Iterator[Line]:
    """What the hours of use add to a carrier at its yearly mean factors."""
    for factor in factors_of(exchange):
        if (amount := timing.get(Timing(component.name, factor))) is not None:
            yield Line(component, amount, _departing(factor, parameters))


def _departing(factor: Factor, parameters: Parameters) -> Pricing:
    """Of a quantity that is in the unit of its effect already: € or kg."""
    if factor.name == CO2_FACTOR:
        return lambda values: {
            Effect.CO2_KG: 1.0,
            Effect.CO2_CHARGE: _co2_eur_per_kg(factor.carrier, values, parameters),
        }
    return lambda _: {Effect.ENERGY: 1.0} if factor.name == PRICE else {Effect.SALES: -1.0}


def _co2_eur_per_kg(carrier: str, values: Values, parameters: Parameters) -> Amount:
    if carrier in parameters.uncharged:
        return 0.0
    return values("economics.co2_price_eur_per_t") / 1000


def _buying(carrier: str, part: HeatsPart, parameters: Parameters) -> Pricing:
    """All the fuel is paid for, and so is all its CO2. The heat answers only for its own part."""

    def coefficients(values: Values) -> Coefficients:
        def of(factor: str) -> Amount:
            return values(f"carriers.{carrier}.{factor}")

        return {
            Effect.ENERGY: of(PRICE),
            Effect.CO2_CHARGE: of(CO2_FACTOR) * _co2_eur_per_kg(carrier, values, parameters),
            **{effect: part(of(factor), factor, values) for effect, factor in _FOOTPRINTS.items()},
        }

    return coefficients


def _selling(carrier: str, parameters: Parameters) -> Pricing:
    """At the flat price, or else at the hourly one, which is the price paid less its surcharge."""

    def coefficients(values: Values) -> Coefficients:
        def of(name: str) -> Amount:
            return values(f"carriers.{carrier}.{name}")

        is_flat = EXPORT_PRICE.key in parameters.entries
        price = of(EXPORT_PRICE.name) if is_flat else of(PRICE) - of("surcharge_eur_per_mwh")
        return {Effect.SALES: of("export_fee_eur_per_mwh") - price}

    return coefficients


_FOOTPRINTS = {
    Effect.CO2_KG: CO2_FACTOR,
    Effect.NONRENEWABLE_MWH: "nonrenewable_primary_factor",
    Effect.RENEWABLE_MWH: "renewable_primary_factor",
}
