import tomllib

import pandas as pd
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

import heatfront
from benchmarks.server import running_server
from heatfront.reports.selection import shown_of
from tests.cases import ROOT, scenario
from tests.web.browsing import MARKUP, link, save


def front(**keys):
    return heatfront.optimise(scenario(**keys), progress=False)


def shows(page, plant, role="cheapest"):
    card = page.locator(f"[data-role={role}]")
    expect(card).to_contain_text(f"{plant.lcoe_eur_per_mwh:.1f} €/MWh{plant.co2_kg_per_mwh:.1f} kg")


@pytest.fixture
def opened(page, server):
    page.goto(link(server))
    shows(page, front().front[0])
    return page


def test_it_opens_on_a_solved_case_with_one_plant_in_depth(opened):
    result = front()
    shows(opened, result.front[result.recommended], "recommended")
    expect(opened.locator("tr[data-plant]")).to_have_count(13)
    expect(opened.locator("#plant .lead").first).to_contain_text("This plant has")
    expect(opened.locator("#plant figure svg")).to_have_count(8)
    expect(opened.locator("#plant").get_by_role("row", name="Payback, simple")).to_be_visible()
    opened.get_by_label("Week").fill("28")
    expect(opened.locator("#plant figure").last).to_contain_text("12 Jul")


def test_demand_price_and_city_redraw_the_front(opened):
    opened.get_by_label("Heat demand", exact=True).and_(opened.locator("input")).fill("25000")
    opened.get_by_label("Gas price").fill("15")
    keys = {"heat": 25_000, "carriers": {"gas": {"price_eur_per_mwh": 15}}}
    shows(opened, front(**keys).front[0])
    opened.locator(".map circle", has_text="Stockholm").click()
    expect(opened.get_by_role("heading", level=1)).to_have_text("Stockholm")
    shows(opened, front(location="stockholm", search={"method": "live"}, **keys).front[0])
    expect(opened.get_by_label("Electricity price", exact=True)).to_have_value("98.2")


def test_the_weight_moves_the_choice_by_keyboard_and_plants_can_be_opened_sorted_and_pinned(opened):
    slider = opened.get_by_label("Weight of climate against cost")
    slider.press("Home")
    for _ in range(5):
        slider.press("ArrowRight")
    chosen = front(search={"weight": 0.05}).chosen
    expect(opened.locator("#plant h2")).to_contain_text(f"Plant {chosen + 1}")
    expect(opened.locator("tr.selected")).to_have_attribute("data-plant", str(chosen))

    opened.get_by_role("button", name="Open plant 1", exact=True).press("Enter")
    expect(opened.locator("#plant .figures").first).to_contain_text(
        f"{front().front[0].lcoe_eur_per_mwh:.1f}"
    )
    opened.get_by_role("button", name="CO2 kg/MWh").click()
    expect(opened.locator("tr[data-plant]").first).to_have_attribute(
        "data-plant", str(shown_of(front(), whole=False)[-1])
    )
    opened.get_by_label("Pin plant 1", exact=True).check()
    opened.get_by_label("Biomass boiler", exact=True).uncheck()
    expect(opened.locator("tr[data-plant]").first).not_to_contain_text("Biomass")
    expect(opened.locator("section", has_text="Pinned plants")).to_contain_text(
        "Biomass boiler, kW"
    )


def test_a_load_is_uploaded_previewed_and_its_column_chosen(opened, tmp_path):
    opened.expected_refusals.append(422)
    times = pd.date_range("2019", periods=8760, freq="h")
    table = pd.DataFrame(
        {"time": times, "North (kW)": 900 + times.hour, "South (kW)": 2000 + times.hour}
    )
    table.to_csv(tmp_path / "meters.csv", index=False)
    opened.get_by_role("button", name="Metered file").first.click()
    opened.get_by_label("A heat load file").set_input_files(tmp_path / "meters.csv")
    expect(opened.locator(".preview:visible")).to_contain_text("several columns")
    opened.locator('[name="heat.column"]').select_option("South (kW)")
    expect(opened.locator(".preview:visible")).to_contain_text("17.62 GWh")
    expect(opened.locator(".heading")).to_contain_text("17.6 GWh of heat (peak 2,020 kW)")


def test_a_wrong_value_is_explained_at_its_field_until_it_is_corrected(opened):
    opened.expected_refusals.append(422)
    heat = opened.locator('[name="heat.annual_mwh"]')
    heat.fill("-5")
    expect(opened.locator('[data-key="heat.annual_mwh"]')).to_contain_text("must be at least")
    expect(opened.get_by_role("button", name="PDF report")).to_be_disabled()
    heat.fill("10000")
    opened.get_by_text("Limits", exact=True).click()
    opened.get_by_label("Most CO2").fill("1")
    expect(opened.locator('[data-key="search.max_co2_kg_per_mwh"]')).to_contain_text(
        "nearest value"
    )
    opened.get_by_label("Most CO2").fill("45")
    shows(opened, front(search={"max_co2_kg_per_mwh": 45}).front[0])
    expect(opened.locator(".problem:visible, .failure:visible")).to_have_count(0)


