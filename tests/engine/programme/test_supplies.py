"""Acceptors, supplies and their prices, each against a closed form."""

import pytest
from pytest import approx

from stationary_population import BASE, WOMEN
from support import column, toml, warned


@pytest.mark.parametrize(("level", "is_too_fast"), [(5.9, True), (6.1, False)])
def test_implants_cannot_shrink_faster_than_their_users_leave(stationary, level, is_too_fast):
    baseline = BASE | {"method_use_pct": {"implant": 10, "pill": 30}}
    results = stationary(baseline, [{"method_use_pct": {"implant": {2001: level}, "pill": {2001: 1}}}])
    assert warned(results, "implant shrinks faster") == is_too_fast and not warned(results, "pill shrinks")


def test_a_method_that_lasts_one_year_is_supplied_to_each_acceptor(stationary):
    ring = {"effectiveness": 0.9, "years_of_use": 1}
    row = stationary(BASE | {"method_use_pct": {"ring": 10}}, methods={"ring": ring})["programme"][0]
    assert (row["supplies"], row["acceptors_are"]) == (approx(WOMEN * 0.06), "starters")


def test_the_last_year_of_a_decade_counts_the_next_years_users(run):
    short, long = (run(toml(BASE | {"year": 2018}, country="Chad", end_year=end))["programme"] for end in (2020, 2025))
    assert short[-2]["acceptors"] == approx(long[len(short) - 2]["acceptors"], rel=1e-12)


def test_prices_follow_a_source_mix_with_two_points(stationary):
    mix = {2000: {"a": 100, "b": 0}, 2002: {"a": 0, "b": 100}}
    methods = {"pill": {"cost_per_user": {"a": 2, "b": 6}, "source_mix_pct": mix}}
    results = stationary(BASE, methods=methods, programme={"source_mix_pct": mix}, end_year=2002)
    assert column(results, "cost", "baseline") == approx([WOMEN * 0.18 * price for price in (2, 4, 6)])
