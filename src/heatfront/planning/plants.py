"""From rows of flows to finished plants, beside the baseline."""

from collections.abc import Sequence
from typing import Any

from heatfront.appraisal.figures import Appraisal
from heatfront.base.arrays import to_rows
from heatfront.catalogue.countries import EU
from heatfront.catalogue.facts import facts_of
from heatfront.model.case import Case
from heatfront.model.designs import Designs
from heatfront.model.flows import Flows
from heatfront.model.naming import flow_columns
from heatfront.model.plant import PlantResult
from heatfront.planning.baseline import todays_hours, usual_hours

_OF_WHOLE_PLANTS = (
    "solar_share",
    "gas_share",
    "unmet_heat_share",
    "unmet_cold_share",
    "power_sold_mwh",
    "land_m2",
)


def describe(
    case: Case, flows: Flows, **of_a_front: Sequence[Any]
) -> tuple[list[PlantResult], dict[str, Any]]:
    """The plants, and the keys that every result has: the demand and the baseline.

    `of_a_front` has further keys of the first plants. For the other plants they are null.
    """
    parameters, todays = case.parameters, todays_hours(case)
    baseline_flows = (todays or usual_hours(case)).summed(parameters, case.departures)
    table = Flows.stack([flows, baseline_flows])
    figures = Appraisal(table, parameters)
    cheaper_by = figures.lcoe_eur_per_mwh[-1] - figures.lcoe_eur_per_mwh
    cleaner_by = figures.co2_kg_per_mwh[-1] - figures.co2_kg_per_mwh
    rows = to_rows(
        {
            **figures.columns(),
            **{name: getattr(figures, name) for name in _OF_WHOLE_PLANTS},
            "saving_eur_per_year": cheaper_by * figures.supplied_mwh,
            "co2_saving_t_per_year": cleaner_by * figures.supplied_mwh / 1000,
        }
    )
    sides = {side: to_rows(part.columns()) for side, part in figures.sides().items()}
    use = {f"{name}_use_mwh": figures.ledger.taken_mwh(name) for name in parameters.carriers}
    parts: dict[str, Sequence[Any]] = {
        "heat": sides["heat"],
        "cold": [cold if cold["supplied_mwh"] > 0 else None for cold in sides["cold"]],
        "flows": to_rows(flow_columns(table, parameters) | use),
    }
    for name, values in {"weight_range": (), **of_a_front}.items():
        parts[name] = [*values, *[None] * (len(rows) - len(values))]
    for name, values in parts.items():
        for row, value in zip(rows, values, strict=True):
            row[name] = value
    *plants, baseline = (
        PlantResult.model_validate(row | design)
        for row, design in zip(rows, design_keys(case, table.designs), strict=True)
    )
    return plants, {
        "name": case.scenario.name,
        "site": case.place.label,
        "country": case.scenario.site.country or case.place.country or EU,
        "heat_demand_mwh": case.heat.mwh,
        "cold_demand_mwh": case.cold.mwh,
        "heat_peak_kw": float(case.heat.kw.max()),
        "cold_peak_kw": float(case.cold.kw.max()),
        "baseline": baseline,
        "baseline_is_existing": todays is not None,
        "chp_allocation": parameters.value("economics.chp_allocation"),
        "technologies": [facts_of(unit, parameters.existing(unit)) for unit in case.technologies],
    }


def design_keys(case: Case, designs: Designs) -> list[dict[str, Any]]:
    """Each plant's `sizes` and `dispatch`, as results give them."""
    sizes = to_rows({unit.size_key: designs.sizes[unit.name] for unit in case.technologies})
    return [
        {"sizes": each, "dispatch": dispatch}
        for each, dispatch in zip(sizes, designs.dispatch, strict=True)
    ]
