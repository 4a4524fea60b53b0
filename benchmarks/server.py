"""32 clients send 5,000 different cube queries to a server on loopback."""

import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Thread
from typing import Any

import httpx
import numpy as np
import psutil

CLIENTS, QUERIES, ROUNDS = 32, 5000, 5


@contextmanager
def running_server(*flags: str, **environment: str) -> Iterator[tuple[str, psutil.Process]]:
    """`heatfront serve` on a free port of this machine: its address and its process."""
    command = [sys.executable, "-m", "heatfront", "serve", "--port", "0", *flags]
    with subprocess.Popen(
        command, env=os.environ | environment, stderr=subprocess.PIPE, text=True
    ) as server:
        try:
            address = next(
                found[0] for line in server.stderr if (found := re.search(r"http://[\d.:]+", line))
            )
            relay = Thread(target=lambda: [sys.stderr.write(line) for line in server.stderr])
            relay.start()
            yield address, psutil.Process(server.pid)
        finally:
            server.kill()
        relay.join()


def varied_query(rng: np.random.Generator) -> dict[str, Any]:
    heat_mwh = float(np.exp(rng.uniform(np.log(500), np.log(2e6))))
    return {
        "site": {"location": "rome"},
        "heat": {"annual_mwh": heat_mwh},
        "cold": {"annual_mwh": heat_mwh * rng.uniform(0.01, 1) * (rng.random() < 0.8)},
        "carriers": {"gas": {"price_eur_per_mwh": rng.uniform(20, 120)}},
        "economics": {"discount_rate": rng.uniform(0, 0.1)},
    }


@contextmanager
def _asking(**environment: str) -> Iterator[tuple[Any, ThreadPoolExecutor, psutil.Process]]:
    """A function that sends a query and gives its seconds, threads to call it, and the server."""
    limits = httpx.Limits(max_connections=CLIENTS + 1, max_keepalive_connections=CLIENTS + 1)
    with (
        running_server(**environment) as (address, server),
        httpx.Client(base_url=address, timeout=300, limits=limits) as client,
        ThreadPoolExecutor(CLIENTS) as clients,
    ):

        def ask(query: dict[str, Any]) -> float:
            started = time.perf_counter()
            client.post("/v1/optimise", json=query).raise_for_status()
            return time.perf_counter() - started

        yield ask, clients, server


def _memory_mb(server: psutil.Process) -> float:
    """With its second process. Libraries that the two share count twice."""
    return sum(each.memory_info().rss for each in (server, *server.children())) / 1e6


def queries_a_second(count: int, **environment: str) -> tuple[float, float]:
    """After a fifth as many to warm it. Also the server's memory at the end, in MB."""
    rng = np.random.default_rng(0)
    with _asking(**environment) as (ask, clients, server):
        list(map(ask, [varied_query(rng) for _ in range(count // 5)]))
        started = time.perf_counter()
        list(clients.map(ask, [varied_query(rng) for _ in range(count)]))
        return count / (time.perf_counter() - started), _memory_mb(server)


def main() -> None:
    rng = np.random.default_rng(0)
    with _asking() as (ask, clients, server):
        ask(varied_query(rng))
        started, waits, memory = time.perf_counter(), [], []
        for _ in range(ROUNDS):
            waits += clients.map(ask, [varied_query(rng) for _ in range(QUERIES // ROUNDS)])
            memory.append(f"{_memory_mb(server):.0f}")
        rate = QUERIES / (time.perf_counter() - started)
        print(f"{QUERIES:,} queries from {CLIENTS} clients, with no error: {rate:.0f} a second.")
        print("Median {:.2f} s, 99th percentile {:.2f} s.".format(*np.percentile(waits, [50, 99])))
        print(f"The server's MB after each {QUERIES // ROUNDS:,}: {', '.join(memory)}.")

        alone = np.median([ask(varied_query(rng)) for _ in range(40)])
        searches = [
            clients.submit(ask, varied_query(rng) | {"search": {"method": "live"}})
            for _ in range(12)
        ]
        beside = np.median([ask(varied_query(rng)) for _ in range(40)])
        for search in searches:
            search.result()
        print(
            f"One query takes {alone * 1000:.0f} ms alone, and {beside * 1000:.0f} ms beside live "
            "searches."
        )


if __name__ == "__main__":
    main()
