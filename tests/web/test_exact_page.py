"""The exact search, and the planner's own units and fuels, on the page."""

import tomllib

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import heatfront
from heatfront.reports.selection import unfolded
from tests.web.browsing import MARKUP, link, save

# The first exact search of a server compiles its kernel.
SLOW = {"timeout": 240_000}
LABEL = f"St. Olaf's [1] {MARKUP}"[:60].strip()


@pytest.fixture
def opened(page, server):
    page.goto(link(server))
    expect(page.locator("tr[data-plant]")).to_have_count(13)
    return page


@pytest.fixture
def asked(opened):
    """Gives the keys that the form holds. No search is run for them."""
    opened.route("**/v1/optimise", lambda _: None)
    return lambda: opened.evaluate(
        "async () => (await import('./static/js/keys.js')).readAddress().content"
    )


def field(page, key):
    return page.locator(f'[name="{key}"]:visible')


def unfold(page, *titles):
    for title in titles:
        page.locator("summary:visible").get_by_text(title, exact=True).click()


def test_a_planner_adds_a_fuel_a_unit_and_chp_and_reads_the_proven_front(opened, tmp_path):
    page, held = opened, []
    # Half-made inputs are not worth a search each.
    page.route("**/v1/optimise", lambda route: held.append(route))
    field(page, "cold.annual_mwh").fill("")
    for unit in ("Trough field", "Fresnel field", "Flat-plate field", "Pit store", "Air heat pump"):
        page.get_by_label(unit, exact=True).uncheck()
    for unit in ("Biomass boiler", "Electric boiler"):
        page.get_by_label(unit, exact=True).uncheck()
    page.get_by_label("Exact search").check()
    page.get_by_label("Gas engine CHP").check()
    page.get_by_label("Gap to aim for").fill("0.5")
    unfold(page, "Hourly electricity prices", "Selling power, and the grid")
    power = "carriers.electricity"
    field(page, f"{power}.hourly_prices.zone").select_option("IT-NORTH")
    field(page, f"{power}.hourly_prices.mean_eur_per_mwh").fill("130")
    field(page, f"{power}.hourly_prices.spread_eur_per_mwh").fill("50")
    field(page, f"{power}.surcharge_eur_per_mwh").fill("30")
    field(page, "economics.chp_allocation").select_option("finnish")
    unfold(page, "Each unit's cost and performance", "Gas engine CHP")
    field(page, "technologies.gas_chp.max_kw").fill("1000")

    unfold(page, "Your own fuels", "Your own units")
    page.get_by_label("Name of the new fuel").fill("Straw")
    page.get_by_role("button", name="Add fuel").click()
    field(page, "carriers.straw.price_eur_per_mwh").fill("25")
    field(page, "carriers.straw.co2_kg_per_mwh").fill("15")
    page.get_by_label("It is renewable").check()
    page.get_by_label("Name of the new unit").fill("Straw boiler")
    page.get_by_role("button", name="Add unit").click()
    field(page, "technologies.straw_boiler.label").fill(LABEL)
    page.unroute("**/v1/optimise")
    field(page, "technologies.straw_boiler.carrier").select_option("straw")

    expect(page.locator(".card-head").first).to_contain_text("The exact search found", **SLOW)
    file = save(page, "Save", tmp_path)
    assert tomllib.loads(file.read_text())["technologies"]["straw_boiler"] == {
        "like": "biomass_boiler",
        "carrier": "straw",
        "label": LABEL,
    }
    result = heatfront.optimise(heatfront.Scenario.from_file(file), progress=False)
    cheapest, rows = result.front[0], page.locator("tr[data-plant]")
    expect(rows).to_have_count(len(unfolded(result, whole=False)) + bool(result.without_biomass))
    gap = np.ceil(cheapest.optimality_gap_eur_per_mwh * 100) / 100
    for words in (f"{cheapest.lcoe_eur_per_mwh:.1f}", f"{gap:.2f}", LABEL, "Gas CHP"):
        expect(rows.first).to_contain_text(words)
    expect(page.locator("section", has_text="Plants worth")).to_contain_text("the Finnish method")

    page.locator("[data-role=cheapest]").click()
    expect(page.locator("#plant")).to_contain_text("of power a year", **SLOW)
    expect(page.get_by_text("knows the whole year's prices")).to_have_count(1)
    page.get_by_label("Week").fill("3")
    for words in ("17 Jan", "Power price", "Value of heat", "St. Olaf's [1]"):
        expect(page.locator("#plant figure").last).to_contain_text(words)

    page.get_by_label("Pin plant 1", exact=True).check()
    page.route("**/v1/optimise", lambda route: held.append(route))
    page.get_by_role("button", name=f"Remove {LABEL}").click()
    expect(page.locator(".switches")).not_to_contain_text(LABEL)
    pins = page.locator("section", has_text="Pinned plants")
    for words in (f"{LABEL}, kW", "Gap, €/MWh", "Finnish"):
        expect(pins).to_contain_text(words)


