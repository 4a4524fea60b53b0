"""A table's header, and the further headers that joined exports have among their rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, takewhile

import numpy as np
import pyarrow as pa

from heatfront.base.arrays import Indices
from heatfront.base.errors import Problem, quoted
from heatfront.inputs.tables.cells import MISSING, NUMBER, TOTAL, Kind
from heatfront.inputs.tables.sheet import Sheet, matches
from heatfront.inputs.tables.vocabulary import VOCABULARY, words_in
from heatfront.inputs.text import printable

_UNIT_CELL = re.compile(
    r"[\[(]?\s*(in )?(-|units?|[kmg]?wh?(th)?|[mg]j|gcal|([°º] ?|deg ?)?[cfk]|[℃℉]|\S+/\S+)"
    r"\s*[\])]?",
    re.I,
)
# A header for each day of ten years is the most that is looked into.
_MOST_HEADERS = 4000
# Anything longer is a source or an address.
_LONGEST_LEVEL = 30


def read_header(
    above: Sequence[list[str]], separator: str, kinds: Sequence[Kind]
) -> tuple[list[str], list[str]]:
    """The columns' names, with a row of units joined to them, and the titles above."""
    above = [[printable(cell) for cell in row] for row in above]
    names = above.pop() if above else [""] * len(kinds)
    numeric = [i for i, kind in enumerate(kinds) if kind == "number"]
    if len(numeric) > 1 and not any(names[i] for i in numeric):
        # As pandas writes names of several levels, with that of the index in a row below them.
        levels = list(takewhile(lambda row: sum(bool(row[i]) for i in numeric) > 1, above[::-1]))
        del above[len(above) - len(levels) :]
        for i in numeric:
            names[i] = " ".join(row[i] for row in levels[::-1] if len(row[i]) < _LONGEST_LEVEL)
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


@dataclass(frozen=True)
class Joined:
    sheet: Sheet
    """With the columns of every part in the order of the first."""
    header_rows: Indices
    changes: dict[int, Problem] = field(default_factory=dict)
    """For each column that a later header lacks, why it cannot be read."""
    notes: list[str] = field(default_factory=list)


def join_parts(sheet: Sheet, odd: Indices, names: Sequence[str], kinds: Sequence[Kind]) -> Joined:
    """Finds headers among the `odd` rows, which hold no data, and matches their columns by name."""
    rows = _header_rows(sheet, odd, kinds) if any(names) and len(names) > 1 else odd[:0]
    blocks = np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1) if len(rows) else []
    if len(blocks) > _MOST_HEADERS:
        return Joined(sheet, odd[:0])
    joined = Joined(sheet, rows)
    in_order = list(range(len(names)))
    orders = {0: in_order}
    for block in blocks:
        later, _ = read_header([sheet.row(int(row)) for row in block[-2:]], sheet.separator, kinds)
        found = _places(names, later, kinds)
        number = sheet.row_numbers[block[0]]
        for column in (column for column in in_order if found[column] is None):
            message = (
                f"a new header starts here, which has {quoted(later[column])} in place of "
                f"{quoted(names[column])}. If they mean the same, in one unit, give them one name: "
                "columns are matched by name. If this row is only a remark, remove it."
            )
            joined.changes.setdefault(column, Problem(f"{sheet.place}, row {number}", message))
        order = [column if place is None else place for column, place in enumerate(found)]
        orders[int(block[-1]) + 1] = order
        if order != in_order and not joined.notes:
            joined.notes.append(
                f"The header in row {number} has the columns in another order, so they were "
                "matched by name."
            )
    if not joined.notes:
        return joined
    parts = list(zip(pairwise([*orders, None]), orders.values(), strict=True))
    columns = [
        pa.concat_arrays([sheet.columns[order[column]][slice(*span)] for span, order in parts])
        for column in in_order
    ]
    return replace(joined, sheet=replace(sheet, columns=columns))


def _header_rows(sheet: Sheet, odd: Indices, kinds: Sequence[Kind]) -> Indices:
    """A header has words over most columns of numbers, and no number."""
    numeric = [c.take(odd) for c, k in zip(sheet.columns, kinds, strict=True) if k == "number"]
    if not numeric or not len(odd):
        return odd[:0]
    numbers = np.sum([matches(cells, NUMBER) for cells in numeric], axis=0)
    words = np.sum([~matches(cells, MISSING) for cells in numeric], axis=0) - numbers
    is_total = matches(sheet.columns[0].take(odd), TOTAL) & (numbers > 0)
    found: Indices = odd[(words > numbers) & (words > (len(numeric) > 1)) & ~is_total]
    return found


def _places(first: Sequence[str], later: Sequence[str], kinds: Sequence[Kind]) -> list[int | None]:
    """Where each column of the first header stands in a later one."""
    places: list[int | None] = []
    meanings = [_meaning(name) for name in later]
    for column, name in enumerate(first):
        same = [i for i, other in enumerate(later) if other == name]
        same = same or [i for i, other in enumerate(meanings) if other == _meaning(name)]
        if column in same or not name or (kinds[column] != "number" and not later[column]):
            places.append(column)
        else:
            places.append(same[0] if len(same) == 1 else None)
    return places


def _meaning(name: str) -> str:
    """A name without its spelling and its year."""
    words = (word for word in words_in(name) if not re.fullmatch(r"(19|20)\d\d", word))
    return "".join(VOCABULARY["renamed"].get(word, word) for word in words).replace(" ", "")
