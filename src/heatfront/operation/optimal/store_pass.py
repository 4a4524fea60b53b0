"""The cheapest way to meet a year's demand from hourly offers and one store.

It is a cheapest flow along a line, and one pass solves it. The pass keeps, ordered by cost, the
offers that the store could still have carried to the present hour. Each hour it accepts the
cheapest until the demand is met, and drops the dearest until the rest fit in the store. An offer
that is accepted was made in its own hour, and has waited in the store since.

Nothing here knows what a unit is. Amounts are MWh, and costs are for each MWh.

The steps share this file because numba refreshes its cache only when the file of the outermost
function changes.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.base.compiling import jit

_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(**options: Any) -> Callable[[_Function], _Function]:
    return jit(error_model="numpy", **options)


class Store(NamedTuple):
    capacity_mwh: float
    keep: float
    """The share of its content that is left after an hour."""
    power_mw: float
    """The most that goes in or out in an hour. It may be infinite."""
    wear: float
    """The cost of putting a MWh in, and of taking one out."""


class Passed(NamedTuple):
    taken: Floats
    """Offers × hours."""
    level_mwh: Floats
    stored_value: Floats
    """Of a MWh in the store."""
    hour_value: Floats
    """Of a MWh in the network. It differs from that only through the store's power and wear."""
    empty_hour: int
    """An hour that starts with an empty store. A similar plant's pass does well to start there."""


# Of equal offers the newest is accepted, so that the store does no work for nothing. This much is
# added to each cost, and this share to the loss that offers are ranked by.
_TIE_COST, _TIE_LOSS = 1e-7, 1e-11
_MOST_RESTARTS, _MOST_LEVELS = 3, 60
# The kept offers lie in sorted blocks. Either end is then at hand, and an insertion is short.
_BLOCK = 64
_KEY, _AMOUNT, _OFFER = range(3)


class _Queue(NamedTuple):
    """A double-ended priority queue. `order` lists the blocks in use, and then the spare ones."""

    entries: Floats
    first: Any
    end: Any
    order: Any


@compiled()
def _new_queue(most: int) -> _Queue:
    blocks = 2 * most // _BLOCK + 4
    spans = np.empty((2, blocks), np.int64)
    return _Queue(np.empty((blocks, _BLOCK, 3)), spans[0], spans[1], np.arange(blocks))


@compiled(inline="always")
def _move(entries: Floats, block: int, place: int, to_block: int, to_place: int) -> None:
    for field in range(3):
        entries[to_block, to_place, field] = entries[block, place, field]


