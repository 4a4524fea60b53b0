"""The planner's limits, and what to say when they leave no plant."""

from functools import reduce
from math import ceil, floor, log10
from typing import NamedTuple

import numpy as np

from heatfront.appraisal.figures import totals
from heatfront.catalogue.entries import technologies, with_role
from heatfront.columns import Columns, Floats
from heatfront.errors import InputError, Problem
from heatfront.planning.case import Case

# A limit copied from a result must admit that result.
_SLACK = 1e-9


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
        return np.where(past > 0, past, 0)

    def eased_to(self, value: float) -> str:
        """To four digits, towards the side that still works."""
        step = 10.0 ** (floor(log10(abs(value))) - 3) if value else 1.0
        return f"{self.sign * ceil(self.sign * value / step) * step:.10g}"


class Ranking(NamedTuple):
    """What choosing among plants needs to know of each."""

    cost: Floats
    co2: Floats
    limits: list[Limit]

    def excess(self) -> Floats:
        return reduce(np.add, (limit.excess() for limit in self.limits))

    def refusal(self, *, refined: bool) -> InputError:
        """For when no plant meets every limit: what would have to give."""
        return InputError.of(_what_binds(self, "" if refined else " Refining may find one."))


def rank(case: Case, flows: Columns) -> Ranking:
    search, parameters = case.scenario.search, case.parameters
    figures = totals(flows, parameters)
    figures["collector_m2"] = reduce(np.add, (flows[f.size_key] for f in with_role("collector")))
    limits = [
        Limit(f"search.{key}", bound, figures[key[4:]], 1 if key.startswith("max_") else -1)
        for key, bound in search
        if key.startswith(("max_", "min_")) and bound is not None
    ]
    for technology in technologies().values():
        size = flows[technology.size_key]
        key = technology.key(f"max_{technology.size}")
        if (largest := parameters.value(key)) is not None:
            limits.append(Limit(key, largest, size))
        key = technology.key(f"smallest_{technology.size}")
        if (smallest := parameters.value(key)) and technology.name not in case.existing:
            limits.append(Limit(key, smallest, np.where(size > 0, size, smallest), -1))
    return Ranking(figures["lcoe_eur_per_mwh"], figures["co2_kg_per_mwh"], limits)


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
