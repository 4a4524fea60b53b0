"""Small builders of test cases."""

from copy import deepcopy
from pathlib import Path

import numpy as np
import pytest

from heatfront import Scenario
from heatfront.base.schema import put_dotted
from heatfront.catalogue.parameters import defaults
from heatfront.catalogue.technologies import technologies
from heatfront.model.designs import Designs
from heatfront.model.naming import flow_columns, hour_columns
from heatfront.model.plant import SWITCHES
from heatfront.operation.rules.simulate import replay_hours, simulate
from heatfront.physics.drivers import Drivers

ROOT = Path(__file__).parents[1]
HOURS = 8760
# Real files from third parties. They may not be passed on, so they lie outside the project.
DATA = ROOT.parent / "shared" / "data"
needs_data = pytest.mark.skipif(
    not DATA.is_dir(), reason="the folder of third-party files is absent"
)


def scenario(heat=10_000, cold=1000, location="rome", **sections):
    content = {
        "site": {"location": location},
        "heat": {"annual_mwh": heat},
        "cold": {"annual_mwh": cold},
        "economics": {"catalogue": "wedistrict"},
    }
    for name, section in sections.items():
        name = name.removesuffix("_keys")
        content[name] = content[name] | section if name in content else section
    return Scenario.model_validate(content)


def parameters(values=None):
    return defaults("wedistrict", "IT").with_values(values or {})


def drivers(heat_kw, cold_kw=0.0, sun_kw_per_m2=0.0, hours=HOURS):
    """Each series is one value, or a pattern that repeats through the year."""

    def series(pattern):
        return np.resize(np.asarray(pattern, dtype=float), hours)

    units = technologies()
    return Drivers(
        series(heat_kw),
        series(cold_kw),
        {unit.name: series(sun_kw_per_m2) for unit in units.with_role("collector")},
        {unit.name: series(0.25) for unit in units if unit.has_hourly_input},
        {unit.name: series(np.inf) for unit in units.run_by("offered")},
    )


def table(*plants):
    """Each plant is its size keys and its switches, in one dictionary."""

    def column(name):
        return np.array([plant.get(name, 0.0) for plant in plants], float)

    known = {*SWITCHES, *(unit.size_key for unit in technologies())}
    assert known >= {name for plant in plants for name in plant}
    sizes = {unit.name: column(unit.size_key) for unit in technologies()}
    return Designs.by_rules(sizes, {name: column(name) > 0 for name in SWITCHES})


def run_plants(year, designs, values=None):
    """Sizes and flows, by the names that results give them."""
    flows = simulate(year, designs, parameters(values))
    sizes = {unit.size_key: flows.designs.sizes[unit.name] for unit in technologies()}
    return sizes | flow_columns(flows, parameters(values))


def run_year(year, values=None, **plant):
    return {name: c.item() for name, c in run_plants(year, table(plant), values).items()}


def run_hours(year, values=None, **plant):
    return hour_columns(replay_hours(year, table(plant), parameters(values)), parameters(values))


def nested(values, start=None):
    """Dotted keys as tables within tables, on top of a copy of `start`."""
    return put_dotted(deepcopy(start or {}), values)
