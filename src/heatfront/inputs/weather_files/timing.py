"""Holding a file's clock to the sun: where it jumps within the year, and how far it is off."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from heatfront.base.arrays import Floats, Indices
from heatfront.inputs.calendar import DAYS, HOURS
from heatfront.inputs.sun import Sun, sun_over
from heatfront.inputs.weather import Weather
from heatfront.inputs.weather_files.checks import day_name

# Light above this share of a day's brightest counts alike, so that dawn and dusk decide its middle
# and clouds hardly do. In real years, that holds a right clock to within 7 minutes.
_EDGE = 0.15
_LEVELS = np.arange(-12, 12, 0.25)
# In days that are an hour off. So a jump there and back is seen if it lasts some ten days.
_COST_OF_A_JUMP = 4


def _days_late(light: Floats, sun: Sun) -> Floats:
    """For each day, the hours by which its light is late. NaN with no clear dawn and dusk."""

    def middle(hours: Floats) -> Floats:
        days = np.maximum(hours, 0).reshape(DAYS, 24)
        lit = np.minimum(days / np.maximum(_EDGE * days.max(axis=1, keepdims=True), 1e-9), 1)
        return np.asarray(lit @ np.exp(2j * np.pi * np.arange(24) / 24))

    seen, due = middle(light), middle(sun.cosine)
    has_edges = (np.abs(seen) > 2) & (np.abs(due) > 3)
    return np.where(has_edges, np.angle(seen * due.conj()) * 12 / np.pi, np.nan)


def _wrapped(hours: Floats) -> Floats:
    return (hours + 12) % 24 - 12


def _typical(late: Floats) -> float:
    """The median, on a clock's face."""
    known = late[~np.isnan(late)]
    if not len(known):
        return 0.0
    about = np.angle(np.exp(1j * known * np.pi / 12).sum()) * 12 / np.pi
    return float(about + np.median(_wrapped(known - about)))


def _stretches(late: Floats) -> list[slice]:
    """The runs of days with one clock that fit best, where each jump has a cost (Viterbi)."""
    misfit = np.nan_to_num(np.minimum(np.abs(_wrapped(late[:, None] - _LEVELS)), 1))
    cost, start = np.zeros(len(_LEVELS)), np.zeros(len(_LEVELS), dtype=int)
    best_start = []
    for day in range(DAYS):
        jumped = cost.min() + _COST_OF_A_JUMP
        start = np.where(jumped < cost, day, start)
        cost = np.minimum(cost, jumped) + misfit[day]
        best_start.append(int(start[cost.argmin()]))
    edges = [DAYS]
    while edges[-1]:
        edges.append(best_start[edges[-1] - 1])
    return [slice(first, stop) for first, stop in pairwise(reversed(edges))]


def _jumps(light: Floats, weather: Weather, grain_hours: float) -> Indices:
    """For each day, the whole hours by which its clock is ahead of that of the truest days."""
    late = _days_late(light, sun_over(weather))
    shifts = np.zeros(DAYS, dtype=np.intp)
    stretches = _stretches(late)
    # The months of a typical year may give the light of the hour's start, or that of its end.
    if len(stretches) == 1 or all(abs(_typical(late[d])) < 0.8 * grain_hours for d in stretches):
        return shifts
    usual = _typical(late[max(stretches, key=lambda days: np.isfinite(late[days]).sum())])
    sun = sun_over(replace(weather, sun_hours=weather.sun_hours - round(usual * 4) / 4))

    def in_the_dark(days: slice, shift: int) -> float:
        beyond = np.maximum(np.roll(light, -shift) - sun.top_w_per_m2, 0)
        return float(beyond.reshape(DAYS, 24)[days].sum(axis=1).mean())

    for days in stretches:
        shift = round((_typical(late[days]) - usual + 12) % 24 - 12)
        # Weeks of misty mornings look late too, but put no light where there is no sun.
        if in_the_dark(days, 0) > 2 * in_the_dark(days, shift) + 2:
            shifts[days] = shift
    truest = min(np.unique(shifts), key=lambda shift: abs(usual + shift))
    return np.asarray(shifts - truest, dtype=np.intp)


def on_the_sun_s_clock(
    light: Floats, weather: Weather, grain_hours: float
) -> tuple[Indices, float, list[str]]:
    """The file's hour for each hour of the year, how late its light still is, and notes.

    The lateness is a multiple of `grain_hours`, and is left for the caller to correct.
    """
    shifts = _jumps(light, weather, grain_hours)
    hours = (np.arange(HOURS) + np.repeat(shifts, 24)) % HOURS
    notes = []
    if days := (np.flatnonzero(np.diff(shifts)) + 1).tolist():
        grain_hours = min(grain_hours, 0.5)
        jumps = (f"{shifts[day] - shifts[day - 1]:+d} h about {day_name(day)}" for day in days)
        notes.append(
            f"Its clock jumps against the sun, by {' and by '.join(jumps)}. Its times were "
            "corrected for that. Check whether it joins records from different time zones."
        )
    late = _typical(_days_late(light[hours], sun_over(weather)))
    is_off = abs(late) > max(grain_hours * 2 / 3, 0.1)
    return hours, round(late / grain_hours) * grain_hours if is_off else 0.0, notes
