"""The pieces that reports of every kind are put together from."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from heatfront.base.arrays import Series
from heatfront.inputs.calendar import HOUR_STARTS, monthly_sums
from heatfront.reports.document import Sheet


def sheet_of(rows: Iterable[Mapping[str, Any]]) -> Sheet:
    listed = list(rows)
    keys = dict.fromkeys(key for row in listed for key in row)
    return {key: [row.get(key) for row in listed] for key in keys}


def hours_sheet(hours: Series) -> Sheet:
    return {"time": HOUR_STARTS.tolist()} | {
        name: column.tolist() for name, column in hours.items()
    }


def months_sheet(hours: Series) -> Sheet:
    """The energy of each column of power."""
    to_mwh = {"_kw": 1e-3, "_mw": 1.0}
    sums = {
        f"{name[:-3]}_mwh": (monthly_sums(column) * to_mwh[name[-3:]]).tolist()
        for name, column in hours.items()
        if name[-3:] in to_mwh
    }
    return {"month": list(range(1, 13))} | sums


def given_inputs(request: BaseModel) -> dict[str, Any]:
    """What the user set, by dotted key. A file shows by its name, and not by where it lies."""

    def flatten(value: Any, key: str) -> Iterator[tuple[str, Any]]:
        if isinstance(value, dict):
            for name, inner in value.items():
                yield from flatten(inner, f"{key}.{name}".lstrip("."))
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            for number, inner in enumerate(value, start=1):
                yield from flatten(inner, f"{key}[{number}]")
        elif key != "name":
            yield key, Path(value).name if key.endswith((".file", "_file")) else value

    return dict(flatten(request.model_dump(mode="json", exclude_unset=True, exclude_none=True), ""))
