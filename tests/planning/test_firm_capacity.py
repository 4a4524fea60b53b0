"""Firm capacity, and the reserve that a search adds to have it."""

import re

import numpy as np
import pytest

import heatfront
from heatfront import InputError, Scenario
from heatfront.model.firm import firm_of
from heatfront.model.resolving import resolve
from tests.cases import scenario

UNITS = ["flat_plate", "tank", "pit", "air_heat_pump", "gas_boiler", "electric_boiler"]


def asked(units=UNITS, sections=None, **search):
    search = {"technologies": units, "firm_share": 1, **search}
    return scenario(10_000, 0, search=search, **(sections or {}))


def firm_kw(plant, cold_day_share):
    sizes = plant.sizes
    boilers_kw = sizes["gas_boiler_kw"] + sizes["electric_boiler_kw"] + sizes["biomass_boiler_kw"]
    return boilers_kw + cold_day_share * sizes["air_heat_pump_kw"]


def given_back(keys, plants):
    return heatfront.evaluate(Scenario(**keys.model_dump(exclude_unset=True), plants=plants))


@pytest.mark.parametrize(
    ("search", "method", "near"),
    [
        ({}, "cube", 0.01),
        ({"method": "live", "refine": True}, "live", 1e-9),
        ({"method": "exact", "firm_share": 1.2}, "exact", 1e-9),
    ],
)
def test_every_plant_is_firm_and_has_the_same_figures_when_given_back(search, method, near):
    keys = asked(sections={"technologies": {"air_heat_pump": {"cold_day_share": 0.6}}}, **search)
    result = heatfront.optimise(keys, progress=False)
    assert result.method == method
    shares = [firm_kw(plant, 0.6) / result.heat_peak_kw for plant in result.front]
    assert min(shares) == pytest.approx(keys.search.firm_share, rel=1e-5)

    plants = [result.front[index] for index in result.shortlist]
    again = given_back(keys, plants)
    assert not [text for text in again.warnings if "firm" in text]
    for figure in ("lcoe_eur_per_mwh", "co2_kg_per_mwh"):
        expected = [getattr(plant, figure) for plant in plants]
        assert [getattr(p, figure) for p in again.plants] == pytest.approx(expected, rel=near)


def test_the_reserve_is_costed_and_changes_no_flow():
    # 2,000 kW more of gas boiler cost 75.2 €/kW, repaid at 7 % over 25 years, and 3 % for O&M.
    bare = {"electric_boiler_kw": 5000}
    reserved = bare | {"gas_boiler_kw": 2000, "dispatch": {"reserve_kw": {"gas_boiler": 2000}}}
    without, having = given_back(asked(), [bare, reserved]).plants
    assert having.flows == without.flows
    extra_eur = having.cost_eur_per_year - without.cost_eur_per_year
    assert extra_eur == pytest.approx(2000 * 75.2 * (0.0858105 + 0.03), rel=1e-6)
    assert not heatfront.replay(asked(), having)["gas_boiler_kw"].any()


def test_the_cheapest_unit_is_the_reserve_and_the_next_takes_over_at_its_largest_size():
    largest = {"technologies": {"gas_boiler": {"max_kw": 1000}}}
    for sections, units in ((None, {"gas_boiler"}), (largest, {"gas_boiler", "electric_boiler"})):
        keys = asked(UNITS, sections, firm_share=2)
        cleanest = heatfront.optimise(keys, progress=False).front[-1]
        assert cleanest.dispatch.reserve_kw.keys() == units
    assert cleanest.sizes["gas_boiler_kw"] == 1000


def test_an_air_heat_pump_counts_by_its_cop_on_the_coldest_day_and_a_stopped_unit_not_at_all():
    def counted(**technologies):
        return firm_of(resolve(asked(sections={"technologies": technologies}))).counted

    case = resolve(asked())
    outdoor_c, heat_kw = case.place.weather.temperature_c, case.heat.kw
    cop = np.interp(outdoor_c, [-20, 40], [1, 7])
    coldest_c = outdoor_c.reshape(365, 24).mean(axis=1).min()
    expected = (3 + coldest_c / 10) * (heat_kw / cop).sum() / heat_kw.sum()
    assert expected < 0.9
    found = counted(air_heat_pump={"cop": [[-20, 1], [40, 7]]})
    assert found["air_heat_pump"] == pytest.approx(expected)
    assert found.keys().isdisjoint(["flat_plate", "tank", "waste_heat"])
    assert counted(air_heat_pump={"cop": 3})["air_heat_pump"] == pytest.approx(1)
    assert "gas_boiler" not in counted(gas_boiler={"off_months": [12, 1, 2]})


@pytest.mark.parametrize("method", ["live", "exact"])
def test_a_share_that_cannot_be_had_names_the_nearest_and_that_works(method):
    units, small = ["gas_boiler", "tank"], {"technologies": {"gas_boiler": {"max_kw": 4500}}}
    with pytest.raises(InputError, match=r"search\.firm_share: no plant meets 2") as refusal:
        heatfront.optimise(asked(units, small, method=method, firm_share=2), progress=False)
    nearest = float(re.search(r"works is (\d\.\d+)", str(refusal.value))[1])
    keys = asked(units, small, method=method, firm_share=nearest)
    result = heatfront.optimise(keys, progress=False)
    assert nearest == pytest.approx(4500 / result.heat_peak_kw, rel=1e-3)


def test_a_given_plant_is_not_enlarged_but_told_what_it_lacks():
    result = given_back(asked(), [{"gas_boiler_kw": 3000, "tank_m3": 2000}])
    assert result.plants[0].sizes["gas_boiler_kw"] == 3000
    assert f"lacks {np.ceil(result.heat_peak_kw - 3000):,.0f} kW" in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("reserve", "cure"), [({"gas": 5}, '"gas_boiler"'), ({"gas_boiler": 6000}, "gas_boiler_kw")]
)
def test_a_reserve_that_the_plant_does_not_have_is_refused(reserve, cure):
    with pytest.raises(InputError, match=rf"plants\[1\]\.dispatch\.reserve_kw.*{cure}"):
        given_back(asked(), [{"gas_boiler_kw": 5000, "dispatch": {"reserve_kw": reserve}}])


def test_the_sensitivity_prices_the_reserve_too():
    keys = asked(sections={"sensitivity": {"plant": "cleanest", "samples": 10}})
    cleanest = heatfront.optimise(keys, progress=False).front[-1]
    plant = heatfront.sensitivity(keys, progress=False).plant
    assert plant.dispatch.reserve_kw == cleanest.dispatch.reserve_kw != {}
    assert plant.lcoe_eur_per_mwh == pytest.approx(cleanest.lcoe_eur_per_mwh)
