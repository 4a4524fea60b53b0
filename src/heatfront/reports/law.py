"""What the rule sets say of a plant, in words."""

from collections.abc import Sequence

from heatfront.catalogue.rule_sets import ALWAYS, NO_OPINION, RuleSet, rule_sets
from heatfront.model.plant import PlantResult
from heatfront.reports.document import Column, Table
from heatfront.reports.numbers import share_of_heat


def until_in_words(year: int | None) -> str:
    return "Not met" if year is None else "Always met" if year == ALWAYS else f"Met until {year}"


def rules_in(country: str) -> list[RuleSet]:
    """Those that bear on a country, with its own first."""
    found = [each for each in rule_sets().values() if each.country in (None, country)]
    return sorted(found, key=lambda each: each.country is None)


def verdict_in_words(plant: PlantResult, country: str) -> str:
    """By the rule set that is nearest to the country."""
    rules, *_ = rules_in(country)
    year = plant.compliant_until[rules.name]
    verdict = {None: f"does not meet {rules.noun}", ALWAYS: f"meets every step of {rules.noun}"}
    return (
        f"Of its heat, {share_of_heat(plant.renewable_heat_share)} is renewable or waste heat. It "
        f"{verdict.get(year, f'meets {rules.noun} until the end of {year}')}."
    )


def law_table(plant: PlantResult, country: str) -> Table:
    columns = [Column(label, numeric=False) for label in ("Rule set", "Law", "Verdict")]
    rows = [
        [rules.title, rules.law, until_in_words(plant.compliant_until[rules.name])]
        for rules in rules_in(country)
    ]
    return Table("The law", columns, rows)


def law_note(listed: Sequence[RuleSet]) -> str:
    read = " and ".join(dict.fromkeys(rules.read_in for rules in listed))
    return f"{NO_OPINION} It rests on the laws as they stood in {read}."
