"""Running a user's SQL on a cube.

A SELECT can write files too, through a table function or a COPY in its WITH clause. So DuckDB may
open no file at all, and gets the cube's rows from pyarrow.
"""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.dataset as ds

from heatfront.base.errors import InputError, quoted, suggest
from heatfront.base.files import replacing
from heatfront.cube.manifest import SITES, StoredFile, StoredSite, read_manifest

if TYPE_CHECKING:
    import pandas as pd

_CONFIG: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "temp_directory": "",
    # Otherwise a query could read any Python variable in reach as a table.
    "python_enable_replacements": False,
}
_ONLY_READ = "a cube can only be read"


def query_cube(cube: str | PathLike[str], sql: str, *, sites: Sequence[str] = ()) -> "pd.DataFrame":
    """Run one SQL query on a cube.

    Args:
        cube: The folder of a built cube.
        sql: One SELECT, in DuckDB's dialect, on the views `flows`, `guides` and `hours`.
        sites: The sites to read. By default, all are read.

    Returns:
        The query's rows. Each of the cube's columns has its unit in its name.
    """
    with selection(Path(cube), sql, sites) as rows:
        frame: pd.DataFrame = rows.df()
        return frame


def save_selection(folder: Path, sql: str, only: Sequence[str], out: Path) -> None:
    """As CSV or Parquet, by the name of `out`. If the query fails, `out` stays as it was."""
    if out.resolve().is_relative_to((folder / SITES).resolve()):
        raise InputError(str(out), "this is among the cube's own files. Give another name.")
    with replacing(out) as partial:
        partial.touch()
        with selection(folder, sql, only, may_write=partial) as rows:
            write = rows.write_csv if out.suffix.lower() == ".csv" else rows.write_parquet
            write(os.fspath(partial.absolute()), use_tmp_file=False)


@contextmanager
def selection(
    folder: Path, sql: str, only: Sequence[str], *, may_write: Path | None = None
) -> Iterator[duckdb.DuckDBPyRelation]:
    """Every file that a view reads has had its checksum checked."""
    sites = read_manifest(folder).sites
    for name in set(only) - sites.keys():
        raise InputError("--site", f"{quoted(name)} is not in this cube. {suggest(name, sites)}")
    chosen = {name: site for name, site in sites.items() if not only or name in only}
    with duckdb.connect(config=_CONFIG) as database:
        if may_write:
            database.execute("SET allowed_paths = ?", [[os.fspath(may_write.absolute())]])
        database.execute("SET enable_external_access = false; SET lock_configuration = true")
        try:
            statements = database.extract_statements(sql)
            if [statement.type for statement in statements] != [duckdb.StatementType.SELECT]:
                raise InputError("SQL", f"{_ONLY_READ}. Give one SELECT statement.")
            for name, rows in _views(folder, chosen, sql.lower()):
                database.register(name, rows)
            yield database.sql(sql)
        except duckdb.Error as error:
            raise InputError("SQL", _explained(error)) from None


def _explained(error: duckdb.Error) -> str:
    if isinstance(error, duckdb.PermissionException) or "has been locked" in str(error):
        return (
            f"{_ONLY_READ}, and a query can reach no other file and no setting. Select from "
            "flows, guides or hours, and save the rows with --out."
        )
    return f"{str(error)[:1000]}\nDESCRIBE flows lists the columns."


def _views(folder: Path, sites: dict[str, StoredSite], sql: str) -> Iterator[tuple[str, Any]]:
    def read(files: Sequence[StoredFile]) -> Any:
        paths = [os.fspath(file.checked_path(folder).absolute()) for file in files]
        return ds.dataset(paths, format="parquet")

    def hours(name: str, site: StoredSite) -> Any:
        table = read([site.drivers]).to_table()
        table = table.add_column(0, "hour", pa.array(np.arange(len(table), dtype=np.int64)))
        return table.add_column(0, "site", pa.repeat(name, len(table)))

    # A view that the query does not name is not made, so that its files need not be checked.
    chunks = [chunk for site in sites.values() for chunk in site.chunks]
    if "flows" in sql:
        yield "flows", read(chunks)
    if "guides" in sql:
        guides = [chunk for site in sites.values() for chunk in site.guides]
        yield "guides", read(guides) if guides else read(chunks[:1]).schema.empty_table()
    if "hours" in sql:
        yield "hours", pa.concat_tables(hours(name, site) for name, site in sites.items())
