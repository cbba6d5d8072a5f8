"""Costs and outcomes counted against a reference, each against a closed form."""

from pytest import approx

from stationary_population import BASE, WOMEN
from support import column, warned

MODERN = "modern_prevalence_pct"


def test_extra_cost_is_against_the_reference_and_unknown_prices_stay_unknown(stationary):
    more = [{MODERN: {2001: 40}}]
    priced = stationary(scenarios=more, methods={"pill": {"cost_per_user": 7}})
    assert priced["impact"][0]["extra_cost"] == approx(WOMEN * 0.6 * 0.1 * 7)
    assert {row["fees"] for row in priced["programme"]} == {0} and not warned(priced, "left out, because")
    unpriced = stationary(scenarios=more, methods={"pill": {"fee_per_user": 2}})
    pill, other = unpriced["programme"][:2]
    assert (pill["cost"], other["cost"], pill["fees"]) == (None, None, approx(WOMEN * 0.18 * 2))
    assert warned(unpriced, "Costs are left out") and warned(unpriced, "Some of the impact is left out")

    new = stationary(scenarios=[{"method_use_pct": {"iud": {2001: 1e-4}}}], methods={"pill": {"cost_per_user": 7}})
    assert column(new, "cost") == [None, None] and warned(new, "because iud has no cost")


def test_abortions_are_counted_against_a_reference_that_has_its_own(stationary):
    scenarios = [{"abortions_per_1000": {2001: 50}}, {"name": "B", "abortions_per_1000": {2001: 30}}]
    results = stationary(BASE | {"abortions_per_1000": 20}, scenarios, impact={"against": "B"})
    (row,) = (row for row in results["impact"] if row["scenario"] == "A")
    assert (row["abortions_averted"], row["unintended_births_averted"]) == approx((-600, 600), abs=1e-6)


def test_the_range_is_given_only_where_both_accounts_cover_the_change(stationary):
    more = {MODERN: {2001: 40}}
    scenarios = [more, more | {"name": "B", "in_union_pct": {2001: 50}}, {"name": "C", "effectiveness": {2001: 0.9}}]
    impact = stationary(scenarios=scenarios, impact={"aborted_pct": 30})["impact"]
    assert [row["births_averted_low"] is None for row in impact] == [False, True, True]
    assert impact[0]["miscarriages_averted"] == approx(0.13 * WOMEN * 0.06 * (0.42 - 0.055))
