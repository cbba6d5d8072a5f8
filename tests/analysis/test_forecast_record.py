"""The forecasts against real surveys. docs/reference/validation.md and docs/reference/credibility.md quote these
figures.
"""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import least_squares

import forecast_record as record
from projector.sources.bundled import fitted_trend


def test_unmet_need_follows_the_rule_for_demand():
    errors = record.unmet_need()
    assert errors["pairs"] > 500
    assert errors["demand_grows"] <= 3.9 < min(errors["demand_held"], errors["no_change"])


def test_the_share_in_union_at_15_to_19_follows_the_mean_age():
    errors = record.teenage_unions()
    assert errors["pairs"] > 300 and errors["sd_moves"] <= 2.0 < errors["sd_of_4"]


def test_the_trend_on_countries_left_out():
    for scores in (record.modern_use(), record.modern_use(since=2008)):
        assert scores["trend"] <= 6.1 and 0.75 <= scores["coverage"] <= 0.88


def test_the_trend_is_the_least_squares_fit_with_its_floor():
    pairs, _ = record.trend_pairs()
    start, years, u = pairs.standing, pairs.elapsed, pairs.standing.level_pct / 100
    era = (np.clip(start.year, 1990, 2010) - 2010) / 10

    def errors(b):
        pooled = u * (1 - u) * np.maximum(b[0] + b[1] * u + b[2] * era + b[3] * start.sub_saharan, 0)
        return 100 * u + years * (pooled + b[4] * start.own_pace) + b[5] * start.line_gap - pairs.observed_pct

    names = ("growth", "growth_by_level", "growth_by_era", "growth_in_africa", "own_pace", "return_to_line")
    shipped = [fitted_trend().with_region.coefficients[name] for name in names]
    assert shipped == approx(least_squares(errors, [3, -5, 0, 0, 0, 0]).x, rel=0.02)


def test_the_median_pace_is_matched_about_half_the_time_since_2010():
    matched = record.paces_matched(record.track20(record.ANY))
    assert [matched[share] for share in (0.5, 0.35, 0.15)] == approx([0.5, 0.35, 0.15], abs=0.1)


def test_a_grade_and_a_chance_seldom_contradict_each_other():
    counts = record.contradictions()
    assert counts["usual_but_unlikely"] + counts["rare_but_likely"] <= 0.02 * counts["goals"]


@pytest.mark.parametrize("since", [0, 2008])
def test_each_level_of_use_is_reached_about_as_often_as_its_chance(since):
    reached = record.levels_of_use_reached(since)
    assert [reached[chance] for chance in record.CHANCES] == approx([0.8, 0.5, 0.25, 0.1], abs=0.08)


@pytest.mark.parametrize("with_earlier", [False, True])
@pytest.mark.parametrize("keys", [(record.UNMET, "in_union_pct"), ()])
def test_each_level_of_the_tfr_is_reached_about_as_often_as_its_chance(with_earlier, keys):
    reached = record.levels_of_tfr_reached(with_earlier, keys)
    assert reached["pairs"] == 288
    assert [reached[chance] for chance in record.CHANCES] == approx([0.8, 0.5, 0.25, 0.1], abs=0.08)
