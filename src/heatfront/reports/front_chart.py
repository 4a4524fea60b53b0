"""Cost against CO2."""

from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt

from heatfront.model.plant import PlantResult
from heatfront.planning.results import Evaluation, Optimisation
from heatfront.reports.charts import ACCENT, INK, MUTED, WARM, Chart, drawing, least_span
from heatfront.reports.labels import cut
from heatfront.reports.plant_tables import Named
from heatfront.reports.plant_words import baseline_name
from heatfront.reports.recommendation import ALTERNATIVE
from heatfront.reports.selection import WITHOUT_BIOMASS, Which, is_far

_BASELINE_LABEL = (
    "datum.beyond ? [datum.label + ', off the chart', 'at ' + format(datum.co2, '.0f') + "
    "' kg/MWh and ' + format(datum.lcoe, '.0f') + ' €/MWh'] : datum.label"
)
_GREEN, _PURPLE = "#117733", "#882255"
_MOST_NAMED = 12
# The labels that stand above their points, and the height of one as a share of the front's.
_ABOVE, _LINE = ("Cheapest", "Cleanest", ALTERNATIVE), 0.08


def _point(index: int | str, plant: PlantResult, label: str, kind: str) -> dict[str, Any]:
    name = str(index + 1) if isinstance(index, int) else label
    figures = {"lcoe": plant.lcoe_eur_per_mwh, "co2": plant.co2_kg_per_mwh}
    return {"index": index, "plant": name, "label": label, "kind": kind, **figures}


def _baseline_point(result: Optimisation | Evaluation) -> dict[str, Any]:
    name = baseline_name(is_existing=result.baseline_is_existing)
    return _point("baseline", result.baseline, name, "baseline")


def _with_given(
    points: list[dict[str, Any]],
    given: Named,
    indices: Sequence[int | str],
    baseline: dict[str, Any],
) -> list[dict[str, Any]]:
    """The first few get their names. A name is lifted by a line for each that it would cover."""
    added: list[dict[str, Any]] = [
        _point(index, plant, cut(name, 28) if at < _MOST_NAMED else "", "given") | {"plant": name}
        for at, (index, (name, plant)) in enumerate(zip(indices, given, strict=True))
    ]
    scaled = points or added
    ends = {k: (min(p[k] for p in scaled), max(p[k] for p in scaled)) for k in ("co2", "lcoe")}

    def place(point: Mapping[str, Any], key: str) -> float:
        low, high = ends[key]
        return float(min((point[key] - low) / (high - low or 1), 1.3))

    taken = [(place(p, "co2"), place(p, "lcoe")) for p in points if p["label"] in _ABOVE]
    if points:
        # Off the chart, the baseline has two lines of text above it.
        across, up = place(baseline, "co2"), place(baseline, "lcoe")
        taken += [(across, up + lines * _LINE) for lines in range(3)]
    for point in added[:_MOST_NAMED]:
        x, y, point["lift"] = place(point, "co2"), place(point, "lcoe"), 0
        while any(abs(x - across) < 0.25 and abs(y - up) < 0.9 * _LINE for across, up in taken):
            y, point["lift"] = y + _LINE, point["lift"] + 1
        taken.append((x, y))
    return [*points, *added, baseline]


def given_points(result: Evaluation, given: Named) -> list[dict[str, Any]]:
    return _with_given([], given, range(len(given)), _baseline_point(result))


def front_points(
    result: Optimisation, drawn: Sequence[int], own: Named = ()
) -> list[dict[str, Any]]:
    """No line leads to a plant that stands among folded ones."""
    labels = {result.cleanest: "Cleanest", 0: "Cheapest", result.recommended: "Recommended"}
    is_whole = len(drawn) == len(result.front)
    points = [
        _point(
            index,
            result.front[index],
            labels.get(index, ""),
            "front" if is_whole or not is_far(result, index) else "far",
        )
        for index in drawn
    ]
    if result.without_biomass:
        points.append(_point(WITHOUT_BIOMASS, result.without_biomass, ALTERNATIVE, "alternative"))
    indices = [f"own {at}" for at in range(len(own))]
    return _with_given(points, own, indices, _baseline_point(result))


