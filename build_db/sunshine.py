"""Bringing a year's sunshine to given monthly sums, with no hour that could not happen."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
import pvlib
from scipy.optimize import brentq

from heatfront.base.arrays import Floats
from heatfront.inputs.calendar import HOUR_STARTS, HOURS, MONTH_OF_HOUR
from heatfront.inputs.sun import sun_over
from heatfront.inputs.weather import Weather

# Clean, dry air, so that the clear sky is a ceiling and not an average.
AEROSOL_DEPTH, WATER_CM = 0.03, 0.8
# Under a dimmer clear sky than this, an hour's light says little about its clouds.
LEAST_CLEAR_W_PER_M2 = 50


class Sky(NamedTuple):
    """At the middle of each hour, which is where the model takes the sun."""

    zenith_deg: Floats
    cos_zenith: Floats
    clear_ghi: Floats
    clear_dni: Floats


def sky_over(weather: Weather) -> Sky:
    """The clear sky is the simplified Solis model (Ineichen, 2008)."""
    sun = sun_over(weather)
    cosine = np.maximum(np.cos(np.radians(sun.zenith_deg)), 0)
    clear = pvlib.clearsky.simplified_solis(
        90 - sun.zenith_deg, AEROSOL_DEPTH, WATER_CM, dni_extra=sun.extraterrestrial_w_per_m2
    )
    ghi = np.minimum(clear["ghi"], sun.extraterrestrial_w_per_m2 * cosine)
    return Sky(sun.zenith_deg, cosine, ghi, np.where(cosine > 0, clear["dni"], 0))


def clear_sky_index(weather: Weather) -> Floats:
    """GHI over that of a clear sky. It runs on through the night, for a place with longer days."""
    clear = sky_over(weather).clear_ghi
    day = np.flatnonzero(clear > LEAST_CLEAR_W_PER_M2)
    index = np.minimum(weather.ghi_w_per_m2[day] / clear[day], 1)
    return np.interp(np.arange(HOURS), day, index, period=HOURS)


def with_monthly_sums(index: Floats, sky: Sky, ghi_kwh_per_m2: Sequence[float]) -> Floats:
    """GHI with each month's clear-sky index raised to the power that meets the month's sum.

    A power keeps the order of the hours, and leaves a clear hour clear. What the satellite record
    lacks is mostly the light of overcast hours, and a plain factor would turn that into beam.
    """
    ghi = np.zeros(HOURS)
    for month, total in enumerate(ghi_kwh_per_m2, start=1):
        hours = month == MONTH_OF_HOUR
        ghi[hours] = _raised_to_sum(index[hours], sky.clear_ghi[hours], total * 1000)
    return ghi


def _raised_to_sum(index: Floats, clear: Floats, total: float) -> Floats:
    power: float = brentq(lambda p: (index**p * clear).sum() - total, 0.05, 20)
    return index**power * clear


def direct_normal(ghi: Floats, sky: Sky) -> Floats:
    """By the DIRINT model (Perez and others, 1992), which also weighs the hours on either side."""
    times = pd.DatetimeIndex(HOUR_STARTS)
    dni = pvlib.irradiance.dirint(pd.Series(ghi, times), pd.Series(sky.zenith_deg, times), times)
    return np.asarray(dni.fillna(0), dtype=float)
