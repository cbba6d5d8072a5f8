"""What a path averts beyond the trend, the months that the accounts cover, and the words for both."""

import html
import random
from pathlib import Path

import pytest
import tomli
from pytest import approx

import projector
from projector.model.names import MODEL_NAMES
from stationary_population import BASE, WOMEN
from support import baseline_for_every_model, column, last, toml, warned

MODERN, BEYOND = "modern_prevalence_pct", "births_averted_beyond_trend"
MALAWI = {"year": 2012, "tfr": 5.7, "prevalence_pct": 46.1, MODERN: 42.2, "in_union_pct": 65.1}
PRICES = {"other_modern": {"cost_per_user": 7}}
ON_TREND = {"name": "Drift", MODERN: "trend"}
MORE = {MODERN: {2020: 68}}


def by_name(results):
    return {row["scenario"]: row for row in results["impact"]}


def plan(baseline, scenarios, survey=(), **top):
    surveys = (f"\n[[survey]]\nyear = {each['year']}\n{MODERN} = {each[MODERN]}\n" for each in survey)
    return toml(baseline, scenarios, **top) + "".join(surveys)


def malawi(scenarios, baseline=MALAWI, **top):
    return plan(baseline, scenarios, country="Malawi", methods=PRICES, **top)


@pytest.fixture
def brief(cli, write):
    def brief(text):
        assert cli("brief", write(text), "--format", "html").exit_code == 0
        return html.unescape(Path("outputs/plan/brief_en.html").read_text(encoding="utf-8"))

    return brief


def test_on_a_stationary_population_both_figures_have_a_closed_form(stationary):
    results = stationary(scenarios=[{MODERN: {2001: 40}}], methods={"pill": {"cost_per_user": 7}})
    (row,), points = results["impact"], 40 - results["trend"][-1][MODERN]
    index = 1 - 1.08 * (0.3 * 0.9 + 0.1 * 0.7)
    assert 0 < points < 10
    assert row[BEYOND] == approx(1000 * BASE["tfr"] * 1.08 * 0.9 * points / 100 / index)
    assert row["extra_cost_beyond_trend"] == approx(WOMEN * 0.6 * points / 100 * 7)


@pytest.mark.parametrize("model", MODEL_NAMES)
@pytest.mark.parametrize("seed", range(2))
def test_the_trend_is_the_same_path_however_it_is_asked_for(run, model, seed):
    uniform, baseline = random.Random(seed).uniform, baseline_for_every_model(seed)
    baseline["method_mix_pct"] = {"pill": 45, "implant": 30, "withdrawal": 25}
    modern, year = 0.75 * baseline["prevalence_pct"], baseline["year"]
    scenarios = [{MODERN: {year + 7: modern + uniform(-5, 15)}, "insusceptibility_months": {year + 4: 9}}, ON_TREND]
    top = {"country": "Ghana", "model": model, "survey": [{"year": year + 2, MODERN: modern + uniform(-3, 6)}]}
    top["methods"] = {"pill": {"cost_per_user": 8}, "implant": {"cost_per_acceptor": 19}}
    frozen, named, built_in = (
        by_name(run(plan(baseline, scenarios, impact={"against": against, "aborted_pct": 30}, **top)))
        for against in ("baseline", "Drift", "trend")
    )
    for rows in (frozen, named, built_in):
        assert rows["A"][BEYOND] == approx(named["A"]["births_averted"])
        assert rows["A"]["extra_cost_beyond_trend"] == approx(named["A"]["extra_cost"])
    assert frozen["Drift"][BEYOND] == approx(0, abs=1e-6)
    for name, row in named.items():
        assert built_in[name] == approx(row | {"against": "trend", "is_against_trend": True})


def test_a_scenario_named_trend_keeps_the_name(run):
    results = run(malawi([MORE, {"name": "trend", MODERN: {2020: 43}}], impact={"against": "trend"}))
    rows = by_name(results)
    births = sum(column(results, "births", "trend")) - sum(column(results, "births"))
    assert set(rows) == {"baseline", "A"} and not rows["A"]["is_against_trend"]
    assert rows["A"]["births_averted"] == approx(births) and rows["A"][BEYOND] < 0.9 * births


def test_with_no_modern_use_there_is_no_trend(run, refusal):
    baseline, more = {"year": 2012, "tfr": 5.7, "in_union_pct": 65.1}, [{"in_union_pct": {2020: 60}}]
    assert run(toml(baseline, more, country="Malawi"))["impact"][0][BEYOND] is None
    message = refusal(toml(baseline, more, country="Malawi", impact={"against": "trend"}))
    assert "1 problem" in message and "impact.against" in message and MODERN in message


