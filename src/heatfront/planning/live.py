"""The plants of a live search, and which plants a search may offer at all."""

from functools import cache

import numpy as np

from heatfront.catalogue.entries import technologies, with_role
from heatfront.columns import Columns, Indices, Mask, row_count, take
from heatfront.cube.families import Family, relative_plants, size_at_step_one, sized_plants
from heatfront.cube.grid import built_in_grid
from heatfront.errors import InputError
from heatfront.planning.case import Case


@cache
def _families(grid_name: str, location: str | None, with_site_plants: bool) -> tuple[Family, ...]:
    return built_in_grid(grid_name).families(location, with_site_plants=with_site_plants)


def grid_plants(case: Case, grid_name: str) -> Columns:
    """The grid's plants, sized for this demand, with the existing units in every one."""
    with_site_plants = any(technologies()[name].needs for name in case.allowed)
    families = _families(grid_name, case.place.location, with_site_plants)
    relative = relative_plants(_around_existing(case, families), with_cold=case.cold.mwh > 0)
    steps = {t.size_key: relative[t.name] for t in technologies().values()}
    plants = sized_plants(
        take(relative, permitted_rows(case, steps)), case.drivers, case.parameters
    )
    for name, size in case.existing.items():
        plants[technologies()[name].size_key] = np.full(row_count(plants), size)
    return plants


def _around_existing(case: Case, families: tuple[Family, ...]) -> tuple[Family, ...]:
    """Existing units have one step. Whatever is sized to the rest then allows for them."""
    if not case.existing:
        return families
    steps: dict[str, tuple[object, ...]] = {}
    for name, size in case.existing.items():
        unit = technologies()[name]
        if unit.role != "collector":
            one = size_at_step_one(unit, case.drivers, case.parameters)
            steps[name] = (size / one if one else 0.0,)
    if any(unit.name in steps for unit in with_role("peak")):
        # With "" the existing unit is the only peak unit, and the limit on unmet heat decides.
        steps["peak"] = (
            "",
            *(u.name for u in with_role("peak") if u.name in case.allowed - set(steps)),
        )
    if "compression_chiller" in steps and "absorption_chiller" not in steps:
        steps["absorption_chiller"] = (
            "rest",
            *((0.15, 0.35, 0.6) if "absorption_chiller" in case.allowed else (0.0,)),
        )
    return tuple(family.model_copy(update=steps) for family in families)


def is_permitted(case: Case, sizes: Columns) -> Mask:
    """Which plants the layout and the list of technologies permit."""
    layout = case.scenario.search.layout
    keep: Mask = np.ones(row_count(sizes), dtype=bool)
    for name, technology in technologies().items():
        if name not in case.allowed:
            # A peak unit that is still to be sized may turn out not to be needed.
            size = sizes[technology.size_key]
            keep &= (size == 0) | np.isinf(size)
    fields = with_role("collector")
    if layout and layout.endswith("solar") and not any(f.name in case.existing for f in fields):
        keep &= np.any([sizes[field.size_key] > 0 for field in fields], axis=0)
    return keep


def permitted_rows(case: Case, sizes: Columns) -> Indices:
    rows = np.flatnonzero(is_permitted(case, sizes))
    if not len(rows):
        peaks = [unit.name for unit in with_role("peak")]
        lacking = [" or ".join(peaks)] * case.allowed.isdisjoint(peaks)
        lacking += ["compression_chiller"] * (
            case.cold.mwh > 0 and "compression_chiller" not in case.allowed
        )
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
