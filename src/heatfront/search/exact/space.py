"""The plants that the exact search chooses from: a range of sizes for every unit."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.catalogue.technologies import Technology
from heatfront.model.firm import Firm
from heatfront.operation.optimal.year import COST, SUMS, OptimalYear
from heatfront.physics import stores
from heatfront.search.exact.ladders import Ladder, ladder_of
from heatfront.search.families import size_at_step_one

# With no largest size given, a unit may reach this many peaks, a field this many times the year's
# demand in yield, and a store this many times in capacity. No sound plant comes near.
_PEAKS, _YIELDS, _CAPACITIES = 20, 10, 2
# An addition below this share of the unit's step of one is too small to buy.
_SLIVER = 0.01
_NEAR = 0.15
# A finer ladder has these rungs, as multiples of a size. A store's loss differs by 1 % between two.
_FINER = np.geomspace(1 / 1.8, 1.8, 41)


class Range(NamedTuple):
    least: float
    smallest: float
    most: float
    is_open: bool
    """Whether `most` is only the search's own ceiling."""


def range_of(year: OptimalYear, unit: Technology, one: float, may_grow: bool) -> Range:
    parameters, drivers = year.parameters, year.drivers
    least, largest = parameters.existing(unit), parameters.value(unit.sized_key("max"))
    if unit.role == "collector":
        yearly_kwh = drivers.yield_kw_per_m2[unit.name].sum()
        ceiling = _YIELDS * year.demand_mwh * 1000 / yearly_kwh if yearly_kwh else 0.0
    elif unit.role == "store":
        kwh_per_m3 = stores.kwh_per_m3(unit, parameters)
        ceiling = _CAPACITIES * year.demand_mwh * 1000 / kwh_per_m3 if kwh_per_m3 else 0.0
    elif unit.makes == "cold":
        ceiling = drivers.cold_kw.max()
    else:
        ceiling = _PEAKS * (drivers.heat_kw.max() + drivers.cold_kw.max())
    offered = drivers.offered_kw[unit.name].max() if unit.name in drivers.offered_kw else np.inf
    is_open = largest is None and unit.makes != "cold" and 0 < ceiling < offered
    if is_open:
        most = least + ceiling
    elif largest is None or unit.makes == "cold" or not ceiling:
        most = min(ceiling, offered, np.inf if largest is None else largest)
    else:
        most = min(largest, offered, 1e4 * max(one, ceiling))
    smallest = 0.0 if least else parameters.value(unit.sized_key("smallest")) or 0.0
    if smallest > most and most and smallest <= (np.inf if largest is None else largest):
        most = smallest
    if not may_grow or most <= least or smallest > most:
        return Range(least, least, least, is_open=False)
    return Range(least, smallest, float(most), is_open)


