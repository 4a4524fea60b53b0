"""The same hourly year as a linear programme in PyPSA: the optimum at a CO2 cap or a CO2 value.

It takes heatfront's hourly demand, prices, yields and COP, and its catalogue, and shares nothing
else: no dispatch and no appraisal. It works out every cost, and the heat's part of CHP's CO2, from
the parameters. It has perfect foresight, and may mix collector types. It cannot hold a smallest
size, or costs and losses that follow size, so cases for it switch those off. Of a least load it
holds the exact search's rule: the store must take the unit's shortest run.

Powers are in MW, and money is in € a year.
"""

import logging
import warnings
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from heatfront import Scenario
from heatfront.catalogue.technologies import Technology
from heatfront.inputs.calendar import MONTH_OF_HOUR
from heatfront.inputs.prices import hourly_prices
from heatfront.model.case import Case
from heatfront.model.resolving import resolve

CLASSIC = [
    "trough",
    "tank",
    "biomass_boiler",
    "gas_boiler",
    "absorption_chiller",
    "compression_chiller",
]
WITH_HEAT_PUMP_AND_PIT = [
    "flat_plate", "pit", "air_heat_pump", "biomass_boiler", "gas_boiler", "compression_chiller"
]  # fmt: skip
_WEAR, _SURCHARGE = "variable_om_eur_per_mwh", "surcharge_eur_per_mwh"


class Optimum(NamedTuple):
    lcoe_eur_per_mwh: float
    co2_kg_per_mwh: float
    sizes: dict[str, float]


def linear_scenario(location: str, technologies: list[str], **search: Any) -> Scenario:
    """10 GWh of heat and 1 of cold, with everything that is not linear set to zero or constant."""
    return Scenario.model_validate(
        {
            "site": {"location": location},
            "heat": {"annual_mwh": 10_000, "pump_share": 0},
            "cold": {"annual_mwh": 1000, "pump_share": 0},
            "search": {"technologies": technologies, **search},
            "technologies": {
                "biomass_boiler": {"min_load": 0},
                "absorption_chiller": {"auxiliary_share": 0},
                "tank": {"loss_share_per_day": 0.004},
                "pit": {"loss_share_per_day": 0.002, "smallest_m3": 0},
                "air_heat_pump": {"cost_eur_per_kw": 951},
            },
        }
    )


def solve(
    scenario: Scenario, co2_cap_kg_per_mwh: float | None = None, co2_value_eur_per_t: float = 0
) -> Optimum:
    """The CO2 value steers the choice, and is no part of the LCOE."""
    case = resolve(scenario)
    energy_mwh = case.heat.mwh + case.cold.mwh
    for name in ("pypsa", "linopy"):
        logging.getLogger(name).setLevel(logging.ERROR)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        network = _network(case, co2_value_eur_per_t)
        if co2_cap_kg_per_mwh is not None:
            cap_kg = co2_cap_kg_per_mwh * energy_mwh
            network.add(
                "GlobalConstraint",
                "co2",
                carrier_attribute="co2_emissions",
                sense="<=",
                constant=cap_kg,
            )
        status, _ = network.optimize(
            solver_name="highs",
            solver_options={"threads": 1},
            extra_functionality=lambda *_: _add_rules(network, case),
            log_to_console=False,
            progress=False,
        )
    if status != "ok":
        raise RuntimeError(f"PyPSA found no optimum: {status}.")
    bought = network.generators_t.p.sum()
    co2_kg = sum(
        bought[name] * factor
        for name, factor in network.carriers.co2_emissions.items()
        if name in bought
    )
    already_paid = sum(_annuity(case, unit) * _size_range(case, unit)[0] for unit in _units(case))
    cost = network.objective - already_paid - co2_value_eur_per_t * co2_kg / 1000
    sizes = {**network.generators.p_nom_opt, **network.links.p_nom_opt, **network.stores.e_nom_opt}
    return Optimum(cost / energy_mwh, co2_kg / energy_mwh, sizes)


def _network(case: Case, co2_value: float) -> Any:
    import pypsa

    network = pypsa.Network()
    network.set_snapshots(range(8760))
    pumps_mw = np.zeros(8760)
    for side, hours in (("heat", case.heat), ("cold", case.cold)):
        network.add("Bus", side)
        network.add("Load", side, bus=side, p_set=hours.kw / 1000)
        pumps_mw += hours.kw / 1000 * case.parameters[f"{side}.pump_share"]
    supply = partial(_add_supply, network, case, co2_value)
    own_fuels = case.scenario.carriers.model_extra or ()
    for fuel in ("gas", "biomass", "electricity", *own_fuels):
        supply(fuel, fuel, case.parameters[f"carriers.{fuel}.co2_kg_per_mwh"])
    if pumps_mw.any():
        network.add("Load", "pumps", bus="electricity", p_set=pumps_mw)
    if case.scenario.heat.cooler:
        _add_sink(network, "cooler", "heat", 0)

    for unit in _units(case):
        if unit.role == "store":
            _add_store(network, case, unit)
        elif unit.role == "collector":
            _add_field(network, case, unit)
        elif unit.has_hourly_input:
            _add_heat_pump(network, case, unit)
        elif unit.sells_power:
            # Its heat answers for only a part of the fuel's CO2, so it has a supply of its own.
            fuel, sold = f"fuel of {unit.name}", f"power of {unit.name}"
            supply(fuel, _fuel(unit), _heats_co2_kg_per_mwh_of_fuel(case, unit))
            network.add("Bus", sold)
            _add_sink(network, sold, sold, _export_price(case))
            power = _of(case, unit, "power_efficiency")
            _add_converter(network, case, unit, fuel, bus2=sold, efficiency2=power)
        elif auxiliary := _of(case, unit, "auxiliary_share"):
            drawn = -auxiliary * _efficiency(case, unit)
            _add_converter(network, case, unit, "heat", bus2="electricity", efficiency2=drawn)
        else:
            _add_converter(network, case, unit, _fuel(unit))
    return network


