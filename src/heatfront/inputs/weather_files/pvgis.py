"""Typical years from PVGIS, the only network call that heatfront makes."""

import os
import time
from contextlib import suppress
from hashlib import sha256

import httpx

from heatfront.base.errors import InputError, ServiceError
from heatfront.base.files import write_atomically
from heatfront.base.home import home
from heatfront.inputs.site_keys import Site
from heatfront.inputs.sites import bundled_sites
from heatfront.inputs.weather_files.reader import WeatherFile, parse_weather, read_weather
from heatfront.inputs.zones import distance_km

ADDRESS = "https://re.jrc.ec.europa.eu/api/v5_3/tmy"
# 429 is its rate limit, and 529 its overload.
_TRY_AGAIN = (429, 502, 503, 504, 529)
WAITS_SECONDS = (1.0, 2.0, 4.0)
_LONGEST_WAIT_SECONDS = 10
_MOST_BYTES = 10**7
_MOST_CACHED = 200


def typical_year(site: Site, latitude: float, longitude: float) -> WeatherFile:
    """From the cache, or else from the service. A reply is cached only once it has been read."""
    address = os.environ.get("HEATFRONT_PVGIS_URL") or ADDRESS
    # Three decimals are about 100 m, far finer than its data.
    point = {"lat": f"{latitude:.3f}", "lon": f"{longitude:.3f}"}
    source = sha256(address.encode()).hexdigest()[:8]
    path = home() / "pvgis" / f"tmy_{point['lat']}_{point['lon']}_{source}.json"
    if path.exists():
        with suppress(InputError):
            return read_weather(path, site)
    try:
        reply = _fetch(address, point)
        try:
            found = parse_weather(reply, "PVGIS", site)
        except InputError as error:
            raise ServiceError(
                f"its reply could not be read ({error.problems[0].message})"
            ) from None
    except ServiceError as error:
        raise ServiceError(
            f"PVGIS gave no weather: {error}. {_instead(latitude, longitude)}"
        ) from None
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        for old in sorted(path.parent.glob("tmy_*"), key=os.path.getmtime)[:-_MOST_CACHED]:
            old.unlink()
        write_atomically(path, reply)
    return found


def _fetch(address: str, point: dict[str, str]) -> bytes:
    timeout = httpx.Timeout(60, connect=10)
    for wait in (*WAITS_SECONDS, None):
        try:
            query = point | {"outputformat": "json"}
            with httpx.stream("GET", address, params=query, timeout=timeout) as reply:
                body = _bounded(reply)
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            raise ServiceError(
                f"it cannot be reached ({type(error).__name__}), as when there is no network"
            ) from None
        if reply.status_code not in _TRY_AGAIN or wait is None:
            break
        asked = reply.headers.get("Retry-After", "")
        time.sleep(min(max(wait, int(asked) if asked.isdecimal() else 0), _LONGEST_WAIT_SECONDS))
    if reply.status_code == 400:
        message = "no reason given"
        with suppress(ValueError, LookupError, TypeError):
            message = str(httpx.Response(400, content=body).json()["message"])[:300]
        raise InputError(
            "site.latitude", f"PVGIS refuses {point['lat']}, {point['lon']}: {message}"
        )
    if reply.status_code != 200:
        busy = ", and stayed busy over several tries" * (reply.status_code in _TRY_AGAIN)
        raise ServiceError(f"it answered {reply.status_code}{busy}")
    return body


def _bounded(reply: httpx.Response) -> bytes:
    body = bytearray()
    for part in reply.iter_bytes():
        body += part
        if len(body) > _MOST_BYTES:
            raise ServiceError("its reply is far too long for a typical year")
    return bytes(body)


def _instead(latitude: float, longitude: float) -> str:
    apart = {
        name: distance_km(latitude, longitude, site.latitude, site.longitude)
        for name, site in bundled_sites().items()
    }
    nearest = min(apart, key=apart.__getitem__)
    return (
        f'Try again later, give a weather_file, or use the nearest bundled site, "{nearest}" '
        f"({apart[nearest]:,.0f} km away)."
    )
