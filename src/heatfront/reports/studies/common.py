"""What the reports of all studies share."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from heatfront.reports.document import Column, Report, Sheet, Summary, Table
from heatfront.reports.sheets import given_inputs, hours_sheet, months_sheet, sheet_of
from heatfront.studies.results import StudyResult, hour_columns
from heatfront.studies.settings import settings_of


def facts(title: str, rows: Sequence[tuple[str, str, str]]) -> Table:
    """Each row is a label, a value and a unit."""
    return Table(title, [Column("", numeric=False), Column(""), Column("", numeric=False)], rows)


def study_report(result: StudyResult, summary: Summary, sheets: Mapping[str, Sheet]) -> Report:
    study, hours = result.request, hour_columns(result)
    figures = sheet_of({"figure": key, "value": value} for key, value in result.rows()[0].items())
    return Report(
        name=result.name,
        subject=summary.title,
        parts=[replace(summary, title="The answer", warnings=())],
        inputs=given_inputs(study),
        assumptions=list(settings_of(type(study), study)),
        data=result.data,
        warnings=result.warnings,
        sheets={
            "Result": figures,
            **sheets,
            "Months": months_sheet(hours),
            "Hours": hours_sheet(hours),
        },
        caveat="This is a pre-design.",
    )
