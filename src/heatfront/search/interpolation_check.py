"""Plants whose flows bend between two nodes, where a straight line will not do.

A seasonal store that just lasts the winter at one demand needs its peak unit at the next. Few
plants do that, but a peak unit is dear, and they are so clean that a little more fuel is a large
share of their CO2. Those that reach the front are simulated, from the hours that the cube carries.
"""

from dataclasses import dataclass
from math import isclose
from pathlib import Path
from typing import ClassVar

import numpy as np

from heatfront.appraisal.figures import Appraisal
from heatfront.base.arrays import Floats, Indices, Mask
from heatfront.catalogue.technologies import OWN_HEAT
from heatfront.cube import REFERENCE_MWH
from heatfront.cube.hours import read_drivers
from heatfront.cube.interpolate import At, at_nodes, loss_scale, neighbours
from heatfront.cube.manifest import StoredSite
from heatfront.model.case import Case
from heatfront.model.designs import Designs, Drafts
from heatfront.model.flows import Flows
from heatfront.search.space import without_idle_units

# A plant is in doubt if one of its flows more than doubles from one node to the next, and its cost
# or CO2 changes by more than the first share; or if its CO2 changes by more than the second.
_CHANGE, _STEEP_CHANGE = 0.008, 0.08
# The pairs that are compared: the alphas below and above, and each of them with the guides' alpha.
_FIRST, _SECOND = [0, 0, 1], [1, 2, 2]


@dataclass(frozen=True)
class InterpolationCheck:
    case: Case
    folder: Path
    site: StoredSite
    cube_rows: Indices
    """For each candidate, its row in the cube's nodes."""
    may_simulate: ClassVar[bool] = True
    """False in a process that is to stay small, and so must not load the simulation."""

    def one(self, flows: Flows, row: Indices) -> Flows:
        """One plant's flows, simulated if they are in doubt."""
        better = self.resimulate(flows, row)
        return better[1] if better else flows.take(row)

    def resimulate(self, flows: Flows, rows: Indices) -> tuple[Indices, Flows] | None:
        """Those of `rows` that are in doubt, and their simulated flows. None if none is."""
        doubted = rows[self._in_doubt(self._at_nodes(rows))]
        return (doubted, self.simulated(flows.designs, doubted)) if len(doubted) else None

    def simulated(self, candidates: Designs, rows: Indices) -> Flows:
        if not self.may_simulate:
            raise RuntimeError("These plants have to be simulated, which this process leaves out.")
        from heatfront.operation.rules.simulate import simulate_drafts

        case, is_selected = self.case, self.site.recipe.is_selected
        designs, nodes = candidates.take(rows), self._at_nodes(rows)
        planned_kw = np.zeros(len(designs))
        for unit in case.technologies.run_by("peak"):
            # A size that is not in step with the demand was found by need, and is found again.
            sizes = _by_node(nodes.designs.sizes[unit.name])
            found = np.ptp(sizes, axis=0) > 1e-6 * sizes.max(axis=0)
            planned_kw += designs.sizes[unit.name] * found * is_selected
            designs = designs.with_sizes(
                {unit.name: np.where(found, np.inf, designs.sizes[unit.name])}
            )
        reference = read_drivers(self.folder, self.site.drivers, self.site.place)
        drivers = reference.scaled(case.heat.mwh / REFERENCE_MWH, case.cold.mwh / REFERENCE_MWH)
        true = simulate_drafts(drivers, Drafts(designs, planned_kw), case.parameters)
        return without_idle_units(case, true) if is_selected else true

    def _at_nodes(self, rows: Indices) -> Flows:
        heat_mwh = self.case.heat.mwh
        return at_nodes(self.folder, self.site, self._compared(), heat_mwh, self.cube_rows[rows])

    def _compared(self) -> list[At]:
        """At the nearest beta: the alphas below and above, and the one whose guides correct it.

        Where there is no such alpha, the nearest stands in.
        """
        recipe, heat_mwh = self.site.recipe, self.case.heat.mwh
        asked = self.case.cold.mwh / heat_mwh
        beta, _ = max(neighbours(asked, recipe.beta), key=lambda pair: pair[1])
        around = [at for at, _ in neighbours(heat_mwh / REFERENCE_MWH, recipe.alpha, loss_scale)]
        guide = around[0] if isclose(beta, asked) else recipe.guide_alpha
        return [(alpha, beta) for alpha in (around[0], around[-1], guide)]

    def _in_doubt(self, nodes: Flows) -> Mask:
        mwh = np.array([_by_node(c) for c in (*nodes.output_mwh.values(), nodes.solar_dumped_mwh)])
        a, b = mwh[:, _FIRST], mwh[:, _SECOND]
        leaps = (np.maximum(a, b) > 2 * np.minimum(a, b)).any(axis=0)
        # Guides correct only the plants whose heat side depends on the cold.
        driven = [nodes.designs.sizes[t.name] for t in self.case.technologies if t.takes(OWN_HEAT)]
        leaps[1:] &= _by_node(np.sum(driven, axis=0))[0] > 0
        figures = Appraisal(nodes, self.case.parameters)
        cost, co2 = _change(figures.lcoe_eur_per_mwh), _change(figures.co2_kg_per_mwh)
        leaps &= np.maximum(cost, co2) > _CHANGE
        return np.asarray(leaps[0] | (leaps[1] & leaps[2]) | (co2[0] > _STEEP_CHANGE))


def _by_node(column: Floats) -> Floats:
    return column.reshape(3, -1)


def _change(column: Floats) -> Floats:
    """For each pair of nodes, as a share of the smaller value."""
    a, b = _by_node(column)[_FIRST], _by_node(column)[_SECOND]
    return np.asarray(np.abs(a - b) / np.maximum(np.minimum(np.abs(a), np.abs(b)), 1e-9))
