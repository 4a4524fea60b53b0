"""Values that follow a unit's size, as `[size, value]` points."""

from itertools import pairwise
from math import exp, log
from typing import Any

import numpy as np

from heatfront.base.arrays import Amount, Floats


def at_size(value: Any, size: Floats) -> Amount:
    """Between its points a value is linear in the size's logarithm, and beyond them it is level."""
    if not isinstance(value, list | tuple):
        return float(value)
    logarithms, values = [log(point[0]) for point in value], [point[1] for point in value]
    found, larger = np.full(len(size), float(values[0])), (size > value[0][0]).nonzero()
    found[larger] = np.interp(np.log(size[larger]), logarithms, values)
    return found


def total_for(value: Any, size: Floats) -> Floats:
    """Size times the value for each unit of it, and never less than for a smaller unit.

    Where the value falls so steeply that the total would fall too, the total stays level instead.
    """
    total = size * at_size(value, size)
    for summit in _summits(value):
        highest = summit * at_size(value, np.array([summit]))
        total = np.where(size > summit, np.maximum(total, highest), total)
    return total


def corners(value: Any) -> list[float]:
    """The sizes at which the value or its total changes course."""
    return [size for size, _ in value] + _summits(value) if isinstance(value, list | tuple) else []


def _summits(value: Any) -> list[float]:
    """The sizes at which size × value starts to fall."""
    summits = []
    for (small, dear), (large, cheap) in pairwise(value if isinstance(value, list | tuple) else ()):
        fall = (dear - cheap) / log(large / small)
        # The total's slope is the value less its fall for each unit of the logarithm.
        if fall > cheap:
            summits.append(small * exp(max(dear / fall - 1, 0)))
    return summits
