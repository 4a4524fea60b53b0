"""The summary of how a file was read."""

from calendar import month_abbr
from dataclasses import replace

from heatfront.inspection import Co2Inspection, Inspection, LoadInspection, WeatherInspection
from heatfront.reports.document import Column, Report, Summary, Table
from heatfront.reports.numbers import energy, fixed, power, rounded
from heatfront.reports.sheets import sheet_of

_LONG_STEPS = {1: "a day", 7: "a week", 30: "a month"}
_COLUMNS = {
    "total_mwh": Column("Total", "MWh"),
    "peak_mw": Column("Peak", "MW"),
    "mean_eur_per_mwh": Column("Mean", "€/MWh"),
    "mean_kg_per_mwh": Column("Mean", "kg/MWh"),
    "filled_hours": Column("Filled", "hours"),
    "mean_temperature_c": Column("Mean", "°C"),
    "ghi_kwh_per_m2": Column("GHI", "kWh/m²"),
    "dni_kwh_per_m2": Column("DNI", "kWh/m²"),
}


def inspection_summary(found: Inspection) -> Summary:
    names = [name for name in found.monthly[0] if name in _COLUMNS]
    places = {name: _places(name, [month[name] for month in found.monthly]) for name in names}
    rows = [
        [month_abbr[int(month["month"])], *(fixed(month[name], places[name]) for name in names)]
        for month in found.monthly
    ]
    table = Table("By month", [Column("Month", numeric=False), *(_COLUMNS[n] for n in names)], rows)
    notes = [] if found.warnings else ["Nothing had to be assumed or repaired."]
    return Summary(
        f"{found.file}, read as {found.kind}", _lead(found), [table], notes, found.warnings
    )


def _places(name: str, values: list[float]) -> int:
    largest = max(map(abs, values))
    return (
        0
        if name == "filled_hours" or largest >= 100
        else 1
        if largest >= 10
        else 3 - (largest >= 1)
    )


def _lead(found: Inspection) -> list[str]:
    year = f"year {found.year}" if found.year else "no particular year"
    if isinstance(found, WeatherInspection):
        where = (
            "place unknown"
            if found.latitude is None
            else f"at {found.latitude:g}° N, {found.longitude:g}° E"
        )
        light = {"GHI": found.ghi_kwh_per_m2, "DNI": found.dni_kwh_per_m2}
        sums = "".join(f", {name} {fixed(kwh, 0)} kWh/m²" for name, kwh in light.items() if kwh)
        return [
            f"Format: {found.format}, {year}, {where}.",
            f"Mean {fixed(found.mean_temperature_c, 2)} °C{sums}.",
            f"{rounded(found.heating_degree_days)} heating and "
            f"{rounded(found.cooling_degree_days)} cooling degree days.",
        ]
    if found.unit is None:
        figures = "only its shape"
    elif isinstance(found, LoadInspection):
        figures = f"{energy(found.total_mwh)}, with a peak of {power(found.peak_mw * 1000)}"
    elif isinstance(found, Co2Inspection):
        figures = f"a mean of {fixed(found.mean_kg_per_mwh, 1)} kg/MWh"
    else:
        figures = f"a mean of {fixed(found.mean_eur_per_mwh, 2)} €/MWh"
    step = _LONG_STEPS.get(found.step_minutes // 1440, f"{found.step_minutes} minutes")
    return [
        f'Column "{found.column}", in {found.unit or "no unit"}, {year}, in steps of {step}.',
        f"As used, over 8,760 hours: {figures}. Hours filled: {found.filled_hours:,}.",
    ]


def inspection_report(found: Inspection) -> Report:
    summary = inspection_summary(found)
    part = replace(summary, title="What was read", warnings=())
    sheets = {"Months": sheet_of(found.monthly)}
    return Report(
        "", summary.title, [part], {"file": found.file}, [], [], found.warnings, sheets, caveat=""
    )
