"""The selection as a whole: search, search again from what was found, try all, and choose."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from math import ceil
from typing import Any

import numpy as np

from heatfront.base.arrays import Mask
from heatfront.base.progress import progress_bar
from heatfront.base.schema import Model
from heatfront.catalogue.technologies import technologies
from heatfront.cube.cluster import Workers, connect
from heatfront.cube.tasks import run_tasks
from heatfront.search.families import relative_plants
from heatfront.search.grid import Grid
from heatfront.search.selected import Kind, SelectedDesigns
from heatfront.search.selection import greedy
from heatfront.search.selection.draws import Draw, draws, sites_for
from heatfront.search.selection.keys import Selection
from heatfront.search.selection.work import joined, search_case, try_case
from heatfront.search.variation import REACH

Runner = Callable[
    [Callable[[Draw, SelectedDesigns], Any], Iterable[Draw], SelectedDesigns], list[Any]
]
# The first searches start from the grid's families. The rest start from what those found.
_FIRST_SHARE = 0.3
# Sites with sources are the rarer, and get this share of the cases.
_SOURCES_SHARE = 0.6


class Outcome(Model):
    """How the selection went for one kind of case."""

    with_cold: bool
    with_sources: bool
    found: int
    kept: int
    median_gap: float
    """Over all stretches of the fronts that were tried: the share by which the best plant that is
    kept costs more than the best that was found."""
    p90_gap: float

    def in_words(self) -> str:
        kind = "With cold" if self.with_cold else "Without cold"
        kind += ", beside waste heat or water" if self.with_sources else ""
        return (
            f"{kind}: {self.kept:,} of the {self.found:,} plants that were found. Along nine "
            f"tenths of the fronts, one of them is within {self.p90_gap * 100:.1f} % of the best."
        )


@dataclass(frozen=True)
class Selected:
    plants: dict[Kind, SelectedDesigns]
    outcomes: list[Outcome]


def kinds_of(grid: Grid, keys: Selection) -> list[Kind]:
    """Those without sources come first, because the others build on their plants."""
    return [
        Kind(with_cold, with_sources)
        for with_sources in (False, True)[: 1 + bool(grid.site_plants)]
        for with_cold in (False, True)
        if sites_for(grid, keys, with_cold=with_cold)
    ]


def select(grid: Grid, keys: Selection, workers: Workers, *, progress: bool = False) -> Selected:
    """The same grid and keys give the same plants, whoever does the work."""
    kinds, outcomes = kinds_of(grid, keys), []
    plants: dict[Kind, SelectedDesigns] = {}
    total = sum(sum(_counts(keys, kind)) for kind in kinds)
    title = f"Selecting the plants of {grid.cube_name} ({total:,} cases)"
    with progress_bar(title, total, show=progress) as advance, connect(workers) as client:

        def run(function: Any, cases: Iterable[Draw], table: SelectedDesigns) -> list[Any]:
            tasks = ((number, (draw, table)) for number, draw in enumerate(cases))
            done = {}
            for number, result in run_tasks(client, function, tasks, workers.patience_seconds):
                done[number] = result
                advance(1)
            return [done[number] for number in sorted(done)]

        for kind in kinds:
            plants[kind], outcome = _select_kind(grid, keys, kind, plants, run)
            outcomes.append(outcome)
    return Selected(plants, outcomes)


def _counts(keys: Selection, kind: Kind) -> tuple[int, int, int]:
    """The cases of the two stages of search, and of the trial."""
    share = _SOURCES_SHARE if kind.with_sources else 1
    searches, trials = ceil(share * keys.searches), ceil(share * keys.trials)
    first = ceil(_FIRST_SHARE * searches)
    return first, searches - first, trials


def _select_kind(
    grid: Grid, keys: Selection, kind: Kind, earlier: dict[Kind, SelectedDesigns], run: Runner
) -> tuple[SelectedDesigns, Outcome]:
    families = grid.families(None, with_site_plants=kind.with_sources)
    stepped = relative_plants(families, with_cold=kind.with_cold)
    lattice = SelectedDesigns.from_columns(stepped.by_name(), len(stepped))
    first, second, trials = (
        draws(grid, keys, kind, count, stage) for stage, count in enumerate(_counts(keys, kind))
    )
    # A site with sources has the plants of one without. And most of the plants that are good
    # without cold stay so with a compression chiller.
    given = earlier.get(Kind(kind.with_cold)) if kind.with_sources else None
    uncooled = earlier.get(Kind(False, kind.with_sources))
    fixed = _union([_plainest(lattice), given])
    found = _union([fixed, uncooled and _with_compression_chiller(uncooled)])
    start = _union([found, lattice])
    found = _union([found, *run(partial(search_case, reach=REACH), first, start)])
    found = _union([found, *run(partial(search_case, reach=1), second, found)])
    found = _union([found, _with_other_peak_unit(found)])
    near = joined(run(try_case, trials, found))

    kept, old = _among(found, fixed), _among(found, given)
    kept[greedy.choose(near, kept, keys.most_plants - int((kept & ~old).sum()))] = True
    gaps = greedy.gaps_left(near, kept)
    median, p90 = np.percentile(gaps, [50, 90]) if len(gaps) else (0, 0)
    chosen = found.take(kept & ~old)
    return chosen, Outcome(
        **kind._asdict(), found=len(found), kept=len(chosen), median_gap=median, p90_gap=p90
    )


def _union(tables: list[SelectedDesigns | None]) -> SelectedDesigns:
    given = [table for table in tables if table is not None]
    return SelectedDesigns.distinct(SelectedDesigns.stack(given).by_name())


def _with_compression_chiller(plants: SelectedDesigns) -> SelectedDesigns:
    (chiller,) = technologies().run_by("compression")
    return SelectedDesigns(plants.steps | {chiller.name: np.ones(len(plants))}, plants.switches)


def _among(plants: SelectedDesigns, others: SelectedDesigns | None) -> Mask:
    def rows(table: SelectedDesigns) -> Iterable[tuple[float, ...]]:
        return zip(*(column.tolist() for column in table.by_name().values()), strict=True)

    known = set() if others is None else set(rows(others))
    return np.array([row in known for row in rows(plants)], dtype=bool)


def _with_other_peak_unit(plants: SelectedDesigns) -> SelectedDesigns:
    """Such twins run alike, so trying them costs next to nothing."""
    names = [unit.name for unit in technologies().run_by("peak")]
    turned = {
        name: plants.steps[other] for name, other in zip(names, np.roll(names, 1), strict=True)
    }
    return SelectedDesigns(plants.steps | turned, plants.switches)


def _plainest(lattice: SelectedDesigns) -> SelectedDesigns:
    """The smallest and the largest plant of each make-up of up to two units beside the peak unit.

    So every list of technologies that the families can serve is still served.
    """
    steps = np.array(list(lattice.steps.values()))
    closing = {unit.name for unit in technologies().run_by("peak", "compression")}
    counted = steps[[name not in closing for name in lattice.steps]]
    make_up = 2 ** np.arange(len(steps)) @ (steps > 0)
    rows = np.flatnonzero((counted > 0).sum(axis=0) <= 2)
    rows = rows[np.lexsort((counted.sum(axis=0)[rows], make_up[rows]))]
    changes = np.diff(make_up[rows], prepend=-1, append=-1) != 0
    return lattice.take(rows[changes[:-1] | changes[1:]])
