import numpy as np
import pytest
from pytest import approx  # noqa: PT013

import heatfront
from heatfront import InputError
from heatfront.appraisal.figures import Appraisal
from heatfront.model.resolving import resolve
from heatfront.planning.evaluate import simulate_given
from heatfront.planning.sensitivity import analysis, repricing
from heatfront.planning.sensitivity.ranges import uncertain_values
from heatfront.planning.sensitivity.switching import Switches
from tests.cases import nested, scenario

GAS = "carriers.gas.price_eur_per_mwh"
TWO_BOILERS = {
    "heat": 8760,
    "cold": 0,
    "heat_keys": {"schedule": {}, "pump_share": 0},
    "economics": {"discount_rate": 0, "fixed_om_share": 0},
    "plants": [{"biomass_boiler_kw": 1000}, {"gas_boiler_kw": 1000}],
}


def run(**keys):
    return heatfront.sensitivity(scenario(**keys), progress=False)


@pytest.fixture(scope="module")
def rome():
    return run()


def test_pricing_many_sets_at_once_equals_pricing_from_scratch():
    sizes = {
        "flat_plate_m2": 900,
        "pit_m3": 9000,
        "air_heat_pump_kw": 1500,
        "gas_boiler_kw": 4000,
        "compression_chiller_kw": 700,
    }
    case = resolve(
        scenario(
            plants=[sizes],
            economics={"catalogue": "dea"},
            carriers={"electricity": {"hourly_prices": {"zone": "DE"}}},
            technologies={"pit": {"cost_factor": 0}, "gas_boiler": {"existing_kw": 1000}},
        )
    )
    flows = simulate_given(case)
    changes = {
        GAS: 91,
        "carriers.electricity.price_eur_per_mwh": 7,
        "economics.discount_rate": 0.02,
        "economics.co2_price_eur_per_t": 60,
    }
    changes |= {f"technologies.{name}.cost_factor": 1.4 for name in ("pit", "compression_chiller")}
    quick = Appraisal(flows, case.parameters).lcoe_at(
        {k: np.array([v]) for k, v in changes.items()}
    )
    assert quick[:, 0] == approx(
        Appraisal(flows, case.parameters.with_values(changes)).lcoe_eur_per_mwh
    )


def test_each_bar_of_the_tornado_is_what_evaluate_gives(rome):
    plants = [{**rome.plant.sizes, "dispatch": rome.plant.dispatch}]
    widths = [abs(s.lcoe_at_high_eur_per_mwh - s.lcoe_at_low_eur_per_mwh) for s in rome.tornado]
    assert widths == sorted(widths, reverse=True)
    for swing in rome.tornado:
        again = heatfront.evaluate(scenario(plants=plants, **nested({swing.key: swing.high})))
        assert again.plants[0].lcoe_eur_per_mwh == approx(swing.lcoe_at_high_eur_per_mwh, rel=1e-3)


def test_the_switching_price_by_hand():
    # Gas wins once price ÷ 0.95 + its capital falls to the biomass plant's LCOE.
    gas = next(
        s for s in run(**TWO_BOILERS, sensitivity={"plant": "given"}).switching if s.key == GAS
    )
    assert gas.below.value == approx(0.95 * (20.93 / 0.89 + (235 - 75.2) / 25 / 8.76))
    assert (gas.above, gas.technology_below.adds) == (None, ["gas_boiler"])


@pytest.mark.parametrize("weight", [None, 0.3])
def test_the_optimiser_changes_its_answer_at_the_switching_price(weight):
    def best(price):
        result = heatfront.optimise(
            scenario(search={"weight": weight}, **nested({switch.key: price}))
        )
        return result.front[result.chosen or 0].sizes

    result = run(search={"weight": weight}, sensitivity={"samples": 10})
    switch = next(s for s in result.switching if "biomass" in s.key)
    assert best(switch.above.value - 0.01) == result.plant.sizes
    assert best(switch.above.value + 0.01) == switch.above.sizes != result.plant.sizes


def exact(**search):
    return {
        "cold": 0,
        "search": {
            "method": "exact",
            "technologies": ["gas_boiler", "biomass_boiler", "air_heat_pump"],
            **search,
        },
        "sensitivity": {"samples": 10},
    }


