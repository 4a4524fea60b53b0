"""Reading a cube. No file is used before its checksum has been checked."""

import glob
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from threading import Lock
from typing import Any

import duckdb
import numpy as np
from cachetools import LRUCache, cached
from numpy.typing import NDArray

from heatfront.catalogue.entries import technologies
from heatfront.columns import Columns, row_count
from heatfront.cube.manifest import MANIFEST, Chunk, Manifest, StoredFile, no_cube, read_manifest

# Reading a node takes many times as long as pricing it, so recent nodes stay in memory.
_CACHE_BYTES = 256 * 2**20


def current_manifest(folder: Path) -> Manifest:
    """The manifest, read again only when a build has replaced it."""
    try:
        facts = (folder / MANIFEST).stat()
    except (FileNotFoundError, NotADirectoryError):
        raise no_cube(folder) from None
    return _manifest(folder.absolute(), (facts.st_ino, facts.st_mtime_ns, facts.st_size))


@lru_cache(maxsize=4)
def _manifest(folder: Path, _version: tuple[int, ...]) -> Manifest:
    return read_manifest(folder)


@cache
def _database() -> duckdb.DuckDBPyConnection:
    return duckdb.connect(config={"autoinstall_known_extensions": False})


def read_columns(folder: Path, files: Sequence[StoredFile], columns: str) -> Columns:
    # DuckDB takes every path for a pattern.
    paths = [glob.escape(str(file.checked_path(folder))) for file in files]
    query = f"SELECT {columns} FROM read_parquet(?, hive_partitioning = false)"
    with _database().cursor() as cursor:
        return dict(cursor.execute(query, [paths]).fetchnumpy())  # type: ignore[arg-type]


def is_absent(column: NDArray[Any]) -> bool:
    """Whether a node's column is all zeros, which are kept as a single one."""
    return column.strides == (0,)


def _bytes(table: Columns) -> int:
    return sum(column.nbytes for column in table.values() if not is_absent(column))


@cached(
    LRUCache(_CACHE_BYTES, getsizeof=_bytes),
    key=lambda folder, chunks: (folder, *(chunk.sha256 for chunk in chunks)),
    lock=Lock(),
)
def read_node(folder: Path, chunks: Sequence[Chunk]) -> Columns:
    """Sizes and flows of one node's plants, in the grid's order."""
    table = read_columns(folder, chunks, "* EXCLUDE (site, alpha, beta, plant)")
    # A cube that is older than a technology has none of it.
    for unit in technologies().values():
        for name in (unit.size_key, *[unit.output_key] * (unit.role != "store")):
            table.setdefault(name, np.zeros(row_count(table), np.float32))
    return {
        n: c if c.any() else np.broadcast_to(c.dtype.type(0), c.shape) for n, c in table.items()
    }
