"""Units of series, as headers and users write them."""

import re
from dataclasses import dataclass
from typing import Literal

from heatfront.inputs.amounts import MWH_PER_UNIT
from heatfront.inputs.tables.vocabulary import VOCABULARY, any_of

Measure = Literal["power", "energy", "price", "foreign price", "co2", "temperature", "other"]


@dataclass(frozen=True)
class Unit:
    name: str
    measure: Measure
    factor: float = 1.0
    """To kW, kWh, €/MWh, kg/MWh or °C."""
    offset: float = 0.0
    """Added after the factor."""


_KWH = {name: mwh * 1000 for name, mwh in MWH_PER_UNIT.items()} | VOCABULARY["energy"]
_LOADS = [Unit(name, "energy", kwh) for name, kwh in _KWH.items()]
_LOADS += [
    Unit(f"{name}/{span}", "power", kwh / hours)
    for name, kwh in _KWH.items()
    for span, hours in (("h", 1), ("d", 24))
]
_LOADS += [Unit(name, "power", kw) for name, kw in VOCABULARY["power"].items()]
_BY_NAME = {unit.name.lower(): unit for unit in _LOADS}
_LOAD = re.compile(
    r"(?<![^\W_\d])("
    + "|".join(sorted(_BY_NAME, key=len, reverse=True))
    + r")(?:_?(?:th|el|[tehc]))??(?![^\W_]|/)"
)
_CODES = "|".join(["EUR", *map(str.upper, VOCABULARY["money"]["codes"])])
_FOREIGN = f"{any_of('money', 'codes')}|{any_of('money', 'signs')}"
_EURO = r"€|euros?|eur"
_CENT = r"(?:euro?|€)?[ -]?(?:(?:cents?|ct|snt)(?: ?eur)?|c(?:eur)?)€?"
_TEMPERATURE = r"[°℃℉]|\bdeg|temp"
_OTHER = r"%|\bbar\b|m3|m³|l/[sh]|[kt]g?/[sh]\b|w/m|m/s"

EXAMPLES = {
    "load": "W, kW, MW, GW, Wh, kWh, MWh, GWh, MJ, GJ, GJ/h or Gcal/h",
    "cold": "W, kW, MW, Wh, kWh, MWh, GJ, GJ/h, tons or ton-hours",
    "price": "EUR/MWh, EUR/kWh or ct/kWh",
    "co2": "kg/MWh, g/kWh, kg/kWh or t/MWh",
}


def unit_in(text: str, *, cooling: bool = False) -> Unit | None:
    """The unit that a header or a key names, if it names just one.

    Tons are those of refrigeration if the text speaks of cooling, or if `cooling` is set.
    """
    for pattern, implied in VOCABULARY["implied_units"].items():
        if re.fullmatch(pattern, text.strip(), re.I):
            return unit_in(implied)
    cooling = cooling or re.search(any_of("columns", "cooling"), text, re.I) is not None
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
    text = re.sub(r"/(?:month|monat|week|woche)\b", "", re.sub(r"/(?:day|tag)\b", "/d", text))
    text = _in_symbols(re.sub(r"/hrs?\b", "/h", text), cooling=cooling)
    letter = r"(?<![^\W_\d])"
    if found := re.search(rf"{letter}(k?g|t)[ _]?(?:co[2₂]\S*?)?[/_]([km])wh", text):
        per_mwh = {"g": 1e-3, "kg": 1, "t": 1e3}[found[1]] * (1000 if found[2] == "k" else 1)
        return Unit(f"{found[1]}/{'kWh' if found[2] == 'k' else 'MWh'}", "co2", per_mwh)
    if found := re.search(rf"{letter}({_CENT}|{_EURO}|{_FOREIGN})[/_ ]([km])wh", text):
        return price_unit(found[1], "kWh" if found[2] == "k" else "MWh")
    if found := re.search(
        rf"{letter}({_EURO}|{_FOREIGN})(?![^\W_])", re.sub(r"(?<![a-z])(r?p|ft)(?![a-z])", "", text)
    ):
        return price_unit(found[1], "")
    loads = {_BY_NAME[name] for name in _LOAD.findall(re.sub(r"/\s?\d* ?(min|1/4 ?h)", "", text))}
    if len(loads) > 1:
        loads -= {_BY_NAME["w"], _BY_NAME["rt"]}
    if len(loads) == 1:
        return loads.pop()
    if re.search(_TEMPERATURE, text):
        return Unit("", "temperature")
    return Unit("", "other") if re.search(_OTHER, text) else None


def _in_symbols(text: str, *, cooling: bool) -> str:
    """With each other spelling of a unit replaced by its symbol. The text is in lower case."""
    if not cooling:
        # Alone, RT is as likely to be a return temperature, or real time.
        text = re.sub(r"(?<![^\W_])rt(?![^\W_]|[ _·-]?h)", "", text)
    for section in ("spellings", "cooling_spellings")[: 1 + cooling]:
        for symbol in VOCABULARY[section]:
            word = rf"(?<![^\W_]){any_of(section, symbol)}(?![^\W_])"
            text = re.sub(word, symbol.lower(), text)
    return text


def price_unit(money: str, energy: str) -> Unit:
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
