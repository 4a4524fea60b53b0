"""Dates that are not written in every row, or that name only a month, made into ordinary ones."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from heatfront.inputs.tables.cells import NUMBER, Kind
from heatfront.inputs.tables.dates import DATE_CELL, TIME_CELL, month_number
from heatfront.inputs.tables.sheet import Cells, Sheet, is_empty, matches

_YEAR, _MONTH = r"(?P<year>(?:19|20)\d\d)", r"(?P<month>\d\d?|[^\W\d_]{3,}\.?)"
_MONTH_LABELS = (
    rf"{_YEAR}[-./ ]?m?{_MONTH}",
    rf"{_MONTH}[-./ ]{_YEAR}",
    r"(?P<month>[^\W\d_]{3,}\.?)(?:[-./ ']+(?P<year>\d\d))?",
)
# A century of months.
_MOST_LABELS = 1300
_FEWEST_DAYS = 7


def with_plain_dates(sheet: Sheet, kinds: Sequence[Kind]) -> Sheet:
    """The same sheet, if it has no such dates."""
    for index, cells in enumerate(sheet.columns[:3]):
        if "date" not in kinds and (months := _months(cells)) is not None:
            columns = [*sheet.columns[:index], months, *sheet.columns[index + 1 :]]
            return replace(sheet, columns=columns)
        sparse = kinds[index] == "date" and is_empty(cells).mean() > 0.8
        if ("date" not in kinds or sparse) and (found := _day_blocks(sheet, index, kinds)):
            return found
    return sheet


def _months(cells: Cells) -> Cells | None:
    """`Jan 2023` becomes the date that it starts on, and `January` the number 1."""
    labels = pc.dictionary_encode(cells)
    if len(labels.dictionary) > _MOST_LABELS:
        return None
    texts = labels.dictionary.to_pylist()
    found = [_month_and_year(text) for text in texts]
    read = [pair for pair in found if pair]
    if len({month for month, _ in read}) < 11 or len(read) < len(texts) / 2:
        return None
    plain = [
        text if not pair else f"{pair[1]}-{pair[0]:02}-01" if pair[1] else str(pair[0])
        for text, pair in zip(texts, found, strict=True)
    ]
    return pa.array(plain).take(labels.indices)


def _month_and_year(text: str) -> tuple[int, int | None] | None:
    for pattern in _MONTH_LABELS:
        if found := re.fullmatch(pattern, text.lower()):
            name, year = found["month"], found["year"]
            month = int(name) if name.isdigit() else month_number(name)
            if 1 <= month <= 12 and (not text.isdigit() or len(text) == 6):
                return month, (int(year) + 2000 * (len(year) == 2) if year else None)
    return None


def _day_blocks(sheet: Sheet, index: int, kinds: Sequence[Kind]) -> Sheet | None:
    """A date in a row of its own stands for the rows below it. They get a last column for it."""
    others = [c for i, c in enumerate(sheet.columns) if i != index and kinds[i] == "number"]
    if not others:
        return None
    valued = np.any([matches(cells, NUMBER) for cells in others], axis=0)
    alone = np.flatnonzero(~valued)
    labels = pc.replace_substring_regex(sheet.columns[index].take(alone), r"^\pL+: *", "")
    dated = matches(labels, DATE_CELL)
    if not _FEWEST_DAYS <= dated.sum() < valued.sum() / 10:
        return None
    heads, everything = alone[dated], np.arange(len(valued))
    is_head = np.isin(everything, heads)
    timed = [
        matches(c, TIME_CELL) for c, k in zip(sheet.columns, kinds, strict=True) if k == "time"
    ]
    if not timed and kinds[index] == "number":
        timed = [matches(sheet.columns[index], NUMBER)]
    belongs = (timed[0] if timed else valued) & ~is_head & (everything > heads[0])
    days = labels.filter(dated).take(np.maximum(np.cumsum(is_head) - 1, 0))
    columns = list(sheet.columns)
    columns[index] = pc.if_else(is_head, "", columns[index])
    return replace(sheet, columns=[*columns, pc.if_else(belongs, days, "")])
