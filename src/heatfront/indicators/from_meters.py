"""A system from its meter files."""

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError
from heatfront.indicators.request import Meters
from heatfront.indicators.system import System
from heatfront.inputs.series.reader import Series, read_series
from heatfront.studies.site import Sources


def add_meters(system: System, meters: Meters, sources: Sources) -> None:
    def read_all(slot_minutes: int) -> dict[str, Series]:
        return {
            name: read_series(keys, "load" if name.endswith("_use") else "machine", slot_minutes)
            for name, keys in meters.mapped().items()
        }

    read = read_all(60)
    _check_one_period(system.name, read)
    fine = {name for name, series in read.items() if series.step_minutes < 60}
    if fine:
        read = read_all(15)
        if coarse := [name for name in read if name not in fine]:
            sources.warnings.append(
                f"The {system.name}'s {', '.join(coarse)} has longer steps than its other meters, "
                "and is taken as level within each."
            )
    offsets = (series.utc_offset_minutes for series in read.values())
    offset = max((minutes for minutes in offsets if minutes is not None), key=abs, default=0)
    for name, series in read.items():
        aligned = series.on_clock(offset / 60)
        place = f"{system.name}.meters.{name}"
        sources.note(
            f'{place}: {series.name}, column "{series.column}", {series.year or "undated"}',
            [f"{place}: {warning}" for warning in aligned.warnings],
        )
        system.series[name] = aligned.values
    system.step_hours = 0.25 if fine else 1
    system.year = next((series.year for series in read.values() if series.year), None)
    system.label = system.label or f"Metered{f', {system.year}' if system.year else ''}"
    system.series |= _implied(system.series)


def _check_one_period(side: str, read: dict[str, Series]) -> None:
    years = {name: series.year for name, series in read.items() if series.year}
    if len(set(years.values())) > 1:
        listed = ", ".join(f"{name} {year}" for name, year in years.items())
        raise InputError(
            f"{side}.meters",
            f"they cover different periods ({listed}), so they cannot be set against each other. "
            "Give them one year.",
        )


def _implied(series: dict[str, Floats]) -> dict[str, Floats]:
    """The power meters that follow from the others."""
    use, made, bought, sold = (
        series.get(f"power_{name}") for name in ("use", "production", "import", "export")
    )
    if made is None:
        return {"power_import": use} if use is not None and bought is None and sold is None else {}
    if use is None:
        return (
            {}
            if bought is None or sold is None
            else {"power_use": np.maximum(made + bought - sold, 0)}
        )
    if bought is None:
        bought = np.maximum(use - made + (0 if sold is None else sold), 0)
    return {
        "power_import": bought,
        "power_export": np.maximum(made + bought - use, 0) if sold is None else sold,
    }
