"""The inputs of the storage retrofit study. Money is in any one currency."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from heatfront.base.errors import InputError
from heatfront.base.schema import (
    AnyCase,
    Model,
    Number,
    ProjectName,
    Switch,
    Whole,
    by_shape,
    one_or_list,
)
from heatfront.inputs.request_file import FileRequest
from heatfront.inputs.site_keys import Site
from heatfront.model.loads import Load
from heatfront.studies.settings import REQUIRED, setting
from heatfront.studies.site import Panels

Kw = Annotated[Number, Field(ge=0, le=1e8)]
Day = Annotated[tuple[Kw, ...], Field(min_length=24, max_length=24)]
if TYPE_CHECKING:
    _KwOrDay = float | tuple[float, ...]
else:
    _KwOrDay = one_or_list(Kw, Day)


class Season(Model):
    months: Annotated[
        tuple[Annotated[Whole, Field(ge=1, le=12)], ...], Field(min_length=1, max_length=12)
    ]
    kw: _KwOrDay
    """One value, or 24 from the hour that starts at midnight."""


def _cover_the_year(seasons: tuple[Season, ...]) -> tuple[Season, ...]:
    listed = [month for season in seasons for month in season.months]
    for month in range(1, 13):
        if listed.count(month) != 1:
            raise ValueError(
                f"month {month} is in {listed.count(month)} seasons. Put each month in exactly one."
            )
    return seasons


class Series(Load):
    """A file, or a yearly total with a schedule."""

    @model_validator(mode="after")
    def _has_an_amount(self) -> Self:
        if not (self.file or self._is_sized()):
            raise InputError("file", "missing. Give a file, or annual_mwh.")
        return self


class HeatSeries(Series):
    share_of_power: Number | None = setting(
        None, "Heat, for each MWh of power demand", "×", le=1000
    )

    def _is_sized(self) -> bool:
        return self.annual_mwh is not None or self.share_of_power is not None

    @model_validator(mode="after")
    def _has_one_amount(self) -> Self:
        if self.share_of_power is not None and self.annual_mwh is not None:
            raise InputError(
                "share_of_power", "annual_mwh gives the amount too. Remove one of them."
            )
        return self


if TYPE_CHECKING:
    PowerDemand = float | tuple[float, ...] | Series | tuple[Season, ...]
    HeatDemand = PowerDemand
else:
    _Seasons = Annotated[tuple[Season, ...], Field(max_length=12), AfterValidator(_cover_the_year)]
    PowerDemand = by_shape(Kw, Day, Series, _Seasons)
    HeatDemand = by_shape(Kw, Day, HeatSeries, _Seasons)


class Supply(Model):
    fuel_price_per_mwh: Number = setting(REQUIRED, "Fuel price", "per MWh")
    efficiency: Number = setting(1.0, "Efficiency; 1 for bought energy", "×", ge=0.01, le=10)

    @property
    def cost_per_mwh(self) -> float:
        return self.fuel_price_per_mwh / self.efficiency


class Existing(Model):
    power: Supply
    heat: Supply


class Unit(Model):
    price: Number = setting(
        REQUIRED, "Price, which the maker does not publish", "per unit", le=1e12
    )
    upkeep_per_year: Number = setting(2800.0, "Upkeep", "a year")
    power_kw: Number = setting(10.0, "Power", "kW", "peter", ge=0.1, le=1e6)
    heat_kw: Number = setting(22.0, "Heat", "kW", "peter", ge=0.1, le=1e6)
    capacity_kwh: Number = setting(600.0, "Electricity that fills it", "kWh", "peter", ge=0.1)
    charging_kw: Number = setting(100.0, "Charging power", "kW", "peter", ge=0.1)
    efficiency: Number = setting(176 / 600, "Round trip to power", "share", "peter", ge=0.01)

    @model_validator(mode="after")
    def _makes_no_energy(self) -> Self:
        most = self.power_kw / (self.power_kw + self.heat_kw)
        if self.efficiency > most:
            raise InputError(
                "efficiency",
                f"power and heat together would exceed what was put in. Lower it to {most:.3g}, or "
                "lower heat_kw.",
            )
        return self


class Water(Model):
    cold_c: Number = setting(27.0, "The site's water, in", "°C", "peter", le=1000)
    hot_c: Number = setting(60.0, "The site's water, out", "°C", "peter", le=1000)
    tank_price_per_litre: Number = setting(0.3, "Tank", "per litre", "peter")
    exchanger_cost: Annotated[Literal["per-unit", "area"], AnyCase] = "per-unit"
    exchanger_price_per_unit: Number = setting(1000.0, "Heat exchanger", "per unit", "peter")


class RetrofitPv(Panels):
    """Slope and azimuth matter only in the hourly mode."""

    price_per_kw: Number = setting(850.0, "Price", "per kW", "peter")
    upkeep_per_kw_year: Number = setting(10.0, "Upkeep", "per kW a year", "peter")


class Battery(Model):
    price_per_kwh: Number = setting(300.0, "Price", "per kWh")
    efficiency: Number = setting(0.86, "Round trip", "share", ge=0.01)
    fade_share: Number = setting(0.2, "Fade over its life", "share", le=0.9)
    lifetime_years: Whole = setting(15, "Lifetime", "years", ge=1, le=100)


class RetrofitStudy(FileRequest):
    """Do PV and a store that gives power and heat beat the fuel that a site buys now?"""

    name: ProjectName = ""
    power_kw: PowerDemand
    """A constant, 24 values, a list of seasons, or a table with a file."""
    heat_kw: HeatDemand
    """Like `power_kw`; or a table with share_of_power and a schedule."""
    hot_water_tank: Switch = False
    irradiation_kwh_per_m2_day: Number | None = setting(
        None, "Daily irradiation", "kWh/m²", ge=0.01, le=12
    )
    discount_rate: Number = setting(0.07, "Discount rate", "share")
    lifetime_years: Whole = setting(30, "Lifetime", "years", "peter", ge=1, le=100)
    hourly: Switch = False
    """Whether to run the design through the site's real year as well."""
    site: Site | None = None
    existing: Existing
    unit: Unit
    water: Water = Water()
    pv: RetrofitPv = RetrofitPv()
    battery: Battery = Battery()
