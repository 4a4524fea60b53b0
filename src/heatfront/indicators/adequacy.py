"""Whether the units can meet the load, and follow it. A series is mean kW in equal steps."""

from collections.abc import Sequence
from math import sqrt
from typing import Literal, NamedTuple

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.indicators.indicator import indicator, quotient

Direction = Literal["up", "down"]
_Z_95 = 1.959964
_ROUNDING = 1e-9


class Estimate(NamedTuple):
    """A Monte Carlo result, with its 95 % interval."""

    value: float
    low: float
    high: float


class RampingUnit(NamedTuple):
    """A unit's largest and least output in kW, and how fast it can move between them."""

    capacity_kw: float
    min_kw: float
    ramp_up_kw_per_minute: float
    ramp_down_kw_per_minute: float


@indicator("TECH 6.1, 6.2", "Total loss-of-load probability", "share")
def total_loss_of_load(
    net_load_kw: Floats,
    capacities_kw: Sequence[float],
    outage_shares: Sequence[float],
    samples: int = 200_000,
    seed: int = 0,
) -> Estimate:
    """The chance that net load exceeds the units in service, by Monte Carlo over the year's weather
    and independent outages.

    The interval is Wilson's, which stays honest when few samples fail.

    Source: HYSTORE D1.2, TECH 6.1 and 6.2.

    Args:
        net_load_kw: The load that is left for the units, in each step of the year.
        capacities_kw: Each unit's capacity.
        outage_shares: The fraction of the time in which each unit is out of service.
        samples: How many random draws to make.
        seed: The seed of those draws.

    Returns:
        The chance as a fraction, with the ends of its 95 % interval.
    """
    rng = np.random.default_rng(seed)
    short_kw = rng.choice(np.asarray(net_load_kw, dtype=float), samples)
    for capacity_kw, outage_share in zip(capacities_kw, outage_shares, strict=True):
        short_kw -= capacity_kw * (rng.random(samples) >= outage_share)
    share, pull = (
        float(np.mean(short_kw > _ROUNDING * np.max(np.abs(net_load_kw)))),
        _Z_95**2 / samples,
    )
    reach = sqrt(pull * share * (1 - share) + pull**2 / 4)
    low, high = ((share + pull / 2 + side * reach) / (1 + pull) for side in (-1, 1))
    return Estimate(share, max(min(low, share), 0), min(max(high, share), 1))


@indicator("TECH 6.5", "Internal loss-of-load probability", "share")
def loss_of_load_probability(use_kw: Floats, own_kw: Floats) -> float:
    """The share of the time in which use exceeds own production.

    Source: HYSTORE D1.2, TECH 6.5.

    Args:
        use_kw: The use in each step.
        own_kw: The site's own production in each step.

    Returns:
        A fraction.
    """
    short = np.subtract(use_kw, own_kw) > _ROUNDING * np.abs(use_kw)
    return quotient(short.sum(), short.size, "the period")


@indicator("TECH 6.4", "Internal loss-of-load hours", "h")
def loss_of_load_hours(use_kw: Floats, own_kw: Floats, step_hours: float = 1) -> float:
    """The time in which use exceeds own production.

    Source: HYSTORE D1.2, TECH 6.4.

    Args:
        use_kw: The use in each step.
        own_kw: The site's own production in each step.
        step_hours: The length of a step.

    Returns:
        The time in hours.
    """
    return loss_of_load_probability(use_kw, own_kw) * len(use_kw) * step_hours


def reachable_kw(
    load_kw: Floats, units: Sequence[RampingUnit], minutes: float, direction: Direction
) -> Floats:
    """The total output that the units can get to. They share the load in the order listed.

    Source: HYSTORE D1.2, EN 4.1.

    Args:
        load_kw: The load that the units serve in each step.
        units: Their limits and ramp rates.
        minutes: The time that they have to change their output.
        direction: `"up"` or `"down"`.

    Returns:
        The output in kW that can be reached from each step.
    """
    left = np.asarray(load_kw, dtype=float) - sum(unit.min_kw for unit in units)
    total = np.zeros(len(left))
    for unit in units:
        output = unit.min_kw + np.clip(left, 0, unit.capacity_kw - unit.min_kw)
        left = left - (output - unit.min_kw)
        rate = unit.ramp_up_kw_per_minute if direction == "up" else -unit.ramp_down_kw_per_minute
        total += np.clip(output + rate * minutes, unit.min_kw, unit.capacity_kw)
    return total


@indicator("EN 4.1", "Lack-of-ramp probability", "share")
def lack_of_ramp_probability(
    expected_kw: Floats, deviation_kw: float, reach_kw: Floats, direction: Direction
) -> float:
    """The mean chance that a Gaussian net load, one horizon ahead, lies beyond the units' reach.

    Source: HYSTORE D1.2, EN 4.1.

    Args:
        expected_kw: The net load that is expected one horizon after each step.
        deviation_kw: The standard deviation of the net load about that.
        reach_kw: What the units can get to by then, as `reachable_kw` gives it.
        direction: `"up"` or `"down"`.

    Returns:
        A fraction.
    """
    from scipy.special import ndtr

    beyond = np.subtract(expected_kw, reach_kw) * (1 if direction == "up" else -1)
    return float(np.mean(ndtr(beyond / deviation_kw) if deviation_kw else beyond > _ROUNDING))


@indicator("EN 4.2", "Insufficient ramping", "ramps")
def insufficient_ramping(ramps_kw: Floats, flexibility_kw: Floats) -> float:
    """The insufficient ramping resource expectation: the sum, over net-load ramps, of the share of
    the time in which flexibility is smaller.

    Source: HYSTORE D1.2, EN 4.2.

    Args:
        ramps_kw: The changes of net load over the horizon. Only those above zero count.
        flexibility_kw: How far the units can change their output, in each step.

    Returns:
        The expected number of ramps that the units cannot follow.
    """
    ramps = np.asarray(ramps_kw, dtype=float)
    smaller = np.searchsorted(np.sort(flexibility_kw), ramps[ramps > 0] * (1 - _ROUNDING))
    return quotient(smaller.sum(), len(flexibility_kw), "the period")
