"""What a result says, apart from where it is shown. All text is plain: each medium escapes it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from heatfront.catalogue.assumptions import Assumption
    from heatfront.reports.charts import Chart

PRE_DESIGN = "This is a pre-design. Pipes are not costed."
WITH_PIPES = "This is a pre-design. Pipes are in the heat price, and not in the plant's cost."


def caveat_for(network: object) -> str:
    return WITH_PIPES if network else PRE_DESIGN


@dataclass(frozen=True)
class Column:
    label: str
    unit: str = ""
    numeric: bool = True
    wraps: bool = False
    """Whether its cells are long enough to need several lines."""


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
    of_topics: bool = False
    """Whether each row is a topic and its lines of text, with no headings above."""


@dataclass(frozen=True)
class Figure:
    """A headline number."""

    label: str
    value: str
    unit: str = ""
    note: str = ""


@dataclass(frozen=True)
class Summary:
    """One part of an answer. The terminal, a notebook and the page show it as it is."""

    title: str
    lead: Sequence[str]
    tables: Sequence[Table]
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    charts: Callable[[], Sequence["Chart"]] = field(default=tuple)
    """Made on demand, because the terminal shows none and altair is slow to import."""
    figures: Sequence[Figure] = ()


Sheet = Mapping[str, Sequence[Any]]
"""Unrounded columns for a workbook, by result key."""


@dataclass(frozen=True)
class Report:
    """A whole document: the answer first, then all that it rests on."""

    name: str
    """The user's name for the project; may be empty."""
    subject: str
    parts: Sequence[Summary]
    inputs: Mapping[str, Any]
    """What the user gave, by dotted key."""
    assumptions: Sequence["Assumption"]
    data: Sequence[str]
    """The weather, loads and prices used."""
    warnings: Sequence[str]
    sheets: Mapping[str, Sheet]
    caveat: str = PRE_DESIGN
    sheet_notes: Sequence[str] = ()
    """How to use the sheets."""
    answer_fills_a_page: bool = False
    """Whether the first part, which must have one chart, has the first page to itself."""
