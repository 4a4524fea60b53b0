"""The sizes that one unit may have, and straight lines that never overstate what it costs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from heatfront.appraisal.ledger import COSTS, Effect, Ledger
from heatfront.appraisal.lines import Owning, building_lines, owning_lines
from heatfront.appraisal.size_curves import corners
from heatfront.base.arrays import Floats, Mask
from heatfront.operation.optimal.year import AREA, COST, INVESTMENT, SUMS, OptimalYear
from heatfront.physics import stores

_FINE_STEPS = 600
# A straight line may miss a unit's cost by this share of the tolerance, or of the cost itself.
_OF_TOLERANCE, _OF_COST = 0.08, 0.001
# Only for choosing rungs: what a MWh of a store's losses is worth at the clean end, in €.
_LOSS_EUR_PER_MWH = 600.0


@dataclass(frozen=True, eq=False)
class Ladder:
    """A unit's range of sizes, cut at rungs. Between rungs its costs count as straight."""

    rungs: Floats
    owning: Floats
    """Rungs × sums. The line between two rungs is never above the true sums."""
    fine_sizes: Floats
    fine_owning: Floats
    wear: Floats | None
    """At each rung, where the variable O&M follows the size. Likewise never too high."""
    loss_above_line_mw: Floats | None
    """Of a store: around each rung, the most by which its loss lies above the line."""
    skips_first_step: bool
    """Whether sizes between the first two rungs are too small to be offered."""

    @property
    def is_curved(self) -> bool:
        return len(self.rungs) > 2 or self.skips_first_step

    @property
    def steepest(self) -> Floats:
        """The most that one more unit of size adds to each sum."""
        steps = np.maximum(np.diff(self.fine_sizes), 1e-9)[:, None]
        return np.asarray((np.diff(self.fine_owning, axis=0) / steps).max(axis=0))

    def owning_at(self, size: float) -> Floats:
        sizes, owning = self.fine_sizes, self.fine_owning
        upper = min(max(int(sizes.searchsorted(size)), 1), len(sizes) - 1)
        share = (size - sizes[upper - 1]) / ((sizes[upper] - sizes[upper - 1]) or 1.0)
        return np.asarray(owning[upper - 1] + share * (owning[upper] - owning[upper - 1]))

    def slope_at(self, size: float) -> Floats:
        low, high = max(size * 0.98, self.rungs[0]), max(size * 1.02, self.fine_sizes[1])
        high = min(high, self.rungs[-1])
        return (self.owning_at(high) - self.owning_at(low)) / ((high - low) or 1.0)


def owning_sums(
    year: OptimalYear, index: int, sizes: Floats, lines: Owning = owning_lines
) -> Floats:
    """Sizes × sums, from the ledger."""
    unit = year.units[index]
    ledger = Ledger(lines(unit, sizes, year.parameters), len(sizes), year.parameters)
    sums = np.zeros((len(sizes), len(SUMS)))
    sums[:, COST], sums[:, INVESTMENT] = ledger.total(*COSTS), ledger.total(Effect.INVESTMENT)
    sums[:, AREA] = sizes if unit.role == "collector" else 0
    return sums


def ladder_of(
    year: OptimalYear,
    index: int,
    least: float,
    smallest: float,
    most: float,
    tolerance: float,
    more_rungs: Sequence[float] = (),
    straight: Floats | None = None,
) -> Ladder:
    """From `least` to `most`, with nothing between `least` and `smallest`.

    `tolerance` is that of the whole plant, in € a year. With `straight`, owning adds those sums for
    each unit of size, so that only how the unit runs can bend the ladder.
    """
    unit, parameters = year.units[index], year.parameters
    kinks = [*_running_kinks(year, index), *more_rungs]
    if straight is None:
        kinks += _cost_kinks(year, index, parameters.existing(unit))
    sizes, is_rung, skips = _fine_sizes(least, smallest, most, kinks)
    owning = owning_sums(year, index, sizes) if straight is None else np.outer(sizes, straight)

    wear, loss_mw = None, None
    curves = [owning[:, COST], owning[:, INVESTMENT] / 20]
    if unit.role == "store":
        held_mwh = sizes * stores.kwh_per_m3(unit, parameters) / 1000
        loss_mw = held_mwh * stores.loss_share_per_hour(unit, sizes, parameters)
        curves.append(loss_mw * year.hours * _LOSS_EUR_PER_MWH)
    elif np.ptp(each_mwh := year.wear_at(index, sizes)) > 0:
        wear = each_mwh
        curves.append(np.minimum(sizes * year.hours / 2000, year.demand_mwh) * wear)
    is_rung = _rungs(sizes, np.array(curves), _allowed(tolerance, owning), is_rung)

    rungs = sizes[is_rung]
    if wear is not None:
        wear = wear[is_rung] - _line_above(sizes, sizes * wear, is_rung) / np.maximum(rungs, 1e-9)
    above = None if loss_mw is None else _line_above(sizes, -loss_mw, is_rung)
    return Ladder(rungs, _lowered(sizes, owning, is_rung), sizes, owning, wear, above, skips)


