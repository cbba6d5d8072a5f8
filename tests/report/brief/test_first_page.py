"""The brief's first page, which holds the decision."""

import re

import docx
import openpyxl
import pytest
from pytest import approx

import projector
from brief_checks import pages
from projector.report.charts.plan import plan_chart
from projector.results.results import findings_of
from projector.sources.examples import example_names
from support import BANGLADESH, KEY_OR_COMMAND, MORE_USE, toml

QUESTIONS = {
    "en": ["Where we are now", "The target", "What it takes", "How likely it is", "What it costs"],
    "fr": ["Où nous en sommes", "La cible", "Ce qu.il faut", "Les chances de réussite", "Ce que cela coûte"],
}


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("name", example_names(".toml"))
def test_the_decision_fits_page_one_and_no_page_names_a_key_or_a_command(name, language):
    texts = pages(projector.run(projector.load(name)), language=language)
    assert {"en": "is the number of children", "fr": "est le nombre d"}[language] in texts[0]
    assert re.search(".*".join(QUESTIONS[language]), texts[0]) and len(re.findall(r"\S*\w\S*", texts[0])) <= 320
    assert len(set(re.findall(r"(\d) (?:in|(?:fois )?sur) (10|4)\b", texts[0]))) <= 1
    assert min(len(text.split()) for text in texts) > 120
    assert len(texts) <= 5 and KEY_OR_COMMAND.findall(" ".join(texts)) == []


def test_a_goal_on_modern_use_is_shown_in_its_own_unit_with_what_is_now_needed():
    results = projector.run(projector.load("nigeria_2030"))
    chart = plan_chart(findings_of(results), "Modern use of 27% by 2030")
    assert [line.label for line in chart.lines] == ["The plan", "Needed from the last survey", "The trend", "Target"]
    assert (chart.key, chart.surveys[-1], chart.lines[1].points[1]) == (
        "modern_prevalence_pct",
        (2023, 15.3),
        (2024, approx(15.3 + 11.7 / 7)),
    )
    first, second, *_ = pages(results)
    assert all(words in first for words in ("The plan is behind.", "from 15.3% to 27.0%", "do not agree"))
    assert all(words in second for words in ("15.3 17.0 18.6", "On track for a TFR of 4.00", "do not agree"))


@pytest.mark.parametrize(
    ("top", "language", "title", "label"),
    [
        (
            {"country": "Senegal", "plan_from": 2027},
            "en",
            "Senegal: the plan for 2027 to 2030",
            "Modern use 35.0% by 2030",
        ),
        ({"country": "Senegal"}, "fr", "Sénégal : le plan de 2023 à 2030", "Utilisation moderne 35,0 % d"),
        ({}, "en", "The plan for 2023 to 2030", "Modern use 35.0% by 2030"),
    ],
)
def test_default_names_fit_and_the_results_keep_theirs(results_of, top, language, title, label):
    baseline = {"year": 2023, "tfr": 4, "prevalence_pct": 26.5, "modern_prevalence_pct": 25.6}
    results = results_of(toml(baseline, goals=[{"modern_prevalence_pct": 35, "year": 2030}], **top))
    texts = pages(results, language=language)
    assert texts[0].startswith(title) and label in " ".join(texts)
    assert (results.title, results.goals["name"][0]) == (
        "Fertility projection",
        "Modern contraceptive prevalence 35% by 2030",
    )


def test_page_one_says_what_else_the_goal_counts_on():
    study = projector.load("bangladesh_2020", changes={'goal."Replacement by 2020"': None})
    assert (
        "share in union (ages 15-19: 20.0%; ages 20-24: 70.0%; ages 25-29: 89.0% in 2020)"
        in pages(projector.run(study))[0]
    )


def test_word_has_the_headline_box_and_page_numbers(results_of):
    projector.brief(results_of(toml(BANGLADESH, [MORE_USE])), "brief.docx")
    word = docx.Document("brief.docx")
    assert word.styles["Answer"].element.xpath(".//w:pBdr/following-sibling::w:shd/@w:fill") == ["EAF3F9"]
    assert word.sections[0].footer._element.xpath(".//w:fldSimple/@w:instr") == ["PAGE", "NUMPAGES"]


@pytest.mark.parametrize(
    ("goal", "lever"),
    [
        ({"year": 2020}, "Prevalence (%)"),
        ({"year": 2020, "solve_for": "contraception_index"}, "Index of contraception"),
        ({"year": 2020, "solve_for": "method_use_pct.pill"}, "Prevalence (%)"),
        ({"year": 2020, "solve_for": "least_cost_mix"}, "Prevalence (%)"),
        ({"year": 2020, "solve_for": "package", "scenario": "More"}, "Prevalence (%)"),
        ({"solve_for": "year", "scenario": "More"}, "Prevalence (%)"),
    ],
)
def test_a_brief_is_written_whatever_its_first_goal_solves_for(results_of, goal, lever):
    baseline = BANGLADESH | {"method_mix_pct": {"pill": 60, "injectable": 40}}
    top = {"country": "Bangladesh", "methods": {"pill": {"cost_per_user": 1}, "injectable": {"cost_per_user": 2}}}
    scenario = {"name": "More", "prevalence_pct": {2020: 75}}
    projector.brief(results_of(toml(baseline, [scenario], [{"tfr": 2.3} | goal], **top)), "brief.xlsx")
    labels = [cell.value for cell in openpyxl.load_workbook("brief.xlsx")["Each year"]["A"]]
    assert labels[:3] == ["Year", "TFR", lever]
