"""A plant's hours for the workbook: its flows, and the prices and temperatures behind them."""

import numpy as np

from heatfront.base.arrays import Series
from heatfront.inputs.calendar import HOURS
from heatfront.model.exchanges import EXPORT_PRICE, PRICE
from heatfront.model.naming import hour_columns
from heatfront.physics.drivers import Factor, hourly_cop, network_c
from heatfront.planning.detail import PlantDetail


def hour_table(detail: PlantDetail) -> Series:
    case, hours = detail.case, detail.hours
    parameters, weather, charge_kw = case.parameters, case.place.weather, hours.charge_kw()
    supply_c, return_c = network_c(weather, parameters, case.measured_c)
    # Power has its price even where that is flat. What is sold follows it, less the fees.
    factors = dict.fromkeys([Factor("electricity", PRICE), *case.departures])
    more = {
        "store_charge_kw": np.maximum(charge_kw, 0),
        "store_discharge_kw": np.maximum(-charge_kw, 0),
        **{
            f"{factor.carrier}_{factor.name}": parameters[factor.key]
            + case.departures.get(factor, 0.0)
            for factor in factors
            if factor != EXPORT_PRICE
        },
        "outdoor_temperature_c": weather.temperature_c,
        "supply_temperature_c": supply_c,
        "return_temperature_c": return_c,
        **{
            f"{unit.name}_COP": hourly_cop(unit, weather, parameters, case.measured_c)
            for unit in case.technologies
            if unit.has_hourly_input and detail.plant.sizes[unit.size_key]
        },
    }
    everywhere = {name: np.broadcast_to(values, HOURS) for name, values in more.items()}
    return hour_columns(hours, parameters) | everywhere