def building_ladder(
    year: OptimalYear, index: int, smallest: float, most: float, tolerance: float
) -> Ladder:
    """Of what it costs to build one more such unit, from none to `most`."""
    sizes, is_rung, skips = _fine_sizes(0.0, smallest, most, _cost_kinks(year, index, 0.0))
    owning = owning_sums(year, index, sizes, building_lines)
    curves = np.array([owning[:, COST], owning[:, INVESTMENT] / 20])
    is_rung = _rungs(sizes, curves, _allowed(tolerance, owning), is_rung)
    return Ladder(
        sizes[is_rung], _lowered(sizes, owning, is_rung), sizes, owning, None, None, skips
    )


def _fine_sizes(
    least: float, smallest: float, most: float, kinks: Sequence[float]
) -> tuple[Floats, Mask, bool]:
    """With those that must be rungs, and whether the first step is skipped."""
    skips = least < smallest <= most
    ends = [least, smallest, most] if skips else [least, most]
    rungs = [*ends, *(size for size in kinks if ends[-2] < size < most)]
    added = (most - ends[-2]) * np.geomspace(1e-6, 1, _FINE_STEPS)[:-1]
    sizes = np.unique([*rungs, *(ends[-2] + added)]) if most > least else np.full(2, least)
    return sizes, np.isin(sizes, rungs), skips


def _allowed(tolerance: float, owning: Floats) -> Floats:
    return np.asarray(np.maximum(_OF_TOLERANCE * tolerance, _OF_COST * owning[:, COST]))


def _lowered(sizes: Floats, owning: Floats, is_rung: Mask) -> Floats:
    lowered = owning[is_rung]
    for which in np.flatnonzero(owning.any(axis=0)):
        lowered[:, which] -= _line_above(sizes, owning[:, which], is_rung)
    return lowered


def _cost_kinks(year: OptimalYear, index: int, old: float) -> list[float]:
    unit, parameters = year.units[index], year.parameters
    kinks = [old + size for size in corners(parameters.value(unit.sized_key("cost_eur_per")))]
    return kinks + corners(parameters.value(unit.sized_key("fixed_om_eur_per")))


def _running_kinks(year: OptimalYear, index: int) -> list[float]:
    unit, parameters = year.units[index], year.parameters
    kinks = corners(parameters.value(unit.key("variable_om_eur_per_mwh")))
    most_kw, hours = (parameters.value(unit.key(key)) for key in ("max_power_kw", "min_fill_hours"))
    if most_kw and hours and (kwh_per_m3 := stores.kwh_per_m3(unit, parameters)):
        kinks.append(most_kw * hours / kwh_per_m3)
    return kinks


def _rungs(sizes: Floats, curves: Floats, allowed: Floats, is_rung: Mask) -> Mask:
    """Add a rung where the lines are furthest off, until they are near enough everywhere."""
    while True:
        off = sum(np.abs(np.interp(sizes, sizes[is_rung], c[is_rung]) - c) for c in curves)
        worst = np.argmax(off / allowed)
        if (off / allowed)[worst] <= 1:
            return is_rung
        is_rung[worst] = True


def _line_above(sizes: Floats, values: Floats, is_rung: Mask) -> Floats:
    """For each rung, the most by which the lines on either side of it lie above the values."""
    above = np.interp(sizes, sizes[is_rung], values[is_rung]) - values
    above[above < 1e-10 * np.abs(values)] = 0
    by_step = np.maximum.reduceat(above, np.flatnonzero(is_rung)[:-1])
    return np.asarray(np.maximum(np.append(by_step, 0), np.append(0, by_step)))
