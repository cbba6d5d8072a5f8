"""How the estimate for now, the four levels and the even chance are told."""

import re
from pathlib import Path

import pytest

import projector
from projector.report.charts.plan import plan_chart
from projector.results.results import findings_of
from support import PAKISTAN, shared, toml

MODERN = "modern_prevalence_pct"


@pytest.fixture
def summary(cli, write):
    def summary(text, *options):
        file = write(text) if "\n" in text else text
        return " ".join(cli("run", file, "--no-plots", *options).stdout.split())

    return summary


def test_a_goal_on_modern_use_is_told_in_modern_use_from_now_with_one_chance(summary):
    answer, below = summary("ghana_2030").split("In 2030")
    assert re.search(r"Modern use in union must rise from an estimated 3\d\.\d% in 2026 to 44\.4% by 2030", answer)
    assert "prevalence must rise" not in answer and len(re.findall(r"\d in 10", answer)) == 1
    assert "estimates from the survey of 2022" in answer
    assert "Cost is the total from 2027" in below and "with whatever programmes they had" in below


def test_the_models_answer_is_no_promise_where_experience_asks_for_much_more(summary):
    assert re.search(
        r"to 66\.8% [^.]*\.84[^.]*\. That is the model's arithmetic, and not a promise", summary("bangladesh_2020")
    )
    far = summary(toml(PAKISTAN, goals=[{"tfr": 1.5, "year": 2024}]))
    assert "not a promise." in far and "By experience elsewhere, the chance is below even at any level" in far
    easy = summary(toml(PAKISTAN, goals=[{"tfr": 3.55, "year": 2030}]))
    assert "promise" not in easy and "even or better with no change" in easy


def test_a_target_that_is_named_by_its_chance_shows_that_chance(summary):
    text = summary(toml(PAKISTAN, goals=[{"tfr": "likely", "year": 2030}], plan_from=2024))
    assert "On the trend, the chance of meeting the target is about 8 in 10" in text
    assert "If the plan is delivered" not in text


@pytest.mark.parametrize(("key", "surveyed"), [(MODERN, 27.8), ("tfr", 3.9)])
def test_a_chart_joins_the_latest_survey_to_now_and_starts_the_plan_there(key, surveyed):
    results = projector.run(projector.load("ghana_2030"))
    chart = plan_chart(findings_of(results), "The national target", key=key)
    assert [year for year, _ in chart.surveys] == [2008, 2014, 2022]
    assert chart.estimate == [(2022, surveyed), (2026, results.now[key])]
    assert chart.lines[0].points[0] == chart.estimate[-1]
    assert any("estimate for 2026" in note for note in chart.notes)


@pytest.mark.parametrize("options", [[], ["--country", "Ghana"], ["--example", "kenya_2030"]])
def test_new_takes_the_plans_first_year(cli, options):
    assert cli("new", "a.toml", *options, "--plan-from", 2027).exit_code == 0
    assert projector.run(projector.load("a.toml")).now["year"] == 2026


@pytest.mark.parametrize("options", [[], ["--country", "Ghana"]])
def test_without_the_option_the_key_is_a_comment(cli, options):
    cli("new", "a.toml", *options)
    assert re.search(r"(?m)^# plan_from = \d+ +# the plan's first year", Path("a.toml").read_text())
    assert projector.run(projector.load("a.toml")).now is None


def test_an_example_that_ends_before_the_plan_is_not_written(cli):
    result = cli("new", "a.toml", "--example", "bangladesh_2020", "--plan-from", 2021)
    assert "before the plan" in result.stderr and not Path("a.toml").exists()


def test_import_takes_the_plans_first_year(cli):
    source = [shared("data/family_planning/track20_surveys.csv"), "--country", "Ghana"]
    cli("import", *source, "--out", "a.toml", "--plan-from", 2027)
    results = projector.run(projector.load("a.toml"))
    assert (results.now["year"], results.now["last_survey_year"], results.goals["year"][0]) == (2026, 2022, 2031)
    cli("import", *source, "--out", "b.toml")
    assert "# plan_from = " in Path("b.toml").read_text() and projector.run(projector.load("b.toml")).now is None
    assert "not after the survey's year" in cli("import", *source, "--out", "c.toml", "--plan-from", 2022).stderr


MALAWI = {"year": 2024, "tfr": 3.7, "prevalence_pct": 68.2, MODERN: 66.4}


def test_an_ambitious_target_is_1_in_4_wherever_it_is_told(summary, cli):
    text = summary(toml(MALAWI, goals=[{MODERN: "ambitious", "year": 2031}], plan_from=2027))
    assert "the chance of meeting the target is about 1 in 4" in text
    cli("brief", "plan.toml", "--format", "html", "--out", "out")
    assert ">1 in 4<" in Path("out/brief_en.html").read_text(encoding="utf-8")


