"""A table of plants after they have been run: each one's design and its yearly energy."""

from dataclasses import dataclass

import numpy as np

from heatfront.base.arrays import Floats, Series, is_no_amount, no_amount
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import OWN_HEAT, Exchange, Side, Technology
from heatfront.model.designs import Designs
from heatfront.model.exchanges import Timing, exchanged
from heatfront.model.table import Table


def nothing_cooled(count: int, parameters: Parameters) -> Series:
    """The `cooled_mwh` of plants, or the `cooled_kw` of hours, that dump no heat."""
    heaters = parameters.technologies.making("heat") if parameters.value("heat.cooler") else ()
    return {unit.name: no_amount(count) for unit in heaters}


@dataclass(frozen=True, eq=False)
class Flows(Table):
    designs: Designs
    output_mwh: Series
    """Of every technology but the stores. A field's is net of what was dumped."""
    input_mwh: Series
    """Of every technology whose input changes by the hour."""
    demand_mwh: dict[Side, Floats]
    unmet_mwh: dict[Side, Floats]
    store_loss_mwh: Floats
    solar_dumped_mwh: Floats
    cooled_mwh: Series
    """With a cooler: how much of each unit's heat it dumped. Without one, this is empty."""
    store_cycled_mwh: Floats
    """Put in and taken out. Only optimal operation counts it, and only that charges for it."""
    timing: dict[Timing, Floats]
    """What using a carrier in these very hours adds, in € or kg, to using it at its mean factor."""

    def __len__(self) -> int:
        return len(self.designs)

    @property
    def heat_dumped_mwh(self) -> Floats:
        return sum(self.cooled_mwh.values(), no_amount(len(self)))

    def delivered_mwh(self, name: str) -> Floats:
        """A unit's output, less what of it was dumped."""
        output = self.output_mwh[name]
        return output - self.cooled_mwh[name] if name in self.cooled_mwh else output

    def supplied_mwh(self, side: Side) -> Floats:
        demand = self.demand_mwh[side]
        if is_no_amount(self.unmet_mwh[side]):
            return demand
        supplied = demand - self.unmet_mwh[side]
        # Where all is unmet, the two sums differ by rounding, which must not become a divisor.
        return np.where(supplied > 1e-9 * demand, supplied, 0)

    def exchanged_mwh(self, unit: Technology, parameters: Parameters) -> dict[Exchange, Floats]:
        if not unit.exchanges:
            return {}
        return exchanged(unit, self.output_mwh[unit.name], self.input_mwh, parameters)

    def drive_mwh(self, parameters: Parameters) -> Floats:
        """The plant's own heat that its chillers take."""
        drive = np.zeros(len(self))
        for unit in parameters.technologies.making("cold"):
            for exchange, mwh in self.exchanged_mwh(unit, parameters).items():
                drive += mwh if exchange.carrier == OWN_HEAT else 0
        return drive
