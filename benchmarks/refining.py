"""How much dearer the instant front is than the refined one, in cases that no selection saw.

python -m benchmarks.refining [CASES_OF_EACH_KIND]

Each case has a site, a demand and prices of its own. The reference is the whole refined front, not
only the plants of it that are listed, and a plant is compared with it at equal CO2.
"""

import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from heatfront import Scenario
from heatfront.base.arrays import Floats
from heatfront.inputs.sites import bundled_sites
from heatfront.model.resolving import resolve
from heatfront.search.grid import built_in_grid
from heatfront.search.limits import rank
from heatfront.search.methods import search
from heatfront.search.refine import FULL_EFFORT, evolve

Keys = dict[str, Any]
UNSEEN = sorted(bundled_sites().keys() - set(built_in_grid("standard").selection.sites))
NO_BIOMASS = ["flat_plate", "tank", "pit", "air_heat_pump", "gas_boiler", "electric_boiler"]
# What each kind of case adds, from its yearly heat and a share between 0 and 1.
KINDS: dict[str, Callable[[float, float], Keys]] = {
    "Heat": lambda mwh, share: {},
    "Heat and cold": lambda mwh, share: {"cold": {"annual_mwh": mwh * (0.03 + 0.3 * share)}},
    "The layout `dh-solar`": lambda mwh, share: {"search": {"layout": "dh-solar"}},
    "No biomass": lambda mwh, share: {"search": {"technologies": NO_BIOMASS}},
    "Waste heat": lambda mwh, share: {
        "waste_heat": {"available_kw": mwh / 8.76 * (0.3 + share)},
    },
    "A water source": lambda mwh, share: {
        "technologies": {"water_heat_pump": {"source_c": 8 + 10 * share}}
    },
    "A limit on biomass": lambda mwh, share: {
        "search": {"max_biomass_mwh": mwh * (0.15 + 0.45 * share)}
    },
}


def unseen_case(kind: str, catalogue: str, rng: np.random.Generator) -> Scenario:
    mwh = float(np.exp(rng.uniform(np.log(2000), np.log(300_000))))
    prices = {
        "gas": {"price_eur_per_mwh": rng.uniform(25, 120)},
        "biomass": {"price_eur_per_mwh": rng.uniform(15, 55)},
        "electricity": {
            "price_eur_per_mwh": rng.uniform(60, 250),
            "co2_kg_per_mwh": rng.uniform(20, 500),
        },
    }
    return Scenario(
        site={"location": UNSEEN[rng.integers(len(UNSEEN))], "weather": "typical"},
        heat={"annual_mwh": mwh},
        carriers=prices,
        economics={"catalogue": catalogue, "discount_rate": rng.uniform(0.02, 0.09)},
        **KINDS[kind](mwh, rng.random()),
    )


def gaps(scenario: Scenario) -> Floats:
    """For each listed plant, the share by which it costs more than the refined front does."""
    case = resolve(scenario)
    found = search(case, None, progress=False, live_because="to be judged")
    refined = evolve(case, found.plants.flows, FULL_EFFORT, seed=0, reach=1)
    best, own = (
        rank(case, refined).take(slice(None, None, -1)),
        found.plants.ranking.take(found.plants.front),
    )
    return np.asarray(own.cost / np.interp(own.co2, best.co2, best.cost) - 1)


def main(count: int = 30) -> None:
    print(
        "| Catalogue | Case | Median | Nine in ten | Worst | Worst case's median | Cases past 5 % |"
    )
    print("|---|---|--:|--:|--:|--:|--:|")
    for catalogue in ("wedistrict", "europe-2025"):
        for number, kind in enumerate(KINDS):
            rng = np.random.default_rng([number, len(catalogue)])
            found = [gaps(unseen_case(kind, catalogue, rng)) for _ in range(count)]
            shares = [*np.percentile(np.hstack(found), [50, 90, 100]), max(map(np.median, found))]
            figures = " | ".join(f"{share * 100:.1f} %" for share in shares)
            past = sum(each.max() > 0.05 for each in found)
            print(f"| `{catalogue}` | {kind} | {figures} | {past} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
