"""What a planner should know about a pathway."""

import re
from collections.abc import Iterable, Iterator, Sequence

from heatfront.appraisal.compliance import steps_binding
from heatfront.catalogue.rule_sets import rule_sets
from heatfront.model.milestones import Milestone, retirement_year
from heatfront.planning.advice import beyond_experience, on_chip_price, on_poor_heat_pumps
from heatfront.planning.pathway.results import PlanYear
from heatfront.search.caveats import least_load_warnings, not_offered
from heatfront.search.pathway.plan import Plan

_FIGURE = re.compile(r"\d[\d,.]*")


def pathway_warnings(plan: Plan, years: Sequence[PlanYear]) -> list[str]:
    """What is said of several milestones, with other figures, is said of the first alone."""
    milestones = [period.milestone for period in plan.frame.periods]
    said: dict[str, str] = {}
    for number, (now, each) in enumerate(zip(milestones, years, strict=True)):
        for warning in _of_one_year(plan, number, each):
            is_dated = not number or str(now.year) in warning
            said.setdefault(
                _FIGURE.sub("", warning), warning if is_dated else f"{now.year}: {warning}"
            )
    return [*said.values(), *_between_milestones(milestones)]


def _of_one_year(plan: Plan, number: int, each: PlanYear) -> Iterable[str]:
    case, called = plan.frame.periods[number].milestone.case, f"The plant of {each.year}"
    designs = plan.design(number)
    return [
        *case.warnings(case.available),
        *case.range_warnings(designs.used()),
        *not_offered(case),
        *least_load_warnings(case, designs),
        *on_chip_price(case, each.plant, called),
        *beyond_experience(case, each.plant, called),
        *on_poor_heat_pumps(case, each.plant, called),
    ]


def _between_milestones(milestones: Sequence[Milestone]) -> Iterator[str]:
    for now in milestones:
        scenario, last = now.case.scenario, now.span[-1]
        cure = (
            "Add {} to pathway.years."
            if now is not milestones[-1]
            else "Add {} to pathway.years, or shorten pathway.last_span_years."
        )
        for unit in now.case.technologies:
            if (retires := retirement_year(scenario, unit)) and retires in now.span[1:]:
                yield (
                    f"Your {unit.noun} retires in {retires}, but the plan counts on it until the "
                    f"end of {last}, because nothing is built before then. {cure.format(retires)}"
                )
        if scenario.pathway and (name := scenario.pathway.rules):
            steps = steps_binding(rule_sets()[name], scenario.network)
            for year in sorted({step.from_year for step in steps} & set(now.span[1:])):
                yield (
                    f"The law tightens in {year}, which is no milestone, so the plan meets that "
                    f"step from {now.year} already. That may cost more. {cure.format(year)}"
                )
