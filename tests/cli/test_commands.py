import json
import subprocess
import sys

import pandas as pd
import pytest

import heatfront
from tests.cases import ROOT, scenario

ROME = ("--location", "rome", "--heat", "10GWh", "--cold", "1GWh", "--catalogue", "wedistrict")


def test_the_quick_start_prints_the_front_the_baseline_and_savings(cli):
    run = cli("optimise", *ROME)
    assert run.status == 0
    for words in (
        "Rome: 10 GWh of heat",
        "cheapest",
        "is recommended",
        "Without biomass",
        "--all shows",
        "cleanest",
        "Baseline",
        "Saves",
        "Pipes",
    ):
        assert words in run.out


def test_all_unfolds_the_front(cli):
    assert "folded away" in cli("optimise", *ROME).out
    whole = cli("optimise", *ROME, "--all").out
    assert ("folded away" in whole, "--all" in whole, " cleanest " in whole) == (False, False, True)


def test_the_value_of_co2_and_the_firm_share_have_flags(cli):
    result = cli("optimise", *ROME, "--co2-value", "0", "--firm-share", "2", "--json").json
    assert (result["recommended"], result["co2_value_eur_per_t"]) == (0, 0)
    assert result["front"][0]["dispatch"]["reserve_kw"]


def test_the_command_and_python_give_the_same_result(cli):
    expected = heatfront.optimise(scenario(), progress=False).model_dump(mode="json")
    assert cli("optimize", *ROME, "--json").json == expected


def test_a_missing_site_is_built_once_with_its_progress_on_stderr(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("HEATFRONT_HOME", str(tmp_path))
    words = ("optimise", "--location", "stockholm", "--heat", "5GWh", "--grid", "classic", "--json")
    words += ("--catalogue", "wedistrict")
    first, second = cli(*words), cli(*words)
    assert "Building the classic cube for Stockholm" in first.err
    assert second.err.splitlines() == [f"Warning: {text}" for text in second.json["warnings"]]
    assert first.json == second.json


def test_flags_override_the_file(cli):
    words = (
        "--heat",
        "20GWh",
        "--set",
        "carriers.gas.co2_kg_per_mwh=0",
        "--set",
        "search.layout=dhc",
    )
    words += ("--catalogue", "wedistrict")
    result = cli("optimise", ROOT / "examples" / "rome.toml", *words, "--json").json
    assert (result["heat_demand_mwh"], result["cold_demand_mwh"]) == (20_000, 1000)
    assert result["baseline"]["heat"]["co2_kg_per_mwh"] == pytest.approx(0.005 * 234)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--location", "rom"], '--location: "rom" is not a bundled site. Did you mean "rome"?'),
        (["--heat", "-5GWh"], '--heat: "-5GWh" is negative'),
        (["--heat", "10"], '--heat: "10" has no unit'),
        (["--co2-value", "-5"], "--co2-value: -5"),
        (["--firm-share", "100"], "--firm-share: 100"),
        (["--layout", "dh"], '--layout: "dh" is a heat-only layout'),
        (["--set", "technologies.gas_boiler.efficiency=3"], "efficiency: 3 is out of range"),
        (["--set", "heat.suply_c=80"], 'Did you mean "supply_c"?'),
        (["--set", "heat.supply_c=60"], "not above the return temperature"),
        (["--set", "nonsense"], "not KEY=VALUE"),
        (["--out", "front.doc"], "this format is not offered"),
        (["--out", "nowhere/front.csv"], "does not exist"),
        (["--cube", "nowhere"], "there is no cube here"),
        (["missing.toml"], "no such file"),
    ],
)
def test_wrong_input_exits_with_2_and_one_clear_line(cli, words, message):
    run = cli("optimise", *ROME, *words)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert message in run.err


def test_with_nothing_given_the_flags_to_give_are_named(cli):
    run = cli("optimise")
    assert run.status == 2
    assert "--location rome" in run.err
    assert "--heat 10GWh" in run.err


def test_results_are_saved(cli, tmp_path):
    printed = cli("optimise", *ROME, "--json", "--out", "front.json").json
    assert json.loads((tmp_path / "front.json").read_text()) == printed
    cli("optimise", *ROME, "--out", "front.csv")
    lcoe = [plant["lcoe_eur_per_mwh"] for plant in printed["front"]]
    assert pd.read_csv("front.csv")["lcoe_eur_per_mwh"].tolist() == pytest.approx(lcoe)


