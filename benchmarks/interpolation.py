"""How far the cube is from live simulation, midway between its nodes, where it is worst.

python -m benchmarks.interpolation [SITE ...]
"""

import sys
from itertools import pairwise, starmap
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from heatfront import Scenario
from heatfront.base.arrays import Floats
from heatfront.cube import REFERENCE_MWH
from heatfront.cube.builder import build
from heatfront.model.resolving import resolve
from heatfront.operation.ways import run
from heatfront.search.grid import Grid, built_in_grid
from heatfront.search.limits import Ranking, rank
from heatfront.search.methods import search

_CUBES = [("classic", "wedistrict"), ("standard", "wedistrict"), ("standard", "europe-2025")]


def errors(
    cube: Path, grid: str, site: str, alpha: float, beta: float, catalogue: str = "wedistrict"
) -> tuple[float, float, float]:
    """Against live search, the largest relative error on the front and the 99th percentile over
    feasible plants. Then the largest on the front against running the very sizes that it lists."""
    found = {}
    for method in ("cube", "live"):
        scenario = Scenario.model_validate(
            {
                "site": {"location": site},
                "heat": {"annual_mwh": alpha * REFERENCE_MWH},
                "cold": {"annual_mwh": alpha * beta * REFERENCE_MWH},
                "economics": {"catalogue": catalogue},
                "search": {"grid": grid, "method": method},
            }
        )
        case = resolve(scenario)
        found[method] = search(case, cube, progress=False).plants
    cubed = found["cube"]
    error = _error(cubed.ranking, found["live"].ranking)
    again = rank(case, run(case.drivers, cubed.flows.designs.take(cubed.front), case.parameters))
    return (
        float(error[cubed.front].max()),
        float(np.percentile(error[cubed.feasible], 99)),
        float(_error(cubed.ranking.take(cubed.front), again).max()),
    )


def _error(ours: Ranking, true: Ranking) -> Floats:
    return np.maximum(abs(ours.cost / true.cost - 1), abs(ours.co2 / true.co2 - 1))


def midpoints(grid: Grid, site: str) -> list[tuple[float, float]]:
    alphas = [((a ** (-1 / 3) + b ** (-1 / 3)) / 2) ** -3 for a, b in pairwise(grid.alpha)]
    recipe = grid.job(site).recipe
    nodes = sorted([*recipe.beta, *recipe.guide_betas])[1:]
    betas = [(a + b) / 2 for a, b in pairwise(nodes)]
    with_cold = [(alphas[i % len(alphas)], beta) for i, beta in enumerate(betas)]
    return [(alpha, 0.0) for alpha in alphas] + with_cold


def main(sites: list[str]) -> None:
    print("| Grid | Site | Worst front plant | 99th percentile | Worst, run as listed |")
    print("|---|---|--:|--:|--:|")
    for grid in starmap(built_in_grid, _CUBES):
        for site in (site for site in grid.site_names() if not sites or site in sites):
            with TemporaryDirectory() as folder:
                build(grid, Path(folder), only=[site])
                found = [
                    errors(Path(folder), grid.name, site, *at, grid.catalogue)
                    for at in midpoints(grid, site)
                ]
            worst = " | ".join(f"{each:.2%}" for each in np.max(found, axis=0))
            print(f"| {grid.cube_name} | {site} | {worst} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
