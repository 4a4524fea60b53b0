"""Putting a table's rows in order on standard time, each with the length of its step."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import tzinfo

import numpy as np

from heatfront.base.arrays import Floats, Indices, Mask
from heatfront.base.errors import InputError, offering, quoted
from heatfront.inputs.calendar import HOURS, REFERENCE_YEAR
from heatfront.inputs.series.choice import row_choices
from heatfront.inputs.series.clock import to_standard_time
from heatfront.inputs.series.keys import TableKeys
from heatfront.inputs.tables.dates import DAY, NO_YEAR
from heatfront.inputs.tables.sheet import is_empty, matches
from heatfront.inputs.tables.table import Table
from heatfront.inputs.tables.timeline import Timeline
from heatfront.inputs.zones import find_zone, standard_offset_minutes

_BARE_LENGTHS = {
    hours * 60 // step: (step, year)
    for step in (60, 30, 15, 10, 5, 1)
    for hours, year in ((HOURS, REFERENCE_YEAR), (HOURS + 24, NO_YEAR))
}


@dataclass(frozen=True)
class Steps:
    rows: Indices
    """The table's rows that count, in order of time."""
    starts: Indices
    """Minutes since 1970, in standard time."""
    lengths: Indices
    step_minutes: int
    dated: bool
    """Whether the file says which year it is."""
    utc_offset_minutes: int | None
    notes: list[str]


