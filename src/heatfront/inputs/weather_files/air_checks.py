"""Whether a year's temperatures and wind are possible."""

from collections.abc import Callable, Iterator

import numpy as np

from heatfront.base.arrays import Floats, Mask
from heatfront.base.errors import InputError, offering
from heatfront.inputs.calendar import DAYS_IN_MONTH, monthly_sums
from heatfront.inputs.weather_files.checks import day_name, hour_name, longest_run
from heatfront.inputs.weather_files.values import POSSIBLE, Reading

# Real air changes by up to 13 K in an hour.
_ODD_LEAP_K, _MOST_LEAP_K = 15, 25
_FROZEN_HOURS = 72


def check_air_rows(air: Reading, follows: Mask, place: str, at: Callable[[int], str]) -> None:
    """Refuses temperatures that no air has. `follows` marks rows within an hour of the last."""
    values, known = air.values, air.values[~np.isnan(air.values)]
    if not len(known):
        return
    low, high = POSSIBLE["temperature"]
    wrong = (values < low) | (values > high)
    median, span = np.median(known), np.ptp(np.percentile(known, [0.1, 99.9]))
    is_narrow = span < 8 and air.unit.factor < 1
    if wrong.mean() > 0.02 or not -25 < median < 36 or is_narrow or known.max() < 0:
        if (row := _change_of_unit(air)) is not None:
            raise InputError(
                at(row),
                f"{air.name} leaps from {air.written[row - 1]:g} to {air.written[row]:g} and stays "
                "there, as when the unit changes. Give it all in one unit.",
            )
        raise InputError(place, _other_unit(air))
    cure = "Correct the cell, or empty it to have the gap filled."
    for row in np.flatnonzero(wrong)[:1]:
        more = f" {wrong.sum() - 1:,} more are like it." if wrong.sum() > 1 else ""
        raise InputError(
            at(row), f"no air is at {air.written[row]:g} {air.unit.name}.{more} {cure}"
        )
    for row in np.flatnonzero((np.abs(np.diff(values)) > _MOST_LEAP_K) & follows[1:])[:1]:
        raise InputError(
            at(row + 1),
            f"the temperature leaps from {air.written[row]:g} to {air.written[row + 1]:g} "
            f"{air.unit.name}, which no air does. {cure} If the unit changes here, give the whole "
            "column in one.",
        )


def _change_of_unit(air: Reading) -> int | None:
    """The row of a lasting leap far beyond all others. It is judged in no particular unit."""
    written = np.where(np.isnan(air.values), np.nan, air.written)
    leaps = np.nan_to_num(np.abs(np.diff(written, prepend=np.nan)))
    row = int(leaps.argmax())
    if leaps[row] <= max(_MOST_LEAP_K, 3 * np.percentile(leaps, 99.9)):
        return None
    before, after = np.nanmedian(written[:row][-48:]), np.nanmedian(written[row:][:48])
    return row if abs(after - before) > leaps[row] / 2 else None


def _other_unit(air: Reading) -> str:
    written = air.written[~np.isnan(air.values)]
    low, median, high = np.percentile(written, [1, 50, 99])
    fits = {
        "°C": ("degrees Celsius", low > -60 and 0 < high < 50 and median < 36),
        "K": ("kelvin", low > 200 and high < 335),
        "°F": ("Fahrenheit", low > -70 and 45 < high < 125),
        "0.1 °C": ("tenths of a degree", low > -700 and 80 < high < 550),
    }
    other = next((unit for unit, (_, ok) in fits.items() if ok and unit != air.unit.name), None)
    cure = "Give it all in one unit, and set units.temperature to that"
    # Tenths change ten times as fast as degrees, and no season does.
    pace = [np.abs(part).mean() for part in np.array_split(np.diff(written), 12) if len(part)]
    if other and max(pace, default=0) <= 6 * min(pace, default=0):
        cure = f'If it is in {fits[other][0]}, set units.temperature = "{other}"'
    return offering(
        f"{air.name} runs from about {low:g} to {high:g}, which is no year of outdoor air in "
        f"{air.unit.name}. {cure}. If it is something else, set column to the air temperature.",
        "units",
        "column",
    )


def doubts_about_air(celsius: Floats, latitude: float) -> Iterator[str]:
    """What is possible, and still more likely a fault. The latitude may be NaN."""
    start, hours = longest_run(np.diff(celsius) == 0)
    if hours >= _FROZEN_HOURS:
        yield (
            f"Its temperature stays at {celsius[start]:.1f} °C for {hours + 1:,} hours from "
            f"{day_name(start // 24)}. If the sensor was out, empty those cells."
        )
    rise, fall = np.diff(celsius)[:-1], -np.diff(celsius)[1:]
    is_spike = (rise * fall > 0) & (np.minimum(abs(rise), abs(fall)) > _ODD_LEAP_K)
    for hour in np.flatnonzero(is_spike)[:1] + 1:
        yield (
            f"Its {celsius[hour]:.1f} °C on {hour_name(hour)} is far from the hours around it, "
            "and may set the peak load. If it is false, empty the cell."
        )
    if not is_spike.any() and abs(rise[hour := int(abs(rise).argmax())]) > _ODD_LEAP_K:
        yield (
            f"Its temperature leaps by {rise[hour]:+.0f} K on {hour_name(hour + 1)}. Check "
            "whether its unit or its source changes there."
        )
    months = monthly_sums(celsius) / (DAYS_IN_MONTH * 24)
    if abs(latitude) > 30 and (months[5:8].mean() - months[[0, 1, 11]].mean()) * latitude < -60:
        yield "Its summer is colder than its winter. Check the latitude, and the dates."
    if abs(latitude) > 45 and celsius.min() > 10:
        yield offering(
            f"Its temperature never falls below {celsius.min():.0f} °C, which is unlike outdoor "
            "air at that latitude. Set column if another holds the outdoor air.",
            "column",
        )


def wind_fault(m_per_s: Floats) -> str:
    """Why the wind is left out, if it is. The windiest towns have a mean of about 9 m/s."""
    known = m_per_s[~np.isnan(m_per_s)]
    low, high = POSSIBLE["wind"]
    if not len(known) or (low <= known.min() and known.max() <= high and known.mean() < 14):
        return ""
    return offering(
        f"Its wind was left out: speeds from {known.min():.3g} to {known.max():.3g} m/s, with a "
        f"mean of {known.mean():.3g}, cannot be right. Set units.wind or columns.wind, or empty "
        "the cells that are false.",
        "units",
        "columns",
    )
