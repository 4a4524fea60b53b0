"""Which column holds which variable, and in what unit: by the keys, or else by its name."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass

from heatfront.base.errors import InputError, nearest, offering, quoted
from heatfront.inputs.series import units as series_units
from heatfront.inputs.series.choice import choose_columns, columns_named, label, value_columns
from heatfront.inputs.site_keys import Site
from heatfront.inputs.tables.table import Table
from heatfront.inputs.weather_files.layout import Layout
from heatfront.inputs.weather_files.vocabulary import (
    LIGHT,
    LOOSE,
    WHOLE,
    Meaning,
    Unit,
    meaning_of,
    unit_in,
    unstated_unit,
    words,
)

NONE = "none"


@dataclass(frozen=True)
class Columns:
    chosen: dict[str, int]
    unread: list[int]
    doubt: str
    """Why no light was chosen, where several columns could be meant."""
    needs_note: bool
    """Whether the choice is less than plain from the names."""


def listed(table: Table, columns: Collection[int]) -> str:
    shown = ", ".join(quoted(label(table, column)) for column in list(columns)[:12])
    return shown + (", ..." if len(columns) > 12 else "")


def find_columns(
    layout: Layout, time_columns: frozenset[int], site: Site, notes: list[str]
) -> Columns:
    table = layout.table
    among = value_columns(table, time_columns)
    keys: dict[str, str] = site.columns.model_dump(exclude_none=True) if site.columns else {}
    wanted = keys.pop("temperature", site.column)
    named = {v: _named(table, v, name, among) for v, name in keys.items() if name.lower() != NONE}
    if wanted is not None:
        named["temperature"] = _named(table, "temperature", wanted, among)
    for variable, column in named.items():
        if others := [v for v, c in named.items() if c == column and v != variable]:
            raise InputError(
                table.place,
                f"{quoted(label(table, column))} is named for both {variable} and {others[0]}. "
                "Remove one of them from columns.",
            )
    # A key for either plane of direct light settles what a name leaves open.
    settled = {*keys, *named, *(["direct"] if {"dni", "beam"} & set(keys) else [])}
    chosen = {v: c for v, c in layout.variables.items() if v not in settled} | named
    free = [column for column in among if column not in chosen.values()]
    meanings = {c: meaning for c in free if (meaning := _meaning(table, c))}
    if "temperature" not in chosen:
        chosen["temperature"] = _temperature(table, time_columns, chosen, meanings, notes)
        meanings.pop(chosen["temperature"], None)
    doubt = ""
    for variable in dict.fromkeys(meaning.variable for meaning in meanings.values()):
        if variable in {*settled, *chosen} or (variable in LIGHT and layout.is_tilted):
            continue
        best = _beside(table, _best(meanings, variable), chosen["temperature"])
        if len(best) == 1 or variable not in LIGHT:
            chosen[variable] = best[0]
        else:
            key = "beam or columns.dni" if variable == "direct" else variable
            doubt = offering(
                f"several columns could be its {variable}: {listed(table, best)}. Set "
                f"columns.{key} to one of them.",
                "columns",
            )
    chosen = _without_spares(chosen, wind="wind" not in settled)
    unread = [column for column in among if column not in chosen.values()]
    guessed = any(meanings[c].fit > WHOLE for c in chosen.values() if c in meanings)
    return Columns(chosen, unread, doubt, not layout.is_fixed and bool(unread or guessed))


def _without_spares(chosen: dict[str, int], *, wind: bool) -> dict[str, int]:
    """Direct light is needed on one plane only, and the wind's parts only in place of its speed."""
    spare = {"beam", "direct"} if "dni" in chosen else {"direct"} if "beam" in chosen else set()
    parts = {"wind_east", "wind_north"}
    if not wind or "wind" in chosen or not parts <= set(chosen):
        spare |= parts
    return {variable: column for variable, column in chosen.items() if variable not in spare}


