"""The exact search's plants at the planner's own value of CO2."""

from dataclasses import replace

from heatfront.base.errors import InputError
from heatfront.model.case import Case
from heatfront.model.flows import Flows
from heatfront.model.scenario import allowed_technologies
from heatfront.search.exact.point import Point, solve
from heatfront.search.exact.problem import Problem
from heatfront.search.exact.refusals import without_ceiling
from heatfront.search.found import weigh
from heatfront.search.recommending import CO2_VALUE, biomass_units

_OF_TOLERANCE = 0.1


def polished(case: Case, problem: Problem, point: Point) -> Point:
    """The point's plant sized afresh and more closely, with only the units that it has.

    Many plants lie within the tolerance. This makes the choice among them independent of the units
    that lost.
    """
    if not point.plant.meets_limits or without_ceiling(problem, point):
        return point
    own = case.searching(
        technologies=tuple(point.flows.designs.used() & allowed_technologies(case.scenario)),
        tolerance_eur_per_mwh=problem.tolerance * _OF_TOLERANCE,
    )
    if not own.scenario.search.technologies or (again := _solved(own)) is None:
        return point
    if again.plant.cost > max(point.bound + problem.tolerance, point.plant.cost):
        return point
    plant = point.plant._replace(sums=again.plant.sums, cost=again.plant.cost)
    return replace(point, plant=plant, flows=again.flows, rounds=point.rounds + again.rounds)


def without_biomass(case: Case) -> Flows | None:
    """None if no such plant meets the demand and the limits."""
    burning = biomass_units(case)
    others = allowed_technologies(case.scenario) - burning
    limit = {"max_biomass_mwh": 0.0} if burning & case.existing.keys() else {}
    own = case.searching(technologies=tuple(others), **limit)
    if not any(unit.name in own.available for unit in case.technologies.making("heat")):
        return None
    point = _solved(own) if others else None
    return point.flows if point and len(weigh(own, point.flows).feasible) else None


def _solved(case: Case) -> Point | None:
    try:
        problem = Problem(case)
    except InputError:
        return None
    point = solve(problem, case.parameters[CO2_VALUE])
    is_open = not problem.falls_short and without_ceiling(problem, point)
    return point if point.plant.meets_limits and not is_open else None
