"""One set of drivers, ready for the kernel, and the cyclic year of any designs in it."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import prod

import numpy as np

from heatfront.catalogue.parameters import Parameters
from heatfront.columns import Columns, Floats, Indices, take
from heatfront.engine import kernel, packing
from heatfront.engine.cycle import close_year, leanest_hour
from heatfront.engine.records import (
    FLOW_FIELDS,
    LANES,
    MOST_WEIGHTS,
    PLANS,
    TOTAL_FIELDS,
    WEIGHTED_FIELDS,
    Records,
)
from heatfront.physics.drivers import Drivers

# Of the yearly demand. Below this a store's gain, a flow or a peak unit's size is rounding.
_NEGLIGIBLE = 1e-11
# Room for plans that is not in use. It is megabytes, and fresh memory is slow to touch.
_spare_rooms: list[Floats] = []


@contextmanager
def _room_to_plan(hours: int) -> Iterator[Floats]:
    shape = (len(PLANS), hours, LANES)
    try:
        room = _spare_rooms.pop()
    except IndexError:
        room = np.zeros(0)
    if room.shape != shape:
        room = packing.aligned_zeros(prod(shape), np.dtype(float)).reshape(shape)
    yield room
    _spare_rooms.append(room)


class Year:
    def __init__(self, drivers: Drivers, parameters: Parameters) -> None:
        self.first_hour = leanest_hour(drivers)
        self.hours = packing.pack_drivers(drivers, self.first_hour)
        self.shared = packing.constants(parameters)
        self.negligible_kwh = _NEGLIGIBLE * float(drivers.heat_kw.sum() + drivers.cold_kw.sum())
        self._series = list(drivers.electricity_weights)
        weights = np.zeros((len(self.hours) if self._series else 0, MOST_WEIGHTS))
        for index, series in enumerate(drivers.electricity_weights.values()):
            weights[:, index] = np.roll(series, -self.first_hour)
        self._falls = -np.diff(weights, axis=0, append=0)

    def close(self, designs: Columns) -> tuple[Floats, Columns]:
        """Each design's starting level, and the totals of its year."""
        return close_year(
            lambda rows, level_kwh: self._run(designs, rows, level_kwh),
            designs["store_kwh"],
            self.negligible_kwh,
        )

    def _run(self, designs: Columns, rows: Indices, level_kwh: Floats) -> Columns:
        blocks = packing.pack_plants(take(designs, rows), level_kwh)
        self.run_packed(blocks)
        totals = {name: blocks[name] for name in ("level_kwh", *TOTAL_FIELDS)}
        for index, series in enumerate(self._series):
            for name in WEIGHTED_FIELDS:
                totals[f"{name}_by_{series}"] = blocks[f"{name}_weighted"][:, index] / 1000
        return {name: lanes.flatten()[: len(rows)] for name, lanes in totals.items()}

    def run_packed(self, blocks: Records, *, recording: bool = False) -> Floats:
        """If recording, gives the first plant's hours in place of its totals."""
        watched = packing.first_plants_flows(blocks)
        rows = np.empty((len(self.hours) * recording, len(watched)))
        with _room_to_plan(len(self.hours)) as plans:
            kernel.run_blocks(blocks, self.hours, self.shared, plans, self._falls, watched, rows)
        return rows

    def record(self, designs: Columns) -> Columns:
        """Every hour of the first design, in calendar order."""
        level_kwh, _ = self.close(designs)
        rows = self.run_packed(packing.pack_plants(designs, level_kwh), recording=True)
        # Rounding leaves specks where a sum of outputs is taken from the load that they meet.
        rows[np.abs(rows) < self.negligible_kwh / len(rows) * 100] = 0
        names = ("store_level_kwh", *(name.removesuffix("h") for name in FLOW_FIELDS))
        return dict(zip(names, np.roll(rows, self.first_hour, axis=0).T, strict=True))
