"""The cheapest pathway, and a bound that none can beat.

Each round operates, at every milestone, a plant that lies part of the way from the upper model's
answer to the lower model's. Curves, and the ways that a law leaves open, are settled by branching.
"""

import heapq
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import suppress
from itertools import count
from typing import NamedTuple

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.base.threads import in_own_thread, thread_count
from heatfront.operation.optimal.limits import UnsolvedError
from heatfront.search.exact.lower import Box
from heatfront.search.pathway.lower import Answer
from heatfront.search.pathway.plan import Plan, Ways
from heatfront.search.pathway.problem import PlanProblem
from heatfront.search.pathway.rounds import Rounds
from heatfront.search.pathway.upper import Mixed

_STEPS, _LONGER_STEPS = (0.2, 0.5), (0.5, 1.0)
# The search goes on to this share of the tolerance. The rest leaves room for dropping slivers.
_CLOSE = 0.8
# Effort is counted in rounds, and so many solves of the lower model count as one.
# A solve takes longer with more milestones, so beyond the second number it counts for more.
_SOLVES_A_ROUND, _USUAL_MILESTONES = 8, 5
_MOST_EFFORT, _EFFORT_FOR_SLIVERS = 600, 25
# Where costs follow size, a search that has had so much effort settles for this share of the cost.
_SETTLING = ((180, 0.02), (125, 0.009), (100, 0.006), (70, 0.003))
# A pathway beyond a limit only serves to name the nearest value, so it gets this share of
# its cost as a tolerance, and no more than this effort.
_BEYOND, _EFFORT_BEYOND = 0.003, 70
# After so many solves the search dives to one pathway, to have a good one to compare with.
_SOLVES_A_DIVE, _SPLITS_A_ROUND = 200, 3
_SLIVER = 0.01
# The effort at which a search is usually half done.
_HALFWAY = 50
Advance = Callable[[float], None]


class _Leaf(NamedTuple):
    bound: float
    serial: int
    kind: int
    box: Box
    ways: Ways
    patience: int
    """So many more rounds of little gain come before its curves are split."""
    has_excess: bool = False
    """Whether even its lower answer misses a limit."""


class _Claim(NamedTuple):
    cost: float
    kind: int
    built: Floats
    ways: Ways
    has_excess: bool


def solve(problem: PlanProblem, advance: Advance = lambda _: None) -> tuple[Plan | None, float]:
    """The plan is None if none was found. The bound is in €/MWh.

    `advance` is told of each further share of the work, as far as that can be guessed.
    """

    def work() -> tuple[Plan | None, float]:
        with ThreadPoolExecutor(thread_count()) as pool:
            search = _Search(problem, pool, advance)
            bound = search.close_in(range(len(problem.stores)), _MOST_EFFORT)
            search.drop_slivers(bound)
        advance(1 - search.done)
        return search.best, min(bound, search.best.cost if search.best else np.inf)

    return in_own_thread(work)


