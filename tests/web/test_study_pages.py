from typing import get_origin

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

import heatfront
from heatfront.base.explanations import model_in
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.inputs.site_keys import Site
from heatfront.reports.numbers import rounded
from tests.cases import ROOT
from tests.web.browsing import MARKUP, ROME, check_fits, field, keys_of, link, save, unfold

STUDIES = (heatfront.SeasonalStudy, heatfront.CarnotStudy, heatfront.RetrofitStudy)
READING = SeriesKeys.model_fields.keys() - {"file"}
MINE = {"trough_m2": 2500, "tank_m3": 400, "gas_boiler_kw": 6000, "compression_chiller_kw": 700}


def figure(page, label):
    return page.locator(".figures > div", has_text=label)


def has_reports_and_fits_a_phone(page, folder):
    page.get_by_label("Project name").fill(MARKUP)
    expect(page.locator("figure svg").first).to_be_visible()
    assert "=1+1 <img" in PdfReader(save(page, "PDF report", folder)).pages[0].extract_text()
    book = CalamineWorkbook.from_path(save(page, "Workbook", folder))
    assert MARKUP in book.get_sheet_by_name("About").to_python()[0]
    page.set_viewport_size({"width": 360, "height": 700})
    expect(page.get_by_label("Project name")).to_be_hidden()
    page.get_by_text("Change the inputs").click()
    check_fits(page)
    page.set_viewport_size({"width": 1400, "height": 900})


def test_the_seasonal_store_follows_its_inputs(page, server, tmp_path):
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
    has_reports_and_fits_a_phone(page, tmp_path)


def test_the_carnot_battery_leads_from_a_warning_explains_a_wrong_ratio_and_changes_mode(
    page, server, tmp_path
):
    page.expected_refusals.append(422)
    page.goto(f"{server}/#carnot")
    expect(figure(page, "Store")).to_contain_text("165 MWh")
    page.locator(".warnings").get_by_role("button", name="Price of the heat used").click()
    expect(page.get_by_label("Price of the heat used")).to_be_focused()
    has_reports_and_fits_a_phone(page, tmp_path)
    page.get_by_label("ORC, electric").fill("3")
    expect(page.locator("[data-key=heat_pump_mw] .problem")).to_contain_text("from 1.5 to 2.5")
    page.get_by_role("button", name="Stand-alone").click()
    page.get_by_role("button", name="Waste heat").click()
    expect(figure(page, "Renewable share")).to_be_visible()
    expect(page.locator("figure svg")).to_have_count(4)


def test_the_retrofit_loads_a_file_with_seasons(page, server, tmp_path):
    page.goto(f"{server}/#retrofit")
    expect(page.locator(".lead").last).to_contain_text("40 units")
    has_reports_and_fits_a_phone(page, tmp_path)
    page.get_by_label("Scenario file").set_input_files(ROOT / "examples" / "retrofit_resort.toml")
    expect(page.locator(".results")).to_contain_text("13 units")
    expect(page.locator(".results")).to_contain_text("Under the real sun")
    expect(field(page, "power_kw.1.months")).not_to_have_value("")


def test_the_indicators_take_a_meter_file_on_each_side(page, server, tmp_path):
    page.goto(f"{server}/#indicators")
    expect(page.get_by_role("row", name="LCOE, heat and cold")).to_be_visible()
    has_reports_and_fits_a_phone(page, tmp_path)
    for side in ("future", "baseline"):
        page.get_by_role("group", name=f"The {side}").get_by_role("button", name="Meters").click()
        field = page.locator(f"[data-key='{side}.meters.heat_use.file'] input")
        field.set_input_files(ROOT / "examples" / "data" / "meter.csv")
        expect(page.locator(".lead").first).to_contain_text(f"{side.title()}: Metered, 2019")
    expect(page.get_by_role("row", name="Peak reduction, heat use")).to_contain_text("0 %")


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


