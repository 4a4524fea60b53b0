"""Checking radiation against the sun, and deriving the components that a file lacks."""

from collections.abc import Mapping

import numpy as np
import pvlib

from heatfront.base.arrays import Floats
from heatfront.inputs.calendar import HOUR_OF_DAY, HOURS
from heatfront.inputs.sun import Sun

# Nearer the horizon than this, dividing by the cosine turns small errors into large beams.
_LOWEST_COSINE = np.cos(np.radians(86))
# Real files close to within a tenth.
_MOST_RESIDUAL = 0.2


def _cosine(sun: Sun) -> Floats:
    cosine: Floats = np.maximum(np.cos(np.radians(sun.zenith_deg)), 0)
    return cosine


def hours_late(light: Floats, sun: Sun) -> float:
    """How long after the sun's noon the light is centred. Clouds alone shift it by minutes."""
    phase = np.exp(2j * np.pi * HOUR_OF_DAY / 24)
    return float(np.angle((light @ phase) / (_cosine(sun) @ phase)) * 24 / (2 * np.pi))


def complete(given: Mapping[str, Floats], sun: Sun) -> tuple[Floats, Floats, Floats, str] | None:
    """GHI, DNI and DHI, with a note on what was derived. None if too little is given."""
    ghi, dni, dhi, beam = (given.get(name) for name in ("ghi", "dni", "dhi", "beam"))
    cosine = _cosine(sun)
    if beam is None and dni is not None:
        beam = dni * cosine
    if ghi is None:
        if beam is None or dhi is None:
            return None
        ghi = beam + dhi
    if beam is None and dhi is None:
        split = pvlib.irradiance.erbs(ghi, sun.zenith_deg, np.arange(HOURS) // 24 + 1)
        return (
            ghi,
            split["dni"],
            split["dhi"],
            "DNI and DHI were estimated from GHI (Erbs), which is rough for tracking fields.",
        )
    if dni is None:
        direct = np.maximum(ghi - dhi if beam is None else beam, 0)  # type: ignore[operator]
        normal = np.minimum(
            direct / np.maximum(cosine, _LOWEST_COSINE), 0.8 * sun.extraterrestrial_w_per_m2
        )
        dni = np.where(cosine > 0, normal, 0)
    if dhi is None:
        dhi = np.maximum(ghi - dni * cosine, 0)
    derived = " and ".join(name.upper() for name in ("ghi", "dni", "dhi") if name not in given)
    return ghi, dni, dhi, derived and f"{derived} had to be derived from the other components."


def seasons_are_reversed(light: Floats, sun: Sun) -> bool:
    light, height = (hours.reshape(-1, 24).sum(axis=1) for hours in (light, _cosine(sun)))
    summer = height > height.mean()
    return bool(height.max() > 1.5 * height.min() and light[summer].mean() < light[~summer].mean())


def components_disagree(given: Mapping[str, Floats], sun: Sun) -> bool:
    beam = given["dni"] * _cosine(sun) if "dni" in given else given.get("beam")
    if beam is None or "ghi" not in given or "dhi" not in given:
        return False
    return bool(
        np.abs(given["ghi"] - given["dhi"] - beam).sum() > _MOST_RESIDUAL * given["ghi"].sum()
    )
