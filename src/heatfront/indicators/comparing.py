"""From a request, or from a plant of the optimiser, to the panel."""

from collections.abc import Callable, Iterator
from typing import Any

from heatfront.base.errors import InputError, ServiceError
from heatfront.base.results import attach_request
from heatfront.catalogue.countries import EU
from heatfront.catalogue.parameters import Parameters, defaults
from heatfront.catalogue.terms import DEFAULT_CATALOGUE
from heatfront.indicators import from_studies
from heatfront.indicators.accounts import Accounts
from heatfront.indicators.from_plant import add_plant, pick_plant
from heatfront.indicators.request import Comparison, Side
from heatfront.indicators.results import NOT_DESCRIBED, Entry, Panel
from heatfront.indicators.rows import all_entries
from heatfront.indicators.system import PURCHASES, System
from heatfront.model.case import Case
from heatfront.planning.baseline import baseline_hours
from heatfront.planning.detail import PlantDetail
from heatfront.planning.question import Cube, Question
from heatfront.studies.carnot.study import carnot
from heatfront.studies.retrofit.study import retrofit
from heatfront.studies.seasonal.study import seasonal
from heatfront.studies.site import Sources

_STUDIES: dict[str, tuple[Callable[[Any], Any], Callable[[System, Any, bool], None], str]] = {
    "seasonal": (seasonal, from_studies.add_seasonal, "seasonal store"),
    "carnot": (carnot, from_studies.add_carnot, "Carnot battery"),
    "retrofit": (retrofit, from_studies.add_retrofit, "storage retrofit"),
}


def compare(comparison: Comparison, *, cube: Cube = None, progress: bool = True) -> Panel:
    """Work out every indicator of a baseline and a future system.

    The indicators are those of the HYSTORE project (deliverable D1.2).

    Args:
        comparison: The two systems. Each is a scenario, a storage study or a set of meters.
        cube: As for `optimise`, if a plant is taken from the front.
        progress: Whether to show a progress bar on stderr while a site is built.

    Returns:
        The indicators, each with its unit and definition. One that cannot be worked out says why.
    """
    return panel_of(comparison, questions_in(comparison, cube, progress=progress))


def questions_in(comparison: Comparison, cube: Cube, *, progress: bool) -> dict[str, Question]:
    """For each side that has a scenario."""
    sides = {"future": comparison.future, "baseline": comparison.baseline}
    return {
        name: Question(side.scenario, cube, progress=progress)
        for name, side in sides.items()
        if side.scenario
    }


def panel_of(comparison: Comparison, questions: dict[str, Question]) -> Panel:
    sources = Sources(None)
    future, baseline = (
        System(name, keys.label, keys, units=keys.units)
        for name, keys in (("future", comparison.future), ("baseline", comparison.baseline))
    )
    # A baseline with no source of its own comes from the future's, which is then run only once.
    groups = [[future], [baseline]] if comparison.baseline.source else [[future, baseline]]
    cases = [_simulate(systems, sources, questions.get(systems[0].name)) for systems in groups]
    for system in (future, baseline):
        _add_files(system, sources)
    accounts = _accounts(comparison, next(filter(None, cases), None))
    if any(system.series and "co2_t" not in system.known for system in (baseline, future)):
        _note_defaults(accounts, (baseline, future), sources)
    panel = Panel(
        name=comparison.name,
        baseline=baseline.label or NOT_DESCRIBED,
        future=future.label or "Data sheets",
        indicators=all_entries(baseline, future, accounts),
        data=sources.data,
        warnings=[*_mismatches(baseline, future), *sources.warnings],
    )
    return attach_request(accounts.asked, panel)


def plant_entries(detail: PlantDetail) -> list[Entry]:
    """The optimiser's plant against its baseline."""
    baseline, future = (System(name, "", Side()) for name in ("baseline", "future"))
    add_plant(baseline, detail.case, detail.baseline, baseline_hours(detail.case))
    add_plant(future, detail.case, detail.plant, detail.hours)
    asked = Comparison.model_construct(
        discount_rate=detail.case.parameters["economics.discount_rate"]
    )
    return all_entries(baseline, future, Accounts(asked, detail.case.parameters))


