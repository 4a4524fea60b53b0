"""Proven fronts, power sales and the planner's own units, in summaries, charts and files."""

import json
from html import escape

import pandas as pd
import pytest
from pypdf import PdfReader
from pytest import approx  # noqa: PT013

import heatfront
from heatfront.catalogue.facts import catalogue_facts
from heatfront.model.resolving import resolve
from heatfront.planning.detail import plant_detail
from heatfront.reports.energy_chart import energy_chart
from heatfront.reports.outputs import heat_balance, outputs
from heatfront.reports.plant import plant_summary
from heatfront.reports.plant_charts import cost_chart, plant_charts
from heatfront.reports.plants import evaluation_summary, front_summary, plant_in_words
from heatfront.reports.running import FORESIGHT
from tests.cases import scenario
from tests.reports.spreadsheet import Spreadsheet

LABEL = "=a.b ['c'] \"d\" | \\ <i>"
CARRIERS = {
    "electricity": {
        "hourly_prices": {"zone": "DK1", "mean_eur_per_mwh": 110, "spread_eur_per_mwh": 60},
        "surcharge_eur_per_mwh": 20,
    }
}


@pytest.fixture(scope="module")
def front():
    asked = scenario(
        cold=0,
        carriers=CARRIERS,
        search={"technologies": ["gas_chp", "biomass_boiler", "gas_boiler", "tank"]},
        technologies={"gas_chp": {"existing_kw": 1000, "max_kw": 1000}},
        economics={"chp_allocation": "energy"},
    )
    return heatfront.optimise(asked, progress=False)


@pytest.fixture(scope="module")
def given():
    """It has CHP, a cooler, a driven chiller, and two own units of one label."""
    own = {"like": "biomass_boiler", "label": LABEL}
    plant = {"gas_chp_kw": 2000, "one_kw": 900, "two_kw": 1500, "tank_m3": 400}
    asked = scenario(
        carriers=CARRIERS,
        heat_keys={"cooler": True},
        technologies={"one": own | {"off_months": [6, 7, 9]}, "two": own | {"efficiency": 0.7}},
        plants=[plant | {"absorption_chiller_kw": 700}],
    )
    return heatfront.evaluate(asked)


@pytest.fixture(scope="module")
def detail(given):
    return plant_detail(resolve(given.request), given.plants[0])


def column(table, label):
    index = [each.label for each in table.columns].index(label)
    return [row[index] for row in table.rows]


def test_an_exact_front_is_listed_whole_with_gaps_that_are_still_true(front):
    summary = front_summary(front, whole=True)
    _, table, sizes = summary.tables
    assert len(table.rows) == len(front.front) + 2 > len(front.shortlist) + 2
    for printed, plant in zip(column(table, "Gap"), front.front, strict=False):
        assert 0 <= float(printed) - plant.optimality_gap_eur_per_mwh < 0.01
    assert column(table, "CO2 value")[0] == "0"
    assert column(sizes, "Power sold")[-1] == "–"
    words = " ".join([*summary.lead, *summary.notes])
    assert words.count(FORESIGHT) == words.count("the energy method") == 1
    assert f"of {front.designs_considered}" not in words
    assert "grid's steps" not in words


def test_a_front_run_by_rules_has_none_of_this():
    summary = front_summary(heatfront.optimise(scenario(), progress=False))
    assert not {"Gap", "CO2 value", "Power sold"} & {
        c.label for t in summary.tables for c in t.columns
    }
    assert not any("CHP" in note or note == FORESIGHT for note in summary.notes)


def test_its_pdf_tells_of_foresight_once_and_of_no_plants_that_were_tried(front, tmp_path):
    heatfront.save(front, tmp_path / "r.pdf")
    text = " ".join(" ".join(p.extract_text() for p in PdfReader(tmp_path / "r.pdf").pages).split())
    assert text.count("knows the whole year") == 1
    assert "were tried" not in text
    for words in ("How it is run", "the energy method", "A week of operation", "Value of heat"):
        assert words in text


