"""From sizes, drivers and parameters to the records that the kernel reads, and back."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatfront.catalogue.entries import heat_pumps, technologies, with_role
from heatfront.catalogue.parameters import Parameters
from heatfront.columns import Columns, Floats, ratio, row_count
from heatfront.engine.choices import CHOICES
from heatfront.engine.records import (
    BLOCK,
    DESIGN_FIELDS,
    DRIVERS,
    FLOW_FIELDS,
    LANES,
    Constants,
    Now,
    Records,
)
from heatfront.physics import stores
from heatfront.physics.drivers import Drivers

# Load varies within an hour, so a boiler's share of it rises from none to all between these
# multiples of its minimum load. A hard cut-off would put cliffs between the cube's nodes.
RAMP_FROM, RAMP_TO = 0.75, 1.25
# More than any load, and yet finite, so that it can be subtracted from itself.
_AMPLE_KW = 1e30
_CACHE_LINE_BYTES = 64


def constants(parameters: Parameters) -> Constants:
    cop = parameters["technologies.absorption_chiller.cop"]
    return Constants(absorption_cop=cop, drive_per_cold=1 / cop)


def pack_drivers(drivers: Drivers, first_hour: int) -> Records:
    series = {"heat_kw": drivers.heat_kw, "cold_kw": drivers.cold_kw, **drivers.supply}
    records = np.empty(len(drivers.heat_kw), DRIVERS)
    for name in Now._fields:
        records[name] = np.roll(series[name], -first_hour)
    return records


def whole_plants(plants: Columns) -> Columns:
    """Every size and choice. One that is left out is zero, or off."""
    zero = np.zeros(row_count(plants))
    sizes = {t.size_key: plants.get(t.size_key, zero) for t in technologies().values()}
    return sizes | {name: plants.get(name, zero).astype(bool) for name in CHOICES}


def design(plants: Columns, parameters: Parameters) -> Columns:
    """Each plant's constants as the kernel wants them.

    A peak unit of infinite size is still to be sized. Planning then counts on `peak_planned_kw`
    of it, if the table has that column, and otherwise on none.
    """
    given = whole_plants(plants)
    store_kwh, loss_share = _one_store(given, parameters)
    minimum_kw = given["biomass_boiler_kw"] * parameters["technologies.biomass_boiler.min_load"]
    ramped = minimum_kw > 1e-9
    run_hours = parameters["technologies.biomass_boiler.min_run_hours"]
    # A boiler that cycles into the store sees this much more load than there is.
    buffer_kw = given["cycle_biomass"] * store_kwh / run_hours
    heat_pumps_kw = sum(given[unit.size_key] for unit in heat_pumps())
    # What waste heat can give changes by the hour, so the kernel adds that.
    base_kw = sum(given[unit.size_key] for unit in with_role("base") if unit.name != "waste_heat")
    peak_kw = sum(np.nan_to_num(given[unit.size_key], posinf=0) for unit in with_role("peak"))
    ahead = given["charge_ahead"] & (store_kwh > 0)
    on_surplus = given["absorption_on_surplus"] & (given["absorption_chiller_kw"] > 0)
    peak_planned_kw = np.where(ahead, peak_kw + plants.get("peak_planned_kw", 0), 0)
    needs_plans = (ahead, peak_planned_kw > 0, on_surplus & (store_kwh > 0))
    derived = {
        "store_kwh": store_kwh,
        "store_loss_share": loss_share,
        "store_growth_needed": 1 / (1 - loss_share),
        "ahead_of_biomass_kw": np.where(given["biomass_first"], 0, heat_pumps_kw),
        # With no minimum the ramp ends below zero load, so the boiler's share is always one.
        "biomass_ramp_start_kw": np.where(ramped, RAMP_FROM * minimum_kw - buffer_kw, -1),
        "biomass_ramp_per_kw": 1 / np.where(ramped, (RAMP_TO - RAMP_FROM) * minimum_kw, 1),
        # A plant that does not charge ahead plans as if its base units could meet any load.
        "base_planned_kw": np.where(ahead, base_kw, _AMPLE_KW),
        "peak_planned_kw": peak_planned_kw,
        "ahead_of_absorption_kw": np.where(on_surplus, given["compression_chiller_kw"], 0),
        "counts_cold": np.ones(len(store_kwh)),
        # One bit for each of `PLANS`.
        "needs_plans": np.sum([needed << bit for bit, needed in enumerate(needs_plans)], axis=0),
    }
    return {name: (given | derived)[name] for name in DESIGN_FIELDS}


def _one_store(sizes: Columns, parameters: Parameters) -> tuple[Floats, Floats]:
    """A tank and a pit together act as one store, which they fill and empty in step."""
    capacity_kwh, loss_kw = np.zeros((2, row_count(sizes)))
    for store in with_role("store"):
        volume_m3 = sizes[store.size_key]
        held_kwh = volume_m3 * stores.kwh_per_m3(store, parameters)
        capacity_kwh += held_kwh
        loss_kw += held_kwh * stores.loss_share_per_hour(store, volume_m3, parameters)
    return capacity_kwh, ratio(loss_kw, capacity_kwh)


def aligned_zeros(count: int, dtype: np.dtype[Any]) -> NDArray[Any]:
    """A vector that straddles two cache lines costs two loads, so these start on a line."""
    raw = np.zeros(count * dtype.itemsize + _CACHE_LINE_BYTES, np.uint8)
    start = -raw.ctypes.data % _CACHE_LINE_BYTES
    return raw[start : start + count * dtype.itemsize].view(dtype)


def pack_plants(designs: Columns, level_kwh: Floats) -> Records:
    """Blocks of plants; the last is filled up with empty ones."""
    blocks = aligned_zeros(-(-len(level_kwh) // LANES), BLOCK)
    padded = np.zeros(len(blocks) * LANES)
    for name, column in {**designs, "level_kwh": level_kwh}.items():
        padded[: len(column)] = column
        blocks[name] = padded.reshape(-1, LANES)
    return blocks


def first_plants_flows(blocks: Records) -> Floats:
    """A view of the first plant's level, and then of its `FLOW_FIELDS`."""
    first = BLOCK.names.index("level_kwh")  # type: ignore[union-attr]
    return blocks.view(np.float64)[::LANES][first : first + 1 + len(FLOW_FIELDS)]
