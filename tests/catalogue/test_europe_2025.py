"""The catalogue for planning today, and what it leaves alone in the older ones."""

import numpy as np
import pytest
from fastapi.testclient import TestClient
from pytest import approx  # noqa: PT013

import heatfront
from heatfront import InputError
from heatfront.appraisal.size_curves import at_size, total_for
from heatfront.catalogue.entries import quantity
from heatfront.catalogue.parameters import defaults
from heatfront.catalogue.terms import terms_of
from heatfront.model.resolving import resolve
from heatfront.search.methods import is_exact
from heatfront.web.app import create_app
from heatfront.web.settings import Settings
from tests.cases import HOURS, scenario

TODAY = "europe-2025"
GAS, POWER = "carriers.gas.price_eur_per_mwh", "carriers.electricity.price_eur_per_mwh"
CHIPS, GRID_CO2 = "carriers.biomass.price_eur_per_mwh", "carriers.electricity.co2_kg_per_mwh"
FEES = "carriers.electricity.surcharge_eur_per_mwh"
DAY_AHEAD = {"zone": "DE", "mean_eur_per_mwh": 80}


def today(location="potsdam", economics=None, **sections):
    economics = {"catalogue": TODAY} | (economics or {})
    return scenario(cold=0, location=location, economics=economics, **sections)


def one_mw(plant, **keys):
    """A plant that serves one MW in every hour, with no pumps."""
    flat = {"schedule": {}, "pump_share": 0}
    asked = today(heat=HOURS, heat_keys=flat, plants=[plant], **keys)
    return heatfront.evaluate(asked).plants[0]


def test_no_amount_of_money_is_left_in_older_euros():
    entries = defaults(TODAY, "DE").entries
    money = [
        key for key in entries if key.startswith("technologies.") and "€" in quantity(key).unit
    ]
    assert len(money) > 30
    assert [
        key for key in money if entries[key].value and "euros of" not in entries[key].source
    ] == []


@pytest.mark.parametrize(
    ("key", "size", "expected"),
    [
        ("gas_boiler.cost_eur_per_kw", 1, 60 * 1.288),
        ("air_heat_pump.cost_eur_per_kw", 3000, 951 * 1.288),
        ("water_heat_pump.cost_eur_per_kw", 10_000, 666 * 1.288),
        ("biomass_boiler.fixed_om_eur_per_kw", 52_000, 42 * 1.288),
        ("gas_chp.cost_eur_per_kw", 1, 950 * 0.395 / 0.511 * 1.288),
        ("tank.cost_eur_per_m3", 3000, 3.04 * 175_000 / 3000 * 1.226),
        ("pit.cost_eur_per_m3", 70_000, 68 * 1.226),
        ("pit.cost_eur_per_m3", 500_000, 68 * 1.226),
    ],
)
def test_plant_is_raised_from_2015_and_stores_from_2020(key, size, expected):
    value = defaults(TODAY, "DK").value(f"technologies.{key}")
    assert at_size(value, np.array([size])) == approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("store", "smallest", "large"), [("tank", 100, 3000), ("pit", 5000, 70_000)]
)
def test_a_smaller_store_costs_more_for_each_cubic_metre_and_less_in_all(store, smallest, large):
    cost = defaults(TODAY, "DK").value(f"technologies.{store}.cost_eur_per_m3")
    sizes = np.geomspace(smallest, large, 200)
    assert (np.diff(at_size(cost, sizes)) < 0).all()
    assert (np.diff(total_for(cost, sizes)) > 0).all()


@pytest.mark.parametrize(
    ("country", "values"),
    [
        ("DE", (71.3 * 1.11, 192.2, 330, 31.5)),
        ("LT", (50.8 * 1.11, 136.1, 138, 22)),
        ("IT", (51.3 * 1.11, 194.8, 285, 32)),
    ],
)
def test_country_values(country, values):
    found = defaults(TODAY, country)
    assert (found[GAS], found[POWER], found[GRID_CO2], found[CHIPS]) == approx(values)
    assert not {GAS, POWER, GRID_CO2} & found.gaps.keys()
    assert (found.entries[CHIPS].basis == "assumed") == (country == "IT")


def test_a_country_takes_the_eu_s_value_only_for_what_it_lacks():
    swiss = defaults(TODAY, "CH")
    assert (swiss[POWER], swiss[GRID_CO2]) == (159.6, 39)
    assert "no gas price for Switzerland, so the EU's (67.155 €/MWh)" in swiss.gaps[GAS]
    assert GRID_CO2 not in swiss.gaps
    assert GRID_CO2 in defaults("wedistrict", "CH").gaps


