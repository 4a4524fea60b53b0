"""What the site offers besides weather: waste heat, and electricity that changes by the hour."""

from dataclasses import dataclass, field
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError
from heatfront.base.schema import Number
from heatfront.catalogue.overrides import Carriers, ElectricityValues
from heatfront.catalogue.parameters import Parameters
from heatfront.inputs.calendar import HOURS
from heatfront.inputs.place import Place
from heatfront.inputs.prices import Prices, hourly_prices
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.model.loads import Load, LoadYear, load_hours
from heatfront.physics.drivers import Factor


class WasteHeat(Load):
    """The waste heat on offer, at the network's supply temperature."""

    available_kw: Annotated[Number, Field(gt=0, le=1e10)] | None = None
    """The most on offer in any hour. It stands in for `annual_mwh`."""

    @model_validator(mode="after")
    def _has_a_size(self) -> Self:
        if self.available_kw and self.annual_mwh is not None:
            raise InputError("available_kw", "annual_mwh gives the amount too. Remove one of them.")
        if not (self.available_kw or self.exists):
            raise InputError("available_kw", "missing. Give it, or annual_mwh, or a file.")
        return self

    def _is_sized(self) -> bool:
        return self.available_kw is not None or super()._is_sized()


class Electricity(ElectricityValues):
    hourly_prices: Prices | None = None
    """In place of one price for the year."""
    surcharge_eur_per_mwh: Annotated[Number, Field(ge=-1e6, le=1e6)] | None = None
    """Grid fees and taxes, added to the hourly prices."""
    hourly_co2: SeriesKeys | None = None
    """In place of one emission factor for the year."""

    @model_validator(mode="after")
    def _each_factor_once(self) -> Self:
        given = {name for name, value in self if value is not None}
        for yearly, hourly in (
            ("price_eur_per_mwh", "hourly_prices"),
            ("co2_kg_per_mwh", "hourly_co2"),
        ):
            if {yearly, hourly} <= given:
                raise InputError(yearly, f"{hourly} gives this too. Remove one of them.")
        if "surcharge_eur_per_mwh" in given and not self.hourly_prices:
            raise InputError(
                "surcharge_eur_per_mwh",
                "it goes with hourly_prices. Add those, or put it into price_eur_per_mwh.",
            )
        if self.hourly_co2 and not self.hourly_co2.file:
            raise InputError(
                "hourly_co2.file", "missing. Name the file of hourly emission factors."
            )
        return self


class HourlyCarriers(Carriers):
    electricity: Electricity | None = None


def waste_heat_hours(offer: WasteHeat, place: Place) -> LoadYear:
    load = offer.model_copy(update={"annual_mwh": 1.0}) if offer.available_kw else offer
    hours = load_hours(load, place, lambda: np.full(HOURS, 1 / HOURS), shape_only=load is not offer)
    if not offer.available_kw:
        return hours
    kw = hours.kw * (offer.available_kw / hours.kw.max())
    return LoadYear(kw, float(kw.sum() / 1000), hours.source, hours.warnings)


@dataclass(frozen=True)
class Tariff:
    """Parameters that hold the yearly means, and each hour's departure from them."""

    parameters: Parameters
    departures: dict[Factor, Floats] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()


def tariff(electricity: Electricity | None, place: Place, parameters: Parameters) -> Tariff:
    if electricity is None:
        return Tariff(parameters)
    series: dict[Factor, tuple[Floats, str]] = {}
    warnings: list[str] = []
    if electricity.hourly_prices:
        prices = hourly_prices(electricity.hourly_prices, place.weather.utc_offset_hours)
        surcharge = electricity.surcharge_eur_per_mwh
        series[Factor("electricity", "price_eur_per_mwh")] = (
            prices.eur_per_mwh + (surcharge or 0),
            prices.source,
        )
        warnings += prices.warnings
        if surcharge is None:
            warnings.append(
                "The hourly prices are used as they are. If they lack grid fees and taxes, "
                "set carriers.electricity.surcharge_eur_per_mwh."
            )
    if electricity.hourly_co2:
        from heatfront.inputs.series.reader import read_series

        factors = read_series(electricity.hourly_co2, "co2").on_clock(
            place.weather.utc_offset_hours
        )
        series[Factor("electricity", "co2_kg_per_mwh")] = (factors.values, factors.name)
        warnings += factors.warnings
    for factor, (hours, source) in series.items():
        parameters = parameters.with_derived(
            factor.key, float(hours.mean()), f"The mean of {source}"
        )
    departures = {factor: hours - hours.mean() for factor, (hours, _) in series.items()}
    return Tariff(parameters, departures, tuple(warnings))
