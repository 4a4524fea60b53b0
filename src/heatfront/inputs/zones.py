"""Time zones: by name, and by place."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from importlib.resources import files
from math import acos, cos, radians, sin
from zoneinfo import ZoneInfo

from heatfront.base.errors import InputError, nearest, quoted

_SHORT_NAMES = {"cet": "Europe/Berlin", "cest": "Europe/Berlin", "mez": "Europe/Berlin"}
_SHORT_NAMES |= {"eet": "Europe/Helsinki", "wet": "Europe/Lisbon"}


@cache
def _zone_names() -> dict[str, str]:
    names = files("tzdata").joinpath("zones").read_text(encoding="utf-8").split()
    return {name.lower(): name for name in names} | _SHORT_NAMES


def find_zone(name: str) -> tzinfo:
    typed = name.strip().lower()
    if found := re.fullmatch(r"(?:utc|gmt)?\s?([-+])(0?\d|1[0-4])(?::?([0-5]\d))?", typed):
        offset = timedelta(hours=int(found[2]), minutes=int(found[3] or 0))
        return timezone(offset if found[1] == "+" else -offset)
    if typed in ("utc", "z", "gmt"):
        return UTC
    if typed in _zone_names():
        return ZoneInfo(_zone_names()[typed])
    match = nearest(name, _zone_names().values()) or nearest(
        f"Europe/{name}", _zone_names().values()
    )
    cure = f'Did you mean "{match}"?' if match else 'Write it like "Europe/Berlin" or "UTC+1".'
    raise InputError("", f"{quoted(name)} is not a time zone. {cure}")


def checked_zone(name: str) -> str:
    find_zone(name)
    return name


def standard_offset_minutes(zone: tzinfo, year: int = 2019) -> int:
    """The lower of the winter's and the summer's, whichever the zone calls standard."""
    offsets = (datetime(year, month, 15, tzinfo=zone).utcoffset() for month in (1, 7))
    return int(min(offset or timedelta() for offset in offsets).total_seconds() // 60)


def distance_km(
    latitude: float, longitude: float, to_latitude: float, to_longitude: float
) -> float:
    a, b, apart = radians(latitude), radians(to_latitude), radians(longitude - to_longitude)
    return 6371 * acos(max(-1.0, min(1.0, sin(a) * sin(b) + cos(a) * cos(b) * cos(apart))))


@cache
def _zone_cities() -> list[tuple[str, float, float, str]]:
    text = files("tzdata").joinpath("zoneinfo", "zone.tab").read_text(encoding="utf-8")
    pattern = r"(?m)^(\w\w)\t([-+]\d\d)(\d\d)\d*([-+]\d\d\d)(\d\d)\d*\t(\S+)"

    def degrees(whole: str, minutes: str) -> float:
        return int(whole) + int(whole[0] + minutes) / 60

    return [(f[0], degrees(*f[1:3]), degrees(*f[3:5]), f[5]) for f in re.findall(pattern, text)]


def utc_offset_hours_at(latitude: float, longitude: float, country: str | None) -> float:
    """Standard time of the zone that a place lies in.

    At sea, it is that of the nearest city that names a zone, within the country if it is near.
    """
    # Its borders take 40 MB, so they wait until they are needed.
    from tzfpy import get_tz

    name = _zone_names().get(get_tz(longitude, latitude).lower())
    if name and not name.startswith("Etc/"):
        return standard_offset_minutes(ZoneInfo(name)) / 60

    def remoteness(city: tuple[str, float, float, str]) -> float:
        return distance_km(latitude, longitude, *city[1:3]) + (0 if city[0] == country else 700)

    return standard_offset_minutes(ZoneInfo(min(_zone_cities(), key=remoteness)[3])) / 60


def utc_offset_hours_in(country: str | None) -> float:
    """Standard time of the country's main zone; UTC if the country is not known."""
    zones = [city[3] for city in _zone_cities() if city[0] == country]
    return standard_offset_minutes(ZoneInfo(zones[0])) / 60 if zones else 0.0
