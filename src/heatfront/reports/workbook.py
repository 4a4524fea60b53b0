"""A report as an Excel workbook: numbers as numbers, and text always as text."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from io import BytesIO
from math import isfinite
from textwrap import wrap
from typing import Any

import xlsxwriter

from heatfront.base.version import __version__
from heatfront.reports.assumptions import value_text
from heatfront.reports.document import Report, Sheet
from heatfront.reports.headers import heading

_TEXT_WIDTH, _LEAST_WIDTH, _LINE_POINTS = 110, 17, 15


def as_workbook(report: Report) -> bytes:
    out = BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        book.set_properties(
            {"title": report.name or report.subject, "author": f"heatfront {__version__}"}
        )
        writer = _Writer(book)
        writer.about(report)
        for name, sheet in {"Inputs": _inputs(report), **report.sheets}.items():
            writer.table(name, sheet)
    return out.getvalue()


def _inputs(report: Report) -> Sheet:
    listed = {assumption.key for assumption in report.assumptions}
    rows = [
        (key, value, "", "given", "Your input")
        for key, value in report.inputs.items()
        if key not in listed
    ]
    rows += [(a.key, a.value, a.unit, a.basis, a.source) for a in report.assumptions]
    names = ("key", "value", "unit", "basis", "source")
    return {name: [row[index] for row in rows] for index, name in enumerate(names)}


class _Writer:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._title = book.add_format({"bold": True, "font_size": 14})
        self._bold = book.add_format({"bold": True, "valign": "top"})
        self._wrapped = book.add_format({"text_wrap": True, "valign": "top"})
        self._header = book.add_format(
            {"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#e6eaee"}
        )
        patterns = ("#,##0", "#,##0.00", "0.0000", "yyyy-mm-dd hh:mm", "General")
        self._formats: Mapping[str, Any] = {p: book.add_format({"num_format": p}) for p in patterns}

    def about(self, report: Report) -> None:
        sheet = self._book.add_worksheet("About")
        sheet.set_column(0, 0, 14, self._bold)
        sheet.set_column(1, 1, _TEXT_WIDTH, self._wrapped)
        sheet.set_row(0, 1.5 * _LINE_POINTS)
        sheet.write_string(0, 1, report.name or report.subject, self._title)
        lines = [("Subject", report.subject), *(("Answer", line) for line in report.parts[0].lead)]
        lines += [
            ("Made with", f"heatfront {__version__}"),
            *(("Data", line) for line in report.data),
        ]
        lines += [*(("Warning", warning) for warning in report.warnings), ("Note", report.caveat)]
        for row, (label, text) in enumerate(lines, start=2):
            sheet.set_row(row, _height(text, _TEXT_WIDTH))
            sheet.write_string(row, 0, label)
            sheet.write_string(row, 1, text)

    def table(self, name: str, columns: Sheet) -> None:
        sheet = self._book.add_worksheet(name)
        sheet.freeze_panes(1, 1)
        # Bold letters are wider, so a heading fits fewer than its column's width.
        heights = (_height(heading(key), _LEAST_WIDTH - 3) for key in columns)
        sheet.set_row(0, max(heights, default=_LINE_POINTS))
        for index, (key, values) in enumerate(columns.items()):
            longest = max((len(value) for value in values if isinstance(value, str)), default=0)
            sheet.set_column(index, index, min(max(longest + 2, _LEAST_WIDTH), 70))
            sheet.write_string(0, index, heading(key), self._header)
            number_format = self._formats[_pattern(values)]
            for row, value in enumerate(values, start=1):
                self._cell(sheet, row, index, value, number_format)

    def _cell(self, sheet: Any, row: int, column: int, value: Any, number_format: Any) -> None:
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif isinstance(value, int | float):
            if isfinite(value):
                sheet.write_number(row, column, value, number_format)
        elif isinstance(value, datetime):
            sheet.write_datetime(row, column, value, self._formats["yyyy-mm-dd hh:mm"])
        elif value is not None:
            # Never `write`, which would take text that starts with "=" for a formula.
            sheet.write_string(row, column, value_text(value, whole=True))


def _height(text: str, width: int) -> int:
    """Of a row, in points. Left to itself, LibreOffice gives wrapped text too few lines."""
    return _LINE_POINTS * max(len(wrap(text, width)), 1) + 3


def _pattern(values: Sequence[Any]) -> str:
    numbers = [abs(value) for value in values if isinstance(value, float)]
    if len(numbers) < sum(value is not None for value in values) or not numbers:
        return "General"
    largest = max(numbers)
    return "#,##0" if largest >= 1000 or not largest else "#,##0.00" if largest > 1.5 else "0.0000"
