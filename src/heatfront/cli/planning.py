"""`optimise`, `evaluate`, `sensitivity` and `pathway`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from heatfront.base.errors import InputError, quoted
from heatfront.cli.flags import Flag, text_flag
from heatfront.cli.output import AsJson, Out, check_out, present
from heatfront.cli.scenario_flags import CaseFlags, ScenarioFile, SearchFlags, with_flag_groups

_SiteCube = Annotated[
    Path | None, text_flag("--cube", "DIR", "For a site that only this cube has.")
]


@with_flag_groups
def optimise(
    file: ScenarioFile = None,
    *,
    case: CaseFlags,
    search: SearchFlags,
    whole: Annotated[
        bool,
        typer.Option("--all", help="List every plant of the front, with its far end."),
    ] = False,
    as_json: AsJson = False,
    out: Out = None,
) -> None:
    """Find the plants that no other beats on both cost and CO2.

    Try: heatfront optimise --location rome --heat 10GWh --catalogue europe-2025
    """
    scenario = case.scenario(file, *search.flags())
    check_out(scenario, out)

    from heatfront.planning.optimise import optimise
    from heatfront.reports.plants import front_summary

    result = optimise(scenario, cube=search.cube)
    summary = front_summary(result, whole=whole, to_see_all="--all shows the whole front.")
    present(result, summary, as_json=as_json, out=out)


@with_flag_groups
def evaluate(
    file: Annotated[
        Path, typer.Argument(metavar="SCENARIO.toml", help="With one or more [[plants]].")
    ],
    *,
    case: CaseFlags,
    cube: _SiteCube = None,
    hourly: Annotated[
        Path | None,
        text_flag("--hourly", "FILE", "Save the first plant's hours, as .csv or .parquet."),
    ] = None,
    as_json: AsJson = False,
    out: Out = None,
) -> None:
    """Simulate and price the plants that a scenario lists."""
    scenario = case.scenario(file)
    check_out(scenario, out, hourly)

    from heatfront.planning.evaluate import evaluate, replay
    from heatfront.reports.plants import evaluation_summary
    from heatfront.use_cases.export import save_hours

    result = evaluate(scenario, cube=cube)
    if hourly:
        save_hours(replay(scenario, cube=cube), hourly)
        print(f"Saved {hourly}", file=sys.stderr)
    present(result, evaluation_summary(result), as_json=as_json, out=out)


@with_flag_groups
def sensitivity(
    file: ScenarioFile = None,
    *,
    case: CaseFlags,
    search: SearchFlags,
    plant: Annotated[
        str | None,
        text_flag(
            "--plant",
            "WHICH",
            "Of the tornado: a number, best, recommended, cheapest, knee, cleanest or given.",
        ),
    ] = None,
    samples: Annotated[int | None, text_flag("--samples", "N", "Of the Monte Carlo.")] = None,
    seed: Annotated[int | None, text_flag("--seed", "N", "Of the Monte Carlo.")] = None,
    as_json: AsJson = False,
    out: Out = None,
) -> None:
    """Show how the answer changes with prices and costs, and which plant is the most robust."""
    scenario = case.scenario(
        file,
        *search.flags(),
        Flag(
            "--plant",
            "sensitivity.plant",
            plant,
            lambda text, _: int(text) if text.isdecimal() else text,
        ),
        Flag("--samples", "sensitivity.samples", samples),
        Flag("--seed", "sensitivity.seed", seed),
    )
    check_out(scenario, out)

    from heatfront.planning.sensitivity.analysis import sensitivity
    from heatfront.reports.sensitivity import sensitivity_summary

    result = sensitivity(scenario, cube=search.cube)
    present(result, sensitivity_summary(result), as_json=as_json, out=out)


@with_flag_groups
def pathway(
    file: ScenarioFile = None,
    *,
    case: CaseFlags,
    years: Annotated[
        str | None, text_flag("--years", "A,B", "The milestones, such as 2027,2030,2040.")
    ] = None,
    rules: Annotated[
        str | None, text_flag("--rules", "NAME", "The law to meet: wpg, eed or eed-co2.")
    ] = None,
    cube: _SiteCube = None,
    as_json: AsJson = False,
    out: Out = None,
) -> None:
    """Plan what to build in which year, at the least cost and within the law.

    Try: heatfront pathway examples/german_town.toml --out plan.pdf
    """
    scenario = case.scenario(
        file,
        Flag("--years", "pathway.years", years, _years),
        Flag("--rules", "pathway.rules", rules),
    )
    check_out(scenario, out)

    from heatfront.planning.pathway.pathway import pathway
    from heatfront.reports.pathway.report import pathway_summary

    result = pathway(scenario, cube=cube)
    present(result, pathway_summary(result), as_json=as_json, out=out)


def _years(text: str, flag: str) -> list[int]:
    words = text.replace(",", " ").split()
    for word in (word for word in words if not (word.isdecimal() and len(word) == 4)):
        raise InputError(flag, f"{quoted(word)} is not a year. Write them like 2027,2030,2040.")
    return list(map(int, words))
