"""The bundled standard profiles of electricity use: BDEW's H0 and G0."""

from functools import cache

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.inputs.sites import DATA

BUNDLED_LOADS = DATA / "standard_load.csv.gz"


@cache
def _profiles() -> Floats:
    columns = np.loadtxt(BUNDLED_LOADS, delimiter=",", skiprows=1)
    shares: Floats = columns / columns.sum(axis=0)
    return shares


def standard_load(household_share: float) -> Floats:
    """Each hour's share of the year, for a mix of households and commerce."""
    shares: Floats = _profiles() @ np.array([household_share, 1 - household_share])
    return shares
