"""Between a plant's units and the offers of the store's pass.

Units that make heat are offers as they are. With a cooler, a unit that earns money by running runs
anyway, and what is not taken of its heat is dumped. Its offer then costs only what delivering the
heat adds, such as its weight in a legal share.

The heat-driven chiller is more demand: it asks for the heat to make all the cold that it can.
Each electric chiller offers some of that heat back, at the cost of making the cold itself.

Unmet heat and cold are offers too, and very dear ones.
"""

from typing import Any, NamedTuple

import numpy as np

from heatfront.base.arrays import Floats, Indices, Mask
from heatfront.operation.optimal.store_pass import compiled

_SUMS = {"reassoc", "contract", "nnan", "nsz"}


class Fleet(NamedTuple):
    """Every unit but the stores. The arrays are units × hours, in MW."""

    available: Floats
    """For each unit of its size."""
    ceiling: Floats
    """The most that its source offers."""
    is_steady: Mask
    """For each unit, whether these two and its rates are the same in every hour."""
    heaters: Indices
    chillers: Indices
    """Those that take no heat."""
    driven: int
    """The chiller that does, or -1."""
    heat_per_cold: float
    has_cooler: bool
    heat_mw: Floats
    cold_mw: Floats


class Prices(NamedTuple):
    """What a MWh of each unit adds to the weighted sums."""

    hourly: Floats
    """Units × hours, of a MWh that is delivered."""
    of_delivery: Floats
    """For each unit, the part of that which a MWh that is dumped does not bring about."""


class Shortage(NamedTuple):
    """What a MWh that is left unmet is taken to cost."""

    heat: float
    cold: float


@compiled(cache=True, nogil=True, fastmath=_SUMS)
def weighted_prices(fleet: Fleet, rates: Floats, weights: Floats, wear: Floats) -> Floats:
    """Units × hours, from units × sums × hours. `wear` is added to each unit's."""
    prices = np.empty((len(rates), rates.shape[2]))
    for unit in range(len(rates)):
        if fleet.is_steady[unit]:
            prices[unit] = wear[unit] + (weights * rates[unit, :, 0]).sum()
            continue
        prices[unit] = wear[unit]
        for which in range(len(weights)):
            for t in range(rates.shape[2] if weights[which] else 0):
                prices[unit, t] += weights[which] * rates[unit, which, t]
    return prices


@compiled(inline="always")
def _capacity(fleet: Fleet, sizes: Floats, unit: int, t: int) -> Any:
    return min(sizes[unit] * fleet.available[unit, t], fleet.ceiling[unit, t])


@compiled(inline="always")
def _cheaper_cold(
    fleet: Fleet, sizes: Floats, prices: Floats, price: float, rank: int, t: int
) -> float:
    """What the electric chillers can make that are cheaper, or as cheap and before `rank`."""
    total = 0.0
    for other_rank in range(len(fleet.chillers)):
        other = fleet.chillers[other_rank]
        if prices[other, t] < price or (prices[other, t] == price and other_rank < rank):
            total += _capacity(fleet, sizes, other, t)
    return total


