"""The tables of a pathway."""

from collections.abc import Callable, Sequence
from itertools import groupby

from heatfront.base.words import in_words
from heatfront.catalogue.assumptions import list_assumptions
from heatfront.catalogue.rule_sets import RuleSet
from heatfront.model.case import Case
from heatfront.model.pathway_keys import PathwayKeys
from heatfront.planning.pathway.results import CashYear, Course, Pathway, PlanYear
from heatfront.reports.document import Column, Table
from heatfront.reports.findings import plainly
from heatfront.reports.headers import heading
from heatfront.reports.numbers import fixed, money_in_words, rounded, share_of_heat
from heatfront.reports.pathway.words import CARRYING_ON, listed, units_of
from heatfront.reports.plant_words import sentence

_Cell = Callable[[PlanYear], float | str | None]
# The columns of the cash flow, each with the amounts that it adds up.
CASH_COLUMNS = {
    "Investment": ("investment_eur",),
    "Grants and aid": ("grant_eur", "aid_eur"),
    "Running": ("upkeep_eur", "energy_eur", "co2_charge_eur"),
    "Network": ("network_eur",),
    "Power sold": ("power_sales_eur",),
    "Heat sold": ("revenue_eur",),
    "Value left": ("residual_eur",),
}


def schedule_table(result: Pathway, title: str) -> Table:
    units = plainly(units_of(result))
    rows = [
        [
            str(each.year),
            sentence(listed(each.built, units)),
            sentence(listed(each.retired, units)),
            money_in_words(each.plant.investment_eur) if any(each.built.values()) else "–",
        ]
        for each in result.years
        if each is result.years[0] or any(each.built.values()) or any(each.retired.values())
    ]
    columns = [
        Column("Year", numeric=False),
        Column("Build", numeric=False, wraps=True),
        Column("Retire", numeric=False, wraps=True),
        Column("Investment"),
    ]
    if not any(any(each.retired.values()) for each in result.years):
        columns, rows = [*columns[:2], columns[3]], [[*row[:2], row[3]] for row in rows]
    return Table(title, columns, rows)


def _by_year(title: str, course: Course, rows: dict[str, _Cell]) -> Table:
    """A column for each milestone. A row that none of them has is left out."""

    def text(cell: float | str | None) -> str:
        return (
            cell if isinstance(cell, str) else rounded(cell) if cell and abs(cell) > 1e-3 else "–"
        )

    cells = ([label, *(text(of(each)) for each in course.years)] for label, of in rows.items())
    columns = [Column("", numeric=False), *(Column(str(each.year)) for each in course.years)]
    return Table(title, columns, [row for row in cells if set(row[1:]) != {"–"}])


def figures_table(title: str, course: Course, listed_rules: Sequence[RuleSet]) -> Table:
    def verdict(rules: RuleSet) -> _Cell:
        return lambda each: "met" if each.verdicts[rules.name] else "not met"

    def price(each: PlanYear) -> str | None:
        eur = each.plant.heat_price_eur_per_mwh
        return None if eur is None else fixed(eur)

    def bill(each: PlanYear) -> float | None:
        return each.plant.heat_price.bill_eur_per_year if each.plant.heat_price else None

    rows: dict[str, _Cell] = {
        "Heat sent out, MWh": lambda each: each.plant.heat.supplied_mwh,
        "Cold sent out, MWh": lambda each: each.plant.supplied_mwh - each.plant.heat.supplied_mwh,
        "Plant's cost (LCOE), €/MWh": lambda each: fixed(each.plant.lcoe_eur_per_mwh),
        "Heat price, €/MWh sold": price,
        "Typical bill, €/year": bill,
        "CO2, t/year": lambda each: rounded(each.plant.co2_t_per_year),
        "CO2, kg/MWh sold": lambda each: fixed(each.co2_kg_per_mwh_sold),
        "Renewable and waste heat": lambda each: share_of_heat(each.plant.renewable_heat_share),
        "Biomass burnt, MWh": lambda each: each.plant.flows["biomass_use_mwh"],
        "Power sold, MWh": lambda each: each.plant.power_sold_mwh,
        "Land, m²": lambda each: each.plant.land_m2,
    }
    return _by_year(title, course, rows | {rules.title: verdict(rules) for rules in listed_rules})


