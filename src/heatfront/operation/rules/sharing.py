"""Running many designs: each distinct piece of work once."""

import numpy as np

from heatfront.base.arrays import Floats, Indices, Mask
from heatfront.operation.rules.records import DESIGN, PEAK_COUNT, PLANS, SKIPPABLE, TOTALS
from heatfront.operation.rules.year import Year
from heatfront.physics.drivers import Drivers

# A store that holds more than so many hours of the mean load is seldom empty when the year starts.
_SEASONAL_HOURS = 100
_MIXERS = np.random.default_rng(0).integers(2**63, size=DESIGN.height, dtype=np.uint64) | 1


def run_once_each(year: Year, drivers: Drivers, matrix: Floats) -> Floats:
    """Each design's totals, with no work repeated that plants share. It writes into `matrix`."""
    # Plants that differ only in which peak unit is to be sized run alike, so all run as the first.
    peak_kw = matrix[DESIGN.rows("peak_kw")]
    lone = np.isinf(peak_kw).any(axis=0) & (np.count_nonzero(peak_kw, axis=0) == 1)
    runs_as_first = np.where(lone, peak_kw.argmax(axis=0), 0)
    peak_kw[0, lone], peak_kw[1:, lone] = np.inf, 0
    # If the peak units alone can drive the absorption chiller, and it runs first, the cold made
    # depends on nothing but the chillers' sizes, and is read off the duration curve. Plants that
    # differ only in their compression chiller are then run once.
    absorption_kw, compression_kw, ahead_kw = (
        matrix[DESIGN.row(name)]
        for name in ("absorption_kw", "compression_kw", "ahead_of_absorption_kw")
    )
    apart = (matrix[DESIGN.row("all_peak_kw")] >= absorption_kw * year.shared.drive_per_cold) & (
        ahead_kw == 0
    )
    apart &= not year.weighted
    chillers_kw = [np.zeros(apart.sum()), absorption_kw[apart], compression_kw[apart]]
    compression_kw[apart] = 0
    matrix[DESIGN.row("counts_cold")] = ~apart

    distinct, which = _distinct(matrix, _SEASONAL_HOURS * year.mean_kw)
    totals = year.close(matrix.take(distinct, axis=1))[1].take(which, axis=1)

    cold_kwh, left_kwh, unmet_kwh = _above(drivers.cold_kw, np.cumsum(chillers_kw, axis=0))
    totals[TOTALS.row("absorption_kwh"), apart] = cold_kwh - left_kwh
    totals[TOTALS.row("compression_kwh"), apart] = left_kwh - unmet_kwh
    totals[TOTALS.row("unmet_cold_kwh"), apart] = unmet_kwh
    for unit in range(1, PEAK_COUNT):
        _hand_over(year, totals, runs_as_first == unit, unit)
    return totals


def _hand_over(year: Year, totals: Floats, plants: Mask, unit: int) -> None:
    """Give a peak unit the totals of the first, which ran in its place."""
    first, own = TOTALS.row("peak_kwh"), TOTALS.row("peak_kwh", unit)
    moves = {first: own} | {
        row: year.weighted.get((own, factor))
        for (total, factor), row in year.weighted.items()
        if total == first
    }
    for source, target in moves.items():
        if target is not None:
            totals[target, plants] = totals[source, plants]
        totals[source, plants] = 0


def _above(load_kw: Floats, sizes_kw: Floats) -> Floats:
    """For each size, the energy of the load that lies above it."""
    rising = np.sort(load_kw)
    from_here = np.append(np.cumsum(rising[::-1])[::-1], 0)
    sizes_kw = np.minimum(sizes_kw, rising[-1])
    first = np.searchsorted(rising, sizes_kw, side="right")
    return np.asarray(from_here[first] - sizes_kw * (len(rising) - first))


def _distinct(matrix: Floats, seasonal_kwh: float) -> tuple[Indices, Indices]:
    """One plant for each distinct design, and for every plant its place among those.

    They come sorted, so that plants which need the same laps, plans and steps share blocks.
    """
    varying = [row for row in matrix if (row != row[0]).any()]
    kind = 2 ** np.arange(len(SKIPPABLE)) @ (matrix[SKIPPABLE] > 0)
    kind += matrix[DESIGN.row("needs_plans")].astype(int) << len(SKIPPABLE)
    kind += (matrix[DESIGN.row("store_kwh")] > seasonal_kwh) << (len(SKIPPABLE) + len(PLANS))
    base_kw = matrix[DESIGN.row("ramped_kw")] + matrix[DESIGN.rows("base_kw")].sum(axis=0)
    # One number that mixes all its bits brings equal plants together, and is quick to sort by.
    mixed = np.zeros(len(kind), np.uint64)
    for row, mixer in zip(varying, _MIXERS, strict=False):
        bits = row.view(np.uint64)
        mixed += (bits ^ bits >> 32) * mixer
    order = np.lexsort([mixed, base_kw, kind])
    is_new = np.zeros(len(order), dtype=bool)
    is_new[0] = True
    for row in varying:
        is_new[1:] |= np.diff(row.view(np.uint64)[order]) != 0
    which = np.empty_like(order)
    which[order] = np.cumsum(is_new) - 1
    return order[is_new], which
