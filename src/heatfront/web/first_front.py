"""What the page shows while the exact search runs: the front that a quick search finds."""

from pathlib import Path
from typing import Any, NamedTuple

from heatfront.base.errors import InputError
from heatfront.base.schema import validate
from heatfront.model.scenario import Scenario
from heatfront.planning.question import Question
from heatfront.search.methods import is_exact
from heatfront.web.uploads import Uploads


class FirstLook(NamedTuple):
    is_exact: bool
    """Whether the scenario itself takes the exact search."""
    quick: Scenario | None = None
    """The same question for a quick search, if one can be put without changing what it means."""
    left_out: tuple[str, ...] = ()
    """The labels of the units on offer that a quick search cannot try."""


def first_look(asked: Scenario, uploads: Uploads, cube: Path | None) -> FirstLook:
    """A quick search may do without a unit on offer. It may not do without one that stands, or
    ignore a value that the planner gave, because its front would then be of another plant."""
    case = Question(uploads.locate(asked), cube).case
    if not is_exact(case):
        return FirstLook(is_exact=False)
    left_out = [unit for unit in case.technologies if unit.name in case.available - case.allowed]
    keys: dict[str, Any] = asked.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    search = keys.get("search", {}) | {"method": "auto", "refine": False}
    if left_out:
        search["technologies"] = sorted(case.allowed)
    # With hourly prices, `auto` would turn to the exact search again.
    if any(carrier and carrier.hourly_prices for _, carrier in asked.carriers):
        search["method"] = "live"
    try:
        quick = validate(Scenario, keys | {"search": search})
        if is_exact(Question(uploads.locate(quick), cube).case):
            return FirstLook(is_exact=True)
    except InputError:
        return FirstLook(is_exact=True)
    return FirstLook(True, quick, tuple(unit.label for unit in left_out))
