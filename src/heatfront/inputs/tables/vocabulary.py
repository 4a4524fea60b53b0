"""The names and units that the readers know. They are kept as data, in `vocabulary.toml`."""

import re
import tomllib
from importlib.resources import files
from typing import Any

VOCABULARY: dict[str, dict[str, Any]] = tomllib.loads(
    files("heatfront.inputs.tables").joinpath("vocabulary.toml").read_text(encoding="utf-8")
)


def any_of(section: str, entry: str) -> str:
    """An expression that fits each word of an entry."""
    return f"(?:{'|'.join(VOCABULARY[section][entry])})"


def is_time_part(name: str, part: str) -> bool:
    return part in VOCABULARY["time"] and bool(re.fullmatch(any_of("time", part), name, re.I))


def words_in(name: str) -> list[str]:
    """`SpotPriceEUR` and `spot price [eur]` have the same words."""
    return re.findall(r"[^\W_]+|[€$£%]", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name).lower())


def has_word(name: str, section: str, entry: str) -> bool:
    return any(re.fullmatch(any_of(section, entry), word) for word in words_in(name))
