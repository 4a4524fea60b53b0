import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heatfront import InputError
from tests.inputs.series.saving import Way, load_kw, saved

KW = load_kw()
TIMES = pd.date_range("2019", periods=8760, freq="h")


def table(changes=None, header="Time;kW", values=KW, times=TIMES):
    """Hour `i` is in row `i + 2`."""
    cells = dict(enumerate(values)) | (changes or {})
    return [header, *(f"{time};{cells[i]}" for i, time in enumerate(times))]


def test_up_to_six_hours_are_interpolated(read):
    series = read(table({99: 1000, 106: 1700} | dict.fromkeys(range(100, 106), "n/a")))
    assert series.values[100:106] == pytest.approx(range(1100, 1700, 100))
    assert series.filled.sum() == 6


def test_a_longer_gap_keeps_the_daily_pattern(read):
    pattern = np.tile(np.arange(1.0, 25), 365)
    lines = table(values=pattern)
    series = read(lines[:1000] + lines[1100:])
    assert series.values == pytest.approx(pattern)
    assert "100 from the same hour of nearby days" in series.notes[-1]


@pytest.mark.parametrize(
    ("start", "gap", "named"),
    [
        ("2018-04-01", ("2018-11-05", "2018-11-06"), "from 5 November to 6 November 2018"),
        ("2018-04-01", ("2019-02-10", "2019-02-10"), "on 10 February 2019"),
        ("2018-10-01", ("2018-11-05", "2018-11-05"), "on 5 November 2018"),
        ("2018-10-01", ("2019-02-10", "2019-02-10"), "on 10 February 2019"),
        ("2018-10-01", ("2018-12-30", "2019-01-02"), "from 30 December 2018 to 2 January 2019"),
        ("2018-10-01", ("2019-09-20", "2019-09-30"), "from 20 September to 30 September 2019"),
        ("2019-01-01", ("2019-01-01", "2019-01-09"), "from 1 January to 9 January 2019"),
    ],
)
def test_a_gap_is_named_by_its_true_date(read, start, gap, named):
    times = pd.date_range(start, periods=8760, freq="h")
    kept = np.ones(8760, bool)
    kept[times.slice_indexer(*gap)] = False
    series = read(table(times=times[kept]))
    assert series.notes[-1].endswith(f"The longest gap is {named}.")


def test_a_broken_date_makes_a_named_gap(read):
    lines = table()
    lines[500] = "2019-01-2 1 19:00:00;5"
    series = read(lines)
    assert np.flatnonzero(series.filled).tolist() == [499]
    assert "Row 501" in series.notes[0]


def test_an_empty_line_in_a_bare_column_is_a_gap_only_if_the_count_needs_it(read):
    cells = list(map(str, KW))
    assert read([*cells[:50], "", *cells[50:]], unit="kW").filled.sum() == 0
    assert read([*cells[:50], "", *cells[51:]], unit="kW").filled.sum() == 1


def test_a_spike_is_named_and_does_not_set_the_peak_unless_it_is_kept(read):
    series = read(table({4000: 90_000}))
    assert series.values.max() == KW.max()
    assert "row 4002 (90000)" in series.notes[0]
    kept = read(table({4000: 90_000}), spikes="keep")
    assert (kept.values.max(), "row 4002" in kept.notes[0]) == (90_000, True)


def test_an_error_code_that_sticks_for_days_is_a_spike(read):
    assert read(table(dict.fromkeys(range(4000, 4120), 99_999))).values.max() == pytest.approx(
        KW.max()
    )


def test_a_frozen_meter_is_named(read):
    assert "2,000 hours from row 502" in read(table(dict.fromkeys(range(500, 2500), 0))).notes[0]


def test_a_lesser_spike_in_winter_stays_and_is_named(read):
    series = read(table({10: 5200}))
    assert (series.values.max(), "row 12 (5200)" in series.notes[0]) == (5200, True)


def test_a_fault_in_another_year_does_not_matter(read):
    times = pd.date_range("2018", periods=17_520, freq="h")
    assert read(table({5: -1}, values=np.tile(KW, 2), times=times), year=2019).notes == ()


def test_negative_prices_are_normal_and_cents_are_converted(read):
    series = read(table(header="Time;ct/kWh", values=KW / 100 - 15), "price")
    assert series.values == pytest.approx(KW / 10 - 150)
    assert series.notes == ()


