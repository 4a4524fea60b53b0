"""A plan as the search sees it: what may be built when, and each milestone's year and limits."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from heatfront.appraisal.lines import connection_lines, standing_lines
from heatfront.base.arrays import Floats, Mask
from heatfront.base.errors import InputError
from heatfront.base.threads import on_every_core
from heatfront.catalogue.rule_sets import Condition
from heatfront.model.firm import firm_of
from heatfront.model.milestones import Milestone, discounted_mwh
from heatfront.operation.optimal.limits import YearlyLimit, ruled_out, yearly_limit
from heatfront.operation.optimal.year import COST, SUMS, OptimalYear
from heatfront.search.exact.bounds import Bounds
from heatfront.search.exact.front import check_has_units
from heatfront.search.exact.ladders import Ladder, building_ladder, ladder_of, owning_sums
from heatfront.search.exact.problem import (
    LIMIT_KEYS,
    MARGIN,
    check_can_be_firm,
    field_required,
    growing_units,
    is_short,
)
from heatfront.search.exact.refusals import OF_DEAREST
from heatfront.search.exact.space import Range, Space, range_of
from heatfront.search.families import size_at_step_one
from heatfront.search.pathway.duties import duties_of, legal_limit

# Straight pieces may miss a curve by so many times more than in a single year. There are many more.
_COARSER = 2
EVERY_LIMIT = "*"


class Build(NamedTuple):
    """One unit at one milestone. The ladder's costs are for a year."""

    milestone: int
    unit: int
    ladder: Ladder
    serves: Mask
    """At which milestones."""
    weight: float
    """Of all of those together."""


class Period:
    """One milestone. Its spaces hold its total sizes, with one space for each kind of new store."""

    def __init__(self, milestone: Milestone, year: OptimalYear, soft: str | None) -> None:
        self.milestone, self.year, self._soft = milestone, year, soft
        self.weight, search = milestone.weight, milestone.case.scenario.search
        self.bounds = {k: bound for k in LIMIT_KEYS if (bound := getattr(search, k)) is not None}
        self.limits: list[YearlyLimit] = []
        self.strict_limits: list[YearlyLimit] = []
        """Without the margin."""
        for key, bound in self.bounds.items():
            self._add(*(yearly_limit(key, bound, year.demand_mwh, each) for each in (MARGIN, 0)))
        self.duties = duties_of(milestone, year)
        self.conditions: dict[int, Condition] = {}
        """By the place of its limit."""
        self.ways = [[[self._add_legal(c) for c in way] for way in duty] for duty in self.duties]
        """For each duty and each of its ways, the places of its limits."""
        self.spaces: list[Space] = []
        self.falls_short = False
        self.standing_eur = sum(
            owning_sums(year, index, np.array([size]), standing_lines)[0, COST]
            for index, unit in enumerate(year.units)
            if (size := year.parameters.existing(unit))
        )
        self.fees = np.array(
            [
                owning_sums(year, index, np.ones(1), connection_lines)[0, COST]
                for index in range(len(year.units))
            ]
        )
        """For a year and each unit of size, whenever it was built."""

    def _add(self, limit: YearlyLimit, strict: YearlyLimit) -> int:
        factor = OF_DEAREST if self._soft in (limit.key, EVERY_LIMIT) else 1
        self.limits.append(limit._replace(dearest=factor * limit.dearest))
        self.strict_limits.append(strict)
        return len(self.limits) - 1

    def _add_legal(self, condition: Condition) -> int:
        case = self.milestone.case
        place = self._add(*(legal_limit(condition, case, margin) for margin in (MARGIN, 0)))
        self.conditions[place] = condition
        return place

    def running_limit(self, place: int) -> YearlyLimit:
        """A legal limit as a plant is run by it, with less margin than the search keeps."""
        return legal_limit(self.conditions[place], self.milestone.case, MARGIN / 20)

    def in_force(self, chosen: Sequence[int]) -> Mask:
        """Which limits hold, if each duty is met in the way chosen. Below zero, none is chosen."""
        held = np.array([place not in self.conditions for place in range(len(self.limits))], bool)
        for ways, way in zip(self.ways, chosen, strict=True):
            held[ways[way] if way >= 0 else []] = True
        return held

    def sole_ways(self) -> list[int]:
        return [0 if len(ways) == 1 else -1 for ways in self.ways]

    def lay_out(
        self, ranges: list[Range], ones: Floats, dearest: Floats, stores: list[int]
    ) -> None:
        """`dearest` is units × sums: the most that having more of each can cost this year."""
        case, tolerance = self.milestone.case, _tolerance_eur(self)

        def ladder(index: int, grows: bool) -> Ladder:
            least, _, most, _ = ranges[index]
            ends = (least, 0.0, most if grows else least)
            return ladder_of(self.year, index, *ends, tolerance, straight=dearest[index])

        first_store = len(self.year.makers)
        fixed = [ladder(index, index < first_store) for index in range(len(ranges))]
        is_open = [each.is_open for each in ranges]
        by_store = {
            s: [ladder(i, True) if i == s else it for i, it in enumerate(fixed)] for s in stores
        }
        years = self._within_the_limits(), self.year
        for self.year in years:
            self.spaces = [
                Space(self.year, ladders, is_open, ones, store, firm_of(case))
                for store, ladders in by_store.items()
            ]
            self.falls_short = all(is_short(space) for space in self.spaces)
            if not self.falls_short:
                break
        try:
            check_can_be_firm(self.spaces[0])
        except InputError as error:
            place, message = error.problems[0]
            raise InputError(place, f"in {self.milestone.year}, {message}") from None
        if (layout := case.scenario.search.layout) and layout.endswith("solar"):
            for both in zip(*(field_required(self.spaces[0], s) for s in (1, 1e-3)), strict=True):
                self._add(*both)
        self.makers = [Bounds(space) for space in self.spaces]

    def _within_the_limits(self) -> OptimalYear:
        """No mix of plants comes to 100 % if any of them has burnt some gas."""
        barred = np.zeros(self.year.fleet.available.shape, dtype=bool)
        for limit, holds in zip(self.strict_limits, self.in_force(self.sole_ways()), strict=True):
            if holds and limit.allowance <= 0 and self._soft not in (limit.key, EVERY_LIMIT):
                barred |= ruled_out(self.year, limit)
        return self.year.without_output_of(barred) if barred.any() else self.year


