"""Series with one value for each day, week or month, and how a load's hours are made from them."""

from dataclasses import replace

import numpy as np

from heatfront.base.arrays import Floats, Indices
from heatfront.base.errors import InputError
from heatfront.inputs.calendar import DAYS, REFERENCE_YEAR
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.inputs.series.steps import Steps, counted_rows, without_repeats
from heatfront.inputs.tables.dates import DAY, NO_YEAR
from heatfront.inputs.tables.table import Table
from heatfront.inputs.tables.timeline import Timeline

_WEEK, _MONTH = 7 * DAY, 30 * DAY
PERIODS = {DAY: "day", _WEEK: "week", _MONTH: "month"}
_BARE_LENGTHS = {
    12: (_MONTH, REFERENCE_YEAR),
    DAYS: (DAY, REFERENCE_YEAR),
    DAYS + 1: (DAY, NO_YEAR),
}
# Where a period holds far more than the model expects, the model does not know its cause.
_MOST_STRETCH = 3


def find_long_steps(
    table: Table, timeline: Timeline | None, values: Floats, keys: SeriesKeys
) -> Steps | None:
    """None unless the rows are a day, a week or a month apart."""
    if timeline is None:
        return _counted(table, values)
    if len(values) > 200 * DAYS:
        return None
    gaps = np.diff(np.unique(timeline.minutes))
    usual = float(np.median(gaps.astype(float))) if len(gaps) else 0
    step = next((size for size in PERIODS if abs(usual / size - 1) < 0.07), None)
    if step is None:
        return None
    minutes = timeline.minutes
    # Midnight in Europe is late in the evening in UTC. A meter's reading opens the next period.
    is_utc = timeline.zone_minutes == 0 or (
        timeline.offsets is not None and not timeline.offsets.any()
    )
    is_late = (minutes % DAY >= DAY - 3 * 60) & (minutes % 60 == 0) & is_utc
    ends = (keys.stamps or timeline.marks) == "end" and not keys.cumulative
    days = (minutes + DAY // 2) // DAY if keys.cumulative else minutes // DAY + is_late
    # A period that ends at midnight is that of the day before.
    days = days - (ends & ((minutes % DAY == 0) | is_late))
    if step == _MONTH:
        months = (days + 15 * bool(keys.cumulative)).astype("datetime64[D]").astype("datetime64[M]")
        days = months.astype("datetime64[D]").astype(np.intp)
    elif step == _WEEK and ends:
        days = days - 6
    notes = list(timeline.notes)
    order = np.argsort(days, kind="stable")
    rows, starts = without_repeats(table, order, days[order] * DAY, values, notes)
    dated = starts[len(starts) // 2].astype("datetime64[m]").item().year != NO_YEAR
    if step == _MONTH and not dated:
        return _undated(rows, step, starts.astype("datetime64[m]").astype("datetime64[M]"), notes)
    return Steps(rows, starts, _lengths(starts, step), step, dated, None, notes)


def _counted(table: Table, values: Floats) -> Steps | None:
    notes: list[str] = []
    rows = counted_rows(table, values, _BARE_LENGTHS, notes) if len(values) < 2 * DAYS else None
    if rows is None:
        return None
    step, year = _BARE_LENGTHS[len(rows)]
    notes.append(
        f"It has no times, so its {len(rows)} values were taken as {PERIODS[step]}s from 1 January."
    )
    if step == _MONTH:
        return _undated(rows, step, np.arange(12), notes)
    starts = np.datetime64(f"{year}-01-01T00:00").astype(np.intp) + np.arange(len(rows)) * step
    return Steps(rows, starts, _lengths(starts, step), step, False, None, notes)


def _undated(rows: Indices, step: int, months: Indices, notes: list[str]) -> Steps:
    """Months with no year are those of a common year."""
    firsts = np.datetime64(f"{REFERENCE_YEAR}-01") + months.astype(np.intp) % 12
    starts = firsts.astype("datetime64[m]").astype(np.intp)
    return Steps(rows, starts, _lengths(starts, step), step, False, None, notes)


def _lengths(starts: Indices, step: int) -> Indices:
    if step != _MONTH:
        return np.full(len(starts), step)
    ends = starts.astype("datetime64[m]").astype("datetime64[M]") + 1
    lengths: Indices = ends.astype("datetime64[m]").astype(np.intp) - starts
    return lengths


def day_by_day(steps: Steps, values: Floats) -> tuple[Steps, Floats]:
    """Each period as its days, which a leap day or a New Year can then be cut from."""
    days = steps.lengths // DAY
    which = np.repeat(np.arange(len(days)), days)
    into = np.arange(len(which)) - np.repeat(np.cumsum(days) - days, days)
    starts, lengths = steps.starts[which] + into * DAY, np.full(len(which), DAY)
    return replace(steps, rows=steps.rows[which], starts=starts, lengths=lengths), values[which]


def period_of_hour(rows: Indices, minute_of_year: Indices) -> Indices:
    """Numbers the periods. A day that had to be filled is one of its own."""
    by_day = -1 - np.arange(DAYS)
    by_day[minute_of_year // DAY] = rows
    return np.repeat(np.unique(by_day, return_inverse=True)[1], 24)


def shaped(level_kw: Floats, periods: Indices, model: Floats) -> Floats:
    """Hours that follow the `model` within each period, and keep that period's total."""
    expected = model * (level_kw.sum() / model.sum())
    hours = np.bincount(periods)
    total, modelled = np.bincount(periods, level_kw), np.bincount(periods, expected)
    stretch = np.minimum(total / np.maximum(modelled, 1e-30), _MOST_STRETCH)
    flat = np.maximum(total - stretch * modelled, 0) / hours
    kw: Floats = expected * stretch[periods] + flat[periods]
    return kw


def hours_needed(place: str, step: int) -> InputError:
    return InputError(
        place,
        f"it has one value for each {PERIODS[step]}, and no model can shape this series into "
        "hours. Give a year of values, hourly or finer.",
    )
