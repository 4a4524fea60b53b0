"""What a milestone must keep to: the planner's own limits, and the steps of a law."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from heatfront.appraisal.compliance import EFFECTS, steps_binding
from heatfront.base.arrays import Floats
from heatfront.catalogue.rule_sets import Condition, Step, Way, rule_sets
from heatfront.catalogue.technologies import SIDES
from heatfront.model.case import Case
from heatfront.model.milestones import Milestone
from heatfront.operation.optimal.limits import YearlyLimit, weights_of
from heatfront.operation.optimal.year import CO2, HEAT, SUM_OF, OptimalYear

RULES = "rules"
"""The key of every limit that a law sets."""
# A plan has at least this share more than a share that it must be above.
_ABOVE = 1e-3


class Duty(NamedTuple):
    """A step of the law. The ways that no plant could follow, or would want to, are left out."""

    step: Step
    ways: list[Way]


def duties_of(milestone: Milestone, year: OptimalYear) -> list[Duty]:
    """Those of every year that it stands for, and not only of its first."""
    scenario = milestone.case.scenario
    if not (scenario.pathway and scenario.pathway.rules):
        return []
    steps = steps_binding(rule_sets()[scenario.pathway.rules], scenario.network)
    return [Duty(s, _worth_trying(s.ways, year)) for s in steps if s.holds_in(milestone.span)]


def legal_limit(condition: Condition, case: Case, margin: float) -> YearlyLimit:
    """Tightened by a share against rounding."""
    bound, sign = condition.bound, condition.sign
    if condition.is_of_co2:
        losses = case.parameters
        sold = sum(case.demand(s).mwh * (1 - losses[f"{s}.loss_share"]) for s in SIDES)
        return YearlyLimit(RULES, weights_of({CO2: 1}), (bound - margin * abs(bound)) * sold, 100)
    bound += _ABOVE if condition.relation == "above" else 0
    bound -= sign * margin * min(bound, 1 - bound)
    return YearlyLimit(RULES, sign * (_counted(condition) - weights_of({HEAT: bound})), 0, 2e4)


def _counted(condition: Condition) -> Floats:
    parts = (weights_of({SUM_OF[e]: n for e, n in EFFECTS[each].items()}) for each in condition.of)
    return np.asarray(np.sum(list(parts), axis=0))


def _worth_trying(ways: Sequence[Way], year: OptimalYear) -> list[Way]:
    def shares(condition: Condition) -> Floats:
        """How much of each unit's heat it counts."""
        return np.asarray(year.counts @ _counted(condition))

    def is_floor(condition: Condition) -> bool:
        return condition.sign < 0 and not condition.is_of_co2

    def implies(one: Condition, other: Condition) -> bool:
        if not (is_floor(one) and is_floor(other)):
            return one == other
        is_higher = (one.bound, one.relation == "above") >= (other.bound, other.relation == "above")
        return is_higher and bool((shares(one) <= shares(other)).all())

    def is_within(way: Way, other: Way) -> bool:
        return all(any(implies(own, each) for own in way) for each in other)

    kept = [way for way in ways if all(shares(c).any() for c in way if is_floor(c))] or [ways[0]]
    for way in reversed(kept.copy()):
        if any(other is not way and is_within(way, other) for other in kept):
            kept.remove(way)
    return kept
