"""The look that all charts share, and drawing one with no browser and no network."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

import altair as alt
import vl_convert

from heatfront.base.files import write_atomically
from heatfront.base.home import home

INK, MUTED, GRID, ACCENT, WARM = "#1d2733", "#5b6875", "#e6eaee", "#0b6e99", "#d9682b"
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
_CONFIG = {
    "font": "Liberation Sans, Helvetica, Arial, sans-serif",
    # A chart has its title as its description, and tables carry its figures.
    "aria": False,
    "background": "transparent",
    "view": {"stroke": None},
    "axis": {
        "labelColor": MUTED,
        "titleColor": MUTED,
        "titleFontWeight": "normal",
        "labelFontSize": 11,
        "titleFontSize": 11,
        "gridColor": GRID,
        "domainColor": "#c3cbd3",
        "tickColor": "#c3cbd3",
    },
    "axisQuantitative": {"tickCount": 6},
}
_LEGEND = {
    "labelColor": INK,
    "labelFontSize": 11,
    "orient": "bottom",
    "title": None,
    "symbolType": "square",
}
_BUNDLE_ENTRY = "window.vegaEmbed = vegaEmbed;"
Rows = Sequence[Mapping[str, Any]]


def drawing(name: str = "table") -> alt.Chart:
    """A chart whose rows are supplied later by name, which spares altair from checking each one."""
    return alt.Chart(alt.NamedData(name=name))


def least_span(placed: alt.Chart, field: str) -> alt.Chart:
    """An unseen layer that keeps the axis of `field` at least one unit long.

    Where all values are the same, Vega would label that one with every digit it has.
    """
    layer: alt.Chart = (
        placed.transform_joinaggregate(span_low=f"min({field})", span_high=f"max({field})")
        .transform_calculate(span_end="[-0.5, 0.5]")
        .transform_flatten(["span_end"])
        .transform_calculate(
            as_=field, calculate="(datum.span_low + datum.span_high) / 2 + datum.span_end"
        )
        .mark_point(size=0, opacity=0, aria=False)
    )
    return layer


def colours(field: str, by_label: Mapping[str, str]) -> alt.Color:
    return alt.Color(
        f"{field}:N", scale=alt.Scale(domain=list(by_label), range=list(by_label.values()))
    )


@dataclass(frozen=True)
class Chart:
    title: str
    spec: dict[str, Any]
    """Vega-Lite, with its data."""
    wide: bool = False
    """Whether it needs a whole row of the page."""

    @classmethod
    def of(
        cls,
        title: str,
        chart: alt.TopLevelMixin,
        table: Rows,
        *,
        height: int = 220,
        wide: bool = False,
        **more: Rows,
    ) -> "Chart":
        spec = chart.to_dict(validate=False) | {
            "datasets": {"table": table, **more},
            "config": _CONFIG | {"legend": _LEGEND | {"columns": 4 if wide else 2}},
            "height": height,
            "autosize": {"type": "fit-x", "contains": "padding"},
            "description": title,
        }
        return cls(title, spec, wide)

    def svg(self, width: int) -> str:
        svg = vl_convert.vegalite_to_svg(self.spec | {"width": width}, allowed_base_urls=[])
        # Each drawing numbers its clips from one, so several in one page would share them.
        return re.sub(r"(?<=[\"#])(clip\d+|gradient_\d+)(?=[\")])", rf"\1-{abs(hash(svg)):x}", svg)

    def pdf(self, width: int) -> bytes:
        """With its own font inside, so that it looks the same on a machine that has none."""
        return vl_convert.vegalite_to_pdf(self.spec | {"width": width}, allowed_base_urls=[])


@cache
def browser_bundle() -> bytes:
    """Vega for the page. Making it takes seconds, so it is kept on disk."""
    path = home() / f"vega-{vl_convert.__version__}.js"  # type: ignore[attr-defined]
    with suppress(OSError):
        return path.read_bytes()
    bundle = vl_convert.javascript_bundle(_BUNDLE_ENTRY).encode()
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, bundle)
    return bundle
