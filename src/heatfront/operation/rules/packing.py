"""From sizes, drivers and parameters to the records that the kernel reads, and back."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatfront.base.arrays import Amount, Floats, any_positive
from heatfront.catalogue.parameters import Parameters
from heatfront.model.designs import Designs
from heatfront.operation.rules.records import (
    ABSORPTION,
    ACTIVE_UNITS,
    BASE,
    COMPRESSION,
    DESIGN,
    FIELDS,
    MEET_LOAD,
    OFFERED,
    PEAK,
    PLANS,
    RAMPED,
    SPARE_PEAK,
    Constants,
    Precision,
    Records,
)
from heatfront.physics import stores
from heatfront.physics.drivers import Drivers

# Load varies within an hour, so a boiler's share of it rises from none to all between these
# multiples of its minimum load. A hard cut-off would put cliffs between the cube's nodes.
RAMP_FROM, RAMP_TO = 0.75, 1.25
# More than any load, and yet finite, so that it can be subtracted from itself.
_AMPLE_KW = 1e30
_CLEAR_OF_ROUNDING = 0.9999
_CACHE_LINE_BYTES = 64


def constants(parameters: Parameters, precision: Precision) -> Constants:
    cop = parameters[ABSORPTION.key("cop")]
    return Constants(absorption_cop=precision.number(cop), drive_per_cold=precision.number(1 / cop))


def pack_drivers(drivers: Drivers, first_hour: int, precision: Precision) -> Records:
    records = np.zeros(len(drivers.heat_kw), precision.drivers)
    records["heat_kw"], records["cold_kw"] = drivers.heat_kw, drivers.cold_kw
    for index, unit in enumerate(FIELDS):
        records["yield_kw_per_m2"][:, index] = drivers.yield_kw_per_m2[unit.name]
    for index, unit in enumerate(OFFERED):
        records["offered_kw"][:, index] = drivers.offered_kw[unit.name]
    for index, unit in enumerate(BASE):
        records["output_share"][:, index] = drivers.output_share.get(unit.name, 1)
        if unit.has_hourly_input:
            records["input_share"][:, index] = drivers.input_share[unit.name]
    # As plain numbers, it is copied many times as fast.
    numbers: Floats = records.view(precision.number)
    return np.roll(numbers, -first_hour * len(numbers) // len(records)).view(precision.drivers)


def design_matrix(
    designs: Designs, parameters: Parameters, peak_planned_kw: Amount = 0.0
) -> Floats:
    """Each plant's constants as the kernel wants them, in the rows of `DESIGN`.

    A peak unit of infinite size is still to be sized. Planning counts on `peak_planned_kw` of it.
    """
    sizes, switches = designs.sizes, designs.switches()
    store_kwh, loss_share = stores.as_one_store(sizes, parameters)
    minimum_kw = sizes[RAMPED.name] * parameters[RAMPED.key("min_load")]
    ramped = minimum_kw > 1e-9
    # A boiler that cycles into the store sees this much more load than there is.
    buffer_kw = switches["cycle_biomass"] * store_kwh / parameters[RAMPED.key("min_run_hours")]
    absorption_kw = sizes[ABSORPTION.name] * (ABSORPTION.name not in parameters.idle)
    all_peak_kw = sum(sizes[unit.name] for unit in PEAK)
    peak_kw = sum(np.where(np.isinf(sizes[t.name]), 0, sizes[t.name]) for t in PEAK)
    ahead = switches["charge_ahead"] & (store_kwh > 0)
    on_surplus = switches["absorption_on_surplus"] & (absorption_kw > 0)
    peak_planned_kw = np.where(ahead, peak_kw + peak_planned_kw, 0)
    has_base = any_positive((sizes[t.name] for t in (*OFFERED, RAMPED, *BASE)), len(designs))
    needs_plans = (ahead & has_base, peak_planned_kw > 0, on_surplus & (store_kwh > 0))
    rows = {
        "field_m2": [sizes[unit.name] for unit in FIELDS],
        "store_kwh": store_kwh,
        "store_loss_share": loss_share,
        "store_growth_needed": 1 / (1 - loss_share),
        "offered_kw": [sizes[unit.name] for unit in OFFERED],
        "base_kw": [sizes[unit.name] for unit in BASE],
        "base_goes_first": ~switches["biomass_first"],
        "ramped_kw": sizes[RAMPED.name],
        # With no minimum the ramp ends below zero load, so the boiler's share is always one.
        "ramp_start_kw": np.where(ramped, RAMP_FROM * minimum_kw - buffer_kw, -1),
        "ramp_per_kw": 1 / np.where(ramped, (RAMP_TO - RAMP_FROM) * minimum_kw, 1),
        "peak_kw": [sizes[unit.name] for unit in PEAK],
        "all_peak_kw": all_peak_kw,
        # A plant that does not charge ahead plans as if its base units could meet any load. What
        # the others can give changes by the hour, so the kernel adds that.
        "ramped_planned_kw": np.where(ahead, sizes[RAMPED.name], _AMPLE_KW),
        "peak_planned_kw": peak_planned_kw,
        "absorption_kw": absorption_kw,
        "ahead_of_absorption_kw": np.where(on_surplus, sizes[COMPRESSION.name], 0),
        "compression_kw": sizes[COMPRESSION.name],
        # One bit for each of `PLANS`.
        "needs_plans": np.sum([needed << bit for bit, needed in enumerate(needs_plans)], axis=0),
        "counts_cold": np.ones(len(designs)),
        "may_run_short": np.isfinite(all_peak_kw),
    }
    return np.vstack([rows[name] for name in DESIGN.counts], dtype=float)


def aligned_zeros(count: int, dtype: np.dtype[Any]) -> NDArray[Any]:
    """A vector that straddles two cache lines costs two loads, so these start on a line."""
    raw = np.zeros(count * dtype.itemsize + _CACHE_LINE_BYTES, np.uint8)
    start = -raw.ctypes.data % _CACHE_LINE_BYTES
    return raw[start : start + count * dtype.itemsize].view(dtype)


def pack_plants(matrix: Floats, level_kwh: Floats, precision: Precision) -> Records:
    """Blocks of plants; the last is filled up with empty ones."""
    lanes = precision.lanes
    blocks = aligned_zeros(-(-len(level_kwh) // lanes), precision.block)
    padded, rows = np.zeros(len(blocks) * lanes), as_matrices(blocks).swapaxes(0, 1)
    for row, values in zip(rows, (*matrix, level_kwh), strict=False):
        padded[: len(values)] = values
        row[:] = padded.reshape(-1, lanes)
    # If rounding made a plan too low in every hour, a pit would run short at the end of winter.
    growth = blocks["store_growth_needed"]
    growth *= 1 + np.finfo(precision.number).eps * (growth > 1)
    return blocks


def active_units(blocks: Records) -> Records:
    """The `ActiveUnits` of each block."""

    def bit_for_each(name: str) -> NDArray[np.int64]:
        is_used = np.asarray(blocks[name].any(axis=-1)).reshape(len(blocks), -1)
        return is_used @ 2 ** np.arange(is_used.shape[1])

    active = np.empty(len(blocks), ACTIVE_UNITS)
    for step in ("absorption", "offered", "ramped", "base"):
        active[step] = bit_for_each(f"{step}_kw")
    for step in ("counts_cold", "may_run_short"):
        active[step] = bit_for_each(step)
    active["later_peaks"] = bit_for_each("peak_kw") > 1
    active["plans"] = np.bitwise_or.reduce(blocks["needs_plans"].astype(np.int64), axis=1)
    return active


def carefree_loads(blocks: Records, least_output_share: Floats) -> Floats:
    """Blocks × `PLANS`: a load up to which no plant of the block has to plan for an hour."""
    base_kw = blocks["ramped_planned_kw"] + np.einsum(
        "bul,u->bl", blocks["base_kw"], least_output_share
    )
    base_kw[blocks["store_kwh"] == 0] = _AMPLE_KW
    loads = np.zeros((len(blocks), len(PLANS)))
    loads[:, SPARE_PEAK] = base_kw.min(axis=1)
    loads[:, MEET_LOAD] = (base_kw + blocks["peak_planned_kw"]).min(axis=1)
    return loads * _CLEAR_OF_ROUNDING


def as_matrices(blocks: Records) -> Floats:
    """The same memory, as blocks × rows × lanes."""
    row = blocks.dtype["level_kwh"]
    return blocks.view(row.base).reshape(len(blocks), -1, *row.shape)
