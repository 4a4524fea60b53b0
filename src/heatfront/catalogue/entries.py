"""What a catalogue is made of: kinds of value, values with their source, and technologies."""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, Literal

DATA = Path(__file__).parent / "data"
SIZE_UNITS = {"kw": "kW", "m2": "m²", "m3": "m³"}
_BOUNDS = ("gt", "ge", "lt", "le")


@cache
def data_file(name: str) -> dict[str, Any]:
    return tomllib.loads((DATA / f"{name}.toml").read_text(encoding="utf-8"))


@dataclass(frozen=True)
class Quantity:
    """A kind of value. `hourly` ones change the simulation; the rest only its appraisal."""

    label: str
    unit: str
    bounds: Mapping[str, float]
    hourly: bool
    length: int | None
    form: str | None


@cache
def quantity(key: str) -> Quantity:
    """The kind of a dotted key. A technology's own entry may narrow the general one."""
    *section, name = key.split(".")
    facts = dict(data_file("quantities")[name])
    if section[0] == "technologies":
        facts |= technologies()[section[1]].defaults.get(name, {})
    bounds = {bound: facts[bound] for bound in _BOUNDS if bound in facts}
    return Quantity(
        facts["label"],
        facts["unit"],
        bounds,
        facts.get("hourly", False),
        facts.get("length"),
        facts.get("form"),
    )


@dataclass(frozen=True)
class Entry:
    """A value and where it comes from."""

    value: Any
    basis: Literal["published", "assumed", "calibrated", "given"]
    source: str

    @classmethod
    def cited(cls, value: Any, source: str, note: str = "") -> "Entry":
        cited = data_file("sources")[source]
        return cls(value, cited["basis"], f"{cited['text']}: {note}" if note else cited["text"])


def entries_in(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Entry]]:
    """Every `{ value, source }` below a table of a data file, under its dotted key."""
    for name, item in table.items():
        if isinstance(item, dict) and "value" in item:
            value = round(item["value"] * item["times"], 4) if "times" in item else item["value"]
            yield prefix + name, Entry.cited(value, item["source"], item.get("note", ""))
        elif isinstance(item, dict):
            yield from entries_in(item, f"{prefix}{name}.")


@dataclass(frozen=True)
class Technology:
    name: str
    label: str
    short_label: str
    role: Literal["collector", "store", "base", "peak", "chiller"]
    size: str
    colour: str
    carrier: str | None = None
    conversion: str | None = None
    needs: str | None = None
    optional: Sequence[str] = ()
    defaults: Mapping[str, Any] = field(default_factory=dict)

    @property
    def size_key(self) -> str:
        return f"{self.name}_{self.size}"

    @property
    def output_key(self) -> str:
        return f"{self.name}_mwh"

    @property
    def size_unit(self) -> str:
        return SIZE_UNITS[self.size]

    @property
    def noun(self) -> str:
        """The label within a sentence."""
        return self.label if self.name == "fresnel" else self.label.lower()

    @property
    def makes_heat(self) -> bool:
        return self.role in ("collector", "base", "peak")

    def key(self, name: str) -> str:
        return f"technologies.{self.name}.{name}"


@cache
def technologies() -> dict[str, Technology]:
    return {name: Technology(name, **facts) for name, facts in data_file("technologies").items()}


def with_role(*roles: str) -> list[Technology]:
    return [technology for technology in technologies().values() if technology.role in roles]


def heat_pumps() -> list[Technology]:
    return [unit for unit in with_role("base") if unit.carrier == "electricity"]


def carriers() -> list[str]:
    return list(data_file("common")["carriers"])
