"""A chance is given only where the record covers it, and never contradicts the grade of pace."""

import random

import pytest
from pytest import approx

import projector
from brief_checks import brief_text
from support import column, toml, warned

KENYA = {"year": 2022, "tfr": 3.4, "prevalence_pct": 62.5, "modern_prevalence_pct": 56.9, "unmet_need_pct": 13.9}
INDONESIA = {"year": 2017, "tfr": 2.4, "prevalence_pct": 63.6, "modern_prevalence_pct": 57.2}
MONTHS = {"insusceptibility_months": 7.0, "total_abortion_rate": 0.6, "in_union_pct": 55}


@pytest.mark.parametrize(("years", "on_trend", "if_delivered"), [(15, 1, 1), (16, 0, 1), (25, 0, 1), (26, 0, 0)])
def test_no_chance_is_given_beyond_the_fitted_spans(results_of, years, on_trend, if_delivered):
    goals = [{"tfr": 2.8, "year": 2022 + years}, {"modern_prevalence_pct": 65, "year": 2022 + years}]
    results = results_of(toml(KENYA, goals=goals, country="Kenya"))
    fertility, use = results.to_dict()["goals"]
    assert [goal["chance_on_trend"] is not None for goal in (fertility, use)] == [on_trend] * 2
    assert use["why_no_chance_on_trend"] == (None if on_trend else "too_far_ahead")
    assert [fertility[key] is not None for key in ("chance_met", "chance_met_unchanged")] == [if_delivered] * 2
    for text in (projector.summary(results), brief_text(results)):
        assert ("goes only 25 years past a survey" in text) != if_delivered


@pytest.mark.parametrize(
    ("goal", "is_covered"),
    [
        ({"solve_for": "insusceptibility_months"}, False),
        ({"solve_for": "total_abortion_rate"}, False),
        ({"scenario": "Shorter"}, False),
        ({"scenario": "The same"}, True),
        ({"solve_for": "in_union_pct"}, True),
    ],
)
def test_no_chance_is_given_for_a_lever_outside_the_record(results_of, goal, is_covered):
    scenarios = [{"name": name, "insusceptibility_months": {2030: n}} for name, n in (("Shorter", 5), ("The same", 7))]
    results = results_of(toml(KENYA | MONTHS, scenarios, [goal | {"tfr": 3.1, "year": 2030}]))
    (answer,) = results.to_dict()["goals"]
    assert (answer["chance_met"] is not None) == is_covered
    assert answer["why_no_chance_met"] == (None if is_covered else "lever_not_covered")
    assert ("covers only contraception and marriage" in projector.summary(results)) != is_covered


def test_the_uns_tfr_stands_beside_ours(results_of, run):
    results = results_of(toml(KENYA, goals=[{"tfr": 2.1, "year": 2050}], country="Kenya"))
    levels = column(results.to_dict(), "tfr_un", "baseline")
    assert levels[0] == approx(3.3, abs=0.05)  # World Population Prospects 2022
    assert 2.1 < levels[-1] < 2.5 and f"the UN projected a TFR of {levels[-1]:.2f}" in projector.summary(results)
    assert set(column(run(toml(KENYA, end_year=2025)), "tfr_un", "baseline")) == {None}


def test_an_area_has_the_uns_tfr_only_if_it_is_a_country(write):
    areas = write("place,country,tfr\nCoast,,4.1\nNiger,Niger,6.2\n", "areas.csv")
    rows = projector.run_areas(write(toml(KENYA, country="Kenya", end_year=2023)), areas).projection.filter(year=2022)
    assert dict(rows.select("place", "tfr_un").rows()) == {"Coast": None, "Niger": approx(6.75, abs=0.05)}


def test_a_long_trend_does_not_sink_and_is_called_an_illustration(run):
    results = run(toml(INDONESIA, [{"modern_prevalence_pct": "trend"}], country="Indonesia", end_year=2060))
    assert min(column(results, "modern_prevalence_pct")) == approx(57.2)
    assert warned(results, "from 2033", "far beyond") and not warned(results, "changes nothing")


def test_with_one_survey_the_trend_is_that_of_similar_countries(results_of):
    text = toml(INDONESIA, goals=[{"modern_prevalence_pct": 60, "year": 2027}], country="Indonesia")
    assert "On the trend of similar countries" in brief_text(results_of(text))
    assert "On its trend" in brief_text(results_of(text + "[[survey]]\nyear = 2012\nmodern_prevalence_pct = 57.9\n"))


@pytest.mark.parametrize("seed", range(12))
def test_a_grade_never_contradicts_the_chance_of_the_same_rise(run, seed):
    uniform = random.Random(seed).uniform
    modern = uniform(5, 65)
    baseline = {"year": 2020, "tfr": 4.0, "prevalence_pct": modern + uniform(1, 12), "modern_prevalence_pct": modern}
    goals = [{"modern_prevalence_pct": modern + gain, "year": 2030} for gain in (1, 3, 5, 8, 11, 15, 20)]
    text = toml(baseline, goals=goals, country=("Mali", "Peru")[seed % 2])
    results = run(text + f"[[survey]]\nyear = 2012\nmodern_prevalence_pct = {modern * uniform(0.3, 1.4)}\n")
    for goal, pace in zip(results["goals"], results["pace"], strict=True):
        low, high = {"usual": (0.15, 1), "ambitious": (0, 1)}.get(goal["pace_grade"], (0, 0.35))
        assert low <= goal["chance_on_trend"] <= high and pace["pace_grade"] == goal["pace_grade"]
