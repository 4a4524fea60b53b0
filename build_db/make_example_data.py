"""Make the made-up meter exports in examples/data, from the bundled weather and seeded noise."""

from pathlib import Path

import numpy as np
import pandas as pd

from heatfront import Scenario
from heatfront.inputs.sites import bundled_weather
from heatfront.inputs.standard_load import standard_load
from heatfront.model.resolving import resolve
from heatfront.physics.generation import pv_output

FOLDER = Path(__file__).parents[1] / "examples" / "data"
STANDARD_TIME = pd.date_range("2019", periods=8760, freq="h", tz="Etc/GMT-1")


def meter() -> None:
    """As a German-language export would be: clock time, decimal commas, an outage and a spike."""
    keys = {"site": {"location": "vienna"}, "heat": {"annual_mwh": 24_000, "method": "inertia"}}
    kw = resolve(Scenario.model_validate(keys)).heat.kw * np.random.default_rng(1).normal(
        1, 0.04, 8760
    )
    kw[2500:2531] = np.nan
    kw[6100] = 99_999
    clock = STANDARD_TIME.tz_convert("Europe/Vienna").strftime("%d.%m.%Y %H:%M")
    table = pd.DataFrame({"Zeit": clock, "Leistung [MW]": kw / 1000})
    body = table.to_csv(sep=";", decimal=",", float_format="%.2f", index=False, lineterminator="\n")
    (FOLDER / "meter.csv").write_text(f"Made-up data for a heatfront example\n\n{body}")


def building() -> None:
    """A block of flats in Athens: on gas and the grid, and then with PV and heat pumps."""
    weather, rng = bundled_weather("athens"), np.random.default_rng(2)
    heating = np.maximum(16 - weather.temperature_c, 0) * 9
    cooling = np.maximum(weather.temperature_c - 24, 0) * 6
    tap, homes = standard_load(1) * 90_000, standard_load(1) * 160_000
    pv = pv_output(weather, 30, 0) * 90
    electricity = {
        "heating_electricity": heating / 3.3,
        "cooling_electricity": cooling / 3.8,
        "hot_water_electricity": tap * 1.15 / 2.8,
    }
    use = homes + sum(electricity.values())
    before = {
        "heat_use": heating + tap,
        "gas": (heating + tap) / 0.85,
        "power_use": homes + cooling / 2.5,
    }
    after = {
        "heat_use": heating + tap,
        "solar_heat": pv / 8,
        "power_use": use,
        "forecast": use * rng.normal(1, 0.08, 8760),
        "pv": pv,
        "heating": heating,
        "cooling": cooling,
        "tap": tap,
        "into_store": tap * 1.15,
        **electricity,
    }
    for name, year, columns in (("before", 2022, before), ("after", 2025, after)):
        times = pd.date_range(str(year), periods=8760, freq="h", name="time")
        table = pd.DataFrame(columns, index=times).add_suffix(" [kW]")
        body = table.to_csv(float_format="%.0f", date_format="%Y-%m-%d %H:%M", lineterminator="\n")
        (FOLDER / f"building_{name}.csv").write_text(
            f"Made-up data for a heatfront example\n\n{body}"
        )


if __name__ == "__main__":
    meter()
    building()
