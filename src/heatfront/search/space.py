"""The design space: the plants of a grid for one case, and which a search may offer."""

from dataclasses import replace
from functools import cache, reduce
from operator import or_

import numpy as np

from heatfront.base.arrays import Indices, Mask, Series, any_positive, is_no_amount
from heatfront.base.errors import InputError
from heatfront.model.case import Case
from heatfront.model.designs import Drafts
from heatfront.model.flows import Flows
from heatfront.operation.ways import RULES
from heatfront.search.families import Family, RelativeDesigns, relative_plants, size_at_step_one
from heatfront.search.grid import Grid, built_in_grid
from heatfront.search.selected import Kind, SelectedPlants


def grid_of(case: Case) -> Grid:
    return built_in_grid(case.scenario.search.grid or "standard", case.scenario.economics.catalogue)


@cache
def _families(grid_name: str, location: str | None, with_site_plants: bool) -> tuple[Family, ...]:
    return built_in_grid(grid_name).families(location, with_site_plants=with_site_plants)


_selected = cache(SelectedPlants.from_file)


def has_sources(case: Case) -> bool:
    """Whether the rules may use waste heat, or water for a heat pump."""
    return any(case.technologies[name].needs for name in case.allowed)


def grid_plants(case: Case) -> Drafts:
    """The plants of the case's grid, sized for its demand, with the existing units in every one."""
    grid, tables = grid_of(case), list[RelativeDesigns]()
    kind = Kind(case.cold.mwh > 0, has_sources(case))
    if grid.selection:
        tables.append(_selected(grid.selection_file).designs(kind))
    with_families = not grid.selection or _is_unforeseen(case)
    if with_families:
        families = _families(grid.name, case.place.location, kind.with_sources)
        tables.append(relative_plants(_around_existing(case, families), with_cold=kind.with_cold))
    # A unit that is not allowed may turn out to be idle, and is then dropped.
    later = () if with_families else droppable(case)
    names = [unit.name for unit in case.technologies if unit.rule and unit.name not in later]
    masks = [is_permitted(case, {name: table.steps[name] for name in names}) for table in tables]
    if not any(mask.any() for mask in masks):
        raise _no_plant(case)
    drafts = Drafts.stack(
        [
            table.take(mask).drafts(case.drivers, case.parameters)
            for table, mask in zip(tables, masks, strict=True)
        ]
    )
    existing = {name: np.full(len(drafts), size) for name, size in case.existing.items()}
    designs = drafts.designs.with_sizes(existing)
    is_unsized = np.any([np.isinf(size) for size in designs.sizes.values()], axis=0)
    return Drafts(designs, drafts.planned_peak_kw * is_unsized)


def _is_unforeseen(case: Case) -> bool:
    """Whether it has existing units, or units that run otherwise than any selection assumed."""
    parameters, sources = case.parameters, {unit.needs for unit in case.technologies}
    given = (key for key, entry in parameters.entries.items() if entry.basis == "given")
    changed = (key for key in given if key.startswith("technologies.") and key not in sources)
    return bool(case.existing) or any(RULES.depends_on(key, parameters) for key in changed)


def droppable(case: Case) -> list[str]:
    units = case.technologies.run_by("ramped", "base")
    return [unit.name for unit in units if not unit.needs and unit.name not in case.existing]


def without_idle_units(case: Case, flows: Flows, rounding_share: float = 0.0) -> Flows:
    """A selected plant may have a boiler or heat pump that a sunnier site never needs.

    If the peak units never run either, the plant runs just the same without it. An output
    below `rounding_share` of the yearly heat counts as none.
    """
    made, least = flows.output_mwh, rounding_share * case.heat.mwh
    has_peak = reduce(or_, (made[t.name] > least for t in case.technologies.run_by("peak")))
    sizes = {n: flows.designs.sizes[n] * (has_peak | (made[n] > least)) for n in droppable(case)}
    return replace(flows, designs=flows.designs.with_sizes(sizes))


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
        keep &= any_positive((sizes[field.name] for field in fields), len(keep))
    return keep


def permitted_rows(case: Case, sizes: Series) -> Indices:
    rows = np.flatnonzero(is_permitted(case, sizes))
    if not len(rows):
        raise _no_plant(case)
    return rows


def _no_plant(case: Case) -> InputError:
    peaks = [unit.name for unit in case.technologies.run_by("peak")]
    (chiller,) = case.technologies.run_by("compression")
    lacking = [" or ".join(peaks)] if case.allowed.isdisjoint(peaks) else []
    if case.cold.mwh and chiller.name not in case.allowed:
        lacking.append(chiller.name)
    cure = "Allow more, or use the standard grid."
    if lacking:
        cure = f"Allow {', and '.join(lacking)} too."
    allowed = ", ".join(sorted(case.allowed))
    return InputError(
        "search.technologies", f"no plant of the grid meets the demand with only {allowed}. {cure}"
    )
