"""A case's year as optimal operation sees it: what each unit offers, and one pass for any sizes."""

from collections.abc import Collection, Iterable
from copy import copy
from typing import NamedTuple, Self

import numpy as np

from heatfront.appraisal import lines
from heatfront.appraisal.ledger import HEAT_EFFECTS, RUNNING_COSTS, Effect, Ledger, Line
from heatfront.base.arrays import Floats, Mask, Series, ratio
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import OWN_HEAT, SIDES, Technology
from heatfront.inputs.calendar import MONTH_OF_HOUR
from heatfront.model.exchanges import PUMPING, exchanged, per_output, pumps_of, timed
from heatfront.operation.optimal import merit
from heatfront.operation.optimal.merit import Fleet, Outputs, Prices, Shortage
from heatfront.operation.optimal.store_pass import Passed, Store, cheapest_year
from heatfront.physics import stores
from heatfront.physics.drivers import Drivers

# A year's sums, in €, kg, MWh and m². Running a unit adds to those before the unmet demand, and
# owning one to the cost and the last two. Every aim and yearly limit is a weighted sum of these.
SUMS = range(15)
COST, CO2, BIOMASS, NONRENEWABLE, RENEWABLE, HEAT, RENEWABLE_HEAT = SUMS[:7]
UNMET_HEAT, UNMET_COLD, INVESTMENT, AREA = SUMS[-4:]
HOURLY_SUMS, RUNNING_SUMS = HEAT, UNMET_HEAT
"""How many of the sums follow a rate that may change by the hour, and how many follow running."""
SUM_OF = {
    Effect.AID: COST,
    Effect.CO2_KG: CO2,
    **dict(zip(HEAT_EFFECTS, SUMS[HEAT:UNMET_HEAT], strict=True)),
}
# Far above any cost, so that demand goes unmet only if it must. Cold goes first: heat that nobody
# supplies must not drive a chiller.
LAST_RESORT = Shortage(heat=3e6, cold=1e6)
_LOOK_BACK_HOURS = 14 * 24


class Operated(NamedTuple):
    """One pass. Its sums are those of running the plant, and leave out owning it."""

    sums: Floats
    outputs: Outputs
    passed: Passed
    store: Store
    prices: Prices
    """What the pass took a MWh of each unit to cost."""
    wear: Floats
    """The variable O&M that is part of each unit's price."""


