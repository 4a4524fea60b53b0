"""Families of plants: size steps relative to the demand, and the plants that they make."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from math import isfinite, prod
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, PlainValidator, create_model, model_validator

from heatfront.catalogue.entries import Technology, heat_pumps, technologies, with_role
from heatfront.catalogue.parameters import Parameters
from heatfront.columns import Columns, Mask
from heatfront.engine.choices import CHOICES
from heatfront.errors import InputError, quoted
from heatfront.inputs.calendar import DAYS, MONTH_OF_HOUR
from heatfront.physics import stores
from heatfront.physics.drivers import Drivers
from heatfront.schema import AnyCase, Model, Switch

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


_Collector: Any = Literal[tuple(t.name for t in with_role("collector"))]
_Peak: Any = Literal[tuple(t.name for t in with_role("peak"))]
_Choices = Annotated[tuple[Switch, ...], Field(min_length=1, max_length=2)]
_STEPPED = [t for t in technologies().values() if t.role != "collector"]

if TYPE_CHECKING:

    class _Steps(Model):
        field: tuple[float, ...] = ()

else:
    _Steps = create_model(
        "Steps",
        __base__=Model,
        field=_steps(()),
        **dict.fromkeys(CHOICES, (_Choices, (False,))),
        **{t.name: _steps(_WORDS.get(t.role, ())) for t in _STEPPED},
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
        choices = {name: getattr(self, name) for name in CHOICES}
        kinds = {"collector": self.collectors or ("",), "peak": self.peak or ("",)}
        return {**kinds, "field": self.field, **steps, **choices}


def combination_count(families: Sequence[Family], *, with_cold: bool) -> int:
    """How many plants the families make, repeats included, without making them."""
    axes = (family.axes(with_cold=with_cold) for family in families)
    return sum(prod(map(len, lists.values())) for lists in axes if lists)


@lru_cache(maxsize=8)
def relative_plants(families: tuple[Family, ...], *, with_cold: bool) -> Columns:
    """Each distinct plant once, in a fixed order, with its steps by technology."""
    # Peak units come last, so that plants which differ only in them lie side by side.
    names = sorted(
        [*technologies(), *CHOICES], key=[t.name for t in with_role("peak")].__contains__
    )
    tables = [_combine(axes) for f in families if (axes := f.axes(with_cold=with_cold))]
    rows = np.concatenate(
        [np.empty((0, len(names)))] + [np.column_stack([t[n] for n in names]) for t in tables]
    ).round(9)
    rows = rows[np.lexsort(rows.T[::-1])]
    distinct = np.concatenate([[True], (rows[1:] != rows[:-1]).any(axis=1)])[: len(rows)]
    return dict(zip(names, rows[distinct].T.copy(), strict=True))


def _combine(axes: dict[str, Sequence[Any]]) -> Columns:
    picks = np.indices([len(steps) for steps in axes.values()]).reshape(len(axes), -1)
    as_number = {"rest": np.nan}
    table = {
        name: np.array([as_number.get(step, step) for step in steps])[pick]
        for (name, steps), pick in zip(axes.items(), picks, strict=True)
    }
    collector, peak, field = table.pop("collector"), table.pop("peak"), table.pop("field")
    for technology in with_role("collector"):
        table[technology.name] = np.where(collector == technology.name, field, 0)
    for store in with_role("store"):
        table[store.name] = table[store.name] * np.where(field > 0, field, 1)
    for group in (with_role("base", "peak"), with_role("chiller")):
        for unit in group:
            others = np.nansum([table[other.name] for other in group], axis=0)
            rest = np.maximum(1 - others, 0)
            table[unit.name] = np.where(np.isnan(table[unit.name]), rest, table[unit.name])
    for unit in with_role("peak"):
        table[unit.name] = np.where(peak == unit.name, np.inf, table[unit.name])
    return table | choices_that_matter(table, lambda name: table[name] > 0)


def choices_that_matter(choices: Columns, has: Callable[[str], Mask]) -> Columns:
    """Each choice, switched off where the plant lacks what it is about."""
    store = np.any([has(unit.name) for unit in with_role("store")], axis=0)
    biomass = has("biomass_boiler")
    matters = {
        "biomass_first": biomass & np.any([has(unit.name) for unit in heat_pumps()], axis=0),
        "charge_ahead": store,
        "cycle_biomass": store & biomass,
        "absorption_on_surplus": has("absorption_chiller"),
    }
    return {name: (choices[name] > 0) & matters[name] for name in CHOICES}


def sized_plants(relative: Columns, drivers: Drivers, parameters: Parameters) -> Columns:
    """Sizes in kW, m² and m³ for this demand and site."""
    sizes = {
        t.size_key: relative[t.name] * size_at_step_one(t, drivers, parameters)
        for t in technologies().values()
    }
    return sizes | {name: relative[name] > 0 for name in CHOICES}


def size_at_step_one(technology: Technology, drivers: Drivers, parameters: Parameters) -> float:
    """A field that meets a mean summer day, a store that holds one, or the peak load."""
    if technology.role == "chiller":
        return float(drivers.cold_kw.max())
    if technology.role in ("base", "peak"):
        available_kw = drivers.supply.get(f"{technology.name}_available_kw", drivers.heat_kw)
        return float(min(drivers.heat_kw.max(), available_kw.max()))
    summer = _DECEMBER_TO_FEBRUARY if drivers.southern else _JUNE_TO_AUGUST
    day_kwh = max(
        float(24 * drivers.heat_kw[summer].mean()),
        float(_LEAST_SUMMER_DAY * drivers.heat_kw.sum() / DAYS),
    )
    if technology.role == "store":
        kwh_per_m3 = stores.kwh_per_m3(technology, parameters)
        return day_kwh / kwh_per_m3 if kwh_per_m3 else 0.0
    day_kwh_per_m2 = 24 * float(drivers.supply[f"{technology.name}_kw_per_m2"][summer].mean())
    return day_kwh / day_kwh_per_m2 if day_kwh_per_m2 > 0 else 0.0
