"""The panel of indicators, as tables."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import TYPE_CHECKING

from heatfront.indicators.results import NOT_DESCRIBED, Entry, Panel
from heatfront.reports.document import Column, Figure, Report, Summary, Table
from heatfront.reports.numbers import rounded
from heatfront.reports.sheets import given_inputs, sheet_of
from heatfront.studies.settings import settings_of

if TYPE_CHECKING:
    from heatfront.reports.charts import Chart

_GROUPS = {"ECO": "Money", "CO2": "Climate", "EN": "Energy", "TECH": "Technical"}
# What a planner asks of a plant that is still on paper.
_FOR_PLANNERS = ("TECH 1", "TECH 5.1", "EN 1", "EN 2", "EN 3", "ECO", "CO2")
_HEADLINES = ("EN 1.3", "CO2 1.3", "ECO 4.3", "ECO 2", "EN 4.3")
_MOST_NAMED = 4
_NO_BASELINE = "To compare, describe the baseline too: by its meters, or as a plant."
_NOTE = "A dash is a figure that cannot be had. Changes in % are relative to the baseline."


def _number(value: float | None, unit: str) -> str:
    return (
        "–" if value is None else f"{rounded(value * 100)} %" if unit == "share" else rounded(value)
    )


def _cell(entry: Entry) -> str:
    text = _number(entry.value, entry.unit)
    if entry.interval:
        return f"{text} ± {rounded(50 * (entry.interval[1] - entry.interval[0]), 1)}"
    word = entry.name.removeprefix(entry.topic).removeprefix(", ")
    if entry.of != "change" or entry.value is None:
        return "never" if "never pays" in (entry.unavailable or "") else text
    if word in ("saved", "reduction"):
        return " ".join(_saved(entry.value, entry.unit))
    return text


def _saved(value: float, unit: str) -> tuple[str, str]:
    """A saving as its size, and the word for its direction."""
    return _number(abs(value), unit), "less" if value >= 0 else "more"


def _rows(entries: Iterable[Entry]) -> list[list[Entry]]:
    return [list(row) for _, row in groupby(entries, lambda entry: entry.topic)]


def _code(row: Sequence[Entry]) -> str:
    return row[0].code + (f"-{row[-1].code[-1]}" if len(row) > 1 else "")


def _line(row: Sequence[Entry]) -> list[str]:
    first, cells = row[0], {entry.of: _cell(entry) for entry in row}
    before = cells.get("baseline", _number(first.baseline, first.unit) if "future" in cells else "")
    unit = f" ({first.unit})" if first.unit not in ("", "share") else ""
    return [
        _code(row),
        first.topic + unit,
        before,
        cells.get("future", ""),
        cells.get("change", ""),
    ]


def _table(title: str, rows: Iterable[Sequence[Entry]]) -> Table:
    columns = [
        Column("Code", numeric=False),
        Column("Indicator", numeric=False),
        *map(Column, ("Baseline", "Future", "Change")),
    ]
    return Table(title, columns, [_line(row) for row in rows])


def _has_a_figure(row: Sequence[Entry]) -> bool:
    return any(e.value is not None or e.baseline is not None or _cell(e) == "never" for e in row)


def _in_order(entries: Iterable[Entry]) -> list[Entry]:
    return sorted(entries, key=lambda entry: list(_GROUPS).index(entry.code.split()[0]))


def plant_panel(entries: Sequence[Entry], *, against_today: bool) -> Summary:
    """Only what applies to this plant."""
    wanted = _rows(entry for entry in _in_order(entries) if entry.code.startswith(_FOR_PLANNERS))
    shown = [row for row in wanted if any(e.value or _cell(e) == "never" for e in row)]
    baseline = (
        "today's plant, whose investment is already spent"
        if against_today
        else "a gas boiler, with a compression chiller if there is cold"
    )
    note = (
        f"The baseline is {baseline}. Own production is solar heat, and primary energy is the "
        "non-renewable part."
    )
    if any(entry.code == "ECO 5.2" and entry.value for entry in entries):
        note += " Power sold is feed-in revenue: the running cost is before it, and the LCOE after."
    # The codes are for those who report to a funder, and the workbook has them.
    coded = _table("", shown)
    table = Table("", coded.columns[1:], [row[1:] for row in coded.rows])
    return Summary("Indicators against the baseline", [], [table], [note])


def panel_summary(panel: Panel) -> Summary:
    groups = groupby(_in_order(panel.indicators), lambda entry: _GROUPS[entry.code.split()[0]])
    tables = [_table(title, filter(_has_a_figure, _rows(entries))) for title, entries in groups]
    lacking: dict[str, list[Entry]] = {}
    for entry in panel.indicators:
        if entry.unavailable:
            lacking.setdefault(entry.unavailable, []).append(entry)
    count = sum(entry.value is not None for entry in panel.indicators)
    headlines = [
        next((e for e in panel.indicators if e.code == code and e.value is not None), None)
        for code in _HEADLINES
    ]
    return Summary(
        "Before and after",
        [
            f"Baseline: {panel.baseline}. Future: {panel.future}.",
            f"{count} of the {len(panel.indicators)} figures can be had from these inputs.",
            *[_NO_BASELINE] * (panel.baseline == NOT_DESCRIBED and bool(panel.data)),
        ],
        [table for table in tables if table.rows],
        [
            _NOTE,
            *(f"Unavailable: {_named(entries)}. {why}" for why, entries in lacking.items()),
        ],
        panel.warnings,
        lambda: _charts(panel),
        [_headline(e) for e in headlines if e][:4],
    )


def _named(entries: Sequence[Entry]) -> str:
    """By name too, because power and heat share their codes."""
    topics = [f"{row[0].topic} ({_code(row)})" for row in _rows(entries)]
    more = len(topics) - _MOST_NAMED
    return "; ".join(topics[:_MOST_NAMED]) + f"; and {more} more" * (more > 0)


def _headline(entry: Entry) -> Figure:
    value, unit = entry.value or 0, entry.unit.replace("share", "")
    if not entry.name.endswith((", saved", ", reduction")):
        return Figure(entry.name, _number(value, entry.unit), unit)
    size, way = _saved(value, entry.unit)
    return Figure(entry.topic, size, f"{unit} {way}".strip())


def _charts(panel: Panel) -> list["Chart"]:
    from heatfront.reports.series_charts import signed_bars

    savings = {}
    for before, after, change in (
        row for row in _rows(_in_order(panel.indicators)) if len(row) == 3
    ):
        if (
            before.value
            and after.value is not None
            and change.name.endswith(("saved", "reduction"))
        ):
            savings[before.topic] = 100 * (before.value - after.value) / abs(before.value)
    savings |= {
        e.topic: 100 * e.value
        for e in panel.indicators
        if e.code == "EN 4.3" and e.value is not None
    }
    # Two systems that are alike differ by rounding alone, which must not fill the axis.
    savings = {topic: round(percent, 6) for topic, percent in savings.items()}
    chart = signed_bars("Saved against the baseline", "% of the baseline", savings)
    return [replace(chart, wide=True)] if len(savings) > 1 else []


def panel_report(panel: Panel) -> Report:
    summary, asked = panel_summary(panel), panel.request
    definitions = dict.fromkeys(
        f"{row[0].topic.partition(',')[0]} ({_code(row)}): {row[0].definition}"
        for row in _rows(_in_order(panel.indicators))
        if _has_a_figure(row)
    )
    peaks = {entry.name: entry.by_period for entry in panel.indicators if entry.by_period}
    periods = {asked.peak_period: list(range(1, max(map(len, peaks.values()), default=0) + 1))}
    return Report(
        name=panel.name,
        subject=summary.title,
        parts=[
            replace(summary, title="The panel", warnings=()),
            Summary("Definitions", [], [], list(definitions)),
        ],
        inputs=given_inputs(asked),
        assumptions=[s for s in settings_of(type(asked), asked) if "." not in s.key],
        data=panel.data,
        warnings=panel.warnings,
        sheets={"Indicators": sheet_of(panel.rows())}
        | ({"Peaks": periods | {f"{n}_kw": p for n, p in peaks.items()}} if peaks else {}),
        caveat="",
    )
