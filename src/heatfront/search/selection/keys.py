"""The `[selection]` table of a grid file."""

from functools import cache
from pathlib import Path
from typing import Annotated

from pydantic import Field, field_validator

from heatfront.base.errors import InputError, Problem, quoted, suggest
from heatfront.base.schema import AnyCase, FileName, Model, Number, Seed, Whole
from heatfront.catalogue.entries import quantity
from heatfront.catalogue.parameters import defaults
from heatfront.catalogue.terms import DEFAULT_CATALOGUE
from heatfront.inputs.toml_file import read_toml

Range = tuple[float, float]


@cache
def _usual_ranges() -> dict[str, Range]:
    listed = read_toml(Path(__file__).with_name("ranges.toml"))
    return {key: (low, high) for key, (low, high) in listed.items()}


class Selection(Model):
    file: FileName | None = None
    """Where the selected plants are kept. Left out, beside the grid file, named as its cube is."""
    sites: Annotated[tuple[Annotated[str, AnyCase], ...], Field(min_length=1)] | None = None
    """Those of the grid's sites whose weather is searched in. Left out, all of them."""
    searches: Annotated[Whole, Field(ge=1, le=100_000)] = 110
    """In how many cases plants are searched for, with cold and again without."""
    trials: Annotated[Whole, Field(ge=1, le=10_000)] = 200
    """In how many further cases all the plants that were found are tried."""
    most_plants: Annotated[Whole, Field(ge=10, le=1_000_000)] = 5000
    """For each demand."""
    seed: Seed = 0
    ranges: dict[str, tuple[Number, Number]] = Field(default_factory=dict)
    """The lowest and highest value of a scenario's key, in place of its usual range."""

    @field_validator("ranges")
    @classmethod
    def _ranges_are_possible(cls, ranges: dict[str, Range]) -> dict[str, Range]:
        if not ranges:
            return ranges
        entries = defaults(DEFAULT_CATALOGUE, "EU").entries
        numbers = [key for key, entry in entries.items() if isinstance(entry.value, int | float)]
        known = list(dict.fromkeys([*_usual_ranges(), *numbers]))
        faults = {key: _fault(key, ends, known) for key, ends in ranges.items()}
        if problems := [Problem(key[:60], fault) for key, fault in faults.items() if fault]:
            raise InputError.of(problems)
        return ranges

    def all_ranges(self) -> dict[str, Range]:
        return _usual_ranges() | self.ranges


def _fault(key: str, ends: Range, known: list[str]) -> str | None:
    if key not in known:
        return f"{quoted(key)} is not a number of the catalogue. {suggest(key, known)}"
    low, high = ends
    if low > high:
        return f"{low:g} is above {high:g}. Give the lowest value first."
    bounds = quantity(key).bounds
    for bound, is_met, words in (
        ("ge", low >= bounds.get("ge", low), "at least"),
        ("gt", low > bounds.get("gt", low - 1), "above"),
        ("le", high <= bounds.get("le", high), "at most"),
        ("lt", high < bounds.get("lt", high + 1), "below"),
    ):
        if not is_met:
            return f"its values must be {words} {bounds[bound]:g}. Narrow the range."
    return None
