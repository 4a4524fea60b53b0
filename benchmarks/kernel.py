"""The kernel against the same rule as NumPy over plants and as a scalar loop, on one core."""

from collections.abc import Callable
from types import FunctionType, SimpleNamespace
from typing import Any

import numba
import numpy as np

from benchmarks import instructions
from benchmarks.measure import hardware, interleaved_seconds
from heatfront import Scenario
from heatfront.columns import Columns, row_count, take
from heatfront.engine import kernel, packing
from heatfront.engine.records import PLANS, TOTAL_FIELDS, Has, Now
from heatfront.engine.year import Year
from heatfront.planning.case import resolve
from heatfront.planning.live import grid_plants

ROME = {"site": {"location": "rome"}, "heat": {"annual_mwh": 10000}, "cold": {"annual_mwh": 1000}}
# NumPy is at its quickest about here: its arrays are long, and still fit the cache.
PLANTS = 4096
EVERY_STEP = Has(*[True] * len(Has._fields))


def rule_with(wrap: Callable[[Any, Any], Any], **changes: Any) -> SimpleNamespace:
    """The kernel's own source, with some of the names that it uses changed."""
    names = vars(kernel) | changes
    names |= {
        name: wrap(FunctionType(f.py_func.__code__, names), f.targetoptions)
        for name, f in names.items()
        if hasattr(f, "py_func")
    }
    return SimpleNamespace(**names)


ON_ARRAYS = rule_with(lambda f, _: f, min=np.minimum, max=np.maximum, range=lambda _: [slice(None)])
ON_ONE_PLANT = rule_with(lambda f, options: numba.jit(**options)(f), LANES=1)
_one_hour, _now = ON_ONE_PLANT.dispatch_hour, ON_ONE_PLANT._now


def numpy_year(blocks: Any, year: Year) -> Columns:
    plants = SimpleNamespace(**{name: blocks[name].ravel() for name in blocks.dtype.names})
    plants.planned_kwh = np.zeros((len(PLANS), PLANTS))
    for now in map(Now._make, year.hours.tolist()):
        ON_ARRAYS.dispatch_hour(plants, EVERY_STEP, now, year.shared)
    return vars(plants)


@numba.njit(fastmath={"nnan", "nsz", "contract"})
def _scalar_year(plants: Any, hours: Any, shared: Any) -> None:
    for plant in plants:
        for t in range(len(hours)):
            _one_hour(plant, EVERY_STEP, _now(hours, t), shared)


def scalar_year(blocks: Any, year: Year) -> Any:
    """One plant after another."""
    fields = [(name, float, (*blocks.dtype[name].shape[:-1], 1)) for name in blocks.dtype.names]
    plants = np.zeros(PLANTS, fields)
    for name in blocks.dtype.names:
        plants[name] = np.moveaxis(blocks[name], -1, 1).reshape(plants[name].shape)
    _scalar_year(plants, year.hours, year.shared)
    return plants


def kernel_year(blocks: Any, year: Year) -> Any:
    year.run_packed(blocks)
    return blocks


def main() -> None:
    case = resolve(Scenario.model_validate(ROME))
    year = Year(case.drivers, case.parameters)
    grid = packing.design(grid_plants(case, "standard"), case.parameters)
    grid = take(grid, np.linspace(0, row_count(grid) - 1, PLANTS).astype(int))
    grid = take(grid, np.lexsort([grid["needs_plans"], *(grid[n] > 0 for n in Has._fields)]))
    unplanned = grid | {"needs_plans": np.zeros(PLANTS)}
    # With a kilowatt of every unit in every plant, the kernel can skip no step.
    whole = unplanned | {name: np.maximum(grid[name], 1) for name in Has._fields}
    totals = {}

    def timed(run: Callable[[Any, Year], Any], designs: Columns) -> Callable[[], None]:
        def call() -> None:
            found = run(packing.pack_plants(designs, np.zeros(PLANTS)), year)
            if designs is whole:
                totals[run] = [found[name].ravel() for name in TOTAL_FIELDS]

        return call

    seconds = interleaved_seconds(
        {
            "Kernel": timed(kernel_year, whole),
            "Scalar numba loop": timed(scalar_year, whole),
            "NumPy, batched over plants": timed(numpy_year, whole),
            "Kernel, on the plants as they are": timed(kernel_year, unplanned),
            "The same, and planning ahead": timed(kernel_year, grid),
        }
    )
    for run in (scalar_year, numpy_year):
        np.testing.assert_allclose(totals[run], totals[kernel_year], rtol=1e-8, atol=1e-3)
    ns = {name: time / PLANTS / len(year.hours) * 1e9 for name, time in seconds.items()}
    print(f"{PLANTS:,} plants, one core. {hardware()}\n")
    print("| | Plant-years a second | ns a plant-hour | Against the kernel |\n|---|--:|--:|--:|")
    for name, time in seconds.items():
        print(f"| {name} | {PLANTS / time:,.0f} | {ns[name]:.2f} | {ns[name] / ns['Kernel']:.1f} |")
    print(f"\n{instructions.report(kernel, ON_ONE_PLANT, ns['Kernel'])}")


if __name__ == "__main__":
    main()
