import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatfront.appraisal.front import hull_of, pareto_front, positions
from heatfront.search.listing import STRETCHES, spaced, with_hull, worth_listing


def smooth_front(count):
    co2 = np.linspace(200, 20, count)
    return 30 + 2000 / co2, co2


def test_a_dense_front_is_listed_in_even_steps():
    cost, co2 = smooth_front(5000)
    rows = spaced(cost, co2, [0])
    steps = np.diff(positions(cost, co2)[rows])
    assert len(rows) == STRETCHES
    assert steps == pytest.approx(1 / (STRETCHES - 1), rel=0.05)


def test_near_twins_are_listed_once():
    # From end to end this front gains 0.5 % of CO2 for 0.2 % of cost.
    cost, co2 = np.linspace(50, 50.1, 40), np.linspace(40, 39.8, 40)
    assert spaced(cost, co2, [0]).tolist() == [0, 39]


def test_the_corner_of_a_staircase_is_left_out():
    # Half of each neighbour would cost 45 at 75 kg, and the middle plant costs 49.
    assert spaced(np.array([40.0, 49, 50]), np.array([100.0, 75, 50]), [0]).tolist() == [0, 2]
    assert spaced(np.array([40.0, 45, 50]), np.array([100.0, 75, 50]), [0]).tolist() == [0, 1, 2]


def test_the_clean_end_stops_where_cost_buys_next_to_nothing():
    # The last plant costs twice as much for 1 % less CO2. It stays if it is the one to recommend.
    cost, co2 = np.array([40.0, 50, 100]), np.array([100.0, 10, 9.9])
    assert worth_listing(cost, co2) == 2
    assert spaced(cost, co2, [0]).tolist() == [0, 1]
    assert spaced(cost, co2, [2]).tolist() == [0, 1, 2]


def test_the_last_grams_are_listed_only_after_refining():
    # The last plant costs 12 % more for 3 % less CO2, which is 20,000 €/t.
    cost, co2 = np.array([40.0, 50, 56]), np.array([100.0, 10, 9.7])
    assert with_hull(cost, co2, 0).tolist() == spaced(cost, co2, [0]).tolist() == [0, 1]
    assert spaced(cost, co2, [0], refined=True).tolist() == [0, 1, 2]
    assert with_hull(cost, co2, 2).tolist() == [0, 1, 2]


@pytest.mark.parametrize(
    ("cost", "co2"),
    [
        # As poor a return, but on 30 % of the CO2.
        ([40.0, 50, 110], [100.0, 10, 7]),
        # As poor a return on 3 %, but among plants so dirty that it is 800 €/t.
        ([39.0, 40, 44.8], [250.0, 200, 194]),
    ],
)
def test_a_step_that_is_more_than_the_last_grams_is_listed(cost, co2):
    assert with_hull(np.array(cost), np.array(co2), 0).tolist() == [0, 1, 2]


def random_front(seed, count, lowest):
    rng = np.random.default_rng(seed)
    cost, co2 = lowest + rng.exponential(30, count), lowest + rng.exponential(50, count)
    co2 += 3000 / (cost - lowest + 5)
    front = pareto_front(cost, co2)
    return cost[front], co2[front]


FRONTS = st.builds(
    random_front, st.integers(0, 999), st.sampled_from([1, 3, 50, 20_000]), st.floats(-80, 40)
)


@given(FRONTS, st.floats(0, 1))
def test_a_list_is_short_and_holds_the_cheapest_plant_and_any_that_is_asked_for(front, where):
    asked = int(where * (len(front[0]) - 1))
    rows = spaced(*front, [asked])
    assert {0, asked} <= set(rows.tolist())
    assert (np.diff(rows) > 0).all()
    assert len(rows) <= STRETCHES + 1


@given(FRONTS, st.floats(0, 50))
def test_the_best_plant_at_any_value_of_co2_is_on_the_hull(front, eur_per_kg):
    cost, co2 = front
    valued, hull = cost + eur_per_kg * co2, hull_of(cost, co2)
    assert valued[hull].min() == pytest.approx(valued.min(), abs=1e-9)
    assert (np.diff(-np.diff(cost[hull]) / np.diff(co2[hull])) >= 0).all()
