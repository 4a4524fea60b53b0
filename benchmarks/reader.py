"""How reading a series grows with its size, and how quickly an oversized one is refused.

Given the `src` folder of another checkout, it compares the two on ten years of quarter-hours.
"""

import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.measure import run_heatfront
from heatfront import InputError
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.inputs.series.reader import read_series


def write_years(path: Path, years: int) -> int:
    times = pd.date_range("1980", f"{1980 + years}", freq="15min", inclusive="left")
    kw = np.random.default_rng(0).uniform(500, 4000, len(times))
    table = pd.DataFrame({"Zeit": times.strftime("%d.%m.%Y %H:%M"), "kW": kw})
    table.to_csv(path, sep=";", decimal=",", float_format="%.1f", index=False)
    return len(times)


def seconds_to_read(path: Path) -> float:
    started = time.perf_counter()
    try:
        read_series(SeriesKeys(file=str(path), year=1980), "load")
    except InputError as error:
        if "limit" not in str(error):
            raise
    return time.perf_counter() - started


def compare(other: Path, rounds: int = 5) -> None:
    """The two take turns, so that a busy spell slows both alike."""
    sources = Path(__file__).parents[1] / "src", other.resolve()
    with TemporaryDirectory() as folder:
        path = Path(folder, "10.csv")
        write_years(path, 10)
        command = "inspect", str(path), "--kind", "heat", "--year", "1980"
        runs = [
            [run_heatfront(*command, PYTHONPATH=str(source))[:2] for source in sources]
            for _ in range(rounds)
        ]
    best = np.min(runs, axis=0)
    print("| | This | The other | Ratio |\n|---|--:|--:|--:|")
    for name, (own, theirs) in zip(("Seconds", "Peak MB"), best.T, strict=True):
        print(f"| {name} | {own:.1f} | {theirs:.1f} | {own / theirs:.2f} |")


def main() -> None:
    print(
        "| Years of quarter-hours | Rows | Seconds | µs a row | Peak MB, whole process "
        "|\n|---|--:|--:|--:|--:|"
    )
    with TemporaryDirectory() as folder:
        for years in (1, 10, 50):
            path = Path(folder, f"{years}.csv")
            rows = write_years(path, years)
            seconds = seconds_to_read(path)
            usage = run_heatfront("inspect", str(path), "--kind", "heat", "--year", "1980")
            print(
                f"| {years} | {rows:,} | {seconds:.2f} | {seconds / rows * 1e6:.1f} | "
                f"{usage.peak_mb:.0f} |"
            )
        path.write_bytes(b"1\n" * 20_000_000)
        print(f"\n20 million rows are refused in {seconds_to_read(path):.2f} s.")


if __name__ == "__main__":
    compare(Path(sys.argv[1])) if sys.argv[1:] else main()
