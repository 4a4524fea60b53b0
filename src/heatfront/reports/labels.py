"""Labels that tell units apart, and fit a table, whatever a planner has called them."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from heatfront.catalogue.facts import TechnologyFacts, facts_of

if TYPE_CHECKING:
    from heatfront.model.case import Case

_WORDS = ("label", "short_label", "noun")
_LONGEST = {"label": 32, "short_label": 24}


def told_apart(units: Sequence[TechnologyFacts]) -> list[TechnologyFacts]:
    """The same units. A long label is cut, and where two share one each has its name after it."""
    units = [_shortened(unit) for unit in units]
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


def _shortened(unit: TechnologyFacts) -> TechnologyFacts:
    cut = {
        words: f"{text[: most - 1].rstrip()}…"
        for words, most in _LONGEST.items()
        if len(text := getattr(unit, words)) > most
    }
    return unit.model_copy(update=cut)


def facts_by_name(case: "Case") -> dict[str, TechnologyFacts]:
    facts = [facts_of(unit, case.parameters.existing(unit)) for unit in case.technologies]
    return {unit.name: unit for unit in told_apart(facts)}