def _add_supply(
    network: Any, case: Case, co2_value: float, name: str, fuel: str, counted_kg: float
) -> None:
    """A CO2 price is cash, and falls on all of the fuel. The value falls on what is counted."""
    values = case.parameters
    charge = values["economics.co2_price_eur_per_t"] * values[f"carriers.{fuel}.co2_kg_per_mwh"]
    if fuel in values.uncharged:
        charge = 0
    price = _market_price(case, fuel) + (values.value(f"carriers.{fuel}.{_SURCHARGE}") or 0)
    price += (charge + co2_value * counted_kg) / 1000
    network.add("Carrier", name, co2_emissions=counted_kg)
    network.add("Bus", name)
    network.add("Generator", name, bus=name, carrier=name, p_nom=1e3, marginal_cost=price)


def _add_sink(network: Any, name: str, bus: str, earned: Any) -> None:
    network.add(
        "Generator", name, bus=bus, p_nom=1e3, p_min_pu=-1, p_max_pu=0, marginal_cost=earned
    )


def _add_converter(network: Any, case: Case, unit: Technology, source: str, **second: Any) -> None:
    """A link's size is its intake, so its cost is scaled by its efficiency."""
    efficiency = _efficiency(case, unit)
    drawn = 1 / efficiency if source == "electricity" else _of(case, unit, "auxiliary_share")
    least, most = _size_range(case, unit)
    network.add(
        "Link",
        unit.name,
        bus0=source,
        bus1=unit.makes,
        efficiency=efficiency,
        p_max_pu=_in_service(case, unit),
        p_nom_extendable=True,
        p_nom_min=least / efficiency,
        p_nom_max=most / efficiency,
        capital_cost=(_owning(case, unit) + _connection(case) * drawn) * efficiency,
        marginal_cost=_of(case, unit, _WEAR) * efficiency,
        **second,
    )


def _add_heat_pump(network: Any, case: Case, unit: Technology) -> None:
    """Its size is its output whatever the COP, so this link runs backwards, from the heat."""
    intake = case.drivers.input_share[unit.name]
    least, most = _size_range(case, unit)
    network.add(
        "Link",
        unit.name,
        bus0="heat",
        bus1="electricity",
        efficiency=intake,
        p_min_pu=-_in_service(case, unit),
        p_max_pu=0,
        p_nom_extendable=True,
        p_nom_min=least,
        p_nom_max=most,
        capital_cost=_owning(case, unit) + _connection(case) * intake.max(),
        marginal_cost=-_of(case, unit, _WEAR),
    )


def _add_field(network: Any, case: Case, unit: Technology) -> None:
    """A size of 1 is 1,000 m², whose yield in MW is that of one m² in kW."""
    least, most = _size_range(case, unit)
    network.add(
        "Generator",
        unit.name,
        bus="heat",
        p_max_pu=case.drivers.yield_kw_per_m2[unit.name] * _in_service(case, unit),
        p_nom_extendable=True,
        p_nom_min=least,
        p_nom_max=most,
        capital_cost=_owning(case, unit),
        marginal_cost=_of(case, unit, _WEAR),
    )


def _add_store(network: Any, case: Case, unit: Technology) -> None:
    values = case.parameters
    if _of(case, unit, _WEAR) or values.value(unit.key("loss_share_per_day")) is None:
        raise ValueError(f"Give {unit.name} a loss_share_per_day, and no variable O&M.")
    supply_c = values["heat.supply_c"]
    top_c = min(supply_c, _of(case, unit, "top_c", supply_c))
    mwh_per_1000_m3 = 1.135 * (top_c - values["heat.return_c"])
    least, most = _size_range(case, unit)
    network.add(
        "Store",
        unit.name,
        bus="heat",
        e_cyclic=True,
        standing_loss=_of(case, unit, "loss_share_per_day") / 24,
        e_nom_extendable=True,
        e_nom_min=least * mwh_per_1000_m3,
        e_nom_max=most * mwh_per_1000_m3,
        capital_cost=_owning(case, unit) / mwh_per_1000_m3,
    )


