"""The lower model: the least that any plant can cost, by all the bounds so far.

It is a small LP, kept warm. A curved ladder is a mix of its rungs. Mixing rungs that lie far apart
understates the cost, so the search splits that unit's range in two, until they are neighbours.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from heatfront.base.arrays import Floats, Indices
from heatfront.operation.optimal.limits import (
    YearlyLimit,
    add_columns,
    add_rows,
    new_solver,
    solved,
)
from heatfront.operation.optimal.year import (
    BIOMASS,
    COST,
    HOURLY_SUMS,
    SUMS,
    UNMET_COLD,
    UNMET_HEAT,
)
from heatfront.search.exact.bounds import Bound, Bounds
from heatfront.search.exact.space import Space

_RUNNING = UNMET_COLD + 1
# In €/MWh for a step of one. Of plants that cost the same, it picks the smallest.
_NUDGE = 1e-6


class Box(NamedTuple):
    """For each unit, its lowest and highest rung."""

    low: Indices
    high: Indices

    def split(self, unit: int, below: int, above: int) -> tuple["Box", "Box"]:
        high, low = self.high.copy(), self.low.copy()
        high[unit], low[unit] = below, above
        return Box(self.low, high), Box(low, self.high)


class Answer(NamedTuple):
    cost: float
    """In €/MWh, like every cost of the two models."""
    sizes: Floats
    columns: Floats
    has_excess: bool


class LowerModel:
    """Its columns are the sizes, the rungs' shares, the running sums and each limit's excess."""

    def __init__(
        self,
        space: Space,
        maker: Bounds,
        aim: Floats,
        limits: Sequence[YearlyLimit],
        may_fall_short: bool,
    ) -> None:
        self._space, self._maker, self._mwh = space, maker, space.year.demand_mwh
        units, rungs = len(space.ladders), maker.rung_count
        self._sizes, self._shares = slice(0, units), slice(units, units + rungs)
        self._running = slice(units + rungs, units + rungs + _RUNNING)
        self._width = self._running.stop + len(limits)
        sums = np.zeros((len(SUMS), self._width))
        sums[:, self._sizes] = space.slopes.T * space.ones / self._mwh
        sums[:_RUNNING, self._running] = np.eye(_RUNNING)
        for index, own in maker.rungs_of.items():
            sums[:, self._shares][:, own] = space.ladders[index].owning.T / self._mwh
        self._objective = aim @ sums
        self._objective[self._sizes] += _NUDGE
        self._objective[self._running.stop :] = 100
        nudged = _NUDGE * (space.most / space.ones).clip(max=1e3).sum()
        self._offset = aim @ space.base / self._mwh - nudged

        least, most = np.zeros(self._width), np.full(self._width, np.inf)
        least[self._running][:HOURLY_SUMS] = -np.inf
        least[self._running][BIOMASS] = 0
        most[self._running][UNMET_HEAT:] = np.inf if may_fall_short else 0
        self._solver = new_solver()
        add_columns(self._solver, self._objective, least, most)
        rows = [*self._ladder_rows(), *self._least_load_rows(), *self._firm_rows()]
        for number, limit in enumerate(limits):
            # Like the upper model, at a hundredth of its dearest.
            worth = limit.dearest / 100
            row = limit.weights @ sums * worth
            row[self._running.stop + number] = -1
            rows.append(
                (row, -np.inf, (limit.allowance - limit.weights @ space.base) / self._mwh * worth)
            )
        if rows:
            add_rows(self._solver, *(np.array(each, float) for each in zip(*rows, strict=True)))
        self._limit_rows = np.arange(len(rows) - len(limits), len(rows), dtype=np.int32)
        self._allowed = np.array([rows[row][2] for row in self._limit_rows])
        self._worth = np.array([limit.dearest / 100 / self._mwh for limit in limits])
        self.bounds: list[Bound] = []
        self._rows, self._least = np.zeros((0, self._width)), np.zeros(0)
        self._was_active = np.zeros(0, bool)
        self._box: Box | None = None

    def whole(self) -> Box:
        top = np.array([len(ladder.rungs) - 1 for ladder in self._space.ladders])
        return Box(np.zeros_like(top), top)

    def _ladder_rows(self) -> list[tuple[Floats, float, float]]:
        rows = []
        for index, own in self._maker.rungs_of.items():
            adding_up, sizing = np.zeros((2, self._width))
            adding_up[self._shares][own] = 1
            sizing[self._shares][own] = self._space.ladders[index].rungs / self._space.ones[index]
            sizing[index] = -1
            rows += [(adding_up, 1.0, 1.0), (sizing, 0.0, 0.0)]
        return rows

    def _least_load_rows(self) -> list[tuple[Floats, float, float]]:
        space, rows = self._space, []
        for index in np.flatnonzero(space.store_per_size):
            row, one = np.zeros(self._width), space.ones[space.store]
            row[space.store], row[index] = -1, space.store_per_size[index] * space.ones[index] / one
            rows.append((row, -np.inf, space.store_offset / one))
        return rows

    def _firm_rows(self) -> list[tuple[Floats, float, float]]:
        space, row = self._space, np.zeros(self._width)
        if not space.firm_kw:
            return []
        row[self._sizes] = space.counted * space.ones / space.firm_kw
        return [(row, 1 - 1e-9, np.inf)]

    def add(self, bounds: Sequence[Bound]) -> None:
        weights, by_size, by_rung, least = (np.array(each) for each in zip(*bounds, strict=True))
        rows = np.zeros((len(bounds), self._width))
        rows[:, self._sizes] = by_size * self._space.ones / self._mwh
        rows[:, self._shares], rows[:, self._running] = by_rung / self._mwh, weights[:, :_RUNNING]
        # The solver drops tiny entries, which could falsify a bound. Raising them only weakens it.
        sized = rows[:, : self._shares.stop]
        sized[(sized > 0) & (sized < 1e-8)] = 1e-8
        add_rows(self._solver, rows, least / self._mwh, np.full(len(bounds), np.inf))
        self.bounds += bounds
        self._rows, self._least = (
            np.vstack([self._rows, rows]),
            np.append(self._least, least / self._mwh),
        )
        self._was_active = np.append(self._was_active, np.zeros(len(bounds), bool))

    def solve(self, box: Box) -> Answer | None:
        """None if no plant lies in the box."""
        solver = self._solver
        if box is not self._box:
            self._confine(box)
        if not solved(solver):
            return None
        columns = np.array(solver.getSolution().col_value)
        self._was_active |= self._rows @ columns - self._least < 1e-5
        cost = float(self._objective @ columns + self._offset)
        has_excess = bool((columns[self._running.stop :] > 1e-7).any())
        return Answer(cost, columns[self._sizes] * self._space.ones, columns, has_excess)

    def within(self, box: Box, margins: Floats) -> Answer | None:
        """The answer if each limit were tighter by its margin. It is a guess, and no bound."""
        try:
            self._allow(self._allowed - margins * self._worth)
            return self.solve(box)
        finally:
            self._allow(self._allowed)

    def _allow(self, allowed: Floats) -> None:
        for row, most in zip(self._limit_rows.tolist(), allowed.tolist(), strict=True):
            self._solver.changeRowBounds(row, -np.inf, most)

    def _confine(self, box: Box) -> None:
        ladders, ones = self._space.ladders, self._space.ones
        least, most = np.zeros((2, self._shares.stop))
        for index, ladder in enumerate(ladders):
            least[index], most[index] = (
                ladder.rungs[[box.low[index], box.high[index]]] / ones[index]
            )
        for index, own in self._maker.rungs_of.items():
            most[self._shares][own][box.low[index] : box.high[index] + 1] = 1
        self._solver.changeColsBounds(
            len(least), np.arange(len(least), dtype=np.int32), least, most
        )
        self._box = box

    def gain_from_last(self, answer: Answer) -> float:
        """How far an answer falls short of the newest bound."""
        return float(self._least[-1] - self._rows[-1] @ answer.columns)

    def best_split(self, box: Box, answer: Answer, worth: float) -> tuple[Box, Box] | None:
        """The split that promises the most, if it promises more than `worth`."""
        space, shares = self._space, answer.columns[self._shares]
        best: tuple[float, int, int, int] | None = None
        for index, own in self._maker.rungs_of.items():
            rungs, size = space.ladders[index].rungs, answer.sizes[index]
            used = np.flatnonzero(shares[own] > 1e-9)
            if (
                space.ladders[index].skips_first_step
                and len(used) > 1
                and size < rungs[1] * (1 - 1e-9)
            ):
                return box.split(index, 0, 1)
            if used[-1] - used[0] < 2:
                continue
            upper = int(np.clip(rungs.searchsorted(size), used[0] + 1, used[-1]))
            share = (size - rungs[upper - 1]) / (rungs[upper] - rungs[upper - 1])
            change = -shares[own]
            change[upper - 1 : upper + 1] += (1 - share, share)
            columns = slice(self._shares.start + own.start, self._shares.start + own.stop)
            slack = self._rows @ answer.columns - self._least + self._rows[:, columns] @ change
            is_costed = self._rows[:, self._running.start + COST] > 0
            promise = float(self._objective[columns] @ change - slack[is_costed].min(initial=0))
            if answer.has_excess or worth < 0:
                promise = max(promise, 1e-9)
            rung = int(np.clip(upper - (share < 0.5), used[0] + 1, used[-1] - 1))
            if promise > worth and (best is None or promise > best[0]):
                best = (promise, index, rung, rung)
        return None if best is None else box.split(*best[1:])

    def active_bounds(self) -> list[Bound]:
        return [bound for bound, was in zip(self.bounds, self._was_active, strict=True) if was]
