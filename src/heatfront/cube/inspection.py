"""Describing, checking and querying a cube."""

import glob
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import reduce
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from heatfront.base.errors import InputError, Problem, quoted, suggest
from heatfront.base.schema import Model
from heatfront.cube import REFERENCE_MWH
from heatfront.cube.manifest import DamagedCubeError, StoredFile, StoredSite, read_manifest
from heatfront.operation import MODEL_VERSION

if TYPE_CHECKING:
    import pandas as pd


class SiteInfo(Model):
    site: str
    label: str
    rows: int
    heat_mwh: tuple[float, float]
    beta: tuple[float, ...]
    fingerprint: str
    current: bool
    """Whether this heatfront's model would give the same rows."""


class CubeInfo(Model):
    format_version: int
    written_by: str
    grid: str
    rows: int
    guide_rows: int
    files: int
    bytes: int
    sites: list[SiteInfo]


def cube_info(folder: Path) -> CubeInfo:
    manifest = read_manifest(folder)
    files = [file for site in manifest.sites.values() for file in site.files()]
    return CubeInfo(
        format_version=manifest.format_version,
        written_by=manifest.written_by,
        grid=manifest.grid,
        rows=manifest.rows,
        guide_rows=sum(chunk.rows for site in manifest.sites.values() for chunk in site.guides),
        files=len(files),
        bytes=sum(file.bytes for file in files),
        sites=[
            SiteInfo(
                site=name,
                label=site.place.label,
                rows=site.rows,
                heat_mwh=(
                    site.recipe.alpha[0] * REFERENCE_MWH,
                    site.recipe.alpha[-1] * REFERENCE_MWH,
                ),
                beta=site.recipe.beta,
                fingerprint=site.fingerprint,
                current=site.recipe.model_version == MODEL_VERSION,
            )
            for name, site in manifest.sites.items()
        ],
    )


def verify(folder: Path) -> tuple[int, list[Problem]]:
    """How many files were checked, and what is wrong with any."""
    try:
        sites = read_manifest(folder).sites.values()
    except DamagedCubeError as error:
        return 0, [Problem(error.problems[0].place, "is damaged")]
    files = [file for site in sites for file in site.files()]
    faults = ((file, file.fault(folder)) for file in files)
    return len(files), [Problem(str(folder / file.path), fault) for file, fault in faults if fault]


def query_cube(cube: str | PathLike[str], sql: str, *, sites: Sequence[str] = ()) -> "pd.DataFrame":
    """Run one SELECT on the views `flows`, `guides` and `hours`, of all sites or of those named."""
    with selection(Path(cube), sql, sites) as rows:
        frame: pd.DataFrame = rows.df()
        return frame


@contextmanager
def selection(folder: Path, sql: str, only: Sequence[str]) -> Iterator[duckdb.DuckDBPyRelation]:
    """Every file that a view reads has had its checksum checked."""
    sites = read_manifest(folder).sites
    for name in set(only) - sites.keys():
        raise InputError("--site", f"{quoted(name)} is not in this cube. {suggest(name, sites)}")
    chosen = {name: site for name, site in sites.items() if not only or name in only}
    with duckdb.connect(
        config={"autoinstall_known_extensions": False, "temp_directory": ""}
    ) as database:
        try:
            statements = database.extract_statements(sql)
            if [statement.type for statement in statements] != [duckdb.StatementType.SELECT]:
                raise InputError("SQL", "a cube can only be read. Give one SELECT statement.")
            _add_views(database, folder, chosen, sql.lower())
            yield database.sql(sql)
        except duckdb.Error as error:
            raise InputError(
                "SQL", f"{str(error)[:1000]}\nDESCRIBE flows lists the columns."
            ) from None


def _add_views(database: Any, folder: Path, sites: dict[str, StoredSite], sql: str) -> None:
    def read(files: Sequence[StoredFile]) -> Any:
        paths = [glob.escape(str(file.checked_path(folder))) for file in files]
        return database.read_parquet(paths, hive_partitioning=False)

    # A view that the query does not name is not made, so that its files need not be checked.
    chunks = [chunk for site in sites.values() for chunk in site.chunks]
    if "flows" in sql:
        read(chunks).create_view("flows")
    if "guides" in sql:
        guides = [chunk for site in sites.values() for chunk in site.guides]
        (read(guides) if guides else read(chunks[:1]).limit(0)).create_view("guides")
    if "hours" in sql:
        # The manifest allows only letters, digits, - and _ in a site's name.
        parts = [
            read([site.drivers]).project(f"'{name}' AS site, row_number() OVER () - 1 AS hour, *")
            for name, site in sites.items()
        ]
        reduce(lambda a, b: a.union(b), parts).create_view("hours")
