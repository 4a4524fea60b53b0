"""The seasonal store's summary and report."""

from typing import TYPE_CHECKING

from heatfront.inputs.calendar import monthly_sums
from heatfront.reports.document import Column, Figure, Report, Summary, Table
from heatfront.reports.numbers import energy, fixed, percent, rounded
from heatfront.reports.sheets import sheet_of
from heatfront.reports.studies.common import study_report
from heatfront.studies.results import hour_columns
from heatfront.studies.seasonal.study import SeasonalResult, StoreSize

if TYPE_CHECKING:
    from heatfront.reports.charts import Chart

_SIZE_COLUMNS = [Column("Capacity", "MWh"), Column("Cycles", "a year"), Column("Volume", "m³")]


def _cycles(size: StoreSize) -> str:
    return fixed(size.cycles, 2) if size.cycles else "–"


def _cells(size: StoreSize) -> list[str]:
    return [rounded(size.capacity_mwh), _cycles(size), rounded(size.volume_m3)]


def seasonal_summary(result: SeasonalResult) -> Summary:
    need = f"a store of {energy(result.capacity_mwh, 3)}" if result.capacity_mwh else "no store"
    lead = [
        f"With {percent(result.wind_share)} of the heat from wind and the rest from the sun, "
        f"{energy(result.demand_mwh)} a year needs {need}."
    ]
    if len(result.sweep) > 1:
        lead.append(
            f"The store is smallest, at {energy(result.best.capacity_mwh, 3)}, with "
            f"{percent(result.best.wind_share)} from wind."
        )
    shown = {size.wind_share: size for size in (*result.sweep[::25], result, result.best)}
    mixes = [
        [percent(share) + " (best)" * (size is result.best and len(shown) > 1), *_cells(size)]
        for share, size in sorted(shown.items())
    ]
    tables = [Table("By mix", [Column("From wind", numeric=False), *_SIZE_COLUMNS], mixes)]
    if len(result.wind_years) > 1:
        rows = [[year.source, *_cells(year)] for year in result.wind_years]
        tables.append(
            Table(
                "By wind year: the worst sizes the store",
                [Column("Wind", numeric=False), *_SIZE_COLUMNS],
                rows,
            )
        )
    standard = [
        [
            label,
            rounded(size.volume_m3, 6),
            rounded(size.capacity_mwh),
            rounded(size.backup_heat_mwh),
        ]
        for label, size in (("Next smaller", result.smaller), ("Next larger", result.larger))
        if size
    ]
    if standard:
        columns = [
            Column("", numeric=False),
            Column("Volume", "m³"),
            Column("Capacity", "MWh"),
            Column("Backup heat", "MWh/year"),
        ]
        tables.append(Table("Standard sizes", columns, standard))
    return Summary(
        "Seasonal store",
        lead,
        tables,
        [
            "Production is scaled to cover the year exactly, and none is thrown away. Losses are a "
            "fixed share, whatever the store's size."
        ],
        result.warnings,
        lambda: _charts(result),
        [
            Figure("Capacity", rounded(result.capacity_mwh), "MWh"),
            Figure("Volume", rounded(result.volume_m3), "m³"),
            Figure("Cycles", _cycles(result), "a year"),
            Figure(
                "Heat pumps",
                rounded(result.heat_pump_mw),
                "MW",
                f"on {rounded(result.wind_power_mw)} MW of wind power",
            ),
        ],
    )


def _charts(result: SeasonalResult) -> list["Chart"]:
    from heatfront.reports.series_charts import by_month, lines, through_the_year

    hours = hour_columns(result)
    months = {
        label: monthly_sums(hours[f"{key}_mw"])
        for label, key in (
            ("Wind", "wind_heat"),
            ("Solar", "solar_heat"),
            ("Demand", "heat_demand"),
        )
    }
    charts = [
        through_the_year("The store's level", "MWh", {"Level": hours["store_level_mwh"]}),
        by_month("Heat by month", "MWh", months),
    ]
    if len(result.sweep) > 1:
        marks = [
            (s.wind_share * 100, s.capacity_mwh, label)
            for s, label in ((result, "yours"), (result.best, "best"))
        ]
        capacities = {"Capacity": [size.capacity_mwh for size in result.sweep]}
        charts.append(
            lines(
                "Capacity by mix",
                "From wind (%)",
                [s.wind_share * 100 for s in result.sweep],
                "MWh",
                capacities,
                marks,
            )
        )
    return charts


def seasonal_report(result: SeasonalResult) -> Report:
    sheets = {
        "Mixes": sheet_of(map(dict, result.sweep)),
        "Wind years": sheet_of(map(dict, result.wind_years)),
    }
    return study_report(result, seasonal_summary(result), sheets)