def _named(table: Table, variable: str, wanted: str, among: list[int]) -> int:
    key = "column" if variable == "temperature" else f"columns.{variable}"
    found: list[int] = []
    with suppress(InputError):
        found = columns_named(table, wanted, among)
    if not any(wanted.lower() in (table.names[c].lower(), str(c + 1)) for c in found):
        # A part of a name, such as "DE", stands for no column that holds another variable.
        holds = {c: meaning.variable for c in found if (meaning := _meaning(table, c))}
        apt = [c for c in holds if holds[c] == variable]
        found = apt or [c for c in found if holds.get(c, "direct") == "direct"]
    if len(found) == 1:
        return found[0]
    cause = f"{quoted(wanted)} fits several columns."
    if not found:
        match = nearest(wanted, (label(table, column) for column in among))
        hint = f" Did you mean {quoted(match)}?" if match else ""
        cause, found = f"it has no column {quoted(wanted)} for its {variable}.{hint}", among
    cure = f"Set {key} to one of these, or to its number: {listed(table, found)}."
    raise InputError(table.place, offering(f"{cause} {cure}", key.partition(".")[0]))


def _legend(table: Table, column: int) -> str:
    """What the lines above the header say of a column, as in `T: air temperature, in 0.1 °C`."""
    name = re.escape(re.sub(r" \(.*\)$", "", table.names[column]))
    pattern = rf"^[#\s]*{name}(?:\s*[:=]|\s)\s*(\S.*)|(?<!\S){name} (in \S+(?: [CFK]\b)?)"
    found = (re.search(pattern, title) for title in table.titles if name)
    return next((said[1] or said[2] for said in found if said), "")


def _meaning(table: Table, column: int) -> Meaning | None:
    name = table.names[column]
    if by_name := meaning_of(name):
        # Open-Meteo offers each mean as an instant too.
        return by_name._replace(fit=by_name.fit + ("instant" in name))
    by_legend = meaning_of(f"{name} {_legend(table, column)}")
    return by_legend and by_legend._replace(fit=by_legend.fit + LOOSE)


def _best(meanings: dict[int, Meaning], variable: str) -> list[int]:
    fits = {c: meaning.fit for c, meaning in meanings.items() if meaning.variable == variable}
    return [column for column, fit in fits.items() if fit == min(fits.values())]


def _beside(table: Table, columns: list[int], temperature: int) -> list[int]:
    """In a table of several places, those whose names start or end as the temperature's does."""
    own = words(table.names[temperature]).split() or [""]
    for end in (0, -1):
        alike = [c for c in columns if words(table.names[c]).split()[end:][:1] == [own[end]]]
        if alike:
            return alike
    return columns


def _temperature(
    table: Table,
    time_columns: frozenset[int],
    chosen: dict[str, int],
    meanings: dict[int, Meaning],
    notes: list[str],
) -> int:
    best = _best(meanings, "temperature")
    if len(best) > 1:
        cause = f"several columns could be its air temperature: {listed(table, best)}."
        raise InputError(table.place, offering(f"{cause} Set column to one of them.", "column"))
    if best and meanings[best[0]].fit < LOOSE:
        return best[0]
    if not best:
        others = {*time_columns, *chosen.values(), *meanings}
        if set(value_columns(table, time_columns)) <= others:
            raise InputError(table.place, 'it has no air temperature. Add a column "temperature".')
        best, _ = choose_columns(table, others, None, ["temperature", "other"])
        unit = series_units.unit_in(table.names[best[0]])
        if unit and unit.measure not in ("temperature", "other"):
            raise InputError(
                table.place, f"its values are in {unit.name}, so it is no weather file."
            )
    note = f"Column {listed(table, best)} was taken for the air temperature."
    notes.append(offering(f"{note} Set column for another.", "column"))
    return best[0]


def unit_set(site: Site, variable: str) -> str | None:
    keys = {"direct": ("beam", "dni"), "wind_east": ("wind",), "wind_north": ("wind",)}
    units = (getattr(site.units, key, None) for key in keys.get(variable, (variable,)))
    return next((unit for unit in units if unit), None)


def stated_unit(layout: Layout, variable: str, column: int, in_cells: str) -> Unit | None:
    """By the column's name or its cells, or else by the legend, or else by the service's habit."""
    name = layout.table.names[column]
    texts = (f"{name} {in_cells}", _legend(layout.table, column), layout.units.get(variable, ""))
    units = (unit_in(text, variable) for text in (*texts, unstated_unit(name)))
    return next((unit for unit in units if unit), None)
