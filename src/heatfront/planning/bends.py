"""Plants whose flows bend between two nodes, where a straight line will not do.

A seasonal store that just lasts the winter at one demand needs its peak unit at the next. Few
plants do that, but a peak unit is dear, and they are so clean that a little more fuel is a large
share of their CO2. Those that reach the front are simulated, from the hours that the cube carries.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from heatfront.appraisal.figures import totals
from heatfront.catalogue.entries import technologies, with_role
from heatfront.columns import Columns, Floats, Indices, Mask, take
from heatfront.cube import REFERENCE_MWH
from heatfront.cube.hours import read_drivers
from heatfront.cube.interpolate import alpha_neighbours
from heatfront.cube.manifest import StoredSite
from heatfront.planning.case import Case

# A plant is in doubt if one of its flows more than doubles from one node to the next, and its cost
# or CO2 changes by more than the first share; or if its CO2 changes by more than the second.
_CHANGE, _STEEP_CHANGE = 0.008, 0.08
# The pairs that are compared: the alphas below and above, and each of them with the guides' alpha.
_FIRST, _SECOND = [0, 0, 1], [1, 2, 2]


@dataclass(frozen=True)
class Bends:
    case: Case
    folder: Path
    site: StoredSite
    cube_rows: Indices
    """For each candidate, its row in the cube's nodes."""

    def settle(self, flows: Columns, rows: Indices) -> bool:
        """Replace the flows of those of `rows` that are in doubt. False if none is."""
        case = self.case
        if not len(rows):
            return False
        nodes = alpha_neighbours(
            self.folder, self.site, case.heat.mwh, case.cold.mwh, self.cube_rows[rows]
        )
        doubted = self._in_doubt(nodes)
        if not doubted.any():
            return False
        from heatfront.engine.simulate import simulate

        plants = take(flows, rows[doubted])
        for unit in with_role("peak"):
            # A size that is not in step with the demand was found by need, and is found again.
            sizes = nodes[unit.size_key][:, doubted]
            found = np.ptp(sizes, axis=0) > 1e-6 * sizes.max(axis=0)
            plants[unit.size_key] = np.where(found, np.inf, plants[unit.size_key])
        reference = read_drivers(self.folder, self.site.drivers, self.site.place)
        drivers = reference.scaled(case.heat.mwh / REFERENCE_MWH, case.cold.mwh / REFERENCE_MWH)
        for name, column in simulate(drivers, plants, case.parameters).items():
            flows[name][rows[doubted]] = column
        return True

    def _in_doubt(self, nodes: Columns) -> Mask:
        outputs = [t.output_key for t in technologies().values() if t.role != "store"]
        mwh = np.array([nodes[name] for name in (*outputs, "solar_dumped_mwh")])
        a, b = mwh[:, _FIRST], mwh[:, _SECOND]
        leaps = (np.maximum(a, b) > 2 * np.minimum(a, b)).any(axis=0)
        # Guides correct only the plants whose heat side depends on the cold.
        leaps[1:] &= nodes["absorption_chiller_kw"][0] > 0
        figures = totals({name: c.ravel() for name, c in nodes.items()}, self.case.parameters)
        cost, co2 = (
            _change(figures[name].reshape(leaps.shape))
            for name in ("lcoe_eur_per_mwh", "co2_kg_per_mwh")
        )
        leaps &= np.maximum(cost, co2) > _CHANGE
        return np.asarray(leaps[0] | (leaps[1] & leaps[2]) | (co2[0] > _STEEP_CHANGE))


def _change(at_nodes: Floats) -> Floats:
    """For each pair of nodes, as a share of the smaller value."""
    a, b = at_nodes[_FIRST], at_nodes[_SECOND]
    return np.asarray(np.abs(a - b) / np.maximum(np.minimum(np.abs(a), np.abs(b)), 1e-9))