def test_dea_s_gas_is_priced_by_its_net_heating_value_and_wedistrict_s_as_published():
    assert defaults("dea", "DK")[GAS] == approx(64.5 * 1.11)
    assert defaults("dea", "PL")[GAS] == approx(62.4 * 1.11)
    assert defaults("wedistrict", "DK")[GAS] == 79.2


def test_it_has_today_s_network_and_keeps_only_three_values_fitted_to_the_rome_case():
    entries = resolve(today("rome")).parameters.entries
    fitted = {key for key, entry in entries.items() if entry.basis == "calibrated"}
    assert {key for key in fitted if "WEDISTRICT" in entries[key].source} == {
        "technologies.trough.eta0",
        "cold.limit_c",
        "cold.night_weight",
    }
    values = [entries[f"heat.{key}"].value for key in ("supply_c", "return_c", "loss_share")]
    assert (values, entries["heat.method"].value) == ([80, 45, 0.15], "inertia")


def test_its_weather_is_typical_unless_the_scenario_says():
    def weather(asked):
        return resolve(asked).place.weather.digest

    old = weather(scenario(location="copenhagen"))
    assert weather(today("copenhagen", site={"weather": "2019"})) == old
    assert weather(today("copenhagen")) != old
    assert weather(today("copenhagen")) == weather(
        scenario(location="copenhagen", site={"weather": "typical"})
    )


@pytest.mark.parametrize(
    "use_case", [heatfront.optimise, heatfront.evaluate, heatfront.sensitivity]
)
def test_naming_no_catalogue_gives_wedistrict_s_result_and_one_more_warning(use_case):
    keys = {
        "site": {"location": "rome"},
        "heat": {"annual_mwh": 10_000},
        "search": {"grid": "classic", "method": "live"},
        "plants": [{"gas_boiler_kw": 5000}, {"gas_boiler_kw": 3000, "biomass_boiler_kw": 2000}],
    }
    unnamed, named = (
        use_case(heatfront.Scenario(**keys, economics=economics))
        for economics in ({}, {"catalogue": "wedistrict"})
    )
    warning, *others = unnamed.warnings
    assert "a study of 2021" in warning
    assert f'economics.catalogue = "{TODAY}"' in warning
    assert unnamed.model_dump() | {"warnings": others} == named.model_dump()


def paid(location="potsdam", **electricity):
    """For each MWh of power, and the warnings about fees."""
    case = resolve(today(location, carriers={"electricity": electricity}))
    return case.parameters[POWER], [warning for warning in case.warnings(()) if FEES in warning]


def test_a_country_s_fees_are_added_to_day_ahead_prices_unless_the_planner_gives_some():
    assert paid(hourly_prices=DAY_AHEAD) == (approx(80 + 64), [])
    assert paid("copenhagen", hourly_prices=DAY_AHEAD) == (approx(80 + 17), [])
    assert paid(hourly_prices=DAY_AHEAD, surcharge_eur_per_mwh=0) == (approx(80), [])


def test_where_no_fees_are_known_none_are_added_and_it_warns():
    price, (warning,) = paid("paris", hourly_prices=DAY_AHEAD)
    assert price == approx(80)
    assert "used as they are" in warning


