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
# Further apart than this, a series and a site are in different places and share no clock.
_NEIGHBOURING_ZONES_HOURS = 2


def clock_shift_hours(own_utc_hours: float, site_utc_hours: float) -> int:
    """How far to move a series that is on UTC, or on a nearby zone's time, to a site's."""
    hours = round(site_utc_hours - own_utc_hours)
    return 0 if own_utc_hours and abs(hours) > _NEIGHBOURING_ZONES_HOURS else hours


def other_year_warning(name: str, year: int | None, weather_year: int | None) -> list[str]:
    if year is None or year == weather_year:
        return []
    weather = f"different year, {weather_year}" if weather_year else "typical year"
    return [
        f"{name}: It is for {year} and the weather for a {weather}, so their cold and sunny days "
        "do not line up."
    ]


def monthly_sums(hourly: Floats) -> Floats:
    return np.bincount(MONTH_OF_HOUR, hourly)[1:].astype(float)
