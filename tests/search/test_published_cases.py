"""Two cases that others have published, given as a user would give them."""

import pytest
from pytest import approx  # noqa: PT013

import heatfront
from tests.cases import DATA, needs_data

pytestmark = needs_data
WITHIN = 0.005
# Of water between the default 90 and 70 °C.
KWH_PER_M3 = 22.7


def cheapest_in_oemof_s_tutorial(**search):
    def column(name, unit):
        return {"file": str(DATA / "plants/oemof_tutorial_2019.csv"), "column": name, "unit": unit}

    units = {
        "gas_boiler": {
            "cost_eur_per_kw": 60,
            "variable_om_eur_per_mwh": 1.1,
            "efficiency": 1 / 0.95,  # So the tutorial has it.
        },
        "air_heat_pump": {"cost_eur_per_kw": 500, "variable_om_eur_per_mwh": 1.2, "cop": 3.5},
        "tank": {
            "cost_eur_per_m3": 1.06 * KWH_PER_M3,
            "variable_om_eur_per_mwh": 0.1,
            "loss_share_per_day": 24 * 0.001,
            "min_fill_hours": 24,
        },
    }
    scenario = heatfront.Scenario.model_validate(
        {
            "site": {"location": "potsdam"},
            "heat": column("heat demand", "MW") | {"pump_share": 0},
            "search": {"method": "exact", "technologies": list(units), **search},
            "economics": {"discount_rate": 0.05, "lifetime_years": 20, "fixed_om_share": 0},
            "carriers": {
                "gas": {"hourly_prices": column("gas price", "EUR/MWh")},
                "electricity": {"hourly_prices": column("el_spot_price", "EUR/MWh")},
            },
            "technologies": units,
        }
    )
    return heatfront.optimise(scenario, progress=False).front[0]


def test_the_cheapest_plant_costs_what_that_of_oemof_s_tutorial_does():
    plant = cheapest_in_oemof_s_tutorial()
    assert plant.lcoe_eur_per_mwh == approx(18.63, rel=WITHIN)
    assert plant.unmet_heat_share < 1e-8


def test_with_a_fine_tolerance_it_has_the_tutorial_s_sizes_too():
    plant = cheapest_in_oemof_s_tutorial(tolerance_eur_per_mwh=0.001)
    assert plant.lcoe_eur_per_mwh == approx(18.63, abs=0.005)
    sizes = plant.sizes
    found = [sizes["gas_boiler_kw"], sizes["air_heat_pump_kw"], sizes["tank_m3"] * KWH_PER_M3]
    assert found == approx([10_200, 6000, 98_600], rel=0.03)


def billund(tank_mwh):
    """Every amount of money is in DKK, and nothing costs anything to own."""
    file = str(DATA / "plants/billund_2025-2026.csv")

    def column(name, unit):
        return {"file": file, "column": name, "unit": unit, "timezone": "UTC"}

    def unit(om, **keys):
        return {"cost_eur_per_kw": 0, "variable_om_eur_per_mwh": om, **keys}

    return heatfront.Scenario.model_validate(
        {
            "site": {"weather_file": file, "column": "t_fyn", "timezone": "UTC", "country": "DK"},
            "heat": column("heat_mw", "MW") | {"pump_share": 0},
            "carriers": {
                "electricity": {
                    "hourly_prices": column("spot_dk1_dkk", "EUR/MWh"),
                    "surcharge_eur_per_mwh": 84,
                    "export_fee_eur_per_mwh": 5,
                },
                "gas": {"price_eur_per_mwh": 520},
                "straw": {"price_eur_per_mwh": 275, "co2_kg_per_mwh": 0, "renewable": True},
            },
            "technologies": {
                # 2.2 + 0.08 × the outdoor temperature, within 1.8 and 4.
                "air_heat_pump": unit(40, cop=[[-5, 1.8], [22.5, 4.0]]),
                "electric_boiler": unit(14.5, efficiency=0.99),
                "second_electric_boiler": unit(15, like="electric_boiler", efficiency=0.99),
                "straw_boiler": unit(
                    50, like="biomass_boiler", carrier="straw", efficiency=0.9, min_load=0
                ),
                "gas_chp": unit(60, efficiency=0.49, power_efficiency=0.72 * 0.49, min_load=0),
                "gas_boiler": unit(20, efficiency=0.95),
                "tank": {
                    "cost_eur_per_m3": 0,
                    "loss_share_per_day": 24 * 0.0005,
                    "max_power_kw": 25_000,
                },
            },
            "plants": [
                {
                    "air_heat_pump_kw": 16_000,
                    "electric_boiler_kw": 30_000,
                    "second_electric_boiler_kw": 15_000,
                    "straw_boiler_kw": 12_000,
                    "gas_chp_kw": 2800,
                    "gas_boiler_kw": 26_300,
                    "tank_m3": tank_mwh * 1000 / KWH_PER_M3,
                    "dispatch": {"strategy": "optimal"},
                }
            ],
        }
    )


@pytest.mark.parametrize(("tank_mwh", "million_dkk"), [(732, 34.99), (0, 41.00)])
def test_billund_s_running_cost_is_that_of_a_linear_programme(tank_mwh, million_dkk):
    (plant,) = heatfront.evaluate(billund(tank_mwh)).plants
    assert plant.cost_eur_per_year / 1e6 == approx(million_dkk, rel=WITHIN)
    assert plant.unmet_heat_share < 1e-8
