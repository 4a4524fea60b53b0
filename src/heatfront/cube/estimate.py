"""What a build will take, from a timed sample of its own work."""

import time
from dataclasses import replace
from pathlib import Path

from heatfront.base.schema import Model
from heatfront.cube.builder import coming_losses
from heatfront.cube.chunks import ChunkSpec, Work, in_tasks, simulate_chunks
from heatfront.cube.cluster import Workers
from heatfront.cube.hours import reference_drivers
from heatfront.cube.jobs import BuildPlan
from heatfront.cube.site_folder import SiteFolder


class Estimate(Model):
    sites: int
    rows: int
    guide_rows: int
    missing_rows: int
    """Of both kinds: what a build would simulate now."""
    bytes: int
    """Of the whole cube; estimated, like the times."""
    core_seconds: float
    workers: int
    seconds: float
    warnings: list[str]
    """What of an existing cube would be replaced or taken out."""


def estimate(grid: BuildPlan, folder: Path, only: list[str], workers: Workers) -> Estimate:
    """Writes nothing, and starts no cluster."""
    sites = [SiteFolder(folder, grid.job(name)) for name in only or grid.site_names()]
    specs = [spec for site in sites for spec in site.specs]
    missing = [spec for site in sites for spec in site.missing()]
    core_seconds = size = 0.0
    for cooled in {spec.beta > 0 for spec in specs}:
        site = next(site for site in sites if any((s.beta > 0) == cooled for s in site.specs))
        seconds_per_row, bytes_per_row = _sample(
            site, [s for s in site.specs if (s.beta > 0) == cooled]
        )
        core_seconds += seconds_per_row * sum(s.rows for s in missing if (s.beta > 0) == cooled)
        size += bytes_per_row * sum(s.rows for s in specs if (s.beta > 0) == cooled)
    return Estimate(
        sites=len(sites),
        rows=sum(spec.rows for spec in specs if not spec.is_guide),
        guide_rows=sum(spec.rows for spec in specs if spec.is_guide),
        missing_rows=sum(spec.rows for spec in missing),
        bytes=round(size + len(sites) * len(sites[0].hours_file())),
        core_seconds=round(core_seconds, 1),
        workers=workers.threads,
        seconds=round(core_seconds / workers.threads, 1),
        warnings=coming_losses(grid, folder, only),
    )


def _sample(site: SiteFolder, specs: list[ChunkSpec]) -> tuple[float, float]:
    """Plants differ in what they cost to run, so take one task of each part, up to a few."""
    by_part = {task[0].first_plant: task for task in in_tasks(specs)[::-1]}
    tasks = [by_part[first] for first in sorted(by_part)]
    tasks = tasks[:: -(-len(tasks) // 3)]
    job = site.job
    work = Work(job.name, job.plants, job.parameters, reference_drivers(job))
    simulate_chunks(work, [replace(tasks[0][0], rows=1)])
    started = time.perf_counter()
    size = sum(len(file) for task in tasks for file in simulate_chunks(work, task))
    rows = sum(spec.rows for task in tasks for spec in task)
    return (time.perf_counter() - started) / rows, size / rows
