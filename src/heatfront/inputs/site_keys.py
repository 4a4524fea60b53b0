"""The `[site]` table, which every use case shares."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, PrivateAttr, model_validator

from heatfront.base.errors import InputError
from heatfront.base.schema import FileName, Number, Text
from heatfront.catalogue.countries import country_code
from heatfront.inputs.series.keys import TableKeys
from heatfront.inputs.sites import WeatherYear, find_site

CUBE_PREFIX = "cube:"


def _location(name: str) -> str:
    return name.lower() if name.lower().startswith(CUBE_PREFIX) else find_site(name).location


def _weather_year(value: object) -> object:
    """TOML reads an unquoted 2019 as a number."""
    return str(value).strip().lower() if isinstance(value, int | str) else value


WeatherKey = Annotated[WeatherYear, BeforeValidator(_weather_year)]


class PlaceKeys(TableKeys):
    weather_file: FileName | None = None
    """EPW, PVGIS, TMY3, NSRDB, DWD TRY or a plain table; over HTTP, the id of an upload."""
    latitude: Annotated[Number, Field(ge=-90, le=90)] | None = None
    """Degrees north. With no weather file, the typical year comes from PVGIS."""
    longitude: Annotated[Number, Field(ge=-180, le=180)] | None = None
    """Degrees east."""
    country: Annotated[Text, AfterValidator(country_code)] | None = None
    """The country whose prices apply, as a two-letter code. A bundled site implies its own."""


class Site(PlaceKeys):
    """A bundled location, a weather file, or coordinates for PVGIS."""

    location: Annotated[Text, AfterValidator(_location)] | None = None
    """A bundled site, such as "rome"; or "cube:NAME", for a site that only the cube in use has."""
    weather: WeatherKey | None = None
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
        if self.location is not None and own:
            other = "weather_file" if self.weather_file else "latitude and longitude"
            raise InputError(
                "location", f"it has its own weather, so it cannot go with {other}. Remove one."
            )
        return self
