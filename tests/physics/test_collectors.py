from dataclasses import replace

import numpy as np
import pvlib
import pytest

from heatfront.catalogue.technologies import technologies
from heatfront.inputs.sites import bundled_weather
from heatfront.inputs.sun import sun_over
from heatfront.model.resolving import resolve
from heatfront.physics.collectors import Collector, field_yield_kw_per_m2, useful_w_per_m2
from heatfront.search.families import size_at_step_one
from tests.cases import scenario

# Loses nothing, and takes only beam, from any angle.
IDEAL = Collector(1, 0, 0, 0, [1] * 9, [1] * 9, row_pitch=1e6, tilt_deg=35)
ROME = bundled_weather("rome")


def test_the_iso_9806_equation_by_hand():
    plate = Collector(0.745, 2.067, 0.009, 0.93, [1] * 9)
    heat = useful_w_per_m2(plate, np.array([850.0, 0]), np.array([150.0, 150]), np.full(2, 50.0))
    assert heat == pytest.approx([0.745 * 989.5 - 103.35 - 22.5, 0])


def test_a_lone_trough_gets_the_beam_of_pvlib_s_tracker():
    sun = sun_over(ROME)
    angle = pvlib.tracking.singleaxis(sun.zenith_deg, sun.azimuth_deg, backtrack=False)["aoi"]
    expected = np.nan_to_num(ROME.dni_w_per_m2 * np.cos(np.radians(angle))) / 1000
    assert field_yield_kw_per_m2("tracking", IDEAL, ROME, 80) == pytest.approx(expected, abs=1e-6)


def test_troughs_shade_one_another_once_they_turn_past_the_row_pitch():
    # Seen along the axis, a row is lit over pitch × cos(rotation) of its width.
    sun = sun_over(ROME)
    rotation = pvlib.shading.projected_solar_zenith_angle(sun.zenith_deg, sun.azimuth_deg, 0, 180)
    lone = field_yield_kw_per_m2("tracking", IDEAL, ROME, 80)
    in_rows = field_yield_kw_per_m2("tracking", replace(IDEAL, row_pitch=3), ROME, 80)
    assert in_rows == pytest.approx(
        lone * np.clip(3 * np.cos(np.radians(rotation)), 0, 1), abs=1e-6
    )


@pytest.mark.parametrize(("latitude", "azimuth"), [(41.89, 180), (-41.89, 0)])
def test_a_lone_flat_plate_faces_the_equator_and_agrees_with_pvlib(latitude, azimuth):
    weather = replace(ROME, latitude=latitude)
    sun = sun_over(weather)
    light = pvlib.irradiance.get_total_irradiance(
        35,
        azimuth,
        sun.zenith_deg,
        sun.azimuth_deg,
        weather.dni_w_per_m2,
        weather.ghi_w_per_m2,
        weather.dhi_w_per_m2,
        sun.extraterrestrial_w_per_m2,
        model="haydavies",
        albedo=0,
    )["poa_global"]
    ours = field_yield_kw_per_m2("fixed", replace(IDEAL, diffuse_modifier=1), weather, 80)
    high = sun.zenith_deg < 85
    assert ours[high] == pytest.approx(np.asarray(light)[high] / 1000, abs=1e-4)


def test_fresnel_modifiers_are_not_multiplied_by_the_cosine_again():
    ours = field_yield_kw_per_m2("mirrors", IDEAL, ROME, 80)
    up = sun_over(ROME).zenith_deg < 90
    assert ours[up] == pytest.approx(ROME.dni_w_per_m2[up] / 1000)


def test_rome_s_field_and_tank_come_near_the_published_sizes():
    case = resolve(scenario())
    for name, published in (("trough", 2497), ("tank", 414)):
        size = size_at_step_one(technologies()[name], case.drivers, case.parameters)
        assert size == pytest.approx(published, rel=0.03)
