"""From clock time, with its 23- and 25-hour days, to standard time."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta, tzinfo
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from heatfront.base.arrays import Indices, Mask
from heatfront.inputs.tables.dates import DAY

# Between them they have the dates on which most of the world's clocks change.
_RULES = ("Europe/Berlin", "America/New_York", "Australia/Sydney", "Pacific/Auckland")
_NIGHT_ENDS = 4 * 60


class _Change(NamedTuple):
    minute: int
    """On the wall clock: the start of the hour that is skipped, or that comes twice."""
    forward: bool
    seen: bool = False


def to_standard_time(
    minutes: Indices, valued: Mask, step: int, zone: tzinfo | None
) -> tuple[Indices, Mask] | None:
    """Standard times, and which rows are for an hour that exists. None if no clock changes show.

    The rows must run forward in time, so that of two with one stamp the first is summer time.
    """
    for rule in [zone] if zone else map(ZoneInfo, _RULES):
        changes = list(_changes(minutes, valued, step, rule))
        springs = [change.seen for change in changes if change.forward]
        if any(c.seen and not c.forward for c in changes) or (springs and all(springs)):
            return _shifted(minutes, changes)
    return None


def _changes(minutes: Indices, valued: Mask, step: int, zone: tzinfo) -> Iterator[_Change]:
    """The zone's changes within the data, each at the time where the data shows it, if it does."""
    ordered, with_values = np.sort(minutes), np.sort(minutes[valued])
    first, last = (
        int(m.astype("datetime64[m]").astype("datetime64[Y]").astype(int)) for m in ordered[[0, -1]]
    )
    for year in range(first + 1970, last + 1971):
        for change in _rule(zone, year):
            midnight = change.minute // DAY * DAY
            stamps = with_values if change.forward else ordered
            day = stamps[slice(*np.searchsorted(stamps, [midnight - 60, midnight + DAY + 61]))]
            if len(day) < 2:
                if ordered[0] < change.minute < ordered[-1]:
                    yield change
                continue
            gaps = np.diff(day)
            odd = day[:-1][gaps == 60 + step] + step if change.forward else day[1:][gaps == 0]
            # Files that number a day's hours put the change at the day's end.
            odd = odd[(odd < midnight + _NIGHT_ENDS) | (odd >= midnight + DAY - 60)]
            yield change._replace(minute=int(odd[0]), seen=True) if len(odd) else change


@cache
def _rule(zone: tzinfo, year: int) -> list[_Change]:
    def offset(hour: int) -> int:
        moment = (datetime(year, 1, 1, tzinfo=UTC) + timedelta(hours=hour)).astimezone(zone)
        return int((moment.utcoffset() or timedelta()).total_seconds() // 60)

    new_year = int(datetime(year, 1, 1, tzinfo=UTC).timestamp() // 60)
    changes = []
    for day in range(365):
        before, after = offset(day * 24), offset(day * 24 + 24)
        if abs(after - before) == 60:
            hour = next(h for h in range(day * 24, day * 24 + 25) if offset(h) == after)
            changes.append(_Change(new_year + hour * 60 + min(before, after), after > before))
    return changes


def _shifted(minutes: Indices, changes: list[_Change]) -> tuple[Indices, Mask]:
    summer = np.full(len(minutes), not changes[0].forward)
    exists = np.ones(len(minutes), dtype=bool)
    for change in changes:
        within = np.flatnonzero((minutes >= change.minute) & (minutes < change.minute + 60))
        summer[minutes >= change.minute] = change.forward
        if change.forward:
            exists[within] = False
        else:
            _, first_seen = np.unique(minutes[within], return_index=True)
            summer[within[first_seen]] = True
    return minutes - 60 * summer, exists
