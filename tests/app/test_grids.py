"""What a paste from a spreadsheet does to the file."""

import json
import random

import pytest
from pytest import approx

from planner import Planner
from projector import RunError
from projector.app.forms.grid import Cells
from projector.app.pasting import with_paste
from projector.app.saving import unsaved
from projector.app.typed import cell_number, decimal_mark_of
from projector.language import speaking
from projector.report.brief.key_figures import key_figures
from support import toml

SURVEY = {"year": 2022, "tfr": 4.8, "prevalence_pct": 38, "modern_prevalence_pct": 31, "in_union_pct": 60}
GOAL = {"modern_prevalence_pct": 40, "year": 2029}
PRICES = "Implants\t50\t18\nInjectables\t30\t9.5\nPill\t20\t8\n"


@pytest.fixture
def planner():
    return Planner(unsaved("plan", toml(SURVEY, goals=[GOAL], country="Tanzania", plan_from=2027)))


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize(
    "pasted",
    [
        PRICES,
        "Method,Share,Price\nImplant,50,18\nInjectable,30,9.5\nPill,20,8\n",
        "\tModern methods\t100\t\n\tLong-acting\t\t\n\tImplant\t50\t18\n\tInjectable\t30\t9.5\n\tPill\t20\t8\n",
        "Table 3: methods\t\t\r\nMethod\tShare (%)\tCost (USD)\r\nImplant\t50%\t$18.00\r\n"
        "Injections\t30%\t$9.50\r\nPills\t20%\t$8.00\r\nTotal\t100%\t\r\n",
        "Prix\tMéthode\tPart\n18,00 €\tImplants\t50,0 %\n9,50 €\tInjectables\t30,0 %\n8,00 €\tPilule\t20,0 %\n",
        "Jadelle\t0.35\t18\nImplanon\t0.15\t18\n\nDMPA\t0.3\t9.5\nOral contraceptives\t0.2\t8\n",
        "Method\t%\tCost per user\tCost per acceptor\nAny modern method\t31\t\t\nImplant\t15.5\t-\t18\n"
        "Injectable\t9.3\t9.5\t\nPill\t6.2\t8\t\n",
    ],
)
def test_a_mix_and_its_prices_give_one_plan_however_they_were_kept(planner, pasted, language):
    with speaking(language):
        planner.take(planner.plan.state).paste("methods", pasted)
    assert planner.at("baseline", "method_use_pct") == approx({"implant": 15.5, "injectable": 9.3, "pill": 6.2})
    assert planner.at("methods") == {
        "implant": {"cost_per_acceptor": 18},
        "injectable": {"cost_per_user": 9.5},
        "pill": {"cost_per_user": 8},
    }


def test_a_new_mix_replaces_the_whole_of_the_old_and_keeps_the_prices(planner):
    planner.paste("methods", PRICES).paste("methods", "Pill\t45\nDIU\t36.5\nRetrait\t18.5\n")
    assert planner.at("baseline", "method_mix_pct") == {"iud": 36.5, "pill": 45, "withdrawal": 18.5}
    assert (planner.at("baseline", "method_use_pct"), len(planner.at("methods"))) == (None, 3)


@pytest.mark.parametrize(
    ("grid", "pasted", "cells", "cause"),
    [
        ("methods", "Pill\t20\nMagic\t11\n", [(12, 0)], 'Magic: "Magic" is not a known method'),
        ("methods", "Other\t11\nPill\t20\n", [(12, 0)], "not a known method"),
        ("methods", "Method\tUse\nPill\t50\nIUD\t30\n", [(2, 1), (5, 1)], "add up to 80.0"),
        ("methods", "Pill\t4\nIUD\t15\n", [(2, 4), (5, 4)], "has no place"),
        ("methods", "Method\tCost per cycle or dose\nPill\t0.30\n", [(5, 4)], "the cost of a whole year"),
        ("methods", "Method\tPrice\tAnnual cost\nImplant\t8.5\t2.83\n", [(3, 4)], "has no place"),
        ("methods", "Method\tCommodity cost\tTotal cost\nPill\t3.9\t6\n", [(5, 4), (5, 5)], "has no place"),
        ("costs", "Talks\t9000\nTotal programme costs\t9000\n", [(1, 0)], "looks like a total"),
        ("funding", "State\t9000\nFunding gap\t4000\n", [(1, 0)], "looks like a total or a gap"),
        ("costs", "Talks\tUGX 18,000,000\nTests\t$8,000\n", [(1, 1)], "this is in $, but the plan is in UGX"),
        ("methods", "Jadelle\t5\t18\nImplanon\t5\t21\n", [(3, 3), (12, 3)], "one price"),
        ("methods", "Pill\t#REF!\t8\nIUD\t3\t-9\n", [(5, 1)], 'Pill, Use: "#REF!" is not a number'),
        ("methods", "IUD\t3\t-9\n", [(2, 3)], "IUD, Cost of starting: -9 is out of range"),
        ("surveys", "2016\t5.2\t38\t32\n2010\t54\t34\t27\n", [(2, 1)], "2010, Total fertility rate: 54 is out"),
        ("surveys", "2016\t5.2\t30\t32\n", [(1, 3)], 'more than "Contraceptive prevalence"'),
        ("costs", "Item\t2027\t2035\nTraining\t5000\t6000\n", [(0, 6)], "Training, 2035: this pasted column has no"),
        ("costs", "Training\t2 million\n", [(0, 1)], "Write it in full"),
        ("ages", "15-19\t112\n20-24\t220\n", [(n, 1) for n in range(2, 7)], "all seven ages"),
    ],
)
def test_a_bad_paste_marks_its_cells_and_loses_none(planner, grid, pasted, cells, cause):
    before = planner.text
    refusal, kept = planner.refusal(grid, pasted)
    assert (refusal.cells, planner.text) == (cells, before)
    assert cause in str(refusal)
    assert {line.split("\t")[-1] for line in pasted.splitlines()} - {"Use", "Annual cost"} <= set(kept.extra).union(
        *kept.rows
    )


