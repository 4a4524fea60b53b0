import errno
import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import heatfront
from heatfront.cube import site_folder
from heatfront.cube.builder import build
from heatfront.cube.manifest import read_manifest
from heatfront.inputs.sites import bundled_weather
from heatfront.operation import MODEL_VERSION
from heatfront.search.grid import Grid
from tests.cases import ROOT, scenario
from tests.cube.small import ASK, GRID, contents, grid, written


def test_a_second_build_does_nothing(cube):
    before = written(cube)
    assert build(grid(), cube).simulated_rows == 0
    assert written(cube) == before


def test_adding_a_site_builds_only_that_site(cube):
    before = written(cube)
    built = build(grid(sites=["rome", "madrid"]), cube)
    assert built.manifest.rows == 2 * 60
    assert built.simulated_rows == 60 + 12
    assert before.items() <= written(cube).items()


def test_rows_that_share_their_cold_side_equal_a_plain_simulation(undisturbed):
    asked = {"heat": 20_000, "cold": 4000}
    front = heatfront.optimise(scenario(**asked), cube=undisturbed).front
    assert any(not plant.sizes["absorption_chiller_kw"] for plant in front)
    plants = [plant.sizes | {"dispatch": plant.dispatch} for plant in front]
    for cubed, live in zip(
        front, heatfront.evaluate(scenario(**asked, plants=plants)).plants, strict=True
    ):
        assert cubed.flows == pytest.approx(live.flows, rel=1e-4, abs=0.01)


def test_changed_physics_replaces_every_row(cube):
    before = written(cube)
    built = build(grid(technologies={"biomass_boiler": {"min_load": 0.1}}), cube)
    assert built.warnings == ["rome was built afresh, because these changed: physics."]
    assert not before.keys() & written(cube).keys()


def test_a_changed_model_replaces_every_row(cube, monkeypatch):
    monkeypatch.setattr("heatfront.search.grid.MODEL_VERSION", MODEL_VERSION + 1)
    assert "model_version" in build(grid(), cube).warnings[0]


def test_a_dry_run_says_what_a_build_would_take_out(cli, cube, tmp_path):
    (moved := tmp_path / "moved.toml").write_text(GRID.read_text().replace('"rome"', '"madrid"'))
    said = cli("build", moved, "--out", cube, "--dry-run", "--json").json["warnings"]
    assert said == ["rome no longer matches the grid, and would be taken out of the cube."]
    assert cli("build", GRID, "--out", cube, "--dry-run", "--json").json["warnings"] == []


def write_weather(path, warmer_k):
    weather = bundled_weather("rome")
    times = np.arange("2019-01-01T00:00", "2020-01-01T00:00", 60, dtype="datetime64[m]")
    rows = zip(times, weather.temperature_c + warmer_k, weather.ghi_w_per_m2, strict=True)
    path.write_text(
        "time,temperature,ghi\n" + "".join(f"{t},{c:.1f},{g:.0f}\n" for t, c, g in rows)
    )


def test_an_own_site_follows_its_weather_and_is_served_without_the_file(cli, tmp_path):
    file, folder = tmp_path / "weather.csv", tmp_path / "cube"
    keys = {"weather_file": str(file), "latitude": 41.9, "longitude": 12.5, "country": "IT"}
    own = grid(sites=["town"], site={"town": keys | {"timezone": "UTC+1"}})
    write_weather(file, 0)
    build(own, folder)
    write_weather(file, -2.5)
    assert "weather_sha256" in build(own, folder).warnings[0]

    asked = {"site": keys | {"timezone": "UTC+1"}, "heat": {"annual_mwh": 5000}}
    from_file = heatfront.optimise(heatfront.Scenario.model_validate(asked), cube=folder)
    file.unlink()
    served = cli(
        "optimise", "--cube", folder, "--location", "cube:town", "--heat", "5GWh", "--json"
    ).json
    assert (from_file.method, served["method"]) == ("cube", "cube")
    assert served["front"][0]["lcoe_eur_per_mwh"] == pytest.approx(
        from_file.front[0].lcoe_eur_per_mwh
    )
    plants = [{"gas_boiler_kw": 1e4}]
    kept = heatfront.Scenario(**asked | {"site": {"location": "cube:town"}, "plants": plants})
    assert heatfront.evaluate(kept, cube=folder).heat_peak_kw == from_file.heat_peak_kw
    assert heatfront.replay(kept, cube=folder)["gas_boiler_kw"].sum() == pytest.approx(5e6)


def test_a_full_disk_keeps_the_old_cube_and_the_finished_chunks(cli, cube, tmp_path, monkeypatch):
    old_answer = cli(*ASK, "--cube", cube).json
    changed = tmp_path / "changed.toml"
    changed.write_text(GRID.read_text() + "[technologies.biomass_boiler]\nmin_load = 0.1\n")
    room = iter(range(4))

    def sync(_descriptor):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", sync)
        failed = cli("build", changed, "--out", cube)
    assert failed.status == 1
    assert "No space left" in failed.err
    assert "Run the same command again" in failed.err
    assert not list(cube.rglob("*.partial"))
    assert cli(*ASK, "--cube", cube).json == old_answer

    assert 0 < cli("build", changed, "--out", cube, "--json").json["simulated_rows"] < 72
    build(Grid.from_file(changed), tmp_path / "fresh")
    assert contents(cube) == contents(tmp_path / "fresh")


def test_an_unfinished_first_build_is_not_a_cube(cli, cube):
    (cube / "manifest.json").unlink()
    assert "has not finished" in cli(*ASK, "--cube", cube).err
    assert build(grid(), cube).simulated_rows == 0


def test_two_builders_take_turns(undisturbed, tmp_path, monkeypatch):
    saved, save = [], site_folder.SiteFolder.save
    monkeypatch.setattr(
        site_folder.SiteFolder, "save", lambda s, n, c: (saved.append(n), save(s, n, c))
    )
    with ThreadPoolExecutor(2) as builders:
        done = list(builders.map(lambda _: build(grid(), tmp_path), range(2)))
    assert sorted(built.simulated_rows for built in done) == [0, 72]
    assert len(saved) == len(set(saved))
    assert contents(tmp_path) == contents(undisturbed)


def test_a_build_leaves_other_files_and_other_grids_alone(cube):
    mine = cube / "sites" / "notes" / "mine.parquet"
    mine.parent.mkdir()
    mine.write_text("mine")
    build(grid(alpha=[1]), cube)
    assert mine.read_text() == "mine"
    with pytest.raises(heatfront.InputError, match='grid "small"'):
        build(grid(name="other"), cube)


def test_a_dry_run_writes_nothing_and_counts_right(cli, undisturbed, tmp_path):
    found = cli("build", GRID, "--out", tmp_path / "new", "--dry-run", "--json").json
    assert not (tmp_path / "new").exists()
    assert (found["rows"], found["missing_rows"]) == (read_manifest(undisturbed).rows, 72)
    assert found["bytes"] == pytest.approx(sum(map(len, contents(undisturbed).values())), rel=0.15)
    assert found["seconds"] >= 0


def test_the_shipped_grids_are_valid_and_one_has_100_million_rows():
    rows = {}
    for path in ROOT.glob("build_db/grids/*.toml"):
        shipped = Grid.from_file(path)
        if shipped.selection:
            continue
        job = shipped.job(shipped.site_names()[0])
        specs = site_folder.chunk_specs(job)
        rows[path.stem] = len(shipped.site_names()) * sum(s.rows for s in specs if not s.is_guide)
    assert rows["europe_fine"] >= 100_000_000
