"""The cost of plants at other prices."""

from collections.abc import Mapping

from heatfront.appraisal.figures import Appraisal
from heatfront.base.arrays import Floats
from heatfront.model.case import Case
from heatfront.model.flows import Flows
from heatfront.operation.ways import moves_flows


class Repricing:
    def __init__(self, case: Case, flows: Flows) -> None:
        self._case, self._flows = case, flows
        self._frozen = Appraisal(flows, case.parameters)
        self._moves: dict[str, bool] = {}

    def moves_flows(self, key: str) -> bool:
        if key not in self._moves:
            self._moves[key] = moves_flows(key, self._flows.designs, self._case.parameters)
        return self._moves[key]

    def lcoe(self, changes: Mapping[str, Floats]) -> Floats:
        """Plants × sets of prices. A key that is not in `changes` keeps its value."""
        for key in filter(self.moves_flows, changes):
            raise ValueError(f"{key} moves the flows, so they cannot be priced again as they are.")
        return self._frozen.lcoe_at(changes)
