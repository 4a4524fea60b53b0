"""The share that the law counts, and each branch of each rule set at its boundary."""

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

import heatfront
from heatfront import InputError
from heatfront.catalogue.rule_sets import rule_sets
from tests.cases import HOURS, scenario

STEP = 0.001
FLAT = {"annual_mwh": HOURS, "schedule": {"hourly": [1] * 24}, "pump_share": 0, "loss_share": 0.2}
ENGINE = {"efficiency": 0.47, "power_efficiency": 0.42, "min_load": 0}
# Its primary energy saving is 1 − 1 ÷ (0.6 ÷ 0.92 + 0.2 ÷ 0.53), which is under 3 %.
POOR_ENGINE = {"like": "gas_chp", "efficiency": 0.6, "power_efficiency": 0.2, "min_load": 0}
CHEAP_GAS = {"gas": {"price_eur_per_mwh": 10}}
SOURCES = {
    "pump": "air_heat_pump",
    "waste": "waste_heat",
    "wood": "biomass_boiler",
    "engine": "gas_chp",
    "poor": "poor_engine",
    "electric": "electric_boiler",
}


def plant_of(network=None, carriers=None, engine_keys=None, heat=None, **shares):
    """Of a steady 1 MW, each source makes its share, because a dear gas boiler makes the rest."""
    sizes = {f"{SOURCES[name]}_kw": 1000 * share for name, share in shares.items()}
    usual = {
        "gas": {"price_eur_per_mwh": 10, "co2_kg_per_mwh": 200},
        "biomass": {"price_eur_per_mwh": 1, "co2_kg_per_mwh": 0},
        "electricity": {"price_eur_per_mwh": 1, "export_price_eur_per_mwh": 1, "co2_kg_per_mwh": 0},
    }
    asked = scenario(
        cold=0,
        heat_keys=FLAT | (heat or {}),
        network=network,
        carriers={name: keys | (carriers or {}).get(name, {}) for name, keys in usual.items()},
        technologies={
            "gas_boiler": {"efficiency": 1, "variable_om_eur_per_mwh": 500},
            "biomass_boiler": {"min_load": 0},
            "air_heat_pump": {"cop": 3},
            "gas_chp": ENGINE | (engine_keys or {}),
            "poor_engine": POOR_ENGINE,
        },
        plants=[{"gas_boiler_kw": 1000, "dispatch": {"strategy": "optimal"}, **sizes}],
    )
    return heatfront.evaluate(asked).plants[0]


def until(rules, **keys):
    return plant_of(**keys).compliant_until[rules]


def test_the_share_counts_all_of_a_heat_pump_s_heat_and_none_of_an_electric_boiler_s():
    shares = {"pump": 0.1, "waste": 0.2, "wood": 0.05, "engine": 0.3, "electric": 0.25}
    assert plant_of(**shares).renewable_heat_share == approx(0.35)
    green = {"electricity": {"renewable_share": 0.6}, "gas": {"renewable_share": 0.1}}
    assert plant_of(carriers=green, **shares).renewable_heat_share == approx(0.35 + 0.15 + 0.04)


def test_heat_that_is_dumped_counts_for_nobody():
    paying = {"electricity": {"export_price_eur_per_mwh": 100, "price_eur_per_mwh": -30}}
    # Each earns money by running, so it runs flat out.
    plant = plant_of(carriers=paying, heat={"cooler": True}, pump=3.0)
    assert (plant.flows["heat_dumped_mwh"], plant.renewable_heat_share) == approx((2 * HOURS, 1))
    gas_only = plant_of(carriers=paying, heat={"cooler": True}, poor=2.0)
    assert (gas_only.flows["heat_dumped_mwh"], gas_only.renewable_heat_share) == approx((HOURS, 0))


# Shares on a boundary and their verdict; then the source to lower, and the verdict after that.
EED = [
    ({"pump": 0.5}, 2039, "pump", None),
    ({"poor": 0.75}, 2027, "poor", None),
    ({"pump": STEP, "poor": 0.5 - STEP}, 2027, "poor", None),
    ({"pump": STEP, "poor": 0.6}, 2027, "pump", None),
    ({"engine": 0.8}, 2034, "engine", 2027),
    ({"pump": 0.05, "engine": 0.5}, 2034, "pump", 2027),
    ({"pump": 0.1, "engine": 0.4, "poor": 0.1}, 2034, "engine", 2027),
    ({"pump": 0.05, "waste": 0.25, "engine": 0.3}, 2034, "pump", 2027),
    ({"waste": 0.5, "poor": 0.1}, 2039, "waste", 2027),
    ({"pump": 0.5, "engine": 0.1}, 2039, "pump", 2034),
    ({"pump": 0.35, "engine": 0.5}, 2039, "pump", 2034),
    ({"pump": 0.4, "engine": 0.4}, 2039, "engine", 2034),
    ({"pump": 0.75}, 2049, "pump", 2039),
    ({"pump": 0.35, "engine": 0.62}, 2044, "pump", 2034),
    ({"pump": 0.4, "engine": 0.55}, 2044, "engine", 2039),
    ({"pump": 0.75, "engine": 0.24}, 2049, "pump", 2044),
    ({"pump": 0.6, "waste": 0.4}, 9999, "pump", 2049),
]


