"""The manifest: the one file that says what a cube holds. It is written last."""

import json
from collections import defaultdict
from functools import cached_property
from hashlib import sha256
from pathlib import Path
from typing import Annotated

from pydantic import Field, ValidationError

from heatfront.base.errors import InputError
from heatfront.base.files import write_atomically
from heatfront.base.schema import Model
from heatfront.cube.recipe import Recipe, checksum

FORMAT_VERSION = 1
MANIFEST = "manifest.json"
SITES = "sites"
MEND = "Copy the cube again, or mend it by running the same `heatfront build` on it."
# Within `StoredFile`, `bytes` is a field.
_Content = bytes


class DamagedCubeError(InputError):
    """A file of the cube is missing, or is not what the manifest says."""


class StoredFile(Model):
    # The pattern keeps a manifest from naming a file outside its cube.
    path: Annotated[str, Field(pattern=rf"^{SITES}/[\w-]+/[\w-]+\.parquet$")]
    rows: int
    bytes: int
    sha256: str

    def fault(self, folder: Path) -> str | None:
        """What is wrong with the file on disk, if anything."""
        return self._read(folder)[1]

    def checked_content(self, folder: Path) -> _Content:
        content, fault = self._read(folder)
        if fault:
            raise DamagedCubeError(str(folder / self.path), f"this file {fault}. {MEND}")
        return content

    def checked_path(self, folder: Path) -> Path:
        self.checked_content(folder)
        return folder / self.path

    def _read(self, folder: Path) -> tuple[_Content, str | None]:
        try:
            content = (folder / self.path).read_bytes()
        except FileNotFoundError:
            return b"", "is missing"
        except OSError as error:
            return b"", f"cannot be read ({error.strerror})"
        if len(content) != self.bytes:
            return b"", f"has {len(content):,} bytes where {self.bytes:,} were written"
        is_whole = sha256(content).hexdigest() == self.sha256
        return content, None if is_whole else "does not match its checksum"


class Chunk(StoredFile):
    """Consecutive plants of one node."""

    alpha: float
    beta: float


class StoredPlace(Model):
    label: str
    source: str
    year: int | None
    country: str | None
    latitude: float
    longitude: float
    utc_offset_hours: float
    sun_hours: float
    warnings: tuple[str, ...]


class StoredSite(Model):
    place: StoredPlace
    fingerprint: str
    recipe: Recipe
    rows: int
    drivers: StoredFile
    chunks: tuple[Chunk, ...]
    guides: tuple[Chunk, ...]
    """Nodes between the grid's betas. They serve interpolation, and are not counted as rows."""

    @cached_property
    def nodes(self) -> dict[tuple[float, float], list[Chunk]]:
        """The chunks and guides at each (alpha, beta)."""
        found = defaultdict(list)
        for chunk in (*self.chunks, *self.guides):
            found[chunk.alpha, chunk.beta].append(chunk)
        return dict(found)

    def files(self) -> list[StoredFile]:
        return [self.drivers, *self.chunks, *self.guides]


class Manifest(Model):
    format_version: int = FORMAT_VERSION
    written_by: str
    grid: str
    rows: int
    sites: dict[Annotated[str, Field(pattern=r"^[a-z0-9_-]+$")], StoredSite]


def write_manifest(folder: Path, manifest: Manifest) -> None:
    content = manifest.model_dump(mode="json")
    text = json.dumps(content | {"checksum": checksum(content)}, indent=1)
    write_atomically(folder / MANIFEST, text.encode() + b"\n")


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    damaged = DamagedCubeError(str(path), f"the manifest is damaged. {MEND}")
    try:
        content = json.loads(path.read_bytes())
    except (FileNotFoundError, NotADirectoryError):
        raise no_cube(folder) from None
    except (ValueError, RecursionError):
        raise damaged from None
    version = content.get("format_version") if isinstance(content, dict) else None
    if version is None:
        raise damaged
    stated = content.pop("checksum", None)
    if isinstance(version, int) and version > FORMAT_VERSION:
        if stated == checksum(content | {"format_version": FORMAT_VERSION}):
            # The number itself is what was damaged.
            raise damaged
        raise InputError(
            str(folder),
            f"this cube has format version {version}, which is newer than the {FORMAT_VERSION} "
            "that this heatfront reads. Upgrade heatfront, or build a cube with this version.",
        )
    if stated != checksum(content):
        raise damaged
    try:
        return Manifest.model_validate(content)
    except ValidationError:
        raise damaged from None


def no_cube(folder: Path) -> InputError:
    if (folder / SITES).is_dir():
        return InputError(
            str(folder), "this cube's build has not finished. Run the same `heatfront build` again."
        )
    return InputError(
        str(folder),
        f"there is no cube here (no {MANIFEST}). Check the path, or run `heatfront build`.",
    )
