"""The recommended plant: why it is, and how it stands beside the other plants that matter."""

from collections.abc import Sequence
from typing import Any

from heatfront.catalogue.facts import TechnologyFacts
from heatfront.planning.results import Optimisation
from heatfront.reports.document import Column, Sheet, Table
from heatfront.reports.labels import told_apart
from heatfront.reports.numbers import fixed, money_in_words, rounded
from heatfront.reports.plant_tables import Named
from heatfront.reports.plant_words import baseline_name, units_in
from heatfront.reports.selection import WITHOUT_BIOMASS, Which
from heatfront.reports.sheets import sheet_of

ALTERNATIVE = "Without biomass"
_IN_THE_SHEET = (
    "lcoe_eur_per_mwh",
    "co2_kg_per_mwh",
    "investment_eur",
    "saving_eur_per_year",
    "co2_saving_t_per_year",
    "marginal_co2_eur_per_t",
    "land_m2",
)


def why_in_words(result: Optimisation, opened: Which | None) -> str:
    subject = "It" if opened == result.recommended else f"Plant {result.recommended + 1}"
    return (
        f"{subject} is recommended because it costs the least when each tonne of CO2 is counted "
        f"at €{result.co2_value_eur_per_t:,.10g}."
    )


def alternative_in_words(result: Optimisation, opened: Which | None) -> list[str]:
    """One sentence if there is a best plant without biomass, and otherwise none."""
    if (other := result.without_biomass) is None:
        return []
    best = result.front[result.recommended]

    def difference(by: float, unit: str) -> str:
        size = fixed(abs(by))
        return "the same" if size == "0.0" else f"{size} {unit} {'more' if by > 0 else 'less'}"

    cost = difference(other.lcoe_eur_per_mwh - best.lcoe_eur_per_mwh, "€/MWh")
    co2 = difference(other.co2_kg_per_mwh - best.co2_kg_per_mwh, "kg/MWh")
    subject = "this one" if opened == WITHOUT_BIOMASS else "the best plant without any"
    return [
        f"The recommended plant burns biomass, which is scarce; {subject} costs {cost} and emits "
        f"{co2}."
    ]


def _compared(result: Optimisation, opened: Which) -> Named:
    named = [("Recommended", result.front[result.recommended])]
    if isinstance(opened, int) and opened != result.recommended:
        name = "Chosen" if opened == result.chosen else f"Plant {opened + 1}"
        named.insert(0, (name, result.front[opened]))
    if result.without_biomass:
        named.append((ALTERNATIVE, result.without_biomass))
    return [*named, (baseline_name(is_existing=result.baseline_is_existing), result.baseline)]


def _units(result: Optimisation, named: Named) -> list[TechnologyFacts]:
    return units_in([plant.sizes for _, plant in named], told_apart(result.technologies))


def side_by_side(result: Optimisation, opened: Which) -> Table:
    """A column for each plant. A row that none of them has is left out."""
    named = _compared(result, opened)
    plants = [plant for _, plant in named]
    rows = [
        ["Cost, €/MWh", *(fixed(plant.lcoe_eur_per_mwh) for plant in plants)],
        ["CO2, kg/MWh", *(fixed(plant.co2_kg_per_mwh) for plant in plants)],
        ["Investment", *(money_in_words(plant.investment_eur) for plant in plants)],
    ]

    def add(label: str, amounts: Sequence[float]) -> None:
        if any(amounts):
            rows.append([label, *(rounded(amount) if amount else "–" for amount in amounts)])

    for unit in _units(result, named):
        add(f"{unit.label}, {unit.size_unit}", [plant.sizes[unit.size_key] for plant in plants])
        add("… of which reserve", [(p.dispatch.reserve_kw or {}).get(unit.name, 0) for p in plants])
    add("Land, m²", [plant.land_m2 for plant in plants])
    columns = [Column("At a glance", numeric=False), *(Column(name) for name, _ in named)]
    return Table("", columns, rows)


def side_by_side_sheet(result: Optimisation, opened: Which) -> Sheet:
    named = _compared(result, opened)
    units = _units(result, named)
    rows: list[dict[str, Any]] = [
        {"plant": name}
        | {key: getattr(plant, key) for key in _IN_THE_SHEET}
        | {unit.size_key: plant.sizes[unit.size_key] for unit in units}
        | {"reserve_kw": plant.dispatch.columns()["reserve_kw"]}
        for name, plant in named
    ]
    return sheet_of(rows)
