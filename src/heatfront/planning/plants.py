"""From rows of flows to finished plants, beside the baseline."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from heatfront.appraisal.compliance import Compliance
from heatfront.appraisal.figures import Appraisal
from heatfront.appraisal.network import heat_prices, network_cost
from heatfront.base.arrays import Series, by_row
from heatfront.base.schema import unchecked
from heatfront.catalogue.facts import facts_of
from heatfront.model.case import Case
from heatfront.model.designs import Designs
from heatfront.model.flows import Flows
from heatfront.model.naming import flow_columns
from heatfront.model.plant import Indicators, PlantResult
from heatfront.planning.baseline import todays_hours, usual_hours

_OF_WHOLE_PLANTS = (
    "solar_share",
    "gas_share",
    "renewable_heat_share",
    "unmet_heat_share",
    "unmet_cold_share",
    "power_sold_mwh",
    "land_m2",
)
_MAY_BE_NULL = (
    "weight_range",
    "marginal_co2_eur_per_t",
    "optimality_gap_eur_per_mwh",
    "heat_price_eur_per_mwh",
    "heat_price",
)


def describe(
    case: Case, flows: Flows, **of_a_front: Sequence[Any]
) -> tuple[list[PlantResult], dict[str, Any]]:
    """The plants, and the keys that every result has: the demand and the baseline.

    `of_a_front` has further keys of the first plants. For the other plants they are null.
    """
    parameters, todays = case.parameters, todays_hours(case)
    baseline_flows = (todays or usual_hours(case)).summed(parameters, case.departures)
    figures = Appraisal(Flows.stack([flows, baseline_flows]), parameters)
    *plants, baseline = plant_results(case, figures, figures, **of_a_front)
    return plants, {
        "name": case.scenario.name,
        "site": case.place.label,
        "country": case.country,
        "heat_demand_mwh": case.heat.mwh,
        "cold_demand_mwh": case.cold.mwh,
        "heat_peak_kw": float(case.heat.kw.max()),
        "cold_peak_kw": float(case.cold.kw.max()),
        "baseline": baseline,
        "baseline_is_existing": todays is not None,
        "chp_allocation": parameters.value("economics.chp_allocation"),
        "technologies": [facts_of(unit, parameters.existing(unit)) for unit in case.technologies],
        "network": network_cost(case),
    }


def plant_results(
    case: Case, figures: Appraisal, baseline: Appraisal, **of_a_front: Sequence[Any]
) -> list[PlantResult]:
    """Their savings are against the last plant of `baseline`."""
    parameters, table = case.parameters, figures.flows
    cheaper_by = baseline.lcoe_eur_per_mwh[-1] - figures.lcoe_eur_per_mwh
    cleaner_by = baseline.co2_kg_per_mwh[-1] - figures.co2_kg_per_mwh
    own = {
        **figures.columns(),
        **{name: getattr(figures, name) for name in _OF_WHOLE_PLANTS},
        "saving_eur_per_year": cheaper_by * figures.supplied_mwh,
        "co2_saving_t_per_year": cleaner_by * figures.supplied_mwh / 1000,
    }
    heat, cold = figures.sides().values()
    heats, colds = (
        unchecked(Indicators, by_row(_as_lists(side.columns()))) for side in (heat, cold)
    )
    use = {f"{name}_use_mwh": figures.ledger.taken_mwh(name) for name in parameters.carriers}
    columns: dict[str, Sequence[Any]] = {
        **_as_lists(own),
        **_design_columns(case, table.designs),
        "heat": heats,
        "cold": [each if each.supplied_mwh > 0 else None for each in colds],
        "flows": by_row(_as_lists(flow_columns(table, parameters) | use)),
        "compliant_until": Compliance(figures, case.scenario.network).last_years(),
    }
    for name in _MAY_BE_NULL:
        values = of_a_front.get(name, ())
        columns[name] = [*values, *[None] * (len(table) - len(values))]
    if network := network_cost(case):
        price, parts = heat_prices(case, network, heat.cost_eur_per_year, heat.supplied_mwh)
        columns |= _as_lists({"heat_price_eur_per_mwh": price}) | {"heat_price": parts}
    return unchecked(
        PlantResult, by_row({name: columns[name] for name in PlantResult.model_fields})
    )


def _as_lists(figures: Series) -> dict[str, list[float]]:
    matrix = np.array(list(figures.values()), dtype=float)
    if not np.isfinite(matrix).all():
        names = (name for name, column in figures.items() if not np.isfinite(column).all())
        raise ArithmeticError(f"A plant's {', '.join(names)} could not be worked out.")
    return dict(zip(figures, matrix.tolist(), strict=True))


def _design_columns(case: Case, designs: Designs) -> dict[str, list[Any]]:
    sizes = _as_lists({unit.size_key: designs.sizes[unit.name] for unit in case.technologies})
    return {"sizes": by_row(sizes), "dispatch": designs.dispatch.tolist()}


def design_keys(case: Case, designs: Designs) -> list[dict[str, Any]]:
    """Each plant's `sizes` and `dispatch`, as results give them."""
    return by_row(_design_columns(case, designs))
