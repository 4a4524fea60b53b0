"""A grid: the sites, demands and plants that a cube is built for."""

from dataclasses import replace
from functools import cache
from math import isnan
from os import PathLike
from pathlib import Path
from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, PrivateAttr, Strict, model_validator

from heatfront.base.errors import InputError, nearest, quoted, suggest
from heatfront.base.schema import AnyCase, Model, Number, matching, validate
from heatfront.catalogue.entries import quantity
from heatfront.catalogue.overrides import ColdValues, HeatValues, Technologies, given_values
from heatfront.catalogue.technologies import technologies
from heatfront.catalogue.terms import DEFAULT_CATALOGUE, Catalogue, HeatMethod, terms_of
from heatfront.cube.jobs import Plants, SiteJob
from heatfront.cube.recipe import SELECTED, Recipe
from heatfront.inputs.place import find_place
from heatfront.inputs.request_file import FileRequest
from heatfront.inputs.site_keys import PlaceKeys, Site, weather_year
from heatfront.inputs.sites import WeatherYear, bundled_sites
from heatfront.model.site_values import parameters_at
from heatfront.operation import MODEL_VERSION
from heatfront.operation.ways import RULES
from heatfront.search.cube_names import cube_name
from heatfront.search.families import Family, FamilyPlants, Steps, combination_count
from heatfront.search.selected import SelectedPlants
from heatfront.search.selection.keys import Selection

BUILT_IN = ("standard", "classic")
MOST_PLANTS = 2_000_000


def _ascending(nodes: tuple[float, ...]) -> tuple[float, ...]:
    return tuple(sorted(set(nodes)))


# These become the names of folders.
_Name = matching(
    r"[A-Za-z0-9][A-Za-z0-9_-]{0,39}",
    "Use up to 40 of the letters A to Z, digits, _ and -, and start with a letter or digit.",
)
SiteName = Annotated[str, AnyCase, _Name]
_Nodes = Field(min_length=1, max_length=1000)
Alphas = Annotated[
    tuple[Annotated[Number, Field(gt=0, le=1e5)], ...], _Nodes, AfterValidator(_ascending)
]
Betas = Annotated[
    tuple[Annotated[Number, Field(ge=0, le=100)], ...], _Nodes, AfterValidator(_ascending)
]


class HeatKeys(HeatValues):
    method: Annotated[HeatMethod, AnyCase] | None = None


class SiteChanges(PlaceKeys):
    """What differs at a bundled site; or, with a weather file, a site of your own."""

    beta: Betas | None = None
    steps: Steps = Steps()
    """Replaces these steps in every family."""