def find_steps(table: Table, timeline: Timeline | None, values: Floats, keys: TableKeys) -> Steps:
    if timeline is None:
        return _counted(table, values, keys)
    if timeline.is_elapsed:
        return _elapsed(table, timeline.minutes, values)
    notes = list(timeline.notes)
    zone = find_zone(keys.timezone) if keys.timezone else None
    written = timeline.minutes
    rows: Indices = np.arange(len(written))
    if np.mean(np.diff(written) < 0) > 0.5 if len(rows) > 1 else False:
        rows = rows[::-1]
    step = _usual_step(table, written)
    if len(rows) > HOURS / 2 and written[rows[0]] == written[rows[-1]] != written[rows[1]]:
        notes.append(_closing_note(table, rows[-1:]))
        rows = rows[:-1]

    # A logger's clock wanders by a minute or so.
    on_grid = (written + step // 2) // step * step
    if np.mean(np.abs(written - on_grid) <= min(2, step // 5)) > 0.9:
        written = on_grid

    standard = timeline.zone_minutes
    minutes = written[rows]
    if timeline.offsets is not None:
        standard = int(timeline.offsets.min())
        if zone and standard == 0:
            standard = standard_offset_minutes(zone)
        minutes = (minutes - timeline.offsets[rows] + standard).astype(np.intp)
    elif standard == 0 and zone:
        standard = standard_offset_minutes(zone)
        minutes = minutes + standard
    else:
        standard = standard_offset_minutes(zone) if zone else standard
        rows, minutes = _off_summer_time(rows, minutes, ~np.isnan(values[rows]), step, zone, notes)

    order = np.argsort(minutes, kind="stable")
    rows, minutes = without_repeats(table, rows[order], minutes[order], values, notes)
    lengths = _lengths(minutes, step)
    marks = keys.stamps or timeline.marks
    if marks is None and all(
        t.min() % DAY == lengths[0] and t.max() % DAY == 0 for t in (written, minutes)
    ):
        marks = "end"
        notes.append(
            offering(
                "The times run from one step after midnight to midnight, so each was taken to end "
                "its "
                'step. If they start it, set stamps = "start".',
                "stamps",
            )
        )
    starts = minutes - lengths if marks == "end" else minutes
    dated = minutes[len(minutes) // 2].astype("datetime64[m]").item().year != NO_YEAR
    return Steps(rows, starts, lengths, step, dated, standard, notes)


def _usual_step(table: Table, minutes: Indices) -> int:
    gaps = np.diff(np.unique(minutes))
    step = int(np.median(gaps.astype(float))) if len(gaps) else 0
    step = next((size for size in (60, 30, 15) if abs(step - size) <= size / 15), step)
    if not 0 < step <= 60:
        apart = f"its rows are {step / 60:g} hours apart" if step else "it has only one time"
        raise InputError(table.place, f"{apart}. Give a year of values, hourly or finer.")
    return step


def _off_summer_time(
    rows: Indices, minutes: Indices, valued: Mask, step: int, zone: tzinfo | None, notes: list[str]
) -> tuple[Indices, Indices]:
    converted = to_standard_time(minutes, valued, step, zone)
    if converted:
        notes.append("The times follow the clock changes, and were moved to standard time.")
        return rows[converted[1]], converted[0][converted[1]]
    if zone and zone.utcoffset(None) is None:
        notes.append("The times show no clock changes, so they were taken as standard time.")
    return rows, minutes


def without_repeats(
    table: Table, rows: Indices, minutes: Indices, values: Floats, notes: list[str]
) -> tuple[Indices, Indices]:
    if not (np.diff(minutes) == 0).any():
        return rows, minutes
    # Among rows with one stamp, an empty one gives way.
    order = np.lexsort((np.isnan(values[rows]), minutes))
    rows, minutes = rows[order], minutes[order]
    again = np.flatnonzero(np.diff(minutes) == 0) + 1
    later = values[rows[again]]
    for index in again[(later != values[rows[again - 1]]) & ~np.isnan(later)][:1]:
        raise _clash(table, int(rows[index - 1]), int(rows[index]), len(again) > 10)
    notes.append(
        f"{len(again):,} repeated rows, from row {table.row_numbers[rows[again[0]]]}, were "
        "left out."
    )
    return np.delete(rows, again), np.delete(minutes, again)


def _clash(table: Table, first: int, second: int, is_common: bool) -> InputError:
    found = f"it has the same time as row {table.row_numbers[first]} and another value."
    for name, (cells, choices) in row_choices(table).items() if is_common else ():
        if cells[first] != cells[second]:
            cure = (
                f"The file holds several series. Set where = {{ {quoted(name)} = ... }} to one of: "
                f"{', '.join(map(quoted, choices[:50]))}."
            )
            return InputError(table.at(second), offering(f"{found} {cure}", "where"))
    return InputError(table.at(second), f"{found} Remove one of them.")


def _lengths(minutes: Indices, step: int) -> Indices:
    """The step may change within a file, as where a market went from hours to quarter-hours."""
    gaps = np.diff(minutes, append=minutes[-1] + step)
    _, day, counts = np.unique(minutes // DAY, return_inverse=True, return_counts=True)
    by_day = gaps[np.lexsort((gaps, day))][np.cumsum(counts) - 1 - counts // 2]
    sizes, days = np.unique(by_day, return_counts=True)
    lasting = sizes[(days >= 7) & np.isin(sizes, (1, 5, 10, 15, 20, 30, 60))]
    lengths: Indices = np.where(np.isin(by_day, lasting), by_day, step)[day]
    return lengths


def _counted(table: Table, values: Floats, keys: TableKeys) -> Steps:
    """With no times, only the number of values can tell the step."""
    for cells, kind in zip(table.columns, table.kinds, strict=True):
        if (
            kind in ("text", "time")
            and len(cells.unique()) > 100
            and matches(cells, r"(.*\d){6}.*").mean() > 0.9
        ):
            raise InputError(
                table.at(0),
                f"{quoted(cells[0].as_py())} cannot be read as a date and time. Write them like "
                "2019-01-31 13:00.",
            )
    notes: list[str] = []
    rows = counted_rows(table, values, _BARE_LENGTHS, notes)
    if rows is None:
        raise InputError(
            table.place,
            f"it has {np.isfinite(values).sum():,} values and no column of dates that can be read. "
            "Give 8,760 or 8,784 hourly values, 35,040 quarter-hourly ones, or a time column such "
            "as 2019-01-31 13:00.",
        )
    step, year = _BARE_LENGTHS[len(rows)]
    note = (
        f"It has no times, so its {len(rows):,} values were taken as steps of {step} "
        "minutes from 1 January."
    )
    if table.kinds.count("number") > 2 and "time_columns" in type(keys).model_fields:
        note = offering(f"{note} If columns do tell the time, set time_columns.", "time_columns")
    notes.append(note)
    return _from_new_year(rows, np.arange(len(rows)) * step, step, year, notes)


def _from_new_year(
    rows: Indices, minutes: Indices, step: int, year: int, notes: list[str]
) -> Steps:
    starts = np.datetime64(f"{year}-01-01T00:00").astype(np.intp) + minutes
    return Steps(rows, starts, np.full(len(rows), step), step, False, None, notes)


def counted_rows(
    table: Table, values: Floats, counts: Collection[int], notes: list[str]
) -> Indices | None:
    """The rows that make a year by their number, which is one of `counts`."""
    filled = np.flatnonzero(~np.all([is_empty(cells) for cells in table.columns], axis=0))
    # A column may be shorter than those beside it.
    own = filled[filled <= np.flatnonzero(~np.isnan(values)).max(initial=0)]
    choices = [rows for rows in (own, filled, np.arange(len(values))) if len(rows) > 1]
    for rows in choices:
        if len(rows) in counts and not (len(rows) - 1 in counts and _sums(values, rows, -1)):
            if len(own) == len(rows) < len(filled):
                notes.append(_shorter_note(table, own[-1]))
            return rows
    for rows in (rows for rows in choices if len(rows) - 1 in counts):
        for end, rest in ((-1, rows[:-1]), (0, rows[1:])):
            if _sums(values, rows, end):
                number = table.row_numbers[rows[end]]
                notes.append(f"Row {number} is the sum of the others and was left out.")
                return rest
        first = values[rows[0]]
        is_name = first % 1 == 0 and (first <= 1 or 1900 < first < 2100) and not any(table.names)
        if is_name and np.mean(values[rows] % 1 == 0) < 0.5 and first not in values[rows[1:25]]:
            notes.append(f"Row {table.row_numbers[rows[0]]} ({first:g}) was taken as the header.")
            return rows[1:]
        if len(rows) > HOURS:
            notes.append(_closing_note(table, rows[-1:]))
            return rows[:-1]
    return None


def _sums(values: Floats, rows: Indices, end: int) -> bool:
    """Whether the row at one end is the sum of the others."""
    return bool(np.isclose(2 * values[rows[end]], np.nansum(values[rows]), rtol=5e-4))


def _closing_note(table: Table, rows: Indices) -> str:
    more = f" So were the {len(rows) - 1:,} after it." if len(rows) > 1 else ""
    return f"Row {table.row_numbers[rows[0]]} is past the year's end, and was left out.{more}"


def _shorter_note(table: Table, last: int) -> str:
    return (
        f"The column ends in row {table.row_numbers[last]}, before the others, and is a whole "
        "year without them."
    )


def _elapsed(table: Table, minutes: Indices, values: Floats) -> Steps:
    """An axis that counts from the start of a year, and may run on past its end."""
    step = _usual_step(table, minutes)
    notes = [f"Its times count from 1 January, in steps of {step} minutes."]
    order = np.argsort(minutes, kind="stable")
    rows, minutes = without_repeats(table, order, minutes[order], values, notes)
    last = np.flatnonzero(~np.isnan(values[rows])).max(initial=0)
    is_leap = minutes[last] - minutes[0] > (HOURS + 1) * 60
    length = (HOURS + 24 * is_leap) * 60
    inside = minutes - minutes[0] < length
    if not inside.all():
        is_shorter = inside[last]
        notes.append(
            _shorter_note(table, rows[last]) if is_shorter else _closing_note(table, rows[~inside])
        )
    into_year = minutes[inside] % length
    order = np.argsort(into_year)
    year = NO_YEAR if is_leap else REFERENCE_YEAR
    return _from_new_year(rows[inside][order], into_year[order], step, year, notes)
