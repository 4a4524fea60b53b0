"""The live sheets of a pathway, and of carrying on."""

from collections.abc import Iterator, Sequence

from heatfront.appraisal.ledger import Effect
from heatfront.appraisal.vintages import serving
from heatfront.model.milestones import Milestone
from heatfront.planning.pathway.cash_flow import tariff_of
from heatfront.planning.pathway.workings import Workings
from heatfront.reports.accounts.cash import CashFlow, Operated, Outlay, outlay_for, with_renewals
from heatfront.reports.accounts.lines import Build, Period
from heatfront.reports.accounts.prices import TARIFF, Prices
from heatfront.reports.accounts.results import HOW_TO_USE, LiveSheets, results_sheet
from heatfront.reports.accounts.year import Year
from heatfront.reports.formulas import (
    Cell,
    if_positive,
    largest,
    no_figure,
    sum_of,
    sum_of_products,
    sum_of_run,
)
from heatfront.reports.pathway.words import CARRYING_ON, CASH_NOTE, THE_PLAN
from heatfront.reports.sheets import sheet_of

_BY_MILESTONE = (
    "Prices has a column for each milestone. A price with no trend follows the cell on its left, "
    "so changing the first changes them all. A unit keeps the cost, grant and discount rate of the "
    "milestone at which it is built."
)
_NO_TARIFF = "You gave no tariff. Type one to see the net present value and the rate of return."


def pathway_sheets(plan: Workings, carrying_on: Workings) -> LiveSheets:
    milestones = plan.milestones
    prices = Prices([now.case for now in milestones], [str(now.year) for now in milestones])
    given = [tariff_of(now) for now in milestones]
    label = "Tariff for the heat sold, without VAT"
    tariffs = prices.add(TARIFF, label, "€/MWh", [each or 0.0 for each in given])
    courses = {
        name: _Course(workings, prices, tariffs, has_tariff=given[0] is not None)
        for name, workings in ((THE_PLAN, plan), (CARRYING_ON, carrying_on))
    }
    sheets = {
        "Results": results_sheet({name: course.totals for name, course in courses.items()}),
        "Costs": sheet_of(
            {"course": name, "year": now.year, **figures}
            for name, course in courses.items()
            for now, figures in zip(milestones, course.figures, strict=True)
        ),
        "Cash flow": sheet_of(courses[THE_PLAN].cash.rows),
        "Cash flow, carrying on": sheet_of(courses[CARRYING_ON].cash.rows),
        "Investments": sheet_of(
            {"course": name, **row}
            for name, course in courses.items()
            for row in course.cash.outlay_rows()
        ),
        "Cost lines": sheet_of(
            {"course": name, "year": now.year, **row}
            for name, course in courses.items()
            for now, year in zip(milestones, course.years, strict=True)
            for row in year.line_rows()
        ),
    }
    notes = [*HOW_TO_USE, _BY_MILESTONE, CASH_NOTE, *([_NO_TARIFF] if given[0] is None else [])]
    return LiveSheets.of(prices, sheets, notes)


class _Course:
    def __init__(
        self, workings: Workings, prices: Prices, tariffs: Sequence[Cell], *, has_tariff: bool
    ) -> None:
        milestones, end = workings.milestones, workings.milestones[-1].span.stop
        self.years = [Year(_period(workings, column), prices) for column in range(len(milestones))]
        operated: dict[int, Operated] = {}
        outlays = [*_for_a_new_network(milestones, self.years)]
        for now, year, tariff in zip(milestones, self.years, tariffs, strict=True):
            revenue = tariff * year.sold_mwh + year.cold_cost
            revenue = revenue if has_tariff else if_positive(tariff, revenue, 0.0)
            operated |= dict.fromkeys(now.span, Operated(year, revenue))
            outlays += (outlay_for(n, year, now.year) for n in year.plant if n.lifetime_years)
        self.cash = CashFlow(operated, outlays, end, prices)
        self.figures = [
            year.figures()
            | {"discounted_years": Cell(sum_of_run(self.cash.column("discount_factor", now.span)))}
            for now, year in zip(milestones, self.years, strict=True)
        ]
        npv, irr = self.cash.net_present_value(), self.cash.internal_rate()
        if not has_tariff:
            npv, irr = (if_positive(largest(*tariffs), each, no_figure()) for each in (npv, irr))
        self.totals = self._costs() | {"npv_eur": Cell(npv), "irr": Cell(irr, is_rate=True)}

    def _costs(self) -> dict[str, Cell]:
        def column(name: str) -> list[Cell]:
            return [figures[name] for figures in self.figures]

        def present(name: str) -> float:
            return sum_of_products(column(name), column("discounted_years"))

        cost = Cell(present("cost_eur_per_year"))
        totals = {
            "investment_eur": Cell(sum_of_run(column("investment_eur"))),
            "present_cost_eur": cost,
            "lcoe_eur_per_mwh": Cell(cost / present("supplied_mwh")),
        }
        if "heat_price_eur_per_mwh" in self.figures[0]:
            paid = sum_of(
                each["heat_price_eur_per_mwh"] * each["heat_sold_mwh"] * each["discounted_years"]
                for each in self.figures
            )
            totals["heat_price_eur_per_mwh"] = Cell(paid / present("heat_sold_mwh"))
        return totals


def _period(workings: Workings, column: int) -> Period:
    milestones, now = workings.milestones, workings.milestones[column]
    builds = [
        Build(unit, size, then.year, milestones.index(then), then.case)
        for unit in now.case.technologies
        for then, size in serving(unit, now, workings.built)
    ]
    return Period(now.case, workings.flows[column], column, builds)


def _for_a_new_network(milestones: Sequence[Milestone], years: Sequence[Year]) -> Iterator[Outlay]:
    """Each milestone pays for what the network has grown by, and again whenever that wears out."""
    earlier: dict[str, list[float]] = {}
    for now, year in zip(milestones, years, strict=True):
        network = now.case.scenario.network
        for line in year.network if network and network.new else ():
            paid, grant = line.money[Effect.INVESTMENT], line.money[Effect.GRANT]
            price, outlay = paid + grant, outlay_for(line, year, now.year)
            if before := earlier.setdefault(line.component.name, []):
                more = price - largest(*before)
                share = if_positive(more, more / price if price else 0.0, 0.0)
                outlay = outlay._replace(paid=Cell(paid * share), grant=Cell(grant * share))
            before.append(price)
            yield from with_renewals(outlay, milestones[-1].span.stop)
