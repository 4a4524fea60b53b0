"""New plants to try, made from those on the front."""

import numpy as np

from heatfront.catalogue.entries import Technology, technologies, with_role
from heatfront.columns import Columns, Floats, Indices, Mask, row_count, take
from heatfront.cube.families import choices_that_matter, size_at_step_one
from heatfront.engine.choices import CHOICES
from heatfront.planning.case import Case

PLANNED_PEAK = "peak_planned_kw"
# How far past the grid's largest size a unit may grow. The clean end has no bound of its own.
_REACH = 1.25
# A unit below this share of its step of one is dropped.
_SMALLEST_STEP = 0.01


class Variation:
    """Varies sizes on a logarithmic scale, and now and then the plant's make-up."""

    def __init__(self, case: Case, grid: Columns, seed: int) -> None:
        self._case = case
        self._rng = np.random.default_rng(seed)
        free = [
            t for n, t in technologies().items() if n in case.allowed and n not in case.existing
        ]
        self._peaks = [t for t in free if t.role == "peak"]
        self._closes_cold = any(t.name == "compression_chiller" for t in free)
        self._units = [t for t in free if t.role != "peak" and t.name != "compression_chiller"]
        self._one = {
            t.name: size_at_step_one(t, case.drivers, case.parameters) for t in self._units
        }
        self._largest = {t.name: self._largest_size(t, grid) for t in self._units}

    def _largest_size(self, unit: Technology, grid: Columns) -> float:
        case = self._case
        offered_kw = case.drivers.supply.get(f"{unit.name}_available_kw")
        bounds = [
            _REACH * max(float(grid[unit.size_key].max()), self._one[unit.name]),
            case.parameters.value(unit.key(f"max_{unit.size}")),
            case.scenario.search.max_collector_m2 if unit.role == "collector" else None,
            self._one[unit.name] if unit.role == "chiller" else None,
            None if offered_kw is None else offered_kw.max(),
        ]
        return float(min(bound for bound in bounds if bound is not None))

    def children(self, front: Columns, parents: Indices, stride: float) -> Columns:
        """One new plant for each parent. `stride` is the typical relative change of a size."""
        names = [*(t.size_key for t in technologies().values()), *CHOICES]
        plants = take({name: front[name] for name in names}, parents)
        plants[PLANNED_PEAK] = sum(plants[unit.size_key] for unit in self._peaks) + np.zeros(
            len(parents)
        )
        self._step_along_front(plants, front, parents)
        self._jitter(plants, stride)
        self._change_make_up(plants)
        return self._made_valid(plants)

    def _some(self, plants: Columns, share: float) -> Mask:
        return self._rng.random(row_count(plants)) < share

    def _step_along_front(self, plants: Columns, front: Columns, parents: Indices) -> None:
        """The difference between two neighbours on the front is a direction known to pay."""
        count, last = len(parents), row_count(front) - 1
        reach = max(2, last // 15)
        other = np.clip(parents + self._rng.integers(-reach, reach + 1, count), 0, last)
        share = self._rng.uniform(-0.6, 1.0, count) * self._some(plants, 0.5)
        for unit in self._units:
            own, theirs = plants[unit.size_key], front[unit.size_key][other]
            plants[unit.size_key] = np.where(
                (own > 0) & (theirs > 0), own + share * (theirs - own), own
            )

    def _jitter(self, plants: Columns, stride: float) -> None:
        count = row_count(plants)
        sigma = stride * np.exp(self._rng.normal(0, 0.9, count))
        for unit in self._units:
            # Cost is much more sensitive to a base unit's size than to a store's or a chiller's.
            scale = 0.5 if unit.role == "base" else 1.0 if unit.role == "collector" else 1.5
            factor = np.exp(self._rng.normal(0, 1, count) * sigma * scale)
            plants[unit.size_key] = plants[unit.size_key] * np.where(
                self._some(plants, 0.5), factor, 1
            )
        plants[PLANNED_PEAK] *= np.exp(self._rng.normal(-0.5, 1, count) * 2 * sigma)

    def _change_make_up(self, plants: Columns) -> None:
        count = row_count(plants)
        for name in CHOICES:
            plants[name] = plants[name] ^ self._some(plants, 0.04)
        for unit in self._units:
            size = plants[unit.size_key]
            least = 2 * _SMALLEST_STEP * self._one[unit.name]
            new = least * (self._largest[unit.name] / (least or 1)) ** self._rng.random(count)
            toggled = self._some(plants, 0.025)
            plants[unit.size_key] = np.where(toggled, np.where(size > 0, 0, new), size)
            if unit.role == "store":
                for name in ("charge_ahead", "cycle_biomass"):
                    plants[name] = plants[name] | (toggled & (size == 0))
        for role in ("collector", "store"):
            self._keep_one(plants, [unit for unit in self._units if unit.role == role])

    def _keep_one(self, plants: Columns, kinds: list[Technology]) -> None:
        """A plant has one kind of field and one of store. Now and then it takes another kind."""
        if not kinds:
            return
        one = np.array([[self._one[unit.name] or 1.0] for unit in kinds])
        steps = np.array([plants[unit.size_key] for unit in kinds]) / one
        drawn = self._rng.integers(len(kinds), size=row_count(plants))
        kind = np.where(self._some(plants, 0.06), drawn, steps.argmax(axis=0))
        for index, unit in enumerate(kinds):
            plants[unit.size_key] = np.where(
                kind == index, steps.max(axis=0) * self._one[unit.name], 0
            )

    def _made_valid(self, plants: Columns) -> Columns:
        count = row_count(plants)
        for unit in self._units:
            size: Floats = np.minimum(plants[unit.size_key], self._largest[unit.name])
            least = self._case.parameters.value(unit.key(f"smallest_{unit.size}")) or 0
            kept = size > max(_SMALLEST_STEP * self._one[unit.name], least / 2)
            plants[unit.size_key] = np.where(kept, np.maximum(size, least), 0)
        if self._peaks:
            sizes = np.array([plants[unit.size_key] for unit in self._peaks])
            drawn = self._rng.integers(len(self._peaks), size=count)
            kind = np.where(
                self._some(plants, 0.05) | ~sizes.any(axis=0), drawn, sizes.argmax(axis=0)
            )
            for index, unit in enumerate(self._peaks):
                plants[unit.size_key] = np.where(kind == index, np.inf, 0)
        elif not self._case.existing.keys() & {unit.name for unit in with_role("peak")}:
            # Sized like any peak unit, it shows which plants can do without one.
            plants[with_role("peak")[0].size_key] = np.full(count, np.inf)
        cold_kw = self._case.cold.kw.max()
        if self._closes_cold:
            plants["compression_chiller_kw"] = np.maximum(
                cold_kw - plants["absorption_chiller_kw"], 0
            )
        elif "absorption_chiller" in self._one:
            least_kw = cold_kw - plants["compression_chiller_kw"]
            plants["absorption_chiller_kw"] = np.maximum(plants["absorption_chiller_kw"], least_kw)
        return plants | choices_that_matter(
            plants, lambda name: plants[technologies()[name].size_key] > 0
        )
