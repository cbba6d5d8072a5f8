"""How unmet need follows use. Nigeria's figures are those of its 2018 DHS."""

import random

import pytest
from pytest import approx

import projector
from support import column, last, toml

NIGERIA = {"year": 2018, "tfr": 5.3, "prevalence_pct": 16.6, "modern_prevalence_pct": 12.0, "unmet_need_pct": 18.9}
IN_NEED = 18.9 / 83.4  # of the women who use nothing


def goal_of(run, target, **top):
    return run(toml(NIGERIA, goals=[target | {"year": 2030}], **top))["goals"][0]


def test_three_quarters_of_demand_takes_47_percent_where_demand_grows(run):
    # m = 0.75 (m + 4.6 + IN_NEED (95.4 - m))
    modern = 0.75 * (4.6 + IN_NEED * 95.4) / (0.25 + 0.75 * IN_NEED)
    assert modern == approx(46.8, abs=0.05)
    assert goal_of(run, {"demand_satisfied_pct": 75})["modern_prevalence_pct"] == approx(modern)
    assert goal_of(run, {"demand_satisfied_pct": 75}, demand="fixed")["modern_prevalence_pct"] == approx(0.75 * 35.5)


def test_a_target_for_unmet_need(run):
    assert goal_of(run, {"unmet_need_pct": 10})["required"] == approx(100 - 10 / IN_NEED)
    assert goal_of(run, {"unmet_need_pct": 10}, demand="fixed")["required"] == approx(25.5)


@pytest.mark.parametrize("demand", ["grows", "fixed"])
def test_no_unmet_need_means_that_the_baselines_is_met(results_of, demand):
    results = results_of(toml(NIGERIA, goals=[{"unmet_need_pct": 0, "year": 2030}], demand=demand))
    assert results.goals.select("status", "required").row(0) == ("solved", approx(35.5))
    left = f"an unmet need of {IN_NEED * 64.5:.1f}% is left"
    assert (left in projector.summary(results)) == (demand == "grows")


@pytest.mark.parametrize(("demand", "need"), [("grows", IN_NEED * 75), ("fixed", 10.5)])
def test_a_later_survey_without_unmet_need_takes_it_by_the_same_rule(run, demand, need):
    surveys = [{"year": 2023, "tfr": 4.8, "prevalence_pct": 25.0, "modern_prevalence_pct": 20.0}]
    text = toml(NIGERIA, goals=[{"unmet_need_pct": 8, "year": 2030}], demand=demand)
    text += "".join("[[survey]]\n" + "".join(f"{k} = {v}\n" for k, v in survey.items()) for survey in surveys)
    assert run(text)["tracking"][0]["observed"] == approx(need)


def test_demand_has_two_choices(refusal):
    assert "demand" in refusal(toml(NIGERIA, demand="held"))


@pytest.mark.parametrize("demand", ["grows", "fixed"])
@pytest.mark.parametrize("seed", range(8))
def test_need_falls_with_use_and_each_answer_projects_forward(run, demand, seed):
    uniform = random.Random(seed).uniform
    use, need = uniform(8, 65), uniform(6, 30)
    baseline = NIGERIA | {"prevalence_pct": use, "modern_prevalence_pct": use * uniform(0.7, 1), "unmet_need_pct": need}
    satisfied = 100 * baseline["modern_prevalence_pct"] / (use + need)
    targets = {"unmet_need_pct": need * uniform(0.3, 0.9), "demand_satisfied_pct": satisfied + uniform(1, 6)}
    goals = [{key: level, "year": 2030, "name": key} for key, level in targets.items()]
    results = run(toml(baseline, [{"prevalence_pct": {2030: 100}}], goals, demand=demand))
    levels = column(results, "unmet_need_pct")
    assert levels == sorted(levels, reverse=True) and levels[0] == approx(need) and levels[-1] == 0
    for goal, lever in zip(results["goals"], ("prevalence_pct", "modern_prevalence_pct"), strict=True):
        forward = run(toml(baseline, [{lever: {2030: goal[lever]}}], demand=demand))
        assert goal["status"] == "solved" and last(forward, goal["name"]) == approx(targets[goal["name"]], abs=1e-6)
