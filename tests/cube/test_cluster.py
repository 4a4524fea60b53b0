"""Real schedulers, workers and builders, as processes on loopback."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import psutil
import pytest
from distributed import Client

from heatfront.cube import cluster
from heatfront.cube.builder import build
from heatfront.cube.tasks import run_tasks
from heatfront.search.grid import Grid
from tests.cases import ROOT
from tests.cube.small import GRID, contents, written

DASK = (sys.executable, "-m", "dask")
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@pytest.fixture
def start():
    with ExitStack() as stack:

        def process(*words):
            started = stack.enter_context(subprocess.Popen(words, stderr=subprocess.DEVNULL))
            stack.callback(started.kill)
            return started

        yield process


@pytest.fixture
def scheduler(start, tmp_path):
    file = tmp_path / "scheduler.json"
    start(*DASK, "scheduler", "--port", "0", "--scheduler-file", file, *LOOPBACK)
    until(lambda: file.exists() and file.read_text().endswith("}"))
    return json.loads(file.read_text())["address"]


@pytest.fixture
def worker(start, scheduler, tmp_path):
    options = ("--nthreads", "1", "--no-nanny", "--local-directory", tmp_path / "worker")
    return lambda: start(*DASK, "worker", scheduler, *options, *LOOPBACK)


def test_a_build_outlives_its_workers_and_its_builder(start, scheduler, worker, tmp_path):
    long_grid, folder = tmp_path / "long.toml", tmp_path / "cube"
    long_grid.write_text(GRID.read_text().replace("[0.5, 2]", str(list(range(1, 31)))))
    command = (sys.executable, "-m", "heatfront", "build", long_grid, "--out", folder)
    first, builder = worker(), start(*command, "--scheduler", scheduler)

    until(lambda: len(written(folder)) > 5)
    first.kill()
    at_death = len(written(folder))
    worker()
    until(lambda: len(written(folder)) > at_death + 15)
    builder.kill()
    builder.wait()
    assert not (folder / "manifest.json").exists()
    finished = written(folder)

    assert start(*command, "--scheduler", scheduler).wait(120) == 0
    assert finished.items() <= written(folder).items()
    build(Grid.from_file(long_grid), tmp_path / "undisturbed")
    assert contents(folder) == contents(tmp_path / "undisturbed")


def test_a_cluster_that_cannot_work_is_reported(cli, scheduler, monkeypatch):
    command = ("build", GRID, "--out", "cube", "--scheduler", scheduler, "--wait", "0.5")
    idle = cli(*command)
    assert idle.status == 1
    assert "no worker for 0.5 s" in idle.err
    monkeypatch.setattr(cluster, "__version__", "99")
    assert "Install heatfront 99 there" in cli(*command).err


def test_an_absent_scheduler_is_reported(cli, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        run = cli("build", GRID, "--out", "cube", "--scheduler", address)
    assert run.status == 2
    assert "no dask scheduler answers" in run.err


def test_a_task_that_dask_gives_up_is_sent_again(scheduler, worker, tmp_path):
    # This is text, because the workers cannot import the tests.
    dies_once = "import os, pathlib; p = pathlib.Path({!r}); p.exists() or (p.touch(), os._exit(1))"
    with Client(scheduler, set_as_default=False) as client:
        client.run_on_scheduler(
            lambda dask_scheduler: setattr(dask_scheduler, "allowed_failures", 0)
        )
        worker(), worker()
        tasks = [("deadly", (dies_once.format(str(tmp_path / "died")), {}))]
        assert list(run_tasks(client, exec, tasks, 60)) == [("deadly", None)]
    assert (tmp_path / "died").exists()


def test_the_window_is_bounded_and_nothing_listens_beyond_loopback():
    drawn, lead = [], []
    tasks = ((drawn.append(n), (-n,)) for n in range(40))
    with cluster.connect(cluster.Workers()) as client:
        listening = [c.laddr.ip for c in psutil.Process().net_connections() if c.status == "LISTEN"]
        for done, _ in enumerate(run_tasks(client, abs, tasks, 60)):
            lead.append(len(drawn) - done)
    assert len(lead) == 40
    assert max(lead) <= 2 * (2 * cluster.Workers().threads + 1)
    assert set(listening) == {"127.0.0.1"}


def test_the_slurm_job_script_is_valid_shell_and_asks_for_the_recipe(cli, monkeypatch):
    command = ("build", GRID, "--out", "cube", "--slurm", ROOT / "build_db/clusters/slurm.toml")
    script = cli(*command, "--dry-run", "--json").json["job_script"]
    subprocess.run(["bash", "-n"], input=script, text=True, check=True)
    for wanted in (
        "-t 02:00:00",
        "--cpus-per-task=32",
        "--mem=64G",
        "--nworkers 32",
        "--no-dashboard",
    ):
        assert wanted in script
    monkeypatch.setenv("PATH", os.fspath(Path.cwd()))
    assert "there is no sbatch here" in cli(*command).err
