"""The end of every report: what went in, and what it rests on."""

from datetime import date
from itertools import groupby

from heatfront.base.version import __version__
from heatfront.reports.assumptions import assumptions_in_words, value_text
from heatfront.reports.document import Column, Report, Summary, Table

_MOST_INPUTS = 100
# A plan has a table of its trends, and no other result reads them.
_TRENDS = "pathway.trends."


def made_with() -> str:
    today = date.today()
    return f"heatfront {__version__}, {today.day} {today:%B %Y}"


def whole_text(report: Report) -> list[Summary]:
    """The report's parts, followed by its warnings, inputs and assumptions."""
    parts = [*report.parts]
    if report.warnings:
        parts.append(Summary("Warnings", [], [], warnings=report.warnings))
    parts.append(_inputs(report))
    if report.assumptions:
        parts.append(assumptions_in_words(report.assumptions, report.inputs))
    return parts


def _inputs(report: Report) -> Summary:
    """What the assumptions do not have. Each entry of a list of tables takes one row."""
    listed = {assumption.key for assumption in report.assumptions}
    keys = [key for key in report.inputs if key not in listed and not key.startswith(_TRENDS)]
    rows = []
    for start, group in groupby(keys, lambda key: "".join(key.partition("]")[:2])):
        texts = {
            key.removeprefix(start).lstrip("."): value_text(report.inputs[key], whole=True)
            for key in group
        }
        said = (f"{name} = {text}" if name else text for name, text in texts.items())
        rows.append([start, ", ".join(said)])
    notes = ["Your other inputs are among the assumptions."] if listed & {*report.inputs} else []
    if len(rows) > _MOST_INPUTS:
        notes.insert(0, f"The workbook has {len(rows) - _MOST_INPUTS:,} more of these rows.")
    columns = [Column("Key", numeric=False), Column("Your input", numeric=False, wraps=True)]
    tables = [Table("", columns, rows[:_MOST_INPUTS])] if rows else []
    return Summary("Inputs and data", [" ".join(report.data)] if report.data else [], tables, notes)
