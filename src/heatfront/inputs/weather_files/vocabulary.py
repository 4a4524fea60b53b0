"""What the names and units in `vocabulary.toml` say about a column."""

import re
import tomllib
import unicodedata
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from heatfront.base.errors import InputError, quoted

LIGHT = ("ghi", "dni", "dhi", "beam", "direct")
"""`beam` is direct light on the horizontal, and `direct` may be that or `dni`."""
_FITS = ("whole", "within", "loose")
WHOLE, WITHIN, LOOSE = range(3)
_TENTHS = re.compile(r"(?<![\d.,])(0[., ]1|1/10|tenths?( of( an?)?)?)\s*(deg\w*|grad\w*|°)?\s*$")
_PER_HOUR = re.compile(r"[/ ]h(r|our)?\b")


@dataclass(frozen=True)
class Unit:
    name: str
    pattern: str
    factor: float = 1.0
    offset: float = 0.0
    summed: bool = False


class Meaning(NamedTuple):
    fit: int
    """`WHOLE`, `WITHIN` or `LOOSE`. The lower is the surer."""
    variable: str


@cache
def vocabulary() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def words(name: str) -> str:
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name[:300])
    letters = unicodedata.normalize("NFKD", parted.casefold())
    return " ".join(re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", letters)))


def _holds(pattern: str | None, text: str, *, whole: bool = False) -> bool:
    if pattern is None:
        return False
    either = pattern.replace("\n", "")
    return bool(re.fullmatch(either, text) if whole else re.search(rf"\b(?:{either})\b", text))


def is_tilted(name: str) -> bool:
    return _holds(vocabulary()["tilted"], words(name))


def meaning_of(name: str) -> Meaning | None:
    """The variable that a column of this name holds."""
    full = words(name)
    if is_tilted(name) or _holds(vocabulary()["never"], full):
        return None
    unbracketed = words(re.sub(r"[(\[][^()\[\]]*[)\]]\s*$", "", name))
    forms = (full, unbracketed, re.sub(vocabulary()["unit"], "", full))
    for fit, key in enumerate(_FITS):
        for variable, known in vocabulary()["variables"].items():
            patterns = (known.get(key), known.get("within") if fit == WHOLE else None)
            fits = any(_holds(p, form, whole=fit == WHOLE) for p in patterns for form in forms)
            if fits and not _holds(known.get("never"), full):
                return Meaning(fit, variable)
    return None


def units_of(variable: str) -> list[Unit]:
    """The first is the model's own."""
    measure = "light" if variable in LIGHT else variable.partition("_")[0]
    return [Unit(**entry) for entry in vocabulary()["units"][measure]]


def unit_in(text: str, variable: str) -> Unit | None:
    """The first unit of this variable that the text names."""
    plain = unicodedata.normalize("NFKC", f" {text[:300]}".replace("º", "°")).lower()
    plain = re.sub(r"[ _]per[ _]|\s*/\s*", "/", re.sub(r"[\^*]", "", plain)).replace("_", " ")
    plain = re.sub(r"m[-−]2", "m2", plain)
    named = [(m, unit) for unit in units_of(variable) if (m := re.search(unit.pattern, plain))]
    if not named:
        return None
    found, unit = min(named, key=lambda pair: pair[0].start())
    if unit.summed and _PER_HOUR.match(plain, found.end()):
        unit = replace(unit, name=f"{unit.name}/h", summed=False)
    if _TENTHS.search(plain[: found.start()]):
        unit = replace(unit, name=f"0.1 {unit.name}", factor=unit.factor / 10)
    return unit


def unstated_unit(name: str) -> str:
    """The unit that goes with a service's code for a variable, if one does."""
    units: dict[str, str] = vocabulary()["unstated"]
    return next((unit for pattern, unit in units.items() if _holds(pattern, words(name))), "")


def checked_unit(variable: str, text: str) -> str:
    unit = unit_in(text, variable)
    # A number that was not understood, as in "10 W/m2", must not be passed over.
    if unit is None or (re.match(r"\W*\d", text) and not unit.name.startswith("0.1")):
        names = ", ".join(known.name for known in units_of(variable))
        cure = f'Use one of: {names}. For tenths, put "0.1" first.'
        for other in ("temperature", "ghi", "wind"):
            if unit is None and unit_in(text, other):
                cure += f" If it is the unit of the {other}, give it as {other} = {quoted(text)}."
        measure = "light" if variable in LIGHT else variable
        raise InputError("", f"{quoted(text)} is not a unit of {measure}. {cure}")
    return text
