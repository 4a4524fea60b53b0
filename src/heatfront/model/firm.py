"""Firm capacity: the heat that a plant can give at the peak without sun, store or waste heat."""

from typing import NamedTuple

import numpy as np

from heatfront.base.arrays import Floats, Series
from heatfront.catalogue.technologies import Technology
from heatfront.inputs.calendar import MONTH_OF_HOUR
from heatfront.model.case import Case
from heatfront.physics.drivers import hourly_cop, source_share

FIRM_SHARE = "search.firm_share"


class Firm(NamedTuple):
    peak_kw: float
    share: float
    """Of the peak, that must be firm."""
    counted: dict[str, float]
    """For each unit that counts, the share of its size that does."""

    @property
    def needed_kw(self) -> float:
        return self.share * self.peak_kw

    def capacity_kw(self, sizes: Series) -> Floats:
        count = len(next(iter(sizes.values())))
        return sum((share * sizes[name] for name, share in self.counted.items()), np.zeros(count))


def firm_of(case: Case) -> Firm | None:
    """None if no firm capacity is asked for."""
    if not (share := case.parameters[FIRM_SHARE]):
        return None
    counted = {unit.name: _counted(case, unit) for unit in case.technologies if unit.firm}
    return Firm(float(case.heat.kw.max()), share, {n: s for n, s in counted.items() if s})


def _counted(case: Case, unit: Technology) -> float:
    parameters = case.parameters
    peak_hour = case.heat.kw.argmax()
    if MONTH_OF_HOUR[peak_hour] in (parameters.value(unit.key("off_months")) or ()):
        return 0.0
    if unit.source != "air":
        return float(source_share(unit, parameters)[peak_hour])
    given = parameters.value(unit.key("cold_day_share"))
    return _cold_day_share(case, unit) if given is None else float(given)


def _cold_day_share(case: Case, unit: Technology) -> float:
    """The compressor is sized for the year's COP, so the output falls in step with the COP."""
    weather, heat_kw = case.place.weather, case.heat.kw
    cop = hourly_cop(unit, weather, case.parameters, case.measured_c)
    coldest_day = weather.temperature_c.reshape(-1, 24).mean(axis=1).argmin()
    yearly_cop = heat_kw.sum() / (heat_kw / cop).sum()
    return float(min(cop.reshape(-1, 24)[coldest_day].mean() / yearly_cop, 1))
