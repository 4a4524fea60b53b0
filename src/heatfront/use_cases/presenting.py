"""Any result's summary and report, as its use case defines them."""

from heatfront.base.results import Result
from heatfront.inspection import Inspection
from heatfront.reports.document import Report, Summary
from heatfront.reports.inspection import inspection_report, inspection_summary
from heatfront.reports.selection import Which
from heatfront.use_cases.listing import USE_CASES, Parts


def _parts_of(result: Result) -> Parts:
    loaded = (use.parts() for use in USE_CASES.values())
    return next(parts for parts in loaded if isinstance(result, parts.result))


def summarise(result: Result) -> Summary:
    if isinstance(result, Inspection):
        return inspection_summary(result)
    return _parts_of(result).summary(result)


def report_on(result: Result, plant: Which | None = None) -> Report:
    """`plant` is the one to feature, where the result lists plants."""
    if isinstance(result, Inspection):
        return inspection_report(result)
    parts = _parts_of(result)
    return parts.report(result, plant) if parts.features_a_plant else parts.report(result)


def notebook_html(result: Result) -> str:
    """Tables and static charts, which need no extension or network."""
    from heatfront.reports.html import summary_html

    return summary_html(summarise(result))
