"""Each formula at uneven inputs, against arithmetic that a calculator repeats. The sources are in
docs/reference/methods.md.
"""

import math
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from projector.model import aggregate, by_age, constants, history, nuptiality, stover, survey, use
from projector.model.arrays import AGES, by_method
from projector.model.arrays import by_age as ages
from projector.model.decomposition import order_free_contributions
from projector.model.methods import CATCH_ALLS, standard_methods
from projector.model.trend import TrendBand

CHANCES = np.array([0.8, 0.5, 0.25, 0.1])
MODERN = by_method([1, 1, 0, 0])
WITHIN = by_method([0.75, 0.25, 0.4, 0.6])
CASES = [
    (aggregate.marital_rates, ([0, 90], [0, 60]), [0, 150]),
    (aggregate.demand_satisfied, ([30, 0], [35, 0], [15, 0]), [60, 0]),
    (aggregate.unmet_need_as_demand_grows, ([40, 20, 10, 100], 20, 24), [18, 24, 27, 0]),
    (aggregate.unmet_need_as_demand_grows, ([100, 80, 90], [100, 100, 99.9], [0, 0.2, 0.3]), [0, 0, 10]),
    (aggregate.abortions_from_index, (0.8, 3, 0.6), 1.25),
    (aggregate.insusceptibility_from_breastfeeding, (20,), 1.753 * math.exp(0.1396 * 20 - 0.001872 * 400)),
    (aggregate.insusceptibility_from_breastfeeding, (60,), 1.753 * math.exp(0.1396**2 / (4 * 0.001872))),
    (aggregate.westoff_abortion_rate, (30, 3, 7), 2.94 - 0.99 - 0.756 + 0.637),
    (by_age.effective_use, ([40, 2], 5, 0.9), [31.5, 0]),
    (by_age.implied_prevalence, (31.5, 5, 0.9), 40),
    (by_age.births_averted_from_index, (20 / 28.5,), 14 / 28.5),
    (by_age.logit_shift, ([50, 100], [20, 50], [10, 0]), [100 * 4 / 13, 0]),
    (by_age.logit_shift, (0, 20, 100), 100),
    (by_age.unfloored_contraception, (100,), [0.3833, 0.1901, 0.0098, -0.0767, -0.1359, -0.2550, -0.6187]),
    (by_age.contraception_index, (ages([1, 2, 3, 4, 5, 6, 7]),), (679 + 1262 + 1764 + 2056 + 1900 + 1152 + 420) / 3044),
    (stover.net_use, ([40, 2], 5, 0.9), [0.315, 0]),
    (stover.implied_effectiveness, (0.6, 55, [5, 54.5]), [0.8, 80]),
    (use.modern_share_from_totals, ([30, 0], [40, 0]), [75, 100]),
    (use.traditional_prevalence, (40, [75, 100]), [10, 0]),
    (use.shares_within_groups, (by_method([30, 10, 2, 3]), MODERN, by_method([0, 1, 0, 1])), [0.75, 0.25, 0.4, 0.6]),
    (use.mix_at_modern_share, (80, WITHIN, MODERN), [60, 20, 8, 12]),
    (use.mix_at_modern_share, (100, WITHIN, MODERN), [75, 25, 0, 0]),
    (use.group_effectiveness, (WITHIN, by_method([0.9, 0.5, 0.8, 0.7]), MODERN), 0.8),
    (use.effectiveness_at_modern_share, (75, 0.9, 0.7), 0.85),
    (use.use_outside_union, (32, 40, [0.6, 1]), [20, 0]),
    (nuptiality.usual_sd_age, ([15, 18, 22, 27, 33],), [2.64, 2.64, 4.4, 6.6, 6.6]),
    (nuptiality.exposure, (50, 60, [70, 45]), [50 + 50 * 10 / 40, 50 * 45 / 60]),
    (nuptiality.exposure, (50, [0, 100], [20, 90]), [50 + 50 * 0.2, 45]),
    (nuptiality.in_union_pct_by_age, ([30, 12, 2, 5], [40, 2, 4, 0], [36, 10, 20, 3]), [27, 30, 10, 8]),
    (nuptiality.births_after_marriage, ([0.2, 0.8], [1, 1], [0, 50], [10, 25]), [0.2 / 0.6, 0.4 / 0.6]),
    (nuptiality.exposure, (50, 0, 0), 50),
    (survey.singulate_mean_age, ([[0.9, 0.5, 0.3, 0.2, 0.15, 0.12, 0.1]],), (15 + 5 * 2.27 - 5) / 0.9),
    (survey.mean_duration, ([[9, 4, 1]], [[10, 8, 5]]), 0.9 * 1.5 + 0.5 * 2 + 0.2 * 2),
    (survey.mean_duration, ([[9, 0, 1]], [[10, 0, 5]]), 5.5 * 10 / 15),
]


