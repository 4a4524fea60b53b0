"""Power from the sun and the wind, as a share of the nameplate."""

from functools import lru_cache

import numpy as np
import pvlib

from heatfront.base.arrays import Floats
from heatfront.inputs.sun import sun_over
from heatfront.inputs.weather import Weather

# PVWatts' standard module, and its default for all other losses.
_POWER_PER_K, _SYSTEM_LOSS = -0.0037, 0.14
_NOMINAL_CELL_C = 45
_WIND_MEASURED_M = 10


@lru_cache(maxsize=32)
def pv_output(weather: Weather, slope_deg: float, azimuth_deg: float) -> Floats:
    """An azimuth of 0 is south, and 90 is west."""
    sun = sun_over(weather)
    light = pvlib.irradiance.get_total_irradiance(
        slope_deg,
        180 + azimuth_deg,
        sun.zenith_deg,
        sun.azimuth_deg,
        np.where(sun.zenith_deg < 90, weather.dni_w_per_m2, 0),
        weather.ghi_w_per_m2,
        weather.dhi_w_per_m2,
        dni_extra=sun.extraterrestrial_w_per_m2,
        model="haydavies",
    )["poa_global"]
    cell_c = pvlib.temperature.ross(light, weather.temperature_c, noct=_NOMINAL_CELL_C)
    direct = pvlib.pvsystem.pvwatts_dc(light, cell_c, 1, _POWER_PER_K)
    output: Floats = np.clip(direct * (1 - _SYSTEM_LOSS), 0, 1)
    return output


def at_hub_height(wind_m_per_s: Floats, hub_m: float, shear: float) -> Floats:
    """The power law."""
    return wind_m_per_s * float((hub_m / _WIND_MEASURED_M) ** shear)


def turbine_output(speed: Floats, cut_in: float, rated: float, cut_out: float) -> Floats:
    """It rises with the cube of the speed, from cut-in to the rated speed."""
    rising = (speed**3 - cut_in**3) / (rated**3 - cut_in**3)
    return np.where(speed < cut_out, np.clip(rising, 0, 1), 0)
