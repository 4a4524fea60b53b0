"""A demand's keys, turned into its hours."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError
from heatfront.base.schema import Number
from heatfront.inputs.calendar import HOURS, other_year_warning
from heatfront.inputs.place import Place
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.physics.schedule import Schedule

if TYPE_CHECKING:
    from heatfront.inputs.series.reader import Series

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
    is_shaped: bool = False
    """Whether the model made the hours from a file's daily, weekly or monthly values."""


def _read(load: Load, model: Callable[[], Floats], *, is_cold: bool = False) -> "Series":
    from heatfront.inputs.series.reader import read_series

    if load.annual_mwh is not None:
        return read_series(load, "shape", model=model)
    return read_series(load, "cold" if is_cold else "load", model=model)


def needs_shaping(load: Load) -> bool:
    """Whether its file has daily, weekly or monthly values. `load_hours` reports any fault."""
    try:
        return bool(load.file) and _read(load, lambda: np.ones(HOURS)).periods is not None
    except InputError:
        return False


def load_hours(
    load: Load,
    place: Place | None,
    model: Callable[[], Floats],
    *,
    shape_only: bool = False,
    is_cold: bool = False,
) -> LoadYear:
    """With `shape_only`, the caller gives the hours their level."""
    if not load.exists:
        return LoadYear(np.zeros(HOURS), 0.0)
    if not load.file:
        mwh = load.annual_mwh or 0.0
        shape = load.schedule.shape() if load.schedule else model()
        return LoadYear(shape * mwh * 1000, mwh, "a schedule" if load.schedule else "")

    series = _read(load, model, is_cold=is_cold)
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
    if place:
        warnings += other_year_warning(series.name, series.year, place.year)
    is_shaped = series.periods is not None
    source = f"{series.name}, shaped into hours" if is_shaped else series.name
    return LoadYear(series.values * (mwh / read_mwh), mwh, source, tuple(warnings), is_shaped)
