"""A report as an Excel workbook: numbers as numbers, and text always as text."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from io import BytesIO
from math import isfinite
from textwrap import wrap
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from heatfront.base.version import __version__
from heatfront.reports.assumptions import value_text
from heatfront.reports.document import Report, Sheet
from heatfront.reports.formulas import NO_FIGURE, Cell, Formula, Span
from heatfront.reports.headers import heading

_TEXT_WIDTH, _LEAST_WIDTH, _LINE_POINTS = 110, 17, 15
# More columns than this cannot be read on one sheet of paper.
_MOST_PRINTED = 20
_INPUT_COLOUR = "#fff2b3"


def as_workbook(report: Report) -> bytes:
    out = BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        book.set_properties(
            {"title": report.name or report.subject, "author": f"heatfront {__version__}"}
        )
        sheets = {"Inputs": _inputs(report), **report.sheets}
        writer = _Writer(book, sheets)
        writer.about(report)
        for name, sheet in sheets.items():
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
    def __init__(self, book: Any, sheets: Mapping[str, Sheet]) -> None:
        self._book = book
        # By identity, because a cell compares as the number that it is.
        self._addresses = {
            id(value): (name, xl_rowcol_to_cell(row, column))
            for name, sheet in sheets.items()
            for column, values in enumerate(sheet.values())
            for row, value in enumerate(values, start=1)
            if isinstance(value, Cell)
        }
        self._title = book.add_format({"bold": True, "font_size": 14})
        self._bold = book.add_format({"bold": True, "valign": "top"})
        self._wrapped = book.add_format({"text_wrap": True, "valign": "top"})
        header = {"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#e6eaee"}
        # Text is set in a little, or it would touch the number on its left.
        self._text = book.add_format({"indent": 1})
        self._over_text = book.add_format(header | {"align": "left", "indent": 1})
        self._over_numbers = book.add_format(header | {"align": "right"})
        patterns = ("#,##0", "#,##0.00", "0.0000", "0.00%", "yyyy-mm-dd hh:mm", "General")
        self._formats: Mapping[str, Any] = {
            pattern: book.add_format({"num_format": pattern, "align": "right"})
            for pattern in patterns
        }
        self._right = book.add_format({"align": "right"})
        self._input = book.add_format(
            {"num_format": "#,##0.00##", "bg_color": _INPUT_COLOUR, "border": 1}
            | {"border_color": "#c3cbd3"}
        )

    def about(self, report: Report) -> None:
        sheet = self._book.add_worksheet("About")
        _fit_to_paper(sheet)
        sheet.set_column(0, 0, 14, self._bold)
        sheet.set_column(1, 1, _TEXT_WIDTH, self._wrapped)
        sheet.set_row(0, 1.5 * _LINE_POINTS)
        sheet.write_string(0, 1, report.name or report.subject, self._title)
        answer = report.parts[0]
        lines = [("Subject", report.subject), *(("Answer", line) for line in answer.lead)]
        findings = (t for t in answer.tables if t.of_topics)
        lines += [(r[0], line) for t in findings for r in t.rows for line in r[1].split("\n")]
        lines += [
            *(("How to use", note) for note in report.sheet_notes),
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
        if len(columns) <= _MOST_PRINTED:
            _fit_to_paper(sheet)
        if any(own == name for own, _ in self._addresses.values()):
            sheet.set_tab_color("#f2c200")
        # Bold letters are wider, so a heading fits fewer than its column's width.
        heights = (_height(heading(key), _LEAST_WIDTH - 3) for key in columns)
        sheet.set_row(0, max(heights, default=_LINE_POINTS))
        for index, (key, values) in enumerate(columns.items()):
            longest = max((len(value) for value in values if isinstance(value, str)), default=0)
            sheet.set_column(index, index, min(max(longest + 3, _LEAST_WIDTH), 70))
            has_numbers = any(isinstance(value, int | float | datetime) for value in values)
            look = self._over_numbers if has_numbers else self._over_text
            sheet.write_string(0, index, heading(key), look)
            number_format = self._formats[_pattern(values)]
            for row, value in enumerate(values, start=1):
                if isinstance(value, Cell):
                    self._live_cell(sheet, row, index, value, key)
                else:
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
            aligned = self._right if value == NO_FIGURE else self._text
            # Never `write`, which would take text that starts with "=" for a formula.
            sheet.write_string(row, column, value_text(value, whole=True), aligned)

    def _live_cell(self, sheet: Any, row: int, column: int, cell: Cell, key: str) -> None:
        """A column may hold figures of several kinds, so each is formatted by its own size."""
        in_euros = key.endswith(("_eur", "_eur_per_year"))
        pattern = "0.00%" if cell.is_rate else "#,##0" if in_euros else _pattern([round(cell, 4)])
        look = self._input if cell.is_input else self._formats[pattern]
        if not isinstance(formula := cell.content, Formula):
            sheet.write_number(row, column, float(cell), look)
            return
        text = "".join(self._spelt(part, sheet.name) for part in formula.parts)
        # With its value, for readers that do not recalculate.
        value = float(cell) + 0.0 if formula.has_figure else NO_FIGURE
        sheet.write_formula(row, column, f"={text}", look, value)

    def _spelt(self, part: str | Cell | Span, on_sheet: str) -> str:
        if isinstance(part, str):
            return part
        ends = [self._addresses[id(end)] for end in (part if isinstance(part, Span) else [part])]
        name = ends[0][0]
        return ("" if name == on_sheet else f"'{name}'!") + ":".join(at for _, at in ends)


def _fit_to_paper(sheet: Any) -> None:
    sheet.set_paper(9)  # A4
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _height(text: str, width: int) -> int:
    """Of a row, in points. Left to itself, LibreOffice gives wrapped text too few lines."""
    return _LINE_POINTS * max(len(wrap(text, width)), 1) + 3


def _pattern(values: Sequence[Any]) -> str:
    numbers = [abs(value) for value in values if isinstance(value, float)]
    if len(numbers) < sum(value is not None for value in values) or not numbers:
        return "General"
    largest = max(numbers)
    return "#,##0" if largest >= 1000 or not largest else "#,##0.00" if largest > 1.5 else "0.0000"
