"""What a planner should know about the plants that a search did not try."""

from collections.abc import Iterator

import numpy as np

from heatfront.model.case import Case
from heatfront.model.designs import Designs
from heatfront.model.exchanges import EXPORT_PRICE
from heatfront.model.scenario import allowed_technologies
from heatfront.physics import stores
from heatfront.search.found import Found


def search_warnings(case: Case, found: Found) -> list[str]:
    """All that a planner should know about a front."""
    front = found.plants.flows.designs.take(found.plants.front)
    other = set() if found.without_biomass is None else found.without_biomass.designs.used()
    shared = [*found.warnings, *_left_out(case), *case.range_warnings(front.used() | other)]
    if found.method != "exact":
        return [*case.warnings(case.allowed), *shared, *_held_back(case, found)]
    return [
        *case.warnings(case.available),
        *shared,
        *_without_facts(case),
        *least_load_warnings(case, front),
    ]


def least_load_warnings(case: Case, designs: Designs) -> Iterator[str]:
    """Optimal operation lets a unit run at any load. That takes a store to cycle into."""
    is_optimal = np.array([dispatch.strategy == "optimal" for dispatch in designs.dispatch])
    held_kwh, _ = stores.as_one_store(designs.sizes, case.parameters)
    for unit in case.technologies.making("heat"):
        needed_kwh = designs.sizes[unit.name] * stores.shortest_run_kwh_per_kw(
            unit, case.parameters
        )
        if (short := is_optimal & (needed_kwh > held_kwh * (1 + 1e-6))).any():
            yield (
                f"The least load of the {unit.noun} was ignored, because a store would have to "
                f"hold its shortest run, of up to {needed_kwh[short].max():,.0f} kWh. Give the "
                f"plant such a store, or set {unit.key('min_load')} = 0."
            )


def not_offered(case: Case) -> list[str]:
    """What the exact search leaves out, and why."""
    return [*_left_out(case), *_without_facts(case)]


def _without_facts(case: Case) -> Iterator[str]:
    wanted = [t for t in case.technologies if t.name in allowed_technologies(case.scenario)]
    if not case.can_sell_power and any(unit.sells_power for unit in wanted):
        yield (
            "CHP was not offered, because its power has no price. Set "
            f"carriers.electricity.hourly_prices, or a flat {EXPORT_PRICE.key}."
        )
    described = case.scenario.technologies.model_fields_set
    for unit in wanted:
        if unit.name in described & case.missing_site_inputs and unit.name not in case.existing:
            yield f"The {unit.noun} was not offered. For that, set {unit.needs}."


def _left_out(case: Case) -> Iterator[str]:
    fields = {field.name for field in case.technologies.with_role("collector")}
    if case.place.weather.no_sun and fields & allowed_technologies(case.scenario):
        yield f"{case.place.label}: Solar fields were left out, because {case.place.weather.no_sun}"
    for name, why in case.parameters.idle.items():
        if name in allowed_technologies(case.scenario) - case.existing.keys():
            yield f"The {case.technologies[name].noun} was left out, because {why}"
    layout = case.scenario.search.layout
    if layout and layout.startswith("dhc") and not case.cold.mwh:
        yield f'There is no cold demand, so layout "{layout}" has no chillers.'
    for unit in case.technologies:
        if unit.needs and unit.name not in case.missing_site_inputs | case.available:
            yield (
                f"The {unit.noun} that you describe is not used, because the layout or the list of "
                "technologies leaves it out."
            )


def _held_back(case: Case, found: Found) -> Iterator[str]:
    if nouns := [case.technologies[name].noun for name in case.existing]:
        yield (
            f"Every plant runs what you have at its present size: your {', your '.join(nouns)}. "
            "To let the search extend it, or run it less, use the exact search."
        )
    is_fitted = found.can_be_fitted or case.scenario.search.refine
    if not is_fitted and (binding := found.plants.ranking.bent_by()):
        yield (
            f"The grid's sizes are not made for {' and '.join(binding)}, so much better plants may "
            "lie between them. Set search.refine before you decide."
        )
