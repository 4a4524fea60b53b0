"""`cube info`, `verify` and `sql`."""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

from heatfront.cli.flags import Sites, text_flag
from heatfront.cli.output import AsJson, show
from heatfront.reports.document import Column, Summary, Table
from heatfront.reports.numbers import file_size, rounded

cube = typer.Typer(
    help="Describe, check or query a cube.", no_args_is_help=True, rich_markup_mode=None
)
Folder = Annotated[Path, typer.Argument(metavar="DIR")]
_ROWS_SHOWN = 100


@cube.command()
def info(folder: Folder, as_json: AsJson = False) -> None:
    """Say what a cube holds."""
    from heatfront.cube.inspection import cube_info

    found = cube_info(folder)
    columns = [
        Column("Site", numeric=False),
        Column("Rows"),
        Column("Heat", "GWh"),
        Column("Cold", "of the heat"),
        Column("Fingerprint", numeric=False),
    ]
    rows = [
        [
            site.site,
            f"{site.rows:,}",
            " to ".join(rounded(mwh / 1000) for mwh in site.heat_mwh),
            f"{site.beta[0]:g} to {site.beta[-1]:g}",
            site.fingerprint[:16],
        ]
        for site in found.sites
    ]
    lead = [
        f"{found.rows:,} rows of the {found.grid} grid, in {found.files:,} files of "
        f"{file_size(found.bytes)}.",
        f"Format {found.format_version}, written by {found.written_by}.",
    ]
    old = [
        f"{site.site} was built with another version of the model."
        for site in found.sites
        if not site.current
    ]
    show(
        found.model_dump(mode="json"),
        Summary(str(folder), lead, [Table("", columns, rows)], warnings=old),
        as_json=as_json,
    )


@cube.command()
def verify(folder: Folder, as_json: AsJson = False) -> None:
    """Check every file against its checksum. The exit status is 1 if any is damaged."""
    from heatfront.cube.inspection import verify
    from heatfront.cube.manifest import MEND

    count, faults = verify(folder)
    damaged = [{"file": fault.place, "fault": fault.message} for fault in faults]
    lead = [
        *(f"{fault.place} {fault.message}." for fault in faults),
        MEND if faults else f"All {count:,} files are whole.",
    ]
    show(
        {"ok": not faults, "files": count, "damaged": damaged},
        Summary("", lead, []),
        as_json=as_json,
    )
    raise typer.Exit(1 if faults else 0)


@cube.command()
def sql(
    folder: Folder,
    query: Annotated[
        str, typer.Argument(metavar="SELECT", help="A query, or a .sql file that holds one.")
    ],
    sites: Sites = None,
    as_json: AsJson = False,
    out: Annotated[
        Path | None, text_flag("--out", "FILE", "Save every row, as .csv or .parquet.")
    ] = None,
) -> None:
    """Query a cube's views: flows, guides and hours."""
    from heatfront.cube.sql import save_selection, selection
    from heatfront.inputs.text import decode, read_bytes
    from heatfront.use_cases.export import HOURLY_FORMATS, check_target

    if query.endswith(".sql"):
        query = decode(read_bytes(Path(query), 1), query)
    if out:
        check_target(out, HOURLY_FORMATS)
        save_selection(folder, query, sites or (), out)
        print(f"Saved {out}", file=sys.stderr)
        if not as_json:
            return
    with selection(folder, query, sites or ()) as rows:
        if as_json:
            records = json.dumps(
                [dict(zip(rows.columns, row, strict=True)) for row in rows.fetchall()],
                default=_plain,
            )
            show(
                json.loads(records, parse_constant=lambda _: None),
                Summary("", [], []),
                as_json=True,
            )
        else:
            fetched = rows.limit(_ROWS_SHOWN + 1).fetchall()
            columns = [
                Column(name, numeric=str(kind) != "VARCHAR")
                for name, kind in zip(rows.columns, rows.types, strict=True)
            ]
            cells = [
                [f"{c:.6g}" if isinstance(c, float) else str(c) for c in row]
                for row in fetched[:_ROWS_SHOWN]
            ]
            more = [
                f"Only the first {_ROWS_SHOWN} rows are shown. --out or --json gives them all."
            ] * (len(fetched) > _ROWS_SHOWN)
            show(None, Summary("", [], [Table("", columns, cells)], more), as_json=False)


def _plain(value: object) -> object:
    from decimal import Decimal

    return float(value) if isinstance(value, Decimal) else str(value)
