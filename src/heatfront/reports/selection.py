"""Which plants of a front are featured, which are listed, and which are folded away."""

from typing import Final, Literal

import numpy as np

from heatfront.appraisal.front import spread
from heatfront.base.errors import InputError
from heatfront.model.plant import PlantResult
from heatfront.planning.results import Evaluation, Optimisation
from heatfront.search.listing import FAR_EUR_PER_T

WITHOUT_BIOMASS: Final = "without_biomass"
Which = int | Literal["without_biomass"]
"""A plant of a result: its index, or the name of the one that is not listed with the others."""

MOST_LISTED = 12


def featured(result: Optimisation) -> int:
    return result.recommended if result.chosen is None else result.chosen


def plant_at(result: Optimisation | Evaluation, which: Which) -> PlantResult:
    plants = result.front if isinstance(result, Optimisation) else result.plants
    cure = f"Give 0 to {len(plants) - 1}."
    if which == WITHOUT_BIOMASS:
        if not isinstance(result, Optimisation) or result.without_biomass is None:
            raise InputError("plant", f"this result sets no plant without biomass apart. {cure}")
        return result.without_biomass
    if isinstance(which, str) or not 0 <= which < len(plants):
        raise InputError("plant", f"there is no plant with index {which}. {cure}")
    return plants[which]


def roles(result: Optimisation, index: int) -> list[str]:
    names = ("chosen", "recommended", "cheapest", "cleanest", "knee")
    found = [name for name in names if getattr(result, name) == index]
    # A front of one or two plants has no bend.
    return [name for name in found if name != "knee" or 0 < index < result.cleanest]


def far_end_eur_per_t(result: Optimisation) -> float:
    """The far end of a front is where a plant's last tonne costs more than this."""
    return max(FAR_EUR_PER_T, result.co2_value_eur_per_t)


def is_far(result: Optimisation, index: int) -> bool:
    return (result.front[index].marginal_co2_eur_per_t or 0) > far_end_eur_per_t(result)


def unfolded(result: Optimisation, *, whole: bool, opened: Which | None = None) -> list[int]:
    """The indices that a chart shows."""
    kept = (result.recommended, result.chosen, opened)
    return [i for i in range(len(result.front)) if whole or i in kept or not is_far(result, i)]


def shown_of(result: Optimisation, *, whole: bool, opened: Which | None = None) -> list[int]:
    """The indices that a table lists: a dozen, but all that are unfolded of an exact front."""
    indices = unfolded(result, whole=whole, opened=opened)
    if whole or result.method == "exact":
        return indices
    near = [index for index in indices if not is_far(result, index)]
    cost = np.array([result.front[index].lcoe_eur_per_mwh for index in near])
    co2 = np.array([result.front[index].co2_kg_per_mwh for index in near])
    named = {near[0], near[-1], result.recommended, result.knee}
    places = spread(cost, co2, MOST_LISTED, [at for at, i in enumerate(near) if i in named])
    kept = {*(near[at] for at in places), result.recommended, result.chosen, opened}
    return [index for index in indices if index in kept]
