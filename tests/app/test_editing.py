"""What the forms do to the file, with no browser. Expected TFRs are Bongaarts's index of contraception by hand."""

import random
import re

import pytest
from pytest import approx

import projector
from planner import Planner
from projector.app import contents
from projector.app.answer import whole_answer
from projector.app.areas import areas_content
from projector.app.attachments import AREAS_TABLE, CENSUS, with_file
from projector.app.downloads import download
from projector.app.forms.fields import RESET, slider_for
from projector.app.headline import plan_headline
from projector.app.saving import unsaved
from projector.app.scenario_edits import with_kept_scenario
from projector.app.starting import from_country, from_example
from projector.app.typed import box_text, number_in, numbers_in
from projector.language import speaking
from projector.progress import unwatched
from projector.sources.examples import example_names
from projector.sources.scratch import HeldFile
from projector.spec.levers import QUANTITIES


def bangladesh_tfr(prevalence):
    return 2.7 * (1 - 1.08 * 0.88 * prevalence / 100) / (1 - 1.08 * 0.88 * 0.558)


def test_a_scenario_s_slider_changes_one_figure_of_the_file():
    planner = Planner("bangladesh_2020.toml").enter("shown", "scenario Programme expansion")
    before = planner.text
    planner.enter("lever.prevalence_pct", 60)
    assert planner.text == before.replace("{ 2020 = 65 }", "{ 2020 = 60 }")
    assert planner.row["tfr"] == approx(bangladesh_tfr(60))


def test_moving_the_lever_that_is_solved_for_asks_what_if_and_leaves_the_goal():
    planner = Planner("bangladesh_2020.toml")
    goals = planner.plan.state.at("goal")
    planner.enter("lever.prevalence_pct", 61).enter("lever.prevalence_pct", 62)
    assert planner.plan.state.at("scenario")[4:] == [{"name": "What if", "prevalence_pct": {"2020": 62}}]
    assert (planner.plan.state.at("goal"), planner.row["tfr"]) == (goals, approx(bangladesh_tfr(62)))


def test_another_lever_joins_the_goal_and_its_reset_gives_back_the_file():
    planner = Planner("bangladesh_2020.toml")
    before = planner.plan.state.document
    planner.enter("lever.insusceptibility_months", 8)
    needed = 100 * (1 - 2.1 / 2.7 * (18.5 + 8) / (18.5 + 5.8) * (1 - 1.08 * 0.88 * 0.558)) / (1.08 * 0.88)
    assert planner.answer.goal_result.required == approx(needed, abs=0.05)
    assert planner.enter("lever.insusceptibility_months", RESET).plan.state.document == before


def test_one_age_or_method_moves_alone():
    planner = (
        Planner("bangladesh_2020.toml").enter("shown", "scenario Later marriage").enter("lever.in_union_pct.1", 65)
    )
    assert planner.plan.state.at("scenario", 2, "in_union_pct") == {"2020": [20, 65, 89, 93.2, 92.3, 88.9, 85.8]}
    planner.enter("shown", "scenario Shift to long-acting methods").enter("lever.method_mix_pct.implant", 32)
    mix = planner.plan.state.at("scenario", 1, "method_mix_pct", "2020")
    assert (mix["implant"], mix["pill"], mix["iud"]) == (32, 35 * 68 / 85, 10 * 68 / 85)


def test_an_inherited_trajectory_keeps_its_other_points():
    text = from_example("kenya_2030.toml").state.text.replace("{ 2030 = 64 }", "{ 2025 = 62, 2030 = 64 }")
    planner = Planner(unsaved("k", text)).enter("shown", "scenario FP2030 with shorter insusceptibility")
    scenarios = planner.enter("lever.modern_prevalence_pct", 66).plan.state.at("scenario")
    assert [own["modern_prevalence_pct"] for own in scenarios] == [{"2025": 62, "2030": 64}, {"2025": 62, "2030": 66}]


