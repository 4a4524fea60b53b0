"""The command line: parse, call one function, present.

Each command imports what it needs when it runs, so that `--help` answers at once.
"""

import atexit
import gc
import sys
from typing import Annotated

import typer

from heatfront.base.errors import InputError
from heatfront.base.version import __version__
from heatfront.cli import building, cubes, inspecting, planning, serving, starting, studies
from heatfront.cli.spelling import spell_out_on
from heatfront.use_cases.listing import USE_CASES

app = typer.Typer(
    help="Which district heating and cooling plants are worth building: cost against CO2.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(planning.optimise)
app.command("optimize", hidden=True)(planning.optimise)
app.command()(planning.evaluate)
app.command()(planning.sensitivity)
app.command()(planning.pathway)
for _use in USE_CASES.values():
    if _use.is_study:
        app.command(_use.name, help=f"{_use.purpose}.")(studies.command(_use))
app.command()(studies.indicators)
app.command()(inspecting.inspect)
app.command()(starting.init)
app.command()(starting.locations)
app.command()(starting.defaults)
app.command()(serving.serve)
app.command()(building.select)
app.command()(building.build)
app.add_typer(cubes.cube, name="cube")


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"heatfront {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    pass


def _spare_the_collector() -> None:
    """The libraries make a great many objects that live to the end. Searching them for garbage,
    as they load and again at exit, would be a third of a short command's time."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def main(arguments: list[str] | None = None) -> None:
    """Exit with 0 when done, 2 if the input is wrong, and 1 on any other failure."""
    if arguments is None:
        _spare_the_collector()
    for stream in (sys.stdout, sys.stderr):
        spell_out_on(stream)
    try:
        app(arguments, prog_name="heatfront")
    except InputError as error:
        for problem in error.problems:
            print(f"Error: {problem}", file=sys.stderr)
        raise SystemExit(2) from None
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        lines = [f"Error: {place}{error.strerror or error}", *getattr(error, "__notes__", ())]
        print("\n".join(lines), file=sys.stderr)
        raise SystemExit(1) from None
