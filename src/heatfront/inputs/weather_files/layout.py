"""What a weather file's format says about its table, its place and its clock."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from heatfront.inputs.tables.table import Table
from heatfront.inputs.tables.timeline import Timeline

PLAIN = "plain table"


@dataclass(frozen=True)
class Layout:
    format: str
    table: Table
    latitude: float | None = None
    longitude: float | None = None
    country: str | None = None
    stamps_utc_hours: float | None = None
    """The offset from UTC of the rows' times."""
    site_utc_hours: float | None = None
    """That of the place's standard time."""
    instant_hours: float | None = None
    """Where values are instants rather than means: how long after its stamp each was taken."""
    variables: Mapping[str, int] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    """Those of its variables, where the file states none."""
    timeline: Timeline | None = None
    is_fixed: bool = True
    """Whether the format fixes its columns and its calendar, so that neither needs a note."""
    clock_grain_hours: float = 1.0
    """The steps by which its daylight may be off the sun's."""
    is_usually_utc: bool = False
    light_ends: bool = False
    """Whether a row's radiation is that of the step which ends at its time."""
    is_tilted: bool = False


def number(text: str) -> float | None:
    found = re.fullmatch(r"[-+]?\d+([.,]\d*)?(e[-+]?\d+)?", text.strip(), re.I)
    return float(found[0].replace(",", ".")) if found else None


def number_after(label: str, text: str) -> float | None:
    found = re.search(rf"(?:{label})[^\n\d:=+-]*[:=]?\s*([-+]?\d+(?:[. ,]\d+)?)", text, re.I)
    return number(found[1].replace(" ", ".")) if found else None
