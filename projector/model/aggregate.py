"""Bongaarts's aggregate model: TFR = TF x Cm x Cc x Ca x Ci. Keys that end in _pct run from 0 to 100."""

import numpy as np
from numpy.typing import NDArray

from projector.model import constants
from projector.model.arrays import AGE_GROUP_YEARS, Array, divide_or, sum_ages, sum_methods


def total_fertility(asfr_per_1000: Array) -> Array:
    """Births per woman, from the rates of the five-year age groups."""
    return AGE_GROUP_YEARS * sum_ages(asfr_per_1000) / 1000


def marital_rates(asfr_per_1000: Array, in_union_pct: Array) -> Array:
    """Births per 1,000 women in union by age, g(a), as if every birth were in a union.

    An age with no births has a rate of 0. One with births and no unions has an infinite rate.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(asfr_per_1000 == 0, 0.0, 100 * asfr_per_1000 / in_union_pct)


def with_teen_adjustment(rates: Array) -> Array:
    """Marital rates with the one at 15-19, which births outside union inflate, tied to the one at 20-24."""
    return np.concatenate([constants.TEEN_MARITAL_RATE_RATIO * rates[..., 1:2], rates[..., 1:]], axis=-1)


def marriage_index(in_union_pct: Array, rates: Array) -> Array:
    """Cm: the share in union, weighted by marital fertility. One share for all ages is its own mean (Mosley 2006)."""
    return sum_ages(in_union_pct * rates) / sum_ages(rates) / 100


def marriage_index_from_totals(tfr: Array, marital_tfr: Array) -> Array:
    """Cm by its definition. Rodriguez (2017)."""
    return tfr / marital_tfr


def mean_effectiveness(method_mix_pct: Array, method_effectiveness: Array) -> Array:
    """e: each method's effectiveness, weighted by its share of users. Mosley (2006)."""
    return sum_methods(method_mix_pct * method_effectiveness) / 100


def unmet_need(prevalence_pct: Array, demand_pct: Array) -> Array:
    """Demand less use. Holding demand as use rises is an assumption: each new user had an unmet need."""
    return np.maximum(demand_pct - prevalence_pct, 0)


def unmet_need_as_demand_grows(prevalence_pct: Array, base_prevalence_pct: Array, base_unmet_need_pct: Array) -> Array:
    """U = U0 (100 - P) / (100 - P0): the same share of the women who use nothing. docs/reference/validation.md has its
    error.

    That share is 0 where all were users, and at most 1, which rounding in the baseline could pass.
    """
    share_in_need = np.minimum(divide_or(base_unmet_need_pct, 100 - base_prevalence_pct, 0.0), 1)
    return share_in_need * (100 - prevalence_pct)


def demand_satisfied(modern_prevalence_pct: Array, prevalence_pct: Array, unmet_need_pct: Array) -> Array:
    """Modern use as a percentage of all use and unmet need."""
    return divide_or(100 * modern_prevalence_pct, prevalence_pct + unmet_need_pct, 0.0)


def contraception_index(prevalence_pct: Array, effectiveness: Array, sterility_correction: Array) -> Array:
    """Cc = 1 - k u e. It turns negative, and has no meaning, once u e passes 1 / k. Mosley (2006)."""
    return 1 - sterility_correction * effectiveness * prevalence_pct / 100


def implied_effectiveness(index: Array, prevalence_pct: Array, sterility_correction: Array) -> Array:
    """The e at which a prevalence gives a stated Cc."""
    return 100 * (1 - index) / (sterility_correction * prevalence_pct)


def insusceptibility_from_breastfeeding(breastfeeding_months: Array) -> Array:
    """Months of postpartum insusceptibility. Bongaarts and Potter (1983), as given by the lecture notes.

    The fitted curve turns down after its peak, which no mechanism explains, so it is held flat from there.
    """
    months = np.minimum(breastfeeding_months, constants.BREASTFEEDING_PEAK_MONTHS)
    exponent = constants.BREASTFEEDING_LINEAR * months - constants.BREASTFEEDING_QUADRATIC * months**2
    return np.asarray(constants.BREASTFEEDING_SCALE_MONTHS * np.exp(exponent))


def postpartum_index(insusceptibility_months: Array) -> Array:
    """Ci: the shortest mean birth interval over the actual one. Valid from 1.5 months. Rodriguez (2017)."""
    shortest = constants.BASE_INTERVAL_MONTHS + constants.MIN_INSUSCEPTIBLE_MONTHS
    return shortest / (constants.BASE_INTERVAL_MONTHS + insusceptibility_months)


def total_abortion_rate(abortions_per_1000: Array) -> Array:
    """TA, abortions per woman, from the yearly rate at ages 15-44. Rodriguez (2017)."""
    return constants.ABORTION_RATE_YEARS * abortions_per_1000 / 1000


def births_averted_per_abortion(prevalence_pct: Array) -> Array:
    """b = 0.4 (1 + u). Mosley (2006)."""
    return constants.BIRTHS_AVERTED_PER_ABORTION * (1 + prevalence_pct / 100)


def fertility_without_abortion(tfr: Array, abortions: Array, births_averted: Array) -> Array:
    """TFR + b TA, in births per woman."""
    return tfr + births_averted * abortions


def abortion_index(abortions: Array, births_averted: Array, tfr_without_abortion: Array) -> Array:
    """Ca = TFR / (TFR + b TA) (Mosley 2006), arranged so that TA can move while the denominator is held."""
    return 1 - births_averted * abortions / tfr_without_abortion


def rough_abortion_index(abortions: Array) -> Array:
    """Ca = 1 - 0.4 TA, for a TA that is itself rough. The lecture notes."""
    return 1 - constants.BIRTHS_AVERTED_PER_ABORTION * abortions


def abortions_from_index(index: Array, tfr: Array, births_averted: Array) -> Array:
    """The TA that gives a Ca."""
    return tfr * (1 / index - 1) / births_averted


def abortions_added(index_ratio: Array, tfr: Array, births_averted: Array) -> Array:
    """The rise in TA that moves Ca by a ratio, from a baseline with this TFR."""
    return (1 - index_ratio) * tfr / births_averted


def westoff_abortion_rate(modern_prevalence_pct: Array, tfr: Array, years_of_schooling: Array) -> Array:
    """TA from a regression across countries; it can be negative. Westoff (2008), as given by Rogers and Stephenson."""
    constant, per_point, per_birth, per_year = constants.WESTOFF_COEFFICIENTS
    return constant + per_point * modern_prevalence_pct + per_birth * tfr + per_year * years_of_schooling


def transition_phase(tfr: Array) -> NDArray[np.str_]:
    """Bongaarts's phase, I to IV. The Bangladesh study counts a TFR of 3.0 as phase III, so a floor is inside."""
    first, second, third = constants.PHASE_FLOORS
    return np.select([tfr > first, tfr >= second, tfr >= third], ["I", "II", "III"], "IV")
