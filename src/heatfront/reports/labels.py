"""Labels that tell units apart, although a planner may give one label to several."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from heatfront.catalogue.facts import TechnologyFacts, facts_of

if TYPE_CHECKING:
    from heatfront.model.case import Case

_WORDS = ("label", "short_label", "noun")


def told_apart(units: Sequence[TechnologyFacts]) -> list[TechnologyFacts]:
    """The same units. Where two share a label, each has its name after it."""
    counts = Counter((words, getattr(unit, words)) for unit in units for words in _WORDS)
    return [
        unit.model_copy(
            update={
                words: f"{text} ({unit.name})"
                for words in _WORDS
                if counts[words, text := getattr(unit, words)] > 1
            }
        )
        for unit in units
    ]


def facts_by_name(case: "Case") -> dict[str, TechnologyFacts]:
    return {unit.name: unit for unit in told_apart([facts_of(t) for t in case.technologies])}
