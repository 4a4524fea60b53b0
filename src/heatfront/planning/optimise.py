"""The main job: from a scenario to the front."""

from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np

from heatfront.appraisal import front as pareto
from heatfront.catalogue.entries import technologies, with_role
from heatfront.columns import Indices, row_count, take
from heatfront.errors import InputError
from heatfront.planning.candidates import Candidates, find_candidates, live_candidates
from heatfront.planning.case import Case, resolve
from heatfront.planning.caveats import caveats
from heatfront.planning.limits import Ranking, rank
from heatfront.planning.plants import describe
from heatfront.planning.results import Optimisation, answering
from heatfront.planning.scenario import Scenario, allowed_technologies

SHORTLIST = 12


class Search(NamedTuple):
    """Every plant that was weighed, and the rows that came through."""

    found: Candidates
    tried: int
    ranking: Ranking
    feasible: Indices
    front: Indices


def optimise(
    scenario: Scenario, *, cube: str | PathLike[str] | None = None, progress: bool = True
) -> Optimisation:
    """Every plant that no other beats on both LCOE and CO2.

    `cube` names a built cube to read. Without it the default cube is used, and a site that it
    lacks is built first, with a bar on stderr unless `progress` is false.
    """
    case = resolve(scenario, cube)
    return front_of(case, search(case, cube, progress=progress))


def search(
    case: Case, cube: str | PathLike[str] | None, *, progress: bool, live_because: str = ""
) -> Search:
    _check_site_serves(case)
    if live_because:
        found = live_candidates(case, live_because)
    else:
        found = find_candidates(case, None if cube is None else Path(cube), progress=progress)
    done = _weigh(case, found, row_count(found.flows))
    settled = np.zeros(done.tried, dtype=bool)
    while found.bends and found.bends.settle(found.flows, done.front[~settled[done.front]]):
        settled[done.front] = True
        done = _weigh(case, found, done.tried)
    if case.scenario.search.refine:
        from heatfront.planning.refine import refine

        flows, more = refine(case, found.flows)
        done = _weigh(
            case, found._replace(flows=flows, note=f"{found.note} Then refined."), done.tried + more
        )
    if not len(done.front):
        raise done.ranking.refusal(refined=case.scenario.search.refine)
    return done


def _weigh(case: Case, found: Candidates, tried: int) -> Search:
    ranking = rank(case, found.flows)
    feasible = np.flatnonzero(ranking.excess() == 0)
    front = feasible[pareto.pareto_front(ranking.cost[feasible], ranking.co2[feasible])]
    return Search(found, tried, ranking, feasible, front)


def front_of(case: Case, done: Search) -> Optimisation:
    weight = case.scenario.search.weight
    cost, co2 = done.ranking.cost[done.front], done.ranking.co2[done.front]
    front, common = describe(
        case, take(done.found.flows, done.front), pareto.weight_ranges(cost, co2)
    )
    chosen = None if weight is None else pareto.choose(cost, co2, weight)
    knee, cleanest = pareto.knee(cost, co2), len(front) - 1
    result = Optimisation(
        method=done.found.method,
        method_note=done.found.note,
        refined=case.scenario.search.refine,
        designs_considered=done.tried,
        front=front,
        chosen=chosen,
        cheapest=0,
        knee=knee,
        cleanest=cleanest,
        shortlist=pareto.spread(cost, co2, SHORTLIST, [0, knee, cleanest, chosen or 0]),
        warnings=[*case.warnings(case.allowed), *done.found.warnings, *caveats(case, done.ranking)],
        **common,
    )
    return answering(case.scenario, result)


def _check_site_serves(case: Case) -> None:
    """What was asked for by name and cannot be had is refused."""
    search = case.scenario.search
    asked = allowed_technologies(case.scenario) if search.layout or search.technologies else set()
    if any(field.name in {*asked, *case.existing} for field in with_role("collector")):
        case.place.need_sun("a solar field")
    for name in sorted(case.lacking_facts & asked):
        needs = technologies()[name].needs
        raise InputError(
            "search.technologies", f"{name} needs facts of the site. Give {needs}, or remove it."
        )
