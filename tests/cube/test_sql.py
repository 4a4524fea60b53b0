"""A query reads the cube's three views, and can touch nothing else."""

import pandas as pd
import pytest

import heatfront
from tests.cube.small import contents

MODES = [(), ("--json",), ("--out", "rows.csv"), ("--json", "--out", "rows.parquet")]
REACHING = [
    "FROM enable_profiling(format := 'json', save_location := '{manifest}')",
    "FROM enable_profiling(format := 'json', save_location := '{chunk}'), flows",
    "FROM query('FROM enable_profiling(save_location := ''new.json'')')",
    "FROM enable_logging(storage := 'file', storage_path := 'new.csv')",
    "WITH copied AS (COPY (SELECT 1) TO '{chunk}' (USE_TMP_FILE false)) FROM flows",
    "WITH copied AS (COPY (SELECT 1) TO 'rows.csv') SELECT 1",
    "FROM read_text('private.csv')",
    "FROM 'private.csv'",
    "FROM glob('*')",
    "COPY flows TO 'new.csv'",
]


@pytest.mark.parametrize("query", REACHING)
def test_no_query_reaches_a_file_in_any_mode(cli, cube, tmp_path, query):
    (tmp_path / "private.csv").write_text("word\nconfidential\n")
    (tmp_path / "rows.csv").write_text("an earlier result")
    files = {"manifest": cube / "manifest.json", "chunk": next(cube.glob("sites/*/flows-*"))}
    sql = query.format(**{name: str(path).replace("'", "''") for name, path in files.items()})
    before = contents(tmp_path)
    for mode in MODES:
        run = cli("cube", "sql", cube, sql, *mode)
        assert (run.status, run.out) == (2, "")
        assert "can only be read" in run.err
    with pytest.raises(heatfront.InputError, match="can only be read"):
        heatfront.query_cube(cube, sql)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("name", "read"), [("rows.csv", pd.read_csv), ("it's [1].parquet", pd.read_parquet)]
)
def test_rows_are_saved_over_an_older_file(cli, cube, tmp_path, name, read):
    (tmp_path / name).write_text("older")
    sql = "SELECT alpha, count(*) AS plants FROM flows GROUP BY alpha ORDER BY alpha"
    rows = cli("cube", "sql", cube, sql, "--out", name, "--json").json
    assert rows == [{"alpha": 0.5, "plants": 30}, {"alpha": 2, "plants": 30}]
    assert read(tmp_path / name).to_dict("records") == rows
    assert {path.name for path in tmp_path.iterdir()} == {cube.name, name}


def test_rows_are_not_saved_over_the_cube(cli, cube, undisturbed):
    run = cli("cube", "sql", cube, "FROM flows", "--out", next(cube.glob("sites/*/drivers-*")))
    assert "among the cube's own files" in run.err
    assert contents(cube) == contents(undisturbed)


def test_a_view_can_be_read_twice_in_one_query_and_hours_are_in_order(cube):
    twice = "SELECT count(*) AS n FROM flows a JOIN flows b USING (alpha, beta, plant)"
    assert heatfront.query_cube(cube, twice).n[0] == 60
    hours = heatfront.query_cube(cube, "FROM hours")
    stored = pd.read_parquet(next(cube.glob("sites/*/drivers-*")))
    assert list(hours) == ["site", "hour", *stored]
    assert hours.set_index("hour").temperature_c.to_dict() == stored.temperature_c.to_dict()
