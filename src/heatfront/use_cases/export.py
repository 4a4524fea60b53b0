"""Saving a result, in the format that the file's name asks for."""

from collections.abc import Collection
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from heatfront.base.errors import InputError
from heatfront.base.files import write_atomically
from heatfront.base.results import Result, request_behind
from heatfront.base.schema import with_files
from heatfront.reports.plants import numbered_rows
from heatfront.reports.selection import Which

if TYPE_CHECKING:
    import pandas as pd

MEDIA_TYPES = {
    ".csv": "text/csv",
    ".json": "application/json",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".pdf": "application/pdf",
    ".html": "text/html",
}
HOURLY_FORMATS = (".csv", ".parquet")


def check_target(path: Path, suffixes: Collection[str], request: object = None) -> None:
    """Refuse a file that cannot be written, or is one of the request's own, before any work."""

    def spare(key: str, name: str) -> str:
        if path.exists() and Path(name).exists() and path.samefile(name):
            raise InputError(
                str(path), f"this is the input {key}, and would be lost. Give another name."
            )
        return name

    with_files(request, spare)
    if path.suffix.lower() not in suffixes:
        raise InputError(
            str(path), f"this format is not offered. End the name in {', '.join(suffixes)}."
        )
    if path.is_dir():
        raise InputError(str(path), "this is a folder. Name a file.")
    if not path.parent.is_dir():
        raise InputError(str(path), f"the folder {path.parent} does not exist. Create it first.")


def save(result: Result, path: str | PathLike[str], *, plant: Which | None = None) -> None:
    """Write a result to a file.

    Args:
        result: The result of a search, a study or a comparison.
        path: The file. Its ending gives the format: `.csv`, `.json`, `.xlsx`, `.pdf` or `.html`.
        plant: The index, from 0, of the plant that a report features. By default it is the chosen
            one, or else the recommended one. `"without_biomass"` features the result's plant of
            that name.
    """
    target = Path(path)
    check_target(target, MEDIA_TYPES, request_behind(result))
    write_atomically(target, render(result, target.suffix.lower(), plant))


def render(result: Result, suffix: str, plant: Which | None = None) -> bytes:
    if suffix == ".json":
        return result.model_dump_json(indent=2).encode() + b"\n"
    if suffix == ".csv":
        return _as_csv(numbered_rows(result))
    from heatfront.reports import html, pdf, workbook
    from heatfront.use_cases.presenting import report_on

    write = {".xlsx": workbook.as_workbook, ".pdf": pdf.as_pdf, ".html": html.as_html}[suffix]
    return write(report_on(result, plant))


def _as_csv(rows: list[dict[str, Any]]) -> bytes:
    import pandas as pd

    def as_text(cell: object) -> object:
        # A spreadsheet would run such a cell as a formula.
        return f"'{cell}" if isinstance(cell, str) and cell.lstrip()[:1] in tuple("=+-@") else cell

    text = pd.DataFrame(rows).map(as_text).to_csv(index=False)
    # The mark tells Excel that this is UTF-8; plain ASCII needs none.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def save_hours(hours: "pd.DataFrame", path: Path) -> None:
    check_target(path, HOURLY_FORMATS)
    table = hours.reset_index()
    is_csv = path.suffix.lower() == ".csv"
    write_atomically(
        path, table.to_csv(index=False).encode() if is_csv else table.to_parquet(index=False)
    )
