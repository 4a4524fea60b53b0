"""Figures that a report or a terminal could show in a misleading way."""

import io
import re
import sys

import pytest

import heatfront
from heatfront.cli.output import show
from heatfront.cli.spelling import spell_out_on
from heatfront.reports.assumptions import value_text
from heatfront.reports.document import Column, Summary, Table
from heatfront.reports.front_chart import front_chart
from heatfront.use_cases.presenting import report_on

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
