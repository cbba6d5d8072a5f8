import pytest
import tomli
from pytest import approx

import projector
from support import column, toml, warned

USE = {"pill": 30, "implant": 15, "withdrawal": 5}
BASELINE = {"year": 2022, "tfr": 3.4, "in_union_pct": 55, "method_use_pct": USE, "unmet_need_pct": 14}
METHODS = {
    "pill": {"cost_per_user": 8},
    "implant": {"cost_per_acceptor": 18},
    "male_sterilization": {"cost_per_acceptor": 9},
}


def plan(goal, baseline=BASELINE, scenarios=()):
    return toml(baseline, scenarios, [{"name": "A", "year": 2030} | goal], country="Kenya", methods=METHODS)


def summary(text):
    return projector.summary(projector.run(projector.load(tomli.loads(text))))


def test_a_budget_pays_from_its_first_year(run):
    goal = {"budget": 170e6, "start_year": 2026}
    late = run(plan(goal | {"budget_from": 2026}))
    assert sum(column(late, "cost")[4:]) == approx(170e6) and late["goals"][0]["required"] > 50
    assert "for 2026 to 2030 buys" in summary(plan(goal | {"budget_from": 2026}))
    assert "for 2022 to 2030 is too small" in summary(plan(goal))
    assert warned(run(plan(goal)), "add budget_from = 2026") and not warned(late, "budget_from")


@pytest.mark.parametrize(
    ("goal", "need", "prevalence"),
    [({}, 14, 64), ({}, None, 78.5), ({"limit": 70}, 14, 70), ({"solve_for": "modern_prevalence_pct"}, 14, 64),
     ({"solve_for": "package", "scenario": "B"}, 14, 64)],
)  # fmt: skip
def test_spending_stops_and_the_rest_is_unspent(run, goal, need, prevalence):
    text = plan(
        {"budget": 1e9} | goal, BASELINE | {"unmet_need_pct": need}, [{"name": "B", "prevalence_pct": {2030: 55}}]
    )
    results = run(text)
    (found,) = results["goals"]
    assert (found["prevalence_pct"], found["unspent"]) == approx((prevalence, 1e9 - sum(column(results, "cost"))))
    assert "million is unspent" in summary(text).replace("\u00a0", " ")


def test_implausible_growth_in_one_method_draws_a_warning(run):
    goal = {"tfr": 2.9, "solve_for": "least_cost_mix"}
    assert warned(run(plan(goal)), "male_sterilization from 0.0%", "ceiling_pct")
    assert not warned(run(plan(goal | {"ceiling_pct": {"male_sterilization": 0.5}})), "not plausible")


@pytest.mark.parametrize(
    ("goal", "words"),
    [
        ({"budget": 1e8, "budget_from": 2031}, "after the goal's year"),
        ({"budget": 1e8, "budget_from": 2020}, "before the baseline"),
        ({"tfr": 3, "budget_from": 2026}, "goes with a budget"),
        ({"budget": 1e8, "aim": "at_most"}, "needs no aim"),
        ({"tfr": 3, "growth": "modern", "solve_for": "in_union_pct"}, "goes with solving for"),
    ],
)
def test_keys_out_of_place(refusal, goal, words):
    assert words in refusal(plan(goal))
