import math

import pytest
from pytest import approx

from support import ASFR, BANGLADESH, IN_UNION, last, toml, warned

BARE = {"year": 2020, "tfr": 4}


def test_chain_ends_at_the_observed_tfr(run):
    base = run(toml())["baseline"]
    chain = base["chain"]
    assert chain["marital_tfr"] == approx(2.7 / 0.75)
    assert chain["natural_marital_tfr"] == approx(base["total_fecundity_implied"] * 20 / 24.3)
    assert (chain["total_fecundity"], chain["tfr"]) == approx((base["total_fecundity_implied"], 2.7))


@pytest.mark.parametrize("fecundity", [None, 14])
def test_with_no_observed_tfr_the_abortion_index_is_self_consistent(run, fecundity):
    results = run(toml(BANGLADESH | {"tfr": None, "total_fecundity": fecundity}))
    base, averted = results["baseline"], 0.4 * 1.558 * 0.18
    assert base["tfr"] == approx((fecundity or 15.3) * 0.75 * (1 - 1.08 * 0.558 * 0.88) * 20 / 24.3 - averted)
    assert base["abortion_index"] == approx(base["tfr"] / (base["tfr"] + averted))
    assert base["total_fecundity_implied"] is None
    assert warned(results, "No observed TFR")


def test_unknown_indices_cancel_and_are_null(run):
    results = run(toml(BARE | {"prevalence_pct": 20, "effectiveness": 0.9}, [{"prevalence_pct": {2030: 40}}]))
    base = results["baseline"]
    assert [base[key] for key in ("marriage_index", "postpartum_index", "tfr_predicted")] == [None] * 3
    assert base["abortion_index"] == 1 and warned(results, "No abortion input")
    assert last(results) == approx(4 * (1 - 1.08 * 0.36) / (1 - 1.08 * 0.18))


def test_an_abortion_rate_without_prevalence_is_not_taken_for_no_abortion(run):
    results = run(toml(BARE | {"total_abortion_rate": 1}))
    assert results["baseline"]["abortion_index"] is None
    assert warned(results, "abortion_index is unknown", "prevalence_pct")


@pytest.mark.parametrize(
    ("given", "key", "expected"),
    [
        ({"tfr": None, "asfr_per_1000": ASFR}, "tfr", 2.705),
        ({"in_union_pct": 64}, "marriage_index", 0.64),
        ({"in_union_pct": 64, "asfr_per_1000": ASFR}, "marriage_index", 0.64),
        ({"marital_tfr": 5}, "marriage_index", 0.8),
        ({"in_union_pct": [100, 0, 0, 0, 0, 0, 0]}, "marriage_index", 679 / 3044),
        ({"breastfeeding_months": 12}, "insusceptibility_months", 1.753 * math.exp(0.1396 * 12 - 0.001872 * 144)),
        ({"abortions_per_1000": 32}, "total_abortion_rate", 0.96),
        ({"method_use_pct": {"pill": 30, "withdrawal": 10}}, "prevalence_pct", 40),
        ({"method_use_pct": {"pill": 30, "withdrawal": 10}}, "modern_prevalence_pct", 30),
        ({"method_use_pct": {"pill": 30, "withdrawal": 10}}, "effectiveness", 0.85),
        ({"method_use_pct": {"pill": 30, "withdrawal": 10}, "modern_prevalence_pct": 35}, "prevalence_pct", 45),
        ({"prevalence_pct": 40, "modern_prevalence_pct": 30}, "effectiveness", 0.85),
        ({"method_mix_pct": {"pill": 49.6, "iud": 49.6}}, "effectiveness", 0.925),
        ({"prevalence_pct": 0, "method_mix_pct": {"pill": 100}, "modern_prevalence_pct": 0}, "effectiveness", 0.9),
    ],
)
def test_derived_values(run, given, key, expected):
    assert run(toml(BARE | given))["baseline"][key] == approx(expected)


@pytest.mark.parametrize(
    ("top", "expected"),
    [
        ({}, (0.90 + 0.80) / 2),
        ({"effectiveness_set": "bongaarts-2015"}, 0.70),
        ({"effectiveness_set": "spectrum"}, (0.902 + 0.810) / 2),
        ({"methods": {"condom": {"effectiveness": 0.6}}}, 0.70),
    ],
)
def test_effectiveness_sets(run, top, expected):
    baseline = BARE | {"method_mix_pct": {"condom": 50, "periodic_abstinence": 50}}
    assert run(toml(baseline, **top))["baseline"]["effectiveness"] == approx(expected)


def test_a_new_method(run):
    methods = {"beads": {"effectiveness": 0.8, "modern": False}}
    base = run(toml(BARE | {"method_use_pct": {"beads": 10, "iud": 10}}, methods=methods))["baseline"]
    assert (base["effectiveness"], base["modern_prevalence_pct"]) == approx((0.875, 10))


def test_stated_totals_win(run):
    use = {"prevalence_pct": 50, "modern_prevalence_pct": 40, "method_use_pct": {"pill": 35, "withdrawal": 6}}
    results = run(toml(BARE | use))
    mix = {name: share for name, share in results["baseline"]["method_mix_pct"].items() if share}
    assert mix == approx({"pill": 70, "other_modern": 10, "withdrawal": 12, "other_traditional": 8})
    assert warned(results, "5 points", "other_modern") and warned(results, "4 points", "other_traditional")


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (BANGLADESH | {"contraception_index": 0.489}, ("0.489", "0.470")),
        (BANGLADESH | {"marital_tfr": 4.2}, ("0.750", "0.643")),
        (BARE | {"asfr_per_1000": ASFR}, ("4.000", "2.705")),
        (BARE | {"in_union_pct": IN_UNION}, ("fecundity schedule",)),
        (BARE | {"marital_tfr": 3}, ("marriage_index", "above 1", "2020")),
        (BARE | {"breastfeeding_months": 40}, ("37.3", "2020")),
        (BARE | {"prevalence_pct": 0.558}, ("Did you mean 55.8?",)),
        (BARE | {"abortions_per_1000": 0.032}, ("Did you mean 32?",)),
        (BARE | {"prevalence_pct": 30}, ("Not used", "prevalence_pct")),
        (BARE | {"adjust_teen_marital_rate": False}, ("Not used", "adjust_teen_marital_rate")),
        (BARE | {"in_union_pct": [*IN_UNION[:6], 0.86]}, ("Did you mean 86?",)),
        (BARE | {"effectiveness": 0.5, "method_mix_pct": {"implant": 100}}, ("0.500", "0.950")),
        (BARE | {"prevalence_pct": 40, "modern_prevalence_pct": 30}, ("No methods are listed",)),
    ],
)
def test_warnings(run, given, words):
    assert warned(run(toml(given)), *words)


def test_an_index_close_to_its_inputs_draws_no_warning(run):
    assert not warned(run(toml(BANGLADESH | {"contraception_index": 0.475})), "contraception_index")


def test_two_totals_do_not_displace_an_implied_effectiveness(run):
    baseline = BARE | {"prevalence_pct": 55.8, "modern_prevalence_pct": 47.5, "contraception_index": 0.489}
    results = run(toml(baseline, [{"prevalence_pct": {2030: 65}}]))
    assert results["baseline"]["effectiveness"] == approx(0.511 / 1.08 / 0.558)
    assert results["baseline"]["method_mix_pct"] is None
    assert last(results, "modern_prevalence_pct") == approx(47.5 * 65 / 55.8)
