"""A pathway's time and memory beside P, and its optimum beside a plain linear programme's.

python -m benchmarks.pathway [speed] [optimum]
"""

import sys
import time

import heatfront
from benchmarks.exact_speed import EXAMPLES, changed
from benchmarks.measure import best_seconds, hardware, run_heatfront
from benchmarks.plain_pathway import least_lcoe, linear_town
from benchmarks.pypsa_model import CLASSIC, linear_scenario, solve
from heatfront import Scenario
from heatfront.model.milestones import milestones_of

YEARS = {
    1: [2027],
    3: [2027, 2035, 2045],
    5: [2027, 2030, 2035, 2040, 2045],
    12: list(range(2027, 2050, 2)),
}


def timed(scenario: Scenario) -> tuple[heatfront.Pathway, float]:
    found = []
    seconds = best_seconds(lambda: found.append(heatfront.pathway(scenario, progress=False)), 3)
    return found[0], seconds


def speed() -> None:
    import pypsa  # noqa: F401 (its import is not part of P)

    file, classic = EXAMPLES / "german_town.toml", linear_scenario("rome", CLASSIC)
    cases = {
        f"Linear costs, {count}": Scenario(**linear_town(years)) for count, years in YEARS.items()
    }
    for count in (3, 5, 12):
        cases[f"The German example, {count}"] = changed(
            Scenario.from_file(file), pathway={"years": YEARS[count]}
        )
    before = best_seconds(lambda: solve(classic, 36), 1)
    rows = {name: timed(scenario) for name, scenario in cases.items()}
    mean = (before + best_seconds(lambda: solve(classic, 36), 1)) / 2
    print(f"{hardware()}. P = {mean:.1f} s.\n")
    print("| Case, and its milestones | Seconds | Of P | LCOE | Gap |\n|---|--:|--:|--:|--:|")
    for name, (plan, seconds) in rows.items():
        figures = f"{plan.lcoe_eur_per_mwh:.2f} | {plan.optimality_gap_eur_per_mwh:.2f}"
        print(f"| {name} | {seconds:.1f} | 1/{mean / seconds:.0f} | {figures} |")
    usage = run_heatfront("pathway", str(file), "--json")
    print(f"\nThe example as a whole process: {usage.seconds:.1f} s and {usage.peak_mb:.0f} MB.")


def optimum() -> None:
    keys = linear_town(YEARS[3])
    plan, seconds = timed(Scenario(**keys))
    started = time.perf_counter()
    least = least_lcoe(keys, [each.case.drivers for each in milestones_of(Scenario(**keys))])
    lp_seconds, gap = time.perf_counter() - started, plan.optimality_gap_eur_per_mwh
    print(f"The linear programme gives {least:.4f} €/MWh in {lp_seconds:.0f} s.")
    print(
        f"The pathway gives {plan.lcoe_eur_per_mwh:.4f} in {seconds:.1f} s. Its gap is {gap:.4f}."
    )
    if not (-1e-4 <= plan.lcoe_eur_per_mwh - least <= gap + 1e-4 and gap <= 0.1):
        raise SystemExit("They do not agree within the gap.")


if __name__ == "__main__":
    for part in sys.argv[1:] or ("speed", "optimum"):
        {"speed": speed, "optimum": optimum}[part]()