def test_a_tfr_that_comes_with_a_target_for_use_is_flagged_where_experience_rules_it_out(summary):
    flag = "That TFR is the model's arithmetic; experience elsewhere points to 3."
    assert flag in summary(toml(MALAWI, goals=[{MODERN: 79, "year": 2031}], plan_from=2027))
    assert flag not in summary(toml(MALAWI, goals=[{MODERN: 69, "year": 2031}], plan_from=2027))


def test_an_even_chance_that_needs_unheard_of_use_is_called_unrealistic(summary):
    assert "more than is realistic" in summary(toml(MALAWI, goals=[{"tfr": 3.1, "year": 2031}], plan_from=2027))


def test_a_target_that_only_the_estimate_meets_is_not_certain(summary):
    goal = {MODERN: 66, "aim": "at_least", "year": 2031}
    text = summary(toml(MALAWI, goals=[goal], plan_from=2027))
    assert "already met" in text and "not certain" in text and "the chance of meeting the target is" in text


def test_levels_say_when_they_count_from_a_later_survey(summary):
    plan = toml(PAKISTAN, goals=[{MODERN: "even", "year": 2030}], plan_from=2021)
    assert "They count from" not in summary(plan)
    assert "They count from the survey of 2024" in summary(f"{plan}[[survey]]\nyear = 2024\n{MODERN} = 24\n")


def test_the_five_answers_say_what_they_count_on(results_of):
    def summary(baseline=PAKISTAN, **content):
        return projector.summary(results_of(toml(baseline, country="Pakistan", plan_from=2027, **content)))

    assert "The answer counts on emigration" in summary(goals=[{"growth_rate_pct": 1.5, "year": 2035}])
    assert "counts on emigration" not in summary(
        goals=[{"growth_rate_pct": 1.5, "year": 2035}], population={"migration": False}
    )
    assert "counts on the trend, which points to" in summary(goals=[{"modern_prevalence_pct": "likely", "year": 2030}])
    later = summary(PAKISTAN | {"mean_age_at_marriage": 21}, scenarios=[{"mean_age_at_marriage": {2030: 23}}])
    assert "births at ages 15-19 from 2027 to 2030" in later


PRICED = {"year": 2022, "tfr": 4.8, "in_union_pct": 60, "unmet_need_pct": 21, "method_use_pct": {"pill": 20, "iud": 11}}
PRICES = {"pill": {"cost_per_user": 8}, "iud": {"cost_per_acceptor": 12}}


def test_a_likely_target_gives_the_cost_of_the_trend_that_its_chance_counts_on(run, summary):
    programme = {"source_mix_pct": {"public": 70, "private": 30}, "funded_sources": ["public"]}
    top = {"country": "Tanzania", "plan_from": 2027, "methods": PRICES, "programme": programme}
    text = toml(PRICED, [{MODERN: "trend"}], [{"name": "G", MODERN: "likely", "year": 2030}], **top)
    finance = run(text)["finance"]
    held, on_trend = (sum(row["total_cost"] for row in finance if row["scenario"] == name) for name in "GA")
    said = summary(text)
    assert f"only keeps use where it is. To follow the trend costs {(on_trend - held) / 1e6:.2f} million more" in said
    assert "The survey of 2022 found modern use of 31.0%" in said


def test_a_missing_cost_is_not_blamed_on_prices_that_are_there(summary):
    top = {"goals": [{MODERN: 40, "year": 2030}], "country": "Tanzania"}
    assert "the share of women in union" in summary(toml(PRICED | {"in_union_pct": None}, methods=PRICES, **top))
    assert "does not have a price for every method" in summary(toml(PRICED, **top))


def test_a_plan_that_is_a_little_short_is_on_track_only_by_survey_error(summary):
    text = toml(PRICED, goals=[{MODERN: 47, "year": 2030}]) + f"[[survey]]\nyear = 2024\n{MODERN} = 33.5\n"
    assert "needed 35.0%. The plan counts as on track, because any difference is within survey error" in summary(text)


@pytest.mark.parametrize(("age", "is_doubted"), [(15.7, True), (17.2, False)])
def test_an_age_at_marriage_that_does_not_fit_the_share_in_union_is_doubted(summary, age, is_doubted):
    baseline = {"year": 2012, "tfr": 7.6, "in_union_pct": [61, 90, 96, 96, 95, 93, 90], "mean_age_at_marriage": age}
    said = summary(toml(baseline, [{"mean_age_at_marriage": {2030: age + 2}}]))
    assert ("the mean age and not the median" in said) == is_doubted
