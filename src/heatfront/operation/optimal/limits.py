"""Yearly limits, and mixing years of operation so as to meet them exactly."""

from threading import local
from typing import Any, NamedTuple

import highspy
import numpy as np

from heatfront.base.arrays import Floats, Mask
from heatfront.operation.optimal.year import (
    AREA,
    BIOMASS,
    CO2,
    COST,
    HEAT,
    HOURLY_SUMS,
    INVESTMENT,
    NONRENEWABLE,
    RENEWABLE,
    RENEWABLE_HEAT,
    SUMS,
    UNMET_COLD,
    UNMET_HEAT,
    OptimalYear,
)


class YearlyLimit(NamedTuple):
    """The year's sums, each times its weight, may add up to at most the allowance."""

    key: str
    weights: Floats
    allowance: float
    dearest: float
    """The most in € that one unit of it is worth. A limit that would cost more cannot be met."""


def weights_of(amounts: dict[int, float]) -> Floats:
    weights = np.zeros(len(SUMS))
    weights[list(amounts)] = list(amounts.values())
    return weights


def aim_at(co2_value_eur_per_t: float) -> Floats:
    return weights_of({COST: 1, CO2: co2_value_eur_per_t / 1000})


def yearly_limit(key: str, bound: float, demand_mwh: float, margin: float) -> YearlyLimit:
    """One of the limits of `[search]` or of a dispatch, tightened by a share against rounding."""
    most = bound - margin * abs(bound)
    if key == "max_co2_kg_per_mwh":
        weights = weights_of({CO2: 1, UNMET_HEAT: most, UNMET_COLD: most})
        return YearlyLimit(key, weights, most * demand_mwh, dearest=100)
    if key == "min_renewable_share":
        share = bound + margin * (1 - bound)
        return YearlyLimit(key, weights_of({NONRENEWABLE: share, RENEWABLE: share - 1}), 0, 2e4)
    if key == "min_renewable_heat_share":
        share = bound + margin * (1 - bound)
        return YearlyLimit(key, weights_of({HEAT: share, RENEWABLE_HEAT: -1}), 0, 2e4)
    which, dearest = {
        "max_biomass_mwh": (BIOMASS, 2e4),
        "max_investment_eur": (INVESTMENT, 300),
        "max_collector_m2": (AREA, 1e5),
    }[key]
    return YearlyLimit(key, weights_of({which: 1}), most, dearest)


def ruled_out(year: OptimalYear, limit: YearlyLimit) -> Mask:
    """Units × hours in which any output at all would break a limit, such as one of 100 %."""
    weights = limit.weights
    adds = (
        np.einsum("ush,s->uh", year.rates, weights[:HOURLY_SUMS]) + (year.counts @ weights)[:, None]
    )
    # Heat that is dumped counts in no share, so with a cooler such a unit may still run.
    can_dump = year.fleet.has_cooler and weights[HEAT]
    leaves_none = limit.allowance == weights @ year.pump_sums and adds.min(initial=0) >= 0
    return np.asarray((adds > 0) & (leaves_none and not can_dump))


class Mix(NamedTuple):
    shares: Floats
    cost: float
    """With any excess at the limit's dearest."""
    values: Floats
    """What easing each limit by one unit would save."""
    excess: Floats


_threads = local()
_OPTIMAL = highspy.HighsModelStatus.kOptimal
_INFEASIBLE = highspy.HighsModelStatus.kInfeasible
_DUAL, _PRIMAL = 1, 4


def new_solver() -> Any:
    """Never run it in the caller's thread.

    HiGHS fixes its number of threads at its first run in each thread, and fails on any other number
    after that. So it would fail after a caller's own use of HiGHS, or make that fail.
    """
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    options: dict[str, Any] = {
        "output_flag": False,
        "presolve": "off",
        "threads": 1,
        "simplex_iteration_limit": 20_000,
    }
    for name, value in options.items():
        solver.setOptionValue(name, value)
    return solver


class UnsolvedError(ArithmeticError):
    """The LP solver gave up. What was proven before still holds."""


def solved(solver: Any) -> bool:
    """Run it, and say whether it has an answer.

    A warm start can go astray on badly scaled bounds, where another method does not.
    """
    solver.run()
    if solver.getModelStatus() == _OPTIMAL:
        return True
    for strategy in (_DUAL, _PRIMAL):
        solver.clearSolver()
        solver.setOptionValue("simplex_strategy", strategy)
        solver.run()
        solver.setOptionValue("simplex_strategy", _DUAL)
        if (status := solver.getModelStatus()) in (_OPTIMAL, _INFEASIBLE):
            return bool(status == _OPTIMAL)
    raise UnsolvedError


def best_mix(costs: Floats, excesses: Floats, dearest: Floats, scale: float) -> Mix:
    """The cheapest mix of some years that meets the limits, or that comes nearest.

    `excesses` is limits × years: how far each is above the allowance. `scale` is the yearly MWh.
    """
    limits, years = excesses.shape
    cheapest = int(np.argmin(costs))
    if (excesses[:, cheapest] <= 0).all():
        return Mix(
            np.eye(1, years, cheapest)[0], costs[cheapest], np.zeros(limits), np.zeros(limits)
        )
    if not hasattr(_threads, "solver"):
        _threads.solver = new_solver()
        _threads.solver.setOptionValue("primal_feasibility_tolerance", 1e-9)
    solver = _threads.solver
    solver.clearModel()
    # In €/MWh throughout, each limit at a hundredth of its dearest.
    worth = dearest / scale / 100
    matrix = np.zeros((limits + 1, years + limits))
    matrix[:limits, :years], matrix[:limits, years:] = excesses * worth[:, None], -np.eye(limits)
    matrix[limits, :years] = 1
    objective = np.append((costs - costs[cheapest]) / scale, np.full(limits, 100.0))
    add_columns(solver, objective, np.zeros(len(objective)), np.full(len(objective), np.inf))
    add_rows(solver, matrix, np.append(np.full(limits, -np.inf), 1), np.append(np.zeros(limits), 1))
    solver.run()
    solution = solver.getSolution()
    shares = np.maximum(solution.col_value[:years], 0)
    if not shares.sum() > 0.5:
        shares = np.eye(1, years, int(np.argmin(costs + dearest @ np.maximum(excesses, 0))))[0]
    shares /= shares.sum()
    excess = excesses @ shares
    excess[excess * worth < 1e-8] = 0
    values = np.clip(-np.array(solution.row_dual[:limits]) * worth * scale, 0, dearest)
    return Mix(shares, costs @ shares + dearest @ excess, values, excess)


def add_columns(solver: Any, costs: Floats, least: Floats, most: Floats) -> None:
    nothing = np.zeros(0, np.int32)
    solver.addCols(len(costs), costs, least, most, 0, nothing, nothing, np.zeros(0))


def add_rows(solver: Any, matrix: Floats, least: Floats, most: Floats) -> None:
    rows, columns = np.nonzero(matrix)
    starts = np.searchsorted(rows, np.arange(len(matrix))).astype(np.int32)
    places = columns.astype(np.int32)
    solver.addRows(len(matrix), least, most, len(rows), starts, places, matrix[rows, columns])
