"""Series as `inspect` shows them, and as a scenario uses them."""

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from heatfront.inputs.prices import Prices, hourly_prices
from heatfront.model.resolving import resolve
from heatfront.model.scenario import Scenario
from tests.inputs.series.made import MW, PRICES, TIMES, lines

DAILY = MW.reshape(-1, 24).sum(axis=1).round(2)


@pytest.fixture
def save(tmp_path):
    def save(rows, name="series.csv"):
        (tmp_path / name).write_text("\n".join(rows), encoding="utf-8")
        return tmp_path / name

    return save


def test_co2_is_a_kind(cli, save):
    file = save(lines("time;Carbon intensity gCO₂eq/kWh (direct)", TIMES, PRICES))
    found = cli("inspect", file, "--kind", "co2", "--json").json
    assert found["mean_kg_per_mwh"] == approx(PRICES.mean())
    assert f"{PRICES.mean():.1f} kg/MWh" in cli("inspect", file, "--kind", "co2").out


def test_where_is_a_flag(cli, save):
    rows = [*lines("time;Area;EUR/MWh", TIMES, "DK1", MW), *lines("", TIMES, "DK2", PRICES)]
    asked = ("inspect", save(rows), "--kind", "price", "--json", "--where")
    assert cli(*asked, "Area=DK2").json["mean_eur_per_mwh"] == approx(PRICES.mean())
    assert "COLUMN=VALUE" in cli(*asked, "DK2").err


@pytest.mark.parametrize("flags", [(), ("--column", "none"), ("--where", "note=x")])
def test_no_control_character_reaches_the_terminal(cli, save, flags):
    loud = "\x1b]title\x07\x1b[31m\x9b"
    rows = lines(f"time;{loud}heat [MW];note", TIMES, MW, loud)
    run = cli("inspect", save([loud, *rows, f"{loud} end"]), "--kind", "heat", *flags)
    assert "31m" in run.out + run.err
    assert not set(run.out + run.err) & set("\x1b\x07\x9b")


@pytest.mark.parametrize("kind", ["heat", "cold", "power"])
def test_inspect_shapes_daily_totals(cli, save, kind):
    file = save(lines("date;MWh", TIMES[::24].date, DAILY))
    found = cli("inspect", file, "--kind", kind, "--json").json
    assert (found["total_mwh"], found["step_minutes"]) == (approx(DAILY.sum()), 1440)
    assert found["peak_mw"] > 1.02 * DAILY.max() / 24
    assert "shaped by the demand model" in found["warnings"][0]


def test_a_scenario_shapes_daily_totals_with_its_own_model(save):
    file = save(lines("date;MWh", TIMES[::24].date, DAILY))
    heat = {"file": file, "daily_shape": [1] * 12 + [2] * 12, "loss_share": 0}
    case = resolve(Scenario(site={"location": "oslo"}, heat=heat, cold={"file": file}))
    days = case.heat.kw.reshape(-1, 24)
    assert days.sum(axis=1) == approx(DAILY * 1000)
    assert days[:30, 12:].sum() / days[:30, :12].sum() == approx(2, rel=0.05)
    assert case.cold.kw.reshape(-1, 24).sum(axis=1) == approx(DAILY * 1000)
    warnings = " ".join(case.warnings([]))
    assert "shaped by the demand model" in warnings
    assert "is not used" not in warnings


def test_a_scenario_reads_cold_in_tons(save):
    cold = {"file": save(lines("time;tons", TIMES, MW))}
    case = resolve(Scenario(site={"location": "rome"}, heat={"annual_mwh": 100}, cold=cold))
    assert case.cold.kw == approx(MW * 3.51685, rel=1e-5)


@pytest.mark.parametrize(("utc_offset_hours", "shift"), [(0, -1), (1, 0), (2, 1), (-6, 0)])
def test_bundled_prices_move_to_a_nearby_site_s_clock(utc_offset_hours, shift):
    own = hourly_prices(Prices(zone="DE"), None).eur_per_mwh
    moved = hourly_prices(Prices(zone="DE"), utc_offset_hours).eur_per_mwh
    assert moved == approx(np.roll(own, shift))


def test_prices_of_another_year_than_the_weather_are_named(save):
    def warnings(prices):
        carriers = {"electricity": {"hourly_prices": prices}}
        scenario = Scenario(site={"location": "rome"}, heat={"annual_mwh": 100}, carriers=carriers)
        return " ".join(resolve(scenario).warnings([]))

    assert "prices are of 2018 and the weather is of 2019" in warnings({"zone": "DE"})
    same = lines("time;EUR/MWh", TIMES.map(lambda time: time.replace(year=2019)), PRICES)
    assert "and the weather is" not in warnings({"file": save(same)})
