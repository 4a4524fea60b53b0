"""A formula that knows its code, name, unit and definition."""

from collections.abc import Callable
from functools import update_wrapper
from inspect import getdoc
from typing import Generic, ParamSpec, TypeVar

from heatfront.base.errors import InputError

_Arguments = ParamSpec("_Arguments")
_Value = TypeVar("_Value")


class UnavailableError(InputError):
    """An indicator has no value, because an input is missing or a denominator is zero."""


def unavailable(reason: str) -> UnavailableError:
    return UnavailableError("", reason)


def quotient(numerator: float, denominator: float, what: str) -> float:
    if abs(denominator) < 1e-12:
        raise unavailable(f"It is undefined, because {what} is zero.")
    return float(numerator / denominator)


class Indicator(Generic[_Arguments, _Value]):
    def __init__(
        self, formula: Callable[_Arguments, _Value], code: str, name: str, unit: str
    ) -> None:
        update_wrapper(self, formula)
        self._formula, self.code, self.name, self.unit = formula, code, name, unit
        self.definition = " ".join((getdoc(formula) or "").partition("\n\n")[0].split())

    def __call__(self, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Value:
        return self._formula(*args, **kwargs)


def indicator(
    code: str, name: str, unit: str
) -> Callable[[Callable[_Arguments, _Value]], Indicator[_Arguments, _Value]]:
    """The first paragraph of the formula's docstring is its definition."""
    return lambda formula: Indicator(formula, code, name, unit)
