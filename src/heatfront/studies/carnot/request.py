"""The inputs of the Carnot battery study."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, model_validator

from heatfront.base.errors import InputError
from heatfront.base.schema import AnyCase, Model, Number, ProjectName, Switch, Text, Whole
from heatfront.inputs.energy_charts.areas import country_key
from heatfront.inputs.prices import Prices
from heatfront.inputs.request_file import FileRequest
from heatfront.inputs.series.keys import SeriesKeys, Year
from heatfront.inputs.site_keys import Site
from heatfront.model.loads import Load
from heatfront.studies.settings import REQUIRED, setting
from heatfront.studies.site import Panels, Turbine

GRID_RATIOS, STAND_ALONE_RATIOS = (1.5, 2.5), (0.8, 3.0)
SMALLEST_GRID_MW = 0.1
_NEEDED_BY_SOURCE = {"biomass": (), "solar": ("area_m2",), "waste": ("temperature_c",)}


def within(ratio: float, limits: tuple[float, float]) -> bool:
    """With slack for rounding: 0.3 ÷ 0.2 is not quite 1.5."""
    return limits[0] - 1e-9 <= ratio <= limits[1] + 1e-9


class Source(Load):
    """The heat that the heat pump lifts. Waste heat takes the keys of a load, and is flat."""

    kind: Annotated[Literal["biomass", "solar", "waste"], AnyCase] = "biomass"
    price_eur_per_mwh: Number = setting(0.0, "Price of the heat used", "€/MWh", le=1e5)
    area_m2: Number | None = setting(None, "Collector area", "m²", gt=0)
    temperature_c: Number | None = setting(None, "Temperature", "°C", ge=40, le=120)
    limits_charging: Switch = True
    """If false, the store charges regardless, and the heat that lacks is only reported."""

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        for key in _NEEDED_BY_SOURCE[self.kind]:
            if getattr(self, key) is None:
                raise InputError(key, f"missing. A {self.kind} source needs it.")
        if self.kind == "waste" and not self.exists:
            raise InputError("annual_mwh", "missing. Give the year's waste heat in MWh, or a file.")
        owners = {"area_m2": "solar"} | dict.fromkeys(
            ("temperature_c", "annual_mwh", "schedule", "file"), "waste"
        )
        for key, owner in owners.items():
            if getattr(self, key) is not None and self.kind != owner:
                raise InputError(
                    key, f'it belongs to kind = "{owner}". Remove it, or change the kind.'
                )
        return self

    @property
    def source_c(self) -> float:
        return self.temperature_c or {"biomass": 105, "solar": 70}[self.kind]


class Market(Prices):
    """Day-ahead prices, and balancing prices beside them."""

    up: Prices | None = None
    down: Prices | None = None
    increase: Number = setting(0.0, "Increase of the selling price", "share", le=1)


class PowerLoad(Load):
    household_share: Number = setting(0.6, "Households, in the standard profile", "share")
    country: Annotated[Text, AfterValidator(country_key)] | None = None
    """A country whose hourly load is fetched from Energy-Charts. `annual_mwh` rescales it."""
    year: Year | None = None
    """With a country, the year to fetch. With a file, the year to read."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        """In place of a load's own check, to which a year without a file is a fault."""
        if self.country:
            for key in ("file", "schedule", *SeriesKeys.model_fields):
                if key not in ("year", "spikes") and getattr(self, key) is not None:
                    raise InputError(
                        key, "it does not go with a country's load. Remove it, or remove country."
                    )
            if self.year is None:
                raise InputError("year", "missing. Give the year of the country's load to fetch.")
        elif self.year and not self.file:
            raise InputError("year", "it goes with a country or a file. Add one, or remove it.")
        rest = self.model_copy(update={"year": None, "spikes": None}) if self.country else self
        Load._has_one_source(rest)  # type: ignore[operator]
        return self

    @property
    def exists(self) -> bool:
        return super().exists or (self.country is not None and self.annual_mwh is None)


