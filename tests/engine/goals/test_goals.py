import pytest
from pytest import approx

from support import BANGLADESH, column, last, toml, warned

GOAL = {"name": "G", "tfr": 2.1, "year": 2020}


def tfr_at(prevalence):
    return 2.7 * (1 - 1.08 * 0.88 * prevalence / 100) / (1 - 1.08 * 0.88 * 0.558)


def prevalence_for(tfr):
    return 100 * (1 - tfr / 2.7 * (1 - 1.08 * 0.88 * 0.558)) / (1.08 * 0.88)


@pytest.mark.parametrize(
    ("goal", "required"),
    [
        ({"tfr": "replacement"}, prevalence_for(2.1)),
        ({"tfr": 3.5}, prevalence_for(3.5)),
        ({"tfr": 3.5, "limit": 80}, prevalence_for(3.5)),
        ({"tfr": 2.7}, 55.8),
        ({"tfr": tfr_at(60), "limit": 60}, 60),
        ({"tfr": tfr_at(0)}, 0),
    ],
)
def test_solved_in_either_direction(run, goal, required):
    (result,) = run(toml(goals=[GOAL | goal]))["goals"]
    assert (result["status"], result["best"]) == ("solved", None)
    assert result["required"] == approx(required, abs=1e-9)


@pytest.mark.parametrize(
    ("goal", "best_at"),
    [({"limit": 60}, 60), ({"tfr": 0.2}, 100), ({"tfr": 7}, 0), ({"tfr": 4, "limit": 50}, 50), ({"limit": 50}, 55.8)],
)
def test_an_unreachable_goal_reports_the_best(run, goal, best_at):
    results = run(toml(goals=[GOAL | goal]))
    (result,) = results["goals"]
    assert (result["status"], result["required"], result["change_per_year"]) == ("unreachable", None, None)
    assert (result["best"], result["best_at"]) == approx((tfr_at(best_at), best_at))
    assert last(results, scenario="G") == approx(tfr_at(best_at))


def test_the_bracket_ends_where_the_index_meets_its_bound(run):
    results = run(toml(BANGLADESH | {"contraception_index": 0.6}, goals=[GOAL | {"tfr": 7}]))
    (result,) = results["goals"]
    assert result["best"] == approx(2.7 / 0.6)
    assert result["best_at"] == approx(prevalence_for(2.7 / 0.6))
    assert not warned(results, "stops at")


def test_useless_methods_reach_nothing(run):
    (result,) = run(toml(BANGLADESH | {"effectiveness": 0}, goals=[GOAL]))["goals"]
    assert (result["status"], result["best"]) == ("unreachable", approx(2.7))


def test_the_path_starts_late_and_holds_the_required_level(run):
    results = run(toml(goals=[GOAL | {"start_year": 2008, "year": 2010}], end_year=2011))
    required = prevalence_for(2.1)
    assert column(results, "prevalence_pct", "G") == approx([55.8, 55.8, (55.8 + required) / 2, required, required])
    assert results["goals"][0]["change_per_year"] == approx((required - 55.8) / 2)


def test_a_goal_replaces_its_lever_and_keeps_the_rest_of_its_scenario(run):
    scenario = {"prevalence_pct": {2020: 90}, "marriage_index": {2033: 0.65}}
    results = run(toml(scenarios=[scenario], goals=[GOAL | {"scenario": "A"}]))
    assert results["goals"][0]["required"] == approx(prevalence_for(2.1 * 0.75 / 0.70))
    assert last(results, "marriage_index", "G") == 0.65
