"""Heat pumps, waste heat, pits, existing units, limits and hourly prices, end to end."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx  # noqa: PT013

import heatfront
from heatfront import InputError
from heatfront.catalogue.parameters import defaults
from heatfront.catalogue.technologies import technologies
from heatfront.inputs.prices import Prices, hourly_prices
from heatfront.model.resolving import resolve
from heatfront.physics.drivers import make_drivers
from heatfront.physics.heat_pumps import lorenz_cop
from tests.cases import scenario

DANISH = {"location": "copenhagen", "cold": 0, "heat_keys": {"supply_c": 70, "return_c": 35}}
FLAT = {"cold": 0, "heat": 8760, "heat_keys": {"schedule": {}, "pump_share": 0}}


def one(sizes, **keys):
    return heatfront.evaluate(scenario(plants=[sizes], **keys)).plants[0]


def optimise(**keys):
    return heatfront.optimise(scenario(**keys), progress=False)


def test_the_lorenz_cop_by_hand():
    # The sink's mean is 35 / ln(343.15 / 308.15) = 325.34 K, and the source's 280.64 K.
    cops = lorenz_cop(70, 35, np.array([10.0, 60, -200]), source_cooling_k=5, lorenz_efficiency=0.5)
    assert cops == approx([0.5 * 325.34 / 44.70, 0.5 * 325.34 / 10, 1], rel=1e-3)


def test_a_danish_air_heat_pump_has_the_catalogue_s_cop():
    flows = one({"air_heat_pump_kw": 3000}, **DANISH).flows
    assert flows["air_heat_pump_mwh"] / flows["air_heat_pump_input_mwh"] == approx(3.4, rel=0.03)
    assert flows["ambient_use_mwh"] == approx(10_000 - flows["air_heat_pump_input_mwh"])


def test_a_danish_flat_plate_has_the_catalogue_s_yield_in_as_much_sun_as_stations_measure():
    case = resolve(scenario(**DANISH))
    light = ("ghi_w_per_m2", "dni_w_per_m2", "dhi_w_per_m2")
    # The bundled northern GHI is 10 to 20 % under station data; this takes the middle.
    brighter = replace(
        case.place.weather, **{n: getattr(case.place.weather, n) / 0.85 for n in light}
    )
    yields = make_drivers(brighter, case.parameters, 0, 0).yield_kw_per_m2
    assert yields["flat_plate"].sum() == approx(473, rel=0.1)


def test_a_supply_curve_sets_each_hour_s_cop_and_the_store_s_mean_spread():
    curve = resolve(scenario(heat_keys={"supply_curve": [[15, 75], [0, 95]]}))
    air_c = curve.place.weather.temperature_c
    for supply_c, hours in ((95, air_c <= 0), (75, air_c >= 15)):
        fixed = resolve(scenario(heat_keys={"supply_c": supply_c}))
        for series, name in (("input_share", "air_heat_pump"), ("yield_kw_per_m2", "flat_plate")):
            varying, constant = (getattr(case.drivers, series)[name] for case in (curve, fixed))
            assert varying[hours] == approx(constant[hours])
    assert curve.parameters["heat.supply_c"] == approx(
        np.interp(air_c, [0, 15], [95, 75]).mean(), abs=1e-3
    )


@pytest.mark.parametrize(
    ("key", "size", "eur"),
    [
        ("air_heat_pump_kw", 500, 500 * 1427),
        ("air_heat_pump_kw", 3000, 3000 * 951),
        ("air_heat_pump_kw", 3e6**0.5, 3e6**0.5 * (1427 + 951) / 2),
        ("electric_boiler_kw", 20_000, 20_000 * 70),
        ("biomass_boiler_kw", 52_000, 52_000 * 494),
        ("tank_m3", 3000, 3.04 * 175_000),
        ("pit_m3", 70_000, 68 * 70_000),
    ],
)
def test_danish_investments_follow_size_and_stores_are_priced_by_volume(key, size, eur):
    plant = one({"gas_boiler_kw": 1000, key: size}, economics={"catalogue": "dea"}, **FLAT)
    assert plant.investment_eur == approx(60_000 + eur, rel=1e-5)


def test_each_danish_unit_has_its_own_life_and_upkeep_until_the_user_sets_one_for_all():
    sizes, dea = (
        {"electric_boiler_kw": 1000, "pit_m3": 70_000},
        {"catalogue": "dea", "discount_rate": 0},
    )
    plant = one(sizes, economics=dea, **FLAT)
    assert plant.capex_eur_per_mwh * 8760 == approx(150_000 / 20 + 4_760_000 / 20)
    # The pit holds 4,370 MWh at the Agency's 55 K.
    assert plant.opex_eur_per_mwh == approx(
        227.4 / 0.99 + 0.9 + (1070 + 2.5 * 4370) / 8760, rel=1e-5
    )
    plant = one(sizes, economics=dea | {"lifetime_years": 10, "fixed_om_share": 0}, **FLAT)
    assert (plant.capex_eur_per_mwh * 8760, plant.opex_eur_per_mwh) == approx(
        (491_000, 227.4 / 0.99 + 0.9)
    )


def test_another_catalogue_needs_no_new_cube():
    assert optimise(economics={"catalogue": "dea"}).method == "cube"
    assert defaults("dea", "IT")["carriers.electricity.co2_kg_per_mwh"] == 341
    assert "no gas price for Poland" in "".join(defaults("dea", "PL").gaps.values())


def test_a_pit_is_cyclic_and_no_hotter_than_its_liner_allows():
    keys = {"cold": 0, "heat_keys": {"supply_c": 98, "return_c": 50}}
    hours = heatfront.replay(
        scenario(
            plants=[{"flat_plate_m2": 25_000, "pit_m3": 30_000, "gas_boiler_kw": 5000}], **keys
        )
    )
    level = hours["store_level_kwh"].to_numpy()
    made = hours.eval(
        "solar_available_kw - solar_dumped_kw + gas_boiler_kw - heat_demand_kw - store_loss_kw"
    )
    assert level - np.roll(level, 1) == approx(made.to_numpy(), abs=1e-3)
    assert level.max() == approx(30_000 * 1.135 * 40)
    assert level[334 * 24] > 0


def test_waste_heat_is_limited_by_its_schedule_and_paid_for():
    keys = {
        "waste_heat": {"available_kw": 600, "schedule": {"hourly": [0] * 12 + [1] * 12}},
        "carriers": {"waste_heat": {"price_eur_per_mwh": 10}, "gas": {"price_eur_per_mwh": 0}},
        "economics": {"fixed_om_share": 0},
    }
    plant = one({"waste_heat_kw": 800, "gas_boiler_kw": 1000}, **keys, **FLAT)
    assert plant.flows["waste_heat_mwh"] == approx(0.3 * 8760)
    assert plant.opex_eur_per_mwh == approx(3)


def test_site_technologies_join_only_with_their_facts():
    assert not {"waste_heat_kw", "water_heat_pump_kw"} & {
        k for p in optimise().front for k, v in p.sizes.items() if v
    }
    with pytest.raises(InputError, match="needs facts of the site"):
        optimise(cold=0, search={"technologies": ["water_heat_pump", "gas_boiler"]})
    waste = optimise(cold=0, waste_heat={"available_kw": 1500})
    assert (waste.method, waste.front[0].sizes["waste_heat_kw"]) == ("live", 1500)
    assert any("price_eur_per_mwh is not given" in warning for warning in waste.warnings)
    spring = optimise(cold=0, technologies={"water_heat_pump": {"source_c": [65] * 12}})
    assert spring.front[spring.knee].sizes["water_heat_pump_kw"] > 0


def test_an_existing_unit_is_in_every_plant_and_costs_only_its_upkeep():
    keys = {"technologies": {"gas_boiler": {"existing_kw": 2000}}, "cold": 0}
    result = optimise(**keys)
    assert {plant.sizes["gas_boiler_kw"] for plant in result.front} == {2000}
    assert result.baseline.investment_eur == approx((result.heat_peak_kw - 2000) * 75.2)
    old, new = (
        one({"biomass_boiler_kw": 2500}, **keys),
        one({"biomass_boiler_kw": 2500, "gas_boiler_kw": 2000}, cold=0),
    )
    assert old.investment_eur == approx(2500 * 235)
    assert old.opex_eur_per_mwh == approx(new.opex_eur_per_mwh)


@pytest.mark.parametrize(
    "unit", [t for t in technologies() if t.has_hourly_input], ids=lambda unit: unit.name
)
def test_a_heat_pump_s_heat_is_its_electricity_and_the_rest_ambient(unit):
    flows = one({unit.size_key: 5000}, **FLAT).flows
    assert 0 < flows["electricity_use_mwh"] < 8760
    assert flows["electricity_use_mwh"] + flows["ambient_use_mwh"] == approx(8760)


def test_there_are_plants_without_gas():
    result = optimise(cold=0, search={"technologies": ["air_heat_pump", "electric_boiler", "tank"]})
    assert {plant.gas_share for plant in result.front} == {0}
    assert max(plant.unmet_heat_share for plant in result.front) == 0


@pytest.mark.parametrize(
    ("key", "value", "of"),
    [
        (
            "max_collector_m2",
            2000,
            lambda p: sum(v for k, v in p.sizes.items() if k.endswith("m2")),
        ),
        ("max_biomass_mwh", 3000, lambda p: p.flows["biomass_use_mwh"]),
        ("max_investment_eur", 1.5e6, lambda p: p.investment_eur),
        ("min_renewable_share", 0.85, lambda p: p.renewable_share),
    ],
)
def test_each_limit_holds_and_binds(key, value, of):
    sign = 1 if key.startswith("max") else -1
    assert max(sign * of(plant) for plant in optimise().front) > sign * value
    assert max(sign * of(plant) for plant in optimise(search={key: value}).front) <= sign * value


@pytest.mark.parametrize(
    "limits",
    [
        {"min_renewable_share": 0.999},
        {"max_investment_eur": 1e6, "max_co2_kg_per_mwh": 30},
        {"max_investment_eur": 1, "max_co2_kg_per_mwh": 1},
    ],
)
def test_limits_that_leave_no_plant_name_values_that_work(limits):
    with pytest.raises(InputError) as raised:
        optimise(search=limits)
    eased = {
        p.place.removeprefix("search."): float(p.message.split()[-1].rstrip("."))
        for p in raised.value.problems
    }
    assert eased.keys() == limits.keys()
    together = "not enough" in str(raised.value)
    for change in [eased] if together else [{key: value} for key, value in eased.items()]:
        assert optimise(search=limits | change).front


def test_hourly_prices_and_emissions_are_those_of_the_hours_of_use(tmp_path):
    times = pd.date_range("2019", periods=8760, freq="h")
    grams = 200.0 + 10 * times.hour + times.day_of_year
    pd.DataFrame({"time": times, "g/kWh": grams}).to_csv(tmp_path / "co2.csv", index=False)
    electricity = {
        "hourly_prices": {"zone": "FR"},
        "surcharge_eur_per_mwh": 30,
        "hourly_co2": {"file": tmp_path / "co2.csv"},
    }
    # Every unit that draws electricity runs, so one that is not summed by the hour fails here.
    drawing = [t for t in technologies() if t.takes("electricity") and t.rule]
    sizes = {t.size_key: 400 for t in drawing}
    sizes |= {
        "electric_boiler_kw": 4000,
        "absorption_chiller_kw": 100,
        "compression_chiller_kw": 600,
    }
    case = scenario(
        carriers={"electricity": electricity}, economics={"fixed_om_share": 0}, plants=[sizes]
    )
    result, mwh = (
        heatfront.evaluate(case),
        heatfront.replay(case)["electricity_kw"].to_numpy() / 1000,
    )
    assert all(result.plants[0].flows[f"{t.name}_mwh"] > 0 for t in drawing)
    prices = hourly_prices(Prices(zone="FR"), None).eur_per_mwh + 30
    assert result.plants[0].opex_eur_per_mwh * 11_000 == approx(mwh @ prices)
    assert result.plants[0].co2_t_per_year * 1000 == approx(mwh @ grams.to_numpy())
    again = heatfront.evaluate(
        scenario(
            carriers={"electricity": electricity},
            economics={"fixed_om_share": 0},
            plants=[result.baseline.sizes],
        )
    )
    assert again.plants[0].lcoe_eur_per_mwh == approx(result.baseline.lcoe_eur_per_mwh)


@pytest.mark.parametrize(
    ("zone", "mean"), [("FR", 50.20), ("Northern Italy", 60.71), ("nl", 52.53)]
)
def test_bundled_prices(zone, mean):
    assert hourly_prices(Prices(zone=zone), None).eur_per_mwh.mean() == approx(mean, abs=0.005)
