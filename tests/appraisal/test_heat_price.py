"""The network's cost, the heat price and support, each worked by hand."""

import pytest
from pytest import approx  # noqa: PT013

import heatfront
from heatfront import InputError
from heatfront.physics.pipes import pipe_diameter_m, trench_length_m
from tests.cases import scenario

# The annuities of one euro at 4 %, over 40, 25, 20, 18 and 10 years.
A40, A25, A20, A18, A10 = 0.0505235, 0.0640120, 0.0735818, 0.0789933, 0.1232909


def town(network, boiler=None, **sections):
    """It sends out 10 GWh from a free boiler, at 50 €/MWh, and sells 8 GWh."""
    sections = {
        "site": {"country": "DE"},
        "heat_keys": {"loss_share": 0.2, "pump_share": 0},
        "economics": {"discount_rate": 0.04},
        "carriers": {"gas": {"price_eur_per_mwh": 50, "co2_kg_per_mwh": 200}},
        "technologies": {"gas_boiler": {"cost_eur_per_kw": 0, "efficiency": 1, **(boiler or {})}},
        "plants": [{"gas_boiler_kw": 10_000}],
    } | sections
    return heatfront.evaluate(scenario(**{"cold": 0, "network": network} | sections))


def test_germany_at_one_and_a_half_mwh_a_metre():
    result = town({"trench_m": 8000 / 1.5, "fixed_om_share": 0})
    assert result.network.density_mwh_per_m == approx(1.5)
    assert round(1000 * result.network.pipe_diameter_m) == 83
    assert round(result.network.cost_eur_per_m) == 697
    assert result.plants[0].heat_price.pipes_eur_per_mwh == approx(697.2 * A40 / 1.5, abs=0.01)
    assert any("which is low" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("country", "eur"),
    [
        ("PT", 710.6),
        ("NL", 827.6),
        ("DK", 775.7),
        ("LV", 340.6),
        ("IE", 733.8),
        ("SI", 712.5),
        ("NO", 581.0),
    ],
)
def test_each_group_of_countries_has_its_own_pipe_cost(country, eur):
    result = town({"trench_m": 8000 / 1.5}, site={"country": country})
    assert result.network.cost_eur_per_m == approx(eur, abs=0.1)


def test_no_pipe_is_thinner_than_20_mm_and_the_width_that_it_serves_stops_at_60_m():
    assert pipe_diameter_m(0.1) == 0.02
    assert trench_length_m(650_000, 0.2) == approx(20_000)
    assert trench_length_m(600_000, 0.4) == trench_length_m(600_000, 1.5) == approx(10_000)
    assert town({"land_area_m2": 325_000, "plot_ratio": 0.2}).network.trench_m == approx(10_000)


@pytest.mark.parametrize("catalogue", ["wedistrict", "dea", "europe-2025"])
def test_pipes_last_40_years_and_cost_one_percent_under_every_catalogue(catalogue):
    economics = {
        "catalogue": catalogue,
        "discount_rate": 0.04,
        "lifetime_years": 10,
        "fixed_om_share": 0.1,
    }
    network = town({"trench_m": 4000, "cost_eur_per_m": 1000}, economics=economics).network
    assert network.pipes_eur_per_year == approx(4e6 * (A40 + 0.01), rel=1e-6)
    assert network.connections_eur_per_year == 0


def test_the_heat_price_and_its_parts():
    # 400 buildings of 20 MWh and 10 kW. A quarter of the network is granted, but none of its O&M.
    result = town(
        {"trench_m": 4000, "cost_eur_per_m": 1000, "connections": 400, "grant_share": 0.25}
    )
    plant, pipes = result.plants[0], 4e6 * (0.75 * A40 + 0.01) / 8000
    connection = 3785 * (0.75 * A40 + 0.01) + 2146 * 0.75 * A25 + 56
    assert plant.lcoe_eur_per_mwh == approx(50)
    assert plant.heat_price.model_dump(exclude={"break_even_mwh_per_m"}) == approx(
        {
            "plant_eur_per_mwh": 50,
            "losses_eur_per_mwh": 12.5,
            "pipes_eur_per_mwh": pipes,
            "connections_eur_per_mwh": connection / 20,
            "bill_eur_per_year": 20 * (62.5 + pipes) + connection,
        },
        rel=1e-6,
    )
    assert plant.heat_price_eur_per_mwh == approx(103.46, abs=0.01)
    assert result.network.investment_eur == approx(0.75 * (4e6 + 400 * (3785 + 2146)))


