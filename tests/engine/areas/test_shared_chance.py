"""The chance of a shared TFR is that of the one country that the areas make up."""

from math import log
from pathlib import Path
from statistics import NormalDist

import polars as pl
import pytest
from pytest import approx

import projector
from support import IN_UNION

KENYA = 54e6  # roughly its people in 2022
BASE = {"year": 2022, "tfr": 3.6, "prevalence_pct": 45, "unmet_need_pct": 22, "effectiveness": 0.9}
BASE |= {"in_union_pct": IN_UNION, "mean_age_at_marriage": 21, "insusceptibility_months": 7}
GOAL = {"name": "G", "tfr": 3.0, "year": 2030, "aim": "at_most"}
SCENARIOS = [
    {"name": "Later", "mean_age_at_marriage": {2030: 22}},
    {"name": "Longer", "insusceptibility_months": {2030: 9}},
]
CHANCES = ("chance_met", "chance_met_unchanged")


def plan(goal, **baseline):
    return {"country": "Kenya", "baseline": BASE | baseline, "scenario": SCENARIOS, "goal": [GOAL | goal]}


def run_one(file):
    return projector.run(projector.load(file))


def shared(goal=None, baseline=None, **columns):
    table = pl.DataFrame({"place": ["A", "B"], "population": [0.7 * KENYA, 0.3 * KENYA]} | columns)
    results = projector.run_areas(plan({"across_areas": "points"} | (goal or {}), **baseline or {}), table)
    return results, results.to_dict()["total"]["goals"][0]


def said(results):
    projector.brief(results, "b.html")
    return " ".join(projector.summary(results).split()), Path("b.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("goal", [{}, {"scenario": "Later"}, {"tfr": 3.8}, {"aim": "at_least"}])
def test_like_areas_have_their_countrys_chance(goal):
    results, total = shared(goal)
    (alone,) = run_one(plan(goal)).to_dict()["goals"]
    assert [total[key] for key in CHANCES] == approx([alone[key] for key in CHANCES])
    assert total["verdict"] == alone["verdict"]
    assert all("Taking the areas as one country" in text for text in said(results))


def test_unlike_areas_have_the_chance_of_a_national_survey_of_them():
    """In one year the weights barely move, so the nation's figures are plain means."""
    goal = {"tfr": 3.4, "year": 2023}
    _, total = shared(goal, tfr=[3.0, 5.0], prevalence_pct=[55, 20], unmet_need_pct=[16, 30])
    (alone,) = run_one(plan(goal, tfr=3.6, prevalence_pct=44.5, unmet_need_pct=20.2)).to_dict()["goals"]
    as_delivered = plan({}, tfr=3.6, prevalence_pct=44.5, unmet_need_pct=20.2) | {"goal": [], "end_year": 2023}
    as_delivered["scenario"] = [{"name": "S", "prevalence_pct": {2023: total["prevalence_pct"]}}]
    row = run_one(as_delivered).to_dict()["scenarios"]["S"][-1]
    spread = log(row["tfr_history_high"] / row["tfr_history"]) / NormalDist().inv_cdf(0.9)
    assert total["chance_met"] == approx(NormalDist(log(row["tfr_history"]), spread).cdf(log(3.4)), abs=1e-3)
    assert total["chance_met_unchanged"] == approx(alone["chance_met_unchanged"], abs=2e-3)


@pytest.mark.parametrize(
    ("goal", "columns", "reason"),
    [
        ({}, {"population": [20e6, 10e6]}, "not_a_country"),
        ({}, {"population": [50e6, 20e6]}, "not_a_country"),
        ({}, {"country": ["Kenya", "Uganda"]}, "not_a_country"),
        ({}, {"year": [2022, 2019]}, "different_years"),
        ({"year": 2048}, {}, "too_far_ahead"),
        ({"scenario": "Longer"}, {}, "lever_not_covered"),
    ],
)
def test_no_chance_that_is_not_earned(goal, columns, reason):
    results, total = shared(goal, **columns)
    assert (total["chance_met"], total["why_no_chance_met"]) == (None, reason)
    assert all("No chance is given" in text for text in said(results))


def test_an_area_is_not_given_its_countrys_tfr_by_the_un():
    table = pl.DataFrame(
        {"place": ["A", "B", "C"], "country": [None, "Uganda", "Uganda"], "population": [1e6, 1e6, None]}
    )
    rows = projector.run_areas(plan({}), table).projection.filter(scenario="G", year=2030)
    uganda = run_one(plan({}) | {"country": "Uganda"}).projection["tfr_un"][-1]
    assert rows["tfr_un"].to_list() == [None, None, uganda]


def on_use(goal, **top):
    baseline = BASE | {"modern_prevalence_pct": 40, "effectiveness": None}
    baseline = {key: value for key, value in baseline.items() if value is not None}
    goal = {"name": "G", "modern_prevalence_pct": 52, "year": 2030} | goal
    return {"country": "Kenya", "baseline": baseline, "goal": [goal]} | top


UNLIKE = {"place": ["A", "B"], "population": [0.7 * KENYA, 0.3 * KENYA], "prevalence_pct": [54, 24]}
UNLIKE |= {"modern_prevalence_pct": [49, 19]}  # by their people, 45 and 40


@pytest.mark.parametrize("top", [{}, {"plan_from": 2027}])
def test_shared_modern_use_has_the_chance_of_a_national_survey_of_the_areas(top):
    results = projector.run_areas(on_use({"across_areas": "points"}, **top), pl.DataFrame(UNLIKE))
    total, alone = results.to_dict()["total"], run_one(on_use({}, **top)).to_dict()
    assert total["goals"][0]["chance_on_trend"] == approx(alone["goals"][0]["chance_on_trend"], abs=2e-3)
    assert total["goals"][0]["tfr_history"] == approx(alone["scenarios"]["G"][-1]["tfr_history"], abs=0.02)
    compared = {pair["key"]: pair["total"] for pair in total["against_file"]}
    assert compared == approx({"tfr": 3.6, "prevalence_pct": 45, "modern_prevalence_pct": 40}, abs=0.02)
    assert all("on the trend of similar countries" in text and "Experience elsewhere" in text for text in said(results))


@pytest.mark.parametrize(
    ("goal", "columns", "reason"),
    [({}, {"population": [20e6, 10e6]}, "not_a_country"), ({"year": 2038}, {}, "too_far_ahead")],
)
def test_shared_modern_use_has_no_chance_that_is_not_earned(goal, columns, reason):
    results = projector.run_areas(on_use({"across_areas": "points"} | goal), pl.DataFrame(UNLIKE | columns))
    (total,) = results.to_dict()["total"]["goals"]
    assert (total["chance_on_trend"], total["why_no_chance_on_trend"]) == (None, reason)


def test_areas_are_drawn_in_the_measure_of_their_target():
    results = projector.run_areas(on_use({}), pl.DataFrame(UNLIKE))
    drawn = projector.plots(results)["gap"]
    assert drawn.data[["place", "now", "needed"]].values.tolist() == [
        ["B", approx(19), approx(52)],
        ["A", approx(49), approx(52)],
    ]
    assert drawn.labels.x.startswith("Modern use")


def test_page_one_says_when_the_nations_use_stands_in_for_an_areas():
    table = pl.DataFrame({key: UNLIKE[key] for key in ("place", "population")} | {"Contraception": [54, 24]})
    results = projector.run_areas(on_use({"across_areas": "points"}), table)
    assert all("The table lacks a figure for use in A, B" in text for text in said(results))
