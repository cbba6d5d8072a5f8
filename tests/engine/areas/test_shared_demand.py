"""Targets on unmet need and demand satisfied, shared among areas, against the rule for demand worked by hand."""

import numpy as np
import polars as pl
import pytest
from pytest import approx

import projector

NEED, SATISFIED = "unmet_need_pct", "demand_satisfied_pct"
RULES = ["unmet_need", "points", "floor"]


def areas(seed):
    random = np.random.default_rng(seed)
    use = random.uniform(10, 45, 4)
    figures = {"population": random.uniform(1e6, 9e6, 4), "tfr": random.uniform(3, 6, 4), "prevalence_pct": use}
    figures |= {"modern_prevalence_pct": use * random.uniform(0.6, 0.9, 4), NEED: random.uniform(14, 28, 4)}
    return pl.DataFrame({"place": list("ABCD"), "in_union_pct": random.uniform(45, 80, 4)} | figures)


def run(table, rule, demand="grows", **target):
    goal = {"name": "G", "year": 2030, "across_areas": rule} | target
    plan = {"country": "Nigeria", "demand": demand, "baseline": {"year": 2021}, "goal": [goal]}
    results = projector.run_areas(plan, table)
    return results, results.to_dict()["total"]["goals"][0]


def by_hand(results, table, gain, demand, only_modern):
    """The total's unmet need and demand satisfied in 2030, if each area's prevalence gains these points."""
    use, modern, need = (table[key].to_numpy() for key in ("prevalence_pct", "modern_prevalence_pct", NEED))
    women = (results.projection.filter(scenario="G", year=2030)["women_15_49"] * table["in_union_pct"]).to_numpy()
    left = need * (100 - use - gain) / (100 - use) if demand == "grows" else need - gain
    modern = modern + gain * (1 if only_modern else modern / use)
    return {NEED: women @ left / women.sum(), SATISFIED: 100 * (women @ modern) / (women @ (use + gain + left))}


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("demand", ["grows", "fixed"])
@pytest.mark.parametrize(("seed", "key", "target"), [(0, NEED, 10), (1, SATISFIED, 78), (2, SATISFIED, 55)])
def test_a_shared_target_is_met_by_its_rule(rule, demand, seed, key, target):
    table = areas(seed)
    results, goal = run(table, rule, demand, **{key: target})
    level, need = goal["shared_level"], table[NEED].to_numpy()
    start = table["modern_prevalence_pct" if key == SATISFIED else "prevalence_pct"].to_numpy()
    gain = np.maximum({"unmet_need": level * need, "points": level + 0 * need, "floor": level - start}[rule], 0)
    gain = np.minimum(gain, need if demand == "fixed" else 100 - table["prevalence_pct"].to_numpy())
    expected = by_hand(results, table, gain, demand, only_modern=key == SATISFIED)
    assert goal["verdict"] == "needs_change" and expected[key] == approx(target)
    assert results.goals["prevalence_pct"].to_numpy() == approx(table["prevalence_pct"].to_numpy() + gain)
    assert results.total.filter(scenario="G", year=2030).select(list(expected)).to_dicts() == [approx(expected)]
    assert ("No area passes its stated demand" in " ".join(projector.summary(results).split())) == (demand == "fixed")


@pytest.mark.parametrize("rule", RULES)
def test_one_area_has_the_closed_form(rule):
    table = areas(3).head(1)
    results, _ = run(table, rule, **{NEED: 5})
    assert results.goals["prevalence_pct"][0] == approx(100 - 5 * (100 - table["prevalence_pct"][0]) / table[NEED][0])


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("demand", ["grows", "fixed"])
def test_no_unmet_need_means_the_stated_demand(rule, demand):
    table = areas(4)
    results, goal = run(table, rule, demand, **{NEED: 0})
    left = by_hand(results, table, table[NEED].to_numpy(), demand, only_modern=False)[NEED]
    assert goal["verdict"] == "needs_change" and goal[NEED] == approx(left, abs=1e-6)
    assert results.goals["prevalence_pct"].to_list() == approx((table["prevalence_pct"] + table[NEED]).to_list())
    assert (f"{left:.1f}% is left" in " ".join(projector.summary(results).split())) == (demand == "grows")


@pytest.mark.parametrize("rule", RULES)
def test_a_limit_still_holds_and_other_targets_still_stop_at_demand(rule):
    table = areas(5)
    results, goal = run(table, rule, limit=50, **{NEED: 2})
    assert goal["verdict"] == "out_of_reach" and results.goals["prevalence_pct"].to_list() == approx([50] * 4)
    results, _ = run(table, rule, prevalence_pct=90)
    assert results.goals["prevalence_pct"].to_list() == approx((table["prevalence_pct"] + table[NEED]).to_list())


def test_an_area_with_no_unmet_need_takes_no_share_of_it():
    table = areas(6).with_columns(pl.Series(NEED, [0.0, 20, 0.01, 25]))
    results, goal = run(table, "unmet_need", **{NEED: 4})
    assert goal[NEED] == approx(4) and results.goals["prevalence_pct"][0] == approx(table["prevalence_pct"][0])
