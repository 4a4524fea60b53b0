"""What a unit takes in and gives out for its output, in a year or in each hour."""

from collections.abc import Mapping
from typing import NamedTuple

from heatfront.base.arrays import Floats
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import Exchange, Side, Technology
from heatfront.physics.drivers import Factor

PUMPING = Exchange("electricity")
"""What the pumps of a network take."""
PRICE, CO2_FACTOR = "price_eur_per_mwh", "co2_kg_per_mwh"
EXPORT_PRICE = Factor("electricity", "export_price_eur_per_mwh")


class Timing(NamedTuple):
    """A technology or a network's pumps, and a factor that changes by the hour."""

    user: str
    factor: Factor


def pumps_of(side: Side) -> str:
    """The name of a network's pumps, among the users of carriers."""
    return f"{side}_pumps"


def per_output(unit: Technology, exchange: Exchange, parameters: Parameters) -> float:
    """Of an exchange that is the same in every hour."""
    times = parameters[unit.key(exchange.times)] if exchange.times else 1.0
    return times / parameters[unit.key(exchange.over)] if exchange.over else times


def exchanged(
    unit: Technology, output: Floats, inputs: Mapping[str, Floats], parameters: Parameters
) -> dict[Exchange, Floats]:
    """The amount of each exchange, in the unit of `output`.

    `inputs` holds, by technology, the simulated input of each unit whose input changes by the hour.
    """
    amounts = {}
    for exchange in unit.exchanges:
        if exchange.share is None:
            factor = per_output(unit, exchange, parameters)
            amounts[exchange] = output if factor == 1 else output * factor
        elif exchange.share == "hourly":
            amounts[exchange] = inputs[unit.name]
        else:
            amounts[exchange] = output - inputs[unit.name]
    return amounts


def factors_of(exchange: Exchange) -> list[Factor]:
    """Those that apply to it and may change by the hour."""
    if exchange.sold:
        return [EXPORT_PRICE]
    return [Factor(exchange.carrier, name) for name in (PRICE, CO2_FACTOR)]


def timed(
    user: str, amounts: Mapping[Exchange, Floats], departures: Mapping[Factor, Floats]
) -> dict[Timing, Floats]:
    """Each hour's amount times each factor's departure from its mean."""
    return {
        Timing(user, factor): amount * departures[factor]
        for exchange, amount in amounts.items()
        for factor in factors_of(exchange)
        if factor in departures
    }
