"""The first page of a plan. It is for a councillor, so it has no jargon."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from heatfront.appraisal.compliance import Compliance, steps_binding
from heatfront.appraisal.vintages import appraisal_at
from heatfront.catalogue.rule_sets import NO_OPINION, rule_sets
from heatfront.planning.pathway.results import Pathway
from heatfront.planning.pathway.swings import swings_of
from heatfront.planning.pathway.workings import Workings
from heatfront.reports.document import Summary
from heatfront.reports.findings import (
    NO_PIPES,
    findings_table,
    first_few,
    land_in_words,
    to_check,
    units_note,
)
from heatfront.reports.limits import biomass_mwh, reached_limits
from heatfront.reports.numbers import energy, money_in_words
from heatfront.reports.pathway.words import plan_in_words, units_of
from heatfront.reports.plant_words import units_in
from heatfront.reports.running import in_a_list

# A plan that is within this share of a law's bound is held there by it.
_AT_THE_BOUND = 0.005


def first_page(result: Pathway, workings: Workings, answer: Summary) -> Summary:
    """The `answer`, with what else a council asks."""
    what, law, money = plan_in_words(result)
    used = units_in([each.plant.sizes for each in result.years], units_of(result))
    first = workings.milestones[0].case
    swings = swings_of(workings, [unit.name for unit in used])
    findings = {
        "Households": [_bills_in_words(result)],
        "Land and fuel": [" ".join(_land_and_fuel(result, workings))],
        "The law": [f"{law} {NO_OPINION}"],
        "Limits": [_limits_in_words(result, workings)],
        "Check first": to_check(first, swings, result.lcoe_eur_per_mwh, [u.name for u in used]),
    }
    note = units_note(used)
    if result.request.pathway.trends:
        note += f" The prices to check are those of {result.years[0].year}."
    return replace(
        answer,
        lead=[" ".join([what, *_also_paid(result), money])],
        tables=[*answer.tables, findings_table(findings)],
        notes=[note],
    )


def _also_paid(result: Pathway) -> Iterator[str]:
    """The investment of a result is of the plant alone, and after grants."""
    grants_eur = sum(year.grant_eur for year in result.cash_flow)
    paid_eur = -sum(year.investment_eur for year in result.cash_flow) - grants_eur
    if (network := result.request.network) and network.new:
        yield f"The new network takes another {money_in_words(paid_eur - result.investment_eur)}."
    if grants_eur >= 0.5:
        yield f"Grants pay {money_in_words(grants_eur)} on top of that."


def _bills_in_words(result: Pathway) -> str:
    ends = {each.year: each for each in (result.years[0], result.years[-1])}
    if result.years[0].network is None:
        return NO_PIPES
    pairs = {
        year: (bill, each.network.individual[0])
        for year, each in ends.items()
        if each.network and each.network.individual and each.plant.heat_price
        if (bill := each.plant.heat_price.bill_eur_per_year) is not None
    }
    if not pairs:
        return "The number of connections is not given, so a household's bill is not known."
    bills = in_a_list([f"{money_in_words(bill)} in {year}" for year, (bill, _) in pairs.items()])
    rivals = [rival for _, rival in pairs.values()]
    alone = in_a_list([money_in_words(rival.cost_eur_per_year) for rival in rivals])
    return (
        f"To cover the costs, a typical building's yearly bill is {bills}. With a "
        f"{rivals[0].label.lower()} of its own for {money_in_words(rivals[0].investment_eur)}, "
        f"it would pay {alone}."
    )


def _land_and_fuel(result: Pathway, workings: Workings) -> Iterator[str]:
    yield land_in_words(max(each.plant.land_m2 for each in result.years), "The plan")
    pairs = zip(workings.milestones, result.years, strict=True)
    mwh = max(biomass_mwh(now.case, each.plant) for now, each in pairs)
    yield f"It burns up to {energy(mwh, 3)} of biomass a year." if mwh else "It burns no biomass."


def _limits_in_words(result: Pathway, workings: Workings) -> str:
    years: dict[str, list[int]] = {}
    for number, (now, each) in enumerate(zip(workings.milestones, result.years, strict=True)):
        by_law = ["what the law requires"] if _law_binds(result, workings, number) else []
        for words in (*by_law, *reached_limits(now.case, each.plant)):
            years.setdefault(words, []).append(now.year)
    if not years:
        return "The plan is not near any limit on land, biomass, money or CO2."
    every = [each.year for each in result.years]
    reached = [f"{words} ({_when(found, every)})" for words, found in years.items()]
    return f"The plan is at or near these limits: {first_few(reached)}."


def _when(years: Sequence[int], every: Sequence[int]) -> str:
    if years == every:
        return "always"
    if years == every[-len(years) :]:
        return f"from {years[0]}"
    if len(years) > 3:
        return f"in {len(years)} of the steps from {years[0]} to {years[-1]}"
    return f"in {in_a_list([str(year) for year in years])}"


def _law_binds(result: Pathway, workings: Workings, number: int) -> bool:
    """Whether some step of the plan's law is met in no way that has room to spare."""
    if result.rules is None:
        return False
    now = workings.milestones[number]
    network = now.case.scenario.network
    compliance = Compliance(appraisal_at(now, workings.built, workings.flows[number]), network)
    return not all(
        any(
            all(
                (each.bound - compliance.value(each).item()) * each.sign
                > _AT_THE_BOUND * abs(each.bound)
                for each in way
            )
            for way in step.ways
        )
        for step in steps_binding(rule_sets()[result.rules], network)
        if step.holds_in(now.span)
    )
