"""The rarer ways to a count of users, a cost or a population, each against a closed form."""

import numpy as np
import pytest
from pytest import approx

from projector.model import decades
from projector.sources.population import un_population
from support import IN_UNION, column, last, projection_file, toml, warned

ALL_WOMEN, MODERN = "all_women_modern_prevalence_pct", "modern_prevalence_pct"
BASE = {"year": 2000, "tfr": 2, "in_union_pct": 60, "method_use_pct": {"pill": 30, "withdrawal": 10}}
WOMEN = 35_000


@pytest.fixture
def stationary(run, write):
    """Runs a file on a population with 1,000 of each sex at every age."""

    def stationary(baseline=BASE, scenarios=(), blocks=None, population=None, **top):
        write(projection_file(**(blocks or {})), "p.PJNZ")
        return run(toml(baseline, scenarios, population={"spectrum": "p.PJNZ"} | (population or {}), **top))

    return stationary


@pytest.mark.parametrize(("index", "share"), [(0.4, 0.6 * 0.4 / 0.5), (0.95, 1)])
def test_an_index_of_marriage_moves_the_share_in_union(stationary, index, share):
    results = stationary(BASE | {"marriage_index": 0.5}, [{"marriage_index": {2001: index}}])
    assert last(results, "modern_users") == approx(WOMEN * share * 0.3)


def test_an_index_of_marriage_stands_for_the_share_in_union(stationary):
    results = stationary(BASE | {"in_union_pct": None, "marriage_index": 0.5})
    assert last(results, "modern_users", "baseline") == approx(WOMEN * 0.5 * 0.3) and warned(results, "is rough")
    assert warned(stationary(BASE | {"in_union_pct": None}), "To count users")


def test_held_use_outside_union_has_the_same_modern_share(stationary):
    (row,) = stationary(programme={"prevalence_not_in_union_pct": 20})["scenarios"]["baseline"]
    assert (row["modern_users_not_in_union"], row[ALL_WOMEN]) == approx((WOMEN * 0.4 * 0.15, 18 + 6))


@pytest.mark.parametrize(
    ("modern", "stated", "expected"),
    [(0, 4, 30 + 4), (0.5, 0.5, 50), (30, 17, 30), (30, 59, 30 + 40), (100, 80, 30 + 20), (99.5, 99.5, 50)],
)
def test_use_outside_union_at_its_ends(run, modern, stated, expected):
    baseline = BASE | {"method_use_pct": {"lam": modern}, ALL_WOMEN: stated}
    results = run(toml(baseline, [{MODERN: {2001: 50}}]))
    assert last(results, ALL_WOMEN) == approx(expected)
    assert warned(results, "The nearer is used") == (modern == 30)


def test_a_figure_for_all_women_must_fit_the_populations_own_ages(stationary, refusal, run):
    baseline = BASE | {"in_union_pct": IN_UNION}
    assert warned(run(toml(baseline | {ALL_WOMEN: 25})), "is not used")
    assert not warned(stationary(baseline | {ALL_WOMEN: 25}), ALL_WOMEN)
    message = refusal(toml(baseline | {ALL_WOMEN: 21}, population={"spectrum": "p.PJNZ"}))
    assert "21 does not fit: with 81% of women in union, it must be from 24.3 to 43.4" in message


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


def test_extra_cost_is_against_the_reference_and_unknown_prices_stay_unknown(stationary):
    more = [{MODERN: {2001: 40}}]
    priced = stationary(scenarios=more, methods={"pill": {"cost_per_user": 7}})
    assert priced["impact"][0]["extra_cost"] == approx(WOMEN * 0.6 * 0.1 * 7)
    assert {row["fees"] for row in priced["programme"]} == {0} and not warned(priced, "left out, because")
    unpriced = stationary(scenarios=more, methods={"pill": {"fee_per_user": 2}})
    pill, other = unpriced["programme"][:2]
    assert (pill["cost"], other["cost"], pill["fees"]) == (None, None, approx(WOMEN * 0.18 * 2))
    assert warned(unpriced, "Costs are left out") and warned(unpriced, "Some of the impact is left out")

    new = stationary(scenarios=[{"method_use_pct": {"iud": {2001: 1e-4}}}], methods={"pill": {"cost_per_user": 7}})
    assert column(new, "cost") == [None, None] and warned(new, "because iud has no cost")


def test_abortions_are_counted_against_a_reference_that_has_its_own(stationary):
    scenarios = [{"abortions_per_1000": {2001: 50}}, {"name": "B", "abortions_per_1000": {2001: 30}}]
    results = stationary(BASE | {"abortions_per_1000": 20}, scenarios, impact={"against": "B"})
    (row,) = (row for row in results["impact"] if row["scenario"] == "A")
    assert (row["abortions_averted"], row["unintended_births_averted"]) == approx((-600, 600), abs=1e-6)


