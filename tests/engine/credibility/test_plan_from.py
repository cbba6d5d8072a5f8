"""A plan that starts from an estimate for now."""

import json
import math
import random

import pytest
from pytest import approx

import projector
from projector.model.names import MODEL_NAMES
from support import IN_UNION, ROOT, baseline_for_every_model, column, csv_rows, shared, toml, warned

MODERN, ALL_WOMEN = "modern_prevalence_pct", "all_women_modern_prevalence_pct"
SURVEYED = {
    "year": 2020,
    "tfr": 4.6,
    "prevalence_pct": 31.0,
    MODERN: 24.0,
    "unmet_need_pct": 23.0,
    "in_union_pct": IN_UNION,
    "method_use_pct": {"implant": 9.0, "injectable": 15.0, "withdrawal": 7.0},
}
PRICES = {"implant": {"cost_per_acceptor": 17}, "injectable": {"cost_per_user": 8, "discontinuation_pct": 30}}
GOAL = {"name": "G", MODERN: 40, "year": 2030}
EVERY_MODEL = [(model, seed) for model in MODEL_NAMES for seed in range(3)]


def plan(baseline=SURVEYED, scenarios=(), goals=(GOAL,), surveys=(), **top):
    text = toml(baseline, scenarios, goals, **{"country": "Uganda", "plan_from": 2026, **top})
    return text + "".join("[[survey]]\n" + toml({}, **survey).replace("[baseline]\n", "") for survey in surveys)


def rows(results, path="G"):
    return {row["year"]: row for row in results["scenarios"][path]}


def test_modern_use_now_is_on_the_fitted_trend_and_the_rest_follows_the_stated_rules(run):
    fit = json.loads((ROOT / "projector/data/trend.json").read_text())["with_region"]
    by, share, years = fit["coefficients"], 0.24, 5
    modern = 24 + years * share * (1 - share) * (by["growth"] + by["growth_by_level"] * share + by["growth_in_africa"])
    spread = fit["spread_at_one_year"] * years ** fit["spread_exponent"] * math.sqrt(share * (1 - share) + 0.1)
    results = run(plan())
    now = results["now"]
    assert (now["year"], now["last_survey_year"], results["baseline"]["year"]) == (2025, 2020, 2025)
    assert now[MODERN] == approx(modern) and modern > 26
    assert now["modern_prevalence_high"] == approx(modern + 1.2816 * spread, abs=1e-3)
    assert now["prevalence_pct"] == approx(modern + 7)
    assert now["unmet_need_pct"] == approx(23 * (100 - modern - 7) / (100 - 31))
    mix = results["baseline"]["method_mix_pct"]
    assert mix["implant"] / mix["injectable"] == approx(9 / 15)


def test_the_tfr_now_is_that_by_experience_along_the_trend(run):
    on_trend = run(plan(scenarios=[{MODERN: "trend"}], goals=[], plan_from=None, end_year=2025))
    now = run(plan())["now"]
    assert now["tfr"] == approx(column(on_trend, "tfr_history")[-1])
    assert now["tfr_low"] < column(on_trend, "tfr_history_low")[-1] < now["tfr"] < 4.6


def test_the_people_are_the_uns_for_now(run):
    typed_then = run(plan(SURVEYED | {"year": 2025}, plan_from=None))
    assert rows(run(plan()))[2025]["population"] == approx(rows(typed_then)[2025]["population"])


def test_without_the_key_there_is_no_now(results_of):
    results = results_of(plan(plan_from=None))
    assert results.now is None and results.to_dict()["now"] is None


def test_a_survey_of_now_is_the_estimate(run):
    survey = {"year": 2025, "tfr": 4.1, "prevalence_pct": 36.5, MODERN: 30.5, "unmet_need_pct": 19}
    now = run(plan(surveys=[survey]))["now"]
    assert {key: now[key] for key in survey} == approx(survey)
    assert (now["last_survey_year"], now["modern_prevalence_low"], now["tfr_high"]) == approx((2025, 30.5, 4.1))


def test_the_users_own_estimate_for_now_may_lie_in_the_future(run, refusal):
    assert run(plan(goals=[], surveys=[{"year": 2090, MODERN: 61}], plan_from=2091))["now"][MODERN] == 61
    assert "in the future" in refusal(plan(goals=[], surveys=[{"year": 2091, MODERN: 61}], plan_from=2091))


