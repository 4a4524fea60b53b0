import numpy as np
import pytest

from build_db.fit_inertia import fit, score, shape, year_of
from heatfront import InputError
from heatfront.catalogue.parameters import defaults
from heatfront.model.resolving import resolve
from heatfront.physics.demand import cooling, degree_day_heat, degree_hour_heat, smoothed
from tests.cases import DATA, needs_data, scenario

RULE = {"loss_share": 0.2, "hot_water_share": 0.25, "indoor_c": 18, "limit_c": 15}


def test_space_heating_follows_degree_days_and_stops_above_the_limit():
    daily_c = np.full(365, 16.0)
    daily_c[:2] = 8, 15
    days = degree_day_heat(np.repeat(daily_c, 24), **RULE).reshape(365, 24).sum(axis=1)
    # 40 % is flat. The other 60 % is split 10 : 3 between the only two heating days.
    assert days[:3] == pytest.approx(0.4 / 365 + 0.6 * np.array([10, 3, 0]) / 13)


@pytest.mark.parametrize(
    ("location", "share"),
    [
        ("rome", 0.351),
        ("madrid", 0.364),
        ("paris", 0.310),
        ("stockholm", 0.284),
        ("bucharest", 0.276),
        ("vienna", 0.18 + 0.82 * 0.175),
    ],
)
def test_a_summer_day_is_losses_and_hot_water(location, share):
    assert resolve(scenario(location=location)).heat.kw.min() * 8.76 == pytest.approx(
        share * 1e4, 1e-3
    )


def test_rome_has_the_published_cold_peak():
    case = resolve(scenario())
    assert case.cold.kw.max() == pytest.approx(630, rel=0.005)
    assert (case.heat.kw.sum(), case.cold.kw.sum()) == pytest.approx((1e7, 1e6))


def test_cold_is_lower_by_night():
    shape = cooling(np.full(8760, 25.0), loss_share=0, limit_c=15, night_weight=0.7)
    assert shape[[7, 8, 21, 22]] / shape[12] == pytest.approx([0.7, 1, 1, 0.7])


def test_a_climate_that_the_rules_cannot_shape_is_refused():
    with pytest.raises(InputError, match="too cool"):
        cooling(np.full(8760, 10.0), loss_share=0.03, limit_c=15, night_weight=0.7)
    with pytest.raises(InputError, match="never cool enough"):
        degree_day_heat(np.full(8760, 25.0), **RULE)


def test_degree_hours_use_the_lower_limit_until_eight():
    flat = [1] * 24
    rule = {"limit_c": 15, "night_limit_c": 11, "daily_shape": flat}
    day = degree_hour_heat(np.full(8760, 5.0), loss_share=0, hot_water_share=0, **rule)[:24] * 365
    assert day == pytest.approx(np.array([6] * 8 + [10] * 16) / 208)


def test_degree_hours_put_ten_percent_of_losses_on_top_of_fifteen_percent_hot_water():
    days = resolve(scenario(11_000, heat_keys={"method": "degree-hours"})).heat.kw.reshape(365, 24)
    assert days.sum(axis=1).min() * 0.365 == pytest.approx(1000 + 1500, rel=1e-5)


def test_inertia_forgets_half_in_one_half_life_across_new_year():
    pulse = np.zeros(8760)
    pulse[-1] = 1
    memory = smoothed(pulse, 16)
    assert memory[15] / memory[-1] == pytest.approx(0.5)
    assert memory.sum() == pytest.approx(1)
    assert memory[-2] == pytest.approx(0, abs=1e-12)


def test_a_schedule_multiplies_its_weights_and_starts_its_week_on_monday():
    keys = {"hourly": [0] * 8 + [1] * 16, "daily": [2, 1, 1, 1, 1, 0, 0], "monthly": [3] + [1] * 11}
    days = resolve(scenario(heat_keys={"method": "schedule", "schedule": keys})).heat.kw.reshape(
        365, 24
    )
    # The year starts on a Tuesday.
    assert days[:7, 12] / days[31, 12] == pytest.approx([3, 3, 3, 3, 0, 0, 6])
    assert (days[:, :8].max(), days.sum()) == pytest.approx((0, 1e7))


def test_a_key_that_the_method_does_not_use_is_refused():
    with pytest.raises(InputError, match="half_life_hours: the degree-days method does not use it"):
        resolve(scenario(heat_keys={"half_life_hours": 5}))


@needs_data
def test_inertia_fitted_on_one_flensburg_year_predicts_the_next_two():
    files = [
        str(DATA / "heat" / name)
        for name in ("heat_flensburg_2014-2016.csv", "temp_flensburg_dwd_2014-2016.csv")
    ]
    site, measured = year_of(*files, "DE", 2014)
    catalogue = defaults("wedistrict", "DE", heat_method="inertia")
    for key, value in fit(site, measured).items():
        assert catalogue.value(f"heat.{key}") == pytest.approx(value, rel=0.01)
    for year in (2015, 2016):
        site, measured = year_of(*files, "DE", year)
        r_squared, peak_error = score(shape(site, {}), measured)
        assert r_squared >= 0.88
        assert abs(peak_error) <= 0.12
