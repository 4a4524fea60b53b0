"""Hourly electricity prices: a bundled zone's, or the user's own."""

from functools import cache
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import BeforeValidator, model_validator

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.inputs.sites import DATA

BUNDLED_PRICES = DATA / "day_ahead_2018.csv.gz"
BUNDLED_YEAR = 2018
ZONES = {
    "CH": "Switzerland",
    "CZ": "Czech Republic",
    "DE": "Germany",
    "DK1": "Denmark 1",
    "DK2": "Denmark 2",
    "FR": "France",
    "HU": "Hungary",
    "IT-NORTH": "Northern Italy",
    "NL": "Netherlands",
    "SE4": "Sweden 4",
    "SI": "Slovenia",
}


def _zone_code(text: object) -> object:
    if not isinstance(text, str):
        return text
    typed = text.strip().upper().replace("_", "-")
    return {name.upper(): code for code, name in ZONES.items()}.get(typed, typed)


_Zone: Any = Literal[tuple(ZONES)]


class Prices(SeriesKeys):
    """A zone or a file."""

    zone: Annotated[_Zone, BeforeValidator(_zone_code)] | None = None
    """A bidding zone whose day-ahead prices of 2018 are bundled."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.zone and self.file:
            raise InputError("zone", "the file gives the prices too. Remove one of them.")
        if not (self.zone or self.file):
            raise InputError(
                "", f"give either a file, or one of these as zone: {', '.join(ZONES)}."
            )
        return self


class HourlyPrices(NamedTuple):
    eur_per_mwh: Floats
    source: str
    year: int | None
    warnings: tuple[str, ...] = ()


@cache
def _bundled() -> dict[str, Floats]:
    columns = np.loadtxt(BUNDLED_PRICES, delimiter=",", skiprows=1).T.copy()
    columns.flags.writeable = False
    return dict(zip(ZONES, columns, strict=True))


def hourly_prices(prices: Prices, utc_offset_hours: float | None) -> HourlyPrices:
    """On the standard time given, where the prices' own is known."""
    if prices.zone:
        source = (
            f"{ZONES[prices.zone]}, day-ahead {BUNDLED_YEAR} (Bundesnetzagentur, SMARD.de, "
            "CC BY 4.0)"
        )
        return HourlyPrices(_bundled()[prices.zone] * (prices.scale or 1), source, BUNDLED_YEAR)
    from heatfront.inputs.series.reader import read_series

    series = read_series(prices, "price")
    series = series if utc_offset_hours is None else series.on_clock(utc_offset_hours)
    return HourlyPrices(series.values, series.name, series.year, tuple(series.warnings))