def test_a_gap_at_the_top_of_a_column_does_not_shift_it(planner):
    refusal, kept = planner.refusal("methods", "n/a\n1\n2\n", column=1)
    assert [row[1] for row in kept.rows[:3]] == ["n/a", "1", "2"] and refusal.cells == [(0, 1)]


def test_money_goes_by_name_and_year_and_totals_are_not_counted_twice(planner):
    planner.paste("methods", PRICES).paste("funding", "State\t1,000,000\t2,000,000\t3,000,000\tyes\n")
    planner.paste(
        "funding", "\tFY2029\t2027\tTotal\nDonor\t500.000\t1.250.000\t1.750.000\nTOTAL\t500.000\t1.250.000\t\n"
    )
    planner.paste("funding", "Source\t2028\nstate\t2 500 000,50\n")
    assert planner.at("funding") == [
        {"name": "State", "amount": {"2027": 1e6, "2028": 2_500_000.5, "2029": 3e6}, "domestic": True},
        {"name": "Donor", "amount": {"2027": 1_250_000, "2029": 500_000}},
    ]
    assert [line["name"] for line in planner.clear("funding", 0).at("funding")] == ["Donor"]


def test_surveys_go_by_their_headings_and_the_baseline_s_year_is_its_own_row(planner):
    headings = "Survey\tYear\tmCPR (all women)\tCPR\tmCPR\tTFR\tUnmet need\n"
    planner.paste("surveys", headings + "DHS\t2015-16\t27\t38,4\t32\t5,2\t22\nDHS\t2022\t25\t38\t31\t4,8\t21\n")
    figures = {"tfr": 5.2, "prevalence_pct": 38.4, "modern_prevalence_pct": 32, "unmet_need_pct": 22}
    assert planner.at("survey") == [
        {"year": "2015-16", **figures, "all_women_modern_prevalence_pct": 27, "source": "DHS"}
    ]
    assert planner.at("baseline", "unmet_need_pct") == 21


@pytest.mark.parametrize("pasted", ["18\t60\t77\t80\t81\t77\t72", "18\n60\n77\n80\n81\n77\n72\n"])
def test_ages_may_run_across_or_down(planner, pasted):
    assert planner.paste("ages", pasted, column=2).at("baseline", "in_union_pct") == [18, 60, 77, 80, 81, 77, 72]


def test_a_scenario_is_added_renamed_and_removed_with_all_that_names_it(planner):
    planner.paste("scenarios", "More\t\t45\nMost\t\t50\n").enter("goal.scenario", "More")
    assert planner.at("scenario", 0) == {"name": "More", "modern_prevalence_pct": {"2029": 45}}
    cells = planner.fields["scenarios"].grid.cells
    cells.rows[0][0] = "Some"
    planner.enter("scenarios", cells)
    assert (planner.at("goal", 0, "scenario"), set(planner.at("brief", "compare"))) == ("Some", {"Some", "Most"})
    assert (planner.clear("scenarios", 0).at("goal"), planner.at("brief", "compare")) == ([GOAL], ["Most"])


def test_sources_and_errors_have_boxes_that_leave_nothing_behind(planner):
    before = planner.plan.state.document
    planner.paste("sources", "public\t70\tyes\nprivate\t30\t\n").enter("uncertainty.sd.tfr", "0,1")
    assert planner.at("programme") == {"funded_sources": ["public"], "source_mix_pct": {"public": 70, "private": 30}}
    assert planner.answer.file.uncertainty.sd.tfr == 0.1
    planner.enter("sources", '{"rows": [["", "", ""], ["", "", ""]]}').enter("uncertainty.sd.tfr", "")
    assert planner.plan.state.document == before