@pytest.mark.parametrize(("surveys", "covered"), [([], 2027), ([{"year": 2016, MODERN: 58}], 2031)])
def test_there_is_no_figure_beyond_the_fitted_span(run, surveys, covered):
    top = {"survey": surveys}
    within, past = (run(malawi([MORE], end_year=year, **top)) for year in (covered, covered + 1))
    assert within["impact"][0][BEYOND] is not None and not warned(within, "averted beyond it")
    assert (past["impact"][0][BEYOND], past["impact"][0]["extra_cost_beyond_trend"]) == (None, None)
    assert warned(past, f"end the projection by {covered}")
    assert warned(run(malawi([MORE], end_year=covered + 1, impact={"against": "trend"}, **top)), "Do not quote")


def test_each_area_has_the_figure_of_its_own_run(run, write):
    own = {"North": (5.1, 52.0, 47.5), "South": (6.2, 31.0, 24.0)}
    rows = [f"{place},Malawi,{tfr},{use},{modern}" for place, (tfr, use, modern) in own.items()]
    table = write("\n".join([f"place,country,tfr,prevalence_pct,{MODERN}", *rows]), "areas.csv")
    areas = projector.run_areas(tomli.loads(malawi([MORE])), table).impact
    for place, (tfr, use, modern) in own.items():
        (alone,) = run(malawi([MORE], MALAWI | {"tfr": tfr, "prevalence_pct": use, MODERN: modern}))["impact"]
        assert areas.filter(place=place)[BEYOND].item() == approx(alone[BEYOND])


def test_the_accounts_keep_their_ratio_however_short_the_plan(run):
    step = [{MODERN: {2013: 72.3}}]
    rows = [run(malawi(step, end_year=year, impact={"aborted_pct": 16}))["impact"][0] for year in (2013, 2014, 2017)]
    ratios = [row["births_averted"] / row["unintended_births_averted"] for row in rows]
    assert ratios == approx([ratios[0]] * 3, rel=0.02)


def test_abortions_are_counted_to_mid_year_too(run):
    step, baseline = [{"abortions_per_1000": {2013: 40}}], MALAWI | {"abortions_per_1000": 25}
    rows = [run(malawi(step, baseline, end_year=year))["impact"][0] for year in (2013, 2015)]
    first, later = (row["births_averted"] / row["abortions_added_by_lever"] for row in rows)
    assert first == approx(later, rel=0.02)


@pytest.mark.parametrize(
    ("scenario", "top", "said", "unsaid"),
    [
        (MORE, {}, ["holds use at its level of 2012", "a programme can claim", "more than on the trend"], []),
        ({MODERN: {2020: 43}}, {}, ["falls short of the trend", "less than on the trend"], ["can claim"]),
        (MORE | {"in_union_pct": {2020: 58}}, {}, ["not only family planning"], ["can claim"]),
        (MORE, {"survey": [{"year": 2016, MODERN: 47}]}, ["Up to 2016 the trend follows"], ["can claim"]),
        (MORE, {"impact": {"against": "trend"}}, ['Against "The trend"', "more births"], ["Beyond the trend"]),
    ],
)
def test_the_brief_says_which_figure_is_which(brief, scenario, top, said, unsaid):
    text = brief(malawi([scenario], **top))
    assert [words for words in (*said, "not lives saved") if words not in text] == []
    assert [words for words in (*unsaid, "deaths averted", "five averted") if words in text] == []


def test_the_terminal_says_which_figure_is_which(cli, write):
    file = write(malawi([MORE, {"name": "B", MODERN: {2020: 43}}]))
    text = " ".join(cli("run", file, "--no-plots", "--verbose").stdout.split())
    said = ('against "If nothing changes"', "averted beyond the trend", "more births", "not lives saved")
    assert [words for words in said if words not in text] == []


@pytest.mark.parametrize(
    ("methods", "pill", "traditional"),
    [("spectrum", 0.937, 0.8185), ("bongaarts-2015", 0.9, 0.7), ("bongaarts-potter", 0.9, 0.7)],
)
def test_with_totals_alone_modern_methods_work_better_than_traditional_ones(run, methods, pill, traditional):
    baseline = {"year": 2017, "tfr": 3.6, "prevalence_pct": 34.2, MODERN: 25}
    switch = [{MODERN: {2030: 34.2}, "traditional_prevalence_pct": {2030: 0}}]
    results = run(toml(baseline, switch, effectiveness_set=methods))
    assert last(results) == approx(3.6 * (1 - 1.08 * 0.342 * pill) / (1 - 1.08 * (0.25 * pill + 0.092 * traditional)))
    assert not warned(results, "no better than traditional")
    own = run(
        toml(baseline, switch, effectiveness_set=methods, methods={"other_modern": {"effectiveness": traditional}})
    )
    assert last(own) == approx(3.6) and warned(own, "no better than traditional")
