"""The cohort-component method and the UN's decades, against loops over single cohorts and closed forms."""

import math

import numpy as np
import pytest
from pytest import approx

from projector.model import decades, population
from projector.model.population import Demography, Rates

AGES, YEARS = 101, np.array([2000.0, 2010, 2020, 2030])


def one_year(seed=0):
    uniform = np.random.default_rng(seed).uniform
    rates = Rates(
        uniform(0.8, 1, (1, 2, AGES + 1)),
        uniform(-0.05, 0.05, (1, 2, AGES)),
        uniform(-0.02, 0.02, (1, 2, AGES)),
        np.array([0.47]),
        np.zeros((1, 7)),
    )
    return uniform(0.3, 0.9, (1, 2, AGES)), rates, uniform(0.02, 0.3, (1, 7)), np.array([3.0])


def test_a_year_cohort_by_cohort():
    people, rates, fertility, scale = one_year()
    before, survival, alive = people[0], rates.survival[0], np.zeros((2, AGES))
    for age in range(AGES):
        alive[:, min(age + 1, 100)] += before[:, age] * survival[:, age + 1]
    births = sum(fertility[0, age // 5 - 3] * (before[0, age] + alive[0, age]) / 2 for age in range(15, 50))
    alive[:, 0] = births * np.array([0.47, 0.53]) * survival[:, 0]
    moving = alive * rates.migration_rate[0] + 3 * rates.migrants[0]

    after, flows = population.step(people, rates, fertility, scale)
    assert after[0] == approx(alive + moving)
    assert [*flows.births, *flows.deaths, *flows.migrants] == approx(
        [births, before.sum() + births - alive.sum(), moving.sum()]
    )
    assert population.dependency_ratio(people) == approx(
        (before[:, :15].sum() + before[:, 65:].sum()) / before[:, 15:65].sum()
    )


def test_a_year_backward_then_forward_returns_everybody_but_the_infants():
    people, rates, fertility, scale = one_year(1)
    before = population.a_year_before(people, rates, scale)
    assert population.step(before, rates, fertility, scale)[0][..., 1:] == approx(people[..., 1:])
    assert before[..., -1] / before[..., -2] == approx(people[..., -1] / people[..., -2])


def test_rates_are_held_after_their_last_year_and_migration_can_be_left_out():
    rates = Rates(*[np.array([[1.0, 2, 3]])] * 5)
    assert [rates.at([0], year).survival.item() for year in (1, 2, 9)] == [2, 3, 3]
    assert rates.after(9).survival.tolist() == [[3]]
    closed = Demography(np.ones(1), rates, 2000, True, "").without_migration().rates
    assert (closed.migrants.sum(), closed.migration_rate.sum(), closed.survival.sum()) == (0, 0, 6)


@pytest.mark.parametrize(("slope", "kept"), [(-0.03, -0.03), (-0.6, -0.5), (0.6, 0.5)])
def test_single_ages_follow_an_exponential_that_is_not_too_steep(slope, kept):
    curve = 1e30 * np.exp(slope * np.arange(100))
    singles = decades.single_ages(np.append(curve.reshape(20, 5).sum(axis=1), 7)[None, None])[0, 0]
    assert singles[:100].reshape(20, 5).sum(axis=1) == approx(curve.reshape(20, 5).sum(axis=1)) and singles[100] == 7
    assert singles[31:35] / singles[30:34] == approx(math.exp(kept))


def death_rates():
    return np.array([0.08, 0.01, *np.linspace(0.002, 0.02, 19), 0.5])


def test_survival_from_a_life_table():
    rates = death_rates()
    infant_deaths = 0.08 / (1 + 0.8 * 0.08)
    first, second = 1 - 0.8 * infant_deaths, (1 - infant_deaths) * math.exp(-0.005)
    found = decades.survival_ratios(rates[None, None])[0, 0]
    assert found[:6] == approx([first, second / first, *[math.exp(-0.01)] * 3, math.exp(-0.006)])
    assert found[-2:] == approx([math.exp(-0.26), math.exp(-0.5)]) and len(found) == AGES + 1


def snapshots():
    uniform = np.random.default_rng(2).uniform
    people = 1000 * np.exp(-0.1 * np.arange(21)) * uniform(0.9, 1.1, (1, 4, 2, 21))
    timing = np.where(np.arange(31) % 10, uniform(0.98, 1.02, (1, 31)), 1)
    deaths = death_rates() * uniform(0.6, 1.4, (1, 4, 2, 22))
    return decades.Snapshots(YEARS, people, deaths, uniform(0, 1, (1, 4, 7)), timing)


def between(values, time):
    earlier = min(max(int((time - 2000) // 10), 0), 2)
    share = min(max((time - 2000) / 10 - earlier, 0), 1)
    return (1 - share) * values[earlier] + share * values[earlier + 1]


@pytest.mark.parametrize(("first", "last"), [(2000, 2000), (2004, 2021), (2013, 2090)])
def test_each_years_rates_lie_between_the_snapshots(first, last):
    known = snapshots()
    found = decades.demography(known, first, last, "")
    under_five = np.cumprod(decades.survival_ratios(known.death_rates[0])[..., :5], axis=-1).sum(axis=-1)
    born = known.population[0, ..., 0] / under_five
    assert (found.last_year, found.is_mid_year) == (2030, True)
    for year in range(first, min(last, 2030) + 1):
        rates = found.rates.at([0], year - first)
        deaths = np.exp(between(np.log(known.death_rates[0]), year - 0.5))
        assert rates.survival[0] == approx(decades.survival_ratios(deaths))
        assert rates.fertility_pattern[0] == approx(between(known.fertility_pattern[0], year - 0.5))
        assert rates.girls_share[0] == approx(between(born[:, 0] / born.sum(axis=1), year + 2))
        assert not rates.migrants.any()


@pytest.mark.parametrize("first", [2000, 2001, 2007, 2010, 2013])
def test_every_cohort_reaches_its_size_in_the_next_snapshot_at_a_steady_rate(first):
    known, decade = snapshots(), (first - 2000) // 10
    found, elapsed = decades.demography(known, first, 2030, ""), first % 10
    before, after = decades.single_ages(known.population[0, decade : decade + 2])
    people, timing = found.start[0], known.timing[0, 10 * decade :]
    survival = decades.demography(known, first - elapsed, 2030, "").rates.survival[0]
    lasting = np.prod([survival[year, :, year : year + 85] for year in range(1, 11)], axis=0)
    yearly = (after[:, 10:95] / (before[:, :85] * lasting)) ** 0.1

    lived = np.prod([survival[year, :, year : year + 85] * yearly for year in range(1, elapsed + 1)], axis=0)
    assert people[:, elapsed : elapsed + 85] == approx(before[:, :85] * lived * timing[elapsed])
    for year in range(elapsed + 1, 11):
        rates = found.rates.at([0], year - elapsed)
        steady = (1 + rates.migration_rate[0]) * timing[year - 1] / timing[year]
        assert steady[:, :year] == approx(np.repeat(yearly[:, :5].mean(axis=1, keepdims=True), year, axis=1))
        assert steady[:, year + 85 :] == approx(1)
        people = population.survivors(people, rates.survival[0]) * (1 + rates.migration_rate[0])
    assert people[:, 10 - elapsed : 95] == approx(after[:, 10 - elapsed : 95])
