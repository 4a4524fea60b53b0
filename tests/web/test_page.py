import re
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
from tests.web.browsing import (
    MARKUP,
    ROME,
    check_fits,
    field,
    keys_of,
    link,
    release_searches,
    save,
    shows,
    step,
    unfold,
    untick,
)


def front(**keys):
    return heatfront.optimise(scenario(**keys), progress=False)


@pytest.fixture
def opened(page, server):
    page.goto(link(server))
    shows(page, front().front[0])
    return page


@pytest.fixture
def priced(page, server):
    """At a step that shows the front, and no plant in depth."""
    page.goto(link(server, start="project?step=prices&"))
    shows(page, front().front[0])
    return page


def test_an_old_link_opens_on_a_solved_case_with_one_plant_in_depth_and_its_reports(
    page, server, tmp_path
):
    page.goto(link(server, start="optimiser?plant=2&"))
    result = front()
    shows(page, result.front[result.recommended], "recommended")
    expect(page.locator("#plant h2")).to_have_text("Plant 3")
    page.locator("[data-role=cheapest]").click()
    expect(page.get_by_text("These are the best of")).to_contain_text("Quick answer")
    expect(page.locator("tr[data-plant]")).to_have_count(13)
    expect(page.locator("#plant .lead").first).to_contain_text("This plant has")
    expect(page.locator("#plant figure svg")).to_have_count(8)
    expect(page.locator("#plant").get_by_role("row", name="Payback, simple")).to_be_visible()
    page.get_by_label("Week").fill("28")
    expect(page.locator("#plant figure").last).to_contain_text("12 Jul")

    address = page.url
    page.get_by_role("link", name="Skip to the result").press("Enter")
    expect(page.get_by_role("main")).to_be_focused()
    assert page.url == address

    step(page, "Report")
    pdf, book, table, html = (
        save(page, button, tmp_path, "The options")
        for button in ("PDF report", "Workbook", "CSV", "HTML")
    )
    assert "the cheapest plant" in " ".join(PdfReader(pdf).pages[0].extract_text().lower().split())
    assert "Hours" in CalamineWorkbook.from_path(book).sheet_names
    assert len(pd.read_csv(table)) == len(result.front)
    assert "<svg" in html.read_text()


def test_demand_price_and_city_redraw_the_front(priced):
    priced.get_by_label("Gas price").fill("15")
    step(priced, "Place and demand")
    field(priced, "heat.annual_mwh").fill("25000")
    keys = {"heat": 25_000, "carriers": {"gas": {"price_eur_per_mwh": 15}}}
    shows(priced, front(**keys).front[0])
    priced.locator(".map circle", has_text="Stockholm").click()
    expect(priced.get_by_role("heading", level=1)).to_have_text("Stockholm")
    shows(priced, front(location="stockholm", search={"method": "live"}, **keys).front[0])
    expect(priced.get_by_label("Electricity price", exact=True)).to_have_value("98.2")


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
    untick(opened, "Biomass boiler")
    expect(opened.locator("tr[data-plant]").first).not_to_contain_text("Biomass")
    expect(opened.locator("#own")).to_contain_text("Biomass boiler, kW")


def test_a_load_is_uploaded_previewed_and_its_column_chosen(form, tmp_path):
    times = pd.date_range("2019", periods=8760, freq="h")
    table = pd.DataFrame(
        {"time": times, "North (kW)": 900 + times.hour, "South (kW)": 2000 + times.hour}
    )
    table.to_csv(tmp_path / "meters.csv", index=False)
    form.get_by_role("button", name="Metered file").first.click()
    form.get_by_label("A heat load file").set_input_files(tmp_path / "meters.csv")
    expect(form.locator(".preview:visible")).to_contain_text("several columns")
    release_searches(form)
    form.locator('[name="heat.column"]').select_option("South (kW)")
    expect(form.locator(".preview:visible")).to_contain_text("17.62 GWh")
    expect(form.locator(".heading")).to_contain_text("17.6 GWh of heat (peak 2,020 kW)")


def test_a_wrong_value_is_explained_at_its_field_until_it_is_corrected(priced):
    priced.expected_refusals.append(422)
    step(priced, "Place and demand")
    field(priced, "heat.annual_mwh").fill("-5")
    expect(priced.locator('[data-key="heat.annual_mwh"]')).to_contain_text("must be at least")
    step(priced, "Report")
    for button in priced.get_by_role("button", name="PDF report").all():
        expect(button).to_be_disabled()
    expect(priced.locator(".steps .wrong")).to_contain_text("Place and demand")
    priced.locator(".failure:visible").get_by_role("button", name="Heat demand").click()
    expect(field(priced, "heat.annual_mwh")).to_be_focused()
    field(priced, "heat.annual_mwh").fill("10000")

    step(priced, "Prices and limits")
    unfold(priced, "More limits")
    priced.get_by_label("Most CO2").fill("1")
    expect(priced.locator('[data-key="search.max_co2_kg_per_mwh"]')).to_contain_text(
        "nearest value"
    )
    priced.get_by_label("Most CO2").fill("45")
    shows(priced, front(search={"max_co2_kg_per_mwh": 45}).front[0])
    expect(priced.locator(".problem:visible, .failure:visible, .steps .wrong")).to_have_count(0)

    # A share's limit is explained in the percent that its field takes.
    priced.get_by_label("Most CO2").fill("")
    share = field(priced, "search.min_renewable_share")
    share.fill("99")
    problem = priced.locator("[data-key='search.min_renewable_share'] .problem")
    expect(problem).to_contain_text("No plant meets 99 %")
    share.fill(problem.inner_text().split()[-2])
    step(priced, "Options")
    expect(priced.locator("tr[data-plant]:not([data-plant=without_biomass])")).to_have_count(1)


