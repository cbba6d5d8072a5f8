import itertools
import json
import math
import random
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from projector.model.names import MODEL_NAMES
from projector.sources.bundled import DATA, fitted_history
from projector.sources.population.un_population import sub_saharan
from support import BANGLADESH, IN_UNION, baseline_for_every_model, column, csv_rows, last, shared, toml, warned


def test_the_fitted_response_beats_the_textbook_on_countries_left_out(cli_json):
    result = cli_json("hindcast", shared("data/survey_history_extended.csv"), "--refit", "fit.json")
    scores = result["leave_one_out"]
    assert scores["textbook"]["rmse"] == approx(0.52, abs=0.01)
    assert scores["history"]["rmse"] <= 0.363
    assert 0.75 <= scores["history"]["coverage"] <= 0.88
    shipped, refit = (json.loads(path.read_text()) for path in (DATA / "history.json", Path("fit.json")))
    assert refit["pace"] == shipped["pace"]
    assert refit["response"]["coefficients"] == approx(shipped["response"]["coefficients"])
    assert refit["response"]["usual_marriage_change"] == approx(shipped["response"]["usual_marriage_change"])


def test_a_refit_recovers_a_known_response(cli_json, cli, write):
    uniform, lines = random.Random(0).uniform, ["place,year,tfr,prevalence_pct,modern_prevalence_pct,in_union_pct"]
    for place in range(12):
        level = uniform(6, 9)
        for year in (1990, 2000, 2010):
            use, union = uniform(5, 70), uniform(50, 60) + year - 1990  # so there is no usual fall to allow for
            lines.append(
                f"P{place},{year},{level * (1 - 1.08 * 0.92 * use / 100) ** 0.5 * union / 100},{use},{use},{union}"
            )
    table = write("\n".join(lines), "t.csv")
    result = cli_json("hindcast", table, "--refit", "fit.json")
    coefficients = json.loads(Path("fit.json").read_text())["response"]["coefficients"]
    assert (coefficients["log_contraception"], coefficients["log_marriage"]) == approx((0.5, 1))
    assert result["pair_count"] == 36 and result["leave_one_out"]["history"]["rmse"] < 1e-9
    assert cli("hindcast", table).exit_code == 0 and Path("outputs/t/hindcast.png").exists()


def test_a_projection_and_a_hindcast_agree(cli_json, write, run):
    table = (
        "place,year,tfr,prevalence_pct,effectiveness,marriage_index\nA,2007,2.7,55.8,0.88,0.75\nA,2020,2,65,0.88,0.7"
    )
    (pair,) = cli_json("hindcast", write(table, "t.csv"))["pairs"]
    results = run(toml(scenarios=[{"prevalence_pct": {2020: 65}, "marriage_index": {2020: 0.7}}]))
    assert last(results) == approx(pair["tfr_textbook"])
    for key in ("tfr_history", "tfr_history_low", "tfr_history_high"):
        assert last(results, key) == approx(pair[key]) and column(results, key)[0] == 2.7


def test_a_refit_recovers_marriages_usual_change(cli_json, write):
    uniform, lines = random.Random(0).uniform, ["place,year,tfr,prevalence_pct,effectiveness,marriage_index"]
    for place, years in itertools.product(range(12), (0, 6, 15)):
        marriage = 0.8 * math.exp(-0.005 * years) if place else ""
        lines.append(f"P{place},{2000 + years},{uniform(3, 6)},{uniform(5, 70)},0.9,{marriage}")
    cli_json("hindcast", write("\n".join(lines), "t.csv"), "--refit", "fit.json")
    assert json.loads(Path("fit.json").read_text())["response"]["usual_marriage_change"] == approx(-0.005)


@pytest.mark.parametrize("marriage", [{}, {"in_union_pct": 70}, {"in_union_pct": IN_UNION}])
def test_a_path_that_leaves_marriage_alone_gets_its_usual_change(run, marriage):
    fit = json.loads((DATA / "history.json").read_text())["response"]
    b, baseline = fit["coefficients"], {"year": 2020, "tfr": 4.5, "contraception_index": 0.7}
    yearly = b["drift"] + b["momentum"] * 0.3 * math.log(3) + b["log_marriage"] * fit["usual_marriage_change"]
    results = run(toml(baseline | marriage, end_year=2030))
    assert last(results, "tfr_history", "baseline") == approx(4.5 * math.exp(10 * yearly))
    assert last(results, "tfr", "baseline") == 4.5


