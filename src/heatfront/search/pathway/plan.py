"""A pathway that has been run and priced."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from heatfront.appraisal.figures import Appraisal
from heatfront.appraisal.vintages import Built, appraisal_at
from heatfront.base.arrays import Floats
from heatfront.model.designs import Designs, dispatch_column
from heatfront.operation.optimal.limits import YearlyLimit
from heatfront.operation.optimal.simulate import Schedule, flows_of
from heatfront.search.pathway.frame import Frame

Ways = tuple[tuple[int, ...], ...]
"""For each milestone and each of its duties, the way in which it is met. Below zero, any way."""


class Plan(NamedTuple):
    frame: Frame
    built: Floats
    """The size of each of the frame's builds."""
    ways: Ways
    schedules: list[Schedule]
    excess: list[Floats]
    """How far each milestone is beyond each limit."""
    cost: float
    """In €/MWh, with any excess at its limit's dearest."""
    serves_all: bool
    """Whether it meets all the demand that its largest plants could."""

    @property
    def meets_limits(self) -> bool:
        return self.serves_all and not any(each.any() for each in self.excess)

    def broken(self) -> Iterator[tuple[int, YearlyLimit, int]]:
        """Each limit that it misses, between the number of its milestone and its place there."""
        for number, (period, excess) in enumerate(
            zip(self.frame.periods, self.excess, strict=True)
        ):
            for place in np.flatnonzero(excess).tolist():
                yield number, period.limits[place], place

    def by_milestone(self) -> Built:
        sizes: list[dict[str, float]] = [{} for _ in self.frame.periods]
        for build, size in zip(self.frame.builds, self.built.tolist(), strict=True):
            sizes[build.milestone][self.frame.problem.units[build.unit].name] = size
        return [(p.milestone, own) for p, own in zip(self.frame.periods, sizes, strict=True)]

    def design(self, number: int) -> Designs:
        year, plan = self.frame.periods[number].year, self.schedules[number]
        return Designs(year.by_name(plan.sizes), dispatch_column([plan.dispatch]))

    def appraisal(self, number: int) -> Appraisal:
        period = self.frame.periods[number]
        flows = flows_of(period.year, self.schedules[number])
        return appraisal_at(period.milestone, self.by_milestone(), flows)
