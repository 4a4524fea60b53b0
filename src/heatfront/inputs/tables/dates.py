"""Dates and times of day in any common spelling.

A column has few distinct dates and times, so each is parsed once, in Python, and then spread.
"""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

import numpy as np
import pyarrow.compute as pc

from heatfront.base.arrays import Floats, Indices
from heatfront.base.errors import InputError, offering, quoted
from heatfront.inputs.tables.sheet import Cells

DAY = 1440
# Dates without a year are put in this one. It is a leap year, so that 29 February is valid.
NO_YEAR = 1904
_EPOCH = date(1970, 1, 1).toordinal()

# Latin letters. The class of all letters would make these patterns slow to compile.
_LETTER = r"[a-z\x{c0}-\x{17f}]"
_WORD = rf"{_LETTER}{{3,}}\.?"
_MARK = r"[-./ ]\s?"
_DATE = (
    rf"\d{{1,4}}[-./]\s?\d{{1,2}}[-./]\s?\d{{1,4}}\.?|\d{{1,4}}{_MARK}{_WORD},?{_MARK}\d{{1,4}}"
    rf"|\d{{1,2}}[a-z]{{3}}\d{{4}}|{_WORD} \d{{1,2}}(?:st|nd|rd|th)?,? \d{{4}}"
    r"|(?:19|20)\d\d[01]\d[0-3]\d|\d\d/\d\d|\d\d\.\d\d\."
)
_CLOCK = (
    r"\d{1,2}(?:[:.h]\d\d(?:[:.]\d\d(?:[.,]\d+)?)?)?"
    r"(?:[\s\x{202f}]*(?:[ap]\.?[\s\x{a0}]?m\.?|uhr|h))?"
)
_ZONE = r"z|(?:utc|gmt)?\s?[-+]\d\d(?::?\d\d)?|\(?(?:utc|[a-z]{2,3}[tz])\)?"
_STAMP = (
    rf"(?i)^(?:{_LETTER}{{2,}}\.?,? )??(?P<date>{_DATE})"
    rf"(?:(?:[t:_]|,?\s+(?:- |at |klo? |kl\. |um )?|)(?P<clock>\d{{6}}|\d{{4}}|{_CLOCK})"
    rf"\s?(?P<zone>{_ZONE})?(?:\[\S+\])?(?P<until>\s*(?:[-–/]|to|bis)\s*\d.*:.*)?)?$"
)
_WITHOUT_YEAR = r"^(\d\d\.\d\d\.)\s+(\d\d?:\d\d)"
DATE_CELL = re.sub(r"\?P<\w+>", "?:", _STAMP.removeprefix("(?i)^").removesuffix("$"))
TIME_CELL = rf"\d{{1,2}}:\d\d.{{0,20}}|\d{{1,2}}\s?[ap]m|h\d{{1,2}}|{_CLOCK}\s?[-–]\s?{_CLOCK}"

