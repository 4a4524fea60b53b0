"""The search for a pathway on short random years, against a plain multi-period LP."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from benchmarks.plain_pathway import SIZE_UNITS, least_lcoe, linear_town
from heatfront import InputError, Scenario
from heatfront.appraisal.compliance import Compliance
from heatfront.catalogue.rule_sets import rule_sets
from heatfront.model.milestones import milestones_of
from heatfront.search.pathway.cheapest import cheapest

HOURS, TOLERANCE, ROUNDING = 24, 0.1, 1e-4
R, R_AND_CHP = ["renewable"], ["renewable", "chp"]
# The directive's ways, typed in a second time. The town's engine is highly efficient.
EED = {
    2030: [[(R, 0.5)], [(["chp"], 0.8)], [(R, 0.05), (R_AND_CHP, 0.5)]],
    2035: [[(R, 0.5)], [(R, 0.35), (R_AND_CHP, 0.8)]],
    2040: [[(R, 0.75)], [(R, 0.35), (R_AND_CHP, 0.95)]],
}


@pytest.fixture(autouse=True)
def short_years_are_all_summer(monkeypatch):
    monkeypatch.setattr("heatfront.search.families._JUNE_TO_AUGUST", slice(None))


def random_town(seed):
    rng = np.random.default_rng(seed)
    years = sorted(rng.choice(np.arange(2027, 2056), rng.integers(1, 6), replace=False).tolist())
    keys = linear_town(years, scale=HOURS / 8760)
    units, trends = keys["technologies"], keys["pathway"]["trends"]
    for name, unit in units.items():
        unit[f"cost_eur_per_{SIZE_UNITS.get(name, 'kw')}"] *= rng.uniform(0.5, 1.6)
        unit["lifetime_years"] = int(rng.integers(6, 30))
        unit |= {"retires": years[0] + int(rng.integers(0, 15))} if "retires" in unit else {}
    keys["search"] |= {
        "firm_share": float(rng.choice([0, 1, 1.3])),
        "max_biomass_mwh": rng.uniform(0, 50),
    }
    keys["heat"]["cooler"] = bool(rng.random() < 0.3)
    keys["pathway"]["last_span_years"] = int(rng.integers(1, 12))
    trends["heat.annual_mwh"] = {2027: 30_000, 2050: rng.uniform(15_000, 45_000)}
    trends["carriers.gas.price_eur_per_mwh"] = {
        2030: rng.uniform(15, 50),
        2045: rng.uniform(15, 80),
    }
    trends["search.min_renewable_heat_share"] = {2027: 0, 2045: float(rng.choice([0, 0.7, 1]))}
    sometimes = {
        "search.max_co2_kg_per_mwh": {2027: 200, 2050: 60},
        "carriers.electricity.renewable_share": {2027: 0.4, 2045: 1},
        "economics.co2_price_eur_per_t": {2027: 30, 2045: 200},
        "heat.return_c": {2027: 55, 2040: 40},
        "technologies.air_heat_pump.grant_share": {2027: 0.4, 2035: 0},
    }
    trends |= {key: trend for key, trend in sometimes.items() if rng.random() < 0.4}
    if rng.random() < 0.3:
        units["air_heat_pump"] |= {"aid_eur_per_mwh": 46, "aid_years": 10, "max_kw": 20_000}
    return keys


def short_milestones(keys):
    """One spring day stands for each year."""

    def shortened(case):
        whole, day = case.drivers, slice(2400, 2400 + HOURS)
        tables = ("yield_kw_per_m2", "input_share", "offered_kw", "departures", "output_share")
        cut = {name: {k: v[day] for k, v in getattr(whole, name).items()} for name in tables}
        drivers = replace(whole, heat_kw=whole.heat_kw[day], cold_kw=whole.cold_kw[day], **cut)
        heat = replace(case.heat, kw=drivers.heat_kw, mwh=drivers.heat_kw.sum() / 1000)
        short = replace(case, heat=heat, departures=drivers.departures)
        vars(short)["drivers"] = drivers
        return short

    return [replace(each, case=shortened(each.case)) for each in milestones_of(Scenario(**keys))]


def optimum(keys, ways=()):
    return least_lcoe(keys, [each.case.drivers for each in short_milestones(keys)], ways)


def searched(keys):
    return cheapest(short_milestones(keys))


def check(keys, least):
    plan, bound = searched(keys)
    figures = [plan.appraisal(number) for number in range(len(plan.schedules))]
    weights = np.array([period.weight for period in plan.frame.periods])
    present = weights @ [np.hstack([each.cost_eur_per_year, each.supplied_mwh]) for each in figures]
    assert present[0] / present[1] == pytest.approx(plan.cost, abs=ROUNDING)
    assert bound - ROUNDING <= least <= plan.cost + ROUNDING
    assert plan.cost - bound <= TOLERANCE
    return plan, figures


@pytest.mark.parametrize("seed", range(24))
def test_the_optimum_lies_between_the_bound_and_the_pathway(seed):
    keys = random_town(seed)
    check(keys, optimum(keys))


@pytest.mark.parametrize("seed", range(3))
def test_of_the_ways_that_a_law_leaves_open_it_takes_the_cheapest(seed):
    keys = random_town(seed)
    keys["pathway"] |= {"years": list(EED), "last_span_years": 5, "rules": "eed"}
    keys["pathway"]["trends"] = {"carriers.gas.price_eur_per_mwh": {2030: 16 + 2 * seed}}
    for unit in ("gas_chp", "gas_boiler"):
        keys["technologies"][unit]["retires"] = 2036
    costs = [optimum(keys, ways) for ways in product(*EED.values())]
    plan, figures = check(keys, min(cost for cost in costs if cost is not None))
    assert optimum(keys) < plan.cost - TOLERANCE
    for period, own in zip(plan.frame.periods, figures, strict=True):
        assert Compliance(own, None).passes(rule_sets()["eed"], period.milestone.span)


def test_a_limit_on_each_milestone_s_investment_makes_it_build_ahead():
    keys = linear_town([2027, 2035, 2045], scale=HOURS / 8760)
    keys["search"]["max_biomass_mwh"] = 20
    keys["pathway"]["trends"]["search.min_renewable_heat_share"] = {2035: 0, 2045: 0.97}
    free = optimum(keys)
    keys["search"]["max_investment_eur"] = 8500
    _, figures = check(keys, optimum(keys))
    assert optimum(keys) > free + 2 * TOLERANCE
    assert max(each.investment_eur for each in figures) <= 8500


@pytest.mark.parametrize("seed", range(4))
def test_with_a_smallest_size_the_gap_is_still_true(seed):
    keys = random_town(seed) | {"pathway": {"years": [2030]}}
    for unit in ("gas_chp", "gas_boiler"):
        keys["technologies"][unit]["retires"] = 2036
    keys["search"]["min_renewable_heat_share"] = 0.5
    pump = keys["technologies"]["air_heat_pump"]
    keys["technologies"]["air_heat_pump"] = pump | {"max_kw": 0}
    without = optimum(keys) or np.inf
    # The LP has no smallest size. An existing unit stands in for one, with its annuity added.
    keys["technologies"]["air_heat_pump"] = pump | {"existing_kw": 3000}
    annuity = 0.04 / (1 - 1.04 ** -pump["lifetime_years"]) * 3000 * pump["cost_eur_per_kw"]
    with_one = optimum(keys) + annuity / short_milestones(keys)[0].case.heat.mwh
    keys["technologies"]["air_heat_pump"] = pump | {"smallest_kw": 3000}
    check(keys, min(without, with_one))


def test_the_nearest_value_that_is_named_works_and_is_near():
    keys = linear_town([2027, 2035, 2045], scale=HOURS / 8760)
    keys["search"]["max_biomass_mwh"] = 10
    keys["technologies"]["air_heat_pump"]["max_kw"] = 1500
    keys["technologies"]["flat_plate"]["max_m2"] = 1000
    share = keys["pathway"]["trends"]["search.min_renewable_heat_share"] = {2035: 0, 2045: 0.97}
    with pytest.raises(InputError) as refused:
        searched(keys)
    (message,) = (m for place, m in refused.value.problems if place.endswith("heat_share"))
    assert message.startswith("in 2045, no pathway meets 0.97. The nearest value that works is ")
    share[2045] = float(message.split()[-1].rstrip("."))
    assert searched(keys)[0].meets_limits
    share[2045] += 0.005
    assert optimum(keys) is None
