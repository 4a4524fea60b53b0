"""Technologies as data. Code asks what a unit does, and never what it is called."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any, Literal

from heatfront.catalogue.entries import data_file

SIZE_UNITS = {"kw": "kW", "m2": "m²", "m3": "m³"}
OWN_HEAT = "heat"
"""The carrier that a unit takes from the plant itself, and that is therefore not bought."""
Side = Literal["heat", "cold"]
SIDES: tuple[Side, Side] = ("heat", "cold")
Role = Literal["collector", "store", "base", "peak", "chiller"]


@dataclass(frozen=True)
class Exchange:
    """A carrier that a unit takes in or gives out, and how much for each MWh of its output."""

    carrier: str
    sold: bool = False
    times: str | None = None
    over: str | None = None
    share: Literal["hourly", "rest"] | None = None


@dataclass(frozen=True, eq=False)
class Technology:
    """The head of `data/technologies.toml` explains each field."""

    name: str
    label: str
    short_label: str
    role: Role
    size: str
    colour: str
    exchanges: tuple[Exchange, ...] = ()
    rule: str | None = None
    optics: str | None = None
    source: str | None = None
    needs: str | None = None
    layouts: Sequence[str] = ()
    uses: Sequence[str] = ()
    firm: bool = False
    largest_built: float | None = None
    priced_sizes: Sequence[float] = ()
    hottest_supply_c: float | None = None
    coldest_air_c: float | None = None
    optional: Sequence[str] = ()
    in_a_sentence: str | None = None
    defaults: Mapping[str, Any] = field(default_factory=dict)
    like: str | None = None
    """Of a planner's own unit: the catalogue's technology whose kind and defaults it has."""

    @cached_property
    def size_key(self) -> str:
        return f"{self.name}_{self.size}"

    @property
    def size_unit(self) -> str:
        return SIZE_UNITS[self.size]

    @property
    def noun(self) -> str:
        """The label within a sentence."""
        return self.in_a_sentence or self.label.lower()

    @cached_property
    def makes(self) -> Side | None:
        """None for a store."""
        return None if self.role == "store" else "cold" if self.role == "chiller" else "heat"

    @cached_property
    def has_hourly_input(self) -> bool:
        """Whether its input changes with the weather, and so has to be simulated."""
        return any(exchange.share == "hourly" for exchange in self.exchanges)

    @cached_property
    def sells_power(self) -> bool:
        return any(exchange.sold for exchange in self.exchanges)

    @cached_property
    def taken(self) -> frozenset[str]:
        """The carriers that it takes in."""
        return frozenset(e.carrier for e in self.exchanges if not e.sold)

    def takes(self, carrier: str) -> bool:
        return carrier in self.taken

    def key(self, name: str) -> str:
        """The scenario key of one of its values."""
        return f"technologies.{self.name}.{name}"

    def sized_key(self, name: str) -> str:
        """Likewise, of a value whose name ends in the unit of its size, such as `max_kw`."""
        return self.key(f"{name}_{self.size}")


class TechnologySet:
    """Technologies in a fixed order, which is that of every table and chart."""

    def __init__(self, units: Iterable[Technology]) -> None:
        self._by_name = {unit.name: unit for unit in units}
        self.names = tuple(self._by_name)

    def __iter__(self) -> Iterator[Technology]:
        return iter(self._by_name.values())

    def __getitem__(self, name: str) -> Technology:
        return self._by_name[name]

    def __contains__(self, name: object) -> bool:
        return name in self._by_name

    def with_role(self, *roles: Role) -> list[Technology]:
        return [unit for unit in self if unit.role in roles]

    def making(self, *sides: Side) -> list[Technology]:
        return [unit for unit in self if unit.makes in sides]

    def run_by(self, *rules: str) -> list[Technology]:
        """Those that these steps of the rules run."""
        return [unit for unit in self if unit.rule in rules]

    def standing_for(self, use: str, side: Side) -> Technology:
        return next(unit for unit in self.making(side) if use in unit.uses)


@cache
def technologies() -> TechnologySet:
    """The catalogue's."""
    return TechnologySet(_read(name, **facts) for name, facts in data_file("technologies").items())


def _read(name: str, **facts: Any) -> Technology:
    exchanges = [
        Exchange(carrier, direction == "gives", **amount)
        for direction in ("takes", "gives")
        for carrier, amount in facts.pop(direction, {}).items()
    ]
    return Technology(name, exchanges=tuple(exchanges), **facts)


def carriers() -> tuple[str, ...]:
    """The catalogue's."""
    return tuple(data_file("common")["carriers"])
