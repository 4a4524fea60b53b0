import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import heatfront
from heatfront.cube import reader
from heatfront.cube.builder import build
from heatfront.cube.manifest import DamagedCubeError
from heatfront.cube.reader import read_node
from heatfront.search import from_cube
from heatfront.search.interpolation_check import InterpolationCheck
from tests.cases import ROOT, scenario
from tests.cube.small import ASK, contents, grid, written

FORMAT_1 = Path(__file__).with_name("format_1")


def flip_a_byte(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    path.write_bytes(content)


def truncate(path):
    path.write_bytes(path.read_bytes()[:-9])


@pytest.mark.parametrize("damage", [flip_a_byte, truncate, Path.unlink])
@pytest.mark.parametrize("name", ["flows-a001-b001", "guide-b000", "drivers"])
def test_damage_is_named_never_served_and_mended_alone(cli, cube, undisturbed, damage, name):
    # What was checked and kept in memory is still right, so only a fresh read meets the damage.
    read_node.cache_clear()
    (path,) = cube.glob(f"sites/*/{name}-*")
    damage(path)
    others = {other: time for other, time in written(cube).items() if other != path}

    checked, asked = cli("cube", "verify", cube), cli(*ASK, "--cube", cube)
    assert checked.status == 1
    assert path.name in checked.out
    if name == "drivers":
        # This front has no need of the hours.
        assert asked.json == cli(*ASK, "--cube", undisturbed).json
    else:
        assert (asked.status, asked.out) == (2, "")
        assert path.name in asked.err
    assert path.name in cli("cube", "sql", cube, "SELECT * FROM flows, guides, hours LIMIT 1").err

    assert build(grid(), cube).simulated_rows == (0 if name == "drivers" else 12)
    assert others.items() <= written(cube).items()
    assert contents(cube) == contents(undisturbed)
    assert cli("cube", "verify", cube).status == 0


@pytest.mark.parametrize("damage", [flip_a_byte, truncate])
def test_a_damaged_manifest_is_named_and_mended_with_no_simulation(cli, cube, undisturbed, damage):
    damage(cube / "manifest.json")
    assert cli("cube", "verify", cube).status == 1
    assert "manifest is damaged" in cli(*ASK, "--cube", cube).err
    assert build(grid(), cube).simulated_rows == 0
    assert contents(cube) == contents(undisturbed)


def test_a_read_only_copy_answers_and_is_not_written_to(cli, cube, undisturbed):
    (cube / ".lock").unlink()
    for path in [*cube.rglob("*"), cube]:
        path.chmod(0o555)
    before = set(cube.rglob("*"))
    copied, original = (cli(*ASK, "--cube", folder).json for folder in (cube, undisturbed))
    assert (copied["method"], copied["front"]) == ("cube", original["front"])
    assert cli("cube", "sql", cube, "SELECT count(*) AS n FROM flows", "--json").json == [{"n": 60}]
    assert set(cube.rglob("*")) == before
    for path in [cube, *cube.rglob("*")]:
        path.chmod(0o755)


def test_format_1_opens_whole(cli):
    """The fixture is never rebuilt: it stands for the cubes that users keep."""
    info = cli("cube", "info", FORMAT_1, "--json").json
    assert (info["format_version"], info["rows"]) == (1, 60)
    assert cli("cube", "verify", FORMAT_1).status == 0
    sums = heatfront.query_cube(FORMAT_1, "SELECT sum(heat_demand_mwh) AS mwh FROM flows")
    assert sums.mwh[0] == pytest.approx(30 * 5000 + 30 * 20_000)
    answer = cli(*ASK, "--cube", FORMAT_1, "--method", "cube").json
    assert (answer["method"], answer["designs_considered"]) == ("cube", 12)


def test_a_cube_that_is_older_than_a_technology_has_none_of_it(cli, monkeypatch):
    whole = cli(*ASK, "--cube", FORMAT_1, "--method", "cube").json
    read = reader.read_columns
    monkeypatch.setattr(
        reader,
        "read_columns",
        lambda *given: {n: c for n, c in read(*given).items() if not n.startswith("waste_heat")},
    )
    read_node.cache_clear()
    assert cli(*ASK, "--cube", FORMAT_1, "--method", "cube").json == whole
    read_node.cache_clear()


def test_a_cube_that_lacks_only_a_heat_pump_s_input_is_damaged(monkeypatch):
    read = reader.read_columns
    monkeypatch.setattr(
        reader,
        "read_columns",
        lambda *given: {n: c for n, c in read(*given).items() if n != "air_heat_pump_input_mwh"},
    )
    read_node.cache_clear()
    with pytest.raises(DamagedCubeError, match="no column 'air_heat_pump_input_mwh'"):
        heatfront.optimise(scenario(), cube=FORMAT_1)


@pytest.fixture
def older_model(monkeypatch):
    """The cube's flows are then those of a model whose boilers made a tenth less heat."""
    interpolate = from_cube.interpolate

    def as_then(*given):
        flows = interpolate(*given)
        return replace(flows, output_mwh={n: mwh * 0.9 for n, mwh in flows.output_mwh.items()})

    monkeypatch.setattr(from_cube, "MODEL_VERSION", from_cube.MODEL_VERSION + 1)
    monkeypatch.setattr(from_cube, "interpolate", as_then)


def costs_against_evaluate(result):
    again = heatfront.evaluate(scenario(plants=result.front)).plants
    return [
        a.lcoe_eur_per_mwh / b.lcoe_eur_per_mwh for a, b in zip(result.front, again, strict=True)
    ]


@pytest.mark.usefixtures("older_model")
def test_a_cube_of_an_older_model_answers_alone_with_a_warning(undisturbed, monkeypatch):
    monkeypatch.delattr(InterpolationCheck, "resimulate")
    result = heatfront.optimise(scenario(), cube=undisturbed)
    assert result.method == "cube"
    assert "Build it again" in result.warnings[0]
    assert max(costs_against_evaluate(result)) < 0.97


@pytest.mark.usefixtures("older_model")
def test_its_selected_plants_are_not_fitted_to_a_limit_by_today_s_model():
    result = heatfront.optimise(scenario(search={"max_biomass_mwh": 4000}), progress=False)
    assert "fitted" not in result.method_note
    assert any("Set search.refine" in warning for warning in result.warnings)


@pytest.mark.usefixtures("older_model")
def test_refining_it_gives_a_front_of_today_s_model_alone(undisturbed):
    result = heatfront.optimise(scenario(search={"refine": True}), cube=undisturbed)
    assert result.method == "live"
    assert "simulated again before refining" in result.warnings[0]
    assert costs_against_evaluate(result) == pytest.approx([1] * len(result.front))


def test_a_newer_format_is_refused_and_left_alone(cli, tmp_path):
    newer = shutil.copytree(FORMAT_1, tmp_path / "newer")
    (newer / "manifest.json").write_text(json.dumps({"format_version": 2}))
    before = contents(newer)
    for words in (
        ("cube", "info", newer),
        (*ASK, "--cube", newer),
        ("build", "classic", "--out", newer),
    ):
        run = cli(*words)
        assert run.status == 2
        assert "format version 2, which is newer" in run.err
    assert contents(newer) == before


@pytest.mark.parametrize("path", sorted(ROOT.glob("db/queries/*.sql")), ids=lambda path: path.name)
def test_each_example_query_gives_rows(cli, undisturbed, path):
    rows = cli("cube", "sql", undisturbed, path, "--json").json
    assert len(rows) == 1
    assert rows[0].get("largest_gap", 0) < 1e-4


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("DROP VIEW flows", "can only be read"),
        ("SELECT 1; SELECT 2", "one SELECT"),
        ("SELECT nothing FROM flows", "DESCRIBE flows"),
        ("SELEC", "syntax error"),
    ],
)
def test_a_wrong_query_is_explained(cli, undisturbed, query, message):
    run = cli("cube", "sql", undisturbed, query)
    assert run.status == 2
    assert message in run.err
