"""The end of every report: what went in, and what it rests on."""

from datetime import date

from heatfront.base.version import __version__
from heatfront.reports.assumptions import assumptions_summary, value_text
from heatfront.reports.document import Column, Report, Summary, Table

_MOST_INPUTS = 200


def made_with() -> str:
    today = date.today()
    return f"heatfront {__version__}, {today.day} {today:%B %Y}"


def whole_text(report: Report) -> list[Summary]:
    """The report's parts, followed by its warnings, inputs and assumptions."""
    columns = [Column("Key", numeric=False), Column("Value", numeric=False)]
    rows = [[key, value_text(value, whole=True)] for key, value in report.inputs.items()]
    more = len(rows) - _MOST_INPUTS
    notes = [f"The workbook has the other {more:,} inputs."] if more > 0 else []
    given = Table("", columns, rows[:_MOST_INPUTS])
    parts = [*report.parts, Summary("Inputs and data", report.data, [given], notes)]
    if report.warnings:
        parts.insert(len(report.parts), Summary("Warnings", [], [], warnings=report.warnings))
    if report.assumptions:
        parts.append(assumptions_summary("Assumptions", report.assumptions, in_words=True))
    return parts
