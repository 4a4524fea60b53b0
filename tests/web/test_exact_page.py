"""The exact search, and the planner's own units and fuels, on the page."""

import tomllib

import numpy as np
import pandas as pd
from playwright.sync_api import expect

import heatfront
from heatfront.reports.selection import unfolded
from tests.web.browsing import (
    MARKUP,
    SLOW,
    field,
    hold_searches,
    keys_of,
    release_searches,
    save,
    step,
    unfold,
    untick,
)

LABEL = f"St. Olaf's [1] {MARKUP}"[:60].strip()


def test_a_planner_adds_a_fuel_a_unit_and_chp_and_reads_the_proven_front(form, tmp_path):
    page = form
    field(page, "cold.annual_mwh").fill("")
    step(page, "Prices and limits")
    unfold(page, "Hourly electricity prices", "More on prices", "Selling power, and the grid")
    power = "carriers.electricity"
    field(page, f"{power}.hourly_prices.zone").select_option("IT-NORTH")
    field(page, f"{power}.hourly_prices.mean_eur_per_mwh").fill("130")
    field(page, f"{power}.hourly_prices.spread_eur_per_mwh").fill("50")
    field(page, f"{power}.surcharge_eur_per_mwh").fill("30")
    field(page, "economics.chp_allocation").select_option("finnish")
    unfold(page, "Your own fuels")
    page.get_by_label("Name of the new fuel").fill("Straw")
    page.get_by_role("button", name="Add fuel").click()
    field(page, "carriers.straw.price_eur_per_mwh").fill("25")
    field(page, "carriers.straw.co2_kg_per_mwh").fill("15")
    page.get_by_label("It is renewable").check()

    step(page, "Options")
    untick(page, "Trough field", "Fresnel field", "Flat-plate field", "Pit store")
    untick(page, "Air heat pump", "Biomass boiler", "Electric boiler")
    page.get_by_label("Exact search").check()
    page.get_by_role("checkbox", name="Gas engine CHP").check()
    page.get_by_label("Gap to aim for").fill("0.5")
    unfold(page, "Each unit's cost, performance and grants", "Gas engine CHP", "Your own units")
    field(page, "technologies.gas_chp.max_kw").fill("1000")
    page.get_by_label("Name of the new unit").fill("Straw boiler")
    page.get_by_role("button", name="Add unit").click()
    field(page, "technologies.straw_boiler.label").fill(LABEL)
    release_searches(page)
    field(page, "technologies.straw_boiler.carrier").select_option("straw")

    expect(page.get_by_text("These plants are from the exact search")).to_be_visible(**SLOW)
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
    expect(page.locator(".listing")).to_contain_text("the Finnish method")

    page.locator("[data-role=cheapest]").click()
    expect(page.locator("#plant")).to_contain_text("of power a year", **SLOW)
    expect(page.get_by_text("knows the whole year's prices")).to_have_count(1)
    page.get_by_label("Week").fill("3")
    for words in ("17 Jan", "Power price", "Value of heat", "St. Olaf's [1]"):
        expect(page.locator("#plant figure").last).to_contain_text(words)

    page.get_by_label("Pin plant 1", exact=True).check()
    for words in (f"{LABEL}, kW", f"{cheapest.lcoe_eur_per_mwh:.1f}", "Finnish"):
        expect(page.locator("#own")).to_contain_text(words)
    hold_searches(page)
    page.route("**/v1/evaluate", lambda _: None)
    page.get_by_role("button", name=f"Remove {LABEL}").click()
    expect(page.locator(".switches")).not_to_contain_text(LABEL)
    assert "straw_boiler" not in str(keys_of(page))


