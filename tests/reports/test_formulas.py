"""The workbook's formulas, recalculated, give the result: as planned, and at other prices."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

import heatfront
from heatfront.reports.formulas import Cell
from heatfront.reports.workbook import as_workbook
from heatfront.use_cases.presenting import report_on
from tests.cases import nested
from tests.reports.spreadsheet import Spreadsheet

TOWN = {
    "site": {"location": "rome"},
    "heat": {"annual_mwh": 10_000},
    "network": {"trench_m": 5000, "connections": 200, "grant_share": 0.2},
}
AIDED = {"grant_share": 0.4, "aid_eur_per_mwh": 30, "aid_years": 10}
BY_RULES = TOWN | {
    "cold": {"annual_mwh": 1000},
    "technologies": {"gas_boiler": {"existing_kw": 2000}, "air_heat_pump": AIDED},
    "plants": [
        {"air_heat_pump_kw": 900, "biomass_boiler_kw": 1000, "gas_boiler_kw": 5000, "tank_m3": 200}
        | {"trough_m2": 1500, "absorption_chiller_kw": 300, "compression_chiller_kw": 900}
    ],
}
HOURLY = {"hourly_prices": {"zone": "DK1", "mean_eur_per_mwh": 110}, "surcharge_eur_per_mwh": 20}
WITH_CHP = TOWN | {
    "economics": {"catalogue": "europe-2025", "co2_price_eur_per_t": 60},
    "carriers": {"electricity": HOURLY | {"export_fee_eur_per_mwh": 2, "connection_eur_per_kw": 9}},
    "technologies": {
        "gas_chp": {"existing_kw": 1000},
        "own": {"like": "gas_boiler", "label": "=1"},
    },
    "plants": [{"gas_chp_kw": 1500, "air_heat_pump_kw": 1500, "own_kw": 5000, "tank_m3": 900}],
}
OTHER_PRICES = {
    "carriers.gas.price_eur_per_mwh": 71.0,
    "carriers.biomass.price_eur_per_mwh": 44.0,
    "carriers.electricity.price_eur_per_mwh": 99.0,
    "economics.co2_price_eur_per_t": 130.0,
    "economics.discount_rate": 0.0,
    "technologies.gas_boiler.cost_eur_per_kw": 150.0,
    "technologies.tank.cost_factor": 1.5,
    "technologies.air_heat_pump.grant_share": 0.1,
    "technologies.air_heat_pump.aid_eur_per_mwh": 12.0,
    "technologies.biomass_boiler.grant_share": 0.3,
    "network.cost_eur_per_m": 1400.0,
    "network.grant_share": 0.5,
    "network.substation_eur": 5000.0,
}


def changed(keys, changes):
    return nested(changes, keys)


def evaluated(keys, changes=None):
    return heatfront.evaluate(heatfront.Scenario.model_validate(changed(keys, changes or {})))


def workbook_of(result):
    """Without its hours, which hold no formula and take a second to write."""
    report = report_on(result)
    sheets = {name: sheet for name, sheet in report.sheets.items() if name != "Hours"}
    book = Spreadsheet(as_workbook(replace(report, sheets=sheets)))
    for sheet, row, column in book.formulas:
        saved = book.saved[sheet][row][column]
        expected = saved if saved == "–" else approx(saved, rel=1e-9, abs=1e-6)
        assert book.value(sheet, row, column) == expected
    return book


def assert_plant(figures, plant):
    assert figures["Investment (€)"] == approx(plant.investment_eur)
    assert figures["Cost (€/year)"] == approx(plant.cost_eur_per_year)
    assert figures["LCOE (€/MWh)"] == approx(plant.lcoe_eur_per_mwh)
    assert figures["Heat price (€/MWh)"] == approx(plant.heat_price_eur_per_mwh)
    assert figures["Typical bill (€/year)"] == approx(plant.heat_price.bill_eur_per_year)


def assert_evaluation(book, result):
    (plant,), figures = result.plants, book.results("This plant")
    assert_plant(figures, plant)
    assert_plant(book.results("Baseline"), result.baseline)
    assert figures["Saving (€/year)"] == approx(plant.saving_eur_per_year)
    costs = (eur for row in book.table("Costs") for name, eur in row.items() if "€/year" in name)
    assert sum(costs) == approx(plant.cost_eur_per_year)


@pytest.mark.parametrize("catalogue", ["wedistrict", "dea", "europe-2025"])
def test_a_plant_run_by_rules_follows_every_price_as_evaluate_does(catalogue):
    keys = changed(BY_RULES, {"economics.catalogue": catalogue})
    result = evaluated(keys)
    book = workbook_of(result)
    assert_evaluation(book, result)
    for key, value in OTHER_PRICES.items():
        book.type_price(key, value)
    assert_evaluation(book, evaluated(keys, OTHER_PRICES))
    planned = book.results("This plant, as planned")
    assert planned["LCOE (€/MWh)"] == approx(result.plants[0].lcoe_eur_per_mwh)


def test_chp_at_hourly_prices_keeps_its_operation_when_the_mean_price_moves():
    result = evaluated(WITH_CHP)
    (plant,), book = result.plants, workbook_of(result)
    assert_evaluation(book, result)
    book.type_price("carriers.electricity.price_eur_per_mwh", 110 + 10)
    book.type_price("carriers.electricity.surcharge_eur_per_mwh", 20 + 3)
    more_eur = 13 * plant.flows["electricity_use_mwh"] - 10 * plant.power_sold_mwh
    assert plant.power_sold_mwh > 1000
    assert book.results("This plant")["Cost (€/year)"] == approx(plant.cost_eur_per_year + more_eur)
    assert "=1" in [row["Component"] for row in book.table("Costs")]
    assert not any("=" in formula for formula in book.formulas.values())


def test_a_tariff_at_the_heat_price_earns_just_the_discount_rate():
    # Short lives, so that units are renewed and some of their life is left at the end.
    changes = {"network.new": True, "technologies.biomass_boiler.lifetime_years": 11}
    changes |= {"technologies.air_heat_pump.aid_eur_per_mwh": 0, "economics.discount_rate": 0.05}
    book = workbook_of(evaluated(BY_RULES, changes))
    figures = book.results("This plant")
    assert (figures["NPV (€)"], figures["IRR"]) == approx((0, 0.05), abs=1e-5)
    book.type_price("pathway.tariff_eur_per_mwh", figures["Heat price (€/MWh)"] + 1)
    worth = sum(1.05**-year for year in range(1, 26)) * figures["Heat sold (MWh)"]
    assert book.results("This plant")["NPV (€)"] == approx(worth)
    assert book.results("This plant")["IRR"] > 0.05


def test_a_plant_from_the_cube_has_its_listed_cost():
    keys = changed(TOWN, {"heat.annual_mwh": 13_700, "cold.annual_mwh": 1700})
    result = heatfront.optimise(heatfront.Scenario.model_validate(keys), progress=False)
    assert result.method == "cube"
    assert_plant(workbook_of(result).results("This plant"), result.front[result.recommended])


def test_the_hours_have_price_temperature_cop_and_the_store_s_flows():
    hours = {k: np.array(v) for k, v in report_on(evaluated(WITH_CHP)).sheets["Hours"].items()}
    price = hours["electricity_price_eur_per_mwh"]
    assert price.mean() == approx(130)
    assert price.std() > 10
    assert np.corrcoef(hours["air_heat_pump_COP"], hours["outdoor_temperature_c"])[0, 1] > 0.9
    made = hours["gas_chp_kw"] + hours["air_heat_pump_kw"] + hours["own_kw"]
    stored = hours["store_charge_kw"] - hours["store_discharge_kw"]
    assert made - stored == approx(hours["heat_demand_kw"], abs=0.1)
    assert hours["store_charge_kw"].max() > 100
    assert (hours["supply_temperature_c"] > hours["return_temperature_c"]).all()


PLAN = TOWN | {
    "cold": {"annual_mwh": 500},
    "economics": {"catalogue": "europe-2025"},
    "carriers": {"electricity": HOURLY},
    "search": {"technologies": ["gas_boiler", "air_heat_pump", "compression_chiller"]},
    "technologies": {
        "gas_boiler": {"existing_kw": 5000, "retires": 2033},
        "air_heat_pump": AIDED | {"aid_years": 4.5},
    },
    "pathway": {
        "years": [2027, 2030, 2036],
        "rules": "wpg",
        "trends": {
            "economics.discount_rate": {2027: 0.03, 2036: 0.06},
            "network.trench_m": {2027: 5000, 2036: 7000},
            "technologies.air_heat_pump.cost_factor": {2027: 1, 2036: 0.7},
        },
    },
}
COURSES = {"The plan": "Cash flow", "Carrying on": "Cash flow, carrying on"}


def assert_course(book, name, course):
    totals = book.results(name)
    assert totals["Present cost (€)"] == approx(course.present_cost_eur)
    assert totals["Investment (€)"] == approx(course.investment_eur)
    assert totals["LCOE (€/MWh)"] == approx(course.lcoe_eur_per_mwh)
    assert totals["Heat price (€/MWh)"] == approx(course.heat_price_eur_per_mwh)
    assert totals["NPV (€)"] == ("–" if course.npv_eur is None else approx(course.npv_eur))
    assert totals["IRR"] == ("–" if course.irr is None else approx(course.irr))
    costs = [row for row in book.table("Costs") if row["Course"] == name]
    for figures, year in zip(costs, course.years, strict=True):
        assert_plant(figures, year.plant)
    for row, year in zip(book.table(COURSES[name]), course.cash_flow, strict=True):
        assert list(row.values()) == approx(list(year.model_dump().values()), abs=1e-5)


def planned(changes):
    return heatfront.pathway(heatfront.Scenario.model_validate(changed(PLAN, changes)))


@pytest.mark.parametrize("is_new", [False, True])
def test_a_pathway_has_its_costs_and_cash_flow_and_follows_the_prices(is_new):
    result = planned({"network.new": is_new})
    book = workbook_of(result)
    assert_course(book, "The plan", result)
    assert_course(book, "Carrying on", result.carrying_on)
    # These leave the plan as it is, so a new search must give what the formulas give.
    changes = {"pathway.tariff_eur_per_mwh": 170, "network.substation_eur": 5000}
    for key, value in changes.items():
        book.type_price(key, value, "2027")
    other = planned({"network.new": is_new, **changes})
    assert other.irr is not None
    assert_course(book, "The plan", other)
    # Carrying on burns gas alone, so it is run in the same way at any price.
    dearer = {"carriers.gas.price_eur_per_mwh": 80, "economics.co2_price_eur_per_t": 90}
    dearer["technologies.gas_boiler.cost_eur_per_kw"] = 200
    for key, value in dearer.items():
        book.type_price(key, value, "2027")
    other = planned({"network.new": is_new, **changes, **dearer})
    assert_course(book, "Carrying on", other.carrying_on)


def test_arithmetic_with_numpy_s_numbers_keeps_the_formula():
    price = Cell(3.0)
    assert list(Cell(np.float64(2) * price).refers_to()) == [price]
