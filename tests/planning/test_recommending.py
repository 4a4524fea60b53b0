"""The recommended plant, its last tonne, its land, and the best plant without biomass."""

import numpy as np
import pytest

import heatfront
from heatfront.appraisal.front import marginal_costs
from heatfront.indicators.from_plant import pick_plant
from heatfront.planning.question import Question
from tests.cases import scenario

UNITS = ["flat_plate", "tank", "pit", "air_heat_pump", "biomass_boiler", "gas_boiler"]


def asked(technologies=UNITS, sections=None, **search):
    return scenario(
        40_000,
        0,
        "copenhagen",
        heat_keys={"supply_c": 80, "return_c": 45},
        economics={"catalogue": "dea"},
        search={"method": "live", "technologies": technologies, **search},
        **(sections or {}),
    )


def front_of(*arguments, **search):
    return heatfront.optimise(asked(*arguments, **search), progress=False)


def valued(plant, value=165):
    return plant.lcoe_eur_per_mwh + value * plant.co2_kg_per_mwh / 1000


def test_the_last_tonne_is_priced_along_the_hull():
    # The second plant lies above the line from the first to the third, which saves 100 kg for 5 €.
    cost, co2 = np.array([30, 34, 35, 45.0]), np.array([200, 150, 100, 80.0])
    assert marginal_costs(cost, co2) == pytest.approx([0, 50, 50, 500])
    assert marginal_costs(cost[:1], co2[:1]) == [0]


@pytest.mark.parametrize("value", [None, 0, 800, 5000])
def test_the_recommended_plant_is_the_last_whose_last_tonne_is_worth_its_cost(value):
    result = front_of(co2_value_eur_per_t=value)
    value = 165 if value is None else value
    best = result.front[result.recommended]
    assert result.co2_value_eur_per_t == value
    assert valued(best, value) == min(valued(plant, value) for plant in result.front)
    worth_it = [plant for plant in result.front if plant.marginal_co2_eur_per_t <= value]
    assert worth_it == result.front[: result.recommended + 1]
    assert result.baseline.marginal_co2_eur_per_t is None


@pytest.mark.parametrize("method", ["live", "exact"])
def test_removing_a_technology_that_it_does_not_use_leaves_it_unchanged(method):
    every = [*UNITS, "trough", "electric_boiler"]
    first = front_of(every, method=method, firm_share=1)
    best = first.front[first.recommended]
    keys = {unit.name: unit.size_key for unit in first.technologies}
    unused = [name for name in every if not best.sizes[keys[name]]]
    assert len(unused) >= 3
    for name in unused[:3]:
        again = front_of([other for other in every if other != name], method=method, firm_share=1)
        assert again.front[again.recommended].sizes == pytest.approx(best.sizes, rel=1e-6)


@pytest.mark.parametrize(
    ("search", "near"), [({}, 1e-9), ({"refine": True}, 0.3), ({"method": "exact"}, 0.1)]
)
def test_the_plant_without_biomass_is_what_a_search_without_it_recommends(search, near):
    result = front_of(**search)
    assert result.front[result.recommended].flows["biomass_use_mwh"] > 0
    other = result.without_biomass
    assert other.sizes["biomass_boiler_kw"] == 0
    assert other.optimality_gap_eur_per_mwh is None

    without = front_of([name for name in UNITS if name != "biomass_boiler"], **search)
    assert valued(other) == pytest.approx(valued(without.front[without.recommended]), abs=near)
    assert without.without_biomass is None
    (again,) = heatfront.evaluate(asked(sections={"plants": [other]})).plants
    assert again.lcoe_eur_per_mwh == pytest.approx(other.lcoe_eur_per_mwh, rel=1e-6)


@pytest.mark.parametrize("method", ["live", "exact"])
def test_if_nothing_else_meets_the_limits_there_is_no_plant_without_biomass(method):
    result = front_of(["biomass_boiler", "gas_boiler"], method=method, max_co2_kg_per_mwh=150)
    assert result.without_biomass is None
    assert any("No plant without biomass" in warning for warning in result.warnings)


