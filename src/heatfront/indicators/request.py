"""The inputs of a comparison: a baseline, a future, and what both share."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from heatfront.base.errors import InputError, quoted
from heatfront.base.schema import (
    AnyCase,
    Model,
    Number,
    ProjectName,
    Seed,
    Share,
    Text,
    Whole,
    one_or_list,
)
from heatfront.catalogue.countries import country_code
from heatfront.indicators.equipment import Amount, PhaseChangeStore, SorptionStore, Unit
from heatfront.inputs.prices import Prices
from heatfront.inputs.request_file import FileRequest
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.model.scenario import Scenario
from heatfront.studies.carnot.request import CarnotStudy
from heatfront.studies.retrofit.request import RetrofitStudy
from heatfront.studies.seasonal.request import SeasonalStudy
from heatfront.studies.settings import setting

SOURCES = ("scenario", "seasonal", "carnot", "retrofit", "meters")
ROLES = ("baseline", "recommended", "cheapest", "knee", "cleanest", "chosen")


def _column(value: object) -> object:
    return {"column": value} if isinstance(value, str | int) else value


def _plant(value: Any) -> Any:
    value = value.strip().lower() if isinstance(value, str) else value
    if value in ROLES or (type(value) is int and value >= 1):
        return value
    raise ValueError(
        f"{quoted(value)} is no plant. Give its number from 1, or one of: {', '.join(ROLES)}."
    )


Meter = Annotated[
    SeriesKeys, BeforeValidator(_column, json_schema_input_type=str | int | SeriesKeys)
]
if TYPE_CHECKING:
    Amounts = float | tuple[float, ...]
else:
    Amounts = one_or_list(
        Amount, Annotated[tuple[Amount, ...], Field(min_length=1, max_length=10_000)]
    )


class Meters(SeriesKeys):
    """Each meter is a column of `file`, or a table of reading keys that override these."""

    heat_use: Meter | None = None
    heat_production: Meter | None = None
    """The site's own, such as solar heat."""
    heat_import: Meter | None = None
    power_use: Meter | None = None
    power_production: Meter | None = None
    power_import: Meter | None = None
    power_export: Meter | None = None
    power_forecast: Meter | None = None
    """The controller's prediction of `power_use`."""
    gas: Meter | None = None
    biomass: Meter | None = None
    other_fuel: Meter | None = None
    heating_output: Meter | None = None
    """Of the heat pump."""
    heating_electricity: Meter | None = None
    cooling_output: Meter | None = None
    cooling_electricity: Meter | None = None
    hot_water_tap: Meter | None = None
    hot_water_stored: Meter | None = None
    hot_water_electricity: Meter | None = None
    zones: Annotated[dict[Text, Meter], Field(max_length=20)] = Field(default_factory=dict)
    """The net load of each zone that a unit names."""

    def mapped(self) -> dict[str, SeriesKeys]:
        """Each meter's whole reading keys."""
        named = {name: meter for name, meter in self if isinstance(meter, SeriesKeys)}
        named |= {f"zones.{name}": meter for name, meter in self.zones.items()}
        shared = self.reading_keys()
        return {
            name: shared.model_copy(update=meter.model_dump(exclude_none=True))
            for name, meter in named.items()
        }

    @model_validator(mode="after")
    def _each_has_a_file(self) -> Self:
        if not self.mapped():
            raise InputError(
                "", 'it maps no meter. Say which column is which, as in heat_use = "Load".'
            )
        for name, keys in self.mapped().items():
            if not keys.file:
                raise InputError(
                    f"{name}.file", "missing. Give a file here, or one for all meters."
                )
        return self


