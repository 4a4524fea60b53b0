"""Summaries and reports as HTML that needs no script and no network."""

from html import escape
from pathlib import Path

from heatfront.reports.appendix import made_with, whole_text
from heatfront.reports.document import Figure, Report, Summary, Table

_WIDE, _NARROW = 820, 400


def as_html(report: Report) -> bytes:
    style = (Path(__file__).parent / "report.css").read_text(encoding="utf-8")
    title = escape(report.name or report.subject)
    subject = f"<p class='subject'>{escape(report.subject)}</p>" if report.name else ""
    body = "".join(summary_html(part) for part in whole_text(report))
    return (
        "<!doctype html><html lang='en'><head><meta charset='utf-8'>"
        "<meta name='viewport' content='width=device-width, initial-scale=1'>"
        f"<title>{title}</title><link rel='icon' href='data:,'><style>{style}</style></head>"
        f"<body><header><h1>{title}</h1>{subject}</header>{body}"
        f"<footer>{escape(report.caveat)} Made with {escape(made_with())}.</footer></body></html>"
    ).encode()


def summary_html(summary: Summary) -> str:
    charts = (
        f"<figure class='{'wide' if chart.wide else 'narrow'}'><figcaption>{escape(chart.title)}"
        f"</figcaption>{chart.svg(_WIDE if chart.wide else _NARROW)}</figure>"
        for chart in summary.charts()
    )
    parts = [
        f"<h2>{escape(summary.title)}</h2>",
        *(f"<p>{escape(line)}</p>" for line in summary.lead),
        f"<div class='figures'>{''.join(map(_figure, summary.figures))}</div>",
        f"<div class='charts'>{''.join(charts)}</div>",
        *map(_table, summary.tables),
        *(f"<p class='warning'><b>Warning:</b> {escape(text)}</p>" for text in summary.warnings),
        *(f"<p class='note'><small>{escape(note)}</small></p>" for note in summary.notes),
    ]
    return f"<section>{''.join(parts)}</section>"


def _figure(figure: Figure) -> str:
    label, value, unit, note = map(escape, (figure.label, figure.value, figure.unit, figure.note))
    return f"<p><span>{label}</span> <b>{value}</b> {unit} <small>{note}</small></p>"


def _table(table: Table) -> str:
    if table.of_topics:
        topics = "".join(
            f"<dt>{escape(row[0])}</dt><dd>{escape(row[1])}</dd>" for row in table.rows
        )
        return f"<dl>{topics}</dl>"
    aligns = [f" style='text-align:{'right' if c.numeric else 'left'}'" for c in table.columns]
    head = "".join(
        f"<th{align}>{escape(column.label)}<br><small>{escape(column.unit)}</small></th>"
        for column, align in zip(table.columns, aligns, strict=True)
    )
    cells = (zip(row, aligns, strict=True) for row in table.rows)
    rows = ("".join(f"<td{align}>{escape(cell)}</td>" for cell, align in row) for row in cells)
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    caption = f"<caption>{escape(table.title)}</caption>"
    return (
        "<div "
        f"class='table'><table>{caption}<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )
