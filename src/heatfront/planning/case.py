"""A scenario resolved into weather, hourly demand and a full set of parameters."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property, partial
from os import PathLike

from heatfront.catalogue.countries import EU
from heatfront.catalogue.entries import technologies, with_role
from heatfront.catalogue.overrides import given_values
from heatfront.catalogue.parameters import Parameters, concerns, default_heat_method, defaults
from heatfront.columns import Columns
from heatfront.errors import InputError, Problem
from heatfront.inputs.place import Place, find_place
from heatfront.physics.drivers import (
    Drivers,
    cold_shape,
    heat_shape,
    make_drivers,
    with_mean_supply,
)
from heatfront.planning.demand import Hours, load_hours
from heatfront.planning.locations import at_cube_site
from heatfront.planning.scenario import Scenario, allowed_technologies
from heatfront.planning.supplies import tariff, waste_heat_hours

# Below this the cooling rule packs the year's cold into a few warm spells.
_FEW_COOLING_HOURS = 700
_SMALL_NETWORK_MWH = 100
# The other values of a demand's section only shape its model.
_NETWORK_KEYS = ("supply_c", "supply_curve", "return_c", "pump_share")


@dataclass(frozen=True, eq=False)
class Case:
    scenario: Scenario
    place: Place
    parameters: Parameters
    heat: Hours
    cold: Hours
    waste_heat: Hours | None
    electricity_weights: Columns
    notes: tuple[str, ...]

    @cached_property
    def existing(self) -> dict[str, float]:
        """The size of each technology that stands already."""
        sizes = {
            n: self.parameters.value(t.key(f"existing_{t.size}")) for n, t in technologies().items()
        }
        return {name: float(size) for name, size in sizes.items() if size}

    @cached_property
    def lacking_facts(self) -> frozenset[str]:
        """The technologies whose source the planner has not described."""
        given = {*given_values(self.scenario), *(["waste_heat"] if self.waste_heat else [])}
        return frozenset(n for n, t in technologies().items() if t.needs and t.needs not in given)

    @cached_property
    def allowed(self) -> frozenset[str]:
        """The technologies that the search permits and the site can serve, and those that exist."""
        sunless = {field.name for field in with_role("collector") if self.place.weather.no_sun}
        permitted = allowed_technologies(self.scenario) - sunless - self.lacking_facts
        return permitted | set(self.existing)

    @cached_property
    def drivers(self) -> Drivers:
        drivers = make_drivers(self.place.weather, self.parameters, self.heat.kw, self.cold.kw)
        offered = {"waste_heat_available_kw": self.waste_heat.kw} if self.waste_heat else {}
        return replace(
            drivers, supply=drivers.supply | offered, electricity_weights=self.electricity_weights
        )

    def warnings(self, used: Collection[str]) -> list[str]:
        """What the user should know about a result whose plants are made of these technologies."""
        gaps = [
            warning
            for key, warning in self.parameters.gaps.items()
            if concerns(key, used, with_cold=True)
            and not (self.heat.source and key.startswith("heat."))
        ]
        if "waste_heat" in used and not self.waste_heat:
            gaps.append("No [waste_heat] table says how much is on offer, so it never runs short.")
        return [*self.notes, *gaps]


def resolve(scenario: Scenario, cube: str | PathLike[str] | None = None) -> Case:
    """`cube` is needed only for a site that is its own."""
    if not isinstance(scenario, Scenario):
        raise InputError(
            "scenario",
            f"a {type(scenario).__name__} is not a Scenario. Make one with "
            "Scenario.from_file(path) or Scenario.model_validate(keys).",
        )
    scenario = at_cube_site(scenario, cube)
    place = find_place(scenario.site)
    power = tariff(scenario.carriers.electricity, place, _parameters(scenario, place))
    parameters = power.parameters
    heat, cold = _demands(scenario, place, parameters)
    waste_heat = waste_heat_hours(scenario.waste_heat, place) if scenario.waste_heat else None

    notes = [*place.warnings, *heat.warnings, *cold.warnings, *power.warnings]
    notes += waste_heat.warnings if waste_heat else ()
    if place.country is None:
        notes.append("No country is known, so prices and grid CO2 are the EU's. Set site.country.")
    notes += _doubts(place, heat, cold) + _per_kwh_doubts(parameters)
    notes += _unused_shape_keys(parameters, heat=heat, cold=cold)
    distinct = tuple(dict.fromkeys(notes))
    return Case(scenario, place, parameters, heat, cold, waste_heat, power.departures, distinct)


def _parameters(scenario: Scenario, place: Place) -> Parameters:
    method: str = scenario.heat.method or "schedule"
    if method == "schedule":
        method = default_heat_method(place.location)
    country = scenario.site.country or place.country or EU
    found = defaults(scenario.economics.catalogue, country, place.location, place.country, method)
    return with_mean_supply(place.weather, found.with_values(given_values(scenario)))


def _demands(scenario: Scenario, place: Place, parameters: Parameters) -> list[Hours]:
    loads: list[Hours] = []
    problems: list[Problem] = []
    for side, shape in (("heat", heat_shape), ("cold", cold_shape)):
        try:
            loads.append(
                load_hours(
                    getattr(scenario, side), place, partial(shape, place.weather, parameters)
                )
            )
        except InputError as error:
            # Heat and cold may come from one file, so say which was being read.
            problems += [
                problem._replace(
                    place=f"{side}: {problem.place}".replace(f"{side}: {side}.", f"{side}.")
                )
                for problem in error.problems
            ]
    if problems:
        raise InputError.of(problems)
    return loads


def _doubts(place: Place, heat: Hours, cold: Hours) -> list[str]:
    doubts = []
    if heat.mwh < _SMALL_NETWORK_MWH:
        doubts.append(
            f"{heat.mwh:.3g} MWh a year is the heat of a few houses, and the default costs are "
            "those of district plants. Check the figure and its unit."
        )
    if (
        cold.mwh
        and not cold.source
        and (hours := cold.kw.sum() / cold.kw.max()) < _FEW_COOLING_HOURS
    ):
        doubts.append(
            f"{place.label} is too cool for the cooling rule: it puts the year's cold into "
            f"{hours:.0f} full-load hours, so the chillers may be far too large. If much of the "
            "load is steady, give that share as cold.loss_share, or give a file."
        )
    return doubts


def _per_kwh_doubts(parameters: Parameters) -> list[str]:
    return [
        f"{key} = {entry.value:g} looks like a figure per kWh. It is taken per MWh."
        for key, entry in parameters.entries.items()
        if entry.basis == "given"
        and key.endswith(("price_eur_per_mwh", "co2_kg_per_mwh"))
        and key.startswith("carriers.")
        and 0 < entry.value < 1
    ]


def _unused_shape_keys(parameters: Parameters, **loads: Hours) -> list[str]:
    return [
        f"{key} is not used, because the {side} demand follows {load.source}. That is taken as "
        "what is sent into the network, losses included."
        for side, load in loads.items()
        for key, entry in parameters.entries.items()
        if load.source
        and entry.basis == "given"
        and key.startswith(f"{side}.")
        and key.removeprefix(f"{side}.") not in _NETWORK_KEYS
    ]