def test_a_shape_needs_no_unit(read):
    assert read(table(header="Time;Load"), "shape").values == pytest.approx(KW)


def swapped_dates():
    return [f"{t:%Y-%d-%m %H:%M}" if t.day <= 12 else f"{t:%Y-%m-%d %H:%M}" for t in TIMES]


@pytest.mark.parametrize(
    ("make", "keys", "message"),
    [
        (lambda: table(header="Time;Load"), {}, 'column "Load" has no unit. Set unit'),
        (lambda: table(header="Time;°C"), {}, "Set column to another"),
        (lambda: table(header="Time;Heat (1000 kWh)"), {}, "has a multiplier"),
        (lambda: table(times=TIMES.map(pd.Timestamp.ctime)), {}, "cannot be read as a date"),
        (
            lambda: table(header="Time;kWh", values=KW.reshape(365, 24).cumsum(axis=1).ravel()),
            {},
            "running total",
        ),
        (
            lambda: table(dict.fromkeys(range(3800), ""), "Time;kWh", KW.cumsum()),
            {"cumulative": True},
            "43.4% of the year",
        ),
        (table, {"unit": "horses"}, 'unit "horses" does not fit'),
        (table, {"column": "kV"}, 'no column "kV"'),
        (table, {"year": 2017}, "no rows in 2017. Set year to one of: 2019"),
        (lambda: table({2141: "12,4 kW"}), {}, 'load.csv, row 2143: "12,4 kW" is not a number'),
        (table, {"decimal": ","}, 'is not a number with decimal = ",". Set decimal = "."'),
        (lambda: table({1: "12,4", 2: "1.234"}), {}, 'row 4: "1.234" could have decimals or'),
        (lambda: table({1: "broken"}), {}, 'row 3: "broken" is not a number'),
        (lambda: table({7: -3}), {}, "a load cannot be negative: row 9 (-3)"),
        (lambda: table()[:7000], {}, "The longest gap is from 19 October to 31 December 2019"),
        (
            lambda: [*table(), "2019-05-05 05:00:00;1"],
            {},
            "row 8762: it has the same time as row 2983",
        ),
        (lambda: table()[::6], {}, "6 hours apart"),
        (lambda: table()[::24], {}, "one value for each day, and no model can shape"),
        (lambda: list(map(str, KW[:-1])), {"unit": "kW"}, "it has 8,759 values"),
        (
            lambda: table(values=[f"{v:.3f}" for v in KW / 1000 + 1]),
            {},
            "decimals or for thousands",
        ),
        (lambda: table(times=TIMES[:200].strftime("%d/%m/%Y %H:%M")), {}, "day_first"),
        (lambda: table(times=swapped_dates()), {}, "day and month are swapped"),
        (
            lambda: [line.replace(".", ",").replace(";", ",") for line in table()],
            {},
            "more cells than the header",
        ),
        (lambda: table(header="Time;DKK/MWh"), {"kind": "price"}, "Set scale"),
        (lambda: table(header="Time;Price", values=KW / 1e4), {"kind": "price"}, "has no unit"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_named(read, make, keys, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(make(), **keys)


def test_an_open_column_and_an_open_year_are_reported_together(read):
    times = pd.date_range("2018", periods=17_520, freq="h")
    rows = table(
        header="Time;A (kW);B (kW)", values=[f"{v};{v}" for v in np.tile(KW, 2)], times=times
    )
    with pytest.raises(
        InputError, match=r'"A \(kW\)", "B \(kW\)". Set column.*\n.*2018, 2019. Set year'
    ):
        read(rows)


CLEAN = saved(Way(stamps="two columns", separator=";"), KW)


@settings(max_examples=40)
@given(st.integers(0, 400) | st.integers(0, len(CLEAN)), st.integers(0, 40), st.binary(max_size=8))
def test_damage_gives_a_message_or_a_finite_year_and_never_a_traceback(read, at, cut, junk):
    try:
        series = read(CLEAN[:at] + junk + CLEAN[at + cut :])
    except InputError:
        return
    assert np.isfinite(series.values).all()
    assert (~np.isclose(series.values, KW, rtol=1e-12)).sum() <= 4
