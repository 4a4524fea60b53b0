"""What every report on a scenario ends with: its data, inputs and assumptions."""

from collections.abc import Mapping, Sequence

from heatfront.catalogue.assumptions import list_assumptions
from heatfront.catalogue.technologies import SIDES
from heatfront.model.case import Case
from heatfront.physics.drivers import shape_keys
from heatfront.reports.document import Report, Sheet, Summary, caveat_for
from heatfront.reports.labels import facts_by_name
from heatfront.reports.plant_words import units_in
from heatfront.reports.running import allocation_note
from heatfront.reports.sheets import given_inputs


def _of_unused_models(case: Case) -> set[str]:
    """The keys of a demand model that a file replaces, and of a network that is left out."""
    network = case.scenario.network
    unused = {
        key
        for side in SIDES
        if case.demand(side).source and not case.demand(side).is_shaped
        for key in shape_keys(side, case.parameters)
    }
    if network or case.scenario.pathway:
        unused.discard("heat.loss_share")
    if network and network.connections:
        return unused
    sections = ("individual_heating.", "network.full_load_hours" if network else "network.")
    return unused | {key for key in case.parameters.entries if key.startswith(sections)}


def scenario_report(
    case: Case,
    subject: str,
    parts: Sequence[Summary],
    warnings: Sequence[str],
    sheets: Mapping[str, Sheet],
    sizes: Sequence[Mapping[str, float]],
) -> Report:
    scenario = case.scenario
    heat = case.heat.source or f"the {case.parameters.value('heat.method')} model"
    data = [f"Weather: {case.place.label}; {case.place.source}.", f"Heat demand: {heat}."]
    if case.cold.mwh:
        data.append(f"Cold demand: {case.cold.source or 'modelled from the air temperature'}.")
    data.append(f"Costs and prices: the {scenario.economics.catalogue} catalogue.")
    units = units_in(sizes, facts_by_name(case).values())
    data += allocation_note(case.parameters.value("economics.chp_allocation"), units)
    used = [unit.name for unit in units]
    idle = _of_unused_models(case)
    assumptions = [
        assumption
        for assumption in list_assumptions(case.parameters)
        if case.parameters.concerns(assumption.key, used, with_cold=case.cold.mwh > 0)
        and assumption.key not in idle
    ]
    return Report(
        scenario.name,
        subject,
        parts,
        given_inputs(scenario),
        assumptions,
        data,
        warnings,
        sheets,
        caveat_for(scenario.network),
    )
