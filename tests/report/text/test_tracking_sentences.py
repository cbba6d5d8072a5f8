"""What is said of a plan after a later survey."""

import pytest
from pytest import approx

import projector
from brief_checks import brief_text
from support import toml


def test_two_targets_are_compared_again_from_a_later_survey():
    def index(modern):  # traditional use stays at the survey's 5.0%
        return 1 - 1.08 * (0.9 * modern + 0.7 * 5.0) / 100

    results = projector.run(projector.load("nigeria_2030.toml"))
    (pair,) = results.to_dict()["agreement"]
    assert pair["tfr_at_use_target_now"] == approx(4.8 * index(27) / index(15.3))
    assert 4.8 * index(pair["use_for_tfr_target_now"]) / index(15.3) == approx(4.0)
    assert (pair["year_now"], pair["verdict_now"]) == (2023, "falls_short")
    assert all(words in projector.summary(results) for words in ("TFR of 4.13", "29.2%", "gave 4.39", "33.4%"))


def test_a_tfr_on_track_does_not_hide_use_that_is_behind():
    results = projector.run(projector.load("nigeria_2030.toml"))
    row, needed = results.tracking.row(1, named=True), results.goals["required"][1]
    assert row["use_planned"] == approx(16.6 + (needed - 16.6) * 5 / 12)
    assert (row["verdict"], row["use_verdict"]) == ("on_track", "behind")
    assert "But use is behind, at 20.3% where the plan needed 25.5%." in brief_text(results)


@pytest.mark.parametrize("target", [{"demand_satisfied_pct": 75}, {"unmet_need_pct": 12}])
def test_a_target_on_demand_that_is_on_track_while_use_fell_says_so(results_of, target):
    ethiopia = {"year": 2016, "tfr": 4.6, "prevalence_pct": 35.9, "modern_prevalence_pct": 35.2, "unmet_need_pct": 22.3}
    later = "[[survey]]\nyear = 2024\nprevalence_pct = 35.4\nmodern_prevalence_pct = 34.5\nunmet_need_pct = 15.4\n"
    results = results_of(toml(ethiopia, goals=[target | {"year": 2030}]) + later)
    assert results.tracking.select("verdict", "use_verdict").row(0) == ("on_track", "behind")
    assert "But use is behind, at 35.4%" in projector.summary(results)
