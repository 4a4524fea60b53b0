"""The storage retrofit's summary and report."""

from itertools import groupby
from typing import TYPE_CHECKING

from heatfront.base.words import in_words
from heatfront.inputs.calendar import monthly_sums
from heatfront.reports.document import Column, Figure, Report, Summary, Table
from heatfront.reports.numbers import energy, fixed, rounded
from heatfront.reports.sheets import sheet_of
from heatfront.reports.studies.common import facts, study_report
from heatfront.studies.results import hour_columns
from heatfront.studies.retrofit.results import RetrofitResult

if TYPE_CHECKING:
    from heatfront.reports.charts import Chart


def _sweeps(result: RetrofitResult) -> tuple[list[float], dict[str, list[float]]]:
    factors = list(dict.fromkeys(point.factor for point in result.sweeps))
    by_input = groupby(result.sweeps, lambda point: point.what)
    return factors, {
        in_words(what): [point.npv / 1000 for point in points] for what, points in by_input
    }


def retrofit_summary(result: RetrofitResult) -> Summary:
    units = "One unit gives" if result.units == 1 else f"{result.units:,} units give"
    lead = [
        result.verdict,
        f"{units} {energy(result.power_supplied_mwh)} of power and "
        f"{energy(result.heat_supplied_mwh)} of heat a year.",
    ]
    if real := result.hourly:
        lead.append(
            f"Under the real sun that is {energy(real.power_supplied_mwh)} and "
            f"{energy(real.heat_supplied_mwh)}, and the store runs empty on "
            f"{real.short_nights} nights."
        )
    design = [
        ("PV", rounded(result.pv_kw), "kW"),
        ("Heat exchanger", rounded(result.exchanger_m2), "m²"),
        *(
            [
                ("Tank", rounded(result.tank_litres), "litres"),
                ("Heat through the tank", rounded(result.tank_heat_mwh), "MWh"),
            ]
            if result.tank_litres
            else []
        ),
        ("Power savings", fixed(result.power_savings_per_year, 0), "a year"),
        ("Heat savings", fixed(result.heat_savings_per_year, 0), "a year"),
        ("Upkeep", fixed(result.upkeep_per_year, 0), "a year"),
        (
            "Simple payback",
            *(
                (fixed(result.payback_years), "years")
                if result.payback_years is not None
                else ("never", "")
            ),
        ),
    ]
    options = [("Thermal store", result.investment, result.npv, result.npv_with_daytime_pv)]
    options += (
        [("The same, under the real sun", result.investment, real.npv, real.npv_with_daytime_pv)]
        if real
        else []
    )
    battery = result.battery
    options += [
        (
            f"Battery of {rounded(battery.capacity_kwh)} kWh",
            battery.investment,
            battery.npv,
            battery.npv_with_daytime_pv,
        )
    ]
    columns = [
        Column("", numeric=False),
        Column("Investment"),
        Column("NPV"),
        Column("NPV", "with daytime PV"),
    ]
    factors, sweeps = _sweeps(result)
    return Summary(
        "Storage retrofit",
        lead,
        [
            Table(
                "Beside a battery",
                columns,
                [[label, *map(rounded, amounts)] for label, *amounts in options],
            ),
            facts("The design", design),
            Table(
                "NPV in thousands, if one input is multiplied",
                [Column("", numeric=False), *(Column(f"× {f:g}") for f in factors)],
                [[what, *map(rounded, values)] for what, values in sweeps.items()],
            ),
        ],
        [
            "Money is in the currency of your prices.",
            "The published method pays for all the PV, and gives no credit for the power that the "
            "site takes from it by day. NPV follows that.",
        ],
        result.warnings,
        lambda: _charts(result),
        [
            Figure("Investment", rounded(result.investment)),
            Figure(
                "Net present value",
                rounded(result.npv),
                "",
                f"{rounded(result.npv_with_daytime_pv)} with daytime PV",
            ),
            Figure(
                "Break-even unit price",
                rounded(result.break_even_unit_price)
                if result.break_even_unit_price >= 0
                else "none",
            ),
        ],
    )


def _charts(result: RetrofitResult) -> list["Chart"]:
    from heatfront.reports.series_charts import by_month, lines, signed_bars

    flow, hours = result.cash_flow, hour_columns(result)
    totals = {
        label: [year[key] / 1000 for year in flow]
        for label, key in (("Thermal store", "store_total"), ("Battery", "battery_total"))
    }
    months = {
        side.title(): monthly_sums(hours[f"{side}_supplied_kw"]) / 1000
        for side in ("power", "heat")
    }
    factors, sweeps = _sweeps(result)
    return [
        lines(
            "Discounted cash flow, summed",
            "Year",
            [year["year"] for year in flow],
            "Thousands",
            totals,
        ),
        signed_bars(
            "Present value by component",
            "Thousands",
            {in_words(k): v / 1000 for k, v in result.present_values.items() if v},
        ),
        lines("NPV, if one input is multiplied", "Factor", factors, "Thousands", sweeps),
        by_month("From the store" + ", under the real sun" * bool(result.hourly), "MWh", months),
    ]


def retrofit_report(result: RetrofitResult) -> Report:
    sheets = {"Cash flow": sheet_of(result.cash_flow), "Sweeps": sheet_of(map(dict, result.sweeps))}
    return study_report(result, retrofit_summary(result), sheets)
