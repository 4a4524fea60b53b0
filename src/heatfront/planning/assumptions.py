"""The values behind a result, as users see them."""

from typing import Any, Literal

from heatfront.catalogue.countries import EU
from heatfront.catalogue.entries import quantity, technologies
from heatfront.catalogue.parameters import Parameters, default_heat_method, defaults
from heatfront.inputs.site_keys import CUBE_PREFIX, Site
from heatfront.inputs.sites import bundled_sites
from heatfront.schema import Model, validate
from heatfront.words import in_words

_GROUPS = {"economics": "Economics", "heat": "Heat network", "cold": "Cold network"}


class Assumption(Model):
    key: str
    """The scenario key that sets it."""
    group: str
    label: str
    value: Any
    unit: str
    basis: Literal["published", "assumed", "calibrated", "given"]
    source: str
    minimum: float | None
    maximum: float | None
    hourly: bool
    """Whether it changes the hourly simulation, so that a new value needs live search."""


def site_defaults(
    location: str | None, country: str | None, catalogue: str, heat_method: str | None
) -> Parameters:
    """The defaults at a bundled site, or else in a country."""
    if location and location.startswith(CUBE_PREFIX):
        location = None
    keys: dict[str, Any] = {"location": location} if location else {"latitude": 0, "longitude": 0}
    site = validate(Site, keys | {"country": country})
    home = bundled_sites()[site.location].country if site.location else site.country
    method = heat_method or default_heat_method(location)
    return defaults(catalogue, site.country or home or EU, site.location, home, method)


def list_assumptions(parameters: Parameters) -> list[Assumption]:
    sections = ["economics", "carriers", "heat", "cold", *technologies()]

    def position(key: str) -> tuple[int, str]:
        section, name = key.split(".")[:2]
        return sections.index(name if section == "technologies" else section), _group(key)

    return [
        Assumption(
            key=key,
            group=_group(key),
            label=quantity(key).label,
            unit=quantity(key).unit,
            minimum=quantity(key).bounds.get("ge", quantity(key).bounds.get("gt")),
            maximum=quantity(key).bounds.get("le", quantity(key).bounds.get("lt")),
            hourly=quantity(key).hourly,
            **vars(parameters.entries[key]),
        )
        for key in sorted(parameters.entries, key=position)
    ]


def _group(key: str) -> str:
    section, name = key.split(".")[:2]
    if section == "technologies":
        return technologies()[name].label
    return _GROUPS.get(section) or in_words(name)
