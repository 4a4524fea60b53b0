"""Stacks of series. A label may be a user's text, so it is only ever data, and never a field."""

from collections.abc import Sequence
from typing import Any

import altair as alt

from heatfront.base.arrays import Floats, to_rows
from heatfront.reports.charts import colours
from heatfront.reports.outputs import Output


def _fields(series: Sequence[Output]) -> list[str]:
    return [f"s{rank}" for rank in range(len(series))]


def stacked(series: Sequence[Output], rows: alt.Chart) -> alt.Chart:
    """Gives each `value` its `unit`. The chart needs `stack_rows`, and `stack_units` as "units"."""
    units = alt.LookupData(data=alt.NamedData(name="units"), key="field", fields=["unit", "rank"])
    return (
        rows.transform_fold([*_fields(series)], as_=["field", "value"])
        .transform_lookup(lookup="field", from_=units)
        .encode(color=colours("unit", {o.label: o.colour for o in series}), order="rank:Q")
    )


def stack_rows(
    series: Sequence[Output], values: Sequence[Floats], **more: Floats
) -> list[dict[str, float]]:
    columns = zip(_fields(series), values, strict=True)
    return to_rows({field: column.round(1) for field, column in columns} | more)


def stack_units(series: Sequence[Output]) -> list[dict[str, Any]]:
    return [
        {"field": field, "unit": series[rank].label, "rank": rank}
        for rank, field in enumerate(_fields(series))
    ]
