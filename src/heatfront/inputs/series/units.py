"""Units of series, as headers and users write them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from heatfront.base.errors import InputError
from heatfront.inputs.amounts import MWH_PER_UNIT
from heatfront.inputs.tables.table import Table

Measure = Literal["power", "energy", "price", "foreign price", "co2", "temperature", "other"]


@dataclass(frozen=True)
class Unit:
    name: str
    measure: Measure
    factor: float = 1.0
    """To kW, kWh, €/MWh, kg/MWh or °C."""
    offset: float = 0.0
    """Added after the factor."""


_KWH = {name: mwh * 1000 for name, mwh in MWH_PER_UNIT.items()} | {
    "J": 1 / 3.6e6,
    "kJ": 1 / 3600,
    "MMBtu": 293.07107,
}
_LOADS = [Unit(name, "energy", kwh) for name, kwh in _KWH.items()]
_LOADS += [Unit(f"{name}/h", "power", kwh) for name, kwh in _KWH.items()]
_LOADS += [
    Unit(f"{prefix}W", "power", kw) for prefix, kw in (("", 1e-3), ("k", 1), ("M", 1e3), ("G", 1e6))
]
_LOADS += [Unit("MJ/s", "power", 1e3)]
_BY_NAME = {unit.name.lower(): unit for unit in _LOADS}
_LOAD = re.compile(
    r"(?<![^\W_\d])("
    + "|".join(sorted(_BY_NAME, key=len, reverse=True))
    + r")(?:_?(?:th|el|[tehc]))??(?![^\W_]|/)"
)
_FOREIGN_CODES = "dkk|sek|nok|gbp|usd|chf|pln|czk|huf|ron|bgn|rsd"
_CODES = f"EUR|{_FOREIGN_CODES.upper()}"
_FOREIGN = rf"{_FOREIGN_CODES}|kr|øre|öre|zł|kč|ft|lei|lv|p|rp|£|\$"
_EURO = r"€|euros?|eur"
_CENT = r"(?:euro?|€)?[ -]?(?:(?:cents?|ct|snt)(?: ?eur)?|c(?:eur)?)€?"
_TEMPERATURE = r"[°℃℉]|\bdeg|temp"
_OTHER = r"%|\bbar\b|m3|m³|l/[sh]|[kt]g?/[sh]\b|w/m|m/s"

EXAMPLES = {
    "load": "W, kW, MW, GW, Wh, kWh, MWh, GWh, MJ, GJ, GJ/h or Gcal/h",
    "price": "EUR/MWh, EUR/kWh or ct/kWh",
    "co2": "kg/MWh, g/kWh, kg/kWh or t/MWh",
}


def unit_in(text: str) -> Unit | None:
    """The unit that a header or a key names, if it names just one."""
    # Between words, a lone letter is a word: Polish "w" is "in".
    text = re.sub(r"(?<=\w )(?<![KkMmGg] )[wWJj](?= \w\w)", "", text)
    # A unit or a currency may be joined to the name, as in `LoadMW` and `UpDKK`; `cEUR` is neither.
    text = re.sub(
        rf"(?<=[a-z]{{2}})(?=[kKMG]Wh?\b)|(?<=[A-Za-z][a-z])(?=(?:{_CODES})(?![A-Za-z]))", " ", text
    )
    text = text.lower()
    text = re.sub(r"(?<![^\W_])([kmg])[ _-](?=(wh?|j|cal)(?![^\W_]))", r"\1", text)
    text = re.sub(r"(?<![^\W_])([kmg]?w)[ ·*](?=h(?![^\W_]))", r"\1", text)
    text = re.sub(r"[ _](?:per|pro|je)[ _]|\s*/\s*(?=[km]?w|h\b)", "/", text).replace("hour", "h")
    letter = r"(?<![^\W_\d])"
    if found := re.search(rf"{letter}(k?g|t)[ _]?(?:co[2₂]\S*?)?[/_]([km])wh", text):
        per_mwh = {"g": 1e-3, "kg": 1, "t": 1e3}[found[1]] * (1000 if found[2] == "k" else 1)
        return Unit(f"{found[1]}/{'kWh' if found[2] == 'k' else 'MWh'}", "co2", per_mwh)
    if found := re.search(rf"{letter}({_CENT}|{_EURO}|{_FOREIGN})[/_ ]([km])wh", text):
        return _price(found[1], "kWh" if found[2] == "k" else "MWh")
    if found := re.search(
        rf"{letter}({_EURO}|{_FOREIGN})(?![^\W_])", re.sub(r"(?<![a-z])(r?p|ft)(?![a-z])", "", text)
    ):
        return _price(found[1], "")
    loads = {_BY_NAME[name] for name in _LOAD.findall(re.sub(r"/\s?\d* ?(min|1/4 ?h)", "", text))}
    if len(loads) > 1:
        loads -= {_BY_NAME["w"]}
    if len(loads) == 1:
        return loads.pop()
    if re.search(_TEMPERATURE, text):
        return Unit("", "temperature")
    return Unit("", "other") if re.search(_OTHER, text) else None


def unit_in_own_column(table: Table, read: Callable[[str, str], Unit | None]) -> Unit | None:
    """Some exports repeat the unit, or the currency, beside every value.

    `read` takes the name of a column and the text of a cell, and gives the unit that it stands for.
    """
    for name, cells, kind in zip(table.names, table.columns, table.kinds, strict=True):
        if kind != "text":
            continue
        texts = [text for text in cells.unique()[:6].to_pylist() if text]
        units = {read(name, text) for text in texts}
        if units and None not in units:
            if len(units) > 1:
                raise InputError(
                    table.place,
                    f"its rows are in different units: {', '.join(texts)}. Give them all in one, "
                    "or choose with where.",
                )
            return units.pop()
    return None


def _price(money: str, energy: str) -> Unit:
    per = f"/{energy}" if energy else ""
    factor = 1000 if energy == "kWh" else 1
    if re.fullmatch(_FOREIGN, money):
        return Unit(money.upper() + per, "foreign price", factor)
    if re.fullmatch(_EURO, money):
        return Unit(f"EUR{per}", "price", factor)
    return Unit(f"ct{per}", "price", factor / 100)


def has_multiplier(header: str) -> bool:
    """As in `1000 kWh` or `kWh x10`, where the unit alone would mislead."""
    pattern = (
        r"(?<![\d/])10[0.,' ]*0\s?[kmg]?(wh?|j)\b|\b(tsd|mio|thousands?|millions?)\b|"
        r"[x×*]\s?10|10\^"
    )
    return re.search(pattern, header, re.I) is not None
