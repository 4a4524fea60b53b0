"""What to say when the exact search has no plant to give."""

from collections.abc import Iterable, Iterator

import numpy as np

from heatfront.appraisal.figures import Appraisal
from heatfront.base import errors
from heatfront.base.errors import InputError
from heatfront.catalogue.technologies import Technology
from heatfront.model.case import Case
from heatfront.operation.optimal.limits import aim_at, yearly_limit
from heatfront.search.exact.point import Point, solve
from heatfront.search.exact.problem import Problem
from heatfront.search.limits import LIMITS, Limit

# The nearest value that works is sought at this share of a limit's dearest, so that a search with
# that value is sure to meet it.
OF_DEAREST = 0.3


def check_point(case: Case, problem: Problem, point: Point) -> None:
    check_has_a_ceiling(problem, point)
    if not point.plant.meets_limits:
        raise InputError.of(_what_binds(case, problem, point))
    figures = Appraisal(point.flows, case.parameters)
    if problem.falls_short and (problems := list(shortages(case, figures))):
        raise InputError.of(problems)


def without_ceiling(problem: Problem, point: Point) -> list[int]:
    return problem.spaces[point.plant.space].at_ceiling(point.plant.plan.sizes)


def check_has_a_ceiling(problem: Problem, point: Point) -> None:
    if point.plant.meets_limits and not problem.falls_short:
        refuse_endless([problem.year.units[index] for index in without_ceiling(problem, point)])


def refuse_endless(units: Iterable[Technology]) -> None:
    problems = []
    for unit in units:
        fee = ""
        if unit.takes("electricity"):
            fee = ", or a grid fee: carriers.electricity.connection_eur_per_kw"
        elif unit.sells_power:
            fee = ", or a grid fee: carriers.electricity.export_fee_eur_per_mwh"
        message = (
            f"at these prices a larger {unit.noun} always pays for itself, far beyond what the "
            f"network needs, so no plant is the cheapest. Give {unit.sized_key('max')}{fee}."
        )
        problems.append(errors.Problem(f"technologies.{unit.name}", message))
    if problems:
        raise InputError.of(problems)


def _figure(problem: Problem, point: Point, key: str) -> float:
    figures = Appraisal(point.flows, problem.year.parameters)
    return float(getattr(figures, LIMITS[key][0]).item())


def eased(key: str, bound: float, value: float) -> str:
    sign = LIMITS[key][1]
    return Limit(key, bound, np.zeros(0), sign).eased_to(value + sign * 1e-5 * abs(value))


def shortages(case: Case, figures: Appraisal) -> Iterator[errors.Problem]:
    """Of the plant that leaves the least unmet."""
    for side in ("heat", "cold"):
        key = f"max_unmet_{side}_share"
        bound = getattr(case.scenario.search, key)
        if (share := getattr(figures, LIMITS[key][0]).item()) > bound + 1e-9:
            units = (unit for unit in case.technologies.making(side) if unit.name in case.available)
            keys = [
                k for unit in units if case.parameters.value(k := unit.sized_key("max")) is not None
            ]
            cure = f"Raise {' or '.join(keys)}, or allow" if keys else "Allow"
            yield errors.Problem(
                f"search.{key}",
                f"no plant meets {bound:.10g}, because even the largest units that are allowed "
                f"fall short. {cure} another unit. The nearest value that works is "
                f"{eased(key, bound, share)}.",
            )


def _what_binds(case: Case, problem: Problem, nearest: Point) -> list[errors.Problem]:
    problems = []
    for key, bound in problem.bounds.items():
        if (value := _best_value(case, key, bound)) is None:
            continue
        if (value - bound) * LIMITS[key][1] < 0:
            message = (
                f"a plant can meet {bound:.10g}, but the search ran out of rounds before it had "
                "one that meets every limit. Change this limit a little, in either direction."
            )
            problems.append(errors.Problem(f"search.{key}", message))
        else:
            works = eased(key, bound, value)
            message = f"no plant meets {bound:.10g}. The nearest value that works is {works}."
            problems.append(errors.Problem(f"search.{key}", message))
    if problems:
        return problems
    for key, bound in problem.bounds.items():
        value = _figure(problem, nearest, key)
        if (value - bound) * LIMITS[key][1] > 0:
            message = (
                f"no plant meets {bound:.10g}, and easing one limit is not enough. With the others "
                "named here eased too, the nearest value that works is "
                f"{eased(key, bound, value)}."
            )
            problems.append(errors.Problem(f"search.{key}", message))
    no_field = errors.Problem(
        "search.layout", "no plant has room for a solar field. Remove the layout."
    )
    return problems or [no_field]


def _best_value(case: Case, key: str, bound: float) -> float | None:
    """The best that a limit's figure can be while the other limits hold, if they can."""
    problem, value = Problem(case, without=[key]), bound
    # The aim's sums are far larger than a cost, and so is what it may be off by.
    problem.tolerance *= 5
    # A share is a ratio, so its weights depend on the share that is sought.
    for _ in range(3 if key.startswith("min_renewable") else 1):
        limit = yearly_limit(key, value, problem.year.demand_mwh, 0)
        point = solve(problem, 0, aim=aim_at(0) + OF_DEAREST * limit.dearest * limit.weights)
        if not point.plant.meets_limits:
            return None
        value = _figure(problem, point, key)
    return value
