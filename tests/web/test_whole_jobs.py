"""Two jobs of a planner, each done on the page alone, from the example that it opens on."""

import re
from math import floor

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

import heatfront
from tests.web.browsing import (
    SLOW,
    check_fits,
    field,
    hold_searches,
    keys_of,
    release_searches,
    save,
    shows,
    step,
    unfold,
    untick,
)

SOLAR = ("Trough field", "Fresnel field", "Flat-plate field", "Pit store")


def text_of(pdf):
    return " ".join(" ".join(page.extract_text().split()) for page in PdfReader(pdf).pages)


def test_a_german_town_gets_a_heat_price_and_a_plan_to_2045(page, server, tmp_path):
    hold_searches(page)
    page.goto(server)
    page.get_by_label("City", exact=True).select_option("potsdam")
    field(page, "heat.annual_mwh").fill("40 000")
    page.get_by_role("textbox", name="Supply temperature").fill("80")
    page.get_by_role("textbox", name="Return temperature").fill("50")
    field(page, "cold.annual_mwh").fill("")

    page.get_by_role("button", name="Next: Today's plant").click()
    for name, kw, year in (("gas_boiler", "16000", "2040"), ("gas_chp", "3000", "2035")):
        page.get_by_label("Kind of the unit that stands").select_option(name)
        page.get_by_role("button", name="Add unit").click()
        page.keyboard.type(kw)
        field(page, f"technologies.{name}.retires").fill(year)
    page.get_by_label("Price of its power").fill("90")
    page.get_by_label("Length of the trench").fill("20000")
    page.get_by_label("Buildings connected").fill("900")

    page.get_by_role("button", name="Next: Prices and limits").click()
    page.get_by_role("textbox", name="Gas price").fill("55,5")
    page.get_by_role("button", name="Next: Options").click()
    untick(page, *SOLAR, "Electric boiler", "Biomass CHP")
    page.get_by_label("Gap to aim for").fill("0,5")
    step(page, "Today's plant")
    release_searches(page)
    page.get_by_label("Cost of the pipes").fill("1200")

    # No quick search can run the engine, so no front stands in for the exact one.
    expect(page.get_by_text("Only it can do these inputs")).to_be_visible(**SLOW)
    expect(page.locator("#today h2")).to_have_text("Today's plant", **SLOW)
    found = heatfront.optimise(heatfront.Scenario.model_validate(keys_of(page)), progress=False)
    best = found.front[found.recommended]
    expect(page.locator("#today")).to_contain_text(f"{found.baseline.heat_price_eur_per_mwh:.1f}")
    expect(page.locator("#today")).to_contain_text("2029 German Heat Planning Act")
    step(page, "Options")
    cells = page.locator("tr.selected td")
    expect(cells.nth(2)).to_have_text(f"{best.heat_price_eur_per_mwh:.1f}")
    expect(cells.nth(7)).to_have_text(str(floor(100 * best.renewable_heat_share)))
    expect(cells.nth(8)).to_have_text(str(best.compliant_until["wpg"]))
    expect(page.locator("#plant")).to_contain_text("What the price pays for", **SLOW)

    page.route("**/page/plan", lambda _: None)
    page.get_by_role("button", name="Next: Plan").click()
    expect(page.get_by_label("Law to keep to")).to_have_value("wpg")
    page.get_by_label("Years in which to build").fill("2027, 2035, 2045")
    page.get_by_label("A number that changes").select_option(label="CO2 price")
    page.get_by_role("button", name="Add trend").click()
    page.keyboard.type("150")
    page.get_by_label("Another year for CO2 price").select_option("2030")
    page.get_by_role("button", name="Add year").click()
    page.get_by_role("textbox", name="2030").fill("80")
    page.unroute("**/page/plan")
    page.get_by_label("Tariff").fill("150")

    file = save(page, "Save", tmp_path)
    scenario = heatfront.Scenario.from_file(file)
    assert scenario.heat.annual_mwh == 40_000
    assert (scenario.heat.supply_c, scenario.heat.return_c) == (80, 50)
    assert scenario.pathway.trends == {
        "economics.co2_price_eur_per_t": {"2027": 0, "2030": 80, "2045": 150}
    }
    plan = heatfront.pathway(scenario)
    assert plan.years[-1].plant.renewable_heat_share == pytest.approx(1)
    price = f"{plan.heat_price_eur_per_mwh:.1f}"
    expect(page.locator(".figures:visible").first).to_contain_text(f"Heat price{price}", **SLOW)
    schedule = page.get_by_role("table", name="What to build, and when")
    expect(schedule.get_by_role("row", name="2035")).to_contain_text("gas engine", ignore_case=True)
    page.set_viewport_size({"width": 360, "height": 740})
    check_fits(page)

    page.get_by_role("button", name="Next: Report").click()
    check_fits(page)
    page.get_by_label("Project name").fill("Wärmeplan")
    written = text_of(save(page, "PDF report", tmp_path, "The plan"))
    for words in ("Wärmeplan", price, "2045", "German Heat Planning Act"):
        assert words in written


