"""Bounds on the cost of running any plant, from any hourly values of heat and cold.

Suppose that the network paid those values for all its demand. Each unit could then earn at most its
margin in every hour, and the store at most the rise in value from each hour to the next. So running
costs at least that payment less those earnings, which are in step with the sizes. This holds for
any values at all. A fault in the pass that gave them could weaken a bound, but not falsify it.
"""

from typing import NamedTuple

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.operation.optimal import merit
from heatfront.operation.optimal.limits import weights_of
from heatfront.operation.optimal.merit import Prices, Shortage
from heatfront.operation.optimal.year import (
    COST,
    RUNNING_SUMS,
    SUMS,
    UNMET_COLD,
    UNMET_HEAT,
    Operated,
)
from heatfront.search.exact.space import Space

# The lengths of the spells, in hours, whose demand every plant must be able to meet.
_SPELLS = (1, 3, 8, 24, 72, 240, 720, 2880)


class Bound(NamedTuple):
    """weights · running sums + by_size · sizes + by_rung · the share of each rung ≥ least"""

    weights: Floats
    by_size: Floats
    by_rung: Floats
    """For the curved ladders, one after another."""
    least: float


class Values(NamedTuple):
    """Of a MWh in each hour."""

    stored: Floats
    heat: Floats
    cold: Floats


class Bounds:
    """Makes the bounds of one space."""

    def __init__(self, space: Space) -> None:
        self._space, year = space, space.year
        counts = [len(space.ladders[index].rungs) for index in space.curved]
        ends = np.cumsum([0, *counts]).tolist()
        self.rungs_of = {index: slice(*ends[n : n + 2]) for n, index in enumerate(space.curved)}
        self.rung_count = ends[-1]
        # A unit whose variable O&M follows its size earns differently at each rung.
        self._by_rung = [
            index
            for index in space.curved
            if space.ladders[index].wear is not None and year.fleet.ceiling[index].min() > 1e20
        ]
        least_wear = year.wear(space.least)[: len(year.makers)]
        for index, ladder in enumerate(space.ladders):
            if ladder.wear is not None:
                least_wear[index] = year.wear_at(index, ladder.fine_sizes).min()
        at_rungs = (space.ladders[index].wear for index in self._by_rung)
        self._wear = np.concatenate([least_wear, *(wear for wear in at_rungs if wear is not None)])
        repeated = [i for i in self._by_rung for _ in space.ladders[i].rungs]
        self._units = np.array([*range(len(year.makers)), *repeated], np.intp)

    def after(self, done: Operated, sizes: Floats, weights: Floats, shortage: Shortage) -> Bound:
        """The bound from a pass's own values. It meets the true cost at the sizes of that pass."""
        year = self._space.year
        made = sizes[: len(year.makers)]
        stored, heat = (
            np.minimum(value, shortage.heat)
            for value in (done.passed.stored_value, done.passed.hour_value)
        )
        cold = merit.cold_values(year.fleet, made, done.prices.hourly, shortage, heat)
        running = weights * (np.array(SUMS) < RUNNING_SUMS)
        running[UNMET_HEAT], running[UNMET_COLD] = shortage
        return self.at(Values(stored, heat, cold), running, done.prices, done.wear, made)

    def at(
        self, values: Values, weights: Floats, prices: Prices, wear: Floats, near: Floats
    ) -> Bound:
        """`prices` include this `wear`. For a limited source, it is tight at sizes `near`."""
        space, fleet = self._space, self._space.year.fleet
        count = len(near)
        rows = np.array([values.heat, values.cold, values.cold - values.heat * fleet.heat_per_cold])
        dearer = weights[COST] * (self._wear - wear[self._units])
        per_size, fixed = merit.earnings(fleet, near, prices, rows, self._units, dearer)
        by_size, by_rung = np.zeros(len(space.ladders)), np.zeros(self.rung_count)
        by_size[:count] = per_size[:count]
        least = values.heat @ fleet.heat_mw + values.cold @ fleet.cold_mw - fixed[:count].sum()
        for index in self._by_rung:
            rungs = space.ladders[index].rungs
            by_size[index] = 0
            by_rung[self.rungs_of[index]] = per_size[count:][: len(rungs)] * rungs
            count += len(rungs)

        earned = self._store_earnings(values, weights[COST])
        if space.store in self.rungs_of:
            by_rung[self.rungs_of[space.store]] = earned
        elif (store := space.store) >= 0 and space.most[store] > space.least[store]:
            by_size[store] = (earned[-1] - earned[0]) / (space.most[store] - space.least[store])
            least -= earned[0] - by_size[store] * space.least[store]
        else:
            least -= earned[0]
        return Bound(weights, by_size, by_rung, least + weights @ space.year.pump_sums)

    def _store_earnings(self, values: Values, cost_weight: float) -> Floats:
        """At each rung of the store. Between two rungs they lie at or below the line."""
        capacity_mwh, keep, power_mw, wear = self._space.stores
        stored, by_power = values.stored, 0.0
        if np.isfinite(power_mw).all():
            beyond_wear = np.abs(values.heat - stored) - cost_weight * wear.min()
            by_power = power_mw * np.maximum(beyond_wear, 0).sum()
        else:
            # With no limit on its power, stored heat is worth the network's, but for wear.
            margin = cost_weight * wear.min()
            stored = (
                np.clip(stored, values.heat - margin, values.heat + margin)
                if margin
                else values.heat
            )
        earned = capacity_mwh * merit.store_earnings(stored, keep) + by_power
        if self._space.store >= 0:
            # In hours when heat is worth less than nothing, losing it earns money.
            more_loss_mw = self._space.ladders[self._space.store].loss_above_line_mw
            earned -= more_loss_mw * np.minimum(stored, 0).sum()
        return np.asarray(earned)

    def without_a_pass(self, weights: Floats) -> Bound:
        """The weakest bound, for heat that is worth nothing. It keeps the lower model finite."""
        year = self._space.year
        nothing, no_wear = np.zeros(year.hours), np.zeros(len(year.makers))
        running = weights * (np.array(SUMS) < RUNNING_SUMS)
        prices = year.prices(running, no_wear)
        near = self._space.most[: len(year.makers)]
        return self.at(Values(nothing, nothing, nothing), running, prices, no_wear, near)

    def on_shortage(self) -> list[Bound]:
        """What must go unmet in the year's hardest spells. They save the search some rounds."""
        year = self._space.year
        fleet, nothing = year.fleet, np.zeros(year.hours)
        # In € for each MWh, so that these bounds are of a size with the others.
        worth, spells = 1e4, []
        running = np.cumsum(np.concatenate([[0], fleet.heat_mw, fleet.heat_mw]))
        for length in (length for length in _SPELLS if length < year.hours):
            first = int(np.argmax((running[length:] - running[:-length])[: year.hours]))
            spell = np.where(np.roll(np.arange(year.hours) < length, first), worth, 0.0)
            spells.append(Values(spell, spell, nothing))
        if spells:
            spells.append(spells[0]._replace(stored=nothing))
        if fleet.cold_mw.any():
            spells.append(Values(nothing, nothing, (fleet.cold_mw == fleet.cold_mw.max()) * worth))
        weights = weights_of({UNMET_HEAT: worth, UNMET_COLD: worth})
        no_wear = np.zeros(len(year.makers))
        free = Prices(np.zeros(fleet.available.shape), no_wear)
        near = self._space.least[: len(year.makers)]
        return [self.at(values, weights, free, no_wear, near) for values in spells]
