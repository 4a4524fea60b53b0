"""The main job: from a scenario to the front."""

from heatfront.appraisal import front as pareto
from heatfront.base.results import attach_request
from heatfront.model.case import Case
from heatfront.model.scenario import Scenario
from heatfront.planning.plants import describe
from heatfront.planning.question import Cube, Question
from heatfront.planning.results import Optimisation
from heatfront.search.caveats import search_warnings
from heatfront.search.found import Found

SHORTLIST = 12


def optimise(scenario: Scenario, *, cube: Cube = None, progress: bool = True) -> Optimisation:
    """Every plant that no other beats on both LCOE and CO2.

    `cube` names a built cube to read. Without it the default cube is used, and a site that it
    lacks is built first, with a bar on stderr unless `progress` is false.
    """
    question = Question(scenario, cube, progress=progress)
    return front_of(question.case, question.found)


def front_of(case: Case, found: Found) -> Optimisation:
    plants, weight = found.plants, case.scenario.search.weight
    cost, co2 = plants.ranking.cost[plants.front], plants.ranking.co2[plants.front]
    flows, gaps = (
        plants.flows.take(plants.front),
        None if found.gaps is None else found.gaps[plants.front],
    )
    front, common = describe(case, flows, pareto.weight_ranges(cost, co2), gaps)
    chosen = None if weight is None else pareto.choose(cost, co2, weight)
    knee, cleanest = pareto.knee(cost, co2), len(front) - 1
    result = Optimisation(
        method=found.method,
        method_note=found.note,
        refined=case.scenario.search.refine or found.method == "exact",
        designs_considered=found.tried,
        front=front,
        chosen=chosen,
        cheapest=0,
        knee=knee,
        cleanest=cleanest,
        shortlist=pareto.spread(cost, co2, SHORTLIST, [0, knee, cleanest, chosen or 0]),
        warnings=search_warnings(case, found),
        **common,
    )
    return attach_request(case.scenario, result)
