"""The plants operated so far in one space, and the upper model, which mixes them.

Sizes and flows mix linearly, so a mix is a real plant, and it can meet a yearly limit exactly.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.operation.optimal.limits import Mix, YearlyLimit, best_mix
from heatfront.operation.optimal.merit import Shortage
from heatfront.operation.optimal.year import (
    COST,
    HOURLY_SUMS,
    LAST_RESORT,
    UNMET_COLD,
    UNMET_HEAT,
    Operated,
)
from heatfront.search.exact.bounds import Bound, Bounds
from heatfront.search.exact.space import Space


class Trial(NamedTuple):
    sizes: Floats
    sums: Floats
    """Of owning and running it."""


class Trials:
    def __init__(
        self,
        space: Space,
        maker: Bounds,
        aim: Floats,
        limits: Sequence[YearlyLimit],
        known: Sequence[Trial],
    ) -> None:
        self._space, self._maker, self._aim = space, maker, aim
        self.all = list(known)
        self.rows = np.array([limit.weights for limit in limits]).reshape(len(limits), len(aim))
        self.allowances = np.array([limit.allowance for limit in limits])
        self._dearest = np.array([limit.dearest for limit in limits])
        self.values = np.zeros(len(limits))
        """Of the limits, as last used."""
        self._margins = np.zeros(len(limits))
        self.caution = 0.0
        """In €: how much a mix is to shun plants that are far apart."""
        self.banned: list[int] = []
        """The units that may not grow."""
        self._start: int | None = None

    def ban(self, units: Collection[int]) -> None:
        self.banned = banned = sorted(units)
        least = self._space.least[banned]
        self.all = [trial for trial in self.all if (trial.sizes[banned] == least).all()]

    def mix(self, near: Floats) -> tuple[Mix, Floats]:
        """The best mix for a plant of about the sizes `near`, and its sizes."""
        space = self._space
        sizes, sums = (np.array(each) for each in zip(*self.all, strict=True))
        if space.curved:
            sums = sums + space.optimism(sizes, near)
            apart = (sizes - near) / (sizes + near + space.sliver + 1e-9)
            sums[:, COST] += self.caution * (apart[:, space.curved] ** 2).sum(axis=1)
        excesses = self.rows @ sums.T - self.allowances[:, None]
        mix = best_mix(sums @ self._aim, excesses, self._dearest, space.year.demand_mwh)
        return mix, mix.shares @ sizes

    def next_values(self, wanted: Floats) -> None:
        """Most limits are worth far less than their dearest, so feel the way up to that."""
        self.values = np.minimum(wanted, np.maximum(4 * self.values, self._dearest / 2000))

    def next_margins(self) -> Floats:
        """How far inside each limit to aim: further if the last plant was beyond one, else less."""
        beyond = np.maximum(self.rows @ self.all[-1].sums - self.allowances, 0)
        self._margins = self._margins + 1.5 * beyond if beyond.any() else self._margins / 2
        return self._margins

    def operate(self, sizes: Floats) -> Bound:
        """Add the plant of these sizes, and give the bound from its pass."""
        space, year = self._space, self._space.year
        weights = self._aim + self.values @ self.rows
        heat, cold = (self._backup(side, sizes) for side in ("heat", "cold"))
        shortage = self._shortage(heat, cold, weights)
        store = year.store_of(sizes)
        if not store.capacity_mwh:
            # The loss of a store that could be built gives a better bound, and changes no flow.
            store = store._replace(keep=space.stores[1][min(1, len(space.stores[1]) - 1)])
        done = year.operate(sizes, weights, shortage, store=store, start=self._start)
        self._start = done.passed.empty_hour
        self.all.append(self._mended(sizes, done, heat, cold))
        return self._maker.after(done, sizes, weights, shortage)

    def _backup(self, side: str, sizes: Floats) -> int | None:
        space = self._space
        has_room = space.most - sizes > 0.02 * space.ones
        if side == "cold":
            # A chiller that is short cannot be as large as the peak, which is its most.
            has_room |= space.most >= space.ones
        return next((i for i in space.backups[side] if has_room[i] and i not in self.banned), None)

    def _shortage(self, heat: int | None, cold: int | None, weights: Floats) -> Shortage:
        """Twice what a MW of backup costs for one hour. More would only steepen the bounds."""
        space, year = self._space, self._space.year

        def price(backup: int | None, last_resort: float) -> float:
            if backup is None:
                return last_resort
            running = np.abs(weights) @ year.highest_rates[backup]
            return min(2 * (1000 * weights @ space.steepest[backup] + running) + 1000, last_resort)

        cold_price = price(cold, LAST_RESORT.cold) if year.fleet.cold_mw.any() else 0.0
        least = 1.2 * cold_price / year.fleet.heat_per_cold if year.fleet.driven >= 0 else 0.0
        return Shortage(max(price(heat, LAST_RESORT.heat), least), cold_price)

    def _mended(self, sizes: Floats, done: Operated, heat: int | None, cold: int | None) -> Trial:
        """The plant with as much more backup as it takes to leave nothing unmet."""
        space, year = self._space, self._space.year
        sizes, sums = sizes.copy(), done.sums.copy()
        for which, backup, unmet_mw in (
            (UNMET_HEAT, heat, done.outputs.unmet_heat),
            (UNMET_COLD, cold, done.outputs.unmet_cold),
        ):
            if sums[which] and backup is not None:
                more_kw = 1000 * (unmet_mw + done.outputs.by_unit[backup]).max() - sizes[backup]
                if sizes[backup] + more_kw <= space.most[backup] * (1 + 1e-12):
                    sizes[backup] += max(more_kw, 0)
                    sums[:HOURLY_SUMS] += year.rates[backup] @ unmet_mw
                    sums += year.counts[backup] * sums[which]
                    sums[COST] += done.wear[backup] * sums[which]
                    sums[which] = 0
        sizes = space.made_valid(sizes)
        return Trial(sizes, sums + space.owning(sizes))
