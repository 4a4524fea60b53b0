"""The whole reports of `optimise`, `evaluate` and `sensitivity`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from heatfront.model.plant import PlantResult
from heatfront.model.resolving import resolve
from heatfront.planning.results import Evaluation, Optimisation
from heatfront.planning.sensitivity.results import Sensitivity
from heatfront.reports.comparison import comparison_sheet, comparison_summary, own_plants
from heatfront.reports.document import PRE_DESIGN, WITH_PIPES, Report, Summary
from heatfront.reports.heat_price import heat_price_summary
from heatfront.reports.indicators import plant_panel
from heatfront.reports.plant import plant_summary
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
from heatfront.reports.selection import Which, featured, plant_at, roles
from heatfront.reports.sensitivity import sensitivity_summary
from heatfront.reports.sheets import hours_sheet, months_sheet, sheet_of

if TYPE_CHECKING:
    from heatfront.planning.detail import PlantDetail

_TO_SEE_ALL = "The workbook and the CSV file have every plant."


def front_report(result: Optimisation, plant: Which | None) -> Report:
    which = featured(result) if plant is None else plant
    detail = _detail(result, which)
    own = own_plants(detail.case)
    listing = front_listing(result, which, _TO_SEE_ALL, own=own.plants)
    among = "" if result.method == "exact" else ", among all that were tried"
    lead = [f"Each plant on the front is the cheapest way to reach its CO2{among}.", *listing.lead]
    listing = replace(listing, title="The alternatives", lead=lead)
    others = [result.without_biomass] if result.without_biomass else []
    report = _featuring(
        detail, _title(result, which), result, listing, "Front", [*result.front, *others]
    )
    # The comparison takes the place of the plant's own table on the first page.
    answer, workings, *rest = report.parts
    why = " ".join([why_in_words(result, which), *alternative_in_words(result, which)])
    parts = [
        replace(answer, lead=[*answer.lead, why], tables=[side_by_side(result, which)], notes=()),
        replace(workings, tables=answer.tables, notes=answer.notes),
        *rest,
    ]
    sheets = {"At a glance": side_by_side_sheet(result, which)}
    if detail.case.scenario.plants:
        parts.insert(1, comparison_summary(result, own))
        sheets["Your plants"] = comparison_sheet(result, own)
    sheets |= report.sheets
    return replace(report, parts=parts, sheets=sheets, answer_fills_a_page=True)


def _title(result: Optimisation, which: Which) -> str:
    if isinstance(which, str):
        return "The best plant without biomass"
    role = next(iter(roles(result, which)), "")
    why = f", the one {role}" if role in ("chosen", "recommended") else role and f", the {role}"
    return f"Plant {which + 1} of {len(result.front)}{why}"


def evaluation_report(result: Evaluation, plant: Which | None) -> Report:
    detail = _detail(result, plant or 0)
    listing = replace(evaluation_summary(result), title="All the plants")
    title, _ = named_plants(result, "Plant {}")[int(plant or 0)]
    return _featuring(detail, title, result, listing, "Plants", result.plants)


def sensitivity_report(result: Sensitivity) -> Report:
    summary = sensitivity_summary(result)
    sheets = {
        "Tornado": sheet_of(swing.model_dump() for swing in result.tornado),
        "Plants": sheet_of(result.rows()),
    }
    part = _plain(replace(summary, title="The answer"))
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
    title: str,
    result: Optimisation | Evaluation,
    listing: Summary,
    sheet_name: str,
    plants: Sequence[PlantResult],
) -> Report:
    from heatfront.indicators.comparing import plant_entries
    from heatfront.reports.accounts.plant import plant_sheets
    from heatfront.reports.hour_table import hour_table

    plant, entries = plant_summary(detail, title), plant_entries(detail)
    parts = [
        replace(plant, title=f"The answer: {title[0].lower()}{title[1:]}", charts=listing.charts),
        Summary("How it works, and what it costs", [], [], charts=plant.charts),
        plant_panel(entries, against_today=result.baseline_is_existing),
        replace(_plain(listing, [FORESIGHT] if FORESIGHT in plant.notes else []), charts=tuple),
    ]
    if result.network:
        parts.insert(2, heat_price_summary(detail.plant, result.network, "The heat price"))
    hours, live = hour_table(detail), plant_sheets(detail)
    sheets = {
        sheet_name: sheet_of(numbered_rows(result)),
        **live.sheets,
        "Indicators": sheet_of(entry.row() for entry in entries if entry.value is not None),
        "Months": months_sheet(hours),
        "Hours": hours_sheet(hours),
    }
    sizes = [each.sizes for each in (*plants, result.baseline)]
    report = scenario_report(
        detail.case, demand_in_words(result), parts, result.warnings, sheets, sizes
    )
    return replace(report, sheet_notes=live.notes)
