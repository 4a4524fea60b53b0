"""The summary of one plant."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.catalogue.technologies import OWN_HEAT, Side
from heatfront.model.plant import PlantResult
from heatfront.reports.document import Column, Figure, Summary, Table
from heatfront.reports.numbers import fixed, money, percent, rounded
from heatfront.reports.plants import SWITCHES_IN_WORDS, in_a_list, plant_in_words, switched_on

if TYPE_CHECKING:
    from heatfront.planning.detail import PlantDetail
    from heatfront.reports.charts import Chart

_UNMET_COLOUR = "#000000"


class Output(NamedTuple):
    label: str
    colour: str
    kw: Floats


def plant_summary(detail: "PlantDetail", title: str, *, every_week: bool = False) -> Summary:
    def charts() -> list["Chart"]:
        from heatfront.reports.plant_charts import plant_charts

        return plant_charts(detail, every_week=every_week)

    plant, baseline = detail.plant, detail.baseline
    ways = [SWITCHES_IN_WORDS[name][1] for name in switched_on(plant)]
    notes = [f"How it is run: {in_a_list(ways)}."] if ways else []
    if grant_eur := sum(part.grant_eur for part in detail.components):
        notes.append(f"The investment is what is left to pay after grants of {money(grant_eur)}.")
    return Summary(
        title=title,
        lead=[_what_it_is(plant, baseline)],
        figures=[
            Figure(
                "Cost",
                fixed(plant.lcoe_eur_per_mwh),
                "€/MWh",
                f"baseline {fixed(baseline.lcoe_eur_per_mwh)}",
            ),
            Figure(
                "CO2",
                fixed(plant.co2_kg_per_mwh),
                "kg/MWh",
                f"baseline {fixed(baseline.co2_kg_per_mwh)}",
            ),
            Figure(
                "Investment",
                money(plant.investment_eur),
                "",
                f"baseline {money(baseline.investment_eur)}",
            ),
            Figure(
                "Renewable",
                percent(plant.renewable_share),
                "",
                f"baseline {percent(baseline.renewable_share)}",
            ),
        ],
        tables=[_units_table(detail)],
        notes=notes,
        charts=charts,
    )


def _what_it_is(plant: PlantResult, baseline: PlantResult) -> str:
    against = "a gas boiler" + (" and an electric chiller" if baseline.cold else "")
    eur, tonnes = plant.saving_eur_per_year, plant.co2_saving_t_per_year
    cost = f"saves {money(eur)}" if eur >= 0 else f"costs {money(-eur)} more"
    co2 = (
        f"avoids {rounded(tonnes)} t of CO2"
        if tonnes >= 0
        else f"emits {rounded(-tonnes)} t more CO2"
    )
    joint = "and" if (eur >= 0) == (tonnes >= 0) else "but"
    return (
        f"This plant has {plant_in_words(plant.sizes)}. Against {against}, each year it {cost} "
        f"{joint} {co2}."
    )


def _units_table(detail: "PlantDetail") -> Table:
    columns = [
        Column("Unit", numeric=False),
        Column("Size"),
        Column("Output", "MWh/year"),
        Column("Investment", "k€"),
        Column("Running", "k€/year"),
        Column("CO2", "t/year"),
    ]
    units, rows = {unit.name: unit for unit in detail.case.technologies}, []
    for part in detail.components:
        unit = units.get(part.name)
        size = f"{rounded(detail.simulated.sizes[unit.size_key])} {unit.size_unit}" if unit else "–"
        mwh = detail.flows.output_mwh[unit.name].item() if unit and unit.makes else None
        running_eur = part.upkeep_eur + part.energy_eur + part.co2_charge_eur
        figures = (mwh, part.investment_eur / 1000, running_eur / 1000, part.co2_t)
        rows.append([part.label, size, *(rounded(f) if f else "–" for f in figures)])
    return Table("Its units", columns, rows)


def outputs(detail: "PlantDetail", side: Side) -> list[Output]:
    """What serves the load in each hour, in the order of a stack. Together they equal the load."""
    hours, units = detail.hours, detail.case.technologies
    series = [Output(t.label, t.colour, hours.output_kw[t.name]) for t in units.making(side)]
    if side == "heat":
        store = max(units.with_role("store"), key=lambda t: detail.simulated.sizes[t.size_key])
        drive_kw = hours.taken_kw(OWN_HEAT, detail.case.parameters)
        load_kw = hours.demand_kw["heat"] + drive_kw - hours.unmet_kw["heat"]
        made_kw = np.sum([output.kw for output in series], axis=0)
        # What goes into the store is shown when it comes out again.
        direct = np.minimum(load_kw / np.maximum(made_kw, 1e-9), 1)
        series = [output._replace(kw=output.kw * direct) for output in series]
        series.append(
            Output(
                f"From the {store.short_label.lower()}",
                store.colour,
                np.maximum(load_kw - made_kw, 0),
            )
        )
    series.append(Output("Unmet", _UNMET_COLOUR, hours.unmet_kw[side]))
    return [output for output in series if output.kw.max() > 1e-6 * hours.demand_kw[side].max()]
