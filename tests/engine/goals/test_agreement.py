"""Whether two targets of one year agree."""

import random

import pytest
from pytest import approx

import projector
from brief_checks import brief_text
from support import toml

MODERN, NEED = "modern_prevalence_pct", "unmet_need_pct"
ZAMBIA = {"year": 2007, "tfr": 6.2, "prevalence_pct": 40.8, MODERN: 32.7, NEED: 26.6}
ZIMBABWE = {"year": 2015, "tfr": 4.0, "prevalence_pct": 66.8, MODERN: 65.8, NEED: 10.4}


def by_2020(*targets):
    return [{"year": 2020} | target for target in targets]


def summary(results):
    return " ".join(projector.summary(results).split())


@pytest.mark.parametrize(("need", "verdict"), [(14, "agree"), (12, "falls_short"), (19, "goes_beyond")])
@pytest.mark.parametrize("order", [1, -1])
def test_modern_use_beside_unmet_need(results_of, need, verdict, order):
    results = results_of(toml(ZAMBIA, goals=by_2020({MODERN: 58}, {NEED: need})[::order]))
    (pair,), left = results.to_dict()["use_agreement"], 26.6 * (100 - 58 - 8.1) / 59.2
    assert (pair["use"], pair["other"], pair["verdict"]) == (MODERN, NEED, verdict)
    assert (pair["other_at_use_target"], pair["other_shortfall"]) == approx((left, left - need))
    assert pair["use_for_other_target"] == approx(100 - need * 59.2 / 26.6 - 8.1)
    assert results.to_dict()["agreement"] == []
    assert all("gives an unmet need of 15.2%" in text for text in (summary(results), brief_text(results)))


@pytest.mark.parametrize(
    "other",
    [{NEED: 14, "year": 2021}, {NEED: 0}, {NEED: 30, "aim": "at_most"}, {MODERN: 50}, {NEED: 14, "scenario": "A"}],
)
def test_targets_that_are_not_compared(run, other):
    scenarios = [{"traditional_prevalence_pct": {2020: 4}}]
    assert run(toml(ZAMBIA, scenarios, by_2020({MODERN: 58}, other)))["use_agreement"] == []


@pytest.mark.parametrize("demand", ["grows", "fixed"])
@pytest.mark.parametrize("key", ["prevalence_pct", NEED, "demand_satisfied_pct", "additional_modern_users"])
def test_a_target_read_from_anothers_path_agrees_with_it(run, key, demand):
    first = {"name": "A", MODERN: random.Random(key + demand).uniform(40, 55), "year": 2020}
    baseline, top = ZAMBIA | {"in_union_pct": 62}, {"country": "Zambia", "demand": demand}
    level = run(toml(baseline, goals=[first], **top))["scenarios"]["A"][-1][key]
    (pair,) = run(toml(baseline, goals=[first, *by_2020({key: level})], **top))["use_agreement"]
    assert (pair["verdict"], pair["use_for_other_target"]) == ("agree", approx(first[MODERN]))


def test_two_targets_on_use_are_compared_again_from_a_later_survey(results_of):
    survey = f"[[survey]]\nyear = 2013\nprevalence_pct = 49\n{MODERN} = 44.8\n{NEED} = 21.1\n"
    results = results_of(toml(ZAMBIA, goals=by_2020({MODERN: 58}, {NEED: 13.5})) + survey)
    (pair,) = results.to_dict()["use_agreement"]
    assert pair["other_at_use_target_now"] == approx(21.1 * (100 - 58 - 4.2) / 51)
    assert (pair["verdict"], pair["verdict_now"], pair["year_now"]) == ("agree", "falls_short", 2013)
    assert "do not agree" in summary(results) and "That is from the survey of 2013." in summary(results)


@pytest.mark.parametrize(
    ("modern", "tfr", "year", "verdict", "is_unlikely"),
    [
        (75, 3.0, 2030, "agree", True),
        (76, 3.0, 2030, "goes_beyond", True),
        (70, 3.0, 2030, "falls_short", False),
        (67.6, 3.8, 2030, "agree", False),
        (75, 3.0, 2045, "agree", None),  # too far ahead for a chance
    ],
)
def test_experience_can_make_an_agreed_tfr_unlikely(results_of, modern, tfr, year, verdict, is_unlikely):
    goals = [{MODERN: modern, "year": year}, {"tfr": tfr, "aim": "at_most", "year": year}]
    results = results_of(toml(ZIMBABWE, goals=goals, country="Zimbabwe"))
    (pair,) = results.to_dict()["agreement"]
    assert (pair["verdict"], pair["is_unlikely"]) == (verdict, is_unlikely)
    assert all(("is unlikely" in text) == bool(is_unlikely) for text in (summary(results), brief_text(results)))


def test_the_chance_is_even_at_the_tfr_that_experience_gives_for_that_use(run):
    on_use = {"name": "A", MODERN: 75, "year": 2030}
    centre = run(toml(ZIMBABWE, goals=[on_use]))["scenarios"]["A"][-1]["tfr_history"]
    (pair,) = run(toml(ZIMBABWE, goals=[on_use, {"tfr": centre, "year": 2030}]))["agreement"]
    assert pair["chance_met"] == approx(0.5)


def test_targets_that_are_close_in_unmet_need_but_far_apart_in_use_do_not_agree(run):
    baseline = {"year": 2024, "tfr": 4, "prevalence_pct": 35.4, "modern_prevalence_pct": 34.5, "unmet_need_pct": 15.4}
    goals = [{"modern_prevalence_pct": 50, "year": 2030}, {"unmet_need_pct": 10, "year": 2030}]
    (pair,) = run(toml(baseline, goals=goals))["use_agreement"]
    assert pair["other_shortfall"] == approx(15.4 * (100 - 50.9) / (100 - 35.4) - 10)  # under 2 points
    assert pair["use_shortfall"] == approx(100 - 10 * (100 - 35.4) / 15.4 - 50.9)
    assert pair["verdict"] == "falls_short"