def test_an_exact_front_with_no_challenger_keeps_to_few_rivals_and_its_tolerance(monkeypatch):
    followed = []

    def noted(case, model, tie_eur_per_mwh, **keys):
        followed.append((len(model.today.flows), tie_eur_per_mwh))
        return Switches(case, model, tie_eur_per_mwh, **keys)

    monkeypatch.setattr(analysis, "challengers", lambda case: [])
    monkeypatch.setattr(analysis, "Switches", noted)
    assert len(run(**exact(tolerance_eur_per_mwh=0.05)).plants) > 5
    assert followed == [(5, 0.05)]


@pytest.mark.parametrize("limits", [{}, {"max_biomass_mwh": 3000}])
def test_leaving_out_plants_that_cannot_be_the_cheapest_moves_no_switch(monkeypatch, limits):
    runs, run_plants = [], repricing.run

    def counted(drivers, designs, parameters):
        runs.append(len(designs))
        return run_plants(drivers, designs, parameters)

    def figures(result):
        sides = ("below", "above", "technology_below", "technology_above")
        found = (getattr(price, side) for price in result.switching for side in sides)
        return [h and (h.value, h.sizes, round(h.lcoe_eur_per_mwh, 6)) for h in found]

    monkeypatch.setattr(repricing, "run", counted)
    quick, few = figures(run(**exact(**limits))), sum(runs)
    runs.clear()
    monkeypatch.setattr(analysis, "Switches", lambda *given, exact: Switches(*given))
    assert quick == figures(run(**exact(**limits)))
    assert any(quick)
    assert few < sum(runs)


def test_the_monte_carlo_agrees_with_its_distribution():
    fixed = {
        "economics": {"discount_rate": [0, 0], "co2_price_eur_per_t": [0, 0]},
        GAS: [20.2, 60.2],
    }
    keys = {
        "plant": "given",
        "price_factor": 1,
        "cost_factor": 1,
        "samples": 20_000,
        "ranges": fixed,
    }
    biomass, gas = run(**TWO_BOILERS, sensitivity=keys).plants
    # A twentieth of a triangle lies beyond 1 − √0.1 of its half-width.
    assert gas.lcoe_p95_eur_per_mwh - gas.lcoe_eur_per_mwh == approx(
        20 * (1 - 0.1**0.5) / 0.95, rel=0.02
    )
    assert biomass.lcoe_p05_eur_per_mwh == approx(biomass.lcoe_p95_eur_per_mwh)
    gap = gas.lcoe_eur_per_mwh - biomass.lcoe_eur_per_mwh
    assert gas.mean_regret_eur_per_mwh - biomass.mean_regret_eur_per_mwh == approx(gap, rel=0.01)


def test_it_repeats_with_its_seed_and_names_the_least_regret(rome):
    assert run() == rome != run(sensitivity={"seed": 1})
    regrets = [risk.p95_regret_eur_per_mwh for risk in rome.plants]
    assert regrets[rome.most_robust] == min(regrets) >= 0
    assert len(rome.to_frame()) == len(heatfront.optimise(scenario()).front)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"plant": 9999}, "not 9999"),
        ({"plant": "nicest"}, "names no plant"),
        ({"ranges": {"carriers.gas.price": [1, 2]}}, "Did you mean"),
        ({"ranges": {GAS: [50, 90]}}, "the one in use, 40.2"),
    ],
)
def test_wrong_keys(keys, cause):
    with pytest.raises(InputError, match=cause):
        run(sensitivity=keys)


def test_where_power_is_sold_only_the_market_s_part_of_its_price_ranges():
    power = {"hourly_prices": {"zone": "DE", "mean_eur_per_mwh": 80}, "surcharge_eur_per_mwh": 64}
    case = resolve(scenario(carriers={"electricity": power}))

    def ends(*used):
        values = uncertain_values(case.scenario.sensitivity, case.parameters, used)
        return next((v.low, v.high) for v in values if v.key.startswith("carriers.electricity"))

    assert ends("gas_chp") == approx((40 + 64, 160 + 64))
    assert ends("electric_boiler") == approx((72, 288))
