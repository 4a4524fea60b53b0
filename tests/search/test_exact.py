"""The exact search on whole years, as a planner uses it."""

import re

import numpy as np
import pytest

import heatfront
from heatfront import InputError, Scenario
from heatfront.model.resolving import resolve
from heatfront.search.exact.point import solve
from heatfront.search.exact.problem import Problem
from tests.cases import ROOT, scenario

SPOT = {
    "hourly_prices": {"zone": "DK2", "mean_eur_per_mwh": 70, "spread_eur_per_mwh": 55},
    "surcharge_eur_per_mwh": 20,
}
EXACT = {"method": "exact"}
FEW = ["gas_boiler", "biomass_boiler", "air_heat_pump", "tank"]


def exact(technologies=None, power=SPOT, heat_keys=None, **search):
    return scenario(
        cold=0,
        location="copenhagen",
        heat_keys=heat_keys or {},
        search={"method": "exact", "technologies": FEW, **search},
        carriers={"electricity": power},
        technologies=technologies or {},
    )


def front_of(asked):
    return heatfront.optimise(asked, progress=False).front


@pytest.mark.parametrize("name", ["german_town", "danish_town"])
def test_a_front_plant_given_back_has_the_same_figures(name):
    keys = Scenario.from_file(ROOT / "examples" / f"{name}.toml").model_dump(exclude_unset=True)
    keys["search"]["method"] = "exact"
    front = front_of(Scenario(**keys))
    assert len(front) >= 15
    again = heatfront.evaluate(Scenario(**keys, plants=front)).plants
    for found, given in zip(front, again, strict=True):
        assert found.optimality_gap_eur_per_mwh <= 0.01 * found.lcoe_eur_per_mwh
        assert found.flows["biomass_use_mwh"] <= keys["search"]["max_biomass_mwh"]
        assert found.unmet_heat_share == 0
        assert given.flows == pytest.approx(found.flows, abs=1e-6)
        assert given.lcoe_eur_per_mwh == pytest.approx(found.lcoe_eur_per_mwh, abs=1e-9)


def test_a_plant_that_is_optimal_at_other_prices_competes_in_the_sensitivity():
    keys = exact(technologies={}).model_dump(exclude_unset=True)
    keys["search"]["technologies"] = ["gas_boiler", "biomass_boiler"]
    keys["carriers"] = {"biomass": {"price_eur_per_mwh": 40}, "gas": {"price_eur_per_mwh": 60}}
    result = heatfront.sensitivity(Scenario(**keys, sensitivity={"samples": 10}), progress=False)
    assert all(risk.sizes["biomass_boiler_kw"] for risk in result.plants)
    (gas,) = (price for price in result.switching if "gas" in price.key)
    assert gas.technology_below.drops == ["biomass_boiler"]
    # Wood costs 45 € for a MWh of heat, and so does gas at 42.7 €.
    assert 35 < gas.technology_below.value < 50


def test_no_plant_of_the_rules_beats_the_proof():
    front = front_of(exact())
    for ruled in front_of(exact(method="live")):
        if ruled.unmet_heat_share == 0:
            for plant in (p for p in front if ruled.co2_kg_per_mwh <= p.co2_kg_per_mwh):
                least = plant.lcoe_eur_per_mwh - plant.optimality_gap_eur_per_mwh
                assert ruled.lcoe_eur_per_mwh >= least


@pytest.mark.parametrize(
    ("key", "value", "others"),
    [
        ("max_co2_kg_per_mwh", 5, {}),
        ("max_investment_eur", 1000, {}),
        ("min_renewable_share", 0.99, {}),
        ("max_investment_eur", 300_000, {"max_co2_kg_per_mwh": 60}),
    ],
)
def test_an_impossible_limit_names_the_nearest_value_and_that_works(key, value, others):
    with pytest.raises(InputError) as refused:
        front_of(exact(**{key: value}, **others))
    (message,) = (p.message for p in refused.value.problems if p.place == f"search.{key}")
    nearest = float(re.search(r"works is ([\d.e+]+\d)", message)[1])
    assert front_of(exact(**{key: nearest}, **others))
    with pytest.raises(InputError):
        front_of(exact(**{key: nearest * (1.03 if key.startswith("min") else 0.95)}, **others))


@pytest.mark.parametrize(
    ("unit", "power"),
    [
        ("gas_chp", {"export_price_eur_per_mwh": 200}),
        ("electric_boiler", {"hourly_prices": SPOT["hourly_prices"] | {"mean_eur_per_mwh": 0}}),
    ],
)
def test_an_arbitrage_with_no_ceiling_names_the_unit_and_its_cure(unit, power):
    def asked(**keys):
        scene = exact({unit: keys}, power, {"cooler": True})
        search = scene.search.model_copy(update={"technologies": ["gas_boiler", unit]})
        return scene.model_copy(update={"search": search})

    with pytest.raises(InputError, match=rf"technologies\.{unit}.*max_kw, or a grid fee"):
        front_of(asked())
    cheapest = front_of(asked(max_kw=9000))[0]
    assert cheapest.sizes[f"{unit}_kw"] == pytest.approx(9000, rel=0.01)
    assert cheapest.flows["heat_dumped_mwh"] > 0


