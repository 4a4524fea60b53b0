"""Plain charts of named series."""

from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt

from heatfront.base.arrays import Floats
from heatfront.inputs.calendar import HOUR_STARTS
from heatfront.physics.demand import daily_means
from heatfront.reports.charts import ACCENT, INK, MONTHS, MUTED, WARM, Chart, colours, drawing

Values = Sequence[float] | Floats
_PALETTE = (ACCENT, WARM, "#3d8f5f", "#8a5fa8", "#c9a227", MUTED)


def _colour(series: Mapping[str, Any], symbol: str = "square") -> alt.Color:
    by_label = colours("series", dict(zip(series, _PALETTE, strict=False)))
    return by_label.legend(symbolType=symbol) if len(series) > 1 else by_label.legend(None)


def _rows(x: Sequence[Any], series: Mapping[str, Values]) -> list[dict[str, Any]]:
    return [
        {"x": at, "series": name, "y": float(f"{value:.5g}")}
        for name, values in series.items()
        for at, value in zip(x, values, strict=True)
    ]


def _y(title: str) -> alt.Y:
    return alt.Y("y:Q", title=title, axis=alt.Axis(format=",~r"))


def lines(
    title: str,
    x_title: str,
    x: Sequence[float],
    y_title: str,
    series: Mapping[str, Values],
    marks: Sequence[tuple[float, float, str]] = (),
) -> Chart:
    """`marks` are labelled points."""
    base = drawing().encode(
        x=alt.X("x:Q", title=x_title, scale=alt.Scale(nice=False)), y=_y(y_title)
    )
    line = base.mark_line().encode(color=_colour(series, "stroke"))
    marked = drawing("marks").encode(x="x:Q", y="y:Q")
    chart = (
        alt.layer(
            line,
            marked.mark_circle(color=INK, size=55, opacity=1),
            marked.mark_text(color=INK, dy=alt.expr("datum.dy")).encode(text="label:N"),
        )
        if marks
        else line
    )
    points = [
        {"x": at, "y": y, "label": label, "dy": 13 if n % 2 else -11}
        for n, (at, y, label) in enumerate(marks)
    ]
    return Chart.of(title, chart, _rows(x, series), marks=points)


def through_the_year(title: str, y_title: str, hourly: Mapping[str, Floats]) -> Chart:
    """Each day's mean."""
    days = [f"{day}Z" for day in HOUR_STARTS[::24]]
    daily = {name: daily_means(values) for name, values in hourly.items()}
    axis = alt.Axis(format="%b", tickCount="month", labelOverlap=True, grid=False)
    x = alt.X("x:T", title=None, axis=axis, scale=alt.Scale(type="utc"))
    chart = (
        drawing()
        .mark_line(strokeWidth=1.5)
        .encode(x=x, y=_y(y_title), color=_colour(daily, "stroke"))
    )
    return Chart.of(title, chart, _rows(days, daily))


def by_month(title: str, y_title: str, series: Mapping[str, Values]) -> Chart:
    x = alt.X("x:N", title=None, sort=None, axis=alt.Axis(labelAngle=0, labelOverlap=True))
    chart = (
        drawing()
        .mark_bar()
        .encode(
            x=x, xOffset=alt.XOffset("series:N", sort=None), y=_y(y_title), color=_colour(series)
        )
    )
    return Chart.of(title, chart, _rows(MONTHS, series))


def signed_bars(title: str, x_title: str, values: Mapping[str, float]) -> Chart:
    chart = (
        drawing()
        .mark_bar(height={"band": 0.65})
        .encode(
            y=alt.Y(
                "x:N",
                title=None,
                sort=None,
                axis=alt.Axis(labelLimit=170, ticks=False, domain=False),
            ),
            x=alt.X("y:Q", title=x_title, axis=alt.Axis(format=",~r", tickCount=4)),
            color=alt.condition("datum.y >= 0", alt.value(ACCENT), alt.value(WARM)),
        )
    )
    return Chart.of(title, chart, _rows(list(values), {"": list(values.values())}))
