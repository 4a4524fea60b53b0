"""Reading a cube. No file is used before its checksum has been checked."""

import glob
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from threading import Lock

import duckdb
from cachetools import LRUCache, cached

from heatfront.cube.columns import Node, Stored, node_from
from heatfront.cube.manifest import (
    MANIFEST,
    MEND,
    Chunk,
    DamagedCubeError,
    Manifest,
    StoredFile,
    no_cube,
    read_manifest,
)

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


def read_columns(folder: Path, files: Sequence[StoredFile], columns: str) -> Stored:
    # DuckDB takes every path for a pattern.
    paths = [glob.escape(str(file.checked_path(folder))) for file in files]
    query = f"SELECT {columns} FROM read_parquet(?, hive_partitioning = false)"
    with _database().cursor() as cursor:
        return dict(cursor.execute(query, [paths]).fetchnumpy())  # type: ignore[arg-type]


@cached(
    LRUCache(_CACHE_BYTES, getsizeof=lambda node: node.amounts.nbytes + node.dispatch.nbytes),
    key=lambda folder, chunks: (folder, *(chunk.sha256 for chunk in chunks)),
    lock=Lock(),
)
def read_node(folder: Path, chunks: Sequence[Chunk]) -> Node:
    """One node's plants, in the grid's order."""
    stored = read_columns(folder, chunks, "* EXCLUDE (site, alpha, beta, plant)")
    try:
        return node_from(stored)
    except KeyError as missing:
        raise DamagedCubeError(
            str(folder / chunks[0].path), f"this file has no column {missing}. {MEND}"
        ) from None