class Space:
    """At most one store may grow in it. Sizes are arrays in the order of the year's units."""

    def __init__(
        self,
        year: OptimalYear,
        ladders: list[Ladder],
        is_open: list[bool],
        ones: Floats,
        store: int,
        firm: Firm | None,
    ) -> None:
        self.year, self.ladders, self.is_open, self.ones = year, ladders, np.array(is_open), ones
        self.store = store
        """The index of the store that may grow, or -1."""
        self.least, self.most = (np.array([each.rungs[end] for each in ladders]) for end in (0, -1))
        self.curved = [index for index, ladder in enumerate(ladders) if ladder.is_curved]
        self.smallest = np.array([each.rungs[int(each.skips_first_step)] for each in ladders])
        self.sliver = np.minimum(_SLIVER * ones, (self.most - self.least) / 2)
        spans = np.where(self.most > self.least, self.most - self.least, np.inf)
        self.slopes = (
            np.array([each.owning[-1] - each.owning[0] for each in ladders]) / spans[:, None]
        )
        self.slopes[self.curved] = 0
        """Units × sums, for each unit of size. It is zero for a curved ladder."""
        straight = [each.owning[0] for each in ladders if not each.is_curved]
        self.base = sum(straight, np.zeros(len(SUMS))) - self.least @ self.slopes
        self.steepest = np.array([each.steepest for each in ladders])
        self.store_per_size, self.store_offset = self._least_load_rule()
        self.firm, counted = firm, firm.counted if firm else {}
        self.firm_kw = firm.needed_kw if firm else 0.0
        self.counted = np.array([counted.get(unit.name, 0.0) for unit in year.units])
        """The share of each unit's size that is firm."""
        firm_units = np.flatnonzero(self.counted * (self.most - self.least))
        self._reserves = sorted(firm_units, key=lambda i: self.steepest[i, COST] / self.counted[i])
        self.backups = {side: self._backups(side) for side in ("heat", "cold")}
        volumes = np.repeat(self.least[len(year.makers) :, None], 2, axis=1)
        if store >= 0:
            volumes = np.repeat(volumes[:, :1], len(ladders[store].rungs), axis=1)
            volumes[store - len(year.makers)] = np.maximum(ladders[store].rungs, 1e-9)
        self.stores = year.stores_at(volumes)
        """The plant's store at each rung of the one that grows."""

    def finer_around(self, volume_m3: float, tolerance: float) -> "Space":
        """The same plants, with more rungs for the growing store. `tolerance` is in € a year."""
        store, ladders = self.store, list(self.ladders)
        ends = (self.least[store], self.smallest[store], self.most[store])
        rungs = [*ladders[store].rungs, *(volume_m3 * _FINER)]
        ladders[store] = ladder_of(self.year, store, *ends, tolerance, rungs)
        return Space(self.year, ladders, self.is_open.tolist(), self.ones, store, self.firm)

    def owning(self, sizes: Floats) -> Floats:
        sums = self.base + sizes @ self.slopes
        for index in self.curved:
            sums += self.ladders[index].owning_at(sizes[index])
        return np.asarray(sums)

    def _least_load_rule(self) -> tuple[Floats, float]:
        """The growing store must have at least each unit's size times the first, less the second.

        No store can be asked of a plant that may have none, or of an old unit that has outgrown it.
        """
        year, per_size = self.year, np.zeros(len(self.ladders))
        if self.store < 0:
            return per_size, 0.0
        kwh_per_m3 = {t.name: stores.kwh_per_m3(t, year.parameters) for t in year.stores}
        own = kwh_per_m3[year.units[self.store].name]
        if not own:
            return per_size, 0.0
        held = zip(year.stores, self.least[len(year.makers) :], strict=True)
        offset = sum(kwh_per_m3[t.name] * m3 for t, m3 in held) / own - self.least[self.store]
        for index, unit in enumerate(year.makers):
            per_size[index] = stores.shortest_run_kwh_per_kw(unit, year.parameters) / own
        return np.where(per_size * self.least - offset > self.most[self.store], 0, per_size), offset

    def _backups(self, side: str) -> list[int]:
        """The units that can make up for a shortage in any hour, the cheapest to own first."""
        fleet = self.year.fleet
        firm = [
            index
            for index in (fleet.heaters if side == "heat" else fleet.chillers).tolist()
            if self.year.units[index].role != "collector"
            and fleet.available[index].min() == 1 / 1000
            and fleet.ceiling[index].min() > 1e20
        ]
        return sorted(firm, key=lambda index: self.steepest[index, COST])

    def made_valid(self, sizes: Floats) -> Floats:
        """Within the ranges, firm, with nothing below its smallest size, and the store it needs."""
        sizes = np.clip(sizes, self.least, self.most)
        for index in self._reserves:
            short_kw = self.firm_kw - self.counted @ sizes
            if short_kw <= 1e-9 * self.ones[index]:
                break
            sizes[index] = min(sizes[index] + short_kw / self.counted[index], self.most[index])
        if self.store >= 0:
            needed = (self.store_per_size * sizes).max() - self.store_offset
            sizes[self.store] = min(max(sizes[self.store], needed), self.most[self.store])
        return np.where((sizes > self.least) & (sizes < self.smallest), self.smallest, sizes)

    def towards(self, sizes: Floats, target: Floats, step: float) -> Floats:
        """Part of the way. A unit near an end of its range goes all the way, as no mix would."""
        tried = sizes + step * (target - sizes)
        is_at_an_end = (target == self.least) | (target >= self.most * (1 - 1e-9))
        near = np.where(target == self.least, 3 * self.sliver, _NEAR * (self.most - self.least))
        return np.where(is_at_an_end & (np.abs(tried - target) < near), target, tried)

    def filled_up(self, sizes: Floats) -> Floats:
        """With each unit that is a sliver short of its largest size at that size."""
        is_near = (sizes > self.least) & (sizes >= (1 - _SLIVER) * self.most) & ~self.is_open
        return self.made_valid(np.where(is_near, self.most, sizes))

    def at_ceiling(self, sizes: Floats) -> list[int]:
        """The units that have grown to the search's own ceiling."""
        is_near = sizes - self.least > 0.7 * (self.most - self.least)
        return np.flatnonzero(self.is_open & is_near).tolist()

    def slivers_of(self, sizes: Floats) -> set[int]:
        """The additions that are too small to buy, but for a store that a least load needs."""
        is_sliver = (sizes > self.least) & (sizes - self.least < self.sliver)
        if self.store >= 0:
            needed = (self.store_per_size * sizes).max() - self.store_offset
            is_sliver[self.store] &= needed <= self.least[self.store]
        return set(np.flatnonzero(is_sliver).tolist())

    def optimism(self, sizes: Floats, near: Floats) -> Floats:
        """Plants × sums: by how much mixing each into a plant like `near` could understate them.

        A larger unit is cheaper for each kW, so half of one costs more than half as much.
        """
        found = np.zeros((len(sizes), len(SUMS)))
        for index in self.curved:
            ladder, own = self.ladders[index], sizes[:, index]
            line = ladder.owning_at(near[index]) + np.outer(
                own - near[index], ladder.slope_at(near[index])
            )
            for which in np.flatnonzero(ladder.fine_owning[-1]):
                true = np.interp(own, ladder.fine_sizes, ladder.fine_owning[:, which])
                found[:, which] += np.maximum(line[:, which] - true, 0)
        return found


