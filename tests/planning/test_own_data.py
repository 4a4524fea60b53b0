import pytest
from pytest import approx  # noqa: PT013

import heatfront
from heatfront import InputError, Scenario
from heatfront.model.resolving import resolve
from tests.cases import scenario
from tests.inputs.series.saving import Way, load_kw, saved
from tests.inputs.weather_files import writing

KW = load_kw()


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "data").mkdir()
    lines = saved(Way(year=2020), KW).splitlines()
    (tmp_path / "data" / "load.csv").write_bytes(b"\n".join(lines[:100] + lines[101:]))
    (tmp_path / "data" / "rome.epw").write_text(writing.epw())
    (tmp_path / "data" / "air.csv").write_text(writing.plain(names=("temperature",)))
    text = (
        '[site]\nweather_file = "rome.epw"\n[heat]\nfile = "load.csv"\n[search]\ngrid = "classic"'
    )
    (tmp_path / "data" / "case.toml").write_text(text)
    return tmp_path / "data"


def test_paths_are_relative_to_the_scenario_and_repairs_reach_the_warnings(folder):
    result = heatfront.optimise(Scenario.from_file(folder / "case.toml"))
    assert result.method == "live"
    assert (result.heat_demand_mwh, result.heat_peak_kw) == approx(
        (KW.sum() / 1000, KW.max()), rel=1e-4
    )
    for words in (
        "load.csv: 29 February",
        "load.csv: Missing hours were filled: 1",
        "typical year",
    ):
        assert any(words in warning for warning in result.warnings)


def test_flags_give_what_the_file_gives(cli, folder):
    flags = ("--weather", "data/rome.epw", "--heat-file", "data/load.csv", "--grid", "classic")
    assert (
        cli("optimise", *flags, "--json").json == cli("optimise", "data/case.toml", "--json").json
    )


def test_a_place_given_by_flag_replaces_the_file_s(cli, folder):
    assert cli("optimise", "data/case.toml", "--location", "oslo", "--json").json["site"] == "Oslo"


def test_a_total_rescales_a_file(folder):
    case = resolve(scenario(500, heat_keys={"file": folder / "load.csv"}))
    assert case.heat.kw[200:] == approx(KW[200:] * 5e5 / KW.sum(), rel=1e-4)
    assert any("rescaled" in warning for warning in case.notes)


def test_own_weather_takes_inertia_and_the_file_s_country(folder):
    site = {"weather_file": folder / "rome.epw"}
    older = {"catalogue": "wedistrict"}
    case = resolve(Scenario(site=site, heat={"annual_mwh": 1000}, economics=older))
    assert case.parameters.value("heat.method") == "inertia"
    assert (case.parameters["carriers.gas.price_eur_per_mwh"], case.notes) == (40.2, ())


def test_without_sunshine_solar_is_left_out_or_refused(folder):
    keys = {"site": {"weather_file": folder / "air.csv"}, "heat": {"annual_mwh": 1000}}
    result = heatfront.optimise(Scenario(**keys, search={"grid": "classic"}))
    assert result.designs_considered == 3
    assert any("Solar fields were left out" in warning for warning in result.warnings)
    assert any("No country" in warning for warning in result.warnings)
    with pytest.raises(InputError, match="needs sunshine"):
        heatfront.optimise(Scenario(**keys, search={"layout": "dh-solar"}))
    with pytest.raises(InputError, match="needs sunshine"):
        heatfront.evaluate(Scenario(**keys, plants=[{"trough_m2": 9, "gas_boiler_kw": 900}]))


def test_inspect_shows_months_that_add_up(cli, folder):
    found = cli("inspect", "data/load.csv", "--kind", "heat", "--json").json
    assert sum(month["total_mwh"] for month in found["monthly"]) == approx(found["total_mwh"])
    assert (found["filled_hours"], found["year"], found["unit"]) == (1, 2020, "kW")
    assert "Dec" in cli("inspect", "data/load.csv", "--kind", "heat").out
    assert "1,280 heating" in cli("inspect", "data/rome.epw", "--kind", "weather").out
    air = cli("inspect", "data/air.csv", "--kind", "weather", "--json").json
    assert (air["latitude"], air["ghi_kwh_per_m2"]) == (None, None)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"site": {"weather_file": "x.epw"}}, "cannot go with weather_file"),
        ({"site": {"latitude": 4}}, "longitude: missing"),
        ({"heat_keys": {"column": "A"}}, "heat.column: it says how to read a file"),
        ({"heat_keys": {"file": "x", "timezone": "Berlin"}}, 'Did you mean "Europe/Berlin"'),
        ({"heat_keys": {"method": "schedule"}}, "heat.schedule: missing"),
        ({"heat_keys": {"schedule": {"daily": [1] * 6}}}, "it has 6 entries. Give at least 7"),
        ({"heat": 0}, "0 is no demand"),
    ],
)
def test_keys_that_contradict_each_other(keys, cause):
    with pytest.raises(InputError, match=cause):
        scenario(**keys)


def test_a_price_per_kwh_is_doubted():
    case = resolve(scenario(carriers={"gas": {"price_eur_per_mwh": 0.08}}))
    assert "looks like a figure per kWh" in case.notes[0]
