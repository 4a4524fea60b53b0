"""No impossible year is used, and every cure that a message offers leads out."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx  # noqa: PT013

from heatfront import InputError
from heatfront.base.errors import offered_keys
from heatfront.inputs.calendar import MONTH_OF_HOUR
from heatfront.inputs.place import find_place
from heatfront.inputs.site_keys import Site
from heatfront.inputs.sites import bundled_sites, bundled_weather
from heatfront.inputs.sun import sun_over
from heatfront.inputs.weather_files.air_checks import doubts_about_air
from heatfront.inputs.weather_files.sunshine import with_sunshine
from tests.inputs.weather_files import writing
from tests.inputs.weather_files.writing import AT_ROME, LOCAL, ROME, read

AIR, GHI, DNI, DHI, WIND = LOCAL.T
HOUR = np.arange(8760)
NOON = 4020


def plain(**columns):
    columns = {"temperature": AIR} | columns
    names = [name for name, values in columns.items() if values is not None]
    return writing.plain(np.column_stack([columns[name] for name in names]), names)


def with_hour(values, value, hour=NOON):
    return np.where(hour == HOUR, value, values)


def sun_repeated():
    """Each hour's sum stands in all four of its quarters."""
    names = ["temperature", "ghi [Wh/m2]", "dni [Wh/m2]", "dhi [Wh/m2]"]
    times = pd.date_range("2019", periods=35040, freq="15min", name="time")
    return pd.DataFrame(np.repeat(LOCAL[:, :4], 4, axis=0), times, names).to_csv()


def two_stations():
    rows = [plain(ghi=GHI, temperature=AIR + n, station=0 * AIR + n) for n in (0, 1)]
    return rows[0] + rows[1].partition("\n")[2]


def is_rome(weather):
    return (
        not weather.no_sun
        and np.allclose(weather.temperature_c, AIR)
        and np.allclose(weather.ghi_w_per_m2, GHI)
    )


@pytest.mark.parametrize("wanted", ["2019", "typical"])
def test_no_bundled_year_is_found_at_fault(wanted):
    for name in bundled_sites():
        year = bundled_weather(name, wanted)
        notes = list(doubts_about_air(year.temperature_c, year.latitude))
        light = {"ghi": year.ghi_w_per_m2, "dni": year.dni_w_per_m2, "dhi": year.dhi_w_per_m2}
        checked = with_sunshine(year, light, {}, 0.5, zone_is_known=True, notes=notes)
        assert (checked.no_sun, notes, checked.digest) == ("", [], year.digest), name


@pytest.mark.parametrize(
    ("light", "cause"),
    [
        ({"ghi": GHI * 2}, "top of the atmosphere"),
        ({"ghi": GHI * 1.28}, "brighter than a clear sky"),
        ({"ghi": GHI * 0.5}, "brightest hours are overcast"),
        ({"ghi": GHI + 60}, "at night"),
        ({"ghi": GHI - 60}, "below zero"),
        ({"ghi": with_hour(GHI, 80_000)}, "80,000 W/m² on 17 June at 12:00"),
        ({"ghi": np.where(MONTH_OF_HOUR == 7, 0.36, 1) * GHI}, "in July is too dark"),
        ({"ghi": np.where(MONTH_OF_HOUR == 5, 0, GHI)}, "no light from 1 May to 31 May"),
        ({"ghi": DHI, "dhi": GHI}, "cannot be right"),
        ({"ghi": GHI, "dhi": GHI}, "0% of its light is direct"),
        ({"ghi": GHI, "bhi": DNI}, "do not add up"),
        ({"ghi": GHI, "dni": np.where(MONTH_OF_HOUR == 3, 0, DNI), "dhi": DHI}, "light in March"),
        ({"dni": DNI}, "DNI alone"),
    ],
)
def test_impossible_light_is_dropped_with_its_cause(light, cause):
    found = read(plain(**light), **AT_ROME)
    assert cause in found.weather.no_sun
    assert not found.weather.ghi_w_per_m2.any()
    assert np.allclose(found.weather.temperature_c, AIR)
    assert not any("filled" in note for note in found.notes)


