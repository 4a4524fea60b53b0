"""How a user's file is understood."""

from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from math import isnan
from pathlib import Path
from typing import Any, Literal, Self

import numpy as np
from pydantic import PrivateAttr

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError, offered_keys
from heatfront.base.results import Result
from heatfront.base.schema import Model
from heatfront.catalogue.terms import DEFAULT_CATALOGUE
from heatfront.inputs.calendar import DAYS_IN_MONTH, MONTH_OF_HOUR, monthly_sums
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.inputs.site_keys import Site
from heatfront.physics.demand import cooling_degree_days, heating_degree_days

SeriesKind = Literal["heat", "cold", "power", "price", "co2", "shape"]
# With no scenario there is no site, so these lend their weather to the demand models.
_STAND_INS = {"heat": "potsdam", "cold": "rome"}


class _Inspection(Result):
    file: str
    year: int | None
    """Null for a typical year, or a list with no dates."""
    monthly: list[dict[str, float]]
    warnings: list[str]
    """What was assumed, and what was repaired."""

    _offered: list[str] = PrivateAttr(default_factory=list)

    def offered(self) -> list[str]:
        """The reading keys that its warnings advise."""
        return self._offered

    def with_advice(self, notes: Iterable[str]) -> Self:
        self._offered = offered_keys(notes)
        return self

    def rows(self) -> list[dict[str, Any]]:
        return list(self.monthly)


class _SeriesInspection(_Inspection):
    kind: SeriesKind
    column: str
    unit: str | None
    step_minutes: int
    filled_hours: int


class LoadInspection(_SeriesInspection):
    """The figures are of the 8,760 hours as used."""

    total_mwh: float
    peak_mw: float


class PriceInspection(_SeriesInspection):
    mean_eur_per_mwh: float


class Co2Inspection(_SeriesInspection):
    mean_kg_per_mwh: float


class WeatherInspection(_Inspection):
    kind: Literal["weather"] = "weather"
    format: str
    latitude: float | None
    longitude: float | None
    mean_temperature_c: float
    ghi_kwh_per_m2: float | None
    dni_kwh_per_m2: float | None
    heating_degree_days: float
    cooling_degree_days: float


Inspection = LoadInspection | PriceInspection | Co2Inspection | WeatherInspection


def _months(**columns: Floats) -> list[dict[str, float]]:
    return [
        {"month": month + 1, **{name: float(values[month]) for name, values in columns.items()}}
        for month in range(12)
    ]


def _usual_shape(kind: SeriesKind) -> Floats:
    from heatfront.inputs.sites import bundled_weather
    from heatfront.inputs.standard_load import standard_load
    from heatfront.model.site_values import site_defaults
    from heatfront.physics.drivers import cold_shape, heat_shape

    if kind == "power":
        return standard_load(household_share=0.5)
    parameters = site_defaults(_STAND_INS[kind], None, DEFAULT_CATALOGUE, "inertia")
    shape = heat_shape if kind == "heat" else cold_shape
    return shape(bundled_weather(_STAND_INS[kind]), parameters)


def inspect_series(
    keys: SeriesKeys, kind: SeriesKind
) -> LoadInspection | PriceInspection | Co2Inspection:
    from heatfront.inputs.series.reader import read_series

    model = None if kind == "shape" else partial(_usual_shape, kind)
    series = read_series(keys, "load" if kind in ("heat", "power") else kind, model=model)
    values, warnings = series.values, list(series.notes)
    if series.periods is not None and kind in _STAND_INS:
        warnings.append(
            f"Here the model has the weather of {_STAND_INS[kind].title()}. In a scenario it has "
            "your site's, so the peak will differ."
        )
    common: dict[str, Any] = {
        "file": series.name,
        "kind": kind,
        "column": series.column,
        "unit": series.unit,
        "year": series.year,
        "step_minutes": series.step_minutes,
        "filled_hours": int(series.filled.sum()),
        "warnings": warnings,
    }
    filled = monthly_sums(series.filled.astype(float))
    means = monthly_sums(values) / (DAYS_IN_MONTH * 24)
    if kind == "co2":
        monthly = _months(mean_kg_per_mwh=means, filled_hours=filled)
        found = Co2Inspection(mean_kg_per_mwh=values.mean(), monthly=monthly, **common)
        return found.with_advice(series.notes)
    if kind == "price":
        monthly = _months(mean_eur_per_mwh=means, filled_hours=filled)
        return PriceInspection(
            mean_eur_per_mwh=values.mean(), monthly=monthly, **common
        ).with_advice(series.notes)
    peaks = np.array([values[month == MONTH_OF_HOUR].max() for month in range(1, 13)])
    monthly = _months(
        total_mwh=monthly_sums(values) / 1000, peak_mw=peaks / 1000, filled_hours=filled
    )
    return LoadInspection(
        total_mwh=values.sum() / 1000, peak_mw=values.max() / 1000, monthly=monthly, **common
    ).with_advice(series.notes)


def inspect_weather(site: Site) -> WeatherInspection:
    from heatfront.inputs.weather_files.reader import read_weather

    path = Path(str(site.weather_file))
    found = read_weather(path, site)
    weather = found.weather
    figures: dict[str, Any] = {
        name: None if isnan(value) or (name.endswith("per_m2") and not value) else value
        for name, value in weather.summary().items()
    }
    warnings = list(found.notes)
    if weather.no_sun:
        warnings.append(f"On its own it cannot serve a solar field: {weather.no_sun}")
    return WeatherInspection(
        file=path.name,
        format=found.format,
        year=found.year,
        heating_degree_days=heating_degree_days(weather.temperature_c).sum(),
        cooling_degree_days=cooling_degree_days(weather.temperature_c).sum(),
        monthly=_months(
            mean_temperature_c=monthly_sums(weather.temperature_c) / (DAYS_IN_MONTH * 24),
            ghi_kwh_per_m2=monthly_sums(weather.ghi_w_per_m2) / 1000,
            dni_kwh_per_m2=monthly_sums(weather.dni_w_per_m2) / 1000,
        ),
        warnings=warnings,
        **figures,
    ).with_advice([*found.notes, weather.no_sun])


class Contents(Model):
    """What there is to choose from in a table."""

    columns: list[str]
    years: list[int]
    names: list[str]
    """Of every column, for `time_columns`."""
    series: dict[str, list[str]]
    """The columns that `where` could choose by, with their values."""


def table_contents(keys: SeriesKeys | Site) -> Contents:
    from heatfront.inputs.series.choice import label, row_choices, value_columns
    from heatfront.inputs.series.reader import chosen_part, whole_table
    from heatfront.inputs.weather_files.reader import weather_layout

    if isinstance(keys, Site):
        layout = weather_layout(keys)
        table, timeline = layout.table, layout.timeline
        keys = SeriesKeys(day_first=keys.day_first)
    else:
        table, timeline = whole_table(keys), None
    found: dict[str, Any] = {
        "columns": [],
        "years": [],
        "names": [label(table, column) for column in range(len(table.names))],
        "series": {name: values for name, (_, values) in row_choices(table).items()},
    }
    with suppress(InputError):
        if timeline is None:
            table, timeline = chosen_part(table, keys)
        times = timeline.columns if timeline else ()
        found["columns"] = [label(table, column) for column in value_columns(table, times)]
        if timeline and not timeline.is_elapsed:
            stamps = timeline.minutes.astype("datetime64[m]")
            years, rows = np.unique(stamps.astype("datetime64[Y]"), return_counts=True)
            found["years"] = (years[rows > rows.max() / 10].astype(int) + 1970).tolist()
    return Contents(**found)
