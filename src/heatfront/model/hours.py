"""Every hour of one plant's year."""

from dataclasses import dataclass

import numpy as np

from heatfront.base.arrays import Floats, Series, is_no_amount, no_amount
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import SIDES, Exchange, Side, Technology
from heatfront.model.designs import Designs
from heatfront.model.exchanges import PUMPING, exchanged, pumps_of, timed
from heatfront.model.flows import Flows
from heatfront.physics.drivers import Factor


@dataclass(frozen=True, eq=False)
class Hours:
    """The fields are those of `Flows`, as mean power in each hour."""

    design: Designs
    output_kw: Series
    input_kw: Series
    demand_kw: dict[Side, Floats]
    unmet_kw: dict[Side, Floats]
    store_loss_kw: Floats
    solar_dumped_kw: Floats
    store_level_kwh: Floats
    """At the end of the hour."""
    cooled_kw: Series
    heat_value_eur_per_mwh: Floats | None = None
    """What one more MWh would cost in each hour. Only optimal operation knows it."""

    @property
    def heat_dumped_kw(self) -> Floats:
        return sum(self.cooled_kw.values(), np.zeros(len(self.store_level_kwh)))

    def exchanged_kw(self, unit: Technology, parameters: Parameters) -> dict[Exchange, Floats]:
        if not unit.exchanges:
            return {}
        return exchanged(unit, self.output_kw[unit.name], self.input_kw, parameters)

    def by_user(self, parameters: Parameters) -> dict[str, dict[Exchange, Floats]]:
        """What each technology, and each network's pumps, take in and give out."""
        users = {t.name: self.exchanged_kw(t, parameters) for t in parameters.technologies}
        for side in SIDES:
            supplied_kw = self.demand_kw[side] - self.unmet_kw[side]
            users[pumps_of(side)] = {PUMPING: supplied_kw * parameters[f"{side}.pump_share"]}
        return users

    def taken_kw(self, carrier: str, parameters: Parameters, *users: str) -> Floats:
        """Of one carrier, by the users named or else by all."""
        total = np.zeros(len(self.store_level_kwh))
        for user, amounts in self.by_user(parameters).items():
            for exchange, kw in amounts.items():
                if exchange.carrier == carrier and not exchange.sold and user in (users or [user]):
                    total += kw
        return total

    def sold_kw(self, parameters: Parameters) -> Floats:
        amounts = (
            self.exchanged_kw(t, parameters) for t in parameters.technologies if t.sells_power
        )
        sold = (kw for each in amounts for exchange, kw in each.items() if exchange.sold)
        return sum(sold, np.zeros(len(self.store_level_kwh)))

    def charge_kw(self) -> Floats:
        """What goes into the store; below zero, what comes out."""
        return self.store_level_kwh - np.roll(self.store_level_kwh, 1) + self.store_loss_kw

    def solar_available_kw(self, parameters: Parameters) -> Floats:
        fields = parameters.technologies.with_role("collector")
        return sum((self.output_kw[field.name] for field in fields), self.solar_dumped_kw)

    def summed(self, parameters: Parameters, departures: dict[Factor, Floats]) -> Flows:
        """The year's flows, as a table of one plant."""

        def mwh(kw: Floats) -> Floats:
            return no_amount(1) if is_no_amount(kw) else np.array([kw.sum() / 1000])

        return Flows(
            self.design,
            {name: mwh(kw) for name, kw in self.output_kw.items()},
            {name: mwh(kw) for name, kw in self.input_kw.items()},
            {side: mwh(kw) for side, kw in self.demand_kw.items()},
            {side: mwh(kw) for side, kw in self.unmet_kw.items()},
            mwh(self.store_loss_kw),
            mwh(self.solar_dumped_kw),
            {name: mwh(kw) for name, kw in self.cooled_kw.items()},
            mwh(np.abs(self.charge_kw())),
            {
                timing: mwh(amount)
                for user, amounts in (self.by_user(parameters) if departures else {}).items()
                for timing, amount in timed(user, amounts, departures).items()
            },
        )
