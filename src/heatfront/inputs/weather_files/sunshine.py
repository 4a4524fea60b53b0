"""From the light that a file gives to a year's three components, or to the cause of having none."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain
from math import isnan

import numpy as np

from heatfront.base.arrays import Floats, Indices
from heatfront.base.errors import offered_keys, offering
from heatfront.inputs.sun import Sun, sun_over
from heatfront.inputs.weather import Weather
from heatfront.inputs.weather_files import checks, radiation
from heatfront.inputs.weather_files.checks import Fault
from heatfront.inputs.weather_files.timing import on_the_sun_s_clock

# Summer time and a stamp at the step's end put a clock whose zone is known two hours off.
_MOST_HOURS_OFF = 2.5
# The darkest inhabited places get about 600 kWh/m² of GHI, and the brightest 2,700.
_ANYWHERE_KWH_PER_M2 = (400, 2900)


def with_sunshine(
    weather: Weather,
    light: Mapping[str, Floats],
    read_as: Mapping[str, str],
    grain_hours: float,
    *,
    zone_is_known: bool,
    notes: list[str],
) -> Weather:
    """`weather` comes dark, and stays so if the light is impossible.

    `read_as` says, for each variable, which column it was read from and in what unit.
    """
    if isnan(weather.latitude):
        ghi, (least, most) = light.get("ghi", weather.ghi_w_per_m2), _ANYWHERE_KWH_PER_M2
        return replace(
            weather,
            ghi_w_per_m2=ghi if least < ghi.sum() / 1000 < most else weather.ghi_w_per_m2,
            no_sun="it does not say where it is from. Set latitude and longitude.",
        )
    whole = light.get("ghi", np.sum(list(light.values()), axis=0))
    if fault := checks.seasons_fault(whole, sun_over(weather)):
        return replace(weather, no_sun=_advice(fault, read_as))
    hours, late, said = on_the_sun_s_clock(whole, weather, grain_hours)
    amount = (
        f"{abs(late):g} h"
        if late % 0.5 == 0 and grain_hours >= 0.5
        else f"{abs(late) * 60:.0f} minutes"
    )
    off = f"daylight came {amount} {'after' if late > 0 else 'before'} the sun's"
    if zone_is_known and abs(late) > _MOST_HOURS_OFF:
        return replace(
            weather, no_sun=f"its {off}. Check the longitude, and the zone of its times."
        )
    if late:
        cure = " Check the time zone and the longitude." if grain_hours >= 0.5 else ""
        said.append(f"Its {off}, so its times were corrected by that.{cure}")
    hours = np.roll(hours, -int(late))
    timed = replace(_at(weather, hours), sun_hours=weather.sun_hours - (late - int(late)))
    sun = sun_over(timed)
    given = radiation.with_plane_of_direct({name: light[name][hours] for name in light}, sun)
    checked = _checked(given, sun, weather.latitude, said)
    # Light that is impossible is no guide to the clock either.
    if isinstance(checked, Fault):
        return replace(weather, no_sun=_advice(checked, read_as))
    notes += said
    return replace(timed, ghi_w_per_m2=checked[0], dni_w_per_m2=checked[1], dhi_w_per_m2=checked[2])


def _at(weather: Weather, hours: Indices) -> Weather:
    wind = None if weather.wind_m_per_s is None else weather.wind_m_per_s[hours]
    return replace(weather, temperature_c=weather.temperature_c[hours], wind_m_per_s=wind)


def _checked(
    given: Mapping[str, Floats], sun: Sun, latitude: float, notes: list[str]
) -> tuple[Floats, Floats, Floats] | Fault:
    each = {name: checks.within_the_possible(name, given[name], sun, notes) for name in given}
    light = {name: found for name, found in each.items() if not isinstance(found, Fault)}
    if faults := [found for found in each.values() if isinstance(found, Fault)]:
        # Two parts that are swapped are better told by their sum than by either.
        if "ghi" in light and faults[0].variables:
            faults = [*checks.closure_faults(given, sun), *faults]
        # Where the global light has the wrong unit, its parts mostly have too.
        suspects = tuple(dict.fromkeys(chain(*(fault.variables for fault in faults))))
        return faults[0]._replace(variables=tuple(given) if "ghi" in suspects else suspects)
    completed = radiation.complete(light, sun)
    if completed is None:
        return Fault(
            f"it has {' and '.join(map(checks.title_of, light))} alone",
            cure=offering(
                "Set columns.ghi to its global light, or give a file with it.", "columns"
            ),
        )
    ghi, dni, dhi, note = completed
    for fault in chain(
        checks.brightness_faults(ghi, sun, latitude, tuple(light)),
        checks.closure_faults(light, sun),
    ):
        return fault
    notes += checks.doubts_about_light(light, sun, latitude)
    notes += [note] if note else []
    return ghi, dni, dhi


def _advice(fault: Fault, read_as: Mapping[str, str]) -> str:
    if not fault.variables:
        return offering(f"{fault.cause}. {fault.cure}", *offered_keys([fault.cure]))
    read = " and ".join(read_as.get(name) or read_as["direct"] for name in fault.variables)
    units, columns = (
        " and ".join(f"{key}.{name}" for name in fault.variables) for key in ("units", "columns")
    )
    return offering(
        f'{fault.cause}. It was read from {read}. For another unit, such as "W/m2" or "J/cm2", set '
        f'{units}. For another column, or "none", set {columns}. {fault.cure}',
        "units",
        "columns",
    )
