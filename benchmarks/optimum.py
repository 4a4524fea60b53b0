"""How far the grid's front and the refined front are above PyPSA's optimum, at equal CO2."""

from typing import Any

import heatfront
from benchmarks.pypsa_model import CLASSIC, WITH_HEAT_PUMP_AND_PIT, Optimum, linear_scenario, solve

CASES = [
    ("classic", CLASSIC, "rome", (None, 45, 36, 28, 20)),
    ("classic", CLASSIC, "stockholm", (None, 40, 36, 30)),
    ("heat pump and pit", WITH_HEAT_PUMP_AND_PIT, "rome", (30, 15, 8)),
    ("heat pump and pit", WITH_HEAT_PUMP_AND_PIT, "stockholm", (30, 20, 12)),
]


def gap(result: heatfront.Optimisation, optimum: Optimum) -> float | None:
    """Of the cheapest plant that is at least as clean, if any is. Nothing is interpolated."""
    for plant in result.front:
        if plant.co2_kg_per_mwh <= optimum.co2_kg_per_mwh * (1 + 1e-7):
            return plant.lcoe_eur_per_mwh / optimum.lcoe_eur_per_mwh - 1
    return None


def gap_at_cap(site: str, technologies: Any, optimum: Optimum, **search: Any) -> float | None:
    """With the optimum's CO2 as the search's cap, which also reaches plants that are unlisted."""
    search["max_co2_kg_per_mwh"] = float(optimum.co2_kg_per_mwh)
    try:
        return gap(heatfront.optimise(linear_scenario(site, technologies, **search)), optimum)
    except heatfront.InputError:
        return None


def in_words(found: float | None) -> str:
    return "none so clean" if found is None else f"{found * 100:+.2f} %"


def main() -> None:
    print(
        "| Units | Site | CO2, kg/MWh | Optimum, €/MWh | Grid | Refined "
        "|\n|---|---|--:|--:|--:|--:|"
    )
    for units, technologies, site, caps in CASES:
        for cap in caps:
            optimum = solve(linear_scenario(site, technologies), cap)
            gaps = " | ".join(
                in_words(gap_at_cap(site, technologies, optimum, method="live", refine=on))
                for on in (False, True)
            )
            print(
                f"| {units} | {site.title()} | {optimum.co2_kg_per_mwh:.1f} | "
                f"{optimum.lcoe_eur_per_mwh:.2f} | {gaps} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
