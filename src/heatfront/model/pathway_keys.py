"""The `[pathway]` table: the milestone years, the law to keep to, and what changes over time."""

from itertools import pairwise
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator, Field, field_validator

from heatfront.base.errors import InputError, quoted
from heatfront.base.schema import AnyCase, Model, Number, Whole
from heatfront.catalogue.rule_sets import rule_sets

MOST_MILESTONES, _MOST_TRENDS, _MOST_POINTS = 20, 200, 101
_EARLIEST, _LATEST = 2000, 2100
_Year = Annotated[Whole, Field(ge=_EARLIEST, le=_LATEST)]
_RuleSetName: Any = Literal[tuple(rule_sets())]
_Trend = Annotated[dict[str, Number], Field(min_length=1, max_length=_MOST_POINTS)]
_FORM = "Give its values by year, as in { 2027 = 50, 2045 = 70 }."


def _by_dotted_key(table: Any, prefix: str = "") -> Any:
    """Without quotes, TOML reads a dotted key as tables within tables."""
    if not isinstance(table, dict):
        return table
    flat: dict[str, Any] = {}
    for name, inner in table.items():
        key = f"{prefix}{name}".strip()
        is_section = isinstance(inner, dict) and any(isinstance(v, dict) for v in inner.values())
        found = _by_dotted_key(inner, f"{key}.") if is_section else {key: _by_year(key, inner)}
        for twice in found.keys() & flat.keys():
            raise InputError(twice[:100], "this trend is given twice. Keep one.")
        flat |= found
    return flat


def _by_year(key: str, values: Any) -> dict[str, Any]:
    if not isinstance(values, dict) or not values:
        raise InputError(key[:100], f"this is no trend. {_FORM}")
    by_year = {str(year).strip(): value for year, value in values.items()}
    for year in by_year:
        if not (len(year) == 4 and year.isdecimal() and _EARLIEST <= int(year) <= _LATEST):
            cause = f"{quoted(year)} is not a year from {_EARLIEST} to {_LATEST}"
            raise InputError(key[:100], f"{cause}. {_FORM}")
    return by_year


class PathwayKeys(Model):
    """What `pathway` plans for. The other commands take the scenario as it is today."""

    years: Annotated[tuple[_Year, ...], Field(min_length=1, max_length=MOST_MILESTONES)]
    """The years in which units may be built, such as [2027, 2030, 2035, 2040, 2045]."""
    last_span_years: Annotated[Whole, Field(ge=1, le=50)] = 5
    """How many years the last milestone stands for. Any other stands for those up to the next."""
    rules: Annotated[_RuleSetName, AnyCase] | None = None
    """The rule set that the plan must meet in every year."""
    tariff_eur_per_mwh: Annotated[Number, Field(ge=0, le=1e6)] | None = None
    """What customers pay for a MWh of heat, without VAT. It gives the plan an NPV and an IRR."""
    trends: Annotated[
        dict[str, _Trend], BeforeValidator(_by_dotted_key), Field(max_length=_MOST_TRENDS)
    ] = Field(default_factory=dict)
    """For any number of the scenario, by its dotted key, its values in some years. It is a straight
    line between them, and level beyond them."""

    @field_validator("years")
    @classmethod
    def _years_rise(cls, years: tuple[int, ...]) -> tuple[int, ...]:
        for earlier, later in pairwise(years):
            if later <= earlier:
                cause = f"{later} is given twice" if later == earlier else None
                raise ValueError(
                    f"{cause or f'{later} comes after {earlier}'}. List each year once, in rising "
                    f"order: {sorted(set(years))}."
                )
        return years

    def spans(self) -> list[range]:
        """The years that each milestone stands for."""
        ends = (*self.years, self.years[-1] + self.last_span_years)
        return [range(start, end) for start, end in pairwise(ends)]

    def values_in(self, year: int) -> dict[str, float]:
        """Of every trend."""
        values = {}
        for key, trend in self.trends.items():
            points = sorted((int(each), value) for each, value in trend.items())
            values[key] = float(np.interp(year, *np.array(points).T))
        return values
