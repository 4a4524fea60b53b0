"""Files that could be misread in silence, and files with one odd row."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx  # noqa: PT013

from heatfront import InputError
from heatfront.inputs.series.units import unit_in
from tests.inputs.series.made import MW, PRICES, TIMES, auctions, lines, switched

KW = MW * 1000


def said(series):
    return " ".join(series.notes)


def test_joined_exports_are_matched_by_name(read):
    kroner = (PRICES * 7.46).round(2)
    first = lines("HourUTC;SpotPriceDKK;SpotPriceEUR", TIMES, kroner, PRICES)
    second = lines("TimeUTC;DayAheadPriceEUR;DayAheadPriceDKK", TIMES, PRICES, kroner)
    series = read([*first[:6001], second[0], *second[6001:]], "price", column="EUR")
    assert series.values == approx(PRICES)
    assert "row 6002 has the columns in another order" in said(series)


def test_a_later_header_with_another_unit_is_refused_at_its_row(read):
    rows = lines("time;heat [MW]", TIMES, switched(MW, 3.6, 6000))
    with pytest.raises(InputError, match=r'row 6002: a new header .* "heat \[GJ\]" in place'):
        read([*rows[:6001], "time;heat [GJ]", *rows[6001:]])


@pytest.mark.parametrize(
    ("kind", "factor", "start", "stop"),
    [
        ("load", 1000, 8001, None),
        ("load", 0.001, 30, None),
        ("load", 1000, 4000, 4048),
        ("load", 100, 3000, None),
        ("shape", 1000, 4000, None),
        ("price", 0.001, 5000, None),
    ],
)
def test_a_change_of_unit_is_refused_at_its_row(read, kind, factor, start, stop):
    unit, values = ("EUR/MWh", PRICES) if kind == "price" else ("MW", MW)
    rows = lines(f"time;{unit}", TIMES, switched(values, factor, start, stop))
    with pytest.raises(InputError, match=f"row {start + 2}: the values go from"):
        read(rows, kind)


@pytest.mark.parametrize(("kind", "factor"), [("load", 3.6), ("load", 0.1), ("price", 0.1)])
def test_a_lesser_jump_is_kept_and_named(read, kind, factor):
    unit, values = ("EUR/MWh", PRICES) if kind == "price" else ("kW", MW)
    values = switched(values, factor, 5000)
    series = read(lines(f"time;{unit}", TIMES, values), kind)
    assert series.values == approx(values)
    assert "In row 5002 the values go from" in said(series)


def test_a_change_of_unit_between_two_years_is_named(read):
    times = pd.date_range("2022", periods=17520, freq="h")
    series = read(lines("time;MW", times, np.concatenate([MW, KW.round()])), year=2023)
    assert "In row 8762 the values go from" in said(series)


def test_standby_and_wind_are_no_jumps(read):
    standby = np.where((TIMES.month > 4) & (TIMES.month < 10), KW.round(), 2)
    assert "the unit changes" not in said(read(lines("time;kW", TIMES, standby), "cold"))
    gusts = np.convolve(np.random.default_rng(1).normal(size=8807), np.ones(48) / 7, "valid")
    wind = np.clip(gusts + 1, 0, 2) ** 3
    assert not read(lines("time;wind", TIMES, wind), "shape").notes


@pytest.mark.parametrize(
    ("header", "keys"),
    [
        ("YEAR;MON;DAY;HOUR", {}),
        ("A;B;C;D", {}),
        ("D;C;B;A", {"time_columns": {"year": "D", "month": "C", "day": "B", "hour": 4}}),
    ],
)
def test_times_in_parts_are_read_whatever_their_names(read, header, keys):
    times = pd.date_range("2022-07-01", periods=8760, freq="h")
    parts = times.year, times.month, times.day, times.hour
    series = read(lines(f"{header};heat [MW]", *parts, np.roll(MW, -181 * 24)), **keys)
    assert series.values == approx(KW)


def test_time_columns_chooses_between_two_dates(read):
    rows = lines("billed;metered;MW", TIMES + pd.Timedelta(days=30), TIMES, MW)
    assert read(rows, time_columns={"date": "metered"}).values == approx(KW)


@pytest.mark.parametrize("counter", [True, False])
def test_a_column_shorter_than_its_neighbour_is_no_leap_year(read, counter):
    columns = [[*MW, *[""] * 24], np.resize(PRICES, 8784)]
    rows = lines("hour;" * counter + "north [MW];south [MW]", *[range(1, 8785)] * counter, *columns)
    series = read(rows, column="north")
    assert series.values == approx(KW)
    assert "ends in row 8761" in said(series)


@pytest.mark.parametrize(
    ("head", "beside"),
    [
        (["time;Price [ct/kWh];Currency"], ["EUR"]),
        (["time;Price;Currency;Unit"], ["EUR", "ct/kWh"]),
        (["Prices in ct/kWh", "time;Price;Currency"], ["EUR"]),
        (["time;Price [ct/kWh];Unit of gas"], ["EUR/MWh"]),
    ],
)
def test_another_column_does_not_hide_the_unit(read, head, beside):
    rows = [*head, *lines("", TIMES, (PRICES / 10).round(4), *beside)]
    assert read(rows, "price").values == approx(PRICES)


def test_a_column_of_currency_completes_or_corrects_the_header(read):
    rows = lines("time;Price per kWh;Currency", TIMES, (PRICES / 1000).round(5), "EUR")
    assert read(rows, "price").values == approx(PRICES)
    with pytest.raises(InputError, match="in PLN/MWh"):
        read(lines("time;Price [EUR/MWh];Currency", TIMES, PRICES, "PLN"), "price")


@pytest.mark.parametrize(
    ("make", "repair"),
    [
        (lambda: lines(",0", range(8760), PRICES, separator=","), "numbers the columns"),
        (lambda: lines("0", PRICES), "taken as the header"),
        (lambda: lines("price", [*PRICES, 70]), "Row 8762 is past the year's end"),
        (lambda: lines("price", [*PRICES.repeat(4), 70]), "Row 35042 is past the year's end"),
        (lambda: [*lines("time;price", TIMES, PRICES), "2024-01-01 00:00:00;7"], "outside 2023"),
        (lambda: [*lines("time;price", TIMES, PRICES), "2023-12-31 24:00:00;7"], "outside 2023"),
        (
            lambda: [
                *lines("time;price", TIMES.strftime("%d.%m. %H:%M"), PRICES),
                "01.01. 00:00;7",
            ],
            "Row 8762 is past the year's end",
        ),
        (lambda: lines("time [s];price", np.arange(8761) * 3600, [*PRICES, 7]), "past the year"),
        (lambda: lines("", np.arange(1, 8761) * 3600.0, PRICES, separator=" "), "60 minutes"),
        (lambda: lines("x;price", np.arange(8760) * 3600, PRICES), "60 minutes"),
        (lambda: lines("t;price", np.arange(35040) * 900, PRICES.repeat(4)), "15 minutes"),
        (
            lambda: lines("seconds;price", np.arange(4344, 13104) * 3600, np.roll(PRICES, -4344)),
            "count from 1 January",
        ),
        (
            lambda: lines("time,price,source", TIMES, PRICES, " one; two", separator=","),
            "split at each comma",
        ),
    ],
)
def test_one_odd_row_or_an_odd_axis_is_repaired_and_named(read, make, repair):
    series = read(make(), "price", unit="EUR/MWh")
    assert series.values == approx(PRICES)
    assert repair in said(series)


def test_the_first_row_of_a_table_with_no_dates_is_not_mistaken(read):
    header, first, *rest = lines("hour;north [MW];south [MW]", range(1, 8761), MW, PRICES)
    assert read([header, "-;-;-", first, *rest], column="north").values == approx(KW)
    with pytest.raises(InputError, match='row 2: "#DIV/0!" is not a number'):
        read([header, "1;#DIV/0!;4", *rest], column="north")


def test_a_few_wrong_offsets_take_that_of_their_neighbours(read):
    stamps = [t.isoformat() for t in TIMES.tz_localize("+01:00").tz_convert("Europe/Berlin")]
    stamps[5000:5002] = [stamp.replace("+02", "+03") for stamp in stamps[5000:5002]]
    series = read(lines("time;EUR/MWh", stamps, PRICES), "price")
    assert series.values == approx(PRICES)
    assert "from row 5002" in said(series)


def test_a_date_above_each_day_stands_for_its_rows(read):
    rows = ["Time interval;Load [MW]"]
    for time, mw in zip(TIMES, MW, strict=True):
        if time.hour == 0:
            rows += [";", f"{time:%d.%m.%Y};", ";"]
        rows.append(f"{time:%H}:00 - {(time.hour + 1) % 24:02}:00;{mw}")
    assert read(rows).values == approx(KW)


@pytest.mark.parametrize("decimal", [None, ".", ","])
def test_two_decimal_marks_are_each_read_by_their_own(read, decimal):
    cells = [f"{v:.6f}".replace(".", "," if v >= 1 else ".") for v in MW / 5]
    series = read(cells, unit="MW", decimal=decimal)
    assert series.values == approx(KW / 5)
    assert "Each was read by its own" in said(series)


@pytest.mark.parametrize("name", ["cooling load [tons]", "Load (RT)", "ton-hours", "CHW_Tons"])
def test_a_ton_of_refrigeration_is_12000_btu_an_hour(read, name):
    series = read(lines(f"time;{name}", TIMES, MW), "cold")
    assert series.values == approx(MW * 12_000 * 1055.056 / 3.6e6)


@pytest.mark.parametrize("name", ["steam [tons]", "RT", "therm. Leistung"])
def test_words_that_look_like_units_are_none(name):
    assert unit_in(name) is None


def test_open_power_system_data_is_known_by_its_names(read):
    utc = TIMES.strftime("%Y-%m-%dT%H:%M:%SZ")
    local = TIMES.tz_localize("UTC").tz_convert("CET").strftime("%Y-%m-%dT%H:%M:%S%z")
    names = (
        "utc_timestamp,cet_cest_timestamp,DK_1_load_actual_entsoe_transparency,"
        "DK_1_load_forecast_entsoe_transparency,DK_1_price_day_ahead"
    )
    rows = lines(names, utc, local, MW, (MW + 1).round(2), PRICES, separator=",")
    assert read(rows).values == approx(KW)
    prices = read(rows, "price")
    assert (prices.values, prices.unit) == (approx(PRICES), "EUR/MWh")
    assert "assumed" not in said(prices)
    levels = ["region,DK_1,DK_1", "variable,load,price", "unit,MW,EUR/MWh", "utc_timestamp,,"]
    assert read([*levels, *lines("", utc, MW, PRICES, separator=",")]).values == approx(KW)


def test_of_two_auctions_the_first_is_read_unless_where_names_the_other(read):
    rows = auctions()
    main = read(rows, "price")
    assert main.values == approx(PRICES)
    assert 'where = { "Sequence" = "Sequence Sequence 2" }' in said(main)
    assert read(rows, "price", where={"Sequence": 2}).values == approx(PRICES + 10)


def test_a_level_that_no_market_or_grid_has_is_named(read):
    assert "unlikely" in said(read(lines("time;EUR/kWh", TIMES, PRICES), "price"))
    assert "unlikely" in said(read(lines("time;g/kWh", TIMES, (MW / 10).round(4)), "co2"))
    coded = np.where(np.arange(8760) == 7, -999, PRICES)
    assert "row 9 (-999)" in said(read(lines("time;g/kWh", TIMES, coded), "co2"))
