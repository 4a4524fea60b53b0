"""The `[technologies]` table, in which a planner may add units that are like the catalogue's."""

from collections.abc import Collection
from dataclasses import replace
from functools import cache
from itertools import cycle
from typing import Annotated, Any

from pydantic import ConfigDict, model_validator

from heatfront.base.errors import InputError, Problem, nearest, quoted, suggest
from heatfront.base.schema import AnyCase, ProjectName, Text, made_model
from heatfront.base.words import in_words
from heatfront.catalogue.overrides import Overrides, Technologies, technology_table
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import (
    OWN_HEAT,
    Technology,
    TechnologySet,
    technologies,
)
from heatfront.model.own_names import with_own_entries

# Paul Tol's light and medium-contrast palettes, which the catalogue's own units do not use.
_COLOURS = ("#BBCC33", "#EE8866", "#6699CC", "#994455", "#99DDFF", "#997700", "#FFAABB", "#004488")


class OwnTechnologies(Technologies):
    """Any other name is a unit of your own: it has `like`, and may have `carrier` and `label`."""

    model_config = ConfigDict(extra="allow")

    @model_validator(mode="before")
    @classmethod
    def _own_units_are_checked(cls, given: Any) -> Any:
        return with_own_entries(given, technologies().names, _table_for)

    def all(self) -> TechnologySet:
        """The catalogue's technologies, and then the planner's own."""
        if not self.model_extra:
            return technologies()
        own = zip(self.model_extra.items(), cycle(_COLOURS))
        return TechnologySet([*technologies(), *(_unit(*entry, colour) for entry, colour in own)])

    def unknown_carriers(self, known: Collection[str]) -> list[Problem]:
        return [
            Problem(
                f"technologies.{name}.carrier",
                f"{quoted(keys.carrier)} is not known. {suggest(keys.carrier, known)} For a fuel "
                "of your own, add its table under [carriers].",
            )
            for name, keys in (self.model_extra or {}).items()
            if keys.carrier and keys.carrier not in known
        ]

    def added_to(self, usual: Parameters) -> Parameters:
        """Each own unit starts from the catalogue's values for the one that it is like."""
        if not self.model_extra:
            return usual
        units, entries, gaps = self.all(), dict(usual.entries), dict(usual.gaps)
        for unit in (unit for unit in units if unit.like):
            for name in usual.section(f"technologies.{unit.like}"):
                its, own = f"technologies.{unit.like}.{name}", unit.key(name)
                entries[own] = usual.entries[its]
                if its in gaps:
                    gaps[own] = gaps[its].replace(its, own)
        return replace(usual, entries=entries, gaps=gaps, technologies=units)


def _table_for(name: str, keys: Any) -> type[Overrides]:
    kinds = [unit.name for unit in technologies() if not unit.takes(OWN_HEAT)]
    like = keys.get("like") if isinstance(keys, dict) else None
    if like is None:
        match = nearest(name, technologies().names, cutoff=0.75)
        cure = f'Did you mean "{match}"? ' if match else ""
        raise InputError(
            "",
            f"unknown key. {cure}For a unit of your own, set like to one of: {', '.join(kinds)}.",
        )
    kind = str(like).strip().lower()
    if kind not in kinds:
        cause = "can be in a plant only once" if kind in technologies() else "is not known"
        raise InputError("like", f"{quoted(like)} {cause}. {suggest(kind, kinds)}")
    unit = technologies()[kind]
    if keys.get("carrier") is not None and not _burns_one_carrier(unit):
        raise InputError("carrier", f"a {unit.noun} has no fuel to change. Remove it.")
    if unit.sells_power and str(keys.get("carrier")).strip().lower() == "electricity":
        raise InputError(
            "carrier", "a CHP unit cannot run on the power that it sells. Give a fuel."
        )
    return _own_table(unit)


def _burns_one_carrier(unit: Technology) -> bool:
    return unit.role != "collector" and sum(not exchange.sold for exchange in unit.exchanges) == 1


@cache
def _own_table(kind: Technology) -> type[Overrides]:
    word: Any = Annotated[Text, AnyCase]
    own = {"like": (word, ...), "carrier": (word | None, None), "label": (ProjectName | None, None)}
    return made_model(f"Own{technology_table(kind).__name__}", technology_table(kind), own)


def _unit(name: str, keys: Any, colour: str) -> Technology:
    kind, label = technologies()[keys.like], keys.label or in_words(name)
    exchanges = (
        replace(exchange, carrier=keys.carrier) if keys.carrier and not exchange.sold else exchange
        for exchange in kind.exchanges
    )
    # It needs its own value of a key that its kind needs. An offer is not shared, so it has none.
    needs = kind.needs if kind.needs and kind.needs.startswith(kind.key("")) else None
    return replace(
        kind,
        name=name,
        label=label,
        short_label=label,
        in_a_sentence=keys.label,
        colour=colour,
        exchanges=tuple(exchanges),
        rule=None,
        needs=needs and needs.replace(kind.key(""), f"technologies.{name}."),
        uses=(),
        like=kind.name,
    )
