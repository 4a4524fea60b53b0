"""Building a cube, or whatever part of it is missing."""

import re
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filelock import FileLock, Timeout

from heatfront.base.errors import InputError
from heatfront.base.files import PARTIAL_SUFFIX
from heatfront.base.home import default_cube
from heatfront.base.progress import progress_bar
from heatfront.base.threads import as_they_finish
from heatfront.base.version import __version__
from heatfront.cube.chunks import ChunkSpec, in_tasks, simulate_chunks
from heatfront.cube.jobs import BuildPlan
from heatfront.cube.manifest import (
    MANIFEST,
    SITES,
    DamagedCubeError,
    Manifest,
    StoredSite,
    read_manifest,
    write_manifest,
)
from heatfront.cube.recipe import Recipe
from heatfront.cube.site_folder import SiteFolder

if TYPE_CHECKING:
    from heatfront.cube.cluster import Workers

_SITE_FOLDER = re.compile(r"(?P<site>[\w-]+)-[0-9a-f]{16}")


@dataclass(frozen=True)
class Built:
    manifest: Manifest
    simulated_rows: int
    warnings: list[str]


def build(
    grid: BuildPlan,
    folder: Path,
    *,
    only: Sequence[str] = (),
    workers: "Workers | None" = None,
    progress: bool = False,
) -> Built:
    """Bring the cube in `folder` up to the grid; with `only`, just those sites.

    Until the manifest is replaced, in one step at the end, readers see the old cube whole. With
    no `workers`, plain threads do the work, and dask is not started.
    """
    if folder.exists() and not folder.is_dir():
        raise InputError(str(folder), "this is a file. Name a folder for the cube.")
    folder.mkdir(parents=True, exist_ok=True)
    with _only_builder(folder, say_so=progress):
        old = _old_sites(grid, folder)
        folders = [SiteFolder(folder, grid.job(name)) for name in only or grid.site_names()]
        try:
            rows = _simulate_missing(grid, folders, workers, progress=progress)
            sites = _still_current(grid, old, only) | {
                site.job.name: site.finished() for site in folders
            }
            manifest = Manifest(
                written_by=f"heatfront {__version__}",
                grid=grid.cube_name,
                rows=sum(site.rows for site in sites.values()),
                sites=dict(sorted(sites.items())),
            )
            write_manifest(folder, manifest)
        except OSError as error:
            error.add_note(
                "What is finished is kept. Run the same command again to go on from there."
            )
            raise
        _remove_leftovers(folder, manifest, only)
    warnings = [
        f"{path} was damaged, and was made again." for site in folders for path in site.damaged
    ]
    recipes = {name: site.recipe for name, site in sites.items()}
    return Built(manifest, rows, warnings + list(_losses(old, recipes, "was")))


def coming_losses(grid: BuildPlan, folder: Path, only: Sequence[str]) -> list[str]:
    """What of the cube in `folder` a build would replace or take out."""
    old = _old_sites(grid, folder)
    kept = {name: site.recipe for name, site in _still_current(grid, old, only).items()}
    built = {name: grid.job(name).recipe for name in only or grid.site_names()}
    return list(_losses(old, kept | built, "would be"))


def _losses(old: dict[str, StoredSite], new: dict[str, Recipe], was: str) -> Iterator[str]:
    for name, site in old.items():
        if name not in new:
            yield f"{name} no longer matches the grid, and {was} taken out of the cube."
        elif site.fingerprint != new[name].fingerprint:
            changed = [key for key, value in site.recipe if value != getattr(new[name], key)]
            yield f"{name} {was} built afresh, because these changed: {', '.join(changed)}."


@contextmanager
def _only_builder(folder: Path, *, say_so: bool) -> Iterator[None]:
    """The system releases this lock if its holder dies, so there is never one to clear."""
    lock = FileLock(folder / ".lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        if say_so:
            print(f"Another build is writing to {folder}. Waiting for it ...", file=sys.stderr)
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def _simulate_missing(
    grid: BuildPlan, folders: list[SiteFolder], workers: "Workers | None", *, progress: bool
) -> int:
    rows = sum(spec.rows for site in folders for spec in site.missing())
    if not rows:
        return 0
    where = folders[0].job.place.label if len(folders) == 1 else f"{len(folders)} sites"
    title = f"Building the {grid.cube_name} cube for {where} ({rows:,} plant-years)"
    with progress_bar(title, rows, show=progress) as advance, _running(workers) as run:
        for (site, specs), files in run(simulate_chunks, _tasks(folders)):
            for spec, content in zip(specs, files, strict=True):
                site.save(spec.id, content)
                advance(spec.rows)
    return rows


@contextmanager
def _running(workers: "Workers | None") -> Iterator[Callable[..., Iterator[tuple[Any, Any]]]]:
    if workers is None:
        yield as_they_finish
        return
    from heatfront.cube.cluster import connect
    from heatfront.cube.tasks import run_tasks

    with connect(workers) as client:
        yield partial(run_tasks, client, patience_seconds=workers.patience_seconds)


def _tasks(
    folders: list[SiteFolder],
) -> Iterator[tuple[tuple[SiteFolder, list[ChunkSpec]], tuple[Any, ...]]]:
    for site in folders:
        if missing := site.missing():
            work = site.work()
            yield from (((site, specs), (work, specs)) for specs in in_tasks(missing))


def _old_sites(grid: BuildPlan, folder: Path) -> dict[str, StoredSite]:
    if not (folder / MANIFEST).exists():
        return {}
    # In a folder that the user names, the file could be another program's.
    is_ours = folder == default_cube(grid.cube_name)
    try:
        old = read_manifest(folder)
    except OSError:
        if is_ours:
            return {}
        raise
    except DamagedCubeError:
        if is_ours or (folder / SITES).is_dir():
            return {}
        raise InputError(
            str(folder), f"its {MANIFEST} is not a cube's. Choose another folder for the cube."
        ) from None
    if old.grid != grid.cube_name:
        raise InputError(
            str(folder),
            f'it holds a cube of the grid "{old.grid}", which "{grid.cube_name}" would replace. '
            "Choose another folder, or delete this one first.",
        )
    return old.sites


def _still_current(
    grid: BuildPlan, old: dict[str, StoredSite], only: Sequence[str]
) -> dict[str, StoredSite]:
    """The old cube's sites that this build leaves alone and that still match the grid."""
    others = set(grid.site_names()) - set(only) if only else set()
    return {
        name: site
        for name, site in old.items()
        if name in others and site.fingerprint == grid.job(name).recipe.fingerprint
    }


def _remove_leftovers(folder: Path, manifest: Manifest, only: Sequence[str]) -> None:
    """Delete what the builder once wrote and the manifest no longer names, and nothing else."""
    wanted = {folder / file.path for site in manifest.sites.values() for file in site.files()}
    wanted_folders = {path.parent for path in wanted}
    for unfinished in folder.glob(f".*{PARTIAL_SUFFIX}"):
        unfinished.unlink()
    for site_folder in (folder / SITES).iterdir():
        named = _SITE_FOLDER.fullmatch(site_folder.name)
        if not named or (only and named["site"] not in only):
            continue
        if site_folder not in wanted_folders:
            shutil.rmtree(site_folder)
            continue
        for path in site_folder.iterdir():
            if path not in wanted and path.suffix in (".parquet", PARTIAL_SUFFIX):
                path.unlink()
