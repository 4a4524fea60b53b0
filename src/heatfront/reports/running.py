"""How plants are run, and how a CHP unit's CO2 is counted, in words."""

from collections.abc import Iterable, Sequence

from heatfront.catalogue.facts import TechnologyFacts
from heatfront.model.plant import Dispatch
from heatfront.reports.numbers import energy, percent, rounded

SWITCHES_IN_WORDS = {
    "biomass_first": ("B", "biomass runs before the heat pump"),
    "charge_ahead": ("A", "the store is charged ahead of peaks"),
    "cycle_biomass": ("C", "biomass cycles into the store at low load"),
    "absorption_on_surplus": ("S", "absorption runs only on surplus sun and at the peak"),
}
FORESIGHT = (
    "Optimal operation knows the whole year's prices and weather, so real operation will cost a "
    "little more."
)
_ALLOCATIONS = {
    "carnot": "the Carnot method: by the work that each could do",
    "energy": "the energy method: MWh for MWh",
    "finnish": "the Finnish method: by the fuel that making each apart would take",
    "power-bonus": "the power-bonus method: the power takes what the grid's would have emitted",
}


def in_a_list(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def switched_on(dispatch: Dispatch) -> list[str]:
    return [name for name in SWITCHES_IN_WORDS if getattr(dispatch, name)]


def run_in_short(dispatch: Dispatch) -> str:
    """For a cell of a table. `key_to_runs` explains it."""
    if dispatch.strategy == "optimal":
        return "optimal"
    return "".join(SWITCHES_IN_WORDS[name][0] for name in switched_on(dispatch))


def key_to_runs(dispatches: Sequence[Dispatch], *, with_letters: bool) -> list[str]:
    used = {name for dispatch in dispatches for name in switched_on(dispatch)}
    keys = [" = ".join(words) for name, words in SWITCHES_IN_WORDS.items() if name in used]
    notes = [f"Run: {'; '.join(keys)}."] if keys and with_letters else []
    if any(dispatch.strategy == "optimal" for dispatch in dispatches):
        notes.append(FORESIGHT)
    return notes


def run_in_words(dispatch: Dispatch, *, has_store: bool) -> list[str]:
    if dispatch.strategy == "rules":
        ways = [SWITCHES_IN_WORDS[name][1] for name in switched_on(dispatch)]
        return [f"How it is run: {in_a_list(ways)}."] if ways else []
    text = "How it is run: at the least cost over the year. Each hour the cheapest units run"
    text += ", and the store carries heat from cheap hours to dear ones." if has_store else "."
    if value := dispatch.co2_value_eur_per_t:
        text += f" CO2 is valued at {rounded(value)} €/t, on top of any CO2 price."
    if limits := _limits_in_words(dispatch):
        text += f" Over the year it keeps to {in_a_list(limits)}."
    return [text, FORESIGHT]


def _limits_in_words(dispatch: Dispatch) -> list[str]:
    limits = []
    if dispatch.max_co2_kg_per_mwh is not None:
        limits.append(f"at most {rounded(dispatch.max_co2_kg_per_mwh)} kg of CO2 per MWh")
    if dispatch.max_biomass_mwh is not None:
        limits.append(f"at most {energy(dispatch.max_biomass_mwh)} of biomass")
    if dispatch.min_renewable_share is not None:
        limits.append(f"a renewable share of at least {percent(dispatch.min_renewable_share)}")
    if (share := dispatch.min_renewable_heat_share) is not None:
        limits.append(f"at least {percent(share)} of renewable and waste heat")
    return limits


def allocation_note(method: str, units: Iterable[TechnologyFacts]) -> list[str]:
    """One note if any of these units sells power, and otherwise none."""
    if not any(unit.sells_power for unit in units):
        return []
    return [f"The CO2 of CHP is shared between its heat and its power by {_ALLOCATIONS[method]}."]
