"""A site's demand, as the fixed days of the method and as it really is."""

from typing import NamedTuple

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.inputs.calendar import DAYS, HOURS, MONTH_OF_HOUR
from heatfront.studies.retrofit.request import HeatSeries, PowerDemand, Season, Series
from heatfront.studies.site import Sources


class Demand(NamedTuple):
    """In kW, as days × hours."""

    fixed: Floats
    real: Floats


def demand_of(given: PowerDemand, label: str, sources: Sources, power_mwh: float = 0) -> Demand:
    if not isinstance(given, Series):
        seasons = [s for s in given if isinstance(s, Season)] if isinstance(given, tuple) else []
        days = np.zeros((DAYS, 24))
        for season in seasons:
            days[np.isin(MONTH_OF_HOUR[::24], season.months)] = season.kw
        if not seasons:
            days[:] = np.array(given)
        return Demand(days, days)
    if isinstance(given, HeatSeries) and given.share_of_power is not None:
        given = given.model_copy(update={"annual_mwh": given.share_of_power * power_mwh})
    real = sources.load_kw(given, label, lambda: np.full(HOURS, 1 / HOURS)).reshape(DAYS, 24)
    return Demand(np.tile(real.mean(axis=0), (DAYS, 1)) if given.file else real, real)