class Side(Model):
    """One system: a scenario's plant, a storage study, or meters."""

    label: ProjectName = ""
    scenario: Scenario | None = None
    plant: Annotated[int | str, BeforeValidator(_plant)] | None = None
    """A role on the front, or a number among the scenario's [[plants]] or else on its front."""
    seasonal: SeasonalStudy | None = None
    carnot: CarnotStudy | None = None
    retrofit: RetrofitStudy | None = None
    meters: Meters | None = None
    investment_eur: Amounts | None = None
    """One amount, or one for each year from year 0."""
    upkeep_eur_per_year: Amount | None = None
    heat_cost_share: Share | None = None
    """The part of all cost that heat bears, where both heat and power are supplied."""
    import_prices: Prices | None = None
    export_prices: Prices | None = None
    controller_seconds: Amounts | None = None
    phase_change: PhaseChangeStore = PhaseChangeStore()
    sorption: SorptionStore = SorptionStore()
    units: Annotated[tuple[Unit, ...], Field(max_length=100)] = ()
    outage_share: Share | None = None
    """For each unit that states none, and for a simulated plant's boilers and heat pumps."""

    @property
    def source(self) -> str | None:
        return next((name for name in SOURCES if getattr(self, name)), None)

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        given = [name for name in SOURCES if getattr(self, name)]
        if len(given) > 1:
            raise InputError(
                given[1], f"{given[0]} already describes this system. Remove one of them."
            )
        return self


class Carrier(Model):
    """What is left out comes from the catalogue, where that has it."""

    price_eur_per_mwh: Annotated[Number, Field(ge=-1e5, le=1e5)] | None = None
    co2_kg_per_mwh: Amount | None = None
    nonrenewable_primary_factor: Amount | None = None


class Carriers(Model):
    electricity: Carrier = Carrier()
    gas: Carrier = Carrier()
    biomass: Carrier = Carrier()
    other_fuel: Carrier = Carrier()
    heat: Carrier = Carrier()
    """Bought from a network."""


class Comparison(FileRequest):
    """A baseline and a future system, for the panel of indicators."""

    name: ProjectName = ""
    baseline: Side = Side()
    """With no source of its own: the future's scenario, or its site without the store."""
    future: Side
    country: Annotated[Text, AfterValidator(country_code)] | None = None
    """Whose default prices and factors apply to meters."""
    carriers: Carriers = Carriers()
    feed_in_eur_per_mwh: Number | None = setting(None, "Feed-in tariff", "€/MWh", le=1e5)
    own_primary_factor: Number = setting(0.0, "Primary factor of own production", "", le=10)
    discount_rate: Number = setting(0.07, "Discount rate", "share")
    lifetime_years: Whole = setting(25, "Lifetime", "years", ge=1, le=100)
    peak_period: Annotated[Literal["day", "week", "month", "year"], AnyCase] = "month"
    ramp_minutes: Annotated[
        tuple[Annotated[Whole, Field(ge=1, le=1440)], ...], Field(min_length=1, max_length=8)
    ] = (60,)
    control_weights: Annotated[tuple[Amount, ...], Field(min_length=3, max_length=3)] = (
        1.0,
        1.0,
        1.0,
    )
    samples: Whole = setting(200_000, "Samples of the Monte Carlo", "", ge=100, le=2_000_000)
    seed: Seed = 0

    @model_validator(mode="after")
    def _sides_are_described(self) -> Self:
        for name, side in (("baseline", self.baseline), ("future", self.future)):
            is_plant = (side.source or self.future.source) == "scenario"
            if side.plant is not None and not is_plant:
                raise InputError(
                    f"{name}.plant", f"there is no scenario to take it from. Add [{name}.scenario]."
                )
            for key in (
                "investment_eur",
                "upkeep_eur_per_year",
                "heat_cost_share",
                "import_prices",
            ):
                if is_plant and getattr(side, key) is not None:
                    raise InputError(
                        f"{name}.{key}", "a plant is priced by its scenario. Set its costs there."
                    )
        if self.future == Side():
            raise InputError(
                "future", f"it is empty. Give one of {', '.join(SOURCES)}, or a data sheet."
            )
        return self
