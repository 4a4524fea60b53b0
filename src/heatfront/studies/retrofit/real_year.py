"""The design under the site's real sun, hour by hour."""

import numpy as np

from heatfront.base.arrays import Floats, Series
from heatfront.studies.retrofit.design import Design
from heatfront.studies.retrofit.request import RetrofitStudy
from heatfront.studies.store import WATER_MWH_PER_M3K, cyclic_year


def real_year(
    study: RetrofitStudy, design: Design, power: Floats, heat: Floats, pv_share: Floats
) -> Series:
    """PV serves the site first and the store second. The store serves only the night."""
    unit = study.unit
    pv = pv_share * design.pv_kw(unit.efficiency)
    direct = np.minimum(pv, power)
    charging = np.minimum(pv - direct, design.units * unit.charging_kw)
    wanted = np.minimum(design.power.ravel(), power - direct)
    store = cyclic_year(charging - wanted / unit.efficiency, design.units * unit.capacity_kwh)
    supplied = store.discharged * unit.efficiency
    offered = supplied * unit.heat_kw / unit.power_kw
    tank_kwh = design.tank_litres * WATER_MWH_PER_M3K * (study.water.hot_c - study.water.cold_c)
    tank = cyclic_year(offered - heat, tank_kwh)
    return {
        "power_demand_kw": power,
        "heat_demand_kw": heat,
        "pv_kw": pv,
        "pv_used_directly_kw": direct,
        "charged_kw": store.charged,
        "power_supplied_kw": supplied,
        "power_short_kw": np.maximum(wanted - supplied, 0),
        "heat_supplied_kw": np.minimum(offered, heat) + tank.discharged,
        "store_level_kwh": store.level,
        "tank_level_kwh": tank.level,
    }
