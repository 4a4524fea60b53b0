"""Charts over a plan's years. A milestone is as wide as the years that it stands for."""

from collections.abc import Callable, Mapping, Sequence

import altair as alt

from heatfront.appraisal.compliance import steps_binding
from heatfront.catalogue.facts import TechnologyFacts
from heatfront.catalogue.rule_sets import RuleSet
from heatfront.model.network import Network
from heatfront.planning.pathway.results import Course, Pathway, PlanYear
from heatfront.reports.charts import ACCENT, INK, MUTED, WARM, Chart, colours, drawing
from heatfront.reports.pathway.tables import cash_sums
from heatfront.reports.pathway.words import CARRYING_ON, THE_PLAN, units_of

_LAW = "#b3261e"
_CASH_COLOURS = (ACCENT, "#9cc7db", WARM, "#f0b48f", "#999933", "#117733", "#c3cbd3")
Step = tuple[int, int, float]
"""A value from its first year up to, and without, another."""


def _years(result: Pathway, field: str) -> alt.X:
    ticks = [*(each.year for each in result.years), result.years[-1].until_year + 1]
    scale = alt.Scale(domain=[ticks[0], ticks[-1]], nice=False)
    axis = alt.Axis(values=ticks, format="d", grid=False, labelOverlap="greedy", labelSeparation=4)
    return alt.X(f"{field}:Q", title=None, scale=scale, axis=axis)


def _stacked(
    result: Pathway,
    title: str,
    unit: str,
    of: Callable[[PlanYear, TechnologyFacts], float],
    *,
    wide: bool,
) -> Chart:
    rows, used = [], {}
    for each in result.years:
        top = 0.0
        for source in units_of(result):
            if (amount := of(each, source)) > 1e-3:
                # Without the space, Vega takes a label such as "constructor" for JavaScript's own.
                used[label := f"{source.label} "] = source.colour
                span = {"year": each.year, "from": each.year + 0.06, "to": each.until_year + 0.94}
                rows.append(
                    span | {"unit": label, "amount": amount, "low": top, "high": top + amount}
                )
                top += amount
    chart = (
        drawing()
        .mark_rect()
        .encode(
            x=_years(result, "from"),
            x2="to:Q",
            y=alt.Y("low:Q", title=unit),
            y2="high:Q",
            color=colours("unit", used),
            tooltip=[
                alt.Tooltip("year:Q", title="From", format="d"),
                alt.Tooltip("unit:N", title="Unit"),
                alt.Tooltip("amount:Q", title=unit, format=",.3r"),
            ],
        )
    )
    return Chart.of(title, chart, rows, wide=wide, height=150 if wide else 220)


def heat_chart(result: Pathway, *, wide: bool = False) -> Chart:
    def gwh(each: PlanYear, unit: TechnologyFacts) -> float:
        return each.heat_by_source_mwh.get(unit.name, 0) / 1000

    return _stacked(result, "Where the heat comes from", "GWh a year", gwh, wide=wide)


def capacity_chart(result: Pathway, *, wide: bool = False) -> Chart:
    def mw(each: PlanYear, unit: TechnologyFacts) -> float:
        return each.plant.sizes[unit.size_key] / 1000 if unit.role in ("base", "peak") else 0.0

    return _stacked(result, "Capacity, without sun and store", "MW of heat", mw, wide=wide)


def _steps(course: Course, of: Callable[[PlanYear], float | None]) -> list[Step]:
    values = ((each, of(each)) for each in course.years)
    return [(each.year, each.until_year + 1, value) for each, value in values if value is not None]


def _lines(
    result: Pathway,
    title: str,
    y: alt.Y,
    of: Callable[[PlanYear], float | None],
    others: Mapping[str, tuple[str, list[Step]]],
) -> Chart:
    """The plan and carrying on, with some dashed lines to hold them against."""
    lines = {
        THE_PLAN: (ACCENT, _steps(result, of)),
        CARRYING_ON: (MUTED, _steps(result.carrying_on, of)),
    }
    lines |= {label: line for label, line in others.items() if line[1]}
    rows = [
        {"line": label, "order": 2 * number + end, "year": step[end], "value": step[2]}
        for label, (_, steps) in lines.items()
        for number, step in enumerate(steps)
        for end in (0, 1)
    ]
    by_line = colours("line", {label: colour for label, (colour, _) in lines.items()})
    dashes = [[1, 0] if label in (THE_PLAN, CARRYING_ON) else [5, 3] for label in lines]
    chart = (
        drawing()
        .mark_line(strokeWidth=2.2)
        .encode(
            x=_years(result, "year"),
            y=y,
            color=by_line.legend(symbolType="stroke", symbolSize=420, symbolStrokeWidth=2.2),
            strokeDash=alt.StrokeDash("line:N", scale=alt.Scale(domain=list(lines), range=dashes)),
            order="order:Q",
        )
    )
    return Chart.of(title, chart, rows)


