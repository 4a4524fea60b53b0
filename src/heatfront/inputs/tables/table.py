"""Finding the table in a sheet: its header and its data, among titles, empty rows and totals."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from heatfront.base.arrays import Indices, Mask
from heatfront.base.errors import InputError, Problem, quoted
from heatfront.inputs.tables.cells import MISSING, PATTERNS, TOTAL, Kind, kind_of
from heatfront.inputs.tables.headers import join_parts, read_header
from heatfront.inputs.tables.loose_dates import with_plain_dates
from heatfront.inputs.tables.sheet import Cells, Sheet, is_empty, matches

_RULE = r"[-=*_+:#|\s]{3,}|sep=.?"
_RUN = 5
# A few rows with a broken date become gaps. More than this share, and the file is refused.
_MOST_UNDATED = 0.001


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
    changes: Mapping[int, Problem] = field(default_factory=dict)
    """The columns to which a later header gives another meaning."""

    def cells(self, column: int) -> Cells:
        """A column that is to be read, which must mean one thing throughout."""
        if column in self.changes:
            raise InputError(*self.changes[column])
        return self.columns[column]

    def at(self, row: int) -> str:
        return f"{self.place}, row {self.row_numbers[row]}"

    def take(self, rows: Indices) -> "Table":
        columns = [column.take(rows) for column in self.columns]
        return replace(self, columns=columns, row_numbers=self.row_numbers[rows])

    def has_dates_like(self, pattern: str) -> bool:
        dates = (c for c, kind in zip(self.columns, self.kinds, strict=True) if kind == "date")
        return any(matches(column[:50], pattern).any() for column in dates)


def find_table(sheet: Sheet) -> Table:
    filled, commented, kinds = _survey(sheet)
    if (dated := with_plain_dates(sheet, kinds)) is not sheet:
        sheet = dated
        filled, commented, kinds = _survey(sheet)
    is_data, has_text = _data_rows(sheet, kinds)
    rows = np.flatnonzero(filled)
    is_data = is_data[rows]
    notes = list(sheet.notes)
    if len(rows) and is_data[0] and _numbers_its_columns(sheet.row(int(rows[0]))):
        notes.append(f"Row {sheet.row_numbers[rows[0]]} numbers the columns, so it is the header.")
        is_data[0] = False
    first, last = _data_span(sheet.place, kinds, is_data, has_text[rows])
    if "date" not in kinds:
        first = _true_first(sheet, rows, first, has_text)
    above = _rows_above(sheet, rows[:first], np.flatnonzero(commented[: rows[first]]))
    headings = {cell for row in above for cell in row if cell}
    comments = np.flatnonzero(~filled[: rows[first]])[-60:]
    names, titles = read_header(above, sheet.separator, kinds)
    titles += [" ".join(sheet.row(int(row))) for row in comments]

    inner = rows[first : last + 1]
    odd = inner[~is_data[first : last + 1]]
    joined = join_parts(sheet, odd, names, kinds)
    skipped = np.union1d(_repeats(sheet, odd, headings), joined.header_rows)
    body = np.setdiff1d(inner, skipped, assume_unique=True)
    undated = np.intersect1d(body, rows[~is_data]) if "date" in kinds else body[:0]
    undated = undated if len(undated) <= _MOST_UNDATED * len(body) else body[:0]
    body = np.setdiff1d(body, undated, assume_unique=True)
    if "date" not in kinds and len(sheet.columns) == 1:
        # With no times to go by, an empty line may be a gap. The count of values decides later.
        body = np.setdiff1d(np.arange(body[0], body[-1] + 1), skipped, assume_unique=True)
    notes += _left_out(sheet, np.concatenate([skipped, rows[last + 1 :]]), "not data")
    notes += _left_out(sheet, undated, "its date cannot be read") + joined.notes
    whole = Table(
        sheet.place, names, kinds, joined.sheet.columns, sheet.row_numbers, sheet.separator
    )
    whole = replace(whole, titles=titles, notes=notes, changes=joined.changes)
    return _checked_width(whole.take(body))


def _survey(sheet: Sheet) -> tuple[Mask, Mask, list[Kind]]:
    """The rows that hold something, those that are comments, and each column's kind."""
    filled = np.zeros(len(sheet.row_numbers), dtype=bool)
    for column in sheet.columns:
        filled |= ~is_empty(column) & ~matches(column, _RULE)
    commented = matches(sheet.columns[0], r"#\s.*")
    filled &= ~commented
    return filled, commented, [kind_of(column.filter(filled)) for column in sheet.columns]


