"""From steps at any times to the model year, with its gaps filled."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from heatfront.base.arrays import Floats, Indices, Mask
from heatfront.base.errors import InputError, offering
from heatfront.inputs.calendar import DAYS, DAYS_IN_MONTH, HOUR_STARTS, HOURS
from heatfront.inputs.series.steps import Steps
from heatfront.inputs.tables.dates import DAY

MOST_MISSING = 0.10
LONGEST_INTERPOLATED_HOURS = 6
LEAP_DAY_NOTE = "29 February was dropped, as the model year has 8,760 hours."
_MONTH_STARTS = (np.cumsum(DAYS_IN_MONTH) - DAYS_IN_MONTH) * DAY


@dataclass(frozen=True)
class Period:
    """The steps that make up the year, and where each falls on the model calendar."""

    chosen: Indices
    minute_of_year: Indices
    year: int | None
    """The one that holds most of it."""
    notes: list[str]
    start: tuple[int, int] | None = None
    """The year and the minute of that year at which it starts, if it runs on past New Year."""


def choose_year(place: str, steps: Steps, wanted: int | None, key: str = "year") -> Period:
    moments = steps.starts.astype("datetime64[m]")
    months = moments.astype("datetime64[M]")
    years, month = np.divmod(months.astype(np.intp), 12)
    years += 1970
    into_month = (moments - months).astype(np.intp)
    leap_day = (month == 1) & (into_month >= 28 * DAY)
    minute_of_year = _MONTH_STARTS[month] + into_month
    listed, index = np.unique(years, return_inverse=True)
    shares = dict(
        zip(listed.tolist(), np.bincount(index, steps.lengths) / (HOURS * 60), strict=True)
    )
    fullest = max(shares, key=shares.__getitem__)
    whole = [year for year, share in shares.items() if share >= 1 - MOST_MISSING]
    twelve_months = (months[0] + 12).astype("datetime64[m]") + into_month[0]
    repeats = (~leap_day).sum() - len(np.unique(minute_of_year[~leap_day]))
    # A typical year may have a closing row too.
    overlap = repeats > (moments[-1] > twelve_months + 31 * DAY)

    notes: list[str] = []
    year: int | None = fullest
    keep: Mask = np.ones(len(moments), dtype=bool)
    if not steps.dated:
        year = None
        keep = moments < twelve_months
    elif wanted is not None and wanted not in shares:
        raise InputError(
            place,
            offering(f"it has no rows in {wanted}. Set {key} to one of: {_years(shares)}.", "year"),
        )
    elif moments[-1] < twelve_months:
        if shares[fullest] < 0.99 * sum(shares.values()):
            notes.append(f"The twelve months from {_date(moments[0])} were arranged by calendar.")
    elif not overlap and sum(shares.values()) >= 1 - MOST_MISSING:
        year = None
        notes.append("Its months come from different years, so it was read as a typical year.")
    elif not whole and (wanted == listed[0] or sum(shares.values()) < 1.1):
        keep = moments < twelve_months
        notes.append(f"The twelve months from {_date(moments[0])} were arranged by calendar.")
    elif wanted is None and sum(shares.values()) - shares[fullest] > MOST_MISSING:
        raise InputError(
            place,
            offering(
                f"it holds several years: {_years(shares)}. Set {key} to one of them.", "year"
            ),
        )
    else:
        year = wanted or fullest
        keep = years == year
        if wanted is None:
            rows = len(np.unique(steps.rows[~keep]))
            notes.append(
                f"One row outside {year} was left out."
                if rows == 1
                else f"{rows:,} rows outside {year} were left out."
            )
    if (keep & leap_day).any():
        notes.append(LEAP_DAY_NOTE)
    chosen = np.flatnonzero(keep & ~leap_day)
    start = None
    if year is not None and len(chosen) and years[chosen[0]] < years[chosen[-1]]:
        start = int(years[chosen[0]]), int(minute_of_year[chosen[0]])
    return Period(chosen, minute_of_year[chosen], year, notes, start)


def _years(shares: dict[int, float]) -> str:
    return ", ".join(
        f"{year}" if share >= 1 - MOST_MISSING else f"{year} ({share:.0%} of it)"
        for year, share in shares.items()
        if share > 0.005 or len(shares) == 1
    )


def _date(moment: np.datetime64, *, year: bool = True) -> str:
    day: datetime = moment.astype("datetime64[s]").item()
    return f"{day.day} {day:%B}" + (f" {day.year}" if year else "")


@dataclass(frozen=True)
class Filled:
    values: Floats
    filled: Mask
    notes: list[str]


def on_calendar(
    place: str, steps: Steps, period: Period, values: Floats, slot_minutes: int = 60
) -> Filled:
    """The mean in each slot of the year of values that are given in the order of the steps."""
    values, lengths = values[period.chosen], steps.lengths[period.chosen]
    valued = ~np.isnan(values)
    count = HOURS * 60 // slot_minutes
    # A step longer than a slot gives its value to every slot in it.
    spans = np.maximum(lengths[valued] // slot_minutes, 1)
    offsets = np.arange(spans.sum()) - np.repeat(np.cumsum(spans) - spans, spans)
    slots = (np.repeat(period.minute_of_year[valued] // slot_minutes, spans) + offsets) % count
    weights = np.repeat(np.minimum(lengths[valued], slot_minutes), spans)
    covered = np.bincount(slots, weights, count)
    means = np.bincount(slots, np.repeat(values[valued], spans) * weights, count) / np.maximum(
        covered, 1
    )
    year, first_minute = period.start or (period.year, 0)
    filled = fill_gaps(place, means, covered == 0, year, first_minute // slot_minutes)
    if partial := int(((covered > 0) & (covered < 0.9 * slot_minutes)).sum()):
        filled.notes.append(
            f"{partial:,} hours lack some of their steps, and take the mean of the rest."
        )
    return filled


def _gaps(missing: Mask) -> Indices:
    """For each gap, its first slot and the one after its last."""
    return np.flatnonzero(np.diff(missing, prepend=False, append=False)).reshape(-1, 2)


def _longest_gap(missing: Mask, year: int | None, first_slot: int) -> str:
    """In words, and in the series' own order of time."""
    per_hour = len(missing) // HOURS
    gaps = _gaps(np.roll(missing, -first_slot)) + first_slot
    start, stop = gaps[np.argmax(gaps[:, 1] - gaps[:, 0])].tolist()

    def day_and_year(slot: int) -> tuple[str, str]:
        years_on, hour = divmod(slot // per_hour, HOURS)
        return _date(HOUR_STARTS[hour], year=False), f" {year + years_on}" if year else ""

    # A gap that starts at midnight in summer starts an hour before it in standard time.
    first, first_year = day_and_year(min(start + per_hour, stop - 1))
    last, last_year = day_and_year(stop - 1)
    if first_year != last_year:
        return f"from {first}{first_year} to {last}{last_year}"
    return (f"on {first}" if first == last else f"from {first} to {last}") + last_year


def fill_gaps(
    place: str, values: Floats, missing: Mask, year: int | None, first_slot: int = 0
) -> Filled:
    """Short gaps by interpolation, and long ones from the same hour of the days around them.

    The series starts at `first_slot` of `year`, so the slots before that are of the next year.
    """
    if not missing.any():
        return Filled(values, missing, [])
    per_hour = len(values) // HOURS
    lengths = np.diff(_gaps(missing)).ravel()
    longest = _longest_gap(missing, year, first_slot)
    if missing.mean() > MOST_MISSING:
        raise InputError(
            place,
            f"{missing.mean():.1%} of the year is missing, and the limit is {MOST_MISSING:.0%}. "
            f"The longest gap is {longest}. Fill it, or use another year or column.",
        )
    known = np.flatnonzero(~missing)
    result = np.interp(np.arange(len(values)), known, values[known], period=len(values))
    long = np.zeros(len(values), dtype=bool)
    long[missing] = np.repeat(lengths > LONGEST_INTERPOLATED_HOURS * per_hour, lengths)
    by_day, missing_by_day = values.reshape(DAYS, -1), missing.reshape(DAYS, -1)
    for slot in np.flatnonzero(long.reshape(DAYS, -1).any(axis=0)):
        days = np.flatnonzero(~missing_by_day[:, slot])
        gaps = np.flatnonzero(long.reshape(DAYS, -1)[:, slot])
        if len(days):
            result.reshape(DAYS, -1)[gaps, slot] = np.interp(
                gaps, days, by_day[days, slot], period=DAYS
            )
    ways = {"by interpolation": missing & ~long, "from the same hour of nearby days": long}
    how = " and ".join(
        f"{part.sum() / per_hour:,g} {way}" for way, part in ways.items() if part.any()
    )
    return Filled(
        result, missing, [f"Missing hours were filled: {how}. The longest gap is {longest}."]
    )
