"""Where the sun stands in each hour."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
import pvlib

from heatfront.base.arrays import Floats
from heatfront.inputs.calendar import HOUR_STARTS
from heatfront.inputs.weather import Weather


class Sun(NamedTuple):
    zenith_deg: Floats
    azimuth_deg: Floats
    """Clockwise from north."""
    extraterrestrial_w_per_m2: Floats

    @property
    def cosine(self) -> Floats:
        """Of the zenith angle, and zero at night."""
        cosine: Floats = np.maximum(np.cos(np.radians(self.zenith_deg)), 0)
        return cosine

    @property
    def top_w_per_m2(self) -> Floats:
        """On the horizontal at the top of the atmosphere."""
        return self.extraterrestrial_w_per_m2 * self.cosine


def sun_over(weather: Weather) -> Sun:
    return sun_at(weather.latitude, weather.longitude, weather.sun_hours - weather.utc_offset_hours)


@lru_cache(maxsize=64)
def sun_at(latitude: float, longitude: float, hours_to_utc: float) -> Sun:
    """The sun at each hour's start plus `hours_to_utc`, read as UTC."""
    times = pd.DatetimeIndex(HOUR_STARTS, tz="UTC") + pd.Timedelta(hours=hours_to_utc)
    position = pvlib.solarposition.spa_python(times, latitude, longitude)
    return Sun(
        position["apparent_zenith"].to_numpy(),
        position["azimuth"].to_numpy(),
        pvlib.irradiance.get_extra_radiation(times.day_of_year.to_numpy()),
    )
