"""Figures that a report or a terminal could show in a misleading way."""

import io
import re
import sys

import pytest

import heatfront
from heatfront.cli.output import show
from heatfront.cli.spelling import spell_out_on
from heatfront.model.resolving import resolve
from heatfront.planning.detail import plant_detail
from heatfront.reports.assumptions import value_text
from heatfront.reports.document import Column, Summary, Table
from heatfront.reports.energy_chart import energy_chart
from heatfront.reports.front_chart import front_chart
from heatfront.use_cases.presenting import report_on
from tests.cases import scenario

PLANTS = [{"gas_boiler_kw": 9000, "compression_chiller_kw": 2000}]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ([4, 3, 5, 8, 12, 16, 18, 18, 15, 11, 7, 5], "3 … 18"),
        ([[-10, 90], [5, 70], [20, 75]], "70 … 90"),
        ([8.5] * 12, "8.5"),
        ([6, 7, 8], "[6, 7, 8]"),
    ],
)
def test_a_list_is_given_by_its_range(value, text):
    assert value_text(value) == text


def test_a_metered_load_lists_no_value_of_the_demand_model(tmp_path):
    def keys(heat):
        asked = {"site": {"location": "rome"}, "heat": heat, "cold": {"annual_mwh": 1000}}
        result = heatfront.evaluate(heatfront.Scenario(**asked, plants=PLANTS))
        return {assumption.key for assumption in report_on(result, None).assumptions}

    meter = tmp_path / "meter.csv"
    meter.write_text("heat kW\n" + "".join(f"{1000 + hour % 24}\n" for hour in range(8760)))
    modelled, metered = keys({"annual_mwh": 10_000}), keys({"file": str(meter)})
    assert {"heat.supply_c", "cold.limit_c"} <= metered
    assert modelled - metered == {
        f"heat.{name}"
        for name in ("method", "indoor_c", "limit_c", "loss_share", "hot_water_share")
    }


@pytest.mark.parametrize("apart", [0, 3e-14])
def test_an_axis_has_short_labels_where_plant_and_baseline_are_alike(apart):
    points = [
        {"index": kind, "plant": kind, "label": kind, "kind": kind}
        | {"lcoe": 200 / 3 + step, "co2": 2000 / 9 + step}
        for kind, step in (("given", 0), ("baseline", apart))
    ]
    labels = re.findall(r">([\d.,]+)</text>", front_chart(points).svg(720))
    assert len(set(labels)) == len(labels) > 5
    assert max(map(len, labels)) <= 5


def test_an_ascii_console_shows_signs_and_keeps_its_columns(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    spell_out_on(console)
    monkeypatch.setattr(sys, "stdout", console)
    table = Table("", [Column("Saving", "€/year"), Column("Land", "m²")], [["−1,200", "30"]])
    show(None, Summary("Malmö at −12 °C", [], [table]), as_json=False)
    title, _, _, units, _, row = console.buffer.getvalue().decode().replace("|", "").splitlines()
    assert title == "Malmo at -12 degC"
    assert (units.split(), row.split()) == (["EUR/year", "m2"], ["-1,200", "30"])
    assert len(units) == len(row)


def test_the_flow_chart_s_figures_add_up_and_show_the_solar_heat_that_is_dumped():
    sizes = {"trough_m2": 9137, "tank_m3": 311, "biomass_boiler_kw": 1234, "gas_boiler_kw": 5000}
    sizes |= {"absorption_chiller_kw": 333, "compression_chiller_kw": 900}
    condensing = {"gas_boiler": {"efficiency": 1.04}}
    result = heatfront.evaluate(scenario(heat=13_777, technologies=condensing, plants=[sizes]))
    (plant,) = result.plants
    data = energy_chart(plant_detail(resolve(result.request), plant)).spec["datasets"]

    def mwh(text):
        return float(re.search(r"([\d,.]+) MWh", text)[1].replace(",", ""))

    shown = {row["label"].split("\n")[0]: mwh(row["label"]) for row in data["nodes"]}
    links = {row["link"].lower(): mwh(row["link"]) for row in data["table"]}
    for node in ("heat made", "trough field", "biomass boiler", "gas boiler"):
        entering = sum(each for link, each in links.items() if f" to {node}:" in link)
        assert entering == sum(each for link, each in links.items() if link.startswith(node)) > 0
    assert (
        shown["Heat made"] == shown["Trough field"] + shown["Biomass boiler"] + shown["Gas boiler"]
    )
    assert shown["Solar heat not used"] == pytest.approx(plant.flows["solar_dumped_mwh"], abs=10)
    assert shown["Sun"] == shown["Trough field"] + shown["Solar heat not used"]
