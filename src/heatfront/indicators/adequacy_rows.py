"""The panel's entries on loss of load and on ramps."""

from functools import partial
from itertools import product
from typing import get_args

from heatfront.base.arrays import Floats
from heatfront.indicators import adequacy
from heatfront.indicators.adequacy import Direction, Estimate, RampingUnit, reachable_kw
from heatfront.indicators.energy import relative_change
from heatfront.indicators.equipment import Unit
from heatfront.indicators.indicator import unavailable
from heatfront.indicators.request import Comparison
from heatfront.indicators.results import Entries
from heatfront.indicators.system import System


def _units(system: System, carrier: str, zone: str | None = None) -> list[Unit]:
    units = [u for u in system.units if u.carrier == carrier and zone in (None, u.zone)]
    if not units:
        raise unavailable(f"It needs {system.name}.units that supply {carrier}.")
    return units


def _total(asked: Comparison, carrier: str, system: System) -> Estimate:
    units = _units(system, carrier)
    outages = [
        system.need("outage_share") if u.outage_share is None else u.outage_share for u in units
    ]
    return adequacy.total_loss_of_load(
        system.net_load_kw(carrier),
        [u.capacity_kw for u in units],
        outages,
        asked.samples,
        asked.seed,
    )


def _share(carrier: str, system: System) -> float:
    return adequacy.loss_of_load_probability(
        system.kw(f"{carrier}_use"), system.covering_kw(carrier)
    )


def _hours(carrier: str, system: System) -> float:
    return adequacy.loss_of_load_hours(
        system.kw(f"{carrier}_use"), system.covering_kw(carrier), system.step_hours
    )


def _change(carrier: str, entries: Entries) -> float:
    after = _share(carrier, entries.future)
    return relative_change(_share(carrier, entries.baseline), after)


def add_loss_of_load(entries: Entries, asked: Comparison) -> None:
    for carrier in ("power", "heat"):
        entries.three(
            adequacy.total_loss_of_load, carrier, partial(_total, asked, carrier), relative_change
        )
        entries.one(adequacy.loss_of_load_hours, carrier, partial(_hours, carrier))
        topic = entries.one(
            adequacy.loss_of_load_probability, carrier, partial(_share, carrier)
        ).topic
        entries.joint(relative_change, topic, partial(_change, carrier, entries), "TECH 6.6")


def _ramps(
    carrier: str, zone: str | None, minutes: int, direction: Direction, system: System
) -> tuple[Floats, Floats, Floats]:
    """At each step that has another a horizon later: the net load, its change, and the reach."""
    units = []
    for unit in _units(system, carrier, zone):
        up, down = unit.ramp_up_kw_per_minute, unit.ramp_down_kw_per_minute
        if up is None:
            raise unavailable(f"It needs ramp_up_kw_per_minute for all {system.name}.units.")
        units.append(RampingUnit(unit.capacity_kw, unit.min_kw, up, up if down is None else down))
    load = system.kw(f"zones.{zone}") if zone else system.net_load_kw(carrier)
    steps, rest = divmod(minutes, round(system.step_hours * 60))
    if rest:
        raise unavailable(f"It needs steps that fit into {minutes} minutes.")
    now = load[:-steps]
    return now, load[steps:] - now, reachable_kw(now, units, minutes, direction)


def _lack(
    carrier: str, zone: str | None, minutes: int, direction: Direction, system: System
) -> float:
    now, change, reach = _ramps(carrier, zone, minutes, direction, system)
    return adequacy.lack_of_ramp_probability(
        now + change.mean(), float(change.std()), reach, direction
    )


def _insufficient(
    carrier: str, zone: str | None, minutes: int, direction: Direction, system: System
) -> float:
    now, change, reach = _ramps(carrier, zone, minutes, direction, system)
    sign = 1 if direction == "up" else -1
    return adequacy.insufficient_ramping(sign * change, sign * (reach - now))


def add_ramps(entries: Entries, asked: Comparison) -> None:
    units = (*entries.future.units, *entries.baseline.units)
    areas = dict.fromkeys(
        [*((u.carrier, None) for u in units), *((u.carrier, u.zone) for u in units)]
    ) or {("heat", None): None}
    for formula, measure in (
        (adequacy.lack_of_ramp_probability, _lack),
        (adequacy.insufficient_ramping, _insufficient),
    ):
        for (carrier, zone), minutes, direction in product(
            areas, dict.fromkeys(asked.ramp_minutes), get_args(Direction)
        ):
            which = f"{carrier}{f' in {zone}' if zone else ''}, {direction}, {minutes} min"
            entries.one(formula, which, partial(measure, carrier, zone, minutes, direction))
