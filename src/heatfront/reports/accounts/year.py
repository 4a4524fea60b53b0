"""What a year of a plant costs in all, and what its heat must therefore fetch."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from heatfront.appraisal.ledger import COSTS, Effect
from heatfront.model.network import heat_sold_mwh
from heatfront.reports.accounts.lines import MONEY, CostLine, Period, network_lines, plant_lines
from heatfront.reports.accounts.prices import Prices
from heatfront.reports.formulas import Cell, sum_of, sum_of_run
from heatfront.reports.labels import facts_by_name


def total(lines: Sequence[CostLine], *effects: Effect) -> float:
    """Of lines that stand together."""
    return sum_of(sum_of_run([line.money[effect] for line in lines]) for effect in effects)


def _cost(lines: Sequence[CostLine]) -> float:
    """The columns of the costs stand together too, so one range holds them all."""
    return sum_of_run([line.money[effect] for line in lines for effect in COSTS])


class Year:
    def __init__(self, period: Period, prices: Prices) -> None:
        self.period = period
        self.plant, self.network = plant_lines(period, prices), [*network_lines(period, prices)]
        self.money = {effect: Cell(total(self.plant, effect)) for effect in MONEY}
        heat_mwh, cold_mwh = (period.flows.supplied_mwh(side).item() for side in ("heat", "cold"))
        self.cost, self.supplied_mwh = Cell(_cost(self.plant)), Cell(heat_mwh + cold_mwh)
        self.sold_mwh = Cell(heat_sold_mwh(heat_mwh, period.case.parameters))
        self.cold_cost = Cell(self._cold_cost(heat_mwh)) if cold_mwh > 0 else 0.0
        self.network_cost = Cell(_cost(self.network))
        self.heat_price = Cell((self.cost - self.cold_cost + self.network_cost) / self.sold_mwh)

    def _cold_cost(self, heat_mwh: float) -> float:
        """The heat plant is shared by the heat that it sends to the network and to the chillers."""
        drive_mwh = self.period.flows.drive_mwh(self.period.case.parameters).item()
        shares = {"cold": 1.0, "both": drive_mwh / (drive_mwh + heat_mwh), "heat": 0.0}
        runs = groupby(self.plant, lambda line: line.component.serves)
        return sum_of(_cost(list(lines)) * shares[serves] for serves, lines in runs)

    def figures(self) -> dict[str, Cell]:
        """Every cell that other sheets refer to. Ask only once, as each must stand in one place."""
        network = self.period.case.scenario.network
        figures = {name: self.money[effect] for effect, name in MONEY.items()}
        figures |= {"cost_eur_per_year": self.cost, "supplied_mwh": self.supplied_mwh}
        figures["lcoe_eur_per_mwh"] = Cell(self.cost / self.supplied_mwh)
        if isinstance(self.cold_cost, Cell):
            figures["cost_of_cold_eur_per_year"] = self.cold_cost
        figures["heat_sold_mwh"] = self.sold_mwh
        if network:
            figures["network_eur_per_year"] = self.network_cost
            figures["heat_price_eur_per_mwh"] = self.heat_price
        if network and network.connections:
            bill = self.heat_price * self.sold_mwh / network.connections
            figures["typical_bill_eur_per_year"] = Cell(bill)
        return figures

    def line_rows(self) -> Iterator[dict[str, Any]]:
        units = facts_by_name(self.period.case)
        for line in (*self.plant, *self.network):
            label = units.get(line.component.name, line.component).label
            row = {"component": label, "item": line.item, "amount": line.amount, "unit": line.unit}
            yield row | {name: line.money[effect] for effect, name in MONEY.items()}

    def component_rows(self) -> Iterator[dict[str, Any]]:
        units = facts_by_name(self.period.case)
        for component, run in groupby(self.plant, lambda line: line.component):
            lines = list(run)
            money = {name: Cell(total(lines, effect)) for effect, name in MONEY.items()}
            grant = money.pop(MONEY[Effect.GRANT])
            yield {
                "component": units.get(component.name, component).label,
                **money,
                "co2_t_per_year": sum(line.co2_t for line in lines),
                "grant_eur": grant,
            }