def test_the_cube_is_kept_until_chp_is_ticked_and_is_back_with_the_switch(opened, asked):
    chp, exact = opened.get_by_label("Gas engine CHP"), opened.get_by_label("Exact search")
    expect(chp).not_to_be_checked()
    opened.get_by_label("Pit store").uncheck()
    listed = asked()["search"]
    assert list(listed) == ["technologies"]
    assert not {"gas_chp", "biomass_chp", "geothermal", "pit"} & set(listed["technologies"])
    chp.check()
    expect(exact).to_be_checked()
    assert "gas_chp" in asked()["search"]["technologies"]
    exact.uncheck()
    assert asked()["search"] == listed
    opened.get_by_label("Pit store").check()
    assert "search" not in asked()
    exact.check()
    expect(chp).to_be_checked()
    assert asked()["search"] == {"method": "exact"}


def test_what_is_removed_leaves_no_key_behind(opened, asked):
    opened.get_by_label("Exact search").check()
    before = asked()
    unfold(opened, "Hourly electricity prices", "Your own fuels", "Your own units")
    field(opened, "carriers.electricity.hourly_prices.zone").select_option("DK1")
    field(opened, "carriers.electricity.hourly_prices.mean_eur_per_mwh").fill("80")
    field(opened, "carriers.electricity.surcharge_eur_per_mwh").fill("20")
    field(opened, "carriers.electricity.hourly_prices.zone").select_option("")
    opened.get_by_label("Name of the new fuel").fill("Gas")
    opened.get_by_role("button", name="Add fuel").click()
    opened.get_by_role("button", name="Add unit").click()
    field(opened, "technologies.biomass_boiler_2.carrier").select_option("gas_2")
    opened.get_by_role("button", name="Remove Gas 2").click()
    assert asked()["technologies"] == {"biomass_boiler_2": {"like": "biomass_boiler"}}
    opened.get_by_role("button", name="Remove Biomass boiler 2").click()
    assert asked() == before


def test_a_heat_pump_takes_its_own_cop_and_months_off(opened, asked):
    unfold(opened, "Each unit's cost and performance", "Air heat pump")
    cop = field(opened, "technologies.air_heat_pump.cop")
    cop.fill("-5:2.4 10")
    expect(opened.locator(".problem:visible")).to_contain_text("pairs such as")
    cop.fill("-5:2.4 10:3.3")
    field(opened, "technologies.air_heat_pump.off_months").fill("7")
    assert asked()["technologies"] == {
        "air_heat_pump": {"cop": [[-5, 2.4], [10, 3.3]], "off_months": [7]}
    }
    cop.fill("3.1")
    assert asked()["technologies"]["air_heat_pump"]["cop"] == 3.1


def test_a_file_of_temperatures_is_previewed(opened, asked, tmp_path):
    times = pd.date_range("2019", periods=8760, freq="h")
    table = pd.DataFrame({"time": times, "Supply (°C)": 80 + times.hour % 2 * 10})
    table.to_csv(tmp_path / "supply.csv", index=False)
    unfold(opened, "Hourly network temperatures")
    opened.get_by_label("Supply temperatures").set_input_files(tmp_path / "supply.csv")
    expect(opened.locator(".preview:visible")).to_contain_text(
        "80.0 to 90.0 °C, with a mean of 85.0"
    )
    assert list(asked()["heat"]["hourly_supply_c"]) == ["file"]
