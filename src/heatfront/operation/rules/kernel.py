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

import numpy as np
from numba.np.unsafe import ndarray

from heatfront.base.arrays import Floats, Indices
from heatfront.base.compiling import jit
from heatfront.operation.rules.records import (
    BASE_COUNT,
    FIELD_COUNT,
    MEET_LOAD,
    OFFERED_COUNT,
    PEAK_COUNT,
    SPARE_PEAK,
    TOTAL_COUNT,
    USEFUL,
    ActiveUnits,
    Constants,
    HourInputs,
    Records,
)

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Step = Callable[[Any, int, HourInputs], None]
_Term = Callable[[Any, int, int, Any, float], Any]
_as_tuple: Any = ndarray.to_fixed_tuple
# A plain 0.0 has 64 bits, and would widen every sum of a block that has 32.
_ZERO: Any = np.float32(0)
_ONE: Any = np.float32(1)


def _compiled(*, for_python: bool = False, **options: Any) -> Callable[[_Function], _Function]:
    # Without these flags `min` and `max` must look for NaN, which takes several instructions.
    flags = {"nnan", "nsz", "contract"}
    # Making a function callable from outside takes as long as compiling it.
    options |= {"no_cpython_wrapper": not for_python, "no_cfunc_wrapper": True}
    # Nothing here allocates. Counting references to the arrays would make threads wait each hour.
    return jit(fastmath=flags, error_model="numpy", _nrt=False, **options)


def _for_each_of(count: int) -> Callable[[_Step], _Step]:
    """Turns one unit's step into that of several, which takes a bit for each unit that is to run.

    A loop over the units would do the same, but the compiler vectorises a step only if it knows
    the place of every array. So the step is written out once for each unit.
    """

    def written_out(step: _Step, unit: int) -> _Step:
        if unit == count:
            return lambda plant, active, now: None
        inline = _compiled(inline="always")
        own, later = inline(step), inline(written_out(step, unit + 1))

        def steps(plant: Any, active: int, now: HourInputs) -> None:
            if active >> unit & 1:
                own(plant, unit, now)
            later(plant, active, now)

        return steps

    return lambda step: _compiled()(written_out(step, 0))


def _summed_over(count: int) -> Callable[[_Term], Callable[[Any, int, Any], Any]]:
    """Turns one unit's amount in a lane into the sum over several, written out likewise.

    Each unit is also told the sum of those before it.
    """
    inline = _compiled(inline="always")

    def written_out(term: _Term, unit: int) -> Callable[[Any, int, Any], Any]:
        if unit < 0:
            return inline(lambda plant, i, given: _ZERO)
        own, earlier = inline(term), written_out(term, unit - 1)

        def total(plant: Any, i: int, given: Any) -> Any:
            before = earlier(plant, i, given)
            return before + own(plant, unit, i, given, before)

        return inline(total)

    return lambda term: written_out(term, count - 1)


@_compiled(inline="always")
def dispatch_hour(plant: Any, active: ActiveUnits, now: HourInputs, shared: Constants) -> None:
    """One hour of a block of plants, in the merit order. A unit that they all lack is skipped."""
    _start_with_store_and_sun(plant, now)
    if active.absorption:
        _drive_absorption(plant, now, shared)
    _take_offered_heat(plant, active.offered, now)
    if active.ramped:
        _run_ramped_unit(plant, now)
    _run_base_units(plant, active.base, now)
    if active.counts_cold:
        _make_cold(plant, now, shared)
    if active.may_run_short:
        _note_unmet_heat(plant, now)
    if active.later_peaks:
        _share_among_peak_units(plant)
    _end_with_peak_units_and_store(plant)


@_compiled()
def _start_with_store_and_sun(plant: Any, now: HourInputs) -> None:
    for i in range(len(plant.level_kwh)):
        loss = plant.level_kwh[i] * plant.store_loss_share[i]
        plant.store_loss_kwh[i] += loss
        plant.level_kwh[i] += _solar_kw(plant, i, now) - now.heat_kw - loss


@_compiled()
def _drive_absorption(plant: Any, now: HourInputs, shared: Constants) -> None:
    for i in range(len(plant.level_kwh)):
        spare = max(plant.level_kwh[i] - plant.planned_kwh[USEFUL, i], _ZERO)
        cold = _absorption_kw(plant, i, now, spare * shared.absorption_cop)
        plant.absorbing_kw[i] = cold
        plant.level_kwh[i] -= cold * shared.drive_per_cold


