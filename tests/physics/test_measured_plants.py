"""The model against plants that were measured. `docs/validation.md` gives the figures."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx  # noqa: PT013

import heatfront
from heatfront.catalogue.parameters import defaults
from heatfront.inputs.sun import sun_at
from heatfront.inputs.weather import Weather
from heatfront.model.resolving import resolve
from heatfront.physics.collectors import EXCHANGER_K
from heatfront.physics.drivers import collector_yield
from tests.cases import DATA, needs_data, scenario

TODAY = {"catalogue": "europe-2025"}
SILKEBORG_KWH_PER_M2 = (402 + 488 + 429) / 3
FLEET_COP = 3.01


def r_squared(model, measured):
    return 1 - ((model - measured) ** 2).sum() / ((measured - measured.mean()) ** 2).sum()


def graz():
    """Modelled and measured kW/m², in the hours that were measured in full."""
    # Its rows are the hours of 2017 in Central European standard time.
    hours = pd.read_csv(DATA / "plants/graz_collectors_2017.csv")
    valid, hours = (hours.valid_minutes == 60).to_numpy(), hours.fillna(0)
    latitude, longitude = 47.047, 15.436
    ghi, dni = (hours[name].clip(lower=0).to_numpy() for name in ("rd_ghi", "rd_dni"))
    height = np.maximum(np.cos(np.radians(sun_at(latitude, longitude, -0.5).zenith_deg)), 0)
    dhi = np.maximum(ghi - dni * height, 0)
    weather = Weather(latitude, longitude, 1, hours.te_amb.to_numpy(), ghi, dni, dhi, None)
    values = defaults("europe-2025", "AT").with_values(
        {"technologies.flat_plate.tilt_deg": 30, "technologies.flat_plate.row_pitch": 1.37}
    )
    field = values.technologies["flat_plate"]
    model = collector_yield(field, weather, values, 76.7 - EXCHANGER_K)
    return model[valid], hours.heat_kw.to_numpy()[valid] / 515.66


@needs_data
def test_the_flat_plate_yields_what_the_array_in_graz_did():
    model, measured = graz()
    assert measured.sum() == approx(451, abs=0.5)
    assert model.sum() == approx(measured.sum(), rel=0.06)
    assert r_squared(model, measured) > 0.97


def billund():
    """Modelled and measured kW."""
    file = {"timezone": "UTC"}
    path = str(DATA / "plants/billund_2025-2026.csv")
    site = file | {"weather_file": path, "column": "t_fyn", "country": "DK"}

    def load(**heat):
        return resolve(heatfront.Scenario(site=site, heat=heat, economics=TODAY)).heat

    measured = load(file=path, column="heat_mw", unit="MW", **file)
    return load(annual_mwh=measured.mwh).kw, measured.kw


@needs_data
def test_the_inertia_model_follows_billund_s_load():
    model, measured = billund()
    assert (measured.sum() / 1e6, measured.max() / 1000) == approx((129.9, 42.0), abs=0.05)
    assert r_squared(model, measured) > 0.9
    assert model.max() == approx(measured.max(), rel=0.12)


def copenhagen(*plants):
    network = {"supply_c": 75, "return_c": 40}
    return scenario(50_000, 0, "copenhagen", heat_keys=network, economics=TODAY, plants=plants)


def test_a_danish_field_yields_what_silkeborg_s_does():
    # The field is so small that none of its heat is dumped.
    (plant,) = heatfront.evaluate(
        copenhagen({"flat_plate_m2": 500, "gas_boiler_kw": 20_000})
    ).plants
    kwh_per_m2 = plant.solar_share * plant.heat.supplied_mwh * 1000 / 500
    assert kwh_per_m2 == approx(SILKEBORG_KWH_PER_M2, rel=0.12)


def yearly_cop(share_of_peak):
    size_kw = share_of_peak * resolve(copenhagen()).heat.kw.max()
    asked = copenhagen({"air_heat_pump_kw": size_kw, "gas_boiler_kw": 20_000})
    flows = heatfront.evaluate(asked).plants[0].flows
    return flows["air_heat_pump_mwh"] / flows["air_heat_pump_input_mwh"]


@pytest.mark.parametrize("share_of_peak", [0.05, 0.3, 0.5, 1])
def test_an_air_heat_pump_of_any_size_has_the_danish_fleet_s_cop(share_of_peak):
    """A calibration. At the full peak, the COP is weighted by the whole load."""
    assert yearly_cop(share_of_peak) == approx(FLEET_COP, rel=0.05)
