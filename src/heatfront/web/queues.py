"""Bounded queues, one for each kind of work, so that slow work never holds up quick work."""

import asyncio
import os
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from typing import TypeVar

from starlette.exceptions import HTTPException
from starlette.requests import Request

from heatfront.search.methods import Work
from heatfront.web.faults import RETRY
from heatfront.web.settings import Settings

_Result = TypeVar("_Result")
_CLIENT_GONE = 499


class Queue:
    """Used from the event loop only, so its count needs no lock."""

    def __init__(self, name: str, threads: int, waiting: int) -> None:
        self._name, self._room = name, threads + waiting
        self.pending = 0
        """How many are running or waiting."""
        self._turns = asyncio.Semaphore(threads)
        self._pool = ThreadPoolExecutor(threads, thread_name_prefix=name)

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        if self.pending == self._room:
            raise HTTPException(
                503, f"The server has too many {self._name} waiting. Try again shortly.", RETRY
            )
        self.pending += 1
        try:
            async with self._turns:
                yield
        finally:
            self.pending -= 1

    async def run(self, work: Callable[[], _Result], asker: Request | None = None) -> _Result:
        async with self.turn():
            # The page drops a request as soon as an input changes again.
            if asker and await asker.is_disconnected():
                raise HTTPException(_CLIENT_GONE, "Nobody is waiting for this any more.")
            return await asyncio.get_running_loop().run_in_executor(self._pool, work)

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)


class Queues:
    def __init__(self, settings: Settings) -> None:
        # A query is mostly Python, so a second thread would only fight for the interpreter.
        self.query = Queue("queries", 1, settings.waiting_queries)
        self.job = Queue("jobs", min(os.cpu_count() or 1, 4) + 1, settings.waiting_jobs)
        # An upload is in memory from when it has arrived until it is stored.
        self.upload = Queue("uploads", 4, settings.waiting_jobs)
        # Each of these uses every core by itself.
        self.search = Queue("live searches", 1, settings.waiting_jobs)
        self.build = Queue("first-use builds", 1, settings.waiting_jobs)

    def for_work(self, work: Work) -> Queue:
        return {"query": self.query, "job": self.job, "search": self.search, "build": self.build}[
            work
        ]

    def close(self) -> None:
        for queue in vars(self).values():
            queue.close()
