"""The same hourly year as a linear programme in PyPSA: the exact optimum at a CO2 cap.

It takes heatfront's hourly demand, yields and COP, and its catalogue, and shares nothing else: no
dispatch rule and no appraisal. It has perfect foresight, and may mix collector types. It cannot
hold a minimum load, or costs and losses that follow size, so cases for it switch those off.
"""

import logging
import warnings
from typing import Any, NamedTuple

from heatfront import Scenario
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


def solve(scenario: Scenario, co2_cap_kg_per_mwh: float | None) -> Optimum:
    case = resolve(scenario)
    energy_mwh = case.heat.mwh + case.cold.mwh
    for name in ("pypsa", "linopy"):
        logging.getLogger(name).setLevel(logging.ERROR)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        network = _network(case)
        if co2_cap_kg_per_mwh is not None:
            cap_kg = co2_cap_kg_per_mwh * energy_mwh
            network.add(
                "GlobalConstraint",
                "co2",
                carrier_attribute="co2_emissions",
                sense="<=",
                constant=cap_kg,
            )
        status, _ = network.optimize(solver_name="highs", log_to_console=False, progress=False)
    if status != "ok":
        raise RuntimeError(f"PyPSA found no optimum: {status}.")
    bought = network.generators_t.p.sum()
    co2_kg = sum(
        bought[name] * factor
        for name, factor in network.carriers.co2_emissions.items()
        if name in bought
    )
    sizes = {**network.generators.p_nom_opt, **network.links.p_nom_opt, **network.stores.e_nom_opt}
    return Optimum(network.objective / energy_mwh, co2_kg / energy_mwh, sizes)


def _network(case: Case) -> Any:
    """Powers are in MW. A link's size is its intake, so its cost is scaled by its efficiency."""
    import pypsa

    values, drivers = case.parameters, case.drivers
    rate, years = values["economics.discount_rate"], values["economics.lifetime_years"]
    yearly = rate / (1 - (1 + rate) ** -years) + values["economics.fixed_om_share"]

    def of(name: str, key: str) -> float:
        return values[f"technologies.{name}.{key}"]

    network = pypsa.Network()
    network.set_snapshots(range(8760))
    for side, hours in (("heat", case.heat), ("cold", case.cold)):
        network.add("Bus", side)
        network.add("Load", side, bus=side, p_set=hours.kw / 1000)
    for fuel in ("gas", "biomass", "electricity"):
        network.add("Carrier", fuel, co2_emissions=values[f"carriers.{fuel}.co2_kg_per_mwh"])
        network.add("Bus", fuel)
        price = values[f"carriers.{fuel}.price_eur_per_mwh"]
        network.add("Generator", fuel, bus=fuel, carrier=fuel, p_nom=1e3, marginal_cost=price)

    links = {
        "biomass_boiler": ("biomass", "heat", "efficiency"),
        "gas_boiler": ("gas", "heat", "efficiency"),
        "absorption_chiller": ("heat", "cold", "cop"),
        "compression_chiller": ("electricity", "cold", "cop"),
    }
    for name in sorted(case.allowed):
        if name in links:
            source, sink, key = links[name]
            cost = of(name, "cost_eur_per_kw") * 1000 * yearly * of(name, key)
            network.add(
                "Link",
                name,
                bus0=source,
                bus1=sink,
                efficiency=of(name, key),
                p_nom_extendable=True,
                capital_cost=cost,
            )
        elif name == "air_heat_pump":
            # Its size is its output whatever the COP, so this link runs backwards, from the heat.
            cost = of(name, "cost_eur_per_kw") * 1000 * yearly
            intake = drivers.input_share[name]
            network.add(
                "Link",
                name,
                bus0="heat",
                bus1="electricity",
                efficiency=intake,
                p_min_pu=-1,
                p_max_pu=0,
                p_nom_extendable=True,
                capital_cost=cost,
            )
        elif name in ("tank", "pit"):
            mwh_per_m3 = 1.135e-3 * (values["heat.supply_c"] - values["heat.return_c"])
            cost = of(name, "cost_eur_per_m3") / mwh_per_m3 * yearly
            loss = of(name, "loss_share_per_day") / 24
            network.add(
                "Store",
                name,
                bus="heat",
                e_cyclic=True,
                standing_loss=loss,
                e_nom_extendable=True,
                capital_cost=cost,
            )
        else:
            # A size of 1 is 1,000 m², whose yield in MW is that of one m² in kW.
            cost = of(name, "cost_eur_per_m2") * 1000 * yearly
            per_m2 = drivers.yield_kw_per_m2[name]
            network.add(
                "Generator",
                name,
                bus="heat",
                p_max_pu=per_m2,
                p_nom_extendable=True,
                capital_cost=cost,
            )
    return network
