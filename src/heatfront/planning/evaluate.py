"""Simulating the plants that a planner gives."""

from collections.abc import Sequence
from os import PathLike
from typing import TYPE_CHECKING

import numpy as np

from heatfront.appraisal.ledger import carrier_use, supplied_mwh
from heatfront.catalogue.entries import Technology, technologies, with_role
from heatfront.columns import Columns, Floats
from heatfront.engine.simulate import replay_hours, simulate
from heatfront.errors import InputError
from heatfront.inputs.calendar import HOUR_STARTS
from heatfront.planning.case import Case, resolve
from heatfront.planning.plants import describe, used_technologies
from heatfront.planning.results import Evaluation, PlantResult, answering
from heatfront.planning.scenario import Plant, Scenario

if TYPE_CHECKING:
    import pandas as pd


def evaluate(scenario: Scenario, *, cube: str | PathLike[str] | None = None) -> Evaluation:
    """Simulate and price each of the scenario's `plants`. `cube` supplies a site of its own."""
    return evaluation_of(resolve(scenario, cube))


def evaluation_of(case: Case) -> Evaluation:
    flows = simulate_given(case)
    plants, common = describe(case, flows)
    warnings = case.warnings(used_technologies(flows))
    for number, plant in enumerate(plants, start=1):
        warnings += _plant_warnings(case.scenario, number, plant)
    return answering(case.scenario, Evaluation(plants=plants, warnings=warnings, **common))


def replay(
    scenario: Scenario, plant: PlantResult | None = None, *, cube: str | PathLike[str] | None = None
) -> "pd.DataFrame":
    """A plant's 8,760 hours, in local standard time. By default, the scenario's first plant."""
    import pandas as pd

    if plant is not None and not isinstance(plant, PlantResult):
        raise InputError("plant", "it is not a plant of a result. Give one like result.front[0].")
    case = resolve(scenario, cube)
    hours = hourly(case, as_plant(plant) if plant else _given_plants(scenario)[0])
    return pd.DataFrame(hours, index=pd.DatetimeIndex(HOUR_STARTS, name="time"))


def as_plant(result: PlantResult) -> Plant:
    return Plant.model_validate(result)


def as_table(case: Case, plants: Sequence[Plant], *, with_existing: bool = True) -> Columns:
    """Existing units are in every plant. A larger size given for one extends it."""
    rows = [plant.sizes() | plant.dispatch.model_dump() for plant in plants]
    table = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    for name, size in case.existing.items() if with_existing else ():
        key = technologies()[name].size_key
        table[key] = np.maximum(table[key], size)
    if any(table[field.size_key].any() for field in with_role("collector")):
        case.place.need_sun("a solar field")
    return table


def simulate_given(case: Case) -> Columns:
    flows = simulate(case.drivers, as_table(case, _given_plants(case.scenario)), case.parameters)
    check_supplies_heat(flows)
    return flows


def check_supplies_heat(flows: Columns) -> None:
    for index in np.flatnonzero(supplied_mwh(flows, "heat") == 0):
        raise InputError(
            f"plants[{index + 1}]",
            "it supplies no heat, so it has no cost per MWh. Give it a unit that can run, such as "
            "gas_boiler_kw; a biomass boiler cannot if the load is always below its minimum.",
        )


def hourly(case: Case, plant: Plant, *, with_existing: bool = True) -> Columns:
    table = as_table(case, [plant], with_existing=with_existing)
    hours = replay_hours(case.drivers, table, case.parameters)
    electricity_kw = sum(
        (hours[f"{side}_demand_kw"] - hours[f"unmet_{side}_kw"])
        * case.parameters[f"{side}.pump_share"]
        for side in ("heat", "cold")
    )
    units = (unit for unit in technologies().values() if unit.size == "kw")
    electricity_kw += sum(drawn_kw(case, unit, hours) for unit in units)
    return hours | {"electricity_kw": np.asarray(electricity_kw)}


def drawn_kw(case: Case, unit: Technology, hours: Columns) -> Floats:
    """The electricity that a unit takes in each hour."""
    output, share = hours[unit.size_key], case.drivers.supply.get(f"{unit.name}_input_share")
    use = carrier_use(unit, output, None if share is None else output * share, case.parameters)
    return use.get("electricity", 0 * output)


def _given_plants(scenario: Scenario) -> Sequence[Plant]:
    if not scenario.plants:
        raise InputError(
            "plants",
            "there is no plant to evaluate. Add a [[plants]] table with sizes such as "
            "gas_boiler_kw = 4000.",
        )
    return scenario.plants


def _plant_warnings(scenario: Scenario, number: int, plant: PlantResult) -> list[str]:
    warnings = []
    for side, share, limit in (
        ("heat", plant.unmet_heat_share, scenario.search.max_unmet_heat_share),
        ("cold", plant.unmet_cold_share, scenario.search.max_unmet_cold_share),
    ):
        if share > limit + 1e-9:
            warnings.append(
                f"Plant {number} leaves {share * 100:.3g} % of the {side} demand unmet. "
                "Its figures are per MWh that it does supply."
            )
    if not scenario.cold.exists and any(plant.sizes[t.size_key] for t in with_role("chiller")):
        warnings.append(
            f"Plant {number} has chillers but no cold demand, so their cost falls on the heat."
        )
    return warnings