class OptimalYear:
    """Sizes are arrays in the order of `units`: those that make something, then the stores."""

    def __init__(self, drivers: Drivers, parameters: Parameters, names: Collection[str]) -> None:
        self.drivers, self.parameters = drivers, parameters
        self.makers = [t for t in parameters.technologies.making(*SIDES) if t.name in names]
        self.stores = [t for t in parameters.technologies.with_role("store") if t.name in names]
        self.units = [*self.makers, *self.stores]
        self.hours = len(drivers.heat_kw)
        self.demand_mwh = float(drivers.heat_kw.sum() + drivers.cold_kw.sum()) / 1000
        self.rates = np.array([self._rates(unit) for unit in self.makers]).reshape(
            len(self.makers), HOURLY_SUMS, self.hours
        )
        """Units × sums × hours, for each MWh of output."""
        self.counts = np.array([self._counts(unit) for unit in self.makers]).reshape(-1, len(SUMS))
        """Units × sums: what each MWh adds to that, unless it is dumped."""
        self.highest_rates = np.abs(self.counts)
        self.highest_rates[:, :HOURLY_SUMS] += np.abs(self.rates).max(axis=2, initial=0)
        self.pump_sums = self._pump_sums()
        self.fleet = self._fleet()
        self.first_hour = _leanest_hour(drivers)
        self._wear = [parameters.value(t.key("variable_om_eur_per_mwh")) or 0.0 for t in self.units]
        self._wear_at_size: dict[tuple[int, float], float] = {}
        """Within a yearly limit, one plant is run many times over."""
        self._wear_follows_size = [
            i for i, w in enumerate(self._wear) if isinstance(w, list | tuple)
        ]

    def _rates(self, unit: Technology) -> Floats:
        """The ledger of a MWh made in each hour."""
        amounts = exchanged(unit, np.ones(self.hours), self.drivers.input_share, self.parameters)
        timing = timed(unit.name, amounts, self.drivers.departures)
        return self._summed(lines.carrier_lines(unit, amounts, timing, self.parameters))

    def _counts(self, unit: Technology) -> Floats:
        counts = np.zeros(len(SUMS))
        if unit.makes == "heat":
            ledger = Ledger(
                [lines.heat_line(unit, np.ones(1), self.parameters)], 1, self.parameters
            )
            for effect, which in SUM_OF.items():
                counts[which] = ledger.total(effect).item()
        return counts

    def _pump_sums(self) -> Floats:
        sums = np.zeros(len(SUMS))
        for side in SIDES:
            mwh = self.drivers.demand_kw(side) * self.parameters[f"{side}.pump_share"] / 1000
            timing = timed(pumps_of(side), {PUMPING: mwh}, self.drivers.departures)
            pumping = lines.pump_lines(side, mwh, timing, self.parameters)
            sums[:HOURLY_SUMS] += self._summed(pumping).sum(axis=1)
        return sums

    def _summed(self, some: Iterable[Line]) -> Floats:
        ledger = Ledger(some, self.hours, self.parameters)
        return np.array(
            [
                ledger.total(*RUNNING_COSTS),
                ledger.total(Effect.CO2_KG),
                ledger.taken_mwh(*self.parameters.biomass),
                ledger.total(Effect.NONRENEWABLE_MWH),
                ledger.total(Effect.RENEWABLE_MWH),
            ]
        )

    def _fleet(self) -> Fleet:
        drivers, parameters = self.drivers, self.parameters
        available, ceiling = np.ones((2, len(self.makers), self.hours))
        heaters: list[int] = []
        chillers: list[int] = []
        driven, heat_per_cold = -1, 1.0
        for index, unit in enumerate(self.makers):
            available[index] = drivers.yield_kw_per_m2[unit.name] if unit.role == "collector" else 1
            available[index] *= drivers.output_share.get(unit.name, 1)
            available[index] *= unit.name not in parameters.idle
            if months := parameters.value(unit.key("off_months")):
                available[index, np.isin(MONTH_OF_HOUR, months)] = 0
            ceiling[index] = drivers.offered_kw.get(unit.name, np.inf)
            if drive := [e for e in unit.exchanges if e.carrier == OWN_HEAT]:
                driven, heat_per_cold = index, per_output(unit, drive[0], parameters)
            else:
                (heaters if unit.makes == "heat" else chillers).append(index)
        ceiling = np.minimum(ceiling / 1000, 1e30)
        changes = np.ptp(available, axis=1) + np.ptp(ceiling, axis=1)
        return Fleet(
            available / 1000,
            ceiling,
            changes + np.ptp(self.rates, axis=2).sum(axis=1) == 0,
            np.array(heaters, np.intp),
            np.array(chillers, np.intp),
            driven,
            heat_per_cold,
            bool(parameters.value("heat.cooler")),
            drivers.heat_kw / 1000,
            drivers.cold_kw / 1000,
        )

    def wear_at(self, index: int, sizes: Floats) -> Floats:
        """A unit's variable O&M at each of these sizes, for each MWh."""
        found = lines.wear_lines(self.units[index], sizes, np.ones(len(sizes)), self.parameters)
        return Ledger(found, len(sizes), self.parameters).total(Effect.UPKEEP)

    def wear(self, sizes: Floats) -> Floats:
        wear = list(self._wear)
        for index in self._wear_follows_size:
            if (key := (index, float(sizes[index]))) not in self._wear_at_size:
                self._wear_at_size[key] = self.wear_at(index, sizes[index : index + 1]).item()
            wear[index] = self._wear_at_size[key]
        return np.array(wear, float)

    def stores_at(self, volumes_m3: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The fields of `Store`, for stores × plants. Several stores act as one."""
        count, parameters = volumes_m3.shape[1], self.parameters
        capacity_mwh, loss_mw, power_mw, wear = np.zeros((4, count))
        for index, (unit, m3) in enumerate(zip(self.stores, volumes_m3, strict=True)):
            if not m3.any():
                continue
            held_mwh = m3 * stores.kwh_per_m3(unit, parameters) / 1000
            capacity_mwh += held_mwh
            loss_mw += held_mwh * stores.loss_share_per_hour(unit, m3, parameters)
            power_mw += stores.power_kw(unit, m3, parameters) / 1000
            wear += held_mwh * self._wear[len(self.makers) + index]
        divisor = np.where(capacity_mwh > 0, capacity_mwh, np.inf)
        power_mw[capacity_mwh == 0] = np.inf
        return capacity_mwh, 1 - loss_mw / divisor, power_mw, wear / divisor

    def store_of(self, sizes: Floats) -> Store:
        return Store(*(each.item() for each in self.stores_at(sizes[len(self.makers) :, None])))

    def prices(self, weights: Floats, wear: Floats) -> Prices:
        of_delivery = self.counts @ weights
        steady = weights[COST] * wear + of_delivery
        hourly = merit.weighted_prices(self.fleet, self.rates, weights[:HOURLY_SUMS], steady)
        return Prices(hourly, of_delivery)

    def without_output_of(self, barred: Mask) -> Self:
        """The same year, in which these units make nothing in these hours. They may stand by."""
        other, available = copy(self), np.where(barred, 0, self.fleet.available)
        is_steady = self.fleet.is_steady & (np.ptp(available, axis=1) == 0)
        other.fleet = self.fleet._replace(available=available, is_steady=is_steady)
        return other

    def operate(
        self,
        sizes: Floats,
        weights: Floats,
        shortage: Shortage = LAST_RESORT,
        *,
        store: Store | None = None,
        start: int | None = None,
    ) -> Operated:
        """Run a plant so that the sums, each times its weight, add up to the least."""
        fleet, made = self.fleet, sizes[: len(self.makers)]
        wear, store = self.wear(sizes)[: len(made)], store or self.store_of(sizes)
        prices = self.prices(weights, wear)
        cost, amount, demand = merit.hourly_offers(fleet, made, prices, shortage)
        weighted = store._replace(wear=float(weights[COST] * store.wear))
        first = self.first_hour if start is None else start
        passed = cheapest_year(cost, amount, demand, weighted, first, shortage.heat)
        outputs = merit.outputs_of(fleet, made, prices, shortage, amount, passed.taken)
        running, output_mwh = merit.yearly_sums(fleet, self.rates, outputs.by_unit, made)
        sums = self.pump_sums + (output_mwh - outputs.dumped.sum(axis=1)) @ self.counts
        sums[:HOURLY_SUMS] += running
        sums[COST] += wear @ output_mwh
        if store.wear:
            level = passed.level_mwh
            sums[COST] += store.wear * np.abs(level - store.keep * np.roll(level, 1)).sum()
        for which, unmet in ((UNMET_HEAT, outputs.unmet_heat), (UNMET_COLD, outputs.unmet_cold)):
            # Less than this is the rounding of a size that just meets the peak.
            if unmet.sum() > 1e-12 * self.demand_mwh:
                sums[which] = unmet.sum()
            else:
                unmet[:] = 0
        return Operated(sums, outputs, passed, store, prices, wear)

    def by_name(self, sizes: Floats) -> Series:
        """As a table of one plant has them."""
        given = dict(zip((unit.name for unit in self.units), sizes.tolist(), strict=True))
        return {n: np.array([given.get(n, 0.0)]) for n in self.parameters.technologies.names}


def _leanest_hour(drivers: Drivers) -> int:
    """The end of the fortnight with the most demand and the least sun.

    A cyclic year may start anywhere. Most stores are empty at this hour, so starting here with
    empty stores closes most plants' year at the first try.
    """
    sun = np.sum(list(drivers.yield_kw_per_m2.values()), axis=0)
    shortage = ratio(drivers.heat_kw, drivers.heat_kw.sum()) - ratio(sun, sun.sum())
    window = min(_LOOK_BACK_HOURS, len(shortage))
    running = np.cumsum(np.concatenate([shortage[-window:], shortage]))
    fortnight = running[window:] - running[:-window]
    # The last hours count again, which puts the start before a dawn and not after a noon.
    hours = min(16, window)
    night = running[window:] - running[window - hours : -hours]
    return (int(np.argmax(fortnight + 4 * night)) + 1) % len(shortage)
