import shutil

import pytest

from heatfront.cube.builder import build
from heatfront.search.grid import Grid
from tests.cube.small import GRID


@pytest.fixture(scope="session")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("undisturbed")
    build(Grid.from_file(GRID), folder)
    return folder


@pytest.fixture
def cube(undisturbed, tmp_path):
    """A copy that a test may damage. Its name would be a pattern to DuckDB."""
    return shutil.copytree(undisturbed, tmp_path / "the cube's [1] copy")
