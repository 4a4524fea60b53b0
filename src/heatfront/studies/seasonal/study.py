"""Sizing the store from the running sum of production less use."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError
from heatfront.base.schema import Model
from heatfront.inputs.calendar import HOURS
from heatfront.studies.results import StudyResult, with_hours
from heatfront.studies.seasonal.request import Profile, SeasonalStudy
from heatfront.studies.site import Sources
from heatfront.studies.store import WATER_MWH_PER_M3K, cyclic_year

_MIXES = [step / 100 for step in range(101)]


class StoreSize(Model):
    wind_share: float
    capacity_mwh: float
    cycles: float | None
    """Heat delivered over capacity; null if no store is needed."""
    volume_m3: float


class WindYear(StoreSize):
    source: str


class StandardSize(Model):
    volume_m3: float
    capacity_mwh: float
    backup_heat_mwh: float
    """In the worst wind year."""


class SeasonalResult(StoreSize, StudyResult):
    """The seasonal store that the given mix needs, and those that other mixes need."""

    demand_mwh: float
    produced_mwh: float
    wind_electricity_mwh: float
    wind_power_mw: float
    """The largest hour of the power that the heat pumps take."""
    heat_pump_mw: float
    """Of heat."""
    level_mwh: list[float]
    """At the end of each day, in the worst wind year."""
    sweep: list[StoreSize]
    best: StoreSize
    """The mix that needs the smallest store, to the nearest per cent."""
    wind_years: list[WindYear]
    smaller: StandardSize | None
    larger: StandardSize | None


@dataclass(frozen=True)
class _Balance:
    """Hourly MWh. Each of the sources alone would cover the year's use."""

    study: SeasonalStudy
    demand_mwh: float
    use: Floats
    solar: Floats
    winds: dict[str, Floats]

    def surplus(self, wind: Floats, share: float) -> Floats:
        return share * wind + (1 - share) * self.solar - self.use

    def size(self, wind: Floats, share: float) -> StoreSize:
        capacity = float(np.ptp(np.cumsum(self.surplus(wind, share))))
        capacity *= capacity > 1e-9 * self.demand_mwh
        return StoreSize(
            wind_share=share,
            capacity_mwh=capacity,
            cycles=self.demand_mwh / capacity if capacity else None,
            volume_m3=capacity / (WATER_MWH_PER_M3K * self.study.spread_k),
        )

    def worst(self, share: float) -> StoreSize:
        return max(
            (self.size(wind, share) for wind in self.winds.values()), key=lambda s: s.capacity_mwh
        )

    def standard(self, volume_m3: float | None) -> StandardSize | None:
        if volume_m3 is None:
            return None
        capacity = volume_m3 * WATER_MWH_PER_M3K * self.study.spread_k
        surpluses = (self.surplus(wind, self.study.wind_share) for wind in self.winds.values())
        backup = max(
            (np.maximum(-s, 0) - cyclic_year(s, capacity).discharged).sum() for s in surpluses
        )
        return StandardSize(
            volume_m3=volume_m3, capacity_mwh=capacity, backup_heat_mwh=round(backup, 6)
        )