class Grid(FileRequest):
    name: Annotated[str, _Name] = "custom"
    sites: Annotated[tuple[SiteName, ...], Field(min_length=1)] | None = None
    """Left out: your own sites, or with none of those, every bundled site that has the weather."""
    catalogue: Annotated[Catalogue, AnyCase] = DEFAULT_CATALOGUE
    """Whose network, demand model and units are simulated. No price is stored in a cube."""
    weather: Annotated[WeatherYear, BeforeValidator(weather_year)] | None = None
    """Which year of the bundled sites: "typical" or "2019". Left out, the catalogue decides."""
    alpha: Alphas
    """Yearly heat at each node, in multiples of 10 GWh."""
    beta: Betas = (0.0,)
    """Yearly cold over yearly heat at each node. Zero has plants of its own, with no chillers."""
    beta_steps: Annotated[int, Strict(), Field(ge=1, le=100)] = 1
    """Into how many steps each gap between betas is cut, at one alpha, to guide interpolation."""
    plants: tuple[Family, ...] = ()
    """The families of plants, each a [[plants]] table of size steps."""
    selection: Selection | None = None
    """With this table the cube holds selected plants. The families, or with none those of the
    standard grid, are then only where the selection starts."""
    site_plants: tuple[Family, ...] = ()
    """Families that need facts of the site. They join live search, and are in no cube."""
    every_family: Steps = Steps()
    """Steps for every family that does not give its own."""
    site: dict[SiteName, SiteChanges] = Field(default_factory=dict)
    heat: HeatKeys = HeatKeys()
    cold: ColdValues = ColdValues()
    technologies: Technologies = Technologies()
    _folder: Path = PrivateAttr(Path())

    @classmethod
    def from_file(cls, path: str | PathLike[str]) -> Self:
        grid = super().from_file(path)
        grid._folder = Path(path).absolute().parent
        return grid

    @model_validator(mode="after")
    def _names_known_sites(self) -> Self:
        own = self._own_sites()
        # A grid that is older than the sites with only a typical year may use their names.
        for name in own & {name for name, site in bundled_sites().items() if site.has_2019}:
            raise InputError(f"site.{name}", "a bundled site has this name. Give yours another.")
        for name in {*(self.sites or ()), *self.site} - own - bundled_sites().keys():
            cure = suggest(name, [*bundled_sites(), *own])
            raise InputError(
                "sites",
                f"{quoted(name)} is not bundled, and [site.{name}] gives no weather_file. {cure}",
            )
        for name in self.site.keys() - own:
            for key in self.site[name].model_fields_set - {"beta", "steps"}:
                raise InputError(f"site.{name}.{key}", "it goes with weather_file. Remove it.")
        for name in (self.selection and self.selection.sites) or ():
            if name not in self.site_names():
                cure = suggest(name, self.site_names())
                raise InputError("selection.sites", f"{quoted(name)} is not in this grid. {cure}")
        for key in given_values(self):
            if not quantity(key).hourly:
                raise InputError(
                    key,
                    "it does not change a flow, so a cube does not hold it. Set it in the "
                    "scenario.",
                )
        return self

    def _own_sites(self) -> set[str]:
        return {name for name, site in self.site.items() if site.weather_file}

    def place_keys(self, name: str) -> Site:
        if name not in self._own_sites():
            return Site(location=name, weather=self.weather)
        return Site(**{key: getattr(self.site[name], key) for key in PlaceKeys.model_fields})

    @model_validator(mode="after")
    def _every_node_has_plants(self) -> Self:
        if not (self.plants or self.selection):
            raise InputError("plants", "missing. Give a [[plants]] family, or a [selection] table.")
        for name in (name for name, site in self.site.items() if site.steps.given()):
            if self.selection:
                raise InputError(
                    f"site.{name}.steps", "selected plants are the same at every site. Remove it."
                )
        for name in (t.name for t in technologies() if t.needs and t.rule):
            if any(any(getattr(family, name)) for family in self.families(None)):
                raise InputError(
                    "plants", f"{name} needs facts of a site, so no cube can hold it. Remove it."
                )
        for location in self.site_names():
            for with_cold in {beta > 0 for beta in self.betas(location)}:
                count = combination_count(self.families(location), with_cold=with_cold)
                if count == 0:
                    demand = "cold" if with_cold else "beta = 0"
                    raise InputError(
                        "plants", f"no family serves {demand}. Add one, or change beta."
                    )
                if count > MOST_PLANTS:
                    raise InputError(
                        "plants",
                        f"the steps make {count:,} plants for each demand, and the limit is "
                        f"{MOST_PLANTS:,}. Use fewer steps.",
                    )
        return self

    def site_names(self) -> list[str]:
        is_typical = (self.weather or terms_of(self.catalogue).weather) == "typical"
        bundled = [name for name, site in bundled_sites().items() if is_typical or site.has_2019]
        return list(dict.fromkeys(self.sites or sorted(self._own_sites()) or bundled))

    @property
    def cube_name(self) -> str:
        """That of its cube and of the cube's default folder. A build never replaces a cube of
        another name, so the cubes of two catalogues cannot be mixed."""
        return cube_name(self.name, self.catalogue, self.weather)

    def find_site(self, name: str) -> str:
        if name.lower() not in self.site_names():
            raise InputError(
                "--site", f"{quoted(name)} is not in this grid. {suggest(name, self.site_names())}"
            )
        return name.lower()

    def betas(self, location: str) -> tuple[float, ...]:
        return (self.site[location].beta if location in self.site else None) or self.beta

    def families(
        self, location: str | None, *, with_site_plants: bool = False
    ) -> tuple[Family, ...]:
        if not self.plants:
            return built_in_grid("standard").families(None, with_site_plants=with_site_plants)
        shared = self.every_family.given()
        local = self.site[location].steps.given() if location in self.site else {}
        listed = self.plants + (self.site_plants if with_site_plants else ())
        return tuple(family.model_copy(update=shared | family.given() | local) for family in listed)

    @property
    def selection_file(self) -> Path:
        named = self.selection and self.selection.file
        return Path(named) if named else self._folder / f"{self.cube_name}.parquet"

    def job(self, site: str) -> SiteJob:
        place = find_place(self.place_keys(site), usual_weather=terms_of(self.catalogue).weather)
        families = self.families(site)
        if any(family.collectors for family in families):
            place.need_sun("a solar field")
        if isnan(place.weather.latitude):
            raise InputError(
                f"site.{site}",
                "its file does not say where it is from. Set latitude and longitude.",
            )
        if place.location is None:
            place = replace(place, label=site.replace("_", " ").title())
        parameters = parameters_at(
            place, given_values(self), catalogue=self.catalogue, heat_method=self.heat.method
        )
        plants: Plants = FamilyPlants(families)
        described = tuple(f.model_dump(mode="json", exclude_defaults=True) for f in families)
        if self.selection:
            plants = selected = SelectedPlants.from_file(self.selection_file)
            described = ({SELECTED: selected.sha256},)
        recipe = Recipe(
            model_version=MODEL_VERSION,
            weather_sha256=place.weather.digest,
            physics=RULES.inputs(parameters),
            alpha=self.alpha,
            beta=self.betas(site),
            beta_steps=self.beta_steps,
            families=described,
        )
        return SiteJob(site, place, parameters, plants, recipe)


@cache
def built_in_grid(name: str, catalogue: Catalogue = DEFAULT_CATALOGUE) -> Grid:
    if catalogue != DEFAULT_CATALOGUE:
        return built_in_grid(name).model_copy(update={"catalogue": catalogue})
    return Grid.from_file(Path(__file__).parent / "grids" / f"{name}.toml")


class _CatalogueFlag(Model):
    catalogue: Annotated[Catalogue, AnyCase]


def load_grid(name_or_path: str, catalogue: str | None = None) -> Grid:
    """A built-in grid or a file. `catalogue` replaces the one that it names."""
    grid = _as_written(name_or_path)
    if catalogue is None:
        return grid
    return grid.model_copy(update=dict(validate(_CatalogueFlag, {"catalogue": catalogue})))


def _as_written(name_or_path: str) -> Grid:
    if name_or_path.lower() in BUILT_IN:
        return built_in_grid(name_or_path.lower())
    path = Path(name_or_path)
    if not path.exists() and not path.suffix:
        match = nearest(name_or_path, BUILT_IN)
        cure = f'Did you mean "{match}"?' if match else "Give standard, classic or a grid file."
        raise InputError("GRID", f"{quoted(name_or_path)} is not a grid. {cure}")
    return Grid.from_file(path)
