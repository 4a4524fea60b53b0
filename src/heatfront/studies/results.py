"""What the results of all studies share."""

from typing import TYPE_CHECKING, Any, TypeVar

from pydantic import PrivateAttr

from heatfront.base.arrays import Series
from heatfront.base.results import Result, attach_request
from heatfront.base.schema import Model
from heatfront.inputs.calendar import HOUR_STARTS

if TYPE_CHECKING:
    import pandas as pd


class StudyResult(Result):
    name: str
    data: list[str]
    """The weather and the series that were used."""
    warnings: list[str]

    _hours: Series = PrivateAttr(default_factory=dict)

    def hours(self) -> "pd.DataFrame":
        """The year's 8,760 hours, in local standard time."""
        import pandas as pd

        return pd.DataFrame(hour_columns(self), index=pd.DatetimeIndex(HOUR_STARTS, name="time"))

    def rows(self) -> list[dict[str, Any]]:
        """One row, of every single figure."""
        row: dict[str, Any] = {}
        for key, value in self.model_dump().items():
            if isinstance(value, dict):
                row |= {f"{key}_{name}": inner for name, inner in value.items()}
            elif not isinstance(value, list):
                row[key] = value
        return [row]


_Result = TypeVar("_Result", bound=StudyResult)


def with_hours(study: Model, hours: Series, result: _Result) -> _Result:
    """The result, now knowing what was asked, and its year."""
    result._hours = hours
    return attach_request(study, result)


def hour_columns(result: StudyResult) -> Series:
    # A result that was read back from JSON has no hours, and this says so.
    _ = result.request
    return result._hours
