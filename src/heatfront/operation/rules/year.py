"""One set of drivers, ready for the kernel, and the cyclic year of any designs in it."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import prod

import numpy as np
from numpy.typing import NDArray

from heatfront.base.arrays import Floats
from heatfront.base.threads import on_every_core, thread_count
from heatfront.catalogue.parameters import Parameters
from heatfront.model.exchanges import factors_of
from heatfront.operation.rules import kernel, packing
from heatfront.operation.rules.cycle import close_year, spring_hour
from heatfront.operation.rules.records import (
    BASE,
    DESIGN,
    FULL,
    INPUT_ROWS,
    OUTPUT_ROWS,
    PEAK,
    PLANS,
    TOTALS,
    Precision,
    Records,
)
from heatfront.physics.drivers import Drivers, Factor

# Within so many hours a tank forgets how full it was, and a pit that ever runs empty mostly does.
_RUN_UP_HOURS = 800
# Enough that the threads end at about the same time.
_TASKS_PER_THREAD = 16
# Room for plans that is not in use. It is megabytes, and fresh memory is slow to touch.
_spare_rooms: list[NDArray[np.uint8]] = []


@contextmanager
def _room_to_plan(hours: int, precision: Precision) -> Iterator[Floats]:
    shape = (len(PLANS), hours, precision.lanes)
    size = prod(shape) * np.dtype(precision.number).itemsize
    try:
        room = _spare_rooms.pop()
    except IndexError:
        room = np.zeros(0, np.uint8)
    if len(room) != size:
        room = packing.aligned_zeros(size, np.dtype(np.uint8))
    yield room.view(precision.number).reshape(shape)
    _spare_rooms.append(room)


class Year:
    """Its totals have the rows of `TOTALS`, and below them one for each of `weighted`."""

    def __init__(
        self,
        drivers: Drivers,
        parameters: Parameters,
        precision: Precision = FULL,
        *,
        every_core: bool = False,
    ) -> None:
        self.precision, self._every_core = precision, every_core
        self.first_hour = spring_hour(drivers)
        self.hours = packing.pack_drivers(drivers, self.first_hour, precision)
        self._least_output_share = np.array(
            [np.min(drivers.output_share.get(unit.name, 1.0)) for unit in BASE]
        )
        self.shared = packing.constants(parameters, precision)
        demand_kwh = float(drivers.heat_kw.sum() + drivers.cold_kw.sum())
        self.mean_kw = float(drivers.heat_kw.mean())
        self.negligible_kwh = precision.negligible_share * demand_kwh
        sums = _sums_to_weigh(drivers, parameters)
        self.weighted = {each: TOTALS.height + index for index, each in enumerate(sums)}
        """The row that holds a total's hours, summed under a factor's departure from its mean."""
        self._weighted_rows = np.array([DESIGN.height + row for row, _ in sums], dtype=np.intp)
        weights = np.zeros((len(self.hours), len(sums)))
        for index, (_, factor) in enumerate(sums):
            weights[:, index] = np.roll(drivers.departures[factor], -self.first_hour)
        self._weight_differences = -np.diff(weights, axis=0, append=0)

    def close(self, matrix: Floats) -> tuple[Floats, Floats]:
        """Each design's starting level, and the totals of its year."""
        return close_year(
            lambda rows, level_kwh: self._run(matrix[:, rows], level_kwh)[1],
            self._run(matrix, np.zeros(matrix.shape[1]), closing=True),
            matrix[DESIGN.row("store_kwh")],
            self.negligible_kwh,
            self.precision.level_share,
        )

    def _run(
        self, matrix: Floats, level_kwh: Floats, *, closing: bool = False
    ) -> tuple[Floats, Floats]:
        blocks = packing.pack_plants(matrix, level_kwh, self.precision)
        weighted = self.run_packed(blocks, closing=closing)
        totals = np.empty((TOTALS.height + len(self.weighted), len(blocks), self.precision.lanes))
        rows = slice(DESIGN.height, DESIGN.height + TOTALS.height)
        totals[: TOTALS.height] = packing.as_matrices(blocks)[:, rows].swapaxes(0, 1)
        totals[TOTALS.height :] = weighted.swapaxes(0, 1)
        start_kwh, count = blocks["start_kwh"].ravel().astype(float), len(level_kwh)
        return start_kwh[:count], totals.reshape(len(totals), -1)[:, :count]

    def run_packed(
        self, blocks: Records, hours: Floats | None = None, *, closing: bool = False
    ) -> Floats:
        """Gives the weighted sums. `hours`, if given, gets the first plant's in place of totals.

        With `closing`, a plant may start from a level that is nearer to its cyclic one.
        """
        weighted = np.zeros((len(blocks), len(self.weighted), self.precision.lanes))
        matrices, active = packing.as_matrices(blocks), packing.active_units(blocks)
        carefree_kw = packing.carefree_loads(blocks, self._least_output_share)

        def run(part: slice) -> None:
            with _room_to_plan(len(self.hours), self.precision) as plans:
                kernel.run_blocks(
                    blocks[part],
                    matrices[part],
                    active[part],
                    carefree_kw[part],
                    self.hours,
                    self.shared,
                    plans,
                    self._weighted_rows,
                    self._weight_differences,
                    weighted[part],
                    DESIGN.height,
                    np.empty((0, 0)) if hours is None else hours,
                    _RUN_UP_HOURS * closing,
                    self.negligible_kwh if closing else 1e300,
                )

        if self._every_core and len(blocks) > 1:
            size = -(-len(blocks) // (_TASKS_PER_THREAD * thread_count()))
            # The last blocks take the longest, so they go first.
            on_every_core(run, [slice(at, at + size) for at in range(0, len(blocks), size)][::-1])
        else:
            run(slice(None))
        return weighted

    def record(self, matrix: Floats) -> Floats:
        """The rows of `TOTALS` for every hour of the first design, in calendar order."""
        level_kwh, _ = self.close(matrix)
        hours = np.empty((len(self.hours), TOTALS.height))
        self.run_packed(packing.pack_plants(matrix, level_kwh, self.precision), hours)
        # Rounding leaves specks where a sum of outputs is taken from the load that they meet.
        hours[np.abs(hours) < self.negligible_kwh / len(hours) * 100] = 0
        return np.roll(hours, self.first_hour, axis=0).T.copy()


def _sums_to_weigh(drivers: Drivers, parameters: Parameters) -> list[tuple[int, Factor]]:
    sums = []
    for name, output_row in OUTPUT_ROWS.items():
        unit = parameters.technologies[name]
        for exchange in unit.exchanges:
            rows = [] if exchange.share is None else [INPUT_ROWS[name]]
            rows += [] if exchange.share == "hourly" else [output_row]
            if any(peak.name == name for peak in PEAK):
                # The first peak unit's run also stands for the others.
                rows.append(OUTPUT_ROWS[PEAK[0].name])
            sums += [
                (row, f) for row in rows for f in factors_of(exchange) if f in drivers.departures
            ]
    return list(dict.fromkeys(sums))
