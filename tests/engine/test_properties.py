"""Seeded random baselines."""

import random
from itertools import pairwise

import pytest
from pytest import approx

from projector.model.names import MODEL_NAMES
from projector.spec.levers import LEVERS
from support import baseline_for_every_model, column, last, random_baseline, toml

SEEDS = range(25)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_solver_agrees_with_the_closed_form_and_with_the_projection(run, seed):
    baseline, uniform = random_baseline(seed), random.Random(-seed - 1).uniform
    pill = baseline["method_mix_pct"]["pill"] / 100
    before, after, marriage = 0.9 * pill + 0.7 * (1 - pill), uniform(0.85, 1), uniform(0.85, 1)
    target = baseline["tfr"] * marriage * uniform(0.5, 1.02)
    others = {"effectiveness": {2030: after}, "in_union_pct": {2030: [m * marriage for m in baseline["in_union_pct"]]}}
    goal = {"tfr": target, "year": 2030, "scenario": "A"}
    required = run(toml(baseline, [others], [goal]))["goals"][0]["required"]

    index = (1 - 1.08 * before * baseline["prevalence_pct"] / 100) * target / baseline["tfr"] / marriage
    assert required == approx(100 * (1 - index) / (1.08 * after), abs=1e-8, rel=0)
    assert last(run(toml(baseline, [others | {"prevalence_pct": {2030: required}}]))) == approx(target, abs=1e-10)


@pytest.mark.parametrize("seed", SEEDS)
def test_an_empty_scenario_equals_the_baseline(run, seed):
    baseline = random_baseline(seed)
    results = run(toml(baseline, [{}], end_year=2025))
    assert results["scenarios"]["A"] == results["scenarios"]["baseline"]
    assert column(results, "tfr") == [baseline["tfr"]] * 6


# Whether TFR rises (1) or falls (-1) when the lever is lowered.
DIRECTIONS = {
    "prevalence_pct": 1,
    "effectiveness": 1,
    "method_mix_pct": 1,
    "breastfeeding_months": 1,
    "insusceptibility_months": 1,
    "abortions_per_1000": 1,
    "total_abortion_rate": 1,
    "in_union_pct": -1,
    "marriage_index": -1,
    "contraception_index": -1,
    "postpartum_index": -1,
    "abortion_index": -1,
}


DIRECTIONS |= dict.fromkeys(["effective_use_pct", "exposed_prevalence_pct", "exposed_effectiveness"], 1)
DIRECTIONS |= dict.fromkeys(["exposed_method_mix_pct", "mean_age_at_marriage", "infecund_pct"], 1)
DIRECTIONS |= dict.fromkeys(["exposed_pct", "sexually_active_pct", "infecundity_index"], -1)
DIRECTIONS |= dict.fromkeys(["modern_prevalence_pct", "traditional_prevalence_pct", "method_use_pct"], 1)
DIRECTIONS |= dict.fromkeys(["overlap_pct", "redundant_use_pct"], -1)


def lowered(value):
    if isinstance(value, dict):
        pill = lowered(value["pill"])
        return {"pill": pill, "withdrawal": [100 - p for p in pill] if isinstance(pill, list) else 100 - pill}
    return [0.9 * part for part in value] if isinstance(value, list) else 0.9 * value


@pytest.mark.parametrize("model", MODEL_NAMES)
@pytest.mark.parametrize("seed", range(8))
def test_each_lever_moves_tfr_in_the_right_direction(run, seed, model):
    assert DIRECTIONS.keys() == LEVERS.keys()
    baseline = baseline_for_every_model(seed)
    first = run(toml(baseline, model=model))["scenarios"]["baseline"][0]
    levers = [key for key in DIRECTIONS if key in first]
    results = run(toml(baseline, [{"name": key, key: {2025: lowered(first[key])}} for key in levers], model=model))
    for key in levers:
        path = column(results, "tfr", key)
        assert path[0] == approx(baseline["tfr"], abs=1e-12)
        assert all(DIRECTIONS[key] * (later - earlier) > 0 for earlier, later in pairwise(path)), key
        parts = [value for name, value in results["scenarios"][key][-1].items() if name.startswith("tfr_change_from")]
        assert sum(parts) == approx(path[-1] - path[0])


@pytest.mark.parametrize("model", MODEL_NAMES)
@pytest.mark.parametrize("seed", range(8))
def test_solving_and_projecting_returns_the_target_under_every_model(run, seed, model):
    baseline = baseline_for_every_model(seed)
    target, others = 0.85 * baseline["tfr"], {"mean_age_at_marriage": {2030: baseline["mean_age_at_marriage"] + 1}}
    (goal,) = run(toml(baseline, [others], [{"tfr": target, "year": 2030, "scenario": "A"}], model=model))["goals"]
    results = run(toml(baseline, [others | {"prevalence_pct": {2030: goal["required"]}}], model=model))
    assert last(results) == approx(target, abs=1e-10)
