"""The base of every result."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, TypeVar

from pydantic import PrivateAttr

from heatfront.base import display
from heatfront.base.errors import InputError
from heatfront.base.schema import Model

if TYPE_CHECKING:
    import pandas as pd

_MOST_ENTRIES_PRINTED = 12


class _Entries(int):
    def __repr__(self) -> str:
        return f"<{int(self):,} entries>"


class Result(Model):
    """Shows itself as a table and a chart in a notebook."""

    _request: Any = PrivateAttr(None)

    @property
    def request(self) -> Any:
        """What was asked. A report needs it, and a result that was read back from JSON lacks it."""
        if self._request is None:
            raise InputError(
                "result",
                "it does not know its inputs, so it can give no report. Run the request again.",
            )
        return self._request

    def to_frame(self) -> "pd.DataFrame":
        """The result as a pandas table, with the unit in each column's name.

        It has one row for each plant, milestone or indicator, and a single row for a study.
        """
        import pandas as pd

        return pd.DataFrame(self.rows())

    def rows(self) -> list[dict[str, Any]]:
        """One flat row for each plant, or whatever else the result lists."""
        raise NotImplementedError

    def __repr_args__(self) -> Iterator[tuple[str | None, Any]]:
        """A whole front would print as hundreds of thousands of characters."""
        for name, value in super().__repr_args__():
            is_long = isinstance(value, list) and len(value) > _MOST_ENTRIES_PRINTED
            yield name, _Entries(len(value)) if is_long else value

    def _repr_html_(self) -> str:
        return display.as_html(self)


_Result = TypeVar("_Result", bound=Result)


def attach_request(request: Model, result: _Result) -> _Result:
    """The result, now knowing what was asked."""
    result._request = request
    return result


def request_behind(result: Result) -> Any:
    """None if the result does not know it."""
    return result._request