def seasonal(study: SeasonalStudy) -> SeasonalResult:
    """Size the store that a mix of wind and solar heat needs, and find the mix that needs least.

    The method is Ecovat's charging-cycle model.

    Args:
        study: The yearly demand in MWh, the share of wind, and a site or hourly profiles.

    Returns:
        The store's capacity in MWh and its volume in m³, for the given mix and for every other.
    """
    sources, share = Sources(study.site), study.wind_share
    demand_mwh = study.annual_heat_mwh or (study.dwellings or 0) * study.mwh_per_dwelling
    demand = _demand_shape(study, sources) * demand_mwh
    losses = np.full(
        HOURS, (study.network_loss_share + study.store_loss_share) * demand_mwh / HOURS
    )
    produced_mwh = float((demand + losses).sum())
    solar, winds = _production_shapes(study, sources)
    balance = _Balance(
        study,
        demand_mwh,
        demand + losses,
        solar * produced_mwh,
        {n: w * produced_mwh for n, w in winds.items()},
    )

    years = [
        WindYear(source=name, **dict(balance.size(wind, share)))
        for name, wind in balance.winds.items()
    ]
    worst = max(years, key=lambda year: year.capacity_mwh)
    wind = balance.winds[worst.source]
    level = np.cumsum(balance.surplus(wind, share))
    level -= level.min()
    has_both = solar.any() and wind.any()
    sweep = [balance.worst(mix) for mix in (_MIXES if has_both else [share])]
    heat_pump_mw = share * max(float(each.max()) for each in balance.winds.values())
    sizes = study.standard_volumes_m3
    result = SeasonalResult(
        name=study.name,
        data=sources.data,
        warnings=sources.warnings,
        **worst.model_dump(exclude={"source"}),
        demand_mwh=demand_mwh,
        produced_mwh=produced_mwh,
        wind_electricity_mwh=share * produced_mwh / study.cop,
        wind_power_mw=heat_pump_mw / study.cop,
        heat_pump_mw=heat_pump_mw,
        level_mwh=level[23::24].tolist(),
        sweep=sweep,
        best=min(sweep, key=lambda size: size.capacity_mwh),
        wind_years=years,
        smaller=balance.standard(max((v for v in sizes if v < worst.volume_m3), default=None)),
        larger=balance.standard(min((v for v in sizes if v >= worst.volume_m3), default=None)),
    )
    hours = {
        "heat_demand_mw": demand,
        "losses_mw": losses,
        "wind_heat_mw": share * wind,
        "solar_heat_mw": (1 - share) * balance.solar,
        "store_level_mwh": level,
    }
    return with_hours(study, hours, result)


def _demand_shape(study: SeasonalStudy, sources: Sources) -> Floats:
    shape = np.zeros(HOURS)
    for label, profile, share, is_water in (
        ("Space heating", study.profiles.space_heating, 1 - study.hot_water_share, 0),
        ("Hot water", study.profiles.hot_water, study.hot_water_share, 1),
    ):
        if share and profile:
            shape += share * sources.shape(profile, label)
        elif share:
            shape += share * sources.heat_shape(hot_water_share=is_water, loss_share=0)
    return shape


def _production_shapes(study: SeasonalStudy, sources: Sources) -> tuple[Floats, dict[str, Floats]]:
    """A source that the mix does without may be missing, and is then all zeros."""

    def from_site(name: str, needed: bool) -> Floats:
        try:
            if name == "solar":
                output = sources.solar_kw_per_m2(study.collector_c)
            else:
                output = sources.wind(
                    study.wind, study.wind.offshore_speed_up if study.wind.kind == "offshore" else 1
                )
            if not output.any():
                raise InputError(
                    "site",
                    f"the {name} output of its weather is implausibly low: none in any hour. Give "
                    f"profiles.{name}.",
                )
        except InputError as error:
            if needed:
                raise
            sources.warnings.append(f"Other mixes were not tried. {error}")
            return np.zeros(HOURS)
        shares: Floats = output / output.sum()
        return shares

    given = study.profiles
    solar = (
        sources.shape(given.solar, "Solar heat")
        if given.solar
        else from_site("solar", study.wind_share < 1)
    )
    if given.wind is None:
        return solar, {f"The site's, {study.wind.kind}": from_site("wind", study.wind_share > 0)}
    years = [given.wind] if isinstance(given.wind, Profile) else given.wind
    names = (
        " ".join(str(part) for part in (Path(y.file).name, y.column, y.year) if part) for y in years
    )
    return solar, {
        f"{n}. {name}": sources.shape(year, "Wind")
        for n, (name, year) in enumerate(zip(names, years, strict=True), 1)
    }
