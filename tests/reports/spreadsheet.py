"""A tiny spreadsheet. It recalculates a saved workbook from its formulas and constants alone."""

import re
import zipfile
from io import BytesIO
from xml.etree import ElementTree

import numpy as np
from python_calamine import CalamineWorkbook
from scipy.optimize import newton

_TAG = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_REFERENCE = re.compile(r"(?:'([^']+)'!)?(?<![\d.A-Z])([A-Z])(\d+)(?::([A-Z])(\d+))?")


def _irr(amounts, guess):
    return newton(lambda rate: np.polyval(amounts[::-1], 1 / (1 + rate)), guess, tol=1e-12)


def _or_else(attempt, otherwise):
    try:
        return attempt()
    except (ArithmeticError, RuntimeError, RuntimeWarning):
        return otherwise


_FUNCTIONS = {
    "SUM": sum,
    "MAX": max,
    "SUMPRODUCT": np.dot,
    "PMT": lambda rate, years, pv: -pv * rate / (1 - (1 + rate) ** -years) if rate else -pv / years,
    "IRR": _irr,
    "IF": lambda test, then, otherwise: then if test else otherwise,
    "IFERROR": _or_else,
}


class Spreadsheet:
    def __init__(self, content):
        book = CalamineWorkbook.from_filelike(BytesIO(content))
        names = [name for name in book.sheet_names if name != "Hours"]
        self.saved = {n: book.get_sheet_by_name(n).to_python(skip_empty_area=False) for n in names}
        self.formulas, self._typed, self._known = {}, {}, {}
        with zipfile.ZipFile(BytesIO(content)) as archive:
            for name in names:
                xml = archive.read(f"xl/worksheets/sheet{book.sheet_names.index(name) + 1}.xml")
                for cell in ElementTree.fromstring(xml).iterfind(f".//{_TAG}c[{_TAG}f]"):
                    address = cell.get("r")
                    place = (name, int(address[1:]) - 1, ord(address[0]) - ord("A"))
                    self.formulas[place] = cell.find(f"{_TAG}f").text

    def value(self, sheet, row, column):
        place = (sheet, row, column)
        if place in self._typed or place not in self.formulas:
            return self._typed.get(place, self.saved[sheet][row][column])
        if place not in self._known:
            self._known[place] = self._calculated(self.formulas[place], sheet)
        return self._known[place]

    def _calculated(self, formula, own_sheet):
        def in_python(found):
            sheet, left, top, right, bottom = found.groups()
            rows = range(int(top) - 1, int(bottom or top))
            columns = range(ord(left) - ord("A"), ord(right or left) - ord("A") + 1)
            values = [float(self.value(sheet or own_sheet, r, c)) for r in rows for c in columns]
            return repr(values) if right else f"({values[0]!r})"

        source = _REFERENCE.sub(in_python, formula).replace("IFERROR(", "IFERROR(lambda: ")
        return eval(source, {"__builtins__": {}, **_FUNCTIONS})

    def table(self, sheet):
        """Its rows as they are now, each by the headings."""
        headings, *rows = self.saved[sheet]
        return [
            {heading: self.value(sheet, row, column) for column, heading in enumerate(headings)}
            for row in range(1, len(rows) + 1)
        ]

    def results(self, heading):
        return {row["Figure"]: row[heading] for row in self.table("Results")}

    def type_price(self, key, value, heading="Value"):
        headings, *rows = self.saved["Prices"]
        (row,) = (n for n, cells in enumerate(rows, start=1) if cells[-1] == key)
        self._typed["Prices", row, headings.index(heading)] = value
        self._known.clear()
