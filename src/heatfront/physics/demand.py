"""How a year's heat and cold are spread over its hours. Every shape sums to one."""

from collections.abc import Sequence

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError
from heatfront.inputs.calendar import DAYS, HOUR_OF_DAY, HOURS


def daily_means(hourly: Floats) -> Floats:
    means: Floats = hourly.reshape(DAYS, 24).mean(axis=1)
    return means


def heating_degree_days(temperature_c: Floats, indoor_c: float = 18, limit_c: float = 15) -> Floats:
    """For each day, `indoor_c` less its mean, if that mean is at most `limit_c` (Eurostat)."""
    mean_c = daily_means(temperature_c)
    return np.where(mean_c <= limit_c, np.maximum(indoor_c - mean_c, 0), 0)


def cooling_degree_days(temperature_c: Floats) -> Floats:
    """For each day, its mean less 21 °C, if that mean is at least 24 °C (Eurostat)."""
    mean_c = daily_means(temperature_c)
    return np.where(mean_c >= 24, mean_c - 21, 0)


def degree_day_heat(
    temperature_c: Floats,
    *,
    loss_share: float,
    hot_water_share: float,
    indoor_c: float,
    limit_c: float,
) -> Floats:
    """Flat losses and hot water, and space heating in step with each day's degree days."""
    space_heating = np.repeat(heating_degree_days(temperature_c, indoor_c, limit_c), 24)
    return _heat(space_heating, np.ones(HOURS), loss_share, hot_water_share)


def degree_hour_heat(
    temperature_c: Floats,
    *,
    loss_share: float,
    hot_water_share: float,
    limit_c: float,
    night_limit_c: float,
    daily_shape: Sequence[float],
) -> Floats:
    """Space heating by each hour's shortfall below a limit that is lower until 08:00."""
    shortfall = np.maximum(np.where(HOUR_OF_DAY < 8, night_limit_c, limit_c) - temperature_c, 0)
    return _heat(shortfall, np.array(daily_shape)[HOUR_OF_DAY], loss_share, hot_water_share)


def inertia_heat(
    temperature_c: Floats,
    *,
    loss_share: float,
    hot_water_share: float,
    limit_c: float,
    half_life_hours: float,
    daily_shape: Sequence[float],
) -> Floats:
    """Buildings answer to the temperature of the last day or two, and people to the clock."""
    pattern = np.array(daily_shape)[HOUR_OF_DAY]
    shortfall = np.maximum(limit_c - smoothed(temperature_c, half_life_hours), 0)
    return _heat(shortfall * pattern, pattern, loss_share, hot_water_share)


def smoothed(hourly: Floats, half_life_hours: float) -> Floats:
    """An exponentially weighted mean of the past, with December before January."""
    weights = 0.5 ** (np.arange(len(hourly)) / half_life_hours)
    return np.fft.irfft(np.fft.rfft(hourly) * np.fft.rfft(weights / weights.sum()), len(hourly))


def _heat(
    space_heating: Floats, hot_water: Floats, loss_share: float, hot_water_share: float
) -> Floats:
    if not hot_water.any():
        raise InputError("heat.daily_shape", "every weight is zero. Raise at least one.")
    used = hot_water_share * hot_water / hot_water.sum()
    if max(loss_share, hot_water_share) < 1:
        if not space_heating.any():
            raise InputError(
                "heat.limit_c",
                "this site is never cool enough to need space heating. "
                "Raise the limit, or set heat.hot_water_share = 1.",
            )
        used = used + (1 - hot_water_share) * space_heating / space_heating.sum()
    return _blend(used, loss_share)


def cooling(
    temperature_c: Floats, *, loss_share: float, limit_c: float, night_weight: float
) -> Floats:
    """Flat losses, and a load that rises with the air temperature and is lower by night."""
    occupancy = np.where((HOUR_OF_DAY >= 8) & (HOUR_OF_DAY < 22), 1, night_weight)
    load = np.maximum(temperature_c - limit_c, 0) * occupancy
    if loss_share < 1 and not load.any():
        raise InputError(
            "cold.limit_c",
            f"this site is too cool for the cooling rule: no hour is above {limit_c:g} °C. "
            "Lower the limit, or set cold.loss_share = 1 for a flat load.",
        )
    return _blend(load, loss_share)


def _blend(weights: Floats, flat_share: float) -> Floats:
    flat = np.full(HOURS, flat_share / HOURS)
    return flat if flat_share >= 1 else flat + (1 - flat_share) * weights / weights.sum()
