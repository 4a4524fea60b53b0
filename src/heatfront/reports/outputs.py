"""A plant's hours as series that charts can stack."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.catalogue.facts import TechnologyFacts
from heatfront.catalogue.technologies import OWN_HEAT, Side
from heatfront.reports.labels import facts_by_name

if TYPE_CHECKING:
    from heatfront.planning.detail import PlantDetail

_UNMET_COLOUR, _DUMPED_COLOUR, _DRIVE_COLOUR = "#000000", "#c3cbd3", "#88CCEE"


class Output(NamedTuple):
    label: str
    colour: str
    kw: Floats


def outputs(detail: "PlantDetail", side: Side) -> list[Output]:
    """What serves the load in each hour, in the order of a stack. Together they equal the load."""
    hours, series = detail.hours, _made(detail, side)
    if side == "heat":
        store = _store(detail)
        drive_kw = hours.taken_kw(OWN_HEAT, detail.case.parameters)
        load_kw = hours.demand_kw["heat"] + drive_kw - hours.unmet_kw["heat"]
        made_kw = np.sum([output.kw for output in series], axis=0)
        # What goes into the store is shown when it comes out again.
        direct = np.minimum(load_kw / np.maximum(made_kw, 1e-9), 1)
        series = [output._replace(kw=output.kw * direct) for output in series]
        series.append(
            Output(f"From the {store.noun}", store.colour, np.maximum(load_kw - made_kw, 0))
        )
    series.append(Output("Unmet", _UNMET_COLOUR, hours.unmet_kw[side]))
    return _visible(series, hours.demand_kw[side])


def heat_balance(detail: "PlantDetail") -> list[Output]:
    """Heat in the hour that it is made. Together the series equal the demand.

    Below zero is what goes elsewhere: into the store, to a chiller or through a cooler.
    """
    hours, store = detail.hours, _store(detail)
    drive_kw = hours.taken_kw(OWN_HEAT, detail.case.parameters)
    series = [
        *_made(detail, "heat"),
        Output(f"{store.label} (charging below 0)", store.colour, -hours.charge_kw()),
        Output("Drives the chiller", _DRIVE_COLOUR, -drive_kw),
        Output("Dumped by the cooler", _DUMPED_COLOUR, -hours.heat_dumped_kw),
        Output("Unmet", _UNMET_COLOUR, hours.unmet_kw["heat"]),
    ]
    return _visible(series, hours.demand_kw["heat"])


def _made(detail: "PlantDetail", side: Side) -> list[Output]:
    facts = facts_by_name(detail.case)
    return [
        Output(facts[unit.name].label, unit.colour, detail.hours.output_kw[unit.name])
        for unit in detail.case.technologies.making(side)
    ]


def _store(detail: "PlantDetail") -> TechnologyFacts:
    stores = (unit for unit in facts_by_name(detail.case).values() if unit.role == "store")
    return max(stores, key=lambda unit: detail.simulated.sizes[unit.size_key])


def _visible(series: list[Output], demand_kw: Floats) -> list[Output]:
    return [output for output in series if np.abs(output.kw).max() > 1e-6 * demand_kw.max()]
