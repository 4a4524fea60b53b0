"""The summary of a sensitivity analysis."""

from typing import TYPE_CHECKING

from heatfront.planning.sensitivity.results import Handover, Sensitivity, Swing
from heatfront.reports.document import PRE_DESIGN, Column, Summary, Table
from heatfront.reports.numbers import fixed, percent, rounded
from heatfront.reports.plant_words import plant_in_words
from heatfront.reports.running import FORESIGHT, allocation_note

if TYPE_CHECKING:
    from heatfront.reports.charts import Chart


def sensitivity_summary(result: Sensitivity) -> Summary:
    robust = result.plants[result.most_robust]
    number, units = result.plant_index + 1, result.technologies
    used = [unit for unit in units if any(risk.sizes[unit.size_key] for risk in result.plants)]
    runs_again = any(risk.dispatch.strategy == "optimal" for risk in result.plants)
    return Summary(
        title=f"{result.site}: how sure is the answer?",
        lead=[
            f"Plant {number}, at {fixed(result.plant.lcoe_eur_per_mwh)} €/MWh, is "
            f"{plant_in_words(result.plant.sizes, units)}.",
            f"The most robust is plant {result.most_robust + 1}: "
            f"{plant_in_words(robust.sizes, units)}. In 95 % of {result.samples:,} samples it is "
            f"within {fixed(robust.p95_regret_eur_per_mwh)} €/MWh of the cheapest plant.",
        ],
        tables=[_tornado_table(result, number), _switching_table(result), _risk_table(result)],
        notes=[
            "Where the best plant changes, that is the cheapest, unless you give a weight.",
            "Regret is the cost above the cheapest plant of the same sample.",
            "Prices and costs are drawn independently, within the ranges above. Weather and demand "
            "do not vary.",
            *[f"Plants that run optimally are run again at every price. {FORESIGHT}"] * runs_again,
            *allocation_note(result.chp_allocation, used),
            PRE_DESIGN,
        ],
        warnings=result.warnings,
        charts=lambda: _charts(result),
    )


def _charts(result: Sensitivity) -> list["Chart"]:
    from heatfront.reports.sensitivity_charts import range_chart, tornado_chart

    return [tornado_chart(result.tornado, result.plant.lcoe_eur_per_mwh), range_chart(result)]


def range_in_words(swing: Swing) -> str:
    if swing.unit == "share":
        return f"{fixed(swing.low * 100)} to {percent(swing.high, 1)}"
    digits = 2 if swing.unit == "×" else 3
    return f"{rounded(swing.low, digits)} to {rounded(swing.high, digits)} {swing.unit}"


def _tornado_table(result: Sensitivity, number: int) -> Table:
    columns = [
        Column("If this alone changes", numeric=False),
        Column("Range", numeric=False),
        Column("LCOE at low", "€/MWh"),
        Column("At high", "€/MWh"),
    ]
    rows = [
        [
            s.label,
            range_in_words(s),
            fixed(s.lcoe_at_low_eur_per_mwh),
            fixed(s.lcoe_at_high_eur_per_mwh),
        ]
        for s in result.tornado
    ]
    return Table(f"What moves the cost of plant {number}", columns, rows)


def _switching_table(result: Sensitivity) -> Table:
    def at(handover: Handover | None) -> str:
        return fixed(handover.value) if handover else "–"

    columns = [
        Column("Price", numeric=False),
        Column("Now"),
        Column("New sizes", "at"),
        Column("New units", "at"),
        Column("Change", numeric=False),
    ]
    rows, labels = [], {unit.name: unit.short_label for unit in result.technologies}
    for price in result.switching:
        sides = (
            ("falls", price.below, price.technology_below),
            ("rises", price.above, price.technology_above),
        )
        for way, any_change, new_units in sides:
            if any_change or way == "rises":
                changes = [("+", new_units.adds), ("−", new_units.drops)] if new_units else []
                units = " ".join(sign + labels[n] for sign, names in changes for n in names)
                name = f"{price.label.removesuffix(' price')} {way}, {price.unit}"
                rows.append([name, fixed(price.base), at(any_change), at(new_units), units])
    return Table("Where the best plant changes", columns, rows)


def _risk_table(result: Sensitivity) -> Table:
    columns = [
        Column("Plant", numeric=False),
        Column("CO2", "kg/MWh"),
        Column("LCOE", "€/MWh"),
        Column("Low", "5 %"),
        Column("High", "95 %"),
        Column("Regret", "mean"),
        Column("Regret", "95 %"),
    ]
    rows = []
    for index in result.shortlist:
        risk = result.plants[index]
        figures = (
            risk.co2_kg_per_mwh,
            risk.lcoe_eur_per_mwh,
            risk.lcoe_p05_eur_per_mwh,
            risk.lcoe_p95_eur_per_mwh,
            risk.mean_regret_eur_per_mwh,
            risk.p95_regret_eur_per_mwh,
        )
        rows.append(
            [f"{index + 1}" + " most robust" * (index == result.most_robust), *map(fixed, figures)]
        )
    return Table("Over all samples, in €/MWh", columns, rows)
