"""The cost of plants at other prices. Those whose operation follows a price are run again."""

from collections.abc import Mapping

import numpy as np

from heatfront.appraisal.figures import Appraisal
from heatfront.base.arrays import Floats
from heatfront.base.threads import on_every_core, thread_count
from heatfront.model.case import Case
from heatfront.model.designs import Designs
from heatfront.model.flows import Flows
from heatfront.operation.ways import moves_flows, run


def run_at(case: Case, designs: Designs, changes: Mapping[str, float]) -> Appraisal:
    parameters = case.parameters.with_values(changes)
    return Appraisal(run(case.drivers, designs, parameters), parameters)


class Repricing:
    """A key that is not among the `changes` keeps its value."""

    def __init__(self, case: Case, flows: Flows) -> None:
        self._case, self._designs = case, flows.designs
        self.today = Appraisal(flows, case.parameters)

    def moves_flows(self, key: str) -> bool:
        return moves_flows(key, self._designs, self._case.parameters)

    def run_again(self, changes: Mapping[str, float]) -> Appraisal:
        return run_at(self._case, self._designs, changes)

    def lcoe(self, changes: Mapping[str, Floats]) -> Floats:
        """Plants × sets of prices."""
        if not any(map(self.moves_flows, changes)):
            return self.today.lcoe_at(changes)
        sets = list(zip(*(values.tolist() for values in changes.values()), strict=True))

        def at(values: tuple[float, ...]) -> Floats:
            return self.run_again(dict(zip(changes, values, strict=True))).lcoe_eur_per_mwh

        # One run shares its plants among the cores, so only a few plants would leave some idle.
        if len(self._designs) < thread_count():
            return np.column_stack(on_every_core(at, sets))
        return np.column_stack([at(values) for values in sets])
