"""Asking a public service: with retries, a bound on the reply, and a cache on disk."""

import json
import os
import ssl
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from email.utils import mktime_tz, parsedate_tz
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple, TypeVar
from urllib.request import getproxies, proxy_bypass
from weakref import WeakValueDictionary

import httpx
from socksio import SOCKSError

from heatfront.base.errors import InputError, ServiceError
from heatfront.base.files import write_atomically
from heatfront.base.home import home

# 429 is a rate limit, and 529 is how PVGIS says that it is overloaded.
_TRY_AGAIN = (429, 500, 502, 503, 504, 529)
_DROPPED = (httpx.ReadError, httpx.WriteError, httpx.RemoteProtocolError, httpx.DecodingError)
_MOST_REDIRECTS = 5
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
        fault, asked = "it dropped the connection", 0.0
        with suppress(*_DROPPED):
            response, body = _follow(address, query, (200, *refusals), patience.most_bytes)
            status = response.status_code
            if status in refusals or (status == 200 and not _is_cut_short(body)):
                return Reply(status, body)
            if status != 200:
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


def _follow(
    address: str, query: Mapping[str, str], wanted: tuple[int, ...], most_bytes: int
) -> tuple[httpx.Response, bytes]:
    """The response at the end of any redirects, and its body if its status is `wanted`."""
    try:
        url = httpx.URL(address).copy_merge_params(query)
    except httpx.InvalidURL:
        raise ServiceError("it cannot be reached, because its address is not valid") from None
    for _ in range(_MOST_REDIRECTS + 1):
        response, body = _get(url, wanted, most_bytes)
        if response.next_request is None:
            return response, body
        target = response.next_request.url
        if target.scheme not in ("https", url.scheme):
            raise ServiceError("it redirects to an address that is not secure")
        url = target if target.query else target.copy_merge_params(query)
    raise ServiceError("it redirects again and again")


def _get(url: httpx.URL, wanted: tuple[int, ...], most_bytes: int) -> tuple[httpx.Response, bytes]:
    variable, proxy = _proxy_for(url)
    try:
        transport = httpx.HTTPTransport(proxy=proxy)
    except (ValueError, httpx.InvalidURL):
        # The address is not shown, because it may hold a password.
        raise ServiceError(
            f"the proxy in {variable} is not an http, https or socks5 address. Correct or unset it"
        ) from None
    try:
        with (
            httpx.Client(transport=transport, timeout=_TIMEOUT) as client,
            client.stream("GET", url) as response,
        ):
            is_wanted = response.status_code in wanted
            return response, _bounded(response, most_bytes) if is_wanted else b""
    except _DROPPED:
        raise
    except (httpx.HTTPError, httpx.InvalidURL, SOCKSError) as error:
        if _was_reset(error):
            raise httpx.ReadError("reset") from None
        how = f" through the proxy in {variable}" if proxy else ""
        raise ServiceError(
            f"it cannot be reached{how} ({type(error).__name__}), as when there is no network"
        ) from None


def _proxy_for(url: httpx.URL) -> tuple[str, str | None]:
    """The variable that sets this address's proxy, and the proxy.

    Left to itself, httpx fails on any proxy that it does not know, even one for other addresses.
    """
    proxies = getproxies()
    scheme = url.scheme if url.scheme in proxies else "all"
    if scheme not in proxies or proxy_bypass(url.netloc.decode()):
        return "", None
    proxy = proxies[scheme] if "://" in proxies[scheme] else f"http://{proxies[scheme]}"
    # Desktops write socks:// for version 5.
    return f"{scheme.upper()}_PROXY", proxy.replace("socks://", "socks5://", 1)


def _was_reset(error: BaseException | None) -> bool:
    """A connection that is dropped during the TLS handshake looks like one that was never made."""
    while error and not isinstance(error, ConnectionResetError | ssl.SSLEOFError):
        error = error.__cause__ or error.__context__
    return error is not None


def _is_cut_short(body: bytes) -> bool:
    """With no length stated, only the JSON shows that the connection ended early."""
    text = body.strip()
    return not text or (text.startswith(b"{") and text.count(b"{") > text.count(b"}"))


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
