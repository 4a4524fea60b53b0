"""The recommended plant, the folded far end and today's plant, as summaries and files show them."""

import re
import zipfile

import pandas as pd
import pytest
from pypdf import PdfReader

import heatfront
from heatfront.reports.plant_words import saving_in_words
from heatfront.reports.plants import front_summary
from heatfront.reports.selection import WITHOUT_BIOMASS, shown_of, unfolded
from heatfront.use_cases.presenting import report_on
from tests.cases import scenario
from tests.reports.jargon import JARGON


def front(**search):
    return heatfront.optimise(scenario(search=search), progress=False)


def points(summary):
    return {row["index"]: row for row in summary.charts()[0].spec["datasets"]["table"]}


def words_of(*summaries):
    return " ".join(line for each in summaries for line in (each.title, *each.lead, *each.notes))


@pytest.fixture(scope="module")
def result():
    return front(firm_share=1.5)


@pytest.fixture(scope="module")
def against_today():
    """Cheap gas in a boiler that is paid for, against a biomass boiler that is not."""
    asked = scenario(
        cold=0,
        carriers={"gas": {"price_eur_per_mwh": 20}},
        search={"method": "exact", "technologies": ["biomass_boiler", "gas_boiler"]},
        technologies={"gas_boiler": {"existing_kw": 5000}},
    )
    return heatfront.optimise(asked, progress=False)


def test_the_summary_leads_with_the_recommended_plant_beside_that_without_biomass(result):
    summary, best = front_summary(result), result.front[result.recommended]
    assert summary.lead[0].startswith(f"Plant {result.recommended + 1} is recommended. It has")
    assert "each tonne of CO2 is counted at €165." in words_of(summary)
    glance = summary.tables[0]
    assert [c.label for c in glance.columns[1:]] == ["Recommended", "Without biomass", "Baseline"]
    rows = {label: cells for label, *cells in glance.rows}
    plants = (best, result.without_biomass, result.baseline)
    assert rows["Cost, €/MWh"] == [f"{plant.lcoe_eur_per_mwh:.1f}" for plant in plants]
    assert rows["Biomass boiler, kW"][1] == "–" != rows["… of which reserve"][0]
    assert {"Last tonne", "Land", "Reserve"} <= {c.label for t in summary.tables for c in t.columns}
    drawn = points(summary)
    assert drawn[result.recommended]["label"] == "Recommended"
    assert drawn[WITHOUT_BIOMASS]["co2"] == result.without_biomass.co2_kg_per_mwh


def test_the_far_end_is_folded_and_counted(result):
    far = {i for i, plant in enumerate(result.front) if plant.marginal_co2_eur_per_t > 1000}
    summary = front_summary(result)
    assert f"{len(far)} plants whose last tonne costs over 1,000 €/t" in words_of(summary)
    assert set(range(len(result.front))) - points(summary).keys() == far
    assert len(shown := shown_of(result, whole=False)) == 12
    assert not far & set(shown)
    whole = front_summary(result, whole=True)
    assert far <= points(whole).keys()
    assert "folded" not in words_of(whole)


def test_no_plant_that_was_asked_for_is_folded(result):
    assert result.cleanest in shown_of(result, whole=False, opened=result.cleanest)
    chosen = front(weight=1)
    assert front_summary(chosen).lead[0].startswith(f"Plant {chosen.cleanest + 1} is chosen")
    assert points(front_summary(chosen))[chosen.cleanest]["kind"] == "far"
    keen = front(co2_value_eur_per_t=3000)
    assert unfolded(keen, whole=False) == list(range(keen.recommended + 1))
    assert keen.front[keen.recommended].marginal_co2_eur_per_t > 1000
    assert "over 3,000 €/t" in words_of(front_summary(keen))


def test_the_first_page_holds_the_whole_answer_and_no_jargon(result, tmp_path):
    heatfront.save(result, tmp_path / "r.pdf")
    page, *later = (" ".join(p.extract_text().split()) for p in PdfReader(tmp_path / "r.pdf").pages)
    for words in (
        "The recommended plant Build a",
        "counted at €165",
        "needs no land",
        "an indication, and no legal opinion",
        "capacity for 150 % of the peak",
        "Check first",
        f"{result.without_biomass.lcoe_eur_per_mwh:.1f}",
        f"{result.front[result.cheapest].lcoe_eur_per_mwh:.1f}",
        "Where the heat comes from",
    ):
        assert words in page
    assert not JARGON.search(page)
    for words in ("only stand by", "The last step to it", "Cost against CO2"):
        assert words in " ".join(later)
    assert not re.search(r"ECO \d|Run:", " ".join(later))


def test_the_plant_without_biomass_has_a_workbook_of_its_own(result, tmp_path):
    heatfront.save(result, tmp_path / "r.xlsx", plant=WITHOUT_BIOMASS)
    names = ["At a glance", "Front", "Costs"]
    sheets = pd.read_excel(tmp_path / "r.xlsx", sheet_name=names, engine="calamine", index_col=0)
    assert sheets["At a glance"].loc["Without biomass", "LCOE (€/MWh)"] == pytest.approx(
        result.without_biomass.lcoe_eur_per_mwh
    )
    assert len(sheets["Front"]) == len(result.front)
    assert "Biomass boiler" not in sheets["Costs"].index
    with zipfile.ZipFile(tmp_path / "r.xlsx") as archive:
        about = archive.read("xl/worksheets/sheet1.xml").decode()
    _, subject, *answers = map(float, re.findall(r'<row [^>]* ht="([\d.]+)"', about))
    assert max(answers) > 2 * subject


def test_there_is_no_report_of_a_plant_that_the_result_lacks(result):
    with pytest.raises(heatfront.InputError, match="no plant without biomass"):
        report_on(result.model_copy(update={"without_biomass": None}), WITHOUT_BIOMASS)


def test_every_sentence_on_the_baseline_is_of_today_s_plant(against_today):
    summary, parts = front_summary(against_today), report_on(against_today).parts
    assert against_today.front[against_today.recommended].saving_eur_per_year < 0
    for words in (words_of(summary), words_of(*parts)):
        assert re.search(r"already paid for, each year it costs €[\d,]+ more but avoids", words)
        assert "Its saving is then below zero." in words
        assert not re.search(r"(Against|baseline:|baseline is) a gas boiler", words)
    assert "The baseline is today's plant" in words_of(*parts)
    assert points(summary)["baseline"]["label"] == summary.tables[1].rows[-1][0] == "Today's plant"
    today = against_today.baseline
    assert "the same as today's plant" in saving_in_words(today, today, is_existing=True)
