"""Where units exist, savings are against today's plant."""

import pytest

import heatfront
from heatfront.reports.plant_words import plant_in_words
from tests.cases import scenario

OLD = {"biomass_boiler": {"existing_kw": 2000}, "gas_boiler": {"existing_kw": 3000}}


def evaluated(technologies, catalogue, **search):
    """Today's plant, as the only one given."""
    return heatfront.evaluate(
        scenario(
            cold=0,
            technologies=technologies,
            economics={"catalogue": catalogue},
            search=search,
            plants=[{"dispatch": {"strategy": "optimal"}} if search else {}],
        )
    )


@pytest.mark.parametrize(
    ("catalogue", "search"), [("europe-2025", {}), ("dea", {"method": "exact"})]
)
def test_todays_plant_is_the_baseline_and_so_saves_nothing(catalogue, search):
    result = evaluated(OLD, catalogue, **search)
    assert result.baseline_is_existing
    assert {key: size for key, size in result.baseline.sizes.items() if size} == {
        "biomass_boiler_kw": 2000,
        "gas_boiler_kw": 3000,
    }
    assert result.baseline.investment_eur == 0
    assert result.plants[0].saving_eur_per_year == pytest.approx(0, abs=1e-6)


def test_a_plant_is_described_by_what_is_to_be_built():
    result = evaluated(OLD, "europe-2025")
    sizes = result.plants[0].sizes | {"tank_m3": 800, "gas_boiler_kw": 4000}
    assert plant_in_words(sizes, result.technologies) == (
        "an 800 m³ tank and a 1,000 kW gas boiler to be built, beside your 2,000 kW biomass boiler "
        "and your 3,000 kW gas boiler"
    )


def test_a_plant_that_cannot_meet_the_demand_is_no_baseline():
    result = evaluated({"biomass_boiler": {"existing_kw": 1000}}, "europe-2025")
    assert not result.baseline_is_existing
    assert result.baseline.sizes["gas_boiler_kw"] == result.heat_peak_kw
    assert any("cannot meet the demand alone" in warning for warning in result.warnings)


def test_a_scenario_of_an_older_catalogue_keeps_its_gas_baseline():
    result = evaluated(OLD, "wedistrict")
    assert not result.baseline_is_existing
    assert result.baseline.gas_share == 1
