"""A whole front by each method, beside the time P that PyPSA takes for one point of it."""

import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

import heatfront
from benchmarks.measure import best_seconds, hardware, run_heatfront
from benchmarks.optimum import gap_at_cap, in_words
from benchmarks.pypsa_model import CLASSIC, linear_scenario, solve
from heatfront.cube.inspection import cube_info
from heatfront.model.designs import Designs
from heatfront.model.resolving import resolve
from heatfront.operation.rules.simulate import simulate
from heatfront.reports.numbers import rounded
from heatfront.search.space import grid_plants

RNG = np.random.default_rng(0)


def request(**search: Any) -> dict[str, Any]:
    """No two have the same demand or prices, and none lies on a node."""
    heat_mwh = RNG.uniform(5000, 40_000)
    return {
        "site": {"location": "rome"},
        "heat": {"annual_mwh": heat_mwh},
        "cold": {"annual_mwh": heat_mwh * RNG.uniform(0.05, 0.3)},
        "carriers": {"gas": {"price_eur_per_mwh": RNG.uniform(30, 90)}},
        "search": search,
    }


def median_seconds(count: int, **search: Any) -> tuple[float, float, int]:
    """Also the cores that were busy, and the plants that were weighed."""
    times, cpu = [], []
    for _ in range(count + count // 2):
        keys, started, cpu_before = request(**search), time.perf_counter(), time.process_time()
        result = heatfront.optimise(heatfront.Scenario.model_validate(keys))
        times.append(time.perf_counter() - started)
        cpu.append(time.process_time() - cpu_before)
    warm = slice(-count, None)
    return (
        float(np.median(times[warm])),
        sum(cpu[warm]) / sum(times[warm]),
        result.designs_considered,
    )


def peak_mb(call: Callable[[], object]) -> float:
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def growth() -> None:
    case = resolve(heatfront.Scenario.model_validate(request()))
    plants = grid_plants(case).designs
    # Equal plants would be run once, so each copy has other sizes.
    copies = [
        plants.with_sizes({name: size * (1 + k / 100) for name, size in plants.sizes.items()})
        for k in range(10)
    ]
    for table in (plants, Designs.stack(copies)):

        def run(table: Any = table) -> None:
            simulate(case.drivers, table, case.parameters)

        print(
            f"{len(table):,} plants: {best_seconds(run, 2):.2f} s, {peak_mb(run):.0f} MB of arrays."
        )


def main() -> None:
    import pypsa  # noqa: F401 (its import is not part of P)

    linear, optima = linear_scenario("rome", CLASSIC), []

    def yardstick() -> float:
        return best_seconds(lambda: optima.append(solve(linear, 36)), 1)

    before = yardstick()
    rows = {
        "The front from the cube": median_seconds(300, method="cube"),
        "The front by live search": median_seconds(20, method="live"),
        "The refined front": median_seconds(6, refine=True),
    }
    with TemporaryDirectory() as folder:
        seconds = run_heatfront("build", "classic", "--out", folder).seconds
        rows["`build classic`, as a process"] = (seconds, np.nan, cube_info(Path(folder)).rows)
    after = yardstick()
    mean = (before + after) / 2
    print(f"{hardware()}\nP = {mean:.1f} s: {before:.1f} before these, and {after:.1f} after.\n")
    print("| Work | Plants | Seconds | P ÷ that | Cores busy |\n|---|--:|--:|--:|--:|")
    for name, (seconds, cores, plants) in rows.items():
        busy = "" if np.isnan(cores) else f"{cores:.1f}"
        print(f"| {name} | {plants:,} | {seconds:.3g} | {rounded(mean / seconds)} | {busy} |")
    print()
    for refine in (False, True):
        found = gap_at_cap("rome", CLASSIC, optima[0], refine=refine)
        print(f"{'Refined' if refine else 'Grid'}: {in_words(found)} from the optimum.")
    growth()


if __name__ == "__main__":
    main()
