import pytest
from hypothesis import given
from hypothesis import strategies as st

import heatfront
from benchmarks.interpolation import errors, midpoints
from heatfront.cube.builder import build
from heatfront.cube.interpolate import node_weights
from heatfront.search.grid import built_in_grid
from tests.cases import scenario

CLASSIC, STANDARD = built_in_grid("classic"), built_in_grid("standard")


@pytest.mark.parametrize("site", CLASSIC.site_names())
def test_the_classic_cube_is_within_one_percent_of_live_simulation(classic_cube, site):
    for alpha, beta in midpoints(CLASSIC, site)[::3]:
        assert max(errors(classic_cube, "classic", site, alpha, beta)) < 0.01


def test_the_kink_that_a_straight_line_misses_by_three_percent(classic_cube):
    assert max(errors(classic_cube, "classic", "paris", 1.1, 0.065)) < 0.005


def test_the_standard_cube_is_within_one_percent_of_live_simulation(home):
    heatfront.optimise(scenario(), progress=False)
    for alpha, beta in midpoints(STANDARD, "rome")[::7]:
        assert max(errors(home / "cubes" / "standard", "standard", "rome", alpha, beta)) < 0.01


@given(st.floats(0.05, 200), st.floats(0.01, 1))
def test_weights_reproduce_what_is_linear(alpha, beta):
    weights = node_weights(STANDARD.job("rome").recipe, alpha, beta)
    assert sum(weights.values()) == pytest.approx(1)
    assert sum(w * b for (_, b), w in weights.items()) == pytest.approx(beta)
    assert sum(w * a ** (-1 / 3) for (a, _), w in weights.items()) == pytest.approx(
        alpha ** (-1 / 3)
    )


@pytest.mark.parametrize(("alpha", "beta"), [(0.1, 0.1), (2.1, 0.1), (1, 0.4), (1, 0.02)])
def test_the_cube_never_extrapolates(alpha, beta):
    with pytest.raises(ValueError, match="never extrapolates"):
        node_weights(CLASSIC.job("rome").recipe, alpha, beta)


def test_a_pit_that_just_lasts_the_winter_is_simulated_and_not_interpolated(home):
    # Along a straight line, one plant of this front would be 2.4 % off in CO2.
    heatfront.optimise(scenario(), progress=False)
    assert max(errors(home / "cubes" / "standard", "standard", "rome", 0.77, 0)) < 0.005


@pytest.mark.parametrize(
    ("site", "alphas", "betas", "at"),
    [
        # Along straight lines: 1.3 % off in CO2, with no flow that doubles.
        ("dublin", (0.05, 0.14), (0.0,), (0.08, 0)),
        # And 1.0 % off in cost, for a peak unit that one node needs and that hardly runs.
        ("seville", (1.5, 6.0), (0.09, 0.17), (2.771, 0.137)),
    ],
)
def test_so_is_one_whose_co2_curves_or_whose_peak_unit_comes_and_goes(
    tmp_path, site, alphas, betas, at
):
    build(STANDARD.model_copy(update={"alpha": alphas, "beta": betas}), tmp_path, only=[site])
    assert errors(tmp_path, "standard", site, *at)[0] < 0.006
