"""New plants to try, made from those on the front."""

from dataclasses import dataclass

import numpy as np

from heatfront.base.arrays import Floats, Indices, Mask, Series
from heatfront.catalogue.technologies import Technology
from heatfront.model.case import Case
from heatfront.model.designs import Designs
from heatfront.model.plant import SWITCHES
from heatfront.operation.rules.switches import ABOUT_THE_STORE, switches_that_matter
from heatfront.search.families import size_at_step_one

# How far past a family's largest size a unit may grow. The clean end has no bound of its own.
# Selected plants have grown so far already.
REACH = 1.25
# A unit below this share of its step of one is dropped.
_SMALLEST_STEP = 0.01


@dataclass
class _Draft:
    """New plants while they are being varied."""

    sizes: Series
    switches: dict[str, Mask]
    planned_peak_kw: Floats
    """How much of its peak unit, which is still to be sized, a plant counts on in planning."""

    def __len__(self) -> int:
        return len(self.planned_peak_kw)


class Variation:
    """Varies sizes on a logarithmic scale, and now and then the plant's make-up."""

    def __init__(self, case: Case, grid: Designs, seed: int, reach: float) -> None:
        self._case, self._reach = case, reach
        self._rng = np.random.default_rng(seed)
        units = case.technologies
        free = [t for t in units if t.name in case.allowed and t.name not in case.existing]
        self._absorption, self._compression = units.run_by("absorption", "compression")
        self._peaks = [t for t in free if t.role == "peak"]
        self._closes_cold = self._compression in free
        self._units = [t for t in free if t.role != "peak" and t is not self._compression]
        self._one = {
            t.name: size_at_step_one(t, case.drivers, case.parameters) for t in self._units
        }
        self._largest = {t.name: self._largest_size(t, grid) for t in self._units}

    def _largest_size(self, unit: Technology, grid: Designs) -> float:
        case = self._case
        offered_kw = case.drivers.offered_kw.get(unit.name)
        bounds = [
            max(self._reach * float(grid.sizes[unit.name].max()), REACH * self._one[unit.name]),
            case.parameters.value(unit.sized_key("max")),
            case.scenario.search.max_collector_m2 if unit.role == "collector" else None,
            self._one[unit.name] if unit.role == "chiller" else None,
            None if offered_kw is None else offered_kw.max(),
        ]
        return float(min(bound for bound in bounds if bound is not None))

    def children(self, front: Designs, parents: Indices, stride: float) -> tuple[Designs, Floats]:
        """One new plant for each parent, and the size of peak unit that it is to plan with.

        `stride` is the typical relative change of a size.
        """
        taken = front.take(parents)
        peak_kw = sum((taken.sizes[unit.name] for unit in self._peaks), np.zeros(len(parents)))
        plants = _Draft(dict(taken.sizes), taken.switches(), peak_kw)
        self._step_along_front(plants, front, parents)
        self._jitter(plants, stride)
        self._change_make_up(plants)
        return self._made_valid(plants), plants.planned_peak_kw

    def _some(self, plants: _Draft, share: float) -> Mask:
        return self._rng.random(len(plants)) < share

    def _step_along_front(self, plants: _Draft, front: Designs, parents: Indices) -> None:
        """The difference between two neighbours on the front is a direction known to pay."""
        count, last = len(parents), len(front) - 1
        reach = max(2, last // 15)
        other = np.clip(parents + self._rng.integers(-reach, reach + 1, count), 0, last)
        share = self._rng.uniform(-0.6, 1.0, count) * self._some(plants, 0.5)
        for unit in self._units:
            own, theirs = plants.sizes[unit.name], front.sizes[unit.name][other]
            plants.sizes[unit.name] = np.where(
                (own > 0) & (theirs > 0), own + share * (theirs - own), own
            )

    def _jitter(self, plants: _Draft, stride: float) -> None:
        count = len(plants)
        sigma = stride * np.exp(self._rng.normal(0, 0.9, count))
        for unit in self._units:
            # Cost is much more sensitive to a base unit's size than to a store's or a chiller's.
            scale = 0.5 if unit.role == "base" else 1.0 if unit.role == "collector" else 1.5
            factor = np.exp(self._rng.normal(0, 1, count) * sigma * scale)
            plants.sizes[unit.name] = plants.sizes[unit.name] * np.where(
                self._some(plants, 0.5), factor, 1
            )
        plants.planned_peak_kw *= np.exp(self._rng.normal(-0.5, 1, count) * 2 * sigma)

    def _change_make_up(self, plants: _Draft) -> None:
        count = len(plants)
        for name in SWITCHES:
            plants.switches[name] = plants.switches[name] ^ self._some(plants, 0.04)
        for unit in self._units:
            size = plants.sizes[unit.name]
            least = 2 * _SMALLEST_STEP * self._one[unit.name]
            new = least * (self._largest[unit.name] / (least or 1)) ** self._rng.random(count)
            toggled = self._some(plants, 0.025)
            plants.sizes[unit.name] = np.where(toggled, np.where(size > 0, 0, new), size)
            if unit.role == "store":
                for name in ABOUT_THE_STORE:
                    plants.switches[name] = plants.switches[name] | (toggled & (size == 0))
        for role in ("collector", "store"):
            self._keep_one(plants, [unit for unit in self._units if unit.role == role])

    def _keep_one(self, plants: _Draft, kinds: list[Technology]) -> None:
        """A plant has one kind of field and one of store. Now and then it takes another kind."""
        if not kinds:
            return
        one = np.array([[self._one[unit.name] or 1.0] for unit in kinds])
        steps = np.array([plants.sizes[unit.name] for unit in kinds]) / one
        drawn = self._rng.integers(len(kinds), size=len(plants))
        kind = np.where(self._some(plants, 0.06), drawn, steps.argmax(axis=0))
        for index, unit in enumerate(kinds):
            plants.sizes[unit.name] = np.where(
                kind == index, steps.max(axis=0) * self._one[unit.name], 0
            )

    def _made_valid(self, plants: _Draft) -> Designs:
        count = len(plants)
        for unit in self._units:
            size: Floats = np.minimum(plants.sizes[unit.name], self._largest[unit.name])
            least = self._case.parameters.value(unit.sized_key("smallest")) or 0
            kept = size > max(_SMALLEST_STEP * self._one[unit.name], least / 2)
            plants.sizes[unit.name] = np.where(kept, np.maximum(size, least), 0)
        if self._peaks:
            peak_kw = np.array([plants.sizes[unit.name] for unit in self._peaks])
            drawn = self._rng.integers(len(self._peaks), size=count)
            kind = np.where(
                self._some(plants, 0.05) | ~peak_kw.any(axis=0), drawn, peak_kw.argmax(axis=0)
            )
            for index, unit in enumerate(self._peaks):
                plants.sizes[unit.name] = np.where(kind == index, np.inf, 0)
        else:
            peaks = self._case.technologies.run_by("peak")
            if not any(unit.name in self._case.existing for unit in peaks):
                # Sized like any peak unit, it shows which plants can do without one.
                plants.sizes[peaks[0].name] = np.full(count, np.inf)
        sizes, cold_kw = plants.sizes, self._case.cold.kw.max()
        absorption, compression = self._absorption.name, self._compression.name
        if self._closes_cold:
            sizes[compression] = np.maximum(cold_kw - sizes[absorption], 0)
        elif absorption in self._one:
            sizes[absorption] = np.maximum(sizes[absorption], cold_kw - sizes[compression])
        return Designs.by_rules(sizes, switches_that_matter(plants.switches, sizes))
