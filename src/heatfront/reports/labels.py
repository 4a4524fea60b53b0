"""Labels that tell units apart, and fit a table, whatever a planner has called them."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from heatfront.catalogue.facts import TechnologyFacts, facts_of

if TYPE_CHECKING:
    from heatfront.model.case import Case
    from heatfront.model.plant import Plant

_WORDS = ("label", "short_label", "noun")
_TAKEN = ("Recommended", "Baseline", "Today's plant")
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
    short = {words: cut(getattr(unit, words), most) for words, most in _LONGEST.items()}
    return unit.model_copy(update=short)


def cut(text: str, most: int) -> str:
    """To so many letters. A number in brackets at its end, which tells it apart, is kept."""
    if len(text) <= most:
        return text
    end = "".join(re.findall(r" \(\d+\)$", text))
    return f"{text[: most - 1 - len(end)].rstrip()}…{end}"


def plant_names(plants: Sequence["Plant"], unnamed: str = "{}") -> list[str]:
    """One that has no name goes by its number, and so do those that share one."""
    names = [p.name or unnamed.format(number) for number, p in enumerate(plants, start=1)]
    counts = Counter([*names, *_TAKEN])
    return [
        f"{name} ({number})" if counts[name] > 1 else name
        for number, name in enumerate(names, start=1)
    ]


def facts_by_name(case: "Case") -> dict[str, TechnologyFacts]:
    facts = [facts_of(unit, case.parameters.existing(unit)) for unit in case.technologies]
    return {unit.name: unit for unit in told_apart(facts)}
