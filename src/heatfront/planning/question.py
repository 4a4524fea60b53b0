"""A scenario on its way to an answer. However often it is looked at, it is resolved once."""

from os import PathLike
from pathlib import Path

from heatfront.base.errors import InputError
from heatfront.base.schema import names_a_file, sections_of
from heatfront.inputs.prices import Prices
from heatfront.model.case import Case
from heatfront.model.resolving import resolve
from heatfront.model.scenario import Scenario
from heatfront.planning.sites import at_cube_site
from heatfront.search.found import Found
from heatfront.search.methods import Work, search, work_needed

Cube = str | PathLike[str] | None


def check_is_scenario(scenario: object) -> None:
    if not isinstance(scenario, Scenario):
        raise InputError(
            "scenario",
            f"a {type(scenario).__name__} is not a Scenario. Make one with "
            "Scenario.from_file(path) or Scenario.model_validate(keys).",
        )


class Question:
    def __init__(self, scenario: Scenario, cube: Cube = None, *, progress: bool = False) -> None:
        check_is_scenario(scenario)
        self._scenario, self.progress = scenario, progress
        self.cube = None if cube is None else Path(cube)
        # Not `cached_property`: before Python 3.12 it has one lock for all instances, so one long
        # search would hold up every other question of a server.
        self._case: Case | None = None
        self._found: Found | None = None

    @property
    def case(self) -> Case:
        self._case = self._case or resolve(at_cube_site(self._scenario, self.cube))
        return self._case

    @property
    def found(self) -> Found:
        self._found = self._found or search(self.case, self.cube, progress=self.progress)
        return self._found

    def work(self) -> Work:
        """What its search will take, found out without reading a user's file or calling anyone."""
        sections = sections_of(self._scenario)
        fetches = any(isinstance(section, Prices) and section.is_fetched for section in sections)
        if fetches or names_a_file(self._scenario) or not self._scenario.site.location:
            return "search"
        return work_needed(self.case, self.cube)
