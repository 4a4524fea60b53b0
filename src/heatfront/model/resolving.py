"""From a scenario to its case: reading its files, and doubting what looks wrong."""

from dataclasses import replace
from functools import partial

from heatfront.base.errors import InputError, Problem
from heatfront.catalogue.overrides import given_values
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.terms import NEWEST_CATALOGUE, terms_of
from heatfront.inputs.place import Place, find_place
from heatfront.inputs.prices import BUNDLED_YEAR
from heatfront.model.carriers import tariff
from heatfront.model.case import Case
from heatfront.model.data_ranges import demand_doubts
from heatfront.model.idle_units import with_idle_units
from heatfront.model.loads import LoadYear, load_hours, needs_shaping
from heatfront.model.network import network_doubts, with_network
from heatfront.model.scenario import Economics, Scenario
from heatfront.model.site_values import parameters_at
from heatfront.model.temperatures import measured_temperatures
from heatfront.model.waste_heat import WasteHeat, waste_heat_hours
from heatfront.physics.drivers import cold_shape, heat_shape, network_c

# Below this the cooling rule packs the year's cold into a few warm spells.
_FEW_COOLING_HOURS = 700
# Flue gas condensation takes wet wood past 1 on the lower heating value.
_MOST_CHP_EFFICIENCY = 1.25
# The other values of a demand's section only shape its model.
_NETWORK_KEYS = ("supply_c", "supply_curve", "return_c", "pump_share", "cooler")


def resolve(scenario: Scenario) -> Case:
    place = find_place(scenario.site, usual_weather=terms_of(scenario.economics.catalogue).weather)
    measured = measured_temperatures(scenario.heat, place)
    parameters = parameters_at(
        place,
        given_values(scenario) | measured.means(),
        catalogue=scenario.economics.catalogue,
        country=scenario.site.country,
        # Degree days give every hour of a day the same load.
        heat_method="inertia" if needs_shaping(scenario.heat) else scenario.heat.method,
        with_own=lambda usual: scenario.technologies.added_to(scenario.carriers.added_to(usual)),
    )
    power = tariff(scenario.carriers, place, measured.checked(place, parameters))
    parameters = power.parameters
    _check_efficiencies(parameters)
    heat, cold = _demands(scenario, place, parameters)
    supply_c, _ = network_c(place.weather, parameters, measured.hours)
    parameters = with_idle_units(parameters, supply_c, cold.kw)
    offers = {name: waste_heat_hours(t, place) for name, t in scenario if isinstance(t, WasteHeat)}

    notes = _unnamed_catalogue(scenario.economics)
    notes += [*place.warnings, *heat.warnings, *cold.warnings, *power.warnings]
    notes += [*measured.warnings, *_outdated_prices(scenario)]
    notes += [warning for offer in offers.values() for warning in offer.warnings]
    if place.country is None:
        notes.append("No country is known, so prices and grid CO2 are the EU's. Set site.country.")
    notes += _doubts(place, heat, cold) + _per_kwh_doubts(parameters)
    notes += _unused_shape_keys(scenario, parameters, heat=heat, cold=cold)
    distinct = tuple(dict.fromkeys(notes))
    case = Case(
        scenario, place, parameters, heat, cold, offers, power.departures, measured.hours, distinct
    )
    return _with_network(_with_lowest_cops(case))


def _unnamed_catalogue(economics: Economics) -> list[str]:
    if "catalogue" in economics.model_fields_set:
        return []
    used = economics.catalogue
    return [
        f'No catalogue is named, so "{used}" is used: {terms_of(used).about}. To plan a plant '
        f'today, set economics.catalogue = "{NEWEST_CATALOGUE}". Naming "{used}" keeps these '
        "results and ends this warning."
    ]


def _outdated_prices(scenario: Scenario) -> list[str]:
    power = scenario.carriers.electricity
    prices = power and power.hourly_prices
    if not prices or not prices.zone or prices.is_fetched or prices.mean_eur_per_mwh is not None:
        return []
    if scenario.economics.catalogue != NEWEST_CATALOGUE:
        return []
    return [
        f"The bundled power prices are those of {BUNDLED_YEAR}, when power was far cheaper, and "
        "the fuel prices are today's. That favours heat pumps and works against CHP. In "
        "carriers.electricity.hourly_prices, give a recent year, or mean_eur_per_mwh."
    ]


def _check_efficiencies(parameters: Parameters) -> None:
    for unit in (unit for unit in parameters.technologies if unit.sells_power):
        total = parameters[unit.key("efficiency")] + parameters[unit.key("power_efficiency")]
        if total > _MOST_CHP_EFFICIENCY:
            raise InputError(
                unit.key("efficiency"),
                f"with power_efficiency it adds up to {total:.3g} of the fuel, which no unit "
                "gives. For CHP, efficiency is the heat alone. Lower one of the two.",
            )


def _with_lowest_cops(case: Case) -> Case:
    """A heat pump's grid connection has to carry it in its worst hour."""
    parameters = case.parameters
    if not parameters.value("carriers.electricity.connection_eur_per_kw"):
        return case
    for name, share in case.drivers.input_share.items():
        key = case.technologies[name].key("lowest_cop")
        parameters = parameters.with_derived(key, 1 / share.max(), "From its COP in each hour")
    return replace(case, parameters=parameters)


def _with_network(case: Case) -> Case:
    scenario = case.scenario
    if (network := scenario.network) is None:
        return case
    catalogue = scenario.economics.catalogue
    parameters = with_network(case.parameters, network, case.heat.mwh, case.country, catalogue)
    doubts = network_doubts(network, case.heat.mwh, parameters)
    return replace(case, parameters=parameters, notes=(*case.notes, *doubts))


def _demands(scenario: Scenario, place: Place, parameters: Parameters) -> list[LoadYear]:
    loads: list[LoadYear] = []
    problems: list[Problem] = []
    for side, shape in (("heat", heat_shape), ("cold", cold_shape)):
        try:
            model = partial(shape, place.weather, parameters)
            loads.append(load_hours(getattr(scenario, side), place, model, is_cold=side == "cold"))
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


def _doubts(place: Place, heat: LoadYear, cold: LoadYear) -> list[str]:
    doubts = list(demand_doubts(heat.mwh))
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
        and key.startswith(("carriers.", "individual_heating."))
        and 0 < entry.value < 1
    ]


def _unused_shape_keys(scenario: Scenario, parameters: Parameters, **loads: LoadYear) -> list[str]:
    # The loss share also says how much is sold.
    used = (*_NETWORK_KEYS, "loss_share") if scenario.network or scenario.pathway else _NETWORK_KEYS
    return [
        f"{key} is not used, because the {side} demand follows {load.source}. That is taken as "
        "what is sent into the network, losses included."
        for side, load in loads.items()
        for key, entry in parameters.entries.items()
        if load.source
        and not load.is_shaped
        and entry.basis == "given"
        and key.startswith(f"{side}.")
        and key.removeprefix(f"{side}.") not in used
    ]
