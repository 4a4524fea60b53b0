"""What a course's figures were worked out from, for a report that prices it again."""

from collections.abc import Sequence
from typing import NamedTuple

from heatfront.appraisal.vintages import Built
from heatfront.model.flows import Flows
from heatfront.model.milestones import Milestone, milestones_of
from heatfront.planning.pathway.results import Course, Pathway, operation_of


class Workings(NamedTuple):
    built: Built
    flows: Sequence[Flows]

    @property
    def milestones(self) -> list[Milestone]:
        return [now for now, _ in self.built]


def workings_of(result: Pathway) -> tuple[Workings, Workings]:
    """Of the plan, and of carrying on."""
    milestones, operation = milestones_of(result.request), operation_of(result)

    def built_in(course: Course) -> Built:
        return [
            (now, {unit.name: year.built[unit.size_key] for unit in now.case.technologies})
            for now, year in zip(milestones, course.years, strict=True)
        ]

    return (
        Workings(built_in(result), operation.plan),
        Workings(built_in(result.carrying_on), operation.carrying_on),
    )
