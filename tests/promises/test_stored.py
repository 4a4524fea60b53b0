import tomllib
from pathlib import Path

import pytest

import heatfront

STORED = Path(__file__).with_name("scenario_1.toml")


def test_a_scenario_of_release_1_opens_whole_and_runs():
    scenario = heatfront.Scenario.from_file(STORED)
    written = tomllib.loads(STORED.read_text(encoding="utf-8"))
    written["site"] = {"location": "copenhagen", "country": "DK"}
    assert scenario.model_dump(mode="json", exclude_unset=True) == written
    (plant,) = heatfront.evaluate(scenario).plants
    assert plant.sizes["gas_boiler_kw"] == 9000
    assert plant.supplied_mwh == pytest.approx(20_500)