def _tolerance_eur(period: Period) -> float:
    tolerance = period.milestone.case.scenario.search.tolerance_eur_per_mwh
    return _COARSER * tolerance * period.year.demand_mwh


class PlanProblem:
    def __init__(self, milestones: Sequence[Milestone], soft: str | None = None) -> None:
        """`soft` is the key of limits that give way before the others do, or `EVERY_LIMIT`."""
        cases = [each.case for each in milestones]
        for case in cases:
            case.need_power_price(case.existing)
            check_has_units(case)
        names = frozenset().union(*(case.available for case in cases))
        self.periods = on_every_core(
            lambda each: Period(
                each, OptimalYear(each.case.drivers, each.case.parameters, names), soft
            ),
            milestones,
        )
        self.tolerance = cases[0].scenario.search.tolerance_eur_per_mwh
        self.mwh = discounted_mwh(milestones)
        self.units = self.periods[0].year.units
        steps = [
            [size_at_step_one(unit, case.drivers, case.parameters) for unit in self.units]
            for case in cases
        ]
        self.ones: Floats = np.where(np.any(steps, axis=0), np.max(steps, axis=0), 1.0)
        own = [self._own_ranges(period) for period in self.periods]
        room = np.max([[each.most - each.least for each in ranges] for ranges in own], axis=0)
        totals = [_total_ranges(*each, room) for each in zip(self.periods, own, strict=True)]
        self.builds = [
            self._build(number, index, each.smallest, total.most - total.least)
            for number, ranges in enumerate(own)
            for index, (each, total) in enumerate(zip(ranges, totals[number], strict=True))
            if each.most > each.least
        ]
        stores = range(len(self.periods[0].year.makers), len(self.units))
        self.stores = [index for index in stores if room[index]] or [-1]
        """The kinds of new store. A pathway builds only one of them."""
        for number, period in enumerate(self.periods):
            period.lay_out(totals[number], self.ones, self._dearest(number), self.stores)

    def _own_ranges(self, period: Period) -> list[Range]:
        growing = growing_units(period.milestone.case)
        return [
            range_of(period.year, unit, one, unit.name in growing)
            for unit, one in zip(period.year.units, self.ones, strict=True)
        ]

    def _build(self, number: int, index: int, smallest: float, most: float) -> Build:
        period, unit = self.periods[number], self.units[index]
        serves = np.array([p.milestone.still_has(unit, period.milestone) for p in self.periods])
        weight = float(serves @ [each.weight for each in self.periods])
        ladder = building_ladder(period.year, index, smallest, most, _tolerance_eur(period))
        return Build(number, index, ladder, serves, weight)

    def _dearest(self, number: int) -> Floats:
        """A unit that is built for one milestone's sake is paid for at all that it serves."""
        period, sums = self.periods[number], np.zeros((len(self.units), len(SUMS)))
        for build in (each for each in self.builds if each.serves[number]):
            sums[build.unit] = build.ladder.steepest
            sums[build.unit, COST] *= build.weight / period.weight
        later = sum(each.weight * each.fees for each in self.periods[number:])
        sums[:, COST] += later / period.weight
        return sums

    def builds_with(self, store: int) -> list[Build]:
        is_maker = len(self.periods[0].year.makers).__gt__
        return [each for each in self.builds if is_maker(each.unit) or each.unit == store]


def _total_ranges(period: Period, own: list[Range], room: Floats) -> list[Range]:
    """What is built for one milestone stands at others, which would have no use for so much."""
    ranges = []
    for unit, each, more in zip(period.year.units, own, room.tolist(), strict=True):
        largest = period.year.parameters.value(unit.sized_key("max"))
        most = each.least + more if largest is None else min(each.least + more, largest)
        ranges.append(each._replace(most=max(most, each.least)))
    return ranges
