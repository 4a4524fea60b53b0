"""Keeping a cluster busy with a bounded window of tasks, whatever happens to its workers."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from distributed import Client, Future, KilledWorker, wait

from heatfront.base.errors import ServiceError
from heatfront.cube.cluster import Patience

_Tag = TypeVar("_Tag")
_Result = TypeVar("_Result")
# dask blames every task that a dead worker held, and gives one up at its fourth death. Where jobs
# time out, blameless tasks get there, so a task is sent afresh a few times.
_MOST_SENDINGS = 4
_LOOK_SECONDS = 1


class _Sent(NamedTuple):
    tag: Any
    arguments: tuple[Any, ...]
    times: int


def run_tasks(
    client: Client,
    function: Callable[..., _Result],
    tasks: Iterable[tuple[_Tag, tuple[Any, ...]]],
    patience_seconds: float,
) -> Iterator[tuple[_Tag, _Result]]:
    """Each task's tag and result, once, as they finish. Memory does not grow with their number."""
    waiting = iter(tasks)
    running: dict[Future[_Result], _Sent] = {}
    patience = Patience(client, patience_seconds)

    def send(task: _Sent) -> None:
        running[client.submit(function, *task.arguments, pure=False)] = task

    def top_up() -> None:
        with _scheduler_may_go():
            room = 2 * patience.threads() + 1 - len(running)
        for tag, arguments in islice(waiting, max(room, 0)):
            send(_Sent(tag, arguments, 1))

    top_up()
    while running:
        with _scheduler_may_go(), suppress(TimeoutError), client.as_current():
            wait(list(running), timeout=_LOOK_SECONDS, return_when="FIRST_COMPLETED")
        finished = []
        for future in [future for future in running if future.done()]:
            task = running[future]
            try:
                with _scheduler_may_go():
                    # If its worker has died since, it is being made again; so look again later.
                    finished.append((task.tag, future.result(timeout=10 * _LOOK_SECONDS)))
            except TimeoutError:
                continue
            except KilledWorker:
                if task.times == _MOST_SENDINGS:
                    raise ServiceError(
                        "Workers keep dying on one task. See their logs; each needs about 1 GB "
                        "of memory."
                    ) from None
                send(task._replace(times=task.times + 1))
            del running[future]
            future.release()
        top_up()
        yield from finished


@contextmanager
def _scheduler_may_go() -> Iterator[None]:
    try:
        yield
    except (TimeoutError, ServiceError):
        raise
    except (CancelledError, OSError) as error:
        raise ServiceError(
            f"The scheduler is gone, or dropped the work ({type(error).__name__})."
        ) from error
