"""The model year: 8,760 hours of local standard time, from 1 January 00:00, with no leap day."""

import numpy as np

from heatfront.base.arrays import Floats

HOURS = 8760
DAYS = 365
# Dates the model year wherever a real date is needed, as for the sun's position.
REFERENCE_YEAR = 2019
DAYS_IN_MONTH = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])

HOUR_OF_DAY = np.arange(HOURS) % 24
MONTH_OF_HOUR = np.repeat(np.arange(1, 13), DAYS_IN_MONTH * 24)
HOUR_STARTS = np.datetime64(f"{REFERENCE_YEAR}-01-01T00:00", "s") + np.arange(
    0, HOURS * 3600, 3600, dtype="timedelta64[s]"
)


def monthly_sums(hourly: Floats) -> Floats:
    return np.bincount(MONTH_OF_HOUR, hourly)[1:].astype(float)
