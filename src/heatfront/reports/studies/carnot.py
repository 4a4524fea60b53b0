"""The Carnot battery's summary and report."""

from typing import TYPE_CHECKING

from heatfront.base.words import in_words
from heatfront.reports.document import Column, Figure, Report, Summary, Table
from heatfront.reports.numbers import energy, fixed, money, percent, rounded
from heatfront.reports.sheets import sheet_of
from heatfront.reports.studies.common import facts, study_report
from heatfront.studies.carnot.results import CarnotResult
from heatfront.studies.results import hour_columns

if TYPE_CHECKING:
    from heatfront.reports.charts import Chart


def _share(share: float | None) -> str:
    return "–" if share is None else percent(share)


def _words(key: str, suffix: str) -> str:
    return in_words(key.removesuffix(suffix))


def carnot_summary(result: CarnotResult) -> Summary:
    on_grid = result.mode == "grid"
    outcome = result.verdict or (
        "It raises the renewable share of the load from "
        f"{_share(result.renewable_share_without_store)} to {_share(result.renewable_share)}."
    )
    last = (
        Figure("Net present value", money(result.npv_eur or 0))
        if on_grid
        else Figure("Renewable share", _share(result.renewable_share), "", "of the load")
    )
    notes = [
        f"The store is {result.salt}, which melts at {result.melting_c:g} °C, and the fluid "
        f"{result.fluid}.",
        "The heat source's own equipment is not costed, and nor are PV and wind.",
    ]
    if result.optimum_gap_eur_per_year:
        notes.append(
            f"No operation could earn more than {money(result.optimum_gap_eur_per_year)} a year "
            "above this one."
        )
    return Summary(
        f"Carnot battery, {'on the grid' if on_grid else 'stand-alone'}",
        [
            outcome,
            f"A heat pump of {rounded(result.heat_pump_mw)} MW takes "
            f"{energy(result.charged_mwh, 3)} a year, and an ORC of {rounded(result.orc_mw)} MW "
            f"gives {energy(result.discharged_mwh, 3)} back.",
        ],
        [_money(result), _operation(result), _sweep(result)],
        notes,
        result.warnings,
        lambda: _charts(result),
        [
            Figure(
                "Store", rounded(result.store_mwh), "MWh", f"{rounded(result.salt_m3)} m³ of salt"
            ),
            Figure("Investment", money(result.investment_eur)),
            Figure(
                "Power to power", _share(result.power_to_power), "", "leaves out the source heat"
            ),
            last,
        ],
    )


def _money(result: CarnotResult) -> Table:
    rows = [(_words(key, "_eur"), rounded(eur), "€") for key, eur in result.investments.items()]
    rows += [
        ("Maintenance", rounded(result.maintenance_eur_per_year), "€/year"),
        ("Total cost over its life", rounded(result.total_cost_eur), "€"),
    ]
    rows += [
        (_words(key, "_eur_per_year"), rounded(eur), "€/year")
        for key, eur in result.trade.items()
        if eur
    ]
    figures = (
        ("Mean buying price", result.mean_buying_eur_per_mwh, "€/MWh"),
        ("Mean selling price", result.mean_selling_eur_per_mwh, "€/MWh"),
        ("Simple payback", result.payback_years, "years"),
        ("Internal rate of return", result.irr and result.irr * 100, "%"),
    )
    return facts(
        "Money",
        rows + [(label, fixed(value), unit) for label, value, unit in figures if value is not None],
    )


def _operation(result: CarnotResult) -> Table:
    balances = {"Power": result.power_balance, "Heat": result.heat_balance}
    rows = [
        (f"{side}: {_words(key, '_mwh').lower()}", rounded(mwh), "MWh")
        for side, balance in balances.items()
        for key, mwh in balance.items()
        if mwh > 1e-6
    ]
    shares = (
        ("Thermal efficiency, with the source heat", result.thermal_efficiency),
        ("Hours in which the heat pump runs", result.heat_pump_hours_share),
        ("Hours in which the ORC runs", result.orc_hours_share),
        ("Heat demand covered", result.heat_covered_share),
    )
    rows += [(label, fixed(share * 100), "%") for label, share in shares if share is not None]
    return facts(
        "The year",
        rows
        + (
            [("Biomass boiler needed", rounded(result.boiler_mw), "MW")] if result.boiler_mw else []
        ),
    )


def _sweep(result: CarnotResult) -> Table:
    on_grid = result.mode == "grid"
    columns = [
        Column("Heat pump", "MW"),
        Column("ORC", "MW"),
        Column("Store", "MWh"),
        Column("Investment", "k€"),
        Column("Power out", "MWh"),
        Column("NPV", "k€") if on_grid else Column("Renewable"),
    ]
    rows = [
        [
            *map(
                rounded,
                (s.heat_pump_mw, s.orc_mw, s.store_mwh, s.investment_eur / 1000, s.discharged_mwh),
            ),
            rounded((s.npv_eur or 0) / 1000) if on_grid else _share(s.renewable_share),
        ]
        for s in result.sweep
    ]
    return Table("Other sizes" + ", by the percentile rule" * on_grid, columns, rows)


def _charts(result: CarnotResult) -> list["Chart"]:
    from heatfront.reports.series_charts import by_month, lines, signed_bars, through_the_year

    months = result.monthly
    charts = [
        by_month(
            "Power by month",
            "MWh",
            {
                "Charged": [m.charged_mwh for m in months],
                "Discharged": [m.discharged_mwh for m in months],
            },
        ),
        through_the_year(
            "The store's level, as daily means",
            "MWh",
            {"Level": hour_columns(result)["store_level_mwh"]},
        ),
    ]
    if result.mode == "grid":
        year = {
            _words(key, "_eur_per_year"): eur / (-1000 if "bought" in key else 1000)
            for key, eur in result.trade.items()
            if eur
        }
        return [
            *charts,
            by_month(
                "Revenue by month", "k€", {"Revenue": [(m.revenue_eur or 0) / 1000 for m in months]}
            ),
            signed_bars(
                "A year's money",
                "k€",
                year | {"Maintenance": -result.maintenance_eur_per_year / 1000},
            ),
        ]
    shares = [
        result.renewable_share_without_store,
        *(size.renewable_share for size in result.sweep),
    ]
    costs = [0, *(size.investment_eur / 1e6 for size in result.sweep)]
    here = (result.investment_eur / 1e6, (result.renewable_share or 0) * 100, "this size")
    hours = {label: hour_columns(result)[f"{label.lower()}_mw"] for label in ("Generation", "Load")}
    return [
        *charts,
        through_the_year("Generation and load, as daily means", "MW", hours),
        lines(
            "What a larger battery buys",
            "Investment (M€)",
            costs,
            "Renewable share (%)",
            {"Share": [(s or 0) * 100 for s in shares]},
            [here],
        ),
    ]


def carnot_report(result: CarnotResult) -> Report:
    sheets = {
        "Sizes": sheet_of(map(dict, result.sweep)),
        "Revenue": sheet_of(map(dict, result.monthly)),
    }
    return study_report(result, carnot_summary(result), sheets)