def test_the_cube_is_kept_until_chp_is_ticked_and_is_back_with_the_switch(form):
    step(form, "Options")
    chp = form.get_by_role("checkbox", name="Gas engine CHP")
    exact = form.get_by_label("Exact search")
    expect(chp).not_to_be_checked()
    form.get_by_role("checkbox", name="Pit store").uncheck()
    listed = keys_of(form)["search"]
    assert list(listed) == ["technologies"]
    assert not {"gas_chp", "biomass_chp", "geothermal", "pit"} & set(listed["technologies"])
    chp.check()
    expect(exact).to_be_checked()
    assert "gas_chp" in keys_of(form)["search"]["technologies"]
    exact.uncheck()
    assert keys_of(form)["search"] == listed
    form.get_by_role("checkbox", name="Pit store").check()
    assert "search" not in keys_of(form)
    exact.check()
    expect(chp).to_be_checked()
    assert keys_of(form)["search"] == {"method": "exact"}


def test_what_is_removed_leaves_no_key_behind(form):
    step(form, "Options")
    form.get_by_label("Exact search").check()
    before = keys_of(form)
    step(form, "Today's plant")
    form.get_by_role("button", name="Add unit").click()
    form.keyboard.type("500")
    field(form, "technologies.gas_boiler.retires").fill("2040")
    form.get_by_role("button", name="Remove Gas boiler").click()
    form.get_by_label("Length of the trench").fill("9000")
    form.get_by_label("Buildings connected").fill("90")
    form.get_by_label("A building's own heat pump").fill("30000")
    form.get_by_role("button", name="Leave the network out").click()
    step(form, "Prices and limits")
    unfold(form, "Hourly electricity prices", "More on prices", "Your own fuels")
    field(form, "carriers.electricity.hourly_prices.zone").select_option("DK1")
    field(form, "carriers.electricity.hourly_prices.mean_eur_per_mwh").fill("80")
    field(form, "carriers.electricity.surcharge_eur_per_mwh").fill("20")
    field(form, "carriers.electricity.hourly_prices.zone").select_option("")
    form.get_by_label("Name of the new fuel").fill("Gas")
    form.get_by_role("button", name="Add fuel").click()
    step(form, "Options")
    unfold(form, "Your own units")
    form.get_by_role("button", name="Add unit").click()
    field(form, "technologies.biomass_boiler_2.carrier").select_option("gas_2")
    step(form, "Prices and limits")
    form.get_by_role("button", name="Remove Gas 2").click()
    assert keys_of(form)["technologies"] == {"biomass_boiler_2": {"like": "biomass_boiler"}}
    step(form, "Options")
    form.get_by_role("button", name="Remove Biomass boiler 2").click()
    assert keys_of(form) == before


def test_a_heat_pump_takes_its_own_cop_and_months_off_and_the_network_a_file(form, tmp_path):
    step(form, "Options")
    unfold(form, "Each unit's cost, performance and grants", "Air heat pump")
    cop = field(form, "technologies.air_heat_pump.cop")
    cop.fill("-5:2.4 10")
    expect(form.locator(".problem:visible")).to_contain_text("pairs such as")
    cop.fill("-5:2.4 10:3.3")
    field(form, "technologies.air_heat_pump.off_months").fill("7")
    assert keys_of(form)["technologies"] == {
        "air_heat_pump": {"cop": [[-5, 2.4], [10, 3.3]], "off_months": [7]}
    }
    cop.fill("3.1")
    assert keys_of(form)["technologies"]["air_heat_pump"]["cop"] == 3.1

    step(form, "Place and demand")
    times = pd.date_range("2019", periods=8760, freq="h")
    table = pd.DataFrame({"time": times, "Supply (°C)": 80 + times.hour % 2 * 10})
    table.to_csv(tmp_path / "supply.csv", index=False)
    unfold(form, "Temperatures that vary")
    form.get_by_label("Supply temperatures").set_input_files(tmp_path / "supply.csv")
    expect(form.locator(".preview:visible")).to_contain_text("80.0 to 90.0 °C, with a mean of 85.0")
    assert list(keys_of(form)["heat"]["hourly_supply_c"]) == ["file"]
