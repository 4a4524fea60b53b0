"""Using every core for work that releases the interpreter's lock."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from functools import cache
from itertools import islice
from typing import Any, TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
# More threads than this would mostly wait for one another's Python.
_MOST_THREADS = 8
# For each thread: enough to keep it busy while the caller prepares more.
_TASKS_AHEAD = 4


@cache
def thread_count() -> int:
    # Unlike the standard library, joblib knows the limits of a container.
    from joblib import cpu_count

    return min(int(cpu_count()), _MOST_THREADS)


def on_every_core(work: Callable[[_Item], _Result], items: Sequence[_Item]) -> list[_Result]:
    with ThreadPoolExecutor(thread_count()) as pool:
        return list(pool.map(work, items))


def as_they_finish(
    work: Callable[..., _Result], tasks: Iterable[tuple[_Item, tuple[Any, ...]]]
) -> Iterator[tuple[_Item, _Result]]:
    """Each task's tag, and the result of `work` on its arguments. Few are in memory at a time."""
    pool, waiting = ThreadPoolExecutor(thread_count()), iter(tasks)
    running: dict[Future[_Result], _Item] = {}
    try:
        while True:
            for tag, arguments in islice(waiting, _TASKS_AHEAD * thread_count() - len(running)):
                running[pool.submit(work, *arguments)] = tag
            if not running:
                return
            for done in wait(running, return_when=FIRST_COMPLETED).done:
                yield running.pop(done), done.result()
    finally:
        pool.shutdown(cancel_futures=True)


def in_own_thread(work: Callable[[], _Result]) -> _Result:
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(work).result()
