"""What a plant is, and how it compares with the baseline, in sentences."""

import re
from collections.abc import Iterable, Mapping, Sequence

from heatfront.catalogue.facts import TechnologyFacts
from heatfront.model.plant import PlantResult
from heatfront.reports.labels import told_apart
from heatfront.reports.numbers import money, money_in_words, power, rounded
from heatfront.reports.running import in_a_list

_SPOKEN_WITH_A_VOWEL = re.compile(r"8|1[18](?!\d)")
SUNK = (
    "Its investment is already spent and is not counted, so a plant that builds anything may "
    "well cost more. Its saving is then below zero."
)


def units_in(
    sizes: Sequence[Mapping[str, float]], units: Iterable[TechnologyFacts]
) -> list[TechnologyFacts]:
    """Those that any of these plants has."""
    return [unit for unit in units if any(each[unit.size_key] for each in sizes)]


def plant_in_words(sizes: Mapping[str, float], technologies: Iterable[TechnologyFacts]) -> str:
    """Such as "a 400 m³ tank and an 800 kW gas boiler". `technologies` are those of the result."""
    units = list(technologies)
    old, new = kept_in_words(sizes, units), built_in_words(sizes, units)
    return f"{new} to be built, beside {old}" if old and new else old or new


def kept_in_words(sizes: Mapping[str, float], technologies: Sequence[TechnologyFacts]) -> str:
    """The units that stand already. It is empty if there are none."""
    units = units_in([sizes], told_apart(technologies))
    return in_a_list([f"your {amount_of(u.existing, u)} {u.noun}" for u in units if u.existing])


def built_in_words(sizes: Mapping[str, float], technologies: Sequence[TechnologyFacts]) -> str:
    """What is new. It is empty if nothing is."""
    new = []
    for unit in units_in([sizes], told_apart(technologies)):
        added = sizes[unit.size_key] - unit.existing
        if added > 1e-6 * sizes[unit.size_key]:
            amount = amount_of(added, unit)
            article = "an" if _SPOKEN_WITH_A_VOWEL.match(amount) else "a"
            new.append(f"{article} {amount} {unit.noun}")
    return in_a_list(new)


def sentence(text: str) -> str:
    """With a capital, for the cell of a table."""
    return text[:1].upper() + text[1:] if text else "–"


def amount_of(size: float, unit: TechnologyFacts) -> str:
    return power(size) if unit.size_unit == "kW" else f"{rounded(size)} {unit.size_unit}"


def baseline_name(*, is_existing: bool) -> str:
    return "Today's plant" if is_existing else "Baseline"


def baseline_in_words(baseline: PlantResult, *, is_existing: bool) -> str:
    if is_existing:
        return "today's plant"
    return "a gas boiler" + (" and a compression chiller" if baseline.cold else "")


def saving_in_words(plant: PlantResult, baseline: PlantResult, *, is_existing: bool) -> str:
    eur, tonnes = plant.saving_eur_per_year, plant.co2_saving_t_per_year
    against = baseline_in_words(baseline, is_existing=is_existing)
    if abs(eur) < 0.5 and abs(tonnes) < 0.05:
        return f"It costs and emits the same as {against}."
    cost = f"saves {money_in_words(eur)}" if eur >= 0 else f"costs {money_in_words(-eur)} more"
    co2 = (
        f"avoids {rounded(tonnes)} t of CO2"
        if tonnes >= 0
        else f"emits {rounded(-tonnes)} t more CO2"
    )
    joint = "and" if (eur >= 0) == (tonnes >= 0) else "but"
    sunk = ", which is already paid for" if is_existing else ""
    return f"Against {against}{sunk}, each year it {cost} {joint} {co2}."


def needs_in_words(plant: PlantResult, units: Iterable[TechnologyFacts]) -> list[str]:
    """A sentence each on its reserve, its land and its last tonne, where it has them."""
    reserve_kw, sentences = plant.dispatch.reserve_kw or {}, []
    standing_by = [
        f"{power(kw)} of the {unit.noun}" for unit in units if (kw := reserve_kw.get(unit.name))
    ]
    if standing_by:
        sentences.append(f"As a reserve for the peak, {in_a_list(standing_by)} only stand by.")
    if plant.land_m2:
        sentences.append(f"It needs {rounded(plant.land_m2)} m² of land.")
    if eur := plant.marginal_co2_eur_per_t:
        sentences.append(f"The last step to it along the front costs {money(eur)} a tonne of CO2.")
    return sentences
