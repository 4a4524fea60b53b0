"""The scenario: a site, a demand, and whatever else differs from the defaults."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from heatfront.base.errors import InputError, Problem, quoted, suggest
from heatfront.base.schema import AnyCase, Number, ProjectName, Seed, Share, Switch, Text
from heatfront.catalogue.overrides import (
    ColdValues,
    EconomicValues,
    HeatValues,
    IndividualHeatingValues,
    Overrides,
)
from heatfront.catalogue.technologies import TechnologySet, technologies
from heatfront.catalogue.terms import DEFAULT_CATALOGUE, Catalogue, HeatMethod
from heatfront.inputs.request_file import FileRequest
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.inputs.site_keys import Site
from heatfront.model.carriers import Carriers
from heatfront.model.loads import Load
from heatfront.model.network import Network
from heatfront.model.own_units import OwnTechnologies
from heatfront.model.pathway_keys import PathwayKeys
from heatfront.model.plant import Plant, unknown_size
from heatfront.model.trends import in_year, keys_in, retirement_faults, trend_faults
from heatfront.model.uncertainty import Uncertainty
from heatfront.model.waste_heat import WasteHeat

MOST_PLANTS = 1000

Amount = Annotated[Number, Field(ge=0)]
Layout = Literal["dh", "dh-solar", "dhc", "dhc-solar"]
_TechnologyName: Any = Literal[technologies().names] | Text
ChpAllocation = Literal["carnot", "energy", "finnish", "power-bonus"]


class Heat(HeatValues, Load):
    """The heat sent into the network, losses included."""

    method: Annotated[Literal[HeatMethod, "schedule"], AnyCase] | None = None
    """How the total is spread. Left out: `inertia`, but for a bundled site in the catalogues
    `wedistrict` and `dea`, where it is `degree-days`."""
    hourly_supply_c: SeriesKeys | None = None
    """A file of the supply temperature, in place of `supply_c` or `supply_curve`."""
    hourly_return_c: SeriesKeys | None = None
    """A file of the return temperature, in place of `return_c`."""
    cooler: Switch | None = None
    """Whether a cooler lets a plant that runs optimally dump heat, as to sell more power."""

    @model_validator(mode="after")
    def _has_each_temperature_once(self) -> Self:
        rivals = {"hourly_supply_c": ("supply_c", "supply_curve"), "hourly_return_c": ("return_c",)}
        for hourly, others in rivals.items():
            if (keys := getattr(self, hourly)) and not keys.file:
                raise InputError(f"{hourly}.file", "missing. Name the file of temperatures.")
            for other in others:
                if keys and getattr(self, other) is not None:
                    raise InputError(other, f"{hourly} gives this too. Remove one of them.")
        return self

    @model_validator(mode="after")
    def _has_one_shape(self) -> Self:
        if not self.exists:
            cause = "missing" if self.annual_mwh is None else "0 is no demand"
            raise InputError("annual_mwh", f"{cause}. Give the year's heat in MWh, or a file.")
        if self.method == "schedule" and not self.schedule:
            raise InputError("schedule", "missing. Give its hourly, daily or monthly weights.")
        if self.method and (self.file or (self.schedule and self.method != "schedule")):
            given = "file" if self.file else "schedule"
            raise InputError("method", f"the {given} already gives the shape. Remove one of them.")
        return self


class Cold(ColdValues, Load):
    """The cold sent into the network, losses included."""


class Search(Overrides):
    layout: Annotated[Layout, AnyCase] | None = None
    """One of the four classic layouts. Left out, every technology competes."""
    technologies: (
        Annotated[tuple[Annotated[_TechnologyName, AnyCase], ...], Field(min_length=1)] | None
    ) = None
    """The only technologies that plants may use."""
    grid: Annotated[Literal["standard", "classic"], AnyCase] | None = None
    """The plants to try. Left out: those of the cube given, or else the standard grid."""
    method: Annotated[Literal["auto", "cube", "live", "exact"], AnyCase] = "auto"
    """`auto` uses the cube where it covers the request, and simulates live elsewhere. It turns to
    `exact` for a scenario that has something which only that can do, or hourly prices and the
    catalogue `europe-2025`."""
    tolerance_eur_per_mwh: Annotated[Number, Field(ge=0.001, le=100)] = 0.1
    """How far above the proven bound a plant of the exact search may be."""
    weight: Share | None = None
    """The weight of CO2 against cost, which sets `chosen`."""
    co2_value_eur_per_t: Annotated[Number, Field(ge=0, le=1e6)] | None = None
    """What avoiding a tonne is worth, which sets `recommended`. Left out, 165."""
    firm_share: Annotated[Number, Field(ge=0, le=3)] | None = None
    """The share of the peak that boilers, CHP and heat pumps must be able to meet alone. Left out,
    it is the catalogue's."""
    refine: Switch = False
    """Whether to go on from the grid's front, and search continuous sizes."""
    seed: Seed = 0
    """Of that search."""
    max_co2_kg_per_mwh: Number | None = None
    min_renewable_share: Share | None = None
    """Of the primary energy."""
    min_renewable_heat_share: Share | None = None
    """Of the heat produced, as the law counts it."""
    max_investment_eur: Amount | None = None
    max_collector_m2: Amount | None = None
    max_biomass_mwh: Amount | None = None
    """Of fuel in a year."""
    max_unmet_heat_share: Share = 0.005
    max_unmet_cold_share: Share = 0.03


