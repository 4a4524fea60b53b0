"""The flags that stand in for a scenario file, or override one."""

from collections.abc import Callable
from dataclasses import dataclass, is_dataclass
from functools import wraps
from inspect import Parameter, signature
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from heatfront.base.errors import InputError
from heatfront.cli.flags import (
    Flag,
    Latitude,
    Longitude,
    Settings,
    load_request,
    text_flag,
    variable_flags,
)

if TYPE_CHECKING:
    from heatfront.model.scenario import Scenario

ScenarioFile = Annotated[
    Path | None, typer.Argument(metavar="[SCENARIO.toml]", help="Flags override its keys.")
]


@dataclass(frozen=True)
class CaseFlags:
    """The flags of every command that takes a scenario."""

    location: Annotated[
        str | None, text_flag("--location", "NAME", "A bundled site, such as rome.")
    ] = None
    site_weather: Annotated[
        str | None, text_flag("--site-weather", "NAME", "That site's year: typical or 2019.")
    ] = None
    weather: Annotated[
        Path | None,
        text_flag("--weather", "FILE", "Your own weather, such as an EPW.", "--weather-file"),
    ] = None
    weather_column: Annotated[
        list[str] | None,
        text_flag("--weather-column", "WHAT=NAME", "Its column, such as ghi=Q. May be repeated."),
    ] = None
    weather_unit: Annotated[
        list[str] | None,
        text_flag("--weather-unit", "WHAT=UNIT", "Its unit, such as ghi=J/cm2. May be repeated."),
    ] = None
    latitude: Latitude = None
    longitude: Longitude = None
    country: Annotated[
        str | None, text_flag("--country", "CODE", "Whose prices apply, such as IT.")
    ] = None
    heat: Annotated[str | None, text_flag("--heat", "ENERGY", "Yearly heat, such as 10GWh.")] = None
    heat_file: Annotated[Path | None, text_flag("--heat-file", "FILE", "A metered heat load.")] = (
        None
    )
    heat_column: Annotated[
        str | None, text_flag("--heat-column", "NAME", "Its column, if it has several.")
    ] = None
    heat_unit: Annotated[
        str | None, text_flag("--heat-unit", "UNIT", "Its unit, if it names none.")
    ] = None
    heat_method: Annotated[
        str | None, text_flag("--heat-method", "NAME", "degree-days, degree-hours or inertia.")
    ] = None
    cold: Annotated[str | None, text_flag("--cold", "ENERGY", "Yearly cold, such as 1GWh.")] = None
    cold_file: Annotated[Path | None, text_flag("--cold-file", "FILE", "A metered cold load.")] = (
        None
    )
    cold_column: Annotated[str | None, text_flag("--cold-column", "NAME", "Its column.")] = None
    cold_unit: Annotated[str | None, text_flag("--cold-unit", "UNIT", "Its unit.")] = None
    year: Annotated[
        int | None, text_flag("--year", "YEAR", "The year to take from load files.")
    ] = None
    weather_year: Annotated[
        int | None, text_flag("--weather-year", "YEAR", "That to take from the weather.")
    ] = None
    timezone: Annotated[
        str | None, text_flag("--timezone", "ZONE", "Of the load files' times.")
    ] = None
    catalogue: Annotated[
        str | None,
        text_flag("--catalogue", "NAME", "The defaults: europe-2025, wedistrict or dea."),
    ] = None
    settings: Settings = None

    def scenario(self, file: Path | None, *more: Flag) -> "Scenario":
        from heatfront.model.scenario import Scenario

        return load_request(Scenario, file, [*self._flags(), *more], self.settings, self._prepare)

    def _flags(self) -> list[Flag]:
        from heatfront.inputs.amounts import parse_energy_mwh

        flags = [
            Flag("--location", "site.location", self.location),
            Flag("--site-weather", "site.weather", self.site_weather),
            Flag("--weather", "site.weather_file", self.weather),
            Flag("--weather-year", "site.year", self.weather_year),
            *variable_flags("--weather-column", "site.columns", self.weather_column),
            *variable_flags("--weather-unit", "site.units", self.weather_unit),
            Flag("--latitude", "site.latitude", self.latitude),
            Flag("--longitude", "site.longitude", self.longitude),
            Flag("--country", "site.country", self.country),
            Flag("--heat-method", "heat.method", self.heat_method),
            Flag("--catalogue", "economics.catalogue", self.catalogue),
        ]
        for side in ("heat", "cold"):
            amount = getattr(self, side)
            if amount and Path(amount).is_file():
                flags.append(Flag(f"--{side}", f"{side}.file", amount))
            else:
                flags.append(Flag(f"--{side}", f"{side}.annual_mwh", amount, parse_energy_mwh))
            for key in ("file", "column", "unit"):
                flags.append(
                    Flag(f"--{side}-{key}", f"{side}.{key}", getattr(self, f"{side}_{key}"))
                )
        return flags

    def _prepare(self, content: dict[str, Any], from_flags: set[str]) -> None:
        """A place or a load given by flag replaces the file's, where they could not be merged."""
        from heatfront.inputs.site_keys import PlaceKeys

        replaces = {
            "site.location": [key for key in PlaceKeys.model_fields if key != "country"],
            "site.weather_file": ["location"],
            "site.latitude": ["location"],
            "site.columns.temperature": ["column"],
            "heat.file": ["annual_mwh", "schedule", "method"],
            "cold.file": ["annual_mwh", "schedule"],
        }
        given = {".".join(key.split(".")[:2]) for key in from_flags}
        for key in from_flags & replaces.keys():
            section = key.partition(".")[0]
            for name in replaces[key]:
                if f"{section}.{name}" not in given:
                    content[section].pop(name, None)
        of_own_place = {"site.weather_file", "site.latitude"} & from_flags
        if of_own_place and not {"site.location", "site.weather"} & from_flags:
            content["site"].pop("weather", None)
        for load in (content.get("heat"), content.get("cold")):
            if isinstance(load, dict) and "file" in load:
                load.update(
                    {k: v for k, v in (("year", self.year), ("timezone", self.timezone)) if v}
                )


