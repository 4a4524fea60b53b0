"""The dispatch rule, and the compiled loops that apply it.

Hours depend on each other and plants do not, so each step of an hour is a loop over a block of
plants, which compiles to vector instructions. That needs steps without branches: `min` and `max`
only. A choice of dispatch is therefore a number, such as a capacity that is zero when the choice is
off. Short steps are also quicker than one long one, whose every instruction waits for the last.

Within an hour `level_kwh` is the balance: what the store would hold if nothing else ran, or below
zero, the load that is left.

The rule and its loops share this file because numba refreshes its cache only when the file of the
outermost function changes.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numba

from heatfront.columns import Floats
from heatfront.engine.records import (
    LANES,
    MEET_LOAD,
    MOST_WEIGHTS,
    SPARE_PEAK,
    USEFUL,
    Constants,
    Has,
    Now,
    Records,
)

_Function = TypeVar("_Function", bound=Callable[..., Any])


def _compiled(**options: Any) -> Callable[[_Function], _Function]:
    # Without these flags `min` and `max` must look for NaN, which takes several instructions.
    decorate: Any = numba.njit(fastmath={"nnan", "nsz", "contract"}, error_model="numpy", **options)
    return decorate  # type: ignore[no-any-return]


@_compiled(inline="always")
def dispatch_hour(plant: Any, has: Has, now: Now, shared: Constants) -> None:
    """One hour of a block of plants, in the merit order. A unit that they all lack is skipped."""
    _start_with_store_and_sun(plant, now)
    if has.absorption_chiller_kw:
        _drive_absorption(plant, now, shared)
    if has.waste_heat_kw:
        _take_waste_heat(plant, now)
    if has.biomass_boiler_kw:
        _burn_biomass(plant)
    if has.water_heat_pump_kw:
        _pump_from_water(plant, now)
    if has.air_heat_pump_kw:
        _pump_from_air(plant, now)
    if has.counts_cold:
        _make_cold(plant, now, shared)
    _end_with_peak_units_and_store(plant, now)


@_compiled()
def _start_with_store_and_sun(plant: Any, now: Now) -> None:
    for i in range(LANES):
        loss = plant.level_kwh[i] * plant.store_loss_share[i]
        plant.store_loss_kwh[i] += loss
        plant.level_kwh[i] += _solar_kw(plant, i, now) - now.heat_kw - loss


@_compiled()
def _drive_absorption(plant: Any, now: Now, shared: Constants) -> None:
    for i in range(LANES):
        spare = max(plant.level_kwh[i] - plant.planned_kwh[USEFUL, i], 0.0)
        cold = _absorption_kw(plant, i, now, spare * shared.absorption_cop)
        plant.absorbing_kw[i] = cold
        plant.level_kwh[i] -= cold * shared.drive_per_cold


@_compiled()
def _take_waste_heat(plant: Any, now: Now) -> None:
    for i in range(LANES):
        heat = min(_wanted_kw(plant, i), min(plant.waste_heat_kw[i], now.waste_heat_available_kw))
        plant.level_kwh[i] += heat
        plant.waste_heat_kwh[i] += heat


@_compiled()
def _burn_biomass(plant: Any) -> None:
    """It leaves room for the heat pumps where they go first, and fades out near its minimum."""
    for i in range(LANES):
        offered = max(_wanted_kw(plant, i) - plant.ahead_of_biomass_kw[i], 0.0)
        ramp = (offered - plant.biomass_ramp_start_kw[i]) * plant.biomass_ramp_per_kw[i]
        heat = min(offered, plant.biomass_boiler_kw[i]) * _clip(ramp, 0.0, 1.0)
        plant.level_kwh[i] += heat
        plant.biomass_boiler_kwh[i] += heat


@_compiled()
def _pump_from_water(plant: Any, now: Now) -> None:
    for i in range(LANES):
        heat = min(_wanted_kw(plant, i), plant.water_heat_pump_kw[i])
        plant.level_kwh[i] += heat
        plant.water_heat_pump_kwh[i] += heat
        plant.water_heat_pump_input_kwh[i] += heat * now.water_heat_pump_input_share


@_compiled()
def _pump_from_air(plant: Any, now: Now) -> None:
    for i in range(LANES):
        heat = min(_wanted_kw(plant, i), plant.air_heat_pump_kw[i])
        plant.level_kwh[i] += heat
        plant.air_heat_pump_kwh[i] += heat
        plant.air_heat_pump_input_kwh[i] += heat * now.air_heat_pump_input_share


@_compiled()
def _make_cold(plant: Any, now: Now, shared: Constants) -> None:
    """A shortage of heat falls on the network first. Beyond that it stops the absorption chiller,
    which must not make cold from heat that nobody supplies."""
    for i in range(LANES):
        peak_kw = plant.gas_boiler_kw[i] + plant.electric_boiler_kw[i]
        undriven = max(-plant.level_kwh[i] - peak_kw - now.heat_kw, 0.0)
        absorption = max(plant.absorbing_kw[i] - undriven * shared.absorption_cop, 0.0)
        left = now.cold_kw - absorption
        compression = min(left, plant.compression_chiller_kw[i])
        plant.absorption_chiller_kwh[i] += absorption
        plant.compression_chiller_kwh[i] += compression
        plant.unmet_cold_kwh[i] += left - compression


@_compiled()
def _end_with_peak_units_and_store(plant: Any, now: Now) -> None:
    for i in range(LANES):
        balance = plant.level_kwh[i]
        reserve = min(plant.planned_kwh[MEET_LOAD, i] - balance, plant.peak_planned_kw[i])
        wanted = max(max(-balance, reserve), 0.0)
        gas = min(wanted, plant.gas_boiler_kw[i])
        electric = min(wanted - gas, plant.electric_boiler_kw[i])
        plant.gas_boiler_kwh[i] += gas
        plant.electric_boiler_kwh[i] += electric
        plant.peak_most_kw[i] = max(plant.peak_most_kw[i], gas + electric)

        balance = balance + (gas + electric)
        kept = max(balance, 0.0)
        level = min(kept, plant.store_kwh[i])
        plant.level_kwh[i] = level
        plant.solar_dumped_kwh[i] += kept - level
        plant.unmet_heat_kwh[i] += min(kept - balance, now.heat_kw)


@_compiled(inline="always")
def _clip(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


@_compiled(inline="always")
def _wanted_kw(plant: Any, i: int) -> Any:
    """Of a base unit: the load that is left, and the charge that would spare the peak units."""
    return max(plant.planned_kwh[SPARE_PEAK, i] - plant.level_kwh[i], 0.0)


@_compiled(inline="always")
def _solar_kw(plant: Any, i: int, now: Now) -> Any:
    return (
        plant.trough_m2[i] * now.trough_kw_per_m2
        + plant.fresnel_m2[i] * now.fresnel_kw_per_m2
        + plant.flat_plate_m2[i] * now.flat_plate_kw_per_m2
    )


@_compiled(inline="always")
def _absorption_kw(plant: Any, i: int, now: Now, from_spare_heat_kw: float) -> Any:
    """The cold that must be absorbed, or what spare heat can make if that is more."""
    wanted = max(now.cold_kw - plant.ahead_of_absorption_kw[i], from_spare_heat_kw)
    return min(wanted, min(now.cold_kw, plant.absorption_chiller_kw[i]))


@_compiled(inline="always")
def _level_needed(
    plant: Any, i: int, after_kwh: float, now: Now, base: float, peak: float, shared: Constants
) -> float:
    """The level to start an hour with, to end it at `after_kwh`.

    `base` and `peak` are 1 to count on those units at full output, or 0 to do without them.
    """
    drive = _absorption_kw(plant, i, now, 0.0) * shared.drive_per_cold
    base_kw = min(plant.waste_heat_kw[i], now.waste_heat_available_kw) + plant.base_planned_kw[i]
    supply = _solar_kw(plant, i, now) + base * base_kw + peak * plant.peak_planned_kw[i]
    needed = (after_kwh + now.heat_kw + drive - supply) * plant.store_growth_needed[i]
    return _clip(needed, 0.0, plant.store_kwh[i])


@_compiled(inline="always")
def _now(drivers: Records, t: int) -> Now:
    """A copy, so that the compiler keeps it in registers while it writes to the block."""
    row: Any = drivers[t]
    return Now(
        heat_kw=row.heat_kw,
        cold_kw=row.cold_kw,
        trough_kw_per_m2=row.trough_kw_per_m2,
        fresnel_kw_per_m2=row.fresnel_kw_per_m2,
        flat_plate_kw_per_m2=row.flat_plate_kw_per_m2,
        waste_heat_available_kw=row.waste_heat_available_kw,
        water_heat_pump_input_share=row.water_heat_pump_input_share,
        air_heat_pump_input_share=row.air_heat_pump_input_share,
    )


@_compiled()
def _plan_year(plant: Any, drivers: Records, shared: Constants, plans: Floats) -> int:
    """Fill those of `plans` that any plant of the block needs. Returns one bit for each filled."""
    filled = 0
    for i in range(LANES):
        filled |= int(plant.needs_plans[i])
    for plan in range(len(plans)):
        for i in range(LANES):
            plant.needed_kwh[i] = 0.0
        # The year is cyclic, so go round again from where a lap ended, until the tracks meet.
        for lap in range(4 if filled >> plan & 1 else 0):
            for i in range(LANES):
                # A need that grew for a second lap would go on growing until the store is full.
                if lap == 2 and plant.needed_kwh[i] != plans[plan, -1, i]:
                    plant.needed_kwh[i] = plant.store_kwh[i]
            if _plan_lap(plant, drivers, shared, plans, plan, lap):
                break
    return filled


@_compiled()
def _plan_lap(
    plant: Any, drivers: Records, shared: Constants, plans: Floats, plan: int, lap: int
) -> bool:
    """Go backwards through the year once. True if it meets the last lap's track on the way."""
    base, peak = 1.0 * (plan != USEFUL), 1.0 * (plan == MEET_LOAD)
    for t in range(len(drivers) - 1, -1, -1):
        now = _now(drivers, t)
        # Tracks that have met stay together, so a look once a day will do.
        if lap and (len(drivers) - 1 - t) % 24 == 0:
            changed = 0
            for i in range(LANES):
                changed += plans[plan, t, i] != plant.needed_kwh[i]
            if not changed:
                return True
        for i in range(LANES):
            plans[plan, t, i] = plant.needed_kwh[i]
        for i in range(LANES):
            plant.needed_kwh[i] = _level_needed(
                plant, i, plant.needed_kwh[i], now, base, peak, shared
            )
    return False


