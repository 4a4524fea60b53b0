"""The table of assumptions, with numbered sources."""

from collections.abc import Sequence
from typing import Any

from heatfront.catalogue.assumptions import Assumption
from heatfront.reports.document import Column, Summary, Table


def assumptions_summary(
    title: str,
    assumptions: Sequence[Assumption],
    warnings: Sequence[str] = (),
    *,
    in_words: bool = False,
) -> Summary:
    sources = list(dict.fromkeys(assumption.source for assumption in assumptions))
    columns = [
        Column("What" if in_words else "Key", numeric=False),
        Column("Value"),
        Column("Unit", numeric=False),
        Column("Source", numeric=False),
    ]
    rows = [
        [
            f"{a.group}: {a.label}" if in_words else a.key,
            value_text(a.value),
            a.unit,
            f"[{sources.index(a.source) + 1}] {a.basis}",
        ]
        for a in assumptions
    ]
    notes = [f"[{number}] {source}" for number, source in enumerate(sources, start=1)]
    return Summary(title, [], [Table("", columns, rows)], notes, warnings)


def _are_months(values: Sequence[Any]) -> bool:
    """Months out of service are no range, so they are all given."""
    return len(values) < 12 and all(isinstance(value, int) and 1 <= value <= 12 for value in values)


def value_text(value: Any, *, whole: bool = False) -> str:
    """Unless it is wanted whole, a list or a curve is given by its least and greatest value."""
    if isinstance(value, list | tuple) and (whole or len(value) < 2 or _are_months(value)):
        return f"[{', '.join(value_text(item, whole=True) for item in value)}]"
    if isinstance(value, list | tuple):
        values = [item[1] if isinstance(item, list | tuple) else item for item in value]
        return " … ".join(map(value_text, dict.fromkeys((min(values), max(values)))))
    if isinstance(value, bool | str):
        return str(value).lower() if isinstance(value, bool) else value
    return f"{value:.10g}" if whole else f"{value:,.6g}"
