"""What a cell holds, by its look."""

from typing import Literal

import numpy as np

from heatfront.inputs.tables.dates import DATE_CELL, TIME_CELL
from heatfront.inputs.tables.sheet import Cells, matches
from heatfront.inputs.tables.vocabulary import any_of

MISSING = r"|[-–—?.]{1,3}|#?n[./]?[aev]\.?|nan|nat|null|none|<na>|missing|no data|k\.\s?a\."
UNIT_BEFORE = r"[€$£]\s?"
UNIT_AFTER = r"[\s\x{a0}]?(?:[€$£%°]|[a-df-zA-DF-Z]|[eE][uU])[a-zA-Z/²€]{0,8}"
_DIGITS = r"(?:\d+(?:[.,'’ \x{a0}\x{202f}\x{2009}]\d+)*[.,]?|[.,]\d+)(?:e[-+]?\d+)?"
NUMBER = rf"[-+−–(]?(?:{UNIT_BEFORE})?[-−]?{_DIGITS}(?:{UNIT_AFTER})?[-)]?"
TOTAL = any_of("rows", "totals") + ".*"

Kind = Literal["date", "time", "number", "text"]
PATTERNS: dict[Kind, str] = {"date": DATE_CELL, "time": TIME_CELL, "number": NUMBER}


def kind_of(cells: Cells) -> Kind:
    """What most of a column's cells hold."""
    sample = cells.filter(~matches(cells, MISSING))
    sample = sample.take(np.linspace(0, len(sample) - 1, min(len(sample), 500)).astype(int))
    for kind, pattern in PATTERNS.items():
        if matches(sample, pattern).sum() > len(sample) / 2:
            return kind
    return "text"
