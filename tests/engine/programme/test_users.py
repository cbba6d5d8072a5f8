"""Counts of users, in and outside union, each against a closed form."""

import pytest
from pytest import approx

from stationary_population import BASE, WOMEN
from support import IN_UNION, column, last, toml, warned

ALL_WOMEN, MODERN = "all_women_modern_prevalence_pct", "modern_prevalence_pct"


@pytest.mark.parametrize(("index", "share"), [(0.4, 0.6 * 0.4 / 0.5), (0.95, 1)])
def test_an_index_of_marriage_moves_the_share_in_union(stationary, index, share):
    results = stationary(BASE | {"marriage_index": 0.5}, [{"marriage_index": {2001: index}}])
    assert last(results, "modern_users") == approx(WOMEN * share * 0.3)


def test_an_index_of_marriage_stands_for_the_share_in_union(stationary):
    results = stationary(BASE | {"in_union_pct": None, "marriage_index": 0.5})
    assert last(results, "modern_users", "baseline") == approx(WOMEN * 0.5 * 0.3) and warned(results, "is rough")
    assert warned(stationary(BASE | {"in_union_pct": None}), "To count users")


def test_held_use_outside_union_has_the_same_modern_share(stationary):
    (row,) = stationary(programme={"prevalence_not_in_union_pct": 20})["scenarios"]["baseline"]
    assert (row["modern_users_not_in_union"], row[ALL_WOMEN]) == approx((WOMEN * 0.4 * 0.15, 18 + 6))


@pytest.mark.parametrize(
    ("modern", "stated", "expected"),
    [(0, 4, 30 + 4), (0.5, 0.5, 50), (30, 17, 30), (30, 59, 30 + 40), (100, 80, 30 + 20), (99.5, 99.5, 50)],
)
def test_use_outside_union_at_its_ends(run, modern, stated, expected):
    baseline = BASE | {"method_use_pct": {"lam": modern}, ALL_WOMEN: stated}
    results = run(toml(baseline, [{MODERN: {2001: 50}}]))
    assert last(results, ALL_WOMEN) == approx(expected)
    assert warned(results, "The nearer is used") == (modern == 30)


def test_a_figure_for_all_women_must_fit_the_populations_own_ages(stationary, refusal, run):
    baseline = BASE | {"in_union_pct": IN_UNION}
    assert warned(run(toml(baseline | {ALL_WOMEN: 25})), "is not used")
    assert not warned(stationary(baseline | {ALL_WOMEN: 25}), ALL_WOMEN)
    message = refusal(toml(baseline | {ALL_WOMEN: 21}, population={"spectrum": "p.PJNZ"}))
    assert "21 does not fit: with 81% of women in union, it must be from 24.3 to 43.4" in message


def test_the_two_parts_of_modern_users_follow_each_year(stationary):
    results = stationary(scenarios=[{"in_union_pct": {2002: 40}}], programme={"prevalence_not_in_union_pct": 20})
    assert column(results, "modern_users_in_union") == approx([WOMEN * 0.3 * share for share in (0.6, 0.5, 0.4)])
    assert column(results, "modern_users_not_in_union") == approx([WOMEN * 0.15 * share for share in (0.4, 0.5, 0.6)])
