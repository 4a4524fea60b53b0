"""Sizing, running and appraising a Carnot battery."""

from heatfront.base.errors import InputError
from heatfront.studies.carnot.conditions import Conditions, conditions_of
from heatfront.studies.carnot.figures import (
    finance_of,
    hours_of,
    months_of,
    performance_of,
    size_of,
)
from heatfront.studies.carnot.machine import Machine, stand_alone_powers
from heatfront.studies.carnot.operation import Operation, by_rule
from heatfront.studies.carnot.request import (
    SMALLEST_GRID_MW,
    STAND_ALONE_RATIOS,
    CarnotStudy,
    within,
)
from heatfront.studies.carnot.results import CarnotResult
from heatfront.studies.results import with_hours
from heatfront.studies.site import Sources


def carnot(study: CarnotStudy) -> CarnotResult:
    """Size a Carnot battery, run it through a year, and appraise it.

    The method is that of the CHESTER project's CHEST tool (deliverable D6.5).

    Args:
        study: The machines' electric power in MW, the heat source, and the prices or the load.

    Returns:
        Its energy balances in MWh, its costs and revenue in €, and a sweep of other sizes.
    """
    sources = Sources(study.site)
    year = conditions_of(study, sources)
    machine = _machine(study, year)
    run, gap = by_rule(machine, year), None
    if study.mode == "grid" and study.strategy == "optimal":
        from heatfront.studies.carnot.optimum import optimal

        run, gap = optimal(run)
    size, cycle = size_of(run, is_optimal=gap is not None), machine.cycle
    maintenance = size.investment_eur * study.costs.maintenance_share
    result = CarnotResult(
        name=study.name,
        data=sources.data,
        warnings=sources.warnings + _warnings(run),
        mode=study.mode,
        **dict(size),
        **{
            key: value for key, value in cycle._asdict().items() if key in CarnotResult.model_fields
        },
        salt_m3=machine.salt_m3,
        tube_m=machine.tube_m,
        boiler_mw=machine.heat_pump_mw * machine.source_per_power_in
        if year.source is None
        else None,
        investments=machine.investments_eur,
        maintenance_eur_per_year=maintenance,
        total_cost_eur=size.investment_eur + study.lifetime_years * maintenance,
        **performance_of(run),
        trade={
            f"{name}_eur_per_year": eur.sum() * (-1 if "bought" in name else 1) + 0.0
            for name, eur in run.money_eur.items()
            if study.mode == "grid" or "heat" in name
        },
        **(finance_of(run, size, maintenance) if study.mode == "grid" else {}),
        optimum_gap_eur_per_year=gap,
        monthly=months_of(run),
        sweep=[size_of(by_rule(other, year)) for other in _other_sizes(machine)],
    )
    return with_hours(study, hours_of(run), result)


def _machine(study: CarnotStudy, year: Conditions) -> Machine:
    if study.mode == "grid":
        return Machine(study, study.heat_pump_mw or 0, study.orc_mw or 0)
    surplus = year.generation - year.load
    if surplus.max() <= 0:
        raise InputError(
            "pv" if study.pv else "wind",
            "production never exceeds the load, so there is no surplus to store. Add PV or wind, "
            "or lower the load.",
        )
    heat_pump_mw, orc_mw = stand_alone_powers(float(surplus.max()), max(-float(surplus.min()), 0))
    return Machine(study, study.heat_pump_mw or heat_pump_mw, study.orc_mw or orc_mw)


def _other_sizes(machine: Machine) -> list[Machine]:
    study = machine.study
    if study.mode == "stand-alone":
        factors = (0.1, 0.25, 0.5, 0.75, 1, 1.5, 2)
        return [Machine(study, f * machine.heat_pump_mw, f * machine.orc_mw) for f in factors]
    orcs = sorted({max(f * machine.orc_mw, SMALLEST_GRID_MW) for f in (0.5, 1, 2)})
    return [Machine(study, ratio * orc_mw, orc_mw) for orc_mw in orcs for ratio in (1.5, 2, 2.5)]


def _warnings(run: Operation) -> list[str]:
    machine, study = run.machine, run.machine.study
    others = ("load", "pv", "wind") if study.mode == "grid" else ("prices", "strategy")
    ratio = machine.heat_pump_mw / machine.orc_mw
    found = [
        f"{key} is not used in {study.mode} mode."
        for key in others
        if key in study.model_fields_set
    ]
    if not within(ratio, STAND_ALONE_RATIOS):
        found.append(
            f"The power ratio of heat pump to ORC is {ratio:.3g}, outside the "
            f"{STAND_ALONE_RATIOS[0]:g} to {STAND_ALONE_RATIOS[1]:g} that the cycle is "
            "designed for."
        )
    if run.power_in.any() and study.source.kind == "biomass" and not study.source.price_eur_per_mwh:
        found.append(
            f"The {run.source_heat.sum():,.0f} MWh of biomass heat are taken to be free. Set "
            "source.price_eur_per_mwh."
        )
    if (short := run.source_shortfall_mwh) > 1e-6:
        found.append(f"Charging draws {short:,.0f} MWh more heat than the source gives.")
    if run.power_out.sum() < 1e-9:
        found.append("The store is never discharged.")
    return found
