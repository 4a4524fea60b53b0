"""Workers as SLURM jobs, through dask-jobqueue."""

import logging
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

from pydantic import Field, Strict

from heatfront.base.errors import InputError
from heatfront.base.schema import Text, matching
from heatfront.cube.slurm_jobs import Jobs
from heatfront.inputs.request_file import FileRequest


class Slurm(FileRequest):
    """A cluster recipe."""

    jobs: Annotated[int, Strict(), Field(ge=1, le=10_000)]
    """It says how many jobs to keep in the queue. One that ends is replaced."""
    cores: Annotated[int, Strict(), Field(ge=1, le=1024)]
    """It gives each job's cores. Each is one worker process."""
    walltime: Annotated[str, matching(r"(\d+-)?\d+:\d\d:\d\d", 'Write it like "02:30:00".')]
    """It gives each job's time, as "02:00:00". dask-jobqueue's own default is only 30 minutes."""
    memory_gb_per_core: Annotated[int, Strict(), Field(ge=1, le=1000)] = 2
    queue: Text | None = None
    account: Text | None = None
    interface: Text | None = None
    """The network interface on which the nodes reach this machine, such as "ib0"."""
    prologue: tuple[str, ...] = ()
    """Shell lines to run before the workers, as for loading modules."""
    directives: tuple[str, ...] = ()
    """More options for sbatch."""


def _job_options(slurm: Slurm) -> dict[str, Any]:
    return {
        "job_name": "heatfront",
        "cores": slurm.cores,
        "processes": slurm.cores,
        "memory": f"{slurm.cores * slurm.memory_gb_per_core}GiB",
        "walltime": slurm.walltime,
        "queue": slurm.queue,
        "account": slurm.account,
        "interface": slurm.interface,
        "job_script_prologue": list(slurm.prologue),
        "job_extra_directives": list(slurm.directives),
        "worker_extra_args": ["--no-dashboard"],
    }


def _jobqueue() -> Any:
    try:
        from dask_jobqueue import slurm
    except ImportError:
        raise InputError(
            "--slurm", 'it needs dask-jobqueue. Install heatfront as ".[slurm]".'
        ) from None
    return slurm


def job_script(
    slurm: Slurm, scheduler: str = "tcp://SCHEDULER:PORT", name: str = "heatfront_0"
) -> str:
    job = _jobqueue().SLURMJob(scheduler=scheduler, name=name, **_job_options(slurm))
    return str(job.job_script())


@contextmanager
def slurm_cluster(slurm: Slurm, scheduler_options: dict[str, Any]) -> Iterator[Any]:
    """dask-jobqueue gives the scheduler and the scripts. The cluster's `kept_jobs` submits them."""
    if not shutil.which("sbatch"):
        raise InputError(
            "--slurm", "there is no sbatch here. Run this on a login node of the cluster."
        )
    options = _job_options(slurm)
    with _jobqueue().SLURMCluster(
        scheduler_options=dict(scheduler_options), silence_logs=logging.CRITICAL, **options
    ) as cluster:
        cluster.kept_jobs = Jobs(
            slurm.jobs,
            lambda name: job_script(slurm, cluster.scheduler_address, name),
            lambda: cluster.sync(_worker_names, cluster.scheduler),
        )
        with cluster.kept_jobs.kept():
            yield cluster


async def _worker_names(scheduler: Any) -> list[str]:
    """It runs in the scheduler's own thread, so the list cannot change meanwhile."""
    return [str(worker.name) for worker in scheduler.workers.values()]