_MONTHS = (
    "jan gen ene sty led",
    "feb fev lut uno",
    "mar mrz mrt maa maer bre",
    "apr avr abr kwi dub",
    "may mai mag mei maj kve",
    "jun juin giu cze cerv cvn",
    "jul juil lug lip cervenec cervence cvc",
    "aug aou ago sie srp",
    "sep set wrz zar",
    "oct okt ott out paz rij",
    "nov lis",
    "dec dez dic des gru pro",
)
_ZONE_MINUTES = {"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 60, "bst": 60, "cet": 60, "mez": 60}
_ZONE_MINUTES |= {"cest": 120, "mesz": 120, "eet": 120, "eest": 180}
Locate = Callable[[int], str]


@dataclass(frozen=True)
class Stamps:
    days: Indices
    """Since 1970."""
    minutes: Floats
    """Since midnight; NaN where the cell has no time."""
    offset_minutes: Floats
    """From UTC; NaN where the cell does not say."""
    zones_are_names: bool
    """Such as CET, which exports also write on summer times."""
    are_intervals: bool


def _distinct(cells: Cells) -> tuple[list[str], Indices]:
    encoded = pc.dictionary_encode(cells)
    return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()


def read_stamps(cells: Cells, at: Locate, day_first: bool | None) -> Stamps:
    if re.match(_WITHOUT_YEAR, cells[0].as_py()):
        # The hour would pass for a short year.
        cells = pc.replace_substring_regex(cells, _WITHOUT_YEAR, r"\1T\2")
    parts = pc.extract_regex(cells, _STAMP)
    if parts.null_count:
        row = pc.index(parts.is_null(), True).as_py()
        raise InputError(at(row), f"{quoted(cells[row].as_py())} is not a date. Correct the cell.")
    zones, which = _distinct(parts.field("zone"))
    # In `00:00-01:00` the second time ends an interval, and is no offset from UTC.
    ranges = len(zones) > 12
    offsets = np.array([np.nan if ranges else _zone_minutes(zone) for zone in zones])[which]
    return Stamps(
        _days(parts.field("date"), at, day_first),
        read_clock(parts.field("clock"), at),
        offsets,
        not any(re.search(r"\d", zone) for zone in zones),
        ranges or bool(parts.field("until")[0].as_py()),
    )


def _zone_minutes(zone: str) -> float:
    found = re.search(r"([-+])(\d\d):?(\d\d)?", zone)
    if not found:
        return _ZONE_MINUTES.get(zone.lower().strip("()"), np.nan)
    return (int(found[2]) * 60 + int(found[3] or 0)) * (-1 if found[1] == "-" else 1)


def read_clock(cells: Cells, at: Locate) -> Floats:
    """Minutes since midnight. Of an interval, its start."""
    texts, which = _distinct(pc.replace_substring_regex(cells, r"([:.]\d\d[:.]\d\d)[.,]\d+", r"\1"))
    minutes = np.array([clock_minutes(text) for text in texts], dtype=float)[which]
    for row in np.flatnonzero(minutes < 0)[:1]:
        raise InputError(
            at(int(row)),
            f"{quoted(cells[int(row)].as_py())} is not a time of day. Correct the cell.",
        )
    return minutes


def clock_minutes(text: str) -> float:
    """NaN for no time, and -1 for an impossible one."""
    if not text:
        return np.nan
    start = re.split(r"[-–]", text.lower())[0]
    found = re.match(
        r"h?(\d\d?)(?:[:.h]?(\d\d))?(?:[:.]?(\d\d))?(?!\d)\s*([ap](?=\.?\s?m))?", start
    )
    if not found:
        return -1
    hour, minute, second = (int(part or 0) for part in found.groups()[:3])
    if hour > (12 if found[4] else 25) or minute > 59:
        return -1
    if found[4]:
        hour = hour % 12 + (12 if found[4] == "p" else 0)
    return round(hour * 60 + minute + second / 60)


def _days(cells: Cells, at: Locate, day_first: bool | None) -> Indices:
    """Try each order of day, month and year. Where day and month could swap, the user must say.
    Where a short year could stand at either end, the order that gives a run of days is right."""
    texts, which = _distinct(cells)
    orders = {None: ("dmy", "mdy", "ymd"), True: ("dmy",), False: ("mdy",)}[day_first]
    readings = {order: np.array([_day(text, order) for text in texts]) for order in orders}
    valid = {order: days for order, days in readings.items() if not np.isnan(days).any()}
    if not valid:
        best = min(readings.values(), key=lambda days: int(np.isnan(days).sum()))
        row = int(np.argmax(np.isnan(best)[which]))
        cell = quoted(cells[row].as_py())
        other = "mdy" if day_first else "dmy"
        if day_first is not None and not any(np.isnan(_day(text, other)) for text in texts):
            cure = f"Set day_first = {quoted(not day_first)}."
            message = f"{cell} is not a date with day_first = {quoted(day_first)}. {cure}"
            raise InputError(at(row), offering(message, "day_first"))
        raise InputError(
            at(row),
            f"{cell} is not a date in the order of the others. Correct the cell, or write a "
            "month's name as its number.",
        )
    if len(texts) == len(cells) >= 11:
        # One row for the first of each month is a year. The other way round it is twelve days.
        valid = {order: days for order, days in valid.items() if _start_months(days)} or valid
    if "dmy" in valid and "mdy" in valid and (valid["dmy"] != valid["mdy"]).any():
        row = int(np.argmax((valid["dmy"] != valid["mdy"])[which]))
        raise InputError(
            at(row),
            offering(
                f"{quoted(cells[row].as_py())} is ambiguous: the day or the month could come "
                "first, here and in every row. Set day_first = true or false.",
                "day_first",
            ),
        )
    days = max(valid.values(), key=lambda days: int((np.diff(np.unique(days)) == 1).sum()))
    return days.astype(np.intp)[which]


def _start_months(days: Floats) -> bool:
    found = days.astype(int).astype("datetime64[D]")
    return bool((found == found.astype("datetime64[M]")).all())


def _day(text: str, order: str) -> float:
    parts = re.findall(r"\d+|[^\W\d]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text.lower()))
    if len(parts) == 1:
        parts = [text[:4], text[4:6], text[6:]]
    if len(parts) == 2:
        if order == "ymd":
            return np.nan
        parts.append(str(NO_YEAR))
    if len(parts[0]) == 4 and parts[0].isdigit():
        order = "ymd"
    elif not parts[0].isdigit():
        order = "mdy"
    elif not parts[1].isdigit() and (order != "ymd" or len(parts[2]) == 4):
        order = "dmy"
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    try:
        number = int(year) + (0 if len(year) > 2 else 2000 if int(year) < 70 else 1900)
        found = date(number, int(month) if month.isdigit() else month_number(month), int(day))
    except ValueError:
        return np.nan
    return found.toordinal() - _EPOCH if 1800 < number < 2200 and len(year) != 1 else np.nan


def month_number(name: str) -> int:
    """From a name in lower case; 0 if it is no month's."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    stems = {
        stem: number for number, names in enumerate(_MONTHS, start=1) for stem in names.split()
    }
    # The longest decides, because Czech July begins with Czech June.
    return stems.get(max(filter(plain.startswith, stems), key=len, default=""), 0)


def days_from_parts(year: Floats, month: Floats, day: Floats, at: Locate) -> Indices:
    year = np.where(year < 100, year + np.where(year < 70, 2000, 1900), year)
    sane = (year > 1800) & (year < 2200) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= 31)
    months = np.where(sane, (year - 1970) * 12 + month - 1, 0).astype(int).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + np.where(sane, day - 1, 0).astype(int)
    for row in np.flatnonzero(~sane | (days.astype("datetime64[M]") != months))[:1]:
        raise InputError(at(int(row)), "its year, month and day make no date. Correct the cells.")
    return np.asarray(days, dtype=np.intp)
