"""Workbooks and Parquet files.

Their typed cells become text too, so that one parser serves every format. A typed number is given
an exponent (`1.234e0`), which keeps its point from ever being taken for a thousands mark.
"""

import re
import zipfile
import zlib
from datetime import date, datetime, time, timedelta
from io import BytesIO
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from python_calamine import CalamineError, CalamineWorkbook

from heatfront.base.errors import InputError, offering, quoted, suggest
from heatfront.inputs.calendar import HOURS
from heatfront.inputs.tables.sheet import (
    MOST_UNPACKED_MB,
    Cells,
    Sheet,
    check_size,
    sheet_of_rows,
    trimmed,
)
from heatfront.inputs.text import printable

# A sheet with fewer rows holds notes, not a year of data.
_FEWEST_DATA_ROWS = 300
_LONGEST_CELL = 200


def _check_unpacked(place: str, size: int) -> None:
    if size > MOST_UNPACKED_MB * 10**6:
        raise InputError(
            place,
            f"it unpacks to {size / 1e6:,.0f} MB, and the limit is {MOST_UNPACKED_MB} MB. "
            "Keep only the years and columns that you need.",
        )


def read_workbook(content: bytes, place: str, sheet_name: str | None) -> Sheet:
    try:
        if content.startswith(b"PK"):
            _check_archive(content, place)
        workbook = CalamineWorkbook.from_filelike(BytesIO(content))
        names = _chosen_sheets(workbook, place, sheet_name)
        if len(workbook.sheet_names) > 1:
            place += f", sheet {quoted(names[0])}" + (" and those after it" if names[1:] else "")
        rows = (
            (number, [_text(cell) for cell in row])
            for sheet in map(workbook.get_sheet_by_name, names)
            for number, row in enumerate(sheet.iter_rows() if sheet.height else (), start=1)
        )
        return sheet_of_rows(place, rows)
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        raise InputError(
            place, "this workbook is damaged or has a password. Save it again as .xlsx or .csv."
        ) from None


def _check_archive(content: bytes, place: str) -> None:
    with zipfile.ZipFile(BytesIO(content)) as archive:
        _check_unpacked(place, sum(entry.file_size for entry in archive.infolist()))
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(
                place, "this archive is no .xlsx workbook. Save the data as .xlsx or .csv."
            )
        # The reader fills a sheet's whole rectangle, so one far cell could take all memory.
        for name in archive.namelist():
            xml = archive.read(name)
            letters = {found[1] for found in re.finditer(rb"""\sr\s*=\s*["']([A-Za-z]+)\d""", xml)}
            rows = re.finditer(rb"""\sr\s*=\s*["'][A-Za-z]*(\d{5,12})""", xml)
            width = max((_column_number(column) for column in letters), default=1)
            check_size(place, max((int(found[1]) for found in rows), default=1), width)


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters.upper()[::-1][:8]))


def _chosen_sheets(workbook: CalamineWorkbook, place: str, wanted: str | None) -> list[str]:
    names = workbook.sheet_names
    if wanted is not None:
        for name in names:
            if printable(name).strip().lower() == wanted.strip().lower():
                return [name]
        cure = suggest(wanted, map(printable, names))
        raise InputError(place, f"it has no sheet {quoted(wanted)}. {cure}")
    if len(names) == 1:
        return names
    heights = {name: workbook.get_sheet_by_name(name).height for name in names}
    long = [name for name, height in heights.items() if height >= _FEWEST_DATA_ROWS]
    if len(long) >= 4 and max(heights.values()) < HOURS:
        # A sheet for each month or quarter.
        return long
    if len(long) > 1:
        listed = ", ".join(map(quoted, long))
        raise InputError(
            place,
            offering(f"several sheets hold data: {listed}. Set sheet to one of them.", "sheet"),
        )
    return [max(names, key=heights.__getitem__)]


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return (
            f"{cell:.0f}"
            if cell.is_integer() and abs(cell) < 1e15
            else repr(cell) + "e0" * ("e" not in repr(cell))
        )
    if isinstance(cell, date) and cell.year == 1900 and cell.month == cell.day == 1:
        # Excel's day 1: a time of 24:00.
        return "24:00"
    if isinstance(cell, timedelta):
        minutes = round(cell.total_seconds() / 60)
        return f"{minutes // 60}:{minutes % 60:02}"
    if isinstance(cell, datetime | time):
        return cell.isoformat(timespec="seconds")
    return str(cell)[:_LONGEST_CELL]


def read_parquet(content: bytes, place: str) -> Sheet:
    try:
        facts = pq.read_metadata(BytesIO(content))
        check_size(place, facts.num_rows, facts.num_columns)
        groups = (facts.row_group(group) for group in range(facts.num_row_groups))
        _check_unpacked(place, sum(group.total_byte_size for group in groups))
        # As dictionaries, a long text that is repeated in every row is held once.
        table = pq.read_table(BytesIO(content), read_dictionary=facts.schema.names)
        columns = [
            pa.concat_arrays([pa.array([name]), *map(_as_text, column.chunks)])
            for name, column in zip(table.column_names, table.columns, strict=True)
        ]
    except (pa.ArrowException, OSError):
        raise InputError(
            place, "this Parquet file is damaged, or holds nested columns. Save it as a flat table."
        ) from None
    return Sheet(place, columns, np.arange(facts.num_rows + 1))


def _as_text(chunk: Any) -> Cells:
    if pa.types.is_dictionary(chunk.type):
        return _as_text(chunk.dictionary).take(chunk.indices).fill_null("")
    text = pc.utf8_slice_codeunits(chunk.cast(pa.string()).fill_null(""), 0, _LONGEST_CELL)
    if pa.types.is_floating(chunk.type) or pa.types.is_decimal(chunk.type):
        text = pc.replace_substring_regex(text, r"^(-?\d+\.\d+)$", r"\1e0")
    return trimmed(text)
