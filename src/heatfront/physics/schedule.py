"""A load that follows the clock and the calendar."""

from datetime import date
from typing import Annotated, Any

import numpy as np
from pydantic import AfterValidator, Field

from heatfront.base.arrays import Floats
from heatfront.base.schema import Model, Number
from heatfront.inputs.calendar import HOUR_OF_DAY, HOURS, MONTH_OF_HOUR, REFERENCE_YEAR


def _not_all_zero(weights: tuple[float, ...]) -> tuple[float, ...]:
    if not any(weights):
        raise ValueError("every weight is zero, so there is no load. Raise at least one.")
    return weights


def _weights(count: int) -> Any:
    weights = tuple[Annotated[Number, Field(ge=0, le=1e9)], ...]
    return Annotated[
        weights, Field(min_length=count, max_length=count), AfterValidator(_not_all_zero)
    ]


_Hours: Any = _weights(24)
_Days: Any = _weights(7)
_Months: Any = _weights(12)


class Schedule(Model):
    """Weights of power, multiplied together. A list that is left out is flat."""

    hourly: _Hours = (1.0,) * 24
    """From the hour that starts at midnight."""
    daily: _Days = (1.0,) * 7
    """From Monday."""
    monthly: _Months = (1.0,) * 12
    """From January."""

    def shape(self) -> Floats:
        """Each hour's share of the year."""
        weekday = (np.arange(HOURS) // 24 + date(REFERENCE_YEAR, 1, 1).weekday()) % 7
        hourly, daily, monthly = (
            np.array(w) / max(w) for w in (self.hourly, self.daily, self.monthly)
        )
        weights = hourly[HOUR_OF_DAY] * daily[weekday] * monthly[MONTH_OF_HOUR - 1]
        shares: Floats = weights / weights.sum()
        return shares
