import random
import re
from pathlib import Path

import polars as pl
import pytest
import tomli
from pytest import approx

import projector
from projector.model.names import MODEL_NAMES
from support import baseline_for_every_model, column, last, toml, warned

IMPACT = {"aborted_pct": 35, "unsafe_pct": 70, "needing_care_pct": 30, "maternal_deaths_per_100000": 350}
KENYA = {
    "year": 2022,
    "tfr": 3.4,
    "in_union_pct": [5.2, 47.2, 77.6, 80.7, 82.7, 78.1, 73.3],
    "method_use_pct": {"implant": 18.5, "injectable": 19.9, "pill": 8.1, "iud": 4.4, "other_traditional": 5.6},
}
NIGER = {
    "year": 2012,
    "asfr_per_1000": [206, 338, 326, 287, 221, 100, 49],
    "in_union_pct": [61, 90.5, 96, 96.5, 95.5, 93, 90],
}
LATER = {"in_union_pct": {2035: [10, 70, 96, 96.5, 95.5, 93, 90]}}


def random_plan(seed, model):
    uniform, baseline = random.Random(seed).uniform, baseline_for_every_model(seed)
    baseline["method_mix_pct"] = {"pill": 35, "implant": 25, "female_sterilization": 15, "withdrawal": 25}
    baseline["all_women_modern_prevalence_pct"] = 0.65 * baseline["prevalence_pct"]
    modern, abortions = 0.75 * baseline["prevalence_pct"], baseline["abortions_per_1000"]
    scenarios = [
        {"name": "More", "modern_prevalence_pct": {2028: modern + uniform(1, 15)}},
        {"name": "Less", "modern_prevalence_pct": {2028: modern * uniform(0.1, 0.9)}},
        {"name": "Abortion", "abortions_per_1000": {2028: abortions + uniform(1, 20)}},
        {"name": "Both", "extends": "More", "abortions_per_1000": {2024: abortions * uniform(0, 0.9)}},
        {"name": "Switch", "method_mix_pct": {"implant": {2022: uniform(0, 60)}}},
    ]
    methods = {"pill": {"discontinuation_pct": {2020: uniform(30, 60), 2026: uniform(5, 30)}}}
    sources = {2021: {"public": 70, "private": 30}, 2025: {"public": 40, "ngo": 60}}
    top = {"country": "Ghana", "impact": IMPACT, "methods": methods, "programme": {"source_mix_pct": sources}}
    return projector.run(projector.load(tomli.loads(toml(baseline, scenarios, model=model, **top))))


@pytest.mark.parametrize("model", MODEL_NAMES)
@pytest.mark.parametrize("seed", range(3))
def test_accounts_add_up_signs_follow_causes_and_flows_balance(seed, model):
    results = random_plan(seed, model)
    impact = {row["scenario"]: row for row in results.impact.to_dicts()}
    for name, row in impact.items():
        parts = row["unintended_births_averted"] + row["abortions_averted"] + row["miscarriages_averted"]
        assert parts == approx(row["unintended_pregnancies_averted"], abs=1e-3)
        own, reference = (results.projection.filter(scenario=path) for path in (name, "baseline"))
        for total, key in (("births_averted", "births"), ("child_deaths_averted", "deaths_under_5")):
            assert row[total] == approx((reference[key] - own[key]).sum())
        by_use = own["pregnancies_averted_by_use"] - reference["pregnancies_averted_by_use"]
        assert row["unintended_pregnancies_averted"] == approx(by_use.sum() - by_use[-1] / 2, abs=1e-3)  # to mid-year
        assert sorted([row["births_averted"], row["unintended_births_averted"]]) == [
            row["births_averted_low"],
            row["births_averted_high"],
        ]

    for key in (key for key in impact["More"] if "_averted" in key and "trend" not in key and "total" not in key):
        assert impact["More"][key] > 0 > impact["Less"][key], key
    more_abortion = impact["Abortion"]
    assert (
        more_abortion["births_averted"]
        > 0
        > max(more_abortion[f"{key}_averted"] for key in ("abortions", "unsafe_abortions", "post_abortion_cases"))
    )
    assert {
        impact[name][f"maternal_deaths_averted{by}"] for name in ("Abortion", "Both") for by in ("", "_by_use")
    } == {None}

    flows = results.programme.group_by("scenario", "method", "year").agg(pl.col("users", "acceptors", "leavers").sum())
    for rows in flows.sort("year").partition_by("scenario", "method"):
        assert (rows["acceptors"] - rows["leavers"]).to_list()[:-1] == approx(
            rows["users"].diff().to_list()[1:], abs=1e-3
        )
        assert min(rows["acceptors"].min(), rows["leavers"].min()) >= 0


