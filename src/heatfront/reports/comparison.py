"""The planner's own and pinned plants, beside the recommended plant and the baseline."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from heatfront.model.case import Case
from heatfront.model.plant import PlantResult
from heatfront.planning.listed import listed_plants
from heatfront.planning.results import Optimisation, plant_row
from heatfront.reports.document import Column, Sheet, Summary, Table
from heatfront.reports.labels import cut, plant_names
from heatfront.reports.law import law_note, rules_in, until_in_words
from heatfront.reports.limits import broken_limits, unmet_in_words
from heatfront.reports.numbers import fixed, money_in_words, rounded, share_of_heat
from heatfront.reports.plant_tables import Named
from heatfront.reports.plant_words import baseline_name, built_in_words, sentence
from heatfront.reports.running import in_a_list
from heatfront.reports.sheets import sheet_of

_RECOMMENDED = "Recommended"
_MOST_ROWS, _MOST_NOTES = 30, 10
_FIRST_COLUMNS = (
    "lcoe_eur_per_mwh",
    "heat_price_eur_per_mwh",
    "co2_kg_per_mwh",
    "investment_eur",
    "renewable_heat_share",
)


class OwnPlants(NamedTuple):
    """The scenario's `plants`, by name."""

    plants: Named
    remarks: dict[str, str]
    """What keeps a plant from being a fair rival, as the end of a sentence about it."""


def own_plants(case: Case) -> OwnPlants:
    listed = listed_plants(case)
    names = plant_names(case.scenario.plants, "Your plant {}")
    remarks = {
        names[index]: f"cannot be run, and is left out: {why}"
        for index, why in sorted(listed.refusals.items())
    }
    for index, plant in listed.plants.items():
        faults = unmet_in_words(case, plant)
        if broken := broken_limits(case, plant):
            faults.append(f"does not keep to your limits: {in_a_list(broken)}")
        if faults:
            remarks[names[index]] = f"{', and '.join(faults)}."
    return OwnPlants([(names[index], plant) for index, plant in listed.plants.items()], remarks)


def _between_the_others(result: Optimisation, own: Named) -> Named:
    baseline = baseline_name(is_existing=result.baseline_is_existing)
    return [(_RECOMMENDED, result.front[result.recommended]), *own, (baseline, result.baseline)]


def comparison_summary(result: Optimisation, own: OwnPlants) -> Summary:
    named = [(cut(n, 60), p) for n, p in _between_the_others(result, own.plants[:_MOST_ROWS])]
    lead = [
        "These plants were run for a year at this report's demand, weather and prices, whatever "
        "the inputs were when you picked them."
    ]
    if len(own.plants) > _MOST_ROWS:
        lead.append(
            f"The first {_MOST_ROWS} of your {len(own.plants):,} plants are shown. The workbook "
            "has them all."
        )
    remarks = [f"“{cut(name, 60)}” {remark}" for name, remark in own.remarks.items()]
    lead += remarks[:_MOST_NOTES]
    if len(remarks) > _MOST_NOTES:
        lead.append(f"The workbook has such remarks on {len(remarks) - _MOST_NOTES:,} more.")
    rules, *_ = rules_in(result.country)
    contents = [
        [name, sentence(built_in_words(plant.sizes, result.technologies) or "nothing")]
        for name, plant in named[:-1]
    ]
    columns = [Column("Plant", numeric=False), Column("To be built", numeric=False, wraps=True)]
    return Summary(
        "Your plants compared",
        lead,
        [_figures_table(named, result.country), Table("", columns, contents)],
        [f"The law is {rules.noun}. {law_note([rules])}"],
    )


def _figures_table(named: Named, country: str) -> Table:
    rules, *_ = rules_in(country)
    best = named[0][1]
    has_price = best.heat_price_eur_per_mwh is not None

    def row(name: str, plant: PlantResult) -> list[str]:
        more = plant.lcoe_eur_per_mwh - best.lcoe_eur_per_mwh
        return [
            name,
            fixed(plant.lcoe_eur_per_mwh),
            f"{'+' if more >= 0.05 else ''}{fixed(more)}",
            *([fixed(plant.heat_price_eur_per_mwh or 0)] if has_price else []),
            rounded(plant.co2_t_per_year),
            money_in_words(plant.investment_eur),
            share_of_heat(plant.renewable_heat_share),
            until_in_words(plant.compliant_until[rules.name]),
        ]

    columns = [
        Column("Plant", numeric=False, wraps=True),
        Column("Cost", "€/MWh"),
        Column("Difference", "€/MWh"),
        *([Column("Heat price", "€/MWh")] if has_price else []),
        Column("CO2", "t/year"),
        Column("Investment"),
        Column("Renewable", "of heat"),
        Column("The law", numeric=False),
    ]
    return Table("", columns, [row(*each) for each in named])


def comparison_sheet(result: Optimisation, own: OwnPlants) -> Sheet:
    def row(name: str, plant: PlantResult) -> dict[str, Any]:
        figures = {k: v for k, v in plant_row(plant).items() if not k.startswith("weight_")}
        first = {key: figures[key] for key in _FIRST_COLUMNS if key in figures}
        return {"plant": name, **first, "remark": own.remarks.get(name), **figures}

    rows = [row(*each) for each in _between_the_others(result, own.plants)]
    run = {name for name, _ in own.plants}
    refused: Sequence[dict[str, Any]] = [
        {"plant": name, "remark": remark} for name, remark in own.remarks.items() if name not in run
    ]
    return sheet_of([*rows, *refused])