def spaces_of(
    year: OptimalYear, may_grow: Collection[str], tolerance: float, firm: Firm | None
) -> list[Space]:
    """One for each kind of store that may be built: they are searched one beside the other.

    `tolerance` is in € a year.
    """
    ones = np.array([size_at_step_one(t, year.drivers, year.parameters) or 1.0 for t in year.units])
    ranges = [
        range_of(year, t, one, t.name in may_grow) for t, one in zip(year.units, ones, strict=True)
    ]

    def ladder(index: int, least: float, smallest: float, most: float) -> Ladder:
        return ladder_of(year, index, least, smallest, most, tolerance)

    first_store = len(year.makers)
    fixed = [
        ladder(index, *(each[:3] if index < first_store else [each.least] * 3))
        for index, each in enumerate(ranges)
    ]
    growing = [i for i in range(first_store, len(ranges)) if ranges[i].most > ranges[i].least]
    spaces: list[Space] = []
    for store in growing or [-1]:
        ladders = list(fixed)
        if store >= 0:
            least, smallest, most, _ = ranges[store]
            # The first space already has the plants with no new store.
            ladders[store] = ladder(
                store, max(least, smallest) if spaces else least, smallest, most
            )
        is_open = [
            each.is_open and (i < first_store or i == store) for i, each in enumerate(ranges)
        ]
        spaces.append(Space(year, ladders, is_open, ones, store, firm))
    return spaces
