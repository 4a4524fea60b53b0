"""Which year a site gives, and a planner's own temperatures under a bundled site's sun."""

import numpy as np
import pandas as pd
import pytest

import heatfront
from heatfront import InputError
from heatfront.base.schema import validate
from heatfront.cube.builder import build
from heatfront.inputs.place import find_place
from heatfront.inputs.site_keys import Site
from heatfront.inputs.sites import bundled_weather
from heatfront.planning.sites import cube_locations, list_locations
from tests.cases import scenario
from tests.cube.small import grid
from tests.inputs.weather_files import writing

AIR = bundled_weather("oslo").temperature_c
SOLAR_PLANT = [{"flat_plate_m2": 3000, "tank_m3": 300, "gas_boiler_kw": 9000}]


def place(usual="2019", **keys):
    return find_place(validate(Site, keys), usual_weather=usual)


@pytest.fixture
def air_file(tmp_path):
    def write(zone=None, head="", **more):
        times = pd.date_range("2021", periods=8760, freq="h", tz=zone, name="time")
        path = tmp_path / "air.csv"
        path.write_text(head + pd.DataFrame({"temperature": AIR, **more}, times).to_csv())
        return path

    return write


@pytest.mark.parametrize(
    ("given", "usual", "year"),
    [
        (None, "2019", 2019),
        (None, "typical", None),
        ("Typical", "2019", None),
        ("2019", "typical", 2019),
        (2019, "typical", 2019),
    ],
)
def test_the_key_chooses_the_year_and_else_the_usual_one_serves(given, usual, year):
    rome = place(usual, location="rome", weather=given)
    assert (rome.label, rome.year, rome.warnings) == ("Rome", year, ())
    assert rome.weather.summary()["ghi_kwh_per_m2"] == pytest.approx(1478 if year else 1669, abs=1)
    assert ("adjusted to long-term" in rome.source) == (year is None)


def test_a_site_with_one_year_uses_it_whatever_is_usual():
    for location in ("hamburg", "seville", "bucharest"):
        first, second = (place(usual, location=location) for usual in ("2019", "typical"))
        assert first == second
    assert place(location="hamburg").warnings == ()
    assert "no record of 2019" in place(location="seville", weather=2019).warnings[0]


def test_a_result_says_where_its_weather_is_borrowed_or_not_typical():
    def evaluated(location):
        asked = scenario(
            cold=0, site={"location": location, "weather": "typical"}, plants=SOLAR_PLANT
        )
        return heatfront.evaluate(asked)

    helsinki, budapest = evaluated("helsinki"), evaluated("budapest")
    assert helsinki.site == "Helsinki (adjusted weather)"
    assert any("is Stockholm's 2019" in warning for warning in helsinki.warnings)
    assert any("2019 and not a typical year" in warning for warning in budapest.warnings)
    assert place(location="budapest").warnings == ()


def test_the_year_of_a_file_is_not_taken_in_silence_for_that_of_a_site():
    assert 'site.weather = "2019"' in place("typical", location="rome", year=2019).warnings[0]
    assert place(location="rome", year=2019).warnings == ()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"location": "hamburg", "weather": 2019}, "weather: Hamburg has only a typical year"),
        ({"location": "rome", "weather": 2020}, "weather: .*typical"),
        ({"location": "rome", "weather": True}, "weather: .*typical"),
        ({"weather_file": "a.epw", "weather": "typical"}, "weather: .*weather_file is your own"),
        ({"latitude": 50, "longitude": 8, "weather": "2019"}, "weather: .*never 2019"),
        ({"location": "cube:town", "weather_file": "a.csv"}, "cannot go with weather_file"),
        (
            {"location": "rome", "weather_file": "a.csv", "latitude": 50, "longitude": 8},
            "cannot go with latitude",
        ),
    ],
)
def test_a_choice_that_means_nothing_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        validate(Site, keys)


def test_a_study_takes_2019_unless_it_asks_for_the_typical_year():
    def study(**keys):
        asked = {"site": {"location": "amsterdam", **keys}, "annual_heat_mwh": 10_000}
        return heatfront.seasonal(heatfront.SeasonalStudy.model_validate(asked)).capacity_mwh

    assert study() == study(weather="2019") != study(weather="typical")


def test_the_list_of_sites_has_both_years():
    sites = {site.location: site for site in list_locations()}
    assert sites["rome"].ghi_kwh_per_m2 == pytest.approx(1478, abs=1)
    assert sites["rome"].typical.ghi_kwh_per_m2 == pytest.approx(1669, abs=1)
    assert (sites["budapest"].has_2019, sites["budapest"].typical) == (True, None)
    assert not sites["riga"].has_2019
    assert sites["riga"].adjusted


