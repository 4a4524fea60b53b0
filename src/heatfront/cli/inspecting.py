"""`inspect`."""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from heatfront.base.errors import InputError, quoted
from heatfront.cli.flags import Flag, Latitude, Longitude, load_request, text_flag, variable_flags
from heatfront.cli.output import AsJson, Out, check_out, present


def _conditions(texts: Any, place: str) -> dict[str, str]:
    for text in texts:
        if "=" not in text:
            raise InputError(place, f"{quoted(text)} is not COLUMN=VALUE. Write it like Area=DK2.")
    return {name.strip(): value for name, _, value in (text.partition("=") for text in texts)}


def inspect(
    file: Annotated[Path, typer.Argument(metavar="FILE")],
    kind: Annotated[
        Literal["heat", "cold", "power", "price", "co2", "weather"],
        typer.Option(help="What the file holds.", case_sensitive=False),
    ],
    column: Annotated[
        list[str] | None,
        text_flag("--column", "NAME", "Its name, or number from 1. For weather, also as ghi=Q."),
    ] = None,
    unit: Annotated[
        list[str] | None,
        text_flag("--unit", "UNIT", "Such as kW or EUR/MWh. For weather, also as ghi=J/cm2."),
    ] = None,
    year: Annotated[int | None, text_flag("--year", "YEAR", "If it holds several.")] = None,
    timezone: Annotated[
        str | None, text_flag("--timezone", "ZONE", "Of its times, such as Europe/Berlin or UTC.")
    ] = None,
    sheet: Annotated[str | None, text_flag("--sheet", "NAME", "Of a workbook.")] = None,
    decimal: Annotated[str | None, text_flag("--decimal", "MARK", "A point or a comma.")] = None,
    where: Annotated[
        list[str] | None,
        text_flag("--where", "COLUMN=VALUE", "Only these rows, as PriceArea=DK2. May be repeated."),
    ] = None,
    latitude: Latitude = None,
    longitude: Longitude = None,
    settings: Annotated[
        list[str] | None,
        text_flag("--set", "KEY=VALUE", "Any other reading key, such as day_first=true."),
    ] = None,
    as_json: AsJson = False,
    out: Out = None,
) -> None:
    """Show how a file is understood: what was read, assumed and repaired."""
    from heatfront.inputs.series.keys import SeriesKeys
    from heatfront.inputs.site_keys import Site
    from heatfront.inspection import Inspection, inspect_series, inspect_weather
    from heatfront.reports.inspection import inspection_summary

    given = {"year": year, "timezone": timezone, "sheet": sheet, "decimal": decimal}
    flags = [Flag(f"--{key}", key, value) for key, value in given.items()]
    flags += [Flag("--latitude", "latitude", latitude), Flag("--longitude", "longitude", longitude)]
    flags.append(Flag("--where", "where", where or None, _conditions))
    found: Inspection
    if kind == "weather":
        flags += variable_flags("--column", "columns", column)
        flags += variable_flags("--unit", "units", unit)
        site = load_request(Site, None, [*flags, Flag("FILE", "weather_file", file)], settings)
        check_out(site, out)
        found = inspect_weather(site)
    else:
        flags += [Flag("--column", "column", name) for name in column or ()]
        flags += [Flag("--unit", "unit", name) for name in unit or ()]
        keys = load_request(SeriesKeys, None, [*flags, Flag("FILE", "file", file)], settings)
        check_out(keys, out)
        found = inspect_series(keys, kind)
    present(found, inspection_summary(found), as_json=as_json, out=out)
