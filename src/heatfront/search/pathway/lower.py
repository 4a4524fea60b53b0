"""The lower model of a pathway: the least that any can cost, by all the bounds so far.

A cost that follows the size of a build is a mix of its ladder's rungs. So is the whole size
of a unit whose loss or wear follows it. Each such curve can be split, as in a single year.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from heatfront.base.arrays import Floats, Indices, Mask
from heatfront.operation.optimal.limits import add_columns, add_rows, aim_at, solved
from heatfront.operation.optimal.simulate import UNMET_WEIGHTS
from heatfront.operation.optimal.year import (
    BIOMASS,
    COST,
    HOURLY_SUMS,
    INVESTMENT,
    UNMET_COLD,
    UNMET_HEAT,
)
from heatfront.search.exact.bounds import Bound
from heatfront.search.exact.ladders import Ladder
from heatfront.search.exact.lower import Box
from heatfront.search.pathway.curves import Curve, Ranges
from heatfront.search.pathway.frame import Frame, Row, add, allow

AIM = aim_at(0) + UNMET_WEIGHTS
_RUNNING = UNMET_COLD + 1
# A bound at a limit's dearest cannot tell an excess from a cost. This makes it show as an excess.
_EXCESS_DISCOUNT = 0.999


class Answer(NamedTuple):
    cost: float
    built: Floats
    columns: Floats
    has_excess: bool


class _Block:
    """A milestone's bounds, over the only columns that they touch."""

    def __init__(self, columns: Indices) -> None:
        self.columns = columns
        self.rows, self.least = np.zeros((0, len(columns))), np.zeros(0)

    def slack(self, columns: Floats) -> Floats:
        return np.asarray(self.rows @ columns[self.columns] - self.least)


