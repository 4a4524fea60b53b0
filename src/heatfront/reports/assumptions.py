"""The table of assumptions, with numbered sources."""

from collections.abc import Collection, Sequence
from typing import Any

from heatfront.catalogue.assumptions import Assumption
from heatfront.reports.document import Column, Summary, Table


def assumptions_summary(
    title: str, assumptions: Sequence[Assumption], warnings: Sequence[str] = ()
) -> Summary:
    """By key, for someone who is writing a scenario."""
    sources = list(dict.fromkeys(assumption.source for assumption in assumptions))
    columns = [
        Column("Key", numeric=False),
        Column("Value"),
        Column("Unit", numeric=False),
        Column("Source", numeric=False),
    ]
    rows = [
        [
            a.key,
            value_text(a.value),
            a.unit,
            f"[{sources.index(a.source) + 1}] {a.basis}",
        ]
        for a in assumptions
    ]
    notes = [f"[{number}] {source}" for number, source in enumerate(sources, start=1)]
    return Summary(title, [], [Table("", columns, rows)], notes, warnings)


def assumptions_in_words(assumptions: Sequence[Assumption], typed: Collection[str]) -> Summary:
    """A table for each group. The values of the keys that were `typed` keep all their digits."""
    cited = (each.source for each in assumptions if each.key not in typed)
    sources = {source: number for number, source in enumerate(dict.fromkeys(cited), start=1)}
    groups: dict[str, list[list[str]]] = {}
    for each in assumptions:
        basis = "derived" if each.basis == "given" else each.basis
        source = "your input" if each.key in typed else f"{basis} [{sources[each.source]}]"
        value = amount_in_words(each.value, each.unit, 10 if each.key in typed else 3)
        groups.setdefault(each.group, []).append([each.label, value, source])
    after = [Column("Value"), Column("Source", numeric=False)]
    tables = [Table("", [Column(g, numeric=False), *after], rows) for g, rows in groups.items()]
    notes = [f"[{number}] {source}" for source, number in sources.items()]
    return Summary("Assumptions", [], tables, notes)


def amount_in_words(value: Any, unit: str, digits: int) -> str:
    """With its unit, and to so many digits. A share is in percent."""
    scale, unit = (100, "%") if unit == "share" else (1, unit)

    def short(each: Any) -> Any:
        if isinstance(each, list | tuple):
            return [short(item) for item in each]
        is_number = isinstance(each, float) or (type(each) is int and scale > 1)
        return float(f"{each * scale:.{digits}g}") if is_number else each

    return f"{value_text(short(value))} {unit}".strip()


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
    return f"{value:.10g}" if whole else f"{float(f'{value:.6g}'):,.10g}"
