"""Flows at any demand within the nodes.

Per unit of demand, a plant changes with alpha only through its store's losses, which go as
alpha^(-1/3). Interpolating in that coordinate lets a few nodes span a wide range.

Along beta there are kinks: the absorption chiller's draw lifts a flat summer load over the biomass
boiler's minimum. They lie at much the same beta for every alpha, so closely spaced guide nodes at
one alpha tell how far the straight line is off at all of them.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import compress
from math import isclose
from operator import or_
from pathlib import Path

import numpy as np

from heatfront.base.arrays import Floats, Indices, Mask
from heatfront.catalogue.technologies import SIDES, technologies
from heatfront.cube import REFERENCE_MWH
from heatfront.cube.columns import Node, flows_from
from heatfront.cube.manifest import StoredSite
from heatfront.cube.reader import read_node
from heatfront.cube.recipe import NODE_TOLERANCE, Recipe
from heatfront.model.flows import Flows
from heatfront.model.naming import DEMAND_KEYS

At = tuple[float, float]
"""A node's alpha and beta."""
_ROWS_AT_ONCE = 6


def interpolate(folder: Path, site: StoredSite, heat_mwh: float, cold_mwh: float) -> Flows:
    """The same table that live search gives."""
    alpha, beta = heat_mwh / REFERENCE_MWH, cold_mwh / heat_mwh
    weights = node_weights(site.recipe, alpha, beta)
    nodes = [_node(folder, site, at) for at in weights]
    first, (first_alpha, first_beta) = nodes[0], next(iter(weights))
    used = compress(first.names, _used_by(nodes))
    rows = {name: first.names.index(name) for name in used if name not in DEMAND_KEYS.values()}

    # The units that are not sized by need are in step with the demand, so one node will do.
    by_need = ("peak", "base") if site.recipe.is_selected else ("peak",)
    columns = {}
    for unit in technologies():
        if unit.role not in by_need and unit.size_key in rows:
            by = alpha / first_alpha * (beta / first_beta if beta and unit.makes == "cold" else 1)
            columns[unit.size_key] = first.amounts[rows.pop(unit.size_key)] * np.float64(by)
    scales = [weight * alpha / at[0] for at, weight in weights.items()]
    columns |= zip(rows, _blend(nodes, list(rows.values()), scales), strict=True)
    for side, mwh in zip(SIDES, (heat_mwh, cold_mwh), strict=True):
        columns[DEMAND_KEYS[side]] = np.full(len(first.dispatch), mwh)
    return flows_from(columns, first.dispatch)


def _blend(nodes: list[Node], rows: list[int], scales: list[float]) -> Iterator[Floats]:
    """Summed in the cube's own 32 bits, which is several times quicker. On a node it is exact."""
    largest = max(scales)
    (first, by), *others = zip(nodes, (np.float32(s / largest) for s in scales), strict=True)
    for run in _runs(rows):
        total = first.amounts[run] * by
        term = np.empty_like(total)
        for node, scale in others:
            total += np.multiply(node.amounts[run], scale, out=term)
        # The guides' correction can take a flow that is all but zero a hair below it.
        wide = total.clip(0, np.inf, out=total).astype(float)
        wide *= largest
        yield from wide


def _runs(rows: list[int]) -> Iterator[slice]:
    """Neighbouring rows together, but few enough to stay in the processor's cache."""
    start = 0
    for end in range(1, len(rows) + 1):
        if end == len(rows) or rows[end] != rows[end - 1] + 1 or end - start == _ROWS_AT_ONCE:
            yield slice(rows[start], rows[end - 1] + 1)
            start = end


def at_nodes(
    folder: Path, site: StoredSite, nodes: Sequence[At], heat_mwh: float, rows: Indices
) -> Flows:
    """Some plants as they are at each of these nodes in turn, scaled to a yearly heat."""
    stored = [_node(folder, site, at) for at in nodes]
    scales = np.array([[heat_mwh / REFERENCE_MWH / alpha] for alpha, _ in nodes])
    amounts = np.stack([node.amounts.take(rows, axis=1) for node in stored], axis=1)
    is_used = _used_by(stored)
    scaled = amounts[is_used].astype(float)
    scaled *= scales
    names = compress(stored[0].names, is_used)
    columns = zip(names, scaled.reshape(len(scaled), -1), strict=True)
    return flows_from(dict(columns), np.tile(stored[0].dispatch[rows], len(nodes)))


def _used_by(nodes: list[Node]) -> Mask:
    return reduce(or_, (node.is_used for node in nodes))


def _node(folder: Path, site: StoredSite, at: At) -> Node:
    return read_node(folder, site.nodes[at])


def loss_scale(alpha: float) -> float:
    return float(alpha ** (-1 / 3))


def node_weights(recipe: Recipe, alpha: float, beta: float) -> dict[At, float]:
    """The weight of each (alpha, beta) node, for flows per unit of demand. They sum to one."""
    weights: dict[At, float] = defaultdict(float)
    for node_beta, beta_weight in neighbours(beta, recipe.beta):
        for node_alpha, alpha_weight in neighbours(alpha, recipe.alpha, loss_scale):
            weights[node_alpha, node_beta] += alpha_weight * beta_weight
        weights[recipe.guide_alpha, node_beta] -= beta_weight
    for node_beta, beta_weight in neighbours(beta, sorted([*recipe.beta, *recipe.guide_betas])):
        weights[recipe.guide_alpha, node_beta] += beta_weight
    return {node: weight for node, weight in weights.items() if abs(weight) > 1e-12}


def neighbours(
    value: float, nodes: Sequence[float], coordinate: Callable[[float], float] = float
) -> list[tuple[float, float]]:
    """The node at `value`, or the two around it, each with its weight."""
    for node in nodes:
        if isclose(value, node, rel_tol=2 * NODE_TOLERANCE):
            return [(node, 1.0)]
    above = bisect(nodes, value)
    if not 0 < above < len(nodes) or nodes[above - 1] == 0:
        raise ValueError(f"{value} lies outside the nodes, and the cube never extrapolates.")
    low, high = nodes[above - 1], nodes[above]
    share = (coordinate(value) - coordinate(low)) / (coordinate(high) - coordinate(low))
    return [(low, 1 - share), (high, share)]