@pytest.mark.parametrize(
    ("light", "keys", "said"),
    [
        ({"ghi": 0.7 * sun_over(ROME).top_w_per_m2}, {}, "no cloudy day"),
        ({"ghi": GHI}, {"latitude": 12.5, "longitude": 41.89}, "Check the latitude"),
        ({"ghi": GHI, "dni": GHI - DHI}, {}, "0.6 times the direct light"),
        ({"ghi": GHI, "dhi": DHI * 0.36}, {}, "1.6 times the direct light"),
    ],
)
def test_doubtful_light_is_named(light, keys, said):
    assert said in read(plain(**light), **AT_ROME | keys).notes[0]


def test_a_year_that_suits_a_desert_is_too_bright_for_the_north():
    north = replace(ROME, latitude=55.0)
    text = plain(ghi=0.7 * sun_over(north).top_w_per_m2)
    assert "real years have 22% to 64%" in read(text, latitude=55, longitude=12.5).weather.no_sun


def test_a_format_is_checked_like_a_table():
    assert "impossible" in read(writing.epw(LOCAL * [1, 3, 3, 3, 1])).weather.no_sun
    assert "Check the longitude" in read(writing.epw(), latitude=42, longitude=80).weather.no_sun


def test_a_stray_hour_is_cut_back_and_a_sensor_s_glow_is_left_out():
    found = read(plain(ghi=with_hour(GHI, 400, hour=1)), **AT_ROME)
    assert is_rome(found.weather)
    assert "400 W/m² on 1 January at 01:00, which is at night" in found.notes[0]
    found = read(plain(ghi=np.maximum(GHI, 6)), **AT_ROME)
    assert found.weather.ghi_w_per_m2.sum() == approx(GHI.sum(), rel=0.006)
    assert "at night, which was left out" in found.notes[0]


@pytest.mark.parametrize(
    ("shifts", "said"),
    [
        (np.where(MONTH_OF_HOUR < 7, -1, 1), "by +2 h about 1 July"),
        (np.where((HOUR >= 89 * 24) & (HOUR < 299 * 24), 1, 0), "by +1 h about 3"),
        (np.where(MONTH_OF_HOUR == 9, -6, 0), "by -6 h about 1 September and by +6 h"),
    ],
)
def test_a_clock_that_jumps_is_put_right(shifts, said):
    found = read(writing.plain(LOCAL[(HOUR - shifts) % 8760], ("temperature", "ghi")), **AT_ROME)
    assert said in found.notes[0]
    assert np.mean(found.weather.ghi_w_per_m2 == GHI) > 0.99
    assert np.mean(found.weather.temperature_c == AIR) > 0.99


@pytest.mark.parametrize(
    ("air", "cause"),
    [
        (with_hour(AIR, 85), "row 4022: no air is at 85 °C"),
        (with_hour(AIR, -20), "row 4022: the temperature leaps"),
        (np.where(MONTH_OF_HOUR > 6, AIR * 10, AIR), "all in one unit"),
        (AIR + 60, "no year of outdoor air"),
    ],
)
def test_impossible_temperatures_are_refused(air, cause):
    with pytest.raises(InputError, match=cause):
        read(plain(temperature=air))


@pytest.mark.parametrize(
    ("air", "said"),
    [
        (np.where(MONTH_OF_HOUR == 3, 0, AIR), "stays at 0.0 °C for 744 hours from 1 March"),
        (with_hour(AIR, AIR[NOON] - 20), "on 17 June at 12:00 is far from"),
        (np.roll(AIR, 4380), "summer is colder"),
        (with_hour(AIR, -999), "1 by interpolation"),
    ],
)
def test_doubtful_temperatures_are_named(air, said):
    assert said in read(plain(temperature=air), **AT_ROME).notes[0]


