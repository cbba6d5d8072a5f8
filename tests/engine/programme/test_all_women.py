from pathlib import Path

import pytest
from pytest import approx
from scipy.special import expit, logit

from support import IN_UNION, column, last, toml, warned

KEY, MODERN = "all_women_modern_prevalence_pct", "modern_prevalence_pct"
UGANDA = {"year": 2016, "tfr": 5.4, "prevalence_pct": 39.0, MODERN: 34.4, "in_union_pct": 61}


@pytest.mark.parametrize("country", [None, "Uganda"])
def test_use_outside_union_takes_the_same_logit_shift(run, country):
    results = run(toml(UGANDA | {KEY: 27.3}, [{MODERN: {2025: 50}, "in_union_pct": {2025: 55}}], country=country))
    outside = expit(logit((0.273 - 0.61 * 0.344) / 0.39) + logit(0.5) - logit(0.344))
    assert (column(results, KEY)[0], last(results, KEY)) == approx((27.3, 100 * (0.55 * 0.5 + 0.45 * outside)))


def test_a_target_for_all_women_beside_held_use_outside_union(run):
    goal = {"name": "A", KEY: 39.6, "year": 2025}
    results = run(toml(UGANDA, goals=[goal], country="Uganda", programme={"prevalence_not_in_union_pct": 16.9}))
    modern = results["goals"][0][MODERN]
    assert 0.61 * modern + 0.39 * 16.9 * modern / (modern + 4.6) == approx(39.6)
    assert last(results, "modern_users") / last(results, "women_15_49") == approx(0.396)


def test_users_outside_union_get_supplies_and_costs(run):
    baseline = {
        "year": 2020,
        "tfr": 4,
        "in_union_pct": 60,
        "method_use_pct": {"pill": 30, "condom": 10, "withdrawal": 5},
    }
    top = {"country": "Ghana", "methods": {"pill": {"cost_per_user": 8}, "condom": {"cost_per_user": 2}}}
    everyone, in_union = (run(toml(baseline | {KEY: level}, **top)) for level in (32, None))
    women = last(everyone, "women_15_49", "baseline")
    assert last(everyone, "cost", "baseline") == approx(women * 0.32 * (0.75 * 8 + 0.25 * 2))
    assert last(everyone, "users", "baseline") == approx(women * (0.32 + 0.6 * 0.05))
    assert [results["programme"][0]["women_counted"] for results in (everyone, in_union)] == ["all", "in_union"]
    assert warned(in_union, "only women in union", KEY) and not warned(everyone, "only women in union")


def test_every_output_says_when_only_women_in_union_are_counted(cli, write):
    plan = write(toml(UGANDA, goals=[{"additional_modern_users": 2e6, "year": 2025}], country="Uganda"))
    summary = cli("run", plan, "--no-plots", "--verbose").stdout
    assert "additional modern users in union" in summary and "Modern users in union" in summary
    cli("brief", plan, "--format", "html")
    assert "women in union use a modern method" in Path("outputs/plan/brief_en.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (toml(UGANDA | {KEY: 27}, programme={"prevalence_not_in_union_pct": 10}), "Keep one of the two"),
        (toml(UGANDA | {KEY: 12}), "must be from 21.0 to 60.0"),
        (toml(UGANDA, goals=[{KEY: 40, "year": 2025}]), "as the figure to start from"),
        (toml(UGANDA | {KEY: 27, "in_union_pct": IN_UNION}, goals=[{KEY: 40, "year": 2025}]), "needs a population"),
        (toml(UGANDA, [{KEY: {2025: 40}}]), "use a [[goal]]"),
    ],
)
def test_what_cannot_be_posed(refusal, text, words):
    assert words in refusal(text)


def test_a_nations_figure_is_not_given_to_an_area_with_its_own_use(cli_json, write):
    table = write(f"place,prevalence_pct,{MODERN},{KEY}\nOwn,20,18,14\nNone,20,18,\n", "t.csv")
    areas = cli_json("run", write(toml(UGANDA | {KEY: 27.3})), "--areas", table)["areas"]
    assert last(areas["Own"], KEY, "baseline") == approx(14)
    assert areas["None"]["baseline"].get(KEY) is None and warned(areas["None"], "left out")
