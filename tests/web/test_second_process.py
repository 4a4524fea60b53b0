"""The process that takes some of a busy server's queries."""

import json
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest

import heatfront
from benchmarks.server import running_server
from heatfront.base.threads import thread_count
from heatfront.web.second_process import Worker


def query(mwh, **more):
    return {"site": {"location": "rome"}, "heat": {"annual_mwh": mwh}, **more}


def in_python(keys, cube):
    result = heatfront.optimise(heatfront.Scenario.model_validate(keys), cube=cube)
    return json.loads(result.model_dump_json())


def test_it_answers_from_the_cube_and_hands_back_everything_else(rome_cube, caplog):
    worker = Worker(rome_cube)

    def ask(keys):
        return worker.ask(json.dumps(keys).encode())

    try:
        queries = [query(mwh) for mwh in range(5000, 13_000, 1000)]
        with ThreadPoolExecutor(2) as pool:
            fronts = [json.loads(reply) for reply in pool.map(ask, queries)]
        assert fronts == [in_python(keys, rome_cube) for keys in queries]
        for keys in (
            query(-1),
            query(9000, search={"method": "live"}),
            query(9000, search={"max_co2_kg_per_mwh": 0.001}),
            # With so much cold, the front is simulated.
            query(580, cold={"annual_mwh": 336}),
        ):
            assert ask(keys) is None
        assert json.loads(ask(queries[0])) == fronts[0]
    finally:
        worker.end()
    assert ask(queries[0]) is None
    assert not caplog.records


@pytest.mark.skipif(thread_count() < 2, reason="With one core there is no second process.")
def test_a_busy_server_starts_it_and_goes_on_without_it(rome_cube):
    with (
        running_server("--cube", str(rome_cube)) as (address, server),
        httpx.Client(base_url=address, timeout=120) as client,
        ThreadPoolExecutor(8) as pool,
    ):

        def burst():
            queries = [query(mwh) for mwh in range(5000, 29_000, 1000)]
            replies = pool.map(lambda keys: client.post("/v1/optimise", json=keys), queries)
            totals = [reply.json()["heat_demand_mwh"] for reply in replies]
            assert totals == [keys["heat"]["annual_mwh"] for keys in queries]

        assert client.post("/v1/optimise", json=query(9000)).status_code == 200
        assert not server.children()
        burst()
        (second,) = server.children()
        second.kill()
        burst()
        burst()


def test_it_ends_when_its_input_does():
    command = [sys.executable, "-m", "heatfront.use_cases.answering"]
    done = subprocess.run(
        command, input=pickle.dumps(None), capture_output=True, check=True, timeout=60
    )
    assert (pickle.loads(done.stdout), done.stderr) == (None, b"")
