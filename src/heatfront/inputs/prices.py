"""Hourly prices: a zone's, bundled or fetched, or the user's own, and their rescaling."""

from functools import cache
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError
from heatfront.base.schema import Number
from heatfront.inputs.calendar import clock_shift_hours
from heatfront.inputs.energy_charts.areas import ALL_ZONES, zone_key
from heatfront.inputs.series.keys import SeriesKeys, Year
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
"""The bundled zones. `ALL_ZONES` has every zone that can be fetched."""
# Below this, what a series varies by is rounding.
_FLAT_EUR_PER_MWH = 1e-6

_Zone: Any = Literal[tuple(ALL_ZONES)]


class Prices(SeriesKeys):
    """A zone or a file, as it is or rescaled."""

    zone: Annotated[_Zone, BeforeValidator(zone_key)] | None = None
    """A bidding zone, for its day-ahead prices. Some have 2018 bundled, and need no year."""
    year: Year | None = None
    """With a zone, the year to fetch from Energy-Charts. With a file, the year to read."""
    mean_eur_per_mwh: Annotated[Number, Field(ge=-1e5, le=1e5)] | None = None
    """Moves every price by the same amount, so that the year has this mean."""
    spread_eur_per_mwh: Annotated[Number, Field(ge=0, le=1e5)] | None = None
    """Stretches the prices about their mean, so that the year has this standard deviation."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.zone and self.file:
            raise InputError("zone", "the file gives the prices too. Remove one of them.")
        if not (self.zone or self.file):
            raise InputError(
                "",
                "give either a file, or a zone and a year. These zones need no year: "
                f"{', '.join(ZONES)}.",
            )
        if self.zone and self.zone not in ZONES and self.year is None:
            raise InputError(
                "year",
                f"missing, and no prices are bundled for {self.zone}. Give the year to fetch, or "
                f"use one of: {', '.join(ZONES)}.",
            )
        return self

    @property
    def is_fetched(self) -> bool:
        """Whether the prices come from Energy-Charts, be it through the cache."""
        is_bundled = self.zone in ZONES and self.year in (None, BUNDLED_YEAR)
        return self.zone is not None and not is_bundled


class HourlyPrices(NamedTuple):
    eur_per_mwh: Floats
    source: str
    year: int | None
    warnings: tuple[str, ...] = ()

    def beside_weather(self, weather_year: int | None) -> list[str]:
        """A warning, if the prices are of another year than the weather."""
        if self.year is None or self.year == weather_year:
            return []
        weather = f"of {weather_year}" if weather_year else "a typical year"
        return [
            f"The hourly prices are of {self.year} and the weather is {weather}, so dear hours "
            "need not fall on cold or dull days as they really do."
        ]


@cache
def _bundled() -> dict[str, Floats]:
    columns = np.loadtxt(BUNDLED_PRICES, delimiter=",", skiprows=1).T.copy()
    columns.flags.writeable = False
    return dict(zip(ZONES, columns, strict=True))


def hourly_prices(
    prices: Prices,
    utc_offset_hours: float | None,
    place: str = "carriers.electricity.hourly_prices",
    *,
    keep_zeros: bool = False,
) -> HourlyPrices:
    """8,760 prices in €/MWh, on the standard time given where the prices' own is known.

    `place` is the key that `prices` stands under, for messages. With `keep_zeros`, a zero stands
    for an hour with no price, and takes no part in rescaling.
    """
    if prices.file:
        found = _from_file(prices, utc_offset_hours)
    elif prices.year and prices.is_fetched:
        found = _fetched(prices, prices.year, utc_offset_hours, place)
    else:
        found = _from_bundle(prices, utc_offset_hours)
    return _rescaled(found, prices, place, keep_zeros)


def _from_bundle(prices: Prices, utc_offset_hours: float | None) -> HourlyPrices:
    zone = str(prices.zone)
    source = f"{ZONES[zone]}, day-ahead {BUNDLED_YEAR} (Bundesnetzagentur, SMARD.de, CC BY 4.0)"
    values = _bundled()[zone] * (prices.scale or 1)
    if utc_offset_hours is not None and (hours := clock_shift_hours(1, utc_offset_hours)):
        values = np.roll(values, hours)
        source += f", moved by {hours:+d} h from Central European to the site's standard time"
    return HourlyPrices(values, source, BUNDLED_YEAR)


def _from_file(prices: Prices, utc_offset_hours: float | None) -> HourlyPrices:
    from heatfront.inputs.series.reader import read_series

    series = read_series(prices, "price")
    series = series if utc_offset_hours is None else series.on_clock(utc_offset_hours)
    return HourlyPrices(series.values, series.name, series.year, tuple(series.warnings))


def _fetched(prices: Prices, year: int, utc_offset_hours: float | None, place: str) -> HourlyPrices:
    from heatfront.inputs.energy_charts.day_ahead import day_ahead_prices

    zone = str(prices.zone)
    other_zone = "" if zone in ZONES else f", set zone to one of {', '.join(ZONES)}"
    instead = (
        f"let the bundled prices of {BUNDLED_YEAR} stand in: remove year{other_zone}, and give the "
        "level that you expect with mean_eur_per_mwh and spread_eur_per_mwh"
    )
    found = day_ahead_prices(
        zone, year, utc_offset_hours, scale=prices.scale, place=place, instead=instead
    )
    return HourlyPrices(found.values, found.source, year, found.warnings)


def _rescaled(found: HourlyPrices, prices: Prices, place: str, keep_zeros: bool) -> HourlyPrices:
    """Each of the two keys leaves the other's figure as it was."""
    mean, spread = prices.mean_eur_per_mwh, prices.spread_eur_per_mwh
    values = found.eur_per_mwh
    priced = (values != 0) | (not keep_zeros)
    if (mean is None and spread is None) or not priced.any():
        return found
    own_mean, own_spread = float(values[priced].mean()), float(values[priced].std())
    if spread and own_spread < _FLAT_EUR_PER_MWH:
        raise InputError(
            f"{place}.spread_eur_per_mwh",
            f"every price in {found.source} is {own_mean:,.6g} €/MWh, so there is no spread to "
            "stretch. Remove this key, or give prices that vary.",
        )
    stretch = 1 if spread is None else spread / max(own_spread, _FLAT_EUR_PER_MWH)
    moved = (values - own_mean) * stretch + (own_mean if mean is None else mean)
    aims = " and ".join(
        f"a {name} of {aim:,.6g} €/MWh"
        for name, aim in (("mean", mean), ("standard deviation", spread))
        if aim is not None
    )
    return found._replace(
        eur_per_mwh=np.where(priced, moved, 0), source=f"{found.source}, rescaled to {aims}"
    )
