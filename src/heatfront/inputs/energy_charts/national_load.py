"""A country's electricity load."""

import numpy as np
from pydantic import BaseModel

from heatfront.inputs.calendar import HOUR_STARTS
from heatfront.inputs.energy_charts.areas import country_area
from heatfront.inputs.energy_charts.client import CREDIT, Dataset, Wanted, year_of
from heatfront.inputs.energy_charts.hours import (
    FetchedYear,
    Seconds,
    Values,
    completed,
    hourly_means,
)
from heatfront.inputs.series.outliers import settle_spikes

_LOAD = Dataset("public_power", "country", "country", "load")
# In order of preference. "Residual load" is what wind and sun leave, and no stand-in.
_LOAD_NAMES = ("Load", "Load (incl. self-consumption)")
_INSTEAD = "remove country and year, and give annual_mwh for the standard profile or a file"


class _Series(BaseModel):
    name: str
    data: Values


class _Reply(BaseModel):
    unix_seconds: Seconds
    production_types: list[_Series] | None


def national_load(
    country: str, year: int, utc_offset_hours: float | None, *, spikes: str | None, place: str
) -> FetchedYear:
    """In MW. `spikes` is the reading key of that name, and `place` is for messages."""
    wanted = Wanted(_LOAD, country_area(country), year, place, _INSTEAD)
    source = f"{wanted.area.name}, {year} ({CREDIT}; CC BY 4.0)"

    def read(reply: _Reply) -> FetchedYear:
        series = {each.name: each.data for each in reply.production_types or ()}
        load = next((series[name] for name in _LOAD_NAMES if series.get(name)), None)
        if load is None:
            raise wanted.wrong_year(f"Energy-Charts has no {wanted}")
        # No country ever uses nothing, so a zero is a value that was not reported.
        reported = [mw if mw and mw > 0 else None for mw in load]
        means, notes = hourly_means(wanted, reply.unix_seconds, reported, utc_offset_hours)
        known = np.flatnonzero(~np.isnan(means))

        def describe(index: int) -> str:
            start = HOUR_STARTS[known[index]].item()
            return f"{start.day} {start:%B %H:%M} ({means[known[index]]:,.0f} MW)"

        means[known], doubts = settle_spikes(means[known], 60, spikes, describe)
        return completed(wanted, means, source, notes + doubts)

    return year_of(wanted, _Reply, read)
