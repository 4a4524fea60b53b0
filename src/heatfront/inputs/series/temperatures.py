"""The scale that a series of temperatures is on, and the values that no temperature takes."""

import re

from heatfront.base.errors import InputError, offering, quoted
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.inputs.series.stated_units import units_in_columns
from heatfront.inputs.series.units import Unit, unit_in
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


def _scale_in(text: str, *, by_last_letter: bool = True) -> Unit | None:
    text = text.replace("℃", "°C").replace("℉", "°F").strip().lower()
    found = _SPELT_OUT.search(text) or (_LAST_LETTER.search(text) if by_last_letter else None)
    return _SCALES["".join(found.groups(""))[0]] if found else None


def temperature_unit(
    table: Table, column: int, header: str, keys: SeriesKeys, notes: list[str]
) -> Unit:
    """By the key, or else by the header, a column of units or the titles. With none, it is °C."""
    if keys.cumulative:
        raise InputError(table.place, "a temperature is no running total. Remove cumulative.")
    if keys.unit:
        unit, stated = _scale_in(keys.unit), _scale_in(header, by_last_letter=False)
        if unit is None:
            message = f"unit {quoted(keys.unit)} does not fit. Use {_EXAMPLES}."
            raise InputError(table.place, offering(message, "unit"))
        if stated and stated != unit:
            notes.append(f"The file says {stated.name}, and {unit.name} was used as you set it.")
        return unit
    unit = _scale_in(header, by_last_letter=False)
    unit = unit or next(units_in_columns(table, column, _scale_in_cell), None)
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
