"""One value for each day, week or month."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx  # noqa: PT013

from heatfront import InputError
from heatfront.inputs.calendar import DAYS_IN_MONTH, monthly_sums
from tests.inputs.series.made import MW, TIMES, lines

DAYS, MONTHS = TIMES[::24], pd.date_range("2023", periods=12, freq="MS")
DAILY, MONTHLY = MW.reshape(-1, 24).sum(axis=1).round(2), monthly_sums(MW).round(2)


def true_shape():
    return MW / MW.sum()


@pytest.mark.parametrize(
    ("rows", "keys"),
    [
        (lines("date;heat [MWh]", DAYS.date, DAILY), {}),
        (lines("date;heat [MWh/day]", DAYS.strftime("%d.%m.%Y")[::-1], DAILY[::-1]), {}),
        (lines("date;mean [MW]", DAYS.date, DAILY / 24), {}),
        (lines("date;MWh", DAYS.tz_localize("CET").tz_convert("UTC"), DAILY), {}),
        (lines("date;MWh", DAYS.strftime("%Y-%m-%d 24:00"), DAILY), {}),
        (lines("date;MWh", range(44927, 45292), DAILY), {}),
        (lines("MWh", DAILY), {}),
        (lines("day;MWh", range(1, 366), DAILY), {}),
        (lines("date;MWh", MONTHS.date, MONTHLY), {}),
        (lines("date;MWh", MONTHS.strftime("%d/%m/%Y"), MONTHLY), {}),
        (lines("date;MWh", (MONTHS + pd.offsets.MonthEnd()).date, MONTHLY), {}),
        (lines("month;MWh", MONTHS.strftime("%Y-%m"), MONTHLY), {}),
        (lines("month;MWh", MONTHS.strftime("%b %Y"), MONTHLY), {}),
        ([*lines("month;MWh", MONTHS.strftime("%B"), MONTHLY), f"Total;{MONTHLY.sum():.2f}"], {}),
        (lines("month;MWh", np.roll(MONTHS.strftime("%b"), 6), np.roll(MONTHLY, 6)), {}),
        (lines("year;month;MWh", "2023", range(1, 13), MONTHLY), {}),
        (lines("MWh", MONTHLY), {}),
        (
            lines(
                "read on;MWh",
                pd.date_range("2022-12-31", periods=13, freq="ME").date,
                np.cumsum([500, *MONTHLY]).round(2),
            ),
            {"cumulative": True},
        ),
    ],
    ids=lambda value: "|".join(value[:2]) if isinstance(value, list) else "",
)
def test_totals_and_a_true_model_give_the_hours_back(read, rows, keys):
    series = read(rows, model=true_shape, **keys)
    assert series.values == approx(MW * 1000, rel=1e-4)
    assert "shaped by the demand model" in series.notes[-1]


def test_each_week_keeps_its_total_whatever_the_model(read):
    weekly = DAILY[1:].reshape(-1, 7).sum(axis=1).round(2)
    series = read(lines("week;MWh", DAYS[1::7].date, weekly), model=lambda: np.arange(8760.0) % 24)
    assert series.values[24:].reshape(52, -1).sum(axis=1) == approx(weekly * 1000)
    assert series.values[24 + 20] == approx(2 * series.values[24 + 10])


def test_a_model_with_one_warm_hour_does_not_put_a_month_into_it(read):
    model = np.where(TIMES.month == 7, 1.0, 0)
    model[12] = 1
    series = read(lines("MWh", DAYS_IN_MONTH * 24), model=lambda: model)
    assert monthly_sums(series.values) == approx(DAYS_IN_MONTH * 24_000)
    assert series.values[12] < monthly_sums(series.values)[0] / 10


def test_february_of_a_leap_year_loses_one_day(read):
    months = pd.date_range("2024", periods=12, freq="MS")
    series = read(lines("month;MWh", months.date, months.days_in_month * 24), model=true_shape)
    assert monthly_sums(series.values) == approx(DAYS_IN_MONTH * 24_000)


def test_monthly_meter_readings_are_not_taken_for_totals(read):
    with pytest.raises(InputError, match="running total"):
        read(lines("month;MWh", MONTHS.date, MONTHLY.cumsum().round(2)), model=true_shape)


def test_a_daily_price_holds_for_its_day(read):
    series = read(lines("day;EUR/MWh", DAYS.date, DAILY), "price")
    assert series.values == approx(DAILY.repeat(24))
    assert "holds for all of its hours" in series.notes[-1]
