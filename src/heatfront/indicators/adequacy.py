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
    """The chance that net load exceeds the units in service, by Monte Carlo over the year's
    weather and independent outages.

    The interval is Wilson's, which stays honest when few samples fail.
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
    """The share of the time in which use exceeds own production."""
    short = np.subtract(use_kw, own_kw) > _ROUNDING * np.abs(use_kw)
    return quotient(short.sum(), short.size, "the period")


@indicator("TECH 6.4", "Internal loss-of-load hours", "h")
def loss_of_load_hours(use_kw: Floats, own_kw: Floats, step_hours: float = 1) -> float:
    """The time in which use exceeds own production."""
    return loss_of_load_probability(use_kw, own_kw) * len(use_kw) * step_hours


def reachable_kw(
    load_kw: Floats, units: Sequence[RampingUnit], minutes: float, direction: Direction
) -> Floats:
    """The total output that the units can get to. They share the load in the order listed."""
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
    """The mean chance that a Gaussian net load, one horizon ahead, lies beyond the units' reach."""
    from scipy.special import ndtr

    beyond = np.subtract(expected_kw, reach_kw) * (1 if direction == "up" else -1)
    return float(np.mean(ndtr(beyond / deviation_kw) if deviation_kw else beyond > _ROUNDING))


@indicator("EN 4.2", "Insufficient ramping", "ramps")
def insufficient_ramping(ramps_kw: Floats, flexibility_kw: Floats) -> float:
    """The insufficient ramping resource expectation: the sum, over net-load ramps, of the share of
    the time in which flexibility is smaller."""
    ramps = np.asarray(ramps_kw, dtype=float)
    smaller = np.searchsorted(np.sort(flexibility_kw), ramps[ramps > 0] * (1 - _ROUNDING))
    return quotient(smaller.sum(), len(flexibility_kw), "the period")