@pytest.mark.parametrize("model", MODEL_NAMES)
@pytest.mark.parametrize("country", [None, "Mali", "Nepal"])
def test_later_marriage_never_looks_worse_by_experience(run, model, country):
    baseline, shifts = baseline_for_every_model(1), [-2, -0.1, -1e-6, 0, 1e-6, 0.01, 0.1, 0.5, 3]
    mean = baseline["mean_age_at_marriage"]
    scenarios = [{"name": str(shift), "mean_age_at_marriage": {2035: mean + shift}} for shift in shifts]
    results = run(toml(baseline, scenarios, model=model, country=country))
    paths = np.array([column(results, "tfr_history", str(shift)) for shift in shifts])
    silent = column(results, "tfr_history", "baseline")
    assert np.diff(paths, axis=0).max() < 1e-12 and paths[-1, -1] < silent[-1] < paths[0, -1]
    assert paths[2] == approx(silent, abs=1e-5) and paths[3] == approx(silent)


def test_the_band_widens_and_gives_the_chance(run):
    results = run(toml(goals=[{"name": "A", "tfr": 2.1, "year": 2020}]))
    widths = [math.log(row["tfr_history_high"] / row["tfr_history"]) for row in results["scenarios"]["A"]]
    assert widths == sorted(set(widths))
    chance = stats.norm.cdf(math.log(2.1 / last(results, "tfr_history")), scale=widths[-1] / stats.norm.ppf(0.9))
    assert results["goals"][0]["chance_met"] == approx(chance)


def test_a_lever_that_the_surveys_lack_keeps_its_textbook_effect(run):
    results = run(toml(scenarios=[{"insusceptibility_months": {2020: 1.5}}]))
    assert last(results, "tfr_history") / last(results, "tfr_history", "baseline") == approx(24.3 / 20)
    assert warned(results, "experience elsewhere has no data on postpartum")


@pytest.mark.parametrize(
    ("given", "scenario", "words"),
    [
        ({}, {"prevalence_pct": {2050: 60}}, "After 2032"),
        ({}, {"marriage_index": {2020: 0.4}}, "marriage has changed more"),
        ({"tfr": 1.2}, {"prevalence_pct": {2020: 60}}, "No surveyed period starts"),
        ({}, {"prevalence_pct": {2020: 80}}, "above the highest"),
    ],
)
def test_it_says_when_it_is_outside_its_data(run, given, scenario, words):
    assert warned(run(toml(BANGLADESH | given, [scenario])), words)


@pytest.mark.parametrize(("start", "span", "pace"), [(55.8, 13, 0.84), (20, 10, 1.5), (35, 5, 1.0), (45, 20, 0.5)])
def test_the_pace_is_close_to_a_count_of_the_surveys(run, start, span, pace):
    rows = csv_rows(shared("data/survey_history_extended.csv"))
    b = json.loads((DATA / "trend.json").read_text())["with_region"]["coefficients"]

    def slowing(row):
        u, decades = float(row["modern_prevalence_pct"]) / 100, (min(max(float(row["year"]), 1990), 2010) - 2010) / 10
        now = b["growth"] + b["growth_by_level"] * u + b["growth_in_africa"] * sub_saharan([row["country"]])[0]
        return u * (1 - u) * (max(now + b["growth_by_era"] * decades, 0) - max(now, 0))

    surveys = [(row["place"], float(row["year"]), float(row["prevalence_pct"]), slowing(row)) for row in rows]
    paces = [
        (later_use - use) / (later - year) - slower_now
        for place, year, use, slower_now in surveys
        for other, later, later_use, _ in surveys
        if other == place and abs(use - start) <= 10 and abs(later - year - span) <= 4 and later - year >= 3
    ]
    results = run(
        toml(BANGLADESH | {"prevalence_pct": start}, [{"prevalence_pct": {2007 + span: start + span * pace}}])
    )
    assert results["pace"][0]["pace_share"] == approx(sum(p >= pace for p in paces) / len(paces), abs=0.1)
    assert fitted_history().pace.highest_prevalence_pct == max(use for _, _, use, _ in surveys)


