"""The discounted cash flows of the store and of the battery, by component."""

import numpy as np

from heatfront.appraisal.finance import cash_flow, discounted
from heatfront.base.arrays import Floats, Series
from heatfront.studies.retrofit.design import Design
from heatfront.studies.retrofit.request import RetrofitStudy


def mwh(kw: Floats) -> float:
    return float(kw.sum() / 1000)


def investments(study: RetrofitStudy, design: Design) -> dict[str, float]:
    by_area = 30_800 + 1644 * design.exchanger_m2**0.81
    by_unit = design.units * study.water.exchanger_price_per_unit
    return {
        "units": design.units * study.unit.price,
        "pv": design.pv_kw(study.unit.efficiency) * study.pv.price_per_kw,
        "heat_exchanger": by_area if study.water.exchanger_cost == "area" else by_unit,
        "tank": design.tank_litres * study.water.tank_price_per_litre,
    }


def yearly(
    study: RetrofitStudy, design: Design, power_mwh: float, heat_mwh: float
) -> dict[str, float]:
    return {
        "power_savings": power_mwh * study.existing.power.cost_per_mwh,
        "heat_savings": heat_mwh * study.existing.heat.cost_per_mwh,
        "unit_upkeep": -design.units * study.unit.upkeep_per_year,
        "pv_upkeep": -design.pv_kw(study.unit.efficiency) * study.pv.upkeep_per_kw_year,
    }


def store_flows(
    study: RetrofitStudy, design: Design, supplied_mwh: tuple[float, float] | None = None
) -> Series:
    """For the power and heat given, or else for those of the fixed days."""
    power_mwh, heat_mwh = supplied_mwh or (
        mwh(design.power),
        mwh(design.direct_heat + design.tank_heat),
    )
    years = study.lifetime_years
    flows = {name: cash_flow(-cost, 0, years) for name, cost in investments(study, design).items()}
    flows |= {
        name: cash_flow(0, amount, years)
        for name, amount in yearly(study, design, power_mwh, heat_mwh).items()
    }
    return {name: discounted(flow, study.discount_rate) for name, flow in flows.items()}


def battery_kwh(study: RetrofitStudy, design: Design) -> float:
    """Enough for the longest night's supply at the end of its life."""
    return float(design.power.sum(axis=1).max()) / (1 - study.battery.fade_share)


def battery_flows(study: RetrofitStudy, design: Design) -> Series:
    years, pv_kw = study.lifetime_years, design.pv_kw(study.battery.efficiency)
    bought = np.zeros(years + 1)
    bought[: years : study.battery.lifetime_years] = (
        -battery_kwh(study, design) * study.battery.price_per_kwh
    )
    flows = {
        "battery": bought,
        "pv": cash_flow(
            -pv_kw * study.pv.price_per_kw, -pv_kw * study.pv.upkeep_per_kw_year, years
        ),
        "power_savings": cash_flow(0, mwh(design.power) * study.existing.power.cost_per_mwh, years),
    }
    return {name: discounted(flow, study.discount_rate) for name, flow in flows.items()}


def npv(flows: Series) -> float:
    return float(sum(flow.sum() for flow in flows.values()))
