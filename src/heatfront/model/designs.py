"""A table of plants before they are run: each one's sizes, and how it is to be run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Self

import numpy as np
from numpy.typing import NDArray

from heatfront.base.arrays import Floats, Mask, Series, is_no_amount
from heatfront.catalogue.technologies import TechnologySet
from heatfront.model.plant import SWITCHES, Dispatch, Plant
from heatfront.model.table import Table


@dataclass(frozen=True, eq=False)
class Designs(Table):
    sizes: Series
    """For every technology, by its name. A peak unit of infinite size is still to be sized."""
    dispatch: NDArray[np.object_]
    """Each plant's `Dispatch`."""

    def __len__(self) -> int:
        return len(self.dispatch)

    @classmethod
    def of(cls, plants: Sequence[Plant], technologies: TechnologySet) -> Self:
        given = [plant.sizes() for plant in plants]
        sizes = {
            t.name: np.array([each.get(t.size_key, 0) for each in given], float)
            for t in technologies
        }
        return cls(sizes, dispatch_column([plant.dispatch for plant in plants]))

    @classmethod
    def by_rules(cls, sizes: Series, switches: Mapping[str, Mask]) -> Self:
        """Plants that run by rules, with a column for each of `SWITCHES`."""
        bits = sum(switches[name].astype(np.uint8) << bit for bit, name in enumerate(SWITCHES))
        dispatch = _every_setting()[bits]
        # Tables share this column, so none may write into it.
        dispatch.flags.writeable = False
        return cls(sizes, dispatch)

    def switches(self) -> dict[str, Mask]:
        # Thousands of plants share a few of these objects.
        identities = np.fromiter(map(id, self.dispatch.tolist()), np.uint64, len(self))
        _, first, which = np.unique(identities, return_index=True, return_inverse=True)
        return {
            name: np.array([getattr(each, name) for each in self.dispatch[first]], bool)[which]
            for name in SWITCHES
        }

    def with_sizes(self, sizes: Mapping[str, Floats]) -> Self:
        if unknown := sizes.keys() - self.sizes.keys():
            raise KeyError(f"There is no technology {', '.join(sorted(unknown))}.")
        return replace(self, sizes={**self.sizes, **sizes})

    def without_reserve(self) -> Self:
        """With only the part of each unit that may run."""
        sizes: Series = {}
        for row, dispatch in enumerate(self.dispatch.tolist()):
            for name, kw in (dispatch.reserve_kw or {}).items():
                column = sizes.setdefault(name, self.sizes[name].copy())
                column[row] = column[row] - kw if kw < column[row] * (1 - 1e-12) else 0
        return self.with_sizes(sizes)

    def uses(self, name: str) -> bool:
        """Whether any plant has some of this technology."""
        size = self.sizes[name]
        return bool(len(size) and not is_no_amount(size) and size[size.argmax()])

    def used(self) -> set[str]:
        return set(filter(self.uses, self.sizes))


@dataclass(frozen=True, eq=False)
class Drafts(Table):
    """Plants whose peak units may be still to be sized."""

    designs: Designs
    planned_peak_kw: Floats
    """How much of such a unit a plant counts on, to charge its store before the peak."""

    def __len__(self) -> int:
        return len(self.designs)


def dispatch_column(each: Sequence[Dispatch]) -> NDArray[np.object_]:
    return np.fromiter(each, object, len(each))


@cache
def _every_setting() -> NDArray[np.object_]:
    return dispatch_column(
        [
            Dispatch.model_validate(
                {name: bool(bits >> bit & 1) for bit, name in enumerate(SWITCHES)}
            )
            for bits in range(2 ** len(SWITCHES))
        ]
    )
