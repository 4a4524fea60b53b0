"""Families of plants: size steps relative to the demand, and the plants that they make."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import isfinite, prod
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, PlainValidator, model_validator

from heatfront.base.arrays import Floats, Mask, Series, no_amount
from heatfront.base.errors import InputError, quoted
from heatfront.base.schema import AnyCase, Model, Switch, made_model
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import Technology, TechnologySet, technologies
from heatfront.inputs.calendar import DAYS, MONTH_OF_HOUR
from heatfront.model.designs import Designs, Drafts
from heatfront.model.plant import SWITCHES
from heatfront.model.table import Table
from heatfront.operation.rules.switches import switches_that_matter
from heatfront.physics import stores
from heatfront.physics.drivers import Drivers

_RULED = TechnologySet(unit for unit in technologies() if unit.rule)
COLUMNS = (*_RULED.names, *SWITCHES)
"""What describes a plant in relative sizes."""
_WORDS = {"peak": ("rest",), "chiller": ("rest",)}
# A load with next to no summer demand would otherwise get no field and no store.
_LEAST_SUMMER_DAY = 0.2
_JUNE_TO_AUGUST = np.isin(MONTH_OF_HOUR, (6, 7, 8))
_DECEMBER_TO_FEBRUARY = np.isin(MONTH_OF_HOUR, (12, 1, 2))


def _steps(words: Sequence[str]) -> Any:
    def check(step: object) -> float | str:
        if isinstance(step, str) and step.lower() in words:
            return step.lower()
        if (
            type(step) in (int, float)
            and isfinite(number := float(str(step)))
            and 0 <= number <= 1e4
        ):
            return number
        choices = "".join(f' or "{word}"' for word in words)
        raise ValueError(
            f"{quoted(step)} is not a size step. Give a number from 0 to 10,000{choices}."
        )

    return Annotated[tuple[Annotated[Any, PlainValidator(check)], ...], Field(min_length=1)], (0.0,)


_Collector: Any = Literal[tuple(t.name for t in _RULED.with_role("collector"))]
_Peak: Any = Literal[tuple(t.name for t in _RULED.with_role("peak"))]
_Choices = Annotated[tuple[Switch, ...], Field(min_length=1, max_length=2)]
_STEPPED = [t for t in _RULED if t.role != "collector"]

if TYPE_CHECKING:

    class _Steps(Model):
        field: tuple[float, ...] = ()

else:
    _Steps = made_model(
        "Steps",
        Model,
        {
            "field": _steps(()),
            **dict.fromkeys(SWITCHES, (_Choices, (False,))),
            **{t.name: _steps(_WORDS.get(t.role, ())) for t in _STEPPED},
        },
    )


class Steps(_Steps):
    """Lists of steps: `field` for the collectors, one for each other unit, and dispatch choices."""

    peak: tuple[Annotated[_Peak, AnyCase], ...] = ()
    """Each of these in turn is the peak unit, sized to the largest load that is left to it."""

    def given(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.model_fields_set}


class Family(Steps):
    """Every combination of its steps is a plant."""

    serves: Annotated[Literal["any", "heat", "heat-and-cold"], AnyCase] = "any"
    collectors: tuple[Annotated[_Collector, AnyCase], ...] = ()

    @model_validator(mode="after")
    def _field_has_a_collector(self) -> Self:
        if any(self.field) != bool(self.collectors):
            raise InputError("", "`collectors` and `field` go together. Give both, or neither.")
        return self

    def axes(self, *, with_cold: bool) -> dict[str, Sequence[Any]] | None:
        """The lists to combine, or None if the family is not meant for such a demand."""
        if self.serves == ("heat" if with_cold else "heat-and-cold"):
            return None
        steps = {
            t.name: getattr(self, t.name) if with_cold or t.role != "chiller" else (0.0,)
            for t in _STEPPED
        }
        choices = {name: getattr(self, name) for name in SWITCHES}
        kinds = {"collector": self.collectors or ("",), "peak": self.peak or ("",)}
        return {**kinds, "field": self.field, **steps, **choices}


def combination_count(families: Sequence[Family], *, with_cold: bool) -> int:
    """How many plants the families make, repeats included, without making them."""
    axes = (family.axes(with_cold=with_cold) for family in families)
    return sum(prod(map(len, lists.values())) for lists in axes if lists)


@dataclass(frozen=True, eq=False)
class RelativeDesigns(Table):
    """Plants whose sizes are steps, which `size_at_step_one` turns into kW, m² or m³."""

    steps: Series
    """By technology, for each that the rules run."""
    switches: dict[str, Mask]

    def __len__(self) -> int:
        return len(self.switches[SWITCHES[0]])

    def drafts(self, drivers: Drivers, parameters: Parameters) -> Drafts:
        sizes = {
            t.name: self.steps[t.name] * size_at_step_one(t, drivers, parameters)
            if t.rule
            else no_amount(len(self))
            for t in parameters.technologies
        }
        return Drafts(Designs.by_rules(sizes, self.switches), no_amount(len(self)))

    @classmethod
    def distinct(cls, columns: Mapping[str, Floats]) -> Self:
        """Each plant once, in a fixed order, from a column for each step and each switch."""
        # Peak units come last, so that plants which differ only in them lie side by side.
        peaks = [unit.name for unit in _RULED.with_role("peak")]
        names = sorted(columns, key=peaks.__contains__)
        rows = np.column_stack([columns[name] for name in names]).round(9)
        rows = rows[np.lexsort(rows.T[::-1])]
        is_new = np.concatenate([[True], (rows[1:] != rows[:-1]).any(axis=1)])[: len(rows)]
        kept = dict(zip(names, rows[is_new].T.copy(), strict=True))
        return cls(
            {n: kept[n] for n in columns if n not in SWITCHES}, {n: kept[n] > 0 for n in SWITCHES}
        )

    def by_name(self) -> dict[str, Any]:
        return self.steps | self.switches


@dataclass(frozen=True)
class FamilyPlants:
    """The plants of some families, as the builder of a cube takes them."""

    families: tuple[Family, ...]

    def count(self, *, with_cold: bool) -> int:
        return len(relative_plants(self.families, with_cold=with_cold))

    def drafts(self, rows: slice, drivers: Drivers, parameters: Parameters) -> Drafts:
        plants = relative_plants(self.families, with_cold=bool(drivers.cold_kw.any()))
        return plants.take(rows).drafts(drivers, parameters)


@lru_cache(maxsize=8)
def relative_plants(families: tuple[Family, ...], *, with_cold: bool) -> RelativeDesigns:
    """Each distinct plant once, in a fixed order."""
    tables = [_combine(axes) for f in families if (axes := f.axes(with_cold=with_cold))]
    return RelativeDesigns.distinct(
        {name: np.concatenate([[], *(table[name] for table in tables)]) for name in COLUMNS}
    )


def _combine(axes: dict[str, Sequence[Any]]) -> dict[str, Any]:
    picks = np.indices([len(steps) for steps in axes.values()]).reshape(len(axes), -1)
    as_number = {"rest": np.nan}
    table = {
        name: np.array([as_number.get(step, step) for step in steps])[pick]
        for (name, steps), pick in zip(axes.items(), picks, strict=True)
    }
    collector, peak, field = table.pop("collector"), table.pop("peak"), table.pop("field")
    for technology in _RULED.with_role("collector"):
        table[technology.name] = np.where(collector == technology.name, field, 0)
    for store in _RULED.with_role("store"):
        table[store.name] = table[store.name] * np.where(field > 0, field, 1)
    for group in (_RULED.with_role("base", "peak"), _RULED.with_role("chiller")):
        for unit in group:
            others = np.nansum([table[other.name] for other in group], axis=0)
            rest = np.maximum(1 - others, 0)
            table[unit.name] = np.where(np.isnan(table[unit.name]), rest, table[unit.name])
    for unit in _RULED.with_role("peak"):
        table[unit.name] = np.where(peak == unit.name, np.inf, table[unit.name])
    return table | switches_that_matter({name: table[name] > 0 for name in SWITCHES}, table)


def size_at_step_one(technology: Technology, drivers: Drivers, parameters: Parameters) -> float:
    """A field that meets a mean summer day, a store that holds one, or the peak load."""
    if technology.role == "chiller":
        return float(drivers.cold_kw.max())
    if technology.role in ("base", "peak"):
        available_kw = drivers.offered_kw.get(technology.name, drivers.heat_kw)
        return float(min(drivers.heat_kw.max(), available_kw.max()))
    summer = _DECEMBER_TO_FEBRUARY if drivers.southern else _JUNE_TO_AUGUST
    day_kwh = max(
        float(24 * drivers.heat_kw[summer].mean()),
        float(_LEAST_SUMMER_DAY * drivers.heat_kw.sum() / DAYS),
    )
    if technology.role == "store":
        kwh_per_m3 = stores.kwh_per_m3(technology, parameters)
        return day_kwh / kwh_per_m3 if kwh_per_m3 else 0.0
    day_kwh_per_m2 = 24 * float(drivers.yield_kw_per_m2[technology.name][summer].mean())
    return day_kwh / day_kwh_per_m2 if day_kwh_per_m2 > 0 else 0.0
