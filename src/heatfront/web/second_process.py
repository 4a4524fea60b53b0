"""A second process for queries to the cube, which a busy server starts to use a second core.

It only ever saves time. Whatever it cannot answer from the cube alone, it hands back, and that
includes every refusal. So it has no need of the simulation, and stays far smaller than the server.
"""

import asyncio
import logging
import pickle
import subprocess
import sys
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from threading import Lock
from typing import Any

from starlette.requests import Request

from heatfront.web.queues import Queue
from heatfront.web.settings import Settings

_WORKER = "heatfront.use_cases.answering"


class Worker:
    """The process itself. Two threads may ask at once, so that it never waits for its next task."""

    def __init__(self, cube: Path | None) -> None:
        """It returns when the process is ready."""
        # In a session of its own, it ends when its input does, and not with a traceback at Ctrl+C.
        self._process: Any = subprocess.Popen(
            [sys.executable, "-P", "-m", _WORKER],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
        )
        self._sending, self._receiving = Lock(), Lock()
        self.has_ended = False
        self.ask(cube)

    def ask(self, message: object) -> bytes | None:
        try:
            with ExitStack() as turn:
                # Replies come in the order of the messages, so the next turn is taken first.
                with self._sending:
                    pickle.dump(message, self._process.stdin)
                    self._process.stdin.flush()
                    turn.enter_context(self._receiving)
                reply: bytes | None = pickle.load(self._process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            if not self.has_ended:
                self.end()
                logging.getLogger("heatfront").warning(
                    "The second process has ended. The server goes on without it, on one core."
                )
            return None
        return reply

    def end(self) -> None:
        self.has_ended = True
        with suppress(OSError), self._process:
            self._process.kill()


class SecondProcess:
    """Used from the event loop only."""

    def __init__(self, settings: Settings, own: Queue) -> None:
        self._cube, self._own = settings.cube, own
        self._queue = Queue("queries", 2, settings.waiting_queries)
        self._starting: asyncio.Task[None] | None = None
        self._worker: Worker | None = None

    async def answer(self, asker: Request) -> bytes | None:
        """The JSON of `optimise`, or None if the server should answer by itself."""
        if self._own.pending <= self._queue.pending:
            return None
        self._starting = self._starting or asyncio.create_task(self._queue.run(self._start))
        if self._worker is None or self._worker.has_ended:
            return None
        return await self._queue.run(partial(self._worker.ask, await asker.body()), asker)

    def _start(self) -> None:
        with suppress(OSError):
            self._worker = Worker(self._cube)

    def close(self) -> None:
        self._queue.close()
        if self._worker:
            self._worker.end()
