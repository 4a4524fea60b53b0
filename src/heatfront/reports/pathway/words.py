"""A pathway in sentences that need no knowledge of the field."""

from collections.abc import Mapping, Sequence

from heatfront.catalogue.facts import TechnologyFacts
from heatfront.catalogue.rule_sets import RuleSet, rule_sets
from heatfront.planning.pathway.results import Course, Pathway
from heatfront.reports.labels import told_apart
from heatfront.reports.law import rules_in
from heatfront.reports.numbers import fixed, money_in_words, percent, rounded, share_of_heat
from heatfront.reports.plant_words import amount_of, units_in
from heatfront.reports.running import in_a_list

THE_PLAN, CARRYING_ON = "The plan", "Carrying on"
CASH_NOTE = (
    "Money that goes out is below zero. Each investment is paid in the year of its milestone, and "
    "the last year has the value of the life that is left in it. There is no tax and no loan."
)


def units_of(result: Pathway) -> list[TechnologyFacts]:
    """Those that either course has at any time."""
    years = [*result.years, *result.carrying_on.years]
    sizes = [each for year in years for each in (year.plant.sizes, year.retired)]
    return units_in(sizes, told_apart(result.technologies))


def listed(sizes: Mapping[str, float], units: Sequence[TechnologyFacts]) -> str:
    """Such as "gas boiler 800 kW, tank 400 m³", as a table's cell has it."""
    return ", ".join(
        f"{u.noun} {amount_of(sizes[u.size_key], u)}" for u in units_in([sizes], units)
    )


def main_rules(result: Pathway) -> RuleSet:
    return rule_sets()[result.rules] if result.rules else rules_in(result.country)[0]


def last_lawful_year(course: Course, rules: RuleSet) -> int | None:
    """Of the unbroken run of years from the start. None if the first year fails."""
    last = None
    for each in course.years:
        if not each.verdicts[rules.name]:
            until = each.plant.compliant_until[rules.name]
            return until if until and until >= each.year else last
        last = each.until_year
    return last


def plan_in_words(result: Pathway) -> list[str]:
    first, last, rules = result.years[0], result.years[-1], main_rules(result)
    building = [str(each.year) for each in result.years if any(each.built.values())]
    when = in_a_list(building)
    if len(building) > 3:
        when = f"{len(building)} steps from {building[0]} to {building[-1]}"
    invests = (
        f"The plan invests {money_in_words(result.investment_eur)} in new plant, in {when}."
        if building
        else "The plan builds nothing, because today's plant is the cheapest."
    )
    course = (
        "The renewable share of the heat goes from "
        f"{share_of_heat(first.plant.renewable_heat_share)} in {first.year} to "
        f"{share_of_heat(last.plant.renewable_heat_share)} in {last.year}, and the CO2 from "
        f"{rounded(first.plant.co2_t_per_year)} to {rounded(last.plant.co2_t_per_year)} "
        "tonnes a year."
    )
    ours, theirs = (_verdict(each, rules) for each in (result, result.carrying_on))
    law = f"It {ours.format(rules.noun)}. Carrying on with today's plant {theirs.format('it')}."
    return [invests if last is first else f"{invests} {course}", law, _money_in_words(result)]


def _verdict(course: Course, rules: RuleSet) -> str:
    year = last_lawful_year(course, rules)
    if year is None:
        return f"does not meet {{}} in {course.years[0].year}"
    if year == course.years[-1].until_year:
        return f"meets {{}} in every year to {year}"
    return f"meets {{}} only until the end of {year}"


def _money_in_words(result: Pathway) -> str:
    today = result.carrying_on
    saved_eur = today.present_cost_eur - result.present_cost_eur
    against = f"{money_in_words(abs(saved_eur))} {'less' if saved_eur > 0 else 'more'} than"
    if abs(saved_eur) <= 1e-4 * abs(today.present_cost_eur):
        against = "the same as"
    text = f"Over all the years, and discounted to today, it costs {against} carrying on as now."
    if (price := result.heat_price_eur_per_mwh) is not None:
        text += (
            f" Heat must sell at {fixed(price, 0)} €/MWh on average to pay for plant and network."
        )
    return text


def returns_in_words(course: Course) -> list[str]:
    """One sentence if there is a tariff, and otherwise none."""
    if course.npv_eur is None:
        return []
    rate = (
        ""
        if course.irr is None
        else f", and its internal rate of return is {percent(course.irr, 1)}"
    )
    return [
        f"At your tariff, the plan's net present value is {money_in_words(course.npv_eur)}{rate}."
    ]
