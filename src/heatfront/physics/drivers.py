"""The hourly series that drive the operation of a plant, made from weather and parameters."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cache, lru_cache
from inspect import signature
from typing import Any, NamedTuple

import numpy as np

from heatfront.base.arrays import Amount, Floats, Series
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import Side, Technology
from heatfront.inputs.calendar import HOURS, MONTH_OF_HOUR
from heatfront.inputs.weather import Weather
from heatfront.physics import demand
from heatfront.physics.heat_pumps import lorenz_cop


class Factor(NamedTuple):
    """A factor of a carrier, such as the price of electricity."""

    carrier: str
    name: str

    @property
    def key(self) -> str:
        return f"carriers.{self.carrier}.{self.name}"


@dataclass(frozen=True, eq=False)
class Drivers:
    """Each table of series is by technology."""

    heat_kw: Floats
    cold_kw: Floats
    yield_kw_per_m2: Series
    """Of each collector."""
    input_share: Series
    """Of each heat pump: the electricity that it takes for each unit of heat."""
    offered_kw: Series
    """Of each unit whose source can run short."""
    southern: bool = False
    departures: dict[Factor, Floats] = field(default_factory=dict)
    """For each factor that changes by the hour, how far it is from its yearly mean."""
    output_share: Series = field(default_factory=dict)
    """Of each heat pump that cannot give its whole size in every hour."""

    def demand_kw(self, side: Side) -> Floats:
        return self.heat_kw if side == "heat" else self.cold_kw

    def scaled(self, heat: float, cold: float) -> "Drivers":
        return replace(self, heat_kw=self.heat_kw * heat, cold_kw=self.cold_kw * cold)


_HEAT_METHODS: dict[str, Callable[..., Floats]] = {
    "degree-days": demand.degree_day_heat,
    "degree-hours": demand.degree_hour_heat,
    "inertia": demand.inertia_heat,
}


def heat_shape(weather: Weather, parameters: Parameters) -> Floats:
    method = _HEAT_METHODS[parameters.value("heat.method")]
    return _shape(method, weather, _values_for(method, "heat", parameters))


def cold_shape(weather: Weather, parameters: Parameters) -> Floats:
    return _shape(demand.cooling, weather, _values_for(demand.cooling, "cold", parameters))


@cache
def _arguments_of(model: Callable[..., Floats]) -> list[str]:
    return list(signature(model).parameters)[1:]


def _values_for(
    model: Callable[..., Floats], side: str, parameters: Parameters
) -> tuple[tuple[str, Any], ...]:
    values = ((name, parameters.entries[f"{side}.{name}"].value) for name in _arguments_of(model))
    return tuple((name, tuple(v) if isinstance(v, list) else v) for name, v in values)


@lru_cache(maxsize=32)
def _shape(
    model: Callable[..., Floats], weather: Weather, values: tuple[tuple[str, Any], ...]
) -> Floats:
    shape = model(weather.temperature_c, **dict(values))
    shape.flags.writeable = False
    return shape


def shape_keys(side: str, parameters: Parameters) -> list[str]:
    """The keys that `heat_shape` or `cold_shape` reads."""
    if side == "cold":
        return [f"cold.{name}" for name in _arguments_of(demand.cooling)]
    method = _HEAT_METHODS[parameters.value("heat.method")]
    return [f"heat.{name}" for name in ("method", *_arguments_of(method))]


def supply_temperature_c(weather: Weather, parameters: Parameters) -> Floats:
    curve = parameters.value("heat.supply_curve")
    if curve is None:
        return np.full(HOURS, parameters["heat.supply_c"])
    outdoor_c, supply_c = np.array(curve, dtype=float).T
    return np.interp(weather.temperature_c, outdoor_c, supply_c)


def with_mean_supply(weather: Weather, parameters: Parameters) -> Parameters:
    """Where the supply temperature varies, stores are rated at its yearly mean."""
    if parameters.value("heat.supply_curve") is None:
        return parameters
    mean_c = round(float(supply_temperature_c(weather, parameters).mean()), 3)
    return parameters.with_derived("heat.supply_c", mean_c, "The yearly mean of your supply_curve")


def make_drivers(
    weather: Weather,
    parameters: Parameters,
    heat_kw: Floats,
    cold_kw: Floats,
    measured_c: Mapping[str, Floats] | None = None,
) -> Drivers:
    """`measured_c` may give `supply_c` or `return_c` for each hour."""
    if measured_c:
        yields, input_share = _supply(weather, parameters, measured_c)
    else:
        yields, input_share = _usual_supply(weather, _ByPhysics(parameters))
    ample = {t.name: np.full(HOURS, np.inf) for t in parameters.technologies.run_by("offered")}
    shares = {t.name: source_share(t, parameters) for t in parameters.technologies if t.source}
    short = {name: share for name, share in shares.items() if share.min() < 1}
    southern = weather.latitude < 0
    return Drivers(heat_kw, cold_kw, yields, input_share, ample, southern, output_share=short)


def source_share(unit: Technology, parameters: Parameters) -> Floats:
    """The share of its size that a unit can give in each hour, as far as its source goes.

    A heat pump's flow of water is sized for its usual cooling. Near freezing it can take less.
    """
    coldest_c = parameters.value(unit.key("coldest_outlet_c"))
    cooling_k = parameters.value(unit.key("source_cooling_k"))
    if coldest_c is None or not cooling_k:
        return np.ones(HOURS)
    return np.asarray(np.clip((_source_c(unit, parameters) - coldest_c) / cooling_k, 0, 1))


def _source_c(unit: Technology, parameters: Parameters) -> Floats:
    by_month = np.resize(np.array(parameters.value(unit.key("source_c")), float), 12)
    return np.asarray(by_month[MONTH_OF_HOUR - 1])


class _ByPhysics:
    """Parameters as a cache key, equal when they differ only in money."""

    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters
        self._key = repr(
            sorted(parameters.chosen(lambda key: parameters.quantity(key).hourly).items())
        )

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ByPhysics) and self._key == other._key


@lru_cache(maxsize=32)
def _usual_supply(weather: Weather, key: _ByPhysics) -> tuple[Series, Series]:
    return _supply(weather, key.parameters, {})


def _supply(
    weather: Weather, parameters: Parameters, measured_c: Mapping[str, Floats]
) -> tuple[Series, Series]:
    units = parameters.technologies
    supply_c, return_c = network_c(weather, parameters, measured_c)
    yields = {
        unit.name: collector_yield(unit, weather, parameters, (supply_c + return_c) / 2)
        for unit in units.with_role("collector")
    }
    input_share = {
        unit.name: 1 / hourly_cop(unit, weather, parameters, measured_c)
        for unit in units
        if unit.has_hourly_input
    }
    return yields, input_share


def network_c(
    weather: Weather, parameters: Parameters, measured_c: Mapping[str, Floats]
) -> tuple[Floats, Amount]:
    """Its supply and its return."""
    supply_c = measured_c.get("supply_c", supply_temperature_c(weather, parameters))
    return supply_c, measured_c.get("return_c", parameters["heat.return_c"])


def hourly_cop(
    unit: Technology, weather: Weather, parameters: Parameters, measured_c: Mapping[str, Floats]
) -> Floats:
    own = parameters.value(unit.key("cop"))
    if isinstance(own, list | tuple):
        outdoor_c, cop = np.array(own, dtype=float).T
        return np.interp(weather.temperature_c, outdoor_c, cop)
    if own is not None:
        return np.full(HOURS, float(own))
    source_c = weather.temperature_c if unit.source == "air" else _source_c(unit, parameters)
    return lorenz_cop(
        *network_c(weather, parameters, measured_c),
        source_c,
        source_cooling_k=parameters[unit.key("source_cooling_k")],
        lorenz_efficiency=parameters[unit.key("lorenz_efficiency")],
    )


def collector_yield(
    unit: Technology, weather: Weather, parameters: Parameters, network_mean_c: Floats | float
) -> Floats:
    """In kW/m²."""
    if weather.no_sun:
        return np.zeros(HOURS)
    # pvlib takes a second to import, and a query to the cube does without it.
    from heatfront.physics.collectors import Collector, field_yield_kw_per_m2

    values = parameters.section(f"technologies.{unit.name}")
    collector = Collector(**{f.name: values[f.name] for f in fields(Collector) if f.name in values})
    return field_yield_kw_per_m2(str(unit.optics), collector, weather, network_mean_c)
