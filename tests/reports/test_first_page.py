"""What the first page tells a council: limits, inputs to check, and that it stays one page."""

from dataclasses import replace
from io import BytesIO

import pytest
from pypdf import PdfReader
from pytest import approx  # noqa: PT013

import heatfront
from heatfront.planning.pathway.swings import swings_of
from heatfront.planning.pathway.workings import workings_of
from heatfront.reports.appendix import whole_text
from heatfront.reports.pdf import as_pdf
from heatfront.use_cases.presenting import report_on
from tests.cases import scenario
from tests.reports.jargon import JARGON

GAS = "carriers.gas.price_eur_per_mwh"


def findings_of(report):
    return dict(next(t for t in report.parts[0].tables if t.of_topics).rows)


def first_page_of(report):
    """The later parts are left out, because their charts take long to draw."""
    content = as_pdf(replace(report, parts=report.parts[:1]))
    return " ".join(PdfReader(BytesIO(content)).pages[0].extract_text().split())


@pytest.fixture(scope="module")
def plan():
    asked = scenario(
        cold=0,
        economics={"catalogue": "wedistrict"},
        carriers={"gas": {"price_eur_per_mwh": 20}},
        search={
            "technologies": ["gas_boiler", "biomass_boiler", "air_heat_pump"],
            "max_biomass_mwh": 2000,
        },
        technologies={"gas_boiler": {"existing_kw": 5000, "retires": 2040}},
        network={"trench_m": 5000, "connections": 300, "new": True},
        pathway={
            "years": list(range(2027, 2050, 2)),
            "rules": "wpg",
            "trends": {"heat.annual_mwh": {2027: 10_000, 2049: 21_000}},
        },
    )
    return heatfront.pathway(asked)


@pytest.fixture(scope="module")
def plan_report(plan):
    return report_on(plan)


def test_a_plan_of_twelve_milestones_has_its_whole_answer_on_one_page(plan_report):
    page = first_page_of(plan_report)
    for words in (
        "The new network takes another €",
        "What to build, and when",
        "With a heat pump of its own",
        "needs no land",
        "an indication, and no legal opinion",
        "at most 2 GWh of biomass a year (",
        "what the law requires (always)",
        "the cost of the pipes (on the low side)",
        "100 €/MWh is 10 cents a kWh",
    ):
        assert words in page
    assert not JARGON.search(page)


def test_a_plan_s_gas_price_moves_its_cost_by_the_gas_that_it_burns(plan):
    workings, _ = workings_of(plan)
    swing = next(each for each in swings_of(workings, ["gas_boiler"]) if each.key == GAS)
    weighted = list(zip((now.weight for now in workings.milestones), plan.years, strict=True))
    gas_mwh = sum(weight * year.plant.flows["gas_use_mwh"] for weight, year in weighted)
    heat_mwh = sum(weight * year.plant.supplied_mwh for weight, year in weighted)
    assert swing.lcoe_at_high_eur_per_mwh - plan.lcoe_eur_per_mwh == approx(20 * gas_mwh / heat_mwh)


def test_a_plan_draws_no_chart_twice_and_has_its_trends_and_assumptions_in_words(plan_report):
    parts = whole_text(plan_report)
    titles = [chart.title for part in parts for chart in part.charts()]
    assert len(titles) == len(set(titles)) > 5
    rows = {row[0]: row[1:] for part in parts for table in part.tables for row in table.rows}
    assert rows["Heat: Yearly demand (MWh)"][:2] == ["10,000", "11,000"]
    assert not any("trends" in label for label in rows)
    assert rows["Discount rate"][0] == "7 %"
    assert rows["Substation of one building"][0] == "2,270 €"


def test_the_inputs_to_check_are_the_widest_swings_and_the_stand_ins():
    asked = scenario(
        cold=0,
        carriers={"gas": {"price_eur_per_mwh": 40}},
        technologies={"gas_boiler": {"efficiency": 0.8}},
        plants=[{"gas_boiler_kw": 9000}, {"gas_boiler_kw": 9000, "waste_heat_kw": 500}],
    )
    result = heatfront.evaluate(asked)
    first = findings_of(report_on(result))["Check first"].splitlines()[0]
    # Each MWh of heat takes 1.25 MWh of gas.
    assert first == (
        "The gas price, 40 €/MWh (your figure). At 20, a MWh costs €25 less; at 80, €50 more."
    )
    checks = findings_of(report_on(result, 1))["Check first"]
    assert (
        "Only a stand-in is used for waste heat (price) and waste heat link (investment)" in checks
    )


def test_a_given_plant_is_told_the_limits_that_it_breaks_and_its_cheapest_rival():
    plants = [
        {"name": "Wood", "biomass_boiler_kw": 2000, "gas_boiler_kw": 9000},
        {"name": "Too small", "gas_boiler_kw": 500},
        {"name": "Gas", "gas_boiler_kw": 9000},
    ]
    asked = scenario(
        cold=0,
        carriers={"gas": {"price_eur_per_mwh": 10}},
        search={"max_biomass_mwh": 1000},
        technologies={"biomass_boiler": {"max_kw": 2000}},
        plants=plants,
    )
    report = report_on(heatfront.evaluate(asked))
    assert findings_of(report)["Limits"] == (
        "It does not keep to these limits: at most 1 GWh of biomass a year. "
        "It is at or near these limits: at most 2,000 kW of biomass boiler."
    )
    names = [row[0] for row in report.parts[0].tables[1].rows]
    assert (report.parts[0].title, names[:2]) == ("Wood", ["This plant", "Gas: your cheapest"])


def test_a_plant_of_many_units_keeps_to_one_page():
    own = {
        f"unit_{n}": {"like": "gas_boiler", "label": f"Boiler house number {n} by the harbour"}
        for n in range(20)
    }
    sizes = {f"{name}_kw": 400 for name in own}
    network = {"trench_m": 5000, "connections": 300}
    asked = scenario(cold=0, technologies=own, plants=[sizes], network=network)
    page = first_page_of(report_on(heatfront.evaluate(asked)))
    assert "number 19" in page
    assert "100 €/MWh is 10 cents a kWh" in page
