"""Prices, grid emissions and the hot water share by country."""

import csv
from functools import cache
from importlib.resources import files

from heatfront.base.errors import InputError, nearest, quoted
from heatfront.catalogue.entries import DATA, Entry

EU = "EU"
# The codes that EU statistics use where ISO 3166 has others.
_OTHER_CODES = {"UK": "GB", "EL": "GR"}


@cache
def _table() -> dict[str, dict[str, str]]:
    with (DATA / "countries.csv").open(encoding="utf-8", newline="") as file:
        return {row["country"]: row for row in csv.DictReader(file)}


@cache
def country_names() -> dict[str, str]:
    text = files("tzdata").joinpath("zoneinfo", "iso3166.tab").read_text(encoding="utf-8")
    rows = (line.split("\t") for line in text.splitlines() if not line.startswith("#"))
    return {row[0]: row[1] for row in rows} | {"GB": "United Kingdom", EU: "European Union"}


def listed_countries(column: str = "country") -> list[str]:
    """Those that have a value in this column."""
    return [country for country, row in _table().items() if row[column]]


def country_code(text: str) -> str:
    """The ISO code of a country given by code or English name."""
    typed = text.strip().upper()
    codes = {name.upper(): code for code, name in country_names().items()} | _OTHER_CODES
    code = codes.get(typed, typed)
    if code in country_names():
        return code
    match = nearest(typed, codes) if len(typed) > 2 else None
    hint = f'Did you mean "{codes[match]}"?' if match else 'Give its two-letter code, such as "IT".'
    raise InputError("", f"{quoted(text)} is not a country. {hint}")


def country_entry(
    country: str, column: str, source: str, times: float = 1, note: str = ""
) -> tuple[Entry, bool]:
    """The country's value, or the EU's where it has none; and whether it had its own."""
    own = _table().get(country, {}).get(column)
    period = column.partition("_20")[2]
    remarks = [country if own else EU, period and f"20{period}", note]
    value = round(float(own or _table()[EU][column]) * times, 4)
    return Entry.cited(value, source, ", ".join(filter(None, remarks))), bool(own)
