"""A heat pump's COP, as a share of the Lorenz limit."""

import numpy as np

from heatfront.base.arrays import Floats

ZERO_C_K = 273.15
LEAST_LIFT_K = 10.0


def log_mean_k(warm_c: Floats | float, cool_c: Floats | float) -> Floats:
    """The thermodynamic mean temperature of a stream that is heated or cooled between the two."""
    cool_k = np.asarray(cool_c) + ZERO_C_K
    rise = np.maximum((np.asarray(warm_c) - cool_c) / cool_k, 1e-12)
    return np.asarray(cool_k * rise / np.log1p(rise))


def lorenz_cop(
    supply_c: Floats | float,
    return_c: Floats | float,
    source_c: Floats,
    *,
    source_cooling_k: float,
    lorenz_efficiency: float,
) -> Floats:
    """Heat out over electricity in. Never below one, which a plain resistance achieves."""
    sink_k = log_mean_k(supply_c, return_c)
    source_k = log_mean_k(source_c, source_c - source_cooling_k)
    return np.maximum(lorenz_efficiency * sink_k / np.maximum(sink_k - source_k, LEAST_LIFT_K), 1)
