"""Deriving the components of radiation that a file lacks."""

from collections.abc import Mapping

import numpy as np
import pvlib

from heatfront.base.arrays import Floats
from heatfront.inputs.calendar import HOUR_OF_DAY, HOURS
from heatfront.inputs.sun import Sun

# Nearer the horizon than this, dividing by the cosine turns small errors into large beams.
_LOWEST_COSINE = np.cos(np.radians(86))


def hours_late(light: Floats, sun: Sun) -> float:
    """How long after the sun's noon the light is centred. Clouds alone shift it by minutes."""
    phase = np.exp(2j * np.pi * HOUR_OF_DAY / 24)
    return float(np.angle((light @ phase) / (sun.cosine @ phase)) * 24 / (2 * np.pi))


def complete(given: Mapping[str, Floats], sun: Sun) -> tuple[Floats, Floats, Floats, str] | None:
    """GHI, DNI and DHI, with a note on what was derived. None if too little is given."""
    ghi, dni, dhi, beam = (given.get(name) for name in ("ghi", "dni", "dhi", "beam"))
    cosine = sun.cosine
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


def with_plane_of_direct(light: Mapping[str, Floats], sun: Sun) -> dict[str, Floats]:
    """Light that is only called direct is on the normal if the horizontal could not hold it."""
    known = {name: values for name, values in light.items() if name != "direct"}
    if "direct" not in light:
        return known
    direct = light["direct"]
    room = known.get("ghi", 0.8 * sun.top_w_per_m2)
    is_normal = np.maximum(direct - room, 0).sum() > 0.03 * direct.sum()
    return known | {"dni" if is_normal else "beam": direct}
