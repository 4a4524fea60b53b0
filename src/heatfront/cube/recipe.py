"""Everything that decides a site's rows, and whether those rows can answer a request."""

import json
from collections.abc import Mapping
from functools import cached_property
from hashlib import sha256
from itertools import pairwise
from typing import Any

from heatfront.base.schema import Model
from heatfront.cube import REFERENCE_MWH

# A demand this close to a node is on it: 0.1 × 3 is not quite 0.3.
NODE_TOLERANCE = 1e-9
SELECTED = "selected_sha256"
"""The only key of the only family, in a recipe of selected plants."""


def checksum(content: Any) -> str:
    return sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


class Recipe(Model):
    """Plain JSON throughout, so that any later release can read it from a manifest."""

    model_version: int
    weather_sha256: str
    physics: dict[str, Any]
    alpha: tuple[float, ...]
    beta: tuple[float, ...]
    beta_steps: int
    families: tuple[dict[str, Any], ...]

    @cached_property
    def fingerprint(self) -> str:
        return checksum(self.model_dump(mode="json"))

    @property
    def is_selected(self) -> bool:
        return any(SELECTED in family for family in self.families)

    @property
    def guide_alpha(self) -> float:
        """The alpha at which the gaps between betas are filled in: the one nearest to 1."""
        return min(self.alpha, key=lambda alpha: max(alpha, 1 / alpha))

    @property
    def guide_betas(self) -> list[float]:
        gaps = [(low, high) for low, high in pairwise(self.beta) if low > 0]
        steps = range(1, self.beta_steps)
        return [low + (high - low) * step / self.beta_steps for low, high in gaps for step in steps]

    def gap_in_demand(self, heat_mwh: float, cold_mwh: float) -> str | None:
        """Why this demand lies outside the nodes, or None if it lies within them."""
        if not _within(heat_mwh / REFERENCE_MWH, self.alpha):
            low, high = (alpha * REFERENCE_MWH / 1000 for alpha in (self.alpha[0], self.alpha[-1]))
            return f"it covers {low:,g} to {high:,g} GWh of heat, not {heat_mwh / 1000:,g}"
        cooled = [beta for beta in self.beta if beta > 0]
        if _within(cold_mwh / heat_mwh, cooled) if cold_mwh else 0 in self.beta:
            return None
        covered = ["no cold"] * (0 in self.beta)
        if cooled:
            covered.append(f"cold of {cooled[0]:g} to {cooled[-1]:g} times the heat")
        return f"it covers {', or '.join(covered)}, not {cold_mwh / heat_mwh:.3g} times the heat"

    def gap_in_physics(self, wanted: Mapping[str, Any]) -> str | None:
        """The first of these values that the rows were not simulated with, if any."""
        for key, value in wanted.items():
            built = self.physics.get(key)
            if built != value:
                had = "without it" if built is None else f"with {_shown(built)}"
                return f"{key} is {_shown(value)}, and it was built {had}"
        return None


def _shown(value: Any) -> str:
    if value is None:
        return "not set"
    return f"{value:g}" if isinstance(value, float) else json.dumps(value)


def _within(value: float, nodes: tuple[float, ...] | list[float]) -> bool:
    slack = 1 + NODE_TOLERANCE
    return bool(nodes) and nodes[0] / slack <= value <= nodes[-1] * slack
