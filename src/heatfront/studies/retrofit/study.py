"""The storage retrofit, from a site's demand to its verdict."""

from collections.abc import Iterator

import numpy as np

from heatfront.appraisal.finance import capital_recovery_factor, payback_years
from heatfront.base.arrays import Floats, Series, to_rows
from heatfront.base.errors import InputError
from heatfront.inputs.calendar import DAYS
from heatfront.studies.results import with_hours
from heatfront.studies.retrofit import money
from heatfront.studies.retrofit.demand import demand_of
from heatfront.studies.retrofit.design import Design, design, screen
from heatfront.studies.retrofit.money import mwh, npv
from heatfront.studies.retrofit.real_year import real_year
from heatfront.studies.retrofit.request import RetrofitStudy
from heatfront.studies.retrofit.results import BatteryResult, RealYear, RetrofitResult, SweepPoint
from heatfront.studies.site import Sources

_ENOUGH_SUN_KWH_PER_M2_DAY = 3
_FACTORS = (0.25, 0.5, 0.75, 1, 1.5, 2)


def retrofit(study: RetrofitStudy) -> RetrofitResult:
    """Size PV and thermal stores for a site's nights, and set their value beside a battery's.

    The method is that of Peter (Chalmers, 2022).

    Args:
        study: The site's demand for power and heat in kW, its sunshine, and the prices.

    Returns:
        The design, the energy that it supplies in MWh, and its value in the study's own currency.
    """
    sources = Sources(study.site)
    power = demand_of(study.power_kw, "Power demand", sources)
    heat = demand_of(study.heat_kw, "Heat demand", sources, mwh(power.real))
    screen(study, power.fixed, heat.fixed)
    sized = design(study, power.fixed, heat.fixed, _irradiation(study, sources))

    supplied = sized.direct_heat + sized.tank_heat
    flows, battery = money.store_flows(study, sized), money.battery_flows(study, sized)
    yearly = money.yearly(study, sized, mwh(sized.power), mwh(supplied))
    investment, credit = (
        sum(money.investments(study, sized).values()),
        _worth(study, sized.daytime_demand),
    )
    break_even = study.unit.price + npv(flows) / sized.units
    if study.hourly:
        pv_share = sources.pv(study.pv.slope_deg, study.pv.azimuth_deg)
        hours = real_year(study, sized, power.real.ravel(), heat.real.ravel(), pv_share)
    else:
        days = {
            "power_demand_kw": power.fixed,
            "heat_demand_kw": heat.fixed,
            "pv_used_directly_kw": sized.daytime_demand,
            "power_supplied_kw": sized.power,
            "heat_supplied_kw": supplied,
        }
        hours = {name: kw.ravel() for name, kw in days.items()}
    totals = {
        f"{name}_total": np.cumsum(sum(each.values()))
        for name, each in (("store", flows), ("battery", battery))
    }
    result = RetrofitResult(
        name=study.name,
        data=sources.data,
        warnings=sources.warnings + _warnings(study, sized),
        units=sized.units,
        power_supplied_mwh=mwh(sized.power),
        heat_supplied_mwh=mwh(supplied),
        tank_heat_mwh=mwh(sized.tank_heat),
        tank_litres=sized.tank_litres,
        exchanger_m2=sized.exchanger_m2,
        pv_kw=sized.pv_kw(study.unit.efficiency),
        irradiation_kwh_per_m2_day=sized.irradiation,
        power_savings_per_year=yearly["power_savings"],
        heat_savings_per_year=yearly["heat_savings"],
        upkeep_per_year=-yearly["unit_upkeep"] - yearly["pv_upkeep"],
        daytime_pv_savings_per_year=mwh(sized.daytime_demand) * study.existing.power.cost_per_mwh,
        investment=investment,
        npv=npv(flows),
        npv_with_daytime_pv=npv(flows) + credit,
        payback_years=payback_years(investment, sum(yearly.values())),
        break_even_unit_price=break_even,
        verdict=_verdict(study, npv(flows), break_even),
        present_values={name: flow.sum() for name, flow in flows.items()},
        cash_flow=to_rows({"year": np.arange(study.lifetime_years + 1), **flows, **totals}),
        battery=BatteryResult(
            capacity_kwh=money.battery_kwh(study, sized),
            pv_kw=sized.pv_kw(study.battery.efficiency),
            investment=-totals["battery_total"][0],
            npv=npv(battery),
            npv_with_daytime_pv=npv(battery) + credit,
        ),
        sweeps=list(_sweeps(study, sized, flows, power.fixed, heat.fixed)),
        hourly=_real_result(study, sized, hours) if study.hourly else None,
    )
    return with_hours(study, hours, result)


