"""One ledger serves every sum, and prices units by their size."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013

import heatfront
from heatfront.appraisal import lines
from heatfront.appraisal.ledger import Component, Effect, Line
from heatfront.appraisal.size_curves import at_size, total_for
from heatfront.model.resolving import resolve
from heatfront.planning.detail import plant_detail
from tests.cases import scenario

FLAT = {"cold": 0, "heat": 8760, "heat_keys": {"schedule": {}, "pump_share": 0}}
GAS = {"gas_boiler_kw": 1000}


def one(sizes, **keys):
    return heatfront.evaluate(scenario(plants=[sizes], **FLAT | keys)).plants[0]


def test_an_item_that_is_no_technology_is_in_every_sum(monkeypatch):
    asked = scenario(plants=[GAS], sensitivity={"plant": "given", "samples": 10}, **FLAT)
    without = heatfront.evaluate(asked).plants[0].lcoe_eur_per_mwh
    usual = lines._plant_lines

    def with_pipes(flows, parameters, owning):
        yield from usual(flows, parameters, owning)
        yearly = {Effect.INVESTMENT: 1.0, Effect.CAPITAL: 0.05}
        yield Line(Component("pipes", "Pipes", "heat"), np.full(len(flows), 3e6), lambda _: yearly)

    monkeypatch.setattr(lines, "_plant_lines", with_pipes)
    plant, expected = heatfront.evaluate(asked).plants[0], approx(without + 150_000 / 8760)
    parts = plant_detail(resolve(asked), plant).components
    swing = next(s for s in heatfront.sensitivity(asked).tornado if s.label == "CO2 price")
    assert plant.lcoe_eur_per_mwh == plant.heat.lcoe_eur_per_mwh == expected
    assert swing.lcoe_at_low_eur_per_mwh == expected
    assert sum(p.capital_eur + p.upkeep_eur + p.energy_eur for p in parts) / 8760 == expected


def test_an_addition_is_priced_at_its_own_size():
    old = {"technologies": {"air_heat_pump": {"existing_kw": 10_000}}}
    before, after = (one({"air_heat_pump_kw": kw}, **old) for kw in (0, 10_500))
    assert (before.investment_eur, after.investment_eur) == (0, approx(500 * 1427))
    assert (after.opex_eur_per_mwh - before.opex_eur_per_mwh) * 8760 == approx(0.03 * 500 * 1427)


def test_a_larger_electric_boiler_is_never_the_cheaper():
    # From 150 €/kW at 5 MW to 70 at 10 MW, the total would peak at 6,747 kW and then fall.
    eur = [one({"electric_boiler_kw": kw}).investment_eur for kw in (5000, 10_000, 20_000)]
    assert eur == approx([750_000, 6746.7 * 80 / np.log(2), 1_400_000], rel=1e-4)


@given(
    st.dictionaries(st.integers(1, 10**5), st.floats(0, 5000), min_size=1, max_size=6).map(
        lambda points: sorted(points.items())
    )
)
def test_a_total_is_the_highest_that_any_size_up_to_it_would_cost(points):
    sizes = np.union1d(np.geomspace(0.5, 3e5, 40_000), [size for size, _ in points])
    highest = np.maximum.accumulate(sizes * at_size(points, sizes))
    np.testing.assert_allclose(total_for(points, sizes), highest, rtol=1e-5, atol=1e-9)


@pytest.mark.parametrize(
    ("key", "value", "upkeep_share"), [("grant_share", 0.4, 1), ("cost_factor", 0.6, 0.6)]
)
def test_a_grant_leaves_the_upkeep_alone_and_a_cost_factor_does_not(key, value, upkeep_share):
    free_gas = {"carriers": {"gas": {"price_eur_per_mwh": 0}}}
    full, cut = (one(GAS, technologies={"gas_boiler": v}, **free_gas) for v in ({}, {key: value}))
    assert cut.investment_eur == approx(0.6 * 75_200)
    assert cut.capex_eur_per_mwh == approx(0.6 * full.capex_eur_per_mwh)
    assert cut.opex_eur_per_mwh * 8760 == approx(upkeep_share * 0.03 * 75_200)


def test_doing_nothing_saves_nothing():
    old = {"gas_boiler": {"existing_kw": 20_000}, "compression_chiller": {"existing_kw": 900}}
    result = heatfront.evaluate(scenario(technologies=old, plants=[{}]))
    assert result.baseline.sizes == result.plants[0].sizes
    assert result.plants[0].saving_eur_per_year == approx(0, abs=1e-3)
    assert (result.heat_peak_kw, result.cold_peak_kw) == approx((4022, 631), abs=1)
