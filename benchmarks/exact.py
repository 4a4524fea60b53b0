"""The exact search's front against PyPSA's optimum. It exits with 1 if a check fails.

Names of cases may be given, as in `python -m benchmarks.exact Rome`.
"""

import sys
import time
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import heatfront
from benchmarks.measure import hardware
from benchmarks.pypsa_model import CLASSIC, linear_scenario, solve

# All in €/MWh. The first is for the solvers' rounding: no real plant is below the optimum.
BELOW, WIDEST_GAP, BETWEEN_PLANTS = 1e-3, 0.1, 0.3
# How far along the front the plants lie that are checked.
PLACES = (0.0, 0.5, 1.0)


class Check(NamedTuple):
    what: str
    optimum: float
    ours: float
    allowed: float
    is_proven: bool = True
    """Whether the gap that the plant states is within the search's tolerance."""

    @property
    def excess(self) -> float:
        return self.ours - self.optimum

    @property
    def passes(self) -> bool:
        return self.is_proven and -BELOW <= self.excess <= self.allowed


def checks(
    scenario: heatfront.Scenario,
    result: heatfront.Optimisation,
    places: Sequence[float],
    co2_values: Sequence[float],
) -> Iterator[Check]:
    """Each takes one solve of the whole year in PyPSA."""
    front = result.front
    for place in places:
        index = round(place * (len(front) - 1))
        co2, gap = front[index].co2_kg_per_mwh, front[index].optimality_gap_eur_per_mwh
        yield Check(
            f"Plant {index + 1} of {len(front)}, {co2:.1f} kg/MWh",
            solve(scenario, co2).lcoe_eur_per_mwh,
            front[index].lcoe_eur_per_mwh,
            gap,
            gap <= WIDEST_GAP,
        )
    for value in co2_values:
        optimum = solve(scenario, co2_value_eur_per_t=value)
        ours = min(_with_co2(plant, value) for plant in front)
        yield Check(f"CO2 at {value:,} €/t", _with_co2(optimum, value), ours, BETWEEN_PLANTS)


def _with_co2(plant: Any, eur_per_t: float) -> float:
    return plant.lcoe_eur_per_mwh + eur_per_t * plant.co2_kg_per_mwh / 1000


def priced_scenario(
    location: str, zone: str, technologies: dict[str, Any], **sections: dict[str, Any]
) -> heatfront.Scenario:
    """50 GWh at 80/40 °C, with the Danish costs, and power prices that are at times negative."""
    electricity = {
        "hourly_prices": {"zone": zone, "mean_eur_per_mwh": 70, "spread_eur_per_mwh": 50},
        "surcharge_eur_per_mwh": 15,
        "export_fee_eur_per_mwh": 1,
    }
    usual = {
        "site": {"location": location},
        "heat": {"annual_mwh": 50_000, "supply_c": 80, "return_c": 40},
        "search": {"method": "exact", "technologies": list(technologies)},
        "economics": {"catalogue": "dea"},
        "carriers": {"electricity": electricity, "gas": {"price_eur_per_mwh": 35}},
        "technologies": technologies,
    }
    return heatfront.Scenario.model_validate(_merged(usual, sections))


def _merged(usual: dict[str, Any], given: dict[str, Any]) -> dict[str, Any]:
    both = usual.keys() & given.keys()
    tables = {key: _merged(usual[key], given[key]) for key in both if isinstance(usual[key], dict)}
    return usual | given | tables


HEAT_PUMP = {"cost_eur_per_kw": 951, "variable_om_eur_per_mwh": 2.19}
ELECTRIC_BOILER = {"cost_eur_per_kw": 150}
TANK = {"loss_share_per_day": 0.004}
WOOD_BOILER = {"cost_eur_per_kw": 690, "fixed_om_eur_per_kw": 32.5}

# Each with the values of CO2, in €/t, at which it is checked.
CASES = {
    "Rome": (linear_scenario("rome", CLASSIC, method="exact"), (120, 450, 1000)),
    "Copenhagen": (
        priced_scenario(
            "copenhagen",
            "DK2",
            {
                "gas_chp": {},
                "air_heat_pump": HEAT_PUMP,
                "electric_boiler": ELECTRIC_BOILER,
                "gas_boiler": {},
                "tank": TANK,
            },
        ),
        (60, 300, 1000),
    ),
    "Potsdam": (
        priced_scenario(
            "potsdam",
            "DE",
            {
                "flat_plate": {"max_m2": 60_000},
                "air_heat_pump": HEAT_PUMP,
                "gas_boiler": {},
                "pit": {"loss_share_per_day": 0.002, "smallest_m3": 0, "cost_eur_per_m3": 30},
            },
            carriers={"electricity": {"connection_eur_per_kw": 20}},
        ),
        (90, 350, 800),
    ),
    "Prague": (
        priced_scenario(
            "prague",
            "CZ",
            {
                "gas_chp": {"existing_kw": 3000, "max_kw": 5000},
                "straw_boiler": {"like": "biomass_boiler", "carrier": "straw", "off_months": [7]}
                | WOOD_BOILER,
                "air_heat_pump": HEAT_PUMP | {"cop": [[-10, 2.0], [20, 3.8]]},
                "gas_boiler": {"existing_kw": 8000},
                "tank": TANK | {"max_power_kw": 4000},
            },
            heat={"cooler": True},
            search={"max_biomass_mwh": 12_000},
            economics={"chp_allocation": "finnish", "co2_price_eur_per_t": 40},
            carriers={
                "straw": {
                    "price_eur_per_mwh": 16,
                    "co2_kg_per_mwh": 15,
                    "renewable": True,
                    "biomass": True,
                }
            },
        ),
        (40, 200, 900),
    ),
}


def main(names: Sequence[str]) -> int:
    if unknown := [name for name in names if name not in CASES]:
        sys.exit(f"No case is called {unknown[0]}. Use any of: {', '.join(CASES)}.")
    print(
        "| Case | Check | PyPSA, €/MWh | Here, €/MWh | Difference | Allowed | Result |\n"
        "|---|---|--:|--:|--:|--:|---|"
    )
    failed, times = 0, []
    for name in names or CASES:
        scenario, co2_values = CASES[name]
        started = time.perf_counter()
        result = heatfront.optimise(scenario, progress=False)
        searched = time.perf_counter()
        for check in checks(scenario, result, PLACES, co2_values):
            failed += not check.passes
            print(
                f"| {name} | {check.what} | {check.optimum:.3f} | {check.ours:.3f} | "
                f"{check.excess:+.4f} | {check.allowed:.4f} | "
                f"{'passes' if check.passes else 'FAILS'} |",
                flush=True,
            )
        each = (time.perf_counter() - searched) / (len(PLACES) + len(co2_values))
        times.append(f"{name}: {searched - started:.1f} s for the front, {each:.0f} s a solve.")
    print("", *times, hardware(), sep="\n")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
