"""The command of each study, and `indicators`."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from heatfront.cli.flags import Settings, load_request, text_flag
from heatfront.cli.output import AsJson, Out, check_out, present
from heatfront.use_cases.listing import USE_CASES, UseCase

StudyFile = Annotated[Path, typer.Argument(metavar="STUDY.toml", show_default=False)]
Hourly = Annotated[
    Path | None, text_flag("--hourly", "FILE", "Save the year's hours, as .csv or .parquet.")
]


def command(use: UseCase) -> Callable[..., None]:
    def run(
        file: StudyFile,
        settings: Settings = None,
        hourly: Hourly = None,
        as_json: AsJson = False,
        out: Out = None,
    ) -> None:
        from heatfront.use_cases.export import save_hours

        parts = use.parts()
        study = load_request(parts.request, file, [], settings)
        check_out(study, out, hourly)
        result: Any = parts.job(study, None, True).run()
        if hourly:
            save_hours(result.hours(), hourly)
            print(f"Saved {hourly}", file=sys.stderr)
        present(result, parts.summary(result), as_json=as_json, out=out)

    return run


def indicators(
    file: Annotated[Path, typer.Argument(metavar="FILE.toml", show_default=False)],
    settings: Settings = None,
    cube: Annotated[Path | None, text_flag("--cube", "DIR", "For a plant from the front.")] = None,
    as_json: AsJson = False,
    out: Out = None,
) -> None:
    """Compare a baseline and a future system, planned or metered, by the standard indicators."""
    parts = USE_CASES["indicators"].parts()
    comparison = load_request(parts.request, file, [], settings)
    check_out(comparison, out)
    panel = parts.job(comparison, cube, True).run()
    present(panel, parts.summary(panel), as_json=as_json, out=out)
