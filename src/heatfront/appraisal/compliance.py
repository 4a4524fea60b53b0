"""Whether plants meet the steps of a rule set."""

from collections.abc import Sequence
from functools import reduce
from operator import add, and_, or_

import numpy as np

from heatfront.appraisal.figures import Appraisal
from heatfront.appraisal.ledger import Effect
from heatfront.base.arrays import Floats, Mask, ratio, to_rows
from heatfront.catalogue.rule_sets import ALWAYS, Condition, Measure, RuleSet, Step, Way, rule_sets
from heatfront.model.network import Network

EFFECTS: dict[Measure, dict[Effect, int]] = {
    "renewable": {Effect.RENEWABLE_HEAT_MWH: 1},
    "renewable_without_waste": {Effect.RENEWABLE_HEAT_MWH: 1, Effect.WASTE_HEAT_MWH: -1},
    "biomass": {Effect.BIOMASS_HEAT_MWH: 1},
    "chp": {Effect.CHP_HEAT_MWH: 1},
    "efficient_chp": {Effect.EFFICIENT_CHP_HEAT_MWH: 1},
    "co2": {Effect.CO2_KG: 1},
}
# A plant that sits on a bound, but for rounding, meets it.
_ROUNDING = 1e-9


def steps_binding(rules: RuleSet, network: Network | None) -> list[Step]:
    """A network that is not described counts as an old and short one."""
    is_new, trench_m = (network.new, network.length_m) if network else (False, 0.0)
    return rules.steps_for(is_new=is_new, trench_m=trench_m)


class Compliance:
    """Of a table of plants."""

    def __init__(self, figures: Appraisal, network: Network | None) -> None:
        self._figures, self._network = figures, network
        self._values: dict[tuple[Measure, ...], Floats] = {}

    def value(self, condition: Condition) -> Floats:
        if condition.of not in self._values:
            ledger = self._figures.ledger
            effects = (pair for measure in condition.of for pair in EFFECTS[measure].items())
            amount = reduce(add, (sign * ledger.total(effect) for effect, sign in effects))
            whole = self._figures.sold_mwh if condition.is_of_co2 else ledger.total(Effect.HEAT_MWH)
            self._values[condition.of] = ratio(amount, whole)
        return self._values[condition.of]

    def holds(self, condition: Condition) -> Mask:
        value, bound = self.value(condition), condition.bound
        if condition.relation == "at_most":
            return value <= bound + _ROUNDING
        return value >= bound + (_ROUNDING if condition.relation == "above" else -_ROUNDING)

    def follows(self, way: Way) -> Mask:
        return reduce(and_, map(self.holds, way))

    def meets(self, step: Step) -> Mask:
        return reduce(or_, map(self.follows, step.ways))

    def passes(self, rules: RuleSet, years: Sequence[int]) -> Mask:
        """In every one of these years."""
        met = np.ones(len(self._figures.flows), dtype=bool)
        for step in steps_binding(rules, self._network):
            if step.holds_in(years):
                met &= self.meets(step)
        return met

    def last_years(self) -> list[dict[str, int | None]]:
        """For each plant and rule set, the year before the first step that it fails."""
        columns = {}
        for name, rules in rule_sets().items():
            last = np.full(len(self._figures.flows), ALWAYS, dtype=object)
            for step in sorted(steps_binding(rules, self._network), key=lambda s: -s.from_year):
                last[~self.meets(step)] = step.from_year - 1 if step.from_year else None
            columns[name] = last
        return to_rows(columns)
