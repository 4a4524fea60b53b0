import numpy as np
import pytest

from heatfront import InputError


def lines(header, *cells, minutes=60):
    """A year in which the cells repeat."""
    times = np.arange("2023-01-01", "2024-01-01", minutes, dtype="datetime64[m]")
    rows = (f"{time},{cells[i % len(cells)]}" for i, time in enumerate(times.astype(str)))
    return [*header.split("\n"), *rows]


@pytest.mark.parametrize(
    ("header", "cell", "keys", "unit"),
    [
        ("time,Supply", "80", {}, "°C"),
        ("time,Supply temperature (°C)", "80", {}, "°C"),
        ("time,Supply of the 2 MW unit (°C)", "80", {"column": "supply"}, "°C"),
        ("time,Supply [K]", "353.15", {}, "K"),
        ("time,supply_k", "353.15", {}, "K"),
        ("time,Supply in Kelvin", "353.15", {}, "K"),
        ("time,Supply °F", "176", {}, "°F"),
        ("time,supply_degF", "176", {}, "°F"),
        ("time,Supply (deg. F)", "176", {}, "°F"),
        ("time,Supply (\ufffdF)", "176", {}, "°F"),
        ("time,Supply ℉", "176", {}, "°F"),
        ("time,Supply\n,°F", "176", {}, "°F"),
        ("All values in degrees Fahrenheit\ntime,Supply", "176", {}, "°F"),
        ("time,Supply", "176 °F", {}, "°F"),
        ("time,Supply,Unit", "353.15,K", {}, "K"),
        ("time,Supply,Quality", "80,F", {}, "°C"),
        ("time,Supply", "176", {"unit": "F"}, "°F"),
        ("time,Line F", "80", {"unit": "°C"}, "°C"),
        ("time,Supply", "3531.5", {"unit": "K", "scale": 0.1}, "K"),
        ("time,Heat (MW),Flow (m3/h),Supply (°C)", "5,60,80", {}, "°C"),
    ],
)
def test_every_scale_gives_celsius(read, header, cell, keys, unit):
    series = read(lines(header, cell), "temperature", **keys)
    assert (series.unit, len(series.values)) == (unit, 8760)
    assert np.allclose(series.values, 80)


def test_a_conversion_is_never_silent(read):
    assert read(lines("time,Supply", "80"), "temperature").notes == ()
    assert "converted from °F" in read(lines("time,Line F", "80"), "temperature").notes[0]
    overruled = read(lines("time,Supply (°F)", "80"), "temperature", unit="C")
    assert overruled.notes == ("The file says °F, and °C was used as you set it.",)


def test_quarter_hours_are_averaged(read):
    series = read(lines("time,Return", "40", "42", "44", "50", minutes=15), "temperature")
    assert np.allclose(series.values, 44)


def test_gaps_are_filled_and_the_rules_of_loads_do_not_apply(read):
    cells = ["-5", "", "15", "0", *["10", "11"] * 4377, "120", "10"]
    series = read(lines("time,Brine", *cells), "temperature")
    assert series.values[[0, 1, 2, 3, -2]].tolist() == [-5, 5, 15, 0, 120]
    (note,) = series.notes
    assert "1 by interpolation" in note


def test_kelvin_without_a_unit_is_kept_with_a_warning(read):
    series = read(lines("time,Supply", "353"), "temperature")
    assert series.values[0] == 353
    assert "above 200 °C" in series.notes[0]


@pytest.mark.parametrize(
    ("header", "cells", "keys", "words"),
    [
        ("time,Supply", ["80", "-999"], {}, r"below -100 °C: row 3 \(-999\)"),
        ("time,Heat (MW)", ["5"], {}, "is not in °C, K or °F"),
        ("time,Supply", ["80"], {"unit": "kW"}, "does not fit"),
        ("time,Supply", ["80"], {"cumulative": True}, "no running total"),
        ("time,Supply °C,Return °C", ["80,40"], {}, "Set column"),
        ("time,Supply,Unit", ["80,°C", "176,°F"], {}, "different units"),
    ],
)
def test_what_is_no_temperature_is_refused(read, header, cells, keys, words):
    with pytest.raises(InputError, match=words):
        read(lines(header, *cells), "temperature", **keys)
