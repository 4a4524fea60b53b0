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
from dataclasses import replace
from functools import reduce
from math import isclose
from operator import iadd
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatfront.base.arrays import Floats, Indices, is_no_amount, no_amount
from heatfront.catalogue.technologies import SIDES, technologies
from heatfront.cube import REFERENCE_MWH
from heatfront.cube.manifest import StoredSite
from heatfront.cube.reader import read_node
from heatfront.cube.recipe import NODE_TOLERANCE, Recipe
from heatfront.model.flows import Flows


def interpolate(folder: Path, site: StoredSite, heat_mwh: float, cold_mwh: float) -> Flows:
    """The same table that live search gives."""
    alpha, beta = heat_mwh / REFERENCE_MWH, cold_mwh / heat_mwh
    weights = node_weights(site.recipe, alpha, beta)
    nodes = [_node(folder, site, node) for node in weights]
    scales = [weight * alpha / node[0] for node, weight in weights.items()]
    first, (first_alpha, first_beta) = nodes[0], next(iter(weights))
    # One piece of memory, which the allocator then keeps: touching fresh pages is slow.
    room = iter(np.empty((len(first.columns()), len(first))))

    def blended(columns: list[NDArray[Any]], scales: list[float] = scales) -> NDArray[Any]:
        if columns[0].dtype == object or all(map(is_no_amount, columns)):
            return columns[0]
        return _blend(columns, scales, next(room))

    # The units that are not sized by need are in step with the demand, so one node will do.
    by_need = ("peak", "base") if site.recipe.is_selected else ("peak",)
    in_step = {
        t.name: alpha / first_alpha * (beta / first_beta if beta and t.makes == "cold" else 1)
        for t in technologies()
        if t.role not in by_need
    }
    sizes = {name: blended([first.designs.sizes[name]], [by]) for name, by in in_step.items()}
    unsized = dict.fromkeys(in_step, no_amount(len(first)))
    flows = Flows.combine(
        [replace(n, designs=n.designs.with_sizes(unsized), demand_mwh={}) for n in nodes], blended
    )
    demand = {
        side: np.full(len(first), mwh)
        for side, mwh in zip(SIDES, (heat_mwh, cold_mwh), strict=True)
    }
    return replace(flows, designs=flows.designs.with_sizes(sizes), demand_mwh=demand)


def _blend(columns: list[NDArray[Any]], scales: list[float], out: Floats) -> Floats:
    """Summed in the cube's own 32 bits, which is several times quicker. On a node it is exact."""
    largest = max(scales)
    terms = (
        column * np.float32(scale / largest)
        for column, scale in zip(columns, scales, strict=True)
        if not is_no_amount(column)
    )
    total = reduce(iadd, terms, np.float32(0))
    # The guides' correction can take a flow that is all but zero a hair below it.
    np.multiply(np.maximum(total, 0) if min(scales) < 0 else total, np.float64(largest), out=out)
    return out


def alpha_neighbours(
    folder: Path, site: StoredSite, heat_mwh: float, cold_mwh: float, rows: Indices
) -> Flows:
    """Some plants at the nearest beta, scaled to a demand, three times over.

    They come first as at the alpha below it, then above it, and last as at the alpha whose guides
    correct it. Where there is no such alpha, the nearest stands in.
    """
    alpha = heat_mwh / REFERENCE_MWH
    beta, _ = max(_neighbours(cold_mwh / heat_mwh, site.recipe.beta), key=lambda pair: pair[1])
    around = [node for node, _ in _neighbours(alpha, site.recipe.alpha, _loss_scale)]
    guide = around[0] if isclose(beta, cold_mwh / heat_mwh) else site.recipe.guide_alpha
    alphas = (around[0], around[-1], guide)
    nodes = [_node(folder, site, (node, beta)) for node in alphas]
    scales = np.repeat(alpha / np.array(alphas), len(rows))

    def picked(columns: list[NDArray[Any]]) -> NDArray[Any]:
        joined = np.concatenate([column[rows] for column in columns])
        return joined if joined.dtype == object else joined * scales

    return Flows.combine(nodes, picked)


def _node(folder: Path, site: StoredSite, node: tuple[float, float]) -> Flows:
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
