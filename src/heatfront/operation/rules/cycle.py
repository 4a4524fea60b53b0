"""Closing the year: finding the level at which each store ends where it began."""

from collections.abc import Callable

import numpy as np

from heatfront.base.arrays import Floats, Indices, ratio
from heatfront.physics.drivers import Drivers

_MOST_ROUNDS = 200
_LEAD_HOURS = 12 * 24


def spring_hour(drivers: Drivers) -> int:
    """An hour shortly before the sun overtakes the demand in spring.

    A cyclic year may start anywhere. Seasonal stores have just run low at this hour, and little is
    planned beyond it, so starting here closes most plants' year and plans at the first try.
    """
    sun = np.sum(list(drivers.yield_kw_per_m2.values()), axis=0)
    shortage = ratio(drivers.heat_kw, drivers.heat_kw.sum()) - ratio(sun, sun.sum())
    drawn = np.cumsum(shortage - shortage.mean())
    return (int(np.argmax(drawn)) + 1 - _LEAD_HOURS) % len(shortage)


def close_year(
    run: Callable[[Indices, Floats], Floats],
    first: tuple[Floats, Floats],
    capacity_kwh: Floats,
    tolerance_kwh: float,
    tolerance_share: float,
) -> tuple[Floats, Floats]:
    """The starting levels that the year returns to, and the totals of that year.

    `run(rows, start)` gives those plants' totals, one column each, with the final level in the
    first row. The level gained over a year is continuous in the starting level, at least zero for
    an empty store and at most zero for a full one, so a root is always bracketed.

    `first` is the first try and its totals. It starts no higher than the lowest root.
    """
    rows: Indices = np.arange(len(capacity_kwh))
    levels, totals = first
    start, gain = levels.copy(), totals[0] - levels
    low, high = np.zeros(len(rows)), capacity_kwh.astype(float)
    # A store that runs empty or full forgets how it began, so its end level is the root.
    slope = np.full(len(rows), -1.0)

    for attempt in range(_MOST_ROUNDS):
        still_open = np.abs(gain) > tolerance_kwh + tolerance_share * start
        if not still_open.any():
            return levels, totals
        rows = rows[still_open]
        start, gain, slope = start[still_open], gain[still_open], slope[still_open]
        low, high = low[still_open], high[still_open]
        low[gain > 0], high[gain < 0] = start[gain > 0], start[gain < 0]
        secant = start - ratio(gain, slope)
        usable = (secant >= low) & (secant <= high) & (secant != start) & (attempt % 4 != 3)
        guess = np.where(usable, secant, (low + high) / 2)

        again = run(rows, guess)
        levels[rows] = guess
        totals[:, rows] = again
        new_gain = again[0] - guess
        start, gain, slope = guess, new_gain, ratio(new_gain - gain, guess - start)
    raise ArithmeticError(f"The stores of {len(rows)} plants found no cyclic level.")
