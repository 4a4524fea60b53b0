import pytest
from pytest import approx  # noqa: PT013

import heatfront
from heatfront import InputError, Scenario
from tests.cases import ROOT, scenario

PUBLISHED = Scenario.from_file(ROOT / "examples" / "rome_published.toml")


@pytest.mark.parametrize(
    ("index", "co2", "lcoe", "heat_renewable"),
    [(0, 84.25, 42.39, 0.695), (1, 62.99, 44.90, 0.767), (2, 61.04, 46.45, 0.776)],
)
def test_the_published_rome_plants(index, co2, lcoe, heat_renewable):
    plant = heatfront.evaluate(PUBLISHED).plants[index]
    assert plant.co2_kg_per_mwh == approx(co2, rel=0.05)
    assert plant.lcoe_eur_per_mwh == approx(lcoe, rel=0.05)
    assert plant.heat.renewable_share == approx(heat_renewable, abs=0.015)


def test_the_baseline_is_what_simulating_it_gives():
    baseline = heatfront.evaluate(PUBLISHED).baseline
    again = heatfront.evaluate(scenario(plants=[baseline.sizes])).plants[0]
    assert again.flows == approx(baseline.flows)
    assert again.lcoe_eur_per_mwh == approx(baseline.lcoe_eur_per_mwh)


def test_savings_are_the_difference_from_the_baseline():
    sizes = {"biomass_boiler_kw": 2000, "gas_boiler_kw": 3000, "compression_chiller_kw": 700}
    result = heatfront.evaluate(scenario(plants=[sizes]))
    plant, baseline = result.plants[0], result.baseline
    assert plant.saving_eur_per_year == approx(baseline.cost_eur_per_year - plant.cost_eur_per_year)
    assert plant.co2_saving_t_per_year == approx(baseline.co2_t_per_year - plant.co2_t_per_year)


def test_the_hours_add_up_to_the_year():
    hours, plant = heatfront.replay(PUBLISHED), heatfront.evaluate(PUBLISHED).plants[0]
    assert len(hours) == 8760
    assert hours["electricity_kw"].sum() / 1000 == approx(plant.flows["electricity_use_mwh"])
    assert hours["gas_boiler_kw"].sum() / 1000 == approx(plant.flows["gas_boiler_mwh"])


def test_a_plant_with_no_chiller_has_no_cold_figures_and_is_warned_about():
    result = heatfront.evaluate(scenario(plants=[{"gas_boiler_kw": 5000}]))
    assert result.plants[0].cold is None
    assert result.plants[0].unmet_cold_share == approx(1)
    assert "100 % of the cold" in result.warnings[0]


def test_idle_chillers_are_charged_to_the_heat():
    sizes = {"gas_boiler_kw": 5000, "compression_chiller_kw": 100}
    result = heatfront.evaluate(scenario(cold=0, plants=[sizes]))
    assert result.plants[0].heat.investment_eur == approx(5000 * 75.2 + 100 * 184.24)
    assert "no cold demand" in result.warnings[0]


@pytest.mark.parametrize(
    ("plants", "cause"),
    [
        ([], "no plant to evaluate"),
        ([{"tank_m3": 5}], r"plants\[1\]: it supplies no heat"),
        ([{"gas_boiler_kw": 1}, {"biomass_boiler_kw": 1e6}], r"plants\[2\]: it supplies no heat"),
    ],
)
def test_what_has_no_cost_per_mwh_is_refused(plants, cause):
    with pytest.raises(InputError, match=cause):
        heatfront.evaluate(scenario(plants=plants))


def test_a_plant_of_a_result_can_be_given_back_as_it_is():
    result = heatfront.optimise(scenario(search={"method": "live"}))
    plant = result.front[result.knee]
    design = {"sizes": plant.sizes, "dispatch": plant.dispatch}
    again = heatfront.evaluate(scenario(plants=[plant, plant.model_dump(mode="json"), design]))
    assert [p.lcoe_eur_per_mwh for p in again.plants] == pytest.approx(
        [plant.lcoe_eur_per_mwh] * 3, rel=1e-4
    )
    assert all(p.dispatch == plant.dispatch for p in again.plants)
    with pytest.raises(heatfront.InputError, match=r"result\.front"):
        heatfront.replay(scenario(), result.knee)
    assert f"front=<{len(result.front)} entries>" in str(result)
