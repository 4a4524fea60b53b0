"""The summaries of a front and of evaluated plants."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from heatfront.base.results import Result
from heatfront.catalogue.facts import TechnologyFacts
from heatfront.model.plant import PlantResult
from heatfront.planning.results import Evaluation, Optimisation
from heatfront.reports.document import PRE_DESIGN, Summary
from heatfront.reports.labels import told_apart
from heatfront.reports.numbers import energy, power, rounded
from heatfront.reports.plant_tables import figures_table, sides_table, sizes_table
from heatfront.reports.running import allocation_note, in_a_list, key_to_runs

if TYPE_CHECKING:
    from heatfront.reports.charts import Chart

_ON_THE_GRID = "Sizes are the grid's steps. Refining finds cheaper plants between them."
_PROVEN = (
    "Each plant is sized and run for its CO2 value: what avoiding a tonne is worth, on top of any "
    "CO2 price. No plant at least as clean is cheaper by more than its gap."
)
_SPOKEN_WITH_A_VOWEL = re.compile(r"8|1[18](?!\d)")


def roles(result: Optimisation, index: int) -> list[str]:
    names = ("chosen", "cheapest", "cleanest", "knee")
    found = [name for name in names if getattr(result, name) == index]
    # A front of one or two plants has no bend.
    return [name for name in found if name != "knee" or 0 < index < result.cleanest]


def numbered_rows(result: Result) -> list[dict[str, Any]]:
    """The result's rows. Plants get the numbers and roles that they have in its tables."""
    if not isinstance(result, Optimisation | Evaluation):
        return result.rows()
    rows = [{"plant": index + 1, **row} for index, row in enumerate(result.rows())]
    plants = result.front if isinstance(result, Optimisation) else result.plants
    has_chp = any(unit.sells_power for unit in _units_of(result, plants))
    for index, row in enumerate(rows):
        if has_chp:
            row["chp_allocation"] = result.chp_allocation
        if isinstance(result, Optimisation):
            row["role"] = ", ".join(roles(result, index))
    return rows


def units_in(
    sizes: Sequence[Mapping[str, float]], units: Iterable[TechnologyFacts]
) -> list[TechnologyFacts]:
    """Those that any of these plants has."""
    return [unit for unit in units if any(each[unit.size_key] for each in sizes)]


def _units_of(
    result: Optimisation | Evaluation, plants: Sequence[PlantResult]
) -> list[TechnologyFacts]:
    sizes = [plant.sizes for plant in (*plants, result.baseline)]
    return units_in(sizes, told_apart(result.technologies))


def plant_in_words(sizes: Mapping[str, float], technologies: Iterable[TechnologyFacts]) -> str:
    """Such as "a 400 m³ tank and an 800 kW gas boiler". `technologies` are those of the result."""
    parts = []
    for unit in units_in([sizes], told_apart(list(technologies))):
        size = sizes[unit.size_key]
        amount = power(size) if unit.size_unit == "kW" else f"{rounded(size)} {unit.size_unit}"
        parts.append(f"{'an' if _SPOKEN_WITH_A_VOWEL.match(amount) else 'a'} {amount} {unit.noun}")
    return in_a_list(parts)


def shown_of(result: Optimisation, *, whole: bool, selected: int | None = None) -> list[int]:
    """The indices that a summary lists. An exact front is short, and is always listed whole."""
    if whole or result.method == "exact":
        return list(range(len(result.front)))
    return sorted({*result.shortlist, selected or 0})


def front_summary(
    result: Optimisation, *, whole: bool = False, selected: int | None = None
) -> Summary:
    shown, is_exact = shown_of(result, whole=whole, selected=selected), result.method == "exact"
    named = [(f"{i + 1} {', '.join(roles(result, i))}".strip(), result.front[i]) for i in shown]
    numbered = [(str(i + 1), result.front[i]) for i in shown]
    plants = [result.front[i] for i in shown]
    used, baseline = _units_of(result, plants), ("Baseline", result.baseline)
    return Summary(
        title=demand_in_words(result),
        lead=[f"{_count_in_words(result, len(shown))} {result.method_note}"],
        tables=[
            figures_table("Cost and CO2", [*named, baseline]),
            sizes_table([*numbered, baseline], used, with_runs=not is_exact),
        ],
        notes=[
            *([_PROVEN] if is_exact else []),
            *key_to_runs([plant.dispatch for plant in plants]),
            *allocation_note(result.chp_allocation, used),
            _baseline_note(result),
            *([] if result.refined else [_ON_THE_GRID]),
            PRE_DESIGN,
        ],
        warnings=result.warnings,
        charts=lambda: _charts(result, result.chosen if selected is None else selected),
    )


def _count_in_words(result: Optimisation, shown: int) -> str:
    count = len(result.front)
    if result.method == "exact":
        return f"The exact search found {count:,} plant{'s' if count > 1 else ''} on the front."
    found = f"{count:,} of {result.designs_considered:,} plants {'are' if count > 1 else 'is'}"
    return f"{found} on the front{f'; {shown} are shown' if shown < count else ''}."


def evaluation_summary(result: Evaluation) -> Summary:
    named = [(str(number), plant) for number, plant in enumerate(result.plants, start=1)]
    named.append(("Baseline", result.baseline))
    used = _units_of(result, result.plants)
    return Summary(
        title=demand_in_words(result),
        lead=[],
        tables=[
            figures_table("Cost and CO2", named),
            sides_table(named),
            sizes_table(named, used, with_runs=True),
        ],
        notes=[
            *key_to_runs([plant.dispatch for plant in result.plants]),
            *allocation_note(result.chp_allocation, used),
            _baseline_note(result),
            PRE_DESIGN,
        ],
        warnings=result.warnings,
        charts=lambda: _charts(result, None),
    )


def _charts(result: Optimisation | Evaluation, selected: int | None) -> list["Chart"]:
    from heatfront.reports.front_chart import front_chart, front_points

    if isinstance(result, Evaluation):
        numbers = {index: str(index + 1) for index in range(len(result.plants))}
        return [front_chart(front_points(result.plants, numbers, result.baseline, "given"))]
    names = {result.knee: "Knee", result.cleanest: "Cleanest", result.cheapest: "Cheapest"}
    return [front_chart(front_points(result.front, names, result.baseline, "front"), selected)]


def demand_in_words(result: Optimisation | Evaluation) -> str:
    demand = f"{energy(result.heat_demand_mwh)} of heat (peak {power(result.heat_peak_kw)})"
    if result.cold_demand_mwh:
        demand += f", {energy(result.cold_demand_mwh)} of cold (peak {power(result.cold_peak_kw)})"
    return f"{result.site}: {demand}"


def _baseline_note(result: Optimisation | Evaluation) -> str:
    chiller = " and a compression chiller" if result.cold_demand_mwh else ""
    return f"Savings are against the baseline: a gas boiler{chiller}."
