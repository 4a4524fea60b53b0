"""One year from Energy-Charts in one request, and what to say when there is none."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import TypeVar

from pydantic import BaseModel, ValidationError

from heatfront.base.errors import InputError, ServiceError
from heatfront.inputs.energy_charts.areas import Area
from heatfront.inputs.fetching import Patience, cache_path, fetch, through_cache

ADDRESS = "https://api.energy-charts.info"
CREDIT = "Energy-Charts.info, Fraunhofer ISE"
# It allows about two requests a minute, so the waits must add up to more than half a minute.
WAITS_SECONDS = (2.0, 10.0, 30.0)
_MOST_SECONDS = 90
# The load comes with some twenty other series, each of 35,000 quarter-hours.
_MOST_BYTES = 3 * 10**7
_MOST_CACHED = 100

_Reply = TypeVar("_Reply", bound=BaseModel)
_Found = TypeVar("_Found")


@dataclass(frozen=True)
class Dataset:
    route: str
    parameter: str
    """The service's name for the area."""
    area_key: str
    """The user's name for the area."""
    noun: str


@dataclass(frozen=True)
class Wanted:
    dataset: Dataset
    area: Area
    year: int
    place: str
    """The table of the request that asks for it, such as `prices`."""
    instead: str
    """What the user can do without the service, as a clause in the imperative."""

    def __str__(self) -> str:
        return f"{self.dataset.noun} for {self.area.name} in {self.year}"

    def wrong_year(self, cause: str, cure: str = "Choose another year") -> InputError:
        return InputError(f"{self.place}.year", f"{cause}. {cure}, or {self.instead}.")


def year_of(wanted: Wanted, shape: type[_Reply], read: Callable[[_Reply], _Found]) -> _Found:
    """What `read` makes of the year's reply. A reply that it refuses is not cached."""
    this_year = datetime.now(UTC).year
    if wanted.year >= this_year:
        raise wanted.wrong_year(
            f"{wanted.year} is not over, and a whole year is needed",
            f"Choose {this_year - 1} or earlier",
        )
    base = (os.environ.get("HEATFRONT_ENERGY_CHARTS_URL") or ADDRESS).rstrip("/")
    name = f"{wanted.dataset.route}_{wanted.area.code}_{wanted.year}"
    try:
        return through_cache(
            cache_path("energy-charts", name, base),
            lambda: _download(base, wanted),
            lambda body: read(_parsed(body, shape)),
            _MOST_CACHED,
        )
    except ServiceError as error:
        raise ServiceError(
            f"Energy-Charts gave no {wanted}: {error}. Try again later, or {wanted.instead}.",
            place=f"{wanted.place}.{wanted.dataset.area_key}",
        ) from None


def _download(base: str, wanted: Wanted) -> bytes:
    dataset = wanted.dataset
    # Both days are included. With one to spare at each end, one reply serves any site's clock.
    query = {
        dataset.parameter: wanted.area.code,
        "start": f"{wanted.year - 1}-12-31",
        "end": f"{wanted.year + 1}-01-01",
    }
    patience = Patience(WAITS_SECONDS, _MOST_SECONDS, _MOST_BYTES)
    reply = fetch(f"{base}/{dataset.route}", query, patience, refusals=(400, 404, 422))
    if reply.status == 404:
        raise wanted.wrong_year(f"Energy-Charts has no {wanted}")
    if reply.status != 200:
        raise InputError(
            f"{wanted.place}.{dataset.area_key}",
            f"Energy-Charts refuses to give {wanted} ({reply.reason('detail')}). Choose another "
            f"{dataset.area_key} or year, or {wanted.instead}.",
        )
    return reply.body


def _parsed(body: bytes, shape: type[_Reply]) -> _Reply:
    try:
        return shape.model_validate_json(body, strict=True)
    except ValidationError:
        raise ServiceError("its reply could not be read") from None
