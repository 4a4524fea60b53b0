"""A plant's heat price: its parts, and how it compares with heating each building alone."""

from typing import TYPE_CHECKING

from heatfront.model.heat_prices import HeatPrice, NetworkCost
from heatfront.model.plant import PlantResult
from heatfront.reports.document import Column, Figure, Summary, Table
from heatfront.reports.numbers import energy, fixed, money, money_in_words, power, rounded

if TYPE_CHECKING:
    from heatfront.reports.charts import Chart

PARTS = {
    "plant_eur_per_mwh": "Making the heat",
    "losses_eur_per_mwh": "Heat lost on the way",
    "pipes_eur_per_mwh": "Pipes",
    "connections_eur_per_mwh": "Connections",
}
WITHOUT_VAT = "All prices are without VAT, and after any grants."


def price_in_words(plant: PlantResult) -> list[str]:
    """One sentence if the plant has a heat price, and otherwise none."""
    if plant.heat_price is None or (price := plant.heat_price_eur_per_mwh) is None:
        return []
    bill = plant.heat_price.bill_eur_per_year
    yearly = (
        "" if bill is None else f", which is {money_in_words(bill)} a year for a typical building"
    )
    return [f"To pay for plant and network, heat must sell at {fixed(price, 0)} €/MWh{yearly}."]


def rivals_in_words(plant: PlantResult, network: NetworkCost | None) -> list[str]:
    if not (network and network.individual) or (price := plant.heat_price_eur_per_mwh) is None:
        return []
    rival = network.individual[0]
    return [
        f"With a {rival.label.lower()} of its own for {money_in_words(rival.investment_eur)}, that "
        f"building would pay {money_in_words(rival.cost_eur_per_year)} a year, so the network is "
        f"{'the cheaper' if price <= rival.price_eur_per_mwh else 'the dearer'} choice."
    ]


def heat_price_summary(plant: PlantResult, network: NetworkCost, title: str) -> Summary:
    parts, price = plant.heat_price, plant.heat_price_eur_per_mwh or 0.0
    assert parts is not None

    def charts() -> list["Chart"]:
        from heatfront.reports.heat_price_chart import heat_price_chart

        return [heat_price_chart(parts, network)]

    figures = [
        Figure("Heat price", fixed(price), "€/MWh", f"for {energy(network.heat_sold_mwh, 3)} sold"),
        Figure(
            "Density",
            fixed(network.density_mwh_per_m, 2),
            "MWh/m",
            f"along {rounded(network.trench_m / 1000)} km",
        ),
        Figure(
            "Network",
            money(network.investment_eur),
            "",
            f"{rounded(network.cost_eur_per_m)} €/m of trench",
        ),
    ]
    if parts.bill_eur_per_year is not None and network.building_kw:
        note = f"for a building of {power(network.building_kw)}"
        figures.insert(1, Figure("Yearly bill", money(parts.bill_eur_per_year), "", note))
    rows = [[label, fixed(eur)] for key, label in PARTS.items() if (eur := getattr(parts, key))]
    columns = [Column("Part", numeric=False), Column("Price", "€/MWh sold")]
    tables = [Table("What the price pays for", columns, [*rows, ["Heat price", fixed(price)]])]
    notes = [WITHOUT_VAT]
    if network.individual:
        tables.append(_rivals_table(price, parts, network))
        notes.append(
            "The break-even density is the heat that the network must sell, for each metre of "
            "trench, to be the cheaper. The price of a building's heat pump decides much of this, "
            "and German installers ask about double the Danish default."
        )
    lead = [" ".join([*price_in_words(plant), *rivals_in_words(plant, network)])]
    return Summary(title, lead, tables, notes, charts=charts, figures=figures)


def _rivals_table(price: float, parts: HeatPrice, network: NetworkCost) -> Table:
    columns = [
        Column("Heated by", numeric=False),
        Column("Its own unit", "€"),
        Column("Price", "€/MWh"),
        Column("Bill", "€/year"),
        Column("Break-even density", "MWh/m"),
    ]
    rows = [["The network", "–", fixed(price), rounded(parts.bill_eur_per_year or 0), "–"]]
    for rival in network.individual:
        level = parts.break_even_mwh_per_m[rival.name]
        rows.append(
            [
                f"Its own {rival.label.lower()}",
                rounded(rival.investment_eur),
                fixed(rival.price_eur_per_mwh),
                rounded(rival.cost_eur_per_year),
                "never" if level is None else fixed(level, 2),
            ]
        )
    return Table("A typical building", columns, rows)
