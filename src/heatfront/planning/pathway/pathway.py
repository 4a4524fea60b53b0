"""From a scenario to its cheapest pathway."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from heatfront.appraisal.compliance import Compliance
from heatfront.appraisal.figures import Appraisal
from heatfront.appraisal.network import network_cost
from heatfront.appraisal.vintages import Built, size_at
from heatfront.base.arrays import ratio
from heatfront.base.progress import progress_bar
from heatfront.base.results import attach_request
from heatfront.catalogue.facts import facts_of
from heatfront.catalogue.rule_sets import rule_sets, way_in_words
from heatfront.model.milestones import milestones_of
from heatfront.model.network import heat_sold_mwh
from heatfront.model.scenario import Scenario
from heatfront.planning.pathway.advice import pathway_warnings
from heatfront.planning.pathway.carrying_on import carry_on
from heatfront.planning.pathway.cash_flow import cash_flow, tariff_of
from heatfront.planning.pathway.results import Course, Operation, Pathway, PlanYear, with_operation
from heatfront.planning.plants import plant_results
from heatfront.planning.question import Cube, check_is_scenario
from heatfront.planning.sites import at_cube_site
from heatfront.search.exact.front import CURVED_SHARE
from heatfront.search.methods import check_site_serves
from heatfront.search.pathway.cheapest import cheapest
from heatfront.search.pathway.plan import Plan


def pathway(scenario: Scenario, *, cube: Cube = None, progress: bool = True) -> Pathway:
    """Find what to build in each of `scenario.pathway.years`, at the least present cost.

    The plan starts from the existing units, follows the scenario's trends, and keeps to its limits
    and its rule set in every year. It always uses the exact search.

    Args:
        scenario: The town as it is today, with a `pathway` table.
        cube: The folder of a built cube. It is needed only if the site is one of that cube's own.
        progress: Whether to show a bar on stderr.

    Returns:
        What is built in each milestone year, the present cost in €, and the proven gap in €/MWh.

    Raises:
        InputError: If the scenario is wrong, or no pathway meets its limits.
    """
    check_is_scenario(scenario)
    milestones = milestones_of(at_cube_site(scenario, None if cube is None else Path(cube)))
    first = milestones[0].case
    check_site_serves(first)
    with progress_bar("Planning the pathway", 1000, show=progress) as advance:
        plan, bound = cheapest(milestones, lambda share: advance(1000 * share))
    figures = [plan.appraisal(number) for number in range(len(milestones))]
    kept, as_today = carry_on(milestones)
    course = _course(plan.by_milestone(), figures, as_today, _planned_for(plan))
    gap, warnings = plan.cost - bound, pathway_warnings(plan, course["years"])
    if gap > max(plan.frame.problem.tolerance, CURVED_SHARE * abs(course["lcoe_eur_per_mwh"])):
        warnings.append(
            f"The search stopped short of its tolerance. Its stated gap of {gap:.3g} €/MWh is "
            "still true. Fewer milestones or technologies would narrow it."
        )
    today = milestones[0].before_retiring
    result = Pathway(
        **course,
        name=scenario.name,
        site=first.place.label,
        country=first.country,
        rules=scenario.pathway.rules if scenario.pathway else None,
        optimality_gap_eur_per_mwh=gap,
        carrying_on=Course(**_course(kept, as_today, as_today, [[] for _ in milestones])),
        chp_allocation=first.parameters.value("economics.chp_allocation"),
        technologies=[facts_of(unit, today.get(unit.name, 0.0)) for unit in first.technologies],
        warnings=warnings,
    )
    operation = Operation([each.flows for each in figures], [each.flows for each in as_today])
    return attach_request(scenario, with_operation(result, operation))


def _planned_for(plan: Plan) -> list[list[str]]:
    return [
        [way_in_words(duty[way]) for duty, way in zip(period.duties, ways, strict=True)]
        for period, ways in zip(plan.frame.periods, plan.ways, strict=True)
    ]


def _course(
    built: Built,
    figures: Sequence[Appraisal],
    baselines: Sequence[Appraisal],
    planned_for: Sequence[list[str]],
) -> dict[str, Any]:
    milestones = [now for now, _ in built]
    years = [
        _year(built, number, *each)
        for number, each in enumerate(zip(figures, baselines, planned_for, strict=True))
    ]
    plants, cash = [each.plant for each in years], cash_flow(built, figures)
    weights = np.array([now.weight for now in milestones])
    present_eur = weights @ [plant.cost_eur_per_year for plant in plants]
    sold_mwh = weights * [
        heat_sold_mwh(plant.heat.supplied_mwh, now.case.parameters)
        for plant, now in zip(plants, milestones, strict=True)
    ]
    prices = [plant.heat_price_eur_per_mwh for plant in plants]
    has_tariff = tariff_of(milestones[0]) is not None
    return {
        "present_cost_eur": present_eur,
        "lcoe_eur_per_mwh": present_eur / (weights @ [plant.supplied_mwh for plant in plants]),
        "heat_price_eur_per_mwh": None if None in prices else sold_mwh @ prices / sold_mwh.sum(),
        "investment_eur": sum(plant.investment_eur for plant in plants),
        "co2_t": sum(
            p.co2_t_per_year * len(m.span) for p, m in zip(plants, milestones, strict=True)
        ),
        "npv_eur": sum(c.net_eur * c.discount_factor for c in cash) if has_tariff else None,
        "irr": rate_of_return([each.net_eur for each in cash]) if has_tariff else None,
        "years": years,
        "cash_flow": cash,
    }


def rate_of_return(amounts: list[float]) -> float | None:
    from pyxirr import irr

    return irr(amounts, silent=True) if amounts[0] < 0 else None


def _year(
    built: Built, number: int, figures: Appraisal, baseline: Appraisal, planned_for: list[str]
) -> PlanYear:
    now, added = built[number]
    case, earlier = now.case, built[number - 1][0] if number else None
    compliance, retired = Compliance(figures, case.scenario.network), {}
    for unit in case.technologies:
        before = size_at(unit, earlier, built) if earlier else now.before_retiring.get(unit.name, 0)
        gone = before + added.get(unit.name, 0) - size_at(unit, now, built)
        retired[unit.size_key] = gone if gone > 1e-9 * before else 0.0
    heaters = (unit.name for unit in case.technologies.making("heat"))
    return PlanYear(
        year=now.year,
        until_year=now.span[-1],
        built={unit.size_key: added.get(unit.name, 0.0) for unit in case.technologies},
        retired=retired,
        plant=plant_results(case, figures, baseline)[0],
        heat_by_source_mwh={name: figures.flows.delivered_mwh(name).item() for name in heaters},
        co2_kg_per_mwh_sold=ratio(1000 * figures.co2_t_per_year, figures.sold_mwh).item(),
        verdicts={name: compliance.passes(r, now.span).item() for name, r in rule_sets().items()},
        planned_for=planned_for,
        network=network_cost(case),
    )
