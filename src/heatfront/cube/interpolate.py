"""Flows at any demand within the nodes.

Per unit of demand, a plant changes with alpha only through its store's losses, which go as
alpha^(-1/3). Interpolating in that coordinate lets a few nodes span a wide range.

Along beta there are kinks: the absorption chiller's draw lifts a flat summer load over the biomass
boiler's minimum. They lie at much the same beta for every alpha, so closely spaced guide nodes at
one alpha tell how far the straight line is off at all of them.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import reduce
from math import isclose
from operator import iadd
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatfront.catalogue.entries import technologies
from heatfront.columns import Columns, Floats, Indices, row_count
from heatfront.cube import REFERENCE_MWH
from heatfront.cube.manifest import StoredSite
from heatfront.cube.reader import is_absent, read_node
from heatfront.cube.recipe import NODE_TOLERANCE, Recipe


def interpolate(folder: Path, site: StoredSite, heat_mwh: float, cold_mwh: float) -> Columns:
    """The same table that live search gives."""
    alpha, beta = heat_mwh / REFERENCE_MWH, cold_mwh / heat_mwh
    weights = node_weights(site.recipe, alpha, beta)
    nodes = [_node(folder, site, node) for node in weights]
    scales = [weight * alpha / node[0] for node, weight in weights.items()]
    # Only peak units are sized by need. The rest are in step with the demand, so one node will do.
    first_alpha, first_beta = next(iter(weights))
    in_step = {
        t.size_key: alpha / first_alpha * (beta / first_beta if beta and t.role == "chiller" else 1)
        for t in technologies().values()
        if t.role != "peak"
    }
    demand = {"heat_demand_mwh": heat_mwh, "cold_demand_mwh": cold_mwh}
    amounts = [name for name, column in nodes[0].items() if column.dtype != bool]
    # One piece of memory, which the allocator then keeps: touching fresh pages is slow.
    table = dict(zip(amounts, np.empty((len(amounts), row_count(nodes[0]))), strict=True))
    for name, out in table.items():
        if name in demand:
            out[:] = demand[name]
        elif name in in_step:
            _blend([nodes[0][name]], [in_step[name]], out)
        else:
            _blend([node[name] for node in nodes], scales, out)
    return {name: table[name] if name in table else c.copy() for name, c in nodes[0].items()}


def _blend(columns: list[NDArray[Any]], scales: list[float], out: Floats) -> None:
    """Summed in the cube's own 32 bits, which is several times quicker. On a node it is exact."""
    largest = max(scales)
    terms = (
        column * np.float32(scale / largest)
        for column, scale in zip(columns, scales, strict=True)
        if not is_absent(column)
    )
    total = reduce(iadd, terms, np.float32(0))
    # The guides' correction can take a flow that is all but zero a hair below it.
    np.multiply(np.maximum(total, 0) if min(scales) < 0 else total, np.float64(largest), out=out)


def alpha_neighbours(
    folder: Path, site: StoredSite, heat_mwh: float, cold_mwh: float, rows: Indices
) -> Columns:
    """Some plants at the nearest beta, scaled to a demand. Each column has three rows: for the
    alphas below and above it, and for the one whose guides correct it. Where there is no such
    alpha, the nearest stands in."""
    alpha = heat_mwh / REFERENCE_MWH
    beta, _ = max(_neighbours(cold_mwh / heat_mwh, site.recipe.beta), key=lambda pair: pair[1])
    around = [node for node, _ in _neighbours(alpha, site.recipe.alpha, _loss_scale)]
    guide = around[0] if isclose(beta, cold_mwh / heat_mwh) else site.recipe.guide_alpha
    alphas = (around[0], around[-1], guide)
    nodes = [_node(folder, site, (node, beta)) for node in alphas]
    names = [name for name, column in nodes[0].items() if column.dtype != bool]
    picked = np.array([[node[name][rows] for node in nodes] for name in names])
    return dict(zip(names, picked * (alpha / np.array(alphas))[:, None], strict=True))


def _node(folder: Path, site: StoredSite, node: tuple[float, float]) -> Columns:
    return read_node(folder, site.nodes[node])


def _loss_scale(alpha: float) -> float:
    return float(alpha ** (-1 / 3))


def node_weights(recipe: Recipe, alpha: float, beta: float) -> dict[tuple[float, float], float]:
    """The weight of each (alpha, beta) node, for flows per unit of demand. They sum to one."""
    weights: dict[tuple[float, float], float] = defaultdict(float)
    for node_beta, beta_weight in _neighbours(beta, recipe.beta):
        for node_alpha, alpha_weight in _neighbours(alpha, recipe.alpha, _loss_scale):
            weights[node_alpha, node_beta] += alpha_weight * beta_weight
        weights[recipe.guide_alpha, node_beta] -= beta_weight
    for node_beta, beta_weight in _neighbours(beta, sorted([*recipe.beta, *recipe.guide_betas])):
        weights[recipe.guide_alpha, node_beta] += beta_weight
    return {node: weight for node, weight in weights.items() if abs(weight) > 1e-12}


def _neighbours(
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
