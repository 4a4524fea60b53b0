"""What a planner should know about the plants that a search did not try."""

from collections.abc import Iterator

from heatfront.appraisal.front import pareto_front
from heatfront.model.case import Case
from heatfront.model.scenario import allowed_technologies
from heatfront.search.limits import Ranking

# These cut the front short or leave it alone, and a limit of zero only takes a technology away. Any
# other bends the front towards sizes of its own.
_HARMLESS = ("search.max_co2", "search.max_unmet")


def caveats(case: Case, ranking: Ranking) -> list[str]:
    return [*_left_out(case), *_held_back(case, ranking)]


def _left_out(case: Case) -> Iterator[str]:
    fields = {field.name for field in case.technologies.with_role("collector")}
    if case.place.weather.no_sun and fields & allowed_technologies(case.scenario):
        yield f"{case.place.label}: Solar fields were left out, because {case.place.weather.no_sun}"
    layout = case.scenario.search.layout
    if layout and layout.startswith("dhc") and not case.cold.mwh:
        yield f'There is no cold demand, so layout "{layout}" has no chillers.'
    for unit in case.technologies:
        if unit.needs and unit.name not in case.missing_site_inputs | case.allowed:
            yield (
                f"The {unit.noun} that you describe is not used, because the layout or the list of "
                "technologies leaves it out."
            )


def _held_back(case: Case, ranking: Ranking) -> Iterator[str]:
    for name in case.existing:
        yield (
            f"Every plant keeps your {case.technologies[name].noun} at its present size. To try an "
            "extension, evaluate a plant with a larger one."
        )
    bending = [
        limit
        for limit in ranking.limits
        if limit.bound and not limit.key.startswith(_HARMLESS) and ".smallest_" not in limit.key
    ]
    if case.scenario.search.refine or not bending:
        return
    unlimited = pareto_front(ranking.cost, ranking.co2)
    if binding := [limit.key for limit in bending if limit.excess()[unlimited].any()]:
        yield (
            f"The grid's sizes are not made for {' and '.join(binding)}, so much better plants may "
            "lie between them. Set search.refine before you decide."
        )
