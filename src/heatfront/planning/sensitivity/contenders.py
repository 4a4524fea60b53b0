"""Along one price, running again only those optimal plants that could be the cheapest.

Any one way of running a plant costs a straight line in the price, and the cheapest way costs the
least of those lines. That least is concave, so between two prices it is no lower than the chord.
A plant that also values CO2 costs no less than its twin that is run for cost alone.
"""

from dataclasses import replace

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.model.case import Case
from heatfront.model.designs import Designs, dispatch_column
from heatfront.planning.sensitivity.repricing import run_at

# Well above the distance from its optimum at which the running of a plant counts as solved.
_SLACK_EUR_PER_MWH = 0.01


class Contenders:
    """For plants that run optimally and can keep to their yearly limits."""

    def __init__(self, case: Case, designs: Designs, key: str, tie_eur_per_mwh: float) -> None:
        self._case, self._designs, self._key = case, designs, key
        self._within = tie_eur_per_mwh + _SLACK_EUR_PER_MWH
        self._for_cost = np.array([not each.co2_value_eur_per_t for each in designs.dispatch])
        twins = [each.model_copy(update={"co2_value_eur_per_t": 0.0}) for each in designs.dispatch]
        self._twins = replace(designs, dispatch=dispatch_column(twins))
        self._floors: dict[float, Floats] = {}
        """At each price so far, an LCOE that each plant cannot be below."""

    def at(self, price: float) -> tuple[Floats, Floats]:
        """LCOE and CO2. They may be infinite for a plant that is not within the tie of the best."""
        figures = np.full((2, len(self._designs)), np.inf)
        floor = self._chord(price)
        if floor is None:
            of_twins = self._run(self._twins, price)
            floor, figures[:, self._for_cost] = of_twins[0], of_twins[:, self._for_cost]
        cost, co2 = figures
        while True:
            least = cost.min() if np.isfinite(cost).any() else floor.min()
            rows = np.flatnonzero(np.isinf(cost) & (floor <= least + self._within))
            if not len(rows):
                break
            figures[:, rows] = self._run(self._designs.take(rows), price)
        self._floors[price] = np.where(self._for_cost & np.isfinite(cost), cost, floor)
        return cost, co2

    def _chord(self, price: float) -> Floats | None:
        """Between the nearest prices so far. None if there is not one on each side."""
        below = max((known for known in self._floors if known < price), default=None)
        above = min((known for known in self._floors if known > price), default=None)
        if below is None or above is None:
            return None
        share = (price - below) / (above - below)
        return (1 - share) * self._floors[below] + share * self._floors[above]

    def _run(self, designs: Designs, price: float) -> Floats:
        figures = run_at(self._case, designs, {self._key: price})
        return np.array([figures.lcoe_eur_per_mwh, figures.co2_kg_per_mwh])
