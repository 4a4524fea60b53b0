"""A Sankey diagram, laid out here and drawn with plain Vega-Lite marks."""

from collections.abc import Mapping, Sequence
from math import floor, isclose, log10
from typing import Any, NamedTuple

import altair as alt
import numpy as np

from heatfront.reports.charts import INK, Chart, drawing
from heatfront.reports.numbers import fixed

_NODE_WIDTH = 0.05
# Of the tallest column: the gap between nodes, and the least room that a label needs.
_GAP, _LEAST_ROOM = 0.03, 0.13
_LABEL: dict[str, Any] = {
    "dy": -6,
    "fontSize": 11,
    "color": INK,
    "lineBreak": "\n",
    "limit": 130,
    "lineHeight": 12,
}
# Drawn below a label, so that a thin ribbon does not strike it through.
_HALO: dict[str, Any] = {"stroke": "white", "strokeWidth": 3, "strokeJoin": "round", "opacity": 0.9}
_ALONG = np.linspace(0, 1, 17)
_EASED = _ALONG**2 * (3 - 2 * _ALONG)


class Node(NamedTuple):
    label: str
    column: int
    colour: str
    output_to: str | None = None
    """A unit is labelled with what it sends to this node, and not with what it takes in."""


class Link(NamedTuple):
    source: str
    target: str
    mwh: float


def _in_whole_steps(
    nodes: dict[str, Node], links: Sequence[Link], step_mwh: float
) -> dict[Link, int]:
    """Rounded so that a node which passes on all that it gets still does.

    From the last column to the first, what enters such a node is fitted to what leaves it. The
    links that lose most by rounding down are the ones rounded up.
    """
    steps = {link: round(link.mwh / step_mwh) for link in links}
    for key in sorted(nodes, key=lambda key: -nodes[key].column):
        entering = [link for link in links if link.target == key]
        leaving = [link for link in links if link.source == key]
        if entering and isclose(
            *(sum(k.mwh for k in ks) for ks in (entering, leaving)), rel_tol=1e-6
        ):
            while short := sum(steps[k] for k in leaving) - sum(steps[k] for k in entering):
                way = 1 if short > 0 else -1
                able = (link for link in entering if steps[link] + way >= 0)
                steps[max(able, key=lambda k: way * (k.mwh / step_mwh - steps[k]))] += way
    return steps


def sankey(title: str, nodes: dict[str, Node], links: Sequence[Link]) -> Chart:
    """Nodes stand in each column in the order given. All figures have the same last digit."""
    power = floor(log10(max(link.mwh for link in links) * 1.001)) - 3
    steps = _in_whole_steps(nodes, [link for link in links if link.mwh > 0], 10.0**power)
    links = [link for link, count in steps.items() if count]

    def amount(*some: Link) -> str:
        return f"{fixed(sum(steps[link] for link in some) * 10.0**power, max(-power, 0))} MWh"

    def figure(key: str) -> str:
        leaving = [link for link in links if link.source == key]
        if target := nodes[key].output_to:
            return f"{amount(*(link for link in leaving if link.target == target))} out"
        return amount(*(leaving or [link for link in links if link.target == key]))

    sizes = {
        key: max(
            sum(k.mwh for k in links if k.source == key),
            sum(k.mwh for k in links if k.target == key),
        )
        for key in nodes
    }
    nodes = {key: node for key, node in nodes.items() if sizes[key]}
    tops = _stacked(nodes, sizes, links)
    last = max(node.column for node in nodes.values())
    boxes = [
        {
            "x": node.column,
            "x2": node.column + _NODE_WIDTH,
            "y": tops[key],
            "y2": tops[key] + sizes[key],
            "middle": tops[key] + sizes[key] / 2,
            "colour": node.colour,
            "label": f"{node.label}\n{figure(key)}",
        }
        for key, node in nodes.items()
    ]
    x = alt.X("x:Q", axis=None, scale=alt.Scale(domain=[-0.6, last + 0.7], nice=False))
    y = alt.Y("y:Q", axis=None, scale=alt.Scale(reverse=True, nice=False, padding=10))
    colour = alt.Color("colour:N", scale=None)
    chart = alt.layer(
        drawing()
        .mark_area(opacity=0.26, aria=False)
        .encode(x=x, y=y, y2="y2:Q", color=colour, detail="ribbon:N", tooltip="link:N"),
        drawing("nodes")
        .mark_rect(minBandSize=1)
        .encode(x=x, x2="x2:Q", y=y, y2="y2:Q", color=colour),
        *(
            drawing("nodes")
            .transform_filter("datum.x > 0")
            .mark_text(align="left", dx=5, **_LABEL, **halo)
            .encode(x="x2:Q", y="middle:Q", text="label:N")
            for halo in (_HALO, {})
        ),
        drawing("nodes")
        .transform_filter("datum.x == 0")
        .mark_text(align="right", dx=-5, **_LABEL)
        .encode(x="x:Q", y="middle:Q", text="label:N"),
    )
    rows = max(sum(node.column == column for node in nodes.values()) for column in range(last + 1))
    ribbons = _ribbons(nodes, {link: amount(link) for link in links}, tops)
    return Chart.of(title, chart, ribbons, height=190 + 36 * rows, wide=True, nodes=boxes)


def _stacked(
    nodes: dict[str, Node], sizes: dict[str, float], links: Sequence[Link]
) -> dict[str, float]:
    columns = sorted({node.column for node in nodes.values()})
    tallest = max(sum(sizes[k] for k, n in nodes.items() if n.column == c) for c in columns)
    tops: dict[str, float] = {}
    bottom = 0.0
    for column in columns:
        y = 0.0
        for key in (key for key, node in nodes.items() if node.column == column):
            sources = [link.source for link in links if link.target == key]
            if any(nodes[source].column < column - 1 for source in sources):
                # Below the column that its link passes, so that the link crosses no node.
                y = max(y, bottom)
            elif column == columns[-1] and column > 2 and sources:
                y = max(y, min(tops[source] for source in sources))
            room = max(sizes[key], _LEAST_ROOM * tallest)
            tops[key] = y + (room - sizes[key]) / 2
            y += room + _GAP * tallest
        bottom = y
    return tops


def _ribbons(
    nodes: dict[str, Node], links: Mapping[Link, str], tops: dict[str, float]
) -> list[dict[str, Any]]:
    """`links` has each one's amount in words."""
    leaving, arriving = dict(tops), dict(tops)
    rows = []
    in_order = sorted(links, key=lambda link: (tops[link.source], tops[link.target]))
    for number, link in enumerate(in_order):
        source, target = nodes[link.source], nodes[link.target]
        start, end = leaving[link.source], arriving[link.target]
        leaving[link.source] += link.mwh
        arriving[link.target] += link.mwh
        # It bends in its first span, and runs level from there.
        xs = [
            *np.interp(_ALONG, [0, 1], [source.column + _NODE_WIDTH, source.column + 1]),
            target.column,
        ]
        ys = [*(start + (end - start) * _EASED), end]
        name = f"{source.label} to {target.label.lower()}: {links[link]}"
        rows += [
            {
                "link": name,
                "ribbon": number,
                "colour": source.colour,
                "x": float(x),
                "y": float(y),
                "y2": float(y + link.mwh),
            }
            for x, y in zip(xs, ys, strict=True)
        ]
    return rows
