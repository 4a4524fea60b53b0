"""The whole reports of `optimise`, `evaluate` and `sensitivity`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from heatfront.model.plant import PlantResult
from heatfront.model.resolving import resolve
from heatfront.planning.results import Evaluation, Optimisation
from heatfront.planning.sensitivity.results import Sensitivity
from heatfront.reports.comparison import comparison_sheet, comparison_summary, own_plants
from heatfront.reports.document import PRE_DESIGN, WITH_PIPES, Report, Sheet, Summary
from heatfront.reports.first_page import first_page
from heatfront.reports.heat_price import heat_price_summary
from heatfront.reports.indicators import plant_panel
from heatfront.reports.limits import biomass_mwh, unmet_in_words
from heatfront.reports.plant import plant_summary
from heatfront.reports.plant_tables import Named
from heatfront.reports.plants import (
    demand_in_words,
    evaluation_summary,
    front_listing,
    named_plants,
    numbered_rows,
)
from heatfront.reports.recommendation import (
    alternative_in_words,
    side_by_side,
    side_by_side_sheet,
    why_in_words,
)
from heatfront.reports.running import FORESIGHT
from heatfront.reports.scenario_report import scenario_report
from heatfront.reports.selection import WITHOUT_BIOMASS, Which, featured, plant_at
from heatfront.reports.sensitivity import sensitivity_summary
from heatfront.reports.sheets import hours_sheet, months_sheet, sheet_of

if TYPE_CHECKING:
    from heatfront.planning.detail import PlantDetail

_TO_SEE_ALL = "The workbook and the CSV file have every plant."
_LCOE = (
    "LCOE is the plant's cost for each MWh that it sends out, with the investment spread over the "
    "units' lives."
)


def front_report(result: Optimisation, plant: Which | None) -> Report:
    which = featured(result) if plant is None else plant
    detail = _detail(result, which)
    own = own_plants(detail.case)
    listing = front_listing(result, which, _TO_SEE_ALL, own=own.plants, with_runs=False)
    among = "" if result.method == "exact" else ", among all that were tried"
    lead = [
        f"The front is the line of plants that are each the cheapest for their CO2{among}.",
        *listing.lead,
    ]
    ringed = (
        [] if isinstance(which, str) else [f"This report is of plant {which + 1}, ringed below."]
    )
    beside = Summary(
        "The choices",
        [" ".join([*ringed, why_in_words(result, None), *alternative_in_words(result, None)])],
        [side_by_side(result, which)],
        charts=listing.charts,
    )
    answer = first_page(
        result, detail, _title(result, which), _why(result, which), _choices(result, detail)
    )
    opening, sheets = [answer, beside], {"At a glance": side_by_side_sheet(result, which)}
    if detail.case.scenario.plants:
        opening.append(comparison_summary(result, own))
        sheets["Your plants"] = comparison_sheet(result, own)
    sheets["Front"] = sheet_of(numbered_rows(result))
    others = [result.without_biomass] if result.without_biomass else []
    closing = replace(listing, title="The plants on the front", lead=lead, charts=tuple)
    return _featuring(detail, result, opening, closing, sheets, [*result.front, *others])


def _title(result: Optimisation, which: Which) -> str:
    titles: dict[Which | None, str] = {
        result.cleanest: "The cleanest plant",
        result.cheapest: "The cheapest plant",
        result.chosen: "The plant chosen by your weighting of cost and CO2",
        result.recommended: "The recommended plant",
        WITHOUT_BIOMASS: "The best plant without biomass",
    }
    return titles.get(which, "The plant that you picked")


def _why(result: Optimisation, which: Which) -> list[str]:
    subject = "It is recommended because it" if which == result.recommended else None
    return [
        f"{subject or 'The recommended plant is another, which'} costs the least when each tonne "
        f"of CO2 is counted at €{result.co2_value_eur_per_t:,.10g}."
    ]


def _choices(result: Optimisation, detail: "PlantDetail") -> Named:
    best = result.front[result.recommended]
    choices = [("recommended", best), ("cheapest", result.front[result.cheapest])]
    if other := result.without_biomass or (None if biomass_mwh(detail.case, best) else best):
        choices.append(("without biomass", other))
    return choices if detail.plant is best else [("this plant", detail.plant), *choices]


def evaluation_report(result: Evaluation, plant: Which | None) -> Report:
    detail = _detail(result, plant or 0)
    named = named_plants(result, "Plant {}")
    title, _ = named[int(plant or 0)]
    choices = [("this plant", detail.plant)]
    # A plant that leaves demand unmet is no alternative, however cheap it is.
    rivals = [each for each in named if not unmet_in_words(detail.case, each[1])]
    without = [each for each in rivals if not biomass_mwh(detail.case, each[1])]
    for role, among in (("your cheapest", rivals), ("your cheapest without biomass", without)):
        if among and len(named) > 1:
            name, cheapest = min(among, key=lambda each: each[1].lcoe_eur_per_mwh)
            if role == "your cheapest" or cheapest is not choices[-1][1]:
                choices.append((role if cheapest is detail.plant else f"{name}: {role}", cheapest))
    listing = replace(evaluation_summary(result, with_runs=False), title="All the plants")
    opening = [first_page(result, detail, title, [], choices)]
    sheets = {"Plants": sheet_of(numbered_rows(result))}
    return _featuring(detail, result, opening, listing, sheets, result.plants)


def sensitivity_report(result: Sensitivity) -> Report:
    summary = sensitivity_summary(result)
    sheets = {
        "Tornado": sheet_of(swing.model_dump() for swing in result.tornado),
        "Plants": sheet_of(result.rows()),
    }
    part = _plain(replace(summary, title="The answer", notes=[_LCOE, *summary.notes]))
    sizes = [risk.sizes for risk in result.plants]
    return scenario_report(
        resolve(result.request), summary.title, [part], result.warnings, sheets, sizes
    )


def _detail(result: Optimisation | Evaluation, which: Which) -> "PlantDetail":
    from heatfront.planning.detail import plant_detail

    plant = plant_at(result, which)
    return plant_detail(resolve(result.request), plant)


def _plain(summary: Summary, said: Sequence[str] = ()) -> Summary:
    """A report has its own places for its warnings, its caveat and the notes that are `said`."""
    return replace(
        summary,
        warnings=(),
        notes=[note for note in summary.notes if note not in (PRE_DESIGN, WITH_PIPES, *said)],
    )


def _featuring(
    detail: "PlantDetail",
    result: Optimisation | Evaluation,
    opening: Sequence[Summary],
    listing: Summary,
    first_sheets: Mapping[str, Sheet],
    plants: Sequence[PlantResult],
) -> Report:
    """The engineer's detail of one plant, between the `opening` and the `listing` of them all."""
    from heatfront.indicators.comparing import plant_entries
    from heatfront.reports.accounts.plant import plant_sheets
    from heatfront.reports.hour_table import hour_table

    plant, entries = plant_summary(detail, "The plant in detail"), plant_entries(detail)
    parts = [*opening]
    if result.network:
        parts.append(heat_price_summary(detail.plant, result.network, "The heat price"))
    parts += [
        replace(plant, charts=tuple, notes=[_LCOE, *plant.notes]),
        Summary("How it works, and what it costs", [], [], charts=plant.charts),
        plant_panel(entries, against_today=result.baseline_is_existing),
        _plain(listing, [FORESIGHT] if FORESIGHT in plant.notes else []),
    ]
    hours, live = hour_table(detail), plant_sheets(detail)
    sheets = {
        **first_sheets,
        **live.sheets,
        "Indicators": sheet_of(entry.row() for entry in entries if entry.value is not None),
        "Months": months_sheet(hours),
        "Hours": hours_sheet(hours),
    }
    sizes = [each.sizes for each in (*plants, result.baseline)]
    report = scenario_report(
        detail.case, demand_in_words(result), parts, result.warnings, sheets, sizes
    )
    return replace(report, sheet_notes=live.notes, answer_fills_a_page=True)
