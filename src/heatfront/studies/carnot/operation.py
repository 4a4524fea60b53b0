"""Running the battery by a rule, and what a year of running gives."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.studies.carnot.conditions import Conditions
from heatfront.studies.carnot.machine import Machine
from heatfront.studies.store import cyclic_year

_WEEK = 168


@dataclass(frozen=True)
class Operation:
    """Hourly MW, and the level in MWh at each hour's end."""

    machine: Machine
    year: Conditions
    power_in: Floats
    power_out: Floats
    level: Floats

    @property
    def source_heat(self) -> Floats:
        return self.power_in * self.machine.source_per_power_in

    @property
    def rejected_heat(self) -> Floats:
        return self.power_out * self.machine.rejected_per_power_out

    @property
    def heat_sold(self) -> Floats:
        return np.minimum(self.rejected_heat, self.year.servable_heat)

    @property
    def backup(self) -> Floats:
        """Of a site's own load."""
        return np.maximum(self.year.load - self.year.generation - self.power_out, 0)

    @property
    def source_shortfall_mwh(self) -> float:
        """Heat that charging drew, and that the source and its buffer did not have."""
        if self.year.source is None or self.machine.study.source.limits_charging:
            return 0.0
        spare = self.year.source - self.source_heat
        return float(
            (np.maximum(-spare, 0) - cyclic_year(spare, self.year.buffer_mwh).discharged).sum()
        )

    @cached_property
    def money_eur(self) -> dict[str, Floats]:
        """What is bought is below zero."""
        study = self.machine.study
        return {
            "power_sold": self.power_out * self.year.selling,
            "power_bought": -self.power_in * self.year.buying,
            "heat_sold": self.heat_sold * (study.heat.price_eur_per_mwh if study.heat else 0),
            "heat_bought": -self.source_heat * study.source.price_eur_per_mwh,
        }

    @property
    def revenue_eur(self) -> float:
        return float(sum(eur.sum() for eur in self.money_eur.values()))


def by_rule(machine: Machine, year: Conditions) -> Operation:
    """On the grid by the week's price quantiles; alone, by surplus and deficit."""
    if machine.study.mode == "grid":
        balance = machine.cycle.power_ratio * machine.orc_mw / machine.heat_pump_mw
        cheap = year.buying < _weekly_quantile(year.buying, 0.33 * balance)
        dear = year.selling > _weekly_quantile(year.selling, 0.55 * balance)
        wanted = np.where(cheap, machine.heat_pump_mw, -machine.orc_mw * dear)
    else:
        wanted = np.clip(year.generation - year.load, -machine.orc_mw, machine.heat_pump_mw)
    stored, taken = machine.stored_per_power_in, machine.taken_per_power_out
    per_source = stored / machine.source_per_power_in
    feed = (
        year.source * per_source
        if year.source is not None and machine.study.source.limits_charging
        else None
    )
    store = cyclic_year(
        wanted * np.where(wanted > 0, stored, taken),
        machine.store_mwh,
        feed,
        0 if feed is None else year.buffer_mwh * per_source,
    )
    return Operation(machine, year, store.charged / stored, store.discharged / taken, store.level)


def _weekly_quantile(prices: Floats, quantile: float) -> Floats:
    """Weeks run from 1 January, and the year's last day joins the last of them."""
    quantile = min(max(quantile, 0.35), 0.7)
    last = (len(prices) // _WEEK - 1) * _WEEK
    weeks = np.quantile(prices[:last].reshape(-1, _WEEK), quantile, axis=1)
    return np.concatenate(
        [np.repeat(weeks, _WEEK), np.full(len(prices) - last, np.quantile(prices[last:], quantile))]
    )
