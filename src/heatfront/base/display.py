"""How a result shows itself in a notebook.

Jupyter asks the result, but drawing is the work of the reports, which lie far above it. So the
package's root, which may know every layer, says here who draws.
"""

from collections.abc import Callable
from typing import Any

_drawers: list[Callable[[Any], str]] = []


def draw_with(as_html: Callable[[Any], str]) -> None:
    _drawers[:] = [as_html]


def as_html(result: Any) -> str:
    return _drawers[0](result)
