"""The optimal year of given plants, within the yearly limits that their dispatch names."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from heatfront.base.arrays import Floats, no_amount
from heatfront.base.threads import in_own_thread, on_every_core
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import SIDES
from heatfront.model.designs import Designs, dispatch_column
from heatfront.model.flows import Flows, nothing_cooled
from heatfront.model.hours import Hours
from heatfront.model.plant import YEARLY_LIMITS, Dispatch
from heatfront.operation.optimal.limits import (
    YearlyLimit,
    aim_at,
    best_mix,
    weights_of,
    yearly_limit,
)
from heatfront.operation.optimal.year import (
    LAST_RESORT,
    UNMET_COLD,
    UNMET_HEAT,
    Operated,
    OptimalYear,
)
from heatfront.physics.drivers import Drivers

UNMET_WEIGHTS = weights_of({UNMET_HEAT: LAST_RESORT.heat, UNMET_COLD: LAST_RESORT.cold})
_MOST_PASSES = 40
_CLOSE_EUR_PER_MWH = 0.002
_MARGIN = 1e-7


class Schedule(NamedTuple):
    """A year of operation, as a mix of passes. One pass will do unless a yearly limit binds."""

    sizes: Floats
    dispatch: Dispatch
    passes: list[tuple[float, Operated]]
    sums: Floats
    hour_value: Floats
    """Of heat, in the pass whose bound is the highest."""


def schedule(
    year: OptimalYear,
    sizes: Floats,
    dispatch: Dispatch,
    aim: Floats | None = None,
    more_limits: Sequence[YearlyLimit] = (),
) -> Schedule:
    """The cheapest year. If a limit cannot be met, it is the year that comes nearest.

    `aim` weighs the year's sums in another way than by cost and the dispatch's value of CO2.
    """
    aim = aim_at(dispatch.co2_value_eur_per_t or 0.0) if aim is None else aim
    limits = [
        yearly_limit(key, bound, year.demand_mwh, _MARGIN)
        for key in YEARLY_LIMITS
        if (bound := getattr(dispatch, key)) is not None
    ]
    limits += more_limits
    passes = [year.operate(sizes, aim)]
    if all(limit.weights @ passes[0].sums <= limit.allowance for limit in limits):
        return Schedule(
            sizes, dispatch, [(1.0, passes[0])], passes[0].sums, passes[0].passed.hour_value
        )

    rows, allowances, dearest = (np.array(each) for each in list(zip(*limits, strict=True))[1:])
    values, bounds = np.zeros(len(limits)), []
    while True:
        sums = np.array([each.sums for each in passes])
        costs, excesses = sums @ (aim + UNMET_WEIGHTS), rows @ sums.T - allowances[:, None]
        bounds.append(costs[-1] + values @ excesses[:, -1])
        mix = best_mix(costs, excesses, dearest, year.demand_mwh)
        is_close = mix.cost - max(bounds) <= _CLOSE_EUR_PER_MWH * year.demand_mwh
        if (is_close and not mix.excess.any()) or len(passes) == _MOST_PASSES:
            break
        # Most limits are worth far less than their dearest, so feel the way up to that.
        reach = np.maximum(8 * values, dearest / 2000)
        values, last = (np.minimum(mix.values, reach) if mix.excess.any() else mix.values), values
        if (values == last).all():
            break
        start = passes[-1].passed.empty_hour
        passes.append(year.operate(sizes, aim + values @ rows, store=passes[0].store, start=start))
    mixed = [
        (share, each) for share, each in zip(mix.shares.tolist(), passes, strict=True) if share
    ]
    return Schedule(
        sizes, dispatch, mixed, mix.shares @ sums, passes[np.argmax(bounds)].passed.hour_value
    )


def hours_of(year: OptimalYear, plan: Schedule) -> Hours:
    drivers, units = year.drivers, year.parameters.technologies
    by_unit, unmet_heat, unmet_cold, dumped, level = (
        sum(1000 * share * part for (share, _), part in zip(plan.passes, parts, strict=True))
        for parts in zip(*((*o.outputs, o.passed.level_mwh) for _, o in plan.passes), strict=True)
    )
    nothing = no_amount(year.hours)
    output_kw = dict.fromkeys((unit.name for unit in units.making(*SIDES)), nothing)
    solar_dumped_kw, cooled_kw = np.zeros(year.hours), nothing_cooled(year.hours, year.parameters)
    for index in np.flatnonzero(plan.sizes[: len(year.makers)]):
        unit = year.makers[index]
        output_kw[unit.name] = np.asarray(by_unit)[index]
        if unit.name in cooled_kw:
            cooled_kw[unit.name] = np.asarray(dumped)[index]
        if unit.role == "collector":
            sun_kw = plan.sizes[index] * drivers.yield_kw_per_m2[unit.name]
            solar_dumped_kw += np.maximum(sun_kw - output_kw[unit.name], 0)
    return Hours(
        Designs(year.by_name(plan.sizes), dispatch_column([plan.dispatch])),
        output_kw,
        {
            t.name: output_kw[t.name] * drivers.input_share[t.name]
            for t in units
            if t.has_hourly_input
        },
        {side: drivers.demand_kw(side) for side in SIDES},
        {"heat": np.asarray(unmet_heat), "cold": np.asarray(unmet_cold)},
        np.roll(level, 1) * (1 - plan.passes[0][1].store.keep),
        solar_dumped_kw,
        np.asarray(level),
        cooled_kw,
        plan.hour_value,
    )


def flows_of(year: OptimalYear, plan: Schedule) -> Flows:
    return hours_of(year, plan).summed(year.parameters, year.drivers.departures)


def _schedule_of(year: OptimalYear, designs: Designs, row: int) -> Schedule:
    sizes = np.array([designs.sizes[unit.name][row] for unit in year.units], float)
    return schedule(year, sizes, designs.dispatch[row])


def optimal_flows(drivers: Drivers, designs: Designs, parameters: Parameters) -> Flows:
    year = OptimalYear(drivers, parameters, designs.used())
    rows = range(len(designs))
    return Flows.stack(
        on_every_core(lambda row: flows_of(year, _schedule_of(year, designs, row)), rows)
    )


def optimal_hours(drivers: Drivers, design: Designs, parameters: Parameters) -> Hours:
    year = OptimalYear(drivers, parameters, design.used())
    plan = in_own_thread(lambda: _schedule_of(year, design, 0))
    return replace(hours_of(year, plan), design=design)
