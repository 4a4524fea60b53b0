"""How far the grid's front and the refined front are above PyPSA's optimum, at equal CO2."""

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


def in_words(found: float | None) -> str:
    return "none so clean" if found is None else f"{found * 100:+.2f} %"


def main() -> None:
    print(
        "| Units | Site | CO2, kg/MWh | Optimum, €/MWh | Grid | Refined "
        "|\n|---|---|--:|--:|--:|--:|"
    )
    for units, technologies, site, caps in CASES:
        scenarios = [
            linear_scenario(site, technologies, method="live", refine=on) for on in (False, True)
        ]
        results = [heatfront.optimise(scenario) for scenario in scenarios]
        for cap in caps:
            optimum = solve(scenarios[0], cap)
            gaps = " | ".join(in_words(gap(result, optimum)) for result in results)
            print(
                f"| {units} | {site.title()} | {optimum.co2_kg_per_mwh:.1f} | "
                f"{optimum.lcoe_eur_per_mwh:.2f} | {gaps} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
