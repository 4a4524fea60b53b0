import pytest
from playwright.sync_api import expect
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

import heatfront
from heatfront.reports.numbers import rounded
from tests.cases import ROOT
from tests.web.browsing import MARKUP, save


def figure(page, label):
    return page.locator(".figures > div", has_text=label)


def test_the_seasonal_store_follows_its_inputs(page, server):
    page.goto(f"{server}/#seasonal")
    page.get_by_label("Wind, of the heat produced").fill("80")
    page.get_by_label("Standard sizes").fill("20000")
    study = heatfront.SeasonalStudy(
        site={"location": "amsterdam"}, annual_heat_mwh=10_000, wind_share=0.8
    )
    expect(figure(page, "Capacity")).to_contain_text(
        rounded(heatfront.seasonal(study).capacity_mwh)
    )
    expect(page.get_by_role("row", name="Next smaller")).to_contain_text("20,000")
    expect(page.locator("figure svg")).to_have_count(3)


def test_the_carnot_battery_explains_a_wrong_ratio_and_changes_mode(page, server):
    page.expected_refusals.append(422)
    page.goto(f"{server}/#carnot")
    expect(figure(page, "Store")).to_contain_text("165 MWh")
    page.get_by_label("ORC, electric").fill("3")
    expect(page.locator("[data-key=heat_pump_mw] .problem")).to_contain_text("from 1.5 to 2.5")
    page.get_by_role("button", name="Stand-alone").click()
    page.get_by_role("button", name="Waste heat").click()
    expect(figure(page, "Renewable share")).to_be_visible()
    expect(page.locator("figure svg")).to_have_count(4)


def test_the_retrofit_loads_a_file_with_seasons(page, server):
    page.goto(f"{server}/#retrofit")
    expect(page.locator(".lead").last).to_contain_text("40 units")
    page.get_by_label("Scenario file").set_input_files(ROOT / "examples" / "retrofit_resort.toml")
    expect(page.locator(".results")).to_contain_text("13 units")
    expect(page.locator(".results")).to_contain_text("Under the real sun")


def test_the_indicators_take_a_meter_file_on_each_side(page, server):
    page.goto(f"{server}/#indicators")
    expect(page.get_by_role("row", name="LCOE, heat and cold")).to_be_visible()
    for side in ("future", "baseline"):
        page.get_by_role("group", name=f"The {side}").get_by_role("button", name="Meters").click()
        field = page.locator(f"[data-key='{side}.meters.heat_use.file'] input")
        field.set_input_files(ROOT / "examples" / "data" / "meter.csv")
        expect(page.locator(".lead").first).to_contain_text(f"{side.title()}: Metered, 2019")
    expect(page.get_by_role("row", name="Peak reduction, heat use")).to_contain_text("0 %")


@pytest.mark.parametrize("tool", ["seasonal", "carnot", "retrofit", "indicators"])
def test_each_has_reports_and_fits_a_phone(page, server, tool, tmp_path):
    page.goto(f"{server}/#{tool}")
    page.get_by_label("Project name").fill(MARKUP)
    expect(page.locator("figure svg").first).to_be_visible()
    assert "=1+1 <img" in PdfReader(save(page, "PDF report", tmp_path)).pages[0].extract_text()
    book = CalamineWorkbook.from_path(save(page, "Workbook", tmp_path))
    assert MARKUP in book.get_sheet_by_name("About").to_python()[0]
    page.set_viewport_size({"width": 360, "height": 700})
    page.reload()
    expect(page.locator("figure svg").first).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_file_opens_in_its_own_tab_and_asks_for_its_meters(page, server):
    page.expected_refusals.append(422)
    page.goto(f"{server}/#seasonal")
    examples = ROOT / "examples"
    page.get_by_label("Scenario file").set_input_files(examples / "indicators_metered.toml")
    for side, name in (("baseline", "before"), ("future", "after")):
        file = examples / "data" / f"building_{name}.csv"
        page.get_by_label(f"The {side}'s meter file").set_input_files(file)
        expect(page.locator(f"[data-key='{side}.meters.file']")).to_contain_text("replace")
    expect(page.get_by_role("row", name="Compactness")).to_be_visible()


def test_a_warning_leads_to_its_field(page, server):
    page.goto(f"{server}/#carnot")
    page.locator(".warnings").get_by_role("button", name="Price of the heat used").click()
    expect(page.get_by_label("Price of the heat used")).to_be_focused()
