"""A plan's years: each milestone, resolved into a case of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError
from heatfront.catalogue.technologies import Technology
from heatfront.model.case import Case
from heatfront.model.resolving import resolve
from heatfront.model.scenario import Scenario, scenario_in
from heatfront.model.trends import in_year


@dataclass(frozen=True, eq=False)
class Milestone:
    span: range
    """The years that it stands for."""
    case: Case
    """Its existing units are those of today that have not retired."""
    before_retiring: dict[str, float]
    """The size of each of today's units."""
    discounting: Floats
    """For each of those years, what a euro is worth at the first milestone."""

    @property
    def year(self) -> int:
        return self.span[0]

    @property
    def weight(self) -> float:
        """What a euro in each of its years is worth, together."""
        return float(self.discounting.sum())

    def still_has(self, unit: Technology, built_at: "Milestone") -> bool:
        """Whether a unit that is built at that milestone serves at this one."""
        return 0 <= self.year - built_at.year < built_at.case.parameters.lifetime_years(unit)


def milestones_of(scenario: Scenario) -> list[Milestone]:
    keys = scenario.pathway
    if keys is None:
        raise InputError(
            "pathway",
            "missing. Add a [pathway] table with the years in which units may be built, such as "
            "years = [2027, 2030, 2035, 2040, 2045].",
        )
    spans, steady = keys.spans(), None if keys.trends else resolve(scenario)
    cases = [steady or _resolved_in(span[0], scenario) for span in spans]
    return [
        Milestone(span, _without_retired(case, span[0]), case.existing, discounting)
        for span, case, discounting in zip(
            spans, cases, discount_factors(spans, cases), strict=True
        )
    ]


def discount_factors(spans: Sequence[range], cases: Sequence[Case]) -> Iterator[Floats]:
    """For each span's years, what a euro is worth in the very first. Each has its case's rate."""
    factor = 1.0
    for span, case in zip(spans, cases, strict=True):
        yearly = 1 / (1 + case.parameters["economics.discount_rate"])
        yield factor * yearly ** np.arange(len(span))
        factor *= yearly ** len(span)


def _resolved_in(year: int, scenario: Scenario) -> Case:
    then = scenario_in(year, scenario)
    try:
        return resolve(then)
    except InputError as error:
        # A fault that the scenario has without its trends is not one of this year.
        resolve(scenario)
        keys = scenario.pathway
        assert keys is not None
        raise InputError.of(in_year(year, problem, keys) for problem in error.problems) from None


def retirement_year(scenario: Scenario, unit: Technology) -> int | None:
    table = getattr(scenario.technologies, unit.name)
    year: int | None = table and table.retires
    return year


def _without_retired(case: Case, year: int) -> Case:
    parameters = case.parameters
    for unit in case.technologies:
        if (retires := retirement_year(case.scenario, unit)) and retires <= year:
            parameters = parameters.without(unit.sized_key("existing"))
    return case if parameters is case.parameters else replace(case, parameters=parameters)


def discounted_mwh(milestones: Sequence[Milestone]) -> float:
    """The heat and cold that are wanted over the whole plan."""
    return sum(each.weight * (each.case.heat.mwh + each.case.cold.mwh) for each in milestones)
