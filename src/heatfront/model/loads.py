"""A demand's keys, turned into its hours."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError
from heatfront.base.schema import Number
from heatfront.inputs.calendar import HOURS
from heatfront.inputs.place import Place
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.physics.schedule import Schedule

MOST_MWH = 1e9


class Load(SeriesKeys):
    """A year of energy: from a file, by a schedule, or by the model that its section has."""

    annual_mwh: Annotated[Number, Field(ge=0, le=MOST_MWH)] | None = None
    """The year's total. With a file, it rescales the file."""
    schedule: Schedule | None = None

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if 0 < (self.annual_mwh or 0) < 0.001:
            raise InputError(
                "annual_mwh", "less than 0.001 MWh is too little to plan for. Check the unit."
            )
        if self.file and self.schedule:
            raise InputError(
                "schedule", "a file has its own shape. Remove the file or the schedule."
            )
        if self.schedule and not self._is_sized():
            raise InputError("annual_mwh", "missing. A schedule needs the year's total, in MWh.")
        reading = [key for key in SeriesKeys.model_fields if getattr(self, key) is not None]
        if reading and not self.file:
            raise InputError(reading[0], "it says how to read a file, and there is none. Set file.")
        return self

    def _is_sized(self) -> bool:
        return self.annual_mwh is not None

    @property
    def exists(self) -> bool:
        return bool(self.annual_mwh) or (self.annual_mwh is None and self.file is not None)


@dataclass(frozen=True)
class LoadYear:
    kw: Floats
    mwh: float
    source: str = ""
    """Empty where the section's own model gave the shape."""
    warnings: tuple[str, ...] = ()


def load_hours(
    load: Load, place: Place | None, model: Callable[[], Floats], *, shape_only: bool = False
) -> LoadYear:
    """With `shape_only`, the caller gives the hours their level."""
    if not load.exists:
        return LoadYear(np.zeros(HOURS), 0.0)
    if not load.file:
        mwh = load.annual_mwh or 0.0
        shape = load.schedule.shape() if load.schedule else model()
        return LoadYear(shape * mwh * 1000, mwh, "a schedule" if load.schedule else "")

    from heatfront.inputs.series.reader import read_series

    series = read_series(load, "load" if load.annual_mwh is None else "shape")
    series = series.on_clock(place.weather.utc_offset_hours) if place else series
    warnings, read_mwh = series.warnings, float(series.values.sum() / 1000)
    if not 0 < read_mwh <= MOST_MWH * 1e6 or (load.annual_mwh is None and read_mwh > MOST_MWH):
        raise InputError(
            series.name, f"its year adds up to {read_mwh:,.4g} MWh. Check the column and the unit."
        )
    mwh = load.annual_mwh or read_mwh
    if load.annual_mwh and series.unit and not shape_only:
        warnings.append(
            f"{series.name}: Its {read_mwh:,.0f} MWh were rescaled to annual_mwh, {mwh:,.0f}."
        )
    if place and series.year and series.year != place.year:
        warnings.append(
            f"{series.name}: It is for {series.year} and the weather for a "
            f"{f'different year, {place.year}' if place.year else 'typical year'}, so their cold "
            "and sunny days do not line up."
        )
    return LoadYear(series.values * (mwh / read_mwh), mwh, series.name, tuple(warnings))
