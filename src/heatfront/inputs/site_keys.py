"""The `[site]` table, which every use case shares."""

from functools import partial
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, PrivateAttr, model_validator

from heatfront.base.errors import InputError
from heatfront.base.schema import FileName, Model, Number, Text
from heatfront.catalogue.countries import country_code
from heatfront.inputs.series.keys import Name, TableKeys
from heatfront.inputs.sites import WeatherYear, bundled_sites, find_site
from heatfront.inputs.weather_files.vocabulary import checked_unit

CUBE_PREFIX = "cube:"


def _location(name: str) -> str:
    return name.lower() if name.lower().startswith(CUBE_PREFIX) else find_site(name).location


def weather_year(value: object) -> object:
    """TOML reads an unquoted 2019 as a number."""
    return str(value).strip().lower() if isinstance(value, int | str) else value


class WeatherColumns(Model):
    """Each is a column's name, a part of it, or its number from 1; or "none", to read no column."""

    temperature: Name | None = None
    """The outdoor air. It is the same as `column`."""
    ghi: Name | None = None
    """Global light on the horizontal."""
    dni: Name | None = None
    """Direct light on a plane that faces the sun."""
    dhi: Name | None = None
    """Diffuse light on the horizontal."""
    beam: Name | None = None
    """Direct light on the horizontal."""
    wind: Name | None = None
    """The wind's speed at 10 m."""


_LightUnit = Annotated[Text, AfterValidator(partial(checked_unit, "ghi"))]


class WeatherUnits(Model):
    """Each overrides what the file says. For tenths, put "0.1" first, as in "0.1 °C"."""

    temperature: Annotated[Text, AfterValidator(partial(checked_unit, "temperature"))] | None = None
    """°C, K or °F."""
    ghi: _LightUnit | None = None
    """W/m2 or kW/m2; or, for each row's sum, Wh/m2, kWh/m2, J/cm2, J/m2, kJ/m2 or MJ/m2."""
    dni: _LightUnit | None = None
    """As for `ghi`."""
    dhi: _LightUnit | None = None
    """As for `ghi`."""
    beam: _LightUnit | None = None
    """As for `ghi`."""
    wind: Annotated[Text, AfterValidator(partial(checked_unit, "wind"))] | None = None
    """m/s, km/h, mph or knots."""


class PlaceKeys(TableKeys):
    weather_file: FileName | None = None
    """An EPW, a weather service's file or a plain table; over HTTP, the id of an upload."""
    columns: WeatherColumns | None = None
    """Which column of the weather file is which, as in { ghi = "Q" }."""
    units: WeatherUnits | None = None
    """The units of its columns, as in { ghi = "J/cm2" }."""
    where: Annotated[dict[Text, Name], Field(max_length=10)] | None = None
    """Keeps only the weather file's rows with these values, as in { STN = 260 }."""
    latitude: Annotated[Number, Field(ge=-90, le=90)] | None = None
    """Degrees north. With no weather file, the typical year comes from PVGIS."""
    longitude: Annotated[Number, Field(ge=-180, le=180)] | None = None
    """Degrees east."""
    country: Annotated[Text, AfterValidator(country_code)] | None = None
    """The country whose prices apply, as a two-letter code. A bundled site implies its own."""

    @model_validator(mode="after")
    def _reads_a_file(self) -> Self:
        for key in ("columns", "units", "where"):
            if getattr(self, key) is not None and self.weather_file is None:
                raise InputError(key, "it says how to read weather_file. Give one, or remove it.")
        if self.column and self.columns and self.columns.temperature not in (None, self.column):
            raise InputError(
                "column", "it names the temperature, and so does columns.temperature. Remove one."
            )
        return self


class Site(PlaceKeys):
    """A bundled location, a weather file, or coordinates for PVGIS.

    A location together with a file of temperatures lends that file its sunshine.
    """

    location: Annotated[Text, AfterValidator(_location)] | None = None
    """A bundled site, such as "rome"; or "cube:NAME", for a site that only the cube in use has."""
    weather: Annotated[WeatherYear, BeforeValidator(weather_year)] | None = None
    """Which year of a bundled site: "typical" or "2019". Left out, the catalogue decides."""

    _place: Any = PrivateAttr(None)

    def found_at(self, place: object) -> Self:
        """A copy that carries the place which its `cube:NAME` stands for."""
        found = self.model_copy()
        found._place = place
        return found

    @property
    def cube_place(self) -> Any:
        return self._place

    @model_validator(mode="after")
    def _names_one_place(self) -> Self:
        if (self.latitude is None) != (self.longitude is None):
            missing = "latitude" if self.latitude is None else "longitude"
            raise InputError(missing, "missing. Give latitude and longitude together.")
        own = self.weather_file is not None or self.latitude is not None
        if self.location is None and not own:
            raise InputError(
                "location",
                'missing. Name a bundled site, such as "rome", or give weather_file, '
                "or latitude and longitude.",
            )
        of_a_cube = self.location is not None and self.location.startswith(CUBE_PREFIX)
        if self.location is not None and (self.latitude is not None or (own and of_a_cube)):
            other = "weather_file" if self.latitude is None else "latitude and longitude"
            raise InputError(
                "location", f"it has its own weather, so it cannot go with {other}. Remove one."
            )
        # The format has sunshine by definition. Any other file is judged once it has been read.
        if self.location and not self.columns and str(self.weather_file).lower().endswith(".epw"):
            raise InputError(
                "location",
                "it cannot go with weather_file, because an EPW has sunshine of its own. "
                'Remove one, or set columns = { ghi = "none", dni = "none", dhi = "none" }.',
            )
        return self

    @model_validator(mode="after")
    def _has_that_year(self) -> Self:
        if self.weather and self.location is None and self.weather_file:
            raise InputError(
                "weather",
                "it chooses among the years of a bundled site, and weather_file is your own. "
                "Remove it. To take one year from a file of several, set year.",
            )
        if self.weather != "2019":
            return self
        if self.location is None:
            raise InputError(
                "weather", "coordinates get a typical year from PVGIS, and never 2019. Remove it."
            )
        if (known := bundled_sites().get(self.location)) and not known.has_2019:
            raise InputError(
                "weather",
                f'{known.name} has only a typical year. Set it to "typical", or remove it.',
            )
        return self
