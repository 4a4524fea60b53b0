"""Asking a public service: with retries, a bound on the reply, and a cache on disk."""

import json
import os
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from email.utils import mktime_tz, parsedate_tz
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple, TypeVar
from weakref import WeakValueDictionary

import httpx

from heatfront.base.errors import InputError, ServiceError
from heatfront.base.files import write_atomically
from heatfront.base.home import home

# 429 is a rate limit, and 529 is how PVGIS says that it is overloaded.
_TRY_AGAIN = (429, 500, 502, 503, 504, 529)
_DROPPED = (httpx.ReadError, httpx.WriteError, httpx.RemoteProtocolError)
_TIMEOUT = httpx.Timeout(60, connect=10)

_Found = TypeVar("_Found")
_turns: WeakValueDictionary[Path, threading.Lock] = WeakValueDictionary()
_turns_guard = threading.Lock()


@dataclass(frozen=True)
class Patience:
    waits_seconds: tuple[float, ...]
    """Before each further try, unless the service asks for longer."""
    most_seconds: float
    """For all the waits together."""
    most_bytes: int


class Reply(NamedTuple):
    status: int
    body: bytes

    def reason(self, key: str) -> str:
        """What a refusal says under this key of its JSON, made fit for a message."""
        with suppress(ValueError, LookupError, TypeError, RecursionError):
            said = json.loads(self.body)[key]
            return plain_text(str(said[0]["msg"] if isinstance(said, list) else said), 300)
        return "no reason given"


def plain_text(text: str, most_characters: int) -> str:
    """A service's words as one short line, with nothing that a terminal would act on."""
    line = " ".join("".join(c if c.isprintable() else " " for c in text[:10_000]).split())
    return line if len(line) <= most_characters else f"{line[: most_characters - 1]}…"


def fetch(
    address: str, query: Mapping[str, str], patience: Patience, refusals: tuple[int, ...]
) -> Reply:
    """A reply whose status is 200, or one of the `refusals` that the caller will explain.

    Any other outcome is a `ServiceError`. Its message is a clause for the caller to complete.
    """
    waits, seconds_left = list(patience.waits_seconds), patience.most_seconds
    while True:
        try:
            with httpx.stream("GET", address, params=query, timeout=_TIMEOUT) as response:
                status = response.status_code
                if status == 200 or status in refusals:
                    return Reply(status, _bounded(response, patience.most_bytes))
        except _DROPPED:
            fault, asked = "it dropped the connection", 0.0
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            raise ServiceError(
                f"it cannot be reached ({type(error).__name__}), as when there is no network"
            ) from None
        else:
            fault, asked = f"it answered {status}", _seconds_asked(response)
            if status not in _TRY_AGAIN:
                raise ServiceError(fault)
        if waits and asked > seconds_left:
            raise ServiceError(f"{fault}, and asks for a wait of {asked:,.0f} seconds")
        if not waits or waits[0] > seconds_left:
            raise ServiceError(f"{fault}, and did no better over several tries")
        wait = max(waits.pop(0), asked)
        seconds_left -= wait
        time.sleep(wait)


def _seconds_asked(response: httpx.Response) -> float:
    """`Retry-After` holds either seconds or a date."""
    asked = response.headers.get("Retry-After", "").strip()[:40]
    with suppress(ValueError, OverflowError):
        if asked.replace(".", "", 1).isdecimal():
            return float(asked)
        if date := parsedate_tz(asked):
            return max(mktime_tz(date) - time.time(), 0)
    return 0


def _bounded(response: httpx.Response, most_bytes: int) -> bytes:
    body = bytearray()
    for part in response.iter_bytes():
        body += part
        if len(body) > most_bytes:
            raise ServiceError("its reply is far too long for one year")
    return bytes(body)


def cache_path(folder: str, name: str, address: str) -> Path:
    """Each address has its own files, so that a mirror's reply is never taken for the service's."""
    return home() / folder / f"{name}_{sha256(address.encode()).hexdigest()[:8]}.json"


def through_cache(
    path: Path, download: Callable[[], bytes], read: Callable[[bytes], _Found], most_files: int
) -> _Found:
    """What `read` makes of the cached reply, or else of a new one, which is cached once it is read.

    Threads that want the same file take turns, so that the service is asked once.
    """
    with _turns_guard:
        turn = _turns.setdefault(path, threading.Lock())
    with turn:
        with suppress(OSError, InputError):
            return read(path.read_bytes())
        body = download()
        found = read(body)
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, body)
            for old in sorted(path.parent.glob("*.json"), key=os.path.getmtime)[:-most_files]:
                old.unlink()
        return found
