"""Charts of one plant."""

from collections.abc import Mapping

import altair as alt
import numpy as np

from heatfront.inputs.calendar import HOURS, monthly_sums
from heatfront.planning.detail import PlantDetail
from heatfront.reports.charts import ACCENT, INK, MONTHS, MUTED, WARM, Chart, colours, drawing
from heatfront.reports.energy_chart import energy_chart
from heatfront.reports.labels import facts_by_name
from heatfront.reports.numbers import percent
from heatfront.reports.outputs import Output, outputs
from heatfront.reports.sensitivity_charts import tornado_chart
from heatfront.reports.stacks import stack_rows, stack_units, stacked
from heatfront.reports.week_charts import operation_chart, week_chart

_DURATION_POINTS = 146


def plant_charts(detail: PlantDetail, *, every_week: bool) -> list[Chart]:
    """With `every_week`, the hourly chart holds the whole year, for a page to step through."""
    heat = outputs(detail, "heat")
    charts = [energy_chart(detail), cost_chart(detail)]
    charts.append(tornado_chart(detail.tornado, detail.simulated.lcoe_eur_per_mwh))
    charts += [monthly_chart("Heat by month", heat), duration_chart(heat)]
    if detail.simulated.cold:
        charts.append(monthly_chart("Cold by month", outputs(detail, "cold")))
    charts.append(renewable_chart(detail))
    heat_value = detail.hours.heat_value_eur_per_mwh
    # A page's slider reaches the week of the peak in either chart, so there one is enough.
    if heat_value is None or not every_week:
        charts.append(week_chart(heat, detail.hours.demand_kw["heat"], every_week=every_week))
    if heat_value is not None:
        charts.append(operation_chart(detail, heat_value, every_week=every_week))
    return charts


def cost_chart(detail: PlantDetail) -> Chart:
    kinds = {
        "Capital": ACCENT,
        "Running: O&M": "#9cc7db",
        "Running: energy": WARM,
        "Running: CO2 charge": MUTED,
        "Power sold": "#117733",
        "Aid": "#88b98f",
    }
    units = facts_by_name(detail.case)
    rows = [
        {
            # Without the space, Vega takes a label such as "constructor" for a part of JavaScript.
            "part": f"{units.get(part.name, part).label} ",
            "kind": kind,
            "rank": rank,
            "cost": eur / detail.simulated.supplied_mwh,
        }
        for part in detail.components
        for rank, (kind, eur) in enumerate(
            zip(
                kinds,
                (
                    part.capital_eur,
                    part.upkeep_eur,
                    part.energy_eur,
                    part.co2_charge_eur,
                    part.sales_eur,
                    part.aid_eur,
                ),
                strict=True,
            )
        )
        if eur
    ]
    used = {
        kind: colour for kind, colour in kinds.items() if any(row["kind"] == kind for row in rows)
    }
    chart = (
        drawing()
        .mark_bar(height={"band": 0.65})
        .encode(
            y=alt.Y(
                "part:N",
                sort="-x",
                title=None,
                axis=alt.Axis(ticks=False, domain=False, labelPadding=6, labelLimit=120),
            ),
            x=alt.X("sum(cost):Q", title="Share of the LCOE (€/MWh)"),
            color=colours("kind", used).legend(columns=2),
            order="rank:Q",
            tooltip=[
                alt.Tooltip("kind:N", title="Cost"),
                alt.Tooltip("sum(cost):Q", title="€/MWh", format=".2f"),
            ],
        )
    )
    height = max(220, 22 * len(detail.components))
    return Chart.of("Cost by component", chart, rows, height=height)