def sizes_table(result: Pathway) -> Table:
    def size(key: str) -> _Cell:
        return lambda each: each.plant.sizes[key]

    rows = {f"{unit.label}, {unit.size_unit}": size(unit.size_key) for unit in units_of(result)}
    return _by_year("What stands", result, rows)


def sources_table(result: Pathway) -> Table:
    def heat(name: str) -> _Cell:
        return lambda each: round(each.heat_by_source_mwh.get(name, 0))

    return _by_year(
        "Heat by source, MWh a year", result, {u.label: heat(u.name) for u in units_of(result)}
    )


def ways_table(result: Pathway) -> Table:
    rows = []
    for ways, run in groupby(result.years, lambda each: "; ".join(each.planned_for)):
        years = list(run)
        span = f"{years[0].year} to {years[-1].until_year}"
        rows.append([span, sentence(ways or "the law asks nothing yet")])
    columns = [Column("Years", numeric=False), Column("Planned for", numeric=False, wraps=True)]
    return Table("How the plan meets the law", columns, rows)


def trends_table(keys: PathwayKeys, case: Case) -> Table:
    """Each trend's value at each milestone."""
    known = {each.key: each for each in list_assumptions(case.parameters)}
    rows = []
    for key in keys.trends:
        values = [keys.values_in(year)[key] for year in keys.years]
        if about := known.get(key):
            in_percent = about.unit == "share"
            unit = "%" if in_percent else about.unit
            label = f"{about.group}: {about.label}" + (f" ({unit})" if unit else "")
            values = [100 * value if in_percent else value for value in values]
        else:
            section, _, name = key.rpartition(".")
            label = f"{in_words(section)}: {heading(name.replace('annual', 'yearly_demand'))}"
        rows.append([label, *map(rounded, values)])
    columns = [Column("", numeric=False), *(Column(str(year)) for year in keys.years)]
    return Table("", columns, rows)


def totals_table(result: Pathway) -> Table:
    rows: dict[str, Callable[[Course], str | None]] = {
        "Present cost of the plant": lambda each: money_in_words(each.present_cost_eur),
        "Plant's cost (LCOE), €/MWh": lambda each: fixed(each.lcoe_eur_per_mwh, 2),
        "Heat price, €/MWh sold": lambda e: (
            None if (p := e.heat_price_eur_per_mwh) is None else fixed(p)
        ),
        "Investment in plant": lambda each: money_in_words(each.investment_eur),
        "CO2 of all the years, t": lambda each: rounded(each.co2_t),
        "Net present value": lambda e: None if e.npv_eur is None else money_in_words(e.npv_eur),
        "Internal rate of return": lambda e: None if e.irr is None else f"{fixed(100 * e.irr)} %",
    }
    cells = {label: [of(result), of(result.carrying_on)] for label, of in rows.items()}
    columns = [Column("", numeric=False), Column("The plan"), Column(CARRYING_ON)]
    kept = [[label, *(cell or "–" for cell in row)] for label, row in cells.items() if any(row)]
    return Table("All the years together", columns, kept)


def cash_sums(year: CashYear) -> dict[str, float]:
    return {label: sum(getattr(year, n) for n in names) for label, names in CASH_COLUMNS.items()}


def cash_table(course: Course) -> Table:
    sums = [cash_sums(year) | {"Net": year.net_eur} for year in course.cash_flow]
    labels = [label for label in sums[0] if any(abs(each[label]) >= 500 for each in sums)]
    rows = [
        [str(year.year), *(fixed(own[n] / 1000, 0) if abs(own[n]) >= 500 else "–" for n in labels)]
        for year, own in zip(course.cash_flow, sums, strict=True)
    ]
    columns = [Column("Year", numeric=False), *(Column(label) for label in labels)]
    return Table("The cash flow, in thousands of euros", columns, rows)