def _irradiation(study: RetrofitStudy, sources: Sources) -> float:
    if study.irradiation_kwh_per_m2_day:
        return study.irradiation_kwh_per_m2_day
    if study.site is None:
        raise InputError(
            "irradiation_kwh_per_m2_day", "missing. Give it, or a [site] to take it from."
        )
    return float(sources.weather("PV", sunny=True).ghi_w_per_m2.sum()) / 1000 / DAYS


def _worth(study: RetrofitStudy, power_kw: Floats) -> float:
    """The present value of not buying this power, every year."""
    saved = mwh(power_kw) * study.existing.power.cost_per_mwh
    return saved / capital_recovery_factor(study.discount_rate, study.lifetime_years)


def _verdict(study: RetrofitStudy, value: float, break_even: float) -> str:
    if value >= 0:
        return f"It pays, and would at any unit price up to {break_even:,.0f}."
    cure = (
        f"It would at a unit price of {break_even:,.0f}."
        if break_even >= 0
        else "It would not even if the units were free."
    )
    return f"It does not pay back within its life, at {study.discount_rate * 100:g} %. {cure}"


def _warnings(study: RetrofitStudy, sized: Design) -> list[str]:
    found = []
    if sized.irradiation < _ENOUGH_SUN_KWH_PER_M2_DAY:
        found.append(
            f"The site has little sun: an irradiation of {sized.irradiation:.2g} kWh/m² a day, "
            f"where the method wants {_ENOUGH_SUN_KWH_PER_M2_DAY}."
        )
    if not (sized.direct_heat + sized.tank_heat).any():
        found.append(
            "No heat is needed while the store runs, so all of it is lost. Try "
            "hot_water_tank = true."
        )
    night_kwh = sized.power.sum(axis=1).max() / study.unit.efficiency / sized.units
    limits = {"capacity_kwh": study.unit.capacity_kwh, "charging_kw": study.unit.charging_kw * 12}
    found += [
        f"A night takes {night_kwh:,.0f} kWh for each unit, and unit.{key} allows {kwh:,.0f}, so "
        "the supply is overstated. The hourly mode respects that limit."
        for key, kwh in limits.items()
        if night_kwh > kwh * (1 + 1e-9)
    ]
    return found


def _sweeps(
    study: RetrofitStudy, sized: Design, flows: Series, power: Floats, heat: Floats
) -> Iterator[SweepPoint]:
    """Each price scales its own components. Heat demand changes the design."""
    components = {
        "fuel price": ("power_savings", "heat_savings"),
        "unit price": ("units",),
        "upkeep": ("unit_upkeep",),
        "PV cost": ("pv",),
    }
    for what, names in components.items():
        part = npv({name: flows[name] for name in names})
        yield from (
            SweepPoint(what=what, factor=f, npv=npv(flows) + (f - 1) * part) for f in _FACTORS
        )
    for factor in _FACTORS:
        other = design(study, power, heat * factor, sized.irradiation)
        yield SweepPoint(
            what="heat demand", factor=factor, npv=npv(money.store_flows(study, other))
        )


def _real_result(study: RetrofitStudy, sized: Design, hours: Series) -> RealYear:
    supplied = mwh(hours["power_supplied_kw"]), mwh(hours["heat_supplied_kw"])
    value, direct = npv(money.store_flows(study, sized, supplied)), hours["pv_used_directly_kw"]
    short_by_night = np.roll(hours["power_short_kw"], -6).reshape(DAYS, 24).max(axis=1)
    return RealYear(
        power_supplied_mwh=supplied[0],
        heat_supplied_mwh=supplied[1],
        pv_used_directly_mwh=mwh(direct),
        pv_unused_mwh=mwh(hours["pv_kw"] - direct - hours["charged_kw"]),
        short_nights=int((short_by_night > 1e-6).sum()),
        npv=value,
        npv_with_daytime_pv=value + _worth(study, direct),
    )
