"""A table of plants after they have been run: each one's design and its yearly energy."""

from dataclasses import dataclass

import numpy as np

from heatfront.base.arrays import Floats, Series, is_no_amount
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import OWN_HEAT, Exchange, Side, Technology
from heatfront.model.designs import Designs
from heatfront.model.exchanges import Timing, exchanged
from heatfront.model.table import Table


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
    heat_dumped_mwh: Floats
    """Through a cooler."""
    store_cycled_mwh: Floats
    """Put in and taken out. Only optimal operation counts it, and only that charges for it."""
    timing: dict[Timing, Floats]
    """What using a carrier in these very hours adds, in € or kg, to using it at its mean factor."""

    def __len__(self) -> int:
        return len(self.designs)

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
