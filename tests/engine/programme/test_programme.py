from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from projector.model.names import MODEL_NAMES
from support import baseline_for_every_model, column, csv_rows, last, toml, warned

USE = {"pill": 16, "implant": 8, "iud": 4, "female_sterilization": 4, "withdrawal": 8}
BASELINE = {"year": 2020, "tfr": 4, "in_union_pct": 60, "method_use_pct": USE}
METHODS = {
    "pill": {"cost_per_user": {"public": 8, "private": 12}, "fee_per_user": 2},
    "implant": {"cost_per_acceptor": 20, "cost_per_removal": 5},
    "iud": {"cost_per_acceptor": 15},
    "female_sterilization": {"cost_per_acceptor": 60},
}
PROGRAMME = {"source_mix_pct": {"public": 75, "private": 25}, "inflation_pct": 2, "discount_pct": 5}
GROWTH = {"prevalence_pct": {"change_per_year": 1}}


def plan(scenarios=(GROWTH,), goals=(), baseline=BASELINE, **top):
    return toml(
        baseline,
        scenarios,
        goals,
        **{"country": "Kenya", "end_year": 2025, "methods": METHODS, "programme": PROGRAMME} | top,
    )


def total(results, key, **where):
    return sum(row[key] for row in results["programme"] if row.items() >= ({"scenario": "A"} | where).items())


def test_methods_and_sources_add_up_to_the_totals(run):
    results = run(plan(programme=PROGRAMME | {"prevalence_not_in_union_pct": 10}))
    for row in results["scenarios"]["A"]:
        assert row["users"] == approx(row["women_15_49"] * (0.6 * row["prevalence_pct"] / 100 + 0.04))
        assert [total(results, key, year=row["year"]) for key in ("users", "cost")] == approx(
            [row["users"], row["cost"]]
        )
        assert total(results, "users", year=row["year"], source="public") == approx(0.75 * row["modern_users"])


def test_the_last_years_acceptors_do_not_depend_on_the_end_year(run):
    short, long = run(plan()), run(plan(end_year=2030))
    assert total(short, "acceptors", year=2025) == approx(total(long, "acceptors", year=2025))


def test_a_method_that_shrinks_fast_has_no_negative_acceptors(run):
    results = run(plan([{"method_mix_pct": {2021: {"pill": 100}}}]))
    assert min(row["acceptors"] for row in results["programme"]) == 0
    assert total(results, "removals", year=2020, method="implant") == approx(
        total(results, "users", year=2020, method="implant")
    )
    assert warned(results, "female_sterilization shrinks faster")


def test_sterilization_protects_for_longer_in_bangladesh(run):
    where = {"year": 2020, "method": "female_sterilization"}
    results = run(plan(country="Bangladesh"))
    assert total(results, "cyp", **where) == approx(13 * total(results, "acceptors", **where))


def test_what_lacks_inputs_is_left_out_with_a_note(run):
    results = run(plan(methods={"pill": {"cost_per_user": 8}}))
    assert last(results, "cost") is None and results["impact"][0]["extra_cost"] is None
    assert "abortions_averted" not in results["impact"][0]
    assert warned(results, "implant", "no cost") and warned(results, "add aborted_pct")
    assert warned(run(plan(country=None)), "no population")


def test_goals_for_users_and_a_budget(run):
    goals = [
        {"name": "A", "additional_modern_users": 1_000_000, "year": 2025},
        {"name": "B", "budget": 200e6, "year": 2025},
        {"name": "C", "budget": 1e12, "year": 2025, "limit": 60},
        {"name": "D", "budget": 1000, "year": 2025},
    ]
    results = run(plan([], goals))
    users = column(results, "modern_users")
    assert users[-1] - users[0] == approx(1e6) and sum(column(results, "cost", "B")) == approx(200e6)
    _, bought, ample, tiny = results["goals"]
    assert warned(results, '"C"', "can be spent") and not warned(results, '"B"', "can be spent")
    assert (bought["tfr"], ample["required"], tiny["status"]) == (
        approx(last(results, scenario="B")),
        60,
        "unreachable",
    )