@pytest.mark.parametrize("plan_from", [None, 2026])
def test_a_named_level_has_the_grade_of_its_chance(run, plan_from):
    goals = [{MODERN: word, "year": 2029} for word in ("even", "ambitious", "stretch")]
    grades = [goal["pace_grade"] for goal in run(plan(goals=goals, plan_from=plan_from))["goals"]]
    assert grades == ["usual", "ambitious", "rare"]


def test_a_higher_path_never_has_an_easier_grade(run):
    scenarios = [{"name": str(level), MODERN: {2030: level}} for level in range(30, 52, 3)]
    paces = run(plan(scenarios=scenarios, goals=[GOAL | {MODERN: 39}]))["pace"]
    grades = {
        row["scenario"]: ["usual", "ambitious", "rare", "unprecedented"].index(row["pace_grade"]) for row in paces
    }
    assert grades.pop("G") == grades["39"]
    assert list(grades.values()) == sorted(grades.values()) and len(set(grades.values())) == 4


def test_use_is_held_where_it_has_no_trend_and_a_warning_says_so(run):
    baseline = {"year": 2020, "tfr": 4.6, "prevalence_pct": 31, "effectiveness": 0.9}
    results = run(plan(baseline, goals=[{"tfr": 4, "year": 2030}]))
    assert results["now"]["prevalence_pct"] == 31 and results["now"]["modern_prevalence_low"] is None
    assert warned(results, "use is held at its level of 2020 up to 2025")


def _random_plan(model, seed):
    baseline, uniform = baseline_for_every_model(seed), random.Random(seed).uniform
    goal = {"name": "G", "tfr": baseline["tfr"] * uniform(0.7, 0.78), "year": 2033}
    return baseline, {"goals": [goal], "model": model, "plan_from": 2024 + seed}


@pytest.mark.parametrize(("model", "seed"), EVERY_MODEL)
def test_a_plan_requires_what_a_baseline_typed_as_its_now_requires(run, model, seed):
    baseline, keys = _random_plan(model, seed)
    planned = run(plan(baseline, **keys))
    now = planned["baseline"]
    typed = {key: value if now.get(key) is None else now[key] for key, value in baseline.items()}
    again = run(plan(typed, **keys | {"plan_from": None}))
    assert typed["year"] == 2023 + seed and typed["tfr"] != approx(baseline["tfr"])
    assert planned["goals"][0]["required"] == approx(again["goals"][0]["required"], abs=1e-6)
    assert planned["goals"][0]["required"] > now["prevalence_pct"]


@pytest.mark.parametrize(("model", "seed"), EVERY_MODEL)
def test_a_survey_after_now_changes_neither_now_nor_the_plan(run, model, seed):
    baseline, keys = _random_plan(model, seed)
    keys["goals"].append({"name": "W", MODERN: "ambitious", "year": 2033})
    later = {"year": keys["plan_from"], "tfr": baseline["tfr"] * 0.95, "prevalence_pct": 60, MODERN: 52}
    without, tracked = run(plan(baseline, **keys)), run(plan(baseline, surveys=[later], **keys))
    assert tracked["now"] == without["now"]
    assert [goal["required"] for goal in tracked["goals"]] == [goal["required"] for goal in without["goals"]]
    assert [row["year"] for row in tracked["tracking"]] == [later["year"]] * 2


@pytest.mark.parametrize(("model", "seed"), EVERY_MODEL)
def test_every_path_costs_the_same_in_now(run, model, seed):
    baseline, keys = _random_plan(model, seed)
    baseline["method_mix_pct"] = {"implant": 30 + seed, "pill": 50, "withdrawal": 20 - seed}
    prices = {"implant": {"cost_per_acceptor": 17, "cost_per_removal": 3}, "pill": {"cost_per_user": 7}}
    scenarios = [{"prevalence_pct": {keys["plan_from"]: 70}}, {"name": "B", MODERN: {2030: 65, "shape": "step"}}]
    costs = [
        [row["cost"] for row in path]
        for path in run(plan(baseline, scenarios, methods=prices, **keys))["scenarios"].values()
    ]
    assert len(costs) == 4 and costs[0][0] > 0
    assert [own[0] for own in costs] == approx([costs[0][0]] * 4)
    assert costs[1][1] > 1.1 * costs[0][1]


