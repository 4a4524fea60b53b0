"""The exact search's times, beside the time P that PyPSA takes for one point."""

from pathlib import Path
from typing import Any

import heatfront
from benchmarks.measure import best_seconds, hardware, run_heatfront
from benchmarks.pypsa_model import CLASSIC, WITH_HEAT_PUMP_AND_PIT, linear_scenario, solve
from heatfront import Scenario
from heatfront.model.resolving import resolve
from heatfront.search.exact import point
from heatfront.search.exact.problem import Problem

EXAMPLES = Path(__file__).parents[1] / "examples"
PRICES = {
    "hourly_prices": {"zone": "DK2", "mean_eur_per_mwh": 71, "spread_eur_per_mwh": 54},
    "surcharge_eur_per_mwh": 25,
}


def changed(scenario: Scenario, **sections: dict[str, Any]) -> Scenario:
    keys = scenario.model_dump(exclude_unset=True)
    return Scenario(**keys | {name: keys.get(name, {}) | new for name, new in sections.items()})


def with_units(count: int) -> Scenario:
    """A tank, and boilers from cheap and dirty to dear and clean, each with a fuel of its own."""
    shares = {f"fuel{n}": n / (count - 1) for n in range(count)}
    fuels = {
        name: {"price_eur_per_mwh": 45 - 30 * share**0.7, "co2_kg_per_mwh": 250 * (1 - share)}
        for name, share in shares.items()
    }
    units = {
        f"{name}_boiler": {"like": "gas_boiler", "carrier": name, "cost_eur_per_kw": 75 + 1800 * s}
        for name, s in shares.items()
    }
    return Scenario(
        site={"location": "copenhagen"},
        heat={"annual_mwh": 40_000},
        carriers=fuels,
        technologies=units,
        search={"technologies": [*units, "tank"]},
    )


def front(scenario: Scenario) -> tuple[int, float]:
    """Its plants, and the best of three runs in seconds."""
    asked, found = changed(scenario, search={"method": "exact"}), []
    seconds = best_seconds(lambda: found.append(heatfront.optimise(asked, progress=False)), 3)
    return len(found[0].front), seconds


def main() -> None:
    import pypsa  # noqa: F401 (its import is not part of P)

    classic = linear_scenario("rome", CLASSIC)
    priced = linear_scenario(
        "copenhagen", [*CLASSIC, "air_heat_pump", "electric_boiler", "gas_chp"]
    )
    cases = {
        "The classic units in Rome": classic,
        "With a heat pump, an electric boiler, CHP and hourly prices": changed(
            priced, carriers={"electricity": PRICES}
        ),
        "With a pit": linear_scenario("stockholm", WITH_HEAT_PUMP_AND_PIT),
        "With a limit on biomass": linear_scenario("rome", CLASSIC, max_biomass_mwh=3000),
        "The Danish example": Scenario.from_file(EXAMPLES / "danish_town.toml"),
        "The German example": Scenario.from_file(EXAMPLES / "german_town.toml"),
        **{f"{count} boilers and a tank": with_units(count) for count in (4, 10, 20, 40)},
    }
    before = best_seconds(lambda: solve(classic, 36), 1)
    rows = {name: front(scenario) for name, scenario in cases.items()}
    for name, cap in (("at a value of CO2", None), ("at P's own cap on CO2", 36)):
        case = resolve(changed(classic, search={"max_co2_kg_per_mwh": cap}))

        def one(case: Any = case, value: float = 0 if cap else 100) -> None:
            point.solve(Problem(case), value)

        rows[f"One point in Rome, {name}"] = (1, best_seconds(one, 5))
    mean = (before + best_seconds(lambda: solve(classic, 36), 1)) / 2
    print(f"{hardware()}\nP = {mean:.1f} s.\n")
    print("| The exact search | Plants | Seconds | Times faster than P |\n|---|--:|--:|--:|")
    for name, (plants, seconds) in rows.items():
        print(f"| {name} | {plants} | {seconds:.2g} | {mean / seconds:.0f} |")
    run = run_heatfront("optimise", str(EXAMPLES / "danish_town.toml"), "--exact")
    print(f"\nThe Danish example as a process: {run.seconds:.1f} s and {run.peak_mb:.0f} MB.")


if __name__ == "__main__":
    main()
