"""The summaries of a front and of evaluated plants."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from heatfront.base.results import Result
from heatfront.catalogue.technologies import Technology, technologies
from heatfront.model.plant import PlantResult
from heatfront.planning.results import Evaluation, Optimisation
from heatfront.reports.document import PRE_DESIGN, Column, Summary, Table
from heatfront.reports.numbers import energy, fixed, percent, power, rounded

if TYPE_CHECKING:
    from heatfront.reports.charts import Chart

SWITCHES_IN_WORDS = {
    "biomass_first": ("B", "biomass runs before the heat pump"),
    "charge_ahead": ("A", "the store is charged ahead of peaks"),
    "cycle_biomass": ("C", "biomass cycles into the store at low load"),
    "absorption_on_surplus": ("S", "absorption runs only on surplus sun and at the peak"),
}
_ON_THE_GRID = "Sizes are the grid's steps. Refining finds cheaper plants between them."
Named = Sequence[tuple[str, PlantResult]]


def roles(result: Optimisation, index: int) -> list[str]:
    names = ("chosen", "cheapest", "cleanest", "knee")
    found = [name for name in names if getattr(result, name) == index]
    # A front of one or two plants has no bend.
    return [name for name in found if name != "knee" or 0 < index < result.cleanest]


def numbered_rows(result: Result) -> list[dict[str, Any]]:
    """The result's rows. Plants get the numbers and roles that they have in its tables."""
    if isinstance(result, Optimisation):
        return [
            {"plant": index + 1, **row, "role": ", ".join(roles(result, index))}
            for index, row in enumerate(result.rows())
        ]
    if isinstance(result, Evaluation):
        return [{"plant": index + 1, **row} for index, row in enumerate(result.rows())]
    return result.rows()


def in_a_list(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def units_in(sizes: Sequence[Mapping[str, float]], units: Iterable[Technology]) -> list[Technology]:
    """Those that any of these plants has."""
    return [unit for unit in units if any(each[unit.size_key] for each in sizes)]


def switched_on(plant: PlantResult) -> list[str]:
    return [name for name in SWITCHES_IN_WORDS if getattr(plant.dispatch, name)]


def plant_in_words(sizes: Mapping[str, float]) -> str:
    return in_a_list(
        [
            f"a {power(size) if t.size == 'kw' else f'{rounded(size)} {t.size_unit}'} {t.noun}"
            for t in technologies()
            if (size := sizes[t.size_key])
        ]
    ).replace("a 8", "an 8")


def front_summary(
    result: Optimisation, *, whole: bool = False, selected: int | None = None
) -> Summary:
    shown = range(len(result.front)) if whole else sorted({*result.shortlist, selected or 0})
    named = [(f"{i + 1} {', '.join(roles(result, i))}".strip(), result.front[i]) for i in shown]
    numbered = [(str(i + 1), result.front[i]) for i in shown]
    count = len(result.front)
    found = f"{count:,} of {result.designs_considered:,} plants {'are' if count > 1 else 'is'}"
    selection = f"; {len(shown)} are shown" if len(shown) < count else ""
    return Summary(
        title=demand_in_words(result),
        lead=[f"{found} on the front{selection}. {result.method_note}"],
        tables=[
            _figures_table("Cost and CO2", [*named, ("Baseline", result.baseline)]),
            sizes_table([*numbered, ("Baseline", result.baseline)]),
        ],
        notes=[
            *_choices_note(named),
            _baseline_note(result),
            *([] if result.refined else [_ON_THE_GRID]),
            PRE_DESIGN,
        ],
        warnings=result.warnings,
        charts=lambda: _charts(result, result.chosen if selected is None else selected),
    )


def evaluation_summary(result: Evaluation) -> Summary:
    named = [(str(number), plant) for number, plant in enumerate(result.plants, start=1)]
    named.append(("Baseline", result.baseline))
    return Summary(
        title=demand_in_words(result),
        lead=[],
        tables=[_figures_table("Cost and CO2", named), _sides_table(named), sizes_table(named)],
        notes=[*_choices_note(named), _baseline_note(result), PRE_DESIGN],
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


def _figures_table(title: str, plants: Named) -> Table:
    columns = [
        Column("Plant", numeric=False),
        Column("LCOE", "€/MWh"),
        Column("CO2", "kg/MWh"),
        Column("Invest", "k€"),
        Column("Saves", "k€/year"),
        Column("Avoids", "t CO2/year"),
        Column("Renewable"),
    ]
    rows = [
        [
            name,
            fixed(plant.lcoe_eur_per_mwh, 2),
            fixed(plant.co2_kg_per_mwh),
            rounded(plant.investment_eur / 1000),
            rounded(plant.saving_eur_per_year / 1000),
            rounded(plant.co2_saving_t_per_year),
            percent(plant.renewable_share),
        ]
        for name, plant in plants
    ]
    unmet = [(plant.unmet_heat_share, plant.unmet_cold_share) for _, plant in plants]
    if max(map(max, unmet)) >= 5e-5:
        columns.append(Column("Unmet", "heat/cold %"))
        for row, (heat, cold) in zip(rows, unmet, strict=True):
            row.append(f"{fixed(heat * 100, 2)}/{fixed(cold * 100, 2)}")
    return Table(title, columns, rows)


def _sides_table(plants: Named) -> Table:
    columns = [Column("Plant", numeric=False), Column("Solar", "of heat"), Column("Gas", "of heat")]
    rows = [[name, percent(plant.solar_share), percent(plant.gas_share)] for name, plant in plants]
    for side in ("heat", "cold"):
        parts = [getattr(plant, side) for _, plant in plants]
        if any(parts):
            columns += [Column(side.title(), "€/MWh"), Column(side.title(), "kg/MWh")]
            for row, part in zip(rows, parts, strict=True):
                row += (
                    [fixed(part.lcoe_eur_per_mwh), fixed(part.co2_kg_per_mwh)]
                    if part
                    else ["–"] * 2
                )
    return Table("Heat and cold apart", columns, rows)


def sizes_table(plants: Named) -> Table:
    used = units_in([plant.sizes for _, plant in plants], technologies())
    columns = [Column("Plant", numeric=False), *(Column(t.short_label, t.size_unit) for t in used)]
    rows = [
        [
            name,
            *(
                fixed(size, 0 if size >= 10 else 1) if (size := plant.sizes[t.size_key]) else "–"
                for t in used
            ),
        ]
        for name, plant in plants
    ]
    if any(switched_on(plant) for _, plant in plants):
        columns.append(Column("Run", numeric=False))
        for row, (_, plant) in zip(rows, plants, strict=True):
            row.append("".join(SWITCHES_IN_WORDS[name][0] for name in switched_on(plant)))
    return Table("Sizes", columns, rows)


def _choices_note(plants: Named) -> list[str]:
    used = {name for _, plant in plants for name in switched_on(plant)}
    keys = [" = ".join(words) for name, words in SWITCHES_IN_WORDS.items() if name in used]
    return [f"Run: {'; '.join(keys)}."] if keys else []
