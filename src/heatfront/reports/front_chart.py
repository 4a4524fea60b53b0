"""Cost against CO2."""

from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt

from heatfront.model.plant import PlantResult
from heatfront.reports.charts import ACCENT, INK, MUTED, WARM, Chart, drawing

_BASELINE_LABEL = (
    "datum.beyond ? ['Baseline, off the chart', 'at ' + format(datum.co2, '.0f') + ' kg/MWh'] "
    ": 'Baseline'"
)


def front_points(
    plants: Sequence[PlantResult], labels: Mapping[int, str], baseline: PlantResult, kind: str
) -> list[dict[str, Any]]:
    def point(index: int, plant: PlantResult, label: str, kind: str) -> dict[str, Any]:
        figures = {"lcoe": plant.lcoe_eur_per_mwh, "co2": plant.co2_kg_per_mwh}
        return {"index": index, "label": label, "kind": kind, **figures}

    points = [
        point(index, plant, labels.get(index, ""), kind) for index, plant in enumerate(plants)
    ]
    return [*points, point(-1, baseline, "Baseline", "baseline")]


def front_chart(points: Sequence[Mapping[str, Any]] = (), selected: int | None = None) -> Chart:
    """The page takes this with no points, and supplies its own and the `selected` index."""
    is_baseline = "datum.kind == 'baseline'"
    # A gas boiler emits so much that, drawn in its place, it would press the front into a corner.
    placed = (
        drawing()
        .transform_calculate(on_front="datum.kind == 'front' ? datum.co2 : null")
        .transform_joinaggregate(least="min(on_front)", most="max(on_front)")
        .transform_calculate(edge="datum.most + 0.3 * (datum.most - datum.least)")
        .transform_calculate(beyond="datum.most > datum.least && datum.co2 > datum.edge")
        .transform_calculate(at="datum.beyond ? datum.edge : datum.co2")
    )
    base = placed.encode(
        x=alt.X("at:Q", title="CO2 (kg/MWh)", scale=alt.Scale(zero=False, padding=36, nice=False)),
        y=alt.Y(
            "lcoe:Q",
            title="Cost, LCOE (€/MWh)",
            scale=alt.Scale(zero=False, padding=24, nice=False),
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
        front.mark_line(color=ACCENT, strokeWidth=1.5, opacity=0.45),
        front.mark_circle(color=ACCENT, size=24, opacity=1, aria=False),
        named.mark_point(size=80, filled=True, opacity=1).encode(
            color=alt.when(is_baseline).then(alt.value(MUTED)).otherwise(alt.value(INK)),
            shape=alt.when("datum.beyond")
            .then(alt.value("triangle-right"))
            .when(is_baseline)
            .then(alt.value("diamond"))
            .otherwise(alt.value("circle")),
        ),
        base.transform_filter("datum.index == selected").mark_point(
            size=260, color=WARM, strokeWidth=3, opacity=1
        ),
        named.transform_filter(f"!({is_baseline})")
        .mark_text(align="left", dx=10, dy=-11, color=INK, fontSize=12)
        .encode(text="label:N"),
        named.transform_filter(is_baseline)
        .transform_calculate(text=_BASELINE_LABEL)
        .mark_text(
            align="right", dx=8, dy=alt.expr("datum.beyond ? -28 : -14"), color=MUTED, fontSize=12
        )
        .encode(text="text:N"),
        # Unseen and larger, so that a small point is easy to hit.
        base.transform_calculate(plant="datum.index < 0 ? 'Baseline' : datum.index + 1")
        .mark_circle(size=220, opacity=0, cursor="pointer", aria=False)
        .encode(tooltip=tooltip),
    ).add_params(alt.param("selected", -2 if selected is None else selected))
    return Chart.of("Cost against CO2", chart, points, height=300, wide=True)
