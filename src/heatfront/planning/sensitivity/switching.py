"""The price at which the best plant changes."""

from collections.abc import Callable

import numpy as np

from heatfront.appraisal.front import choose, pareto_front
from heatfront.base.arrays import Floats
from heatfront.model.case import Case
from heatfront.model.designs import Designs
from heatfront.planning.plants import design_keys
from heatfront.planning.sensitivity.ranges import Uncertain
from heatfront.planning.sensitivity.repricing import Repricing
from heatfront.planning.sensitivity.results import Handover, Switching

# A price is followed down to zero, and up to this many times the top of its range.
_FARTHEST = 5
_LEAST_TOP = 100.0
_SCAN_STEPS = 40
_BISECTIONS = 30


class Switches:
    def __init__(
        self, case: Case, designs: Designs, model: Repricing, co2: Floats, weight: float
    ) -> None:
        self._case, self._designs = case, designs
        self._model, self._co2, self._weight = model, co2, weight
        has = [size > 0 for size in designs.sizes.values()]
        self._make_up = np.sum([present << bit for bit, present in enumerate(has)], axis=0)

    def of(self, price: Uncertain) -> Switching:
        ends = (min(0.0, _FARTHEST * price.low), max(_FARTHEST * price.high, _LEAST_TOP))
        # LCOE is a straight line in any one price.
        at_zero, at_one = self._model.lcoe({price.key: np.array([0.0, 1.0])}).T

        def costs(value: float) -> Floats:
            return np.asarray(at_zero + value * (at_one - at_zero))

        now = self._best(costs(price.base))
        found = {}
        for side, end in zip(("below", "above"), ends, strict=True):
            found[side] = self._first(costs, now, price.base, end, lambda row: row != now)
            found[f"technology_{side}"] = self._first(
                costs, now, price.base, end, lambda row: self._make_up[row] != self._make_up[now]
            )
        return Switching(
            key=price.key,
            label=price.label,
            unit=price.unit,
            base=price.base,
            searched=ends,
            **found,
        )

    def _best(self, cost: Floats) -> int:
        if not self._weight:
            # Rounding must not make a twin of the cheapest plant look like a change.
            return int(np.argmax(cost <= cost.min() + 1e-10 * abs(cost.min())))
        if cost.min() > 0 and self._co2.min() > 1e-6 * self._co2.max():
            score = (
                self._weight * self._co2 / self._co2.min()
                + (1 - self._weight + 1e-12) * cost / cost.min()
            )
            return int(np.argmin(score))
        front = pareto_front(cost, self._co2)
        return int(front[choose(cost[front], self._co2[front], self._weight)])

    def _first(
        self,
        costs: Callable[[float], Floats],
        now: int,
        start: float,
        end: float,
        changed: Callable[[int], bool],
    ) -> Handover | None:
        near = start
        # The steps start small, because that is where a change matters most.
        for far in start + (end - start) * np.linspace(0, 1, _SCAN_STEPS + 1)[1:] ** 2:
            if changed(self._best(costs(far))):
                break
            near = far
        else:
            return None
        for _ in range(_BISECTIONS):
            middle = (near + far) / 2
            near, far = (near, middle) if changed(self._best(costs(middle))) else (middle, far)
        row = self._best(costs(far))
        old, new = (self._designs.take([r]).used() for r in (now, row))
        return Handover(
            value=far,
            adds=sorted(new - old),
            drops=sorted(old - new),
            lcoe_eur_per_mwh=costs(far)[row],
            co2_kg_per_mwh=self._co2[row],
            **design_keys(self._case, self._designs.take([row]))[0],
        )
