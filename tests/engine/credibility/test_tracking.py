import json
import random
import re
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx

import projector
from brief_checks import brief_text
from plot_checks import drawn_texts
from projector.engine.credibility.on_trend import modern_use_band, tfr_on_trend
from projector.engine.inputs import inputs_of
from projector.engine.notices import Notices
from projector.model.names import MODEL_NAMES
from projector.sources.bundled import DATA
from support import baseline_for_every_model, column, last, shared, toml, warned

MODERN, ALL_WOMEN = "modern_prevalence_pct", "all_women_modern_prevalence_pct"
NIGERIA = {"year": 2018, "tfr": 5.3, "prevalence_pct": 16.6, MODERN: 12.0, "effectiveness": 0.9}
LATER = {"year": "2023-24", "tfr": 4.8, "prevalence_pct": 20.3, MODERN: 15.3}
ON_USE, ON_TFR = {"name": "A", MODERN: 27, "year": 2030}, {"name": "A", "tfr": 4, "year": 2030}


def plan(surveys=(LATER,), goals=(), baseline=NIGERIA, scenarios=(), **top):
    tables = "".join("[[survey]]\n" + toml({}, **survey).replace("[baseline]\n", "") for survey in surveys)
    return toml(baseline, scenarios, goals, **top) + tables


def test_nigeria_is_behind_on_modern_use_and_that_leads(cli):
    row = projector.run(projector.load("nigeria_2030")).tracking.row(0, named=True)
    assert (row["year"], row["observed"], row["verdict"]) == (2023, 15.3, "behind")
    figures = [row[key] for key in ("planned", "required_now", "change_per_year_now", "change_per_year_so_far")]
    assert figures == approx([12 + 15 * 5 / 12, 27 + 5, 11.7 / 7, 3.3 / 5])
    assert re.match(
        r"(?s).*?\nWhere we are now: [^\n]*is behind.*1.67 points a year",
        cli("run", "nigeria_2030", "--no-plots").stdout,
    )
    cli("brief", "nigeria_2030", "--format", "html", "--format", "xlsx", "--out", "o")
    page = Path("o/brief_en.html").read_text(encoding="utf-8")
    assert page.index("The plan is behind.") < page.index("To reach")


def test_a_goal_on_the_tfr_is_solved_again_from_the_survey(run):
    (row,) = run(plan(goals=[ON_TFR]))["tracking"]
    assert (row["planned"], row["verdict"]) == (approx(5.3 - 1.3 * 5 / 12), "on_track")
    assert row["required_now"] == approx(100 * (1 - (1 - 0.972 * 0.203) * 4 / 4.8) / 0.972)


def test_what_the_survey_did_not_measure_is_taken_to_follow_the_plan(run):
    baseline, later_marriage = NIGERIA | {"marriage_index": 0.8}, {"name": "S", "marriage_index": {2030: 0.68}}
    results = run(plan([{"year": 2024, "tfr": 5}], [ON_TFR | {"scenario": "S"}], baseline, [later_marriage]))
    use = column(results, "prevalence_pct")[6] / 100
    assert results["tracking"][0]["required_now"] == approx(100 * (1 - (1 - 0.972 * use) * 0.8 * 0.74 / 0.68) / 0.972)


@pytest.mark.parametrize(
    ("goal", "observed", "verdict"),
    [
        (ON_USE, {MODERN: 17.6}, "on_track"),
        (ON_USE, {MODERN: 17.4}, "behind"),
        (ON_USE, {MODERN: 21.6}, "ahead"),
        (ON_TFR, {"tfr": 4.81}, "behind"),
        (ON_TFR, {"tfr": 4.49}, "ahead"),
        (ON_TFR | {"limit": 17}, {"tfr": 5.29}, "behind"),
        (ON_TFR | {"tfr": 6, "aim": "at_most"}, {"tfr": 5.7}, "ahead"),
        (ON_TFR | {"tfr": 6, "aim": "at_least", "solve_for": "prevalence_pct"}, {"tfr": 5.3}, "behind"),
        (ON_TFR | {"year": 2024}, {"tfr": 4.3}, "behind"),
    ],
)
def test_the_verdict_allows_for_survey_error(cli, run, goal, observed, verdict):
    (row,) = run(plan([{"year": 2024} | observed, {"year": 2020, "tfr": 2, MODERN: 2}], [goal]))["tracking"]
    assert (row["year"], row["verdict"]) == (2024, verdict)
    assert (row["verdict_now"] is None) == (goal["year"] == 2024) and cli(
        "run", "plan.toml", "--no-plots"
    ).exit_code == 0


