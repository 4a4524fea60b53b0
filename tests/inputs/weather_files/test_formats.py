from pathlib import Path

import numpy as np
import pvlib
import pytest
from pytest import approx  # noqa: PT013

from heatfront import InputError
from tests.inputs.weather_files import writing
from tests.inputs.weather_files.writing import AT_ROME, LOCAL, ROME, UTC, read


@pytest.mark.parametrize(
    "write", [writing.epw, writing.pvgis_epw, writing.pvgis_csv, writing.pvgis_json, writing.nsrdb]
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_every_format_gives_the_same_year(write, encoding):
    found = read(write(), encoding)
    assert found.weather.digest == ROME.digest
    assert found.weather.wind_m_per_s == approx(ROME.wind_m_per_s)
    assert found.notes == ()


def test_an_epw_that_a_spreadsheet_saved_with_semicolons_and_decimal_commas():
    found = read(writing.epw().replace(",", ";").replace(".", ","))
    assert (found.weather.digest, found.country, found.year) == (ROME.digest, "IT", None)


def test_tmy3_agrees_with_pvlib():
    path = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
    expected, facts = pvlib.iotools.read_tmy3(path)
    weather = read(path.read_text()).weather
    assert (weather.latitude, weather.utc_offset_hours) == (facts["latitude"], facts["TZ"])
    assert weather.dni_w_per_m2 == approx(expected["dni"].to_numpy())
    assert weather.temperature_c == approx(expected["temp_air"].to_numpy())


def test_dwd_s_grid_origin_and_its_beam_on_the_horizontal():
    assert read(writing.dwd_try()).weather.summary()["latitude"] == 52
    weather = read(writing.dwd_try(), **AT_ROME).weather
    assert weather.dni_w_per_m2.sum() == approx(ROME.dni_w_per_m2.sum(), rel=0.015)
    assert weather.ghi_w_per_m2.sum() == approx(ROME.ghi_w_per_m2.sum(), rel=0.003)


def test_a_plain_table_in_other_units():
    values = LOCAL * [1.8, 1e-3, 0.36, 1, 3.6] + [32, 0, 0, 0, 0]
    names = (
        "Temperature (°F)",
        "GHI (kWh/m²)",
        "DNI [J/cm2]",
        "diffuse_radiation",
        "Wind speed (km/h)",
    )
    weather = read(writing.plain(values, names, sep=";", decimal=","), **AT_ROME).weather
    assert weather.digest == ROME.digest
    assert weather.wind_m_per_s == approx(ROME.wind_m_per_s)


@pytest.mark.parametrize(
    ("name", "m_per_s"),
    [("wind_speed_kn", 0.514444), ("wind_speed_knots", 0.514444), ("wind_speed_km_per_h", 1 / 3.6)],
)
def test_a_wind_unit_joined_to_the_name(name, m_per_s):
    text = writing.plain(LOCAL / [1, 1, 1, 1, m_per_s], ("temperature", "ghi", "dni", "dhi", name))
    assert read(text, **AT_ROME).weather.wind_m_per_s == approx(ROME.wind_m_per_s, abs=0.01)


def test_utc_rows_that_do_not_say_so_are_caught_by_the_sun():
    found = read(writing.plain(UTC), **AT_ROME)
    assert found.weather.digest == ROME.digest
    assert "1 h before the sun's" in found.notes[0]


def test_missing_components_are_derived_with_a_note():
    found = read(writing.plain(names=("temperature", "GHI")), **AT_ROME)
    assert found.weather.dni_w_per_m2.sum() == approx(ROME.dni_w_per_m2.sum(), rel=0.12)
    assert "estimated from GHI" in found.notes[0]


def test_epw_s_missing_value_codes_are_gaps():
    values = LOCAL.copy()
    values[4019:4021] = [99.9, 9999, 9999, 9999, 999]
    found = read(writing.epw(values))
    assert found.weather.temperature_c == approx(ROME.temperature_c, abs=2)
    assert found.weather.dni_w_per_m2.max() == ROME.dni_w_per_m2.max()
    assert len(found.notes) == 5


@pytest.mark.parametrize(
    ("text", "keys", "reason"),
    [
        (lambda: writing.plain(names=("temperature",)), AT_ROME, "no radiation"),
        (lambda: writing.plain(names=("temperature", "poa_global")), AT_ROME, "tilted"),
        (
            lambda: writing.plain(LOCAL * [1, 1e-3, 1, 1, 1], ("temperature", "ghi")),
            AT_ROME,
            "cannot be right",
        ),
        (lambda: writing.epw(np.where([0, 1, 1, 1, 0], 9999, LOCAL)), {}, "missing"),
        (
            lambda: writing.plain(names=("temperature", "Global irradiance tilted")),
            AT_ROME,
            "tilted",
        ),
        (
            lambda: writing.plain(names=("temperature", "ghi", "dhi", "dni")),
            AT_ROME,
            "do not add up",
        ),
        (writing.plain, AT_ROME | {"latitude": -41.89}, "Check the latitude"),
        (writing.plain, {}, "Set latitude and longitude"),
    ],
)
def test_without_usable_radiation_the_temperature_still_serves(text, keys, reason):
    weather = read(text(), **keys).weather
    assert reason in weather.no_sun
    assert weather.temperature_c == approx(ROME.temperature_c)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (lambda: writing.epw()[:400_000], "of the year is missing|not a number"),
        (lambda: writing.pvgis_json()[:-9], "not a whole PVGIS reply"),
        (lambda: writing.plain(LOCAL[:, 1:], ("ghi", "dni")), "no air temperature"),
        (lambda: writing.plain(LOCAL * 1.8 + 32, ("temperature",)), "Fahrenheit"),
    ],
)
def test_unusable_weather_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text())


def test_dwd_s_years_of_2011_have_their_light_held_to_the_sun():
    # The same light, under a sun that stands 5° further west, comes 20 minutes early.
    west = AT_ROME | {"longitude": 7.5}
    old = read(writing.dwd_try().replace("RW HW MM", "RG IS MM"), **west)
    assert old.weather.sun_hours == approx(0.5 + 20 / 60, abs=0.05)
    assert old.weather.dni_w_per_m2.sum() == approx(ROME.dni_w_per_m2.sum(), rel=0.015)
    assert "minutes before the sun's" in old.notes[0]
    assert read(writing.dwd_try(), **west).weather.sun_hours == 0.5


def test_a_year_of_pvgis_6():
    found = read(writing.pvgis_6(), **AT_ROME)
    assert (found.format, found.year, found.weather.sun_hours) == ("PVGIS 6", None, 0.5)
    for name in ("temperature_c", "ghi_w_per_m2", "dni_w_per_m2", "wind_m_per_s"):
        assert np.allclose(getattr(found.weather, name), getattr(ROME, name))
