"""CHP, geothermal, and a planner's own units and fuels, on a flat load that is solved by hand."""

from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np
import pytest

import heatfront
from heatfront import InputError
from tests.cases import HOURS, scenario

GAS = {"price_eur_per_mwh": 40, "co2_kg_per_mwh": 202}
POWER = {"price_eur_per_mwh": 100, "co2_kg_per_mwh": 330, "export_price_eur_per_mwh": 70}
FREE = {"cost_eur_per_kw": 0}
STRAW = {"price_eur_per_mwh": 18, "co2_kg_per_mwh": 9, "renewable": True}


def flat(*plants, carriers=None, heat_keys=None, **sections):
    """One MW in every hour."""
    heat = {"schedule": {}, "supply_c": 80, "return_c": 40, "pump_share": 0}
    return scenario(
        heat=HOURS,
        cold=0,
        heat_keys=heat | (heat_keys or {}),
        carriers={"gas": GAS, "electricity": POWER} | (carriers or {}),
        plants=list(plants),
        **sections,
    )


def plant_of(*plants, **keys):
    return heatfront.evaluate(flat(*plants, **keys)).plants[0]


def hourly_file(folder, name, values):
    (folder / "hours.csv").write_text("\n".join([name, *map(str, np.resize(values, HOURS))]))
    return {"file": str(folder / "hours.csv")}


@pytest.mark.parametrize(
    ("method", "kg_per_mwh"),
    [("carnot", 82), ("energy", 219), ("finnish", 161), ("power-bonus", 113)],
)
def test_an_engines_co2_is_shared_by_the_method_and_all_of_it_is_charged(method, kg_per_mwh):
    economics = {"chp_allocation": method, "co2_price_eur_per_t": 50}
    asked = flat({"gas_chp_kw": 1000}, technologies={"gas_chp": FREE}, economics=economics)
    result = heatfront.evaluate(asked)
    plant = result.plants[0]
    assert (result.chp_allocation, round(plant.co2_kg_per_mwh)) == (method, kg_per_mwh)
    assert plant.power_sold_mwh == pytest.approx(HOURS * 0.45 / 0.474)
    assert plant.lcoe_eur_per_mwh == pytest.approx((40 + 0.202 * 50 - 0.45 * 70) / 0.474)
    assert any("least load of the gas engine" in warning for warning in result.warnings)


def test_the_power_bonus_never_makes_co2_negative():
    keys = {"carriers": {"electricity": POWER | {"co2_kg_per_mwh": 900}}}
    plant = plant_of({"gas_chp_kw": 1000}, economics={"chp_allocation": "power-bonus"}, **keys)
    assert plant.co2_kg_per_mwh == 0


def test_an_engine_runs_in_dear_hours_and_dumps_heat_only_with_a_cooler(tmp_path):
    prices = hourly_file(tmp_path, "price EUR/MWh", [20, 200])
    power = {"hourly_prices": prices, "surcharge_eur_per_mwh": 30, "export_fee_eur_per_mwh": 5}
    keys = {
        "carriers": {"electricity": power},
        "technologies": {"gas_chp": FREE, "gas_boiler": FREE},
    }
    sizes = {"gas_chp_kw": 3000, "gas_boiler_kw": 1000}
    engine, boiler = (40 - 0.45 * 195) / 0.474, 40 / 0.95
    assert plant_of(sizes, **keys).lcoe_eur_per_mwh == pytest.approx((engine + boiler) / 2)
    cooled = plant_of(sizes, heat_keys={"cooler": True}, **keys)
    assert cooled.lcoe_eur_per_mwh == pytest.approx((3 * engine + boiler) / 2)
    assert cooled.flows["heat_dumped_mwh"] == pytest.approx(HOURS)


def test_chp_with_no_price_for_its_power_is_refused():
    with pytest.raises(InputError, match=r"gas_chp.*its power has no price"):
        plant_of({"gas_chp_kw": 1000}, carriers={"electricity": {}})


def test_an_own_unit_burns_an_own_fuel():
    straw = {"like": "biomass_boiler", "carrier": "straw", "efficiency": 0.9, **FREE}
    plant = plant_of(
        {"straw_boiler_kw": 600, "gas_boiler_kw": 1000},
        carriers={"straw": STRAW},
        technologies={"straw_boiler": straw, "gas_boiler": FREE},
    )
    assert plant.dispatch.strategy == "optimal"
    assert plant.flows["straw_use_mwh"] == pytest.approx(0.6 * HOURS / 0.9)
    assert plant.lcoe_eur_per_mwh == pytest.approx(0.6 * 20 + 0.4 * 40 / 0.95)
    assert plant.co2_kg_per_mwh == pytest.approx(0.6 * 10 + 0.4 * 202 / 0.95)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"technologies": {"gas_boilr": {}}}, r'technologies\.gas_boilr.*mean "gas_boiler"'),
        ({"technologies": {"old": {"like": "coal"}}}, r"technologies\.old\.like.*not known"),
        ({"technologies": {"old": {"like": "gas_boiler", "carrier": "oil"}}}, r"old\.carrier"),
        ({"technologies": {"old": {"like": "gas_boiler", "cop": 3}}}, r"technologies\.old\.cop"),
        ({"technologies": {f"u{n}": {"like": "gas_boiler"} for n in range(41)}}, "40"),
        ({"carriers": {"oil": {"price_eur_per_mwh": 80}}}, r"carriers\.oil\.co2_kg_per_mwh"),
        ({"carriers": {"electricty": GAS}}, 'mean "electricity"'),
    ],
)
def test_a_faulty_own_unit_or_fuel_is_refused_by_its_key(keys, message):
    with pytest.raises(ValueError, match=f"(?s){message}"):
        plant_of({"gas_boiler_kw": 1000}, **keys)


