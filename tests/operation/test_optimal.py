"""Optimal operation of given plants, against a plain LP."""

from dataclasses import replace

import numpy as np
import pytest

from heatfront.appraisal.figures import Appraisal
from heatfront.operation.ways import run, run_hours
from tests.operation.short_years import (
    ABSORPTION_COP,
    CHILLERS,
    HEATERS,
    UNMET_EUR_PER_MWH,
    as_case,
    as_design,
    plain_lp,
    random_year,
)


def random_plant(year, seed):
    """Its tank is none, a small one, or larger than the year's demand."""
    rng = np.random.default_rng([seed, 1])
    sizes = {name: rng.uniform(0, min(2.5, year.most.get(name, 9))) for name in year.owning}
    sizes["gas_boiler"] += year.existing.get("gas_boiler", 0)
    if "tank" in sizes:
        sizes["tank"] = rng.choice([0, 0.5, 4, 20, 1.5 * year.mwh])
    return sizes


def total_cost(case, flows, co2_value):
    figures = Appraisal(flows, case.parameters)
    unmet = sum(eur * flows.unmet_mwh[side] for side, eur in UNMET_EUR_PER_MWH.items())
    return (figures.cost_eur_per_year + co2_value * figures.co2_t_per_year + unmet).item()


@pytest.mark.parametrize("seed", range(200))
def test_a_plant_costs_what_a_plain_lp_finds_and_balances_in_every_hour(seed):
    year, co2_value = random_year(seed), 100.0 * (seed % 3)
    case, sizes = as_case(year), random_plant(year, seed)
    design = as_design(case, sizes, co2_value_eur_per_t=co2_value)
    hours = run_hours(case.drivers, design, case.parameters)
    cost = total_cost(case, hours.summed(case.parameters, case.departures), co2_value)
    assert cost == pytest.approx(plain_lp(year, co2_value, sizes), rel=1e-7, abs=1e-4 * year.mwh)

    mw = {name: kw / 1000 for name, kw in hours.output_kw.items()}
    level, tiny = hours.store_level_kwh / 1000, 1e-6
    charge = level - (1 - year.loss) * np.roll(level, 1)
    heat = sum(mw[name] for name in HEATERS if name in mw) + hours.unmet_kw["heat"] / 1000
    used = year.heat + mw["absorption_chiller"] / ABSORPTION_COP + hours.heat_dumped_kw / 1000
    assert heat - charge == pytest.approx(used, abs=tiny)
    cold = sum(mw[name] for name in CHILLERS) + hours.unmet_kw["cold"] / 1000
    assert cold == pytest.approx(year.cold, abs=tiny)
    assert -tiny <= level.min() <= level.max() <= sizes.get("tank", 0) + tiny
    assert abs(charge).max() <= (year.store_mw or np.inf) + tiny
    assert year.cooler or not hours.heat_dumped_kw.any()
    for name, output in mw.items():
        most = sizes.get(name, 0) * (year.sun if name == "flat_plate" else 1)
        assert ((output >= -tiny) & (output <= most + tiny)).all()


@pytest.mark.parametrize("seed", range(40))
def test_a_yearly_limit_is_met_at_the_lps_cost(seed):
    year = random_year(seed)
    case, sizes = as_case(year), random_plant(year, seed)
    sizes |= {name: 5.0 for name in ("gas_boiler", "compression_chiller") if name in sizes}

    def flows(**dispatch):
        return run(case.drivers, as_design(case, sizes, **dispatch), case.parameters)

    cheapest, cleanest = (
        Appraisal(flows(co2_value_eur_per_t=value), case.parameters) for value in (0, 5000)
    )
    cap = (cheapest.co2_kg_per_mwh + cleanest.co2_kg_per_mwh).item() / 2 + 1e-3
    capped = flows(max_co2_kg_per_mwh=cap)
    assert Appraisal(capped, case.parameters).co2_kg_per_mwh <= cap
    best = plain_lp(year, 0, sizes, max_co2_kg_per_mwh=cap)
    assert total_cost(case, capped, 0) == pytest.approx(best, abs=0.003 * year.mwh)


@pytest.mark.parametrize("seed", range(20))
def test_the_value_of_heat_is_what_more_demand_in_that_hour_costs(seed):
    year = random_year(seed)
    case, sizes = as_case(year), random_plant(year, seed) | {"gas_boiler": 9.0}
    hour, step = int(np.argmax(year.heat)), 1e-3
    hours = run_hours(case.drivers, as_design(case, sizes), case.parameters)
    less, now, more = (
        plain_lp(replace(year, heat=year.heat + mw * (year.heat == year.heat[hour])), 0, sizes)
        for mw in (-step, 0, step)
    )
    value = hours.heat_value_eur_per_mwh[hour]
    assert (now - less) / step - 0.02 <= value <= (more - now) / step + 0.02