def test_a_slow_reply_never_overwrites_a_newer_one(priced):
    held = []
    priced.route("**/v1/optimise", lambda route: route.continue_() if held else held.append(route))
    with priced.expect_request("**/v1/optimise"):
        priced.get_by_label("Gas price").fill("5")
    priced.get_by_label("Gas price").fill("15")
    newer = front(carriers={"gas": {"price_eur_per_mwh": 15}}).front[0]
    shows(priced, newer)
    held[0].fulfill(json=front().model_dump(mode="json"))
    priced.wait_for_timeout(300)
    shows(priced, newer)


def test_a_link_and_a_saved_file_bring_back_the_case_with_its_plants_at_the_current_prices(
    opened, server, tmp_path
):
    opened.get_by_label("Pin plant 1", exact=True).check()
    field(opened, "plants.0.name").fill(MARKUP)
    opened.locator("[data-role=cleanest]").click()
    step(opened, "Prices and limits")
    opened.get_by_label("Discount rate").fill("3")
    cheaper = front(economics={"discount_rate": 0.03})
    shows(opened, cheaper.front[0])
    step(opened, "Report")
    opened.get_by_label("Project name").fill(MARKUP)
    step(opened, "Options")
    address, file = opened.url, save(opened, "Save", tmp_path)
    assert tomllib.loads(file.read_text())["economics"] == {"discount_rate": 0.03}
    (pinned,) = heatfront.evaluate(heatfront.Scenario.from_file(file)).plants
    assert pinned.sizes == pytest.approx(front().front[0].sizes, abs=1)
    assert pinned.lcoe_eur_per_mwh < front().front[0].lcoe_eur_per_mwh - 1

    def has_the_pin():
        expect(opened.locator("#own thead")).to_contain_text(MARKUP)
        expect(opened.locator("#own td").nth(1)).to_have_text(f"{pinned.lcoe_eur_per_mwh:.1f}")

    opened.goto("about:blank")
    opened.goto(address)
    expect(opened.get_by_role("heading", level=1)).to_have_text(MARKUP)
    expect(opened.locator("#plant h2")).to_contain_text("cleanest")
    has_the_pin()
    opened.goto(link(server))
    expect(opened.locator("#own")).to_be_hidden()
    opened.get_by_label("Scenario file").set_input_files(file)
    shows(opened, cheaper.front[0])
    has_the_pin()

    opened.expected_refusals.append(422)
    field(opened, "plants.0.gas_boiler_kw").fill("1e12")
    expect(opened.locator("[data-key='plants.0.gas_boiler_kw'] .problem")).to_be_visible()
    expect(opened.locator(".stale .picks")).to_have_count(0)
    opened.get_by_role("button", name=f"Remove {MARKUP}").click()
    assert "plants" not in keys_of(opened)
    expect(opened.locator("#own, .problem:visible")).to_be_hidden()


def test_a_scenario_that_names_a_file_asks_for_it(form):
    form.expected_refusals.append(422)
    release_searches(form)
    form.get_by_label("Scenario file").set_input_files(ROOT / "examples" / "own_load.toml")
    form.locator(".failure:visible").get_by_role("button", name="A heat load file").click()
    expect(form.locator(".drop:visible")).to_contain_text("Drop meter.csv here")
    form.get_by_label("A heat load file").set_input_files(ROOT / "examples" / "data" / "meter.csv")
    expect(form.locator(".heading")).to_contain_text("24 GWh of heat")


def test_every_step_fits_a_phone_and_the_table_needs_no_scrolling(page, server):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(link(server, ROME | {"network": {"trench_m": 5000}}))
    page.get_by_label("Pin plant 1", exact=True).check()
    expect(page.locator("#plant figure svg")).to_have_count(9)
    expect(page.locator("#own table")).to_be_visible()
    listing = page.locator(".listing")
    headers = listing.locator("thead th:visible")
    expect(headers).to_have_text([re.compile(t) for t in ("Plant", "Cost", "CO2", "Made", "Pin")])
    assert listing.locator(".scroll").evaluate("box => box.scrollWidth <= box.clientWidth")
    page.get_by_label("All figures").check()
    expect(listing.get_by_role("button", name="Heat price")).to_be_visible()
    for title in ("Options", "Place and demand", "Today's plant", "Prices and limits", "Report"):
        step(page, title)
        check_fits(page)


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
