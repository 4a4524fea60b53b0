"""The check of `benchmarks/exact.py`, for one plant of a small case, on the whole year."""

import heatfront
from benchmarks.exact import ELECTRIC_BOILER, TANK, checks, priced_scenario


def test_a_front_with_chp_and_hourly_prices_is_as_near_pypsa_s_optimum_as_it_says():
    units = {"gas_chp": {}, "electric_boiler": ELECTRIC_BOILER, "tank": TANK}
    scenario = priced_scenario("copenhagen", "DK2", units)
    result = heatfront.optimise(scenario, progress=False)
    (check,) = checks(scenario, result, places=[0.5], co2_values=[])
    assert check.passes, check
