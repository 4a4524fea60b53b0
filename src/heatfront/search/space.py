"""The design space: the plants of a grid for one case, and which a search may offer."""

from functools import cache

import numpy as np

from heatfront.base.arrays import Indices, Mask, Series, is_no_amount
from heatfront.base.errors import InputError
from heatfront.model.case import Case
from heatfront.model.designs import Designs
from heatfront.search.families import Family, relative_plants, size_at_step_one
from heatfront.search.grid import built_in_grid


@cache
def _families(grid_name: str, location: str | None, with_site_plants: bool) -> tuple[Family, ...]:
    return built_in_grid(grid_name).families(location, with_site_plants=with_site_plants)


def grid_plants(case: Case, grid_name: str) -> Designs:
    """The grid's plants, sized for this demand, with the existing units in every one."""
    with_site_plants = any(case.technologies[name].needs for name in case.allowed)
    families = _families(grid_name, case.place.location, with_site_plants)
    relative = relative_plants(_around_existing(case, families), with_cold=case.cold.mwh > 0)
    relative = relative.take(permitted_rows(case, relative.steps))
    existing = {name: np.full(len(relative), size) for name, size in case.existing.items()}
    return relative.sized(case.drivers, case.parameters).with_sizes(existing)


def _around_existing(case: Case, families: tuple[Family, ...]) -> tuple[Family, ...]:
    """Existing units have one step. Whatever is sized to the rest then allows for them."""
    if not case.existing:
        return families
    steps: dict[str, tuple[object, ...]] = {}
    for name, size in case.existing.items():
        unit = case.technologies[name]
        if unit.role != "collector":
            one = size_at_step_one(unit, case.drivers, case.parameters)
            steps[name] = (size / one if one and name not in case.parameters.idle else 0.0,)
    if any(unit.name in steps for unit in case.technologies.run_by("peak")):
        # With "" the existing unit is the only peak unit, and the limit on unmet heat decides.
        steps["peak"] = (
            "",
            *(
                u.name
                for u in case.technologies.run_by("peak")
                if u.name in case.allowed - set(steps)
            ),
        )
    absorption, compression = case.technologies.run_by("absorption", "compression")
    if compression.name in steps and absorption.name not in steps:
        shares = (0.15, 0.35, 0.6) if absorption.name in case.allowed else (0.0,)
        steps[absorption.name] = ("rest", *shares)
    return tuple(family.model_copy(update=steps) for family in families)


def is_permitted(case: Case, sizes: Series) -> Mask:
    """Which plants the layout and the list of technologies permit, by their sizes or steps."""
    layout = case.scenario.search.layout
    keep: Mask = np.ones(len(next(iter(sizes.values()))), dtype=bool)
    for name, size in sizes.items():
        if name not in case.allowed and not is_no_amount(size):
            # A peak unit that is still to be sized may turn out not to be needed.
            keep &= (size == 0) | np.isinf(size)
    fields = case.technologies.run_by("sun")
    if layout and layout.endswith("solar") and not any(f.name in case.existing for f in fields):
        keep &= np.any([sizes[field.name] > 0 for field in fields], axis=0)
    return keep


def permitted_rows(case: Case, sizes: Series) -> Indices:
    rows = np.flatnonzero(is_permitted(case, sizes))
    if not len(rows):
        peaks = [unit.name for unit in case.technologies.run_by("peak")]
        (chiller,) = case.technologies.run_by("compression")
        lacking = [" or ".join(peaks)] if case.allowed.isdisjoint(peaks) else []
        if case.cold.mwh and chiller.name not in case.allowed:
            lacking.append(chiller.name)
        cure = (
            f"Allow {', and '.join(lacking)} too."
            if lacking
            else "Allow more, or use the standard grid."
        )
        raise InputError(
            "search.technologies",
            f"no plant of the grid meets the demand with only {', '.join(sorted(case.allowed))}. "
            f"{cure}",
        )
    return rows