class HeatDemand(Load):
    """What the condenser may feed: a district by `degree-hours`, a schedule or a file."""

    supply_c: Number = setting(60.0, "Supply temperature", "°C", le=200)
    return_c: Number = setting(30.0, "Return temperature", "°C", le=200)
    price_eur_per_mwh: Number = setting(40.0, "Price of the heat sold", "€/MWh", le=1e5)

    @model_validator(mode="after")
    def _can_be_served(self) -> Self:
        if self.annual_mwh is None and not self.file:
            raise InputError(
                "annual_mwh", "missing. Give the year's heat demand in MWh, or a file."
            )
        if self.supply_c < self.return_c + 5:
            raise InputError(
                "supply_c",
                f"it must be at least 5 K above the return temperature of {self.return_c:g} °C. "
                "Raise it.",
            )
        return self


class Pv(Panels):
    peak_kw: Number = setting(REQUIRED, "Peak power", "kW")


class WindFarm(Turbine):
    turbines: Whole = setting(1, "Turbines", "", le=10_000)
    turbine_mw: Number = setting(2.0, "Power of each", "MW", le=100)


class Costs(Model):
    heat_pump_eur_per_mw: Number = setting(287_500.0, "Heat pump", "€/MW", "chester")
    orc_eur_per_mw: Number = setting(460_000.0, "ORC", "€/MW", "chester")
    store_eur_per_mwh: Number = setting(45_000.0, "Store", "€/MWh", "chester")
    installation_factor: Number = setting(1.4, "Installed over bought", "×", "chester", le=10)
    maintenance_share: Number = setting(0.02, "Maintenance a year", "share", "chester")


class CarnotStudy(FileRequest):
    """Does a Carnot battery pay on the grid, or how far does it carry a site on its own?"""

    name: ProjectName = ""
    mode: Annotated[Literal["grid", "stand-alone"], AnyCase] = "grid"
    heat_pump_mw: Number | None = setting(None, "Heat pump, electric", "MW", ge=1e-6, le=1e5)
    orc_mw: Number | None = setting(None, "ORC, electric", "MW", ge=1e-6, le=1e5)
    strategy: Annotated[Literal["percentile", "optimal"], AnyCase] = "percentile"
    latent_heat: Annotated[Literal["published", "salt"], AnyCase] = "published"
    """200 kJ/kg for every salt, as published, or the salt's own."""
    discount_rate: Number = setting(0.07, "Discount rate", "share")
    lifetime_years: Whole = setting(30, "Lifetime", "years", "chester", ge=1, le=100)
    site: Site | None = None
    source: Source = Source()
    prices: Market | None = None
    load: PowerLoad | None = None
    pv: Pv | None = None
    wind: WindFarm | None = None
    heat: HeatDemand | None = None
    costs: Costs = Costs()

    @model_validator(mode="after")
    def _fits_its_mode(self) -> Self:
        if self.mode == "stand-alone":
            if not (self.load and self.load.exists):
                raise InputError(
                    "load.annual_mwh",
                    "missing. Give the year's electricity use in MWh, a file, or a country and a "
                    "year.",
                )
            if not (self.pv or self.wind):
                raise InputError(
                    "pv",
                    "missing, so there is no surplus to store. Add [pv] with peak_kw, or [wind].",
                )
            return self
        for key in ("heat_pump_mw", "orc_mw"):
            if (getattr(self, key) or 0) < SMALLEST_GRID_MW:
                raise InputError(
                    key, f"grid mode needs at least {SMALLEST_GRID_MW} MW. Give that or more."
                )
        ratio = (self.heat_pump_mw or 0) / (self.orc_mw or 1)
        if not within(ratio, GRID_RATIOS):
            raise InputError(
                "heat_pump_mw",
                f"the power ratio of heat pump to ORC is {ratio:.4g}, and must be from "
                f"{GRID_RATIOS[0]} to {GRID_RATIOS[1]}. Change heat_pump_mw or orc_mw.",
            )
        if self.prices is None:
            raise InputError("prices", 'missing. Add [prices], with a file or a zone such as "FR".')
        return self