def test_each_study_starts_from_the_project_and_the_plant_that_is_open(page, server):
    keys = ROME | {"name": "Ostia", "plants": [{"name": "Mine", **MINE}]}
    plant = heatfront.evaluate(heatfront.Scenario.model_validate(keys)).plants[0]
    page.goto(link(server, keys, "project?step=prices&plant=own-0&"))
    expect(page.locator(".chart")).to_contain_text("Mine")

    def started(title):
        page.get_by_role("link", name=title).click()
        expect(page.locator(".origin")).to_contain_text("your project, Ostia, and Mine")
        expect(page.locator(".lead").first).to_be_visible()
        return keys_of(page)

    started("Indicators")
    row = page.get_by_role("row", name="LCOE, heat and cold")
    expect(row).to_contain_text(rounded(plant.lcoe_eur_per_mwh))
    carnot = started("Carnot battery")
    assert carnot["prices"]["zone"].startswith("IT")
    assert carnot["heat"]["price_eur_per_mwh"] == pytest.approx(plant.heat.lcoe_eur_per_mwh, 1e-3)
    retrofit = started("Storage retrofit")
    assert retrofit["power_kw"] * 8.76 == pytest.approx(plant.flows["electricity_use_mwh"], 1e-3)
    store = started("Seasonal store")
    assert store["site"] == ROME["site"]
    sent_mwh = store["annual_heat_mwh"] * (1 + store["network_loss_share"])
    assert sent_mwh == pytest.approx(10_000, 1e-3)
    assert store["wind_share"] == pytest.approx(1 - plant.solar_share, 1e-3)

    # A study keeps what is typed into it, and the project outlasts even a reload there.
    page.get_by_label("Wind, of the heat produced").fill("20")
    page.get_by_role("link", name="Indicators").click()
    page.get_by_role("group", name="The future").get_by_role("button", name="A study").click()
    page.get_by_role("button", name="Take the seasonal store").click()
    expect(page.locator(".lead").first).to_contain_text("With the seasonal store")
    assert keys_of(page)["future"] == {"seasonal": store | {"wind_share": 0.2}}
    page.reload()
    page.get_by_role("link", name="Project").click()
    expect(page.get_by_role("textbox", name="Gas price")).to_be_visible()
    assert keys_of(page) == keys


def test_lists_of_tables_have_fields(page, server, tmp_path):
    page.route("**/page/summary/*", lambda _: None)
    page.goto(f"{server}/#retrofit")
    page.get_by_role("button", name="Seasons").first.click()
    page.get_by_label("Its months").fill("6 7 8")
    page.get_by_role("button", name="Add a season").click()
    field(page, "power_kw.1.kw").fill("150,5")
    winter = {"months": [1, 2, 3, 4, 5, 9, 10, 11, 12], "kw": 150.5}
    assert keys_of(page)["power_kw"] == [{"months": [6, 7, 8], "kw": 400}, winter]
    heatfront.RetrofitStudy.model_validate(keys_of(page))
    page.get_by_role("button", name="Remove Power, season 1").click()
    assert keys_of(page)["power_kw"] == [winter]
    expect(field(page, "power_kw.0.kw")).to_have_value("150.5")

    page.get_by_role("link", name="Indicators").click()
    page.get_by_text("Its name, and data sheets").first.click()
    unfold(page, "Units and their reliability")
    page.get_by_role("button", name="Add a unit").click()
    field(page, "future.units.0.outage_share").fill("2")
    assert keys_of(page)["future"]["units"] == [{"capacity_kw": 100, "outage_share": 0.02}]
    heatfront.Comparison.model_validate(keys_of(page))

    page.get_by_role("link", name="Seasonal store").click()
    unfold(page, "Your own profiles")
    for label in ("A wind power file", "A file of wind year 2"):
        (tmp_path / "wind.csv").write_text("MW\n" + f"{len(label)}\n1\n" * 4380)
        if "2" in label:
            page.get_by_role("button", name="Add a year of wind").click()
        with page.expect_request("**/page/preview/shape"):
            page.get_by_label(label).set_input_files(tmp_path / "wind.csv")
        expect(page.locator(".preview:visible .months")).to_have_count(1 + ("2" in label))
    years = keys_of(page)["profiles"]["wind"]
    assert len({year["file"] for year in years}) == 2


def leaves(model, prefix=""):
    """The dotted keys of a request, but for how a file is read and what is set in another tab."""
    for name, info in model.model_fields.items():
        inner = model_in(info.annotation)
        if inner in (Site, heatfront.Scenario, *STUDIES) or name in READING:
            continue
        if name in ("file", "zone") or not inner:
            yield prefix + name
        elif get_origin(info.annotation) not in (tuple, dict) and not prefix.endswith("meters."):
            yield from leaves(inner, f"{prefix}{name}.")


def test_every_key_of_a_study_has_a_field(page, server):
    page.route("**/page/summary/*", lambda _: None)
    tools = dict(zip(("seasonal", "carnot", "retrofit"), STUDIES, strict=True))
    lacking = {}
    for name, model in (tools | {"indicators": heatfront.Comparison}).items():
        page.goto(f"{server}/#{name}")
        expect(page.locator(f"nav [href='#{name}']")).to_have_attribute("aria-current", "page")
        has = page.locator("[data-key]").evaluate_all("all => all.map(each => each.dataset.key)")
        lacking[name] = sorted(set(leaves(model)) - set(has))
    # These two are chosen by tabs.
    assert lacking == {
        "seasonal": [],
        "carnot": ["mode", "source.kind"],
        "retrofit": [],
        "indicators": [],
    }
