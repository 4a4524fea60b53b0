"""The keys that say how to read a series. Wherever a scenario takes a file, it takes these."""

from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field, Strict

from heatfront.base.schema import AnyCase, FileName, Model, Number, Switch, Text
from heatfront.inputs.zones import checked_zone


def _as_text(value: object) -> object:
    return str(value) if type(value) is int else value


Year = Annotated[int, Strict(), Field(ge=1800, le=2200)]
TimeZone = Annotated[Text, AfterValidator(checked_zone)]
Name = Annotated[Text, BeforeValidator(_as_text)]
TimePart = Literal["date", "year", "month", "day", "day_of_year", "hour", "minute", "seconds"]


class TableKeys(Model):
    """Each is needed only where the file leaves the matter open; a message then asks for it."""

    column: Name | None = None
    """The column's name, a part of it, or its number from 1."""
    year: Year | None = None
    timezone: TimeZone | None = None
    """The zone of the file's times, such as "Europe/Berlin" or "UTC"."""
    sheet: Name | None = None
    decimal: Literal[".", ","] | None = None
    day_first: Switch | None = None
    stamps: Annotated[Literal["start", "end"], AnyCase] | None = None
    """Whether a time marks the start or the end of its step."""


class SeriesKeys(TableKeys):
    file: FileName | None = None
    """A CSV, TSV, xlsx or Parquet file; over HTTP, the id of an upload."""
    unit: Text | None = None
    """Such as kW, MWh, GJ/h or EUR/MWh."""
    where: Annotated[dict[Text, Name], Field(max_length=10)] | None = None
    """Keeps only the rows with these values, as in { PriceArea = "DK2" }."""
    time_columns: dict[TimePart, Name] | None = None
    """Names the columns that tell the time, as in { date = "Day", hour = "No" }."""
    scale: Annotated[Number, Field(gt=0, le=1e9)] | None = None
    """Multiplies every value, as for an exchange rate."""
    cumulative: Switch | None = None
    """Whether the values are a meter's running total."""
    negatives: Annotated[Literal["refuse", "zero", "gap"], AnyCase] | None = None
    """What to do with a negative load. By default it is refused."""
    spikes: Annotated[Literal["gap", "keep"], AnyCase] | None = None
    """What to do with a load far beyond its neighbours. By default it is treated as a gap."""
    jumps: Annotated[Literal["refuse", "keep"], AnyCase] | None = None
    """What to do where the level changes a hundredfold for good. By default it is refused."""

    def reading_keys(self) -> "SeriesKeys":
        """These keys alone, without those of the section that they stand in."""
        return SeriesKeys.model_construct(**{n: getattr(self, n) for n in SeriesKeys.model_fields})
