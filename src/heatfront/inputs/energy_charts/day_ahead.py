"""A bidding zone's day-ahead prices, with the terms that they come under."""

import re

from pydantic import BaseModel

from heatfront.base.errors import InputError
from heatfront.inputs.energy_charts.areas import zone_in
from heatfront.inputs.energy_charts.client import CREDIT, Dataset, Wanted, year_of
from heatfront.inputs.energy_charts.hours import (
    FetchedYear,
    Seconds,
    Values,
    completed,
    hourly_means,
)
from heatfront.inputs.fetching import plain_text

_PRICES = Dataset("price", "bzn", "zone", "prices")


class _Reply(BaseModel):
    unix_seconds: Seconds
    price: Values
    license_info: str | None = None
    unit: str | None = None


def day_ahead_prices(
    zone: str,
    year: int,
    utc_offset_hours: float | None,
    *,
    scale: float | None,
    place: str,
    instead: str,
) -> FetchedYear:
    """In €/MWh, times `scale`. `place` and `instead` are for messages, as in `Wanted`."""
    wanted = Wanted(_PRICES, zone_in(zone, year), year, place, instead)

    def read(reply: _Reply) -> tuple[FetchedYear, str]:
        means, notes = hourly_means(wanted, reply.unix_seconds, reply.price, utc_offset_hours)
        terms, cautions = _terms(reply.license_info or "")
        source = f"{wanted.area.name}, day-ahead {year} ({CREDIT}; {terms})"
        return completed(wanted, means * (scale or 1), source, cautions + notes), reply.unit or ""

    found, unit = year_of(wanted, _Reply, read)
    # Prices in euros have also come marked "No Unit", so only another currency counts.
    money = re.match(r"(?!EUR)([A-Z]{3})\s*/", unit)
    if money and scale is None:
        raise InputError(
            f"{place}.scale",
            f"missing, and Energy-Charts gives {wanted} in {money[1]}. Set it to the euros that "
            f"one {money[1]} is worth.",
        )
    return found


def _terms(license_info: str) -> tuple[str, list[str]]:
    """A few words for the credit, and a warning unless the licence is open.

    Each reply is asked, because the service moves zones from one licence to the other.
    """
    text = plain_text(license_info, 500)
    if not text:
        return "no licence stated", ["No licence is stated. Check it before you share results."]
    is_private = "private" in text.lower()
    if re.search(r"\bCC[ -]BY[ -]\d", text) and not is_private:
        return plain_text(text, 120), []
    terms = "for private use only" if is_private else "under terms of its own"
    return terms, [f'The data is {terms}. Before you share results, mind its licence: "{text}"']