def test_fees_on_a_planner_s_own_file_are_pointed_out(tmp_path):
    (tmp_path / "prices.csv").write_text("price [EUR/MWh]\n" + "90\n110\n" * (HOURS // 2))
    price, (warning,) = paid(hourly_prices={"file": str(tmp_path / "prices.csv")})
    assert price == approx(164)
    assert "64 €/MWh is added" in warning


def test_a_flat_price_gets_no_fees():
    assert paid() == (192.2, [])
    assert FEES not in resolve(today()).parameters.entries
    with pytest.raises(InputError, match="it goes with hourly_prices"):
        paid(surcharge_eur_per_mwh=10)


def test_power_is_sold_without_the_fees():
    def cost(**fees):
        carriers = {"electricity": {"hourly_prices": DAY_AHEAD, **fees}}
        plant = one_mw({"gas_chp_kw": 1000}, carriers=carriers)
        assert plant.power_sold_mwh == approx(HOURS * 0.395 / 0.511)
        return plant.cost_eur_per_year

    assert cost() == approx(cost(surcharge_eur_per_mwh=0))


OWN = {
    "technologies": {"own_boiler": {"like": "gas_boiler", "carrier": "own", "efficiency": 1}},
    "carriers": {"own": {"price_eur_per_mwh": 30, "co2_kg_per_mwh": 50}},
}
RENEWABLE = OWN | {"carriers": {"own": OWN["carriers"]["own"] | {"renewable": True}}}
WASTE = {"waste_heat": {"available_kw": 1000}, "carriers": {"waste_heat": {"co2_kg_per_mwh": 20}}}


def charge_eur_per_mwh(plant, catalogue, **keys):
    free, charged = (
        one_mw(plant, economics={"catalogue": catalogue, "co2_price_eur_per_t": price}, **keys)
        for price in (0, 100)
    )
    assert charged.co2_kg_per_mwh == approx(free.co2_kg_per_mwh)
    return charged.lcoe_eur_per_mwh - free.lcoe_eur_per_mwh, free.co2_kg_per_mwh / 10


@pytest.mark.parametrize("strategy", ["rules", "optimal"])
def test_a_co2_price_falls_on_gas_as_it_is_burnt(strategy):
    charge, _ = charge_eur_per_mwh(
        {"gas_boiler_kw": 1000, "dispatch": {"strategy": strategy}}, TODAY
    )
    assert charge == approx(20.2 / 0.966)


@pytest.mark.parametrize(
    ("size_key", "keys", "is_charged"),
    [
        ("air_heat_pump_kw", {}, False),
        ("biomass_boiler_kw", {}, False),
        ("waste_heat_kw", WASTE, False),
        ("own_boiler_kw", RENEWABLE, False),
        ("own_boiler_kw", OWN, True),
    ],
)
def test_it_spares_all_but_fossil_fuel_and_in_older_catalogues_nothing(size_key, keys, is_charged):
    charge, on_all = charge_eur_per_mwh({size_key: 1000}, TODAY, **keys)
    assert on_all > 0
    assert charge == approx(on_all if is_charged else 0)
    for older in ("wedistrict", "dea"):
        charge, on_all = charge_eur_per_mwh({size_key: 1000}, older, **keys)
        assert charge == approx(on_all)


def test_it_spares_hourly_grid_emissions_too(tmp_path):
    # Power is dirtier in the cold half of the day, when a heat pump takes more of it.
    day = "500\n" * 8 + "100\n" * 16
    (tmp_path / "co2.csv").write_text("co2 [kg/MWh]\n" + day * 365)
    carriers = {"electricity": {"hourly_co2": {"file": str(tmp_path / "co2.csv")}}}
    charge, _ = charge_eur_per_mwh({"air_heat_pump_kw": 1000}, TODAY, carriers=carriers)
    assert charge == approx(0, abs=1e-9)


def test_the_exact_search_counts_the_co2_price_as_the_ledger_does():
    # Gas costs 79 €/MWh and power 192. Were both charged, gas would stay the cheaper.
    search = {"method": "exact", "technologies": ["gas_boiler", "electric_boiler"]}
    asked = today(economics={"co2_price_eur_per_t": 1000}, search=search)
    cheapest = heatfront.optimise(asked, progress=False).front[0]
    assert cheapest.gas_share < 0.01


@pytest.mark.parametrize(
    ("catalogue", "method", "electricity", "exact"),
    [
        (TODAY, "auto", {"hourly_prices": DAY_AHEAD}, True),
        (TODAY, "live", {"hourly_prices": DAY_AHEAD}, False),
        (TODAY, "auto", {}, False),
        ("dea", "auto", {"hourly_prices": DAY_AHEAD}, False),
        ("wedistrict", "auto", {"hourly_prices": DAY_AHEAD}, False),
    ],
)
def test_hourly_prices_turn_auto_to_the_exact_search(catalogue, method, electricity, exact):
    asked = today(
        economics={"catalogue": catalogue},
        search={"method": method},
        carriers={"electricity": electricity},
    )
    assert is_exact(resolve(asked)) == exact


def test_the_command_and_the_route_list_it(cli):
    with TestClient(create_app(Settings()), base_url="http://localhost") as client:
        served = client.get(
            "/v1/defaults", params={"location": "potsdam", "catalogue": TODAY}
        ).json()
        older = client.get("/v1/defaults").json()
    printed = cli("defaults", "--location", "potsdam", "--catalogue", TODAY, "--json").json
    for listed in (served["values"], printed):
        values = {item["key"]: item["value"] for item in listed}
        assert (values[CHIPS], values["heat.method"], values[FEES]) == (31.5, "inertia", 64)
    assert served["countries"].keys() - older["countries"].keys() == {"NO"}
    assert list(served["countries"]) == terms_of(TODAY).priced_countries()


def test_indicators_price_another_country_by_the_scenario_s_catalogue(tmp_path):
    (tmp_path / "gas.csv").write_text("gas [kW]\n" + "1000\n" * HOURS)
    comparison = heatfront.Comparison(
        country="FR",
        future={"scenario": today(plants=[{"biomass_boiler_kw": 2000, "gas_boiler_kw": 3000}])},
        baseline={"meters": {"file": str(tmp_path / "gas.csv"), "gas": "gas [kW]"}},
    )
    data = heatfront.compare(comparison, progress=False).data
    assert any(line.startswith(f"Default {GAS} = {62.9 * 1.11:g}:") for line in data)
