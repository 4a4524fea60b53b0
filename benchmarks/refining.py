"""How much dearer the grid's plants are than refined ones that are at least as clean."""

from typing import Any

import numpy as np

import heatfront

ROME = {"site": {"location": "rome"}, "heat": {"annual_mwh": 10_000}}
CASES: dict[str, dict[str, Any]] = {
    "Rome, with 1 GWh of cold": ROME | {"cold": {"annual_mwh": 1000}},
    "Stockholm": ROME | {"site": {"location": "stockholm"}},
    "Rome, with 1 MW of waste heat at 10 €/MWh": ROME
    | {"waste_heat": {"available_kw": 1000}, "carriers": {"waste_heat": {"price_eur_per_mwh": 10}}},
    "Rome, with a water source at 12 °C": ROME
    | {"technologies": {"water_heat_pump": {"source_c": 12}}},
    "Rome, with at most 3 GWh of biomass": ROME | {"search": {"max_biomass_mwh": 3000}},
}


def main() -> None:
    print("| 10 GWh of heat | Cheapest | Knee | Median | Worst |\n|---|--:|--:|--:|--:|")
    for name, keys in CASES.items():
        grid, refined = (
            heatfront.optimise(
                heatfront.Scenario(**keys | {"search": keys.get("search", {}) | search})
            )
            for search in ({"method": "live"}, {"method": "live", "refine": True})
        )
        gaps = [
            plant.lcoe_eur_per_mwh
            / next(
                better.lcoe_eur_per_mwh
                for better in refined.front
                if better.co2_kg_per_mwh <= plant.co2_kg_per_mwh * (1 + 1e-6)
            )
            - 1
            for plant in grid.front
        ]
        figures = (gaps[0], gaps[grid.knee], np.median(gaps), max(gaps))
        print(f"| {name} | {' | '.join(f'{gap * 100:.1f} %' for gap in figures)} |", flush=True)


if __name__ == "__main__":
    main()
