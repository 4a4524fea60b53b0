"""The figures of a plant whose units were built in different years, each at its own prices."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from heatfront.appraisal.figures import Appraisal
from heatfront.appraisal.ledger import Effect, Line, coefficients_of
from heatfront.appraisal.lines import building_lines, connection_lines, standing_lines
from heatfront.base.arrays import Floats
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import Technology
from heatfront.model.flows import Flows
from heatfront.model.milestones import Milestone

Built = Sequence[tuple[Milestone, Mapping[str, float]]]
"""Each milestone, with the size that is built there of each technology."""
_PAID_ONCE = (Effect.INVESTMENT, Effect.GRANT)


def serving(unit: Technology, now: Milestone, built: Built) -> list[tuple[Milestone, float]]:
    """The builds of a unit that stand at a milestone."""
    return [
        (then, size)
        for then, sizes in built
        if (size := sizes.get(unit.name)) and now.still_has(unit, then)
    ]


def size_at(unit: Technology, now: Milestone, built: Built) -> float:
    return now.case.parameters.existing(unit) + sum(size for _, size in serving(unit, now, built))


def appraisal_at(now: Milestone, built: Built, flows: Flows) -> Appraisal:
    """Of a table's only plant. Its investment is that of this milestone alone."""

    def owning(unit: Technology, size: Floats, parameters: Parameters) -> Iterator[Line]:
        yield from standing_lines(unit, np.array([parameters.existing(unit)]), parameters)
        yield from connection_lines(unit, size, parameters)
        for then, added in serving(unit, now, built):
            for line in building_lines(unit, np.array([added]), then.case.parameters):
                yield _as_of(line, then.case.parameters, is_new=then is now)

    return Appraisal(flows, now.case.parameters, owning)


def _as_of(line: Line, parameters: Parameters, *, is_new: bool) -> Line:
    known = coefficients_of(line, parameters).items()
    kept = {effect: amount for effect, amount in known if is_new or effect not in _PAID_ONCE}
    return line._replace(coefficients=lambda _: kept)
