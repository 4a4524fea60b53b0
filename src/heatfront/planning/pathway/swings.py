"""What each uncertain value alone does to a pathway's cost, if it is built and run as planned."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from heatfront.appraisal.vintages import appraisal_at
from heatfront.model.milestones import Milestone, discount_factors
from heatfront.planning.pathway.workings import Workings
from heatfront.planning.sensitivity.ranges import uncertain_values
from heatfront.planning.sensitivity.results import Swing


def swings_of(workings: Workings, used: Collection[str]) -> list[Swing]:
    """The widest first. Each milestone has its own range, and a swing names that of the first."""
    milestones = workings.milestones
    # A range that the planner gave is for today's value, and need not take in a later one.
    keys = milestones[0].case.scenario.sensitivity.model_copy(update={"ranges": {}})
    ranges = [uncertain_values(keys, now.case.parameters, used) for now in milestones]
    swings = []
    for values in zip(*ranges, strict=True):
        key = values[0].key
        low = _lcoe(workings, key, [each.low for each in values])
        high = _lcoe(workings, key, [each.high for each in values])
        ends = {"lcoe_at_low_eur_per_mwh": low, "lcoe_at_high_eur_per_mwh": high}
        swings.append(Swing.model_validate(values[0]._asdict() | ends))

    def width(swing: Swing) -> float:
        return abs(swing.lcoe_at_high_eur_per_mwh - swing.lcoe_at_low_eur_per_mwh)

    return sorted((swing for swing in swings if width(swing) > 1e-9), key=width, reverse=True)


def _lcoe(workings: Workings, key: str, values: Sequence[float]) -> float:
    def changed(now: Milestone, value: float) -> Milestone:
        parameters = now.case.parameters.with_derived(key, value, "An end of its range")
        return replace(now, case=replace(now.case, parameters=parameters))

    built = [
        (changed(now, value), sizes)
        for (now, sizes), value in zip(workings.built, values, strict=True)
    ]
    factors = discount_factors([now.span for now, _ in built], [now.case for now, _ in built])
    present_eur, present_mwh = 0.0, 0.0
    for (now, _), flows, yearly in zip(built, workings.flows, factors, strict=True):
        figures, weight = appraisal_at(now, built, flows), float(yearly.sum())
        present_eur += weight * figures.cost_eur_per_year.item()
        present_mwh += weight * figures.supplied_mwh.item()
    return present_eur / present_mwh
