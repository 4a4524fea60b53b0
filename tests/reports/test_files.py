import re
from io import BytesIO

import pandas as pd
import pytest
from pypdf import PdfReader
from pytest import approx  # noqa: PT013
from python_calamine import CalamineWorkbook

import heatfront
from heatfront.model.resolving import resolve
from heatfront.planning.detail import plant_detail
from heatfront.reports.document import Report, Summary
from heatfront.reports.outputs import outputs
from heatfront.reports.plant_charts import energy_chart
from heatfront.reports.workbook import as_workbook
from heatfront.use_cases.export import _as_csv
from tests.cases import ROOT, scenario
from tests.reports.spreadsheet import Spreadsheet

NAME = '=HYPERLINK("x") <script>1</script> #panic("x") $a$'


@pytest.fixture(scope="module")
def result():
    return heatfront.optimise(scenario(name=NAME, search={"weight": 0.2}), progress=False)


def test_the_pdf_leads_with_the_answer_and_names_what_it_rests_on(result, tmp_path):
    heatfront.save(result, tmp_path / "r.pdf")
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "r.pdf").pages]
    for words in (
        NAME,
        f"{result.front[result.chosen].lcoe_eur_per_mwh:.1f}",
        "Pipes are not costed",
    ):
        assert words in pages[0]
    for words in (heatfront.__version__, "NSRDB", "Eurostat", "calibrated", "search.weight"):
        assert words in " ".join(pages)


def test_the_workbook_has_numbers_that_add_up_and_no_text_as_a_formula(result, tmp_path):
    heatfront.save(result, tmp_path / "r.xlsx")
    book = CalamineWorkbook.from_path(tmp_path / "r.xlsx")
    assert book.sheet_names == [
        "About",
        "Inputs",
        "At a glance",
        "Front",
        "Prices",
        "Results",
        "Costs",
        "Cash flow",
        "Investments",
        "Cost lines",
        "Indicators",
        "Months",
        "Hours",
    ]
    assert book.get_sheet_by_name("About").to_python()[0][1] == NAME
    sheets = pd.read_excel(tmp_path / "r.xlsx", sheet_name=None, engine="calamine")
    assert sheets["Front"]["LCOE (€/MWh)"].tolist() == approx(
        [p.lcoe_eur_per_mwh for p in result.front]
    )
    assert sheets["Months"]["Heat demand (MWh)"].sum() == approx(10_000)
    assert sheets["Hours"]["Heat demand (kW)"].sum() == approx(1e7)
    yearly = sheets["Costs"].filter(like="(€/year)").to_numpy().sum()
    assert yearly == approx(result.front[result.chosen].cost_eur_per_year)
    formulas = Spreadsheet((tmp_path / "r.xlsx").read_bytes()).formulas
    live = {"Results", "Costs", "Cash flow", "Investments", "Cost lines"}
    assert {sheet for sheet, _, _ in formulas} == live
    assert not any("HYPERLINK" in formula for formula in formulas.values())


def test_the_html_stands_alone_and_holds_no_script(result, tmp_path):
    heatfront.save(result, tmp_path / "r.html")
    text = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;" in text
    assert not re.search(r"<script|(src|href)=.(?!data:|#)", text)
    assert text.count("<svg") == 10


def test_csv_text_cannot_run_as_a_formula_and_numbers_keep_their_sign():
    assert _as_csv(pd.DataFrame({"a": ["=1+1", " @x"], "b": [-1.5, 2]})).split() == [
        b"a,b",
        b"'=1+1,-1.5",
        b"'",
        b"@x,2.0",
    ]


@pytest.mark.parametrize(
    "words",
    [
        ("evaluate", ROOT / "examples" / "rome_published.toml"),
        ("sensitivity", ROOT / "examples" / "rome_gas_price.toml"),
        ("inspect", ROOT / "examples" / "data" / "meter.csv", "--kind", "heat"),
    ],
    ids=lambda words: words[0],
)
def test_other_results_are_reported_too(cli, words):
    assert cli(*words, "--out", "r.pdf").status == cli(*words, "--out", "r.xlsx").status == 0
    assert len(PdfReader("r.pdf").pages[0].extract_text()) > 300


def test_what_the_charts_stack_is_the_load_and_the_sankey_conserves_heat(result):
    detail = plant_detail(resolve(result.request), result.front[-1])
    hours = detail.hours
    stacked = sum(output.kw for output in outputs(detail, "heat"))
    assert stacked == approx(
        hours.demand_kw["heat"] + hours.taken_kw("heat", detail.case.parameters), abs=0.1
    )
    ribbons = {
        row["link"]: row["y2"] - row["y"] for row in energy_chart(detail).spec["datasets"]["table"]
    }
    into, out = (
        sum(mwh for name, mwh in ribbons.items() if part in name)
        for part in ("to heat made", "Heat made to")
    )
    assert into == approx(out, rel=2e-3)


def test_a_name_that_looks_like_a_workbook_s_own_markup_stays_text():
    name = "<r>Heat & power</r>"
    report = Report(name, "", [Summary("", [], [])], {}, [], [], [], {})
    book = CalamineWorkbook.from_filelike(BytesIO(as_workbook(report)))
    assert name in book.get_sheet_by_name("About").to_python()[0]
