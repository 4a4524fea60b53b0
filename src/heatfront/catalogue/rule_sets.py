"""Laws on where a network's heat may come from, as data. Each file in `data/rules` is one."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from heatfront.catalogue.entries import DATA, data_file

Measure = Literal["renewable", "renewable_without_waste", "biomass", "chp", "efficient_chp", "co2"]
"""Each is a share of the heat produced, but `co2`, which is in kg for each MWh sold."""
Relation = Literal["at_least", "above", "at_most"]
ALWAYS = 9999
"""The last year in which something holds, if it never ends."""
NO_OPINION = "A verdict is an indication, and no legal opinion."

_MEASURES: dict[Measure, str] = {
    "renewable": "renewable and waste heat",
    "renewable_without_waste": "renewable heat without waste heat",
    "biomass": "biomass heat",
    "chp": "fossil CHP heat",
    "efficient_chp": "high-efficiency fossil CHP heat",
}


@dataclass(frozen=True)
class Condition:
    of: tuple[Measure, ...]
    """These are added up."""
    relation: Relation
    bound: float

    @property
    def is_of_co2(self) -> bool:
        return self.of == ("co2",)

    @property
    def sign(self) -> int:
        """1 for a most, and -1 for a least."""
        return 1 if self.relation == "at_most" else -1

    def amount_in_words(self, value: float) -> str:
        return f"{value:.10g} kg" if self.is_of_co2 else f"{value * 100:.10g} %"

    def in_words(self) -> str:
        if self.is_of_co2:
            return f"at most {self.bound:.10g} kg of CO2 for each MWh sold"
        what = " together with ".join(_MEASURES[measure] for measure in self.of)
        relation = "" if self.bound == 1 and self.sign < 0 else self.relation.replace("_", " ")
        return f"{relation} {self.amount_in_words(self.bound)} of {what}".strip()


Way = tuple[Condition, ...]
"""One way to comply. All its conditions must hold."""


def way_in_words(way: Way) -> str:
    return ", and ".join(condition.in_words() for condition in way)


@dataclass(frozen=True)
class Step:
    ways: tuple[Way, ...]
    """Any one of them will do."""
    from_year: int = 0
    """Zero if it holds already."""
    until_year: int = ALWAYS
    only_if_new: bool = False
    only_if_longer_than_km: float | None = None

    def holds_in(self, years: Sequence[int]) -> bool:
        """In any of these years, which follow one another."""
        return self.from_year <= years[-1] and years[0] <= self.until_year


@dataclass(frozen=True)
class RuleSet:
    name: str
    title: str
    short_title: str
    noun: str
    """Its title within a sentence."""
    law: str
    read_in: str
    """When the law stood as the steps have it."""
    steps: tuple[Step, ...]
    country: str | None = None
    """Whose law it is, if it is one country's. Every plant gets a verdict all the same."""

    def steps_for(self, *, is_new: bool, trench_m: float) -> list[Step]:
        """Those that bind such a network."""
        return [
            step
            for step in self.steps
            if (is_new or not step.only_if_new)
            and (step.only_if_longer_than_km or -1) < trench_m / 1000
        ]


@cache
def rule_sets() -> dict[str, RuleSet]:
    names = sorted(path.stem for path in (DATA / "rules").glob("*.toml"))
    return {name: _rule_set(name, **data_file(f"rules/{name}")) for name in names}


def _rule_set(name: str, steps: list[dict[str, Any]], **facts: str) -> RuleSet:
    return RuleSet(name, steps=tuple(_step(**step) for step in steps), **facts)


def _step(ways: list[list[dict[str, Any]]], **facts: Any) -> Step:
    return Step(tuple(tuple(_condition(**each) for each in way) for way in ways), **facts)


def _condition(of: list[Measure], **bounds: Any) -> Condition:
    relation: Any
    ((relation, bound),) = bounds.items()
    return Condition(tuple(of), relation, bound)
