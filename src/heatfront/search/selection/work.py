"""What a worker does with one case: search for good plants, or try those that were found."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heatfront.appraisal.front import pareto_front, positions
from heatfront.base.arrays import Floats, Indices
from heatfront.model.case import Case
from heatfront.model.designs import Designs, Drafts
from heatfront.model.flows import Flows
from heatfront.operation.rules.simulate import simulate
from heatfront.search.limits import rank
from heatfront.search.listing import worth_listing
from heatfront.search.refine import Effort, evolve
from heatfront.search.selected import SelectedDesigns
from heatfront.search.selection.draws import Draw
from heatfront.search.space import is_permitted

SEARCHES_A_CASE, QUESTIONS_A_CASE = 4, 32
_EFFORT = Effort(rounds=9, plants=768, every_core=False)
# Of the peak load.
_LEAST_SPARED = 0.04
# Each front is cut into so many stretches, and every one needs a good plant.
STRETCHES = 36
# Only the best few plants of a stretch are reported, and none that is further off than this.
_MOST_REPORTED, WIDEST_GAP = 48, 0.08


class Nearness(NamedTuple):
    """Which plants come near which stretches of some fronts, as a sparse table."""

    plants: NDArray[np.int32]
    stretches: NDArray[np.int32]
    gaps: NDArray[np.float32]
    """By what share the plant costs more than the front does at the same CO2."""
    others: NDArray[np.float32]
    """For each stretch, the gap to assume for the best plant that is not reported."""


def search_case(draw: Draw, start: SelectedDesigns, *, reach: float) -> SelectedDesigns:
    """Plants along the fronts of a few questions, each improved from the best of `start`."""
    flows, found = _flows(draw.case, start.drafts(draw.case.drivers, draw.case.parameters)), []
    for number, case in enumerate(draw.questions(SEARCHES_A_CASE, flows)):
        permitted = flows.take(is_permitted(case, flows.designs.sizes))
        if not len(permitted):
            continue
        front = evolve(case, permitted, _EFFORT, draw.seed + number, reach)
        ranking = rank(case, front)
        if ranking.excess().any():
            continue
        count = worth_listing(ranking.cost, ranking.co2)
        where = positions(ranking.cost[:count], ranking.co2[:count])
        rows = np.unique(where.searchsorted(np.linspace(0, 1, STRETCHES)).clip(max=count - 1))
        found.append(front.designs.take(rows))
    if not found:
        return start.take([])
    case = draw.case
    return SelectedDesigns.of(_drafts(case, Designs.stack(found)), case.drivers, case.parameters)


def _drafts(case: Case, designs: Designs) -> Drafts:
    """A plant counts on its peak unit only where that has made the unit clearly smaller."""
    peaks = [unit.name for unit in case.technologies.run_by("peak")]
    peak_kw = np.sum([designs.sizes[name] for name in peaks], axis=0)
    unsized = dict.fromkeys(peaks, np.zeros(len(designs))) | {peaks[0]: peak_kw + np.inf}
    plain = _flows(case, Drafts(designs.with_sizes(unsized), np.zeros(len(designs))))
    spared_kw = plain.designs.sizes[peaks[0]] - peak_kw
    return Drafts(designs, np.where(spared_kw > _LEAST_SPARED * case.heat.kw.max(), peak_kw, 0))


def try_case(draw: Draw, plants: SelectedDesigns) -> Nearness:
    """The front of each question is that of all the plants together."""
    flows, parts = _flows(draw.case, plants.drafts(draw.case.drivers, draw.case.parameters)), []
    for case in draw.questions(QUESTIONS_A_CASE, flows):
        ranking = rank(case, flows)
        rows = np.flatnonzero(is_permitted(case, flows.designs.sizes) & (ranking.excess() == 0))
        if len(rows) and ranking.cost[rows].min() > 0:
            parts.append(_nearness(rows, ranking.cost[rows], ranking.co2[rows]))
    return joined(parts)


def joined(parts: list[Nearness]) -> Nearness:
    numbers, shares = np.zeros(0, np.int32), np.zeros(0, np.float32)
    parts = [Nearness(numbers, numbers, shares, shares), *parts]
    firsts = np.cumsum([0] + [len(part.others) for part in parts[:-1]], dtype=np.int32)
    moved = [p._replace(stretches=p.stretches + at) for p, at in zip(parts, firsts, strict=True)]
    return Nearness(*(np.concatenate(column) for column in zip(*moved, strict=True)))


def _flows(case: Case, drafts: Drafts) -> Flows:
    return simulate(
        case.drivers,
        drafts.designs,
        case.parameters,
        every_core=False,
        peak_planned_kw=drafts.planned_peak_kw,
        rough=True,
    )


def _nearness(rows: Indices, cost: Floats, co2: Floats) -> Nearness:
    front = pareto_front(cost, co2)
    front = front[: worth_listing(cost[front], co2[front])]
    rising = front[::-1]
    gaps = cost / np.interp(co2, co2[rising], cost[rising]) - 1
    near = np.flatnonzero(gaps < WIDEST_GAP)
    where = np.interp(co2[near], co2[rising], positions(cost[front], co2[front])[::-1])
    # A short front has fewer stretches. The first and the last are its ends alone.
    length = np.log(cost[front[-1]] / cost[front[0]]) + np.ptp(co2[front]) / abs(co2[front]).max()
    count = int(np.clip(length / 0.02, 1, STRETCHES)) if length > 0 else 1
    stretch = np.round(where * (count - 1)).astype(np.int32)
    order = np.lexsort((gaps[near], stretch))
    near, stretch = near[order], stretch[order]
    place = np.arange(len(near)) - stretch.searchsorted(stretch)
    others = np.full(count, WIDEST_GAP, np.float32)
    left_out = place == _MOST_REPORTED
    others[stretch[left_out]] = np.minimum(2 * gaps[near[left_out]] + 0.002, WIDEST_GAP)
    kept = place < _MOST_REPORTED
    return Nearness(
        rows[near[kept]].astype(np.int32),
        stretch[kept],
        gaps[near[kept]].astype(np.float32),
        others,
    )
