"""The cheapest plant at one value of CO2, and a bound that no plant can beat.

Each round operates a plant that lies part of the way from the upper model's answer to the lower
model's. Its bound raises the lower one, and its flows may improve the upper one, until they agree.
"""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.model.flows import Flows
from heatfront.operation.optimal.limits import UnsolvedError, aim_at
from heatfront.operation.optimal.simulate import UNMET_WEIGHTS, Schedule, flows_of, schedule
from heatfront.operation.optimal.year import COST
from heatfront.search.exact.bounds import Bound
from heatfront.search.exact.ladders import owning_sums
from heatfront.search.exact.lower import Answer, Box, LowerModel
from heatfront.search.exact.problem import Problem
from heatfront.search.exact.trials import Trial, Trials

MOST_ROUNDS = 500
_MOST_ROUNDS_FOR_SLIVERS = 25
_MOST_SOLVES = 6000
# How far towards the lower answer each round goes, by turns; and after rounds of no gain.
_STEPS, _LONGER_STEPS = (0.2, 0.5), (0.5, 1.0)
# The search goes on to this share of the tolerance. The rest leaves room for dropping slivers.
_CLOSE = 0.8
# Where costs follow size, a search that has had so many rounds settles for this share of the cost.
_SETTLING = ((120, 0.007), (80, 0.003), (25, 0.0015))
_MOST_HANDED_ON = 60
# With a gap above this share of the cost, the store gets more rungs, at most so many times.
_WIDE_SHARE, _MOST_REFINEMENTS = 0.003, 3


class Built(NamedTuple):
    """A plant as `evaluate` would run it."""

    space: int
    plan: Schedule
    sums: Floats
    cost: float
    """In €/MWh, with CO2 at its value and any excess at its dearest."""
    meets_limits: bool


class Learnt(NamedTuple):
    """What the search of one space hands on to those at neighbouring values of CO2."""

    bounds: list[Bound]
    trials: list[Trial]
    values: Floats


@dataclass(frozen=True, eq=False)
class Point:
    co2_value_eur_per_t: float
    plant: Built
    """Without its hours, which would take some MB for each point."""
    flows: Flows
    bound: float
    """No plant that meets the limits has a lower `cost`."""
    rounds: int
    learnt: list[Learnt]


class _Leaf(NamedTuple):
    bound: float
    serial: int
    space: int
    box: Box


def solve(
    problem: Problem,
    co2_value_eur_per_t: float,
    neighbours: Sequence[Point] = (),
    aim: Floats | None = None,
) -> Point:
    """`aim` stands in for cost plus the value of CO2, to find how far a limit can be met at all."""
    first = search = _Search(problem, co2_value_eur_per_t, [n.learnt for n in neighbours], aim)
    if len(neighbours) == 2 and neighbours[0].plant.space == neighbours[1].plant.space:
        sizes = np.mean([point.plant.plan.sizes for point in neighbours], axis=0)
        search.start_between(neighbours[0].plant.space, sizes)
    bound = search.close_in()
    for _ in range(_MOST_REFINEMENTS):
        finer = search.with_finer_store(bound)
        if finer is None:
            break
        search, bound = finer, max(bound, finer.close_in())
    search.drop_slivers(bound)
    search.fill_up(bound)
    best = first.best = search.best
    assert best is not None
    return Point(
        co2_value_eur_per_t,
        best._replace(plan=best.plan._replace(passes=[])),
        flows_of(problem.year, best.plan),
        min(bound, best.cost),
        search.rounds,
        first.learnt(),
    )