@pytest.mark.parametrize(("name", "read"), [("h.csv", pd.read_csv), ("h.parquet", pd.read_parquet)])
def test_evaluate_writes_the_first_plant_s_hours(cli, name, read):
    cli("evaluate", ROOT / "examples" / "rome_published.toml", "--hourly", name)
    hours = read(name)
    assert len(hours) == 8760
    assert hours["biomass_boiler_kw"].max() == 1775


def test_the_starter_file_runs_as_it_is_and_with_every_line_switched_on(cli, tmp_path):
    assert cli("init").status == 0
    file = tmp_path / "scenario.toml"
    assert cli("evaluate", file, "--json").json["warnings"] == []
    lines = file.read_text().splitlines()
    file.write_text("\n".join(line.removeprefix("# ") if " = " in line else line for line in lines))
    assert cli("optimise", file, "--json").json["chosen"] is not None


def test_init_does_not_overwrite(cli, tmp_path):
    (tmp_path / "scenario.toml").write_text("mine")
    assert cli("init").status == 2
    assert (tmp_path / "scenario.toml").read_text() == "mine"


def test_locations(cli):
    assert len(cli("locations", "--json").json) == 46
    assert "bucharest (adjusted)" in cli("locations").out


def test_help_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "heatfront", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"numba", "numpy", "pandas", "pydantic", "distributed"}


def test_defaults_come_with_unit_and_source(cli):
    listed = {entry["key"]: entry for entry in cli("defaults", "--country", "DK", "--json").json}
    gas = listed["carriers.gas.price_eur_per_mwh"]
    assert (gas["value"], gas["unit"]) == (79.2, "€/MWh")
    assert "Eurostat" in gas["source"]
    assert "calibrated" in cli("defaults").out


def test_an_input_file_is_never_overwritten(cli, tmp_path):
    meter = tmp_path / "meter.csv"
    meter.write_bytes(content := (ROOT / "examples" / "data" / "meter.csv").read_bytes())
    (tmp_path / "s.toml").write_text(
        'site.location = "rome"\nheat.file = "meter.csv"\nplants = [{ gas_boiler_kw = 9000 }]'
    )
    for words in (
        ("optimise", "s.toml", "--out", "meter.csv"),
        ("evaluate", "s.toml", "--hourly", "./meter.csv"),
        ("inspect", "meter.csv", "--kind", "heat", "--out", meter),
    ):
        run = cli(*words)
        assert (run.status, "would be lost" in run.err) == (2, True)
    with pytest.raises(heatfront.InputError, match="would be lost"):
        heatfront.save(heatfront.evaluate(heatfront.Scenario.from_file("s.toml")), meter)
    assert meter.read_bytes() == content


def test_a_key_set_to_nothing_is_removed(cli, tmp_path):
    plain = 'site.location = "rome"\nplants = [{ gas_boiler_kw = 9000 }]\nheat.annual_mwh = 10000\n'
    (tmp_path / "s.toml").write_text(plain + "heat.schedule.daily = [1, 1, 1, 1, 1, 0, 0]")
    result = cli("evaluate", "s.toml", "--set", "heat.schedule.daily=", "--json").json
    assert result["heat_peak_kw"] == pytest.approx(4022, abs=1)
    run = cli("evaluate", "s.toml", "--set", "heat.schedule.dayly=")
    assert (run.status, 'Did you mean "daily"?' in run.err) == (2, True)


def test_a_price_file_beside_a_zone_is_named_as_the_clash(cli):
    example = ROOT / "examples" / "carnot_grid.toml"
    assert "gives the prices too" in cli("carnot", example, "--set", "prices.file=a.csv").err


def test_the_csv_numbers_and_names_its_plants(cli):
    result = cli("optimise", *ROME, "--json", "--out", "front.csv").json
    roles = pd.read_csv("front.csv", index_col="plant")["role"].dropna().to_dict()
    assert roles == {
        result[role] + 1: role for role in ("cheapest", "recommended", "knee", "cleanest")
    }


def test_each_fault_is_told_once_and_no_far_city_is_suggested(cli):
    run = cli("optimise", "--location", "berlin", "--heat", "1GWh", "--technologies", "gas,biomass")
    assert run.err.count("Error:") == 3
    assert "dublin" not in run.err
