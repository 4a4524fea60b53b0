"""Choosing the way to search, and running it."""

from dataclasses import replace
from pathlib import Path
from typing import Literal

from heatfront.base.errors import InputError
from heatfront.catalogue.terms import terms_of
from heatfront.model.case import Case
from heatfront.model.flows import Flows
from heatfront.model.scenario import allowed_technologies
from heatfront.operation.ways import beyond_the_rules
from heatfront.search.coverage import NotCoveredError
from heatfront.search.found import Found
from heatfront.search.from_cube import is_built, search_cube
from heatfront.search.limits import has_bending_limit
from heatfront.search.live import search_live
from heatfront.search.recommending import (
    biomass_units,
    needs_alternative,
    recommended,
)
from heatfront.search.reserve import standing_by
from heatfront.search.space import has_sources

_EXACT_KEYS = (
    "heat.cooler",
    "carriers.electricity.export_price_eur_per_mwh",
    "carriers.electricity.export_fee_eur_per_mwh",
)
Work = Literal["query", "job", "search", "build"]
"""How long an answer takes, from milliseconds to many seconds. A search uses every core."""


def search(case: Case, cube: Path | None, *, progress: bool, live_because: str = "") -> Found:
    """The plants that the case's own method finds. With `live_because`, no cube is asked."""
    check_site_serves(case)
    keys = case.scenario.search
    if is_exact(case):
        from heatfront.search.exact.front import search_exactly

        return search_exactly(case, progress=progress)
    found = search_live(case, live_because) if live_because else _on_grid(case, cube, progress)
    if found.can_be_fitted and (unforeseen := _unforeseen(case, found)):
        from heatfront.search.refine import fitted

        found = fitted(case, found, unforeseen)
    if keys.refine:
        from heatfront.search.refine import refine

        found = refine(case, found)
    if not len(found.plants.front):
        raise found.plants.ranking.refusal(refined=keys.refine)
    if biomass_units(case) & case.existing.keys() and needs_alternative(case, found.plants):
        return replace(found, without_biomass=_with_old_boilers_standing_by(case))
    return found


def _unforeseen(case: Case, found: Found) -> str | None:
    """What differs too much from case to case for any selection of plants to suit it."""
    if has_sources(case):
        return "what the site offers"
    is_bent = len(found.plants.front) and found.plants.ranking.bent_by()
    return "your limits" if is_bent else None


def _with_old_boilers_standing_by(case: Case) -> Flows | None:
    """The best plant without biomass. The rules would fire any boiler that they are given."""
    burning, parameters = biomass_units(case), case.parameters
    old = {name: kw for name, kw in case.existing.items() if name in burning}
    for name in old:
        parameters = parameters.without(case.technologies[name].sized_key("existing"))
    if not (names := case.allowed & allowed_technologies(case.scenario) - burning):
        return None
    try:
        bare = replace(case.searching(technologies=tuple(names)), parameters=parameters)
        plants = search(bare, None, progress=False, live_because="without biomass").plants
    except InputError:
        return None
    return standing_by(plants.flows.take(plants.front[[recommended(bare, plants)]]), old)


def is_exact(case: Case) -> bool:
    """Whether it asks for the exact search, or leaves the choice and has a reason for it."""
    method, needing = case.scenario.search.method, _needing_exact(case)
    if needing and method in ("cube", "live"):
        raise InputError(
            "search.method", f'only the exact search can do {needing}. Use "exact" or "auto".'
        )
    return method == "exact" or needing is not None or (method == "auto" and _is_price_led(case))


def _is_price_led(case: Case) -> bool:
    """The rules can run a plant at hourly prices, but they take no notice of them."""
    scenario = case.scenario
    has_hourly_prices = any(carrier and carrier.hourly_prices for _, carrier in scenario.carriers)
    return has_hourly_prices and terms_of(scenario.economics.catalogue).exact_with_hourly_prices


def _needing_exact(case: Case) -> str | None:
    scenario, units = case.scenario, case.technologies
    named = {*scenario.technologies.model_fields_set, *(scenario.search.technologies or ())}
    wanted = allowed_technologies(scenario) | case.existing.keys()
    described = [t.name for t in units if t.name in wanted and (t.rule or t.name in named)]
    values = {key: case.parameters.value(key) for key in _EXACT_KEYS}
    keys = (key for key, value in values.items() if value is not None and value is not False)
    return beyond_the_rules(described, case.parameters) or next(keys, None)


def _on_grid(case: Case, cube: Path | None, progress: bool) -> Found:
    method = case.scenario.search.method
    if method == "live":
        return search_live(case, "as asked")
    try:
        return search_cube(case, cube, progress=progress)
    except NotCoveredError as gap:
        if method == "cube":
            raise InputError(
                "search.method",
                f'the cube does not cover this request: {gap}. Use "auto" or "live".',
            ) from None
        reason = f"because the cube does not cover this request: {gap}"
    return search_live(case, reason)


def work_needed(case: Case, cube: Path | None) -> Work:
    keys = case.scenario.search
    if is_exact(case) or keys.method == "live":
        return "search"
    try:
        if not is_built(case, cube):
            return "build"
    except NotCoveredError:
        return "search"
    return "search" if keys.refine or has_bending_limit(case) else "query"


def check_site_serves(case: Case) -> None:
    """What was asked for by name and cannot be had is refused."""
    keys = case.scenario.search
    asked = allowed_technologies(case.scenario) if keys.layout or keys.technologies else set()
    if any(t.name in {*asked, *case.existing} for t in case.technologies.with_role("collector")):
        case.place.need_sun("a solar field")
    chillers = [unit for unit in case.technologies.making("cold") if unit.name in asked]
    others = (t for t in case.technologies.making("cold") if t.name not in case.parameters.idle)
    if chillers and not any(unit.name in case.available for unit in others):
        raise InputError(
            "search.technologies",
            f"the {chillers[0].noun} cannot run, because {case.parameters.idle[chillers[0].name]} "
            "Or allow another chiller.",
        )
    for name in sorted(case.missing_site_inputs & asked - case.existing.keys()):
        needs = case.technologies[name].needs
        raise InputError(
            "search.technologies", f"{name} needs facts of the site. Give {needs}, or remove it."
        )
