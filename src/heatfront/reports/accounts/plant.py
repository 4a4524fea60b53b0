"""The live sheets of one plant."""

from heatfront.planning.baseline import baseline_hours
from heatfront.planning.detail import PlantDetail, listed_flows
from heatfront.reports.accounts.cash import CashFlow, Operated, outlay_for, with_renewals
from heatfront.reports.accounts.lines import Period
from heatfront.reports.accounts.prices import TARIFF, Prices
from heatfront.reports.accounts.results import HOW_TO_USE, LiveSheets, results_sheet
from heatfront.reports.accounts.year import Year
from heatfront.reports.formulas import Cell
from heatfront.reports.plant_words import baseline_name
from heatfront.reports.sheets import sheet_of

_THIS = "This plant"
_CASH = (
    "In the cash flow, the plant is paid for in year 0, and each unit again when it wears out. The "
    "last year has the value of the life that is left. Aid counts as it is paid. There is no tax, "
    "loan or inflation."
)
_BREAK_EVEN = (
    "You gave no tariff, so it starts at the price that just covers the cost. Type your own to see "
    "the net present value and the rate of return."
)


def plant_sheets(detail: PlantDetail) -> LiveSheets:
    case, prices = detail.case, Prices([detail.case], ["value"])
    network, keys = case.scenario.network, case.scenario.pathway
    other = baseline_name(is_existing=detail.baseline_is_existing)
    today = baseline_hours(case).summed(case.parameters, case.departures)
    plant = Year(Period(case, listed_flows(detail)), prices)
    baseline = Year(Period(case, today), prices)
    given = keys.tariff_eur_per_mwh if keys else None
    label = "Tariff for the heat sold, without VAT" + ("" if network else "; no pipes are costed")
    start = float(plant.heat_price) if given is None else given
    (tariff,) = prices.add(TARIFF, label, "€/MWh", [start])
    end = round(case.parameters["economics.lifetime_years"])
    bought = [*plant.plant, *(plant.network if network and network.new else ())]
    outlays = (outlay_for(line, plant, 0) for line in bought if line.lifetime_years)
    operated = Operated(plant, tariff * plant.sold_mwh + plant.cold_cost)
    cash = CashFlow(
        {0: None} | dict.fromkeys(range(1, end + 1), operated),
        (each for outlay in outlays for each in with_renewals(outlay, end)),
        end,
        prices,
    )
    ours, theirs = plant.figures(), baseline.figures()
    cheaper_by = theirs["lcoe_eur_per_mwh"] - ours["lcoe_eur_per_mwh"]
    ours |= {
        "saving_eur_per_year": Cell(cheaper_by * plant.supplied_mwh),
        "npv_eur": Cell(cash.net_present_value()),
        "irr": Cell(cash.internal_rate(), is_rate=True),
    }
    years = {_THIS: plant, other: baseline}
    sheets = {
        "Results": results_sheet({_THIS: ours, other: theirs}),
        "Costs": sheet_of(plant.component_rows()),
        "Cash flow": sheet_of(cash.rows),
        "Investments": sheet_of(cash.outlay_rows()),
        "Cost lines": sheet_of(
            {"plant": name, **row} for name, year in years.items() for row in year.line_rows()
        ),
    }
    notes = [*HOW_TO_USE, _CASH, *([_BREAK_EVEN] if given is None else [])]
    return LiveSheets.of(prices, sheets, notes)
