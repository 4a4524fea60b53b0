"""The capacity that a plant needs beside its field, its store and its waste heat.

The best plants often have just enough base capacity to do without a peak unit. As a share of the
peak load that size differs from one climate to the next. As a share of this need it hardly does.
"""

import numpy as np

from heatfront.base.arrays import Floats, Series
from heatfront.catalogue.parameters import Parameters
from heatfront.physics import stores
from heatfront.physics.drivers import Drivers

# The lengths of the cold spells that are looked at, in hours.
_SPELLS = np.array([1, 2, 4, 8, 15, 24, 40, 64, 112, 184, 328, 600, 1200, 2100, 3000, 4200])
# The fields for which they are looked for: each one's yearly yield over the yearly heat.
_FIELDS = np.array([0, 0.15, 0.5, 1.2, 3, 8])
# It is an estimate, and one near zero would be far from true.
_LEAST_SHARE_OF_PEAK = 0.2
# Likewise, the least share of the load that waste heat is taken to leave.
_LEAST_LEFT = 0.05


def needed_kw(sizes: Series, drivers: Drivers, parameters: Parameters) -> Floats:
    """In every spell, the capacity must make up what the sun and a full store leave of the load."""
    heat_kw, units = drivers.heat_kw, parameters.technologies
    store_kwh, loss_share = stores.as_one_store(sizes, parameters)
    # What a full store gives if it is drawn evenly through a spell, and loses heat meanwhile.
    decay = np.clip(_SPELLS[:, None] * loss_share, 1e-9, 50)
    given_kwh = store_kwh * decay / np.expm1(decay)
    need_kw = np.zeros(len(store_kwh))
    fields = [unit.name for unit in units.run_by("sun")]
    kind = np.argmax([sizes[name] for name in fields], axis=0)
    for index, name in enumerate(fields):
        rows = np.flatnonzero(kind == index)
        kw_per_m2 = drivers.yield_kw_per_m2[name]
        m2 = _FIELDS * heat_kw.sum() / (kw_per_m2.sum() or 1.0)
        if len(rows):
            worst_kwh = _worst_spells(heat_kw - m2[:, None] * kw_per_m2)
            short_kwh = np.array([np.interp(sizes[name][rows], m2, kwh) for kwh in worst_kwh])
            need_kw[rows] = ((short_kwh - given_kwh[:, rows]) / _SPELLS[:, None]).max(axis=0)
    peak_kw = np.full(len(need_kw), heat_kw.max())
    for unit in units.run_by("offered"):
        taken_kw = np.minimum(sizes[unit.name], drivers.offered_kw[unit.name].mean())
        need_kw, peak_kw = need_kw - taken_kw, peak_kw - taken_kw
    least_kw = _LEAST_SHARE_OF_PEAK * np.maximum(peak_kw, _LEAST_LEFT * heat_kw.max())
    return np.asarray(np.maximum(need_kw, least_kw))


def left_kwh(sizes: Series, drivers: Drivers, parameters: Parameters) -> Floats:
    """The yearly heat that waste heat leaves, hour by hour, to the other units."""
    heat_kw = drivers.heat_kw
    left = np.full(len(next(iter(sizes.values()))), heat_kw.sum())
    for unit in parameters.technologies.run_by("offered"):
        usable_kw = np.minimum(drivers.offered_kw[unit.name], heat_kw)
        tried_kw = np.linspace(0, usable_kw.max(), 17)
        taken_kwh = np.minimum(usable_kw, tried_kw[:, None]).sum(axis=1)
        left -= np.interp(sizes[unit.name], tried_kw, taken_kwh)
    return np.asarray(np.maximum(left, _LEAST_LEFT * heat_kw.sum()))


def _worst_spells(load_kw: Floats) -> Floats:
    """Spells × loads: the most energy in a spell of each length, in a year that repeats."""
    hours = load_kw.shape[1]
    laps = np.hstack(
        [
            load_kw[:, -1:],
            *[load_kw] * (_SPELLS[-1] // hours + 1),
            load_kw[:, : _SPELLS[-1] % hours],
        ]
    )
    so_far = np.cumsum(laps, axis=1)
    worst = []
    for length in _SPELLS.tolist():
        # A long spell is much the same if it starts a few hours later.
        step = max(length // 48, 1)
        sums = so_far[:, length : hours + length : step] - so_far[:, :hours:step]
        worst.append(sums.max(axis=1))
    return np.array(worst)