def test_heating_each_building_alone_pays_the_same_co2_price():
    network = {"trench_m": 4000, "cost_eur_per_m": 1000, "connections": 400}
    economics = {"discount_rate": 0.04, "co2_price_eur_per_t": 100}
    carriers = {"gas": {"co2_kg_per_mwh": 200}, "electricity": {"co2_kg_per_mwh": 0}}
    pump, boiler = town(network, economics=economics, carriers=carriers).network.individual
    assert pump.cost_eur_per_year == approx(9400 * A18 + 278 + 19.6 / 3.35 * 239, rel=1e-6)
    assert boiler.cost_eur_per_year == approx(3121 * A20 + 205 + 19.6 / 0.97 * 125, rel=1e-6)
    assert pump.price_eur_per_mwh == approx(pump.cost_eur_per_year / 20)


def test_a_larger_building_lies_between_the_agency_s_two_or_beyond_them():
    def pump_eur(connections):
        return (
            town({"trench_m": 4000, "connections": connections})
            .network.individual[0]
            .investment_eur
        )

    assert pump_eur(4000 / 205) == approx((9400 + 141_000) / 2)
    assert pump_eur(5) == approx(2 * 141_000)
    assert pump_eur(4000) == 9400


@pytest.mark.parametrize("own_cost", [{"cost_eur_per_m": 1000}, {}])
def test_at_the_break_even_density_the_two_cost_the_same(own_cost):
    def priced(trench_m):
        return town({"trench_m": trench_m, "connections": 400, **own_cost})

    level = priced(4000).plants[0].heat_price.break_even_mwh_per_m["heat_pump"]
    there = priced(8000 / level)
    rival = there.network.individual[0].price_eur_per_mwh
    assert there.plants[0].heat_price_eur_per_mwh == approx(rival, abs=0.01)


def test_no_density_is_enough_if_the_heat_alone_costs_more():
    result = town(
        {"trench_m": 4000, "connections": 400}, carriers={"gas": {"price_eur_per_mwh": 300}}
    )
    assert result.plants[0].heat_price.break_even_mwh_per_m == {
        "heat_pump": None,
        "gas_boiler": None,
    }


def test_the_cold_is_no_part_of_the_heat_price():
    plants = [{"gas_boiler_kw": 10_000, "compression_chiller_kw": 1000}]
    plant = town({"trench_m": 4000, "cost_eur_per_m": 0}, cold=1000, plants=plants).plants[0]
    assert plant.heat_price_eur_per_mwh == approx(62.5)


def test_without_a_network_there_is_no_price_and_with_one_the_lcoe_stays():
    without, with_one = (town(network).plants[0] for network in (None, {"trench_m": 4000}))
    priced = {"heat_price", "heat_price_eur_per_mwh"}
    assert without.heat_price_eur_per_mwh is None
    assert with_one.model_dump(exclude=priced) == without.model_dump(exclude=priced)


@pytest.mark.parametrize(
    ("trench_m", "sparse", "misfit"),
    [
        (8000, False, False),
        (10_600, False, False),
        (10_700, True, False),
        (30_000, True, True),
        (3000, False, True),
    ],
)
def test_a_sparse_network_and_losses_that_do_not_fit_it_are_warned_of(trench_m, sparse, misfit):
    warnings = " ".join(town({"trench_m": trench_m}).warnings)
    assert ("seldom pays" in warnings, "does not fit" in warnings) == (sparse, misfit)


@pytest.mark.parametrize(
    ("network", "place", "words"),
    [
        ({"connections": 400}, "network.trench_m", "no length. Give it, or land_area_m2"),
        ({}, "network.trench_m", "no length"),
        ({"trench_m": 0}, "network.trench_m", "at least 1"),
        ({"land_area_m2": 1e6}, "network.plot_ratio", "alone gives no length"),
        ({"trench_m": 1e4, "plot_ratio": 0.3}, "network.plot_ratio", "Remove one"),
    ],
)
def test_a_network_needs_one_length(network, place, words):
    with pytest.raises(InputError, match=words) as refused:
        town(network)
    assert refused.value.problems[0].place == place


def test_a_grant_leaves_the_upkeep_alone_and_aid_is_spread_over_the_life():
    boiler = {"cost_eur_per_kw": 100, "grant_share": 0.4, "aid_eur_per_mwh": 10, "aid_years": 10}
    plant = town(None, boiler).plants[0]
    assert plant.investment_eur == approx(600_000)
    assert plant.lcoe_eur_per_mwh == approx(50 + 60 * A25 + 3 - 10 * A25 / A10, rel=1e-6)
    assert town(None, {"aid_eur_per_mwh": 10}).plants[0].lcoe_eur_per_mwh == approx(40)
    for_ever = {"aid_eur_per_mwh": 10, "aid_years": 99}
    assert town(None, for_ever).plants[0].lcoe_eur_per_mwh == approx(40)
