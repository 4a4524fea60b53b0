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
    decay = (_SPELLS[:, None] * loss_share).clip(1e-9, 50)
    given_kwh = np.divide(decay, np.expm1(decay), out=decay)
    given_kwh *= store_kwh
    fields = [unit.name for unit in units.run_by("sun")]
    yields = np.array([drivers.yield_kw_per_m2[name] for name in fields])
    yearly_kwh = yields.sum(axis=1, keepdims=True)
    shapes = yields / np.where(yearly_kwh > 0, yearly_kwh, 1)
    worst_kwh = _worst_spells(heat_kw, heat_kw.sum() * shapes).reshape(len(_SPELLS), -1)
    # Each plant's place among the fields that were looked at, of all collectors in a row.
    m2 = np.array([sizes[name] for name in fields])
    kind = m2.argmax(axis=0)
    share = m2.max(axis=0) * yearly_kwh[kind, 0] / heat_kw.sum()
    place = np.interp(share, _FIELDS, np.arange(len(_FIELDS)))
    below = np.minimum(place.astype(np.intp), len(_FIELDS) - 2)
    column = kind * len(_FIELDS) + below
    short_kwh = np.diff(worst_kwh).take(column, axis=1)
    short_kwh *= place - below
    short_kwh += worst_kwh.take(column, axis=1)
    short_kwh -= given_kwh
    need_kw = np.divide(short_kwh, _SPELLS[:, None], out=short_kwh).max(axis=0)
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


def _worst_spells(heat_kw: Floats, yields_kw: Floats) -> Floats:
    """Spells × collectors × `_FIELDS`: the most energy that the field leaves in such a spell.

    `yields_kw` are of fields that yield the yearly heat. The year repeats.
    """
    hours, worst = len(heat_kw), []
    laps = np.vstack([heat_kw, yields_kw]).take(np.arange(-1, hours + _SPELLS[-1]) % hours, axis=1)
    heat_kwh, *sun_kwh = laps.cumsum(axis=1)
    for kwh in sun_kwh:
        so_far = heat_kwh - _FIELDS[:, None] * kwh
        # A long spell is much the same if it starts a few hours later.
        worst.append(
            [
                (so_far[:, length : hours + length : step] - so_far[:, :hours:step]).max(axis=1)
                for length, step in zip(_SPELLS, np.maximum(_SPELLS // 48, 1), strict=True)
            ]
        )
    return np.stack(worst, axis=1)