class _Search:
    def __init__(
        self, problem: Problem, co2_value: float, known: Sequence[list[Learnt]], aim: Floats | None
    ) -> None:
        self._co2_value = co2_value
        self._problem, self._mwh = problem, problem.year.demand_mwh
        self._dispatch = problem.dispatch(co2_value)
        self._aim = (aim_at(co2_value) if aim is None else aim) + UNMET_WEIGHTS
        self._own_aim = aim is not None
        self._limits = problem.limits
        self._serials = count()
        self.rounds = 0
        self.best: Built | None = None
        self._claim: tuple[float, int, Floats, bool] | None = None
        self._rosy = 1e-6
        """How far a forecast has been too low. One that gains less is not worth running."""
        self._lower: list[LowerModel] = []
        self._trials: list[Trials] = []
        for number, (space, maker) in enumerate(zip(problem.spaces, problem.makers, strict=True)):
            learnt = [by_space[number] for by_space in known]
            lower = LowerModel(space, maker, self._aim, self._limits, problem.falls_short)
            inherited = {id(bound): bound for each in learnt for bound in each.bounds}
            seeds = {id(bound): bound for bound in problem.seeds[number]}
            lower.add([maker.without_a_pass(self._aim), *(seeds | inherited).values()])
            trials = Trials(
                space, maker, self._aim, self._limits, [t for each in learnt for t in each.trials]
            )
            self._lower.append(lower)
            self._trials.append(trials)
            if learnt:
                trials.values = np.mean([each.values for each in learnt], axis=0)
        self._leanest = (np.inf, 0.0)
        """Of the best plant that has been operated: its cost with CO2 at its value, and without."""
        self._misses = [0] * len(problem.spaces)
        self._loosest: tuple[float, int, float] | None = None
        """Of the lowest box that is stuck: its bound, its space and its store's volume."""

    def start_between(self, number: int, sizes: Floats) -> None:
        """With the plant halfway between two neighbours. It fills a gap in the front, so only one
        that is clearly cheaper takes its place."""
        self.operate(number, sizes)
        if self._claim:
            self._rosy = self._problem.tolerance / 10

    def with_finer_store(self, bound: float) -> "_Search | None":
        """A search that goes on from this one, if the store's rungs are what leaves a wide gap.

        Between two rungs the lower model has a share of each store, and keeps its heat in the one
        that loses less. That flatters a large store that is seldom full.
        """
        if self._loosest is None or self._own_aim or not (self.best and self.best.meets_limits):
            return None
        wide = max(self._problem.tolerance, _WIDE_SHARE * abs(self.best.sums[COST]) / self._mwh)
        loosest, number, volume_m3 = self._loosest
        if self.best.cost - max(bound, loosest) <= wide:
            return None
        learnt = self.learnt()
        learnt[number] = learnt[number]._replace(bounds=[])
        problem = self._problem.finer_around(number, volume_m3)
        finer = _Search(problem, self._co2_value, [learnt], None)
        finer.best, finer.rounds = self.best, self.rounds
        return finer

    def close_in(self, good_enough: float = -np.inf, most_rounds: int | None = None) -> float:
        """Work on the box with the lowest bound, until none can hold a much better plant.

        Gives the lowest bound. With `good_enough`, it stops at the first plant that costs no more.
        """
        last_round = MOST_ROUNDS if most_rounds is None else self.rounds + most_rounds
        leaves = [self._leaf(-np.inf, n, self._root(n)) for n in range(len(self._lower))]
        stuck: list[_Leaf] = []
        for _ in range(_MOST_SOLVES):
            lowest, close = leaves[0].bound if leaves else np.inf, self._close()
            reachable = min((leaf.bound for leaf in stuck), default=np.inf) + close
            is_spent = self.rounds >= last_round or lowest >= reachable
            is_close = lowest >= self._hope() - close or self._hope() <= good_enough
            if self._claim and (is_close or is_spent):
                if not self._build(self._claim):
                    # The limits are now tighter for the upper model, so there is more to try.
                    leaves, stuck = sorted([*leaves, *stuck]), []
                continue
            if is_close or is_spent:
                break
            leaf = heapq.heappop(leaves)
            next_bound = min(leaves[0].bound if leaves else np.inf, self._hope() - close)
            try:
                more, bound = self._work_on(leaf, next_bound)
            except UnsolvedError:
                more, bound = None, leaf.bound
            if more is None:
                stuck.append(leaf._replace(bound=bound))
            for box in more or ():
                heapq.heappush(leaves, self._leaf(bound, leaf.space, box))
        if self.best is None and most_rounds is None:
            self._fall_back()
        return min((leaf.bound for leaf in (*leaves, *stuck)), default=np.inf)

    def _close(self) -> float:
        """The gap at which to stop, in €/MWh."""
        close, spaces = _CLOSE * self._problem.tolerance, self._problem.spaces
        if self._own_aim or not all(space.curved for space in spaces):
            return close
        share = next((share for rounds, share in _SETTLING if self.rounds >= rounds), 0.0)
        return max(close, share * abs(self._leanest[1]) / self._mwh)

    def _leaf(self, bound: float, space: int, box: Box) -> _Leaf:
        return _Leaf(bound, next(self._serials), space, box)

    def _root(self, number: int) -> Box:
        box = self._lower[number].whole()
        box.high[self._trials[number].banned] = 0
        return box

    def _hope(self) -> float:
        return min(
            self.best.cost if self.best else np.inf, self._claim[0] if self._claim else np.inf
        )

    def _work_on(self, leaf: _Leaf, next_bound: float) -> tuple[Sequence[Box] | None, float]:
        """The boxes that take the leaf's place, and their bound. None if it is stuck."""
        number, tolerance = leaf.space, self._problem.tolerance
        lower, trials, space = (
            self._lower[number],
            self._trials[number],
            self._problem.spaces[number],
        )
        answer = lower.solve(leaf.box)
        if answer is None:
            return (), np.inf
        bound = max(answer.cost, leaf.bound)
        if bound > next_bound:
            return (leaf.box,), bound
        misses = self._misses[number]
        if boxes := lower.best_split(leaf.box, answer, -1 if misses > 2 else tolerance / 8):
            return boxes, bound
        if misses > 12 or (misses > 3 and not self._limits):
            self._misses[number] = 0
            if space.store in space.curved and (not self._loosest or bound < self._loosest[0]):
                self._loosest = (bound, number, answer.sizes[space.store])
            return None, bound
        if not trials.all:
            self.operate(number, space.least)
        target = space.made_valid(
            np.where(answer.sizes - space.least > 1e-9 * space.ones, answer.sizes, 0)
        )
        mix, sizes = trials.mix(target)
        self._consider(number, mix.cost / self._mwh, sizes, bool(mix.excess.any()), answer)
        if bound >= self._hope() - self._close():
            return (leaf.box,), bound
        step = _LONGER_STEPS[min(misses, 2) - 1] if misses else _STEPS[self.rounds % 2]
        trials.next_values(mix.values)
        if misses > 1 and self._limits and not answer.has_excess and self.rounds % 3:
            # Straight pieces flatter a plant, so the lower answer may lie just beyond a limit.
            inside = lower.within(leaf.box, trials.next_margins()) or answer
            target = space.made_valid(inside.sizes)
        self.operate(number, space.towards(sizes, target, step))
        gain = lower.gain_from_last(answer)
        self._misses[number] = 0 if gain > tolerance / 50 else misses + 1
        return (leaf.box,), bound

    def operate(self, number: int, sizes: Floats) -> None:
        trials = self._trials[number]
        self.rounds += 1
        self._lower[number].add([trials.operate(self._problem.spaces[number].made_valid(sizes))])
        sizes, sums = trials.all[-1]
        self._leanest = min(self._leanest, (float(self._aim @ sums), float(sums[COST])))
        if all(limit.weights @ sums <= limit.allowance for limit in self._limits):
            self._consider(number, float(self._aim @ sums) / self._mwh, sizes, False, None)

    def _consider(
        self, number: int, cost: float, sizes: Floats, has_excess: bool, answer: Answer | None
    ) -> None:
        """A mix beyond a limit counts only where the lower model is beyond one too."""
        is_better = cost + self._rosy < self._hope()
        if is_better and (not has_excess or (answer and answer.has_excess)):
            self._claim = (cost, number, sizes, has_excess)

    def _build(self, claim: tuple[float, int, Floats, bool]) -> bool:
        """Run the upper model's plant for real, and say whether it keeps to the limits as forecast.

        With curved costs or losses, a mix is only a forecast.
        """
        forecast, number, sizes, has_excess = claim
        self._claim = None
        space, trials = self._problem.spaces[number], self._trials[number]
        sizes = space.made_valid(np.where(sizes - space.least > 1e-9 * space.ones, sizes, 0))
        built = self._built(number, sizes)
        self.rounds += 1
        trials.all.append(Trial(sizes, built.sums))
        if not built.meets_limits and not has_excess:
            excess = [limit.weights @ built.sums - limit.allowance for limit in self._limits]
            trials.allowances = trials.allowances - 1.5 * np.maximum(excess, 0)
        elif self.best is None or built.cost < self.best.cost:
            self.best = built
        if built.cost <= forecast + self._problem.tolerance / 10:
            self._rosy = max(self._rosy, 1.01 * (built.cost - forecast))
        else:
            trials.caution = max(4 * trials.caution, self._mwh)
            *earlier, real = trials.all
            trials.all = [*(t for t in earlier if not np.array_equal(t.sizes, sizes)), real]
        return built.meets_limits or has_excess

    def _built(self, number: int, sizes: Floats) -> Built:
        year = self._problem.year
        plan = schedule(year, sizes, self._dispatch, self._aim if self._own_aim else None)
        owned = (owning_sums(year, i, sizes[i : i + 1])[0] for i in np.flatnonzero(sizes).tolist())
        sums = sum(owned, plan.sums)
        excess = np.array(
            [limit.weights @ sums - limit.allowance for limit in self._problem.strict_limits]
        )
        penalty = sum(
            limit.dearest * max(e, 0) for limit, e in zip(self._limits, excess, strict=True)
        )
        cost = float(self._aim @ sums + penalty) / self._mwh
        return Built(number, plan, sums, cost, meets_limits=not (excess > 1e-9).any())

    def _fall_back(self) -> None:
        """No plant was found that meets the limits. Take the one that comes nearest."""
        nearest = []
        for number, trials in enumerate(self._trials):
            space = self._problem.spaces[number]
            if not trials.all:
                self.operate(number, space.least)
            sizes = space.made_valid(trials.mix(trials.all[-1].sizes)[1])
            nearest.append(self._built(number, sizes))
        self.best = min(nearest, key=lambda built: (not built.meets_limits, built.cost))

    def drop_slivers(self, bound: float) -> None:
        """Search again without the units that are too small to buy, while the proof allows."""
        banned: set[int] = set()
        while (best := self.best) and best.meets_limits:
            slivers = self._problem.spaces[best.space].slivers_of(best.plan.sizes) - banned
            if not slivers:
                return
            banned |= slivers
            rest = best.plan.sizes.copy()
            rest[list(banned)] = 0
            for trials in self._trials:
                trials.ban(banned)
            good_enough = max(bound + self._problem.tolerance, best.cost)
            self.best = self._claim = None
            self.operate(best.space, rest)
            self.close_in(good_enough, _MOST_ROUNDS_FOR_SLIVERS)
            if not (self.best and self.best.meets_limits and self.best.cost <= good_enough):
                self.best = best
                return

    def fill_up(self, bound: float) -> None:
        """A mix leaves sizes such as 2,498 of an allowed 2,500. Round those up, if proof allows."""
        if self._own_aim or not ((best := self.best) and best.meets_limits):
            return
        sizes = self._problem.spaces[best.space].filled_up(best.plan.sizes)
        if not np.array_equal(sizes, best.plan.sizes):
            built = self._built(best.space, sizes)
            if built.meets_limits and built.cost <= max(bound + self._problem.tolerance, best.cost):
                self.best = built

    def learnt(self) -> list[Learnt]:
        found = []
        for lower, trials in zip(self._lower, self._trials, strict=True):
            costs = [(self._aim + trials.values @ trials.rows) @ trial.sums for trial in trials.all]
            best = np.argsort(costs)[: 12 if self._limits else 3]
            kept = [trials.all[index] for index in best]
            if self.best and trials is self._trials[self.best.space]:
                kept.append(Trial(self.best.plan.sizes, self.best.sums))
            found.append(Learnt(lower.active_bounds()[-_MOST_HANDED_ON:], kept, trials.values))
        return found
