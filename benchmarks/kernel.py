"""The kernel against the same rule as NumPy over plants and as a scalar loop, on one core."""

import inspect
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch

import numba
import numpy as np

from benchmarks import instructions
from benchmarks.measure import hardware, interleaved_seconds
from heatfront import Scenario
from heatfront.base.arrays import Floats
from heatfront.model.resolving import resolve
from heatfront.operation.rules import kernel, packing
from heatfront.operation.rules.records import (
    DESIGN,
    FULL,
    ROUGH,
    SKIPPABLE,
    TOTALS,
    ActiveUnits,
    HourInputs,
)
from heatfront.operation.rules.year import Year
from heatfront.search.space import grid_plants

ROME = {"site": {"location": "rome"}, "heat": {"annual_mwh": 10000}, "cold": {"annual_mwh": 1000}}
# NumPy is at its quickest about here: its arrays are long, and still fit the cache.
PLANTS = 4096
SIFTING, IN_FULL = "Kernel, 32 bits", "Kernel, 64 bits"
EVERY_STEP = ActiveUnits(**dict.fromkeys(ActiveUnits._fields, -1))


def rule_with(compiler: Callable[..., Any], **builtins: Any) -> SimpleNamespace:
    """The kernel's own source, with another compiler or other built-in functions."""
    names = dict(builtins)
    with patch("numba.njit", compiler):
        exec(compile(inspect.getsource(kernel), kernel.__file__, "exec"), names)
    return SimpleNamespace(**names)


ON_ARRAYS = rule_with(
    lambda **_: lambda function: function,
    min=np.minimum,
    max=np.maximum,
    range=lambda count: [slice(None)] if count == PLANTS else range(count),
)
ON_ONE_PLANT = rule_with(
    lambda **options: numba.jit(**options | {"cache": False, "no_cpython_wrapper": False}),
    __name__=__name__,
)
_one_hour, _hour_inputs = ON_ONE_PLANT.dispatch_hour, ON_ONE_PLANT._hour_inputs


def by_field(blocks: Any) -> dict[str, Floats]:
    """Each field of some records, with all their plants along its last axis."""
    return {
        name: np.moveaxis(blocks[name], 0, -2).reshape(*blocks[name].shape[1:-1], -1).copy()
        for name in blocks.dtype.names
    }


def _as_python(hours: Any) -> Any:
    return zip(*(hours[name].tolist() for name in hours.dtype.names), strict=True)


def numpy_year(blocks: Any, year: Year) -> dict[str, Floats]:
    plants = SimpleNamespace(**by_field(blocks))
    # Python's own numbers take the precision of the arrays that they meet.
    for now in map(HourInputs._make, _as_python(year.hours)):
        ON_ARRAYS.dispatch_hour(plants, EVERY_STEP, now, year.shared)
    return vars(plants)


@numba.njit(fastmath={"nnan", "nsz", "contract"})
def _scalar_year(plants: Any, hours: Any, shared: Any) -> None:
    for plant in plants:
        for t in range(len(hours)):
            _one_hour(plant, EVERY_STEP, _hour_inputs(hours, t), shared)


def scalar_year(blocks: Any, year: Year) -> Any:
    """One plant after another."""
    fields = [(name, float, (*blocks.dtype[name].shape[:-1], 1)) for name in blocks.dtype.names]
    plants = np.zeros(PLANTS, fields)
    for name in blocks.dtype.names:
        plants[name] = np.moveaxis(blocks[name], -1, 1).reshape(plants[name].shape)
    _scalar_year(plants, year.hours, year.shared)
    return by_field(plants)


def kernel_year(blocks: Any, year: Year) -> Any:
    year.run_packed(blocks)
    return by_field(blocks)


def main() -> None:
    case = resolve(Scenario.model_validate(ROME))
    full, rough = (Year(case.drivers, case.parameters, each) for each in (FULL, ROUGH))
    drafts = grid_plants(case)
    grid = packing.design_matrix(drafts.designs, case.parameters, drafts.planned_peak_kw)
    grid = grid[:, np.linspace(0, grid.shape[1] - 1, PLANTS).astype(int)]
    grid = grid[:, np.lexsort([grid[DESIGN.row("needs_plans")], *(grid[SKIPPABLE] > 0)])]
    unplanned = grid.copy()
    unplanned[DESIGN.row("needs_plans")] = 0
    # With a kilowatt of every unit in every plant, the kernel can skip no step.
    whole = unplanned.copy()
    whole[SKIPPABLE] = np.maximum(whole[SKIPPABLE], 1)
    totals = {}

    def timed(run: Callable[[Any, Year], Any], year: Year, designs: Floats) -> Callable[[], None]:
        def call() -> None:
            found = run(packing.pack_plants(designs, np.zeros(PLANTS), year.precision), year)
            if designs is whole:
                totals[run, year] = np.vstack([found[name] for name in TOTALS.counts])

        return call

    seconds = interleaved_seconds(
        {
            SIFTING: timed(kernel_year, rough, whole),
            IN_FULL: timed(kernel_year, full, whole),
            "Scalar numba loop, 64 bits": timed(scalar_year, full, whole),
            "NumPy over plants, 64 bits": timed(numpy_year, full, whole),
            "NumPy over plants, 32 bits": timed(numpy_year, rough, whole),
            "Kernel, 32 bits, on the plants as they are": timed(kernel_year, rough, unplanned),
            "The same, and planning ahead": timed(kernel_year, rough, grid),
        }
    )
    true = totals[kernel_year, full]
    for run in (scalar_year, numpy_year):
        np.testing.assert_allclose(totals[run, full], true, rtol=1e-8, atol=1e-3)
    error = np.abs(totals[kernel_year, rough] - true).max() / case.heat.kw.sum()
    ns = {name: time / PLANTS / len(full.hours) * 1e9 for name, time in seconds.items()}
    print(f"{PLANTS:,} plants, one core. {hardware()}\n")
    print("| | Plant-years a second | ns a plant-hour | Against the kernel |\n|---|--:|--:|--:|")
    for name, time in seconds.items():
        print(f"| {name} | {PLANTS / time:,.0f} | {ns[name]:.2f} | {ns[name] / ns[SIFTING]:.1f} |")
    print(f"\nIn 32 bits, no total is off by more than {error:.1e} of the yearly heat.")
    print(f"\n{instructions.report(kernel, ON_ONE_PLANT, ns[IN_FULL])}")


if __name__ == "__main__":
    main()