@compiled(cache=True, nogil=True)
def hourly_offers(
    fleet: Fleet, sizes: Floats, priced: Prices, shortage: Shortage
) -> tuple[Floats, Floats, Floats]:
    """Costs, amounts and the demand. The plant's heaters come first. Then come the offers
    of heat back from the driven chiller, and last the unmet heat."""
    prices = priced.hourly
    hours, built = len(fleet.heat_mw), fleet.heaters[sizes[fleet.heaters] > 0]
    handing_back = len(fleet.chillers) + 1 if fleet.driven >= 0 and sizes[fleet.driven] > 0 else 0
    offers = len(built) + handing_back + 1
    cost, amount, demand = (
        np.empty((offers, hours)),
        np.empty((offers, hours)),
        fleet.heat_mw.copy(),
    )
    for offer, unit in enumerate(built):
        for t in range(hours):
            cost[offer, t], amount[offer, t] = prices[unit, t], _capacity(fleet, sizes, unit, t)
        for t in range(hours if fleet.has_cooler else 0):
            cost[offer, t] = max(cost[offer, t], priced.of_delivery[unit])
    for t in range(hours if handing_back else 0):
        cold, own_price = fleet.cold_mw[t], prices[fleet.driven, t]
        least_electric = max(cold - _capacity(fleet, sizes, fleet.driven, t), 0.0)
        demand[t] += (cold - least_electric) * fleet.heat_per_cold
        for rank in range(handing_back):
            price, capacity = shortage.cold, np.inf
            if rank < len(fleet.chillers):
                price = prices[fleet.chillers[rank], t]
                capacity = _capacity(fleet, sizes, fleet.chillers[rank], t) * (
                    price < shortage.cold
                )
            below = _cheaper_cold(fleet, sizes, prices, price, rank, t) if cold else 0.0
            spare = max(min(below + capacity, cold) - max(below, least_electric), 0.0)
            cost[len(built) + rank, t] = (price - own_price) / fleet.heat_per_cold
            amount[len(built) + rank, t] = spare * fleet.heat_per_cold
    cost[-1], amount[-1] = shortage.heat, demand
    return cost, amount, demand


class Outputs(NamedTuple):
    """In MW."""

    by_unit: Floats
    unmet_heat: Floats
    unmet_cold: Floats
    dumped: Floats
    """Units × hours. It is a part of `by_unit`. With no cooler it has no hours."""


@compiled(cache=True, nogil=True)
def outputs_of(
    fleet: Fleet, sizes: Floats, priced: Prices, shortage: Shortage, amount: Floats, taken: Floats
) -> Outputs:
    """What each unit makes, once the pass has `taken` of the `hourly_offers`."""
    hours, built = len(fleet.heat_mw), fleet.heaters[sizes[fleet.heaters] > 0]
    by_unit, unmet_cold = np.zeros(fleet.available.shape), np.zeros(hours)
    prices, dumped = priced.hourly, np.zeros((len(by_unit), hours if fleet.has_cooler else 0))
    for offer, unit in enumerate(built):
        for t in range(hours):
            by_unit[unit, t] = min(taken[offer, t], amount[offer, t])
        for t in range(dumped.shape[1]):
            if prices[unit, t] < priced.of_delivery[unit]:
                dumped[unit, t] = amount[offer, t] - by_unit[unit, t]
                by_unit[unit, t] = amount[offer, t]
    handed_back = range(len(built), len(taken) - 1)
    for t in range(hours):
        electric = fleet.cold_mw[t]
        if not electric:
            continue
        if len(handed_back):
            driven = min(electric, _capacity(fleet, sizes, fleet.driven, t))
            for offer in handed_back:
                driven -= taken[offer, t] / fleet.heat_per_cold
            by_unit[fleet.driven, t] = driven if driven > 1e-12 * electric else 0.0
            electric -= by_unit[fleet.driven, t]
        left = electric
        for rank, unit in enumerate(fleet.chillers):
            if prices[unit, t] < shortage.cold:
                below = _cheaper_cold(fleet, sizes, prices, prices[unit, t], rank, t)
                by_unit[unit, t] = min(max(electric - below, 0.0), _capacity(fleet, sizes, unit, t))
                left -= by_unit[unit, t]
        unmet_cold[t] = left if left > 1e-11 * fleet.cold_mw[t] else 0.0
    return Outputs(by_unit, taken[-1].copy(), unmet_cold, dumped)


