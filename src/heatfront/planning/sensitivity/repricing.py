"""The cost of plants at other prices. Those whose operation follows a price are run again."""

from collections.abc import Mapping

import numpy as np

from heatfront.appraisal.figures import Appraisal
from heatfront.base.arrays import Floats
from heatfront.model.case import Case
from heatfront.model.flows import Flows
from heatfront.operation.ways import moves_flows, run


class Repricing:
    """A key that is not among the `changes` keeps its value."""

    def __init__(self, case: Case, flows: Flows) -> None:
        self._case, self._designs = case, flows.designs
        self.today = Appraisal(flows, case.parameters)

    def moves_flows(self, key: str) -> bool:
        return moves_flows(key, self._designs, self._case.parameters)

    def run_again(self, changes: Mapping[str, float]) -> Appraisal:
        parameters = self._case.parameters.with_values(changes)
        return Appraisal(run(self._case.drivers, self._designs, parameters), parameters)

    def lcoe(self, changes: Mapping[str, Floats]) -> Floats:
        """Plants × sets of prices."""
        if not any(map(self.moves_flows, changes)):
            return self.today.lcoe_at(changes)
        sets = zip(*(values.tolist() for values in changes.values()), strict=True)
        runs = (self.run_again(dict(zip(changes, values, strict=True))) for values in sets)
        return np.column_stack([figures.lcoe_eur_per_mwh for figures in runs])
