"""Using every core for work that releases the interpreter's lock."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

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


def in_own_thread(work: Callable[[], _Result]) -> _Result:
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(work).result()
