"""The two models of one kind of pathway, and the operated years from which both learn."""

from concurrent.futures import Executor

import numpy as np

from heatfront.base.arrays import Floats, Mask
from heatfront.catalogue.technologies import SIDES
from heatfront.model.plant import YEARLY_LIMITS, Dispatch
from heatfront.operation.optimal.simulate import Schedule, hours_of, schedule
from heatfront.operation.optimal.year import AREA, INVESTMENT, UNMET_COLD, UNMET_HEAT
from heatfront.search.exact.bounds import Bound
from heatfront.search.exact.trials import Trial, Trials
from heatfront.search.pathway.frame import Frame
from heatfront.search.pathway.lower import AIM, LowerModel
from heatfront.search.pathway.plan import Plan, Ways
from heatfront.search.pathway.problem import Period, PlanProblem
from heatfront.search.pathway.upper import Mixed, UpperModel

_HAIR = 5e-7


class Rounds:
    def __init__(self, problem: PlanProblem, kind: int, pool: Executor) -> None:
        self.frame = frame = Frame(problem, kind)
        self.lower, self.upper, self._pool = LowerModel(frame), UpperModel(frame), pool
        self._trials = [
            Trials(space, maker, AIM, period.limits, [])
            for space, maker, period in zip(frame.spaces, frame.makers, frame.periods, strict=True)
        ]
        self.banned: Mask = np.zeros(len(frame.builds), dtype=bool)
        self.passes = 0

    def in_force(self, ways: Ways) -> list[Mask]:
        return [p.in_force(own) for p, own in zip(self.frame.periods, ways, strict=True)]

    def ban(self, banned: Mask) -> None:
        self.banned = banned
        self.lower.ban(banned)
        may_grow = self.frame.serving @ ~banned
        for trials, own in zip(self._trials, may_grow, strict=True):
            trials.banned = np.flatnonzero(own == 0).tolist()

    def operate(self, sizes: Floats, mixed: Mixed | None) -> None:
        """Run every milestone at these sizes, and at the limits' values in `mixed`."""
        frame = self.frame

        def one(number: int) -> Bound:
            trials = self._trials[number]
            if mixed:
                trials.next_values(mixed.values[number])
            return trials.operate(frame.spaces[number].made_valid(sizes[number]))

        self.passes += len(sizes)
        for number, bound in enumerate(self._pool.map(one, range(len(sizes)))):
            self.lower.add(number, [bound])
            own, sums = self._trials[number].all[-1]
            running = sums - frame.spaces[number].owning(own)
            running[[INVESTMENT, AREA]] = 0
            self.upper.add(number, Trial(own, running))

    def start_like(self, other: "Rounds") -> None:
        """From where the pathways with another kind of store have got to, or else from today."""
        if not other.passes:
            self.operate(self.frame.existing, None)
            return
        sizes = self.frame.existing.copy()
        for own, trials, theirs, space in zip(
            sizes, self._trials, other._trials, self.frame.spaces, strict=True
        ):
            trials.values, last, makers = (
                theirs.values,
                theirs.all[-1].sizes,
                len(space.year.makers),
            )
            own[:makers] = last[:makers]
            own[space.store] += (last - space.least)[makers:].sum()
        self.operate(sizes, None)

    def margins(self) -> list[Floats]:
        """How far inside each limit to aim."""
        return [trials.next_margins() for trials in self._trials]

    def run_in_full(self, built: Floats, ways: Ways) -> Plan:
        """With curved losses or wear, a mix is only a forecast. This is the real thing.

        If that leaves demand unmet, more is built.
        """
        plan = self._run(built, ways)
        if not plan.serves_all:
            # The solver's own tolerance can leave a unit a hair short of the peak.
            plan = self._run(np.minimum(built * (1 + _HAIR), self.frame.most), ways)
        return plan if plan.serves_all else self._run(self._backed_up(plan), ways)

    def _backed_up(self, plan: Plan) -> Floats:
        """Its builds, with as much more backup as it takes, by choice of one that is planned."""
        frame, built = self.frame, plan.built.copy()
        largest = np.array([space.most for space in frame.spaces])
        for number, (space, run) in enumerate(zip(frame.spaces, plan.schedules, strict=True)):
            hours = hours_of(space.year, run)
            for side in SIDES:
                backups = space.backups[side]
                added_kw = (frame.totals(built) - frame.totals(plan.built))[number, backups].sum()
                short_kw = hours.unmet_kw[side].max() * (1 + _HAIR) - added_kw
                serving = [
                    c for unit in backups for c in np.flatnonzero(frame.serving[number, unit])[::-1]
                ]
                for column in sorted(serving, key=lambda c: not built[c]) if short_kw > 0 else ():
                    more = built.copy()
                    more[column] = max(more[column] + short_kw, frame.smallest[column])
                    if (
                        not self.banned[column]
                        and (frame.totals(more) <= largest * (1 + 2 * _HAIR)).all()
                    ):
                        built = more
                        break
        return built

    def _run(self, built: Floats, ways: Ways) -> Plan:
        frame, in_force = self.frame, self.in_force(ways)
        schedules = list(self._pool.map(_schedule, frame.periods, frame.totals(built), in_force))
        self.passes += sum(4 if len(each.passes) > 1 else 1 for each in schedules)
        sums = frame.owning(built, exactly=True) + [each.sums for each in schedules]
        yearly, excess, serves_all = sums @ AIM, [], True
        for number, (period, plan) in enumerate(zip(frame.periods, schedules, strict=True)):
            over = [each.weights @ sums[number] - each.allowance for each in period.strict_limits]
            excess.append(np.where(in_force[number] & (np.array(over) > 1e-9), over, 0.0))
            yearly[number] += excess[-1] @ [limit.dearest for limit in period.limits]
            if period.falls_short or not plan.sums[[UNMET_HEAT, UNMET_COLD]].any():
                self.upper.add(number, Trial(plan.sizes, plan.sums))
            else:
                serves_all = False
        cost = float(frame.shares / frame.mwh @ yearly)
        return Plan(frame, built, ways, schedules, excess, cost, serves_all)


def _schedule(period: Period, sizes: Floats, in_force: Mask) -> Schedule:
    """What the law asks for is in the dispatch where a dispatch can say it."""
    own = {key: bound for key, bound in period.bounds.items() if key in YEARLY_LIMITS}
    others = []
    for place, condition in period.conditions.items():
        if not in_force[place]:
            continue
        if (condition.of, condition.relation) == (("renewable",), "at_least"):
            key = "min_renewable_heat_share"
            own[key] = max(own.get(key, 0), condition.bound)
        else:
            others.append(period.running_limit(place))
    return schedule(period.year, sizes, Dispatch(strategy="optimal", **own), more_limits=others)
