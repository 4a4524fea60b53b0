"""Whether a year's light is possible: by physics, and by its own parts.

Every year that is read passes through here, whatever its format. The bounds leave room around what
some 70 real years from Alaska to Cyprus show, and each comment gives their extremes.
"""

from calendar import month_name
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from heatfront.base.arrays import Floats, Mask
from heatfront.base.errors import offering
from heatfront.inputs.calendar import DAYS, HOUR_STARTS, MONTH_OF_HOUR, monthly_sums
from heatfront.inputs.sun import Sun
from heatfront.inputs.weather_files.radiation import complete
from heatfront.inputs.weather_files.values import POSSIBLE_LIGHT

_TWILIGHT_W_PER_M2 = 30
# So few impossible hours, with so little of the year's light, are cut back to what is possible.
_FEW_HOURS, _LITTLE_LIGHT = 48, 0.01
# Shares of the light at the top of the atmosphere. Real years have 0.30 to 0.65, real months 0.08
# to 0.72, and real days up to 0.81. Under a high sun, a clear hour has 0.7 or more.
_DARKEST_YEAR, _MONTH, _BRIGHTEST_DAYS = 0.22, (0.04, 0.85), 0.88
# By latitude, as the deserts lie near the tropics.
_BRIGHTEST_YEAR = {35: 0.82, 45: 0.70, 55: 0.64}
_CLEAR_HOUR, _CLEAR_HOUR_OF_A_MONTH = 0.42, 0.33
_DARK_DAYS = 5
# Of GHI. Real components miss it by up to 0.07 in a month.
_MOST_RESIDUAL, _MOST_IN_A_MONTH = 0.15, 0.3


class Fault(NamedTuple):
    cause: str
    variables: tuple[str, ...] = ()
    """Those whose unit or column may be wrong."""
    cure: str = ""
    """What else to do."""


def day_name(day: int) -> str:
    date = HOUR_STARTS[day * 24].item()
    return f"{date.day} {month_name[date.month]}"


def hour_name(hour: int) -> str:
    return f"{day_name(hour // 24)} at {hour % 24:02d}:00"


def longest_run(found: Mask) -> tuple[int, int]:
    """Its start and its length."""
    runs = np.flatnonzero(np.diff(found, prepend=False, append=False)).reshape(-1, 2)
    start, stop = max(runs.tolist(), key=lambda run: run[1] - run[0], default=(0, 0))
    return start, stop - start


def _daily(hours: Floats) -> Floats:
    return np.asarray(hours.reshape(DAYS, 24).sum(axis=1))


def seasons_fault(light: Floats, sun: Sun) -> Fault | None:
    daily, height = _daily(light), _daily(sun.cosine)
    summer = height > height.mean()
    if height.max() > 1.5 * height.min() and daily[summer].mean() < daily[~summer].mean():
        return Fault("its bright months are the dark ones there", cure="Check the latitude.")
    return None


def _ceiling(variable: str, sun: Sun) -> Floats:
    """The top of the atmosphere in the hour or the one beside it, as a clock may be a bit off."""
    top = sun.top_w_per_m2
    nearby: Floats = np.max([np.roll(top, shift) for shift in (-1, 0, 1)], axis=0)
    return np.where(nearby > 0, sun.extraterrestrial_w_per_m2, 0) if variable == "dni" else nearby


def within_the_possible(variable: str, light: Floats, sun: Sun, notes: list[str]) -> Floats | Fault:
    """One component, with a stray hour cut back and named, or else why it cannot be used."""
    ceiling, title = _ceiling(variable, sun), title_of(variable)
    wrong = (light > ceiling + _TWILIGHT_W_PER_M2) | (light < POSSIBLE_LIGHT[0])
    possible = np.where(wrong, np.clip(light, 0, ceiling), np.maximum(light, 0))
    if wrong.any():
        worst = int(np.argmax(np.abs(light - possible)))
        how = "more than reaches the top of the atmosphere" if ceiling[worst] else "at night"
        how = "below zero" if light[worst] < 0 else how
        cause = (
            f"{title} is impossible in {wrong.sum():,} of the year's hours, such as "
            f"{light[worst]:,.0f} W/m² on {hour_name(worst)}, which is {how}"
        )
        if wrong.sum() > _FEW_HOURS:
            return Fault(f"its {cause}", (variable,), "Check the coordinates too.")
        if np.abs(light - possible).sum() > _LITTLE_LIGHT * possible.sum():
            return Fault(f"its {cause}", cure="Correct those cells, or empty them.")
        notes.append(f"Its {cause}. Those hours were cut back to what is possible.")
    glow = possible[ceiling == 0].sum()
    if glow > 0.003 * possible.sum():
        notes.append(f"Its {title} has {glow / 1000:.3g} kWh/m² at night, which was left out.")
        return np.where(ceiling == 0, 0, possible)
    return possible


def title_of(variable: str) -> str:
    if variable in ("beam", "direct"):
        return "direct light"
    return variable.upper() if len(variable) == 3 else variable


