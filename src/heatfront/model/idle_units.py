"""Units that cannot work at the network's temperatures. No search offers them, and none is run."""

from dataclasses import replace

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import Technology
from heatfront.physics.stores import share_of_lift

# The model takes a store's heat to be as good as any. Below this that is too far from the truth.
LEAST_SHARE_OF_LIFT = 0.8


def with_idle_units(parameters: Parameters, supply_c: Floats, cold_kw: Floats) -> Parameters:
    reasons = {
        unit.name: _too_cool(unit, parameters) or _undriven(unit, parameters, supply_c, cold_kw)
        for unit in parameters.technologies
    }
    return replace(parameters, idle={name: why for name, why in reasons.items() if why})


def _too_cool(unit: Technology, parameters: Parameters) -> str | None:
    if unit.role != "store" or (share := share_of_lift(unit, parameters)) >= LEAST_SHARE_OF_LIFT:
        return None
    return (
        f"its water is at most {parameters[unit.key('top_c')]:g} °C, so at "
        f"{parameters['heat.supply_c']:g}/{parameters['heat.return_c']:g} °C it could give only "
        f"{share * 100:.0f} % of an hour's heat, and the model cannot reheat it. If yours may be "
        f"hotter, set {unit.key('top_c')}."
    )


def _undriven(
    unit: Technology, parameters: Parameters, supply_c: Floats, cold_kw: Floats
) -> str | None:
    least_c = parameters.value(key := unit.key("least_drive_c"))
    if least_c is None or not cold_kw.any():
        return None
    drive_c = round(float(np.average(supply_c, weights=cold_kw)), 3)
    if drive_c >= least_c:
        return None
    return (
        f"it needs water of at least {least_c:g} °C to drive it, and the supply has {drive_c:.3g} "
        f"°C when cold is wanted. If yours runs on less, set {key} and its cop."
    )
