"""The heat price's parts, beside the price of heating each building alone."""

import altair as alt

from heatfront.model.heat_prices import HeatPrice, NetworkCost
from heatfront.reports.charts import ACCENT, MUTED, WARM, Chart, colours, drawing
from heatfront.reports.heat_price import PARTS

PART_COLOURS = dict(zip(PARTS.values(), (ACCENT, "#9cc7db", WARM, "#f0b48f"), strict=True))
_ALONE = "Heating alone"


def heat_price_chart(parts: HeatPrice, network: NetworkCost) -> Chart:
    rows = [
        {"way": "The network", "part": label, "rank": rank, "price": eur}
        for rank, (key, label) in enumerate(PARTS.items())
        if (eur := getattr(parts, key))
    ]
    rows += [
        {
            "way": f"Own {each.label.lower()}",
            "part": _ALONE,
            "rank": 0,
            "price": each.price_eur_per_mwh,
        }
        for each in network.individual
    ]
    known = PART_COLOURS | {_ALONE: MUTED}
    used = {row["part"]: known[row["part"]] for row in rows}
    axis = alt.Axis(ticks=False, domain=False, labelPadding=6)
    chart = (
        drawing()
        .mark_bar(height={"band": 0.65})
        .encode(
            y=alt.Y("way:N", sort=None, title=None, axis=axis),
            x=alt.X("price:Q", title="€/MWh sold"),
            color=colours("part", used).legend(columns=3),
            order="rank:Q",
            tooltip=[
                alt.Tooltip("part:N", title="Part"),
                alt.Tooltip("price:Q", title="€/MWh", format=".1f"),
            ],
        )
    )
    height = 34 * (1 + len(network.individual))
    return Chart.of("The price of heat", chart, rows, height=height, wide=True)
