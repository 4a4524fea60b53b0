"""The main job: from a scenario to the front."""

from heatfront.appraisal import front as pareto
from heatfront.base.results import attach_request
from heatfront.model.case import Case
from heatfront.model.flows import Flows
from heatfront.model.scenario import Scenario
from heatfront.planning.advice import beyond_experience, on_baseline, on_biomass, on_poor_heat_pumps
from heatfront.planning.plants import describe
from heatfront.planning.question import Cube, Question
from heatfront.planning.results import Optimisation
from heatfront.search.caveats import search_warnings
from heatfront.search.found import CO2_VALUE, Found
from heatfront.search.recommending import needs_alternative, recommended
from heatfront.search.reserve import with_reserve

SHORTLIST = 12


def optimise(scenario: Scenario, *, cube: Cube = None, progress: bool = True) -> Optimisation:
    """Find the plants that no other beats on both LCOE and CO2, and recommend one.

    The method follows the WEDISTRICT tool (Abánades et al.). Only the exact search proves its
    plants; the other searches give the best of those that they tried.

    Args:
        scenario: The site, the demand, the prices and the limits.
        cube: The folder of a built cube to read. Without it, the default cube is used, and a site
            that it lacks is built first.
        progress: Whether to show a progress bar on stderr while a site is built.

    Returns:
        The front by rising LCOE, with the recommended plant and the baseline. Costs are in €/MWh
            and emissions in kg/MWh, of the heat and cold supplied.

    Raises:
        InputError: If the scenario or one of its files is wrong, or no plant meets its limits.
    """
    question = Question(scenario, cube, progress=progress)
    return front_of(question.case, question.found)


def front_of(case: Case, found: Found) -> Optimisation:
    plants, weight = found.plants, case.scenario.search.weight
    cost, co2 = plants.ranking.cost[plants.front], plants.ranking.co2[plants.front]
    flows = plants.flows.take(plants.front)
    if found.without_biomass is not None:
        flows = Flows.stack([flows, found.without_biomass])
    listed, common = describe(
        case,
        with_reserve(case, flows),
        weight_range=pareto.weight_ranges(cost, co2),
        marginal_co2_eur_per_t=pareto.marginal_costs(cost, co2).tolist(),
        optimality_gap_eur_per_mwh=() if found.gaps is None else found.gaps[plants.front].tolist(),
    )
    front, other = listed[: len(cost)], next(iter(listed[len(cost) :]), None)
    chosen = None if weight is None else pareto.choose(cost, co2, weight)
    best, knee, cleanest = recommended(case, plants), pareto.knee(cost, co2), len(front) - 1
    warnings = search_warnings(case, found)
    if needs_alternative(case, plants):
        warnings += on_biomass(case, front[best], has_alternative=other is not None)
    featured = {
        "The recommended plant": front[best],
        "The chosen plant": None if chosen in (None, best) else front[chosen or 0],
        "The best plant without biomass": other,
    }
    for called, plant in featured.items():
        warnings += beyond_experience(case, plant, called) if plant else ()
    called = "The recommended plant" if chosen in (None, best) else "The chosen plant"
    warnings += on_poor_heat_pumps(case, front[best if chosen is None else chosen], called)
    result = Optimisation(
        method=found.method,
        method_note=found.note,
        refined=case.scenario.search.refine or found.method == "exact",
        designs_considered=found.tried,
        front=front,
        recommended=best,
        co2_value_eur_per_t=case.parameters[CO2_VALUE],
        without_biomass=other,
        chosen=chosen,
        cheapest=0,
        knee=knee,
        cleanest=cleanest,
        shortlist=pareto.spread(cost, co2, SHORTLIST, [0, knee, cleanest, chosen or 0]),
        warnings=warnings + on_baseline(case, is_existing=common["baseline_is_existing"]),
        **common,
    )
    return attach_request(case.scenario, result)