def test_an_old_wood_boiler_stands_by_in_the_plant_without_biomass():
    old = {"biomass_boiler": {"existing_kw": 5000}, "gas_boiler": {"existing_kw": 9000}}
    live, exact = (
        front_of(None, {"technologies": old}, method=method).without_biomass
        for method in ("live", "exact")
    )
    assert live.dispatch.reserve_kw == {"biomass_boiler": 5000}
    assert valued(exact) - 0.1 < valued(live) < 1.05 * valued(exact)
    (again,) = heatfront.evaluate(asked(sections={"technologies": old, "plants": [live]})).plants
    assert again.flows["biomass_use_mwh"] == 0
    assert again.lcoe_eur_per_mwh == pytest.approx(live.lcoe_eur_per_mwh)


def test_the_power_prices_of_2018_beside_todays_fuel_are_warned_of():
    for level, count in (({}, 1), ({"mean_eur_per_mwh": 80}, 0)):
        keys = scenario(
            cold=0,
            economics={"catalogue": "europe-2025"},
            carriers={"electricity": {"hourly_prices": {"zone": "IT-NORTH", **level}}},
            plants=[{"gas_boiler_kw": 6000}],
        )
        assert sum("far cheaper" in text for text in heatfront.evaluate(keys).warnings) == count


def test_the_chip_price_is_called_a_guess_until_the_planner_gives_one():
    given = {"carriers": {"biomass": {"price_eur_per_mwh": 21}}}
    for sections, count in ((None, 1), (given, 0)):
        assert sum("is a guess" in text for text in front_of(UNITS, sections).warnings) == count


def test_land_is_three_times_the_collectors_and_the_pits_and_a_record_is_warned_of():
    plants = [
        {"flat_plate_m2": 157_000, "pit_m3": 200_000, "gas_boiler_kw": 15_000},
        {"flat_plate_m2": 160_000, "pit_m3": 210_000, "gas_boiler_kw": 15_000},
        {"trough_m2": 1000, "tank_m3": 500, "gas_boiler_kw": 15_000},
    ]
    result = heatfront.evaluate(asked(sections={"plants": plants}))
    assert [plant.land_m2 for plant in result.plants] == [511_000, 522_000, 3000]
    assert [text[:30] for text in result.warnings if "Denmark's largest" in text] == [
        "Plant 2 has a flat-plate field",
        "Plant 2 has a pit store of 210",
    ]


def test_a_unit_that_is_sized_for_trade_and_not_for_the_network_is_warned_of():
    optimal = {"tank_m3": 9000, "dispatch": {"strategy": "optimal"}}
    plants = [optimal | {"electric_boiler_kw": kw} for kw in (15_000, 150_000)]
    warnings = heatfront.evaluate(asked(sections={"plants": plants})).warnings
    assert [text[:7] for text in warnings if "times the peak" in text] == ["Plant 2"]


@pytest.mark.parametrize(
    ("plant", "value", "is_it"),
    [("recommended", None, True), ("best", 165, True), ("best", None, False)],
)
def test_the_sensitivity_takes_the_recommended_plant_but_keeps_its_old_default(plant, value, is_it):
    # Gas is so cheap that the cheapest plant is not the one to recommend.
    sections = {"carriers": {"gas": {"price_eur_per_mwh": 35}}}
    sections["sensitivity"] = {"plant": plant, "samples": 10}
    keys = asked(UNITS, sections, co2_value_eur_per_t=value)
    front, result = (
        job(keys, progress=False) for job in (heatfront.optimise, heatfront.sensitivity)
    )
    assert front.recommended > 0
    assert result.plant_index == (front.recommended if is_it else 0)
    is_far = front.front[result.shortlist[-1]].marginal_co2_eur_per_t > 1000
    assert is_far == (value is None)


@pytest.mark.parametrize(("value", "role"), [(165, "recommended"), (None, "knee")])
def test_and_so_do_the_indicators(value, role):
    assert pick_plant(Question(asked(co2_value_eur_per_t=value)), None).label.endswith(role)