def test_a_change_of_the_temperature_s_unit_is_placed():
    with pytest.raises(InputError, match=r"row 4022: .* stays there, as when the unit changes"):
        read(plain(temperature=np.where(HOUR < NOON, AIR, AIR * 1.8 + 32)))
    joined = read(plain(temperature=np.where(HOUR < NOON, AIR, AIR - 20)))
    assert "on 17 June at 12:00. Check whether its unit or its source" in joined.notes[0]


def test_a_code_for_no_value_is_a_value_where_it_is_possible():
    air = with_hour(AIR * 10 - 150, -99, hour=3)
    found = read(plain(temperature=air), units={"temperature": "0.1 °C"})
    assert (found.weather.temperature_c[3], found.notes) == (approx(-9.9), ())


def _advice(text, keys):
    try:
        found = read(text, **AT_ROME | keys)
    except InputError as error:
        return error.problems[0].message
    return found.weather.no_sun or next(note for note in found.notes if "left out" in note)


LIGHT_IN_WATTS = {"units": dict.fromkeys(("ghi", "dni", "dhi"), "W/m2")}


@pytest.mark.parametrize(
    ("write", "keys", "advice", "cure"),
    [
        (sun_repeated, {}, "set units.ghi and units.dni and units.dhi", LIGHT_IN_WATTS),
        (lambda: plain(ghi=GHI * 0.36), {}, "set units.ghi", {"units": {"ghi": "J/cm2"}}),
        (lambda: plain(Q=GHI), {}, 'If one of "Q" is', {"columns": {"ghi": "Q"}}),
        (lambda: plain(ghi_a=GHI / 2, ghi_b=GHI), {}, "Set columns.ghi", {"columns": {"ghi": 4}}),
        (
            lambda: plain(ghi=GHI, dhi=GHI),
            {},
            '"none", set columns.dhi',
            {"columns": {"dhi": "none"}},
        ),
        (lambda: plain(dni=DNI, Q=GHI), {}, "Set columns.ghi", {"columns": {"ghi": "Q"}}),
        (
            lambda: plain(ghi=GHI, dni=DHI, dhi=DNI),
            {},
            "set columns.dni and columns.dhi",
            {"columns": {"dni": "dhi", "dhi": "dni"}},
        ),
        (
            lambda: plain(Q=GHI),
            {"columns": {"ghi": "R"}},
            "Set columns.ghi to one of these",
            {"columns": {"ghi": "Q"}},
        ),
        (
            lambda: plain(ghi=GHI, temperature=AIR * 10),
            {},
            'set units.temperature = "0.1 °C"',
            {"units": {"temperature": "0.1 °C"}},
        ),
        (
            lambda: plain(ghi=GHI, temperature=AIR * 1.8 + 32),
            {},
            'set units.temperature = "°F"',
            {"units": {"temperature": "°F"}},
        ),
        (
            lambda: plain(ghi=GHI),
            {"units": {"temperature": "0.1 °C"}},
            'set units.temperature = "°C"',
            {"units": {"temperature": "°C"}},
        ),
        (lambda: plain(ghi=GHI, t_air=AIR + 1), {}, "Set column to", {"column": "temperature"}),
        (
            lambda: plain(ghi=GHI, temperature=AIR + 70, x=AIR),
            {},
            "set column to the air",
            {"column": "x"},
        ),
        (
            lambda: plain(ghi=GHI, wind=WIND * 10),
            {},
            "Set units.wind",
            {"units": {"wind": "0.1 m/s"}},
        ),
        (
            lambda: plain(ghi=GHI, temperature=None, a=AIR, b=AIR + 1),
            {},
            "Set column to",
            {"column": "a"},
        ),
        (
            lambda: plain(ghi=GHI),
            {"column": "nothing"},
            "Set column to one of these",
            {"column": "temperature"},
        ),
        (
            lambda: plain(ghi=GHI, direct_radiation_a=GHI / 9, direct_radiation_b=GHI - DHI),
            {},
            "Set columns.beam",
            {"columns": {"beam": "direct_radiation_b"}},
        ),
        (two_stations, {}, "Set where", {"where": {"station": "0.0"}}),
    ],
)
def test_following_the_advice_gives_the_year(write, keys, advice, cure):
    text = write()
    said = _advice(text, keys)
    assert advice in said
    assert set(offered_keys([said])) >= set(cure) - {"where"}
    found = read(text, **AT_ROME | cure)
    assert is_rome(found.weather)
    assert not any("left out" in note for note in found.notes)


