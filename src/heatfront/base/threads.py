"""Using every core for work that releases the interpreter's lock."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from functools import cache
from typing import Any, TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
# More threads than this would mostly wait for one another's Python.
_MOST_THREADS = 8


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
    """Each task's tag, and the result of `work` on its arguments."""
    pool = ThreadPoolExecutor(thread_count())
    try:
        tags = {pool.submit(work, *arguments): tag for tag, arguments in tasks}
        for done in as_completed(tags):
            yield tags.pop(done), done.result()
    finally:
        pool.shutdown(cancel_futures=True)


def in_own_thread(work: Callable[[], _Result]) -> _Result:
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(work).result()
