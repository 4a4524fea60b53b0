"""Showing a result. Only the result goes to stdout; warnings and progress go to stderr."""

import json
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING, Annotated, Any

import typer

from heatfront.cli.spelling import spelt
from heatfront.reports.document import Column, Summary, Table

if TYPE_CHECKING:
    from heatfront.base.results import Result

AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON, and nothing else.")]
Out = Annotated[
    Path | None,
    typer.Option("--out", metavar="FILE", help="Also save it: .pdf, .xlsx, .html, .csv or .json."),
]
_PIPE_WIDTH = 100
# What the columns of long text have between them.
_WRAPPED_WIDTH = 54


def check_out(request: object, out: Path | None, hourly: Path | None = None) -> None:
    if out or hourly:
        from heatfront.use_cases.export import HOURLY_FORMATS, MEDIA_TYPES, check_target

        for path, suffixes in ((out, MEDIA_TYPES), (hourly, HOURLY_FORMATS)):
            if path:
                check_target(path, suffixes, request)


def present(result: "Result", summary: Summary, *, as_json: bool, out: Path | None) -> None:
    if out:
        from heatfront.use_cases.export import save

        save(result, out)
    show(result.model_dump(mode="json") if as_json else None, summary, as_json=as_json)
    if out:
        print(f"Saved {out}", file=sys.stderr)


def show(content: Any, summary: Summary, *, as_json: bool) -> None:
    if as_json:
        print(json.dumps(content, indent=2, allow_nan=False))
    else:
        _print_summary(summary)
    sys.stdout.flush()
    warn(summary.warnings)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


def _print_summary(summary: Summary) -> None:
    from rich.console import Console

    console = Console(markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = _PIPE_WIDTH
    if summary.title:
        console.print(summary.title, style="bold", soft_wrap=True)
    for line in summary.lead:
        console.print(line, soft_wrap=True)
    if summary.figures:
        rows = [
            [figure.label, figure.value, figure.unit, figure.note] for figure in summary.figures
        ]
        columns = [
            Column("", numeric=False),
            Column(""),
            Column("", numeric=False),
            Column("", numeric=False),
        ]
        console.print()
        console.print(_rich(_spelt(Table("", columns, rows), console.encoding)))
    for table in summary.tables:
        for part in _fitted(_spelt(table, console.encoding), console.width):
            console.print()
            console.print(_rich(part), crop=False, width=max(console.width, _span(_widths(part))))
    if summary.notes:
        console.print()
    for note in summary.notes:
        console.print(note, style="dim", soft_wrap=True)


def _spelt(table: Table, encoding: str) -> Table:
    """Before it is laid out, because "EUR" is wider than "€"."""
    columns = [
        replace(column, label=spelt(column.label, encoding), unit=spelt(column.unit, encoding))
        for column in table.columns
    ]
    rows = [[spelt(cell, encoding) for cell in row] for row in table.rows]
    wrapping = [index for index, column in enumerate(columns) if column.wraps]
    for row in rows:
        for index in wrapping:
            row[index] = fill(row[index], _WRAPPED_WIDTH // len(wrapping))
    return Table(table.title, columns, rows)


def _widths(table: Table) -> list[int]:
    from rich.cells import cell_len

    return [
        max(cell_len(line) for text in (c.label, c.unit, *cells) for line in text.split("\n"))
        for c, *cells in zip(table.columns, *table.rows, strict=True)
    ]


def _span(widths: list[int]) -> int:
    return sum(widths) + 2 * (len(widths) - 1)


def _fitted(table: Table, width: int) -> list[Table]:
    """A table too wide for the terminal, in parts that each repeat its first column."""

    def part(picks: list[int], title: str) -> Table:
        rows = [[row[i] for i in picks] for row in table.rows]
        return Table(title, [table.columns[i] for i in picks], rows)

    groups, widths = [[0]], _widths(table)
    for index in range(1, len(table.columns)):
        if len(groups[-1]) > 1 and _span([widths[i] for i in (*groups[-1], index)]) > width:
            groups.append([0])
        groups[-1].append(index)
    return [part(picks, table.title if picks is groups[0] else "") for picks in groups]


def _rich(table: Table) -> Any:
    from rich import box
    from rich.table import Table as RichTable

    shown = RichTable(
        title=table.title or None,
        title_justify="left",
        title_style="bold",
        box=box.SIMPLE_HEAD,
        show_header=any(column.label for column in table.columns),
        show_edge=False,
        pad_edge=False,
        padding=(0, 0, 0, 1),
    )
    two_lines = any(column.unit for column in table.columns)
    for column, width in zip(table.columns, _widths(table), strict=True):
        header = f"{column.label}\n{column.unit}" if two_lines else column.label
        side: Any = "right" if column.numeric else "left"
        shown.add_column(header, justify=side, no_wrap=True, width=width)
    for row in table.rows:
        shown.add_row(*row)
    return shown
