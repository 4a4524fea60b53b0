"""Hourly heat from a square metre of collector field, by the ISO 9806 steady-state equation."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pvlib
from pvlib.bifacial.utils import vf_row_sky_2d_integ

from heatfront.base.arrays import Floats
from heatfront.inputs.sun import Sun, sun_over
from heatfront.inputs.weather import Weather

# The field's heat exchanger keeps the collectors this much above the network.
EXCHANGER_K = 5.0


@dataclass(frozen=True)
class Collector:
    eta0: float
    a1_w_per_m2k: float
    a2_w_per_m2k2: float
    diffuse_modifier: float
    incidence_modifiers: Sequence[float]
    transverse_modifiers: Sequence[float] = ()
    row_pitch: float = np.inf
    tilt_deg: float = 0.0


def field_yield_kw_per_m2(
    optics: str, collector: Collector, weather: Weather, network_mean_c: Floats | float
) -> Floats:
    sun = sun_over(weather)
    beam, diffuse = _OPTICS[optics](collector, weather, sun)
    beam = np.where(sun.zenith_deg < 90, beam, 0)
    excess_k = network_mean_c + EXCHANGER_K - weather.temperature_c
    return useful_w_per_m2(collector, beam, diffuse, excess_k) / 1000


def useful_w_per_m2(
    collector: Collector, beam_w_per_m2: Floats, diffuse_w_per_m2: Floats, excess_k: Floats
) -> Floats:
    """ISO 9806, for beam already reduced by its modifier. The pump stops when it would cool."""
    gain = collector.eta0 * (beam_w_per_m2 + collector.diffuse_modifier * diffuse_w_per_m2)
    warmer_k = np.maximum(excess_k, 0)
    loss = collector.a1_w_per_m2k * warmer_k + collector.a2_w_per_m2k2 * warmer_k**2
    useful: Floats = np.maximum(gain - loss, 0)
    return useful


def _modifier(table: Sequence[float], angle_deg: Floats) -> Floats:
    return np.interp(np.abs(angle_deg), np.arange(0, 91, 10), [1, *table], right=0)


def _rows(
    collector: Collector, weather: Weather, sun: Sun, axis_deg: float, rotation_deg: Floats | float
) -> tuple[Floats, Floats]:
    """Beam and diffuse light on long parallel rows, each turned about a horizontal axis."""
    tilt = np.abs(rotation_deg)
    facing = axis_deg + np.where(np.less(rotation_deg, 0), -90, 90)
    angle = pvlib.irradiance.aoi(tilt, facing, sun.zenith_deg, sun.azimuth_deg)
    shaded = pvlib.shading.shaded_fraction1d(
        sun.zenith_deg,
        sun.azimuth_deg,
        axis_deg,
        rotation_deg,
        collector_width=1,
        pitch=collector.row_pitch,
    )
    projected = np.maximum(np.cos(np.radians(angle)), 0)
    sunlit = (1 - shaded) * projected
    beam = weather.dni_w_per_m2 * sunlit * _modifier(collector.incidence_modifiers, angle)

    # Hay and Davies: under a clear sky much of the diffuse light comes from around the sun.
    near_sun = np.minimum(weather.dni_w_per_m2 / sun.extraterrestrial_w_per_m2, 1)
    on_ground = np.maximum(np.cos(np.radians(sun.zenith_deg)), np.cos(np.radians(85)))
    sky_view = vf_row_sky_2d_integ(tilt, 1 / collector.row_pitch)
    sky = weather.dhi_w_per_m2 * (near_sun * sunlit / on_ground + (1 - near_sun) * sky_view)
    # Reflection from the ground is left out: between rows it lies mostly in shade.
    return beam, sky


def _tracking(collector: Collector, weather: Weather, sun: Sun) -> tuple[Floats, Floats]:
    return _rows(collector, weather, sun, 180, np.clip(_across_deg(sun), -90, 90))


def _fixed(collector: Collector, weather: Weather, sun: Sun) -> tuple[Floats, Floats]:
    axis_deg = 90 if weather.latitude >= 0 else 270
    return _rows(collector, weather, sun, axis_deg, collector.tilt_deg)


def _mirrors(collector: Collector, weather: Weather, sun: Sun) -> tuple[Floats, Floats]:
    """Rows run north to south. Their two modifiers already hold the cosine and the shading."""
    northward = np.sin(np.radians(sun.zenith_deg)) * np.cos(np.radians(sun.azimuth_deg))
    along = _modifier(collector.incidence_modifiers, np.degrees(np.arcsin(northward)))
    across = _modifier(collector.transverse_modifiers, _across_deg(sun))
    return weather.dni_w_per_m2 * along * across, weather.dhi_w_per_m2


def _across_deg(sun: Sun) -> Floats:
    """The sun's angle from the vertical, looking along a north-south axis."""
    angle: Floats = pvlib.shading.projected_solar_zenith_angle(
        sun.zenith_deg, sun.azimuth_deg, axis_tilt=0, axis_azimuth=180
    )
    return angle


_OPTICS: dict[str, Callable[[Collector, Weather, Sun], tuple[Floats, Floats]]] = {
    "tracking": _tracking,
    "mirrors": _mirrors,
    "fixed": _fixed,
}
