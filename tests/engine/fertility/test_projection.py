import math

import pytest
from pytest import approx

from support import BANGLADESH, column, last, toml, warned


def contraception(prevalence, effectiveness=0.88):
    return 1 - 1.08 * prevalence / 100 * effectiveness


def curve(months):
    return 1.753 * math.exp(0.1396 * months - 0.001872 * months**2)


@pytest.mark.parametrize(
    ("scenario", "expected"),
    [
        ({"prevalence_pct": {2004: 60}}, [40, 45, 50, 55, 60, 60]),
        ({"prevalence_pct": {2004: 30, 2002: 50}}, [40, 45, 50, 40, 30, 30]),
        ({"prevalence_pct": {2000: 40, 2004: "60%"}}, [40, 45, 50, 55, 60, 60]),
        ({"prevalence_pct": {2010: 60}}, [40, 42, 44, 46, 48, 50]),
        ({"prevalence_pct": {2004: 72}, "shape": "s-curve"}, [40, 45, 56, 67, 72, 72]),
        ({"prevalence_pct": {2002: 50, 2004: 60}, "shape": "step"}, [40, 40, 50, 50, 60, 60]),
        ({"prevalence_pct": {2002: 50, "shape": "step"}, "shape": "s-curve"}, [40, 40, 50, 50, 50, 50]),
        ({"prevalence_pct": {2004: 60}, "start_year": 2002}, [40, 40, 40, 50, 60, 60]),
        ({"prevalence_pct": {"change_per_year": 1.5}, "start_year": 2003}, [40, 40, 40, 40, 41.5, 43]),
        ({"prevalence_pct": {"change_per_year": -15}}, [40, 25, 10, 0, 0, 0]),
    ],
)
def test_trajectories(run, scenario, expected):
    results = run(toml(BANGLADESH | {"year": 2000, "prevalence_pct": 40}, [scenario], end_year=2005))
    assert column(results, "year") == list(range(2000, 2006))
    assert column(results, "prevalence_pct") == approx(expected)
    assert column(results, "tfr") == approx([2.7 * contraception(u) / contraception(40) for u in expected])


@pytest.mark.parametrize(
    ("given", "change", "ratio"),
    [
        ({}, {"marriage_index": 0.6}, 0.8),
        ({}, {"abortion_index": 1}, (2.7 + 0.4 * 1.558 * 0.18) / 2.7),
        ({}, {"postpartum_index": 0.9}, 0.9 * 24.3 / 20),
        ({}, {"total_abortion_rate": 0.68}, (2.7 - 0.4 * 1.558 * 0.5) / 2.7),
        ({"total_abortion_rate": 0}, {"total_abortion_rate": 0.5}, (2.7 - 0.4 * 1.558 * 0.5) / 2.7),
        ({"total_abortion_rate": None, "abortions_per_1000": 0}, {"abortions_per_1000": 10}, 1 - 0.6232 * 0.3 / 2.7),
        ({"in_union_pct": 80}, {"in_union_pct": 60}, 0.75),
        ({"breastfeeding_months": 30}, {"breastfeeding_months": 20}, 24.3 / (18.5 + 5.8 * curve(20) / curve(30))),
        ({"contraception_index": 0.489}, {"prevalence_pct": 65}, contraception(65) / contraception(55.8)),
        (
            {"method_mix_pct": {"pill": 100}},
            {"method_mix_pct": {"iud": 100}},
            contraception(55.8, 0.88 * 0.95 / 0.90) / contraception(55.8),
        ),
    ],
)
def test_the_measured_value_sets_the_level_and_its_inputs_move_it(run, given, change, ratio):
    results = run(toml(BANGLADESH | given, [{key: {2020: value} for key, value in change.items()}]))
    assert column(results, "tfr")[0] == 2.7
    assert last(results) == approx(2.7 * ratio)


def test_marital_fertility_keeps_its_baseline_value(run):
    baseline = {"year": 2000, "asfr_per_1000": [50, 200, 200, 0, 0, 0, 0], "in_union_pct": [20, 50, 80, 90, 90, 90, 90]}
    results = run(toml(baseline, [{"in_union_pct": {2010: [10, 40, 80, 50, 50, 50, 50]}}]))
    # Marital rates are 300 (three quarters of the next), 400 and 250.
    assert last(results) == approx(2.25 * (30 + 160 + 200) / (60 + 200 + 200))


