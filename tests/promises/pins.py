"""Flows and figures that no change may move unnoticed.

`python -m tests.promises.pins` writes them anew. It refuses to move a flow unless `MODEL_VERSION`
has been raised, because cubes that were built before would then be mixed with new simulations.
"""

import json
from pathlib import Path

import numpy as np
import pytest

import heatfront
from heatfront.operation import MODEL_VERSION
from tests.cases import scenario

PINNED = Path(__file__).with_name("pinned.json")
FIGURES = (
    "lcoe_eur_per_mwh",
    "capex_eur_per_mwh",
    "co2_kg_per_mwh",
    "investment_eur",
    "renewable_share",
    "nonrenewable_primary_factor",
    "solar_share",
    "gas_share",
    "saving_eur_per_year",
)

_CHILLERS = {"absorption_chiller_kw": 200, "compression_chiller_kw": 450}
_BOILERS = {"biomass_boiler_kw": 2000, "gas_boiler_kw": 1500, "electric_boiler_kw": 900}
_PUMPS = {"air_heat_pump_kw": 700, "water_heat_pump_kw": 400, "waste_heat_kw": 300}
# Between them, these plants have every unit, run in every way, and fall short of heat and of cold.
PLANTS = {
    "boilers": _BOILERS | _CHILLERS,
    "too small": {"gas_boiler_kw": 150, "absorption_chiller_kw": 300, "compression_chiller_kw": 90},
    "sun and tank": _BOILERS | _CHILLERS | {"trough_m2": 2500, "fresnel_m2": 900, "tank_m3": 400},
    "sun and pit": {
        **_BOILERS,
        **_CHILLERS,
        "flat_plate_m2": 14_000,
        "pit_m3": 40_000,
        "tank_m3": 200,
        "dispatch": {"absorption_on_surplus": True, "cycle_biomass": True},
    },
    "pumps first": _BOILERS | _PUMPS | _CHILLERS,
    "biomass first": {
        **_BOILERS,
        **_PUMPS,
        **_CHILLERS,
        "tank_m3": 900,
        "dispatch": {"biomass_first": True, "charge_ahead": True},
    },
}
CASES = {
    "rome": {},
    "stockholm": {
        "location": "stockholm",
        "heat_keys": {"method": "inertia", "supply_curve": [[-10, 95], [12, 70]], "return_c": 40},
        "waste_heat": {"available_kw": 250, "schedule": {"daily": [1, 1, 1, 1, 1, 0, 0]}},
        "economics": {"catalogue": "dea", "co2_price_eur_per_t": 80},
        "carriers": {
            "gas": {"price_eur_per_mwh": 70},
            "electricity": {"hourly_prices": {"zone": "SE4"}, "surcharge_eur_per_mwh": 30},
        },
        "technologies": {
            "water_heat_pump": {
                "source_c": [3, 3, 4, 7, 12, 16, 18, 18, 15, 11, 7, 4],
                # Like brine, it never runs short.
                "coldest_outlet_c": -10,
            }
        },
    },
    "madrid": {"location": "madrid", "heat_keys": {"method": "degree-hours"}},
}


def present():
    found = {"model_version": MODEL_VERSION, "flows": {}, "figures": {}}
    # A sum alone would not notice an hour's flow moving to another hour.
    lateness = np.linspace(0, 1, 8760)
    for case, keys in CASES.items():
        asked = scenario(plants=list(PLANTS.values()), **keys)
        for name, plant in zip(PLANTS, heatfront.evaluate(asked).plants, strict=True):
            hours = heatfront.replay(asked, plant)
            timed = {f"{column}, timed": hours[column] @ lateness / 1000 for column in hours}
            simulated = {key: mwh for key, mwh in plant.flows.items() if "_use_" not in key}
            electricity = {"electricity_kw, timed": timed.pop("electricity_kw, timed")}
            figures = {figure: getattr(plant, figure) for figure in FIGURES}
            figures["heat_lcoe_eur_per_mwh"] = plant.heat.lcoe_eur_per_mwh
            found["flows"][f"{case}, {name}"] = _tidy(simulated | timed)
            found["figures"][f"{case}, {name}"] = _tidy(figures | electricity)
    return found


def _tidy(values):
    return {name: float(f"{value:.10g}") for name, value in values.items() if abs(value) > 1e-6}


def pinned():
    return json.loads(PINNED.read_text(encoding="utf-8"))


def moved(old, new):
    """Each value of `old` that `new` does not repeat. One that is left out is zero."""
    return {
        f"{plant}: {name}": (values.get(name, 0), new[plant].get(name, 0))
        for plant, values in old.items()
        for name in values | new[plant]
        if new[plant].get(name, 0) != pytest.approx(values.get(name, 0), rel=1e-7, abs=1e-5)
    }


if __name__ == "__main__":
    now = present()
    before = pinned() if PINNED.exists() else now
    if before["model_version"] == MODEL_VERSION and moved(before["flows"], now["flows"]):
        raise SystemExit("A flow has moved. If it should, raise MODEL_VERSION first.")
    PINNED.write_text(json.dumps(now, indent=1, sort_keys=True) + "\n", encoding="utf-8")
