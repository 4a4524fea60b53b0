"""The automatic cube is a cache, so no damage to it may reach the user."""

import shutil
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

from heatfront.cube.hours import read_drivers
from heatfront.cube.reader import read_node
from heatfront.search import coverage, from_cube
from heatfront.search.interpolation_check import InterpolationCheck
from heatfront.web.app import create_app
from heatfront.web.settings import Settings
from tests.cube.small import ASK, contents, grid

BODY = {"site": {"location": "rome"}, "heat": {"annual_mwh": 10_000}, "cold": {"annual_mwh": 1200}}


@pytest.fixture
def automatic(undisturbed, tmp_path, monkeypatch):
    """The small cube in the place of the standard one. Every answer needs its hours."""
    small, in_doubt = grid(), InterpolationCheck._in_doubt
    monkeypatch.setenv("HEATFRONT_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(from_cube, "grid_of", lambda _: small)
    monkeypatch.setattr(coverage, "_default_recipe", lambda *_: small.job("rome").recipe)
    monkeypatch.setattr(InterpolationCheck, "_in_doubt", lambda *given: in_doubt(*given) | True)
    monkeypatch.setattr("heatfront.web.app._warm_up", lambda: None)
    return shutil.copytree(undisturbed, tmp_path / "home" / "cubes" / small.cube_name)


def truncate(path):
    path.write_bytes(path.read_bytes()[:100])


def make_unreadable(path):
    # Permissions would not stop root.
    path.unlink()
    path.symlink_to(path.name)


def with_all_sites_gone(manifest):
    truncate(manifest)
    shutil.rmtree(manifest.with_name("sites"))


def change_the_version(manifest):
    manifest.write_text(manifest.read_text().replace('"format_version": 1', '"format_version": 3'))


@pytest.mark.parametrize(
    ("pattern", "damage"),
    [
        ("sites/*/drivers-*", truncate),
        ("sites/*/drivers-*", Path.unlink),
        ("sites/*/drivers-*", make_unreadable),
        ("sites/*/flows-a001-b001-*", truncate),
        ("sites/*/guide-b000-*", make_unreadable),
        ("manifest.json", with_all_sites_gone),
        ("manifest.json", change_the_version),
    ],
)
def test_damage_is_mended_by_a_command_and_by_the_server(
    cli, automatic, undisturbed, pattern, damage
):
    whole, server = cli(*ASK).json, TestClient(create_app(Settings()))
    assert whole["method"] == "cube"
    for ask in (lambda: cli(*ASK).json, lambda: server.post("/v1/optimise", json=BODY).json()):
        (path,) = automatic.glob(pattern)
        damage(path)
        read_node.cache_clear()
        read_drivers.cache_clear()
        assert ask() == whole
        assert contents(automatic) == contents(undisturbed)


def test_a_newer_release_s_cube_is_left_alone_and_the_search_is_live(cli, automatic):
    (automatic / "manifest.json").write_text('{"format_version": 2}')
    before = contents(automatic)
    answer = cli(*ASK, "--grid", "classic").json
    assert answer["method"] == "live"
    assert "holds something else" in answer["method_note"]
    assert contents(automatic) == before
