"""A grid that builds in a moment, and ways to look at a cube's folder."""

from pathlib import Path

from heatfront.inputs.toml_file import read_toml
from heatfront.search.grid import Grid

GRID = Path(__file__).with_name("small.toml")
ASK = ("optimise", "--location", "rome", "--heat", "10GWh", "--cold", "1.2GWh", "--json")


def grid(**changes):
    return Grid.model_validate(read_toml(GRID) | changes)


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != ".lock")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def written(folder):
    """When each Parquet file was last written."""
    return {path: path.stat().st_mtime_ns for path in folder.glob("sites/*/*.parquet")}