@pytest.mark.parametrize(("level", "grade"), [(78.5, "usual"), (78.6, "unprecedented")])
def test_no_period_matches_a_rise_above_the_highest_prevalence_surveyed(run, level, grade):
    (pace,) = run(toml(BANGLADESH | {"prevalence_pct": 78}, [{"prevalence_pct": {2027: level}}]))["pace"]
    assert pace["pace_grade"] == grade


def test_a_pace_that_was_surveyed_is_not_unprecedented(run):
    rows = csv_rows(shared("data/survey_history_extended.csv"))
    surveys = [(row["place"], float(row["year"]), float(row["prevalence_pct"])) for row in rows]
    fastest = max(
        (later_use - use) / (later - year)
        for place, year, use in surveys
        for other, later, later_use in surveys
        if other == place and abs(use - 40) <= 10 and abs(later - year - 10) <= 4
    )
    scenarios = [{"name": str(gap), "prevalence_pct": {2017: 40 + 10 * fastest + gap}} for gap in (-0.2, 0.2)]
    paces = run(toml(BANGLADESH | {"prevalence_pct": 40}, scenarios))["pace"]
    assert [pace["pace_grade"] for pace in paces] == ["rare", "unprecedented"]


def test_only_a_rise_is_graded(run):
    scenarios = [
        {"prevalence_pct": {2010: 85, 2020: 85}, "start_year": 2008},
        {"name": "B", "prevalence_pct": {2020: 50}},
    ]
    (pace,) = run(toml(scenarios=scenarios))["pace"]
    assert (pace["to_year"], pace["change_per_year"], pace["pace_grade"]) == (2010, approx(14.6), "unprecedented")


@pytest.mark.parametrize(
    ("scenario", "years"),
    [
        ({"prevalence_pct": {2025: 55.8, 2030: 70}}, (2025, 2030)),
        ({"prevalence_pct": {2012: 70, 2030: 70.5}}, (2007, 2012)),
        ({"prevalence_pct": {2030: 70}, "shape": "step"}, (2029, 2030)),
    ],
)
def test_the_years_in_which_prevalence_really_rises_are_graded(run, scenario, years):
    goal = {"tfr": 1.5, "year": 2030, "solve_for": "marriage_index", "scenario": "A"}
    paces = run(toml(BANGLADESH, [scenario], [goal]))["pace"]
    assert [(pace["from_year"], pace["to_year"]) for pace in paces] == [years] * 2
    assert [pace["change_per_year"] for pace in paces] == approx([14.2 / (years[1] - years[0])] * 2)


def test_a_goal_that_holds_fertility_down_is_met_from_above(run):
    goals = [{"tfr": tfr, "year": 2020, "scenario": "A", "limit": 56} for tfr in (2.69, 2.71)]
    lower, higher = run(toml(BANGLADESH, [{"marriage_index": {2020: 0.9}}], goals))["goals"]
    assert 0 < higher["chance_met"] - lower["chance_met"] < 0.05


def test_region_and_unmet_need_move_history_smoothly_and_keep_each_levers_sign(run):
    mean = fitted_history().typical.unmet_need_pct
    levers = [{"prevalence_pct": {2020: 60}}, {"name": "B", "marriage_index": {2020: 0.7}}]

    def history(need, country):
        results = run(toml(BANGLADESH | {"tfr": 5, "unmet_need_pct": need}, levers, country=country))
        unchanged, *others = (last(results, "tfr_history", name) for name in ("baseline", "A", "B"))
        assert max(others) < unchanged <= 5
        return unchanged

    assert history(mean, "Ghana") == approx(history(None, "Ghana")) and history(40, None) < history(10, None)
    assert history(None, "Nepal") < history(None, None) < history(None, "Ghana")
