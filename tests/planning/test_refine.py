import pytest
from pytest import approx  # noqa: PT013

import heatfront
from benchmarks.optimum import gap_at_cap
from benchmarks.pypsa_model import CLASSIC, linear_scenario, solve
from tests.cases import scenario


def optimise(**search):
    return heatfront.optimise(scenario(search=search), progress=False)


@pytest.fixture(scope="module")
def refined():
    return optimise(refine=True)


@pytest.mark.parametrize(("keys", "least_gain"), [({}, 0.001), ({"grid": "classic"}, 0.01)])
def test_it_is_never_worse_than_the_grid_and_mostly_better(keys, least_gain):
    # Selected plants leave less to gain than a lattice does.
    gains, refined = [], optimise(refine=True, **keys)
    for plant in optimise(**keys).front:
        best = next(
            p for p in refined.front if p.co2_kg_per_mwh <= plant.co2_kg_per_mwh * (1 + 1e-6)
        )
        gains.append(1 - best.lcoe_eur_per_mwh / plant.lcoe_eur_per_mwh)
    assert min(gains) >= 0
    assert sum(gains) / len(gains) > least_gain


def test_it_repeats_with_its_seed(refined):
    assert optimise(refine=True) == refined


def test_refined_plants_meet_all_demand_and_evaluate_to_the_same_figures(refined):
    shown = [refined.front[index] for index in refined.shortlist]
    again = heatfront.evaluate(
        scenario(plants=[{**p.sizes, "dispatch": p.dispatch} for p in shown])
    ).plants
    assert [p.lcoe_eur_per_mwh for p in again] == approx(
        [p.lcoe_eur_per_mwh for p in shown], rel=0.01
    )
    assert max(max(p.unmet_heat_share, p.unmet_cold_share) for p in refined.front) < 1e-8


def test_it_keeps_to_the_technologies_and_comes_up_to_a_limit():
    allowed = ["trough", "tank", "biomass_boiler", "gas_boiler", "compression_chiller"]
    front = optimise(refine=True, technologies=allowed, max_collector_m2=3000).front
    assert {k.rpartition("_")[0] for p in front for k, size in p.sizes.items() if size} <= set(
        allowed
    )
    assert max(plant.sizes["trough_m2"] for plant in front) == 3000


@pytest.mark.parametrize(("location", "cap"), [("rome", 28), ("stockholm", 36)])
def test_it_is_within_one_percent_of_pypsa_s_optimum_and_not_below(location, cap):
    optimum = solve(linear_scenario(location, CLASSIC), cap)
    assert 0 <= gap_at_cap(location, CLASSIC, optimum, refine=True, method="live") < 0.01
