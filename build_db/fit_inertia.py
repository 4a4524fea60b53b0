"""Fit the `inertia` heat demand to one measured year, and compare every method on the others.

python build_db/fit_inertia.py LOAD.csv TEMPERATURE.csv COUNTRY FIT_YEAR [TEST_YEAR ...]

The catalogue's values come from the Flensburg network's load and DWD station 1666, fitted on 2014.
Fit your own network the same way, and put the printed keys under [heat].
"""

import sys
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from heatfront import Scenario
from heatfront.base.arrays import Floats
from heatfront.model.resolving import resolve

METHODS = ("inertia", "degree-days", "degree-hours")


def shape(site: dict[str, Any], heat: dict[str, Any]) -> Floats:
    """The hourly load over its mean."""
    scenario = Scenario.model_validate({"site": site, "heat": {"annual_mwh": 8760, **heat}})
    return resolve(scenario).heat.kw / 1000


def keys_of(x: Floats) -> dict[str, Any]:
    daily = (x[2:] / x[2:].mean()).tolist()
    return {"half_life_hours": float(x[0]), "limit_c": float(x[1]), "daily_shape": daily}


def fit(site: dict[str, Any], measured: Floats) -> dict[str, Any]:
    start = np.array([16, 15, *np.ones(24)])
    bounds = ([1, 5, *np.zeros(24)], [100, 25, *np.full(24, 5)])
    found = least_squares(
        lambda x: shape(site, {"method": "inertia", **keys_of(x)}) - measured, start, bounds=bounds
    )
    return keys_of(found.x)


def score(modelled: Floats, measured: Floats) -> tuple[float, float]:
    """Hourly R², and the share by which the peak is off."""
    r_squared = 1 - np.mean((modelled - measured) ** 2) / np.var(measured)
    return float(r_squared), float(modelled.max() / measured.max() - 1)


def year_of(load: str, temperature: str, country: str, year: int) -> tuple[dict[str, Any], Floats]:
    site = {"weather_file": temperature, "country": country, "year": year}
    return site, shape(site, {"file": load, "year": year})


def main(load: str, temperature: str, country: str, *years: str) -> None:
    cases = {year: year_of(load, temperature, country, int(year)) for year in years}
    for key, value in fit(*cases[years[0]]).items():
        print(f"{key} = {np.round(value, 2).tolist()}")
    print("\nWith the catalogue's values, R² and the peak's error:\n")
    print("| Method | " + " | ".join(years) + " |\n|---" + "|--:" * len(years) + "|")
    for method in METHODS:
        scores = (score(shape(site, {"method": method}), load) for site, load in cases.values())
        print(
            f"| `{method}` | " + " | ".join(f"{r2:.3f}, {peak:+.1%}" for r2, peak in scores) + " |"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
