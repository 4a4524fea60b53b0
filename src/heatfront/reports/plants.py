"""The summaries of a front and of evaluated plants."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from heatfront.base.results import Result, request_behind
from heatfront.catalogue.facts import TechnologyFacts
from heatfront.catalogue.rule_sets import NO_OPINION
from heatfront.model.plant import Plant, PlantResult
from heatfront.planning.results import Evaluation, Optimisation
from heatfront.reports.document import Summary, caveat_for
from heatfront.reports.heat_price import price_in_words, rivals_in_words
from heatfront.reports.labels import cut, plant_names, told_apart
from heatfront.reports.law import law_note, rules_in, verdict_in_words
from heatfront.reports.numbers import energy, fixed, power
from heatfront.reports.plant_tables import (
    Named,
    figures_table,
    sides_table,
    sizes_table,
    verdicts_table,
)
from heatfront.reports.plant_words import (
    SUNK,
    baseline_in_words,
    baseline_name,
    plant_in_words,
    saving_in_words,
    units_in,
)
from heatfront.reports.recommendation import (
    ALTERNATIVE,
    alternative_in_words,
    side_by_side,
    why_in_words,
)
from heatfront.reports.running import allocation_note, key_to_runs
from heatfront.reports.selection import (
    Which,
    far_end_eur_per_t,
    featured,
    roles,
    shown_of,
    unfolded,
)

if TYPE_CHECKING:
    from heatfront.reports.charts import Chart

_ON_THE_GRID = "These are the best of the grid's plants. Refining may find slightly cheaper sizes."
_PROVEN = (
    "Each plant is sized and run for its CO2 value: what avoiding a tonne is worth, on top of any "
    "CO2 price. No plant at least as clean is cheaper by more than its gap."
)
_LAST_TONNE = "Last tonne: what the last step along the front costs, for each tonne that it avoids."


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
    given = _given(result) if isinstance(result, Evaluation) else ()
    if any(plant.name for plant in given):
        rows = [
            {"plant": row["plant"], "name": plant.name, **row}
            for row, plant in zip(rows, given, strict=True)
        ]
    return rows


def _given(result: Evaluation) -> Sequence[Plant]:
    """A result that was read back from JSON does not know what its plants were called."""
    given: Sequence[Plant] = getattr(request_behind(result), "plants", ())
    return (
        given
        if len(given) == len(result.plants)
        else [Plant.model_validate({})] * len(result.plants)
    )


def named_plants(result: Evaluation, unnamed: str = "{}") -> Named:
    names = plant_names(_given(result), unnamed)
    return [(cut(name, 40), plant) for name, plant in zip(names, result.plants, strict=True)]


def _units_of(
    result: Optimisation | Evaluation, plants: Sequence[PlantResult]
) -> list[TechnologyFacts]:
    sizes = [plant.sizes for plant in (*plants, result.baseline)]
    return units_in(sizes, told_apart(result.technologies))


def front_summary(
    result: Optimisation,
    *,
    whole: bool = False,
    to_see_all: str = "to_frame() has every plant.",
) -> Summary:
    """The featured plant, and then the front. `to_see_all` is said if plants are left out."""
    index = featured(result)
    plant, listing = result.front[index], front_listing(result, index, to_see_all, whole=whole)
    role = "recommended" if result.chosen is None else "chosen by your weight"
    answer = [
        f"Plant {index + 1} is {role}. It has {plant_in_words(plant.sizes, result.technologies)}.",
        saving_in_words(plant, result.baseline, is_existing=result.baseline_is_existing),
        *price_in_words(plant),
        *rivals_in_words(plant, result.network),
        f"{verdict_in_words(plant, result.country)} {NO_OPINION}",
        why_in_words(result, index),
        *alternative_in_words(result, index),
    ]
    return replace(
        listing,
        lead=answer,
        tables=[side_by_side(result, index), *listing.tables],
        notes=[*listing.lead, *listing.notes],
    )


def front_listing(
    result: Optimisation,
    opened: Which,
    to_see_all: str,
    *,
    whole: bool = False,
    own: Named = (),
    with_runs: bool = True,
) -> Summary:
    """`own` are the planner's plants, for the chart. `with_runs` adds how each plant is run."""
    shown, is_exact = shown_of(result, whole=whole, opened=opened), result.method == "exact"
    named = [(f"{i + 1} {_tags(result, i)}".strip(), result.front[i]) for i in shown]
    numbered = [(str(i + 1), result.front[i]) for i in shown]
    apart = [(ALTERNATIVE, result.without_biomass)] if result.without_biomass else []
    plants = [plant for _, plant in (*numbered, *apart)]
    apart.append((baseline_name(is_existing=result.baseline_is_existing), result.baseline))
    used, drawn = _units_of(result, plants), unfolded(result, whole=whole, opened=opened)
    left_out = _folded_in_words(result, drawn)
    if len(shown) < len(result.front):
        left_out.append(to_see_all)
    return Summary(
        title=demand_in_words(result),
        lead=[
            f"{_count_in_words(result, len(shown))} {result.method_note}",
            *([" ".join(left_out)] if left_out else []),
        ],
        tables=[
            figures_table("Cost and CO2", [*named, *apart]),
            sizes_table([*numbered, *apart], used, with_runs=with_runs and not is_exact),
        ],
        notes=[
            _LAST_TONNE,
            *([_PROVEN] if is_exact else []),
            *key_to_runs([plant.dispatch for plant in plants], with_letters=with_runs),
            *allocation_note(result.chp_allocation, used),
            _baseline_note(result),
            *([] if result.refined else [_ON_THE_GRID]),
            caveat_for(result.network),
        ],
        warnings=result.warnings,
        charts=lambda: _front_charts(result, drawn, opened, own),
    )