@pytest.mark.parametrize(
    ("goal", "field", "value", "name"),
    [(1, "goal.target", 60, None), (1, "goal.year", 2029, "Modern prevalence of 64%"), (2, "goal.target", 2.7, None)],
)
def test_a_goal_never_keeps_a_name_that_quotes_its_old_target(goal, field, value, name):
    assert Planner("kenya_2030.toml").enter("shown", f"goal {goal}").enter(field, value).answer.goal.name == name


MORE_GOALS = """
[[goal]]
tfr = 2.4
year = 2018
solve_for = "in_union_pct"
shape = "s-curve"
scenario = "Programme expansion"
[[goal]]
tfr = 2.5
year = 2019
solve_for = "package"
scenario = "Later marriage"
[[goal]]
tfr = 2.3
year = 2020
start_year = 2012
solve_for = "method_use_pct.implant"
[[goal]]
modern_prevalence_pct = 60
year = 2020
scenario = "Shift to long-acting methods"
"""


@pytest.mark.parametrize(
    ("name", "goal"), [*(("bangladesh_2020.toml", n) for n in range(6)), *(("kenya_2030.toml", n) for n in range(4))]
)
def test_a_kept_scenario_takes_the_goal_s_path(name, goal):
    text = from_example(name).state.text + (MORE_GOALS if name.startswith("b") else "")
    planner = Planner(unsaved(name, text)).enter("shown", f"goal {goal}")
    results = planner.take(with_kept_scenario(planner.plan.state, planner.answer, "Kept")).answer.findings
    ours, theirs = (results.projection.filter(scenario=path) for path in ("Kept", planner.answer.goal.title))
    for key in ("tfr", "prevalence_pct", "modern_prevalence_pct"):
        assert ours[key].to_list() == approx(theirs[key].to_list(), abs=1e-3)


@pytest.mark.parametrize("name", example_names(".toml"))
def test_a_random_walk_over_the_form_always_agrees_with_a_run_of_the_file(name, write):
    chance, planner = random.Random(name), Planner(name)
    comments = [line for line in planner.text.splitlines() if line.startswith("#")]
    for _ in range(25):
        kind = chance.choice(["lever.", "lever.", "goal.", "shown", ""])
        fields = [field for field in planner.fields.values() if field.id.startswith(kind) and not field.grid]
        field = chance.choice(fields or [planner.fields["shown"]])
        near = field.slider and field.slider.value + field.slider.step * chance.randint(-9, 9)
        typed = chance.choice(
            [*field.options] or ([near, near, RESET if field.can_reset else ""] if field.slider else ["", "x"])
        )
        try:
            planner.enter(field.id, typed)
        except projector.InputError:
            continue
        assert 'class="chance"' in plan_headline(planner.answer)
        contents.content_of(contents.PLAN, planner.answer)
    whole = projector.run(projector.load(write(planner.text))).projection
    assert planner.row["tfr"] == whole.filter(scenario=planner.row["scenario"], year=planner.row["year"])["tfr"].item()
    assert comments == [line for line in planner.text.splitlines() if line.startswith("#")]
    answer = whole_answer(planner.answer, unwatched)
    assert all(contents.content_of(tab, answer).html for tab in ("methods", "money", "assumptions"))


@pytest.mark.parametrize(("low", "high", "step"), [(0, 100, 0.5), (-1, 4, 0.01)])
def test_a_narrow_range_of_percentages_gets_a_fine_step(low, high, step):
    assert slider_for(QUANTITIES["unmet_need_pct"], 2, low, high).step == approx(step)


def test_only_levers_that_can_act_have_sliders():
    three = from_country(
        "SEN", "Senegal", range(2025, 2030), 2023, {"tfr": 4.0, "prevalence_pct": 26.5, "modern_prevalence_pct": 25.6}
    )
    levers = {name.split(".")[1] for name in Planner(three).fields if name.startswith("lever.")}
    assert {"prevalence_pct", "modern_prevalence_pct"} <= levers
    assert levers.isdisjoint({"in_union_pct", "breastfeeding_months", "insusceptibility_months"})