def _required(result: Pathway, rules: RuleSet, network: Network | None, measure: str) -> list[Step]:
    """In each year, the strictest bound on this measure alone that is enough for a step."""
    found = []
    for year in range(result.years[0].year, result.years[-1].until_year + 1):
        steps = (step for step in steps_binding(rules, network) if step.holds_in([year]))
        alone = [
            way[0] for step in steps for way in step.ways if [c.of for c in way] == [(measure,)]
        ]
        if alone:
            found.append((year, year + 1, min(alone, key=lambda c: c.sign * c.bound).bound))
    return found


def law_charts(result: Pathway, listed: Sequence[RuleSet], network: Network | None) -> list[Chart]:
    """Each figure is held against the first of the rule sets that bounds it."""

    def law(measure: str, verb: str) -> dict[str, tuple[str, list[Step]]]:
        lines = ((rules, _required(result, rules, network, measure)) for rules in listed)
        return next(({f"{rules.short_title} {verb}": (_LAW, s)} for rules, s in lines if s), {})

    share = alt.Y("value:Q", title="Of the heat produced", scale=alt.Scale(domain=[0, 1])).axis(
        format="%"
    )
    return [
        _lines(
            result,
            "Renewable and waste heat",
            share,
            lambda each: each.plant.renewable_heat_share,
            law("renewable", "asks for"),
        ),
        _lines(
            result,
            "CO2",
            alt.Y("value:Q", title="kg/MWh sold"),
            lambda each: each.co2_kg_per_mwh_sold,
            law("co2", "allows"),
        ),
    ]


def price_chart(result: Pathway) -> Chart:
    if (network := result.years[0].network) is None:
        y = alt.Y("value:Q", title="€/MWh sent out")
        return _lines(result, "The plant's cost", y, lambda each: each.plant.lcoe_eur_per_mwh, {})

    def alone(index: int) -> list[Step]:
        def price(each: PlanYear) -> float | None:
            return each.network.individual[index].price_eur_per_mwh if each.network else None

        return _steps(result, price)

    others = {
        f"Own {rival.label.lower()}": (colour, alone(index))
        for index, (rival, colour) in enumerate(
            zip(network.individual, ("#44AA99", WARM), strict=False)
        )
    }
    y = alt.Y("value:Q", title="€/MWh sold")
    return _lines(
        result, "The heat price", y, lambda each: each.plant.heat_price_eur_per_mwh, others
    )


def cash_chart(result: Pathway) -> Chart:
    rows, running = [], []
    for year in result.cash_flow:
        ends = {True: 0.0, False: 0.0}
        for kind, eur in cash_sums(year).items():
            if abs(eur) >= 0.5:
                low = ends[eur > 0]
                ends[eur > 0] += eur / 1e6
                span = {"year": year.year, "from": year.year + 0.1, "to": year.year + 0.9}
                rows.append(span | {"kind": kind, "eur": eur, "low": low, "high": ends[eur > 0]})
        running.append({"at": year.year + 0.5, "net": year.net_eur / 1e6})
    known = dict(zip(cash_sums(result.cash_flow[0]), _CASH_COLOURS, strict=True))
    used = {kind: colour for kind, colour in known.items() if any(r["kind"] == kind for r in rows)}
    bars = (
        drawing()
        .mark_rect()
        .encode(
            x=_years(result, "from"),
            x2="to:Q",
            y=alt.Y("low:Q", title="Million € a year"),
            y2="high:Q",
            color=colours("kind", used),
            tooltip=[
                alt.Tooltip("year:Q", title="Year", format="d"),
                alt.Tooltip("kind:N", title="For"),
                alt.Tooltip("eur:Q", title="€", format=",.0f"),
            ],
        )
    )
    net = drawing("net").mark_circle(color=INK, size=22, opacity=1).encode(x="at:Q", y="net:Q")
    return Chart.of("The cash flow, with its net as dots", bars + net, rows, net=running)
