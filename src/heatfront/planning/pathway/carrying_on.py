"""What a pathway is compared with: today's plant, kept as it is."""

from collections.abc import Sequence

import numpy as np

from heatfront.appraisal.figures import Appraisal
from heatfront.appraisal.vintages import Built, appraisal_at, size_at
from heatfront.model.designs import Designs, dispatch_column
from heatfront.model.firm import firm_of
from heatfront.model.hours import Hours
from heatfront.model.milestones import Milestone
from heatfront.model.plant import Dispatch
from heatfront.operation.ways import run_hours
from heatfront.planning.baseline import baseline_units

_ROUNDING = 1e-9


def carry_on(milestones: Sequence[Milestone]) -> tuple[Built, list[Appraisal]]:
    built: list[tuple[Milestone, dict[str, float]]] = []
    figures = []
    for now in milestones:
        case, added = now.case, dict[str, float]()
        built.append((now, added))
        for unit in case.technologies:
            lacking = now.before_retiring.get(unit.name, 0) - size_at(unit, now, built)
            added[unit.name] = lacking if lacking > _ROUNDING else 0.0
        backups = baseline_units(case)
        if firm := firm_of(case):
            short_kw = firm.needed_kw - firm.capacity_kw(_design(now, built).sizes).item()
            if short_kw > _ROUNDING * firm.needed_kw:
                added[backups["heat"].name] += short_kw
        for side, unit in backups.items():
            if not any(size_at(each, now, built) for each in case.technologies.making(side)):
                added[unit.name] += case.demand(side).kw.max()
        hours = _hours(now, built)
        if any(kw.any() for kw in hours.unmet_kw.values()):
            for side, unit in backups.items():
                added[unit.name] += hours.unmet_kw[side].max()
            hours = _hours(now, built)
        figures.append(appraisal_at(now, built, hours.summed(case.parameters, case.departures)))
    return built, figures


def _design(now: Milestone, built: Built) -> Designs:
    sizes = {unit.name: np.array([size_at(unit, now, built)]) for unit in now.case.technologies}
    return Designs(sizes, dispatch_column([Dispatch(strategy="optimal")]))


def _hours(now: Milestone, built: Built) -> Hours:
    return run_hours(now.case.drivers, _design(now, built), now.case.parameters)