class _Search:
    def __init__(self, problem: PlanProblem, pool: Executor, advance: Advance) -> None:
        self._problem, self._serials, self._advance, self.done = problem, count(), advance, 0.0
        self._kinds = [Rounds(problem, kind, pool) for kind in range(len(problem.stores))]
        # A planner who asks for a finer tolerance is ready to wait longer.
        self._haste = float(np.clip(problem.tolerance / 0.1, 0.25, 1))
        self.best: Plan | None = None
        self._claim: _Claim | None = None
        self._rosy = 1e-6
        """How far a forecast has been too low. One that gains less is not worth running."""
        self._contested: list[tuple[int, int]] = []
        """The duties, by milestone and place, that a cheap pathway does not meet by itself."""
        self._solves, self._turns, self._misses, self._next_dive = 0, 0, 0, 0
        self._unlearnt = 0
        """How many splits have been made since the last round."""
        self._answers: dict[int, Answer | None] = {}
        """Of the last halves in a dive, by their serial."""
        self._leaves: list[_Leaf] = []
        self._stuck: list[_Leaf] = []

    def _effort(self) -> float:
        passes = sum(kind.passes for kind in self._kinds)
        milestones = len(self._problem.periods)
        solves = self._solves * max(milestones / _USUAL_MILESTONES, 1)
        return passes / milestones + solves / _SOLVES_A_ROUND

    def _hope(self) -> float:
        return min((each.cost for each in (self.best, self._claim) if each), default=np.inf)

    def _close(self) -> float:
        """The gap at which to stop, in €/MWh."""
        lowest, share = self._leaves[0].bound if self._leaves else 0.0, 0.0
        if any(kind.lower.is_curved for kind in self._kinds):
            effort = self._effort() * self._haste
            share = next((share for spent, share in _SETTLING if effort >= spent), 0.0)
        return max(self._fine(), share * abs(lowest) if np.isfinite(lowest) else 0)

    def _fine(self) -> float:
        """The gap at which a dive ends."""
        beyond = _BEYOND * abs(self._hope()) if self._is_beyond() else 0
        return max(_CLOSE * self._problem.tolerance, beyond)

    def _is_beyond(self) -> bool:
        """Whether the best pathway so far misses a limit."""
        if self._claim:
            return self._claim.has_excess
        return self.best is not None and not self.best.meets_limits

    def _plant_roots(self, kinds: range) -> None:
        ways = tuple(tuple(period.sole_ways()) for period in self._problem.periods)
        self._leaves, self._stuck = [], []
        for kind in kinds:
            self._push(_Leaf(-np.inf, 0, kind, self._kinds[kind].lower.whole(), ways, 2))

    def _push(self, leaf: _Leaf) -> None:
        heapq.heappush(self._leaves, leaf._replace(serial=next(self._serials)))

    def close_in(self, kinds: range, effort: float, good_enough: float = -np.inf) -> float:
        """Work on the leaf with the lowest bound, until none can hold a much better pathway."""
        last = self._effort() + effort / self._haste
        self._plant_roots(kinds)
        while True:
            lowest, close = self._leaves[0].bound if self._leaves else np.inf, self._close()
            reachable = min((leaf.bound for leaf in self._stuck), default=np.inf) + close
            is_over = lowest >= min(reachable, self._hope() - close) or self._is_spent(last)
            if is_over or self._hope() <= good_enough:
                if self._claim is None:
                    break
                if not self._run(self._claim):
                    self._leaves, self._stuck = sorted([*self._leaves, *self._stuck]), []
                continue
            contested = len(self._contested)
            self._follow(heapq.heappop(self._leaves), last)
            if len(self._contested) > contested:
                self._plant_roots(kinds)
        return min((leaf.bound for leaf in (*self._leaves, *self._stuck)), default=np.inf)

    def _is_spent(self, last_effort: float) -> bool:
        if self._is_beyond() and self._leaves[0].has_excess:
            return self._effort() >= min(last_effort, _EFFORT_BEYOND)
        return self._effort() >= last_effort

    def _follow(self, leaf: _Leaf, last_effort: float) -> None:
        """One step for a leaf. Now and then, all the way down from it to one pathway."""
        is_diving = leaf.bound == -np.inf or (not leaf.patience and self._solves >= self._next_dive)
        contested = len(self._contested)
        while True:
            try:
                more = self._work_on(leaf, is_diving)
            except UnsolvedError:
                self._stuck.append(leaf)
                break
            if is_diving and len(more) > 1:
                more = sorted(map(self._bounded, more))
            goes_on = (
                is_diving and len(self._contested) == contested and self._effort() < last_effort
            )
            goes_on = goes_on and bool(more) and more[0].bound < self._hope() - self._fine()
            for other in more[goes_on:]:
                self._push(other)
            if not goes_on:
                break
            leaf = more[0]
        if is_diving:
            self._next_dive = self._solves + _SOLVES_A_DIVE

    def _solve(self, leaf: _Leaf, margins: list[Floats] | None = None) -> Answer | None:
        self._solves += 1
        rounds = self._kinds[leaf.kind]
        return rounds.lower.solve(leaf.box, rounds.in_force(leaf.ways), margins)

    def _bounded(self, leaf: _Leaf) -> _Leaf:
        leaf = leaf._replace(serial=next(self._serials))
        with suppress(UnsolvedError):
            answer = self._answers[leaf.serial] = self._solve(leaf)
            return leaf._replace(bound=max(leaf.bound, answer.cost if answer else np.inf))
        return leaf

    def _work_on(self, leaf: _Leaf, is_diving: bool) -> list[_Leaf]:
        """The leaves that take its place."""
        done, self.done = self.done, 1 - 0.5 ** (self._effort() / _HALFWAY)
        self._advance(self.done - done)
        answer = self._answers.get(leaf.serial) or self._solve(leaf)
        self._answers.clear()
        if answer is None:
            return []
        leaf = leaf._replace(bound=max(answer.cost, leaf.bound), has_excess=answer.has_excess)
        if leaf.bound >= self._hope() - (self._fine() if is_diving else self._close()):
            return [leaf]
        for number, duty in self._contested:
            if leaf.ways[number][duty] < 0:
                ways = range(len(self._problem.periods[number].ways[duty]))
                return [leaf._replace(ways=_choosing(leaf.ways, number, duty, w)) for w in ways]
        worth = -np.inf if self._misses > 2 else self._fine() / 2
        # A dive learns as it goes, or it would end far from any year that has been operated.
        is_learning = leaf.patience or (is_diving and self._unlearnt >= _SPLITS_A_ROUND)
        lower = self._kinds[leaf.kind].lower
        if not is_learning and (halves := lower.best_split(leaf.box, answer, worth)):
            self._unlearnt += 1
            return [leaf._replace(box=box) for box in halves]
        self._unlearnt = 0
        if not is_diving and self._leaves and leaf.bound > self._leaves[0].bound + self._fine() / 8:
            return [leaf]
        if self._misses > 12:
            self._misses = 0
            self._stuck.append(leaf)
            return []
        gain = self._round(leaf, answer)
        return [leaf._replace(patience=max(leaf.patience - (gain < 3 * self._close()), 0))]

    def _round(self, leaf: _Leaf, answer: Answer) -> float:
        """It gives how much the lower answer has to gain from the new bounds."""
        rounds, misses = self._kinds[leaf.kind], self._misses
        frame = rounds.frame
        if not rounds.passes:
            rounds.start_like(self._kinds[0])
        mixed = rounds.upper.solve(answer.built, rounds.in_force(leaf.ways), rounds.banned)
        if mixed:
            self._consider(leaf, mixed, answer)
            if leaf.bound >= self._hope() - self._fine():
                return 0.0
        self._turns += 1
        target = answer
        if misses > 1 and not answer.has_excess and self._turns % 3:
            # Straight pieces flatter a plant, so the lower answer may lie just beyond a limit.
            target = self._solve(leaf, rounds.margins()) or answer
        sizes = frame.totals(target.built)
        if mixed:
            step = _LONGER_STEPS[min(misses, 2) - 1] if misses else _STEPS[self._turns % 2]
            each = zip(frame.spaces, frame.totals(mixed.built), sizes, strict=True)
            sizes = np.array([space.towards(now, goal, step) for space, now, goal in each])
        rounds.operate(sizes, mixed)
        gain = float(rounds.lower.gains_from_last(answer).sum())
        self._misses = 0 if gain > self._fine() / 40 else misses + 1
        return gain if misses or self._turns % 2 else np.inf

    def _consider(self, leaf: _Leaf, mixed: Mixed, answer: Answer) -> None:
        """A mix beyond a limit counts only where the lower model is beyond one too."""
        if mixed.cost + self._rosy >= self._hope() or (mixed.has_excess and not answer.has_excess):
            return
        ways, broken = leaf.ways, {}
        for number, (period, sums) in enumerate(
            zip(self._problem.periods, mixed.sums, strict=True)
        ):
            is_met = np.array([each.weights @ sums <= each.allowance for each in period.limits])
            for duty in (duty for duty, way in enumerate(leaf.ways[number]) if way < 0):
                followed = [n for n, own in enumerate(period.ways[duty]) if is_met[own].all()]
                if followed:
                    ways = _choosing(ways, number, duty, followed[0])
                else:
                    # A later step mostly asks for more, so it may settle an earlier one.
                    broken[number] = duty
        if not broken:
            self._claim = _Claim(mixed.cost, leaf.kind, mixed.built, ways, mixed.has_excess)
        elif mixed.cost - leaf.bound < max(20 * self._fine(), 0.05 * abs(leaf.bound)):
            self._contested += broken.items()

    def _run(self, claim: _Claim) -> bool:
        """Run the upper model's pathway, and say whether it keeps to the limits as forecast."""
        self._claim, rounds = None, self._kinds[claim.kind]
        plan, upper = rounds.run_in_full(claim.built, claim.ways), rounds.upper
        is_as_forecast = plan.meets_limits or (claim.has_excess and plan.serves_all)
        if not is_as_forecast:
            upper.allowances = [
                a - 1.5 * e for a, e in zip(upper.allowances, plan.excess, strict=True)
            ]
        elif self.best is None or plan.cost < self.best.cost:
            self.best = plan
        if plan.cost <= claim.cost + self._problem.tolerance / 10:
            self._rosy = max(self._rosy, 1.01 * (plan.cost - claim.cost))
        else:
            upper.caution = max(4 * upper.caution, 1.0)
            rounds.operate(rounds.frame.totals(claim.built), None)
        return is_as_forecast

    def drop_slivers(self, bound: float) -> None:
        """Search again without the builds that are too small to buy, while the proof allows."""
        while (best := self.best) and best.meets_limits:
            kind = next(n for n, each in enumerate(self._kinds) if each.frame is best.frame)
            rounds = self._kinds[kind]
            is_worth_it = best.built >= np.minimum(_SLIVER * best.frame.ones, best.frame.most / 2)
            if not (best.built[~is_worth_it & ~rounds.banned]).any():
                return
            rounds.ban(~is_worth_it | rounds.banned)
            tolerance = self._problem.tolerance
            # A gap that is wider than the tolerance anyway may grow by a little.
            good_enough = max(bound + tolerance, best.cost + tolerance / 3)
            if best.cost <= bound + tolerance:
                good_enough = bound + tolerance
            self.best = self._claim = None
            self._misses = self._next_dive = 0
            rounds.operate(best.frame.totals(best.built * is_worth_it), None)
            self.close_in(range(kind, kind + 1), _EFFORT_FOR_SLIVERS, good_enough)
            if not (self.best and self.best.meets_limits and self.best.cost <= good_enough):
                self.best = best
                return


def _choosing(ways: Ways, number: int, duty: int, way: int) -> Ways:
    own = (*ways[number][:duty], way, *ways[number][duty + 1 :])
    return (*ways[:number], own, *ways[number + 1 :])
