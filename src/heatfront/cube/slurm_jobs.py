"""Keeping so many jobs in SLURM's queue.

dask's adaptive scaling cannot do this. It misses the end of a job that has several workers or that
never started one, and it only logs a refusal by `sbatch`.
"""

import os
import re
import subprocess
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from heatfront.base.errors import ServiceError

# The queue is asked only while a job has no worker, and seldom: its controller serves everybody.
_ASK_SECONDS = 10.0
_LOOK_SECONDS = 0.5
# A worker that dies is restarted within its job. A job that stays without one this long is stuck.
_STUCK_SECONDS = 60.0
_COMMAND_SECONDS = 120
_LEAST_FAILURES = 3
# The second form is that of --parsable.
_SUBMITTED = re.compile(r"^(?:Submitted batch job )?(\d+)(?:(?: on cluster |;)(\S+))?\s*$", re.M)


@dataclass
class _Job:
    id: str
    cluster: str | None
    last_worked: float | None = None


class Jobs:
    """`script` gives the script of a job with a name. Its workers are called NAME or NAME-N, and
    `workers` lists those that are connected."""

    def __init__(
        self, wanted: int, script: Callable[[str], str], workers: Callable[[], Sequence[str]]
    ) -> None:
        self._wanted, self._script, self._workers = wanted, script, workers
        self._names = (f"heatfront_{number}" for number in count())
        self._jobs: dict[str, _Job] = {}
        self._failed_ids: list[str] = []
        self._asked = time.monotonic()
        self._stop = threading.Event()
        self._failure: Exception | None = None

    @contextmanager
    def kept(self) -> Iterator[None]:
        """Submits them, replaces those that end, and at last cancels all."""
        keeper = threading.Thread(target=self._keep, name="SLURM jobs", daemon=True)
        try:
            self._fill()
            keeper.start()
            yield
        finally:
            self._stop.set()
            if keeper.is_alive():
                keeper.join()
            _cancel(list(self._jobs.values()))

    def check(self) -> None:
        """Raises what has stopped jobs from being replaced, if anything has."""
        if self._failure:
            raise self._failure

    def _keep(self) -> None:
        try:
            while not self._stop.wait(_LOOK_SECONDS):
                self._drop_ended()
                self._fill()
        except Exception as error:
            self._failure = error

    def _fill(self) -> None:
        while len(self._jobs) < self._wanted and not self._stop.is_set():
            name = next(self._names)
            self._jobs[name] = _submit(self._script(name))

    def _drop_ended(self) -> None:
        now, working = time.monotonic(), {name.partition("-")[0] for name in self._workers()}
        for name in working & self._jobs.keys():
            self._jobs[name].last_worked = now
        idle = {name: job for name, job in self._jobs.items() if name not in working}
        if not idle or now - self._asked < _ASK_SECONDS:
            return
        queued, self._asked = _still_queued(list(idle.values())), time.monotonic()
        for name, job in idle.items():
            is_stuck = job.last_worked is not None and now - job.last_worked > _STUCK_SECONDS
            if is_stuck:
                _cancel([job])
            if is_stuck or job.id not in queued:
                del self._jobs[name]
                if job.last_worked is None:
                    self._failed_ids.append(job.id)
                else:
                    self._failed_ids.clear()
        # One bad node does not stop a build that other jobs are getting on with.
        if working:
            self._failed_ids.clear()
        elif len(self._failed_ids) >= max(self._wanted, _LEAST_FAILURES):
            raise ServiceError(
                f"{len(self._failed_ids)} jobs in a row ended before a worker of theirs reached "
                f"this machine. Read the last one's log, usually slurm-{self._failed_ids[-1]}.out, "
                "and check the recipe's prologue and interface.",
                place="--slurm",
            )


def _submit(script: str) -> _Job:
    with TemporaryDirectory() as folder:
        file = Path(folder, "heatfront.sh")
        file.write_text(script, encoding="utf-8")
        done = _run("sbatch", os.fspath(file))
    if not done.returncode and (submitted := _SUBMITTED.search(done.stdout)):
        return _Job(submitted[1], submitted[2])
    said = " ".join(f"{done.stderr} {done.stdout}".split())[:1000].rstrip(".")
    raise ServiceError(
        f"sbatch did not take the job: {said or f'it ended with status {done.returncode}'}. "
        "Check the recipe against the cluster's rules; --dry-run shows the job script.",
        place="--slurm",
    )


def _still_queued(jobs: Sequence[_Job]) -> set[str]:
    """The ids of those that wait or run. If SLURM does not answer, none is taken to have ended."""
    ids = [job.id for job in jobs]
    with suppress(ServiceError):
        done = _run("squeue", "--noheader", "--format=%i", f"--jobs={','.join(ids)}", *_on(jobs))
        # Asked for one job alone, squeue fails once SLURM has forgotten it.
        if not done.returncode or "Invalid job id" in done.stderr:
            return set(re.findall(r"^\s*(\d+)", done.stdout, re.M))
    return set(ids)


def _cancel(jobs: Sequence[_Job]) -> None:
    # If this fails, their workers still end once they find no scheduler.
    if jobs:
        with suppress(ServiceError):
            _run("scancel", *_on(jobs), *(job.id for job in jobs))


def _on(jobs: Sequence[_Job]) -> list[str]:
    """A recipe's directives can send its jobs to another cluster."""
    clusters = sorted({job.cluster for job in jobs if job.cluster})
    return [f"--clusters={','.join(clusters)}"] if clusters else []


def _run(*command: str) -> subprocess.CompletedProcess[str]:
    # A user's own filters would hide jobs from squeue and scancel.
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("SQUEUE_", "SCANCEL_"))}
    try:
        return subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            errors="replace",
            env=environment,
            timeout=_COMMAND_SECONDS,
        )
    except subprocess.TimeoutExpired:
        cause = f"gave no answer in {_COMMAND_SECONDS} s"
    except OSError as error:
        cause = f"cannot be run ({error.strerror})"
    raise ServiceError(f"{command[0]} {cause}. Check that SLURM works here.", place="--slurm")
