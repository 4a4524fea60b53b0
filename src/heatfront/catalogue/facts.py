"""A technology as results and forms describe it."""

from functools import lru_cache

from heatfront.base.schema import Model
from heatfront.catalogue.technologies import Technology, technologies


class TechnologyFacts(Model):
    name: str
    label: str
    short_label: str
    noun: str
    """The label within a sentence."""
    role: str
    size_key: str
    size_unit: str
    colour: str
    needs: str | None
    """The key that must be given before a search includes it."""
    exact_only: bool
    """Whether only the exact search includes it."""
    sells_power: bool
    existing: float = 0.0
    """The size of it that stands already."""


@lru_cache(maxsize=256)
def facts_of(unit: Technology, existing: float = 0.0) -> TechnologyFacts:
    named = TechnologyFacts.model_fields.keys() - {"exact_only", "existing"}
    return TechnologyFacts(
        exact_only=unit.rule is None,
        existing=existing,
        **{name: getattr(unit, name) for name in named},
    )


def catalogue_facts() -> list[TechnologyFacts]:
    return [facts_of(unit) for unit in technologies()]
