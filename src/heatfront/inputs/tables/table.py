"""Finding the table in a sheet: its header and its data, among titles, empty rows and totals."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from heatfront.base.arrays import Indices, Mask
from heatfront.base.errors import InputError, quoted
from heatfront.inputs.tables.dates import DATE_CELL, TIME_CELL
from heatfront.inputs.tables.sheet import Cells, Sheet, is_empty, matches

MISSING = r"|[-–—?.]{1,3}|#?n[./]?[aev]\.?|nan|nat|null|none|<na>|missing|no data|k\.\s?a\."
UNIT_BEFORE = r"[€$£]\s?"
UNIT_AFTER = r"[\s\x{a0}]?(?:[€$£%°]|[a-df-zA-DF-Z]|[eE][uU])[a-zA-Z/²€]{0,8}"
_DIGITS = r"(?:\d+(?:[.,'’ \x{a0}\x{202f}\x{2009}]\d+)*[.,]?|[.,]\d+)(?:e[-+]?\d+)?"
NUMBER = rf"[-+−–(]?(?:{UNIT_BEFORE})?[-−]?{_DIGITS}(?:{UNIT_AFTER})?[-)]?"
_TOTAL = (
    r"(?:grand |sub-?)?(?:tota|sum|gesamt|somm|i alt|razem|yhteensä|celkem|mean|av|mittel|"
    r"m(?:in|ax)).*"
)
_RULE = r"[-=*_+:#|\s]{3,}|sep=.?"
_UNIT_CELL = re.compile(
    r"[\[(]?\s*(in )?(-|units?|[kmg]?wh?(th)?|[mg]j|gcal|([°º] ?|deg ?)?[cfk]|[℃℉]|\S+/\S+)"
    r"\s*[\])]?",
    re.I,
)
_RUN = 5
# A few rows with a broken date become gaps. More than this share, and the file is refused.
_MOST_UNDATED = 0.001

Kind = Literal["date", "time", "number", "text"]
_PATTERNS: dict[Kind, str] = {"date": DATE_CELL, "time": TIME_CELL, "number": NUMBER}


@dataclass(frozen=True)
class Table:
    place: str
    names: Sequence[str]
    kinds: Sequence[Kind]
    columns: Sequence[Cells]
    row_numbers: Indices
    separator: str = ""
    titles: Sequence[str] = ()
    """The lines above the header."""
    notes: Sequence[str] = ()

    def at(self, row: int) -> str:
        return f"{self.place}, row {self.row_numbers[row]}"

    def take(self, rows: Indices) -> "Table":
        columns = [column.take(rows) for column in self.columns]
        return replace(self, columns=columns, row_numbers=self.row_numbers[rows])

    def has_dates_like(self, pattern: str) -> bool:
        dates = (c for c, kind in zip(self.columns, self.kinds, strict=True) if kind == "date")
        return any(matches(column[:50], pattern).any() for column in dates)


def find_table(sheet: Sheet) -> Table:
    filled = np.zeros(len(sheet.row_numbers), dtype=bool)
    for column in sheet.columns:
        filled |= ~is_empty(column) & ~matches(column, _RULE)
    commented = matches(sheet.columns[0], r"#\s.*")
    filled &= ~commented
    kinds = [_kind(column.filter(filled)) for column in sheet.columns]
    is_data, has_text = _data_rows(sheet, kinds)
    rows = np.flatnonzero(filled)
    is_data = is_data[rows]
    first, last = _data_span(sheet.place, kinds, is_data, has_text[rows])
    above = _rows_above(sheet, rows[:first], np.flatnonzero(commented[: rows[first]]))
    headings = {cell for row in above for cell in row if cell}
    comments = np.flatnonzero(~filled[: rows[first]])[-60:]
    names, titles = _header(above, sheet.separator, kinds)
    titles += [" ".join(sheet.row(int(row))) for row in comments]

    inner = rows[first : last + 1]
    skipped = _repeats(sheet, inner[~is_data[first : last + 1]], headings)
    body = np.setdiff1d(inner, skipped, assume_unique=True)
    undated = np.intersect1d(body, rows[~is_data]) if "date" in kinds else body[:0]
    undated = undated if len(undated) <= _MOST_UNDATED * len(body) else body[:0]
    body = np.setdiff1d(body, undated, assume_unique=True)
    if "date" not in kinds and len(sheet.columns) == 1:
        # With no times to go by, an empty line may be a gap. The count of values decides later.
        body = np.setdiff1d(np.arange(body[0], body[-1] + 1), skipped, assume_unique=True)
    notes = _left_out(sheet, np.concatenate([skipped, rows[last + 1 :]]), "not data")
    notes += _left_out(sheet, undated, "its date cannot be read")
    whole = Table(
        sheet.place, names, kinds, sheet.columns, sheet.row_numbers, sheet.separator, titles, notes
    )
    return _checked_width(whole.take(body))


def _data_span(
    place: str, kinds: Sequence[Kind], is_data: Mask, has_text: Indices
) -> tuple[int, int]:
    """The first and the last row of the data, counted among the rows that are filled."""
    run = min(_RUN, int(is_data.sum()))
    starts = (
        np.flatnonzero(np.convolve(is_data, np.ones(run), "valid") == run) if run else has_text[:0]
    )
    if not len(starts):
        raise InputError(
            place,
            "no rows of numbers were found. Give a table with a time column and a value column.",
        )
    first, last = starts[0], np.flatnonzero(is_data)[-1]
    # A date in a title looks like data, but has the header below it. A faulty early row has not.
    early = np.flatnonzero(is_data[:first])
    typed = sum(kind != "text" for kind in kinds)
    if len(early) and has_text[early[0] : first].max() < min(typed, 2):
        first = early[0]
    return int(first), int(last)


def _rows_above(sheet: Sheet, filled: Indices, remarks: Indices) -> list[list[str]]:
    """Titles and header. Where there is neither, the last comment may be the header."""
    if not len(filled) and len(remarks) and all(sheet.row(int(remarks[-1]))[1:2] or [""]):
        return [[cell.lstrip("# ") for cell in sheet.row(int(remarks[-1]))]]
    return [sheet.row(int(row)) for row in filled[-60:]]


def _kind(cells: Cells) -> Kind:
    sample = cells.filter(~matches(cells, MISSING))
    sample = sample.take(np.linspace(0, len(sample) - 1, min(len(sample), 500)).astype(int))
    for kind, pattern in _PATTERNS.items():
        if matches(sample, pattern).sum() > len(sample) / 2:
            return kind
    return "text"


def _data_rows(sheet: Sheet, kinds: Sequence[Kind]) -> tuple[Mask, Indices]:
    """Which rows hold data, and how many cells of each hold text where a value belongs."""
    dated, valued, timed, total = np.zeros((4, len(sheet.row_numbers)), dtype=bool)
    texts = np.zeros(len(sheet.row_numbers), dtype=np.intp)
    for column, kind in zip(sheet.columns, kinds, strict=True):
        if kind == "text":
            found = matches(column, _TOTAL)
            total |= found & (found.mean() < 0.1)
            continue
        fits, missing = matches(column, _PATTERNS[kind]), matches(column, MISSING)
        texts += ~fits & ~missing
        valued |= fits | (missing & ~is_empty(column))
        dated |= fits & (kind == "date")
        timed |= fits & (kind == "time")
    undated = valued & (texts == 0) & ~total
    if dated.sum() > valued.sum() / 2:
        undated &= timed
    return dated | undated, texts


def _header(
    above: list[list[str]], separator: str, kinds: Sequence[Kind]
) -> tuple[list[str], list[str]]:
    """The columns' names, with a row of units joined to them, and the titles above."""
    names = above.pop() if above else [""] * len(kinds)
    units = [
        i for i, cell in enumerate(names) if kinds[i] == "number" and _UNIT_CELL.fullmatch(cell)
    ]
    alike = [i for i, cell in enumerate(names) if kinds[i] == "number" and names.count(cell) > 1]
    if above and any(above[-1][i] for i in units + alike):
        names = [
            f"{name} {unit}".strip(" -") for name, unit in zip(above.pop(), names, strict=True)
        ]
    width = max(i for i, kind in enumerate(kinds) if kind != "text") + 1
    if separator == " " and sum(map(bool, names)) != width:
        # Names with spaces in them cannot be matched to their columns.
        above.append(names)
        names = [""] * len(kinds)
    return [" ".join(name.split()) for name in names], [" ".join(row).strip() for row in above]