def test_a_well_lifts_its_heat_at_a_fixed_cop_and_pays_for_its_connection():
    plant = plant_of(
        {"geothermal_kw": 1000},
        technologies={"geothermal": FREE},
        carriers={"electricity": POWER | {"connection_eur_per_kw": 87.6}},
    )
    assert plant.lcoe_eur_per_mwh == pytest.approx((100 + 10) / 4.67)


@pytest.mark.parametrize("strategy", ["rules", "optimal"])
def test_a_heat_pump_takes_its_own_cop(strategy):
    plant = {"air_heat_pump_kw": 1000, "dispatch": {"strategy": strategy}}

    def cost(cop):
        return plant_of(
            plant, technologies={"air_heat_pump": {"cop": cop, **FREE}}
        ).lcoe_eur_per_mwh

    assert cost(4) == pytest.approx(25)
    assert cost([[-40, 2], [-30, 5]]) == pytest.approx(20)
    assert 20 < cost([[0, 2], [30, 5]]) < 50


def test_a_heat_pump_with_its_own_cop_is_not_asked_for_its_sources_temperature():
    asked = flat({"water_heat_pump_kw": 1000}, technologies={"water_heat_pump": {"cop": 4}})
    assert heatfront.evaluate(asked).warnings == []


def test_a_unit_is_out_of_service_in_its_off_months():
    sizes = {"biomass_boiler_kw": 1000, "gas_boiler_kw": 1000}
    plant = plant_of(sizes, technologies={"biomass_boiler": {"off_months": [2, 7]}})
    assert plant.flows["gas_boiler_mwh"] == pytest.approx((28 + 31) * 24)


@pytest.mark.parametrize("strategy", ["rules", "optimal"])
def test_gas_is_paid_at_the_price_of_the_hours_in_which_it_burns(tmp_path, strategy):
    gas = {"hourly_prices": hourly_file(tmp_path, "gas EUR/MWh", [19] * 12 + [57] * 12)}
    plant = plant_of(
        {"gas_boiler_kw": 3000, "dispatch": {"strategy": strategy}},
        carriers={"gas": gas},
        heat_keys={"schedule": {"hourly": [3] * 12 + [1] * 12}},
        technologies={"gas_boiler": FREE},
    )
    assert plant.lcoe_eur_per_mwh == pytest.approx(0.75 * 20 + 0.25 * 60)


def test_a_supply_temperature_from_a_file_sets_each_hours_cop(tmp_path):
    def used_mwh(**heat):
        asked = flat({"air_heat_pump_kw": 1000}).model_dump(exclude_unset=True)
        del asked["heat"]["supply_c"]
        asked["heat"] |= heat
        return heatfront.replay(heatfront.Scenario(**asked))["electricity_kw"].to_numpy()

    measured = used_mwh(hourly_supply_c=hourly_file(tmp_path, "supply °C", [65, 95]))
    assert measured[::2] == pytest.approx(used_mwh(supply_c=65)[::2])
    assert measured[1::2] == pytest.approx(used_mwh(supply_c=95)[1::2])


@pytest.mark.parametrize("theirs_first", [True, False])
def test_a_yearly_limit_holds_beside_a_callers_own_use_of_highs(theirs_first):
    dispatch = {"strategy": "optimal", "max_biomass_mwh": 3000}
    asked = flat({"gas_boiler_kw": 1000, "biomass_boiler_kw": 1000, "dispatch": dispatch})

    def theirs():
        solver = highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("threads", 2)
        solver.addVar(0, 1)
        assert solver.run() == highspy.HighsStatus.kOk

    def ours():
        assert heatfront.evaluate(asked).plants[0].flows["biomass_use_mwh"] == pytest.approx(3000)
        assert heatfront.replay(asked)["biomass_boiler_kw"].sum() == pytest.approx(0.89 * 3e6)

    with ThreadPoolExecutor(1) as caller:
        for step in (theirs, ours) if theirs_first else (ours, theirs):
            caller.submit(step).result()


def test_the_sensitivity_runs_an_optimal_plant_again_at_each_price():
    asked = flat(
        {"gas_boiler_kw": 1000, "electric_boiler_kw": 1000, "dispatch": {"strategy": "optimal"}},
        {"gas_boiler_kw": 1000},
        carriers={"gas": {"price_eur_per_mwh": 76}},
        technologies={"gas_boiler": FREE, "electric_boiler": {"efficiency": 1, **FREE}},
        sensitivity={"plant": "given"},
    )
    result = heatfront.sensitivity(asked, progress=False)
    ends = {s.key: (s.lcoe_at_low_eur_per_mwh, s.lcoe_at_high_eur_per_mwh) for s in result.tornado}
    # With its flows frozen, it would cost 160 at twice the gas price, and gain nothing from power.
    assert ends["carriers.gas.price_eur_per_mwh"] == pytest.approx((40, 100))
    assert ends["carriers.electricity.price_eur_per_mwh"] == pytest.approx((50, 80))
    assert result.samples == 100
    assert result.plants[0].max_regret_eur_per_mwh == pytest.approx(0, abs=1e-6)
    assert result.plants[1].max_regret_eur_per_mwh > 30
