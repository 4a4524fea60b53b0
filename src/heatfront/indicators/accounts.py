"""A system's yearly money, primary energy and CO2."""

from dataclasses import dataclass

import numpy as np

from heatfront.appraisal.finance import capital_recovery_factor, cash_flow
from heatfront.catalogue.parameters import Parameters
from heatfront.indicators import economic, energy
from heatfront.indicators.indicator import unavailable
from heatfront.indicators.request import Comparison
from heatfront.indicators.system import System


@dataclass(frozen=True)
class Accounts:
    asked: Comparison
    catalogue: Parameters

    def factors(self, mwh: dict[str, float], key: str) -> dict[str, float]:
        found = {}
        for carrier, amount in mwh.items():
            given = getattr(getattr(self.asked.carriers, carrier), key)
            value = self.catalogue.value(f"carriers.{carrier}.{key}") if given is None else given
            if value is None and amount:
                raise unavailable(f"It needs carriers.{carrier}.{key}.")
            found[carrier] = value or 0.0
        return found

    def primary_mwh(self, system: System) -> float:
        if "primary_mwh" in system.known:
            return system.known["primary_mwh"]
        bought = system.purchases_mwh()
        own = sum(system.mwh(name) for name in system.series if name.endswith("_production"))
        factors = self.factors(bought, "nonrenewable_primary_factor")
        return energy.primary_energy(
            bought | {"own": own}, factors | {"own": self.asked.own_primary_factor}
        )

    def co2_t(self, system: System) -> float:
        if "co2_t" in system.known:
            return system.known["co2_t"]
        bought = system.purchases_mwh()
        return energy.co2_emitted(bought, self.factors(bought, "co2_kg_per_mwh"))

    def investment_eur(self, system: System) -> float:
        given = system.keys.investment_eur
        if given is not None:
            return economic.investment(np.atleast_1d(given).tolist(), self.asked.discount_rate)
        return (
            system.known["investment_eur"]
            if "investment_eur" in system.known
            else system.need("investment_eur")
        )

    def import_eur(self, system: System) -> float:
        if "import" in system.prices:
            return float(system.hourly_kw("power_import") @ system.prices["import"] / 1000)
        mwh = system.mwh("power_import")
        return mwh * self.factors({"electricity": mwh}, "price_eur_per_mwh")["electricity"]

    def feed_in_eur(self, system: System) -> float:
        if "feed_in_eur" in system.known:
            return system.known["feed_in_eur"]
        if "power_export" not in system.series and system.series and not system.keys.meters:
            return 0.0
        exported = system.hourly_kw("power_export") / 1000
        tariff = system.prices.get("export", self.asked.feed_in_eur_per_mwh)
        if tariff is None and exported.any():
            raise unavailable(f"It needs feed_in_eur_per_mwh, or {system.name}.export_prices.")
        return economic.feed_in_revenue(exported, 0 if tariff is None else tariff)

    def revenue_eur(self, system: System) -> float:
        exports = "power_export" in system.series
        return (self.feed_in_eur(system) if exports else 0) + system.known.get("heat_sales_eur", 0)

    def running_eur(self, system: System) -> float:
        known = system.known
        if "running_eur" in known:
            return known["running_eur"]
        fuels = {name: mwh for name, mwh in system.purchases_mwh().items() if name != "electricity"}
        if (fuel := known.get("fuel_eur")) is None:
            prices = self.factors(fuels, "price_eur_per_mwh")
            fuel = sum(mwh * prices[name] for name, mwh in fuels.items())
        if (electricity := known.get("electricity_eur")) is None:
            electricity = self.import_eur(system) if "power_import" in system.series else 0
        from_source = "upkeep_eur" in known and system.keys.upkeep_eur_per_year is None
        return economic.running_cost(
            fuel,
            electricity,
            known["upkeep_eur"] if from_source else system.need("upkeep_eur_per_year"),
        )

    def lcoe(self, system: System, carrier: str) -> float:
        if f"{carrier}_lcoe" in system.known:
            return system.known[f"{carrier}_lcoe"]
        mwh = system.known.get(f"{carrier}_supplied_mwh")
        mwh = system.mwh(f"{carrier}_use") if mwh is None else mwh
        cost = cash_flow(
            self.investment_eur(system), self.running_eur(system), self.asked.lifetime_years
        )
        if {"heat_use", "power_use"} <= system.series.keys():
            share = system.need("heat_cost_share")
            cost *= share if carrier == "heat" else 1 - share
        return economic.lcoe(
            cost, cash_flow(0, mwh, self.asked.lifetime_years), self.asked.discount_rate
        )

    def payback(self, baseline: System, future: System, discount_rate: float) -> float:
        gain = (
            self.running_eur(baseline)
            - self.running_eur(future)
            + self.revenue_eur(future)
            - self.revenue_eur(baseline)
        )
        return economic.payback(
            self.investment_eur(future) - self.investment_eur(baseline), gain, discount_rate
        )

    def yearly_eur(self, system: System) -> float:
        """With capital, and less revenue."""
        if "yearly_eur" in system.known:
            return system.known["yearly_eur"]
        capital = self.investment_eur(system) * capital_recovery_factor(
            self.asked.discount_rate, self.asked.lifetime_years
        )
        return capital + self.running_eur(system) - self.revenue_eur(system)
