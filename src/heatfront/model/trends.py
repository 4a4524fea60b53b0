"""A scenario's keys as they stand in a later year, and the checks that this needs."""

from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel

from heatfront.base.errors import Problem, quoted, suggest
from heatfront.base.explanations import model_in, takes
from heatfront.base.schema import put_dotted
from heatfront.catalogue.technologies import TechnologySet
from heatfront.model.pathway_keys import PathwayKeys

TRENDS = "pathway.trends"
# Numbers that say where the plan is or how it is searched, and so have no course over time.
_TIMELESS = ("site.", "sensitivity.", "search.tolerance_", "search.weight", "search.co2_value_")


def trend_faults(scenario: BaseModel, keys: PathwayKeys) -> Iterator[Problem]:
    for key in keys.trends:
        if fault := _fault(scenario, key):
            yield Problem(f'{TRENDS}."{key[:100]}"', fault)


def _fault(scenario: BaseModel, key: str) -> str | None:
    table: Any = scenario
    kind: type[BaseModel] | None = type(scenario)
    annotation: Any = None
    path: list[str] = []
    for name in key.split("."):
        own = (table.model_extra or {}) if isinstance(table, BaseModel) else {}
        if kind is None:
            return f"{'.'.join(path)} has no keys within it. End the trend's key there."
        if name not in (known := [*kind.model_fields, *own]):
            where = f"[{'.'.join(path)}]" if path else "a scenario"
            return f"{quoted(name)} is not a key of {where}. {suggest(name, known)}"
        table = getattr(table, name, None)
        annotation = type(table) if name in own else kind.model_fields[name].annotation
        kind = model_in(annotation)
        path.append(name)
    if kind or not takes(annotation, float):
        return (
            "it is no amount, price or share, so it cannot follow a trend. Remove the trend, or "
            'give it the whole key of a number, such as "carriers.gas.price_eur_per_mwh".'
        )
    if key.startswith(_TIMELESS):
        return "it is the same for the whole plan, so it cannot follow a trend. Remove the trend."
    return None


def retirement_faults(
    tables: BaseModel, units: TechnologySet, keys: PathwayKeys | None
) -> Iterator[Problem]:
    for unit in units:
        table = getattr(tables, unit.name)
        if table is None or table.retires is None:
            continue
        existing, place = f"existing_{unit.size}", unit.key("retires")
        if getattr(table, existing) is None and not (keys and unit.key(existing) in keys.trends):
            yield Problem(
                place, f"only a unit that stands can retire. Add {existing}, or remove it."
            )
        elif keys and table.retires < keys.years[0]:
            yield Problem(
                place,
                f"{table.retires} is before the plan starts in {keys.years[0]}, so the unit would "
                f"never serve. Give a later year, or remove it and {existing}.",
            )


def keys_in(year: int, scenario: BaseModel, keys: PathwayKeys) -> dict[str, Any]:
    """With each trend's value of that year, and without the trends or any given plants."""
    content = scenario.model_dump(exclude_unset=True, exclude_none=True, exclude={"plants"})
    # As it is, because a site of a cube carries its weather with it.
    content["site"] = dict(scenario)["site"]
    content["pathway"].pop("trends", None)
    return put_dotted(content, keys.values_in(year))


def in_year(year: int, problem: Problem, keys: PathwayKeys) -> Problem:
    """A fault of that year's scenario, placed at the trend that brought it about if one did."""
    if problem.place not in keys.trends:
        return Problem(f"{year}, {problem.place}", problem.message)
    message = f"in {year}, {problem.message}"
    if "hourly_prices gives" in message:
        mean = problem.place.replace("price_eur", "hourly_prices.mean_eur")
        message = f'the hourly prices take its place. Put the trend on "{mean}".'
    return Problem(f'{TRENDS}."{problem.place}"', message)