@dataclass(frozen=True)
class SearchFlags:
    """The flags of every command that searches."""

    layout: Annotated[
        str | None,
        text_flag("--layout", "NAME", "dh, dh-solar, dhc or dhc-solar. Left out, all compete."),
    ] = None
    technologies: Annotated[
        str | None,
        text_flag("--technologies", "A,B", "Only these, such as biomass_boiler,gas_boiler."),
    ] = None
    grid: Annotated[str | None, text_flag("--grid", "NAME", "standard or classic.")] = None
    method: Annotated[str | None, text_flag("--method", "NAME", "auto, cube, live or exact.")] = (
        None
    )
    exact: Annotated[
        bool, typer.Option("--exact", help="Follow prices, and prove the front: --method exact.")
    ] = False
    refine: Annotated[
        bool | None, typer.Option("--refine/--no-refine", help="Go on to search continuous sizes.")
    ] = None
    co2_value: Annotated[
        float | None,
        text_flag("--co2-value", "EUR_PER_T", "What avoiding a tonne is worth, to recommend by."),
    ] = None
    firm_share: Annotated[
        float | None,
        text_flag("--firm-share", "SHARE", "Of the peak, to be met without sun or store."),
    ] = None
    weight: Annotated[
        float | None,
        text_flag("--weight", "0..1", "Choose a plant: 0 the cheapest, 1 the cleanest."),
    ] = None
    max_co2: Annotated[
        float | None, text_flag("--max-co2", "KG_PER_MWH", "Leave out plants that emit more.")
    ] = None
    cube: Annotated[Path | None, text_flag("--cube", "DIR", "Read this cube.")] = None

    def flags(self) -> list[Flag]:
        if self.exact and self.method and self.method.strip().lower() != "exact":
            raise InputError("--exact", "--method names another method. Give one of the two.")
        plain = ("layout", "grid", "method", "refine", "weight")
        return [
            Flag("--exact", "search.method", "exact" if self.exact else None),
            *(Flag(f"--{name}", f"search.{name}", getattr(self, name)) for name in plain),
            Flag(
                "--technologies",
                "search.technologies",
                self.technologies,
                lambda text, _: text.split(","),
            ),
            Flag("--co2-value", "search.co2_value_eur_per_t", self.co2_value),
            Flag("--firm-share", "search.firm_share", self.firm_share),
            Flag("--max-co2", "search.max_co2_kg_per_mwh", self.max_co2),
        ]


def with_flag_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show typer the fields of each dataclass that the command takes, as flags of their own."""
    own = signature(command).parameters.values()
    groups = {
        p.name: p.annotation
        for p in own
        if isinstance(p.annotation, type) and is_dataclass(p.annotation)
    }
    fields = {name: signature(group).parameters for name, group in groups.items()}

    @wraps(command)
    def expanded(**given: Any) -> None:
        made = {name: groups[name](**{f: given.pop(f) for f in fields[name]}) for name in groups}
        command(**made, **given)

    listed = [
        p for each in own for p in (fields[each.name].values() if each.name in groups else [each])
    ]
    parameters = [p.replace(kind=Parameter.KEYWORD_ONLY) for p in listed]
    expanded.__signature__ = signature(command).replace(parameters=parameters)  # type: ignore[attr-defined]
    expanded.__annotations__ = {p.name: p.annotation for p in parameters}
    return expanded
