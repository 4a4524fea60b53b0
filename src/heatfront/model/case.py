"""A scenario resolved into weather, hourly demand and a full set of parameters."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from heatfront.base.arrays import Floats, Series
from heatfront.base.errors import InputError
from heatfront.catalogue.countries import EU
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import Side, TechnologySet
from heatfront.inputs.place import Place
from heatfront.model.data_ranges import temperature_doubts
from heatfront.model.exchanges import EXPORT_PRICE
from heatfront.model.loads import LoadYear
from heatfront.model.scenario import Scenario, allowed_technologies
from heatfront.physics.drivers import Drivers, Factor, make_drivers, network_c


@dataclass(frozen=True, eq=False)
class Case:
    scenario: Scenario
    place: Place
    parameters: Parameters
    heat: LoadYear
    cold: LoadYear
    offers: dict[str, LoadYear]
    """What the site offers, by the table of the scenario that describes it."""
    departures: dict[Factor, Floats]
    """For each factor that changes by the hour, how far it is from its mean in `parameters`."""
    measured_c: Series
    """The network's `supply_c` and `return_c`, where a file gives them for each hour."""
    notes: tuple[str, ...]

    @property
    def technologies(self) -> TechnologySet:
        return self.parameters.technologies

    @property
    def country(self) -> str:
        """Whose default prices apply."""
        return self.scenario.site.country or self.place.country or EU

    def demand(self, side: Side) -> LoadYear:
        return self.heat if side == "heat" else self.cold

    @cached_property
    def existing(self) -> dict[str, float]:
        """The size of each technology that stands already."""
        sizes = {unit.name: self.parameters.existing(unit) for unit in self.technologies}
        return {name: size for name, size in sizes.items() if size}

    @cached_property
    def missing_site_inputs(self) -> frozenset[str]:
        """The technologies whose source the planner has not described."""
        entries = self.parameters.entries.items()
        given = {*(key for key, entry in entries if entry.basis == "given"), *self.offers}
        return frozenset(
            unit.name
            for unit in self.technologies
            if unit.needs
            and unit.needs not in given
            # A heat pump's own COP makes the temperature of its source needless.
            and not (unit.source and unit.key("cop") in given)
        )

    @cached_property
    def can_sell_power(self) -> bool:
        return EXPORT_PRICE in self.departures or EXPORT_PRICE.key in self.parameters.entries

    @cached_property
    def available(self) -> frozenset[str]:
        """The technologies that the search permits and the site can serve, and those that exist."""
        unable = {
            unit.name
            for unit in self.technologies
            if (unit.role == "collector" and self.place.weather.no_sun)
            or (unit.sells_power and not self.can_sell_power)
        }
        unable |= self.parameters.idle.keys()
        permitted = allowed_technologies(self.scenario) - unable - self.missing_site_inputs
        return permitted | set(self.existing)

    @cached_property
    def allowed(self) -> frozenset[str]:
        """Those of them that the rules run, which are all that a grid's plants can have."""
        return frozenset(name for name in self.available if self.technologies[name].rule)

    def need_power_price(self, used: Collection[str]) -> None:
        for unit in self.technologies:
            if unit.sells_power and unit.name in used and not self.can_sell_power:
                raise InputError(
                    f"technologies.{unit.name}",
                    "its power has no price. Set carriers.electricity.hourly_prices, or a flat "
                    f"{EXPORT_PRICE.key}.",
                )

    @cached_property
    def drivers(self) -> Drivers:
        drivers = make_drivers(
            self.place.weather, self.parameters, self.heat.kw, self.cold.kw, self.measured_c
        )
        offered = {
            t.name: self.offers[t.needs].kw for t in self.technologies if t.needs in self.offers
        }
        return replace(drivers, offered_kw=drivers.offered_kw | offered, departures=self.departures)

    def searching(self, **changes: Any) -> "Case":
        """The same case with other keys of `[search]`, but for those that the catalogue holds."""
        search = self.scenario.search.model_copy(update=changes)
        other = replace(self, scenario=self.scenario.model_copy(update={"search": search}))
        vars(other)["drivers"] = self.drivers
        return other

    def warnings(self, used: Collection[str]) -> list[str]:
        """What the user should know about a result whose plants are made of these technologies."""
        gaps = [
            warning
            for key, warning in self.parameters.gaps.items()
            if self.parameters.concerns(key, used, with_cold=True)
            and not (self.heat.source and not self.heat.is_shaped and key.startswith("heat."))
        ]
        gaps += [
            f"No [{unit.needs}] table says how much is on offer, so it never runs short."
            for unit in self.technologies.run_by("offered")
            if unit.name in used and unit.needs not in self.offers
        ]
        return [*self.notes, *gaps]

    def range_warnings(self, used: Collection[str]) -> list[str]:
        """Where the temperatures are beyond what these technologies can do, or their data."""
        weather, warnings = self.place.weather, []
        supply_c, _ = network_c(weather, self.parameters, self.measured_c)
        for unit in (unit for unit in self.technologies if unit.name in used):
            if why := self.parameters.idle.get(unit.name):
                warnings.append(f"The {unit.noun} is paid for but not run, because {why}")
            else:
                warnings += temperature_doubts(
                    unit, self.parameters, supply_c, weather.temperature_c
                )
        return warnings
