"""Simulating the plants that a planner gives."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from heatfront.appraisal.figures import Appraisal
from heatfront.base.errors import InputError, suggest
from heatfront.base.results import attach_request
from heatfront.inputs.calendar import HOUR_STARTS
from heatfront.model.case import Case
from heatfront.model.designs import Designs, dispatch_column
from heatfront.model.flows import Flows
from heatfront.model.hours import Hours
from heatfront.model.naming import hour_columns
from heatfront.model.plant import SWITCHES, YEARLY_LIMITS, Dispatch, Plant, PlantResult
from heatfront.model.scenario import Scenario
from heatfront.operation.ways import beyond_the_rules, run, run_hours
from heatfront.planning.advice import (
    beyond_experience,
    on_baseline,
    on_firmness,
    on_poor_heat_pumps,
)
from heatfront.planning.baseline import baseline_units
from heatfront.planning.plants import describe
from heatfront.planning.question import Cube, Question
from heatfront.planning.results import Evaluation
from heatfront.search.caveats import least_load_warnings
from heatfront.search.limits import LIMITS, Limit

if TYPE_CHECKING:
    import pandas as pd


def evaluate(scenario: Scenario, *, cube: Cube = None) -> Evaluation:
    """Simulate each of the scenario's `plants` through a year, and price it.

    Args:
        scenario: The site, the demand and the prices, with at least one plant in `plants`.
        cube: The folder of a built cube. It is needed only if the site is one of that cube's own.

    Returns:
        The plants in the order given, each with its LCOE in €/MWh and its CO2 in kg/MWh.

    Raises:
        InputError: If the scenario or one of its files is wrong, or it lists no plant.
    """
    return evaluation_of(Question(scenario, cube).case)


def evaluation_of(case: Case) -> Evaluation:
    flows = simulate_given(case)
    plants, common = describe(case, flows)
    warnings = case.warnings(flows.designs.used())
    warnings += case.range_warnings(flows.designs.used())
    warnings += least_load_warnings(case, flows.designs)
    warnings += _missed_limits(case, flows)
    for number, plant in enumerate(plants, start=1):
        warnings += _plant_warnings(case, number, plant)
        warnings += beyond_experience(case, plant, f"Plant {number}")
        warnings += on_poor_heat_pumps(case, plant, f"Plant {number}")
        warnings += on_firmness(case, plant, f"Plant {number}")
    warnings += on_baseline(case, is_existing=common["baseline_is_existing"])
    return attach_request(case.scenario, Evaluation(plants=plants, warnings=warnings, **common))


def replay(
    scenario: Scenario, plant: PlantResult | None = None, *, cube: Cube = None
) -> "pd.DataFrame":
    """Run one plant through the year, and give what it does in every hour.

    Args:
        scenario: The site, the demand and the prices under which the plant runs.
        plant: A plant of a result. By default, it is the scenario's first plant.
        cube: The folder of a built cube. It is needed only if the site is one of that cube's own.

    Returns:
        8,760 rows, indexed by the start of each hour in local standard time. Each column's name
            ends in its unit, such as `gas_boiler_kw` or `store_level_kwh`.
    """
    import pandas as pd

    if plant is not None and not isinstance(plant, PlantResult):
        raise InputError("plant", "it is not a plant of a result. Give one like result.front[0].")
    case = Question(scenario, cube).case
    hours = hour_columns(hours_of(case, plant or _given_plants(case)[0]), case.parameters)
    return pd.DataFrame(hours, index=pd.DatetimeIndex(HOUR_STARTS, name="time"))


def hours_of(case: Case, plant: Plant | PlantResult) -> Hours:
    """A plant's year, run in the way that its `dispatch` says."""
    return run_hours(case.drivers, designs_of(case, [Plant.model_validate(plant)]), case.parameters)


def designs_of(case: Case, plants: Sequence[Plant]) -> Designs:
    """Existing units are in every plant. A larger size given for one extends it."""
    given = Designs.of(plants, case.technologies)
    designs = given.with_sizes(
        {n: np.maximum(given.sizes[n], old) for n, old in case.existing.items()}
    )
    if any(designs.uses(field.name) for field in case.technologies.with_role("collector")):
        case.place.need_sun("a solar field")
    case.need_power_price(designs.used())
    dispatch = [_dispatch(case, designs, row) for row in range(len(designs))]
    return replace(designs, dispatch=dispatch_column(dispatch))