def test_a_site_s_sunshine_can_replace_the_file_s(tmp_path):
    file = tmp_path / "logger.csv"
    file.write_text(plain(ghi=GHI * 3))
    with pytest.raises(InputError, match=r'set columns = \{ ghi = "none" \}'):
        find_place(Site(weather_file=file, location="rome"))
    place = find_place(Site(weather_file=file, location="rome", columns={"ghi": "none"}))
    assert place.weather.digest == ROME.digest


def test_an_epw_takes_a_site_s_sunshine_as_its_refusal_says(tmp_path):
    file = tmp_path / "station.epw"
    file.write_text(writing.epw(LOCAL * [1, 0, 0, 0, 1]))
    with pytest.raises(ValueError, match='ghi = "none", dni = "none", dhi = "none"'):
        Site(weather_file=file, location="rome")
    dark = dict.fromkeys(("ghi", "dni", "dhi"), "none")
    assert is_rome(find_place(Site(weather_file=file, location="rome", columns=dark)).weather)


def test_flags_name_any_column_and_unit(cli, tmp_path):
    file = tmp_path / "logger.csv"
    file.write_text(plain(temperature=None, a=AIR * 10, b=GHI * 0.36))
    place = ("--lat", "41.89", "--lon", "12.5", "--json")
    told = [("column", "a"), ("column", "GHI=b"), ("unit", "0.1 C"), ("unit", "ghi=J/cm2")]
    words = ["inspect", file, "--kind", "weather", *place]
    found = cli(*words, *(f"--{flag}={value}" for flag, value in told)).json
    assert found["mean_temperature_c"] == approx(AIR.mean(), abs=0.01)
    assert found["ghi_kwh_per_m2"] == approx(GHI.sum() / 1000, abs=1)
    assert 'give it as ghi = "J/cm2"' in " ".join(cli(*words, "--unit", "J/cm2").err.split())

    scenario = tmp_path / "plant.toml"
    scenario.write_text(
        '[site]\nweather_file = "logger.csv"\ncolumn = "b"\nunits.wind = "mph"\n'
        "[heat]\nannual_mwh = 1000\n[[plants]]\nflat_plate_m2 = 100\ngas_boiler_kw = 1000\n"
    )
    flags = [f"--weather-{flag}={value}" for flag, value in told]
    assert cli("evaluate", scenario, *place, *flags).json["plants"][0]["solar_share"] > 0.01
    # A bundled site replaces the file, with all that says how to read it.
    assert cli("evaluate", scenario, "--location", "rome").status == 0


def test_the_keys_serve_inspect_and_are_checked(cli, tmp_path):
    file = tmp_path / "logger.csv"
    file.write_text(plain(temperature=None, a=AIR * 10, b=GHI * 0.36))
    words = ["inspect", file, "--kind", "weather", "--lat", "41.89", "--lon", "12.5", "--json"]
    keys = ("columns.temperature=a", "columns.ghi=b", "units.temperature=0.1 C", "units.ghi=J/cm2")
    found = cli(*words, *(word for key in keys for word in ("--set", key))).json
    assert found["mean_temperature_c"] == approx(AIR.mean(), abs=0.01)
    assert found["ghi_kwh_per_m2"] == approx(GHI.sum() / 1000, abs=1)
    for unit in ("lux", "10 W/m2"):
        assert "Use one of: W/m²" in cli(*words, "--set", f"units.ghi={unit}").err
    with pytest.raises(ValueError, match="Give one, or remove it"):
        Site(location="rome", units={"ghi": "W/m2"})
