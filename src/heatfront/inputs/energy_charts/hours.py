"""From the service's steps, which may change their length within a year, to the model year."""

from calendar import isleap
from datetime import UTC, datetime
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from heatfront.base.arrays import Floats
from heatfront.base.errors import ServiceError
from heatfront.inputs.calendar import HOURS
from heatfront.inputs.energy_charts.client import Wanted
from heatfront.inputs.series.year import LEAP_DAY_NOTE, fill_gaps

# Stricter than for a user's file: a published series that lacks more is not a whole year.
MOST_MISSING_HOURS = 168
_LEAP_DAY = slice(59 * 24, 60 * 24)

Seconds = list[Annotated[int, Field(ge=0, lt=2**40)]] | None
"""Unix time at the start of each step."""
Values = list[Annotated[float, Field(gt=-1e12, lt=1e12)] | None] | None


class FetchedYear(NamedTuple):
    values: Floats
    source: str
    warnings: tuple[str, ...]


def hourly_means(
    wanted: Wanted, seconds: Seconds, values: Values, utc_offset_hours: float | None
) -> tuple[Floats, list[str]]:
    """8,760 hours of the standard time given, or else of the area's own, with NaN for gaps."""
    if len(seconds or ()) != len(values or ()):
        raise ServiceError("its reply has not one value for each time")
    if utc_offset_hours is None:
        utc_offset_hours = wanted.area.utc_offset_hours
    new_year = round(datetime(wanted.year, 1, 1, tzinfo=UTC).timestamp() - utc_offset_hours * 3600)
    count = HOURS + 24 * isleap(wanted.year)
    hours = (np.array(seconds or (), dtype=np.int64) - new_year) // 3600
    steps = np.array(values or (), dtype=float)
    inside = (hours >= 0) & (hours < count)
    known = inside & ~np.isnan(steps)
    counts = np.bincount(hours[known], minlength=count)
    means = np.bincount(hours[known], steps[known], count) / np.where(counts, counts, np.nan)
    partial = (counts > 0) & (counts < np.bincount(hours[inside], minlength=count))

    notes = []
    if isleap(wanted.year):
        means, partial = np.delete(means, _LEAP_DAY), np.delete(partial, _LEAP_DAY)
        notes.append(LEAP_DAY_NOTE)
    if partial.any():
        notes.append(
            f"{partial.sum():,} hours lack some of their steps, and take the mean of the rest."
        )
    return means, notes


def completed(wanted: Wanted, means: Floats, source: str, notes: list[str]) -> FetchedYear:
    """The year with its gaps filled as a file's are, if they are small."""
    missing = np.isnan(means)
    if missing.all():
        raise wanted.wrong_year(f"Energy-Charts has no {wanted}")
    if missing.sum() > MOST_MISSING_HOURS:
        raise wanted.wrong_year(
            f"Energy-Charts has {wanted} for only {(~missing).sum():,} of the {HOURS:,} hours, and "
            f"at most {MOST_MISSING_HOURS} can be filled"
        )
    filled = fill_gaps(wanted.place, means, missing, wanted.year)
    warnings = (f"Energy-Charts, {wanted}: {note}" for note in (*notes, *filled.notes))
    return FetchedYear(filled.values, source, tuple(warnings))
