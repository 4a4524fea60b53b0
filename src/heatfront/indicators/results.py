"""The panel, and the way in which its entries are filled in."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal

from heatfront.base.results import Result
from heatfront.base.schema import Model
from heatfront.indicators.adequacy import Estimate
from heatfront.indicators.indicator import Indicator, UnavailableError
from heatfront.indicators.system import System

NOT_DESCRIBED = "Not described"


class Entry(Model):
    code: str
    name: str
    unit: str
    """A "share" is a fraction."""
    definition: str
    value: float | None
    unavailable: str | None = None
    """Why there is no value, or what it needs."""
    of: Literal["baseline", "future", "change"] = "future"
    topic: str
    """Shared by the entries that make one row of a table."""
    baseline: float | None = None
    """The baseline's value, for an indicator that has no code of its own for that."""
    interval: tuple[float, float] | None = None
    """Of a Monte Carlo result, at 95 %."""
    by_period: list[float] | None = None
    """The peak of each `peak_period`."""

    def row(self) -> dict[str, Any]:
        low, high = self.interval or (None, None)
        return self.model_dump(exclude={"topic", "interval", "by_period"}) | {
            "low": low,
            "high": high,
        }


class Panel(Result):
    """The indicators of a baseline and a future system."""

    name: str
    baseline: str
    future: str
    indicators: list[Entry]
    data: list[str]
    warnings: list[str]

    def rows(self) -> list[dict[str, Any]]:
        return [entry.row() for entry in self.indicators]


Measure = Callable[[System], Any]
"""Gives a number, an `Estimate`, or a list by period whose largest is the value."""


def _outcome(work: Callable[[], Any]) -> dict[str, Any]:
    try:
        found = work()
    except UnavailableError as error:
        return {"value": None, "unavailable": str(error)}
    if isinstance(found, Estimate):
        return {"value": found.value, "interval": found[1:]}
    return (
        {"value": max(found), "by_period": found} if isinstance(found, list) else {"value": found}
    )


class Entries:
    def __init__(self, baseline: System, future: System) -> None:
        self.baseline, self.future = baseline, future
        self.listed: list[Entry] = []

    def _add(
        self, formula: Indicator[Any, Any], topic: str, outcome: dict[str, Any], **facts: Any
    ) -> Entry:
        usual: dict[str, Any] = {
            "code": formula.code,
            "name": topic,
            "unit": formula.unit,
            "definition": formula.definition,
        }
        self.listed.append(Entry(topic=topic, **usual | facts | outcome))
        return self.listed[-1]

    def one(
        self, formula: Indicator[Any, Any], which: str, measure: Measure, code: str = ""
    ) -> Entry:
        """The future's value, with the baseline's beside it."""
        before = _outcome(lambda: measure(self.baseline))["value"]
        return self._add(
            formula,
            _topic(formula, which),
            _outcome(lambda: measure(self.future)),
            code=code or formula.code,
            baseline=before,
        )

    def joint(
        self, formula: Indicator[Any, Any], topic: str, work: Callable[[], float], code: str = ""
    ) -> None:
        self._add(formula, topic, _outcome(work), code=code or formula.code, of="change")

    def three(
        self,
        formula: Indicator[Any, Any],
        which: str,
        measure: Measure,
        change: Indicator[Any, Any],
    ) -> None:
        """The baseline as code .1, the future as .2 and their change as .3."""
        stem, topic = formula.code.partition(".")[0], _topic(formula, which)
        sides = [
            self._add(
                formula,
                topic,
                _outcome(partial(measure, system)),
                code=f"{stem}.{n}",
                name=f"{topic}, {system.name}",
                of=system.name,
            )
            for n, system in enumerate((self.baseline, self.future), start=1)
        ]
        if reason := sides[1].unavailable or sides[0].unavailable:
            outcome = {"value": None, "unavailable": reason}
        else:
            outcome = _outcome(lambda: change(sides[0].value, sides[1].value))
        self._add(
            change,
            topic,
            outcome,
            code=f"{stem}.3",
            name=f"{topic}, {change.name}",
            unit=change.unit or formula.unit,
            of="change",
        )


def _topic(formula: Indicator[Any, Any], which: str) -> str:
    return f"{formula.name}, {which}" if which else formula.name
