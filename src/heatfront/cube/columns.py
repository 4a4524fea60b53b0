"""Between the typed tables and the columns of a cube's files."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatfront.base.arrays import Floats, Mask, Series, no_amount
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import SIDES, Technology, technologies
from heatfront.model import naming
from heatfront.model.designs import Designs
from heatfront.model.flows import Flows
from heatfront.model.plant import SWITCHES
from heatfront.physics.drivers import Drivers

Stored = Mapping[str, NDArray[Any]]
"""A file's columns, by name."""
KEYS = ("site", "alpha", "beta", "plant")
"""The columns that say which row is which."""
_OF_EVERY_CUBE = (
    *naming.DEMAND_KEYS.values(),
    *naming.UNMET_KEYS.values(),
    naming.STORE_LOSS_KEY,
    naming.SOLAR_DUMPED_KEY,
)


def stored_flows(flows: Flows, parameters: Parameters) -> Stored:
    """A cube holds only the technologies that the rules run."""
    sizes = {t.size_key: flows.designs.sizes[t.name] for t in technologies()}
    amounts = sizes | naming.flow_columns(flows, parameters)
    left_out = {name for t in technologies() if not t.rule for name in _names_of(t)}
    left_out.add(naming.HEAT_DUMPED_KEY)
    kept = {name: c.astype(np.float32) for name, c in amounts.items() if name not in left_out}
    first = {name: kept[name] for name in sizes if name in kept}
    return first | flows.designs.switches() | kept


def _names_of(unit: Technology) -> list[str]:
    names = [unit.size_key]
    if unit.makes:
        names.append(naming.output_key(unit.name))
    if unit.has_hourly_input:
        names.append(naming.input_key(unit.name))
    return names


@dataclass(frozen=True, eq=False)
class Node:
    """The plants at one demand, with all their sizes and flows in one matrix of 32 bits."""

    names: tuple[str, ...]
    """Of the matrix's rows."""
    amounts: NDArray[np.float32]
    is_used: Mask
    """For each row, whether any plant has some."""
    dispatch: NDArray[np.object_]


def node_from(stored: Stored) -> Node:
    """A cube that is older than a technology has none of it. Any other gap is a `KeyError`."""
    units = (t for t in technologies() if not stored.keys().isdisjoint(_names_of(t)))
    own = [_names_of(unit) for unit in units]
    # Sizes come before flows, so that rows which are interpolated alike lie together.
    names = (*(n[0] for n in own), *(name for n in own for name in n[1:]), *_OF_EVERY_CUBE)
    amounts = np.array([stored[name] for name in names], dtype=np.float32)
    dispatch = Designs.by_rules({}, {name: stored[name] for name in SWITCHES}).dispatch
    return Node(names, amounts, np.asarray(amounts.any(axis=1)), dispatch)


def flows_from(amounts: Stored, dispatch: NDArray[np.object_]) -> Flows:
    """A column that is left out is zero."""
    nothing = no_amount(len(dispatch))
    columns: Series = defaultdict(lambda: nothing, amounts)
    makers = technologies().making(*SIDES)
    return Flows(
        Designs({unit.name: columns[unit.size_key] for unit in technologies()}, dispatch),
        {t.name: columns[naming.output_key(t.name)] for t in makers},
        {t.name: columns[naming.input_key(t.name)] for t in makers if t.has_hourly_input},
        {side: columns[key] for side, key in naming.DEMAND_KEYS.items()},
        {side: columns[key] for side, key in naming.UNMET_KEYS.items()},
        columns[naming.STORE_LOSS_KEY],
        columns[naming.SOLAR_DUMPED_KEY],
        cooled_mwh={},
        store_cycled_mwh=nothing,
        timing={},
    )


def _series_names() -> list[dict[str, str]]:
    """For the yields, input shares and offers of `Drivers`: each technology's column."""
    units = technologies()

    def named(some: Iterable[Technology], ending: str) -> dict[str, str]:
        return {unit.name: f"{unit.name}_{ending}" for unit in some}

    return [
        named(units.run_by("sun"), "kw_per_m2"),
        named((t for t in units.run_by("base") if t.has_hourly_input), "input_share"),
        named(units.run_by("offered"), "available_kw"),
    ]


def stored_drivers(drivers: Drivers) -> Series:
    tables = (drivers.yield_kw_per_m2, drivers.input_share, drivers.offered_kw)
    return {"heat_kw": drivers.heat_kw, "cold_kw": drivers.cold_kw} | {
        column: table[name]
        for table, names in zip(tables, _series_names(), strict=True)
        for name, column in names.items()
    }


def drivers_from(stored: Mapping[str, Floats], latitude: float) -> Drivers:
    """A technology that is newer than the cube is in none of its plants, and gets no supply."""
    nothing = np.zeros(len(stored["heat_kw"]))
    yields, input_share, offered_kw = (
        {name: stored.get(column, nothing) for name, column in names.items()}
        for names in _series_names()
    )
    return Drivers(
        stored["heat_kw"], stored["cold_kw"], yields, input_share, offered_kw, latitude < 0
    )