def _tags(result: Optimisation, index: int) -> str:
    """The knee is only named where that leaves the column narrow."""
    found = roles(result, index)
    return ", ".join(role for role in found if role != "knee" or len(found) == 1)


def _folded_in_words(result: Optimisation, drawn: Sequence[int]) -> list[str]:
    if not (count := len(result.front) - len(drawn)):
        return []
    limit, cleanest = f"{far_end_eur_per_t(result):,.10g} €/t", result.front[result.cleanest]
    return [
        f"{count:,} plant{'s' if count > 1 else ''} whose last tonne costs over {limit} "
        f"{'are' if count > 1 else 'is'} folded away. The cleanest of all emits "
        f"{fixed(cleanest.co2_kg_per_mwh)} kg/MWh, at {fixed(cleanest.lcoe_eur_per_mwh)} €/MWh."
    ]


def _count_in_words(result: Optimisation, shown: int) -> str:
    count = len(result.front)
    if result.method == "exact":
        return f"The exact search found {count:,} plant{'s' if count > 1 else ''} on the front."
    found = f"{count:,} of {result.designs_considered:,} plants {'are' if count > 1 else 'is'}"
    return f"{found} on the front{f'; {shown} are shown' if shown < count else ''}."


def evaluation_summary(result: Evaluation, *, with_runs: bool = True) -> Summary:
    baseline = baseline_name(is_existing=result.baseline_is_existing)
    named = [*named_plants(result), (baseline, result.baseline)]
    used = _units_of(result, result.plants)
    return Summary(
        title=demand_in_words(result),
        lead=[],
        tables=[
            figures_table("Cost and CO2", named),
            sides_table(named),
            verdicts_table(named, result.country),
            sizes_table(named, used, with_runs=with_runs),
        ],
        notes=[
            *key_to_runs([plant.dispatch for plant in result.plants], with_letters=with_runs),
            law_note(rules_in(result.country)),
            *allocation_note(result.chp_allocation, used),
            _baseline_note(result),
            caveat_for(result.network),
        ],
        warnings=result.warnings,
        charts=lambda: _evaluation_charts(result),
    )


def _front_charts(
    result: Optimisation, drawn: Sequence[int], opened: Which, own: Named
) -> list["Chart"]:
    from heatfront.reports.front_chart import front_chart, front_points

    return [front_chart(front_points(result, drawn, own), opened)]


def _evaluation_charts(result: Evaluation) -> list["Chart"]:
    from heatfront.reports.front_chart import front_chart, given_points

    return [front_chart(given_points(result, named_plants(result)))]


def demand_in_words(result: Optimisation | Evaluation) -> str:
    demand = f"{energy(result.heat_demand_mwh)} of heat (peak {power(result.heat_peak_kw)})"
    if result.cold_demand_mwh:
        demand += f", {energy(result.cold_demand_mwh)} of cold (peak {power(result.cold_peak_kw)})"
    return f"{result.site}: {demand}"


def _baseline_note(result: Optimisation | Evaluation) -> str:
    against = baseline_in_words(result.baseline, is_existing=result.baseline_is_existing)
    if result.baseline_is_existing:
        return f"Savings are against {against}. {SUNK}"
    return f"Savings are against the baseline: {against}."
