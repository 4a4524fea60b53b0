"""Reading a cube. No file is used before its checksum has been checked."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from threading import Lock
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from cachetools import LRUCache, cached
from numpy.typing import NDArray

from heatfront.cube.columns import KEYS, Node, Stored, node_from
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


def read_columns(folder: Path, files: Sequence[StoredFile]) -> Stored:
    """All their columns but the keys, which the manifest has too."""
    pieces: dict[str, list[NDArray[Any]]] = defaultdict(list)
    for file in files:
        parquet = pq.ParquetFile(pa.BufferReader(file.checked_content(folder)))
        names = [name for name in parquet.schema.names if name not in KEYS]
        table = parquet.read(names, use_threads=False)
        for name, column in zip(names, table.columns, strict=True):
            pieces[name] += map(_as_numpy, column.chunks)
    return {name: np.concatenate(parts) for name, parts in pieces.items()}


def _as_numpy(piece: pa.Array) -> NDArray[Any]:
    """Arrow's own way imports pandas, which takes longer than all the rest of a query."""
    if piece.type != pa.bool_():
        return np.from_dlpack(piece)
    bits = np.unpackbits(np.frombuffer(piece.buffers()[1], np.uint8), bitorder="little")
    return bits[piece.offset : piece.offset + len(piece)].astype(bool)


@cached(
    LRUCache(_CACHE_BYTES, getsizeof=lambda node: node.amounts.nbytes + node.dispatch.nbytes),
    key=lambda folder, chunks: (folder, *(chunk.sha256 for chunk in chunks)),
    lock=Lock(),
)
def read_node(folder: Path, chunks: Sequence[Chunk]) -> Node:
    """One node's plants, in the grid's order."""
    stored = read_columns(folder, chunks)
    try:
        return node_from(stored)
    except KeyError as missing:
        raise DamagedCubeError(
            str(folder / chunks[0].path), f"this file has no column {missing}. {MEND}"
        ) from None
