"""What a council asks of any plant or plan, in sentences that need no knowledge of the field."""

from collections.abc import Collection, Mapping, Sequence

from heatfront.catalogue.assumptions import list_assumptions
from heatfront.catalogue.facts import TechnologyFacts
from heatfront.model.case import Case
from heatfront.model.network import PIPE_COST
from heatfront.planning.sensitivity.results import Swing
from heatfront.reports.document import Column, Table
from heatfront.reports.labels import facts_by_name
from heatfront.reports.numbers import fixed, percent, rounded
from heatfront.reports.plant_words import sentence
from heatfront.reports.running import in_a_list

NO_PIPES = (
    "No network is described, so the price to a household is not known. Pipes and connections "
    "come on top of this cost."
)
_MOST_SWINGS, _MOST_NAMED = 3, 5
_MATERIAL = 0.01
_M2_PER_HECTARE = 10_000
_WHOSE = {"given": "your figure", "assumed": "a guess"}


def findings_table(findings: Mapping[str, Sequence[str]]) -> Table:
    """Each topic with its lines."""
    rows = [[topic, "\n".join(lines)] for topic, lines in findings.items() if lines]
    return Table(
        "", [Column("", numeric=False), Column("", numeric=False, wraps=True)], rows, of_topics=True
    )


def first_few(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return in_a_list([*names[:_MOST_NAMED], f"{more} more"] if more > 1 else names)


def plainly(units: Sequence[TechnologyFacts]) -> list[TechnologyFacts]:
    """The same units, for a reader who does not know that a trough field is solar."""
    return [
        unit.model_copy(update={"noun": unit.noun.replace(" field", " solar field", 1)})
        if unit.role == "collector" and "solar" not in unit.noun
        else unit
        for unit in units
    ]


def land_in_words(land_m2: float, subject: str = "It") -> str:
    if land_m2 < 0.5:
        return f"{subject} needs no land for a solar field or a pit store."
    hectares = rounded(land_m2 / _M2_PER_HECTARE, 2)
    area = f"{hectares} hectare{'' if hectares == '1' else 's'}"
    if land_m2 < _M2_PER_HECTARE / 2:
        area = f"{rounded(land_m2, 2)} m²"
    return f"{subject} needs {area} of land, apart from the buildings."


def units_note(units: Sequence[TechnologyFacts]) -> str:
    note = "A megawatt-hour (MWh) is 1,000 kWh, so 100 €/MWh is 10 cents a kWh. VAT is left out."
    if any(unit.sells_power for unit in units):
        note += " CHP makes both heat and electricity, and the sales are taken off the cost."
    return note


def to_check(case: Case, swings: Sequence[Swing], now: float, used: Collection[str]) -> list[str]:
    """The inputs that move the cost most from `now`, and then the others that are only guesses."""
    lines = [_swing_in_words(case, swing, now) for swing in swings[:_MOST_SWINGS]]
    guessed = [
        _name(case, swing)
        for swing in swings[_MOST_SWINGS:]
        if swing.key.startswith("carriers.")
        and _basis(case, swing.key) != "given"
        and abs(swing.lcoe_at_high_eur_per_mwh - now) > _MATERIAL * abs(now)
    ]
    parameters, with_cold = case.parameters, case.cold.mwh > 0
    stand_ins = [
        f"{each.group.lower()} ({each.label.lower()})"
        for each in list_assumptions(parameters)
        if each.key in parameters.gaps
        and each.key.startswith(("carriers.", "technologies."))
        and parameters.concerns(each.key, used, with_cold=with_cold)
        and not any(each.key == swing.key for swing in swings[:_MOST_SWINGS])
    ]
    if stand_ins:
        lines.append(f"Only a stand-in is used for {first_few(stand_ins)}.")
    guessed = [name for name in guessed if not any(name in line for line in lines)]
    if case.scenario.network and parameters.entries[PIPE_COST].basis != "given":
        guessed.insert(0, "the cost of the pipes (on the low side)")
    if not case.heat.source:
        guessed.append("how the demand is spread over the year")
    if guessed:
        lines.append(f"Estimated, and not from your own data: {first_few(guessed)}.")
    return lines


def _basis(case: Case, key: str) -> str:
    """A unit's cost is the planner's own if its price or its factor is."""
    entries, (section, name, *_) = case.parameters.entries, key.split(".")
    if section == "technologies" and key not in entries:
        key = case.technologies[name].sized_key("cost_eur_per")
    if key in case.parameters.gaps:
        return "assumed"
    if section == "carriers" and (own := getattr(case.scenario.carriers, name)):
        prices = own.hourly_prices
        if prices and not prices.file and prices.mean_eur_per_mwh is None:
            return "published"
    return entries[key].basis if key in entries else "assumed"


def _name(case: Case, swing: Swing) -> str:
    section, name, *_ = swing.key.split(".")
    if section == "technologies":
        return f"the cost of the {facts_by_name(case)[name].noun}"
    return f"the {swing.label if swing.label.startswith('CO2') else swing.label.lower()}"


def _swing_in_words(case: Case, swing: Swing, now: float) -> str:
    if swing.unit == "×":
        used, low = "", f"{percent(1 - swing.low / (swing.base or 1))} less"
        high = f"{percent(swing.high / (swing.base or 1) - 1)} more"
    elif swing.unit == "share":
        base, low, high = (f"{rounded(100 * v)} %" for v in (swing.base, swing.low, swing.high))
        used = f", {base}"
    else:
        used = f", {rounded(swing.base)} {swing.unit}"
        low, high = rounded(swing.low), rounded(swing.high)

    def change(cost: float) -> str:
        eur = fixed(abs(cost - now), 0 if abs(cost - now) >= 9.995 else 2)
        return "the same" if eur == "0.00" else f"€{eur} {'more' if cost > now else 'less'}"

    whose = _WHOSE.get(_basis(case, swing.key), "a standard value")
    return (
        f"{sentence(_name(case, swing))}{used} ({whose}). At {low}, a MWh costs "
        f"{change(swing.lcoe_at_low_eur_per_mwh)}; at {high}, "
        f"{change(swing.lcoe_at_high_eur_per_mwh)}."
    )
