"""What a planner should know before building one particular plant."""

from collections.abc import Iterator
from math import floor

import numpy as np

from heatfront.appraisal.ledger import Effect, Ledger
from heatfront.appraisal.lines import owning_lines
from heatfront.model.case import Case
from heatfront.model.data_ranges import size_doubt
from heatfront.model.firm import FIRM_SHARE, firm_of
from heatfront.model.naming import input_key, output_key
from heatfront.model.plant import PlantResult
from heatfront.planning.baseline import baseline_units, compares_with_today
from heatfront.search.reserve import ROUNDING

# A unit beyond so many peaks lives off a few hours of extreme prices.
_MOST_PEAKS = 2
_MATERIAL = 0.1
# The least seasonal performance at which the EU counts a heat pump's heat as renewable.
_LEAST_COP = 2.5
_CHIP_PRICE = "carriers.biomass.price_eur_per_mwh"


def beyond_experience(case: Case, plant: PlantResult, called: str) -> Iterator[str]:
    for unit in case.technologies:
        size = plant.sizes[unit.size_key]
        if unit.largest_built and size > max(unit.largest_built, case.parameters.existing(unit)):
            yield (
                f"{called} has a {unit.noun} of {size:,.0f} {unit.size_unit}, and Denmark's "
                f"largest is {unit.largest_built:,.0f} {unit.size_unit}. Check that there is land "
                f"for it, or set {unit.sized_key('max')}."
            )
        trades = plant.dispatch.strategy == "optimal" and size > case.parameters.existing(unit)
        is_heater = unit.makes == "heat" and unit.size == "kw"
        beyond = size / case.heat.kw.max() if trades and is_heater else 0
        if beyond > max(_MOST_PEAKS, case.parameters[FIRM_SHARE] + 1):
            yield (
                f"{called} has {size:,.0f} kW of {unit.noun}, which is {beyond:.1f} times the "
                "peak. Check that a grid connection and a store can carry that. If not, set "
                f"{unit.sized_key('max')}, or give the store its min_fill_hours."
            )
    yield from _unpriced_sizes(case, plant, called)


def on_poor_heat_pumps(case: Case, plant: PlantResult, called: str) -> Iterator[str]:
    for unit in (unit for unit in case.technologies if unit.has_hourly_input):
        heat_mwh, power_mwh = (plant.flows[key(unit.name)] for key in (output_key, input_key))
        if heat_mwh < (_LEAST_COP - 1e-9) * power_mwh:
            yield (
                f"{called} runs its {unit.noun} at a yearly COP of "
                f"{floor(heat_mwh / power_mwh * 100) / 100:g}. All its heat is counted as "
                f"renewable, but below {_LEAST_COP} the law may count none. Lower temperatures in "
                "the network would raise it."
            )


def _unpriced_sizes(case: Case, plant: PlantResult, called: str) -> Iterator[str]:
    """A unit that is a small part of the investment cannot move the result, so it needs no word."""
    doubts = []
    for unit in case.technologies:
        size = plant.sizes[unit.size_key]
        if doubt := size_doubt(unit, size, case.parameters):
            ledger = Ledger(
                owning_lines(unit, np.array([size]), case.parameters), 1, case.parameters
            )
            if ledger.total(Effect.INVESTMENT).item() >= _MATERIAL * plant.investment_eur:
                doubts.append(doubt)
    if doubts:
        yield (
            f"{called} has sizes outside the range of the default costs: {'; '.join(doubts)}. Give "
            "your own costs for these."
        )


def on_chip_price(case: Case, plant: PlantResult, called: str) -> Iterator[str]:
    price = case.parameters.entries[_CHIP_PRICE]
    if plant.flows["biomass_use_mwh"] > 0 and price.basis != "given":
        yield (
            f"{called} burns {plant.flows['biomass_use_mwh']:,.0f} MWh of wood chips "
            f"a year, and their price of {price.value:g} €/MWh is a guess for your site. Set "
            f"{_CHIP_PRICE} from an offer, and search.max_biomass_mwh to what can be had."
        )


def on_biomass(case: Case, plant: PlantResult, *, has_alternative: bool) -> Iterator[str]:
    """Of the recommended plant, if that burns any."""
    yield from on_chip_price(case, plant, "The recommended plant")
    if not has_alternative:
        yield "No plant without biomass was found that meets the demand and your limits."


def on_baseline(case: Case, *, is_existing: bool) -> list[str]:
    if is_existing or not compares_with_today(case):
        return []
    return [
        "The existing units cannot meet the demand alone, so savings are against a "
        f"{baseline_units(case)['heat'].noun}, and not against today's plant."
    ]


def on_firmness(case: Case, plant: PlantResult, called: str) -> Iterator[str]:
    if (firm := firm_of(case)) is None:
        return
    sizes = {unit.name: np.array([plant.sizes[unit.size_key]]) for unit in case.technologies}
    short_kw = firm.needed_kw - firm.capacity_kw(sizes).item()
    if short_kw > 2 * ROUNDING * firm.peak_kw:
        yield (
            f"{called} lacks {np.ceil(short_kw):,.0f} kW of the firm capacity that {FIRM_SHARE} = "
            f"{firm.share:g} asks for. A search would add that as a reserve, and count its cost."
        )
