import hypothesis
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatfront.catalogue.technologies import TechnologySet, technologies
from heatfront.model.plant import SWITCHES
from tests.cases import drivers, run_hours, run_plants, run_year, table
from tests.operation.reference import reference_year

HOURS = 96
RULED = TechnologySet(unit for unit in technologies() if unit.rule)
UNITS = st.sampled_from([t.size_key for t in RULED.with_role("base", "peak", "chiller")])


def sizes(most):
    return st.just(0.0) | st.floats(0.1, most)


plants = st.fixed_dictionaries(
    {t.size_key: sizes(1500 if t.size != "kw" else 600) for t in RULED}
    | dict.fromkeys(SWITCHES, st.booleans())
)
settings = st.fixed_dictionaries(
    {
        "technologies.biomass_boiler.min_load": st.just(0.0) | st.floats(0.01, 1),
        "technologies.absorption_chiller.cop": st.floats(0.3, 1.5),
        "technologies.pit.loss_share_per_day": st.just(0.0) | st.floats(0.01, 0.5),
        "technologies.tank.loss_share_per_day": st.just(0.0) | st.floats(0.01, 0.5),
    }
)


@st.composite
def years(draw):
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))

    def series(most):
        return np.maximum(rng.uniform(-0.3 * most, most, HOURS), 0)

    year = drivers(series(1500), series(draw(sizes(800))), hours=HOURS)
    for supply, most in (
        (year.yield_kw_per_m2, 0.7),
        (year.input_share, 0.7),
        (year.offered_kw, 900),
    ):
        supply.update({name: series(most) for name in supply})
    if draw(st.booleans()):
        year.output_share["water_heat_pump"] = series(1)
    return year


def close(a, b):
    np.testing.assert_allclose(a, b, rtol=1e-9, atol=1e-5)


@hypothesis.settings(max_examples=300)
@given(years(), plants, settings)
def test_the_kernel_equals_the_plain_reference(year, plant, values):
    flows, expected = run_year(year, values, **plant), reference_year(year, plant, values)
    assert {name: flows[name] for name in expected} == pytest.approx(expected, abs=1e-6)


@given(years(), plants, settings)
def test_energy_balances_in_every_hour_and_the_first_follows_the_last(year, plant, values):
    hours = run_hours(year, values, **plant)
    made = sum(hours[unit.size_key] for unit in RULED.with_role("base", "peak"))
    level = hours["store_level_kwh"]
    stored = level - np.roll(level, 1) + hours["store_loss_kw"]
    close(
        hours["solar_available_kw"] - hours["solar_dumped_kw"] + made + hours["unmet_heat_kw"],
        year.heat_kw + hours["absorption_drive_kw"] + stored,
    )
    chilled = sum(hours[unit.size_key] for unit in RULED.with_role("chiller"))
    close(chilled + hours["unmet_cold_kw"], year.cold_kw)


@given(years(), plants, settings)
def test_every_flow_keeps_its_bounds(year, plant, values):
    hours = run_hours(year, values, **plant)
    assert min(series.min() for series in hours.values()) >= -1e-9
    for unit in RULED.with_role("base", "peak", "chiller"):
        assert hours[unit.size_key].max() <= plant[unit.size_key] + 1e-9
    volume_m3 = sum(plant[store.size_key] for store in RULED.with_role("store"))
    assert hours["store_level_kwh"].max() <= volume_m3 * 22.7 + 1e-6
    assert (hours["unmet_heat_kw"] <= year.heat_kw + 1e-9).all()


@given(years(), plants, settings)
def test_no_store_supplies_free_heat(year, plant, values):
    flows = run_year(year, values, **plant)
    made = sum(flows[f"{t.name}_mwh"] for t in RULED.making("heat"))
    used = flows["heat_demand_mwh"] - flows["unmet_heat_mwh"] + flows["absorption_drive_mwh"]
    assert made == pytest.approx(used + flows["store_loss_mwh"], abs=1e-7)


@given(years(), plants, settings)
def test_the_replay_adds_up_to_the_yearly_flows(year, plant, values):
    flows = run_year(year, values, **plant) | {"power_sold_mwh": 0.0}
    for name, series in run_hours(year, values, **plant).items():
        if name.endswith("_kw") and name not in ("solar_available_kw", "electricity_kw"):
            close(series.sum(), flows[name.removesuffix("_kw") + "_mwh"] * 1000)


@given(years(), st.lists(plants, min_size=1, max_size=3), settings, st.sets(UNITS))
def test_plants_that_share_work_each_equal_the_reference(year, kinds, values, absent):
    none = dict.fromkeys(absent, 0.0)
    listed = [kind | none | {"compression_chiller_kw": kw} for kind in kinds for kw in (0, 90, 900)]
    flows = run_plants(year, table(*listed), values)
    for row, plant in enumerate(listed):
        expected = reference_year(year, plant, values)
        assert {name: flows[name][row] for name in expected} == pytest.approx(expected, abs=1e-6)