def test_the_range_is_given_only_where_both_accounts_cover_the_change(stationary):
    more = {MODERN: {2001: 40}}
    scenarios = [more, more | {"name": "B", "in_union_pct": {2001: 50}}, {"name": "C", "effectiveness": {2001: 0.9}}]
    impact = stationary(scenarios=scenarios, impact={"aborted_pct": 30})["impact"]
    assert [row["births_averted_low"] is None for row in impact] == [False, True, True]
    assert impact[0]["miscarriages_averted"] == approx(0.13 * WOMEN * 0.06 * (0.42 - 0.055))


@pytest.mark.parametrize(("level", "is_too_fast"), [(5.9, True), (6.1, False)])
def test_implants_cannot_shrink_faster_than_their_users_leave(stationary, level, is_too_fast):
    baseline = BASE | {"method_use_pct": {"implant": 10, "pill": 30}}
    results = stationary(baseline, [{"method_use_pct": {"implant": {2001: level}, "pill": {2001: 1}}}])
    assert warned(results, "implant shrinks faster") == is_too_fast and not warned(results, "pill shrinks")


def test_a_method_that_lasts_one_year_is_supplied_to_each_acceptor(stationary):
    ring = {"effectiveness": 0.9, "years_of_use": 1}
    row = stationary(BASE | {"method_use_pct": {"ring": 10}}, methods={"ring": ring})["programme"][0]
    assert (row["supplies"], row["acceptors_are"]) == (approx(WOMEN * 0.06), "starters")


def test_the_two_parts_of_modern_users_follow_each_year(stationary):
    results = stationary(scenarios=[{"in_union_pct": {2002: 40}}], programme={"prevalence_not_in_union_pct": 20})
    assert column(results, "modern_users_in_union") == approx([WOMEN * 0.3 * share for share in (0.6, 0.5, 0.4)])
    assert column(results, "modern_users_not_in_union") == approx([WOMEN * 0.15 * share for share in (0.4, 0.5, 0.6)])


def test_an_earlier_census_grows_by_its_births_less_its_deaths(stationary, write):
    write("age,male,female\n0-79,80000,80000\n80+,1000,1000\n", "c.csv")
    results = stationary(BASE | {"year": 2002, "tfr": 3}, population={"table": "c.csv", "year": 2000})
    assert last(results, "population", "baseline") == approx(162_000 + 2 * (3000 - 2000))


def test_the_last_year_of_a_decade_counts_the_next_years_users(run):
    short, long = (run(toml(BASE | {"year": 2018}, country="Chad", end_year=end))["programme"] for end in (2020, 2025))
    assert short[-2]["acceptors"] == approx(long[len(short) - 2]["acceptors"], rel=1e-12)


def test_each_area_has_its_own_total(cli_json, write):
    table = write("place,population\nA,50000\nB,300000\n", "t.csv")
    goals = [{"name": "G", "additional_modern_users": 1000, "year": 2003}]
    areas = cli_json("run", write(toml(BASE, goals=goals, country="Chad")), "--areas", table)["areas"].values()
    assert [column(area, "population", "G")[0] for area in areas] == approx([50_000, 300_000])
    assert [last(area, "additional_modern_users", "G") for area in areas] == approx([1000, 1000])


def test_prices_follow_a_source_mix_with_two_points(stationary):
    mix = {2000: {"a": 100, "b": 0}, 2002: {"a": 0, "b": 100}}
    methods = {"pill": {"cost_per_user": {"a": 2, "b": 6}, "source_mix_pct": mix}}
    results = stationary(BASE, methods=methods, programme={"source_mix_pct": mix}, end_year=2002)
    assert column(results, "cost", "baseline") == approx([WOMEN * 0.18 * price for price in (2, 4, 6)])


def test_areas_in_two_countries_each_keep_their_own(cli_json, run, write):
    goals = [{"name": "G", "additional_modern_users": 1e5, "year": 2003}]
    top = {"impact": {"aborted_pct": 30}, "methods": {"pill": {"discontinuation_pct": {2001: 40}}}}
    table = write("place,country\nChad,TCD\nPeru,PER\n", "t.csv")
    for name, area in cli_json("run", write(toml(BASE, goals=goals, **top)), "--areas", table)["areas"].items():
        alone = run(toml(BASE, goals=goals, country=name, **top))
        assert area["goals"][0]["required"] == approx(alone["goals"][0]["required"])
        assert area["impact"] == [approx(row) for row in alone["impact"]]


def test_a_censuss_open_group_reaches_the_oldest_age(stationary, write):
    write("age,male,female\n0-49,500,500\n50+,310,310\n", "c.csv")
    results = stationary(population={"table": "c.csv", "groups": {"oldest": [79, 120]}})
    assert last(results, "groups", "baseline") == approx({"oldest": 40})
