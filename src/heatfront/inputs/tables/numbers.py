"""Numbers with any decimal mark and digit grouping."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from heatfront.base.arrays import Floats, Mask
from heatfront.base.errors import InputError, offering, quoted
from heatfront.inputs.tables.cells import MISSING, NUMBER, UNIT_AFTER, UNIT_BEFORE
from heatfront.inputs.tables.sheet import Cells, is_empty, matches
from heatfront.inputs.tables.table import Table

_EXACT = r"-?\d+(\.\d*)?e[-+]?\d+"
_OTHER = {".": ",", ",": "."}


@dataclass(frozen=True)
class Numbers:
    values: Floats
    """NaN where a cell is empty or says that it has no value."""
    unit: str = ""
    """The unit, if every cell carries it."""
    note: str = ""


def read_numbers(table: Table, column: int, decimal: str | None = None) -> Numbers:
    cells = table.cells(column)
    present = ~matches(cells, MISSING)
    is_bare = (matches(cells, r"-?\d+([.,]\d+)?") | ~present).all()
    text, unit = (cells, "") if is_bare else _without_units(table, column, present)
    exact = matches(text, _EXACT)
    note = ""
    if decimal is None:
        decimal, note = _decimal_mark(table, column, text.filter(present & ~exact))
    if (present & ~exact & ~_fits(text, decimal)).any():
        text, note = _with_one_mark(table, column, text, present & ~exact, decimal)

    ungrouped = pc.replace_substring(pc.replace_substring(text, _OTHER[decimal], ""), ",", ".")
    digits = pc.if_else(present, pc.if_else(exact, text, ungrouped), "nan")
    values = digits.cast(pa.float64()).to_numpy().copy()
    _refuse_any(table, column, np.abs(values) > 1e30)
    return Numbers(values, unit, note)


def _without_units(table: Table, column: int, present: Mask) -> tuple[Cells, str]:
    cells = table.columns[column]
    unit = _common_unit(cells, present)
    text = _plain(cells)
    if not unit:
        present_with_unit = present & matches(cells, f"{UNIT_BEFORE}.*|.*\\d{UNIT_AFTER}")
        if present_with_unit.sum() > present.sum() / 2:
            raise InputError(
                table.place,
                f"the cells of {quoted(table.names[column])} carry different units. Give them "
                "all in one.",
            )
        _refuse_any(table, column, present_with_unit & ~matches(text, _EXACT))
    _refuse_any(table, column, present & ~matches(cells, NUMBER))
    return text, unit


def _fits(text: Cells, decimal: str) -> Mask:
    point, group = f"[{decimal}]", f"[{_OTHER[decimal]}]"
    whole = rf"(\d+|[1-9]\d{{0,2}}({group}\d{{3}})+)"
    return matches(text, rf"-?({whole}({point}\d*)?|{point}\d+)(e[-+]?\d+)?")


def _with_one_mark(
    table: Table, column: int, text: Cells, written: Mask, decimal: str
) -> tuple[Cells, str]:
    """Cells with the other decimal mark are rewritten, if no cell could be read both ways."""
    other = _OTHER[decimal]
    fits, fits_other = written & _fits(text, decimal), written & _fits(text, other)
    _refuse_any(table, column, written & ~fits & ~fits_other)
    odd, usual = fits_other & ~fits, fits & ~fits_other
    row = int(np.argmax(odd))
    cell = quoted(table.columns[column][row].as_py())
    if not usual.any():
        message = f'{cell} is not a number with decimal = "{decimal}". Set decimal = "{other}".'
        raise InputError(table.at(row), offering(message, "decimal"))
    both = (
        f'{odd.sum():,} of its numbers have "{other}" as their decimal mark, such as {cell} in row '
        f'{table.row_numbers[row]}, and {usual.sum():,} have "{decimal}"'
    )
    for row in np.flatnonzero(fits & fits_other & matches(text, r".*[.,].*"))[:1].tolist():
        raise InputError(
            table.at(row),
            f"{quoted(table.columns[column][row].as_py())} could have decimals or thousands, "
            f"because {both}. Write them all with one mark.",
        )
    rewritten = pc.replace_substring(pc.replace_substring(text, decimal, ""), other, decimal)
    return pc.if_else(odd, rewritten, text), f"{both}. Each was read by its own."


def _plain(cells: Cells) -> Cells:
    """Digits and marks only, with a leading minus."""
    for pattern, plain in (
        (r"[−–]", "-"),
        (rf"^(-?)(?:{UNIT_BEFORE})", r"\1"),
        (rf"(\d)(?:{UNIT_AFTER})$", r"\1"),
        (r"^\((.*)\)$|^(.*\d)-$", r"-\1\2"),
        (r"[\s\x{a0}\x{202f}\x{2009}'’]|^\+", ""),
    ):
        cells = pc.replace_substring_regex(cells, pattern, plain)
    return cells


def _common_unit(cells: Cells, present: Mask) -> str:
    found = pc.extract_regex(
        cells.filter(present), rf"^-?(?P<before>{UNIT_BEFORE})?.*?\d(?P<after>{UNIT_AFTER})?$"
    )
    units = pc.binary_join_element_wise(found.field("before"), found.field("after"), "")
    distinct = pc.unique(pc.utf8_trim_whitespace(units)).to_pylist()
    return str(distinct[0] or "") if len(distinct) == 1 else ""


def _refuse_any(table: Table, column: int, wrong: Mask) -> None:
    if wrong.any():
        row = int(np.argmax(wrong))
        more = f" {wrong.sum() - 1:,} more are like it." if wrong.sum() > 1 else ""
        raise InputError(
            table.at(row),
            f"{quoted(table.columns[column][row].as_py())} is not a number.{more} "
            "Correct the cell, or empty it to have the gap filled.",
        )


def _votes(text: Cells) -> dict[str, int]:
    """For each mark, how many cells can only be read with it as the decimal mark."""
    votes = {}
    for mark, other in _OTHER.items():
        point, group = f"[{mark}]", f"[{other}]"
        decisive = (
            rf"-?(\d*{point}(\d{{0,2}}|\d{{4,}})|(0*|\d{{4,}}){point}\d+|\d+{point}\d+e.*"
            rf"|\d+({group}\d{{3}})+{point}\d*|\d+({group}\d{{3}}){{2,}})"
        )
        votes[mark] = int(matches(text, decisive).sum())
    return votes


def _decimal_mark(table: Table, column: int, text: Cells) -> tuple[str, str]:
    """The column's decimal mark, and a note if that had to be assumed."""
    votes = _votes(text)
    marked = text.filter(matches(text, r".*[.,].*"))
    if any(votes.values()) or not len(marked):
        return max(votes, key=votes.__getitem__), ""

    # Every mark is followed by exactly three digits, as in 1.234.
    example = marked[0].as_py()
    mark = "." if "." in example else ","
    if matches(text, r"-?\d{4,}").any():
        return mark, ""
    if len(marked) > 50 and matches(text, r"[5-9]\d\d").any() and matches(marked, r"1[.,].*").any():
        # The series passes from 999 to 1.000, and no value has one or two decimals.
        return _OTHER[mark], ""
    others = [c for i, c in enumerate(table.columns) if i != column and table.kinds[i] == "number"]
    for other in others:
        filled = _plain(other.filter(~is_empty(other))[:5000])
        votes = _votes(filled.filter(~matches(filled, _EXACT)))
        if any(votes.values()):
            return max(votes, key=votes.__getitem__), ""
    dotted = table.has_dates_like(r".*\d\.\d+\.\d.*")
    if mark == "." and table.separator == "," and not dotted:
        return mark, ""
    continental = table.separator == ";" and dotted
    plain = table.separator != ";" and (
        "date" not in table.kinds or table.has_dates_like(r"\d{4}-.*")
    )
    if (mark == "," and continental) or (mark == "." and plain):
        note = (
            f'{quoted(example)} was read with a decimal mark. If "{mark}" groups thousands, set '
            f'decimal = "{_OTHER[mark]}".'
        )
        return mark, offering(note, "decimal")
    row = int(np.argmax(matches(table.columns[column], r".*[.,].*")))
    raise InputError(
        table.at(row),
        offering(
            f"{quoted(example)} is ambiguous: its mark could be for decimals or for thousands. "
            'Set decimal = "." or decimal = ",".',
            "decimal",
        ),
    )
