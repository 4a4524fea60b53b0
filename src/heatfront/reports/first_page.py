"""The first page of a report on a plant. It is for a councillor, so it has no jargon."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from heatfront.catalogue.facts import TechnologyFacts
from heatfront.catalogue.rule_sets import NO_OPINION
from heatfront.model.plant import PlantResult
from heatfront.planning.results import Evaluation, Optimisation
from heatfront.reports.document import Column, Figure, Summary, Table
from heatfront.reports.findings import (
    NO_PIPES,
    findings_table,
    first_few,
    land_in_words,
    plainly,
    to_check,
    units_note,
)
from heatfront.reports.heat_price import price_in_words, rivals_in_words
from heatfront.reports.labels import told_apart
from heatfront.reports.law import verdict_in_words
from heatfront.reports.limits import biomass_mwh, broken_limits, reached_limits, unmet_in_words
from heatfront.reports.numbers import energy, fixed, money_in_words, rounded, share_of_heat
from heatfront.reports.plant_tables import Named
from heatfront.reports.plant_words import (
    baseline_in_words,
    built_in_words,
    kept_in_words,
    saving_in_words,
    sentence,
    units_in,
)

if TYPE_CHECKING:
    from heatfront.planning.detail import PlantDetail
    from heatfront.reports.charts import Chart


def first_page(
    result: Optimisation | Evaluation,
    detail: "PlantDetail",
    title: str,
    why: Sequence[str],
    alternatives: Named,
) -> Summary:
    """`why` says how the plant was picked. The `alternatives` begin with the plant itself."""

    def charts() -> list["Chart"]:
        from heatfront.reports.plant_charts import sources_chart

        return [sources_chart(detail)]

    plant, case, units = detail.plant, detail.case, plainly(told_apart(result.technologies))
    used = units_in([plant.sizes], units)
    saving = saving_in_words(plant, result.baseline, is_existing=result.baseline_is_existing)
    price = [*price_in_words(plant), *rivals_in_words(plant, result.network)]
    findings = {
        "Households": [" ".join(price) or NO_PIPES],
        "Land and fuel": [" ".join([land_in_words(plant.land_m2), *_biomass_in_words(detail)])],
        "The law": [f"{verdict_in_words(plant, result.country)} {NO_OPINION}"],
        "Limits": [_limits_in_words(detail)],
        "Check first": to_check(
            case, detail.tornado, detail.simulated.lcoe_eur_per_mwh, [unit.name for unit in used]
        ),
    }
    return Summary(
        title,
        [_what_to_build(plant, units), " ".join([saving, *why])],
        [findings_table(findings), _alternatives_table(result, alternatives, units)],
        [units_note(used)],
        charts=charts,
        figures=_headline(result, detail),
    )


def _what_to_build(plant: PlantResult, units: Sequence[TechnologyFacts]) -> str:
    new, old = built_in_words(plant.sizes, units), kept_in_words(plant.sizes, units)
    build = f"Build {new}." if new else "Build nothing new."
    return f"{build} Keep {old}." if old else build


def _biomass_in_words(detail: "PlantDetail") -> list[str]:
    mwh = biomass_mwh(detail.case, detail.plant)
    return [f"It burns {energy(mwh, 3)} of biomass a year." if mwh else "It burns no biomass."]


def _limits_in_words(detail: "PlantDetail") -> str:
    case, plant = detail.case, detail.plant
    sentences = [f"It {unmet}." for unmet in unmet_in_words(case, plant)]
    if broken := broken_limits(case, plant):
        sentences.append(f"It does not keep to these limits: {first_few(broken)}.")
    if reached := reached_limits(case, plant):
        sentences.append(f"It is at or near these limits: {first_few(reached)}.")
    return " ".join(sentences) or "It is not near any limit on land, biomass, money or CO2."


def _headline(result: Optimisation | Evaluation, detail: "PlantDetail") -> list[Figure]:
    plant, baseline = detail.plant, result.baseline
    before = "today" if result.baseline_is_existing else "with gas"
    cost = Figure(
        "Cost of heat and cold" if plant.cold else "Cost of the heat",
        fixed(plant.lcoe_eur_per_mwh),
        "€/MWh",
        f"{fixed(baseline.lcoe_eur_per_mwh)} {before}",
    )
    if (price := plant.heat_price_eur_per_mwh) is not None:
        other = fixed(baseline.heat_price_eur_per_mwh or 0, 0)
        cost = Figure("Price to customers", fixed(price, 0), "€/MWh", f"{other} {before}")
    amount, _, scale = money_in_words(plant.investment_eur).partition(" ")
    has_grant = any(part.grant_eur for part in detail.components)
    note = "after grants" if has_grant else "in new plant"
    if result.network and (network := detail.case.scenario.network) and network.new:
        note = f"and {money_in_words(result.network.investment_eur)} for pipes"
    return [
        Figure("Investment", amount, scale, note),
        cost,
        Figure(
            "CO2",
            rounded(plant.co2_t_per_year),
            "t a year",
            f"{rounded(baseline.co2_t_per_year)} {before}",
        ),
        Figure(
            "Renewable heat",
            share_of_heat(plant.renewable_heat_share),
            "",
            f"{share_of_heat(baseline.renewable_heat_share)} {before}",
        ),
    ]


def _alternatives_table(
    result: Optimisation | Evaluation, alternatives: Named, units: Sequence[TechnologyFacts]
) -> Table:
    """A plant that has several roles has one row."""
    roles: dict[int, tuple[list[str], PlantResult]] = {}
    for role, plant in alternatives:
        roles.setdefault(id(plant), ([], plant))[0].append(role)
    named = [(sentence(", ".join(names)), plant) for names, plant in roles.values()]
    is_existing = result.baseline_is_existing
    baseline = baseline_in_words(result.baseline, is_existing=is_existing)
    named.append((sentence(baseline) if is_existing else "Gas, to compare", result.baseline))

    def row(name: str, plant: PlantResult) -> list[str]:
        new = [u.noun for u in units if plant.sizes[u.size_key] > u.existing * (1 + 1e-6)]
        price = plant.heat_price_eur_per_mwh
        return [
            name,
            sentence(first_few(new) or "nothing"),
            money_in_words(plant.investment_eur) if new else "–",
            fixed(plant.lcoe_eur_per_mwh),
            *([] if price is None else [fixed(price)]),
            rounded(plant.co2_t_per_year),
        ]

    columns = [
        Column("The choices", numeric=False),
        Column("What is built", numeric=False, wraps=True),
        Column("Investment"),
        Column("Plant's cost", "€/MWh"),
        *([Column("Price", "€/MWh")] if result.network else []),
        Column("CO2", "t a year"),
    ]
    return Table("", columns, [row(*each) for each in named])