def test_the_parts_add_up_to_the_lcoe_in_the_chart_and_the_workbook(given, detail, tmp_path):
    (plant,) = given.plants
    rows = cost_chart(detail).spec["datasets"]["table"]
    assert sum(row["cost"] for row in rows) == approx(plant.lcoe_eur_per_mwh)
    assert [row["cost"] < 0 for row in rows if row["kind"] == "Power sold"] == [True]
    heatfront.save(given, tmp_path / "r.xlsx")
    sheets = pd.read_excel(tmp_path / "r.xlsx", sheet_name=None, engine="calamine")
    yearly = sheets["Costs"].filter(like="(€/year)").to_numpy().sum()
    assert yearly / plant.supplied_mwh == approx(plant.lcoe_eur_per_mwh)
    assert {f"{LABEL} (one)", f"{LABEL} (two)"} <= set(sheets["Costs"]["Component"])
    assert "carnot" in sheets["Plants"].iloc[0].tolist()
    formulas = Spreadsheet((tmp_path / "r.xlsx").read_bytes()).formulas
    assert not any("a.b" in formula for formula in formulas.values())


def test_the_flow_chart_conserves_heat_with_power_sold_and_heat_dumped(given, detail):
    rows = energy_chart(detail).spec["datasets"]["table"]
    ribbons = {row["link"]: row["y2"] - row["y"] for row in rows}

    def mwh(part):
        return sum(amount for name, amount in ribbons.items() if part in name)

    (plant,) = given.plants
    assert mwh("to heat made") == approx(mwh("Heat made to"), rel=2e-3)
    assert mwh("to power sold") == approx(plant.power_sold_mwh)
    assert mwh("to dumped") == approx(plant.flows["heat_dumped_mwh"])
    assert min(plant.power_sold_mwh, plant.flows["heat_dumped_mwh"]) > 100


def test_the_week_balances_and_shows_the_price_before_fees(detail):
    hours = detail.hours
    assert sum(o.kw for o in heat_balance(detail)) == approx(hours.demand_kw["heat"], abs=0.1)
    load_kw = hours.demand_kw["heat"] + hours.taken_kw("heat", detail.case.parameters)
    assert sum(o.kw for o in outputs(detail, "heat")) == approx(load_kw, abs=0.1)
    year = pd.DataFrame(plant_charts(detail, every_week=True)[-1].spec["datasets"]["table"])
    assert (year["price"].mean(), year["price"].std()) == approx((110, 60), abs=0.01)
    assert year["level"].max() == approx(hours.store_level_kwh.max() / 1000, abs=0.01)


def test_a_label_is_only_ever_data_and_two_units_may_share_it(given, detail, tmp_path):
    for chart in plant_charts(detail, every_week=False):
        layers = chart.spec.get("layer", [chart.spec])
        inner = [part for layer in layers for part in layer.get("layer", [layer])]
        assert "a.b" not in json.dumps([part.get("transform") for part in inner])
    heatfront.save(given, tmp_path / "r.html")
    text = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<i>" not in text
    assert escape(f"{LABEL} (two)") in text
    assert "[6, 7, 9]" in text.partition("<h2>Assumptions")[2]
    sizes = evaluation_summary(given).tables[-1]
    assert column(sizes, f"{LABEL} (one)")[0] == "900"
    assert column(sizes, "Run") == ["optimal", ""]


@pytest.mark.parametrize("label", ["constructor", "The old incinerator at the harbour, " * 5])
def test_an_odd_or_long_label_leaves_charts_and_tables_whole(label):
    own = {"own": {"like": "gas_boiler", "label": label}}
    result = heatfront.evaluate(scenario(cold=0, technologies=own, plants=[{"own_kw": 4500}]))
    detail = plant_detail(resolve(result.request), result.plants[0])
    assert label[:11] in cost_chart(detail).svg(400).partition("role-axis-label")[2]
    assert "role-legend" in cost_chart(detail).svg(400)
    assert max(len(each.label) for each in evaluation_summary(result).tables[-1].columns) <= 24


def test_a_plant_says_what_it_sells_and_how_it_is_run(detail):
    summary = plant_summary(detail, "")
    assert "It sells" in summary.lead[1]
    assert "Its cooler dumps" in summary.lead[1]
    assert sum(cell != "–" for cell in column(summary.tables[0], "Sales")) == 1
    for words in ("at the least cost", FORESIGHT, "the Carnot method"):
        assert words in " ".join(summary.notes)


def test_a_plant_in_words_has_the_article_that_is_spoken():
    facts = catalogue_facts()
    sizes = {unit.size_key: 0.0 for unit in facts}
    sizes |= {"tank_m3": 11_000, "biomass_boiler_kw": 1100, "gas_boiler_kw": 800}
    assert plant_in_words(sizes, facts) == (
        "an 11,000 m³ tank, a 1,100 kW biomass boiler and an 800 kW gas boiler"
    )
