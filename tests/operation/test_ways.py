"""A plant carries how it is run, and each way of running says what its flows depend on."""

from dataclasses import replace

import pytest
from pytest import approx  # noqa: PT013
from python_calamine import CalamineWorkbook

import heatfront
from heatfront.operation import ways
from tests.cases import parameters, scenario

PLANT = {"gas_boiler_kw": 5000, "electric_boiler_kw": 5000}


@pytest.fixture
def electric_first(monkeypatch):
    """Another way of running, in which the electric boiler makes what the gas boiler would."""
    rules = ways.RULES.load()

    def hours(drivers, design, values):
        ruled = rules.hours(drivers, design, values)
        gas, electric = ruled.output_kw["gas_boiler"], ruled.output_kw["electric_boiler"]
        swapped = {"gas_boiler": electric, "electric_boiler": gas}
        return replace(ruled, output_kw=ruled.output_kw | swapped)

    def flows(drivers, design, values):
        return hours(drivers, design, values).summed(values, drivers.departures)

    other = ways.RULES._replace(load=lambda: ways.Runner(flows, hours))
    monkeypatch.setitem(ways.WAYS, "rules", other)


@pytest.mark.usefixtures("electric_first")
def test_hours_workbook_and_indicators_all_come_from_the_plant_s_own_way(tmp_path):
    asked = scenario(cold=0, heat_keys={"pump_share": 0}, plants=[PLANT])
    result = heatfront.evaluate(asked)
    assert result.plants[0].gas_share == 0
    assert heatfront.replay(asked, result.plants[0])["gas_boiler_kw"].sum() == 0

    heatfront.save(result, tmp_path / "plant.xlsx")
    head, *rows = (
        CalamineWorkbook.from_path(tmp_path / "plant.xlsx").get_sheet_by_name("Months").to_python()
    )
    assert sum(row[head.index("Electric boiler (MWh)")] for row in rows) == approx(10_000)

    panel = heatfront.compare(heatfront.Comparison(future={"scenario": asked}))
    peak = next(
        e for e in panel.indicators if e.by_period and e.of == "future" and "ower" in e.name
    )
    assert max(peak.by_period) == approx(result.heat_peak_kw / 0.99)


def test_the_rules_depend_on_physics_and_on_no_price():
    inputs = ways.RULES.inputs(parameters())
    assert {"heat.supply_c", "technologies.biomass_boiler.min_load"} <= inputs.keys()
    assert not [key for key in inputs if "eur" in key or key.startswith(("carriers", "economics"))]
