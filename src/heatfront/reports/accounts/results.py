"""What the live sheets of a plant and of a plan have in common."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Self

from heatfront.reports.accounts.prices import Prices
from heatfront.reports.document import Sheet
from heatfront.reports.formulas import NO_FIGURE, Cell, Formula
from heatfront.reports.headers import heading
from heatfront.reports.sheets import sheet_of

HOW_TO_USE = (
    "Change any yellow cell on the sheet Prices. The sheets with a yellow tab follow, and Results "
    "sets each figure beside what was planned. The other sheets keep the planned figures.",
    "Sizes and operation stay as planned: every unit runs in the same hours, whatever you type. "
    "A change of the mean of hourly prices moves every hour alike. After a large change, run the "
    "search again, because another plant may then be better.",
)


class LiveSheets(NamedTuple):
    sheets: dict[str, Sheet]
    notes: Sequence[str]
    """How to use them."""

    @classmethod
    def of(cls, prices: Prices, sheets: Mapping[str, Sheet], notes: Sequence[str]) -> Self:
        """The prices come first. A sheet with no rows is left out."""
        kept = {name: sheet for name, sheet in sheets.items() if sheet}
        return cls({"Prices": prices.sheet(kept.values()), **kept}, notes)


def _as_planned(cell: Cell | None) -> Cell | str | None:
    if cell is None:
        return None
    if isinstance(cell.content, Formula) and not cell.content.has_figure:
        return NO_FIGURE
    return Cell(float(cell), is_rate=cell.is_rate)


def results_sheet(columns: Mapping[str, Mapping[str, Cell]]) -> Sheet:
    """A row for each figure. Beside each live column is one that keeps the planned value."""
    rows = []
    for key in dict.fromkeys(key for figures in columns.values() for key in figures):
        row: dict[str, Any] = {"figure": heading(key)}
        for name, figures in columns.items():
            row |= {name: figures.get(key), f"{name}, as planned": _as_planned(figures.get(key))}
        rows.append(row)
    return sheet_of(rows)
