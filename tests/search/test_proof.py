"""The exact search on short random years, against a plain LP."""

from dataclasses import replace

import numpy as np
import pytest

from heatfront import InputError
from heatfront.operation.optimal.limits import UnsolvedError, new_solver
from heatfront.search.exact import lower, point
from heatfront.search.exact.front import search_exactly
from heatfront.search.exact.problem import Problem
from tests.operation.short_years import KWH_PER_M3, as_case, plain_lp, random_year

TOLERANCE, ROUNDING = 0.1, 1e-4


@pytest.fixture(autouse=True)
def short_years_are_all_summer(monkeypatch):
    monkeypatch.setattr("heatfront.search.families._JUNE_TO_AUGUST", slice(None))


def bounded_year(seed):
    """With a largest size for all that could earn money without end."""
    year = random_year(seed)
    return replace(year, most={"tank": year.mwh, "air_heat_pump": 8, "flat_plate": 20} | year.most)


def check(found, year, optimum):
    assert found.plant.meets_limits
    assert found.bound - ROUNDING <= optimum / year.mwh <= found.plant.cost + ROUNDING
    assert found.plant.cost - found.bound <= TOLERANCE


@pytest.mark.parametrize("seed", range(120))
def test_the_optimum_lies_between_the_bound_and_the_plant(seed):
    year, co2_value = bounded_year(seed), 150.0 * (seed % 4)
    check(point.solve(Problem(as_case(year)), co2_value), year, plain_lp(year, co2_value))


@pytest.mark.parametrize("seed", range(40))
def test_and_so_it_does_within_yearly_limits(seed):
    year = bounded_year(seed)
    limits = {"max_biomass_mwh": 0.2 * year.mwh}
    dirty, clean = (point.solve(Problem(as_case(year, **limits)), value) for value in (0, 2000))
    co2_kg = dirty.plant.sums[1] + clean.plant.sums[1]
    limits["max_co2_kg_per_mwh"] = co2_kg / 2 / year.mwh + 0.01
    check(point.solve(Problem(as_case(year, **limits)), 0), year, plain_lp(year, **limits))


@pytest.mark.parametrize("seed", range(40))
def test_and_so_it_does_with_firm_capacity(seed):
    year, co2_value = bounded_year(seed), 200.0 * (seed % 3)
    case = as_case(year, firm_share=0.5 + seed % 4 / 4)
    firm_mw = case.scenario.search.firm_share * case.heat.kw.max() / 1000
    check(point.solve(Problem(case), co2_value), year, plain_lp(year, co2_value, firm_mw=firm_mw))


@pytest.mark.parametrize("seed", range(12))
def test_a_front_has_true_gaps_and_a_good_plant_for_every_value_of_co2(seed):
    year = bounded_year(seed)
    found = search_exactly(as_case(year), progress=False)
    front = found.plants.front
    cost, co2 = found.plants.ranking.cost[front], found.plants.ranking.co2[front]
    assert found.gaps[front].max() <= TOLERANCE
    for lcoe, kg, gap in zip(cost, co2, found.gaps[front], strict=True):
        assert lcoe - plain_lp(year, max_co2_kg_per_mwh=kg + 1e-7) / year.mwh <= gap + 1e-3
    for value in (0, 10, 35, 80, 170, 330, 600, 1000):
        assert (cost + value * co2 / 1000).min() <= plain_lp(year, value) / year.mwh + 0.3


@pytest.mark.parametrize("seed", range(15))
def test_the_bound_is_true_where_a_tanks_cost_and_loss_follow_its_size(seed):
    year = bounded_year(seed)
    year = replace(year, owning=year.owning | {"tank": 0.0}, store_wear=0.0)
    eur_per_m3, m3 = len(year.heat) * np.array([0.04, 0.01]), np.array([10.0, 1000.0])

    def curved(keys):
        del keys["loss_share_per_day"]
        curve = np.column_stack([m3, eur_per_m3]).tolist()
        return keys | {
            "cost_eur_per_m3": curve,
            "reference_m3": 100,
            "reference_loss_share_per_day": 0.1,
        }

    def cost_with(volume):
        loss = min(0.1 / np.cbrt(volume / 100), 1) / 24
        price = np.interp(np.log(volume), np.log(m3), eur_per_m3)
        rest = plain_lp(replace(year, loss=loss), sizes={"tank": volume * KWH_PER_M3 / 1000})
        return (rest + price * volume) / year.mwh

    problem = Problem(as_case(year, curved))
    found = point.solve(problem, 0)
    volumes = np.geomspace(1e-3, year.mwh * 1000 / KWH_PER_M3, 25)
    own = cost_with(max(found.plant.plan.sizes[-1], 1e-6))
    assert found.bound - ROUNDING <= min(own, *map(cost_with, volumes))
    assert own - ROUNDING <= found.plant.cost <= found.bound + max(TOLERANCE, 0.01 * abs(own))
    finer = point.solve(problem.finer_around(0, found.plant.plan.sizes[-1]), 0)
    assert finer.bound - ROUNDING <= own <= finer.bound + max(2 * TOLERANCE, 0.01 * abs(own))


def test_a_warm_start_that_goes_astray_is_solved_afresh(monkeypatch):
    class StumblingSolver:
        """It solves nothing unless it has just been cleared."""

        def __init__(self):
            self.solver, self.is_cleared = new_solver(), False

        def __getattr__(self, name):
            return getattr(self.solver, name)

        def clearSolver(self):
            self.is_cleared = True
            self.solver.clearSolver()

        def run(self):
            self.solver.run() if self.is_cleared else self.solver.clearSolver()
            self.is_cleared = False

    monkeypatch.setattr(lower, "new_solver", StumblingSolver)
    year = bounded_year(3)
    check(point.solve(Problem(as_case(year)), 0), year, plain_lp(year, 0))


def test_a_search_whose_solver_gives_up_at_once_calls_nothing_proven(monkeypatch):
    def give_up(*_):
        raise UnsolvedError

    monkeypatch.setattr(lower.LowerModel, "solve", give_up)
    with pytest.raises(InputError, match="can prove nothing"):
        search_exactly(as_case(bounded_year(3)), progress=False)


def test_a_search_that_runs_out_of_rounds_says_so_and_its_gaps_are_still_true(monkeypatch):
    monkeypatch.setattr(point, "MOST_ROUNDS", 2)
    year = bounded_year(3)
    found = search_exactly(as_case(year), progress=False)
    assert "stopped short" in found.warnings[0]
    assert found.gaps.max() > TOLERANCE
    ranking = found.plants.ranking
    for lcoe, kg, gap in zip(ranking.cost, ranking.co2, found.gaps, strict=True):
        assert lcoe - plain_lp(year, max_co2_kg_per_mwh=kg + 1e-7) / year.mwh <= gap + 1e-3
