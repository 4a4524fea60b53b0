"""What the two models share: the builds, the sizes that they add up to, and the limits."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from heatfront.appraisal.lines import building_lines
from heatfront.base.arrays import Floats, Mask
from heatfront.operation.optimal.limits import add_columns, new_solver
from heatfront.operation.optimal.year import AREA, COST, INVESTMENT
from heatfront.search.exact.ladders import owning_sums
from heatfront.search.pathway.problem import PlanProblem

Row = tuple[dict[int, float], float, float]
# In €/MWh for a step of one at every milestone. Among equals, it picks the smallest pathway.
_NUDGE = 1e-6
# What a unit of a limit's excess costs, in the units of its row.
_EXCESS_COST = 100


class Frame:
    """Of the pathways with one kind of new store. Sizes are in steps of one, and costs in €/MWh.

    Its columns are the builds, then each milestone's sizes, and then each limit's excess.
    """

    def __init__(self, problem: PlanProblem, kind: int) -> None:
        self.problem, self.periods = problem, problem.periods
        self.spaces = [period.spaces[kind] for period in self.periods]
        self.makers = [period.makers[kind] for period in self.periods]
        self.builds = builds = problem.builds_with(problem.stores[kind])
        self.ones = problem.ones[[each.unit for each in builds]]
        self.smallest = np.array([b.ladder.rungs[int(b.ladder.skips_first_step)] for b in builds])
        self.most = np.array([each.ladder.rungs[-1] for each in builds])
        self.mwh = np.array([period.year.demand_mwh for period in self.periods])
        self.shares = np.array([period.weight for period in self.periods]) * self.mwh / problem.mwh
        """Each milestone's part in the pathway's cost for each MWh."""
        count, units = len(self.periods), len(problem.units)
        self.sizes = len(builds) + np.arange(count * units).reshape(count, units)
        ends = len(builds) + count * units + np.cumsum([0, *(len(p.limits) for p in self.periods)])
        self.excess = [np.arange(*pair) for pair in pairwise(ends)]
        self.all_excess, self.width = slice(ends[0], ends[-1]), int(ends[-1])
        self.serving = np.zeros((count, units, len(builds)))
        for column, build in enumerate(builds):
            self.serving[build.serves, build.unit, column] = 1
        self.existing = np.array([space.least for space in self.spaces])
        self.nudge = _NUDGE / count
        self.offset = sum(p.weight * p.standing_eur for p in self.periods) / problem.mwh
        self.worth = [
            np.array([limit.dearest / _EXCESS_COST for limit in p.limits]) for p in self.periods
        ]
        """Of a unit of each limit, in the units of its row."""
        self.allowances = [np.array([limit.allowance for limit in p.limits]) for p in self.periods]

    def totals(self, built: Floats) -> Floats:
        """Milestones × units."""
        return np.asarray(self.existing + self.serving @ built)

    def owning(self, built: Floats, *, exactly: bool = False) -> Floats:
        """Milestones × sums: the investment and the area, and what owning costs in each year.

        Unless it is wanted `exactly`, it is read off the ladders, which is quicker than the ledger.
        """
        sums = np.zeros((len(self.periods), AREA + 1))
        for column in np.flatnonzero(built).tolist():
            build = self.builds[column]
            own = build.ladder.owning_at(built[column])
            if exactly and build.ladder.is_curved:
                year = self.periods[build.milestone].year
                (own,) = owning_sums(year, build.unit, built[[column]], building_lines)
            sums[build.serves, COST] += own[COST]
            sums[build.milestone, INVESTMENT] += own[INVESTMENT]
        for row, period, sizes in zip(sums, self.periods, self.totals(built), strict=True):
            row[COST] += period.standing_eur + period.fees @ sizes
            row[AREA] = sizes @ self._is_field()
        return sums

    def _is_field(self) -> Mask:
        return np.array([unit.role == "collector" for unit in self.problem.units])

    def costs(self) -> Floats:
        """Of its columns, but for what the builds cost."""
        costs, problem = np.zeros(self.width), self.problem
        costs[: len(self.builds)] = self.nudge
        for number, period in enumerate(self.periods):
            costs[self.sizes[number]] = period.weight * period.fees * problem.ones / problem.mwh
            costs[self.excess[number]] = _EXCESS_COST * self.shares[number]
        return costs

    def new_solver(self) -> Any:
        """With its columns, and the rows that hold whatever is run."""
        least, most = np.zeros(self.width), np.full(self.width, np.inf)
        most[: len(self.builds)] = self.most / self.ones
        for columns, space in zip(self.sizes, self.spaces, strict=True):
            least[columns], most[columns] = space.least / space.ones, space.most / space.ones
        solver = new_solver()
        add_columns(solver, self.costs(), least, most)
        add(solver, list(self._rows()))
        return solver

    def _rows(self) -> Iterator[Row]:
        for number, space in enumerate(self.spaces):
            columns = self.sizes[number].tolist()
            for unit, column in enumerate(columns):
                serving = dict.fromkeys(np.flatnonzero(self.serving[number, unit]).tolist(), -1.0)
                old = space.least[unit] / space.ones[unit]
                yield {column: 1.0, **serving}, old, old
            if space.firm_kw:
                counted = space.counted * space.ones / space.firm_kw
                yield dict(zip(columns, counted.tolist(), strict=True)), 1 - 1e-9, np.inf
            for unit in np.flatnonzero(space.store_per_size).tolist():
                one = space.ones[space.store]
                needed = space.store_per_size[unit] * space.ones[unit] / one
                row = {columns[space.store]: -1.0, columns[unit]: needed}
                yield row, -np.inf, space.store_offset / one

    def limit_rows(self, number: int) -> Iterator[dict[int, float]]:
        """The part of each limit's row that is its excess and its area."""
        area = self._is_field() * self.problem.ones / self.mwh[number]
        for place, limit in enumerate(self.periods[number].limits):
            by_size = limit.weights[AREA] * self.worth[number][place] * area
            row = dict(zip(self.sizes[number].tolist(), by_size.tolist(), strict=True))
            yield row | {int(self.excess[number][place]): -1.0}

    def allowed(self, in_force: list[Mask], allowances: list[Floats]) -> Floats:
        """The upper bounds of all the limits' rows."""
        each = zip(in_force, allowances, self.worth, self.mwh, strict=True)
        return np.concatenate([np.where(held, a * w / mwh, np.inf) for held, a, w, mwh in each])

    def has_excess(self, columns: Floats) -> bool:
        return bool((columns[self.all_excess] > 1e-7).any())


def add(solver: Any, rows: list[Row]) -> None:
    kept = [{column: value for column, value in row[0].items() if value} for row in rows]
    starts = np.cumsum([0, *map(len, kept)], dtype=np.int32)
    columns = np.array([column for row in kept for column in row], np.int32)
    values = np.array([value for row in kept for value in row.values()], float)
    least, most = (np.array([row[end] for row in rows], float) for end in (1, 2))
    solver.addRows(len(rows), least, most, len(values), starts[:-1], columns, values)


def allow(solver: Any, rows: range, was: Floats, most: Floats) -> Floats:
    """Give these rows new upper bounds, and return them."""
    for place in np.flatnonzero(was != most).tolist():
        solver.changeRowBounds(rows[place], -np.inf, most[place])
    return most
