import numpy as np
import pytest
from hypothesis import given
from pytest import approx  # noqa: PT013

from heatfront.appraisal.figures import Appraisal
from heatfront.appraisal.finance import capital_recovery_factor
from heatfront.operation.rules.simulate import simulate
from tests.cases import drivers, parameters, table
from tests.operation.test_properties import plants, settings, years

NO_PUMPS = {"heat.pump_share": 0, "cold.pump_share": 0}


def figures(year, values, **plant):
    found = Appraisal(simulate(year, table(plant), parameters(values)), parameters(values))
    shares = ("solar_share", "gas_share", "unmet_heat_share", "unmet_cold_share")
    total = found.columns() | {name: getattr(found, name) for name in shares}
    parts = [total, *(side.columns() for side in found.sides().values())]
    return [{name: column.item() for name, column in part.items()} for part in parts]


@pytest.mark.parametrize(
    ("rate", "years", "factor"),
    [(0.07, 25, 0.0858105), (0, 25, 0.04), (1e-18, 20, 0.05), (0.1, 1, 1.1)],
)
def test_capital_recovery_factor(rate, years, factor):
    assert capital_recovery_factor(rate, years) == approx(factor)


def test_a_gas_boiler_by_hand():
    # 100 kW all year is 876 MWh, from 922.1 MWh of gas and 4.38 MWh for the pumps.
    total, _, _ = figures(drivers(100), {}, gas_boiler_kw=100)
    assert total["investment_eur"] == approx(7520)
    assert total["capex_eur_per_mwh"] == approx(7520 * 0.0858105 / 876)
    assert total["opex_eur_per_mwh"] == approx(225.6 / 876 + 40.2 / 0.95 + 0.005 * 185.3)
    assert total["co2_kg_per_mwh"] == approx(220 / 0.95 + 0.005 * 234)
    assert total["nonrenewable_primary_factor"] == approx(1.1 / 0.95 + 0.005 * 2.3)
    assert total["renewable_share"] == approx(0.001 / (1.1 / 0.95 + 0.0125))
    assert (total["gas_share"], total["solar_share"]) == (1, 0)


def test_a_co2_price_adds_the_emissions_times_the_price():
    free, _, _ = figures(drivers(100), {}, gas_boiler_kw=100)
    taxed, _, _ = figures(drivers(100), {"economics.co2_price_eur_per_t": 80}, gas_boiler_kw=100)
    assert taxed["lcoe_eur_per_mwh"] - free["lcoe_eur_per_mwh"] == approx(
        0.08 * free["co2_kg_per_mwh"]
    )


def test_dumped_sun_counts_neither_as_produced_nor_as_renewable():
    total, _, _ = figures(drivers(100, 0, [1, 0]), NO_PUMPS, trough_m2=900, gas_boiler_kw=100)
    assert total["solar_share"] == approx(0.5)
    assert total["renewable_share"] == approx(1 / (1 + 1.1 / 0.95))


def test_the_heat_plant_is_shared_by_the_heat_sent_each_way():
    # 300 kW go to the network and 100 kW to the chiller, so cold carries a quarter of the boiler.
    _, heat, cold = figures(drivers(300, 83), NO_PUMPS, gas_boiler_kw=400, absorption_chiller_kw=83)
    assert heat["investment_eur"] == approx(300 * 75.2)
    assert cold["investment_eur"] == approx(100 * 75.2 + 83 * 564)
    assert heat["co2_kg_per_mwh"] == approx(220 / 0.95)
    assert cold["co2_kg_per_mwh"] == approx(220 / 0.95 / 0.83 + 0.23 * 234)


def test_unmet_demand_does_not_make_a_plant_look_cheap():
    small, _, _ = figures(drivers(1000), {}, gas_boiler_kw=100)
    fitting, _, _ = figures(drivers(100), {}, gas_boiler_kw=100)
    assert small["lcoe_eur_per_mwh"] == approx(fitting["lcoe_eur_per_mwh"])
    assert small["unmet_heat_share"] == approx(0.9)


@given(years(), plants, settings)
def test_heat_and_cold_add_up_to_the_total(year, plant, values):
    total, heat, cold = figures(year, values, **plant | {"gas_boiler_kw": 2000})
    assert np.isfinite([*total.values(), *heat.values(), *cold.values()]).all()
    for name in heat:
        if name.endswith(("_per_mwh", "_factor")):
            parts = heat[name] * heat["supplied_mwh"] + cold[name] * cold["supplied_mwh"]
            assert parts == approx(total[name] * total["supplied_mwh"])
        elif name != "renewable_share":
            assert heat[name] + cold[name] == approx(total[name])
