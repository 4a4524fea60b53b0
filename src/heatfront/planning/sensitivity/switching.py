"""The price at which the best plant changes."""

from collections.abc import Callable
from functools import cache

import numpy as np

from heatfront.appraisal.front import choose, pareto_front
from heatfront.base.arrays import Floats
from heatfront.model.case import Case
from heatfront.planning.plants import design_keys
from heatfront.planning.sensitivity.contenders import Contenders
from heatfront.planning.sensitivity.ranges import Uncertain
from heatfront.planning.sensitivity.repricing import Repricing
from heatfront.planning.sensitivity.results import Handover, Switching
from heatfront.search.listing import Cut

# A price is followed down to zero, and up to this many times the top of its range.
_FARTHEST = 5
_LEAST_TOP = 100.0
# Steps of the scan, and then bisections. Where each step runs every plant again there are fewer.
_FINE, _COARSE = (40, 30), (6, 8)

Figures = Callable[[float], tuple[Floats, Floats]]
"""Every plant's LCOE and CO2 at one value of a price."""


class Switches:
    def __init__(
        self,
        case: Case,
        model: Repricing,
        tie_eur_per_mwh: float,
        *,
        exact: bool = False,
        cut: Cut | None = None,
    ) -> None:
        """A plant is no cheaper than an earlier one unless it is so by more than the tie.

        Plants of the `exact` search all run optimally and can keep to their yearly limits. `cut`
        leaves off the end of a front, as the search did when it listed its plants.
        """
        self._exact, self._cut = exact, cut
        self._case, self._designs, self._model = case, model.today.flows.designs, model
        self._weight, self._tie = case.scenario.search.weight or 0.0, tie_eur_per_mwh
        has = [size > 0 for size in self._designs.sizes.values()]
        self._make_up = np.sum([present << bit for bit, present in enumerate(has)], axis=0)

    def of(self, price: Uncertain) -> Switching:
        ends = (min(0.0, _FARTHEST * price.low), max(_FARTHEST * price.high, _LEAST_TOP))
        figures = self._figures_at(price.key)
        steps = _COARSE if self._model.moves_flows(price.key) else _FINE
        now = self._best(*figures(price.base))
        tests: dict[str, Callable[[int], bool]] = {
            "": lambda row: row != now,
            "technology_": lambda row: self._make_up[row] != self._make_up[now],
        }
        found = {
            prefix + side: self._first(figures, now, (price.base, end), steps, changed)
            for side, end in zip(("below", "above"), ends, strict=True)
            for prefix, changed in tests.items()
        }
        return Switching(
            key=price.key,
            label=price.label,
            unit=price.unit,
            base=price.base,
            searched=ends,
            **found,
        )

    def _figures_at(self, key: str) -> Figures:
        model = self._model
        if model.moves_flows(key):
            if self._exact and not self._weight:
                return cache(Contenders(self._case, self._designs, key, self._tie).at)

            @cache
            def run_again(value: float) -> tuple[Floats, Floats]:
                figures = model.run_again({key: value})
                return figures.lcoe_eur_per_mwh, figures.co2_kg_per_mwh

            return run_again
        # With the flows as they are, LCOE is a straight line in any one price.
        at_zero, at_one = model.lcoe({key: np.array([0.0, 1.0])}).T
        return lambda value: (at_zero + value * (at_one - at_zero), model.today.co2_kg_per_mwh)

    def _best(self, cost: Floats, co2: Floats) -> int:
        if not self._weight:
            # Rounding must not make a twin of the cheapest plant look like a change.
            return int(np.argmax(cost <= cost.min() + self._tie + 1e-10 * abs(cost.min())))
        if not self._cut and cost.min() > 0 and co2.min() > 1e-6 * co2.max():
            score = self._weight * co2 / co2.min() + (1 - self._weight + 1e-12) * cost / cost.min()
            return int(np.argmin(score))
        front = pareto_front(cost, co2)
        if self._cut:
            front = front[: self._cut(cost[front], co2[front])]
        return int(front[choose(cost[front], co2[front], self._weight)])

    def _first(
        self,
        figures: Figures,
        now: int,
        between: tuple[float, float],
        steps: tuple[int, int],
        changed: Callable[[int], bool],
    ) -> Handover | None:
        (start, end), (scans, bisections) = between, steps
        near = start
        # The steps start small, because that is where a change matters most.
        for far in (start + (end - start) * np.linspace(0, 1, scans + 1)[1:] ** 2).tolist():
            if changed(self._best(*figures(far))):
                break
            near = far
        else:
            return None
        for _ in range(bisections):
            middle = (near + far) / 2
            near, far = (near, middle) if changed(self._best(*figures(middle))) else (middle, far)
        cost, co2 = figures(far)
        row = self._best(cost, co2)
        old, new = (self._designs.take([r]).used() for r in (now, row))
        return Handover(
            value=far,
            adds=sorted(new - old),
            drops=sorted(old - new),
            lcoe_eur_per_mwh=cost[row],
            co2_kg_per_mwh=co2[row],
            **design_keys(self._case, self._designs.take([row]))[0],
        )
