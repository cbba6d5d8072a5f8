"""The other models and the other ways to give a determinant, against calculations written out here."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special, stats

from projector.model.names import MODEL_NAMES
from support import ASFR, BANGLADESH, IN_UNION, baseline_for_every_model, column, last, toml, warned

R = np.array([0.6167, 0.8099, 0.9902, 1.0767, 1.1359, 1.2550, 1.6187])
FECUNDITY = np.array([679, 631, 588, 514, 380, 192, 60])
USE = np.array([20, 35, 45, 55, 60, 60, 40.0])
EXPOSED = np.array([45, 85, 95, 95, 94, 90, 87.0])
BY_AGE = {
    "year": 2007,
    "tfr": 2.7,
    "asfr_per_1000": ASFR,
    "exposed_pct": EXPOSED.tolist(),
    "exposed_prevalence_pct": USE.tolist(),
    "overlap_pct": 4,
    "effectiveness": 0.9,
    "prevalence_pct": 50,
    "insusceptibility_months": 6,
}
RATES = np.array(ASFR) * 2.7 / 2.705
STOVER = BANGLADESH | {"marriage_index": None, "sexually_active_pct": 70, "infecund_pct": 15, "redundant_use_pct": 5.8}


def cc(use, effectiveness=0.9):
    return np.maximum(0.1, 1 - R * (use - 4) / 100 * effectiveness)


def shifted(pattern, start, end):
    return 100 * special.expit(special.logit(pattern / 100) + special.logit(end / 100) - special.logit(start / 100))


def test_1978_differs_only_in_its_constant(run):
    assert run(toml(model="bongaarts-1978"))["baseline"]["contraception_index"] == approx(1 - 1.18 * 0.558 * 0.88)


@pytest.mark.parametrize(
    ("given", "change", "ratio"),
    [
        ({}, {"prevalence_pct": 80}, cc(shifted(USE, 50, 80)) / cc(USE)),
        ({}, {"prevalence_pct": 100}, cc(np.full(7, 100)) / cc(USE)),
        ({}, {"effectiveness": 0.95}, cc(USE, 0.95) / cc(USE)),
        ({}, {"exposed_pct": [30, *EXPOSED[1:]]}, np.array([30 / 45, 1, 1, 1, 1, 1, 1])),
        ({}, {"insusceptibility_months": 3}, 24.5 / 21.5),
        ({"marriage_index": 0.8}, {"marriage_index": 0.6}, 0.75),
        ({"total_abortion_rate": 1}, {"total_abortion_rate": 0}, (2.7 + 14 / 24.5) / 2.7),
        (
            {"in_union_pct": IN_UNION},
            {"in_union_pct": [20, *IN_UNION[1:]]},
            np.array([(20 + 80 * 9.9 / 64.9) / 45, 1, 1, 1, 1, 1, 1]),
        ),
        (
            {"exposed_method_mix_pct": {"pill": [100] * 7}},
            {"exposed_method_mix_pct": {"pill": [0] + [100] * 6, "condom": [100] + [0] * 6}},
            cc(USE, np.array([0.7] + [0.9] * 6)) / cc(USE),
        ),
        (
            {"exposed_prevalence_pct": None, "effectiveness": None, "effective_use_pct": USE.tolist()},
            {"prevalence_pct": 60},
            cc(shifted(USE, 50, 60) + 4, 1) / cc(USE + 4, 1),
        ),
    ],
)
def test_2015_moves_each_age_with_its_own_indices(run, given, change, ratio):
    scenario = {key: {2020: value} for key, value in change.items()}
    results = run(toml(BY_AGE | given, [scenario], model="bongaarts-2015"))
    assert column(results, "asfr_per_1000")[0] == approx(RATES)
    assert last(results, "asfr_per_1000") == approx(RATES * ratio)
    assert last(results) == approx((RATES * ratio).sum() / 200)


def test_the_lag_changes_the_reported_indices_and_not_the_projection(run):
    earlier = {"year": 2002, "exposed_prevalence_pct": (USE - 10).tolist()}
    plain, lagged = (
        run(toml(BY_AGE | more, [{"prevalence_pct": {2020: 60}}], model="bongaarts-2015"))
        for more in ({}, {"earlier_survey": earlier})
    )
    assert lagged["scenarios"] == plain["scenarios"]
    assert lagged["baseline"]["contraception_index"] == approx(np.average(cc(USE - 4.5), weights=FECUNDITY))
    assert warned(lagged, "no lag", "exposed_pct, insusceptibility_months")


def test_stover(run):
    results = run(toml(STOVER, [{"prevalence_pct": {2020: 65.8}, "infecund_pct": {2020: 10}}], model="stover-1998"))
    abortion = 2.7 / (2.7 + 0.4 * 1.44 * 0.18)
    assert results["baseline"]["tfr_predicted"] == approx(21 * 0.7 * 0.85 * 0.56 * 20 / 24.3 * abortion)
    assert results["baseline"]["chain"]["total_fecundity"] == approx(results["baseline"]["total_fecundity_implied"])
    assert last(results) == approx(2.7 * (1 - 0.6 * 0.88) / 0.56 * 0.90 / 0.85)


def ever_married(mean, sd=None):
    sd = sd or 0.44 * (min(max(mean, 18), 27) - 12)

    def curve(age):
        return stats.gamma.sf(np.exp(-1.896 * ((age - mean) / sd + 0.805)), 0.604)

    return np.array([integrate.quad(curve, age, age + 5)[0] / 5 for age in range(15, 50, 5)])


@pytest.mark.parametrize("sd", [None, 2])
def test_age_at_marriage_scales_each_share_in_union(run, sd):
    baseline = BANGLADESH | {"in_union_pct": IN_UNION, "mean_age_at_marriage": 18, "sd_age_at_marriage": sd}
    results = run(toml(baseline, [{"mean_age_at_marriage": {2020: 21}}]))
    shares = IN_UNION * ever_married(21, sd) / ever_married(18, sd)
    assert last(results, "in_union_pct") == approx(shares, abs=1e-3)
    assert last(results) == approx(2.7 * (shares @ FECUNDITY) / (IN_UNION @ FECUNDITY), abs=1e-5)


@pytest.mark.parametrize("given", [{}, {"marriage_index": None}, {"marriage_index": None, "in_union_pct": 70}])
def test_age_at_marriage_with_no_shares_by_age(run, given):
    results = run(toml(BANGLADESH | given | {"mean_age_at_marriage": 18}, [{"mean_age_at_marriage": {2020: 21}}]))
    assert last(results) == approx(2.7 * (ever_married(21) @ FECUNDITY) / (ever_married(18) @ FECUNDITY), abs=1e-5)


MARRYING_AT_23 = {
    "year": 2017,
    "tfr": 3.6,
    "in_union_pct": [13.5, 49.0, 78.0, 89.0, 92.0, 91.0, 88.0],
    "asfr_per_1000": [46, 171, 215, 160, 79, 28, 12],
    "mean_age_at_marriage": 23.2,
}


def test_later_marriage_does_not_empty_the_teenage_years(run):
    before, ratios = np.array(MARRYING_AT_23["in_union_pct"]), ever_married(25.2) / ever_married(23.2)
    rates = MARRYING_AT_23["asfr_per_1000"] / before
    rates[0] = 0.75 * rates[1]
    tfr = 3.6 * (before * ratios) @ rates / (before @ rates)
    assert (13.5 * ratios[0], tfr) == approx((6.8, 3.05), abs=0.02)
    goal = {"tfr": tfr, "year": 2030, "solve_for": "mean_age_at_marriage"}
    results = run(toml(MARRYING_AT_23, [{"mean_age_at_marriage": {2030: 25.2}}], [goal]))
    assert last(results, "in_union_pct") == approx(before * ratios) and last(results) == approx(tfr)
    assert results["goals"][0]["required"] == approx(25.2)


@pytest.mark.parametrize("model", MODEL_NAMES)
@pytest.mark.parametrize("mean", [16, 20, 26, 31])
def test_later_marriage_never_raises_a_share_in_union_or_the_tfr(run, model, mean):
    baseline = baseline_for_every_model(mean) | {"mean_age_at_marriage": mean}
    results = run(toml(baseline, [{"mean_age_at_marriage": {2021: 12, 2113: 35}}], model=model))
    for key in ("in_union_pct", "tfr"):
        assert np.diff(column(results, key)[1:], axis=0).max() <= 1e-9


@pytest.mark.parametrize("sd", [None, 3])
def test_a_drawn_spread_of_ages_at_marriage_moves_only_if_it_is_not_stated(run, sd):
    draws = {"draws": 100, "sd": {"sd_age_at_marriage": 1e-4}}
    later = [{"mean_age_at_marriage": {2030: 25.2}}]
    results = run(toml(MARRYING_AT_23 | {"sd_age_at_marriage": sd}, later, uncertainty=draws))
    assert last(results, "tfr_low") < last(results, "tfr_high") == approx(last(results), abs=1e-3)


WESTOFF = 2.94 - 0.033 * 47.5 - 0.252 * 2.7 + 0.091 * 4
ESTIMATED = {"total_abortion_rate": None, "modern_prevalence_pct": 47.5, "years_of_schooling": 4}


@pytest.mark.parametrize(
    ("given", "index"),
    [
        ({"abortion_estimate": "rough"}, 1 - 0.4 * 0.18),
        (ESTIMATED | {"abortion_estimate": "westoff"}, 2.7 / (2.7 + 0.4 * 1.558 * WESTOFF)),
        (ESTIMATED | {"abortion_estimate": "westoff", "tfr": 8}, 1),
        (ESTIMATED | {"abortion_estimate": "residual"}, 2.7 / (15.3 * 0.75 * 0.4696768 * 20 / 24.3)),
        (ESTIMATED | {"abortion_estimate": "residual", "tfr": 6}, 1),
    ],
)
def test_ways_to_estimate_abortion(run, given, index):
    results = run(toml(BANGLADESH | given, [{"total_abortion_rate": {2020: 0}}]))
    assert results["baseline"]["abortion_index"] == approx(index)
    assert last(results) == approx(results["baseline"]["tfr"] / index)


GOAL = [{"tfr": 2.1, "year": 2020}]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (toml(goals=GOAL, model="bongaarts-2015"), ["Add asfr_per_1000", "bongaarts-1983"]),
        (
            toml(BANGLADESH | {"asfr_per_1000": ASFR}, goals=GOAL, model="bongaarts-2015"),
            ["without exposed_prevalence_pct or effective_use_pct.", 'choose model = "bongaarts-1983"'],
        ),
        (toml(BY_AGE, [{"exposed_pct": {2020: [50] * 7}}]), ['Choose model = "bongaarts-2015"']),
        (toml(BY_AGE | {"prevalence_pct": [50] * 7}), ["use exposed_prevalence_pct"]),
        (toml(BY_AGE | {"method_mix_pct": {"pill": [100] * 7}}), ["use exposed_method_mix_pct"]),
        (toml(BY_AGE | {"exposed_method_mix_pct": {"pill": [100] * 6 + [90]}}), ["add up to 90 at ages 45-49"]),
        (toml(BY_AGE | {"earlier_survey": {"year": 2006}}, model="bongaarts-2015"), ["2.25 years before"]),
        (toml(BY_AGE | {"earlier_survey": {"year": 2000, "exposd_pct": 1}}), ["Did you mean exposed_pct?"]),
        (toml(BY_AGE | {"prevalence_pct": 0}, model="bongaarts-2015"), ["above 0"]),
        (
            toml(BY_AGE | {"mean_age_at_marriage": 18}, [{"mean_age_at_marriage": {2020: 20}}], model="bongaarts-2015"),
            ["without in_union_pct"],
        ),
        (
            toml(BANGLADESH | {"in_union_pct": IN_UNION}, [{"in_union_pct": {2020: [50] * 7}}], model="stover-1998"),
            ["without sexually_active_pct"],
        ),
        (toml(BANGLADESH | {"abortion_estimate": "residual"}), ["total_abortion_rate already gives"]),
        (
            toml(BANGLADESH | {"abortion_estimate": "westoff", "total_abortion_rate": None}),
            ["modern_prevalence_pct or method_use_pct; years_of_schooling"],
        ),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_a_missing_input_names_the_key_or_the_model(refusal, text, words):
    message = refusal(text)
    assert "1 problem" in message and all(word in message for word in words)


def test_one_file_may_hold_the_inputs_of_several_models(run):
    assert warned(run(toml(BY_AGE)), "Not used by bongaarts-1983", "exposed_pct")
