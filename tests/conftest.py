import json
import os
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from heatfront.cli import main
from heatfront.cube.builder import build
from heatfront.search.grid import built_in_grid
from tests.services import stand_in

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def run_folder(tmp_path_factory):
    """One folder for the whole run. Parallel workers share it, so each cube is built once."""
    own = tmp_path_factory.getbasetemp()
    return own.parent if "PYTEST_XDIST_WORKER" in os.environ else own


@pytest.fixture(scope="session", autouse=True)
def home(run_folder):
    folder = run_folder / "home"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HEATFRONT_HOME", os.fspath(folder))
        # No test may reach a real service. With no scheme, no connection is even tried.
        patch.setenv("HEATFRONT_PVGIS_URL", "switched-off")
        patch.setenv("HEATFRONT_ENERGY_CHARTS_URL", "switched-off")
        yield folder


@pytest.fixture
def energy_charts(monkeypatch, tmp_path):
    with stand_in(monkeypatch, tmp_path) as server:
        yield server


@pytest.fixture(scope="session")
def classic_cube(run_folder):
    folder = run_folder / "classic"
    build(built_in_grid("classic"), folder)
    return folder


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*words: str | Path):
        with pytest.raises(SystemExit) as stopped:
            main([str(word) for word in words])
        return Run(stopped.value.code or 0, *capsys.readouterr())

    return run
