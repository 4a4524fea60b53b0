"""Compiling a kernel, and keeping the result wherever this account can write.

numba looks in `NUMBA_CACHE_DIR`, beside the source and in the user's cache folder, and raises if it
can write to none. Here `HEATFRONT_HOME` comes next, and after that there is simply no cache.
"""

import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import numba
from numba.core.caching import FunctionCache, NullCache

from heatfront.base.home import home

_Function = TypeVar("_Function", bound=Callable[..., Any])
# numba makes its settings at run time, so a type checker cannot see them.
_config: Any = numba.config


def jit(*, cache: bool = False, **options: Any) -> Callable[[_Function], _Function]:
    """`numba.njit`, with a cache that never stops a run."""

    def decorate(function: _Function) -> _Function:
        kernel: Any = numba.njit(**options)(function)
        if cache:
            # This is all that `cache=True` does, and numba has no public way to choose the class.
            kernel._cache = _cache_for(function)
        return kernel  # type: ignore[no-any-return]

    return decorate


class _ForgivingCache(FunctionCache):
    """A damaged file or a full disk costs a compilation, and nothing more."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)  # type: ignore[no-untyped-call]
        except Exception:
            # Unpickling a damaged file can raise anything. An empty index lets it be saved anew.
            with suppress(OSError):
                self.flush()  # type: ignore[no-untyped-call]
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):
            super().save_overload(sig, data)  # type: ignore[no-untyped-call]


def _cache_for(function: Callable[..., Any]) -> Any:
    usual = _config.CACHE_DIR
    try:
        for folder in (usual, os.fspath(home().absolute() / "numba")):
            _config.CACHE_DIR = folder
            with suppress(RuntimeError, OSError):
                return _ForgivingCache(function)  # type: ignore[no-untyped-call]
        return NullCache()
    finally:
        # A cache keeps the folder that it was made with, and the setting is other libraries' too.
        _config.CACHE_DIR = usual
