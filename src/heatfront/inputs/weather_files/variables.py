"""Which column is which variable, in what unit, and which of its values are real."""

import re
from typing import Literal

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError, quoted
from heatfront.inputs.tables.table import Table

Variable = Literal["temperature", "ghi", "dni", "dhi", "beam", "wind"]
"""`beam` is direct light on the horizontal."""

_NAMES: dict[Variable, str] = {
    "temperature": (
        r"outdoor|outside|t|ta|te|t2m|tt tu|tt 10|tl|t ?(air|amb\w*|out\w*|ext|a|dry)( \w)?|"
        r"dry ?bulb.*"
        r"|(out\w+|ambient|air|2 ?m)( air)? temp\w*( .*)?|(luft|aussen|außen)temp.*"
        r"|temp\w*( (air|out\w*|amb\w*|2 ?m|c|k|f|deg ?[cf]|celsius|in \w|ext\w*))*"
    ),
    "ghi": (
        r"ghi( .*)?|g h|gh|g gh|global( (hor|rad|irr|sol).*)?|globalstrahlung.*|solar ?(rad|irr)\w*"
        r"|shortwave radiation.*|swgdn|ssrd|cglo|gs 10|allsky sfc sw dwn"
    ),
    "dni": r"dni( .*)?|bni|gb n|g bn|beam|allsky sfc sw dni|(direct|beam) normal.*",
    "dhi": (
        r"dhi( .*)?|gd h|g dh|dif|ds 10|allsky sfc sw diff|diffuse?( (hor|rad|irr|sol).*)?|"
        r"diffusstrahlung.*"
    ),
    "beam": r"bhi|gb h|(direct|beam) (horizontal.*|radiation( instant)?)",
    "wind": r"wind|wind ?speed.*|wind m.*|ws ?(10 ?m?)?|wspd.*|wg|ff|windgeschw.*",
}
_UNSTATED_UNITS = {"ssrd": "j/m2", "gs_10": "j/cm2", "ds_10": "j/cm2"}
_TILTED = r"g[bd]? i|poa.*|gti.*|.*(tilt|inclin|geneigt).*"
# Beyond these, a value is a code for "missing": EPW has 99.9, 999 and 9999, and others -999.
_REAL: dict[Variable, tuple[float, float]] = {"temperature": (-80, 65), "wind": (0, 90)}
_REAL_RADIATION = (-30, 1600)


def _words(name: str) -> list[str]:
    """The name as plain words: whole, and without what stands in brackets."""
    forms = (name, re.sub(r"[(\[][^()\[\]]*[)\]]\s*$", "", name))
    return [" ".join(re.findall(r"[^\W_]+", form.lower())) for form in forms]


def find_variables(table: Table, among: list[int]) -> dict[Variable, int]:
    found: dict[Variable, int] = {}
    for variable, pattern in _NAMES.items():
        columns = [
            column
            for column in among
            if any(re.fullmatch(pattern, words) for words in _words(table.names[column]))
            and not re.search(
                r"source|uncert|flag|clear|illum|dir(ection)?$|tilt|inclin|geneigt|modul|cell|dew|soil|water",
                table.names[column],
                re.I,
            )
        ]
        if columns and (variable != "temperature" or len(columns) == 1):
            found[variable] = columns[0]
    return found


def has_tilted_light(table: Table) -> bool:
    return any(re.fullmatch(_TILTED, words) for name in table.names for words in _words(name))


def in_model_units(
    variable: Variable, name: str, values: Floats, step_minutes: int, place: str
) -> Floats:
    """°C, W/m² or m/s, with NaN for what is missing."""
    unit = name.lower().replace("²", "2").replace("^", "")
    unit = _UNSTATED_UNITS.get(unit, unit).replace("_per_", "/").replace("_", " ")
    if variable == "temperature":
        if 200 < np.nanmedian(values) < 340:
            values = values - 273.15
        elif re.search(r"(°|deg|[(\[ ])f\b|fahrenheit", unit):
            values = (values - 32) / 1.8
        elif np.nanmedian(values) > 36 and np.nanmedian(values) != 99.9:
            raise InputError(
                place,
                f"{quoted(name)} is around {np.nanmedian(values):g}, too warm for air in °C. "
                'If it is in Fahrenheit, name the column "temperature (°F)".',
            )
    elif variable == "wind":
        speeds = {r"km.?h": 1 / 3.6, r"mp.?h": 0.44704, r"\b(kn|kts?|knots?)\b": 0.514444}
        values = values * next((f for u, f in speeds.items() if re.search(u, unit)), 1)
    else:
        per_step = 60 / step_minutes
        units = {r"j.?cm2": 1e4 / 3600 * per_step, r"mj.?m": 1e6 / 3600 * per_step}
        units |= {r"kj.?m": per_step / 3.6, r"\bj.?m": per_step / 3600, r"kwh.?m": 1000 * per_step}
        units |= {r"kw.?m": 1000, r"wh.?m": per_step}
        values = values * next((f for u, f in units.items() if re.search(u, unit)), 1)
    low, high = _REAL.get(variable, _REAL_RADIATION)
    real = np.where((values >= low) & (values <= high), values, np.nan)
    return real if variable == "temperature" else np.maximum(real, 0)