def test_kenya_is_within_a_tenth_of_its_reported_figures():
    """FP2030's figures for 2021, as the press reported them."""
    first = projector.run(projector.load("kenya_2030")).projection.row(0, named=True)
    assert (first["modern_users"], first["pregnancies_averted_by_use"]) == approx((6.1e6, 2.34e6), rel=0.1)


@pytest.mark.parametrize(
    ("country", "years", "credit"), [("India", 24, 13), ("Nepal", 24, 13), ("Bangladesh", 24, 13), ("Peru", 15, 10)]
)
def test_a_sterilized_woman_is_a_user_until_fifty(run, country, years, credit):
    baseline = {"year": 2015, "tfr": 2.2, "in_union_pct": [16.9, 66.9, 89.5, 93.6, 92.3, 89.8, 86.4]}
    now, then = run(toml(baseline | {"method_use_pct": {"female_sterilization": 36}}, country=country, end_year=2016))[
        "programme"
    ]
    assert (now["acceptors"], now["cyp"]) == approx(
        (then["users"] - now["users"] * (1 - 1 / years), credit * now["acceptors"])
    )
    assert country != "India" or now["acceptors"] == approx(5.3e6, rel=0.02)


def test_later_marriage_takes_births_from_the_ages_where_marriage_falls(run):
    results = run(toml(NIGER, [LATER], country="Niger"))
    rates = last(results, "asfr_per_1000")
    assert rates[2:] == approx(NIGER["asfr_per_1000"][2:], rel=0.005) and sum(rates) / 200 == approx(last(results))
    assert results["impact"][0]["births_averted"] == approx(4.2e6, rel=0.02)


@pytest.mark.parametrize("model", ["bongaarts-1983", "stover-1998"])
@pytest.mark.parametrize("rates", [NIGER["asfr_per_1000"], None], ids=["own pattern", "the UN's"])
@pytest.mark.parametrize(
    ("shares", "lever"), [(NIGER["in_union_pct"], LATER), (88, {"mean_age_at_marriage": {2035: 21}})]
)
def test_in_a_young_population_later_marriage_averts_more_than_its_tfr_alone(run, model, rates, shares, lever):
    baseline = NIGER | {
        "tfr": 7.6,
        "asfr_per_1000": rates,
        "in_union_pct": shares,
        "mean_age_at_marriage": 17,
        "sexually_active_pct": 85,
    }
    results = run(toml(baseline, [lever], country="Niger", model=model, end_year=2026))
    births, tfr = (column(results, key)[10] / column(results, key, "baseline")[10] for key in ("births", "tfr"))
    assert births < tfr - 0.005


def test_an_index_of_abortion_stands_for_abortions_too(run):
    baseline = KENYA | {"total_abortion_rate": 1.2}
    by_rate = run(toml(baseline, [{"total_abortion_rate": {2030: 2}}], country="Kenya"))
    by_index = run(toml(baseline, [{"abortion_index": {2030: last(by_rate, "abortion_index")}}], country="Kenya"))
    assert by_index["impact"][0]["abortions_averted"] == approx(by_rate["impact"][0]["abortions_averted"])
    assert by_rate["impact"][0]["abortions_averted"] < -1e6


def test_the_two_accounts_never_read_as_one_chain(cli, write):
    scenarios = [
        {"modern_prevalence_pct": {2030: 60}},
        {"name": "B", "abortions_per_1000": {2030: 68}},
        {"name": "C", "extends": "A", "in_union_pct": {"change_per_year": -0.3}},
    ]
    file = write(toml(KENYA | {"abortions_per_1000": 48}, scenarios, country="Kenya", impact=IMPACT))
    summary = " ".join(cli("run", file, "--no-plots", "--verbose").stdout.split())
    assert re.search(r"A [\d.]+ million [\d.]+ million [\d,. a-z]+ to [\d.]+ million [\d,. a-z]+ B ", summary)
    assert all(
        words in summary
        for words in ("two methods differ", "more abortions", "Maternal deaths are left out", "A single figure")
    )
    cli("brief", file, "--format", "html")
    points = re.findall(r"<li>(.*?)</li>", Path("outputs/plan/brief_en.html").read_text(encoding="utf-8"))
    (model,), (users,) = (
        [point for point in points if point.startswith(start)] for start in ("The fertility model", "Separately")
    )
    assert "pregnancies" not in model and "under five" in model and "miscarriages" in users