@pytest.mark.parametrize(("shares", "on_it", "lowered", "below_it"), EED)
def test_each_branch_of_the_directive(shares, on_it, lowered, below_it):
    assert until("eed", **shares) == on_it
    assert until("eed", **shares | {lowered: shares[lowered] - STEP}) == below_it


def test_chp_is_highly_efficient_from_a_saving_of_a_tenth_and_under_270_g():
    # With 0.46 of heat, the saving is a tenth at 0.53 × (1 ÷ 0.9 − 0.5) of power.
    power = 0.53 * (1 / 0.9 - 0.5)
    for less, verdict in ((0, 2034), (1e-4, 2027)):
        keys = {"efficiency": 0.46, "power_efficiency": power - less}
        assert until("eed", engine=0.9, engine_keys=keys) == verdict
    for kg, verdict in ((269.9, 2034), (270, 2027)):
        assert until("eed", engine=0.9, carriers={"gas": {"co2_kg_per_mwh": kg * 0.89}}) == verdict


@pytest.mark.parametrize(
    ("kg_sold", "on_it", "above_it"),
    [(150, 2034, None), (100, 2044, 2034), (50, 2049, 2044), (0, 9999, 2049)],
)
def test_each_step_of_the_co2_rule_is_for_the_heat_sold(kg_sold, on_it, above_it):
    # Gas emits 200 kg for each MWh sent out, and so 250 for each one sold.
    assert until("eed-co2", pump=1 - kg_sold / 250) == on_it
    assert until("eed-co2", pump=1 - kg_sold / 250 - STEP) == above_it


@pytest.mark.parametrize(
    ("is_new", "share", "on_it", "below_it"),
    [
        (False, 0.3, 2039, 2029),
        (False, 0.8, 2044, 2039),
        (False, 1, 9999, 2044),
        (True, 0.65, 2039, None),
    ],
)
def test_each_step_of_the_german_law(is_new, share, on_it, below_it):
    network = {"trench_m": 5000, "new": True} if is_new else None
    assert until("wpg", network=network, waste=share) == on_it
    assert until("wpg", network=network, waste=share - STEP) == below_it


@pytest.mark.parametrize(
    ("is_new", "trench_m", "wood", "verdict"),
    [
        (True, 50_001, 0.25, 2044),
        (True, 50_001, 0.25 + STEP, None),
        (True, 50_000, 1, 9999),
        (False, 50_001, 0.15, 9999),
        (False, 50_001, 0.15 + STEP, 2044),
        (False, 50_001, 1, 2044),
    ],
)
def test_a_long_german_network_may_burn_only_so_much_biomass(is_new, trench_m, wood, verdict):
    network = {"trench_m": trench_m, "new": is_new}
    assert until("wpg", network=network, wood=wood, pump=1 - wood) == verdict


def test_every_rule_set_cites_its_law_and_its_date():
    assert {"eed", "eed-co2", "wpg"} <= rule_sets().keys()
    assert all(rules.law and rules.read_in and rules.steps for rules in rule_sets().values())


@pytest.mark.parametrize(("cop", "warns"), [(2.49, True), (2.5, False)])
def test_a_poor_heat_pump_is_warned_of(cop, warns):
    units = {"air_heat_pump": {"cop": cop}}
    asked = scenario(cold=0, technologies=units, plants=[{"air_heat_pump_kw": 9000}])
    assert any("yearly COP" in each for each in heatfront.evaluate(asked).warnings) == warns


@pytest.mark.parametrize(
    "search",
    [
        {"method": "cube"},
        {"method": "live"},
        {"refine": True},
        {
            "method": "exact",
            "technologies": ["gas_boiler", "biomass_boiler", "compression_chiller"],
        },
    ],
)
@pytest.mark.parametrize("least", [0.65, 1])
def test_the_share_is_a_limit_in_every_search(search, least):
    front = heatfront.optimise(
        scenario(search=search | {"min_renewable_heat_share": least}, carriers=CHEAP_GAS),
        progress=False,
    ).front
    shares = np.array([plant.renewable_heat_share for plant in front])
    assert least - 1e-9 <= shares.min() < least + 0.1
    again = heatfront.evaluate(scenario(plants=front[:1], carriers=CHEAP_GAS))
    assert again.plants[0].renewable_heat_share == approx(shares[0], abs=0.002)


def test_a_share_that_is_out_of_reach_names_the_nearest():
    asked = scenario(
        cold=0,
        heat_keys=FLAT,
        search={
            "method": "exact",
            "technologies": ["gas_boiler", "air_heat_pump"],
            "min_renewable_heat_share": 1,
        },
        technologies={"air_heat_pump": {"max_kw": 600}},
    )
    with pytest.raises(
        InputError, match=r"heat_share: no plant meets 1\. The nearest .* is 0\.599"
    ):
        heatfront.optimise(asked, progress=False)
