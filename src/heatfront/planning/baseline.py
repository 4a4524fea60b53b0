"""The plant that every other is compared with: one boiler and one chiller that follow the load."""

import numpy as np

from heatfront.base.arrays import no_amount
from heatfront.catalogue.technologies import SIDES, Side, Technology
from heatfront.model.case import Case
from heatfront.model.designs import Designs, dispatch_column
from heatfront.model.hours import Hours
from heatfront.model.plant import Dispatch


def baseline_units(case: Case) -> dict[Side, Technology]:
    return {side: case.technologies.standing_for("baseline", side) for side in SIDES}


def baseline_hours(case: Case) -> Hours:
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
        heat_dumped_kw=nothing,
    )
