"""A cash flow as formulas, with the investments that are behind it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from heatfront.appraisal.ledger import Effect
from heatfront.planning.pathway.pathway import rate_of_return
from heatfront.reports.accounts.lines import CostLine, aid_rate
from heatfront.reports.accounts.prices import RATE, Prices
from heatfront.reports.accounts.year import Year, total
from heatfront.reports.formulas import (
    Cell,
    annuity,
    call,
    if_positive,
    no_figure,
    span_of,
    sum_of,
    sum_of_products,
    sum_of_run,
)
from heatfront.reports.labels import facts_by_name

_RUNNING = {
    "upkeep_eur": Effect.UPKEEP,
    "energy_eur": Effect.ENERGY,
    "co2_charge_eur": Effect.CO2_CHARGE,
}
_YEARLY = (*_RUNNING, "network_eur", "power_sales_eur", "aid_eur", "revenue_eur")


class Outlay(NamedTuple):
    year: int
    label: str
    paid: Cell
    grant: Cell
    lifetime_years: float


class Operated(NamedTuple):
    """A year of the cash flow in which a plant runs."""

    plant: Year
    revenue: float


def outlay_for(line: CostLine, plant: Year, year: int) -> Outlay:
    label = facts_by_name(plant.period.case).get(line.component.name, line.component).label
    paid, grant = (Cell(line.money[effect]) for effect in (Effect.INVESTMENT, Effect.GRANT))
    return Outlay(year, label, paid, grant, line.lifetime_years)


def with_renewals(outlay: Outlay, end: int) -> Iterator[Outlay]:
    """It is paid again whenever it wears out."""
    yield outlay
    for year in np.arange(outlay.year, end, outlay.lifetime_years)[1:].tolist():
        yield outlay._replace(year=int(year), paid=Cell(outlay.paid), grant=Cell(outlay.grant))


class CashFlow:
    """`years` has None for a year in which there is only investment. Lives are counted to `end`."""

    def __init__(
        self,
        years: Mapping[int, Operated | None],
        outlays: Iterable[Outlay],
        end: int,
        prices: Prices,
    ) -> None:
        running = {year: each.plant for year, each in years.items() if each}
        self._prices, self._first_run = prices, min(running)
        self._outlays = sorted(outlays, key=lambda outlay: outlay.year)
        rate = prices.of(RATE, running[max(running)].period.column)
        self._left = [Cell(_value_left(outlay, end, rate)) for outlay in self._outlays]
        self.rows: list[dict[str, Any]] = []
        factor: float = 1.0
        for year, operated in years.items():
            spent = [outlay for outlay in self._outlays if outlay.year == year]
            grant = sum_of_run([outlay.grant for outlay in spent])
            amounts = {
                "investment_eur": 0.0 - (sum_of_run([outlay.paid for outlay in spent]) + grant),
                "grant_eur": grant,
                **(self._running(year, operated) if operated else dict.fromkeys(_YEARLY, 0.0)),
                "residual_eur": sum_of_run(self._left) if year == max(years) else 0.0,
            }
            cells = {name: Cell(amount) for name, amount in amounts.items()}
            net, discounted = Cell(sum_of_run(list(cells.values()))), Cell(factor)
            self.rows.append({"year": year, **cells, "net_eur": net, "discount_factor": discounted})
            column = operated.plant.period.column if operated else 0
            factor = discounted / (1 + prices.of(RATE, column))

    def _running(self, year: int, operated: Operated) -> dict[str, float]:
        plant = operated.plant
        network = plant.period.case.scenario.network
        pipes = total(plant.network, Effect.UPKEEP) if network and network.new else None
        return {
            **{name: -plant.money[effect] for name, effect in _RUNNING.items()},
            "network_eur": -(plant.network_cost if pipes is None else pipes) if network else 0.0,
            "power_sales_eur": -plant.money[Effect.SALES],
            "aid_eur": sum_of(self._aid(year, plant)),
            "revenue_eur": operated.revenue,
        }

    def _aid(self, year: int, plant: Year) -> Iterator[float]:
        """As it is paid. A technology's heat is shared among its units by size."""
        period, parameters = plant.period, plant.period.case.parameters
        for unit in parameters.technologies.making("heat"):
            size = period.flows.designs.sizes[unit.name].item()
            if size and (rate := aid_rate(unit, period, self._prices)) is not None:
                years = parameters.value(unit.key("aid_years")) or np.inf
                units = [(b.year, b.size) for b in period.builds or () if b.unit.name == unit.name]
                units.append((self._first_run, size - sum(each for _, each in units)))
                aided = sum(each * np.clip(start + years - year, 0, 1) for start, each in units)
                yield rate * float(aided / size * period.flows.delivered_mwh(unit.name).item())

    def column(self, name: str, years: Sequence[int] | None = None) -> list[Cell]:
        return [row[name] for row in self.rows if years is None or row["year"] in years]

    def outlay_rows(self) -> Iterator[dict[str, Any]]:
        for outlay, left in zip(self._outlays, self._left, strict=True):
            yield {
                "year": outlay.year,
                "component": outlay.label,
                "paid_eur": outlay.paid,
                "grant_eur": outlay.grant,
                "years_of_life": outlay.lifetime_years,
                "value_left_at_the_end_eur": left,
            }

    def net_present_value(self) -> float:
        return sum_of_products(self.column("net_eur"), self.column("discount_factor"))

    def internal_rate(self) -> float:
        """There is none unless the cash flow starts with an outlay that brings a return."""
        net = self.column("net_eur")
        rate = rate_of_return([float(each) for each in net])
        # A cash flow can have several rates. The guess leads a spreadsheet to the result's.
        found = call("IRR", rate, span_of(net), round(rate or 0.1, 3))
        return if_positive(-net[0], call("IFERROR", rate, found, no_figure()), no_figure())


def _value_left(outlay: Outlay, end: int, rate: float) -> float:
    """The annuities that are still to come, discounted to the end."""
    left = outlay.year + outlay.lifetime_years - end
    if left <= 0:
        return 0.0
    return outlay.paid * annuity(rate, outlay.lifetime_years) / annuity(rate, left)
