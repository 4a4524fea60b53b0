from statistics import NormalDist

import numpy as np
import pandas as pd
import pytest

import heatfront
from heatfront import Comparison, InputError, compare
from heatfront.inputs.toml_file import read_toml
from tests.cases import DATA, ROOT, needs_data, scenario


def panel(**keys):
    return compare(Comparison(**keys), progress=False)


def entry(found, code, word=""):
    (match,) = (e for e in found.indicators if e.code == code and word in e.name)
    return match


def value(found, code, word=""):
    return entry(found, code, word).value


@pytest.fixture
def meters(tmp_path):
    def write(year=2021, step="h", **columns):
        times = pd.date_range(str(year), str(year + 1), freq=step, inclusive="left", name="time")
        table = pd.DataFrame(
            {f"{n} [kW]": np.resize(v, len(times)) for n, v in columns.items()}, times
        )
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.csv"
        table.to_csv(path)
        return {"file": path} | {name: f"{name} [kW]" for name in columns}

    return write


def test_a_simulated_plant_has_the_optimiser_s_figures():
    asked = scenario(
        search={"grid": "classic", "method": "live"}, economics={"discount_rate": 0.04}
    )
    result, found = heatfront.optimise(asked), panel(future={"scenario": asked})
    plant, baseline = result.front[result.knee], result.baseline
    assert (value(found, "ECO 3.1", "heat"), value(found, "ECO 3.2", "heat")) == (
        baseline.lcoe_eur_per_mwh,
        plant.lcoe_eur_per_mwh,
    )
    assert value(found, "ECO 1") == plant.investment_eur
    assert value(found, "EN 1.2") == pytest.approx(
        plant.nonrenewable_primary_factor * plant.supplied_mwh
    )
    assert value(found, "EN 1.1") == pytest.approx(
        1.1 * baseline.flows["gas_use_mwh"] + 2.3 * baseline.flows["electricity_use_mwh"]
    )
    assert found.request.discount_rate == 0.04
    assert "discount_rate" not in found.request.model_fields_set
    assert "baseline's value is zero" in entry(found, "EN 3.3", "heat").unavailable


def test_quarter_hours_by_hand(meters):
    money = {"upkeep_eur_per_year": 0, "investment_eur": 0}
    after = meters(2022, "15min", power_use=[4, 4, 4, 12], power_production=[8, 8, 0, 0])
    found = panel(
        baseline=money | {"meters": meters(step="15min", power_use=[4, 4, 4, 16])},
        future=money | {"meters": after, "investment_eur": 6132},
        carriers={"electricity": {"price_eur_per_mwh": 200, "co2_kg_per_mwh": 500}},
        feed_in_eur_per_mwh=50,
        discount_rate=0,
        lifetime_years=10,
    )
    # Mean kW: 7 bought before; 4 bought, 2 sold and 6 used after.
    expected = {
        ("TECH 5.1", "import"): 12,
        ("TECH 5.1", "export"): 4,
        ("TECH 6.4", "power"): 4380,
        ("EN 1.3", ""): 3 * 8.76 * 2.3,
        ("EN 2.2", "power"): 0.5,
        ("EN 3.2", "power"): 1 / 3,
        ("EN 4.3", "power"): 0.25,
        ("ECO 2", "simple"): 1,
        ("ECO 3.2", "power"): (613.2 + 4 * 8.76 * 200) / (6 * 8.76),
        ("ECO 4.3", ""): 3 / 7,
        ("ECO 5.2", ""): 876,
        ("CO2 1.3", ""): 13.14,
        ("CO2 2", ""): (613.2 - 6132) / 13.14,
    }
    assert {key: value(found, *key) for key in expected} == pytest.approx(expected)
    assert entry(found, "TECH 5.1", "import").by_period == [12] * 12
    assert (
        entry(found, "EN 2.1", "power").unavailable == "It needs baseline.meters.power_production."
    )


def test_ramps_by_system_and_zone_agree_with_the_normal_distribution(meters):
    keys = meters(heat_use=[100, 120], north=[40, 50])
    keys["zones"] = {"north": keys.pop("north")}
    unit = {"zone": "north", "capacity_kw": 1000, "ramp_up_kw_per_minute": 0.25}
    found = panel(future={"meters": keys, "units": [unit]}, ramp_minutes=[60, 15])
    assert value(found, "EN 4.1", "heat, up, 60") == pytest.approx(
        1 - NormalDist(0, 20).cdf(15), rel=1e-3
    )
    assert value(found, "EN 4.1", "north, down, 60") == pytest.approx(
        NormalDist(0, 10).cdf(-15), rel=1e-3
    )
    assert (value(found, "EN 4.2", "heat, up, 60"), value(found, "EN 4.2", "north, up, 60")) == (
        4380,
        0,
    )
    assert "15 minutes" in entry(found, "EN 4.1", "heat, up, 15").unavailable


