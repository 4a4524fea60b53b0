"""The planner's limits in words: those that a plant reaches, and those that it breaks."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from heatfront.model.case import Case
from heatfront.model.firm import firm_of
from heatfront.model.plant import PlantResult
from heatfront.reports.labels import facts_by_name
from heatfront.reports.numbers import energy, money_in_words, percent, rounded
from heatfront.reports.plant_words import amount_of
from heatfront.search.limits import LIMITS

# As shares of the bound. A plant from a list of sizes stops short of a limit that holds it back.
_ROUNDING, _NEAR = 1e-3, 0.05
_IN_WORDS: dict[str, Callable[[float], str]] = {
    "max_co2_kg_per_mwh": lambda kg: f"at most {rounded(kg)} kg of CO2 per MWh",
    "min_renewable_share": lambda share: f"at least {percent(share)} renewable primary energy",
    "min_renewable_heat_share": lambda share: f"at least {percent(share)} renewable heat",
    "max_investment_eur": lambda eur: f"an investment of at most {money_in_words(eur)}",
    "max_collector_m2": lambda m2: f"at most {rounded(m2)} m² of solar collectors",
    "max_biomass_mwh": lambda mwh: (
        f"at most {energy(mwh)} of biomass a year" if mwh else "no biomass"
    ),
}


class Standing(NamedTuple):
    """How a plant stands to one limit."""

    words: str
    past: float
    """How far it is past the bound, as a share of that. It is below zero within the bound."""

    @property
    def is_broken(self) -> bool:
        return self.past > _ROUNDING

    @property
    def is_reached(self) -> bool:
        return self.past > -_NEAR


def biomass_mwh(case: Case, plant: PlantResult) -> float:
    return sum(plant.flows[f"{name}_use_mwh"] for name in case.parameters.biomass)


def _past(value: float, bound: float, sign: int = 1) -> float:
    return sign * (value - bound) / (abs(bound) or 1)


def standings(case: Case, plant: PlantResult) -> Iterator[Standing]:
    """To the limits of the search, and to the largest size of each unit that the plant builds."""
    fields = case.technologies.with_role("collector")
    derived = {
        "collector_m2": sum(plant.sizes[field.size_key] for field in fields),
        "biomass_mwh": biomass_mwh(case, plant),
    }
    for key, in_words in _IN_WORDS.items():
        if (bound := getattr(case.scenario.search, key)) is not None:
            figure, sign = LIMITS[key]
            value = derived[figure] if figure in derived else getattr(plant, figure)
            yield Standing(in_words(bound), _past(value, bound, sign))
    facts = facts_by_name(case)
    for unit in case.technologies:
        size, largest = plant.sizes[unit.size_key], case.parameters.value(unit.sized_key("max"))
        if largest is not None and size > case.parameters.existing(unit) * (1 + _ROUNDING):
            own = facts[unit.name]
            yield Standing(f"at most {amount_of(largest, own)} of {own.noun}", _past(size, largest))


def firm_standing(case: Case, plant: PlantResult) -> Standing | None:
    """None if no firm capacity is asked for."""
    if (firm := firm_of(case)) is None:
        return None
    sizes = {unit.name: np.array([plant.sizes[unit.size_key]]) for unit in case.technologies}
    share = "the whole" if firm.share == 1 else f"{percent(firm.share)} of the"
    return Standing(
        f"capacity for {share} peak without sun or store",
        _past(firm.capacity_kw(sizes).item(), firm.needed_kw, -1),
    )


def broken_limits(case: Case, plant: PlantResult) -> list[str]:
    found = [*standings(case, plant), firm_standing(case, plant)]
    return [each.words for each in found if each and each.is_broken]


def reached_limits(case: Case, plant: PlantResult) -> list[str]:
    found = [*standings(case, plant), firm_standing(case, plant)]
    return [each.words for each in found if each and each.is_reached and not each.is_broken]


def unmet_in_words(case: Case, plant: PlantResult) -> list[str]:
    """For each side of which the plant leaves more unmet than the search would allow."""
    search = case.scenario.search
    return [
        f"leaves {rounded(100 * share, 2)} % of the {side} demand unmet"
        for side, share, most in (
            ("heat", plant.unmet_heat_share, search.max_unmet_heat_share),
            ("cold", plant.unmet_cold_share, search.max_unmet_cold_share),
        )
        if share > most + 1e-9
    ]
