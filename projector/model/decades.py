"""Single years of age and time from the UN's five-year age groups in every tenth year."""

from dataclasses import dataclass

import numpy as np

from projector.model.arrays import AGE_GROUP_YEARS, Array, interpolation_weights
from projector.model.population import FEMALE, MALE, Demography, Rates, survivors

DECADE = 10
# Of a year, lived by an infant who dies. An assumption, between the values at low and at high mortality.
INFANT_YEARS_LIVED = 0.2
_OLDEST_MIGRANT = 85  # at the start of a decade; above it, a residual is only error in the death rates


@dataclass(frozen=True)
class Snapshots:
    """The axes are (country, year, sex, age group), and (country, year, age group) for fertility."""

    years: Array
    population: Array  # 0-4, 5-9 ... 100+
    death_rates: Array  # 0, 1-4, 5-9 ... 100+
    fertility_pattern: Array
    # By (country, single year): the population over what steady migration would give. It is 1 at each snapshot.
    timing: Array


def single_ages(groups: Array) -> Array:
    """Each group spread along the slope of its neighbours' logarithms, keeping its total."""
    closed = groups[..., :-1]
    slope = np.gradient(np.log(np.maximum(closed, 1e-9)), AGE_GROUP_YEARS, axis=-1)
    weights = np.exp(np.clip(slope, -0.5, 0.5)[..., None] * np.arange(AGE_GROUP_YEARS))
    singles = closed[..., None] * weights / weights.sum(axis=-1, keepdims=True)
    return np.concatenate([singles.reshape(*groups.shape[:-1], -1), groups[..., -1:]], axis=-1)


def survival_ratios(death_rates: Array) -> Array:
    """From a life table with a constant rate within each age group."""
    rates = np.repeat(death_rates, [1, 4, *[AGE_GROUP_YEARS] * (death_rates.shape[-1] - 3), 1], axis=-1)
    infant = rates[..., :1]
    infant_years = 1 / (1 + (1 - INFANT_YEARS_LIVED) * infant)
    reach_one = 1 - infant * infant_years
    second = reach_one * np.exp(-rates[..., 1:2] / 2) / infant_years
    later = np.exp(-(rates[..., 1:-1] + rates[..., 2:]) / 2)
    return np.concatenate([infant_years, second, later, np.exp(-rates[..., -1:])], axis=-1)


def demography(snapshots: Snapshots, first_year: int, last_year: int, source: str) -> Demography:
    """Each cohort follows its death rates between two snapshots, and what is left over is taken to be migration."""
    known = snapshots.years
    last_year = min(last_year, int(known[-1]))
    decades = range(max(int(np.searchsorted(known, first_year)) - 1, 0), max(int(np.searchsorted(known, last_year)), 1))
    origin = int(known[decades[0]])
    years = np.arange(origin, known[decades[-1] + 1] + 1)  # each stands for the twelve months up to its middle

    def between(values: Array, times: Array) -> Array:
        weights = interpolation_weights(times, known)
        return np.asarray(np.einsum("ty,cy...->ct...", weights, values, optimize=True))

    survival = survival_ratios(np.exp(between(np.log(np.maximum(snapshots.death_rates, 1e-7)), years - 0.5)))
    counts = single_ages(snapshots.population[:, decades[0] : decades[-1] + 2])
    migration = np.zeros_like(survival[..., 1:])
    for n in range(len(decades)):
        span = slice(n * DECADE + 1, (n + 1) * DECADE + 1)
        migration[:, span] = _residual_migration(counts[:, n], counts[:, n + 1], survival[:, span])

    elapsed = first_year - origin
    start = counts[:, 0]
    if elapsed:
        span = slice(1, DECADE + 1)
        start = _within_decade(counts[:, 0], counts[:, 1], survival[:, span], migration[:, span], elapsed)
    timing = snapshots.timing[:, years.astype(int) - int(known[0]), None, None]
    start = start * timing[:, elapsed]
    migration[:, 1:] = (1 + migration[:, 1:]) * timing[:, 1:] / timing[:, :-1] - 1
    under_five = np.cumprod(survival_ratios(snapshots.death_rates)[..., :AGE_GROUP_YEARS], axis=-1).sum(axis=-1)
    born = snapshots.population[..., 0] / under_five
    girls = born[..., FEMALE] / (born[..., FEMALE] + born[..., MALE])
    rates = Rates(
        survival,
        migration,
        np.zeros((len(survival), 1, 1, 1)),
        between(girls, years + 2),  # children under five were born 2.5 years before their count, on average
        between(snapshots.fertility_pattern, years - 0.5),
    )
    return Demography(start, rates.after(elapsed), int(known[-1]), is_mid_year=True, source=source)


def _residual_migration(first: Array, last: Array, survival: Array) -> Array:
    """The yearly rate, by year and age reached, that brings each cohort of `first` to its size in `last`."""
    expected = first
    for year in range(DECADE):
        expected = survivors(expected, survival[:, year])
    ratio = np.maximum(last, 1e-9)[..., DECADE:] / np.maximum(expected, 1e-9)[..., DECADE:]
    by_cohort = np.where(np.arange(ratio.shape[-1]) < _OLDEST_MIGRANT, ratio ** (1 / DECADE) - 1, 0.0)
    # Children born in the decade are in one snapshot only, so they take the rate of the youngest who are in both.
    newborn = by_cohort[..., :AGE_GROUP_YEARS].mean(axis=-1, keepdims=True)
    rates = np.zeros((len(first), DECADE, *first.shape[1:]))
    for year in range(DECADE):
        rates[:, year, :, : year + 1] = newborn
        rates[:, year, :, year + 1 : year + 1 + by_cohort.shape[-1]] = by_cohort
    return rates


def _within_decade(first: Array, last: Array, survival: Array, migration: Array, elapsed: int) -> Array:
    """The older cohorts carried forward from the first snapshot, and those born since carried back from the last."""
    people, young = first, last[..., :DECADE]
    for year in range(elapsed):
        people = survivors(people, survival[:, year]) * (1 + migration[:, year])
    for year in range(DECADE - 1, elapsed - 1, -1):
        young = (young / survival[:, year, :, : year + 1] / (1 + migration[:, year, :, : year + 1]))[..., 1:]
    people[..., :elapsed] = young
    return people
