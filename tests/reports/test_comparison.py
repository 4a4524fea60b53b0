"""The scenario's own plants, in the reports of a search and of an evaluation."""

from dataclasses import replace
from io import BytesIO

import pandas as pd
import pytest
from pytest import approx  # noqa: PT013

import heatfront
from heatfront.reports.plants import evaluation_summary, numbered_rows
from heatfront.reports.workbook import as_workbook
from heatfront.use_cases.presenting import report_on
from tests.cases import scenario

WOOD = {"name": "The mayor's wood", "biomass_boiler_kw": 3000, "gas_boiler_kw": 5000}
RUNNABLE = [WOOD, {"gas_boiler_kw": 1000}]
REFUSED = [{"name": "Engine", "gas_chp_kw": 4000}, {"name": "Just a tank", "tank_m3": 100}]


def report_with(plants):
    asked = scenario(cold=0, search={"max_biomass_mwh": 3000}, plants=plants)
    return report_on(heatfront.optimise(asked, progress=False))


def comparison_in(report):
    return next(part for part in report.parts if part.title == "Your plants compared")


@pytest.fixture(scope="module")
def report():
    return report_with([REFUSED[0], *RUNNABLE, REFUSED[1]])


@pytest.fixture(scope="module")
def evaluated():
    return heatfront.evaluate(scenario(cold=0, plants=RUNNABLE))


def test_own_plants_stand_by_name_between_the_recommended_one_and_the_baseline(report, evaluated):
    rows = comparison_in(report).tables[0].rows
    names = ["Recommended", WOOD["name"], "Your plant 3", "Baseline"]
    assert [row[0] for row in rows] == names
    costs = [plant.lcoe_eur_per_mwh for plant in evaluated.plants]
    assert [row[1] for row in rows[1:3]] == [f"{cost:.1f}" for cost in costs]
    charts = (chart for part in report.parts for chart in part.charts())
    chart = next(chart for chart in charts if chart.title == "Cost against CO2")
    drawn = [row for row in chart.spec["datasets"]["table"] if row["kind"] == "given"]
    assert [row["label"] for row in drawn] == names[1:3]
    assert [row["lcoe"] for row in drawn] == approx(costs)
    book = BytesIO(
        as_workbook(replace(report, sheets={"Your plants": report.sheets["Your plants"]}))
    )
    sheet = pd.read_excel(book, sheet_name="Your plants", engine="calamine", index_col=0)
    assert sheet.loc[names[1:3], "LCOE (€/MWh)"].tolist() == approx(costs)
    assert "cannot be run" in sheet.loc["Engine", "Remark"]


def test_a_plant_that_is_no_fair_rival_gets_a_remark(report):
    words = " ".join(comparison_in(report).lead)
    assert "“Engine” cannot be run, and is left out: its power has no price." in words
    assert "“Just a tank” cannot be run, and is left out: it supplies no heat." in words
    assert "wood” does not keep to your limits: at most 3 GWh of biomass a year." in words
    assert "“Your plant 3” leaves" in words


def test_a_thousand_plants_are_all_in_the_workbook_and_only_the_first_in_the_table():
    report = report_with([{"name": "Gas", "gas_boiler_kw": 5000 + kw} for kw in range(1000)])
    assert len(set(report.sheets["Your plants"]["plant"])) == 1002
    assert len(comparison_in(report).tables[0].rows) == 32
    assert "first 30 of your 1,000 plants" in comparison_in(report).lead[1]


def test_an_evaluation_calls_its_plants_by_name(evaluated):
    for table in evaluation_summary(evaluated).tables:
        assert [row[0] for row in table.rows] == [WOOD["name"], "2", "Baseline"]
    assert [row["name"] for row in numbered_rows(evaluated)] == [WOOD["name"], ""]
    read_back = type(evaluated).model_validate_json(evaluated.model_dump_json())
    assert evaluation_summary(read_back).tables[0].rows[0][0] == "1"