def test_a_metered_load_gets_three_plants_compared_in_a_pdf_and_a_workbook(page, server, tmp_path):
    times = pd.date_range("2019", periods=8760, freq="h", name="time")
    winter = np.cos(2 * np.pi * np.arange(8760) / 8760)
    load = pd.DataFrame({"Heat (kW)": 1500 + 1000 * winter + 10 * times.hour}, times)
    load.to_csv(tmp_path / "meter.csv")
    prices = pd.DataFrame({"Price (EUR/MWh)": 30 + 4 * times.hour + times.day}, times)
    prices.to_csv(tmp_path / "prices.csv")
    hold_searches(page)
    page.goto(server)
    page.get_by_label("City", exact=True).select_option("copenhagen")
    page.get_by_role("button", name="Metered file").first.click()
    page.get_by_label("A heat load file").set_input_files(tmp_path / "meter.csv")
    expect(page.locator(".preview:visible")).to_contain_text("14.15 GWh")
    field(page, "cold.annual_mwh").fill("")
    step(page, "Options")
    untick(page, *SOLAR, "Electric boiler", "Biomass CHP")
    page.get_by_label("Gap to aim for").fill("1")
    step(page, "Prices and limits")
    unfold(page, "Hourly electricity prices")
    page.get_by_label("A price file").set_input_files(tmp_path / "prices.csv")
    expect(page.locator(".preview:visible")).to_contain_text("€/MWh")
    held = []
    page.route("**/v1/optimise", lambda route: held.append(route))
    release_searches(page)
    with page.expect_request("**/v1/optimise", **SLOW):
        page.get_by_label("Most biomass").fill("4000")

    expect(page.get_by_text("The exact search is running, and will")).to_contain_text(
        re.compile("Quick answer.* without Gas engine CHP")
    )
    expect(page.locator("[data-role=recommended]")).to_be_visible()
    step(page, "Report")
    options = page.get_by_role("group", name="The options")
    expect(options.get_by_role("button", name="PDF report")).to_be_disabled()
    step(page, "Options")
    held[0].continue_()
    expect(page.get_by_text("These plants are from the exact search")).to_be_visible(**SLOW)
    expect(page.get_by_text("Quick answer")).to_have_count(1)  # The hint at the switch.

    page.get_by_label("Pin plant 1", exact=True).check()
    page.get_by_role("button", name="Edit its sizes").click()
    field(page, "plants.1.name").fill("Large tank")
    field(page, "plants.1.tank_m3").fill("3000")
    page.get_by_role("button", name="Enter a plant").click()
    field(page, "plants.2.name").fill("Wood and gas")
    page.get_by_label("A unit to add to this plant").last.select_option(label="Biomass boiler")
    page.get_by_role("button", name="Add", exact=True).last.click()
    page.keyboard.type("600")

    names = ["Option A", "Large tank", "Wood and gas"]
    scenario = heatfront.Scenario.from_file(save(page, "Save", tmp_path))
    assert [plant.name for plant in scenario.plants] == names
    plants = heatfront.evaluate(scenario).plants
    assert plants[2].sizes["biomass_boiler_kw"] == 600
    assert all(plant.flows["biomass_use_mwh"] <= 4000.01 for plant in plants)
    costs = [f"{plant.lcoe_eur_per_mwh:.1f}" for plant in plants]
    expect(page.locator("#own tbody tr").first).to_contain_text("".join(costs))
    shows(page, plants[0])
    for name in names:
        expect(page.locator(".chart").first).to_contain_text(name)

    step(page, "Report")
    written = text_of(save(page, "PDF report", tmp_path, "The options"))
    book = CalamineWorkbook.from_path(save(page, "Workbook", tmp_path, "The options"))
    sheets = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]
    rows = [row for sheet in sheets for row in sheet[:100]]
    for name, plant, cost in zip(names, plants, costs, strict=True):
        assert name in written
        assert cost in written
        assert any(name in row and pytest.approx(plant.lcoe_eur_per_mwh) in row for row in rows)