@pytest.mark.parametrize("plan_from", [None, 2026])
@pytest.mark.parametrize("key", ["tfr", MODERN, ALL_WOMEN])
@pytest.mark.parametrize(("model", "seed"), [(model, seed) for seed, model in enumerate(MODEL_NAMES)])
def test_a_target_typed_as_a_level_has_that_levels_chance(run, model, seed, key, plan_from):
    baseline, chances = baseline_for_every_model(seed), {"likely": 0.8, "even": 0.5, "ambitious": 0.25, "stretch": 0.1}
    baseline[ALL_WOMEN] = 0.8 * baseline["prevalence_pct"] * baseline["method_mix_pct"]["pill"] / 100
    aim = "at_most" if key == "tfr" else "at_least"

    def goals(targets):
        listed = [
            {"name": word, key: value, "aim": aim, "year": 2031} for word, value in zip(chances, targets, strict=True)
        ]
        return run(plan(baseline, goals=listed, model=model, plan_from=plan_from))["goals"]

    named = goals(chances)
    levels = [named[0][f"target_{word}"] for word in chances]
    assert [goal["target_value"] for goal in named] == approx(levels)
    assert [goal["chance_on_trend"] for goal in goals(levels)] == approx(list(chances.values()), abs=1e-6)


def test_a_years_acceptors_bring_the_users_from_the_year_before(run):
    results = run(plan(methods=PRICES))
    by_year = {
        row["year"]: row for row in results["programme"] if (row["scenario"], row["method"]) == ("G", "injectable")
    }
    leaving = -math.log(1 - 0.30)
    assert by_year[2025]["acceptors"] == approx(by_year[2025]["users"] * leaving)
    for year in range(2026, 2031):
        before, after = by_year[year - 1]["users"], by_year[year]["users"]
        assert by_year[year]["acceptors"] == approx(after - before + before * leaving)


def test_the_plans_cost_and_a_budget_cover_its_own_years(run):
    results = run(plan(methods=PRICES, end_year=2033))
    cost = sum(rows(results)[year]["cost"] for year in range(2026, 2031))
    assert results["goals"][0]["plan_cost"] == approx(cost)
    bought = run(plan(goals=[{"budget": cost, "year": 2030, "growth": "modern"}], methods=PRICES))["goals"][0]
    assert (bought["budget_from"], bought[MODERN]) == (2026, approx(40))


def test_without_the_key_the_plans_cost_begins_with_the_baseline(run):
    results = run(plan(methods=PRICES, plan_from=None))
    assert results["goals"][0]["plan_cost"] == approx(sum(column(results, "cost", "G")))
    assert run(plan())["goals"][0]["plan_cost"] is None


@pytest.mark.parametrize("plan_from", [None, 2026])
def test_the_level_for_an_even_chance_gives_the_target_by_experience(run, plan_from):
    goal = run(plan(goals=[{"tfr": 3.8, "year": 2032}], plan_from=plan_from))["goals"][0]
    scenario = {"prevalence_pct": {2032: goal["required_for_even_chance"]}}
    assert column(run(plan(scenarios=[scenario], goals=[], plan_from=plan_from)), "tfr_history")[-1] == approx(3.8)
    assert run(plan(goals=[{"tfr": 1.2, "year": 2032}]))["goals"][0]["required_for_even_chance"] is None


def test_draws_and_a_sweep_start_from_now(write):
    uncertainty = {"draws": 400, "seed": 1, "sd": {"tfr": 0.05}}
    baseline = SURVEYED | {"insusceptibility_months": 9}
    study = projector.load(write(plan(baseline, goals=[{"tfr": 3.8, "year": 2030}], uncertainty=uncertainty)))
    results = projector.run(study)
    first = results.projection.row(0, named=True)
    assert (first["tfr_low"], first["tfr_high"]) == approx((first["tfr"] - 0.064, first["tfr"] + 0.064), abs=0.015)
    level = results.now["prevalence_pct"]
    swept = projector.sweep(study, f"prevalence_pct={level}:60:2", "insusceptibility_months=9:12:2")
    assert swept.table["tfr"][0] == approx(results.now["tfr"])


