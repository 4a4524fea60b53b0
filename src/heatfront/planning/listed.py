"""The scenario's own `plants`, run so that a report can set them beside a search's answer."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from heatfront.appraisal.figures import Appraisal
from heatfront.base.errors import InputError
from heatfront.model.case import Case
from heatfront.model.flows import Flows
from heatfront.model.plant import PlantResult
from heatfront.operation.ways import run
from heatfront.planning.baseline import baseline_hours
from heatfront.planning.evaluate import designs_of
from heatfront.planning.plants import plant_results


class Listed(NamedTuple):
    """Both are by a plant's index in the scenario."""

    plants: dict[int, PlantResult]
    refusals: dict[int, str]
    """Why each of the others cannot be run."""


def listed_plants(case: Case) -> Listed:
    """Unlike `evaluate`, one plant that cannot be run does not stop the rest."""
    listed = Listed({}, {})
    if not case.scenario.plants:
        return listed
    parameters = case.parameters
    baseline = Appraisal(baseline_hours(case).summed(parameters, case.departures), parameters)
    for indices, flows in _batches(case, range(len(case.scenario.plants)), listed.refusals):
        plants = plant_results(case, Appraisal(flows, parameters), baseline)
        for index, plant in zip(indices, plants, strict=True):
            if plant.heat.supplied_mwh > 0:
                listed.plants[index] = plant
            else:
                listed.refusals[index] = "it supplies no heat."
    return listed


def _batches(
    case: Case, indices: Sequence[int], refusals: dict[int, str]
) -> Iterator[tuple[Sequence[int], Flows]]:
    """Plants run quickest together, so a batch is only halved when one of its plants is refused."""
    try:
        designs = designs_of(case, [case.scenario.plants[index] for index in indices])
        yield indices, run(case.drivers, designs, case.parameters)
    except InputError as error:
        if len(indices) == 1:
            refusals[indices[0]] = error.problems[0].message
            return
        yield from _batches(case, indices[: len(indices) // 2], refusals)
        yield from _batches(case, indices[len(indices) // 2 :], refusals)