def _repeats(sheet: Sheet, rows: Indices, headings: set[str]) -> Indices:
    """Of the odd rows within the data, the repeated headers and subtotals. The rest are faults."""
    skip = np.zeros(len(rows), dtype=bool)
    for column in sheet.columns:
        cells = column.take(rows)
        repeated = pc.is_in(cells, pa.array(sorted(headings), pa.string()))
        skip |= matches(cells, _TOTAL) | repeated.to_numpy(zero_copy_only=False)
    return rows[skip]


def _left_out(sheet: Sheet, rows: Indices, why: str) -> list[str]:
    if not len(rows):
        return []
    text = " ".join(cell for cell in sheet.row(int(rows[0])) if cell)
    more = f" So were {len(rows) - 1:,} more like it." if len(rows) > 1 else ""
    return [f"Row {sheet.row_numbers[rows[0]]} ({quoted(text)}) was left out: {why}.{more}"]


def _checked_width(table: Table) -> Table:
    """In a comma-separated file, a comma inside a number shifts the rest of its row."""
    named = [i for i, name in enumerate(table.names) if name]
    if table.separator != "," or len(named) < 2:
        return table
    for column in table.columns[named[-1] + 1 :]:
        for row in np.flatnonzero(matches(column, r"\d+(\.\d+)?"))[:1]:
            raise InputError(
                table.at(int(row)),
                "this row has more cells than the header, so a comma in it could be a separator or "
                "part of a number. Save the file with semicolons, or with decimal points.",
            )
    return table
