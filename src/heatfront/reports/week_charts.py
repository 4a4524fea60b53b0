"""A plant's heat hour by hour, a week at a time."""

from typing import NamedTuple

import altair as alt
import numpy as np

from heatfront.appraisal.ledger import value_of
from heatfront.base.arrays import Floats
from heatfront.inputs.calendar import HOUR_STARTS
from heatfront.model.case import Case
from heatfront.model.exchanges import PRICE
from heatfront.physics.drivers import Factor
from heatfront.planning.detail import PlantDetail
from heatfront.reports.charts import ACCENT, INK, MUTED, WARM, Chart, drawing
from heatfront.reports.numbers import rounded
from heatfront.reports.outputs import Output, heat_balance
from heatfront.reports.stacks import stack_rows, stack_units, stacked

_WEEKS, _WEEK_HOURS = 52, 168
_HOUR_STARTS_MS = HOUR_STARTS.astype("datetime64[ms]").astype(float)
# In pixels: the stack of heat, each strip below it, and the gap above a strip.
_STACK, _STRIP, _GAP = 210, 70, 20
_TIME = alt.X(
    "time:T",
    title=None,
    scale=alt.Scale(type="utc"),
    axis=alt.Axis(
        format="%-d %b", tickCount="day", grid=False, labelOverlap=True, labelSeparation=6
    ),
)


class _Strip(NamedTuple):
    """One series below the stack of heat, with an axis of its own."""

    field: str
    title: list[str]
    colour: str
    values: Floats


def week_chart(series: list[Output], demand_kw: Floats, *, every_week: bool) -> Chart:
    """What serves the load. It opens on the week of the peak."""
    week = _week_of_the_peak(demand_kw)
    chart = _heat_layers(series, alt.Y("value:Q", title="kW")).add_params(alt.param("week", week))
    rows = _rows(series, None if every_week else week, demand=demand_kw)
    title = "Heat hour by hour" if every_week else "The week of the peak, hour by hour"
    return Chart.of(
        f"{title}; the line is the demand", chart, rows, wide=True, units=stack_units(series)
    )


def operation_chart(detail: PlantDetail, heat_value: Floats, *, every_week: bool) -> Chart:
    """What each unit makes, above the power price, the value of heat and the store's level.

    The panels are layers that each take a band of the height. Vega-Lite cannot fit separate
    panels to the width of a page.
    """
    hours, series, price = detail.hours, heat_balance(detail), _power_price(detail.case)
    ceiling = _ceiling(heat_value)
    strips = [_Strip("worth", ["Value of heat", "€/MWh"], WARM, np.minimum(heat_value, ceiling))]
    if price is not None:
        strips.insert(0, _Strip("price", ["Power price", "€/MWh"], ACCENT, price))
    if hours.store_level_kwh.any():
        strips.append(_Strip("level", ["In the store", "MWh"], MUTED, hours.store_level_kwh / 1000))
    week = _telling_week(detail, price)
    heat = alt.Y("value:Q", scale=alt.Scale(range=[_STACK, 0]), axis=_axis(["Heat", "kW"], 6))
    chart = (
        alt.layer(
            _heat_layers(series, heat),
            *(_strip_layer(strip, place) for place, strip in enumerate(strips, start=1)),
        )
        .resolve_scale(y="independent")
        .add_params(alt.param("week", week))
    )
    shown = None if every_week else week
    title = "Operation hour by hour" if every_week else "A week of operation"
    title += "" if price is None else ", against the power price"
    title += "; the black line is the demand"
    if heat_value[_hours_of(shown)].max() > ceiling:
        title += f", and the value of heat is cut off at {rounded(ceiling)} €/MWh"
    columns = {strip.field: strip.values for strip in strips}
    return Chart.of(
        title,
        chart,
        _rows(series, shown, demand=hours.demand_kw["heat"], **columns),
        height=_STACK + len(strips) * (_GAP + _STRIP),
        wide=True,
        units=stack_units(series),
    )


def _power_price(case: Case) -> Floats | None:
    """Before fees and taxes; None if it is the same all year."""
    factor = Factor("electricity", PRICE)
    if factor not in case.departures:
        return None
    surcharge = value_of("carriers.electricity.surcharge_eur_per_mwh", case.parameters)
    return case.parameters[factor.key] - surcharge + case.departures[factor]


def _ceiling(heat_value: Floats) -> float:
    """Where every unit is at its limit, heat is worth so much that other hours would look flat."""
    return float(f"{max(3 * np.quantile(np.abs(heat_value), 0.9), 100):.1g}")


def _week_of_the_peak(demand_kw: Floats) -> int:
    return min(int(np.argmax(demand_kw)) // _WEEK_HOURS + 1, _WEEKS)


def _telling_week(detail: PlantDetail, price: Floats | None) -> int:
    """That in which timing its power earns the most, or else in which the store is busiest."""

    def swings(values: Floats) -> Floats:
        weeks = values[: _WEEKS * _WEEK_HOURS].reshape(_WEEKS, -1)
        return np.asarray(weeks - weeks.mean(axis=1, keepdims=True))

    hours, parameters = detail.hours, detail.case.parameters
    if price is not None:
        traded_kw = hours.sold_kw(parameters) - hours.taken_kw("electricity", parameters)
        gains = (swings(traded_kw) * swings(price)).sum(axis=1)
        if gains.max() > 0:
            return int(gains.argmax()) + 1
    if hours.store_level_kwh.any():
        return int(np.abs(swings(hours.charge_kw())).sum(axis=1).argmax()) + 1
    return _week_of_the_peak(hours.demand_kw["heat"])


def _hours_of(week: int | None) -> slice:
    return slice(None) if week is None else slice((week - 1) * _WEEK_HOURS, week * _WEEK_HOURS)


def _rows(series: list[Output], week: int | None, **more: Floats) -> list[dict[str, float]]:
    """Of one week, or with None of them all."""
    kept = _hours_of(week)
    columns = {name: values[kept].round(2) for name, values in more.items()}
    return stack_rows(series, [o.kw[kept] for o in series], time=_HOUR_STARTS_MS[kept], **columns)


def _shown_week() -> alt.Chart:
    # The last week also takes the year's 365th day.
    weeks_in = f"floor((datum.time - {_HOUR_STARTS_MS[0]:.0f}) / {_WEEK_HOURS * 3_600_000})"
    return drawing().transform_filter(f"min({weeks_in} + 1, {_WEEKS}) == week").encode(x=_TIME)


def _heat_layers(series: list[Output], y: alt.Y) -> alt.LayerChart | alt.FacetChart:
    return alt.layer(
        stacked(series, _shown_week()).mark_area(interpolate="step-after").encode(y=y),
        _shown_week()
        .mark_line(interpolate="step-after", color=INK, strokeWidth=1.2)
        .encode(y="demand:Q"),
    )


def _axis(title: list[str], ticks: int) -> alt.Axis:
    return alt.Axis(title=title, orient="left", grid=True, tickCount=ticks, minExtent=46)


def _strip_layer(strip: _Strip, place: int) -> alt.Chart:
    foot = _STACK + place * (_GAP + _STRIP)
    y = alt.Y(
        f"{strip.field}:Q", scale=alt.Scale(range=[foot, foot - _STRIP]), axis=_axis(strip.title, 3)
    )
    line = alt.OverlayMarkDef(color=strip.colour, strokeWidth=1.4)
    layer: alt.Chart = (
        _shown_week()
        .mark_area(interpolate="step-after", color=strip.colour, fillOpacity=0.15, line=line)
        .encode(y=y.stack(None))
    )
    return layer
