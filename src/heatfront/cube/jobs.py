"""What the builder is told to build. Which plants are worth storing is for the search to say."""

from dataclasses import dataclass
from typing import Protocol

from heatfront.catalogue.parameters import Parameters
from heatfront.cube.recipe import Recipe
from heatfront.inputs.place import Place
from heatfront.model.designs import Drafts
from heatfront.physics.drivers import Drivers


class Plants(Protocol):
    """The plants of every node, in a fixed order. It is sent to the workers."""

    def count(self, *, with_cold: bool) -> int: ...

    def drafts(self, rows: slice, drivers: Drivers, parameters: Parameters) -> Drafts:
        """Some of them, sized for the demand of these drivers."""


@dataclass(frozen=True)
class SiteJob:
    """One site, ready to be built."""

    name: str
    place: Place
    parameters: Parameters
    plants: Plants
    recipe: Recipe


class BuildPlan(Protocol):
    """A whole cube, such as a grid describes."""

    @property
    def cube_name(self) -> str: ...

    def site_names(self) -> list[str]: ...

    def job(self, site: str) -> SiteJob: ...
