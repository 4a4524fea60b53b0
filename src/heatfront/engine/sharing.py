"""Running many designs: each distinct piece of work once, on every core."""

import numpy as np

from heatfront.columns import Columns, Floats, Indices, row_count, stack, take
from heatfront.engine.records import LANES, Has
from heatfront.engine.year import Year
from heatfront.physics.drivers import Drivers

_TASKS_PER_THREAD = 3
_FEWEST_BLOCKS_PER_TASK = 12


def run_once_each(year: Year, drivers: Drivers, designs: Columns, every_core: bool) -> Columns:
    """Each design's totals, with no work repeated that plants share."""
    # Plants that differ only in what their peak unit burns run alike, so each pair is run once.
    gas_only = np.isinf(designs["gas_boiler_kw"]) & (designs["electric_boiler_kw"] == 0)
    designs["gas_boiler_kw"] = np.where(gas_only, 0, designs["gas_boiler_kw"])
    designs["electric_boiler_kw"] = np.where(gas_only, np.inf, designs["electric_boiler_kw"])
    # If the peak units alone can drive the absorption chiller, and it runs first, the cold made
    # depends on nothing but the chillers' sizes, and is read off the duration curve. Plants that
    # differ only in their compression chiller are then run once.
    drive_kw = designs["absorption_chiller_kw"] * year.shared.drive_per_cold
    apart = designs["gas_boiler_kw"] + designs["electric_boiler_kw"] >= drive_kw
    apart &= designs["ahead_of_absorption_kw"] == 0
    apart &= not drivers.electricity_weights
    chillers_kw = [designs[f"{kind}_chiller_kw"][apart] for kind in ("absorption", "compression")]
    designs["compression_chiller_kw"] = np.where(apart, 0, designs["compression_chiller_kw"])
    designs["counts_cold"] = ~apart
    distinct, which = _distinct(designs)
    totals = take(_close_all(year, take(designs, distinct), every_core), which)
    cold_kwh, left_kwh, unmet_kwh = _above(
        drivers.cold_kw, np.cumsum([np.zeros(apart.sum()), *chillers_kw], axis=0)
    )
    totals["absorption_chiller_kwh"][apart] = cold_kwh - left_kwh
    totals["compression_chiller_kwh"][apart] = left_kwh - unmet_kwh
    totals["unmet_cold_kwh"][apart] = unmet_kwh
    totals["gas_boiler_kwh"] += np.where(gas_only, totals["electric_boiler_kwh"], 0)
    for name in totals:
        if name.startswith("electric_boiler"):
            totals[name][gas_only] = 0
    return totals


def _above(load_kw: Floats, sizes_kw: Floats) -> Floats:
    """For each size, the energy of the load that lies above it."""
    rising = np.sort(load_kw)
    from_here = np.append(np.cumsum(rising[::-1])[::-1], 0)
    sizes_kw = np.minimum(sizes_kw, rising[-1])
    first = np.searchsorted(rising, sizes_kw, side="right")
    return np.asarray(from_here[first] - sizes_kw * (len(rising) - first))


def _distinct(designs: Columns) -> tuple[Indices, Indices]:
    """One row for each distinct design, and for every row its place among those.

    They come sorted, so that plants which need the same plans and steps share blocks.
    """
    varying = [column for column in designs.values() if (column != column[0]).any()]
    steps = np.sum([(designs[name] > 0) << bit for bit, name in enumerate(Has._fields)], axis=0)
    order = np.lexsort([*varying, designs["needs_plans"], steps])
    is_new = np.zeros(len(order), dtype=bool)
    is_new[0] = True
    for column in varying:
        is_new[1:] |= column[order[1:]] != column[order[:-1]]
    which = np.empty_like(order)
    which[order] = np.cumsum(is_new) - 1
    return order[is_new], which


def _close_all(year: Year, designs: Columns, every_core: bool) -> Columns:
    blocks = -(-row_count(designs) // LANES)
    if not every_core or blocks < 2 * _FEWEST_BLOCKS_PER_TASK:
        return year.close(designs)[1]
    from joblib import Parallel, cpu_count, delayed

    threads = cpu_count()
    tasks = min(threads * _TASKS_PER_THREAD, blocks // _FEWEST_BLOCKS_PER_TASK)
    # Dealt out block by block, because neighbouring blocks take about equally long.
    task_of_row = np.arange(row_count(designs)) // LANES % tasks
    rows = [np.flatnonzero(task_of_row == task) for task in range(tasks)]
    pool = Parallel(n_jobs=min(threads, tasks), backend="threading")
    closed = pool(delayed(year.close)(take(designs, part)) for part in rows)
    return take(stack([totals for _, totals in closed]), np.argsort(np.concatenate(rows)))
