"""`init`, `locations` and `defaults`: what a new user needs first."""

from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from heatfront.base.errors import InputError
from heatfront.cli.flags import text_flag
from heatfront.cli.output import AsJson, show
from heatfront.cli.scenario_flags import CaseFlags
from heatfront.reports.document import Column, Summary, Table
from heatfront.reports.numbers import fixed

if TYPE_CHECKING:
    from heatfront.planning.sites import Location, TypicalYear


def init(
    file: Annotated[Path, typer.Argument(metavar="[FILE]", help="Where to write it.")] = Path(
        "scenario.toml"
    ),
    force: Annotated[
        bool, typer.Option("--force", help="Overwrite the file if it exists.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Write a commented scenario file to start from."""
    from heatfront.base.files import write_atomically
    from heatfront.use_cases.export import check_target

    check_target(file, [".toml"])
    if file.exists() and not force:
        raise InputError(
            str(file), "this file exists. Give another name, or --force to replace it."
        )
    write_atomically(file, files("heatfront.cli").joinpath("starter.toml").read_bytes())
    done = f"Wrote {file}. Edit it, then run: heatfront optimise {file}"
    show({"file": str(file)}, Summary("", [done], []), as_json=as_json)


def _years(site: "Location") -> dict[str, "Location | TypicalYear"]:
    if site.typical is None:
        return {"2019": site}
    if site.typical.weather_source == site.weather_source:
        return {"typical": site.typical}
    return {"typical": site.typical, "2019": site}


def locations(as_json: AsJson = False) -> None:
    """List the sites whose weather is bundled."""
    from heatfront.planning.sites import list_locations

    sites = list_locations()
    columns = [
        Column("Location", numeric=False),
        Column("Country", numeric=False),
        Column("Latitude", "°N"),
        Column("Longitude", "°E"),
        Column("Weather", numeric=False),
        Column("Mean", "°C"),
        Column("GHI", "kWh/m²"),
        Column("DNI", "kWh/m²"),
    ]
    rows = [
        [
            site.location + (" (adjusted)" if year.adjusted else ""),
            site.country,
            fixed(site.latitude, 2),
            fixed(site.longitude, 2),
            name,
            fixed(year.mean_temperature_c),
            fixed(year.ghi_kwh_per_m2, 0),
            fixed(year.dni_kwh_per_m2, 0),
        ]
        for site in sites
        for name, year in _years(site).items()
    ]
    notes = [
        'site.weather chooses "typical" or "2019"; left out, the catalogue decides. A site with '
        "one year always uses that.",
        "A site marked as adjusted is made from another place's record. --json says how.",
        "Weather: NREL National Solar Radiation Database (CC BY), 2019, adjusted to long-term "
        "monthly figures for the typical years; in Germany, the test reference years of "
        "Deutscher Wetterdienst.",
    ]
    summary = Summary(f"{len(sites)} bundled sites", [], [Table("", columns, rows)], notes)
    show([site.model_dump() for site in sites], summary, as_json=as_json)


def defaults(
    location: Annotated[
        str, text_flag("--location", "NAME", "A bundled site; rome if left out.")
    ] = "rome",
    country: Annotated[str | None, text_flag("--country", "CODE", "Whose prices apply.")] = None,
    catalogue: Annotated[str | None, text_flag("--catalogue", "NAME", "Whose costs apply.")] = None,
    heat_method: Annotated[
        str | None, text_flag("--heat-method", "NAME", "How heat is shaped.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """List every default, with its unit and source. Each key can be set in a scenario."""
    from heatfront.catalogue.assumptions import list_assumptions
    from heatfront.model.resolving import resolve
    from heatfront.model.site_values import site_defaults
    from heatfront.reports.assumptions import assumptions_summary

    flags = CaseFlags(
        location=location,
        country=country,
        catalogue=catalogue,
        heat="10GWh",
        heat_method=heat_method,
    )
    case = resolve(flags.scenario(None))
    # Not the case's own values: with no hourly prices, it leaves out the fees that go with them.
    site, heat, economics = case.scenario.site, case.scenario.heat, case.scenario.economics
    usual = site_defaults(site.location, site.country, economics.catalogue, heat.method)
    assumptions = list_assumptions(usual)
    summary = assumptions_summary(
        f"Defaults for {case.place.label}", assumptions, case.warnings(())
    )
    show([assumption.model_dump() for assumption in assumptions], summary, as_json=as_json)
