"""Planners' questions on which a correct figure was once said in a misleading way."""

import warnings

import docx
import openpyxl
import plotnine as p9
import pytest
from matplotlib.colors import to_hex
from pytest import approx

import projector
from plot_checks import drawn_texts
from projector.report.plots.saving import laid_out
from projector.results.views import led_by
from support import toml

KOREA = {"year": 2023, "tfr": 0.72, "prevalence_pct": 82, "effectiveness": 0.85, "mean_age_at_marriage": 31.5}
PAKISTAN = {"year": 2018, "tfr": 3.6, "prevalence_pct": 34.2, "modern_prevalence_pct": 25.0}
UNIONS = {"in_union_pct": [13.5, 48.6, 77, 88, 91, 90, 88], "mean_age_at_marriage": 23.2}
STATES = """State/UT,Population {year} (lakh),TFR,CPR,mCPR,Unmet need,Target TFR
Bihar,1231,2.98,55.8,44.4,13.6,2.1
Meghalaya,33,2.91,27.4,22.5,26.9,2.4
Tamil Nadu,764,1.76,68.6,65.5,7.5,
{last}
"""
OWN = {"name": "Own", "tfr": 2.1, "aim": "at_most", "year": 2030}
SHARED = OWN | {"name": "Shared", "tfr": 2.4, "across_areas": "unmet_need"}


def brief_text(results):
    projector.brief(results, "brief.docx")
    document = docx.Document("brief.docx")
    cells = [cell.text for table in document.tables for row in table.rows for cell in row.cells]
    return " ".join(" ".join([*(paragraph.text for paragraph in document.paragraphs), *cells]).split())


@pytest.fixture
def results_of(write):
    return lambda *parts, **top: projector.run(projector.load(write(toml(*parts, **top))))


@pytest.fixture
def states(write):
    def states(last="", year=2021):
        plan = {"country": "India", "baseline": {"year": 2020}, "goal": [OWN, SHARED]}
        return projector.run_areas(plan, write(STATES.format(last=last, year=year), "states.csv"))

    return states


def test_two_targets_are_compared_again_from_a_later_survey():
    def index(modern):  # traditional use stays at the survey's 5.0%
        return 1 - 1.08 * (0.9 * modern + 0.7 * 5.0) / 100

    results = projector.run(projector.load("nigeria_2030.toml"))
    (pair,) = results.to_dict()["agreement"]
    assert pair["tfr_at_use_target_now"] == approx(4.8 * index(27) / index(15.3))
    assert 4.8 * index(pair["use_for_tfr_target_now"]) / index(15.3) == approx(4.0)
    assert (pair["year_now"], pair["verdict_now"]) == (2023, "falls_short")
    assert all(words in projector.summary(results) for words in ("TFR of 4.13", "29.2%", "gave 4.39", "33.4%"))


def test_a_tfr_on_track_does_not_hide_use_that_is_behind():
    results = projector.run(projector.load("nigeria_2030.toml"))
    row, needed = results.tracking.row(1, named=True), results.goals["required"][1]
    assert row["use_planned"] == approx(16.6 + (needed - 16.6) * 5 / 12)
    assert (row["verdict"], row["use_verdict"]) == ("on_track", "behind")
    assert "But use is behind, at 20.3% where the plan needed 25.5%." in brief_text(results)


@pytest.mark.parametrize(
    "last",
    [
        "Total (3 states),2028,,,,,",
        "TOTAL,2028,2.5,60,52,11,",
        "All states,2028,2.5,60,52,11,",
        "All India,13630,1.99,66.7,56.4,9.4,2.1",
        "India,13630,1.99,66.7,56.4,9.4,2.1",
        "India,,1.99,66.7,56.4,9.4,2.1",
    ],
)
def test_a_row_for_the_whole_changes_nothing_that_is_said_of_the_states(states, last):
    with_it, without = states(last), states()
    assert with_it.total["population"][0] == approx((1231 + 33 + 764) * 1e5)
    said = [projector.summary(each).partition("Warning")[0] for each in (with_it, without)]
    assert said[0] == said[1] and "2 of 3 areas" in said[0]


def test_a_blank_target_and_a_population_of_another_year_draw_warnings(states):
    assert any("Tamil Nadu" in text and "no target of its own" in text for text in states().warnings)
    assert not any("is taken as that of" in text for text in states().warnings)
    assert "is for 2011, but is taken as that of 2020" in states(year=2011).warnings[0]


def test_a_missing_population_is_one_problem(write):
    plan = {"country": "India", "baseline": {"year": 2020}, "goal": [OWN, SHARED]}
    with pytest.raises(projector.InputError) as caught:
        projector.run_areas(plan, write(STATES.replace("Population", "Size").format(last="", year=2021), "s.csv"))
    assert str(caught.value).count("A target for the total needs") == 1 and "Bihar" not in str(caught.value)


def test_each_states_share_and_the_doubtful_states_are_named(states):
    results = states()
    share = results.summed.goals[1]["shared_level"]
    for text in (projector.summary(results), brief_text(results)):
        assert f"{55.8 + share * 13.6:.1f}%" in text and f"{68.6 + share * 7.5:.1f}%" in text
        assert "now say that they want, in Bihar." in text


