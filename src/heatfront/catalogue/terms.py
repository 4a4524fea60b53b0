"""The named catalogues, and what each lays down besides its values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal

from heatfront.catalogue.countries import listed_countries
from heatfront.catalogue.entries import data_file

Catalogue = Literal["wedistrict", "dea", "europe-2025"]
HeatMethod = Literal["degree-days", "degree-hours", "inertia"]
DEFAULT_CATALOGUE: Catalogue = "wedistrict"
"""That of a request which names none. It stays, so that old scenarios keep their results."""
NEWEST_CATALOGUE: Catalogue = "europe-2025"


@dataclass(frozen=True)
class Terms:
    """The `[terms]` table of a catalogue's file."""

    about: str
    """What it is, within a sentence."""
    columns: Mapping[str, Mapping[str, Any]]
    """For each value that follows the country, its column of `countries.csv` and its source."""
    price_index: Mapping[str, float] = field(default_factory=dict)
    """By year, what turns its euros into those of the catalogue."""
    weather: Literal["typical", "2019"] = "2019"
    """The year of a bundled site, unless the scenario names one."""
    heat_method: HeatMethod = "degree-days"
    """How a bundled site's heat is spread over the year, unless the scenario says."""
    published_base_load: bool = True
    """Whether five cities take the hot water share that fits the WEDISTRICT tool's sizes."""
    co2_price_spares: Sequence[str] = ()
    """The carriers on whose emissions a CO2 price does not fall."""
    exact_with_hourly_prices: bool = False
    """Whether hourly prices turn `search.method = "auto"` to the exact search."""
    existing_baseline: bool = False
    """Whether today's plant is the baseline under the rules too, and not only if run optimally."""
    features_recommended: bool = False
    """Whether the sensitivity and the indicators take the recommended plant unless told."""
    own_cube: bool = False
    """Whether its plants run differently from the default catalogue's, and so need their own."""

    def priced_countries(self) -> list[str]:
        return listed_countries(self.columns["electricity_price"]["column"])


@cache
def terms_of(catalogue: str) -> Terms:
    return Terms(**data_file(catalogue)["terms"])