GOALS = [
    {"tfr": 0.85},
    {"tfr": 0.9, "solve_for": "breastfeeding_months", "shape": "s-curve"},
    {"tfr": 0.9, "solve_for": "method_use_pct.implant"},
    {"tfr": 0.93, "solve_for": "package", "scenario": "S"},
    {MODERN: 1.3, "scenario": "S"},
    {"unmet_need_pct": 0.5},
    {"demand_satisfied_pct": 1.15},
]


@pytest.mark.parametrize("model", MODEL_NAMES)
@pytest.mark.parametrize("seed", range(len(GOALS)))
def test_a_survey_that_finds_the_plan_changes_nothing(cli, run, seed, model):
    baseline = baseline_for_every_model(seed) | {"unmet_need_pct": 25, "breastfeeding_months": 12}
    scenarios = [{"name": "S", "in_union_pct": {"change_per_year": -0.8}}]
    now, (key, share), *others = run(toml(baseline, model=model))["baseline"], *GOALS[seed].items()
    now |= {"demand_satisfied_pct": 100 * now[MODERN] / (now["prevalence_pct"] + 25)}
    goal = {"name": "A", key: share * now[key], "year": 2032, **dict(others)}
    alone = run(toml(baseline, scenarios, [goal], model=model))
    survey = {
        key: alone["scenarios"]["A"][4][key] for key in ("year", "tfr", "prevalence_pct", MODERN, "unmet_need_pct")
    }
    tracked = run(plan([survey], [goal], baseline, scenarios, model=model))
    assert tracked["scenarios"] == alone["scenarios"] and cli("run", "plan.toml", "--no-plots").exit_code == 0
    (row,) = tracked["tracking"]
    if alone["goals"][0]["status"] == "solved":
        assert row["planned"] == approx(row["observed"]) and row["verdict"] == "on_track"
        assert row["required_now"] == approx(alone["goals"][0]["required"], rel=0.02)


def test_a_past_goal_is_judged_when_it_fell_due_and_a_stale_verdict_says_so(run):
    surveys = [{"year": 2022, MODERN: 28}, {"year": 2024, MODERN: 20}, {"year": 2025, "tfr": 5}]
    results = run(plan(surveys, [ON_USE | {"year": 2022}, ON_USE | {"name": "B"}]))
    assert [(row["year"], row["verdict"]) for row in results["tracking"]] == [(2022, "on_track"), (2024, "on_track")]
    assert warned(results, '"B"', "that of 2025 lacks") and not warned(results, '"A"', "lacks")


def test_a_targets_year_between_two_surveys_is_judged_between_them(results_of):
    baseline = {"year": 2010, "tfr": 4.6, "prevalence_pct": 30, MODERN: 25}
    surveys = [{"year": 2019, MODERN: 30, "tfr": 4.3}, {"year": 2026, MODERN: 38.2, "tfr": 3.6}]
    goals = [{MODERN: 40, "year": 2020}, {"tfr": 3.7, "year": 2020}, {MODERN: 27, "year": 2014}]
    results = results_of(plan(surveys, goals, baseline))
    assert results.tracking["judged_value"].to_list() == approx([30 + 8.2 / 7, 4.2, 25 + 5 * 4 / 9])
    assert results.tracking["observed"].to_list() == [38.2, 3.6, 30]
    assert results.tracking.select("judged_year", "survey_before", "year", "planned", "verdict").rows() == [
        (2020, 2019, 2026, 40, "behind"),
        (2020, 2019, 2026, 3.7, "behind"),
        (2014, 2010, 2019, 27, "on_track"),
    ]
    assert "was missed. Between the surveys of 2019 and 2026, 2020 had about 31.2%." in brief_text(results)


def among_all_women(modern):
    """With 70% in union, 10.5% among all women and 12% in union leave 7% outside it."""
    odds = 7 / 93 * (modern / (100 - modern)) / (12 / 88)
    return 0.7 * modern + 0.3 * 100 * odds / (1 + odds)


def index(prevalence):
    return 1 - 1.08 * 0.9 * prevalence / 100


WITH_ALL = NIGERIA | {ALL_WOMEN: 10.5, "in_union_pct": 70, "unmet_need_pct": 18.9}
WITH_USERS = NIGERIA | {"in_union_pct": 70, "effectiveness": None}
BOTH = {"prevalence_pct": 20.3, MODERN: 15.3}
NEED = 18.9 * 79.7 / 83.4


