"""Physics at the edge of its range: what cannot work is not run, and what is doubtful is said."""

import pytest

import heatfront
from heatfront import InputError
from tests.cases import scenario

HOT, COOL = {"supply_c": 130, "return_c": 60}, {"supply_c": 55, "return_c": 30}
STRATEGIES = ["rules", "optimal"]


def evaluated(plant, strategy="rules", heat=10_000, cold=0, **sections):
    plants = [plant | {"dispatch": {"strategy": strategy}}]
    return heatfront.evaluate(scenario(heat, cold, plants=plants, **sections))


def said(result, words):
    return sum(words in warning for warning in result.warnings)


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_a_pit_at_90_degrees_does_not_carry_a_network_at_130(strategy):
    field = {"flat_plate_m2": 37_000, "gas_boiler_kw": 4100}
    result = evaluated(field | {"pit_m3": 79_000}, strategy, heat_keys=HOT)
    (plant,), (without,) = result.plants, evaluated(field, strategy, heat_keys=HOT).plants
    assert plant.co2_kg_per_mwh == pytest.approx(without.co2_kg_per_mwh)
    assert plant.investment_eur == pytest.approx(without.investment_eur + 68 * 79_000)
    assert said(result, "pit store is paid for but not run") == said(result, "only 43 %") == 1


def test_a_pit_that_is_nearly_hot_enough_runs_and_is_doubted():
    plant = {"flat_plate_m2": 20_000, "pit_m3": 50_000, "gas_boiler_kw": 4100}
    result = evaluated(plant, heat_keys={"supply_c": 95, "return_c": 45})
    assert result.plants[0].flows["store_loss_mwh"] > 0
    assert said(result, "10 % of an hour's heat would have to come from another unit") == 1


@pytest.mark.parametrize("method", ["live", "exact"])
@pytest.mark.parametrize(
    ("network", "unit", "key"),
    [(HOT, "pit", "pit_m3"), (COOL, "absorption_chiller", "absorption_chiller_kw")],
)
def test_no_search_offers_a_unit_that_cannot_work(method, network, unit, key):
    units = ["flat_plate", "gas_boiler", "compression_chiller", unit]
    keys = scenario(heat_keys=network, search={"method": method, "technologies": units})
    result = heatfront.optimise(keys, progress=False)
    assert not any(plant.sizes[key] for plant in result.front)
    assert said(result, "was left out, because it") == 1


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_an_absorption_chiller_runs_only_at_its_driving_temperature(strategy):
    plant = {"gas_boiler_kw": 6000, "absorption_chiller_kw": 700}

    def unmet(**sections):
        return evaluated(plant, strategy, cold=1000, **sections).plants[0].unmet_cold_share

    assert unmet(heat_keys=COOL) == pytest.approx(1)
    # This curve is hot in winter and on average, but cold is wanted in summer.
    assert unmet(heat_keys={"supply_curve": [[15, 110], [18, 60]], "return_c": 40}) > 0.999
    assert unmet(heat_keys=COOL, technologies={"absorption_chiller": {"least_drive_c": 55}}) == 0


def test_a_search_with_no_chiller_that_can_run_names_the_cause():
    keys = scenario(heat_keys=COOL, search={"technologies": ["gas_boiler", "absorption_chiller"]})
    with pytest.raises(InputError, match=r"at least 70 °C.*least_drive_c"):
        heatfront.optimise(keys, progress=False)


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_water_near_freezing_gives_less_heat_or_none(strategy):
    # It may be cooled to 0.5 °C: by 2.5 of the usual 5 K in January, and not at all in February.
    source = {"source_c": [3, 0.5, *[10] * 10]}
    plant = {"water_heat_pump_kw": 100, "gas_boiler_kw": 4100, "dispatch": {"strategy": strategy}}
    keys = scenario(
        cold=0,
        plants=[plant],
        technologies={"water_heat_pump": source},
        carriers={"electricity": {"price_eur_per_mwh": 10}},
    )
    by_month = heatfront.replay(keys)["water_heat_pump_kw"].resample("MS").max()
    assert by_month.iloc[:3].tolist() == pytest.approx([50, 0, 100])
    assert said(heatfront.evaluate(keys), "near freezing") == 1


def test_the_exact_search_meets_the_demand_with_a_source_that_runs_short():
    keys = scenario(
        cold=0,
        search={"method": "exact", "technologies": ["water_heat_pump"], "firm_share": 1},
        technologies={"water_heat_pump": {"source_c": 3, "cost_eur_per_kw": 900}},
    )
    result = heatfront.optimise(keys, progress=False)
    assert result.front[0].sizes["water_heat_pump_kw"] == pytest.approx(2 * result.heat_peak_kw)
    assert result.front[0].unmet_heat_share == 0


def test_a_heat_pump_at_130_degrees_is_doubted_until_it_has_its_own_cop():
    plant, own = {"air_heat_pump_kw": 4100}, {"air_heat_pump": {"cop": 1.8}}
    assert said(evaluated(plant, heat_keys=HOT), "130 °C is outside the range") == 1
    assert said(evaluated(plant, heat_keys=HOT, technologies=own), "outside the range") == 0
    assert said(evaluated(plant), "outside the range") == 0


@pytest.mark.parametrize(("gwh", "count"), [(0.2, 2), (10, 0), (5000, 2)])
def test_a_demand_and_its_sizes_outside_the_data_are_doubted(gwh, count):
    plant = {"biomass_boiler_kw": 200 * gwh, "gas_boiler_kw": 400 * gwh}
    assert said(evaluated(plant, heat=1000 * gwh), "outside the range") == count


def test_a_size_with_its_own_cost_or_a_small_part_of_the_investment_is_not_doubted():
    own = {"biomass_boiler": {"cost_eur_per_kw": 1500}}
    plant = {"biomass_boiler_kw": 400, "gas_boiler_kw": 500}
    assert said(evaluated(plant, heat=1000), "400 kW of biomass boiler") == 1
    assert said(evaluated(plant, heat=1000, technologies=own), "outside the range") == 0
    assert said(evaluated({"biomass_boiler_kw": 100, "gas_boiler_kw": 4100}), "outside the") == 0
