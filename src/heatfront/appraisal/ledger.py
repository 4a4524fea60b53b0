"""The one ledger. Cost, CO2 and primary energy are each a sum of quantity × coefficient.

A line's quantity has one value for each plant, and follows from its sizes or flows. Its
coefficients follow from prices and rates alone. Ranking, a plant's cost chart and the sensitivity
are all sums over the same lines, so a line that is added shows in every one of them.
"""

from collections.abc import Callable, Iterable, Mapping
from enum import IntEnum, auto
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from heatfront.base.arrays import Amount, Floats
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import Exchange


class Effect(IntEnum):
    """What a line can add to. Money is in € a year, but for the investment and the grant."""

    INVESTMENT = auto()
    GRANT = auto()
    CAPITAL = auto()
    UPKEEP = auto()
    ENERGY = auto()
    CO2_CHARGE = auto()
    SALES = auto()
    """Below zero where they earn money."""
    AID = auto()
    """Below zero."""
    CO2_KG = auto()
    NONRENEWABLE_MWH = auto()
    RENEWABLE_MWH = auto()
    HEAT_MWH = auto()
    """The heat produced, less any that is dumped. The rest are the parts of it that laws name."""
    RENEWABLE_HEAT_MWH = auto()
    """With waste heat."""
    WASTE_HEAT_MWH = auto()
    BIOMASS_HEAT_MWH = auto()
    CHP_HEAT_MWH = auto()
    """Without what is renewable."""
    EFFICIENT_CHP_HEAT_MWH = auto()


RUNNING_COSTS = (Effect.UPKEEP, Effect.ENERGY, Effect.CO2_CHARGE, Effect.SALES, Effect.AID)
COSTS = (Effect.CAPITAL, *RUNNING_COSTS)
HEAT_EFFECTS = tuple(effect for effect in Effect if effect >= Effect.HEAT_MWH)

Values = Callable[[str], Amount]
"""Gives a key's value: one number, or one for each of several sets of prices."""
Coefficients = Mapping[Effect, Amount]
Pricing = Callable[[Values], Coefficients]


class Component(NamedTuple):
    """A part of the plant that costs are booked to, such as a technology or a network's pumps."""

    name: str
    label: str
    serves: Literal["heat", "cold", "both"]
    """One network alone, or both: they share the heat plant."""


class Line(NamedTuple):
    component: Component
    quantity: Floats
    coefficients: Pricing
    exchange: Exchange | None = None
    """Set where the quantity is the MWh of a carrier."""


_SHORT = 2000
# What a key is worth where a scenario and its catalogue both leave it out.
_NEUTRAL = {
    "cost_factor": 1.0,
    "grant_share": 0.0,
    "export_fee_eur_per_mwh": 0.0,
    "surcharge_eur_per_mwh": 0.0,
}


def value_of(key: str, parameters: Parameters) -> float:
    entry = parameters.entries.get(key)
    return _NEUTRAL[key.rpartition(".")[2]] if entry is None else float(entry.value)


class _Values(dict[str, Amount]):
    """The changed values, and any other as it is first asked for."""

    def __init__(self, changes: Mapping[str, Amount], parameters: Parameters) -> None:
        super().__init__(changes)
        self._parameters = parameters

    def __missing__(self, key: str) -> Amount:
        self[key] = value = value_of(key, self._parameters)
        return value


def coefficients_of(line: Line, parameters: Parameters) -> Coefficients:
    return line.coefficients(_Values({}, parameters).__getitem__)


class Ledger:
    """The lines of a table of `count` plants."""

    def __init__(
        self,
        lines: Iterable[Line],
        count: int,
        parameters: Parameters,
        known: list[Coefficients] | None = None,
    ) -> None:
        """`known` are the lines' coefficients, if they have been worked out before."""
        self.lines, self.count, self._parameters = list(lines), count, parameters
        self._known = self._coefficients({}) if known is None else known
        self._totals: dict[tuple[Effect, ...], Floats] = {}
        self._today: dict[Effect, dict[int, Amount]] = {effect: {} for effect in Effect}
        """For each effect, its coefficient in the lines that have it, by their number."""
        for number, coefficients in enumerate(self._known):
            for effect, coefficient in coefficients.items():
                self._today[effect][number] = coefficient

    def _weighted_sum(self, coefficients: Floats) -> Floats:
        """A short table is quickest as a matrix. For a long one, making that takes too long."""
        if self.count <= _SHORT:
            # Unlike a matrix product, this starts no threads, and sums every plant in one order.
            return np.asarray(np.einsum("l,lp->p", coefficients, self._quantities))
        total, product = np.zeros(self.count), np.empty(self.count)
        for line, coefficient in zip(self.lines, coefficients.tolist(), strict=True):
            if coefficient:
                total += np.multiply(line.quantity, coefficient, out=product)
        return total

    @cached_property
    def _quantities(self) -> Floats:
        """Lines × plants."""
        return np.array([line.quantity for line in self.lines]).reshape(len(self.lines), self.count)

    def _coefficients(self, changes: Mapping[str, Amount]) -> list[Coefficients]:
        values = _Values(changes, self._parameters).__getitem__
        return [line.coefficients(values) for line in self.lines]

    def total(self, *effects: Effect) -> Floats:
        """For each plant, these effects together."""
        if effects not in self._totals:
            together: list[Any] = [0.0] * len(self.lines)
            for effect in effects:
                for number, coefficient in self._today[effect].items():
                    together[number] += coefficient
            total = self._weighted_sum(np.array(together, dtype=float))
            total.flags.writeable = False
            self._totals[effects] = total
        return self._totals[effects]

    def total_at(self, changes: Mapping[str, Floats], *effects: Effect) -> Floats:
        """Plants × sets of prices. A key that is not in `changes` keeps its value."""
        sets = len(next(iter(changes.values())))
        rows = [np.broadcast_to(_sum_of(c, effects), sets) for c in self._coefficients(changes)]
        return np.asarray(self._quantities.T @ np.array(rows))

    def taken_mwh(self, *carriers: str) -> Floats:
        taken = (
            line.quantity
            for line in self.lines
            if line.exchange and line.exchange.carrier in carriers and not line.exchange.sold
        )
        return sum(taken, np.zeros(self.count))

    def components(self) -> list[Component]:
        return list(dict.fromkeys(line.component for line in self.lines))

    def of(self, wanted: Callable[[Component], bool]) -> "Ledger":
        """The lines of some components alone."""
        kept = [number for number, line in enumerate(self.lines) if wanted(line.component)]
        lines, known = [self.lines[n] for n in kept], [self._known[n] for n in kept]
        return Ledger(lines, self.count, self._parameters, known)


def _sum_of(coefficients: Coefficients, effects: Iterable[Effect]) -> Amount:
    total: Amount = 0.0
    for effect in effects:
        total = total + coefficients.get(effect, 0.0)
    return total