def front_chart(points: Sequence[Mapping[str, Any]] = (), selected: Which | None = None) -> Chart:
    """The page takes this with no points, and supplies its own and the `selected` index."""
    is_baseline = "datum.kind == 'baseline'"
    is_alternative, is_best = "datum.kind == 'alternative'", "datum.label == 'Recommended'"
    is_given, is_last = "datum.kind == 'given'", "datum.co2 == datum.most"
    is_found = f"!({is_baseline} || {is_given})"
    # A gas boiler emits so much that, drawn in its place, it would press the front into a corner.
    placed = (
        drawing()
        .transform_calculate(on_front=f"{is_found} ? datum.co2 : null")
        .transform_calculate(front_cost=f"{is_found} ? datum.lcoe : null")
        .transform_joinaggregate(least="min(on_front)", most="max(on_front)")
        .transform_joinaggregate(low="min(front_cost)", high="max(front_cost)")
        .transform_calculate(edge="datum.most + 0.3 * (datum.most - datum.least)")
        .transform_calculate(beyond="datum.most > datum.least && datum.co2 > datum.edge")
        .transform_calculate(at="datum.beyond ? datum.edge : datum.co2")
        .transform_calculate(top="datum.high + 0.3 * (datum.high - datum.low)")
        .transform_calculate(up="datum.beyond ? min(datum.lcoe, datum.top) : datum.lcoe")
    )
    base = placed.encode(
        x=alt.X("at:Q", title="CO2 (kg/MWh)", scale=alt.Scale(zero=False, padding=36, nice=False)),
        y=alt.Y(
            "up:Q",
            title="Cost, LCOE (€/MWh)",
            scale=alt.Scale(zero=False, padding=30, nice=False),
        ),
    )
    front = base.transform_filter("datum.kind == 'front'")
    named = base.transform_filter("datum.label != ''")
    tooltip = [
        alt.Tooltip("plant:N", title="Plant"),
        alt.Tooltip("lcoe:Q", title="€/MWh", format=",.1f"),
        alt.Tooltip("co2:Q", title="kg CO2/MWh", format=",.1f"),
    ]
    chart = alt.layer(
        least_span(base, "at"),
        least_span(base, "up"),
        front.mark_line(color=ACCENT, strokeWidth=1.5, opacity=0.45),
        base.transform_filter(is_found).mark_circle(color=ACCENT, size=24, opacity=1, aria=False),
        base.transform_filter(is_given).mark_circle(color=_PURPLE, size=24, aria=False),
        named.mark_point(size=80, filled=True, opacity=1).encode(
            color=alt.when(is_baseline)
            .then(alt.value(MUTED))
            .when(is_alternative)
            .then(alt.value(_GREEN))
            .when(is_given)
            .then(alt.value(_PURPLE))
            .otherwise(alt.value(INK)),
            shape=alt.when("datum.beyond")
            .then(alt.value("triangle-right"))
            .when(is_baseline)
            .then(alt.value("diamond"))
            .when(is_alternative)
            .then(alt.value("square"))
            .otherwise(alt.value("circle")),
        ),
        base.transform_filter("datum.index === selected").mark_point(
            size=260, color=WARM, strokeWidth=3, opacity=1
        ),
        # Nothing lies below the front, so this label is clear of the others there.
        named.transform_filter(is_best)
        .mark_text(align="center", dx=-26, dy=21, color=INK, fontSize=12, fontWeight="bold")
        .encode(text="label:N"),
        # At the right end, the baseline's label needs the room above.
        named.transform_filter(is_alternative)
        .mark_text(
            align=alt.expr(f"{is_last} ? 'right' : 'left'"),
            dx=alt.expr(f"{is_last} ? -4 : 11"),
            dy=alt.expr(f"{is_last} ? 19 : -11"),
            color=_GREEN,
            fontSize=12,
        )
        .encode(text="label:N"),
        named.transform_filter(is_given)
        .transform_calculate(text="datum.label + (datum.beyond ? ', off the chart' : '')")
        .mark_text(
            align=alt.expr("datum.beyond ? 'right' : 'left'"),
            dx=alt.expr("datum.beyond ? -12 : 10"),
            dy=alt.expr("(datum.beyond ? 0 : -11) - 14 * (datum.lift || 0)"),
            color=_PURPLE,
            fontSize=12,
        )
        .encode(text="text:N"),
        named.transform_filter(f"{is_found} && !({is_alternative} || {is_best})")
        .mark_text(align="left", dx=10, dy=-11, color=INK, fontSize=12)
        .encode(text="label:N"),
        named.transform_filter(is_baseline)
        .transform_calculate(text=_BASELINE_LABEL)
        .mark_text(
            align="right", dx=8, dy=alt.expr("datum.beyond ? -28 : 16"), color=MUTED, fontSize=12
        )
        .encode(text="text:N"),
        # Unseen and larger, so that a small point is easy to hit.
        base.mark_circle(size=220, opacity=0, cursor="pointer", aria=False).encode(tooltip=tooltip),
    ).add_params(alt.param("selected", -1 if selected is None else selected))
    return Chart.of("Cost against CO2", chart, points, height=280, wide=True)
