"""What a store of hot water holds and loses."""

from collections.abc import Mapping

import numpy as np

from heatfront.base.arrays import Floats, ratio
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import Technology

# 22.7 kWh/m³ between 70 and 90 °C.
WATER_KWH_PER_M3K = 1.135


def kwh_per_m3(store: Technology, parameters: Parameters) -> float:
    return 0.0 if store.name in parameters.idle else WATER_KWH_PER_M3K * _span_k(store, parameters)


def share_of_lift(store: Technology, parameters: Parameters) -> float:
    """How far its water can take the return towards the supply temperature."""
    return _span_k(store, parameters) / (parameters["heat.supply_c"] - parameters["heat.return_c"])


def _span_k(store: Technology, parameters: Parameters) -> float:
    supply_c = parameters["heat.supply_c"]
    top_c = min(supply_c, parameters.value(store.key("top_c")) or supply_c)
    return max(top_c - parameters["heat.return_c"], 0)


def loss_share_per_hour(store: Technology, volume_m3: Floats, parameters: Parameters) -> Floats:
    """Loss follows the surface and content the volume, so the share goes as volume^(-1/3)."""
    fixed = parameters.value(store.key("loss_share_per_day"))
    if fixed is not None:
        return np.full(len(volume_m3), fixed / 24)
    size = np.cbrt(volume_m3 / parameters[store.key("reference_m3")])
    at_reference = np.full(len(volume_m3), parameters[store.key("reference_loss_share_per_day")])
    return np.minimum(ratio(at_reference, size), 1) / 24


def as_one_store(sizes: Mapping[str, Floats], parameters: Parameters) -> tuple[Floats, Floats]:
    """The capacity in kWh, and the share lost each hour, of each plant's stores together.

    A tank and a pit in one plant act as one store, because they are filled and emptied in step.
    """
    stores = parameters.technologies.with_role("store")
    capacity_kwh, loss_kw = np.zeros((2, len(sizes[stores[0].name])))
    for store in stores:
        held_kwh = sizes[store.name] * kwh_per_m3(store, parameters)
        capacity_kwh += held_kwh
        loss_kw += held_kwh * loss_share_per_hour(store, sizes[store.name], parameters)
    return capacity_kwh, ratio(loss_kw, capacity_kwh)


def power_kw(store: Technology, volume_m3: Floats, parameters: Parameters) -> Floats:
    """The most that it takes in or gives out. With no limit given, that is infinite."""
    most = np.where(volume_m3 > 0, parameters.value(store.key("max_power_kw")) or np.inf, 0)
    hours = parameters.value(store.key("min_fill_hours"))
    return np.minimum(most, volume_m3 * kwh_per_m3(store, parameters) / hours) if hours else most


def shortest_run_kwh_per_kw(unit: Technology, parameters: Parameters) -> float:
    """What a store must hold, for each kW of a unit, to take its shortest run at its least load."""
    least_load = parameters.value(unit.key("min_load"))
    return float(least_load * parameters[unit.key("min_run_hours")]) if least_load else 0.0