@pytest.mark.parametrize(("formula", "inputs", "expected"), CASES, ids=[case[0].__name__ for case in CASES])
def test_a_formula(formula, inputs, expected):
    found = formula(*(np.array(values, float) for values in inputs))
    assert np.ravel(found) == approx(np.ravel(expected))


def test_the_tfrs_distribution_is_log_normal():
    tfr = history.TfrDistribution(np.array(2.5), np.array(0.2))
    assert tfr.chance_at_most(2) == approx(NormalDist().cdf(math.log(0.8) / 0.2))
    assert tfr.quantile(0.25) == approx(math.exp(NormalDist(math.log(2.5), 0.2).inv_cdf(0.25)))
    assert tfr.chance_at_most(tfr.quantile(CHANCES)) == approx(CHANCES, abs=1e-12)
    certain = history.TfrDistribution(np.array([1.9, 2, 2.1]), np.zeros(3))
    assert certain.chance_at_most(2).tolist() == [1, 1, 0] and certain.quantile(0.1).tolist() == [1.9, 2, 2.1]


def test_the_trends_band_is_normal_and_cut_off():
    band, normal = TrendBand(np.array(30.0), np.array(6.0)), NormalDist(30, 6)
    assert (band.chance_at_most(35), band.quantile(0.75)) == approx((normal.cdf(35), normal.inv_cdf(0.75)))
    assert band.chance_at_most(band.quantile(CHANCES)) == approx(CHANCES, abs=1e-12)
    wide = TrendBand(np.array(50.0), np.array(80.0))
    assert wide.quantile(np.array([0.1, 0.9])).tolist() == [0, 100]
    assert wide.chance_at_most(np.array([-1, 100, np.nan])) == approx([0, 1, np.nan], nan_ok=True)
    assert TrendBand(np.array([29.0, 30, 31]), np.zeros(3)).chance_at_most(30).tolist() == [1, 1, 0]


@pytest.mark.parametrize(
    ("own", "counted"), [(-0.1, -0.1), (-0.04, -0.04), (-0.01, -0.04), (0, -0.04), (0.01, -0.02), (0.05, 0.05)]
)
def test_marriages_usual_change_is_never_counted_twice(own, counted):
    terms = history.response_terms(*np.array([4, 10, 0.6, 0.6, math.exp(own)]))
    terms |= history.context_terms(terms, np.array(1.0), np.array(np.nan), history.Typical(0.5, 20))
    response = history.Response({"log_marriage": 0.7, "africa_marriage": -0.2}, 0, 0, -0.004)
    assert response.log_change(terms) == approx((0.7 - 0.2 * 0.5) * counted)


def test_the_marriage_curve_is_the_integral_of_coale_and_mcneils_density():
    def density(age):
        shifted = 1.896 * ((age - 21) / 4.5 + 0.805)
        return 1.896 / math.gamma(0.604) * math.exp(-0.604 * shifted - math.exp(-shifted)) / 4.5

    expected = [20 * quad(lambda age: quad(density, 5, age)[0], first, first + 5)[0] for first in (15, 20, 25)]
    assert nuptiality.ever_married_pct_by_age(np.array(21.0), np.array(4.5)).ravel()[:3] == approx(expected)


def test_each_factors_part_of_a_change():
    parts = order_free_contributions(np.array(5.0), {"a": np.array([0.5, 0, 0]), "b": np.array([1.2, 0.7, 0])})
    assert parts["a"] == approx([-2 * math.log(0.5) / math.log(0.6), -5, -2.5])
    assert parts["b"] == approx([-2 * math.log(1.2) / math.log(0.6), 0, -2.5])