def test_each_area_starts_from_its_own_now_and_a_shared_budget_covers_the_plans_years(write, cli_json, run):
    table = write(
        "place,year,population,tfr,prevalence_pct,modern_prevalence_pct\nN,2016,9e6,5.5,20,15\nS,2021,4e6,3.6,44,39\n",
        "areas.csv",
    )
    baseline = {key: value for key, value in SURVEYED.items() if key != "method_use_pct"}
    goal = {"name": "G", "budget": 9e7, "year": 2030, "growth": "modern", "across_areas": "points"}
    results = cli_json(
        "run", write(plan(baseline, goals=[goal], methods={"other_modern": {"cost_per_user": 15}})), "--areas", table
    )
    alone = run(plan(baseline | {"year": 2016, "tfr": 5.5, "prevalence_pct": 20, MODERN: 15}))
    assert results["areas"]["N"]["now"] == approx(alone["now"])
    assert results["areas"]["S"]["now"]["last_survey_year"] == 2021
    total = rows(results["total"])
    assert min(total) == 2025 and results["total"]["goals"][0]["budget_from"] == 2026
    assert sum(total[year]["cost"] for year in range(2026, 2031)) == approx(9e7)


def test_areas_keep_their_own_targets_and_levels(write, cli):
    table = write(
        "place,tfr,prevalence_pct,modern_prevalence_pct,target_tfr\nN,5.5,20,15,4.9\nS,3.6,44,39,\n", "areas.csv"
    )
    result = cli(
        "run", write(plan(goals=[{"tfr": "even", "year": 2030}])), "--areas", table, "--no-plots", "--out", "out"
    )
    north, south = csv_rows("out/goals.csv")
    assert float(north["target_value"]) == 4.9 and south["target_value"] == south["target_even"]
    assert "The figures for 2025 are estimates" in result.stdout
    assert [row["place"] for row in csv_rows("out/now.csv")] == ["N", "S"]


def test_one_area_that_is_the_country_has_the_countrys_chance(write, cli_json, run):
    goal = {"name": "G", "tfr": 4.0, "year": 2030, "aim": "at_most"}
    table = write("place,country,tfr\nAll of it,Uganda,4.6\n", "areas.csv")
    total = cli_json("run", write(plan(goals=[goal | {"across_areas": "points"}])), "--areas", table)["total"]
    assert total["goals"][0]["chance_met"] == approx(run(plan(goals=[goal]))["goals"][0]["chance_met"], abs=1e-4)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"plan_from": 2020}, ["plan_from", "not after the baseline's year, 2020"]),
        ({"goals": [GOAL | {"year": 2025}]}, ["year", "2025 is before the plan"]),
        ({"goals": [GOAL | {"start_year": 2024}]}, ["start_year", "2025 or later"]),
        ({"scenarios": [{MODERN: {2025: 30, 2030: 35}}]}, [MODERN, "2025 is before the plan"]),
        (
            {"goals": [{"budget": 1e8, "budget_from": 2025, "year": 2030}], "methods": PRICES},
            ["budget_from", "before the plan"],
        ),
        ({"goals": [{"tfr": "likely", "year": 2036}]}, ["tfr", "only 15 years past a survey"]),
        ({"goals": [{"unmet_need_pct": "likely", "year": 2030}]}, ["unmet_need_pct", "likely"]),
        (
            {
                "baseline": {"year": 2020, "tfr": 4, "prevalence_pct": 30, "effectiveness": 0.9},
                "goals": [{"tfr": "even", "year": 2030}],
            },
            ["tfr", "needs the trend"],
        ),
        ({"plan_from": 2037, "goals": []}, ["plan_from", "16 years after the survey of 2020"]),
    ],
)
def test_bad_input_names_the_key_and_the_cause(refusal, keys, words):
    message = refusal(plan(**keys))
    assert all(word in message for word in words), message


def test_an_old_survey_draws_a_warning(run):
    assert not warned(run(plan(plan_from=2031, goals=[])), "may be far off")
    assert warned(run(plan(plan_from=2032, goals=[])), "survey of 2020", "11 years older")


def _with_key(name, year):
    return projector.run(projector.load(shared(f"faults/answers/{name}.toml"), changes={"plan_from": year}))


def test_ghanas_plan_for_2027_starts_from_about_32_and_costs_four_years():
    results = _with_key("ghana_2027", 2027)
    goal = results.goals.row(0, named=True)
    assert results.now[MODERN] == approx(32, abs=0.5)
    assert goal["change_per_year"] == approx(3.1, abs=0.15)
    assert goal["plan_cost"] == approx(100e6, rel=0.05)


def test_a_late_budget_starts_above_the_latest_survey():
    assert _with_key("budget_late", 2026).goals["baseline_value"][0] > 20.3