@pytest.mark.parametrize(
    ("language", "typed", "number"),
    [
        ("en", " 55.8 % ", 55.8),
        ("en", "55,8", 55.8),
        ("en", "0,880", 0.88),
        ("en", "1,250,000", 1_250_000),
        ("fr", "1\u202f250,500", 1250.5),
        ("fr", "2,100", 2.1),
        ("en", "nan", "nan"),
        ("en", "", None),
    ],
)
def test_a_number_is_read_as_it_is_meant(language, typed, number):
    with speaking(language):
        assert number_in(typed) == number
        assert number_in(box_text(number)) == number


@pytest.mark.parametrize(
    "typed", ["5.2, 47, 77.6", "[5.2,47,77.6]", "5,2; 47; 77,6", "5,2\t47\t77,6", "5.2% 47 % 77.6%"]
)
def test_a_list_is_read_as_it_is_pasted(typed):
    assert numbers_in(typed) == [5.2, 47, 77.6]


@pytest.mark.parametrize(("language", "typed"), [("fr", "45.000"), ("fr", "45,000"), ("en", "45.000")])
def test_a_price_that_may_be_thousands_is_queried(language, typed):
    with speaking(language), pytest.raises(projector.InputError, match=r"45000 o[ru] 45\."):
        Planner("kenya_2030.toml").paste("methods", typed, row=3, column=3)


def test_of_two_ways_to_set_one_thing_the_last_moved_decides():
    planner = Planner("bangladesh_2020.toml").enter("shown", "scenario Programme expansion")
    planner.enter("lever.modern_prevalence_pct", 55).enter("lever.breastfeeding_months", 20)
    planner.enter("lever.insusceptibility_months", 8)
    assert set(planner.plan.state.at("scenario", 0)) == {"name", "modern_prevalence_pct", "insusceptibility_months"}


def test_areas_and_their_brief_take_the_goal_on_show_in_the_page_s_language():
    planner = Planner("kenya_2030.toml").enter("shown", "goal 1").enter("goal.target", 60)
    plan = planner.plan.changed(
        with_file(planner.plan.state, AREAS_TABLE, HeldFile("two.csv", [b"Region,TFR\nUp,5.1\nDown,2.5\n"]))
    )
    with speaking("fr"):
        brief = download("html", plan, whole_answer(planner.answer, unwatched)).content.decode()
        for html in (areas_content(plan).headline, brief):
            assert re.search("moderne (de )?60", html.split('class="answer"')[1][:200])


def test_a_file_pasted_with_no_break_spaces_can_be_edited():
    text = from_example("bangladesh_2020.toml").state.text.replace("tfr = ", "tfr\u00a0=\u00a0")
    planner = Planner(unsaved("pasted", text)).enter("goal.target", 2.3)
    assert bangladesh_tfr(planner.answer.goal_result.required) == approx(2.3)


def test_the_plans_first_year_and_a_target_by_its_chance_are_set_from_the_forms():
    planner = Planner("nigeria_2030.toml").enter("plan_from", 2027).enter("goal.chance", "ambitious")
    goal = planner.answer.goal_result
    assert "plan_from = 2027" in planner.text and 'modern_prevalence_pct = "ambitious"' in planner.text
    assert (planner.answer.findings.now.year, goal.chance_on_trend) == (2026, approx(0.25))
    assert "27%" not in goal.name


def test_areas_with_no_tfr_are_listed_for_a_target_on_use_and_join_with_or_without_their_kind():
    planner = Planner("ghana_2030.toml")
    state = with_file(
        planner.plan.state, AREAS_TABLE, HeldFile("a.csv", [b"Region,CPR,mCPR\nUp,30,21\nDown Region,40,33\n"])
    )
    rows = [f"{name},{age}-{age + 4},90000,80000" for name in ("Région de l'Up", "Down") for age in range(0, 80, 5)]
    census = "\n".join(["Region,Age,Male,Female", *rows, "Région de l'Up,80+,900,800", "Down,80+,900,800"])
    content = areas_content(planner.plan.changed(with_file(state, CENSUS, HeldFile("c.csv", [census.encode()]))))
    assert re.search(r"Down Region</th>(\s*<td[^>]*>[^<]*</td>){0,3}\s*<td[^>]*>44\.4%", content.html)
    assert "left out for want" not in content.html and "the 2 areas together" in content.html
