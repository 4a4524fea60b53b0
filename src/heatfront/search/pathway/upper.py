"""The upper model of a pathway. At each milestone it mixes the plants that were operated there.

What is built must add up to at least the sizes of each mix. So its answer is a real pathway.
"""

from typing import NamedTuple

import numpy as np

from heatfront.base.arrays import Floats, Indices, Mask
from heatfront.operation.optimal.limits import solved
from heatfront.operation.optimal.year import COST, INVESTMENT, UNMET_COLD, UNMET_HEAT
from heatfront.search.exact.trials import Trial
from heatfront.search.pathway.frame import Frame, Row, add, allow
from heatfront.search.pathway.lower import AIM

# In €/MWh for a step of one of a build that is to be done without.
_SHUNNED = 1e4
# A price that stops falling with size lies above its tangent, so that may have to be drawn again.
_MOST_TANGENTS = 3


class Mixed(NamedTuple):
    built: Floats
    sums: Floats
    """Milestones × sums, of owning and running."""
    cost: float
    """With any excess at its limit's dearest."""
    values: list[Floats]
    """For each milestone, what easing each limit by one unit would save."""
    has_excess: bool


class UpperModel:
    """To the frame's columns it adds one for each trial, whose sums are those of running alone."""

    def __init__(self, frame: Frame) -> None:
        self._frame, self._solver = frame, frame.new_solver()
        self._solver.setOptionValue("primal_feasibility_tolerance", 1e-9)
        first, rows = self._solver.getNumRow(), list[Row]()
        for sizes in frame.sizes.tolist():
            rows += [({}, 1.0, 1.0), *(({column: -1.0}, -np.inf, 0.0) for column in sizes)]
        self._mixing = first + np.arange(len(rows)).reshape(len(frame.periods), -1)
        first += len(rows)
        self._own_limits = []
        for number, period in enumerate(frame.periods):
            start = self._mixing[0, 0] + len(rows)
            self._own_limits.append(start + np.arange(len(period.limits)))
            rows += [(row, -np.inf, np.inf) for row in frame.limit_rows(number)]
        add(self._solver, rows)
        self._limits = range(first, self._solver.getNumRow())
        self._allowed = np.full(len(self._limits), np.inf)
        self.allowances = [each.copy() for each in frame.allowances]
        self.caution = 0.0
        """In €/MWh: how much a mix is to shun plants that are far apart."""
        self._at: list[int] = []
        self._trials: list[Trial] = []

    def add(self, number: int, trial: Trial) -> None:
        frame = self._frame
        weights = np.array([limit.weights for limit in frame.periods[number].limits])
        limited = (
            weights.reshape(-1, len(AIM)) @ trial.sums * frame.worth[number] / frame.mwh[number]
        )
        values = np.concatenate([[1], trial.sizes / frame.problem.ones, limited])
        rows = np.concatenate([self._mixing[number], self._own_limits[number]]).astype(np.int32)
        kept = np.abs(values) > 1e-9
        self._solver.addCol(0.0, 0.0, np.inf, int(kept.sum()), rows[kept], values[kept])
        self._at.append(number)
        self._trials.append(trial)

    def solve(self, near: Floats, in_force: list[Mask], banned: Mask) -> Mixed | None:
        """For builds of about the sizes `near`. None if the trials fit no pathway."""
        for _ in range(_MOST_TANGENTS):
            mixed = self._solve(near, in_force, banned)
            if mixed is None or mixed.has_excess or not self._overspends(mixed):
                return mixed
            near = mixed.built
        return mixed and mixed._replace(cost=np.inf)

    def _overspends(self, mixed: Mixed) -> bool:
        return any(
            limit.weights[INVESTMENT] and sums[INVESTMENT] > limit.allowance
            for period, sums in zip(self._frame.periods, mixed.sums, strict=True)
            for limit in period.strict_limits
        )

    def _solve(self, near: Floats, in_force: list[Mask], banned: Mask) -> Mixed | None:
        frame, solver = self._frame, self._solver
        at = np.array(self._at)
        sizes, sums = (np.array(each) for each in zip(*self._trials, strict=True))
        near = np.where(near < frame.smallest / 2, 0, np.maximum(near, frame.smallest))
        shunned = banned | ((near == 0) & (frame.smallest > 0))
        allowances = self._count_investments(near, self._price(near, shunned, at, sizes, sums))
        self._allowed = allow(
            solver, self._limits, self._allowed, frame.allowed(in_force, allowances)
        )
        if not solved(solver):
            return None
        solution = solver.getSolution()
        columns, duals = np.array(solution.col_value), -np.array(solution.row_dual)
        steps = columns[: len(near)]
        built = np.where(steps > 1e-9, np.maximum(steps * frame.ones, frame.smallest), 0)
        mixed = frame.owning(built)
        np.add.at(mixed, at, sums * np.maximum(columns[frame.width :, None], 0))
        penalty = frame.costs()[frame.all_excess] @ columns[frame.all_excess]
        cost = frame.shares / frame.mwh @ mixed @ AIM + penalty
        values = [
            np.maximum(duals[rows] * worth / share, 0)
            for rows, worth, share in zip(self._own_limits, frame.worth, frame.shares, strict=True)
        ]
        is_short = mixed[:, [UNMET_HEAT, UNMET_COLD]].sum(axis=1) > 1e-9 * frame.mwh
        may_be_short = [period.falls_short for period in frame.periods]
        is_real = not (built[shunned].any() or (is_short > may_be_short).any())
        return Mixed(
            built, mixed, float(cost) if is_real else np.inf, values, frame.has_excess(columns)
        )

    def _price(
        self, near: Floats, shunned: Mask, at: Indices, sizes: Floats, sums: Floats
    ) -> Floats:
        """A build costs what its tangent at `near` says, which is too much at any other size.

        It gives the slope of each build's investment.
        """
        frame, solver = self._frame, self._solver
        costs = np.append(frame.costs(), (frame.shares / frame.mwh)[at] * (sums @ AIM))
        slopes = np.array(
            [b.ladder.slope_at(size) for b, size in zip(frame.builds, near, strict=True)]
        )
        slopes = slopes.reshape(len(near), len(AIM)) * frame.ones[:, None]
        weights = np.array([build.weight for build in frame.builds]) / frame.problem.mwh
        costs[: len(near)] += np.where(shunned, _SHUNNED, weights * slopes[:, COST])
        if self.caution:
            wanted = frame.totals(near)[at]
            apart = (sizes - wanted) / (sizes + wanted + 0.01 * frame.problem.ones)
            is_curved = np.array([[each.is_curved for each in s.ladders] for s in frame.spaces])
            costs[frame.width :] += (
                self.caution * frame.shares[at] * (apart**2 * is_curved[at]).sum(axis=1)
            )
        places = np.arange(len(costs), dtype=np.int32)
        solver.changeColsCost(len(costs), places, costs)
        least = np.where(shunned, 0, frame.smallest) / frame.ones
        solver.changeColsBounds(len(near), places[: len(near)], least, frame.most / frame.ones)
        return slopes[:, INVESTMENT]

    def _count_investments(self, near: Floats, slopes: Floats) -> list[Floats]:
        """Put those tangents into any limit on investment, and give what is left of each limit."""
        frame, left = self._frame, [each.copy() for each in self.allowances]
        for column, build in enumerate(frame.builds):
            number, size, slope = build.milestone, near[column], slopes[column]
            for place, limit in enumerate(frame.periods[number].limits):
                if limit.weights[INVESTMENT]:
                    at_zero = (
                        build.ladder.owning_at(size)[INVESTMENT] - slope * size / frame.ones[column]
                    )
                    left[number][place] -= at_zero
                    value = slope * frame.worth[number][place] / frame.mwh[number]
                    self._solver.changeCoeff(int(self._own_limits[number][place]), column, value)
        return left