def test_gaps_and_mismatches_are_reported(meters):
    gappy = np.r_[np.full(4000, 5.0), [np.nan] * 48, np.full(4712, 6.0)]
    before, after = (
        meters(heat_use=gappy, gas=[1, 2]),
        meters(2022, "15min", heat_use=[2, 6], biomass=[1, 2]),
    )
    found = panel(baseline={"meters": before}, future={"meters": after})
    said = " ".join(found.warnings)
    for words in (
        "Missing hours were filled",
        "2021 and the future for 2022",
        "heat use differs",
        "15 minutes",
        "no meter for gas",
    ):
        assert words in said
    assert value(found, "EN 4.3", "heat") == pytest.approx(1 / 3)
    assert entry(found, "ECO 4.2").unavailable == "It needs future.upkeep_eur_per_year."
    assert all((e.value is None) == bool(e.unavailable) for e in found.indicators)
    with pytest.raises(InputError, match="different periods"):
        panel(future={"meters": before | {"biomass": {"file": after["file"], "column": "biomass"}}})


def test_a_machine_may_idle_for_months_but_not_freeze_and_a_use_may_do_neither(meters):
    moving = 5 + np.sin(np.arange(8760))
    idle = np.where(np.arange(8760) < 3000, 0, moving)
    frozen = np.where(np.arange(8760) > 8559, 4, idle)
    read = meters(heat_use=idle, gas=idle, biomass=frozen)
    said = [w for w in panel(future={"meters": read}).warnings if "stays the same" in w]
    assert [(w.partition(":")[0], w.split(" for ")[1].split()[0]) for w in said] == [
        ("future.meters.heat_use", "3,000"),
        ("future.meters.biomass", "200"),
    ]


def test_studies_keep_their_own_figures():
    def example(name):
        return read_toml(ROOT / "examples" / f"{name}.toml")

    battery = heatfront.carnot(heatfront.CarnotStudy(**example("carnot_stand_alone")))
    found = panel(future={"carnot": example("carnot_stand_alone")})
    shares = (value(found, "EN 3.1", "power"), value(found, "EN 3.2", "power"))
    assert shares == pytest.approx((battery.renewable_share_without_store, battery.renewable_share))

    found = panel(future={"retrofit": example("retrofit_desalination")})
    assert value(found, "ECO 4.1") - value(found, "ECO 4.2") == pytest.approx(
        2 * 79_707.24 + 131_516.95 - 164_909.09
    )
    assert entry(found, "CO2 1.2").unavailable == "It needs carriers.other_fuel.co2_kg_per_mwh."

    found = panel(future={"seasonal": example("seasonal")})
    assert value(found, "EN 3.1", "heat") < value(found, "EN 3.2", "heat") == pytest.approx(1)


def test_the_examples_compute_every_indicator():
    paths = sorted(ROOT.glob("examples/indicators*.toml"))
    entries = [
        e for path in paths for e in compare(Comparison.from_file(path), progress=False).indicators
    ]
    assert {e.code for e in entries} == {e.code for e in entries if e.value is not None}


@needs_data
def test_two_years_of_flensburg():
    def side(year):
        file = DATA / "heat" / "heat_flensburg_2014-2016.csv"
        return {"meters": {"file": file, "year": year, "heat_use": "Overall heat load"}}

    found = panel(baseline=side(2014), future=side(2015))
    assert value(found, "EN 4.3", "heat") == pytest.approx(1 - 339 / 365, abs=0.003)
    assert value(found, "EN 1.3") is None


def test_a_chp_plant_s_sales_count_once():
    asked = scenario(
        cold=0,
        carriers={"electricity": {"export_price_eur_per_mwh": 150, "export_fee_eur_per_mwh": 10}},
        plants=[{"gas_chp_kw": 1500, "gas_boiler_kw": 3000, "tank_m3": 100}],
    )
    result = heatfront.evaluate(asked)
    (plant,), baseline = result.plants, result.baseline
    # The comparison's own tariff is for meters. A plant keeps its scenario's.
    found = panel(future={"scenario": asked}, feed_in_eur_per_mwh=1)
    sales, net = plant.power_sold_mwh * 140, plant.opex_eur_per_mwh * plant.supplied_mwh
    assert sales > 1e5
    assert (value(found, "ECO 5.1"), value(found, "ECO 5.2")) == pytest.approx((0, sales))
    assert value(found, "ECO 4.2") == pytest.approx(net + sales)
    assert value(found, "ECO 3.2", "heat") == plant.lcoe_eur_per_mwh
    gain = baseline.opex_eur_per_mwh * baseline.supplied_mwh - net
    extra = plant.investment_eur - baseline.investment_eur
    assert value(found, "ECO 2", "simple") == pytest.approx(extra / gain)
    assert value(found, "CO2 2") == pytest.approx(
        -plant.saving_eur_per_year / plant.co2_saving_t_per_year
    )
    assert any("carnot" in line for line in found.data)
