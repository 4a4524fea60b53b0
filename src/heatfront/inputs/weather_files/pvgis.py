"""Typical years from PVGIS."""

import os
import threading

from cachetools import LRUCache, cached

from heatfront.base.errors import InputError, ServiceError
from heatfront.inputs.fetching import Patience, cache_path, fetch, through_cache
from heatfront.inputs.site_keys import Site
from heatfront.inputs.sites import nearest_site
from heatfront.inputs.weather_files.reader import WeatherFile, parse_weather

ADDRESS = "https://re.jrc.ec.europa.eu/api/v5_3/tmy"
WAITS_SECONDS = (1.0, 2.0, 4.0)
_MOST_SECONDS = 30
_MOST_BYTES = 10**7
_MOST_CACHED = 200


def typical_year(site: Site, latitude: float, longitude: float) -> WeatherFile:
    """From the cache, or else from the service. A reply is cached only once it has been read."""
    address = os.environ.get("HEATFRONT_PVGIS_URL") or ADDRESS
    # Three decimals are about 100 m, far finer than its data.
    point = {"lat": f"{latitude:.3f}", "lon": f"{longitude:.3f}"}
    path = cache_path("pvgis", f"tmy_{point['lat']}_{point['lon']}", address)
    try:
        return through_cache(
            path, lambda: _download(address, point), lambda body: _read(body, site), _MOST_CACHED
        )
    except ServiceError as error:
        raise ServiceError(
            f"PVGIS gave no weather: {error}. {_instead(latitude, longitude)}",
            place="site.latitude",
        ) from None


def _download(address: str, point: dict[str, str]) -> bytes:
    patience = Patience(WAITS_SECONDS, _MOST_SECONDS, _MOST_BYTES)
    query, reason = point | {"outputformat": "json"}, "message"
    if "/v6/" in address:
        query, reason = {"latitude": point["lat"], "longitude": point["lon"]}, "detail"
    reply = fetch(address, query, patience, refusals=(400, 422))
    if reply.status != 200:
        raise InputError(
            "site.latitude", f"PVGIS refuses {point['lat']}, {point['lon']}: {reply.reason(reason)}"
        )
    return reply.body


@cached(LRUCache(16), key=lambda body, site: (body, repr(site)), lock=threading.Lock())
def _read(body: bytes, site: Site) -> WeatherFile:
    try:
        return parse_weather(body, "PVGIS", site)
    except InputError as error:
        raise ServiceError(f"its reply could not be read ({error.problems[0].message})") from None


def _instead(latitude: float, longitude: float) -> str:
    nearest = nearest_site(latitude, longitude)
    return (
        "Try again later, give a weather_file, or use the nearest bundled site, "
        f'"{nearest.location}" ({nearest.km_from(latitude, longitude):,.0f} km away).'
    )