def test_a_brief_on_raising_fertility_counts_births_and_doubts_its_chances(results_of):
    goal = {"tfr": 1.0, "aim": "at_least", "year": 2035, "solve_for": "mean_age_at_marriage"}
    results = results_of(KOREA | {"modern_prevalence_pct": 70}, goals=[goal], country="South Korea")
    text = brief_text(results)
    assert all(words in text for words in ("More births up to 2035", "weak guide", "its pace is not graded"))
    assert not any(words in text for words in ("modern users", "averted", "On its trend"))
    assert "Warning: No surveyed period starts" in projector.summary(results)


def test_scenarios_are_ranked_in_people_and_later_marriage_shows_its_unions(results_of):
    scenarios = [
        {"name": "Later", "mean_age_at_marriage": {2040: 25.2}},
        {"name": "Use", "modern_prevalence_pct": {2040: 30}},
    ]
    results = results_of(PAKISTAN | UNIONS, scenarios, country="Pakistan", population={"groups": {"School": [5, 9]}})
    text = brief_text(results)
    assert all(words in text for words in ("Change: School", "Fewer births up to 2040", "from 13.5% to"))
    assert "More modern users" not in text


def test_a_dip_in_the_last_years_supplies_is_explained(results_of):
    baseline = PAKISTAN | {"in_union_pct": 62, "method_use_pct": {"implant": 25}}
    goal = {"modern_prevalence_pct": 45, "aim": "at_least", "year": 2025}
    results = results_of(baseline, goals=[goal], country="Pakistan", methods={"implant": {"cost_per_acceptor": 18}})
    assert brief_text(results).count("The figures for 2025 buy no further growth") == 2


def test_a_brief_from_a_name_says_what_it_lacks(cli):
    cli("new", "zambia.toml", "--country", "Zambia")
    text = brief_text(projector.run(projector.load("zambia.toml")))
    assert all(words in text for words in ("not a plan", "a projection, not a survey", "average of those countries"))


@pytest.mark.parametrize("look", [p9.theme_bw, p9.theme_minimal, p9.theme_classic])
def test_a_restyled_plot_keeps_its_text_and_its_labels_follow_their_lines(results_of, look):
    scenarios = [{"name": "$5 or $6", "prevalence_pct": {2030: 40}}, {"name": "B", "prevalence_pct": {2030: 55}}]
    plain = projector.plots(results_of(PAKISTAN, scenarios))["tfr"]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # plotnine says that it replaces a scale
        restyled = plain + p9.scale_color_manual(["darkred", "navy"]) + look()
    assert drawn_texts(restyled) == drawn_texts(plain)
    (axes,) = laid_out(restyled).axes
    ends = {to_hex(line.get_color()): list(line.get_ydata())[-1] for line in axes.lines}
    labels = {to_hex(text.get_color()): text.get_text() for text in axes.texts}
    assert labels["#8b0000"] == f"$5 or $6: {ends['#8b0000']:.2f}"
    assert labels["#000080"] == f"B: {ends['#000080']:.2f}"


def test_users_whose_methods_are_not_given_are_not_called_other(results_of):
    unlisted, listed = (
        drawn_texts(projector.plots(results_of(PAKISTAN | methods))["method_mix"])
        for methods in ({}, {"method_use_pct": {"pill": 20}})
    )
    assert "Unspecified modern" in unlisted and "Other modern" in listed


def test_a_translation_of_no_text_in_the_file_is_reported(results_of):
    results = results_of(PAKISTAN, title="Plan", brief={"translations": {"fr": {"Plan": "Le plan", "Plna": "Rien"}}})
    (warning,) = projector.brief(results, "brief.html", language="fr").warnings
    assert "Plna" in warning


@pytest.mark.parametrize(
    ("rows", "lakhs"),
    [
        ("A;1.231;2,98\nB;33,5;2,91", 1264.5),
        ("A;1,231;2.98\nB;33.5;2.91", 1264.5),
        ("A;1,231;2,98\nB;33,5;2,91", 34.731),
        ("A;1.231;2.98\nB;1,033.5;2.91", 1034.731),
    ],
)
def test_a_scaled_population_has_the_decimal_mark_of_its_table(write, rows, lakhs):
    table = write(f"State;Population (lakh);TFR\n{rows}\n", "states.csv")
    results = projector.run_areas({"country": "India", "baseline": {"year": 2020}}, table)
    assert results.total["population"][0] == approx(lakhs * 1e5)


def test_a_bare_total_row_that_the_file_can_complete_is_still_run(write):
    indices = {"marriage_index": 0.7, "contraception_index": 0.5, "postpartum_index": 0.6}
    results = projector.run_areas({"baseline": {"year": 2020} | indices}, write("place,tfr\nA,3\nTotal,\n", "t.csv"))
    assert results.projection["tfr"].to_list() == approx([3, 15.3 * 0.7 * 0.5 * 0.6])


def test_each_shared_target_has_a_sheet_of_its_own(write):
    goals = [OWN, SHARED, SHARED | {"name": "By points", "across_areas": "points"}]
    plan = {"country": "India", "baseline": {"year": 2020}, "goal": goals}
    projector.brief(projector.run_areas(plan, write(STATES.format(last="", year=2021), "s.csv")), "brief.xlsx")
    assert {"Shares", "Shares 3"} <= set(openpyxl.load_workbook("brief.xlsx").sheetnames)


def test_a_brief_on_a_scenario_may_count_its_people_against_a_goal():
    results = projector.run(projector.load("kenya_2030.toml", changes={"impact.against": "TFR 3.0 by 2030"}))
    assert 'Counts of people are against "TFR 3.0 by 2030".' in brief_text(led_by(results, "FP2030 commitment"))
