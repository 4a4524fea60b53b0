"""The year that a Carnot battery meets, whatever its size."""

from dataclasses import dataclass

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.inputs.calendar import HOURS
from heatfront.inputs.standard_load import standard_load
from heatfront.studies.carnot.machine import cycle_for
from heatfront.studies.carnot.request import CarnotStudy, Market, PowerLoad, Source
from heatfront.studies.site import Sources
from heatfront.studies.store import WATER_MWH_PER_M3K

_BUFFER_M3_PER_M2, _BUFFER_K = 0.07, 75


@dataclass(frozen=True)
class Conditions:
    """Powers are in MW, and prices in €/MWh. What a mode lacks is zero."""

    buying: Floats
    selling: Floats
    load: Floats
    generation: Floats
    source: Floats | None
    """None if it is unlimited."""
    buffer_mwh: float
    heat_demand: Floats
    servable_heat: Floats
    """The part of the demand that the condenser is warm enough for."""


def conditions_of(study: CarnotStudy, sources: Sources) -> Conditions:
    buying = selling = load = generation = heat = np.zeros(HOURS)
    servable_share = 0.0
    if study.mode == "grid" and study.prices:
        buying, selling = _prices(study.prices, sources)
    elif keys := study.load:
        load = _load(keys, sources)
        if pv := study.pv:
            generation = generation + pv.peak_kw / 1000 * sources.pv(pv.slope_deg, pv.azimuth_deg)
        if wind := study.wind:
            generation = generation + wind.turbines * wind.turbine_mw * sources.wind(wind)
    if demand := study.heat:
        heat = sources.load_kw(demand, "Heat demand", sources.heat_shape) / 1000
        condenser_c = cycle_for(study.source.source_c).condenser_c
        servable_share = min(
            max((condenser_c - demand.return_c) / (demand.supply_c - demand.return_c), 0), 1
        )
        if not servable_share:
            sources.warnings.append(
                f"The condenser, at {condenser_c:g} °C, is no warmer than the network's return, so "
                "it can serve no heat."
            )
    buffer_mwh = (study.source.area_m2 or 0) * _BUFFER_M3_PER_M2 * _BUFFER_K * WATER_MWH_PER_M3K
    return Conditions(
        buying,
        selling,
        load,
        generation,
        _source(study.source, sources),
        buffer_mwh,
        heat,
        heat * servable_share,
    )


def _prices(market: Market, sources: Sources) -> tuple[Floats, Floats]:
    buying = selling = sources.prices(market, "Prices", "prices")
    if market.up:
        selling = np.maximum(selling, sources.prices(market.up, "Upward balancing", "prices.up"))
    if market.down:
        # Zero stands for an hour with no downward balancing.
        down = sources.prices(market.down, "Downward balancing", "prices.down", keep_zeros=True)
        buying = np.where(down != 0, np.minimum(buying, down), buying)
    return buying, selling * (1 + market.increase)


def _load(keys: PowerLoad, sources: Sources) -> Floats:
    if keys.country and keys.year:
        return _national_load(keys, keys.country, keys.year, sources)
    load = sources.load_kw(keys, "Load", lambda: standard_load(keys.household_share)) / 1000
    if not (keys.file or keys.schedule):
        sources.note("Load: BDEW standard profiles H0 and G0")
    return load


def _national_load(keys: PowerLoad, country: str, year: int, sources: Sources) -> Floats:
    from heatfront.inputs.energy_charts.national_load import national_load

    found = national_load(country, year, sources.utc_offset_hours, spikes=keys.spikes, place="load")
    own_mwh = float(found.values.sum())
    rescaled = f", rescaled from {own_mwh:,.0f} MWh to annual_mwh" if keys.annual_mwh else ""
    sources.note(f"Load: {found.source}{rescaled}", found.warnings)
    if (place := sources.place) and place.year != year:
        weather = f"a different year, {place.year}" if place.year else "a typical year"
        sources.warnings.append(
            f"The load is for {year} and the weather for {weather}, so their cold and sunny days "
            "do not line up."
        )
    return found.values * ((keys.annual_mwh or own_mwh) / own_mwh)


def _source(source: Source, sources: Sources) -> Floats | None:
    if source.area_m2:
        return sources.solar_kw_per_m2(source.source_c) * source.area_m2 / 1000
    if source.kind == "waste":
        return sources.load_kw(source, "Waste heat", lambda: np.full(HOURS, 1 / HOURS)) / 1000
    return None
