"""Amounts of energy as people type them, such as `10GWh`."""

import re

from heatfront.base.errors import InputError, quoted

MWH_PER_UNIT = {
    "Wh": 1e-6,
    "kWh": 1e-3,
    "MWh": 1.0,
    "GWh": 1e3,
    "TWh": 1e6,
    "MJ": 1 / 3600,
    "GJ": 1 / 3.6,
    "TJ": 1000 / 3.6,
    "Gcal": 1.163,
}


def parse_energy_mwh(text: str, place: str) -> float:
    found = re.fullmatch(
        r"\s*([-+]?[\d.,_]*\d(?:[eE][-+]?\d+)?)\s*(\S*?)(?:/(?:a|y|yr|year))?\s*", text
    )
    cure = "Write a number and its unit, such as 10GWh or 2500MWh."
    if not found:
        raise InputError(place, f"{quoted(text)} is not an amount of energy. {cure}")
    digits, unit = found.groups()
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits):
        raise InputError(
            place,
            f"the comma in {quoted(text)} could mark decimals or thousands. "
            f"Write {digits.replace(',', '')}{unit} or {float(digits.replace(',', '.')):g}{unit}.",
        )
    try:
        number = float(digits.replace(",", "."))
    except ValueError:
        raise InputError(place, f"{quoted(digits)} is not a number. {cure}") from None
    if number < 0:
        raise InputError(place, f"{quoted(text)} is negative. Give the energy needed in a year.")
    if not unit and number != 0:
        raise InputError(place, f"{quoted(text)} has no unit. Add one, such as MWh or GWh.")
    factors = {name.lower(): factor for name, factor in MWH_PER_UNIT.items()} | {"": 0.0}
    if unit.lower() not in factors:
        raise InputError(
            place, f"{quoted(unit)} is not a unit of energy. Use one of: {', '.join(MWH_PER_UNIT)}."
        )
    return number * factors[unit.lower()]