class Economics(EconomicValues):
    catalogue: Annotated[Catalogue, AnyCase] = DEFAULT_CATALOGUE
    """The set of defaults. `europe-2025` is for planning today. Left out, it is `wedistrict`,
    which reproduces a study of 2021, with a warning."""
    chp_allocation: Annotated[ChpAllocation, AnyCase] | None = None
    """How the CO2 of CHP is shared between its heat and its power. Left out, `carnot`."""


def _none_as_empty(section: object) -> object:
    return {} if section is None else section


_Optional = BeforeValidator(_none_as_empty)


class Scenario(FileRequest):
    """One planning question. Only a site and a heat demand are required."""

    name: ProjectName = ""
    site: Site
    """It says where the plant stands: [site] with location = "rome"."""
    heat: Heat
    """It gives the demand: [heat] with annual_mwh = 10000."""
    cold: Annotated[Cold, _Optional] = Cold()
    technologies: Annotated[OwnTechnologies, _Optional] = OwnTechnologies()
    search: Annotated[Search, _Optional] = Search()
    economics: Annotated[Economics, _Optional] = Economics()
    waste_heat: WasteHeat | None = None
    carriers: Annotated[Carriers, _Optional] = Carriers()
    network: Network | None = None
    individual_heating: Annotated[IndividualHeatingValues, _Optional] = IndividualHeatingValues()
    """What the network is compared with."""
    pathway: PathwayKeys | None = None
    plants: Annotated[tuple[Plant, ...], Field(max_length=MOST_PLANTS)] = ()
    """The plants that `evaluate` simulates."""
    sensitivity: Annotated[Uncertainty, _Optional] = Uncertainty()

    @field_validator("search")
    @classmethod
    def _search_names_known_units(cls, search: Search, info: ValidationInfo) -> Search:
        """Here and not with the checks below, so that it is told along with any other fault."""
        if "technologies" not in info.data:
            return search
        names = info.data["technologies"].all().names
        problems = [
            Problem(
                f"technologies[{number}]", f"{quoted(name)} is not known. {suggest(name, names)}"
            )
            for number, name in enumerate(search.technologies or (), start=1)
            if name not in names
        ]
        if problems:
            raise InputError.of(problems)
        return search

    @model_validator(mode="after")
    def _names_only_what_it_has(self) -> Self:
        units = self.technologies.all()
        problems = self.technologies.unknown_carriers(self.carriers.names())
        size_keys = [unit.size_key for unit in units]
        for number, plant in enumerate(self.plants, start=1):
            for key in sorted(plant.sizes().keys() - size_keys):
                place, message = unknown_size(key, size_keys)
                problems.append(Problem(f"plants[{number}].{place}", message))
        if problems:
            raise InputError.of(problems)
        return self

    @model_validator(mode="after")
    def _search_can_meet_the_demand(self) -> Self:
        layout, allowed = self.search.layout, allowed_technologies(self)
        units, problems = self.technologies.all(), []
        if self.cold.exists and layout and not layout.startswith("dhc"):
            cooled = layout.replace("dh", "dhc")
            message = (
                f'"{layout}" is a heat-only layout, and there is a cold demand. '
                f'Use "{cooled}", or leave the cold out.'
            )
            problems.append(Problem("search.layout", message))
        needs = {"makes heat": [t.name for t in units.making("heat")]}
        if self.cold.exists and not problems:
            needs["makes cold"] = [t.name for t in units.making("cold")]
        if layout and layout.endswith("solar"):
            needs["is a collector"] = [t.name for t in units.with_role("collector")]
        for need, names in needs.items():
            if allowed.isdisjoint(names):
                among = f' that layout "{layout}" allows' if layout else ""
                offered = [name for name in names if name in _in_layout(layout, units)]
                message = f"none of those{among} {need}. Add one of: {', '.join(offered)}."
                problems.append(Problem("search.technologies", message))
        if problems:
            raise InputError.of(problems)
        return self

    @model_validator(mode="after")
    def _holds_in_every_year(self) -> Self:
        keys = self.pathway
        problems = list(retirement_faults(self.technologies, self.technologies.all(), keys))
        problems += trend_faults(self, keys) if keys else ()
        if problems:
            raise InputError.of(problems)
        for year in keys.years if keys and keys.trends else ():
            scenario_in(year, self)
        return self


def scenario_in(year: int, scenario: Scenario) -> Scenario:
    """With the value that each of its trends has in that year."""
    keys = scenario.pathway
    if not (keys and keys.trends):
        return scenario
    try:
        return Scenario.model_validate(keys_in(year, scenario, keys))
    except InputError as error:
        raise InputError.of(in_year(year, problem, keys) for problem in error.problems) from None


def allowed_technologies(scenario: Scenario) -> frozenset[str]:
    search, units = scenario.search, scenario.technologies.all()
    allowed = _in_layout(search.layout, units) & set(search.technologies or units.names)
    chillers = {unit.name for unit in units.making("cold")}
    return allowed if scenario.cold.exists else allowed - chillers


def _in_layout(layout: Layout | None, units: TechnologySet) -> frozenset[str]:
    return frozenset(t.name for t in units if layout is None or layout in t.layouts)
