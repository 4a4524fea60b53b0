"""A year of hourly weather."""

from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256

import numpy as np

from heatfront.base.arrays import Floats


# Compared by identity, so that it can key the caches of what is derived from it.
@dataclass(frozen=True, eq=False)
class Weather:
    """Hourly values on the model calendar."""

    latitude: float
    """NaN, like the longitude, where nobody said."""
    longitude: float
    utc_offset_hours: float
    temperature_c: Floats
    ghi_w_per_m2: Floats
    dni_w_per_m2: Floats
    dhi_w_per_m2: Floats
    wind_m_per_s: Floats | None
    sun_hours: float = 0.5
    """How far into each hour its radiation applies: the middle, for hourly means."""
    no_sun: str = ""
    """Why the radiation cannot be used, if it cannot."""

    @cached_property
    def digest(self) -> str:
        """Equal for equal weather, whichever file it came from."""
        place = np.array([self.latitude, self.longitude, self.sun_hours - self.utc_offset_hours])
        series = (self.temperature_c, self.ghi_w_per_m2, self.dni_w_per_m2, self.dhi_w_per_m2)
        # Rounded, because derived components differ in their last digits between machines.
        values = np.concatenate([np.nan_to_num(place) * 100, *series]).round(2) + 0.0
        return sha256(values.astype("<f8").tobytes()).hexdigest()

    def summary(self) -> dict[str, float]:
        return {
            "latitude": self.latitude,
            "longitude": self.longitude,
            "mean_temperature_c": float(self.temperature_c.mean()),
            "ghi_kwh_per_m2": float(self.ghi_w_per_m2.sum() / 1000),
            "dni_kwh_per_m2": float(self.dni_w_per_m2.sum() / 1000),
        }