def _add_rules(network: Any, case: Case) -> None:
    """What PyPSA has no attribute for: the biomass cap, least loads, and the power of a store."""
    model, units = network.model, _units(case)
    if (cap_mwh := case.scenario.search.max_biomass_mwh) is not None:
        own = case.scenario.carriers.model_extra or {}
        counted = {"biomass", *(name for name, fuel in own.items() if fuel.biomass)}
        burning = [unit.name for unit in units if any(map(unit.takes, counted))]
        model.add_constraints(model["Link-p"].sel(name=burning).sum() <= cap_mwh, name="biomass")
    stores = [unit for unit in units if unit.role == "store"]
    for unit in units if stores else ():
        if hours := _of(case, unit, "min_load") * _of(case, unit, "min_run_hours"):
            size = model["Link-p_nom"].sel(name=[unit.name]).sum() * _efficiency(case, unit)
            held = model["Store-e_nom"].sum()
            model.add_constraints(held - hours * size >= 0, name=f"least load of {unit.name}")
    for store in stores:
        flow = model["Store-p"].sel(name=[store.name]).sum("name")
        held = model["Store-e_nom"].sel(name=[store.name]).sum()
        for way, sign in (("out of", 1), ("into", -1)):
            if kw := _of(case, store, "max_power_kw"):
                model.add_constraints(sign * flow <= kw / 1000, name=f"power {way} {store.name}")
            if hours := _of(case, store, "min_fill_hours"):
                rule = sign * hours * flow - held <= 0
                model.add_constraints(rule, name=f"hours {way} {store.name}")


def _units(case: Case) -> list[Technology]:
    return [case.technologies[name] for name in sorted(case.available)]


def _of(case: Case, unit: Technology, key: str, otherwise: float = 0) -> float:
    value = case.parameters.value(unit.key(key))
    if isinstance(value, list | tuple):
        raise ValueError(f"{unit.key(key)} follows the size, which is not linear. Give one number.")
    return otherwise if value is None else value


def _fuel(unit: Technology) -> str:
    return unit.exchanges[0].carrier


def _efficiency(case: Case, unit: Technology) -> float:
    return _of(case, unit, "cop" if unit.makes == "cold" else "efficiency")


def _in_service(case: Case, unit: Technology) -> Any:
    months = case.parameters.value(unit.key("off_months"))
    return np.where(np.isin(MONTH_OF_HOUR, months), 0.0, 1.0) if months else 1.0


def _size_range(case: Case, unit: Technology) -> tuple[float, float]:
    """In thousands of kW, m² or m³, as the two costs below are."""
    least = _of(case, unit, f"existing_{unit.size}")
    return least / 1000, _of(case, unit, f"max_{unit.size}", np.inf) / 1000


def _price(case: Case, unit: Technology) -> float:
    return 1000 * _of(case, unit, f"cost_eur_per_{unit.size}") * _of(case, unit, "cost_factor", 1)


def _annuity(case: Case, unit: Technology) -> float:
    rate = case.parameters["economics.discount_rate"]
    years = _of(case, unit, "lifetime_years", case.parameters["economics.lifetime_years"])
    paid = _price(case, unit) * (1 - _of(case, unit, "grant_share"))
    return paid * rate / (1 - (1 + rate) ** -years)


def _owning(case: Case, unit: Technology) -> float:
    """A unit's own fixed O&M, as an amount or as a share, replaces the general share."""
    key = f"fixed_om_eur_per_{unit.size}"
    has_amount = case.parameters.value(unit.key(key)) is not None
    general = 0 if has_amount else case.parameters["economics.fixed_om_share"]
    upkeep = 1000 * _of(case, unit, key)
    upkeep += _price(case, unit) * _of(case, unit, "fixed_om_share", general)
    return _annuity(case, unit) + upkeep


def _connection(case: Case) -> float:
    return 1000 * (case.parameters.value("carriers.electricity.connection_eur_per_kw") or 0)


def _market_price(case: Case, fuel: str) -> Any:
    given = getattr(case.scenario.carriers, fuel)
    if given and given.hourly_prices:
        return hourly_prices(given.hourly_prices, case.place.weather.utc_offset_hours).eur_per_mwh
    return case.parameters[f"carriers.{fuel}.price_eur_per_mwh"]


def _export_price(case: Case) -> Any:
    given = case.scenario.carriers.electricity
    flat = given.export_price_eur_per_mwh
    price = _market_price(case, "electricity") if flat is None else flat
    return price - (given.export_fee_eur_per_mwh or 0)


def _heats_co2_kg_per_mwh_of_fuel(case: Case, unit: Technology) -> float:
    values = case.parameters
    emitted = values[f"carriers.{_fuel(unit)}.co2_kg_per_mwh"]
    heat, power = _of(case, unit, "efficiency"), _of(case, unit, "power_efficiency")
    match case.scenario.economics.chp_allocation or "carnot":
        case "power-bonus":
            return max(emitted - power * values["carriers.electricity.co2_kg_per_mwh"], 0)
        case "carnot":
            heat *= 1 - 273.15 / (values["heat.supply_c"] + 273.15)
        case "finnish":
            heat /= _of(case, unit, "reference_heat_efficiency")
            power /= _of(case, unit, "reference_power_efficiency")
    return emitted * heat / (heat + power)
