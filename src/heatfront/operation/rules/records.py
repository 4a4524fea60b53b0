"""The layout of what the kernel reads and writes.

It has room for as many units of each step as the catalogue lists. numba's cache follows the types
of a function's arguments, so a change here, or one more unit there, recompiles it.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from heatfront.catalogue.technologies import technologies

Records = NDArray[np.void]

FIELDS, OFFERED, BASE, PEAK = map(technologies().run_by, ("sun", "offered", "base", "peak"))
# The switches are about these three, so the rules run exactly one of each.
(RAMPED,), (ABSORPTION,), (COMPRESSION,) = map(
    technologies().run_by, ("ramped", "absorption", "compression")
)
FIELD_COUNT, OFFERED_COUNT, BASE_COUNT, PEAK_COUNT = map(len, (FIELDS, OFFERED, BASE, PEAK))


class HourInputs(NamedTuple):
    """One hour's drivers. Each tuple has a value for each unit of its step."""

    heat_kw: float
    cold_kw: float
    yield_kw_per_m2: tuple[float, ...]
    offered_kw: tuple[float, ...]
    input_share: tuple[float, ...]
    output_share: tuple[float, ...]


class Constants(NamedTuple):
    """What all plants and hours share."""

    absorption_cop: float
    drive_per_cold: float


class ActiveUnits(NamedTuple):
    """The steps that any plant of a block needs. A step of several units has one bit for each."""

    absorption: bool
    offered: int
    ramped: bool
    base: int
    counts_cold: bool
    later_peaks: bool
    """Whether any has a peak unit other than the first."""
    may_run_short: bool
    plans: int
    """One bit for each of `PLANS`."""


ACTIVE_UNITS = np.dtype([(name, np.int64) for name in ActiveUnits._fields])


class Layout:
    """Named rows of a matrix that has one column for each plant. A count of None is a lone row."""

    def __init__(self, counts: Mapping[str, int | None]) -> None:
        self.height = 0
        self._first, self.counts = {}, counts
        for name, count in counts.items():
            self._first[name] = self.height
            self.height += 1 if count is None else count

    def fields(self, number: type, lanes: int) -> list[tuple[Any, ...]]:
        """As those of a record that holds so many plants."""
        return [
            (name, number, (lanes,) if count is None else (count, lanes))
            for name, count in self.counts.items()
        ]

    def row(self, name: str, unit: int = 0) -> int:
        return self._first[name] + unit

    def rows(self, name: str) -> slice:
        count = self.counts[name]
        return slice(self.row(name), self.row(name, 1 if count is None else count))


# The levels that a store should have at the end of an hour, given what is to come: to spare the
# peak units; to leave nothing unmet; and the most that will be of use before the sun refills it.
SPARE_PEAK, MEET_LOAD, USEFUL = PLANS = range(3)

DESIGN = Layout(
    {
        "field_m2": FIELD_COUNT,
        "store_kwh": None,
        "store_loss_share": None,
        "store_growth_needed": None,
        "offered_kw": OFFERED_COUNT,
        "base_kw": BASE_COUNT,
        "base_goes_first": None,
        "ramped_kw": None,
        "ramp_start_kw": None,
        "ramp_per_kw": None,
        "peak_kw": PEAK_COUNT,
        "all_peak_kw": None,
        "ramped_planned_kw": None,
        "peak_planned_kw": None,
        "absorption_kw": None,
        "ahead_of_absorption_kw": None,
        "compression_kw": None,
        "needs_plans": None,
        "counts_cold": None,
        "may_run_short": None,
    }
)
# The level comes first. The rest are sums over the hours, but for the last, which is a maximum.
TOTALS = Layout(
    {
        "level_kwh": None,
        "store_loss_kwh": None,
        "solar_dumped_kwh": None,
        "offered_kwh": OFFERED_COUNT,
        "base_kwh": BASE_COUNT,
        "ramped_kwh": None,
        "peak_kwh": PEAK_COUNT,
        "absorption_kwh": None,
        "compression_kwh": None,
        "unmet_heat_kwh": None,
        "unmet_cold_kwh": None,
        "base_input_kwh": BASE_COUNT,
        "peak_most_kw": None,
    }
)
TOTAL_COUNT = TOTALS.height
_WORKING = Layout(
    {
        "start_kwh": None,
        "absorbing_kw": None,
        "needed_kwh": None,
        "planned_kwh": len(PLANS),
    }
)

# Plants in which the same of these rows are above zero need the same steps.
SKIPPABLE = [
    row
    for name in ("absorption_kw", "offered_kw", "ramped_kw", "base_kw", "counts_cold")
    for row in range(DESIGN.height)[DESIGN.rows(name)]
] + [DESIGN.row("may_run_short"), *range(DESIGN.height)[DESIGN.rows("peak_kw")][1:]]
OUTPUT_ROWS = {
    unit.name: TOTALS.row(total, index)
    for total, units in (
        ("offered_kwh", OFFERED),
        ("base_kwh", BASE),
        ("ramped_kwh", [RAMPED]),
        ("peak_kwh", PEAK),
        ("absorption_kwh", [ABSORPTION]),
        ("compression_kwh", [COMPRESSION]),
    )
    for index, unit in enumerate(units)
}
INPUT_ROWS = {
    unit.name: TOTALS.row("base_input_kwh", index)
    for index, unit in enumerate(BASE)
    if unit.has_hourly_input
}


class Precision:
    """The numbers that the kernel works in. It is compiled once for each that is used."""

    def __init__(
        self, number: type, lanes: int, negligible_share: float, level_share: float
    ) -> None:
        self.number = number
        self.lanes = lanes
        """Few enough that a block stays in the first cache, and that its plants are much alike."""
        self.negligible_share = negligible_share
        """Of the yearly demand. Below this a store's gain or a flow is rounding."""
        self.level_share = level_share
        """Of a store's level. A year of rounding can move it by this much."""
        self.drivers = np.dtype(
            [
                ("heat_kw", number),
                ("cold_kw", number),
                ("yield_kw_per_m2", number, (FIELD_COUNT,)),
                ("offered_kw", number, (OFFERED_COUNT,)),
                ("input_share", number, (BASE_COUNT,)),
                ("output_share", number, (BASE_COUNT,)),
            ]
        )
        # One record holds all that the inner loops touch, so every array lies at an offset that
        # the compiler knows. It can then prove that they do not overlap, as vectorising requires.
        self.block = np.dtype(
            [field for part in (DESIGN, TOTALS, _WORKING) for field in part.fields(number, lanes)]
        )


FULL = Precision(np.float64, lanes=32, negligible_share=1e-11, level_share=1e-12)
ROUGH = Precision(np.float32, lanes=64, negligible_share=2e-7, level_share=1e-4)
"""About twice as quick, and right to about 3e-4. It sifts plants, and no result is given in it."""