def test_modern_prevalence_follows_the_mix(run):
    baseline = BANGLADESH | {"method_mix_pct": {"pill": 50, "withdrawal": 50}}
    results = run(toml(baseline, [{"prevalence_pct": {2009: 60}, "method_mix_pct": {2009: {"iud": 100}}}]))
    assert column(results, "modern_prevalence_pct") == approx([27.9, 57.9 * 0.75, 60])


def test_a_mix_that_changes_steadily_stops_as_a_whole(run):
    scenario = {"method_mix_pct": {"change_per_year": {"pill": -20, "iud": 20}}}
    results = run(toml(BANGLADESH | {"method_mix_pct": {"pill": 50, "condom": 50}}, [scenario], end_year=2011))
    assert [mix["iud"] for mix in column(results, "method_mix_pct")] == approx([0, 20, 40, 50, 50])
    assert warned(results, "method_mix_pct", "2010")


def test_extends_replaces_whole_keys_in_any_order(run):
    scenarios = [
        {"extends": "B", "prevalence_pct": {2009: 65.8}},
        {"name": "B", "extends": "C", "prevalence_pct": {2008: 70}},
        {"name": "C", "marriage_index": {2009: 0.65}},
    ]
    results = run(toml(scenarios=scenarios))
    assert list(results["scenarios"]) == ["baseline", "A", "B", "C"]
    assert column(results, "prevalence_pct") == approx([55.8, 60.8, 65.8])
    assert column(results, "marriage_index") == approx([0.75, 0.70, 0.65])


@pytest.mark.parametrize(
    ("given", "change", "key", "bound", "year"),
    [
        ({}, {"prevalence_pct": {"change_per_year": 10}}, "prevalence_pct", 100, 2012),
        ({"effectiveness": 1}, {"prevalence_pct": {2008: 90, 2009: 95}}, "contraception_index", 0, 2009),
        ({"in_union_pct": 60}, {"in_union_pct": {2008: 80, 2009: 90}}, "marriage_index", 1, 2009),
        ({"breastfeeding_months": 30}, {"breastfeeding_months": {2008: 2}}, "insusceptibility_months", 1.5, 2008),
        ({"method_mix_pct": {"withdrawal": 100}}, {"method_mix_pct": {2008: {"iud": 100}}}, "effectiveness", 1, 2008),
        ({}, {"total_abortion_rate": {2008: 9}}, "abortion_index", 0, 2008),
    ],
)
def test_a_derived_value_stops_at_its_bound_with_a_warning(run, given, change, key, bound, year):
    results = run(toml(BANGLADESH | given, [change], end_year=2015))
    assert last(results, key) == bound
    assert warned(results, '"A"', key, str(year))
    parts = [
        last(results, f"tfr_change_from_{name}") for name in ("marriage", "contraception", "postpartum", "abortion")
    ]
    assert sum(parts) == approx(last(results) - 2.7)


def test_contributions_are_the_order_free_ones(run):
    results = run(toml(scenarios=[{"marriage_index": {2020: 0.6}, "prevalence_pct": {2020: 65}}]))
    tfr = 2.7 * 0.8 * contraception(65) / contraception(55.8)
    assert last(results, "tfr_change_from_marriage") == approx(math.log(0.8) * (tfr - 2.7) / math.log(tfr / 2.7))
    assert last(results, "tfr_change_from_abortion") == 0


def test_contributions_that_cancel(run):
    baseline = {"year": 2000, "tfr": 3, "marriage_index": 0.8, "postpartum_index": 0.4}
    results = run(toml(baseline, [{"marriage_index": {2001: 0.4}, "postpartum_index": {2001: 0.8}}]))
    assert last(results, "tfr_change_from_postpartum") == approx(3 * math.log(2))


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        ({"extends": "B", "start_year": 2015, "marriage_index": {2020: 0.7}}, "also applies to the inherited"),
        ({"shape": "step", "prevalence_pct": {2030: 70}}, "does not move until after end_year"),
        ({"contraception_index": {2020: 0.3}}, "the prevalence shown is the baseline's"),
    ],
)
def test_what_may_surprise_draws_a_warning(run, scenario, words):
    scenarios = [scenario, {"name": "B", "prevalence_pct": {2020: 65}}]
    assert warned(run(toml(scenarios=scenarios, end_year=2020)), '"A"', words)