@compiled(cache=True, nogil=True, fastmath=_SUMS)
def yearly_sums(
    fleet: Fleet, rates: Floats, by_unit: Floats, sizes: Floats
) -> tuple[Floats, Floats]:
    """Each of the sums that `rates` has, and each unit's output."""
    sums, output = np.zeros(rates.shape[1]), np.zeros(len(rates))
    for unit in np.flatnonzero(sizes):
        total = 0.0
        for t in range(rates.shape[2]):
            total += by_unit[unit, t]
        output[unit] = total
        if fleet.is_steady[unit]:
            sums += total * rates[unit, :, 0]
            continue
        for which in range(len(sums)):
            total = 0.0
            for t in range(rates.shape[2]):
                total += rates[unit, which, t] * by_unit[unit, t]
            sums[which] += total
    return sums, output


@compiled(cache=True, nogil=True)
def cold_values(
    fleet: Fleet, sizes: Floats, prices: Floats, shortage: Shortage, heat_value: Floats
) -> Floats:
    """The cost of the last MWh of cold in each hour, when heat is worth `heat_value`."""
    value = np.zeros(len(heat_value))
    for t in range(len(value)):
        cold = fleet.cold_mw[t] * (1 - 1e-11)
        if not cold:
            value[t] = -1e30
            continue
        driven_price, driven, last = np.inf, 0.0, shortage.cold
        if fleet.driven >= 0:
            driven_price = prices[fleet.driven, t] + heat_value[t] * fleet.heat_per_cold
            driven = _capacity(fleet, sizes, fleet.driven, t)
        for rank in range(len(fleet.chillers) + 1):
            price = prices[fleet.chillers[rank], t] if rank < len(fleet.chillers) else driven_price
            within = _cheaper_cold(fleet, sizes, prices, price, len(fleet.chillers), t)
            if price < last and within + (driven if driven_price <= price else 0.0) >= cold:
                last = price
        value[t] = last
    return value


@compiled(cache=True, nogil=True, fastmath=_SUMS)
def earnings(
    fleet: Fleet, sizes: Floats, priced: Prices, values: Floats, units: Indices, dearer: Floats
) -> tuple[Floats, Floats]:
    """The most that each of `units` could earn, were it `dearer` by so much for each MWh.

    `values` are those of heat, of cold, and of cold less its driving heat. The earnings are at most
    the first result times the unit's size, plus the second. That is from the hours in which the
    source, and not the size, is the limit for a unit of `sizes`.
    """
    prices, per_size, fixed = priced.hourly, np.zeros(len(units)), np.zeros(len(units))
    for index, unit in enumerate(units):
        value = values[2 if unit == fleet.driven else 1 if unit in fleet.chillers else 0]
        if fleet.has_cooler and unit in fleet.heaters:
            value = np.maximum(value, priced.of_delivery[unit])
        size, extra, by_size, by_source = sizes[unit], dearer[index], 0.0, 0.0
        if fleet.is_steady[unit] and fleet.ceiling[unit, 0] > size * fleet.available[unit, 0]:
            price = prices[unit, 0] + extra
            for t in range(len(value)):
                by_size += max(value[t] - price, 0.0)
            per_size[index] = by_size * fleet.available[unit, 0]
            continue
        for t in range(len(value)):
            margin = max(value[t] - prices[unit, t] - extra, 0.0)
            is_limited = fleet.ceiling[unit, t] <= size * fleet.available[unit, t]
            by_size += 0.0 if is_limited else margin * fleet.available[unit, t]
            by_source += margin * fleet.ceiling[unit, t] if is_limited else 0.0
        per_size[index], fixed[index] = by_size, by_source
    return per_size, fixed


@compiled(cache=True, nogil=True, fastmath=_SUMS)
def store_earnings(value: Floats, keeps: Floats) -> Floats:
    """The most that a MWh of capacity could earn by carrying heat, for each share that it keeps."""
    earned = np.zeros(len(keeps))
    for index, keep in enumerate(keeps):
        total = max(keep * value[0] - value[-1], 0.0)
        for t in range(len(value) - 1):
            total += max(keep * value[t + 1] - value[t], 0.0)
        earned[index] = total
    return earned
