"""Which columns tell the time, and what time each row is for."""

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from heatfront.base.arrays import Floats, Indices
from heatfront.base.errors import InputError
from heatfront.inputs.tables import dates
from heatfront.inputs.tables.dates import DAY
from heatfront.inputs.tables.sheet import is_empty, matches
from heatfront.inputs.tables.table import Table
from heatfront.inputs.tables.time_parts import (
    days_in_parts,
    minute_column,
    named,
    part_values,
    possible_times,
    running_axis,
)

# The column of times that a table gets when its row for each day is unfolded.
MINUTE_OF_DAY = "minute of day"

_UTC_NAME = re.compile(r"utc|gmt|^mess_datum$", re.I)
_ZONE_NAMES = {r"\b(ces?t|mes?z)\b": 60, r"\bees?t\b": 120, r"\bwes?t\b": 0}
_EXCEL_EPOCH_DAYS = 25_569


@dataclass(frozen=True)
class Timeline:
    minutes: Indices
    """Each row's stamp as written, in minutes since 1970."""
    columns: frozenset[int]
    offsets: Floats | None = None
    """Each stamp's offset from UTC, where the stamps carry one."""
    zone_minutes: int | None = None
    """The standard offset from UTC that the header names."""
    marks: str | None = None
    """Whether stamps mark the `start` or the `end` of their step, where the file shows it."""
    notes: list[str] = field(default_factory=list)
    is_elapsed: bool = False
    """Whether the minutes count from the start of a year that is not named."""


def find_timeline(table: Table, day_first: bool | None) -> Timeline | None:
    """None for a bare list of values."""
    date_columns = [index for index, kind in enumerate(table.kinds) if kind == "date"]
    if date_columns:
        return _from_date_column(table, date_columns, day_first)
    if (parts := days_in_parts(table)) is not None:
        return _with_time_of_day(table, *parts)
    serial = _from_serial_numbers(table)
    if serial is None and (axis := running_axis(table)) is not None:
        return Timeline(axis[0], frozenset([axis[1]]), is_elapsed=True)
    return serial


def _from_date_column(table: Table, candidates: list[int], day_first: bool | None) -> Timeline:
    def rank(column: int) -> tuple[bool, bool, bool]:
        cells, name = table.columns[column][:200], table.names[column]
        is_end = re.search(r"end|\b(to|bis|fine?|hasta|til)\b", name, re.I) is not None
        return not matches(cells, r".*\d:\d.*|\d{10,}").any(), is_end, not _UTC_NAME.search(name)

    # A date that stands in every row is that of the export.
    changing = [c for c in candidates if len(table.columns[c].unique()) > 1]
    column = min(changing or candidates, key=rank)
    cells = table.cells(column)
    empty = is_empty(cells)
    if 0.9 < empty.mean() < 1 and not empty[0]:
        # Merged cells: the date stands only in each day's first row.
        cells = cells.take(np.maximum.accumulate(np.where(empty, 0, np.arange(len(empty)))))
    stamps = dates.read_stamps(cells, table.at, day_first)
    if np.nan_to_num(stamps.minutes).any():
        minutes = stamps.days * DAY + np.nan_to_num(stamps.minutes).astype(np.intp)
        ends = _ends_its_days(stamps.minutes) or rank(column)[1]
        paired = stamps.are_intervals or any(
            rank(other)[1] for other in candidates if other != column
        )
        marks = "start" if paired else "end" if ends else None
        timeline = Timeline(minutes, frozenset(candidates), marks=marks)
    else:
        timeline = _with_time_of_day(table, stamps.days, set(candidates))
    timeline = _with_midnight_last(timeline)
    _check_order(table, timeline.minutes)
    each = stamps.offset_minutes
    if not stamps.zones_are_names:
        each = _mended_offsets(table, timeline, each)
    stated = ~np.isnan(each)
    offsets = np.unique(each[stated])
    if stated.all() and (len(offsets) > 1 or not stamps.zones_are_names):
        return replace(timeline, offsets=each)
    if stated.any() and stamps.zones_are_names:
        return replace(timeline, zone_minutes=int(offsets[0]))
    if stated.any():
        raise InputError(
            table.at(int(np.argmax(stated != stated[0]))),
            "some times give their offset from UTC and some do not. Write them all alike.",
        )
    if "SDO_ID" in table.names:
        # DWD's climate data centre exports UTC without saying so.
        return replace(timeline, zone_minutes=0)
    used = [column, *(i for i in timeline.columns if i not in candidates)]
    zone = _zone_in(" ".join(table.names[i] for i in used))
    in_titles = (line for line in table.titles if re.search(r"time|zeit", line, re.I))
    return replace(timeline, zone_minutes=_zone_in(" ".join(in_titles)) if zone is None else zone)


