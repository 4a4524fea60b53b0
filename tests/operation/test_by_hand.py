import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from heatfront.base.arrays import to_rows
from tests.cases import drivers, run_plants, run_year, table

LOSSLESS = {"technologies.tank.loss_share_per_day": 0}
SUN_BY_DAY = [0] * 6 + [0.5] * 12 + [0] * 6


@pytest.mark.parametrize(
    ("load_kw", "biomass_kw"),
    [(100, 0), (187.5, 0), (250, 125), (312.5, 312.5), (900, 900), (1500, 1000)],
)
def test_the_biomass_boiler_ramps_in_around_its_minimum_and_gas_takes_the_rest(load_kw, biomass_kw):
    # The minimum is 250 kW, so the ramp runs from 187.5 to 312.5 kW.
    flows = run_year(drivers(load_kw), biomass_boiler_kw=1000, gas_boiler_kw=1000)
    assert flows["biomass_boiler_mwh"] == approx(biomass_kw * 8.76)
    assert flows["gas_boiler_mwh"] == approx((load_kw - biomass_kw) * 8.76)


def test_with_no_minimum_the_biomass_boiler_serves_any_load():
    values = {"technologies.biomass_boiler.min_load": 0}
    assert run_year(drivers(0.01), values, biomass_boiler_kw=1000)["unmet_heat_mwh"] == 0


def test_load_beyond_every_unit_is_unmet():
    flows = run_year(drivers(300, 50), gas_boiler_kw=200, compression_chiller_kw=40)
    assert (flows["unmet_heat_mwh"], flows["unmet_cold_mwh"]) == approx((876, 87.6))


def test_the_absorption_chiller_runs_first_and_adds_its_drive_to_the_heat_load():
    flows = run_year(
        drivers(100, 200), gas_boiler_kw=500, absorption_chiller_kw=83, compression_chiller_kw=500
    )
    assert flows["absorption_drive_mwh"] == approx(876)
    assert flows["gas_boiler_mwh"] == approx(2 * 876)
    assert flows["compression_chiller_mwh"] == approx(117 * 8.76)


def test_an_absorption_chiller_makes_no_cold_from_heat_that_is_not_there():
    # It would draw 100 kW, and the boiler has 40 kW in all.
    flows = run_year(
        drivers(10, 83), gas_boiler_kw=40, absorption_chiller_kw=83, compression_chiller_kw=100
    )
    assert flows["absorption_chiller_mwh"] == approx(40 * 0.83 * 8.76)
    assert flows["unmet_heat_mwh"] == approx(87.6)
    assert flows["unmet_cold_mwh"] == 0


def test_a_tank_carries_what_it_holds_into_the_night_and_the_rest_is_dumped():
    # Each day has 1,200 kWh to spare, of which 20 m³ hold 454.
    year = drivers(100, sun_kw_per_m2=SUN_BY_DAY)
    flows = run_year(year, LOSSLESS, trough_m2=400, tank_m3=20, gas_boiler_kw=100)
    assert flows["solar_dumped_mwh"] == approx(746 * 0.365)
    assert flows["gas_boiler_mwh"] == approx(746 * 0.365)
    assert flows["trough_mwh"] == approx(1654 * 0.365)


def test_the_year_is_cyclic_so_december_s_sun_serves_january():
    sun = np.zeros(8760)
    sun[-100:] = 1
    flows = run_year(drivers(10, 0, sun), LOSSLESS, trough_m2=500, tank_m3=1e5, gas_boiler_kw=10)
    assert flows["gas_boiler_mwh"] == approx(87.6 - 50)


def test_a_store_that_is_never_charged_gives_nothing():
    assert run_year(drivers(100), tank_m3=5000, gas_boiler_kw=100)["gas_boiler_mwh"] == approx(876)


def test_a_store_that_never_empties_or_fills_settles_where_losses_eat_the_surplus():
    values = {"technologies.tank.loss_share_per_day": 1e-4}
    flows = run_year(drivers(100, 0, 1), values, trough_m2=101, tank_m3=1e6)
    assert flows["store_loss_mwh"] == approx(8.76, rel=1e-5)
    assert flows["solar_dumped_mwh"] == 0


def test_a_full_tank_an_eighth_the_size_loses_twice_the_share():
    flows = run_year(drivers(1, 0, 1), trough_m2=1000, tank_m3=375)
    assert flows["store_loss_mwh"] == approx(375 * 22.7 * 2 * 0.00186 * 0.365)


