"""How age at marriage moves the shares in union, and those move sexual exposure."""

import numpy as np
from scipy.special import gammaincc

from projector.model import constants
from projector.model.arrays import AGE_GROUP_YEARS, AGES, Array, by_age, divide_or, sum_ages

# Gauss-Legendre points within an age group. Eight give its mean to 1e-6 at a standard deviation of 2 years or more.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def usual_sd_age(mean_age: Array) -> Array:
    """Marriage spreads out as it gets later. The curve stretches from the earliest age, so no two curves cross."""
    years_to_mean = np.clip(mean_age, *constants.SPREADING_MEAN_AGES) - constants.EARLIEST_MARRIAGE_AGE
    return np.asarray(constants.MARRIAGE_SD_PER_YEAR * years_to_mean)


def ever_married(age: Array, mean_age: Array, sd_age: Array) -> Array:
    """The share married by an exact age, of those who ever marry. Coale and McNeil, from Rodriguez's nuptfer."""
    standard = (age - mean_age) / sd_age
    scaled = np.exp(-constants.NUPTIALITY_RATE * (standard + constants.NUPTIALITY_SHIFT))
    return np.asarray(gammaincc(constants.NUPTIALITY_SHAPE, scaled))


def ever_married_pct_by_age(mean_age: Array, sd_age: Array) -> Array:
    """The curve's mean over each age group."""
    ages = (by_age(AGES) + AGE_GROUP_YEARS * (node + 1) / 2 for node in _NODES)
    parts = (50 * weight * ever_married(age, mean_age, sd_age) for age, weight in zip(ages, _WEIGHTS, strict=True))
    return sum(parts, np.zeros(1))


def in_union_pct_by_age(ever_married_pct: Array, base_ever_married_pct: Array, base_in_union_pct: Array) -> Array:
    """Each share in union moves in proportion to the curve, but gains no more than twice as many points as it does.

    Where marriage is late the curve is almost 0 at 15-19, and a small shift would multiply that share many times over.
    """
    gain = ever_married_pct - base_ever_married_pct
    for_each_point = divide_or(base_in_union_pct, base_ever_married_pct, 1.0)
    capped = np.minimum(for_each_point, constants.MOST_UNIONS_PER_MARRIAGE)
    return base_in_union_pct + gain * np.where(gain > 0, capped, for_each_point)


def births_after_marriage(birth_shares: Array, rates: Array, before_pct: Array, after_pct: Array) -> Array:
    """Each age's share of births, once the shares in union have moved. `rates` are marital fertility, on any scale.

    The births that move with an age's unions are those that the rates give it, and no more than it has.
    """
    in_unions = np.minimum(before_pct * rates / sum_ages(before_pct * rates), birth_shares)
    births = birth_shares + in_unions * (divide_or(after_pct, before_pct, 1.0) - 1)
    return divide_or(births, sum_ages(births), birth_shares)


def exposure(in_union_pct: Array, base_in_union_pct: Array, base_exposed_pct: Array) -> Array:
    """The share exposed, if women in union and outside it each stay as likely to be exposed. An assumption."""
    inside = np.minimum(divide_or(base_exposed_pct, base_in_union_pct, 1.0), 1)
    outside = np.maximum(divide_or(base_exposed_pct - base_in_union_pct, 100 - base_in_union_pct, 0.0), 0)
    return in_union_pct * inside + (100 - in_union_pct) * outside
