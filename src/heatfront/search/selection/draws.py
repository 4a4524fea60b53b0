"""Random planning questions: a site and a demand, and then prices, technologies and limits."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import exp, log
from typing import Any, get_args

import numpy as np

from heatfront.appraisal.figures import Appraisal
from heatfront.base.schema import put_dotted
from heatfront.catalogue.entries import quantity
from heatfront.catalogue.overrides import given_values
from heatfront.catalogue.terms import Catalogue
from heatfront.cube import REFERENCE_MWH
from heatfront.model.case import Case
from heatfront.model.flows import Flows
from heatfront.model.resolving import resolve
from heatfront.model.scenario import Scenario
from heatfront.model.site_values import parameters_at
from heatfront.search.cube_names import cube_name
from heatfront.search.grid import Grid
from heatfront.search.selected import Kind
from heatfront.search.selection.keys import Range, Selection

# How often a case has other physical values than the grid's, and so is one for live search.
_OTHER_PHYSICS = 0.3
# How often a question has a layout, bars biomass, or has any other list of technologies.
_LAYOUT, _NO_BIOMASS, _OTHER_LIST = 0.14, 0.12, 0.22
# How often it limits biomass, and how often something else.
_BIOMASS_LIMIT, _OTHER_LIMIT = 0.16, 0.1
_LEAST_LIFT_K = 15


@dataclass(frozen=True)
class Draw:
    """One year of weather and demand, and what to draw its questions from. Workers get this."""

    case: Case
    ranges: dict[str, Range]
    """Of the values that change no flow."""
    catalogues: tuple[Catalogue, ...]
    seed: int

    def questions(self, count: int, flows: Flows) -> Iterator[Case]:
        """The case at other prices, with other technologies and limits. `flows` scale those."""
        rng = np.random.default_rng(self.seed)
        for _ in range(count):
            case = self._priced(rng)
            yield _limited(case.searching(**_choice(case, rng)), flows, rng)

    def _priced(self, rng: np.random.Generator) -> Case:
        # Most planners change a few of the defaults, and some change them all.
        case, changed_share = self.case, rng.uniform(0, 1)
        values = {k: _drawn(r, rng) for k, r in self.ranges.items() if rng.random() < changed_share}
        parameters = parameters_at(
            case.place,
            given_values(case.scenario) | values,
            catalogue=self.catalogues[rng.integers(len(self.catalogues))],
            heat_method=case.scenario.heat.method,
        )
        other = replace(case, parameters=replace(parameters, idle=case.parameters.idle))
        vars(other)["drivers"] = case.drivers
        return other


def draws(grid: Grid, keys: Selection, kind: Kind, count: int, stage: int) -> Iterator[Draw]:
    """The sites take turns, so that a few cases already span the climates."""
    rng = np.random.default_rng([keys.seed, stage, *map(int, kind)])
    ranges = keys.all_ranges()
    physical = {key: ends for key, ends in ranges.items() if quantity(key).hourly}
    prices = {key: ends for key, ends in ranges.items() if key not in physical}
    own = cube_name(grid.name, grid.catalogue)
    catalogues = tuple(c for c in get_args(Catalogue) if cube_name(grid.name, c) == own)
    sites = rng.permutation(sites_for(grid, keys, with_cold=kind.with_cold)).tolist()
    for number in range(count):
        case = _case(grid, sites[number % len(sites)], kind, physical, rng)
        yield Draw(case, prices, catalogues, int(rng.integers(2**63)))


def sites_for(grid: Grid, keys: Selection, *, with_cold: bool) -> list[str]:
    names = keys.sites or grid.site_names()
    return [name for name in names if any((beta > 0) == with_cold for beta in grid.betas(name))]


def _case(
    grid: Grid, site: str, kind: Kind, physical: dict[str, Range], rng: np.random.Generator
) -> Case:
    # Half of the demands are drawn nearer to the middle, where most networks are.
    ends = (grid.alpha[0], grid.alpha[-1])
    alpha = float(np.sqrt(_drawn(ends, rng) * _drawn(ends, rng)))
    heat_mwh = REFERENCE_MWH * (alpha if rng.random() < 0.5 else _drawn(ends, rng))
    values: dict[str, Any] = given_values(grid)
    if rng.random() < _OTHER_PHYSICS:
        values = _other_physics(physical, values, rng)
        if "heat.hot_water_share" not in values and rng.random() < 0.5:
            values["heat.method"] = "inertia"
    if grid.heat.method:
        values["heat.method"] = grid.heat.method
    values |= {"heat.annual_mwh": heat_mwh, "economics.catalogue": grid.catalogue}
    if kind.with_cold:
        cooled = [beta for beta in grid.betas(site) if beta > 0]
        # The root draws more of the larger shares of cold, which change a plant the most.
        root = rng.uniform(np.sqrt(cooled[0]), np.sqrt(cooled[-1])) * rng.uniform(0.5, 1)
        values["cold.annual_mwh"] = heat_mwh * max(float(root) ** 2, cooled[0])
    if kind.with_sources:
        values |= _sources(heat_mwh, physical, rng)
    return resolve(Scenario.model_validate(put_dotted({"site": grid.place_keys(site)}, values)))


def _other_physics(
    physical: dict[str, Range], given: dict[str, Any], rng: np.random.Generator
) -> dict[str, Any]:
    """What the grid sets itself stays as it is."""
    values = {key: _drawn(ends, rng) for key, ends in physical.items() if "source_c" not in key}
    if any(key in given for key in ("heat.supply_c", "heat.supply_curve", "heat.return_c")):
        del values["heat.supply_c"], values["heat.return_c"]
    else:
        coolest_c = values["heat.return_c"] + _LEAST_LIFT_K
        values["heat.supply_c"] = max(values["heat.supply_c"], coolest_c)
    if rng.random() < 0.5 or "heat.method" in given:
        del values["heat.hot_water_share"]
    return values | given


def _sources(heat_mwh: float, physical: dict[str, Range], rng: np.random.Generator) -> Any:
    """Waste heat, a water source, or both."""
    values: dict[str, Any] = {}
    which = rng.random()
    if which < 0.65:
        mean_kw = heat_mwh * 1000 / 8760
        values["waste_heat.available_kw"] = mean_kw * _drawn((0.15, 2.5), rng)
        if rng.random() < 0.25:
            values["waste_heat.schedule"] = {"daily": [1, 1, 1, 1, 1, 0, 0]}
    if which > 0.5:
        values |= {key: _drawn(ends, rng) for key, ends in physical.items() if "source_c" in key}
    return values


def _drawn(ends: Range, rng: np.random.Generator) -> float:
    low, high = ends
    return exp(rng.uniform(log(low), log(high))) if low > 0 else float(rng.uniform(low, high))


def _choice(case: Case, rng: np.random.Generator) -> dict[str, Any]:
    """A layout, or a list of technologies, or neither."""
    units, which = case.technologies, rng.random()
    sources = {unit.name for unit in units if unit.needs} & case.allowed
    if which < _LAYOUT and not sources:
        return {"layout": ("dhc" if case.cold.mwh else "dh") + "-solar" * (rng.random() < 0.8)}
    if _LAYOUT < which < _LAYOUT + _NO_BIOMASS:
        return {"technologies": tuple(case.allowed - {t.name for t in units.run_by("ramped")})}
    if _LAYOUT + _NO_BIOMASS < which < _LAYOUT + _NO_BIOMASS + _OTHER_LIST:
        needed = sources | {unit.name for unit in units.run_by("compression")}
        names = {name for name in sorted(case.allowed) if name in needed or rng.random() < 0.6}
        peaks = [unit.name for unit in units.run_by("peak")]
        if names.isdisjoint(peaks) and rng.random() < 0.8:
            names.add(peaks[rng.integers(len(peaks))])
        return {"technologies": tuple(names or peaks)}
    return {}


def _limited(case: Case, flows: Flows, rng: np.random.Generator) -> Case:
    which = rng.random()
    if which < _BIOMASS_LIMIT:
        return case.searching(max_biomass_mwh=case.heat.mwh * rng.uniform(0.05, 0.9))
    if which > _BIOMASS_LIMIT + _OTHER_LIMIT:
        return case
    figure = ("investment_eur", "collector_m2", "renewable_share")[rng.integers(3)]
    if figure == "renewable_share":
        return case.searching(min_renewable_share=rng.uniform(0.5, 0.95))
    some = flows.take(rng.integers(len(flows), size=200))
    values = getattr(Appraisal(some, case.parameters), figure)
    return case.searching(**{f"max_{figure}": float(np.quantile(values, rng.uniform(0.1, 0.7)))})