def test_a_peak_unit_of_no_given_size_is_sized_to_the_largest_load_left():
    flows = run_year(drivers([600, 1400]), biomass_boiler_kw=1000, gas_boiler_kw=np.inf)
    assert flows["gas_boiler_kw"] == approx(400)
    assert flows["unmet_heat_mwh"] == 0


def test_a_plant_s_flows_do_not_depend_on_its_neighbours_or_on_threads():
    rng = np.random.default_rng(1)
    year = drivers(rng.uniform(0, 900, 48), 0, rng.uniform(0, 1, 48), hours=48)
    names = ("trough_m2", "tank_m3", "biomass_boiler_kw", "gas_boiler_kw")
    plants = {name: rng.uniform(0, 900, 5001) for name in names}
    rows = to_rows(plants)
    together = run_plants(year, table(*rows))
    for row in (0, 31, 32, 63, 64, 2048, 5000):
        alone = run_plants(year, table(rows[row]))
        assert {k: v[row] for k, v in together.items()} == approx(
            {k: v[0] for k, v in alone.items()}
        )


@pytest.mark.parametrize(("biomass_first", "pump_kw"), [(False, 400), (True, 100)])
def test_heat_pump_and_biomass_run_in_the_order_chosen_after_waste_heat(biomass_first, pump_kw):
    sizes = {"waste_heat_kw": 200, "air_heat_pump_kw": 400, "biomass_boiler_kw": 700}
    flows = run_year(drivers(1000), biomass_first=biomass_first, **sizes)
    assert flows["waste_heat_mwh"] == approx(200 * 8.76)
    assert flows["air_heat_pump_input_mwh"] == approx(pump_kw / 4 * 8.76)
    assert flows["biomass_boiler_mwh"] == approx((800 - pump_kw) * 8.76)


PEAKY = [100] * 22 + [500] * 2


def test_charging_ahead_spares_the_peak_unit():
    # The peak needs 600 kWh beyond the heat pump, of which 20 m³ hold 454.
    plant = {"air_heat_pump_kw": 200, "tank_m3": 20, "gas_boiler_kw": np.inf}
    assert run_year(drivers(PEAKY), LOSSLESS, **plant)["gas_boiler_mwh"] == approx(600 * 0.365)
    ahead = run_year(drivers(PEAKY), LOSSLESS, charge_ahead=True, **plant)
    assert ahead["gas_boiler_mwh"] == approx(146 * 0.365)


def test_a_small_peak_unit_starts_early_enough_to_leave_nothing_unmet():
    plant = {"air_heat_pump_kw": 200, "tank_m3": 20, "gas_boiler_kw": 73, "charge_ahead": True}
    assert run_year(drivers(PEAKY), LOSSLESS, **plant)["unmet_heat_mwh"] == 0


def test_a_store_lets_the_biomass_boiler_cycle_below_its_minimum():
    plant = {"biomass_boiler_kw": 1000, "gas_boiler_kw": 100, "cycle_biomass": True}
    assert run_year(drivers(100), tank_m3=50, **plant)["gas_boiler_mwh"] == 0
    assert run_year(drivers(100), tank_m3=5, **plant)["biomass_boiler_mwh"] == 0


def test_absorption_on_surplus_takes_only_sun_that_would_be_dumped():
    # Of 1,200 kWh spare each day, the tank keeps 454 for the night.
    plant = {"trough_m2": 400, "tank_m3": 20, "gas_boiler_kw": 100, "absorption_on_surplus": True}
    chillers = {"absorption_chiller_kw": 500, "compression_chiller_kw": 500}
    flows = run_year(drivers(100, 500, SUN_BY_DAY), LOSSLESS, **plant, **chillers)
    assert flows["absorption_drive_mwh"] == approx(746 * 0.365)
    assert flows["gas_boiler_mwh"] == approx(746 * 0.365)


def test_plants_that_differ_in_their_peak_unit_share_a_run_and_keep_their_own_fuel():
    flows = run_plants(
        drivers(100), table({"gas_boiler_kw": np.inf}, {"electric_boiler_kw": np.inf})
    )
    assert flows["gas_boiler_mwh"] == approx([876, 0])
    assert flows["electric_boiler_kw"] == approx([0, 100])
