"""A report as a PDF, set by typst.

All text reaches the template as JSON strings, never as source, so markup in it stays text.
"""

import json
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import typst

from heatfront.base.home import provide_temporary_folder
from heatfront.reports.appendix import made_with, whole_text
from heatfront.reports.document import Report

_TEMPLATE = Path(__file__).parent / "report.typ"
# In a chart's own pixels. The page shrinks them a little, which makes the text the right size.
_WIDE, _NARROW = 720, 350


def as_pdf(report: Report) -> bytes:
    provide_temporary_folder()
    with TemporaryDirectory() as name:
        folder = Path(name)
        parts: list[dict[str, Any]] = []
        for part in whole_text(report):
            charts: list[dict[str, Any]] = []
            for chart in part.charts():
                file = f"{len(parts)}-{len(charts)}.pdf"
                (folder / file).write_bytes(chart.pdf(_WIDE if chart.wide else _NARROW))
                charts.append({"title": chart.title, "file": file, "wide": chart.wide})
            parts.append(asdict(part) | {"charts": charts})
        content = {
            "title": report.name or report.subject,
            "subject": report.subject if report.name else "",
            "made_with": made_with(),
            "caveat": report.caveat,
            "warning_count": len(report.warnings),
            "answer_fills_a_page": report.answer_fills_a_page,
            "parts": parts,
        }
        (folder / "report.json").write_text(json.dumps(content), encoding="utf-8")
        (folder / "report.typ").write_bytes(_TEMPLATE.read_bytes())
        return typst.compile(str(folder / "report.typ"))
