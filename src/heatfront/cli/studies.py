"""`seasonal`, `carnot`, `retrofit` and `indicators`."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

import heatfront
from heatfront.cli.flags import Settings, load_request, text_flag
from heatfront.cli.output import AsJson, Out, check_out, present

StudyFile = Annotated[Path, typer.Argument(metavar="STUDY.toml", show_default=False)]
Hourly = Annotated[
    Path | None, text_flag("--hourly", "FILE", "Save the year's hours, as .csv or .parquet.")
]

HELP = {
    "seasonal": "Size a seasonal store for solar heat and wind-driven heat pumps.",
    "carnot": "Size and appraise a Carnot battery, on the grid or stand-alone.",
    "retrofit": "Appraise PV with a store that gives power and heat, beside a battery.",
}


def command(name: str) -> Callable[..., None]:
    def run(
        file: StudyFile,
        settings: Settings = None,
        hourly: Hourly = None,
        as_json: AsJson = False,
        out: Out = None,
    ) -> None:
        from heatfront.reports.export import save_hours
        from heatfront.reports.kinds import summarise

        study: Any = load_request(getattr(heatfront, f"{name.title()}Study"), file, [], settings)
        check_out(study, out, hourly)
        result = getattr(heatfront, name)(study)
        if hourly:
            save_hours(result.hours(), hourly)
            print(f"Saved {hourly}", file=sys.stderr)
        present(result, summarise(result), as_json=as_json, out=out)

    return run


def indicators(
    file: Annotated[Path, typer.Argument(metavar="FILE.toml", show_default=False)],
    settings: Settings = None,
    cube: Annotated[Path | None, text_flag("--cube", "DIR", "For a plant from the front.")] = None,
    as_json: AsJson = False,
    out: Out = None,
) -> None:
    """Compare a baseline and a future system, planned or metered, by the standard indicators."""
    from heatfront.reports.indicators import panel_summary

    comparison = load_request(heatfront.Comparison, file, [], settings)
    check_out(comparison, out)
    panel = heatfront.compare(comparison, cube=cube)
    present(panel, panel_summary(panel), as_json=as_json, out=out)
