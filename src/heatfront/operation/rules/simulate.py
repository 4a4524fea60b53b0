"""Yearly flows of many plants, and the hours of one."""

from functools import partial

import numpy as np

from heatfront.base.arrays import Amount, Floats, Series, no_amount, ratio
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import SIDES, Side
from heatfront.model.designs import Designs, Drafts
from heatfront.model.exchanges import PUMPING, Timing, exchanged, factors_of, pumps_of
from heatfront.model.flows import Flows, nothing_cooled
from heatfront.model.hours import Hours
from heatfront.operation.rules import packing
from heatfront.operation.rules.records import (
    FIELDS,
    FULL,
    INPUT_ROWS,
    OUTPUT_ROWS,
    PEAK,
    ROUGH,
    TOTALS,
)
from heatfront.operation.rules.sharing import run_once_each
from heatfront.operation.rules.year import Year
from heatfront.physics.drivers import Drivers


def simulate(
    drivers: Drivers,
    designs: Designs,
    parameters: Parameters,
    *,
    every_core: bool = True,
    peak_planned_kw: Amount = 0.0,
    rough: bool = False,
) -> Flows:
    """The yearly flows of each plant.

    A peak unit of infinite size comes back sized to the largest load that was left to it. Planning
    ahead counts on `peak_planned_kw` of such a unit. `rough` is for sifting many plants: it is
    about twice as quick, and right to about 3e-4.
    """
    year = Year(drivers, parameters, ROUGH if rough else FULL, every_core=every_core)
    matrix = packing.design_matrix(designs, parameters, peak_planned_kw)
    totals = run_once_each(year, drivers, matrix)
    summed = totals[: TOTALS.height]
    mwh = np.where(summed > year.negligible_kwh, summed / 1000, 0)

    dumped_kwh = totals[TOTALS.row("solar_dumped_kwh")]
    sun_kwh = {
        unit.name: designs.sizes[unit.name] * drivers.yield_kw_per_m2[unit.name].sum()
        for unit in FIELDS
    }
    solar_mwh = {name: kwh / 1000 for name, kwh in _net_of_dumping(sun_kwh, dumped_kwh).items()}
    outputs, inputs = _by_technology(mwh, solar_mwh, parameters)
    demand = {side: np.full(len(designs), drivers.demand_kw(side).sum() / 1000) for side in SIDES}
    unmet = {side: mwh[TOTALS.row(f"unmet_{side}_kwh")] for side in SIDES}
    met = {side: 1 - ratio(unmet[side], demand[side]) for side in SIDES}
    return Flows(
        _with_peak_units_sized(designs, totals[TOTALS.row("peak_most_kw")], year.negligible_kwh),
        outputs,
        inputs,
        demand,
        unmet,
        mwh[TOTALS.row("store_loss_kwh")],
        mwh[TOTALS.row("solar_dumped_kwh")],
        cooled_mwh=nothing_cooled(len(designs), parameters),
        store_cycled_mwh=no_amount(len(designs)),
        timing=_timing(year, drivers, designs, totals, met, parameters),
    )


def simulate_drafts(
    drivers: Drivers, drafts: Drafts, parameters: Parameters, *, every_core: bool = True
) -> Flows:
    """The flows that each plant has once its peak unit is sized, just as `evaluate` finds them."""
    run = partial(simulate, drivers, parameters=parameters, every_core=every_core)
    flows = run(drafts.designs, peak_planned_kw=drafts.planned_peak_kw)
    # A plant whose peak unit came out no larger than planned has run as it will when built.
    peak_kw = np.sum([flows.designs.sizes[unit.name] for unit in PEAK], axis=0)
    planned_kw = drafts.planned_peak_kw
    planned = np.flatnonzero((planned_kw > 0) & (peak_kw > planned_kw * (1 + 1e-9)))
    if not len(planned):
        return flows
    # Taking rows makes a copy, which may be written into.
    own = flows.take(np.arange(len(flows)))
    return own.overwritten(planned, run(flows.designs.take(planned)))


def _by_technology(totals: Floats, solar: Series, parameters: Parameters) -> tuple[Series, Series]:
    """Outputs and hourly inputs. A technology that the rules do not run has none."""
    nothing = no_amount(totals.shape[1])
    outputs = solar | {name: totals[row] for name, row in OUTPUT_ROWS.items()}
    inputs = {name: totals[row] for name, row in INPUT_ROWS.items()}
    units = parameters.technologies.making(*SIDES)
    return (
        {unit.name: outputs[unit.name] if unit.rule else nothing for unit in units},
        {t.name: inputs[t.name] if t.rule else nothing for t in units if t.has_hourly_input},
    )


def _with_peak_units_sized(designs: Designs, left_kw: Floats, negligible_kw: float) -> Designs:
    sizes = {}
    for unit in PEAK:
        given = designs.sizes[unit.name]
        needed_kw = np.where(left_kw > negligible_kw, left_kw, 0)
        sizes[unit.name] = np.where(np.isinf(given), needed_kw, given)
        left_kw = left_kw - sizes[unit.name]
    return designs.with_sizes(sizes)


def _net_of_dumping(available: Series, dumped: Floats) -> Series:
    """Each field's yield, less its share of what was dumped."""
    used_share = np.maximum(1 - ratio(dumped, np.sum(list(available.values()), axis=0)), 0)
    return {name: amount * used_share for name, amount in available.items()}


def _timing(
    year: Year,
    drivers: Drivers,
    designs: Designs,
    totals: Floats,
    met_share: dict[Side, Floats],
    parameters: Parameters,
) -> dict[Timing, Floats]:
    """An exchange is linear in its unit's output and input, so their weighted sums give its own."""
    nothing = np.zeros(len(designs))
    timing = {}
    for factor, departure in drivers.departures.items():
        weighted = {row: totals[at] / 1000 for (row, f), at in year.weighted.items() if f == factor}
        outputs = {name: weighted.get(row, nothing) for name, row in OUTPUT_ROWS.items()}
        inputs = {name: weighted.get(row, nothing) for name, row in INPUT_ROWS.items()}
        for unit in parameters.technologies:
            for exchange in (e for e in unit.exchanges if factor in factors_of(e)):
                timing[Timing(unit.name, factor)] = (
                    exchanged(unit, outputs[unit.name], inputs, parameters)[exchange]
                    if unit.name in outputs
                    else nothing
                )
        if factor in factors_of(PUMPING):
            for side in SIDES:
                pumped = parameters[f"{side}.pump_share"] * (drivers.demand_kw(side) @ departure)
                timing[Timing(pumps_of(side), factor)] = met_share[side] * pumped / 1000
    return timing


def replay_hours(drivers: Drivers, design: Designs, parameters: Parameters) -> Hours:
    """Every hour of a table's only plant."""
    hours = Year(drivers, parameters).record(packing.design_matrix(design, parameters))
    dumped_kw = hours[TOTALS.row("solar_dumped_kwh")]
    sun_kw = {t.name: design.sizes[t.name] * drivers.yield_kw_per_m2[t.name] for t in FIELDS}
    return Hours(
        design,
        *_by_technology(hours, _net_of_dumping(sun_kw, dumped_kw), parameters),
        {side: drivers.demand_kw(side) for side in SIDES},
        {side: hours[TOTALS.row(f"unmet_{side}_kwh")] for side in SIDES},
        hours[TOTALS.row("store_loss_kwh")],
        dumped_kw,
        hours[TOTALS.row("level_kwh")],
        cooled_kw=nothing_cooled(len(dumped_kw), parameters),
    )
