"""The plant to recommend: the one with the least cost once its CO2 is given a value."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from heatfront.base.arrays import Indices, Mask, any_positive
from heatfront.catalogue.terms import terms_of
from heatfront.model.case import Case
from heatfront.model.flows import Flows
from heatfront.search.found import Found, Weighed, valued_cost


def is_featured(case: Case) -> bool:
    """Whether the recommended plant is the one to analyse where none is named.

    A scenario of an older catalogue keeps its older default, unless it gives a value of CO2.
    """
    scenario = case.scenario
    is_valued = scenario.search.co2_value_eur_per_t is not None
    by_catalogue = terms_of(scenario.economics.catalogue).features_recommended
    return scenario.search.weight is None and (is_valued or by_catalogue)


def recommended(case: Case, plants: Weighed) -> int:
    """Its place on the front."""
    return int(np.argmin(valued_cost(case, plants, plants.front)))


def biomass_units(case: Case) -> set[str]:
    fuels = case.parameters.biomass
    return {unit.name for unit in case.technologies if unit.taken & fuels}


def burns_biomass(case: Case, flows: Flows) -> Mask:
    return any_positive((flows.output_mwh[name] for name in biomass_units(case)), len(flows))


def needs_alternative(case: Case, plants: Weighed) -> bool:
    """Whether the recommended plant burns biomass."""
    if not len(plants.front):
        return False
    row = plants.front[recommended(case, plants)]
    return any(plants.flows.output_mwh[name][row] > 0 for name in biomass_units(case))


def best_without_biomass(case: Case, plants: Weighed, count: int = 1) -> Indices:
    """The rows of up to so many plants that meet every limit and burn none, the best first."""
    rows = plants.feasible[~burns_biomass(case, plants.flows)[plants.feasible]]
    cost = valued_cost(case, plants, rows)
    if len(rows) > count:
        among = cost <= np.partition(cost, count - 1)[count - 1]
        rows, cost = rows[among], cost[among]
    return np.asarray(rows[np.argsort(cost, kind="stable")[:count]])


def with_alternative(
    case: Case, found: Found, improved: Callable[[Indices], Flows] | None = None
) -> Found:
    """With the best of its plants without biomass, where that is called for.

    `improved` gives the plant to report in the place of that row's.
    """
    plants = found.plants
    if not (needs_alternative(case, plants) and len(rows := best_without_biomass(case, plants))):
        return replace(found, without_biomass=None)
    return replace(found, without_biomass=(improved or plants.flows.take)(rows))