def test_the_least_cost_mix_meets_the_target_and_no_random_one_is_cheaper(run):
    goal = {
        "name": "A",
        "tfr": 3,
        "year": 2025,
        "solve_for": "least_cost_mix",
        "ceiling_pct": {"iud": 8, "female_sterilization": 6},
    }
    results = run(plan([], [goal]))
    prevalence, mix = last(results, "prevalence_pct"), last(results, "method_mix_pct")
    assert last(run(plan([{"prevalence_pct": {2025: prevalence}, "method_mix_pct": {2025: mix}}]))) == approx(3)

    present, effectiveness = np.array(list(USE.values())), np.array([0.9, 0.95, 0.95, 1, 0.7])
    costs = np.array([9, 25 / 2.5, 15 / 4.6, 6, 0])
    use = np.array([prevalence * mix[name] / 100 for name in USE])
    assert (use >= present - 1e-9).all() and use[4] == approx(8)
    extra = (
        np.random.default_rng(0).dirichlet([0.3] * 4, 20_000) * ((use - present) @ effectiveness) / effectiveness[:4]
    )
    feasible = extra[(extra[:, 2] <= 4) & (extra[:, 3] <= 2)]
    assert len(feasible) > 500 and (feasible @ costs[:4]).min() >= (use - present) @ costs - 1e-9


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_programme_goals_under_every_model_and_with_draws(run, model):
    baseline = baseline_for_every_model(1)
    goals = [
        {"name": "A", "tfr": 0.9 * baseline["tfr"], "year": 2025, "solve_for": "least_cost_mix"},
        {"name": "B", "additional_modern_users": 1e6, "year": 2025},
        {"name": "C", "tfr": 0.1, "year": 2025, "solve_for": "least_cost_mix", "limit": 60},
    ]
    results = run(plan([], goals, baseline, model=model, uncertainty={"draws": 50, "sd": {"prevalence_pct": 1}}))
    assert (last(results), last(results, "additional_modern_users", "B")) == approx((0.9 * baseline["tfr"], 1e6))
    assert results["goals"][1]["required_low"] < results["goals"][1]["required_high"]
    assert results["goals"][2]["best_at"] == approx(60)


LEAST = {"tfr": 3, "year": 2025, "solve_for": "least_cost_mix"}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (plan(programme={"source_mix_pct": {"public": 60, "private": 30}}), "add up to 90"),
        (plan(programme={}), "this method's sources are all"),
        (plan(goals=[LEAST | {"floor_pct": {"pill": 90}}]), "floors add up to 114.0%"),
        (plan(goals=[LEAST | {"ceiling_pct": {"pill": 10}}]), "above its ceiling"),
        (plan(goals=[LEAST | {"floor_pct": {"condom": 1}}]), "condom has no cost"),
        (plan(goals=[{"budget": 1e6, "year": 2025}], methods={}), "needs the cost of every method"),
        (plan(goals=[{"nrr": 1, "year": 2025}], country=None), "needs a population"),
        (plan(methods={"pill": {"cost_per_acceptor": 1}}), "Give a price per user"),
        (plan(impact={"against": "B"}), "no scenario has this name"),
        (plan(country=None, population={"total": 1000}), "death rates are needed"),
    ],
    ids=lambda value: value if len(value) < 50 else "",
)
def test_bad_programme_input(refusal, text, words):
    message = refusal(text)
    assert "1 problem" in message and words in message


def test_the_files(cli, write):
    assert cli("run", write(plan()), "--no-plots").exit_code == 0
    rows = csv_rows("outputs/plan/programme.csv")
    assert Counter(row["source"] for row in rows) == {"public": 48, "private": 48, "none": 12}
    table = write("place,population\nA,50000\nB,\n", "t.csv")
    assert cli("run", "plan.toml", "--areas", table, "--no-plots").exit_code == 0
    assert {row["place"] for row in csv_rows("outputs/plan/programme.csv")} == {"A"}
    assert Path("outputs/plan/impact.csv").exists()


def test_later_marriage_averts_births_but_does_not_add_unintended_pregnancies(run):
    (impact,) = run(plan([{"in_union_pct": {2025: 50}}]))["impact"]
    assert impact["births_averted"] > 0 and impact["unintended_pregnancies_averted"] == 0


def test_a_year_goal_on_users_looks_past_the_scenarios_last_point(run):
    goal = {"additional_modern_users": 1.5e6, "solve_for": "year", "scenario": "A"}
    results = run(plan([{"prevalence_pct": {2022: 42}}], [goal], end_year=2060))
    expected = np.interp(1.5e6, column(results, "additional_modern_users"), column(results, "year"))
    assert 2025 < results["goals"][0]["required"] == approx(expected)
