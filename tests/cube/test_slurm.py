"""SLURM's commands are stand-ins here, which run each job on this machine."""

import os
import signal
import time
from contextlib import suppress

import psutil
import pytest

from heatfront.base.errors import ServiceError
from heatfront.cube import cluster, slurm_jobs
from heatfront.cube.slurm import Slurm
from heatfront.cube.slurm_jobs import Jobs
from heatfront.cube.tasks import run_tasks
from tests.cube.small import GRID

# A job's id is that of its process group. It is in the queue while its file is.
COMMANDS = {
    "sbatch": """
        if [ -e refusal ] && [ "$(wc -l < submitted)" -ge "$(cat refusal)" ]; then
            echo "sbatch: error: Batch job submission failed: Invalid account" >&2; exit 1
        fi
        set -m
        bash -c "$(cat "$1")"$'\\ntouch ended/$$' > /dev/null 2>&1 &
        echo $! >> submitted
        echo "Submitted batch job $!"
    """,
    "squeue": """
        if [ -e deaf ]; then echo "Unable to contact slurm controller" >&2; exit 1; fi
        ids=${3#--jobs=}
        if [ -e "ended/$ids" ]; then echo "Invalid job id specified" >&2; exit 1; fi
        for id in ${ids//,/ }; do [ -e ended/$id ] || echo $id; done
    """,
    "scancel": 'for id in "$@"; do [ -e ended/$id ] || kill -KILL -- -$id; touch ended/$id; done',
}
RECIPE = 'jobs = 2\ncores = 2\nwalltime = "01:00:00"\nprologue = ["{}"]\n'


class StandIn:
    def __init__(self, folder):
        self.folder = folder
        (folder / "ended").mkdir(parents=True)
        (folder / "submitted").touch()
        for name, body in COMMANDS.items():
            (folder / name).write_text(f'#!/usr/bin/env bash\ncd "$(dirname "$0")"\n{body}\n')
            (folder / name).chmod(0o755)

    def submitted(self):
        return (self.folder / "submitted").read_text().split()

    def queued(self):
        return [job for job in self.submitted() if not (self.folder / "ended" / job).exists()]

    def end(self, job):
        with suppress(ProcessLookupError):
            os.killpg(int(job), signal.SIGKILL)
        (self.folder / "ended" / job).touch()

    def refuse_after(self, jobs):
        (self.folder / "refusal").write_text(str(jobs))


@pytest.fixture
def slurm(tmp_path, monkeypatch):
    stand_in = StandIn(tmp_path / "slurm")
    monkeypatch.setenv("PATH", f"{stand_in.folder}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("DASK_CONFIG", os.fspath(tmp_path / "dask"))
    monkeypatch.setattr(slurm_jobs, "_ASK_SECONDS", 0.05)
    monkeypatch.setattr(slurm_jobs, "_LOOK_SECONDS", 0.05)
    yield stand_in
    left = stand_in.queued()
    for job in left:
        stand_in.end(job)
    assert left == []


@pytest.fixture
def loopback():
    cards = psutil.net_if_addrs().items()
    return next(name for name, found in cards if any(a.address == "127.0.0.1" for a in found))


@pytest.fixture
def build(cli, tmp_path, loopback):
    def run(prologue):
        (tmp_path / "s.toml").write_text(RECIPE.format(prologue) + f'interface = "{loopback}"')
        return cli("build", GRID, "--out", "cube", "--slurm", "s.toml", "--wait", "60")

    return run


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_job_of_two_cores_is_replaced_until_sbatch_refuses(slurm, loopback):
    recipe = Slurm(jobs=1, cores=2, walltime="01:00:00", interface=loopback)
    slurm.refuse_after(2)
    with cluster.connect(cluster.Workers(slurm=recipe)) as client:
        until(lambda: len(client.nthreads()) == 2)
        first = set(client.nthreads())
        slurm.end(*slurm.submitted())
        until(lambda: len(set(client.nthreads()) - first) == 2)
        assert list(run_tasks(client, abs, [("task", (-1,))], 60)) == [("task", 1)]

        slurm.end(*slurm.queued())
        with pytest.raises(ServiceError, match="Invalid account"):
            list(run_tasks(client, abs, [("task", (-1,))], 60))


@pytest.mark.parametrize("accepted", [0, 1])
def test_a_refusal_fails_at_once_with_its_message_and_leaves_no_job(slurm, build, accepted):
    slurm.refuse_after(accepted)
    run = build("sleep 100")
    assert run.status == 1
    assert "Batch job submission failed: Invalid account" in run.err
    assert (len(slurm.submitted()), slurm.queued()) == (accepted, [])


def test_jobs_that_never_give_a_worker_are_not_submitted_for_ever(slurm, build):
    run = build("touch ended/$$; exit 1")
    assert run.status == 1
    assert any(f"slurm-{job}.out" in run.err for job in slurm.submitted())
    assert len(slurm.submitted()) <= 4


@pytest.mark.parametrize("squeue_answers", [True, False])
def test_a_waiting_job_is_left_and_one_that_lost_its_workers_is_replaced(
    slurm, monkeypatch, squeue_answers
):
    monkeypatch.setattr(slurm_jobs, "_STUCK_SECONDS", 0.1)
    if not squeue_answers:
        (slurm.folder / "deaf").touch()
    seen_once = iter([["heatfront_0-0", "heatfront_0-1"]])
    with Jobs(2, lambda _: "sleep 100", lambda: next(seen_once, [])).kept():
        until(lambda: len(slurm.submitted()) == 3)
        assert slurm.queued() == slurm.submitted()[1:]
