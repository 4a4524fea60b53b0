"""One system's year, in the same terms whatever it came from."""

from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any

import numpy as np

from heatfront.base.arrays import Floats, Series
from heatfront.indicators.equipment import Unit
from heatfront.indicators.indicator import unavailable
from heatfront.indicators.request import Side
from heatfront.inputs.calendar import HOURS

# The series that are bought, and the carrier of each.
PURCHASES = {
    "power_import": "electricity",
    "gas": "gas",
    "biomass": "biomass",
    "other_fuel": "other_fuel",
    "heat_import": "heat",
}


@dataclass
class System:
    """`series` are in kW, by the names of the meters.

    `known` holds yearly figures that the source has worked out itself, and that stand as they are.
    """

    name: str
    label: str
    keys: Side
    series: Series = field(default_factory=dict)
    known: dict[str, float] = field(default_factory=dict)
    prices: Series = field(default_factory=dict)
    """Hourly €/MWh, for `import` and `export`."""
    units: tuple[Unit, ...] = ()
    step_hours: float = 1
    year: int | None = None

    def kw(self, name: str) -> Floats:
        if name not in self.series:
            where = f"{self.name}.meters.{name}"
            raise unavailable(
                f"It needs {where}."
                if self.keys.meters or not self.series
                else f"It needs {name.replace('_', ' ')}, which is not known for the {self.name}."
            )
        return self.series[name]

    def mwh(self, name: str) -> float:
        return float(self.kw(name).sum() * self.step_hours / 1000)

    def need(self, key: str) -> float:
        """A number among the side's keys, by dotted name."""
        value: Any = attrgetter(key)(self.keys)
        if value is None:
            table = key.partition(".")[0]
            is_empty = "." in key and not getattr(self.keys, table).model_fields_set
            raise unavailable(f"It needs {self.name}.{table if is_empty else key}.")
        return float(value)

    def covering_kw(self, carrier: str) -> Floats:
        """What the site can cover by itself in each step, with the help of its stores."""
        if f"{carrier}_covered" in self.series:
            return self.series[f"{carrier}_covered"]
        production = self.kw(f"{carrier}_production")
        if f"{carrier}_import" in self.series:
            bought = self.kw(f"{carrier}_import")
            return np.where(
                bought > 0,
                self.kw(f"{carrier}_use") - bought,
                np.maximum(production, self.kw(f"{carrier}_use")),
            )
        return production

    def net_load_kw(self, carrier: str) -> Floats:
        """What is left to the dispatchable units."""
        use = self.kw(f"{carrier}_use")
        has_own = {f"{carrier}_production", f"{carrier}_covered"} & self.series.keys()
        return use - self.covering_kw(carrier) if has_own else use

    def own_use_mwh(self, carrier: str) -> float:
        """Own production that reaches the use."""
        if f"{carrier}_own_mwh" in self.known:
            return self.known[f"{carrier}_own_mwh"]
        covered = np.minimum(self.kw(f"{carrier}_use"), self.covering_kw(carrier))
        return float(covered.sum() * self.step_hours / 1000)

    def kept_mwh(self, carrier: str) -> float:
        """Own production that is neither exported nor thrown away. A store's losses are in it."""
        produced = self.mwh(f"{carrier}_production")
        gone = [name for name in (f"{carrier}_export", f"{carrier}_spilled") if name in self.series]
        return produced - sum(map(self.mwh, gone)) if gone else self.own_use_mwh(carrier)

    def purchases_mwh(self) -> dict[str, float]:
        bought = {
            carrier: self.mwh(name) for name, carrier in PURCHASES.items() if name in self.series
        }
        if not bought:
            raise unavailable(f"It needs what the {self.name} buys: {', '.join(PURCHASES)}.")
        return bought

    def hourly_kw(self, name: str) -> Floats:
        means: Floats = self.kw(name).reshape(HOURS, -1).mean(axis=1)
        return means
