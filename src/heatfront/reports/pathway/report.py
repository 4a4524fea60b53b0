"""A pathway's summary, and the whole plan as a document."""

from dataclasses import replace
from math import ceil
from typing import TYPE_CHECKING

from heatfront.base.results import request_behind
from heatfront.catalogue.rule_sets import RuleSet
from heatfront.planning.pathway.results import Pathway, milestone_row
from heatfront.planning.pathway.workings import workings_of
from heatfront.reports.document import Figure, Report, Summary, caveat_for
from heatfront.reports.heat_price import heat_price_summary
from heatfront.reports.law import law_note, rules_in
from heatfront.reports.numbers import energy, fixed, money_in_words, rounded, share_of_heat
from heatfront.reports.pathway import tables
from heatfront.reports.pathway.first_page import first_page
from heatfront.reports.pathway.words import (
    CARRYING_ON,
    CASH_NOTE,
    main_rules,
    plan_in_words,
    returns_in_words,
    units_of,
)
from heatfront.reports.running import FORESIGHT, allocation_note
from heatfront.reports.scenario_report import scenario_report
from heatfront.reports.sheets import sheet_of

if TYPE_CHECKING:
    from heatfront.reports.charts import Chart

_CARRYING_ON = (
    "Carrying on means today's plant, replaced like for like as it retires, with no regard to any "
    "limit or law. A gas boiler makes up what it lacks."
)


def _subject(result: Pathway) -> str:
    first, last = result.years[0], result.years[-1]
    demand = energy(first.plant.heat.supplied_mwh, 3)
    return f"{result.site}: {demand} of heat a year, from {first.year} to {last.until_year}"


def _listed_rules(result: Pathway) -> list[RuleSet]:
    return list(dict.fromkeys([main_rules(result), *rules_in(result.country)]))


def _proof(result: Pathway) -> str:
    gap = fixed(ceil(result.optimality_gap_eur_per_mwh * 100) / 100, 2)
    return (
        f"It is proven that no other plan within your limits is cheaper by more than {gap} €/MWh."
    )


def _headline(result: Pathway) -> list[Figure]:
    today, last = result.carrying_on, result.years[-1]
    ours, theirs, label = result.lcoe_eur_per_mwh, today.lcoe_eur_per_mwh, "Plant's cost"
    if result.heat_price_eur_per_mwh is not None and today.heat_price_eur_per_mwh is not None:
        ours, theirs, label = (
            result.heat_price_eur_per_mwh,
            today.heat_price_eur_per_mwh,
            "Heat price",
        )
    amount, _, scale = money_in_words(result.investment_eur).partition(" ")
    now, then = last.plant, today.years[-1].plant
    return [
        Figure(label, fixed(ours), "€/MWh", f"carrying on {fixed(theirs)}"),
        Figure(
            "Investment",
            amount,
            scale,
            f"carrying on {money_in_words(today.investment_eur)}",
        ),
        Figure(
            f"CO2 in {last.year}",
            rounded(now.co2_t_per_year),
            "t a year",
            f"carrying on {rounded(then.co2_t_per_year)}",
        ),
        Figure(
            f"Renewable in {last.year}",
            share_of_heat(now.renewable_heat_share),
            "",
            f"carrying on {share_of_heat(then.renewable_heat_share)}",
        ),
    ]


def _charts(result: Pathway) -> list["Chart"]:
    from heatfront.reports.pathway import charts

    network = getattr(request_behind(result), "network", None)
    return [
        charts.capacity_chart(result),
        charts.heat_chart(result),
        *charts.law_charts(result, _listed_rules(result), network),
        charts.price_chart(result),
        charts.cash_chart(result),
    ]


def pathway_summary(result: Pathway) -> Summary:
    listed = _listed_rules(result)
    return Summary(
        title=_subject(result),
        lead=[*plan_in_words(result), *returns_in_words(result)],
        figures=_headline(result),
        tables=[
            tables.schedule_table(result, "What to build, and when"),
            tables.figures_table("Each milestone", result, listed),
            *([tables.ways_table(result)] if result.rules else []),
            tables.totals_table(result),
        ],
        notes=[
            _proof(result),
            _CARRYING_ON,
            law_note(listed),
            *allocation_note(result.chp_allocation, units_of(result)),
            FORESIGHT,
            caveat_for(result.years[0].network),
        ],
        warnings=result.warnings,
        charts=lambda: _charts(result),
    )


def pathway_parts(result: Pathway) -> list[Summary]:
    """The answer, and then each side of it."""
    from heatfront.reports.pathway.charts import capacity_chart, heat_chart

    listed, first = _listed_rules(result), result.years[0]
    _, _, share, co2, price, cash = _charts(result)
    parts = [
        Summary(
            "The plan",
            plan_in_words(result),
            [tables.schedule_table(result, "What to build, and when")],
            figures=_headline(result),
            charts=lambda: [heat_chart(result, wide=True)],
        ),
        Summary(
            "The plant over the years",
            ["Each milestone stands for the years up to the next. " + _proof(result)],
            [tables.sizes_table(result), tables.sources_table(result)],
            [FORESIGHT],
            charts=lambda: [capacity_chart(result, wide=True)],
        ),
        Summary(
            "The law, and the cost in each year",
            [],
            [
                tables.figures_table("The plan", result, listed),
                *([tables.ways_table(result)] if result.rules else []),
                tables.figures_table(CARRYING_ON, result.carrying_on, listed),
            ],
            [
                _CARRYING_ON,
                " ".join(f"{each.title}: {each.law}." for each in listed),
                law_note(listed),
            ],
            charts=lambda: [share, co2],
        ),
        Summary(
            "The money",
            returns_in_words(result),
            [tables.totals_table(result), tables.cash_table(result)],
            [CASH_NOTE],
            charts=lambda: [price, cash],
        ),
    ]
    if first.network:
        parts.insert(
            3, heat_price_summary(first.plant, first.network, f"The heat price in {first.year}")
        )
    return parts


def pathway_report(result: Pathway) -> Report:
    from heatfront.reports.accounts.pathway import pathway_sheets

    today, units = result.carrying_on, units_of(result)
    workings, as_today = workings_of(result)
    live = pathway_sheets(workings, as_today)
    schedule = (
        {"year": each.year, "technology": unit.label, "unit": unit.size_unit}
        | {"built": each.built[unit.size_key], "retired": each.retired[unit.size_key]}
        | {"standing": each.plant.sizes[unit.size_key]}
        for each in result.years
        for unit in units
        if each.built[unit.size_key] or each.retired[unit.size_key]
    )
    sheets = {
        "Schedule": sheet_of(schedule),
        "Milestones": sheet_of(result.rows()),
        CARRYING_ON: sheet_of(map(milestone_row, today.years)),
        **live.sheets,
    }
    sizes = [each.plant.sizes for each in (*result.years, *today.years)]
    case = replace(workings.milestones[0].case, scenario=result.request)
    answer, *parts = pathway_parts(result)
    parts.insert(0, first_page(result, workings, answer))
    if result.request.pathway.trends:
        trends = tables.trends_table(result.request.pathway, case)
        parts.append(Summary("What is taken to change over the years", [], [trends]))
    report = scenario_report(case, _subject(result), parts, result.warnings, sheets, sizes)
    data = [
        *report.data,
        f"The assumptions are those of {result.years[0].year}. The trends change some later.",
    ]
    return replace(report, data=data, sheet_notes=live.notes, answer_fills_a_page=True)