@_for_each_of(OFFERED_COUNT)
def _take_offered_heat(plant: Any, unit: int, now: HourInputs) -> None:
    for i in range(len(plant.level_kwh)):
        heat = min(_wanted_kw(plant, i), min(plant.offered_kw[unit, i], now.offered_kw[unit]))
        plant.level_kwh[i] += heat
        plant.offered_kwh[unit, i] += heat


@_compiled()
def _run_ramped_unit(plant: Any, now: HourInputs) -> None:
    """It leaves room for the base units where they go first, and fades out near its minimum."""
    for i in range(len(plant.level_kwh)):
        ahead = plant.base_goes_first[i] * _base_kw(plant, i, now)
        offered = max(_wanted_kw(plant, i) - ahead, _ZERO)
        ramp = (offered - plant.ramp_start_kw[i]) * plant.ramp_per_kw[i]
        heat = min(offered, plant.ramped_kw[i]) * _clip(ramp, _ZERO, _ONE)
        plant.level_kwh[i] += heat
        plant.ramped_kwh[i] += heat


@_for_each_of(BASE_COUNT)
def _run_base_units(plant: Any, unit: int, now: HourInputs) -> None:
    for i in range(len(plant.level_kwh)):
        heat = min(_wanted_kw(plant, i), plant.base_kw[unit, i] * now.output_share[unit])
        plant.level_kwh[i] += heat
        plant.base_kwh[unit, i] += heat
        plant.base_input_kwh[unit, i] += heat * now.input_share[unit]


@_compiled()
def _make_cold(plant: Any, now: HourInputs, shared: Constants) -> None:
    """A shortage of heat falls on the network first. Beyond that it stops the absorption chiller,
    which must not make cold from heat that nobody supplies."""
    for i in range(len(plant.level_kwh)):
        undriven = max(-plant.level_kwh[i] - plant.all_peak_kw[i] - now.heat_kw, _ZERO)
        absorption = max(plant.absorbing_kw[i] - undriven * shared.absorption_cop, _ZERO)
        left = now.cold_kw - absorption
        compression = min(left, plant.compression_kw[i])
        plant.absorption_kwh[i] += absorption
        plant.compression_kwh[i] += compression
        plant.unmet_cold_kwh[i] += left - compression


@_compiled()
def _note_unmet_heat(plant: Any, now: HourInputs) -> None:
    for i in range(len(plant.level_kwh)):
        short = -plant.level_kwh[i] - plant.all_peak_kw[i]
        plant.unmet_heat_kwh[i] += _clip(short, _ZERO, now.heat_kw)


@_summed_over(PEAK_COUNT)
def _run_peak_units(plant: Any, unit: int, i: int, wanted_kw: float, made_kw: float) -> Any:
    heat = min(wanted_kw - made_kw, plant.peak_kw[unit, i])
    plant.peak_kwh[unit, i] += heat
    return heat


@_compiled()
def _share_among_peak_units(plant: Any) -> None:
    """Each is booked its own heat, and the first is relieved of what the last step books to it."""
    for i in range(len(plant.level_kwh)):
        made = _run_peak_units(plant, i, _wanted_of_peak_units_kw(plant, i))
        plant.peak_kwh[0, i] -= made


@_compiled()
def _end_with_peak_units_and_store(plant: Any) -> None:
    """The peak units run as one, and all that they make is booked to the first."""
    for i in range(len(plant.level_kwh)):
        made = min(_wanted_of_peak_units_kw(plant, i), plant.all_peak_kw[i])
        plant.peak_kwh[0, i] += made
        # Without `abs` this becomes a masked store, which AMD's cores take many cycles over.
        plant.peak_most_kw[i] = abs(max(plant.peak_most_kw[i], made))

        kept = max(plant.level_kwh[i] + made, _ZERO)
        level = min(kept, plant.store_kwh[i])
        plant.level_kwh[i] = level
        plant.solar_dumped_kwh[i] += kept - level


@_compiled(inline="always")
def _wanted_of_peak_units_kw(plant: Any, i: int) -> Any:
    """The load that is left, or the charge without which a later load would be unmet."""
    balance = plant.level_kwh[i]
    reserve = min(plant.planned_kwh[MEET_LOAD, i] - balance, plant.peak_planned_kw[i])
    return max(max(-balance, reserve), _ZERO)