@pytest.mark.parametrize(
    ("target", "surveys", "expected"),
    [
        ({ALL_WOMEN: 24}, [BOTH], among_all_women(15.3)),
        ({MODERN: 27}, [{ALL_WOMEN: among_all_women(14.2)}], 14.2),
        ({MODERN: 27}, [{"prevalence_pct": 16.6}], 12),
        ({"prevalence_pct": 35}, [{MODERN: 14}], 18.6),
        ({"prevalence_pct": 35}, [{MODERN: 13, "prevalence_pct": 21}, {MODERN: 14}], 22),
        ({"unmet_need_pct": 12}, [BOTH], NEED),
        ({"unmet_need_pct": 12}, [{"prevalence_pct": 18, "unmet_need_pct": 23}, BOTH], 23 * 79.7 / 82),
        ({"demand_satisfied_pct": 60}, [BOTH], 100 * 15.3 / (20.3 + NEED)),
        ({"tfr": 4}, [BOTH], 5.3 * index(20.3) / index(16.6)),
        ({"tfr": 4}, [{"tfr": 5.5}, BOTH], 5.5 * index(20.3) / index(16.6 + 3.7 * 2 / 5)),
    ],
)
def test_a_survey_that_lacks_the_target_counts_through_its_use(results_of, target, surveys, expected):
    dated = [{"year": year} | survey for year, survey in zip((2023, 2020), reversed(surveys), strict=False)]
    results = results_of(plan(dated, [target | {"year": 2030}], WITH_ALL))
    (row,) = results.to_dict()["tracking"]
    # A change in the split of modern and traditional use also changes effectiveness a little.
    assert row["observed"] == approx(expected, rel=0.003 if "tfr" in target else 1e-6)
    assert (row["year"], row["is_worked_out"], row["verdict_now"]) == (2023, True, "needs_change")
    assert "Worked out from that survey's use" in " ".join(projector.summary(results).split())


@pytest.mark.parametrize("model", MODEL_NAMES)
@pytest.mark.parametrize("seed", range(3))
def test_a_survey_of_use_alone_that_finds_the_plan_gives_the_plans_figures(run, model, seed):
    baseline = baseline_for_every_model(seed) | {"unmet_need_pct": 25}
    scenarios = [{"name": "S", "in_union_pct": {"change_per_year": -0.8}}]
    key, value = [("tfr", 0.75 * baseline["tfr"]), ("unmet_need_pct", 19), ("tfr", 0.7 * baseline["tfr"])][seed]
    goal = {"name": "A", key: value, "year": 2032, "scenario": "S"}
    path = run(toml(baseline, scenarios, [goal], model=model))["scenarios"]["A"]
    surveys = [{name: path[5][name] for name in ("year", "prevalence_pct", MODERN)}]
    (row,) = run(plan(surveys, [goal], baseline, scenarios, model=model))["tracking"]
    assert row["observed"] == approx(path[5][key])


def test_additional_users_are_worked_out_from_modern_use(run):
    goal = {"name": "A", "additional_modern_users": 4e6, "year": 2030}
    results = run(plan([LATER], [goal], WITH_USERS, country="Nigeria"))
    (row,), women = results["tracking"], column(results, "women_15_49", "baseline")
    assert row["observed"] == approx(0.7 * (0.153 * women[5] - 0.12 * women[0]))
    assert row["tolerance"] == approx(0.7 * 0.02 * women[5])


@pytest.mark.parametrize(
    ("goal", "survey"),
    [(ON_USE, {"tfr": 4}), (ON_USE, {"unmet_need_pct": 9}), (ON_TFR | {"solve_for": "in_union_pct"}, BOTH)],
)
def test_a_survey_that_says_nothing_of_the_plan_gives_no_verdict(run, goal, survey):
    results = run(plan([{"year": 2023} | survey], [goal], WITH_ALL))
    assert not results["tracking"] and warned(results, "no later survey measures", "takes no account")


def test_a_budget_is_dated_and_a_survey_can_pass_it(results_of):
    goal = {"name": "A", "budget": 280e6, "start_year": 2026, "budget_from": 2026, "growth": "modern", "year": 2030}
    text = plan([LATER], [goal], WITH_USERS, country="Nigeria")
    results = results_of(text + "[methods.other_modern]\ncost_per_user = 10\n")
    assert warned(results.to_dict(), "2023 has already passed this answer", "20.3")
    page = brief_text(results)
    assert "against 16.6% in 2018" in page and "takes no account of the survey of 2023" in page
    assert not re.search(r"\b(?<!Where we are )(now|today)\b", page)


