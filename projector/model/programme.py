"""From users to acceptors, supplies and pregnancies averted. The definitions are ours, not FamPlan's."""

import numpy as np

from projector.model.arrays import Array, sum_ages
from projector.model.constants import ABORTION_RATE_YEARS

# Pregnancies a year for a woman who needs contraception and uses none; and the percentage that miscarry.
# Spectrum's defaults, from the package avenir-spectrum-common.
PREGNANCY_RATE = 0.42
MISCARRIAGE_PCT = 13.0


def acceptors(users: Array, next_users: Array, leaving: Array) -> Array:
    """Those who start in a year: the growth in users, and replacements for those who leave. Never negative."""
    return np.maximum(next_users - users + leaving, 0)


def leavers(users: Array, next_users: Array, starting: Array) -> Array:
    """Those who stop in a year, which is more than would by themselves where a method shrinks fast."""
    return np.maximum(users + starting - next_users, 0)


def yearly_leaving_rate(discontinuation_pct: Array) -> Array:
    """Leavers for each user in a year, if this share of those who start have stopped within 12 months."""
    return np.asarray(-np.log1p(-discontinuation_pct / 100))


def pregnancies_averted(users: Array, failure_pct: Array, pregnancy_rate: float) -> Array:
    """Unintended pregnancies averted in a year: those that the users would have had, less those that they do have."""
    return users * np.maximum(pregnancy_rate - failure_pct / 100, 0)


def abortions(total_abortion_rate: Array, women_by_age: Array) -> Array:
    """In a year. The total rate is spread evenly over ages 15 to 44."""
    return total_abortion_rate / ABORTION_RATE_YEARS * sum_ages(women_by_age[..., :-1])


def compounded(percent_a_year: float, years: Array) -> Array:
    return np.asarray((1 + percent_a_year / 100) ** years)
