"""Tables with a row for each plant."""

from collections.abc import Callable, Sequence
from math import ceil

from heatfront.catalogue.facts import TechnologyFacts
from heatfront.model.plant import PlantResult
from heatfront.reports.document import Column, Table
from heatfront.reports.law import rules_in, until_in_words
from heatfront.reports.numbers import fixed, percent, rounded, share_of_heat
from heatfront.reports.running import run_in_short

Named = Sequence[tuple[str, PlantResult]]
_Cells = dict[Column, Callable[[PlantResult], str | None]]


def _gap(plant: PlantResult) -> str | None:
    gap = plant.optimality_gap_eur_per_mwh
    # Rounded up, so that what is printed is still proven.
    return None if gap is None else fixed(ceil(gap * 100) / 100, 2)


def _heat_price(plant: PlantResult) -> str | None:
    return None if plant.heat_price_eur_per_mwh is None else fixed(plant.heat_price_eur_per_mwh)


def _co2_value(plant: PlantResult) -> str | None:
    value = plant.dispatch.co2_value_eur_per_t
    return rounded(value or 0) if value or plant.optimality_gap_eur_per_mwh is not None else None


def _last_tonne(plant: PlantResult) -> str | None:
    eur = plant.marginal_co2_eur_per_t
    return None if eur is None else rounded(eur)


def _power_sold(plant: PlantResult) -> str | None:
    return None if plant.power_sold_mwh < 5e-4 else rounded(plant.power_sold_mwh)


def _add(figures: _Cells, plants: Named, columns: list[Column], rows: list[list[str]]) -> None:
    """A column is left out if no plant has a figure for it."""
    for column, cell_of in figures.items():
        if any(cells := [cell_of(plant) for _, plant in plants]):
            columns.append(column)
            for row, cell in zip(rows, cells, strict=True):
                row.append(cell or "–")


def figures_table(title: str, plants: Named) -> Table:
    figures: _Cells = {
        Column("LCOE", "€/MWh"): lambda plant: fixed(plant.lcoe_eur_per_mwh, 2),
        Column("Heat price", "€/MWh"): _heat_price,
        Column("Gap", "€/MWh"): _gap,
        Column("CO2", "kg/MWh"): lambda plant: fixed(plant.co2_kg_per_mwh),
        Column("CO2 value", "€/t"): _co2_value,
        Column("Last tonne", "€/t"): _last_tonne,
        Column("Invest", "k€"): lambda plant: rounded(plant.investment_eur / 1000),
        Column("Saves", "k€/year"): lambda plant: rounded(plant.saving_eur_per_year / 1000),
        Column("Avoids", "t/year"): lambda plant: rounded(plant.co2_saving_t_per_year),
        Column("Renewable", "of heat"): lambda plant: share_of_heat(plant.renewable_heat_share),
    }
    columns, rows = [Column("Plant", numeric=False)], [[name] for name, _ in plants]
    _add(figures, plants, columns, rows)
    unmet = [(plant.unmet_heat_share, plant.unmet_cold_share) for _, plant in plants]
    if max(map(max, unmet)) >= 5e-5:
        columns.append(Column("Unmet", "heat/cold %"))
        for row, (heat, cold) in zip(rows, unmet, strict=True):
            row.append(f"{fixed(heat * 100, 2)}/{fixed(cold * 100, 2)}")
    return Table(title, columns, rows)


def sides_table(plants: Named) -> Table:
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


def verdicts_table(plants: Named, country: str) -> Table:
    listed = rules_in(country)
    columns = [Column(label, numeric=False) for label in ("Plant", *(r.title for r in listed))]
    rows = [
        [name, *(until_in_words(plant.compliant_until[rules.name]) for rules in listed)]
        for name, plant in plants
    ]
    return Table("The law", columns, rows)


def _size(size: float) -> str | None:
    return fixed(size, 0 if size >= 10 else 1) if size else None


def sizes_table(plants: Named, used: Sequence[TechnologyFacts], *, with_runs: bool) -> Table:
    columns = [Column("Plant", numeric=False), *(Column(t.short_label, t.size_unit) for t in used)]
    rows = [
        [name, *(_size(plant.sizes[t.size_key]) or "–" for t in used)] for name, plant in plants
    ]
    extras: _Cells = {
        Column("Reserve", "kW"): lambda plant: _size(plant.dispatch.columns()["reserve_kw"]),
        Column("Land", "m²"): lambda plant: rounded(plant.land_m2) if plant.land_m2 else None,
        Column("Power sold", "MWh/year"): _power_sold,
    }
    _add(extras, plants, columns, rows)
    if with_runs and any(run_in_short(plant.dispatch) for _, plant in plants):
        columns.append(Column("Run", numeric=False))
        for row, (_, plant) in zip(rows, plants, strict=True):
            row.append(run_in_short(plant.dispatch))
    return Table("Sizes", columns, rows)
