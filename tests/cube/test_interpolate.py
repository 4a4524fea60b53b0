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
        front, most, as_listed = errors(
            home / "cubes" / "standard", "standard", "rome", alpha, beta
        )
        assert max(front, as_listed) < 0.01
        # Selected plants lie near kinks. Those that bend are passed over if they reach the front.
        assert most < 0.02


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


def lattice(**keys):
    """The standard grid's families in the place of its selected plants."""
    return STANDARD.model_copy(update={"selection": None, "beta_steps": 6, **keys})


def test_a_selected_plant_that_bends_between_two_nodes_is_passed_over(home, monkeypatch):
    heatfront.optimise(scenario(), progress=False)
    cube = home / "cubes" / "standard"

    def worst():
        return errors(cube, "standard", "rome", 0.060819513637503896, 0.01875)[0]

    assert worst() < 0.005
    monkeypatch.setattr("heatfront.search.curvature._MOST_ERROR", 1e9)
    assert worst() > 0.01


@pytest.mark.parametrize(
    ("site", "alphas", "at"),
    [
        # Straight lines and guides alone are 6 % off in CO2 here: for one plant, and for most.
        ("dublin", (0.22, 0.45, 1.2, 4.0), (0.7062, 0.1075)),
        ("dublin", (0.075, 0.12, 1.2), (0.094, 0.562)),
        # An eighth of this front is in doubt, and a plant among the rest is 2.4 % off.
        ("hof", (0.12, 0.22, 0.45, 1.2), (0.3080154555238491, 0.07125)),
    ],
)
def test_with_much_cold_the_front_of_the_newer_catalogue_stays_within_one_percent(
    tmp_path, site, alphas, at
):
    grid = built_in_grid("standard", "europe-2025")
    build(grid.model_copy(update={"alpha": alphas}), tmp_path, only=[site])
    assert errors(tmp_path, "standard", site, *at, "europe-2025")[0] < 0.01


def test_a_plant_that_bends_both_ways_is_passed_over_although_it_looks_straight(tmp_path):
    # Its heat pump stops running between the last two nodes, and its CO2 was 1.05 % too high.
    grid = built_in_grid("standard", "europe-2025")
    grid = grid.model_copy(update={"alpha": (4.0, 20.0, 200.0), "beta": (0.0,)})
    build(grid, tmp_path, only=["bucharest"])
    assert errors(tmp_path, "standard", "bucharest", 50.975, 0, "europe-2025")[2] < 0.005


def test_with_only_two_nodes_such_a_plant_is_simulated(tmp_path):
    build(
        STANDARD.model_copy(update={"alpha": (0.1, 1.0), "beta": (0.0,)}), tmp_path, only=["rome"]
    )
    assert errors(tmp_path, "standard", "rome", 0.25, 0)[0] < 0.01


@pytest.mark.parametrize(
    ("site", "alphas", "betas", "at", "most"),
    [
        # A pit that just lasts the winter: along a straight line, 2.4 % off in CO2.
        ("rome", (0.45, 1.5), (0.0,), (0.77, 0), 0.005),
        # Along straight lines: 1.3 % off in CO2, with no flow that doubles.
        ("dublin", (0.05, 0.14), (0.0,), (0.08, 0), 0.006),
        # And 1.0 % off in cost, for a peak unit that one node needs and that hardly runs.
        ("seville", (1.5, 6.0), (0.09, 0.17), (2.771, 0.137), 0.006),
    ],
)
def test_a_lattice_s_plant_that_bends_is_simulated(
    tmp_path, monkeypatch, site, alphas, betas, at, most
):
    grid = lattice(alpha=alphas, beta=betas)
    monkeypatch.setattr("heatfront.search.space.built_in_grid", lambda *_: grid)
    build(grid, tmp_path, only=[site])
    assert errors(tmp_path, "standard", site, *at)[0] < most