def _ends_its_days(minutes: Floats) -> bool:
    """One 24:00 in a year only closes that year."""
    return bool((minutes >= DAY).sum() > 1)


def _mended_offsets(table: Table, timeline: Timeline, offsets: Floats) -> Floats:
    """A few rows whose clock runs on evenly have the offset from UTC of the rows around them."""
    edges = np.flatnonzero(np.diff(np.nan_to_num(offsets, nan=DAY))) + 1
    if not 1 < len(edges) < 1000:
        return offsets
    gaps = np.diff(timeline.minutes)
    step, mended = np.median(gaps), offsets.copy()
    for start, stop in pairwise(edges):
        is_even = gaps[start - 1] == gaps[stop - 1] == step
        if is_even and stop - start < len(offsets) / 100 and mended[start - 1] == offsets[stop]:
            mended[start:stop] = offsets[stop]
    if len(odd := np.flatnonzero((mended != offsets) & ~np.isnan(mended))):
        timeline.notes.append(
            f"The offset from UTC in {len(odd):,} of its rows, from row "
            f"{table.row_numbers[odd[0]]}, does not fit their times. That of the rows around them "
            "was used."
        )
    return mended


def _with_midnight_last(timeline: Timeline) -> Timeline:
    """A day that runs from 01:00 to 00:00 under one date means 24:00."""
    minutes = timeline.minutes
    midnights = np.flatnonzero(minutes[1:] % DAY == 0) + 1
    back = minutes[midnights - 1] - minutes[midnights]
    closing = (back >= DAY - 60) & (back < DAY)
    if not len(midnights) or closing.mean() < 0.9:
        return timeline
    return replace(timeline, minutes=minutes + DAY * (minutes % DAY == 0), marks="end")


def _zone_in(header: str) -> int | None:
    if found := re.search(r"(?:utc|gmt)\s?([-+−])\s?(\d\d?)", header, re.I):
        return int(found[2]) * (60 if found[1] == "+" else -60)
    if _UTC_NAME.search(header):
        return 0
    named_zones = (v for pattern, v in _ZONE_NAMES.items() if re.search(pattern, header, re.I))
    return next(named_zones, None)


def _with_time_of_day(table: Table, days: Indices, used: set[int]) -> Timeline:
    clocks = [index for index, kind in enumerate(table.kinds) if kind == "time"]
    marks: str | None = None
    if MINUTE_OF_DAY in table.names:
        used.add(table.names.index(MINUTE_OF_DAY))
        minutes, marks = part_values(table, table.names.index(MINUTE_OF_DAY)), "start"
    elif clocks:
        cells = table.cells(clocks[0])
        minutes = dates.read_clock(cells, table.at)
        for row in np.flatnonzero(np.isnan(minutes))[:1]:
            raise InputError(table.at(int(row)), "it has no time of day. Fill in the cell.")
        if len(clocks) > 1 or matches(cells[:1], r".*[-–].*").all():
            marks = "start"
        elif _ends_its_days(minutes):
            marks = "end"
        used |= set(clocks)
    elif (counter := _counter(table, days, used)) is not None:
        minutes, marks = _from_counter(table, counter, used)
    else:
        minutes, marks = _by_position(days), "start"
    stamps = days * DAY + minutes.astype(np.intp)
    header = " ".join(table.names[index] for index in used)
    return Timeline(stamps, frozenset(used), zone_minutes=_zone_in(header), marks=marks)


def _counter(table: Table, days: Indices, used: set[int]) -> int | None:
    """A column that counts the hours or periods of each day, by its name or by its look."""
    for column in (named(table, "hour"), named(table, "period")):
        if column is not None and part_values(table, column).max() <= 2500:
            return column
    for column, kind in enumerate(table.kinds):
        if (
            kind == "number"
            and column not in used
            and matches(table.columns[column], r"\d{1,3}").all()
        ):
            steps = np.abs(np.diff(part_values(table, column)))[np.diff(days) == 0]
            if (
                len(steps)
                and np.mean(steps == 1) > 0.98
                and not re.search(r"w|j", table.names[column], re.I)
            ):
                return column
    return None


