"""Screening a site and sizing its units, tank, heat exchanger and PV, on fixed days."""

from dataclasses import dataclass
from math import ceil, isclose, log

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError, Problem
from heatfront.studies.retrofit.request import RetrofitStudy
from heatfront.studies.store import WATER_MWH_PER_M3K

NIGHT = (np.arange(24) >= 18) | (np.arange(24) < 6)
_HOTTEST_USE_C = 65
_LOOP_HOT_C, _LOOP_COOL_C = 70, 62.5
_EXCHANGER_KW_PER_M2K = 1.0


@dataclass(frozen=True)
class Design:
    """Arrays are in kW, as days × hours."""

    units: int
    power: Floats
    direct_heat: Floats
    tank_heat: Floats
    daytime_demand: Floats
    tank_litres: float
    exchanger_m2: float
    irradiation: float

    def pv_kw(self, round_trip: float) -> float:
        """For the day that needs the most."""
        return (
            float((self.daytime_demand + self.power / round_trip).sum(axis=1).max())
            / self.irradiation
        )


def screen(study: RetrofitStudy, power: Floats, heat: Floats) -> None:
    water = study.water
    checks = (
        (
            not power[:, NIGHT].min(axis=1).any(),
            "power_kw",
            "there is no power demand that lasts through the night (18 to 06 h), so the store has "
            "nothing to serve. PV alone may suit this site.",
        ),
        (
            not heat.any(),
            "heat_kw",
            "there is no heat demand, and two thirds of what the store gives is heat. A battery "
            "suits this site better.",
        ),
        (
            water.hot_c > _HOTTEST_USE_C,
            "water.hot_c",
            f"heat is needed at {water.hot_c:g} °C, and the store gives {_HOTTEST_USE_C} °C at "
            "most. Enter only the demand for preheating.",
        ),
        (
            water.cold_c >= min(water.hot_c, _LOOP_COOL_C),
            "water.cold_c",
            f"it must be below both hot_c and the {_LOOP_COOL_C} °C to which the engine's loop "
            "cools. Lower it.",
        ),
    )
    if failed := [Problem(place, message) for fails, place, message in checks if fails]:
        raise InputError.of(failed)


def design(study: RetrofitStudy, power: Floats, heat: Floats, irradiation: float) -> Design:
    unit, water = study.unit, study.water
    supplied = power[:, NIGHT].min(axis=1, keepdims=True) * NIGHT
    units = max(ceil(round(supplied.max() / unit.power_kw, 9)), 1)
    offered = supplied * unit.heat_kw / unit.power_kw
    direct = np.minimum(offered, heat)
    in_tank = (offered - direct).sum(axis=1, keepdims=True) * study.hot_water_tank
    # The tank is drawn from 06 h, by whatever the units leave unmet, until it is empty.
    wanted = np.cumsum(np.roll(heat - direct, -6, axis=1), axis=1)
    drawn = np.roll(np.diff(np.minimum(wanted, in_tank), axis=1, prepend=0), 6, axis=1)
    mean_k = log_mean(_LOOP_HOT_C - water.hot_c, _LOOP_COOL_C - water.cold_c)
    return Design(
        units=units,
        power=supplied,
        direct_heat=direct,
        tank_heat=drawn,
        daytime_demand=power * ~NIGHT,
        # kWh over MWh per m³ is litres.
        tank_litres=drawn.sum(axis=1).max() / (WATER_MWH_PER_M3K * (water.hot_c - water.cold_c)),
        exchanger_m2=units * unit.heat_kw / (_EXCHANGER_KW_PER_M2K * mean_k),
        irradiation=irradiation,
    )


def log_mean(first_k: float, second_k: float) -> float:
    return first_k if isclose(first_k, second_k) else (first_k - second_k) / log(first_k / second_k)