def sources_chart(detail: PlantDetail) -> Chart:
    """One bar, with each unit's share of the heat in the legend."""
    units, heaters = facts_by_name(detail.case), detail.case.technologies.making("heat")
    mwh = {unit.name: detail.flows.delivered_mwh(unit.name).item() for unit in heaters}
    shares = {name: each / sum(mwh.values()) for name, each in mwh.items() if each > 0}
    ranked = sorted(shares, key=shares.__getitem__, reverse=True)
    labels = {
        name: f"{percent(share) if share >= 0.005 else 'Under 1 %'} {units[name].label}"
        for name, share in shares.items()
    }
    rows = [{"unit": labels[n], "share": shares[n], "rank": at} for at, n in enumerate(ranked)]
    by_unit = colours("unit", {labels[name]: units[name].colour for name in ranked})
    chart = (
        drawing()
        .mark_bar(stroke="white", height=24)
        .encode(
            x=alt.X("share:Q", axis=None, scale=alt.Scale(domain=[0, 1], nice=False)),
            color=by_unit.legend(offset=8, labelLimit=150, columnPadding=14),
            order="rank:Q",
        )
    )
    return Chart.of("Where the heat comes from", chart, rows, height=24, wide=True)


def monthly_chart(title: str, series: list[Output]) -> Chart:
    rows = stack_rows(series, [monthly_sums(o.kw) / 1000 for o in series], month=np.array(MONTHS))
    chart = (
        stacked(series, drawing())
        .mark_bar(width={"band": 0.75})
        .encode(
            x=alt.X(
                "month:N",
                sort=MONTHS,
                title=None,
                axis=alt.Axis(labelAngle=0, labelExpr="datum.label[0]"),
            ),
            y=alt.Y("value:Q", title="MWh"),
            tooltip=[
                alt.Tooltip("month:N", title="Month"),
                alt.Tooltip("unit:N", title="Unit"),
                alt.Tooltip("value:Q", title="MWh", format=",.0f"),
            ],
        )
    )
    return Chart.of(title, chart, rows, units=stack_units(series))


def duration_chart(series: list[Output]) -> Chart:
    """Hours are sorted by load, and then averaged in small groups, or the stack would be noise."""
    order = np.argsort(-np.sum([output.kw for output in series], axis=0), kind="stable")
    step = HOURS // _DURATION_POINTS
    values = [np.append(o.kw[order[0]], o.kw[order].reshape(-1, step).mean(axis=1)) for o in series]
    hours = np.append(0.0, np.linspace(step / 2, HOURS, _DURATION_POINTS))
    chart = (
        stacked(series, drawing())
        .mark_area()
        .encode(
            x=alt.X(
                "hours:Q",
                title="Hours with at least this load",
                scale=alt.Scale(domain=[0, HOURS], nice=False),
            ),
            y=alt.Y("value:Q", title="kW"),
        )
    )
    rows = stack_rows(series, values, hours=hours)
    return Chart.of("Heat duration curve", chart, rows, units=stack_units(series))


def renewable_chart(detail: PlantDetail) -> Chart:
    plants: Mapping[str, str] = {"This plant": "#117733", "Baseline": MUTED}
    rows = [
        {"side": side.title(), "plant": name, "share": part.renewable_share}
        for name, plant in zip(plants, (detail.plant, detail.baseline), strict=True)
        for side in ("heat", "cold")
        if (part := getattr(plant, side))
    ]
    base = drawing().encode(
        y=alt.Y(
            "side:N",
            sort=None,
            title=None,
            axis=alt.Axis(ticks=False, domain=False, labelPadding=6),
        ),
        yOffset=alt.YOffset("plant:N", sort=list(plants)),
        x=alt.X(
            "share:Q",
            title="Of the primary energy",
            axis=alt.Axis(format="%"),
            scale=alt.Scale(domain=[0, 1]),
        ),
    )
    chart = base.mark_bar().encode(color=colours("plant", plants)) + base.mark_text(
        align="left", dx=4, fontSize=11, color=INK
    ).encode(text=alt.Text("share:Q", format=".0%"))
    return Chart.of(
        "Renewable primary energy", chart, rows, height=55 * len(rows) if len(rows) > 2 else 70
    )