def _simulate(systems: list[System], sources: Sources, question: Question | None) -> Case | None:
    """Fill these systems from the first one's scenario or study, if it has either."""
    owner = systems[0]
    try:
        if question:
            case = question.case
            for system in systems:
                has_own = system is owner and (system.name == "future" or case.scenario.plants)
                which = system.keys.plant or (None if has_own else "baseline")
                plant, hours, label, warnings = pick_plant(question, which)
                add_plant(system, case, plant, hours)
                sources.note(f"Simulated: {case.place.label}, {case.place.source}", warnings)
                if plant.power_sold_mwh:
                    method = case.parameters.value("economics.chp_allocation")
                    sources.note(f'The CO2 and primary energy of CHP are shared by "{method}"')
                system.label = system.label or label
            return case
        if owner.keys.source in _STUDIES:
            run, add, noun = _STUDIES[owner.keys.source]
            result = run(getattr(owner.keys, owner.keys.source))
            for source in result.data or [f"The {noun} study"]:
                sources.note(source, result.warnings)
            for system in systems:
                add(system, result, system is owner)
                system.label = (
                    system.label or f"{'With' if system is owner else 'Without'} the {noun}"
                )
    except (InputError, ServiceError) as error:
        raise error.within(owner.name) from None
    return None


def _add_files(system: System, sources: Sources) -> None:
    keys, name = system.keys, system.name
    if keys.meters:
        # The reader imports pyarrow, which the optimiser's own panel does without.
        from heatfront.indicators.from_meters import add_meters

        add_meters(system, keys.meters, sources)
    # The two sides are rightly of different years, so each has its own record of prices.
    priced = Sources(None)
    for way in ("import", "export"):
        if prices := getattr(keys, f"{way}_prices"):
            key = f"{name}.{way}_prices"
            system.prices[way] = priced.prices(prices, key, key)
    for source in priced.data:
        sources.note(source, priced.warnings)


def _accounts(asked: Comparison, case: Case | None) -> Accounts:
    """What the comparison does not set follows its scenario or its study, if it has one."""
    named = case.scenario.economics.catalogue if case else DEFAULT_CATALOGUE
    catalogue: Parameters = defaults(named, asked.country or EU)
    terms: dict[str, Any] = {}
    if case:
        own = case.parameters
        catalogue = catalogue if asked.country else own
        terms = {
            "discount_rate": own["economics.discount_rate"],
            "lifetime_years": max(round(own["economics.lifetime_years"]), 1),
        }
    elif study := asked.future.carnot or asked.future.retrofit:
        terms = {"discount_rate": study.discount_rate, "lifetime_years": study.lifetime_years}
    unset = {key: value for key, value in terms.items() if key not in asked.model_fields_set}
    # They stay unset, so that no report calls them the user's input.
    return Accounts(
        Comparison.model_construct(asked.model_fields_set, **dict(asked) | unset), catalogue
    )


def _note_defaults(accounts: Accounts, systems: tuple[System, System], sources: Sources) -> None:
    for meter, carrier in PURCHASES.items():
        for name, given in getattr(accounts.asked.carriers, carrier):
            entry = accounts.catalogue.entries.get(key := f"carriers.{carrier}.{name}")
            if entry and given is None and any(meter in system.series for system in systems):
                sources.note(f"Default {key} = {entry.value:g}: {entry.source}")


def _mismatches(baseline: System, future: System) -> Iterator[str]:
    if (
        baseline.year != future.year
        and (baseline.keys.meters or future.keys.meters)
        and baseline.series
    ):
        periods = [str(system.year or "a model year") for system in (baseline, future)]
        yield (
            f"The baseline is for {periods[0]} and the future for {periods[1]}. Differences in "
            "weather are not corrected for."
        )
    for name in ("heat_use", "power_use"):
        if name in baseline.series and name in future.series:
            before, after = baseline.mwh(name), future.mwh(name)
            if abs(after - before) > 0.02 * before:
                yield (
                    f"The {name.replace('_', ' ')} differs: {before:,.0f} MWh in the baseline and "
                    f"{after:,.0f} in the future. Savings include that difference."
                )
    for system in (baseline, future):
        if sales := system.known.get("heat_sales_eur"):
            yield (
                f"The {system.name} also sells heat for €{sales:,.0f} a year. That counts in "
                "payback and in the cost per tonne, and not in LCOE or feed-in revenue."
            )
    if baseline.step_hours != future.step_hours:
        yield (
            "One side has steps of 15 minutes and the other of an hour. Peak reduction uses hours "
            "for both."
        )
    for one, other in ((baseline, future), (future, baseline)):
        lacking = [name for name in PURCHASES if name in other.series and name not in one.series]
        if one.keys.meters and lacking and PURCHASES.keys() & one.series.keys():
            yield (
                f"The {one.name} has no meter for {', '.join(lacking)}, so it is taken to buy none."
            )