def _numbers_its_columns(row: list[str]) -> bool:
    """As pandas heads a table whose columns have no names."""
    return len(row) > 1 and row == ["", *map(str, range(len(row) - 1))]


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


def _true_first(sheet: Sheet, rows: Indices, first: int, has_text: Indices) -> int:
    """With no dates, a faulty first row looks like a header, and a row of dashes like data."""

    def counts(index: int) -> bool:
        return sheet.row(int(rows[index]))[0].isdigit()

    if (
        first > 1
        and counts(first - 1)
        and has_text[rows[first - 1]] == 1 < has_text[rows[first - 2]]
    ):
        return first - 1
    cells = sheet.row(int(rows[first]))
    is_dashes = len(cells) > 1 and set(cells) <= {"", "-", "–"}
    return first + (is_dashes and 0 < first < len(rows) - 1 and counts(first + 1))


def _rows_above(sheet: Sheet, filled: Indices, remarks: Indices) -> list[list[str]]:
    """Titles and header. Where there is neither, the last comment may be the header."""
    if not len(filled) and len(remarks) and all(sheet.row(int(remarks[-1]))[1:2] or [""]):
        return [[cell.lstrip("# ") for cell in sheet.row(int(remarks[-1]))]]
    return [sheet.row(int(row)) for row in filled[-60:]]


def _data_rows(sheet: Sheet, kinds: Sequence[Kind]) -> tuple[Mask, Indices]:
    """Which rows hold data, and how many cells of each hold text where a value belongs."""
    dated, valued, timed, total = np.zeros((4, len(sheet.row_numbers)), dtype=bool)
    texts = np.zeros(len(sheet.row_numbers), dtype=np.intp)
    for column, kind in zip(sheet.columns, kinds, strict=True):
        if kind == "text":
            found = matches(column, TOTAL)
            total |= found & (found.mean() < 0.1)
            continue
        fits, missing = matches(column, PATTERNS[kind]), matches(column, MISSING)
        texts += ~fits & ~missing
        valued |= fits | (missing & ~is_empty(column))
        dated |= fits & (kind == "date")
        timed |= fits & (kind == "time")
    undated = valued & (texts == 0) & ~total
    if dated.sum() > valued.sum() / 2:
        undated &= timed
    return dated | undated, texts


def _repeats(sheet: Sheet, rows: Indices, headings: set[str]) -> Indices:
    """Of the odd rows within the data, the repeated headers and subtotals. The rest are faults."""
    skip = np.zeros(len(rows), dtype=bool)
    for column in sheet.columns:
        cells = column.take(rows)
        repeated = pc.is_in(cells, pa.array(sorted(headings), pa.string()))
        skip |= matches(cells, TOTAL) | repeated.to_numpy(zero_copy_only=False)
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
    unnamed = range(named[-1] + 1, len(table.names))
    for column in (table.columns[i] for i in unnamed if table.kinds[i] != "date"):
        for row in np.flatnonzero(matches(column, r"\d+(\.\d+)?"))[:1]:
            raise InputError(
                table.at(int(row)),
                "this row has more cells than the header, so a comma in it could be a separator or "
                "part of a number. Save the file with semicolons, or with decimal points.",
            )
    return table