@pytest.mark.parametrize(
    ("goal", "is_passed"),
    [
        ({MODERN: 15}, True),
        ({MODERN: 15.5}, False),  # its prevalence is passed, but only by traditional use
        ({"tfr": 5.2}, True),
        ({"tfr": 4}, False),
        ({"nrr": None}, True),
        ({MODERN: 13, "year": 2021}, False),  # the survey came after its year
        ({MODERN: 10, "aim": "at_least"}, False),
    ],
)
def test_a_warning_says_when_a_survey_has_passed_any_answer(run, goal, is_passed):
    goals = [{"name": "A", "year": 2030} | goal]
    if "nrr" in goal:
        goals[0]["nrr"] = 0.99 * run(plan([], end_year=2030, country="Nigeria"))["scenarios"]["baseline"][-1]["nrr"]
    assert warned(run(plan([LATER], goals, country="Nigeria")), "has already passed this answer") == is_passed


def test_the_trend_by_hand(run):
    fit = json.loads((DATA / "trend.json").read_text())["with_region"]
    results = run(plan([{"year": 2008, MODERN: 9.7}], [ON_USE], country="Nigeria"))
    weights = np.array([np.exp(-10 / 12), 1])
    squares = 100 * weights.prod() / weights.sum()
    pace = 0.23 * squares / (squares + 10)
    gap, b = (pace - 0.23) * 10 * weights[0] / weights.sum(), fit["coefficients"]
    pooled = 0.12 * 0.88 * (b["growth"] + 0.12 * b["growth_by_level"] + b["growth_in_africa"])
    centre = 12 + 12 * (pooled + b["own_pace"] * pace) + b["return_to_line"] * gap
    spread = NormalDist(centre, fit["spread_at_one_year"] * 12 ** fit["spread_exponent"] * (0.1056 + 0.1) ** 0.5)
    assert list(results["trend"][-1].values()) == approx([2030, centre, spread.inv_cdf(0.1), spread.inv_cdf(0.9)])
    assert results["goals"][0]["chance_on_trend"] == approx(1 - spread.cdf(27))


@pytest.mark.parametrize("seed", range(8))
def test_the_trend_starts_at_the_latest_survey_stays_in_range_and_can_be_followed(run, seed):
    uniform = random.Random(seed).uniform
    surveys = [{"year": year, MODERN: uniform(0, 90)} for year in (1995.5, 2011, 2022)[: seed % 4]]
    start, country = [0, 95, uniform(1, 80)][seed % 3], [None, "Mali"][seed % 2]
    baseline = {"year": 2018, "tfr": 4, MODERN: start}
    results = run(plan(surveys, baseline=baseline, scenarios=[{MODERN: "trend"}], end_year=2070, country=country))
    years, centre, low, high = np.array([list(row.values()) for row in results["trend"]]).T
    first = (2022, surveys[2][MODERN]) if len(surveys) == 3 else (2018, start)
    assert (years[0], centre[0], low[0], high[0]) == approx((*first, first[1], first[1]))
    assert (low >= 0).all() and (low <= centre).all() and (centre <= high).all() and (high <= 100).all()
    assert column(results, MODERN)[-len(years) :] == approx(centre) and column(results, MODERN)[0] == approx(start)
    assert warned(results, f"After {first[0] + 15}, the trend")


@pytest.mark.parametrize("country", [None, "Indonesia", "Kenya"])
@pytest.mark.parametrize("level", [5, 35, 57.2, 80])
def test_the_trend_of_similar_countries_never_falls(run, country, level):
    results = run(plan([], baseline={"year": 2017, "tfr": 2.4, MODERN: level}, country=country, end_year=2060))
    levels = [row[MODERN] for row in results["trend"]]
    assert levels == sorted(levels)
    if level > 50 and country != "Kenya":
        assert levels[-1] == approx(level)


def test_a_countrys_own_decline_carries_its_trend_down(run):
    surveys, baseline = [{"year": 2007, MODERN: 64}], {"year": 2017, "tfr": 2.4, MODERN: 57}
    assert run(plan(surveys, baseline=baseline, country="Indonesia", end_year=2030))["trend"][-1][MODERN] < 57


