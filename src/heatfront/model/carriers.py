"""The `[carriers]` table: prices for the year or for each hour, and the planner's own fuels."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self

from pydantic import ConfigDict, model_validator

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError, nearest
from heatfront.base.schema import Switch, made_model
from heatfront.catalogue.entries import Entry
from heatfront.catalogue.overrides import CarrierValues, Overrides, PowerValues
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import carriers
from heatfront.inputs.calendar import other_year_warning
from heatfront.inputs.place import Place
from heatfront.inputs.prices import Prices, hourly_prices
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.model.exchanges import CO2_FACTOR, EXPORT_PRICE, PRICE
from heatfront.model.own_names import with_own_entries
from heatfront.physics.drivers import Factor

_AS_OF_ITS_KIND = ("nonrenewable_primary_factor", "renewable_primary_factor", "renewable_share")
_POWER_FEES = "carriers.electricity.surcharge_eur_per_mwh"


class Carrier(CarrierValues):
    hourly_prices: Prices | None = None
    """In place of one price for the year."""

    @model_validator(mode="after")
    def _has_one_price(self) -> Self:
        if self.hourly_prices and self.price_eur_per_mwh is not None:
            raise InputError(PRICE, "hourly_prices gives this too. Remove one of them.")
        if self.surcharge_eur_per_mwh is not None and not self.hourly_prices:
            raise InputError(
                "surcharge_eur_per_mwh",
                "it goes with hourly_prices. Add those, or put it into price_eur_per_mwh.",
            )
        return self


class Electricity(Carrier, PowerValues):
    hourly_co2: SeriesKeys | None = None
    """In place of one emission factor for the year."""

    @model_validator(mode="after")
    def _has_one_emission_factor(self) -> Self:
        if self.hourly_co2 and self.co2_kg_per_mwh is not None:
            raise InputError(CO2_FACTOR, "hourly_co2 gives this too. Remove one of them.")
        if self.hourly_co2 and not self.hourly_co2.file:
            raise InputError(
                "hourly_co2.file", "missing. Name the file of hourly emission factors."
            )
        return self


class OwnFuel(Carrier):
    renewable: Switch = False
    """Whether its heat counts as renewable. It also sets the default primary energy factors: those
    of biomass, or else those of gas. A CO2 price that falls only on fossil fuel spares it."""
    biomass: Switch = False
    """Whether `max_biomass_mwh`, and a law's limit on biomass, count it."""

    @model_validator(mode="after")
    def _is_described(self) -> Self:
        if self.price_eur_per_mwh is None and not self.hourly_prices:
            raise InputError(PRICE, "missing. A fuel of your own needs a price, or hourly_prices.")
        if self.co2_kg_per_mwh is None:
            raise InputError(CO2_FACTOR, "missing. A fuel of your own needs one; it may be 0.")
        return self


if TYPE_CHECKING:

    class _Catalogue(Overrides):
        electricity: Electricity | None = None

else:
    _Catalogue = made_model(
        "CatalogueCarriers",
        Overrides,
        {c: ((Electricity if c == "electricity" else Carrier) | None, None) for c in carriers()},
    )


class Carriers(_Catalogue):
    """Any other name is a fuel of your own. It may also have `renewable` and `biomass`."""

    model_config = ConfigDict(extra="allow")

    @model_validator(mode="before")
    @classmethod
    def _own_fuels_are_checked(cls, given: Any) -> Any:
        return with_own_entries(given, carriers(), _own_fuel)

    def names(self) -> tuple[str, ...]:
        return (*carriers(), *(self.model_extra or ()))

    def added_to(self, usual: Parameters) -> Parameters:
        own = self.model_extra
        if not own:
            return usual
        entries, uncharged = dict(usual.entries), set(usual.uncharged)
        for name, fuel in own.items():
            like = "biomass" if fuel.renewable else "gas"
            if like in usual.uncharged:
                uncharged.add(name)
            for factor in _AS_OF_ITS_KIND:
                value = usual[f"carriers.{like}.{factor}"]
                entries[f"carriers.{name}.{factor}"] = Entry.cited(
                    value, "assumed", f"that of {like}"
                )
        biomass = usual.biomass | {name for name, fuel in own.items() if fuel.biomass}
        return replace(
            usual,
            entries=entries,
            carriers=self.names(),
            biomass=biomass,
            uncharged=frozenset(uncharged),
        )


def _own_fuel(name: str, keys: Any) -> type[OwnFuel]:
    """A misspelt carrier must not pass for a new one. Only one that is marked may be so alike."""
    match = nearest(name, carriers(), cutoff=0.8)
    if match and not (isinstance(keys, dict) and "renewable" in keys):
        raise InputError(
            "",
            f'unknown key. Did you mean "{match}"? If it is a fuel of your own, say so by setting '
            "renewable to true or false.",
        )
    return OwnFuel


@dataclass(frozen=True)
class Tariff:
    """Parameters that hold the yearly means, and each hour's departure from them."""

    parameters: Parameters
    departures: dict[Factor, Floats]
    warnings: tuple[str, ...]


def tariff(given: Carriers, place: Place, parameters: Parameters) -> Tariff:
    series: dict[Factor, tuple[Floats, str]] = {}
    warnings = _unused_fuels(given, parameters)
    clock, electricity = place.weather.utc_offset_hours, given.electricity or Electricity()
    for name, carrier in given:
        if carrier and carrier.hourly_prices:
            prices = hourly_prices(carrier.hourly_prices, clock, f"carriers.{name}.hourly_prices")
            surcharge = parameters.value(f"carriers.{name}.surcharge_eur_per_mwh") or 0
            series[Factor(name, PRICE)] = (prices.eur_per_mwh + surcharge, prices.source)
            warnings += [*prices.warnings, *prices.beside_weather(place.year)]
    if electricity.hourly_prices:
        warnings += _fee_warnings(electricity.hourly_prices, parameters)
    else:
        # A price for the year holds its fees already.
        parameters = parameters.without(_POWER_FEES)
    if electricity.hourly_co2:
        from heatfront.inputs.series.reader import read_series

        factors = read_series(electricity.hourly_co2, "co2").on_clock(clock)
        series[Factor("electricity", CO2_FACTOR)] = (factors.values, factors.name)
        warnings += factors.warnings + other_year_warning(factors.name, factors.year, place.year)
    for factor, (hours, source) in series.items():
        parameters = parameters.with_derived(
            factor.key, float(hours.mean()), f"The mean of {source}"
        )
    departures = {factor: hours - hours.mean() for factor, (hours, _) in series.items()}
    if electricity.hourly_prices and EXPORT_PRICE.key not in parameters.entries:
        departures[EXPORT_PRICE] = departures[Factor("electricity", PRICE)]
    return Tariff(parameters, departures, tuple(warnings))


def _fee_warnings(prices: Prices, parameters: Parameters) -> list[str]:
    fees = parameters.entries.get(_POWER_FEES)
    if fees is None:
        return [
            "The hourly prices are used as they are. If they lack grid fees and taxes, "
            f"set {_POWER_FEES}."
        ]
    if fees.basis != "given" and prices.file:
        return [
            f"Your hourly prices are taken as day-ahead prices, and the catalogue's {fees.value:g} "
            f"€/MWh is added to what is bought. If they are what you pay, set {_POWER_FEES} = 0."
        ]
    return []


def _unused_fuels(given: Carriers, parameters: Parameters) -> list[str]:
    return [
        f'No unit burns your fuel "{name}". Give one of your own units carrier = "{name}".'
        for name in given.model_extra or ()
        if not any(unit.takes(name) for unit in parameters.technologies)
    ]