def _dispatch(case: Case, designs: Designs, row: int) -> Dispatch:
    """A plant that the rules cannot run is run optimally, unless it asks for the rules."""
    dispatch: Dispatch = designs.dispatch[row]
    _check_reserve(case, designs, row)
    used = [name for name, sizes in designs.sizes.items() if sizes[row]]
    if dispatch.strategy == "optimal" or not (key := beyond_the_rules(used, case.parameters)):
        return dispatch
    if "strategy" in dispatch.model_fields_set or any(getattr(dispatch, name) for name in SWITCHES):
        raise InputError(
            f"plants[{row + 1}].dispatch",
            f'the rules cannot run {key}. Set strategy = "optimal", with none of their switches.',
        )
    return dispatch.model_copy(update={"strategy": "optimal"})


def _check_reserve(case: Case, designs: Designs, row: int) -> None:
    firm = [unit.name for unit in case.technologies if unit.firm]
    for name, kw in (designs.dispatch[row].reserve_kw or {}).items():
        place = f"plants[{row + 1}].dispatch.reserve_kw.{name[:60]}"
        if name not in firm:
            raise InputError(place, f"it names no unit that can stand by. {suggest(name, firm)}")
        if kw > designs.sizes[name][row] * (1 + 1e-9):
            raise InputError(
                place,
                f"{kw:.10g} is more than the unit's whole size, of which the reserve is a part. "
                f"Lower it, or raise {case.technologies[name].size_key}.",
            )


def simulate_given(case: Case) -> Flows:
    flows = run(case.drivers, designs_of(case, _given_plants(case)), case.parameters)
    check_supplies_heat(case, flows)
    return flows


def check_supplies_heat(case: Case, flows: Flows) -> None:
    for index in np.flatnonzero(flows.supplied_mwh("heat") == 0):
        raise InputError(
            f"plants[{index + 1}]",
            "it supplies no heat, so it has no cost per MWh. Give it a unit that can run, such as "
            f"{baseline_units(case)['heat'].size_key}; a boiler cannot if the load is always below "
            "its minimum.",
        )


def _given_plants(case: Case) -> Sequence[Plant]:
    if not case.scenario.plants:
        raise InputError(
            "plants",
            "there is no plant to evaluate. Add a [[plants]] table with sizes such as "
            f"{baseline_units(case)['heat'].size_key} = 4000.",
        )
    return case.scenario.plants


def _missed_limits(case: Case, flows: Flows) -> Iterator[str]:
    figures = Appraisal(flows, case.parameters)
    for row, dispatch in enumerate(flows.designs.dispatch):
        for key in YEARLY_LIMITS:
            if (bound := getattr(dispatch, key)) is not None:
                figure, sign = LIMITS[key]
                limit = Limit(key, bound, getattr(figures, figure), sign)
                if limit.excess()[row]:
                    yield (
                        f"Plant {row + 1} cannot keep to dispatch.{key} = {bound:.10g}. It is run "
                        f"to come as near as it can, which is {limit.eased_to(limit.values[row])}."
                    )


def _plant_warnings(case: Case, number: int, plant: PlantResult) -> list[str]:
    scenario, warnings = case.scenario, []
    for side, share, limit in (
        ("heat", plant.unmet_heat_share, scenario.search.max_unmet_heat_share),
        ("cold", plant.unmet_cold_share, scenario.search.max_unmet_cold_share),
    ):
        if share > limit + 1e-9:
            warnings.append(
                f"Plant {number} leaves {share * 100:.3g} % of the {side} demand unmet. "
                "Its figures are per MWh that it does supply."
            )
    if not scenario.cold.exists and any(
        plant.sizes[t.size_key] for t in case.technologies.making("cold")
    ):
        warnings.append(
            f"Plant {number} has chillers but no cold demand, so their cost falls on the heat."
        )
    return warnings