def test_the_chance_for_a_tfr_is_even_at_what_history_gives_on_the_trend(run):
    centre = last(run(plan([], scenarios=[{MODERN: "trend"}], end_year=2030)), "tfr_history")
    goals = [ON_TFR | {"name": str(n), "tfr": centre + n / 5} for n in (-1, 0)] + [{"prevalence_pct": 30, "year": 2030}]
    lower, even, other = (goal["chance_on_trend"] for goal in run(plan([], goals))["goals"])
    assert lower < even == approx(0.5) and other is None


@pytest.mark.parametrize("model", MODEL_NAMES)
@pytest.mark.parametrize("surveys", [[], [{"year": 2023, "tfr": 4, "prevalence_pct": 45, MODERN: 30}]])
def test_a_target_set_at_a_quantile_has_that_chance(run, write, model, surveys):
    file = {"baseline": baseline_for_every_model(2), "model": model, "country": "Ghana"}
    start = inputs_of(projector.load(write(plan(surveys, **file)))).start(Notices())
    tfr = tfr_on_trend(start.model, start.baseline, start.file.survey, 2032)
    use, chances = modern_use_band(start.model, start.baseline, 2032), [0.8, 0.5, 0.25, 0.1]
    goals = [{"tfr": tfr.quantile(p).item(), "aim": "at_most"} for p in chances]
    goals += [{MODERN: use.quantile(1 - p).item(), "aim": "at_least"} for p in chances]
    results = run(plan(surveys, [goal | {"name": str(n), "year": 2032} for n, goal in enumerate(goals)], **file))
    assert [goal["chance_on_trend"] for goal in results["goals"]] == approx(chances * 2)
    assert tfr_on_trend(start.model, start.baseline, start.file.survey, 2023 if surveys else 2020) is None


def test_the_trend_beats_no_change_on_countries_left_out(cli):
    path = shared("data/family_planning/track20_surveys.csv")
    scores = json.loads(cli("trend", path, "--json", "--refit", "fit.json").stdout)["scores"]
    for name in ("with_region", "without_region"):
        assert scores[name]["rmse"] <= 0.8 * scores["no_change"]["rmse"] < scores["last_pace"]["rmse"]
        assert 0.75 <= scores[name]["coverage"] <= 0.88
        shipped, refit = (json.loads(file.read_text())[name] for file in (DATA / "trend.json", Path("fit.json")))
        assert refit["coefficients"] == approx(shipped["coefficients"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (plan([LATER, LATER | {"year": 2023}]), "survey number 1 has the same date"),
        (plan([LATER | {"year": 2018}]), "the baseline has the same date"),
        (plan([LATER | {"year": 2150}]), "is in the future"),
        (plan([LATER | {MODERN: 21}]), "more than prevalence_pct"),
        (plan([{"year": 2020}]), "it has no figure"),
        (plan([{"tfr": 3}]), "survey number 1, year: this key is missing"),
        (plan([LATER | {"in_union_pct": 60}]), "has only tfr"),
        (plan(scenarios=[{"prevalence_pct": "trend"}]), "only modern_prevalence_pct has a trend"),
        (plan(scenarios=[{MODERN: "trend"}]), "Put an end_year"),
        (plan(scenarios=[{MODERN: "trend", "start_year": 2020}], end_year=2030), "cannot have a start_year"),
    ],
    ids=range(10),
)
def test_bad_input(refusal, text, cause):
    assert cause in refusal(text)


def test_surveys_are_drawn_and_areas_take_their_own_trend(cli_json, write):
    plots = projector.plots(
        projector.run(projector.load(write(plan([LATER, {"year": 1990, "tfr": 6, MODERN: 3.5}], [ON_USE]))))
    )
    for name in ("tfr", "modern_use"):
        texts = drawn_texts(plots[name])
        assert "1990" in texts and "Dots are surveys" in " ".join(texts)
    table = write(f"place,prevalence_pct,{MODERN}\nA,30,25\nB,9,8\n", "t.csv")
    areas = cli_json("run", write(plan(scenarios=[{MODERN: "trend"}], end_year=2030)), "--areas", table)["areas"]
    assert [area["trend"][0][MODERN] for area in areas.values()] == approx([25, 8])
    assert last(areas["B"], MODERN) == approx(areas["B"]["trend"][-1][MODERN]) and warned(
        areas["B"], "[[survey]] is not"
    )
