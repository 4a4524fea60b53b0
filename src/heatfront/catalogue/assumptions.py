"""The values behind a result, as users see them."""

from typing import Any, Literal

from heatfront.base.schema import Model
from heatfront.base.words import in_words
from heatfront.catalogue.parameters import Parameters

_GROUPS = {
    "economics": "Economics",
    "search": "Choice of plant",
    "heat": "Heat network",
    "cold": "Cold network",
    "network": "Pipes and connections",
    "individual_heating": "Heating each building alone",
}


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


def list_assumptions(parameters: Parameters) -> list[Assumption]:
    sections = ["economics", "search", "carriers", "heat", "cold", "network", "individual_heating"]
    sections += parameters.technologies.names

    def position(key: str) -> tuple[int, str]:
        section, name = key.split(".")[:2]
        return sections.index(name if section == "technologies" else section), _group(
            key, parameters
        )

    return [
        Assumption(
            key=key,
            group=_group(key, parameters),
            label=parameters.quantity(key).label,
            unit=parameters.quantity(key).unit,
            minimum=parameters.quantity(key).bounds.get(
                "ge", parameters.quantity(key).bounds.get("gt")
            ),
            maximum=parameters.quantity(key).bounds.get(
                "le", parameters.quantity(key).bounds.get("lt")
            ),
            hourly=parameters.quantity(key).hourly,
            **vars(parameters.entries[key]),
        )
        for key in sorted(parameters.entries, key=position)
    ]


def _group(key: str, parameters: Parameters) -> str:
    section, name = key.split(".")[:2]
    if section == "technologies":
        return parameters.technologies[name].label
    return _GROUPS.get(section) or in_words(name)
