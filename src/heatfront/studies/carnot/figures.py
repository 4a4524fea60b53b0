"""The figures of a year's operation."""

from typing import Any

import numpy as np

from heatfront.appraisal.finance import (
    cash_flow,
    discounted,
    internal_rate_of_return,
    payback_years,
)
from heatfront.base.arrays import Floats, Series
from heatfront.inputs.calendar import monthly_sums
from heatfront.studies.carnot.operation import Operation
from heatfront.studies.carnot.results import CarnotMonth, CarnotSize


def _over(part: Floats, whole: Floats) -> float | None:
    return float(part.sum() / whole.sum()) if whole.sum() > 1e-12 else None


def size_of(run: Operation, *, is_optimal: bool = False) -> CarnotSize:
    machine, study = run.machine, run.machine.study
    investment = sum(machine.investments_eur.values())
    gain = run.revenue_eur - investment * study.costs.maintenance_share
    flow = discounted(cash_flow(-investment, gain, study.lifetime_years), study.discount_rate)
    on_grid = study.mode == "grid"
    return CarnotSize(
        strategy="optimal" if is_optimal else "percentile" if on_grid else None,
        heat_pump_mw=machine.heat_pump_mw,
        orc_mw=machine.orc_mw,
        store_mwh=machine.store_mwh,
        investment_eur=investment,
        charged_mwh=run.power_in.sum(),
        discharged_mwh=run.power_out.sum(),
        revenue_eur_per_year=run.revenue_eur if on_grid else None,
        npv_eur=flow.sum() if on_grid else None,
        renewable_share=_over(run.year.load - run.backup, run.year.load),
    )


def performance_of(run: Operation) -> dict[str, Any]:
    year, direct = run.year, np.minimum(run.year.generation, run.year.load)
    power = {"charged": run.power_in, "discharged": run.power_out}
    if run.machine.study.mode == "stand-alone":
        curtailed = np.maximum(year.generation - direct - run.power_in, 0)
        power = {
            "generated": year.generation,
            "used_directly": direct,
            "curtailed": curtailed,
            **power,
            "backup": run.backup,
            "load": year.load,
        }
    heat = {
        "source": run.source_heat,
        "rejected": run.rejected_heat,
        "sold": run.heat_sold,
        "dumped": run.rejected_heat - run.heat_sold,
        "demand": year.heat_demand,
    }
    return {
        "power_to_power": _over(run.power_out, run.power_in),
        "thermal_efficiency": _over(run.power_out + run.heat_sold, run.power_in + run.source_heat),
        "heat_pump_hours_share": np.mean(run.power_in > 1e-9),
        "orc_hours_share": np.mean(run.power_out > 1e-9),
        "heat_balance": {f"{name}_mwh": mw.sum() for name, mw in heat.items()}
        | {"source_shortfall_mwh": run.source_shortfall_mwh},
        "power_balance": {f"{name}_mwh": mw.sum() for name, mw in power.items()},
        "heat_covered_share": _over(run.heat_sold, year.heat_demand),
        "renewable_share_without_store": _over(direct, year.load),
    }


def finance_of(run: Operation, size: CarnotSize, maintenance: float) -> dict[str, Any]:
    study, money = run.machine.study, run.money_eur
    gain, viable = run.revenue_eur - maintenance, (size.npv_eur or 0) > 0
    if viable:
        verdict = "Viable: it repays its investment, with interest, within its life."
    elif gain <= 0:
        verdict = (
            f"Not viable: it {'earns' if run.revenue_eur >= 0 else 'loses'} "
            f"€{abs(run.revenue_eur):,.0f} a year, and maintenance costs €{maintenance:,.0f}, so "
            "it never pays back."
        )
    else:
        verdict = (
            f"Not viable: €{gain:,.0f} a year after maintenance does not repay the investment "
            f"within its life, at {study.discount_rate * 100:g} %."
        )
    return {
        "arbitrage_eur_per_year": (money["power_sold"] + money["power_bought"]).sum(),
        "mean_buying_eur_per_mwh": _over(-money["power_bought"], run.power_in),
        "mean_selling_eur_per_mwh": _over(money["power_sold"], run.power_out),
        "payback_years": payback_years(size.investment_eur, gain),
        "irr": internal_rate_of_return(size.investment_eur, gain, study.lifetime_years),
        "viable": viable,
        "verdict": verdict,
    }


def months_of(run: Operation) -> list[CarnotMonth]:
    charged, discharged = monthly_sums(run.power_in), monthly_sums(run.power_out)
    revenue = monthly_sums(np.sum(list(run.money_eur.values()), axis=0))
    return [
        CarnotMonth(
            month=index + 1,
            charged_mwh=charged[index],
            discharged_mwh=discharged[index],
            stored_mwh=charged[index] * run.machine.stored_per_power_in,
            revenue_eur=revenue[index] if run.machine.study.mode == "grid" else None,
        )
        for index in range(12)
    ]


def hours_of(run: Operation) -> Series:
    year = run.year
    by_mode = {
        "grid": {"buying_eur_per_mwh": year.buying, "selling_eur_per_mwh": year.selling},
        "stand-alone": {
            "load_mw": year.load,
            "generation_mw": year.generation,
            "backup_mw": run.backup,
        },
    }
    return by_mode[run.machine.study.mode] | {
        "charged_mw": run.power_in,
        "discharged_mw": run.power_out,
        "store_level_mwh": run.level,
        "source_heat_mw": run.source_heat,
        "rejected_heat_mw": run.rejected_heat,
        "heat_demand_mw": year.heat_demand,
        "heat_sold_mw": run.heat_sold,
    }