@compiled(inline="always")
def _insert(queue: _Queue, blocks: int, key: float, amount: float, offer: int) -> int:
    """Gives the number of blocks that are now in use."""
    entries, first, end, order = queue
    if blocks == 0:
        first[order[0]] = end[order[0]] = _BLOCK // 2
        blocks = 1
    rank, last = 0, blocks - 1
    while rank < last:
        middle = (rank + last) // 2
        if key <= entries[order[middle], end[order[middle]] - 1, _KEY]:
            last = middle
        else:
            rank = middle + 1
    block = order[rank]
    if end[block] - first[block] == _BLOCK:
        spare, half = order[blocks], _BLOCK // 2
        for later in range(blocks, rank + 1, -1):
            order[later] = order[later - 1]
        order[rank + 1] = spare
        blocks += 1
        for place in range(half):
            _move(entries, block, half + place, spare, half // 2 + place)
        end[block], first[spare], end[spare] = half, half // 2, half // 2 + half
        if key > entries[block, half - 1, _KEY]:
            block = spare
    low, high = first[block], end[block]
    is_cheap = high > low and key <= entries[block, (low + high) // 2, _KEY]
    if low > 0 and (is_cheap or high == _BLOCK):
        place = low - 1
        while place + 1 < high and entries[block, place + 1, _KEY] < key:
            _move(entries, block, place + 1, block, place)
            place += 1
        first[block] = low - 1
    else:
        place = high
        while place > low and entries[block, place - 1, _KEY] >= key:
            _move(entries, block, place - 1, block, place)
            place -= 1
        end[block] = high + 1
    entries[block, place, _KEY] = key
    entries[block, place, _AMOUNT] = amount
    entries[block, place, _OFFER] = offer
    return blocks


@compiled(inline="always")
def _remove_cheapest(queue: _Queue, blocks: int) -> int:
    _, first, end, order = queue
    block = order[0]
    first[block] += 1
    if first[block] < end[block]:
        return blocks
    for rank in range(blocks - 1):
        order[rank] = order[rank + 1]
    order[blocks - 1] = block
    return blocks - 1


class _Room(NamedTuple):
    """What a lap writes. Each hour has the costs of the last offer accepted (`low`) and the last
    one dropped (`high`), and its own merit order's cost at the demand and at the store's limits."""

    queue: _Queue
    taken: Floats
    low: Floats
    high: Floats
    marks: Floats
    scales: Floats
    fresh: Floats
    ranked: Any


@compiled(inline="always")
def _offer_hour(
    cost: Floats, amount: Floats, t: int, demand: float, store: Store, room: _Room
) -> tuple[int, float]:
    """Put the hour's offers into `fresh` by rising cost. Gives their number, and the demand that is
    left once those are accepted which the store is too slow to replace."""
    ranked, fresh, hours = room.ranked, room.fresh, cost.shape[1]
    for rank in range(1, len(ranked)):
        offer, place = ranked[rank], rank
        while place and cost[ranked[place - 1], t] > cost[offer, t]:
            ranked[place] = ranked[place - 1]
            place -= 1
        ranked[place] = offer
    count, total = 0, 0.0
    if store.wear == 0 and store.power_mw == np.inf:
        for offer in ranked:
            if amount[offer, t] > 0:
                fresh[count, _KEY] = cost[offer, t] + _TIE_COST
                fresh[count, _AMOUNT], fresh[count, _OFFER] = amount[offer, t], offer * hours + t
                count += 1
        return count, demand
    forced, most = max(demand - store.power_mw, 0.0), demand + store.power_mw
    room.marks[t, 0], room.marks[t, 1], room.marks[t, 2] = -np.inf, -np.inf, np.inf
    for offer in ranked:
        before, total = total, total + amount[offer, t]
        if total == before:
            continue
        if before < forced:
            room.taken[offer * hours + t] += min(total, forced) - before
            room.marks[t, 0] = cost[offer, t]
        if before < demand:
            room.marks[t, 1] = cost[offer, t]
        # Up to the demand an offer spares the store a discharge, and beyond it, it needs a charge.
        for begin, stop, wear in ((forced, demand, -store.wear), (demand, most, store.wear)):
            part = min(total, stop) - max(before, begin)
            if part > 0:
                fresh[count, _KEY] = cost[offer, t] + wear + _TIE_COST
                fresh[count, _AMOUNT], fresh[count, _OFFER] = part, offer * hours + t
                count += 1
        if total > most:
            room.marks[t, 2] = cost[offer, t]
            break
    return count, demand - forced


@compiled(_nrt=False)
def _lap(
    cost: Floats,
    amount: Floats,
    demand: Floats,
    store: Store,
    start: int,
    level: float,
    room: _Room,
) -> tuple[float, float, float]:
    """One year from hour `start`, beginning and ending at `level`.

    Gives the least and the most that a MWh in the store can be worth at the end, and how far short
    of `level` it falls. A kept offer's key and amount are as at the start of the lap: one running
    scale then shrinks them all, and makes them dearer to match.
    """
    queue, taken, fresh, scales = room.queue, room.taken, room.fresh, room.scales
    entries, first, end, order = queue
    hours, blocks = len(demand), 0
    scale, rank_scale, kept, carried = 1.0, 1.0, 0.0, level
    low = -np.inf
    # One step more, in which the store is filled to its starting level.
    for step in range(hours + 1):
        t = start + step - (hours if start + step >= hours else 0)
        count, need = 0, level
        if step < hours:
            scale, rank_scale = scale * store.keep, rank_scale * store.keep * (1 - _TIE_LOSS)
            kept, carried, scales[t] = kept * store.keep, carried * store.keep, scale
            count, need = _offer_hour(cost, amount, t, demand[t], store, room)
        speck, used = 1e-13 * need, min(need, carried)
        need, carried, low, next_fresh = need - used, carried - used, -np.inf, 0
        unscale, unrank = 1 / scale, 1 / rank_scale

        while need > speck and (blocks or next_fresh < count):
            block = order[0]
            oldest = entries[block, first[block], _KEY] * unrank if blocks else np.inf
            if next_fresh < count and fresh[next_fresh, _KEY] <= oldest:
                low, part = fresh[next_fresh, _KEY], min(need, fresh[next_fresh, _AMOUNT])
                taken[int(fresh[next_fresh, _OFFER])] += part
                fresh[next_fresh, _AMOUNT] -= part
                next_fresh += fresh[next_fresh, _AMOUNT] == 0
            else:
                place = first[block]
                left, offer = (
                    entries[block, place, _AMOUNT] * scale,
                    int(entries[block, place, _OFFER]),
                )
                low, part = oldest, min(need, left)
                taken[offer] += part * unscale * scales[offer % hours]
                entries[block, place, _AMOUNT] = (left - part) * unscale
                kept -= part
                if part == left:
                    blocks = _remove_cheapest(queue, blocks)
            need -= part
        if step == hours:
            most = entries[order[0], first[order[0]], _KEY] * unrank if blocks else np.inf
            return low, most, need if need > speck else 0.0

        high, kept = np.inf, kept if blocks else 0.0
        excess = carried + kept - store.capacity_mwh
        for index in range(next_fresh, count):
            excess += fresh[index, _AMOUNT]
        while excess > 0 and (blocks or next_fresh < count):
            block = order[max(blocks - 1, 0)]
            dearest = entries[block, end[block] - 1, _KEY] * unrank if blocks else -np.inf
            if next_fresh < count and fresh[count - 1, _KEY] > dearest:
                high, part = fresh[count - 1, _KEY], min(excess, fresh[count - 1, _AMOUNT])
                fresh[count - 1, _AMOUNT] -= part
                count -= fresh[count - 1, _AMOUNT] == 0
            else:
                left = entries[block, end[block] - 1, _AMOUNT] * scale
                high, part = dearest, min(excess, left)
                entries[block, end[block] - 1, _AMOUNT] = (left - part) * unscale
                kept -= part
                if part == left:
                    end[block] -= 1
                    blocks -= end[block] == first[block]
            excess -= part
        for index in range(next_fresh, count):
            key, part = fresh[index, _KEY] * rank_scale, fresh[index, _AMOUNT]
            blocks = _insert(queue, blocks, key, part * unscale, int(fresh[index, _OFFER]))
            kept += part
        room.low[t], room.high[t] = low, high
    return low, np.inf, 0.0


@compiled(_nrt=False)
def _value_backwards(room: _Room, keep: float, start: int, last: float, value: Floats) -> float:
    """Fill `value`, from that of what is left at the end. Gives that of the starting level."""
    hours = len(value)
    for step in range(hours - 1, -1, -1):
        t = start + step - (hours if start + step >= hours else 0)
        value[t] = min(max(last, room.low[t]), room.high[t])
        last = keep * value[t]
    return last


@compiled()
def _solve_from(
    cost: Floats,
    amount: Floats,
    demand: Floats,
    store: Store,
    start: int,
    level: float,
    dearest: float,
    room: _Room,
    value: Floats,
) -> tuple[float, float]:
    """The best year with that level at that hour: its cost, and what a higher level would add."""
    room.taken[:] = 0.0
    least, most, short = _lap(cost, amount, demand, store, start, level, room)
    if short:
        least = most = max(least, dearest)
    # The value at the end is free between these two, and should equal that at the start.
    last = min(max(_value_backwards(room, store.keep, start, 0.0, value), least), most)
    slope = last - _value_backwards(room, store.keep, start, last, value)
    return short * last, slope


@compiled(fastmath={"reassoc"})
def _cost_of(cost: Floats, demand: Floats, store: Store, taken: Floats) -> float:
    total, flat, hours = 0.0, cost.ravel(), len(demand)
    for offer in range(len(taken)):
        total += taken[offer] * (flat[offer] + _TIE_COST)
    for t in range(hours if store.wear else 0):
        total += store.wear * abs(taken[t::hours].sum() - demand[t])
    return total


@compiled()
def _firmest_hour(value: Floats, keep: float, start: int, sign: float) -> int:
    """The hour before which the value falls (1) or rises (-1) most, so that the store is surely
    empty or full. Hours far from `start` count more. It is -1 if there is none."""
    hours, best, found = len(value), 1e-6, -1
    for step in range(1, hours):
        t = (start + step) % hours
        firmness = sign * (value[t - 1] - keep * value[t]) * min(step, hours - step, 500)
        if firmness > best:
            best, found = firmness, t
    return found


@compiled()
def _search_level(
    cost: Floats,
    amount: Floats,
    demand: Floats,
    store: Store,
    start: int,
    dearest: float,
    tolerance: float,
    room: _Room,
    value: Floats,
) -> float:
    """The year's cost is convex in the level at `start`, so its tangents close in on the best."""
    levels, costs, slopes = np.array([0.0, store.capacity_mwh]), np.zeros(2), np.zeros(2)
    values, best = np.zeros((2, len(value))), np.zeros(len(room.taken))
    best_level, least = 0.0, np.inf
    for attempt in range(_MOST_LEVELS):
        level = levels[min(attempt, 1)]
        if attempt >= 2:
            reach = costs[0] - costs[1] + slopes[1] * (levels[1] - levels[0])
            level = min(max(levels[0] + reach / (slopes[1] - slopes[0]), levels[0]), levels[1])
            if least - costs[0] - slopes[0] * (level - levels[0]) <= tolerance:
                break
        penalty, slope = _solve_from(
            cost, amount, demand, store, start, level, dearest, room, value
        )
        total = penalty + _cost_of(cost, demand, store, room.taken)
        side = attempt if attempt < 2 else int(slope > 0)
        if not penalty and (slope == 0 or (attempt < 2 and (slope > 0) == (side == 0))):
            return float(level)
        levels[side], costs[side], slopes[side], values[side] = level, total, slope, value
        if total < least and not penalty:
            best_level, least, best[:] = level, total, room.taken
    share = slopes[1] / (slopes[1] - slopes[0])
    value[:] = share * values[0] + (1 - share) * values[1]
    room.taken[:] = best
    return best_level


@compiled(cache=True, nogil=True)
def cheapest_year(
    cost: Floats, amount: Floats, demand: Floats, store: Store, start: int, dearest: float
) -> Passed:
    """The year is cyclic. `cost` and `amount` are offers × hours, and must cover the demand.

    `start` is a guess at an hour that starts with an empty store. If the year would gain by another
    level there, the pass starts again at an hour where this one found the store empty or full.
    `dearest` is the cost of the dearest offer.
    """
    offers, hours = cost.shape
    room = _Room(
        _new_queue((offers + 1) * hours),
        np.empty(offers * hours),
        np.empty(hours),
        np.empty(hours),
        np.empty((hours, 3)),
        np.empty(hours),
        np.empty((offers + 1, 3)),
        np.arange(offers),
    )
    value, level, tolerance = np.empty(hours), 0.0, 1e-7 * demand.sum()
    for restart in range(_MOST_RESTARTS + 1):
        penalty, slope = _solve_from(
            cost, amount, demand, store, start, level, dearest, room, value
        )
        gain = -slope * (store.capacity_mwh - level) if slope < 0 else slope * level
        if gain <= tolerance and not penalty:
            break
        empty = _firmest_hour(value, store.keep, start, 1.0)
        full = _firmest_hour(value, store.keep, start, -1.0)
        if restart == _MOST_RESTARTS or max(empty, full) < 0:
            level = _search_level(
                cost, amount, demand, store, start, 2 * dearest, tolerance, room, value
            )
            break
        start, level = (empty, 0.0) if empty >= 0 else (full, store.capacity_mwh)

    taken = room.taken.reshape(offers, hours)
    levels = -demand
    for offer in range(offers):
        levels += taken[offer]
    empty = _firmest_hour(value, store.keep, start, 1.0) if level else start
    for step in range(hours):
        t = start + step - (hours if start + step >= hours else 0)
        level = levels[t] = min(max(store.keep * level + levels[t], 0.0), store.capacity_mwh)
    hour_value = value.copy()
    for t in range(hours if store.wear or store.power_mw < np.inf else 0):
        near = min(max(room.marks[t, 1], value[t] - store.wear), value[t] + store.wear)
        hour_value[t] = min(max(near, room.marks[t, 0]), room.marks[t, 2])
    return Passed(taken, levels, value, hour_value, max(empty, 0))
