"""Estimators for a survey of women. The first axis is the group or the replicate."""

import numpy as np

from projector.model.arrays import AGE_GROUP_YEARS, AGES, Array, divide_or

# The DHS's conventions: rates are for the 36 months before the month of interview, and current status is for births
# 0 to 35 months ago, in groups of two months (Rutstein and Rojas 2006).
RATE_MONTHS = 36
STATUS_MONTHS, STATUS_GROUP_MONTHS = 36, 2


def mean_duration(still: Array, births: Array) -> Array:
    """Months in a state after a birth: the area under the share still in it, by time since the birth.

    Where a group of months has no births, births are taken to be evenly spread over all of them.
    """
    widths = np.full(births.shape[1], float(STATUS_GROUP_MONTHS))
    widths[0] -= 0.5  # on average, half of the month of interview has passed
    evenly = widths.sum() * still.sum(axis=1) / births.sum(axis=1)
    return np.asarray(np.where((births > 1e-9).all(axis=1), divide_or(still, births, 0.0) @ widths, evenly))


def singulate_mean_age(never_married: Array) -> Array:
    """Mean years lived single by those who marry by 50, from the shares never married. The last group stands for 50."""
    never = never_married[:, -1]
    years_single = AGES[0] + AGE_GROUP_YEARS * never_married.sum(axis=1)
    return np.asarray((years_single - (AGES[-1] + AGE_GROUP_YEARS) * never) / (1 - never))


def jackknife_error(replicates: Array) -> Array:
    """The standard error, from the estimates that each leave out one cluster."""
    with np.errstate(invalid="ignore"):
        return np.asarray(np.sqrt((len(replicates) - 1) * replicates.var(axis=0)))