def test_own_temperatures_take_the_site_s_sunshine_and_wind(air_file):
    found = place(location="helsinki", weather_file=air_file(), country="PT")
    lent = bundled_weather("helsinki")
    assert found.weather.temperature_c == pytest.approx(AIR)
    assert (found.weather.dni_w_per_m2 == lent.dni_w_per_m2).all()
    assert (found.weather.wind_m_per_s == lent.wind_m_per_s).all()
    assert (found.year, found.country) == (2021, "FI")
    assert "temperatures from air.csv" in found.source
    windy = place(location="helsinki", weather_file=air_file(wind_speed=np.resize([4, 6], 8760)))
    assert windy.weather.wind_m_per_s.mean() == pytest.approx(5)


@pytest.mark.parametrize(
    ("zone", "keys", "later"),
    [
        ("UTC", {}, 2),
        (None, {"timezone": "UTC"}, 2),
        (None, {"timezone": "UTC+1"}, 1),
        ("Europe/Berlin", {}, 1),
        ("Europe/Helsinki", {}, 0),
    ],
)
def test_own_temperatures_are_put_on_the_site_s_clock(air_file, zone, keys, later):
    found = place(location="helsinki", weather_file=air_file(zone), **keys)
    assert found.weather.temperature_c == pytest.approx(np.roll(AIR, later))
    assert found.weather.utc_offset_hours == 2


def test_temperatures_from_far_away_are_doubted(air_file):
    file = air_file(head="Latitude: 59.9\nLongitude: 10.7\n")
    assert any("km away from Rome" in w for w in place(location="rome", weather_file=file).warnings)
    assert not any("km away" in w for w in place(location="oslo", weather_file=file).warnings)


def test_a_file_with_sunshine_of_its_own_cannot_have_a_site_s_too(tmp_path):
    for name, text in (("rome.epw", writing.epw()), ("rome.csv", writing.plain())):
        (tmp_path / name).write_text(text)
        with pytest.raises(InputError, match=r"location: .* has sunshine of its own"):
            place(location="rome", weather_file=tmp_path / name)


def test_a_solar_field_on_bare_temperatures_is_told_the_cure_and_the_cure_works(cli, air_file):
    asked = ("optimise", "--weather", air_file(), "--heat", "10GWh", "--layout", "dh-solar")
    refused = cli(*asked, "--latitude", "59.9", "--longitude", "10.9")
    assert refused.status == 2
    assert 'set site.location = "oslo"' in " ".join(refused.err.split())
    result = cli(*asked, "--location", "rome", "--grid", "classic", "--json").json
    assert result["method"] == "live"
    assert result["site"] == "Rome with the temperatures of air.csv"
    assert result["front"][-1]["solar_share"] > 0


def test_a_cube_does_not_answer_for_own_temperatures(air_file, classic_cube):
    asked = scenario(site={"weather_file": air_file()}, search={"method": "cube"})
    with pytest.raises(InputError, match="weather"):
        heatfront.optimise(asked, cube=classic_cube)


def test_flags_choose_the_year_and_a_file_by_flag_replaces_it(cli, tmp_path):
    file = tmp_path / "rome.toml"
    file.write_text(
        '[site]\nlocation = "rome"\nweather = "typical"\n[heat]\nannual_mwh = 10000\n'
        "[[plants]]\nflat_plate_m2 = 3000\ngas_boiler_kw = 9000\n"
    )
    (tmp_path / "rome.epw").write_text(writing.epw())

    def solar_share(*flags):
        return cli("evaluate", file, "--json", *flags).json["plants"][0]["solar_share"]

    of_2019 = solar_share("--site-weather", "2019")
    assert solar_share() > of_2019
    assert solar_share("--weather", "rome.epw") == pytest.approx(of_2019, rel=0.2)


def test_a_kept_cube_s_own_site_outranks_a_newer_bundled_one_of_its_name(tmp_path):
    (tmp_path / "rome.epw").write_text(writing.epw())
    own = grid(sites=["town"], site={"town": {"weather_file": tmp_path / "rome.epw"}})
    folder = tmp_path / "cube"
    build(own.model_copy(update={"sites": ("riga",), "site": {"riga": own.site["town"]}}), folder)
    assert [site.location for site in cube_locations(folder)] == ["cube:riga"]
    result = heatfront.optimise(scenario(5000, 0, "cube:riga"), cube=folder)
    assert (result.site, result.method) == ("Riga", "cube")
    with pytest.raises(InputError, match="one year of weather"):
        heatfront.optimise(scenario(5000, 0, "cube:riga", site={"weather": "typical"}), cube=folder)
