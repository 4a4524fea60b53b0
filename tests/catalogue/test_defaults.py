import pytest

from heatfront import InputError
from heatfront.catalogue.countries import country_code, listed_countries
from heatfront.catalogue.entries import quantity
from heatfront.catalogue.overrides import given_values
from heatfront.catalogue.parameters import defaults
from heatfront.model.resolving import resolve
from heatfront.operation.ways import RULES
from tests.cases import nested, scenario

GAS, POWER = "carriers.gas.price_eur_per_mwh", "carriers.electricity.price_eur_per_mwh"
GRID_CO2 = "carriers.electricity.co2_kg_per_mwh"


@pytest.mark.parametrize("catalogue", ["wedistrict", "dea", "europe-2025"])
@pytest.mark.parametrize("country", listed_countries())
def test_every_default_has_a_unit_and_a_source_and_can_be_set_in_a_scenario(country, catalogue):
    entries = dict(defaults(catalogue, country).entries)
    del entries["heat.method"]
    assert all(entry.source and quantity(key).unit for key, entry in entries.items())
    sections = nested({key: entry.value for key, entry in entries.items()})
    sections["heat_keys"], sections["cold_keys"] = sections.pop("heat"), sections.pop("cold")
    if "carriers.electricity.surcharge_eur_per_mwh" in entries:
        # Fees go with hourly prices, which replace the price for the year.
        del entries[POWER], sections["carriers"]["electricity"]["price_eur_per_mwh"]
        sections["carriers"]["electricity"]["hourly_prices"] = {"zone": "DE"}
    assert given_values(scenario(**sections)).keys() == entries.keys()


@pytest.mark.parametrize(
    ("country", "values"),
    [("IT", (40.2, 185.3, 234)), ("SE", (102.5, 98.2, 46)), ("PL", (41.2, 110.4, 660))],
)
def test_country_values(country, values):
    found = defaults("wedistrict", country)
    assert (found[GAS], found[POWER], found[GRID_CO2]) == values
    assert not {GAS, POWER, GRID_CO2} & found.gaps.keys()


def test_a_missing_value_is_the_eu_s_with_a_warning_until_the_user_gives_one():
    case = resolve(scenario(location="nicosia"))
    assert case.parameters[GAS] == 41.6
    assert "no gas price for Cyprus" in case.warnings(())[0]
    own = scenario(location="nicosia", carriers={"gas": {"price_eur_per_mwh": 70}})
    assert resolve(own).warnings(()) == []


def test_another_country_s_prices_leave_the_physics_alone():
    home, abroad = (resolve(scenario(location="vienna", site=s)) for s in ({}, {"country": "es"}))
    assert abroad.parameters[GAS] == 33.8
    assert RULES.inputs(abroad.parameters) == RULES.inputs(home.parameters)


def test_countries_by_code_or_name():
    assert [country_code(text) for text in ("dk", "Denmark", "UK", "EL")] == [
        "DK",
        "DK",
        "GB",
        "GR",
    ]
    with pytest.raises(InputError, match="not a country"):
        country_code("XX")


@pytest.mark.parametrize(
    ("key", "low", "high"),
    [
        ("technologies.biomass_boiler.min_load", 0.15, 0.35),
        ("technologies.absorption_chiller.auxiliary_share", 0.05, 0.3),
        ("cold.pump_share", 0.01, 0.1),
        ("heat.pump_share", 0.003, 0.015),
        ("technologies.trough.eta0", 0.55, 0.7),
    ],
)
def test_calibrated_values_are_marked_and_physically_plausible(key, low, high):
    entry = defaults("wedistrict", "IT").entries[key]
    assert entry.basis == "calibrated"
    assert low <= entry.value <= high
