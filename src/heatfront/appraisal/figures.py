"""The figures by which plants are compared: in total, and for heat and cold apart."""

from collections.abc import Callable, Iterable, Mapping
from functools import cache, cached_property

import numpy as np

from heatfront.appraisal.ledger import COSTS, RUNNING_COSTS, Effect
from heatfront.appraisal.lines import Owning, ledger_of
from heatfront.base.arrays import Floats, Series, ratio
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import SIDES, Side, Technology
from heatfront.model.flows import Flows
from heatfront.model.plant import Indicators


class Figures:
    """The `Indicators` of each plant, or of one of its sides. Each is worked out when asked for."""

    def __init__(self, total: Callable[..., Floats], supplied_mwh: Floats) -> None:
        self._total, self.supplied_mwh = total, supplied_mwh
        self._per_mwh = ratio(np.ones(1), supplied_mwh)

    @cached_property
    def cost_eur_per_year(self) -> Floats:
        return self._total(*COSTS)

    @cached_property
    def co2_t_per_year(self) -> Floats:
        return self._total(Effect.CO2_KG) / 1000

    @cached_property
    def lcoe_eur_per_mwh(self) -> Floats:
        return self.cost_eur_per_year * self._per_mwh

    @cached_property
    def co2_kg_per_mwh(self) -> Floats:
        return self.co2_t_per_year * 1000 * self._per_mwh

    @property
    def capex_eur_per_mwh(self) -> Floats:
        return self._total(Effect.CAPITAL) * self._per_mwh

    @property
    def opex_eur_per_mwh(self) -> Floats:
        return self._total(*RUNNING_COSTS) * self._per_mwh

    @property
    def renewable_share(self) -> Floats:
        renewable_mwh = self._total(Effect.RENEWABLE_MWH)
        return ratio(renewable_mwh, renewable_mwh + self._total(Effect.NONRENEWABLE_MWH))

    @property
    def nonrenewable_primary_factor(self) -> Floats:
        return self._total(Effect.NONRENEWABLE_MWH) * self._per_mwh

    @property
    def investment_eur(self) -> Floats:
        return self._total(Effect.INVESTMENT)

    def columns(self) -> Series:
        return {name: getattr(self, name) for name in Indicators.model_fields}


class Appraisal(Figures):
    """The figures of whole plants, and the ledger that they come from."""

    def __init__(self, flows: Flows, parameters: Parameters, owning: Owning | None = None) -> None:
        self.flows, self.parameters = flows, parameters
        self.ledger = ledger_of(flows, parameters, owning)
        super().__init__(self.ledger.total, flows.supplied_mwh("heat") + flows.supplied_mwh("cold"))

    def lcoe_at(self, changes: Mapping[str, Floats]) -> Floats:
        """Plants × sets of prices, with the flows as they are."""
        lcoe = self.ledger.total_at(changes, *COSTS)
        lcoe *= self._per_mwh[:, None]
        return lcoe

    def sides(self) -> dict[Side, Figures]:
        """The heat plant is shared by the heat that it sends to the network and to the chillers."""
        heat_mwh, cold_mwh = self.flows.supplied_mwh("heat"), self.flows.supplied_mwh("cold")
        drive_mwh = self.flows.drive_mwh(self.parameters)
        to_cold = ratio(drive_mwh, drive_mwh + heat_mwh)
        shared = self.ledger.of(lambda component: component.serves == "both")
        cold_only = self.ledger.of(lambda component: component.serves == "cold")

        @cache
        def cold(*effects: Effect) -> Floats:
            # A chiller that makes no cold still has to be paid for, and then heat pays.
            amount = cold_only.total(*effects) + shared.total(*effects) * to_cold
            return np.where(cold_mwh > 0, amount, 0)

        def heat(*effects: Effect) -> Floats:
            return self.ledger.total(*effects) - cold(*effects)

        return {"heat": Figures(heat, heat_mwh), "cold": Figures(cold, cold_mwh)}

    @property
    def sold_mwh(self) -> Floats:
        """The heat and the cold that reach the customers."""
        sold = (
            self.flows.supplied_mwh(s) * (1 - self.parameters[f"{s}.loss_share"]) for s in SIDES
        )
        return sum(sold, np.zeros(len(self.flows)))

    @property
    def renewable_heat_share(self) -> Floats:
        total = self.ledger.total
        return ratio(total(Effect.RENEWABLE_HEAT_MWH), total(Effect.HEAT_MWH))

    @property
    def solar_share(self) -> Floats:
        return self._share_of_heat(self.parameters.technologies.with_role("collector"))

    @property
    def gas_share(self) -> Floats:
        heating = self.parameters.technologies.making("heat")
        return self._share_of_heat(unit for unit in heating if unit.takes("gas"))

    def _share_of_heat(self, units: Iterable[Technology]) -> Floats:
        def made(by: Iterable[Technology]) -> Floats:
            return sum((self.flows.output_mwh[unit.name] for unit in by), np.zeros(len(self.flows)))

        return ratio(made(units), made(self.parameters.technologies.making("heat")))

    @property
    def unmet_heat_share(self) -> Floats:
        return ratio(self.flows.unmet_mwh["heat"], self.flows.demand_mwh["heat"])

    @property
    def unmet_cold_share(self) -> Floats:
        return ratio(self.flows.unmet_mwh["cold"], self.flows.demand_mwh["cold"])

    @property
    def biomass_mwh(self) -> Floats:
        return self.ledger.taken_mwh(*self.parameters.biomass)

    @property
    def power_sold_mwh(self) -> Floats:
        sold = (line.quantity for line in self.ledger.lines if line.exchange and line.exchange.sold)
        return sum(sold, np.zeros(len(self.flows)))

    @property
    def land_m2(self) -> Floats:
        parameters, land_m2 = self.parameters, np.zeros(len(self.flows))
        for unit in parameters.technologies:
            if each_m2 := parameters.value(unit.sized_key("land_m2_per")):
                land_m2 += each_m2 * self.flows.designs.sizes[unit.name]
        return land_m2

    @property
    def collector_m2(self) -> Floats:
        fields = self.parameters.technologies.with_role("collector")
        return sum((self.flows.designs.sizes[f.name] for f in fields), np.zeros(len(self.flows)))