def test_acceptors_with_no_discontinuation_are_labelled_as_net_growth(run):
    results = run(toml(KENYA, country="Kenya", methods={"pill": {"discontinuation_pct": 0.4}}))
    kinds = {row["method"]: row["acceptors_are"] for row in results["programme"]}
    assert [kinds[name] for name in ("pill", "injectable", "implant")] == ["starters", "net_growth", "starters"]
    assert warned(results, "Did you mean 40?")


def test_a_method_of_the_users_own_has_a_failure_rate(run):
    baseline = KENYA | {"method_use_pct": {"ring": 10}}
    for failure, expected in ((None, 0.42 - 0.08), (3, 0.39)):
        results = run(
            toml(baseline, country="Kenya", methods={"ring": {"effectiveness": 0.92, "failure_pct": failure}})
        )
        assert last(results, "pregnancies_averted_by_use", "baseline") == approx(
            expected * last(results, "users", "baseline")
        )
        assert warned(results, "no failure_pct for ring") == (failure is None)


def test_age_groups_keep_their_names_as_text(cli, cli_json, write):
    names = ["\u00c9cole; =1+1", "Everybody"]
    file = write(toml(KENYA, country="Kenya") + f'[population.groups]\n"{names[0]}" = [6, 11]\n{names[1]} = [0, 120]\n')
    (row,) = cli_json("run", file)["scenarios"]["baseline"]
    assert list(row["groups"]) == names and row["groups"]["Everybody"] == approx(row["population"])
    assert f'"groups_{names[0]}"' in Path("outputs/plan/projection.csv").read_text(encoding="utf-8-sig")
    assert cli("brief", file, "--format", "xlsx", "--format", "pdf").exit_code == 0


@pytest.mark.parametrize(
    ("top", "words"),
    [
        ({"methods": {"implant": {"discontinuation_pct": 20}}}, "years_of_use already say"),
        ({"methods": {"pill": {"discontinuation_pct": 100}}}, "0 to 99"),
        ({"methods": {"pill": {"discontinuation_pct": {2025: 40, "soon": 20}}}}, "each of some years"),
        ({"methods": {"pill": {"discontinuation_pct": {}}}}, "each of some years"),
        ({"methods": {"pill": {"cyp_per_acceptor": 1}}}, "no units_per_year"),
        ({"methods": {"withdrawal": {"failure_pct": 14}}}, "modern methods only"),
        ({"programme": {"source_mix_pct": {2025: {"public": 60}}}}, "source_mix_pct in 2025: the sources add up to 60"),
        ({"population": {"groups": {"School": [11, 6]}}}, "groups.School: [11, 6] is not a first and a last age"),
        ({"population": {"groups": {"School": [6.5, 11]}}}, "not a first and a last age"),
    ],
)
def test_bad_input(refusal, top, words):
    message = refusal(toml(KENYA, country="Kenya", **top))
    assert "1 problem" in message and words in message


@pytest.mark.parametrize(("rate", "is_too_many"), [(2, True), (48, False)])
def test_averting_more_abortions_than_there_are_draws_a_warning(run, rate, is_too_many):
    more = {"modern_prevalence_pct": {2024: 66}}
    results = run(toml(KENYA | {"abortions_per_1000": rate}, [more], country="Kenya", impact=IMPACT))
    assert warned(results, "more abortions than") == is_too_many


@pytest.mark.parametrize("traditional", [0, 5.6])
def test_switching_from_traditional_methods_draws_a_warning(run, traditional):
    more = {"modern_prevalence_pct": {2030: 60}, "traditional_prevalence_pct": {2030: traditional}}
    assert warned(run(toml(KENYA, [more], country="Kenya")), "replaces traditional use") == (traditional == 0)


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        ({"impact": {"aborted_pct": 0.3}}, "impact.aborted_pct is 0.3%. Did you mean 30?"),
        ({"programme": {"inflation_pct": 0.03}}, "Did you mean 3?"),
        ({"methods": {"injectable": {"failure_pct": 97}}}, "more than become pregnant with no method"),
        ({"methods": {"implant": {"cyp_per_acceptor": 3.8}}}, "give years_of_use too"),
        ({"programme": {"source_mix_pct": {2022: {"public": 100}, 2030: {"Public": 100}}}}, "two sources"),
    ],
)
def test_a_likely_slip_in_the_programme_is_named(run, slip, words):
    assert warned(run(toml(KENYA, country="Kenya", **slip)), words)