@_compiled(inline="always")
def _recall_plans(plant: Any, plans: Floats, filled: int, t: int) -> None:
    for plan in range(len(plans)):
        if filled >> plan & 1:
            for i in range(LANES):
                plant.planned_kwh[plan, i] = plans[plan, t, i]


@_compiled()
def _has(plant: Any) -> Has:
    return Has(
        absorption_chiller_kw=_any(plant.absorption_chiller_kw),
        waste_heat_kw=_any(plant.waste_heat_kw),
        biomass_boiler_kw=_any(plant.biomass_boiler_kw),
        water_heat_pump_kw=_any(plant.water_heat_pump_kw),
        air_heat_pump_kw=_any(plant.air_heat_pump_kw),
        counts_cold=_any(plant.counts_cold),
    )


@_compiled()
def _any(lanes: Floats) -> bool:
    found = False
    for i in range(LANES):
        found |= lanes[i] > 0
    return found


@_compiled()
def _add_weighted(plant: Any, falls: Floats, t: int) -> None:
    """Summation by parts: Σ weight × hour = Σ (weight − the next weight) × total so far."""
    for series in range(MOST_WEIGHTS):
        fall = falls[t, series]
        for i in range(LANES):
            plant.water_heat_pump_input_weighted[series, i] += (
                fall * plant.water_heat_pump_input_kwh[i]
            )
            plant.air_heat_pump_input_weighted[series, i] += fall * plant.air_heat_pump_input_kwh[i]
            plant.electric_boiler_weighted[series, i] += fall * plant.electric_boiler_kwh[i]
            plant.absorption_chiller_weighted[series, i] += fall * plant.absorption_chiller_kwh[i]
            plant.compression_chiller_weighted[series, i] += fall * plant.compression_chiller_kwh[i]


@_compiled(cache=True, nogil=True)
def run_blocks(
    blocks: Records,
    drivers: Records,
    shared: Constants,
    plans: Floats,
    falls: Floats,
    watched: Floats,
    hours: Floats,
) -> None:
    """Run every plant through the year from its `level_kwh`, adding up its totals in place.

    `plans` is room to work in. If `falls` has rows (hours × series), what draws electricity is also
    summed under each series. If `hours` has rows, each hour's `watched` is moved there: a view of
    one plant's level and totals.
    """
    for b in range(len(blocks)):
        plant: Any = blocks[b]
        filled, has = _plan_year(plant, drivers, shared, plans), _has(plant)
        for t in range(len(drivers)):
            _recall_plans(plant, plans, filled, t)
            dispatch_hour(plant, has, _now(drivers, t), shared)
            if len(falls):
                _add_weighted(plant, falls, t)
            if len(hours):
                for field in range(len(watched)):
                    hours[t, field] = watched[field]
                for total in range(1, len(watched)):
                    watched[total] = 0.0
