"""Births, deaths, migration and censuses, each against a closed form."""

import numpy as np
import pytest
from pytest import approx

from projector.model import decades
from projector.sources.population import un_population
from stationary_population import BASE
from support import column, last, toml


def test_growth_migration_and_a_district(stationary):
    blocks = {"MigrRate MV2": [0, 1620], "MigrAgeDist MV2": [0] * 17 + [0] * 12 + [100] + [0] * 4}
    for population, scale, migrants in (({}, 1, 1620), ({"total": 81_000}, 0.5, 810), ({"migration": False}, 1, 0)):
        results = stationary(BASE | {"tfr": 3}, blocks=blocks, population=population, end_year=2001)
        row = results["scenarios"]["baseline"][1]
        assert (row["births"], row["deaths"], row["net_migrants"]) == approx((3000 * scale, 2000 * scale, migrants))
        assert row["growth_rate_pct"] == approx(100 * (1000 * scale + migrants) / (162_000 * scale))


@pytest.mark.parametrize(("version", "tfr"), [("5.63", 2.5), ("6.19", 2.5), ("6.2", 3), ("6.43 Beta 11", 3)])
def test_a_count_at_mid_year_closes_half_of_each_of_two_years(stationary, version, tfr):
    results = stationary(scenarios=[{"tfr": {2001: 3}}], blocks={"ValidVers MV": version})
    assert last(results, "births") == approx(1000 * tfr)


def test_the_uns_age_pattern_runs_to_its_last_year(run):
    results = run(toml({"year": 2098, "tfr": 2}, country="Niger", end_year=2102))
    nrr, rates = (
        column(results, "nrr", "baseline"),
        decades.demography(un_population.snapshots(["NER"]), 2100, 2100, ""),
    )
    rates = rates.rates.at([0], 0)
    lived = np.cumprod(rates.survival[0, 0])[15:50].reshape(7, 5).mean(axis=1)
    assert nrr[2:] == approx([2 * rates.girls_share[0] * (rates.fertility_pattern[0] * lived).sum()] * 3, rel=1e-9)


def test_a_goal_with_no_year_has_the_rates_of_the_year_that_it_finds(run):
    slow = [{"prevalence_pct": {"change_per_year": 0.5}}]
    goal = {"name": "B", "nrr": 1, "scenario": "A", "solve_for": "year"}
    found = run(toml(BASE | {"tfr": 4}, slow, [goal], country="Chad", end_year=2001))["goals"][0]["required"]
    nrr = column(run(toml(BASE | {"tfr": 4}, slow, country="Chad", end_year=2090)), "nrr")
    assert found > 2020 and nrr[int(found) - 2000] >= 1 >= nrr[int(found) - 1999]


@pytest.mark.parametrize(("unit", "scale"), [("persons", 1), ("thousands", 1000)])
def test_a_census_is_split_as_the_country_is_and_keeps_its_oldest(stationary, write, unit, scale):
    rows = [("0-19", 5), ("20-49", 9), ("50-84", 6.2), ("85-89", 0.5), ("90+", 0.25)]
    write("age,male,female\n" + "".join(f"{age},{n * 1000 / scale},{n * 2000 / scale}\n" for age, n in rows), "c.csv")
    groups = {"teens": [10, 19], "last": [79, 79], "open": [80, 120]}
    blocks = {"BigPop MV3": [1000 + 10 * age * (age < 20) for age in range(81)] * 2}
    results = stationary(blocks=blocks, population={"table": "c.csv", "unit": unit, "groups": groups})
    assert last(results, "groups", "baseline") == approx({"teens": 15_000 * 11_450 / 21_900, "last": 600, "open": 2850})


def test_an_earlier_census_grows_by_its_births_less_its_deaths(stationary, write):
    write("age,male,female\n0-79,80000,80000\n80+,1000,1000\n", "c.csv")
    results = stationary(BASE | {"year": 2002, "tfr": 3}, population={"table": "c.csv", "year": 2000})
    assert last(results, "population", "baseline") == approx(162_000 + 2 * (3000 - 2000))


def test_a_censuss_open_group_reaches_the_oldest_age(stationary, write):
    write("age,male,female\n0-49,500,500\n50+,310,310\n", "c.csv")
    results = stationary(population={"table": "c.csv", "groups": {"oldest": [79, 120]}})
    assert last(results, "groups", "baseline") == approx({"oldest": 40})