@pytest.mark.parametrize(
    ("location", "limit", "lcoe"),
    [("oslo", {"max_co2_kg_per_mwh": 20}, 126.0), ("copenhagen", {"max_biomass_mwh": 0}, 239.2)],
)
def test_a_limit_that_only_a_huge_pit_meets_is_met_although_its_loss_is_curved(
    location, limit, lcoe
):
    asked = scenario(
        40_000,
        0,
        location,
        search={"min_renewable_share": 0.9, **limit},
        economics={"catalogue": "dea"},
        technologies={"gas_boiler": {"existing_kw": 4800}},
    )
    point = solve(Problem(resolve(asked)), 0)
    assert point.plant.meets_limits
    assert (point.bound, point.plant.cost) == pytest.approx((lcoe, lcoe), rel=0.005)


def test_a_large_pit_that_is_seldom_full_is_proven_closely():
    # Its first rungs are so far apart that they leave a gap of 2 % of the cost.
    prices = {"zone": "DE-LU", "mean_eur_per_mwh": 79, "spread_eur_per_mwh": 53}
    scenario = Scenario(
        site={"location": "potsdam"},
        heat={"annual_mwh": 5000, "supply_c": 75, "return_c": 40},
        economics={"co2_price_eur_per_t": 80, "chp_allocation": "power-bonus"},
        search={"method": "exact", "max_biomass_mwh": 0},
        carriers={"electricity": {"hourly_prices": prices, "surcharge_eur_per_mwh": 25}},
        technologies={"geothermal": {"max_kw": 667}},
    )
    front = heatfront.optimise(scenario, progress=False).front
    assert front[-1].sizes["pit_m3"] > 50_000
    for plant in front:
        assert plant.optimality_gap_eur_per_mwh <= max(0.1, 0.003 * plant.lcoe_eur_per_mwh)


def test_a_unit_at_its_largest_size_has_just_that_size_and_the_front_has_no_twins():
    # The Danish example with the older catalogue, whose front had twins.
    keys = Scenario.from_file(ROOT / "examples" / "danish_town.toml").model_dump(exclude_unset=True)
    keys["search"] |= EXACT
    keys["economics"] |= {"catalogue": "dea", "discount_rate": 0.04}
    keys["heat"]["method"] = "inertia"
    keys["carriers"]["gas"] = {"price_eur_per_mwh": 64.5}
    keys["technologies"]["gas_boiler"]["existing_kw"] = 15_000
    front = front_of(Scenario(**keys))
    assert len(front) >= 20
    assert {plant.sizes["waste_heat_kw"] for plant in front} == {2500}
    assert np.diff([plant.co2_kg_per_mwh for plant in front]).max() < -0.05


def test_an_old_unit_stays_and_its_largest_size_bounds_old_and_new_together():
    front = front_of(exact({"biomass_boiler": {"existing_kw": 300, "max_kw": 500}}))
    sizes = [plant.sizes["biomass_boiler_kw"] for plant in front]
    assert min(sizes) >= 300
    assert max(sizes) == pytest.approx(500)


def test_a_unit_with_a_least_load_gets_a_store_for_its_shortest_run():
    for plant in front_of(exact({"biomass_boiler": {"min_load": 0.5, "min_run_hours": 20}})):
        assert plant.sizes["tank_m3"] * 22.7 >= 10 * plant.sizes["biomass_boiler_kw"] * (1 - 1e-9)


def test_no_unit_is_offered_below_its_smallest_size():
    front = front_of(exact({"gas_boiler": {"smallest_kw": 2500}}))
    assert all(not 0 < plant.sizes["gas_boiler_kw"] < 2500 for plant in front)


def test_a_pit_that_may_have_only_one_size_is_proven_too():
    keys = exact({"pit": {"smallest_m3": 5000, "max_m3": 5000}}).model_dump(exclude_unset=True)
    keys["search"]["technologies"] = [*FEW, "pit"]
    front = front_of(Scenario(**keys))
    assert {plant.sizes["pit_m3"] for plant in front} <= {0, 5000}
    assert max(plant.optimality_gap_eur_per_mwh for plant in front) <= 0.1


def test_a_pit_and_a_tank_are_never_built_together():
    asked = scenario(cold=0, location="stockholm", search={"method": "exact"})
    result = heatfront.optimise(asked, progress=False)
    assert not any(p.sizes["tank_m3"] and p.sizes["pit_m3"] for p in result.front)
    assert any("CHP was not offered" in warning for warning in result.warnings)
    assert np.all(np.diff([plant.co2_kg_per_mwh for plant in result.front]) < 0)


def test_what_only_the_exact_search_can_do_chooses_it_or_is_refused():
    keys = {"technologies": {"air_heat_pump": {"off_months": [1]}}}
    asked = scenario(cold=0, search={"technologies": FEW}, **keys)
    assert heatfront.optimise(asked, progress=False).method == "exact"
    with pytest.raises(InputError, match=r"search\.method.*air_heat_pump\.off_months"):
        front_of(scenario(search={"method": "live"}, **keys))
