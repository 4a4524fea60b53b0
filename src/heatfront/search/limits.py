"""The planner's limits, and what to say when they leave no plant."""

from dataclasses import dataclass
from functools import reduce
from itertools import starmap
from math import ceil, floor, log10
from typing import NamedTuple

import numpy as np

from heatfront.appraisal.figures import Appraisal
from heatfront.appraisal.front import pareto_front
from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError, Problem
from heatfront.model.case import Case
from heatfront.model.firm import FIRM_SHARE, firm_of
from heatfront.model.flows import Flows
from heatfront.model.table import Table
from heatfront.search.reserve import ROUNDING, costed_with_reserve

# A limit copied from a result must admit that result.
_SLACK = 1e-9
# Each limit of [search]: the figure that it bounds, and 1 for a most or -1 for a least.
LIMITS = {
    "max_co2_kg_per_mwh": ("co2_kg_per_mwh", 1),
    "min_renewable_share": ("renewable_share", -1),
    "min_renewable_heat_share": ("renewable_heat_share", -1),
    "max_investment_eur": ("investment_eur", 1),
    "max_collector_m2": ("collector_m2", 1),
    "max_biomass_mwh": ("biomass_mwh", 1),
    "max_unmet_heat_share": ("unmet_heat_share", 1),
    "max_unmet_cold_share": ("unmet_cold_share", 1),
}
# These cut the front short or leave it alone. Any other limit bends it towards sizes of its own.
_HARMLESS = ("search.max_co2", "search.max_unmet", "search.firm")


def _may_bend(key: str, bound: float | None) -> bool:
    """A limit of zero only takes a technology away."""
    return bool(bound) and not key.startswith(_HARMLESS) and ".smallest_" not in key


def has_bending_limit(case: Case) -> bool:
    """Whether it has a limit that would bend its front, should that limit bind."""
    bounds = {f"search.{key}": getattr(case.scenario.search, key) for key in LIMITS}
    largest = (unit.sized_key("max") for unit in case.technologies)
    bounds |= {key: case.parameters.value(key) for key in largest}
    return any(starmap(_may_bend, bounds.items()))


class Limit(NamedTuple):
    key: str
    bound: float
    values: Floats
    sign: int = 1
    """1 for a most, -1 for a least."""

    def excess(self) -> Floats:
        """How far each plant is past the limit, as a share of it; zero if it is within."""
        scale = max(abs(self.bound), 1e-3)
        past = (self.values - self.bound) * (self.sign / scale) - _SLACK * max(1, 1 / scale)
        return np.fmax(past, 0)

    def eased_to(self, value: float) -> str:
        """To four digits, towards the side that still works."""
        step = 10.0 ** (floor(log10(abs(value))) - 3) if value else 1.0
        return f"{self.sign * ceil(self.sign * value / step) * step:.10g}"


@dataclass(frozen=True, eq=False)
class Ranking(Table):
    """What choosing among plants needs to know of each."""

    cost: Floats
    co2: Floats
    limited: dict[tuple[str, float, int], Floats]
    """The values that each limit bounds, by its key, bound and sign."""

    def __len__(self) -> int:
        return len(self.cost)

    @property
    def limits(self) -> list[Limit]:
        columns = self.limited.items()
        return [Limit(key, bound, values, sign) for (key, bound, sign), values in columns]

    def excess(self) -> Floats:
        return reduce(np.add, (limit.excess() for limit in self.limits))

    def bent_by(self) -> list[str]:
        """The keys of the limits that bend the front, because they bar some of the best plants."""
        bending = [limit for limit in self.limits if _may_bend(limit.key, limit.bound)]
        if not bending:
            return []
        unlimited = pareto_front(self.cost, self.co2)
        return [limit.key for limit in bending if limit.excess()[unlimited].any()]

    def refusal(self, *, refined: bool) -> InputError:
        """For when no plant meets every limit: what would have to give."""
        return InputError.of(_what_binds(self, "" if refined else " Refining may find one."))


def rank(case: Case, flows: Flows) -> Ranking:
    """Each plant counts with the reserve that it would need."""
    search, parameters = case.scenario.search, case.parameters
    if firm := firm_of(case):
        flows = costed_with_reserve(case, firm, flows)
    figures = Appraisal(flows, parameters)
    limited = {
        (f"search.{key}", bound, sign): getattr(figures, figure)
        for key, (figure, sign) in LIMITS.items()
        if (bound := getattr(search, key)) is not None
    }
    if firm:
        share = firm.capacity_kw(flows.designs.sizes) / firm.peak_kw
        is_met = share >= firm.share - 2 * ROUNDING
        limited[FIRM_SHARE, firm.share, -1] = np.where(is_met, firm.share, share)
    for technology in case.technologies:
        size = flows.designs.sizes[technology.name]
        key = technology.sized_key("max")
        if (largest := parameters.value(key)) is not None:
            limited[key, largest, 1] = size
        key = technology.sized_key("smallest")
        if (smallest := parameters.value(key)) and technology.name not in case.existing:
            limited[key, smallest, -1] = np.where(size > 0, size, smallest)
    return Ranking(figures.lcoe_eur_per_mwh, figures.co2_kg_per_mwh, limited)


def _what_binds(ranking: Ranking, hope: str) -> list[Problem]:
    met = np.array([limit.excess() == 0 for limit in ranking.limits])
    problems = []
    for index, limit in enumerate(ranking.limits):
        meeting_the_rest = np.delete(met, index, axis=0).all(axis=0)
        if meeting_the_rest.any():
            nearest = limit.sign * (limit.sign * limit.values[meeting_the_rest]).min()
            message = (
                f"no plant meets {limit.bound:.10g}.{hope} The nearest value that works is "
                f"{limit.eased_to(nearest)}."
            )
            problems.append(Problem(limit.key, message))
    if problems:
        return problems
    closest = int(np.argmin(ranking.excess()))
    return [
        Problem(
            limit.key,
            f"no plant meets {limit.bound:.10g}, and easing one limit is not enough.{hope} With "
            "the others named here eased too, the nearest value that works is "
            f"{limit.eased_to(limit.values[closest])}.",
        )
        for limit, within in zip(ranking.limits, met, strict=True)
        if not within[closest]
    ]
