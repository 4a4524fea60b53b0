"""What a catalogue is made of: kinds of value, and values with their source."""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal

DATA = Path(__file__).parent / "data"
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
    optimal_only: bool


@cache
def quantity(key: str) -> Quantity:
    """The kind of a key of the catalogue. A technology's own entry may narrow the general one."""
    *section, name = key.split(".")
    facts = dict(data_file("quantities")[name])
    if section[0] == "technologies":
        facts |= data_file("technologies")[section[1]]["defaults"].get(name, {})
    bounds = {bound: facts[bound] for bound in _BOUNDS if bound in facts}
    return Quantity(
        facts["label"],
        facts["unit"],
        bounds,
        facts.get("hourly", False),
        facts.get("length"),
        facts.get("form"),
        facts.get("optimal_only", False),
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


def entries_in(
    table: Mapping[str, Any], prefix: str = "", price_index: Mapping[str, float] | None = None
) -> Iterator[tuple[str, Entry]]:
    """Every `{ value, source }` below a table of a data file, under its dotted key.

    A value is multiplied by its `times`, and by the `price_index` of the year in its `euros_of`.
    """
    for name, item in table.items():
        if isinstance(item, dict) and "value" in item:
            yield prefix + name, _entry(item, price_index or {})
        elif isinstance(item, dict):
            yield from entries_in(item, f"{prefix}{name}.", price_index)


def _entry(item: Mapping[str, Any], price_index: Mapping[str, float]) -> Entry:
    value, factor, note = item["value"], item.get("times", 1), item.get("note", "")
    if year := item.get("euros_of"):
        index = price_index[str(year)]
        factor *= index
        note = "; ".join(filter(None, [note, f"euros of {year} × {index:g}"]))
    if factor != 1 and isinstance(value, list):
        value = [[size, round(at_size * factor, 4)] for size, at_size in value]
    elif factor != 1:
        value = round(value * factor, 4)
    return Entry.cited(value, item["source"], note)