def brightness_faults(
    ghi: Floats, sun: Sun, latitude: float, variables: tuple[str, ...]
) -> Iterator[Fault]:
    """Too much or too little light for the latitude. `variables` are those that the file has."""
    top, place = sun.top_w_per_m2, "Check the coordinates too."
    total = f"its GHI of {ghi.sum() / 1000:,.4g} kWh/m² a year cannot be right"
    share = ghi.sum() / top.sum()
    brightest = np.interp(abs(latitude), list(_BRIGHTEST_YEAR), list(_BRIGHTEST_YEAR.values()))
    if not _DARKEST_YEAR < share < brightest:
        yield Fault(
            f"{total}: it is {share:.0%} of what reaches the top of the atmosphere there, and real "
            f"years have {_DARKEST_YEAR:.0%} to {brightest:.0%}",
            variables,
            place,
        )
    clearness = np.where(sun.cosine > 0.35, ghi / np.maximum(top, 1), np.nan)
    if (clearness >= 0).sum() > 100 and np.nanpercentile(clearness, 99) < _CLEAR_HOUR:
        yield Fault(f"{total}: even its brightest hours are overcast", variables, place)
    has_sun = _daily(top) > 1000
    days = _daily(ghi) / np.maximum(_daily(top), 1)
    if np.percentile(days[has_sun], 95) > _BRIGHTEST_DAYS:
        cure = "Check the coordinates too, and that it is not for a tilted plane."
        yield Fault(f"{total}: many of its days are brighter than a clear sky", variables, cure)
    mend = "Correct those cells, or empty them to have up to a tenth of the year filled."
    start, length = longest_run(has_sun & (days < 0.01))
    if length >= _DARK_DAYS:
        dates = f"from {day_name(start)} to {day_name(start + length - 1)}"
        yield Fault(f"it has next to no light {dates}, as when a sensor is out", cure=mend)
    for month, (given, most) in enumerate(zip(*map(monthly_sums, (ghi, top)), strict=True), 1):
        high = clearness[(month == MONTH_OF_HOUR) & ~np.isnan(clearness)]
        is_dull = len(high) > 150 and high.max() < _CLEAR_HOUR_OF_A_MONTH
        if most > 15_000 and (is_dull or not _MONTH[0] < given / most < _MONTH[1]):
            yield Fault(
                f"its GHI of {given / 1000:.3g} kWh/m² in {month_name[month]} is too "
                f"{'bright' if given > most / 2 else 'dark'} for the latitude",
                cure=f"Check the coordinates, and that the unit is the same all year. {mend}",
            )


def closure_faults(light: Mapping[str, Floats], sun: Sun) -> Iterator[Fault]:
    """Global light is the sum of the direct and the diffuse, so neither is more than it."""
    beam = light["dni"] * sun.cosine if "dni" in light else light.get("beam")
    parts = [part for part in (beam, light.get("dhi")) if part is not None]
    if not parts or ("ghi" not in light and len(parts) < 2):
        return
    both = np.sum(parts, axis=0)
    ghi = light.get("ghi", both)
    variables = tuple(name for name in light if name != "ghi")
    cure = "Check which column is which, and the coordinates."
    residual = monthly_sums(np.abs(both - ghi) if len(parts) == 2 else np.maximum(both - ghi, 0))
    monthly = monthly_sums(ghi)
    cause = "its direct and diffuse light do not add up to its global light"
    if residual.sum() > _MOST_RESIDUAL * ghi.sum():
        yield Fault(cause, variables, cure)
    for month in np.flatnonzero((residual > _MOST_IN_A_MONTH * monthly) & (monthly > 15_000)):
        yield Fault(f"{cause} in {month_name[int(month) + 1]}", variables, cure)
    # The direct share of a real year is 0.29 to 0.71.
    direct = (ghi - parts[0] if beam is None else beam).sum() / max(ghi.sum(), 1)
    if not 0.15 < direct < 0.92:
        yield Fault(f"{direct:.0%} of its light is direct, which no real year has", variables, cure)


def doubts_about_light(light: Mapping[str, Floats], sun: Sun, latitude: float) -> Iterator[str]:
    """What is possible, and still more likely a fault."""
    if "ghi" not in light:
        return
    ghi, top = light["ghi"], _daily(sun.top_w_per_m2)
    # The dullest day of a real year has 0.15 of the light at the top, or less.
    if abs(latitude) > 30 and (_daily(ghi) > 0.4 * top)[top > 3000].all():
        yield offering(
            "Its year has no cloudy day, so its GHI may be that of a clear sky. If so, set "
            "columns.ghi to the real one.",
            "columns",
        )
    # In real years, summer's lit hours gain on the sun's by up to 0.6 a day.
    longer = _daily((ghi > 2).astype(float)) - _daily((sun.cosine > 0.03).astype(float))
    if abs(latitude) < 60 and abs(longer[140:200].mean() - np.roll(longer, 40)[:60].mean()) > 2.5:
        yield "Its days do not lengthen in summer as they do at that latitude. Check the latitude."
    # With one part alone, no sum can be checked. Real years lie within 0.9 to 1.4 of Erbs's model.
    if len(light) == 2:
        given, usual = (complete(parts, sun) for parts in (light, {"ghi": ghi}))
        ratio = given[1].sum() / usual[1].sum() if given and usual else 1
        if not 0.7 < ratio < 1.5:
            part = next(name for name in light if name != "ghi")
            yield offering(
                f"Its {title_of(part)} gives {ratio:.1f} times the direct light that is usual for "
                f"its GHI. Check its plane and units.{part}, or set columns.{part} = "
                '"none" to have it estimated.',
                "units",
                "columns",
            )
