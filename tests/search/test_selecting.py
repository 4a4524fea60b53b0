"""The step that selects plants, on grids small enough to run here."""

import numpy as np
import pytest

import heatfront
from heatfront import InputError
from heatfront.search.grid import Grid, built_in_grid
from heatfront.search.need import needed_kw
from heatfront.search.selected import Kind, SelectedPlants
from heatfront.search.selection.draws import draws
from heatfront.search.selection.greedy import choose, gaps_left
from heatfront.search.selection.work import WIDEST_GAP, Nearness
from tests.cases import drivers, parameters, scenario, table

GRID = """
name = "mine"
sites = ["rome"]
alpha = [0.5, 2]

[[plants]]
biomass_boiler = [0, 0.5, 1]
tank = [0, 1]
peak = ["gas_boiler", "electric_boiler"]
charge_ahead = [true]

[[plants]]
collectors = ["flat_plate"]
field = [1, 3]
tank = [0.5]
biomass_boiler = [0.5]
peak = ["gas_boiler"]

[selection]
searches = 2
trials = 3
most_plants = 150
"""
# A day of 100 kW, with four hours of 400.
DAY = [100] * 20 + [400] * 4


@pytest.mark.parametrize(
    ("plant", "kw"),
    [
        ({}, 400),
        # 400 kWh take 100 kW off each of the four hours.
        ({"tank_m3": 400 / 22.7}, 300),
        # However large the store, the longest spell is 175 days of 3,600 kWh.
        ({"tank_m3": 4200 / 22.7}, 149),
        # A steady 0.1 kW/m² of sun.
        ({"trough_m2": 500}, 350),
        ({"waste_heat_kw": 120}, 280),
        # It is never taken to be less than a fifth of the peak.
        ({"trough_m2": 3900}, 80),
    ],
)
def test_the_capacity_that_a_plant_needs(plant, kw):
    lossless = parameters({"technologies.tank.loss_share_per_day": 0})
    found = needed_kw(table(plant).sizes, drivers(DAY, sun_kw_per_m2=0.1), lossless)
    assert found.item() == pytest.approx(kw, rel=1e-3)


def nearness(gaps):
    """From a table of stretches × plants, with NaN where a plant is not near."""
    stretches, plants = np.nonzero(np.isfinite(gaps))
    others = np.full(len(gaps), WIDEST_GAP, np.float32)
    return Nearness(plants, stretches, np.array(gaps, np.float32)[stretches, plants], others)


def test_the_fewest_plants_are_kept():
    # The first plant is near three stretches. The next two are a hair better on one each, and the
    # last is the only one near the fourth.
    nan = np.nan
    near = nearness(
        [[0.002, 0, nan, nan], [0.002, nan, 0, nan], [0, nan, nan, nan], [nan, nan, nan, 0]]
    )
    nothing = np.zeros(4, bool)
    assert choose(near, nothing, 4).tolist() == [0, 3]
    assert choose(near, nothing, 1).tolist() == [0]
    assert choose(near, np.array([True, False, False, False]), 4).tolist() == [3]
    kept = np.array([True, False, False, False])
    assert gaps_left(near, kept) == pytest.approx([0.002, 0.002, 0, WIDEST_GAP])


def test_a_maintainer_selects_plants_and_builds_a_cube_of_them(cli, tmp_path):
    (tmp_path / "grid.toml").write_text(GRID)
    refused = cli("build", "grid.toml", "--out", "cube")
    assert refused.status == 2
    assert "mine.parquet" in refused.err
    assert "heatfront select" in refused.err

    (kind,) = cli("select", "grid.toml", "--json").json["kinds"]
    assert 30 < kind["kept"] <= 150 < kind["found"]
    assert cli("build", "grid.toml", "--out", "cube", "--json").json["rows"] == 2 * kind["kept"]

    # It beats the families that it started from, and its plants are what they are said to be.
    (tmp_path / "steps.toml").write_text(GRID.partition("[selection]")[0])
    assert cli("build", "steps.toml", "--out", "steps").status == 0
    asked = scenario(heat=5000, cold=0)
    ours, theirs = (heatfront.optimise(asked, cube=tmp_path / name) for name in ("cube", "steps"))
    assert ours.front[0].lcoe_eur_per_mwh < theirs.front[0].lcoe_eur_per_mwh
    assert ours.front[-1].co2_kg_per_mwh < theirs.front[-1].co2_kg_per_mwh
    again = heatfront.evaluate(scenario(heat=5000, cold=0, plants=ours.front)).plants
    for plant, run in zip(ours.front, again, strict=True):
        assert run.lcoe_eur_per_mwh == pytest.approx(plant.lcoe_eur_per_mwh, rel=1e-5)
        assert run.co2_kg_per_mwh == pytest.approx(plant.co2_kg_per_mwh, rel=1e-4)

    # Whoever does the work, the plants are the same.
    assert cli("select", "grid.toml", "--workers", "1", "--out", "again.parquet").status == 0
    assert (tmp_path / "again.parquet").read_bytes() == (tmp_path / "mine.parquet").read_bytes()


def test_the_cases_keep_to_the_grid_and_to_its_own_ranges():
    grid = Grid.model_validate(
        {
            "sites": ["oslo"],
            "alpha": [1, 3],
            "beta": [0.1, 0.2],
            "heat": {"supply_c": 70, "return_c": 40},
            "selection": {"ranges": {"carriers.gas.price_eur_per_mwh": [900, 901]}},
        }
    )
    prices = set()
    for draw in draws(grid, grid.selection, Kind(with_cold=True), 12, stage=0):
        case = draw.case
        assert 10_000 <= case.heat.mwh <= 30_000
        assert 0.1 - 1e-9 <= case.cold.mwh / case.heat.mwh <= 0.2
        assert case.parameters["heat.supply_c"] == 70
        prices.add(draw.ranges["carriers.gas.price_eur_per_mwh"])
    assert prices == {(900, 901)}


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"ranges": {"carriers.gas.price": [1, 2]}}, "carriers.gas.price_eur_per_mwh"),
        ({"ranges": {"economics.discount_rate": [0.1, 0.05]}}, "lowest value first"),
        ({"ranges": {"economics.discount_rate": [2, 8]}}, "must be below 1"),
        ({"sites": ["romee"]}, 'Did you mean "rome"'),
        ({"searches": 0}, "searches"),
    ],
)
def test_a_wrong_selection_is_refused(keys, cause):
    with pytest.raises(InputError, match=cause):
        Grid.model_validate({"alpha": [1], "selection": keys})


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["classic", "--out", "plants.parquet"], "no [selection] table"),
        (["standard"], "Name a file"),
        (["standard", "--out", "plants.csv"], "Name a .parquet file"),
        (["standard", "--out", "nowhere/plants.parquet"], "its folder is missing"),
    ],
)
def test_what_would_fail_at_the_end_is_refused_at_once(cli, words, cause):
    refused = cli("select", *words)
    assert refused.status == 2
    assert cause in refused.err


@pytest.mark.parametrize("damage", ["empty", "cut", "flipped"])
def test_a_damaged_file_of_plants_is_refused(damage):
    whole = SelectedPlants.from_file(built_in_grid("standard").selection_file)
    middle = len(whole.content) // 2
    flipped = whole.content[:middle] + bytes(b ^ 1 for b in whole.content[middle:][:40])
    content = {
        "empty": b"",
        "cut": whole.content[:middle],
        "flipped": flipped + whole.content[middle + 40 :],
    }[damage]
    with pytest.raises(InputError, match="not a file of selected plants"):
        SelectedPlants("plants.parquet", content).count(with_cold=False)