def test_a_slow_reply_never_overwrites_a_newer_one(opened):
    held = []
    opened.route("**/v1/optimise", lambda route: route.continue_() if held else held.append(route))
    with opened.expect_request("**/v1/optimise"):
        opened.get_by_label("Gas price").fill("5")
    opened.get_by_label("Gas price").fill("15")
    newer = front(carriers={"gas": {"price_eur_per_mwh": 15}}).front[0]
    shows(opened, newer)
    held[0].fulfill(json=front().model_dump(mode="json"))
    opened.wait_for_timeout(300)
    shows(opened, newer)


def test_a_link_and_a_saved_file_bring_back_the_case_and_its_name_stays_text(
    opened, server, tmp_path
):
    opened.get_by_label("Project name").fill(MARKUP)
    opened.get_by_label("Discount rate").fill("3")
    cheaper = front(economics={"discount_rate": 0.03})
    shows(opened, cheaper.front[0])
    opened.locator("[data-role=cleanest]").click()
    address, file = opened.url, save(opened, "Save", tmp_path)
    assert tomllib.loads(file.read_text())["economics"] == {"discount_rate": 0.03}

    opened.goto("about:blank")
    opened.goto(address)
    expect(opened.get_by_role("heading", level=1)).to_have_text(MARKUP)
    expect(opened.locator("#plant h2")).to_contain_text("cleanest")
    opened.goto(link(server))
    opened.get_by_label("Scenario file").set_input_files(file)
    shows(opened, cheaper.front[0])


def test_each_report_downloads_for_the_plant_that_is_open(opened, tmp_path):
    opened.locator("[data-role=cheapest]").click()
    assert "plant 1 of" in PdfReader(save(opened, "PDF report", tmp_path)).pages[0].extract_text()
    assert "Hours" in CalamineWorkbook.from_path(save(opened, "Workbook", tmp_path)).sheet_names
    assert len(pd.read_csv(save(opened, "CSV", tmp_path))) == len(front().front)
    assert "<svg" in save(opened, "HTML", tmp_path).read_text()


def test_a_scenario_that_names_a_file_asks_for_it(opened):
    opened.expected_refusals.append(422)
    opened.get_by_label("Scenario file").set_input_files(ROOT / "examples" / "own_load.toml")
    expect(opened.locator(".drop:visible")).to_contain_text("Drop meter.csv here")
    opened.get_by_label("A heat load file").set_input_files(
        ROOT / "examples" / "data" / "meter.csv"
    )
    expect(opened.locator(".heading")).to_contain_text("24 GWh of heat")


def test_nothing_overflows_at_phone_width(page, server):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(server)
    expect(page.locator("#plant figure svg")).to_have_count(8)
    page.get_by_text("Change the inputs").click()
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_the_page_asks_for_the_token(page, rome_cube):
    page.expected_refusals.append(401)
    with running_server("--cube", str(rome_cube), HEATFRONT_API_TOKEN="sésame") as (address, _):
        page.goto(link(address))
        for token in ("wrong", "sésame"):
            page.get_by_label("Token").fill(token)
            page.get_by_role("button", name="Continue").click()
            if token == "wrong":
                expect(page.get_by_text("not accepted")).to_be_visible()
        shows(page, front().front[0])
        expect(page.locator("#plant figure svg")).to_have_count(8)


def test_the_api_s_manual_needs_no_network(page, server):
    page.goto(f"{server}/docs")
    expect(page.get_by_text("Find the cost and CO2 front")).to_be_visible()


def test_pins_show_their_inputs_and_outlast_a_look_at_another_tab(opened):
    opened.get_by_label("Pin plant 1", exact=True).check()
    opened.get_by_label("Biomass price").fill("30")
    shows(opened, front(carriers={"biomass": {"price_eur_per_mwh": 30}}).front[0])
    opened.get_by_label("Pin plant 1", exact=True).check()
    opened.locator("[data-role=cleanest]").click()
    opened.get_by_role("link", name="Seasonal store").click()
    opened.get_by_role("link", name="Optimiser").click()
    expect(opened.get_by_role("row", name="Biomass price, €/MWh default 30")).to_be_visible()
    expect(opened.get_by_label("Pin plant 1", exact=True)).to_be_checked()
    expect(opened.locator("#plant h2")).to_contain_text("cleanest")


def test_a_share_s_limit_is_explained_in_the_percent_that_its_field_takes(opened):
    opened.expected_refusals.append(422)
    opened.get_by_text("Limits", exact=True).click()
    opened.get_by_label("Least renewable").fill("99")
    problem = opened.locator("[data-key='search.min_renewable_share'] .problem")
    expect(problem).to_contain_text("No plant meets 99 %")
    opened.get_by_label("Least renewable").fill(problem.inner_text().split()[-2])
    expect(opened.locator("tr[data-plant]:not([data-plant=without_biomass])")).to_have_count(1)
