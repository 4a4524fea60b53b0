"""Charts of a sensitivity analysis."""

from collections.abc import Sequence

import altair as alt

from heatfront.planning.sensitivity.results import Sensitivity, Swing
from heatfront.reports.charts import ACCENT, INK, WARM, Chart, drawing, least_span
from heatfront.reports.sensitivity import range_in_words

_MOST_BARS = 7


def tornado_chart(swings: Sequence[Swing], now: float) -> Chart:
    bars = [
        {"what": f"{swing.label}\n{range_in_words(swing)}", "end": end, "lcoe": lcoe, "now": now}
        for swing in swings[:_MOST_BARS]
        # Both ends may move the cost the same way, so the shorter bar is drawn last.
        for end, lcoe in sorted(
            [
                ("Low end", swing.lcoe_at_low_eur_per_mwh),
                ("High end", swing.lcoe_at_high_eur_per_mwh),
            ],
            key=lambda bar: -abs(bar[1] - now),
        )
    ]
    base = drawing()
    axis = alt.Axis(
        labelExpr="split(datum.label, '\\n')",
        labelOffset=-6,
        labelLimit=170,
        ticks=False,
        domain=False,
        labelPadding=6,
    )
    x = alt.X("lcoe:Q", title="LCOE (€/MWh)", scale=alt.Scale(zero=False, padding=10))
    chart = base.mark_bar(height={"band": 0.6}).encode(
        y=alt.Y("what:N", sort=None, title=None, axis=axis),
        x=x,
        x2="now:Q",
        color=alt.Color(
            "end:N", scale=alt.Scale(domain=["Low end", "High end"], range=[ACCENT, WARM])
        ),
        tooltip=[alt.Tooltip("lcoe:Q", title="€/MWh", format=".1f")],
    ) + base.mark_rule(color=INK).encode(x="now:Q")
    return Chart.of("What moves the cost", chart + least_span(base.encode(x=x), "lcoe"), bars)


def range_chart(result: Sensitivity) -> Chart:
    points = [
        {
            "co2": risk.co2_kg_per_mwh,
            "low": risk.lcoe_p05_eur_per_mwh,
            "lcoe": risk.lcoe_eur_per_mwh,
            "high": risk.lcoe_p95_eur_per_mwh,
            "label": "most robust" * (index == result.most_robust),
        }
        for index, risk in ((index, result.plants[index]) for index in result.shortlist)
    ]
    base = drawing().encode(
        x=alt.X("co2:Q", title="CO2 (kg/MWh)", scale=alt.Scale(zero=False, padding=40))
    )
    y = alt.Y("low:Q", title="LCOE (€/MWh)", scale=alt.Scale(zero=False, padding=20))
    chart = alt.layer(
        least_span(base.encode(y=y), "co2"),
        least_span(base.encode(y=y), "low"),
        base.mark_rule(color=ACCENT, strokeWidth=5, opacity=0.35, strokeCap="round").encode(
            y=y, y2="high:Q"
        ),
        base.mark_circle(color=ACCENT, size=50, opacity=1).encode(y="lcoe:Q"),
        base.mark_text(dy=-12, color=INK, fontSize=12).encode(y="high:Q", text="label:N"),
    )
    return Chart.of("LCOE now, and in nine samples of ten", chart, points, height=260)