def test_the_terms_and_band_of_history():
    terms = history.response_terms(*(np.array(values) for values in ([4.5, 1.2], 30, 0.8, 0.6, 0.9)))
    single = [terms[key] for key in ("log_marriage", "log_contraception", "contraception_change", "years")]
    assert single == approx([math.log(0.9), math.log(0.75), -0.2, 30])
    assert terms["momentum"] == approx([25 * 0.2 * math.log(3), 0])
    reach = math.exp(NormalDist().inv_cdf(0.9) * 0.05 * 3)
    band = history.Response({}, 0.05, 0.5).band(np.array(4.0), np.array(9.0))
    assert band == approx({"history": 4, "history_low": 4 / reach, "history_high": 4 * reach})


def test_the_share_of_periods_as_fast():
    deciles = [-1, 0, 0.2, 0.5, 0.9, 1, 1.2, 1.5, 2, 2.5, 4]
    summary = history.PaceSummary([10, 50], [5, 15], [[deciles] * 2] * 2, 80)
    shares = history.share_as_fast(summary, np.full(3, 30.0), np.full(3, 10.0), np.array([-2, 0.6, 5]))
    assert shares == approx([1, 0.675, 0])


def test_the_published_constants():
    assert (constants.USUAL_TOTAL_FECUNDITY, constants.PHASE_FLOORS) == ((13, 17), (6, 4.5, 3))
    assert (constants.REPLACEMENT_TFR, constants.STERILITY_CORRECTION_1978, constants.POTENTIAL_FERTILITY) == (
        2.1,
        1.18,
        21,
    )
    assert (survey.RATE_MONTHS, survey.STATUS_MONTHS, survey.STATUS_GROUP_MONTHS) == (36, 36, 2)


# Whether it is modern; its effectiveness in each set; failure in %; years of use; CYP for each acceptor; units a year.
METHODS = {
    "female_sterilization": (True, 1, 1, 0.995, 0.5, 15, 10, 0),
    "male_sterilization": (True, 1, 1, 0.9985, 0.15, 15, 10, 0),
    "iud": (True, 0.95, 0.95, 0.988, 1.4, 4.6, 4.6, 0),
    "implant": (True, 0.95, 0.95, 0.997, 0.6, 2.5, 2.5, 0),
    "injectable": (True, 0.9, 0.9, 0.98, 1.7, 0, 0, 4),
    "pill": (True, 0.9, 0.9, 0.937, 5.5, 0, 0, 15),
    "condom": (True, 0.9, 0.7, 0.902, 5.4, 0, 0, 120),
    "lam": (True, 0.7, 0.7, 0.76, 24, 0, 0, 0),
    "other_modern": (True, 0.9, 0.7, 0.937, 5.5, 0, 0, 0),
    "periodic_abstinence": (False, 0.8, 0.7, 0.81, None, 0, 0, 0),
    "withdrawal": (False, 0.7, 0.7, 0.827, None, 0, 0, 0),
    "other_traditional": (False, 0.7, 0.7, 0.8185, None, 0, 0, 0),
}


def test_the_published_figures_for_each_method():
    sets = [standard_methods(name) for name in ("bongaarts-potter", "bongaarts-2015", "spectrum")]
    for name, expected in METHODS.items():
        method = sets[0][name]
        supply = (method.failure_pct, method.years_of_use, method.cyp_per_acceptor, method.units_per_year)
        assert (method.modern, *(own[name].effectiveness for own in sets), *supply) == expected
    assert set(CATCH_ALLS) < METHODS.keys()
    for country in ("BGD", "IND", "NPL"):
        early = standard_methods("spectrum", country)["male_sterilization"]
        assert (early.years_of_use, early.cyp_per_acceptor) == (24, 13)


def test_the_assumptions_that_the_manual_states():
    assert AGES == (15, 20, 25, 30, 35, 40, 45)
    assert (history.BAND, history.SHORTEST_SPAN, history.LONGEST_SPAN) == ((0.1, 0.9), 3, 25)
    assert (history.MODERN_EFFECTIVENESS, history.TRADITIONAL_EFFECTIVENESS) == (0.92, 0.7)
    assert history.PACE_PROBABILITIES.tolist() == approx([n / 10 for n in range(11)])
    assert aggregate.transition_phase(np.array([6, 4.5, 3])).tolist() == ["II", "II", "III"]
