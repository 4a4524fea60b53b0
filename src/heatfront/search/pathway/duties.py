"""What a milestone must keep to: the planner's own limits, and the steps of a law."""

from collections.abc import Sequence

import numpy as np

from heatfront.appraisal.compliance import EFFECTS, steps_binding
from heatfront.base.arrays import Floats
from heatfront.catalogue.rule_sets import Condition, Way, rule_sets
from heatfront.catalogue.technologies import SIDES
from heatfront.model.case import Case
from heatfront.model.milestones import Milestone
from heatfront.operation.optimal.limits import YearlyLimit, weights_of
from heatfront.operation.optimal.year import CO2, HEAT, SUM_OF, OptimalYear

RULES = "rules"
"""The key of every limit that a law sets."""
# A plan has at least this share more than a share that it must be above.
_ABOVE = 1e-3


Duty = list[Way]
"""A step of the law, without the ways that no plant could follow or would want to."""


def duties_of(milestone: Milestone, year: OptimalYear) -> list[Duty]:
    """Those of every year that it stands for, but for those that another of them settles."""
    scenario = milestone.case.scenario
    if not (scenario.pathway and scenario.pathway.rules):
        return []
    steps = steps_binding(rule_sets()[scenario.pathway.rules], scenario.network)
    duties = [_worth_trying(s.ways, year) for s in steps if s.holds_in(milestone.span)]
    for duty in duties.copy():
        if any(other is not duty and _settles(other, duty, year) for other in duties):
            duties.remove(duty)
    return duties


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


def _is_floor(condition: Condition) -> bool:
    return condition.sign < 0 and not condition.is_of_co2


def _shares(condition: Condition, year: OptimalYear) -> Floats:
    """How much of each unit's heat it counts."""
    return np.asarray(year.counts @ _counted(condition))


def _implies(one: Condition, other: Condition, year: OptimalYear) -> bool:
    if not (_is_floor(one) and _is_floor(other)):
        return one.of == other.of and one.sign == other.sign and one.bound <= other.bound
    is_higher = (one.bound, one.relation == "above") >= (other.bound, other.relation == "above")
    return is_higher and bool((_shares(one, year) <= _shares(other, year)).all())


def _settles(ways: Sequence[Way], others: Sequence[Way], year: OptimalYear) -> bool:
    """Whether a plant that follows any of the first ways follows one of the others too."""

    def is_within(way: Way, other: Way) -> bool:
        return all(any(_implies(own, each, year) for own in way) for each in other)

    return all(any(is_within(way, other) for other in others) for way in ways)


def _worth_trying(ways: Sequence[Way], year: OptimalYear) -> list[Way]:
    kept = [way for way in ways if all(_shares(c, year).any() for c in way if _is_floor(c))]
    for way in reversed(kept.copy()):
        if _settles([way], [other for other in kept if other is not way], year):
            kept.remove(way)
    return kept or [ways[0]]