@pytest.mark.parametrize(
    ("heading", "amount"),
    [
        ("US$ millions", "4.25"),
        ("USD '000", "4,250"),
        ("En milliers", "4 250"),
        ("NPR lakh", "42.5"),
        ("Crore", "0.425"),
    ],
)
def test_amounts_in_thousands_or_millions_are_written_in_full(planner, heading, amount):
    assert planner.paste("costs", f"{heading}\t2028\nTalks\t{amount}\n").at("cost", 0, "amount") == {"2028": 4_250_000}


def test_prices_under_a_heading_in_another_currency_are_refused(planner):
    planner.paste("costs", "ALL COSTS (NPR)\t2027\nTalks\t90000\n")
    refusal, _ = planner.refusal("methods", "Method\tUse\tCost of a year of use (USD)\nPill\t100\t3.90\n")
    assert refusal.cells == [(5, 2)] and "this is in USD, but the plan is in NPR" in str(refusal)


def test_a_line_that_is_the_sum_of_its_neighbours_is_doubted(planner):
    planner.paste("methods", PRICES).paste(
        "funding", "Donors\t$9,000\t7000\n  A\t5000\t7000\n  B\tUSD 4000\t\nState\t3000\t1000\n"
    )
    assert [text for text in planner.answer.warnings if "twice" in text] == [
        'funding "Donors": it is the sum of the 2 lines beside it, so it may be counted twice.'
    ]
    assert planner.at("programme", "currency") == "$"


def test_after_a_later_survey_each_target_s_button_sets_the_figure_that_it_shows():
    text = toml(SURVEY, goals=[GOAL | {"modern_prevalence_pct": "ambitious"}], plan_from=2026)
    planner = Planner(unsaved("plan", text)).paste("surveys", "2026\t\t\t29\n")
    assert planner.fields["goal.chance"].text == ""
    shown = planner.fields["goal.chance"].options["even"]
    goal = planner.enter("goal.chance", "even").answer.goal_result
    assert shown.startswith(f"{goal.target_value}%") and goal.chance_on_trend == approx(0.5, abs=0.01)


def test_headings_alone_are_no_line_of_money(planner):
    assert planner.paste("costs", "Name\t2027\t2028\n").at("cost") is None


def test_a_paste_past_the_limit_is_refused(planner):
    with pytest.raises(RunError, match="limit is 500 rows"):
        planner.paste("costs", "a\t1\n" * 501)


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize(("thousands", "decimal"), [(",", "."), (".", ","), ("\u202f", ","), ("'", "."), ("", ",")])
def test_amounts_are_read_back_in_any_style_on_either_page(language, thousands, decimal):
    chance = random.Random(thousands + decimal)
    amounts = [1234567.25, *(round(10 ** chance.uniform(0, 10), chance.choice([0, 2])) for _ in range(200))]
    marks = str.maketrans({",": thousands, ".": decimal})
    cells = [
        chance.choice(["{}", "$ {}", "{} FCFA"]).format(f"{own:,.2f}".removesuffix(".00").translate(marks))
        for own in amounts
    ]
    with speaking(language):
        assert [cell_number(cell, True, decimal_mark_of(cells)) for cell in cells] == amounts


def test_prices_for_one_unit_become_those_of_a_year(planner):
    pasted = "Méthode\tPrix unitaire (FCFA)\nInjectables\t550\nPilule\t180\nPréservatif\t20,5\nImplants\t5 000\n"
    _, kept = planner.refusal("methods", pasted + "Collier du cycle\t900\n")
    grid = planner.fields["methods"].grid
    placed = Cells.of(with_paste(grid, json.dumps(vars(kept) | {"units": 4})))
    assert [row[4] for row in placed.rows if row[4]] == ["900 FCFA"]  # its units in a year are not known
    _, kept = planner.refusal("methods", pasted)
    planner.enter("methods", with_paste(grid, json.dumps(vars(kept) | {"units": 4})))
    assert planner.at("programme", "currency") == "FCFA"
    assert planner.at("methods") == {
        "implant": {"cost_per_acceptor": 5000},
        "injectable": {"cost_per_user": 4 * 550},
        "pill": {"cost_per_user": 15 * 180},
        "condom": {"cost_per_user": 120 * 20.5},
    }


def test_a_newer_survey_does_not_lower_a_target_that_was_chosen_by_its_chance(planner):
    level = planner.enter("goal.target", "ambitious").answer.goal_result.target_value
    assert planner.paste("surveys", "2015\t5.2\t36\t29\n").at("goal", 0, "modern_prevalence_pct") == "ambitious"
    level, before = planner.answer.goal_result.target_value, level
    goal = planner.paste("surveys", "2025\t4.8\t33\t26\n").answer.goal_result
    assert level != before and goal.target_value == approx(level, abs=0.05) and goal.chance_on_trend < 0.1


def test_the_headline_tfr_never_rises_with_the_target(planner):
    shown = []
    for target in (38, 44, 50, 56, 62):
        figures = key_figures(planner.enter("goal.target", target).answer.shown, with_chance=False)
        shown += [cell.value for cell, label in figures if label.startswith("TFR")]
    assert len(shown) == 5 and shown == sorted(shown, reverse=True)
