"""Sharing a CHP unit's CO2 and primary energy between its heat and its power."""

from collections.abc import Callable

import numpy as np

from heatfront.appraisal.ledger import Values
from heatfront.base.arrays import Amount
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import Technology
from heatfront.physics.heat_pumps import ZERO_C_K

HeatsPart = Callable[[Amount, str, Values], Amount]
"""From a factor of the fuel, and that factor's name, to the part that the heat answers for."""


def whole(value: Amount, _factor: str, _values: Values) -> Amount:
    return value


def heats_part(unit: Technology, parameters: Parameters) -> HeatsPart:
    """By `economics.chp_allocation`. A unit that sells no power answers for the whole."""
    if not unit.sells_power:
        return whole
    heat, power = parameters[unit.key("efficiency")], parameters[unit.key("power_efficiency")]
    method = parameters.value("economics.chp_allocation")

    def less_the_grid_s(value: Amount, factor: str, values: Values) -> Amount:
        avoided = power * values(f"carriers.electricity.{factor}")
        return np.maximum(value - avoided, np.minimum(value, 0))

    if method == "power-bonus":
        return less_the_grid_s
    if method == "carnot":
        heat *= 1 - ZERO_C_K / (parameters["heat.supply_c"] + ZERO_C_K)
    elif method == "finnish":
        heat /= parameters[unit.key("reference_heat_efficiency")]
        power /= parameters[unit.key("reference_power_efficiency")]
    return lambda value, _factor, _values: value * heat / (heat + power)
