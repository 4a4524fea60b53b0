"""Plants whose flows bend between two nodes, where a straight line will not do.

A seasonal store that just lasts the winter at one demand needs its peak unit at the next. Few
plants do that, but they are very clean, so the little that is missed is a large share of their CO2.
Those that reach the front are simulated, from the hours that the cube carries.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from heatfront.appraisal.figures import totals
from heatfront.catalogue.entries import technologies, with_role
from heatfront.columns import Columns, Indices, Mask, take
from heatfront.cube import REFERENCE_MWH
from heatfront.cube.hours import read_drivers
from heatfront.cube.interpolate import alpha_neighbours
from heatfront.cube.manifest import StoredSite
from heatfront.planning.case import Case

# A plant is in doubt if one of its flows more than doubles from one node to the next, and its CO2
# changes by more than this share.
_CO2_CHANGE = 0.008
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
        if _between_nodes_or_from_guide(leaps).any():
            flat = {name: column.ravel() for name, column in nodes.items()}
            co2 = totals(flat, self.case.parameters)["co2_kg_per_mwh"].reshape(leaps.shape)
            a, b = co2[_FIRST], co2[_SECOND]
            leaps &= np.abs(a - b) > _CO2_CHANGE * np.minimum(np.abs(a), np.abs(b))
        return _between_nodes_or_from_guide(leaps)


def _between_nodes_or_from_guide(leaps: Mask) -> Mask:
    return np.asarray(leaps[0] | (leaps[1] & leaps[2]))
