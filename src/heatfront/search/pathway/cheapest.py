"""The search for a pathway as a whole, and what to say when none meets the limits."""

from collections.abc import Iterator, Sequence

import numpy as np

from heatfront.appraisal.compliance import Compliance
from heatfront.base.errors import InputError, Problem
from heatfront.catalogue.rule_sets import Condition
from heatfront.model.milestones import Milestone
from heatfront.search.exact.refusals import eased, refuse_endless, shortages
from heatfront.search.limits import LIMITS, Limit
from heatfront.search.pathway.branching import Advance, solve
from heatfront.search.pathway.duties import RULES
from heatfront.search.pathway.plan import Plan
from heatfront.search.pathway.problem import EVERY_LIMIT, PlanProblem


def cheapest(
    milestones: Sequence[Milestone], advance: Advance = lambda _: None
) -> tuple[Plan, float]:
    """The cheapest pathway, and the bound that none can beat, in €/MWh."""
    problem = PlanProblem(milestones)
    plan, bound = solve(problem, advance)
    if plan is None or not plan.meets_limits:
        plan, bound = _giving_way(milestones, problem, plan)
    frame, problems = plan.frame, list[Problem]()
    for number, period in enumerate(frame.periods):
        if period.falls_short:
            found = shortages(period.milestone.case, plan.appraisal(number))
            problems += [
                p._replace(message=f"in {period.milestone.year}, {p.message}") for p in found
            ]
    if problems:
        raise InputError.of(problems)
    each = zip(frame.periods, frame.spaces, frame.totals(plan.built), strict=True)
    endless = {i for p, space, sizes in each if not p.falls_short for i in space.at_ceiling(sizes)}
    refuse_endless(frame.problem.units[index] for index in sorted(endless))
    return plan, bound


def _giving_way(
    milestones: Sequence[Milestone], problem: PlanProblem, nearest: Plan | None
) -> tuple[Plan, float]:
    """Each limit gives way in turn. If that is enough for none of them, all give way together.

    It raises what it finds, unless a pathway turns out to need no such help after all.
    """
    missing = [number for number, _, _ in nearest.broken()] if nearest else range(len(milestones))
    keys = dict.fromkeys(
        limit.key for number in missing for limit in problem.periods[number].limits
    )
    problems: list[Problem] = []
    for key in (*keys, EVERY_LIMIT):
        if key == EVERY_LIMIT and problems:
            raise InputError.of(problems)
        plan, bound = solve(PlanProblem(milestones, soft=key))
        if plan and plan.meets_limits:
            return plan, bound
        if plan and {limit.key for _, limit, _ in plan.broken()} == {key}:
            problems += _faults(plan, "")
    if nearest := plan or nearest:
        together = ", and easing one limit is not enough. Ease the others named here too"
        raise InputError.of(_faults(nearest, together))
    if np.isposinf(bound):
        raise InputError(
            "pathway.trends",
            "no pathway fits the largest sizes, because what one milestone needs would be too much "
            "at a later one. Let each max_kw, max_m2 and max_m3 stay level or rise.",
        )
    raise InputError(
        "pathway",
        "the search ran out of rounds before it had a pathway that meets every limit. Ease a "
        "limit a little, or give fewer years.",
    )


def _faults(plan: Plan, more: str) -> Iterator[Problem]:
    for number, limit, place in plan.broken():
        period, figures = plan.frame.periods[number], plan.appraisal(number)
        start = f"in {period.milestone.year}, no pathway"
        if limit.key == RULES:
            condition = period.conditions[place]
            cure = "Allow more or larger clean units"
            if condition.is_of_co2:
                cure += ", give the emission factors a falling trend"
            value = Compliance(figures, None).value(condition).item()
            yield Problem(
                "pathway.rules",
                f"{start} has {condition.in_words()}{more}. The nearest value that works is "
                f"{_eased(condition, value)}. {cure}, or remove the rules.",
            )
        elif limit.key in LIMITS:
            bound, value = period.bounds[limit.key], getattr(figures, LIMITS[limit.key][0]).item()
            yield Problem(
                f"search.{limit.key}",
                f"{start} meets {bound:.10g}{more}. The nearest value that works is "
                f"{eased(limit.key, bound, value)}.",
            )
        else:
            yield Problem(
                "search.layout", f"{start} has room for a solar field. Remove the layout."
            )


def _eased(condition: Condition, value: float) -> str:
    limit = Limit(RULES, condition.bound, np.zeros(0), condition.sign)
    return condition.amount_in_words(float(limit.eased_to(value)))
