"""A system from a storage study: with its store, or the same site without."""

import numpy as np

from heatfront.indicators.system import System
from heatfront.studies.carnot.results import CarnotResult
from heatfront.studies.results import hour_columns
from heatfront.studies.retrofit.results import RetrofitResult
from heatfront.studies.seasonal.study import SeasonalResult


def add_seasonal(system: System, result: SeasonalResult, with_store: bool) -> None:
    """The wind power is the district's own. With no store, what lacks is bought as heat."""
    kw = {name: mw * 1000 for name, mw in hour_columns(result).items()}
    use, made = kw["heat_demand_mw"] + kw["losses_mw"], kw["wind_heat_mw"] + kw["solar_heat_mw"]
    covered = use if with_store else np.minimum(use, made)
    system.series |= {
        "heat_use": use,
        "heat_production": made,
        "heat_import": use - covered,
        "heating_output": kw["wind_heat_mw"],
        "heating_electricity": kw["wind_heat_mw"] / result.request.cop,
    }


def add_carnot(system: System, result: CarnotResult, with_store: bool) -> None:
    """A stand-alone site's backup counts as imported power."""
    hours, study = hour_columns(result), result.request
    kw = {name: mw * 1000 * with_store for name, mw in hours.items()}
    if result.mode == "grid":
        system.series |= {"power_import": kw["charged_mw"], "power_export": kw["discharged_mw"]}
        system.prices |= {
            "import": hours["buying_eur_per_mwh"],
            "export": hours["selling_eur_per_mwh"],
        }
        system.known["power_supplied_mwh"] = result.discharged_mwh * with_store
    else:
        use, made = hours["load_mw"] * 1000, hours["generation_mw"] * 1000
        system.series |= {
            "power_use": use,
            "power_production": made,
            "power_import": np.maximum(use - made - kw["discharged_mw"], 0),
            "power_spilled": np.maximum(made - use - kw["charged_mw"], 0),
        }
    if study.source.kind == "biomass":
        system.series["biomass"] = kw["source_heat_mw"]
    balance = result.heat_balance
    system.known |= {
        "investment_eur": result.investment_eur * with_store,
        "upkeep_eur": result.maintenance_eur_per_year * with_store,
        "fuel_eur": balance["source_mwh"] * study.source.price_eur_per_mwh * with_store,
        "heat_sales_eur": balance["sold_mwh"]
        * (study.heat.price_eur_per_mwh if study.heat else 0)
        * with_store,
    }


def add_retrofit(system: System, result: RetrofitResult, with_store: bool) -> None:
    """Daytime PV counts here. An efficiency of 1 means bought power or heat, not fuel."""
    hours, existing = hour_columns(result), result.request.existing
    own = {
        "power": hours["power_supplied_kw"] + hours["pv_used_directly_kw"],
        "heat": hours["heat_supplied_kw"],
    }
    cost_eur = 0.0
    for carrier, supply in existing:
        use, covered = hours[f"{carrier}_demand_kw"], own[carrier] * with_store
        bought = np.maximum(use - covered, 0) / supply.efficiency
        name = f"{carrier}_import" if supply.efficiency == 1 else "other_fuel"
        system.series |= {
            f"{carrier}_use": use,
            f"{carrier}_covered": covered,
            name: system.series.get(name, 0) + bought,
        }
        cost_eur += bought.sum() / 1000 * supply.fuel_price_per_mwh
    if "pv_kw" in hours:
        spilled = hours["pv_kw"] - hours["pv_used_directly_kw"] - hours["charged_kw"]
        system.series |= {
            "power_production": hours["pv_kw"] * with_store,
            "power_spilled": spilled * with_store,
        }
    system.known |= {
        "investment_eur": result.investment * with_store,
        "upkeep_eur": result.upkeep_per_year * with_store,
        "fuel_eur": cost_eur,
        "electricity_eur": 0,
    }
