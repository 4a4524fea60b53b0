"""The scale that a series of temperatures is on, and the values that no temperature takes."""

import re

import numpy as np

from heatfront.base.arrays import Floats
from heatfront.base.errors import InputError, offering, quoted
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.inputs.series.outliers import Describe, named
from heatfront.inputs.series.units import Unit, unit_in, unit_in_own_column
from heatfront.inputs.tables.table import Table

_CELSIUS = Unit("°C", "temperature")
_SCALES = {
    "c": _CELSIUS,
    "f": Unit("°F", "temperature", 1 / 1.8, -32 / 1.8),
    "k": Unit("K", "temperature", 1, -273.15),
}
_EXAMPLES = "°C, K or °F"
_SPELT_OUT = re.compile(
    r"(?:[°º˚]|deg(?:rees?)?|grad)[ ._]{0,2}([cfk])(?![^\W\d_])"
    r"|(celsius|centigrade|fahrenheit|kelvin)"
    # Within brackets, the degree sign may be an o, or what a wrong code page has made of it.
    r"|[(\[] ?(?:in )?(?:o|[^ -~]{1,3})?([cfk]) ?[)\]]|\bin ([cfk])\b(?![ -]?\w)"
)
_LAST_LETTER = re.compile(r"(?:^|[ _/,])([cfk])$")
_COLDEST_C, _HOTTEST_USUAL_C = -100, 200


def _scale_in(text: str, *, by_last_letter: bool = True) -> Unit | None:
    text = text.replace("℃", "°C").replace("℉", "°F").strip().lower()
    found = _SPELT_OUT.search(text) or (_LAST_LETTER.search(text) if by_last_letter else None)
    return _SCALES["".join(found.groups(""))[0]] if found else None


def temperature_unit(table: Table, header: str, keys: SeriesKeys, notes: list[str]) -> Unit:
    """By the key, or else by the header, a column of units or the titles. With none, it is °C."""
    if keys.cumulative:
        raise InputError(table.place, "a temperature is no running total. Remove cumulative.")
    if keys.unit:
        unit, stated = _scale_in(keys.unit), _scale_in(header, by_last_letter=False)
        if unit is None:
            raise InputError(
                table.place, f"unit {quoted(keys.unit)} does not fit. Use {_EXAMPLES}."
            )
        if stated and stated != unit:
            notes.append(f"The file says {stated.name}, and {unit.name} was used as you set it.")
        return unit
    unit = _scale_in(header, by_last_letter=False) or unit_in_own_column(table, _scale_in_cell)
    other = unit_in(header)
    if unit is None and other and other.measure != "temperature":
        raise InputError(
            table.place,
            offering(
                f"column {quoted(header.strip())} is not in {_EXAMPLES}. Set column to another, or "
                "set unit.",
                "column",
                "unit",
            ),
        )
    unit = unit or _scale_in(header) or _scale_in(" ".join(table.titles), by_last_letter=False)
    if unit and unit != _CELSIUS:
        # The F of "Line F" may be no unit at all, so a conversion is never silent.
        note = f"Its values were converted from {unit.name} to °C. Set unit if they are in another."
        notes.append(offering(note, "unit"))
    return unit or _CELSIUS


def _scale_in_cell(column: str, text: str) -> Unit | None:
    # A lone letter is as likely to be a flag of quality, unless the column says what it holds.
    is_named = re.search(r"unit|einheit|enhed|enhet|uom", column, re.I) is not None
    return _scale_in(text, by_last_letter=is_named) if len(text) < 20 else None


def doubts_about_temperatures(place: str, celsius: Floats, describe: Describe) -> list[str]:
    """A code for "no value", such as -999, would spoil every mean that it is part of."""
    cure = "Empty the cells that stand for no value, or set unit if it is wrong."
    if len(cold := np.flatnonzero(celsius < _COLDEST_C)):
        raise InputError(
            place,
            offering(
                f"a temperature cannot be below {_COLDEST_C} °C: {named(cold, describe)}. {cure}",
                "unit",
            ),
        )
    if len(hot := np.flatnonzero(celsius > _HOTTEST_USUAL_C)):
        note = f"Temperatures above {_HOTTEST_USUAL_C} °C were kept: {named(hot, describe)}. {cure}"
        return [offering(note, "unit")]
    return []
