"""Whole processes and the server, beside an earlier release if its source folder is named.

python -m benchmarks.first_run [OTHER/src]

The first run is that of a fresh machine: no cube, and no compiled kernel.
"""

import sys
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.measure import Usage, run_heatfront
from benchmarks.server import queries_a_second

COMMAND = ("optimise", "--location", "rome", "--heat", "10GWh", "--cold", "1GWh")
_REPEATS, _QUERIES = 7, 1000


def main(other: str | None = None) -> None:
    with TemporaryDirectory() as folder:
        versions = {"This version": {}} | ({"The other": {"PYTHONPATH": other}} if other else {})
        for number, names in enumerate(versions.values()):
            home = f"{folder}/{number}"
            names |= {"HEATFRONT_HOME": home, "NUMBA_CACHE_DIR": f"{home}/numba"}

        def by_turns(repeats: int, *arguments: str) -> list[str]:
            runs = [
                [run_heatfront(*arguments, **n) for n in versions.values()] for _ in range(repeats)
            ]
            usual = (Usage(*map(median, zip(*own, strict=True))) for own in zip(*runs, strict=True))
            return [f"{usage.seconds:.2f} s, {usage.peak_mb:,.0f} MB" for usage in usual]

        rows = {
            "First run": by_turns(1, *COMMAND),
            "Second run": by_turns(_REPEATS, *COMMAND),
            "`--help`": by_turns(_REPEATS, "--help"),
            "Server": [
                "{:.0f} queries a second, {:,.0f} MB".format(*queries_a_second(_QUERIES, **names))
                for names in versions.values()
            ],
        }
    print(f"| | {' | '.join(versions)} |\n|---|{'--:|' * len(versions)}")
    for name, cells in rows.items():
        print(f"| {name} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