def _from_counter(table: Table, column: int, used: set[int]) -> tuple[Floats, str | None]:
    counts = part_values(table, column)
    used.add(column)
    most = np.percentile(counts, 99.5)
    if most <= 1:
        # A spreadsheet's time of day is a share of the day.
        return (counts * DAY).round(), "end" if _ends_its_days(counts * DAY) else None
    if most > 300:
        minutes = counts // 100 * 60 + counts % 100
        return minutes, "end" if _ends_its_days(minutes) else None
    if (counts % 1).any() and set(np.unique((counts % 1).round(2))) <= {0, 0.15, 0.3, 0.45}:
        return (counts // 1 * 60 + counts % 1 * 100).round(), None
    minute = minute_column(table)
    if minute is not None:
        used.add(minute)
        minutes = counts * 60 + part_values(table, minute)
        if counts.min() >= 1:
            return minutes - 60, "start" if (minutes % 60 == 0).any() else None
        return minutes, None
    step = 60 if most <= 25 else 30 if most <= 50 else 15 if most <= 100 else 5
    # Hour 1 is the hour that ends at 01:00.
    return ((counts - (counts.min() >= 1)) * step).round(), "start"


def _by_position(days: Indices) -> Floats:
    """With dates but no times, the rows of a day follow one another at even steps."""
    starts = np.flatnonzero(np.diff(days, prepend=days[0] - 1))
    lengths = np.diff(starts, append=len(days))
    position = np.arange(len(days)) - np.repeat(starts, lengths)
    if days[0] > days[-1]:
        position = np.repeat(lengths, lengths) - 1 - position
    minutes: Floats = position * (DAY / np.median(lengths))
    return minutes


def _from_serial_numbers(table: Table) -> Timeline | None:
    """Spreadsheet day numbers or Unix times, in the first column or one named as a time."""
    column = named(table, "date") or 0
    if table.kinds[column] != "number" or table.kinds.count("number") < 2:
        return None
    values = possible_times(table, column)
    if values is None or len(values) < 2:
        return None
    step = np.median(np.abs(np.diff(values)))
    if 20_000 < values.min() < 80_000 and 0 < step < 0.05:
        minutes = ((values - _EXCEL_EPOCH_DAYS) * DAY).round()
        # Few decimals put a stamp some minutes off its step.
        grid = next((size for size in (60, 30, 15) if abs(step * DAY / size - 1) < 0.1), 1)
        return Timeline(((minutes / grid).round() * grid).astype(np.intp), frozenset([column]))
    is_daily = (step in (1, 7) or 28 <= step <= 31) and np.ptp(np.abs(np.diff(values))) <= 3
    if (
        20_000 < values.min() < 80_000
        and is_daily
        and len(values) < 20 * 366
        and not (values % 1).any()
    ):
        return Timeline(((values - _EXCEL_EPOCH_DAYS) * DAY).astype(np.intp), frozenset([column]))
    for per_minute in (60, 60_000):
        if 5e6 < values.min() / per_minute < 7e7 and step / per_minute in (
            1,
            5,
            10,
            15,
            30,
            60,
            DAY,
        ):
            return Timeline(
                (values / per_minute).round().astype(np.intp), frozenset([column]), zone_minutes=0
            )
    return None


def _check_order(table: Table, minutes: Indices) -> None:
    """A spreadsheet set to the other date order swaps day and month wherever it can."""
    days = (minutes // DAY).astype("datetime64[D]")
    jumps = np.abs(np.diff(days).astype(int)) > 1
    if jumps.sum() < 50:
        return
    months = days.astype("datetime64[M]")
    day, month = (days - months).astype(int), months.astype(int) % 12
    swapped = np.where(day < 12, (months - month + day).astype("datetime64[D]") + month, days)
    if (np.abs(np.diff(swapped).astype(int)) > 1).sum() < jumps.sum() / 5:
        raise InputError(
            table.at(int(np.argmax(jumps)) + 1),
            "day and month are swapped in the first twelve days of each month, as when a "
            "spreadsheet reads dates in the wrong order. Export the file again.",
        )
