"""The plant that every other is compared with: today's, or else one boiler and one chiller."""

import numpy as np

from heatfront.base.arrays import no_amount
from heatfront.catalogue.technologies import SIDES, Side, Technology
from heatfront.catalogue.terms import terms_of
from heatfront.model.case import Case
from heatfront.model.designs import Designs, dispatch_column
from heatfront.model.flows import nothing_cooled
from heatfront.model.hours import Hours
from heatfront.model.plant import Dispatch
from heatfront.operation.ways import run_hours
from heatfront.search.methods import is_exact

# However loose the planner's own limits are, a plant that misses more does not meet the demand.
_MOST_UNMET = 0.05


def baseline_units(case: Case) -> dict[Side, Technology]:
    return {side: case.technologies.standing_for("baseline", side) for side in SIDES}


def baseline_hours(case: Case) -> Hours:
    return todays_hours(case) or usual_hours(case)


def compares_with_today(case: Case) -> bool:
    by_catalogue = terms_of(case.scenario.economics.catalogue).existing_baseline
    return bool(case.existing) and (by_catalogue or is_exact(case))


def todays_hours(case: Case) -> Hours | None:
    """The existing units alone, if they are the baseline and can meet the demand."""
    if not compares_with_today(case):
        return None
    dispatch = Dispatch(charge_ahead=True, cycle_biomass=True)
    if is_exact(case):
        case.need_power_price(case.existing)
        dispatch = Dispatch(strategy="optimal")
    sizes = {name: np.array([case.existing.get(name, 0.0)]) for name in case.technologies.names}
    hours = run_hours(case.drivers, Designs(sizes, dispatch_column([dispatch])), case.parameters)
    keys = case.scenario.search
    for side, most in zip(
        SIDES, (keys.max_unmet_heat_share, keys.max_unmet_cold_share), strict=True
    ):
        demand_kwh = hours.demand_kw[side].sum()
        if demand_kwh and hours.unmet_kw[side].sum() > min(most + 1e-9, _MOST_UNMET) * demand_kwh:
            return None
    return hours


def usual_hours(case: Case) -> Hours:
    """Each unit is sized to the peak, unless a larger one stands already."""
    demand_kw = {side: case.demand(side).kw for side in SIDES}
    nothing = no_amount(len(case.heat.kw))
    sizes = dict.fromkeys(case.technologies.names, 0.0)
    output_kw = {unit.name: nothing for unit in case.technologies.making(*SIDES)}
    for side, unit in baseline_units(case).items():
        sizes[unit.name] = max(demand_kw[side].max(), case.parameters.existing(unit))
        output_kw[unit.name] = demand_kw[side]
    return Hours(
        Designs(
            {name: np.array([size]) for name, size in sizes.items()}, dispatch_column([Dispatch()])
        ),
        output_kw,
        {unit.name: nothing for unit in case.technologies if unit.has_hourly_input},
        demand_kw,
        dict.fromkeys(SIDES, nothing),
        store_loss_kw=nothing,
        solar_dumped_kw=nothing,
        store_level_kwh=nothing,
        cooled_kw=nothing_cooled(len(nothing), case.parameters),
    )
