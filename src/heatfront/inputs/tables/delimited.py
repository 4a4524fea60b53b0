"""Text files: finding the separator, and splitting at it."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import pyarrow as pa

from heatfront.base.errors import InputError
from heatfront.inputs.tables.cells import PATTERNS
from heatfront.inputs.tables.sheet import Sheet, check_size, matches, sheet_of_rows

_SPACES = " "
_NAMES = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma"}
_MOST_LINES_IN_A_CELL = 4
_ONE_NUMBER = re.compile(
    r'"?[-+−]?(\d+|\d{1,3}([ .\u00a0\u202f\']\d{3})+)([.,]\d+)?([eE][-+]?\d+)?"?'
)
_TIME_THEN_SPACE = re.compile(r":\d\d[^\s,]*\s+-?[\d.]+(,\d+)?(\s|$)")


def read_delimited(text: str, place: str) -> Sheet:
    check_size(place, text.count("\n"))
    sample = _sample(text)
    wrapped = _is_wrapped(sample)
    lines: Iterable[str] = _lines(text)
    if wrapped:
        sample, lines = [_unwrapped(line) for line in sample], map(_unwrapped, lines)
    separator = _separator(sample, first_line=_unwrapped(text[:2000].lstrip().partition("\n")[0]))
    notes = []
    if separator and separator in "\t;|" and (better := _truer_separator(sample, separator)):
        notes.append(
            f"It was split at each {_NAMES[better]}, as each {_NAMES[separator]} is in a text."
        )
        separator = better
    return replace(sheet_of_rows(place, _rows(lines, separator, place), separator), notes=notes)


def _lines(text: str) -> Iterator[str]:
    return (found[0] for found in re.finditer(r"[^\n]*\n|[^\n]+", text))


def _is_wrapped(sample: Sequence[str]) -> bool:
    """A spreadsheet that took each line for one cell saves each line in quotes."""
    return _mostly(re.fullmatch(r'"([^"]|"")*"', line) is not None for line in sample)


def _unwrapped(line: str) -> str:
    bare = line.strip()
    return bare[1:-1].replace('""', '"') if len(bare) > 1 and bare[0] == bare[-1] == '"' else bare


def _sample(text: str) -> list[str]:
    """Lines from the middle, where neither titles nor totals are."""
    lines = text[len(text) // 2 :][:100_000].split("\n")[1:-1] if len(text) > 20_000 else []
    lines = lines or text[:100_000].split("\n")
    return [line.strip(" ") for line in lines if line.strip(" \t;,")][:200]


def _mostly(answers: Iterable[bool]) -> bool:
    listed = list(answers)
    return sum(listed) > 0.6 * len(listed)


def _separator(sample: Sequence[str], first_line: str) -> str:
    """The separator, or "" for a single column. A comma comes last: it may be a decimal mark."""
    bare = [re.sub(r'"[^"]*"', "", line) for line in sample]
    for separator in "\t;":
        if _mostly(separator in line for line in bare):
            return separator
    if _mostly(line.count("|") >= max(line.count(","), 1) for line in bare):
        return "|"
    if _mostly(_ONE_NUMBER.fullmatch(line) is not None for line in sample):
        return _separator_of_pairs(sample, first_line)
    if _mostly(_TIME_THEN_SPACE.search(line) is not None for line in sample):
        return _SPACES
    if _mostly("," in line for line in bare):
        return ","
    numbers = (sum(bool(re.search(r"\d", word)) for word in line.split()) for line in sample)
    return _SPACES if _mostly(count > 1 for count in numbers) else ""


def _truer_separator(sample: Sequence[str], chosen: str) -> str | None:
    """A remark may hold a separator too. The true one leaves the most in dates and numbers."""

    def understood(separator: str) -> int:
        cells = [cell.strip(' \t"') for line in sample for cell in line.split(separator)]
        fits = matches(pa.array(cells, pa.string()), "|".join(PATTERNS.values()))
        return sum(len(c) for c, fit in zip(cells, fits, strict=True) if fit and chosen not in c)

    bare = [re.sub(r'"[^"]*"', "", line) for line in sample]
    rivals = [mark for mark in _NAMES if mark != chosen and _mostly(mark in line for line in bare)]
    best = max([chosen, *rivals], key=understood) if rivals else chosen
    return None if best == chosen else best


def _separator_of_pairs(sample: Sequence[str], first_line: str) -> str:
    """`12,4` is one number, unless what stands before the comma counts the rows."""
    pairs = [line.split(",") for line in sample if re.fullmatch(r"\d{1,9},\d+", line)]
    counts = len(pairs) > 2 and all(int(b[0]) - int(a[0]) == 1 for a, b in pairwise(pairs))
    two_names = re.fullmatch(r"[^\d,\s][^,\s]*,[^\d,\s][^,]*", first_line) is not None
    return "," if counts or (two_names and len(pairs) == len(sample)) else ""


def _rows(lines: Iterable[str], separator: str, place: str) -> Iterator[tuple[int, list[str]]]:
    if separator in ("", _SPACES):
        for number, line in enumerate(lines, start=1):
            yield number, line.split() if separator else [line]
        return
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    start = 1
    with suppress(csv.Error):
        for cells in reader:
            if reader.line_num - start > _MOST_LINES_IN_A_CELL:
                break
            yield start, cells
            start = reader.line_num + 1
        else:
            return
    raise InputError(
        f"{place}, row {start}", 'a quotation mark (") opens here and never closes. Remove it.'
    )
