"""`select` and `build`."""

import os
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from heatfront.base.errors import InputError
from heatfront.cli.flags import Sites, text_flag
from heatfront.cli.output import AsJson, show
from heatfront.reports.document import Summary
from heatfront.reports.numbers import duration, file_size

if TYPE_CHECKING:
    from heatfront.cube.cluster import Workers
    from heatfront.cube.estimate import Estimate

_GridName = Annotated[str, typer.Argument(metavar="GRID", help="classic, standard or a grid file.")]
_Catalogue = Annotated[
    str | None, text_flag("--catalogue", "NAME", "For this catalogue, such as europe-2025.")
]
_Processes = Annotated[
    int | None, typer.Option(min=1, max=1024, metavar="N", help="Worker processes on this machine.")
]
_Scheduler = Annotated[
    str | None, text_flag("--scheduler", "ADDRESS", "Use a running dask scheduler.")
]
_SlurmRecipe = Annotated[
    Path | None, text_flag("--slurm", "FILE", "Submit SLURM jobs by this recipe.")
]
_Wait = Annotated[
    float | None,
    typer.Option(
        min=0,
        metavar="SECONDS",
        help="Give up after this long with no worker: 60, or 3600 on SLURM.",
    ),
]


def _crew(
    workers: int | None, scheduler: str | None, slurm: Path | None, wait: float | None
) -> "Workers":
    if sum(option is not None for option in (workers, scheduler, slurm)) > 1:
        raise InputError(
            "--workers", "only one of --workers, --scheduler and --slurm can apply. Give one."
        )

    from heatfront.cube.cluster import Workers
    from heatfront.cube.slurm import Slurm

    return Workers(workers, scheduler, Slurm.from_file(slurm) if slurm else None, wait)


def select(
    grid_name: _GridName,
    out: Annotated[
        Path | None, text_flag("--out", "FILE", "A Parquet file. Left out, the grid's own.")
    ] = None,
    catalogue: _Catalogue = None,
    workers: _Processes = None,
    scheduler: _Scheduler = None,
    slurm: _SlurmRecipe = None,
    wait: _Wait = None,
    as_json: AsJson = False,
) -> None:
    """Select the plants that a grid's cube is to hold: the fewest that stay near every front."""
    crew = _crew(workers, scheduler, slurm, wait)

    from heatfront.search.grid import BUILT_IN, load_grid
    from heatfront.search.selected import write_selected
    from heatfront.search.selection.stages import select

    grid = load_grid(grid_name, catalogue)
    if grid.selection is None:
        raise InputError(grid_name, "this grid has no [selection] table. Give a file with one.")
    if out is None and grid_name.lower() in BUILT_IN:
        raise InputError("--out", "a built-in grid's plants are part of heatfront. Name a file.")
    path = out or grid.selection_file
    _check_can_hold_plants(path)
    started = time.perf_counter()
    selected = select(grid, grid.selection, crew, progress=True)
    write_selected(path, selected.plants)
    seconds = time.perf_counter() - started
    facts = {
        "file": os.fspath(path),
        "seconds": round(seconds, 2),
        "kinds": [outcome.model_dump() for outcome in selected.outcomes],
    }
    lead = [f"The plants are in {path}. Selecting them took {duration(seconds)}."]
    lead += [outcome.in_words() for outcome in selected.outcomes]
    show(facts, Summary("", lead, []), as_json=as_json)


def _check_can_hold_plants(path: Path) -> None:
    """Before the work, which takes minutes."""
    if path.suffix.lower() != ".parquet" or path.is_dir():
        raise InputError(str(path), "selected plants are kept as Parquet. Name a .parquet file.")
    if not os.access(path.parent, os.W_OK):
        raise InputError(
            str(path), "its folder is missing, or cannot be written to. Name another file."
        )


def build(
    grid_name: _GridName,
    out: Annotated[
        Path | None, text_flag("--out", "DIR", "The cube's folder. Left out, the default cube.")
    ] = None,
    sites: Sites = None,
    catalogue: _Catalogue = None,
    workers: _Processes = None,
    scheduler: _Scheduler = None,
    slurm: _SlurmRecipe = None,
    wait: _Wait = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Only estimate rows, bytes and time.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Build a cube, or the part of it that is missing or damaged."""
    # Threads of this process need no dask, which takes seconds to start.
    is_local = not (workers or slurm or dry_run) and scheduler is None
    crew = None if is_local else _crew(workers, scheduler, slurm, wait)

    from heatfront.base.home import default_cube
    from heatfront.cube.builder import build
    from heatfront.search.grid import load_grid

    grid = load_grid(grid_name, catalogue)
    folder, only = (
        out or default_cube(grid.cube_name),
        list(dict.fromkeys(map(grid.find_site, sites or ()))),
    )
    if crew and dry_run:
        from heatfront.cube.estimate import estimate

        _show_estimate(estimate(grid, folder, only, crew), crew, as_json=as_json)
        return
    started = time.perf_counter()
    built = build(grid, folder, only=only, workers=crew, progress=True)
    seconds, manifest = time.perf_counter() - started, built.manifest
    facts = {
        "cube": os.fspath(folder),
        "rows": manifest.rows,
        "simulated_rows": built.simulated_rows,
        "sites": list(manifest.sites),
        "seconds": round(seconds, 2),
        "warnings": built.warnings,
    }
    done = (
        f"{built.simulated_rows:,} plant-years were simulated, in {duration(seconds)}."
        if built.simulated_rows
        else "Nothing was missing."
    )
    lead = [f"{folder} holds {manifest.rows:,} rows, for {', '.join(manifest.sites)}.", done]
    show(facts, Summary("", lead, [], warnings=built.warnings), as_json=as_json)


def _show_estimate(found: "Estimate", workers: "Workers", *, as_json: bool) -> None:
    from heatfront.cube.slurm import job_script

    lead = [
        f"Sites: {found.sites}. Rows: {found.rows:,}, and {found.guide_rows:,} that guide "
        "interpolation.",
        f"Size: about {file_size(found.bytes)}.",
        f"Still to simulate: {found.missing_rows:,} plant-years, about "
        f"{duration(found.core_seconds)} on "
        f"one core like this machine's, or {duration(found.seconds)} on {found.workers}.",
    ]
    script = {"job_script": job_script(workers.slurm)} if workers.slurm else {}
    show(
        found.model_dump() | script,
        Summary("", [*lead, *script.values()], [], warnings=found.warnings),
        as_json=as_json,
    )
