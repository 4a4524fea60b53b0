"""A system from a simulated plant. Its money, CO2 and primary energy are the optimiser's own."""

from os import PathLike

import numpy as np

from heatfront.catalogue.entries import heat_pumps, technologies, with_role
from heatfront.columns import Columns, Floats, ratio
from heatfront.engine.simulate import simulate
from heatfront.errors import InputError
from heatfront.indicators.equipment import Unit
from heatfront.indicators.system import System
from heatfront.planning.case import Case
from heatfront.planning.evaluate import as_plant, drawn_kw, evaluation_of, hourly
from heatfront.planning.optimise import front_of, search
from heatfront.planning.plants import describe
from heatfront.planning.results import Evaluation, Optimisation, PlantResult


def pick_plant(
    case: Case, which: int | str | None, cube: str | PathLike[str] | None, progress: bool
) -> tuple[PlantResult, str, list[str]]:
    """The plant, a label for it, and the warnings that came with it."""
    scenario = case.scenario
    if which is None:
        which = 1 if scenario.plants else "knee" if scenario.search.weight is None else "chosen"
    if which == "baseline":
        units = ["gas_boiler", *["compression_chiller"] * scenario.cold.exists]
        label = "Gas boiler" + " and chiller" * scenario.cold.exists
        # Any plant will do, since the baseline is described beside each.
        flows = simulate(case.drivers, {"gas_boiler_kw": np.full(1, np.inf)}, case.parameters)
        return describe(case, flows)[1]["baseline"], label, case.warnings(units)
    found: Evaluation | Optimisation
    if isinstance(which, int) and scenario.plants:
        found = evaluation_of(case)
        plants = found.plants
    else:
        found = front_of(case, search(case, cube, progress=progress))
        plants = found.front
    index = which - 1 if isinstance(which, int) else getattr(found, which)
    if index is None:
        raise InputError("plant", '"chosen" needs a weight. Set search.weight in the scenario.')
    if index >= len(plants):
        raise InputError("plant", f"there is no plant {which}. Give 1 to {len(plants)}.")
    return (
        plants[index],
        f"Plant {index + 1}" + f", the {which}" * isinstance(which, str),
        found.warnings,
    )


def add_plant(system: System, case: Case, plant: PlantResult, hours: Columns | None = None) -> None:
    if hours is None:
        # A result lists the existing units that it has, and the baseline has none.
        hours = hourly(case, as_plant(plant), with_existing=False)
    use, solar = hours["heat_demand_kw"], hours["solar_available_kw"]
    system.series |= {
        "heat_use": use,
        "heat_production": solar,
        "heat_spilled": hours["solar_dumped_kw"],
        "heat_covered": _solar_cover(hours),
        "power_import": hours["electricity_kw"],
    }
    chiller = technologies()["compression_chiller"]
    for service, side, units in (("heating", "heat", heat_pumps()), ("cooling", "cold", [chiller])):
        output = np.sum([hours[unit.size_key] for unit in units], axis=0)
        pumping = output * case.parameters[f"{side}.pump_share"]
        system.series[f"{service}_output"] = output
        system.series[f"{service}_electricity"] = pumping + sum(
            drawn_kw(case, u, hours) for u in units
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
    if not system.units and system.keys.outage_share is not None:
        sizes = (plant.sizes[unit.size_key] for unit in with_role("base", "peak"))
        system.units = tuple(Unit(capacity_kw=kw) for kw in sizes if kw)


def _solar_cover(hours: Columns) -> Floats:
    """The sun, and the store in so far as the sun filled it."""
    level, solar = hours["store_level_kwh"], hours["solar_available_kw"]
    change = level - np.roll(level, 1) + hours["store_loss_kw"]
    charged = np.maximum(change, 0)
    by_sun = np.minimum(
        charged, np.maximum(solar - hours["heat_demand_kw"] - hours["absorption_drive_kw"], 0)
    )
    cover: Floats = solar + np.maximum(-change, 0) * ratio(
        by_sun.sum(keepdims=True), charged.sum(keepdims=True)
    )
    return cover
