"""Numbers that remember how they were worked out, so that a workbook can hold both.

Arithmetic on a `Cell` gives a `Formula`, which is a float too. So the ledger's own pricing, given
cells in place of prices, writes the workbook's formulas. Only numbers and cells can enter one, and
so no user's text can.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Self

from heatfront.appraisal.finance import capital_recovery_factor

NO_FIGURE = "–"
# How tightly a formula binds, which decides where it needs brackets.
_SUM, _PRODUCT, _WHOLE = range(3)


class Span(NamedTuple):
    """The cells of one sheet from the first to the last."""

    first: "Cell"
    last: "Cell"


class Formula(float):
    # Without it, one of NumPy's numbers on the left of an operator would give a plain number.
    __array_priority__ = 1000
    parts: tuple["str | Cell | Span", ...]
    binding: int
    has_figure: bool
    """False where it comes to `NO_FIGURE`."""

    def __new__(
        cls, value: float | None, *parts: "str | Cell | Span", binding: int = _WHOLE
    ) -> Self:
        made = super().__new__(cls, value or 0.0)
        made.parts, made.binding, made.has_figure = parts, binding, value is not None
        return made

    def __add__(self, other: float) -> float:
        return self if _is(other, 0) else _joined(float(self) + float(other), self, "+", other)

    def __radd__(self, other: float) -> float:
        return self if _is(other, 0) else _joined(float(other) + float(self), other, "+", self)

    def __sub__(self, other: float) -> float:
        return self if _is(other, 0) else _joined(float(self) - float(other), self, "-", other)

    def __rsub__(self, other: float) -> float:
        return -self if _is(other, 0) else _joined(float(other) - float(self), other, "-", self)

    def __mul__(self, other: float) -> float:
        if _is(other, 0) or _is(other, 1):
            return self if other else 0.0
        return _joined(float(self) * float(other), self, "*", other)

    def __rmul__(self, other: float) -> float:
        return self * other

    def __truediv__(self, other: float) -> float:
        return _joined(float(self) / float(other), self, "/", other)

    def __rtruediv__(self, other: float) -> float:
        return _joined(float(other) / float(self), other, "/", self)

    def __neg__(self) -> float:
        return Formula(-float(self), "-", *_parts(self, _PRODUCT), binding=_SUM)


class Cell(Formula):
    """It must stand on a sheet, once. Other formulas refer to it by its address."""

    content: float
    is_input: bool
    is_rate: bool

    def __new__(cls, content: float, *, is_input: bool = False, is_rate: bool = False) -> Self:
        made = super().__new__(cls, float(content))
        made.parts, made.content = (made,), content
        made.is_input, made.is_rate = is_input, is_rate
        return made

    def refers_to(self) -> Iterator["Cell"]:
        parts = self.content.parts if isinstance(self.content, Formula) else ()
        return (part for part in parts if isinstance(part, Cell))


def _is(number: float, constant: float) -> bool:
    return not isinstance(number, Formula) and number == constant


def _parts(number: float, least_binding: int = _SUM) -> tuple[str | Cell | Span, ...]:
    if not isinstance(number, Formula):
        text = f"{float(number):.15g}".upper()
        number = Formula(number, text, binding=_SUM if number < 0 else _WHOLE)
    return number.parts if number.binding >= least_binding else ("(", *number.parts, ")")


def _joined(value: float, left: float, sign: str, right: float) -> Formula:
    binding = _SUM if sign in "+-" else _PRODUCT
    on_the_right = _WHOLE if sign == "/" else _PRODUCT
    parts = (*_parts(left, binding), sign, *_parts(right, on_the_right))
    return Formula(value, *parts, binding=binding)


def call(name: str, value: float | None, *arguments: float | Span) -> Formula:
    """A spreadsheet's function, which is known to come to `value`."""
    listed = ([each] if isinstance(each, Span) else _parts(each) for each in arguments)
    parts = [part for each in listed for part in (",", *each)]
    return Formula(value, f"{name}(", *parts[1:], ")")


def no_figure() -> Formula:
    return Formula(None, f'"{NO_FIGURE}"')


def if_positive(number: float, then: float, otherwise: float) -> Formula:
    taken = then if number > 0 else otherwise
    value = None if isinstance(taken, Formula) and not taken.has_figure else float(taken)
    return call("IF", value, Formula(0, *_parts(number), ">0"), then, otherwise)


def span_of(cells: Sequence[Cell]) -> Span:
    return Span(cells[0], cells[-1])


def sum_of_run(cells: Sequence[Cell]) -> float:
    """Of cells that stand next to each other, in this order."""
    if len(cells) < 2:
        return cells[0] if cells else 0.0
    return call("SUM", sum(map(float, cells)), span_of(cells))


def sum_of(numbers: Iterable[float]) -> float:
    """Python's own `sum` adds floats by a short cut, which would lose the formulas."""
    total = 0.0
    for number in numbers:
        total = total + number
    return total


def sum_of_products(first: Sequence[Cell], second: Sequence[Cell]) -> Formula:
    value = sum(float(a) * float(b) for a, b in zip(first, second, strict=True))
    return call("SUMPRODUCT", value, span_of(first), span_of(second))


def largest(*numbers: float) -> float:
    return numbers[0] if len(numbers) == 1 else call("MAX", max(map(float, numbers)), *numbers)


def annuity(discount_rate: float, years: float) -> Formula:
    """The level yearly payment that pays off one euro."""
    factor = capital_recovery_factor(float(discount_rate), float(years))
    return call("PMT", factor, discount_rate, float(years), -1)
