"""The opening case, the value of CO2, the plant without biomass and the folded far end."""

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

import heatfront
from heatfront.reports.selection import shown_of, unfolded
from tests.cases import scenario
from tests.web.browsing import ROME, hold_searches, link, release_searches, save, step, unfold


def front(**search):
    return heatfront.optimise(scenario(search=search), progress=False)


def listed(page):
    names = page.locator("tr[data-plant]").evaluate_all("rows => rows.map(r => r.dataset.plant)")
    return [int(name) for name in names if name.isdecimal()]


@pytest.fixture
def opened(page, server):
    page.goto(link(server))
    expect(page.locator("#plant h2")).to_contain_text("recommended")
    return page


def test_the_opening_case_is_of_today_and_a_link_with_no_catalogue_is_not(page, server):
    hold_searches(page)
    with page.expect_request("**/page/first-front") as asked:
        page.goto(server)
    assert asked.value.post_data_json == ROME | {
        "economics": {"catalogue": "europe-2025"},
        "search": {"method": "exact"},
    }
    expect(page.get_by_label("Discount rate")).to_have_value("4")
    with page.expect_request("**/page/first-front") as asked:
        page.goto(link(server))
    assert asked.value.post_data_json == ROME
    expect(page.get_by_label("Default costs").locator(":checked")).to_contain_text("WEDISTRICT")
    expect(page.get_by_label("Discount rate")).to_have_value("7")


def test_the_value_of_co2_and_the_firm_share_move_the_recommendation(form):
    expect(form.get_by_label("Value of CO2")).to_have_value("165")
    step(form, "Prices and limits")
    unfold(form, "More limits")
    form.get_by_label("Firm capacity").fill("150")
    release_searches(form)
    form.get_by_label("Value of CO2").fill("1500")
    step(form, "Options")
    name = f"Plant {front(co2_value_eur_per_t=1500, firm_share=1.5).recommended + 1}"
    expect(form.locator(".why")).to_contain_text(f"{name} is recommended")
    expect(form.locator(".why")).to_contain_text("€1,500")
    expect(form.locator(".folded")).to_contain_text("over 1,500")
    expect(form.locator("#plant h2")).to_have_text(f"{name}recommended")
    expect(form.locator("#plant .lead").first).to_contain_text("only stand by")
    form.get_by_label("All figures").check()
    expect(form.get_by_role("button", name="Reserve kW")).to_be_visible()


def test_the_far_end_is_folded_as_in_the_terminal_but_for_the_plant_that_is_open(opened):
    result, note = front(), opened.locator(".folded")
    count = len(result.front) - len(unfolded(result, whole=False))
    assert listed(opened) == shown_of(result, whole=False)
    expect(note).to_contain_text(f"{count} plants whose last tonne")
    chart = opened.locator(".chart").first
    expect(chart).to_contain_text("Recommended")
    expect(chart).not_to_contain_text("Cleanest")
    opened.locator("[data-role=cleanest]").click()
    expect(note).to_contain_text(f"{count - 1} plants")
    expect(chart).to_contain_text("Cleanest")
    assert listed(opened)[-1] == result.cleanest
    note.get_by_role("button").click()
    assert len(listed(opened)) == len(result.front)


def test_the_plant_without_biomass_opens_and_has_its_report_and_its_link(opened, tmp_path):
    cost = f"{front().without_biomass.lcoe_eur_per_mwh:.1f}"
    expect(opened.locator(".chart").first).to_contain_text("Without biomass")
    opened.locator("[data-role=without_biomass]").click()
    opened.reload()
    expect(opened.locator("#plant h2")).to_have_text("The best plant without biomass")
    expect(opened.locator("#plant .figures").first).to_contain_text(cost)
    opened.get_by_label("Pin the plant without biomass").check()
    expect(opened.locator("#own td").nth(1)).to_have_text(cost)
    step(opened, "Report")
    first = PdfReader(save(opened, "PDF report", tmp_path, "The options")).pages[0].extract_text()
    assert "The best plant without biomass" in first


def test_today_s_plant_is_named_wherever_the_baseline_is(page, server):
    keys = ROME | {
        "cold": {"annual_mwh": 0},
        "economics": {"catalogue": "europe-2025"},
        "search": {"grid": "classic"},
        "technologies": {"gas_boiler": {"existing_kw": 8000}},
    }
    page.goto(link(server, keys))
    for part in (".picks .baseline", ".chart"):
        expect(page.locator(part).first).to_contain_text("Today's plant")
    expect(page.locator("#plant")).to_contain_text("Against today's plant")
    expect(page.get_by_text("The baseline is today's plant")).to_have_count(2)
    expect(page.get_by_text("The baseline is a gas boiler")).to_have_count(0)
