"""Choosing the way to search, and running it."""

from dataclasses import replace
from pathlib import Path
from typing import Literal

from heatfront.base.errors import InputError
from heatfront.model.case import Case
from heatfront.model.scenario import allowed_technologies
from heatfront.search.coverage import NotCoveredError
from heatfront.search.found import Found, weigh
from heatfront.search.from_cube import is_built, search_cube
from heatfront.search.live import search_live

Work = Literal["query", "job", "search", "build"]
"""How long an answer takes, from milliseconds to many seconds. A search uses every core."""


def search(case: Case, cube: Path | None, *, progress: bool, live_because: str = "") -> Found:
    """The plants that the case's own method finds. With `live_because`, no cube is asked."""
    _check_site_serves(case)
    keys = case.scenario.search
    found = search_live(case, live_because) if live_because else _on_grid(case, cube, progress)
    if keys.refine:
        from heatfront.search.refine import refine

        flows, more = refine(case, found.plants.flows)
        note = f"{found.note} Then refined."
        found = replace(found, plants=weigh(case, flows), note=note, tried=found.tried + more)
    if not len(found.plants.front):
        raise found.plants.ranking.refusal(refined=keys.refine)
    return found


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
    if keys.method == "live":
        return "search"
    try:
        if not is_built(case, cube):
            return "build"
    except NotCoveredError:
        return "search"
    return "search" if keys.refine else "query"


def _check_site_serves(case: Case) -> None:
    """What was asked for by name and cannot be had is refused."""
    keys = case.scenario.search
    asked = allowed_technologies(case.scenario) if keys.layout or keys.technologies else set()
    if any(t.name in {*asked, *case.existing} for t in case.technologies.with_role("collector")):
        case.place.need_sun("a solar field")
    for name in sorted(case.missing_site_inputs & asked):
        needs = case.technologies[name].needs
        raise InputError(
            "search.technologies", f"{name} needs facts of the site. Give {needs}, or remove it."
        )