class LowerModel:
    """To the frame's columns it adds the rungs' shares, and each milestone's running sums."""

    def __init__(self, frame: Frame) -> None:
        self._frame, self._solver = frame, frame.new_solver()
        self._costs = frame.costs()
        self._costs[frame.all_excess] *= _EXCESS_DISCOUNT
        self._curves: list[Curve] = []
        investments = self._price_builds()
        self._blocks = [self._block(number) for number in range(len(frame.periods))]
        places = np.arange(len(self._costs), dtype=np.int32)
        self._solver.changeColsCost(len(places), places, self._costs)
        add(self._solver, [row for curve in self._curves for row in curve.rows()])
        self._ranges = Ranges(frame, self._curves)
        first = self._solver.getNumRow()
        add(self._solver, self._limit_rows(investments))
        self._limits = range(first, self._solver.getNumRow())
        self._allowed = np.full(len(self._limits), np.inf)
        counts = [len(curve.ladder.rungs) for curve in self._curves]
        self._curve_of = np.repeat(np.arange(len(counts)), counts)
        self._rung = np.concatenate([[], *map(np.arange, counts)])
        self._shares = np.concatenate([[], *(places[c.shares] for c in self._curves)]).astype(
            np.int32
        )
        self._open = np.ones(len(self._shares))
        self._offset = frame.offset - frame.nudge * (frame.most / frame.ones).clip(max=1e3).sum()
        for number, maker in enumerate(frame.makers):
            self.add(number, [maker.without_a_pass(AIM), *maker.on_shortage()])

    def _more_columns(self, costs: Floats, least: Floats, most: Floats) -> slice:
        add_columns(self._solver, costs, least, most)
        self._costs = np.append(self._costs, costs)
        return slice(len(self._costs) - len(costs), len(self._costs))

    def _add_curve(
        self, ladder: Ladder, costs: Floats, size: int, one: float, at: int | None
    ) -> slice:
        shares = self._more_columns(costs, np.zeros(len(costs)), np.ones(len(costs)))
        self._curves.append(Curve(ladder, size, one, shares, at))
        return shares

    def _price_builds(self) -> list[dict[int, float]]:
        """It gives each milestone's investment, by column."""
        frame = self._frame
        investments: list[dict[int, float]] = [{} for _ in frame.periods]
        for column, (build, one) in enumerate(zip(frame.builds, frame.ones.tolist(), strict=True)):
            ladder, scale = build.ladder, build.weight / frame.problem.mwh
            if ladder.is_curved:
                own = self._add_curve(ladder, scale * ladder.owning[:, COST], column, one, None)
                spent = zip(range(own.start, own.stop), ladder.owning[:, INVESTMENT], strict=True)
                investments[build.milestone] |= dict(spent)
            else:
                slopes = ladder.owning[-1] * one / ladder.rungs[-1]
                self._costs[column] += scale * slopes[COST]
                investments[build.milestone][column] = slopes[INVESTMENT]
        return investments

    def _block(self, number: int) -> _Block:
        frame, columns = self._frame, [self._frame.sizes[number]]
        space = frame.spaces[number]
        for unit, own in frame.makers[number].rungs_of.items():
            nothing, size = np.zeros(own.stop - own.start), int(frame.sizes[number, unit])
            shares = self._add_curve(space.ladders[unit], nothing, size, space.ones[unit], number)
            columns.append(np.arange(shares.start, shares.stop))
        least, most = np.zeros(_RUNNING), np.full(_RUNNING, np.inf)
        least[:HOURLY_SUMS] = -np.inf
        least[BIOMASS] = 0
        most[UNMET_HEAT:] = np.inf if frame.periods[number].falls_short else 0
        running = self._more_columns(frame.shares[number] * AIM[:_RUNNING], least, most)
        columns.append(np.arange(running.start, running.stop))
        return _Block(np.concatenate(columns))

    def _limit_rows(self, investments: list[dict[int, float]]) -> list[Row]:
        frame, rows = self._frame, list[Row]()
        for number, period in enumerate(frame.periods):
            running = self._blocks[number].columns[-_RUNNING:].tolist()
            each = zip(period.limits, frame.worth[number], frame.limit_rows(number), strict=True)
            for limit, worth, row in each:
                row |= dict(zip(running, worth * limit.weights[:_RUNNING], strict=True))
                per_eur = worth * limit.weights[INVESTMENT] / frame.mwh[number]
                row |= {column: per_eur * eur for column, eur in investments[number].items()}
                rows.append((row, -np.inf, np.inf))
        return rows

    @property
    def is_curved(self) -> bool:
        return bool(self._curves)

    def whole(self) -> Box:
        top = np.array([len(curve.ladder.rungs) - 1 for curve in self._curves], np.intp)
        return Box(np.zeros_like(top), top)

    def add(self, number: int, bounds: Sequence[Bound]) -> None:
        frame, block = self._frame, self._blocks[number]
        weights, by_size, by_rung, least = (np.array(each) for each in zip(*bounds, strict=True))
        sized = np.hstack([by_size * frame.problem.ones, by_rung]) / frame.mwh[number]
        # The solver drops tiny entries, which could falsify a bound. Raising them only weakens it.
        sized[(sized > 0) & (sized < 1e-8)] = 1e-8
        own, least = np.hstack([sized, weights[:, :_RUNNING]]), least / frame.mwh[number]
        rows = np.zeros((len(bounds), len(self._costs)))
        rows[:, block.columns] = own
        add_rows(self._solver, rows, least, np.full(len(bounds), np.inf))
        block.rows, block.least = np.vstack([block.rows, own]), np.append(block.least, least)

    def ban(self, banned: Mask) -> None:
        """These builds may not happen."""
        frame = self._frame
        places, most = np.arange(len(banned), dtype=np.int32), frame.most / frame.ones * ~banned
        self._solver.changeColsBounds(len(places), places, np.zeros(len(places)), most)

    def solve(
        self, box: Box, in_force: list[Mask], margins: list[Floats] | None = None
    ) -> Answer | None:
        """None if no pathway lies in the box. With `margins` inside the limits, it is no bound."""
        frame, solver = self._frame, self._solver
        is_open = (box.low[self._curve_of] <= self._rung) & (self._rung <= box.high[self._curve_of])
        if len(changed := np.flatnonzero(is_open != self._open)):
            self._open = is_open.astype(float)
            nothing = np.zeros(len(changed))
            solver.changeColsBounds(
                len(changed), self._shares[changed], nothing, self._open[changed]
            )
        allowances = frame.allowances
        if margins:
            allowances = [each - margin for each, margin in zip(allowances, margins, strict=True)]
        most = frame.allowed(in_force, allowances)
        self._allowed = allow(solver, self._limits, self._allowed, most)
        if not solved(solver):
            return None
        columns = np.array(solver.getSolution().col_value)
        steps = columns[: len(frame.builds)]
        cost = float(self._costs @ columns + self._offset)
        return Answer(
            cost, np.where(steps > 1e-9, steps, 0) * frame.ones, columns, frame.has_excess(columns)
        )

    def gains_from_last(self, answer: Answer) -> Floats:
        """How far an answer falls short of each milestone's newest bound."""
        short = [b.least[-1] - b.rows[-1] @ answer.columns[b.columns] for b in self._blocks]
        return np.asarray(self._frame.shares * np.maximum(short, 0))

    def best_split(self, box: Box, answer: Answer, worth: float) -> list[Box]:
        """The halves of the curve that promises the most, if all together promise `worth`."""
        used = np.flatnonzero(answer.columns[self._shares] > 1e-9)
        mixed = np.flatnonzero(np.bincount(self._curve_of[used], minlength=1) > 1)
        found = [
            (self._promise(curve, answer.columns, cut[0]), number, *cut[1:])
            for number in mixed.tolist()
            if (cut := (curve := self._curves[number]).cut(answer.columns))
        ]
        if not found or sum(each[0] for each in found) <= worth:
            return []
        return [self._ranges.narrowed(half) for half in box.split(*max(found)[1:])]

    def _promise(self, curve: Curve, columns: Floats, change: Floats) -> float:
        """By how much mixing the rungs that lie apart flatters the answer."""
        costs = self._costs[curve.shares]
        if curve.milestone is None:
            # A build below its smallest size may as well go.
            return float(min(costs @ change, costs @ columns[curve.shares]))
        block, moved = self._blocks[curve.milestone], columns.copy()
        moved[curve.shares] += change
        slack = block.slack(moved)[block.rows[:, COST - _RUNNING] > 0]
        return float(-self._frame.shares[curve.milestone] * slack.min(initial=0))