@_compiled(inline="always")
def _clip(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


@_compiled(inline="always")
def _wanted_kw(plant: Any, i: int) -> Any:
    """Of a base unit: the load that is left, and the charge that would spare the peak units."""
    return max(plant.planned_kwh[SPARE_PEAK, i] - plant.level_kwh[i], _ZERO)


@_compiled(inline="always")
def _absorption_kw(plant: Any, i: int, now: HourInputs, from_spare_heat_kw: float) -> Any:
    """The cold that must be absorbed, or what spare heat can make if that is more."""
    wanted = max(now.cold_kw - plant.ahead_of_absorption_kw[i], from_spare_heat_kw)
    return min(wanted, min(now.cold_kw, plant.absorption_kw[i]))


@_summed_over(FIELD_COUNT)
def _solar_kw(plant: Any, unit: int, i: int, now: HourInputs, _: float) -> Any:
    return plant.field_m2[unit, i] * now.yield_kw_per_m2[unit]


@_summed_over(OFFERED_COUNT)
def _offered_kw(plant: Any, unit: int, i: int, now: HourInputs, _: float) -> Any:
    return min(plant.offered_kw[unit, i], now.offered_kw[unit])


@_summed_over(BASE_COUNT)
def _base_kw(plant: Any, unit: int, i: int, now: HourInputs, _: float) -> Any:
    return plant.base_kw[unit, i] * now.output_share[unit]


@_compiled()
def _plan_hour(plant: Any, now: HourInputs, base: float, peak: float, shared: Constants) -> None:
    """From the level that is needed at the end of an hour to the level to start it with.

    `base` and `peak` are 1 to count on those units at full output, or 0 to do without them.
    """
    for i in range(len(plant.level_kwh)):
        drive = _absorption_kw(plant, i, now, _ZERO) * shared.drive_per_cold
        base_kw = _offered_kw(plant, i, now) + _base_kw(plant, i, now) + plant.ramped_planned_kw[i]
        supply = _solar_kw(plant, i, now) + base * base_kw + peak * plant.peak_planned_kw[i]
        short = plant.needed_kwh[i] + now.heat_kw + drive - supply
        plant.needed_kwh[i] = _clip(short * plant.store_growth_needed[i], _ZERO, plant.store_kwh[i])


@_compiled(inline="always")
def _hour_inputs(drivers: Records, t: int) -> HourInputs:
    """A copy, so that the compiler keeps it in registers while it writes to the block."""
    row: Any = drivers[t]
    return HourInputs(
        row.heat_kw,
        row.cold_kw,
        _as_tuple(row.yield_kw_per_m2, FIELD_COUNT),
        _as_tuple(row.offered_kw, OFFERED_COUNT),
        _as_tuple(row.input_share, BASE_COUNT),
        _as_tuple(row.output_share, BASE_COUNT),
    )


@_compiled()
def _plan_year(
    plant: Any,
    active: ActiveUnits,
    carefree_kw: Floats,
    drivers: Records,
    shared: Constants,
    plans: Floats,
) -> None:
    """Fill those of `plans` that any plant of the block needs, backwards through the year."""
    drive_per_cold = shared.drive_per_cold if active.absorption else _ZERO
    for plan in range(len(plans)):
        base, peak = _ZERO if plan == USEFUL else _ONE, _ONE if plan == MEET_LOAD else _ZERO
        for i in range(len(plant.level_kwh)):
            plant.needed_kwh[i] = _ZERO
        # The year is cyclic, so go round again from where a lap ended, until the tracks meet.
        lap, has_met = 0, not active.plans >> plan & 1
        while lap < 4 and not has_met:
            for i in range(len(plant.level_kwh)):
                # A need that grew for a second lap would go on growing until the store is full.
                if lap == 2 and plant.needed_kwh[i] != plans[plan, -1, i]:
                    plant.needed_kwh[i] = plant.store_kwh[i]
            is_idle = False
            for t in range(len(drivers) - 1, -1, -1):
                # Tracks that have met stay together, so a look once a day will do.
                if lap and (len(drivers) - 1 - t) % 24 == 0:
                    has_met = _are_equal(plant.needed_kwh, plans[plan, t])
                    if has_met:
                        break
                _copy(plant.needed_kwh, plans[plan, t])
                now = _hour_inputs(drivers, t)
                is_easy = now.heat_kw + now.cold_kw * drive_per_cold < carefree_kw[plan]
                is_idle = is_easy and (is_idle or _needs_nothing(plant))
                if not is_idle:
                    _plan_hour(plant, now, base, peak, shared)
            lap += 1


@_compiled(inline="always")
def _are_equal(ours: Floats, theirs: Floats) -> bool:
    differ = False
    for i in range(len(theirs)):
        differ |= ours[i] != theirs[i]
    return not differ


@_compiled(inline="always")
def _needs_nothing(plant: Any) -> bool:
    needs = False
    for i in range(len(plant.level_kwh)):
        needs |= plant.needed_kwh[i] > _ZERO
    return not needs


@_compiled(inline="always")
def _recall_plans(plant: Any, plans: Floats, filled: int, t: int) -> None:
    for plan in range(len(plans)):
        if filled >> plan & 1:
            _copy(plans[plan, t], plant.planned_kwh[plan])


@_compiled()
def _copy(source: Floats, target: Floats) -> None:
    # A loop this short, of known length, would be unrolled and then not vectorised.
    for i in range(max(len(source), len(target))):
        target[i] = source[i]


@_compiled()
def _add_weighted(weighted: Floats, totals: Floats, rows: Indices, differences: Floats) -> None:
    """Summation by parts: Σ weight × hour = Σ (weight − the next weight) × total so far."""
    for index in range(len(rows)):
        row, difference = rows[index], differences[index]
        for i in range(totals.shape[1]):
            weighted[index, i] += difference * totals[row, i]


@_compiled(inline="always")
def _start_again(plant: Any, closed_kwh: float, anyway: bool) -> bool:
    """Whether many stores have gained. If so, each is set to the level to start with next."""
    lanes, gained = len(plant.level_kwh), 0
    for i in range(lanes):
        gained += plant.level_kwh[i] - plant.start_kwh[i] > closed_kwh
    if 3 * gained < lanes and not anyway:
        return False
    for i in range(lanes):
        if plant.level_kwh[i] - plant.start_kwh[i] > closed_kwh:
            plant.start_kwh[i] = plant.level_kwh[i]
        plant.level_kwh[i] = plant.start_kwh[i]
    return True


@_compiled(inline="always")
def _clear(matrix: Floats, first: int, end: int) -> None:
    for row in range(first, end):
        for i in range(matrix.shape[1]):
            matrix[row, i] = _ZERO


@_compiled(for_python=True, cache=True, nogil=True)
def run_blocks(
    blocks: Records,
    matrices: Floats,
    active_units: Records,
    carefree_kw: Floats,
    drivers: Records,
    shared: Constants,
    plans: Floats,
    weighted_rows: Indices,
    weight_differences: Floats,
    weighted: Floats,
    first_total: int,
    hours: Floats,
    run_up_hours: int,
    closed_kwh: float,
) -> None:
    """Run every plant through the year from its `level_kwh`, adding up its totals in place.

    `matrices` is the same memory as `blocks`, as rows × lanes, and `plans` is room to work in.
    `active_units` and `carefree_kw` say what each block can skip. Each of the `weighted_rows` is
    also summed into `weighted`, under an hourly weight of its own. If `hours` has rows, the first
    plant's level and totals are moved there after each hour.

    A run through the last `run_up_hours` first brings a small store to its cyclic level. If many
    stores of a block still gain more than `closed_kwh` in the year, they run again from the level
    that they ended with, by the same plans. `start_kwh` is where each last started.
    """
    for b in range(len(blocks)):
        plant: Any = blocks[b]
        active: Any = active_units[b]
        matrix = matrices[b]
        _plan_year(plant, active, carefree_kw[b], drivers, shared, plans)
        for i in range(len(plant.level_kwh)):
            plant.start_kwh[i] = plant.level_kwh[i]
        for lap in range(0 if run_up_hours else 1, 3):
            for t in range(0 if lap else max(len(drivers) - run_up_hours, 0), len(drivers)):
                _recall_plans(plant, plans, active.plans, t)
                dispatch_hour(plant, active, _hour_inputs(drivers, t), shared)
                if len(weighted_rows):
                    _add_weighted(weighted[b], matrix, weighted_rows, weight_differences[t])
                if len(hours):
                    for total in range(hours.shape[1]):
                        hours[t, total] = matrix[first_total + total, 0]
                    for total in range(1, hours.shape[1]):
                        matrix[first_total + total, 0] = _ZERO
            if lap == 2 or not _start_again(plant, closed_kwh, lap == 0):
                break
            _clear(matrix, first_total + 1, first_total + TOTAL_COUNT)
            for row in range(weighted.shape[1]):
                for i in range(weighted.shape[2]):
                    weighted[b, row, i] = _ZERO
