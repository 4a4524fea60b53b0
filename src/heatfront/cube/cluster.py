"""Getting a dask cluster: local, running elsewhere, or on SLURM. Past this, all three are alike."""

import logging
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

import dask.config
from distributed import Client, LocalCluster

from heatfront.base.errors import InputError, ServiceError, quoted
from heatfront.base.home import provide_temporary_folder
from heatfront.base.threads import thread_count
from heatfront.base.version import __version__
from heatfront.cube.slurm import Slurm, slurm_cluster

# With no dashboard the scheduler still opens an HTTP port, and by default on every interface.
NO_DASHBOARD = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
_CONNECT_SECONDS = 10
# dask watches itself every few milliseconds for its dashboard, on the cores that the workers need.
_QUIET = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "500ms",
    "distributed.admin.system-monitor.interval": "5s",
}


@dataclass(frozen=True)
class Workers:
    """Who does the work. With nothing set, threads of this process."""

    processes: int | None = None
    scheduler: str | None = None
    slurm: Slurm | None = None
    wait_seconds: float | None = None
    """How long to go on with no worker. Left alone, dask would wait for ever."""

    @property
    def patience_seconds(self) -> float:
        if self.wait_seconds is not None:
            return self.wait_seconds
        return 3600 if self.slurm else 60

    @property
    def threads(self) -> int:
        """As many as are known before the cluster is up."""
        if self.slurm:
            return self.slurm.jobs * self.slurm.cores
        return self.processes or thread_count()


@contextmanager
def connect(workers: Workers) -> Iterator[Client]:
    provide_temporary_folder()
    if workers.scheduler:
        with _client(workers.scheduler) as client:
            _check_installed(client)
            yield client
    else:
        with (
            dask.config.set(_QUIET),
            _own_cluster(workers) as cluster,
            Client(cluster, set_as_default=False) as client,
        ):
            yield client


def _own_cluster(workers: Workers) -> AbstractContextManager[Any]:
    if workers.slurm:
        return slurm_cluster(workers.slurm, NO_DASHBOARD)
    # The kernel releases the GIL, so threads scale. They also start at once, share one copy of
    # the libraries, and work in a script that has no `if __name__ == "__main__"`.
    return LocalCluster(
        n_workers=workers.processes or 1,
        threads_per_worker=1 if workers.processes else workers.threads,
        processes=bool(workers.processes),
        host="127.0.0.1",
        # dask's in-process protocol looks for a route to the internet, and warns without one.
        protocol="tcp",
        dashboard_address=None,
        scheduler_kwargs=NO_DASHBOARD,
        memory_limit=0,
        silence_logs=logging.CRITICAL,
    )


def _client(address: str) -> Client:
    try:
        return Client(address, set_as_default=False, timeout=_CONNECT_SECONDS)
    except (ValueError, TypeError):
        raise InputError(
            "--scheduler", f"{quoted(address)} is no address. Write it like tcp://HOST:8786."
        ) from None
    except OSError:
        raise InputError(
            "--scheduler",
            f"no dask scheduler answers at {quoted(address)}. Start one with `dask scheduler`, and "
            "give the address that it prints.",
        ) from None


def _check_installed(client: Client) -> None:
    """The scheduler needs heatfront too, because it unpacks each task.

    We ask through the standard library, which is there even where heatfront is not.
    """
    found = client.run(version, "heatfront", on_error="return")
    try:
        found["the scheduler"] = client.run_on_scheduler(version, "heatfront")
    except ImportError:
        found["the scheduler"] = None
    for where, installed in found.items():
        if installed != __version__:
            has = f"heatfront {installed}" if isinstance(installed, str) else "no heatfront"
            raise InputError(
                "--scheduler", f"{where} has {has}. Install heatfront {__version__} there."
            )


class Patience:
    """Gives up when there has been no worker for too long, or SLURM will give no more."""

    def __init__(self, client: Client, seconds: float) -> None:
        self._client, self._seconds, self._last_seen = client, seconds, time.monotonic()

    def threads(self) -> int:
        if jobs := getattr(self._client.cluster, "kept_jobs", None):
            jobs.check()
        count: int = sum(self._client.nthreads().values())
        if count:
            self._last_seen = time.monotonic()
        elif time.monotonic() - self._last_seen > self._seconds:
            raise ServiceError(
                f"The cluster has had no worker for {self._seconds:g} s. Start some, or "
                "raise --wait."
            )
        return count
