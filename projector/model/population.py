"""The cohort-component method, a year at a time. Populations have the axes (case, sex, age), with females first.

The last age is open. `survival` has one entry more than the ages: entry a leads into age a (from birth, for 0), and
the last keeps people in the open age.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from projector.model.arrays import AGE_GROUP_YEARS, AGES, Array, Positions

FEMALE, MALE = 0, 1
CHILDBEARING = slice(AGES[0], AGES[-1] + AGE_GROUP_YEARS)
WORKING_AGES = slice(15, 65)  # years: the UN's convention for the dependency ratio


@dataclass(frozen=True)
class Rates:
    """For the twelve months that end at each year's count. The axes are (country, year, ...)."""

    survival: Array
    migration_rate: Array  # net migrants for each survivor
    migrants: Array  # net migrants besides those
    girls_share: Array  # of births
    fertility_pattern: Array  # each age group's share of the TFR

    def at(self, countries: Positions, year: int) -> "Rates":
        """The rates of one year, by position. Past the last, they stay as they were."""
        return Rates(*(values[countries, min(year, values.shape[1] - 1)] for values in vars(self).values()))

    def after(self, years: int) -> "Rates":
        return Rates(*(values[:, min(years, values.shape[1] - 1) :] for values in vars(self).values()))


@dataclass(frozen=True)
class Demography:
    """A starting population, and all that moves it except the level of fertility."""

    start: Array
    rates: Rates
    last_year: int  # that the rates cover
    is_mid_year: bool  # or else counts are for 31 December
    source: str
    after: "Callable[[int], Demography] | None" = None  # the source's own, some years on; None for a census

    def without_migration(self) -> "Demography":
        rates = self.rates
        return replace(self, rates=replace(rates, migration_rate=0 * rates.migration_rate, migrants=0 * rates.migrants))


@dataclass(frozen=True)
class Flows:
    births: Array
    births_15_19: Array
    deaths: Array
    migrants: Array
    deaths_under_5: Array


def women_by_group(people: Array) -> Array:
    return np.asarray(people[:, FEMALE, CHILDBEARING].reshape(-1, len(AGES), AGE_GROUP_YEARS).sum(axis=2))


def survivors(people: Array, survival: Array) -> Array:
    """Everybody a year older, with nobody yet aged 0."""
    older = np.zeros(np.broadcast_shapes(people.shape, survival[..., 1:].shape))
    older[..., 1:] = people[..., :-1] * survival[..., 1:-1]
    older[..., -1] += people[..., -1] * survival[..., -1]
    return older


def step(people: Array, rates: Rates, births_per_woman: Array, scale: Array) -> tuple[Array, Flows]:
    """The population a year later. `births_per_woman` is yearly, by age; `scale` applies to counts of migrants."""
    older = survivors(people, rates.survival)
    by_age = births_per_woman * (women_by_group(people) + women_by_group(older)) / 2
    births = by_age.sum(axis=1)
    sex_shares = np.stack([rates.girls_share, 1 - rates.girls_share], axis=1)
    older[..., 0] = births[:, None] * sex_shares * rates.survival[..., 0]
    migrants = np.maximum(older * rates.migration_rate + rates.migrants * scale[:, None, None], -older)
    deaths = people.sum(axis=(1, 2)) + births - older.sum(axis=(1, 2))
    flows = Flows(births, by_age[:, 0], deaths, migrants.sum(axis=(1, 2)), _deaths_under_5(people, births, older))
    return older + migrants, flows


def _deaths_under_5(people: Array, births: Array, older: Array) -> Array:
    """Children aged 4 turn 5 during the year, so half of their deaths count."""
    died = (people[..., :5] - older[..., 1:6]).sum(axis=1)
    return np.asarray(births - older[..., 0].sum(axis=1) + died[:, :4].sum(axis=1) + died[:, 4] / 2)


def a_year_before(people: Array, rates: Rates, scale: Array) -> Array:
    """`step` run backward, which gives the first year its flows. The two oldest ages keep their ratio."""
    older = np.maximum(people - rates.migrants * scale[:, None, None], 0) / (1 + rates.migration_rate)
    before = np.empty_like(older)
    before[..., :-2] = older[..., 1:-1] / rates.survival[..., 1:-2]
    reaching = (people[..., -2:] * rates.survival[..., -2:]).sum(axis=-1, keepdims=True)
    before[..., -2:] = people[..., -2:] * older[..., -1:] / np.maximum(reaching, 1e-300)
    return before


def net_reproduction_rate(births_per_woman: Array, rates: Rates) -> Array:
    """Daughters born to a newborn girl at one year's rates of fertility and mortality."""
    years_lived = women_by_group(np.asarray(np.cumprod(rates.survival, axis=-1)))
    return np.asarray(rates.girls_share * (births_per_woman * years_lived).sum(axis=1))


def dependency_ratio(people: Array) -> Array:
    """Children and the old for each person of working age."""
    return np.asarray(people.sum(axis=(1, 2)) / people[..., WORKING_AGES].sum(axis=(1, 2)) - 1)
