"""A system from a simulated plant. Its money, CO2 and primary energy are the optimiser's own."""

from typing import NamedTuple

import numpy as np

from heatfront.appraisal.ledger import Effect
from heatfront.appraisal.lines import ledger_of
from heatfront.base.arrays import Floats, ratio
from heatfront.base.errors import InputError
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import OWN_HEAT
from heatfront.indicators.equipment import Unit
from heatfront.indicators.system import System
from heatfront.model.case import Case
from heatfront.model.hours import Hours
from heatfront.model.plant import PlantResult
from heatfront.planning.baseline import baseline_hours, baseline_units
from heatfront.planning.evaluate import evaluation_of, hours_of
from heatfront.planning.optimise import front_of
from heatfront.planning.plants import describe
from heatfront.planning.question import Question
from heatfront.planning.results import Evaluation, Optimisation
from heatfront.search.recommending import is_featured


class Picked(NamedTuple):
    plant: PlantResult
    hours: Hours
    label: str
    warnings: list[str]


def pick_plant(question: Question, which: int | str | None) -> Picked:
    case = question.case
    scenario = case.scenario
    if which is None:
        usual = "knee" if scenario.search.weight is None else "chosen"
        which = 1 if scenario.plants else "recommended" if is_featured(case) else usual
    if which == "baseline":
        hours = baseline_hours(case)
        (plant,), common = describe(case, hours.summed(case.parameters, case.departures))
        label = baseline_units(case)["heat"].label + (" and chiller" if case.cold.mwh else "")
        if common["baseline_is_existing"]:
            label = "Today's plant"
        return Picked(plant, hours, label, case.warnings(hours.design.used()))
    found: Evaluation | Optimisation
    if isinstance(which, int) and scenario.plants:
        found = evaluation_of(case)
        plants = found.plants
    else:
        found = front_of(case, question.found)
        plants = found.front
    index = which - 1 if isinstance(which, int) else getattr(found, which)
    if index is None:
        raise InputError("plant", '"chosen" needs a weight. Set search.weight in the scenario.')
    if index >= len(plants):
        raise InputError("plant", f"there is no plant {which}. Give 1 to {len(plants)}.")
    label = f"Plant {index + 1}" + (f", the {which}" if isinstance(which, str) else "")
    return Picked(plants[index], hours_of(case, plants[index]), label, found.warnings)


def add_plant(system: System, case: Case, plant: PlantResult, hours: Hours) -> None:
    parameters, units = case.parameters, case.technologies
    system.series |= {
        "heat_use": hours.demand_kw["heat"],
        "heat_production": hours.solar_available_kw(parameters),
        "heat_spilled": hours.solar_dumped_kw,
        "heat_covered": _solar_cover(hours, parameters),
        "power_import": hours.taken_kw("electricity", parameters),
    }
    heat_pumps = [
        t.name for t in units.making("heat") if t.takes("electricity") and t.takes("ambient")
    ]
    chillers = [t.name for t in units.making("cold") if not t.takes(OWN_HEAT)]
    for service, side, names in (("heating", "heat", heat_pumps), ("cooling", "cold", chillers)):
        output = np.sum([hours.output_kw[name] for name in names], axis=0)
        pumping = output * parameters[f"{side}.pump_share"]
        system.series[f"{service}_output"] = output
        system.series[f"{service}_electricity"] = pumping + hours.taken_kw(
            "electricity", parameters, *names
        )
    system.known |= {
        "heat_own_mwh": plant.solar_share * plant.heat.supplied_mwh,
        "primary_mwh": plant.nonrenewable_primary_factor * plant.supplied_mwh,
        "cold_mwh": case.cold.mwh,
        "co2_t": plant.co2_t_per_year,
        "investment_eur": plant.investment_eur,
        "running_eur": plant.opex_eur_per_mwh * plant.supplied_mwh,
        "yearly_eur": plant.cost_eur_per_year,
        "heat_lcoe": plant.lcoe_eur_per_mwh,
    }
    if (sold_kw := hours.sold_kw(parameters)).any():
        ledger = ledger_of(hours.summed(parameters, case.departures), parameters)
        sales_eur = -ledger.total(Effect.SALES).item()
        system.series["power_export"] = sold_kw
        system.known["feed_in_eur"] = sales_eur
        # The optimiser's running cost is net of sales. Here they are revenue, and count once.
        system.known["running_eur"] += sales_eur
    if not system.units and system.keys.outage_share is not None:
        sizes = (plant.sizes[unit.size_key] for unit in units.with_role("base", "peak"))
        system.units = tuple(Unit(capacity_kw=kw) for kw in sizes if kw)


def _solar_cover(hours: Hours, parameters: Parameters) -> Floats:
    """The sun, and the store in so far as the sun filled it."""
    change, solar = hours.charge_kw(), hours.solar_available_kw(parameters)
    charged = np.maximum(change, 0)
    load_kw = hours.demand_kw["heat"] + hours.taken_kw(OWN_HEAT, parameters)
    by_sun = np.minimum(charged, np.maximum(solar - load_kw, 0))
    cover: Floats = solar + np.maximum(-change, 0) * ratio(
        by_sun.sum(keepdims=True), charged.sum(keepdims=True)
    )
    return cover
