"""The summary of one plant."""

from typing import TYPE_CHECKING

from heatfront.reports.document import Column, Figure, Summary, Table
from heatfront.reports.labels import facts_by_name
from heatfront.reports.law import law_note, law_table, rules_in
from heatfront.reports.numbers import energy, fixed, money, rounded, share_of_heat
from heatfront.reports.plant_words import needs_in_words, plant_in_words, saving_in_words, units_in
from heatfront.reports.running import allocation_note, run_in_words

if TYPE_CHECKING:
    from heatfront.planning.detail import PlantDetail
    from heatfront.reports.charts import Chart


def plant_summary(detail: "PlantDetail", title: str, *, every_week: bool = False) -> Summary:
    def charts() -> list["Chart"]:
        from heatfront.reports.plant_charts import plant_charts

        return plant_charts(detail, every_week=every_week)

    plant, baseline = detail.plant, detail.baseline
    used = units_in([plant.sizes], facts_by_name(detail.case).values())
    notes = run_in_words(plant.dispatch, has_store=any(unit.role == "store" for unit in used))
    notes += allocation_note(detail.case.parameters.value("economics.chp_allocation"), used)
    if grant_eur := sum(part.grant_eur for part in detail.components):
        notes.append(f"The investment is what is left to pay after grants of {money(grant_eur)}.")
    if aid_eur := -sum(part.aid_eur for part in detail.components):
        notes.append(
            f"The running cost is net of aid, which is worth {money(aid_eur)} a year when it is "
            "spread over the units' lives."
        )
    is_existing = detail.baseline_is_existing
    before = "today" if is_existing else "baseline"
    what_it_is = [
        f"This plant has {plant_in_words(plant.sizes, used)}.",
        saving_in_words(plant, baseline, is_existing=is_existing),
        *needs_in_words(plant, used),
    ]
    return Summary(
        title=title,
        lead=[" ".join(what_it_is), *_sales(detail)],
        figures=[
            Figure(
                "Cost",
                fixed(plant.lcoe_eur_per_mwh),
                "€/MWh",
                f"{before} {fixed(baseline.lcoe_eur_per_mwh)}",
            ),
            Figure(
                "CO2",
                fixed(plant.co2_kg_per_mwh),
                "kg/MWh",
                f"{before} {fixed(baseline.co2_kg_per_mwh)}",
            ),
            Figure(
                "Investment",
                money(plant.investment_eur),
                "",
                "in what is built new"
                if is_existing
                else f"baseline {money(baseline.investment_eur)}",
            ),
            Figure(
                "Renewable heat",
                share_of_heat(plant.renewable_heat_share),
                "",
                f"{before} {share_of_heat(baseline.renewable_heat_share)}",
            ),
        ],
        tables=[_units_table(detail), law_table(plant, detail.case.country)],
        notes=[*notes, law_note(rules_in(detail.case.country))],
        charts=charts,
    )


def _sales(detail: "PlantDetail") -> list[str]:
    sold_mwh, dumped_mwh = detail.simulated.power_sold_mwh, detail.flows.heat_dumped_mwh.item()
    sentences = []
    if sold_mwh >= 5e-4:
        eur = -sum(part.sales_eur for part in detail.components)
        sentences.append(
            f"It sells {energy(sold_mwh, 3)} of power a year for {money(eur)}, which is taken off "
            "its cost."
        )
    if dumped_mwh >= 5e-4:
        sentences.append(f"Its cooler dumps {energy(dumped_mwh, 3)} of heat a year.")
    return [" ".join(sentences)] if sentences else []


def _units_table(detail: "PlantDetail") -> Table:
    sells = any(part.sales_eur for part in detail.components)
    columns = [
        Column("Unit", numeric=False),
        Column("Size"),
        Column("Output", "MWh/year"),
        Column("Investment", "1,000 €"),
        Column("Running", "1,000 €/year"),
        *([Column("Power sold", "MWh/year"), Column("Sales", "1,000 €/year")] if sells else []),
        Column("CO2", "t/year"),
    ]
    units, rows = facts_by_name(detail.case), []
    for part in detail.components:
        unit = units.get(part.name)
        size = f"{rounded(detail.simulated.sizes[unit.size_key])} {unit.size_unit}" if unit else "–"
        mwh = detail.flows.output_mwh[unit.name].item() if unit and unit.role != "store" else None
        running_eur = part.upkeep_eur + part.energy_eur + part.co2_charge_eur + part.aid_eur
        sold_mwh = sum(each for exchange, each in part.exchanged_mwh.items() if exchange.sold)
        sales = (sold_mwh, -part.sales_eur / 1000) if sells else ()
        figures = (mwh, part.investment_eur / 1000, running_eur / 1000, *sales, part.co2_t)
        rows.append([(unit or part).label, size, *(rounded(f) if f else "–" for f in figures)])
    return Table("Its units", columns, rows)
