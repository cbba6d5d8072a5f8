import html
import math
import re
from pathlib import Path
from statistics import NormalDist

import pytest
import tomli
from pytest import approx

import projector
from support import BANGLADESH, column, csv_rows, last, toml, warned

MODERN = "modern_prevalence_pct"
NIGERIA = {"year": 2018, "tfr": 5.3, "prevalence_pct": 16.6, MODERN: 12.0}
STATE = {"year": 2020, "tfr": 1.8, "prevalence_pct": 60.7, "effectiveness": 0.92}
KOREA = {"year": 2023, "tfr": 0.72, "prevalence_pct": 82, "effectiveness": 0.85, "in_union_pct": 45}


def said(text):
    results = projector.run(projector.load(tomli.loads(text)))
    projector.brief(results, "brief.html", force=True)
    titles = [plot.labels.title for plot in projector.plots(results).values()]
    page = html.unescape(re.sub(r"<[^>]*>", " ", Path("brief.html").read_text(encoding="utf-8").partition("<body>")[2]))
    return [" ".join(part.split()) for part in (projector.summary(results), page, " ".join(titles))]


def test_nigerias_two_targets_do_not_agree(run):
    text = toml(NIGERIA, goals=[{"tfr": 4.0, "year": 2030}, {MODERN: 27, "year": 2030}])
    results, start = run(text), 1 - 1.08 * (0.9 * 0.12 + 0.7 * 0.046)
    tfr, needed = (
        5.3 * (1 - 1.08 * (0.9 * 0.27 + 0.7 * 0.046)) / start,
        ((1 - start * 4 / 5.3) / 1.08 - 0.7 * 0.046) / 0.009,
    )
    assert [results["goals"][1][key] for key in ("required", "prevalence_pct", MODERN, "tfr")] == approx(
        [31.6, 31.6, 27, tfr]
    )
    (pair,) = results["agreement"]
    assert (pair["verdict"], pair["tfr_shortfall"], pair["use_shortfall"]) == (
        "falls_short",
        approx(tfr - 4),
        approx(needed - 27),
    )
    for output in said(text)[:2]:
        assert all(words in output for words in ("4.39, which falls short of 4.00", "33.4%", "held at 4.6%"))


@pytest.mark.parametrize(
    ("level", "year", "verdicts"), [(66.5, 2020, ["agree"]), (75, 2020, ["goes_beyond"]), (75, 2021, [])]
)
def test_a_tfr_beside_any_method_use(run, level, year, verdicts):
    results = run(toml(goals=[{"tfr": 2.1, "year": 2020}, {"prevalence_pct": level, "year": year}]))
    assert [(pair["verdict"], round(pair["use_for_tfr_target"], 2)) for pair in results["agreement"]] == [
        (v, 66.78) for v in verdicts
    ]


def test_pakistans_demand_satisfied_is_within_reach(run):
    baseline = {"year": 2018, "tfr": 3.6, "prevalence_pct": 34.2, MODERN: 25.0, "unmet_need_pct": 17.3}
    (goal,) = run(toml(baseline, goals=[{"demand_satisfied_pct": 75, "year": 2030}], demand="fixed"))["goals"]
    assert (goal["verdict"], goal["required"]) == ("needs_change", approx(0.75 * 51.5 + 9.2))


@pytest.mark.parametrize(
    ("goal", "required"),
    [
        ({"solve_for": MODERN}, 27),
        ({"solve_for": MODERN, "growth": "all"}, 27),
        ({"growth": "all"}, 27 * 16.6 / 12),
        ({"limit": 32}, 31.6),
        ({"limit": 30}, None),
    ],
)
def test_required_and_limit_are_in_the_unit_of_solve_for(run, goal, required):
    (found,) = run(toml(NIGERIA, goals=[{MODERN: 27, "year": 2030} | goal]))["goals"]
    assert found["required"] == (required and approx(required))
    assert required or (found["best_at"], found["best"]) == approx((30, 25.4))


@pytest.mark.parametrize(
    ("baseline", "goal", "verdict", "is_plan"),
    [
        (STATE, {"tfr": 2.1, "aim": "at_most"}, "already_met", True),
        (STATE, {"tfr": 2.1}, "already_met", False),
        (STATE, {"tfr": 2.1, "aim": "exactly"}, "needs_change", False),
        (STATE, {"tfr": 1.8}, "already_met", True),
        (STATE, {"tfr": 1.6, "aim": "at_most"}, "needs_change", True),
        (STATE, {"tfr": 1.6, "aim": "at_least"}, "already_met", True),
        (STATE, {"tfr": 1.2, "aim": "at_most", "limit": 62}, "out_of_reach", True),
        (KOREA, {"tfr": 1.0}, "needs_change", False),
        (KOREA, {"tfr": 1.0, "aim": "at_least"}, "out_of_reach", False),
        (KOREA, {"tfr": 1.0, "aim": "at_least", "solve_for": "in_union_pct"}, "needs_change", True),
        (KOREA, {"tfr": 1.0, "aim": "at_least", "solve_for": "prevalence_pct"}, "needs_change", True),
        (NIGERIA, {MODERN: 10, "aim": "at_least"}, "already_met", True),
        (NIGERIA, {MODERN: 10}, "already_met", False),
    ],
)
def test_verdicts(run, baseline, goal, verdict, is_plan):
    results = run(toml(baseline, goals=[{"name": "A", "year": 2030} | goal]))
    assert (results["goals"][0]["verdict"], results["goals"][0]["is_plan"]) == (verdict, is_plan)
    if goal.get("aim") in ("at_most", "at_least") and (verdict == "already_met" or not is_plan):
        assert column(results, "prevalence_pct") == approx([baseline["prevalence_pct"]] * (2031 - baseline["year"]))


def test_a_scenario_that_adds_users_can_meet_a_target_by_itself(run):
    goal = {"name": "G", MODERN: 20, "aim": "at_least", "year": 2030, "scenario": "A"}
    results = run(toml(NIGERIA, [{"method_use_pct": {"implant": {2030: 10}}}], [goal]))
    assert (results["goals"][0]["verdict"], last(results, MODERN, "G")) == ("already_met", approx(22))


@pytest.mark.parametrize("aim", [None, "at_least"])
def test_no_output_offers_to_take_contraception_away(cli, write, aim):
    text = toml(KOREA, goals=[{"name": "Rise", "tfr": 1.0, "year": 2030, "aim": aim}], country="South Korea")
    summary, brief, plots = said(text)
    for output in (summary, brief, plots):
        assert "earlier marriage" in output and ("Is a rise meant?" in output) == (aim is None)
        assert not re.search(r"already|milestones|71\.6%", output)  # 71.6% would give a TFR of 1.0
    assert 'solve_for = "in_union_pct"' in summary
    cli("run", write(text), "--no-plots")
    assert {row["is_plan"] for row in csv_rows("outputs/plan/projection.csv") if row["scenario"] == "Rise"} == {"false"}


def test_areas_that_have_met_a_target_say_so_everywhere(cli, write):
    plan, table = (
        write(toml(STATE, goals=[{"tfr": 2.1, "year": 2030}])),
        write("place,tfr\nKerala,1.8\nBihar,3\n", "t.csv"),
    )
    assert re.search("Kerala .* already met", cli("run", plan, "--areas", table, "--no-plots").stdout)
    assert [row["verdict"] for row in csv_rows("outputs/plan/goals.csv")] == ["already_met", "needs_change"]


def test_the_chance_stands_beside_that_with_no_change_and_contradicts_nothing(run):
    baseline = {"year": 2022, "tfr": 3.4, "prevalence_pct": 62.5, "effectiveness": 0.9}
    text = toml(baseline, goals=[{"tfr": 2.9, "year": 2045, "limit": 64}])
    results = run(text)
    end, (goal,) = results["scenarios"]["baseline"][-1], results["goals"]
    spread = math.log(end["tfr_history_high"] / end["tfr_history"]) / NormalDist().inv_cdf(0.9)
    assert goal["chance_met_unchanged"] == approx(NormalDist(math.log(end["tfr_history"]), spread).cdf(math.log(2.9)))
    assert goal["verdict"] == "out_of_reach" and goal["chance_met"] > goal["chance_met_unchanged"] > 0.5
    for output in said(text)[:2]:
        assert "cannot be reached" not in output and re.search(r"\d in 10 if this path is delivered", output)


def test_a_dropped_path_and_an_empty_scenario_are_pointed_out(run):
    scenarios = [{"tfr": {2015: 2.4}}, {"name": "Empty"}, {"name": "Flat", "prevalence_pct": {2020: 55.8}}]
    results = run(toml(BANGLADESH, scenarios, [{"name": "G", "tfr": 2.1, "year": 2020, "scenario": "A"}]))
    assert warned(results, '"G"', 'does not follow the tfr of "A"')
    assert [name for name in results["scenarios"] if warned(results, f'"{name}"', "changes nothing")] == [
        "Empty",
        "Flat",
    ]


def test_a_fixed_demand_is_not_satisfied_by_enlarging_it(run):
    baseline = {"year": 2022, "tfr": 1.9, "prevalence_pct": 58.3, MODERN: 41.8, "unmet_need_pct": 12.4}
    goal = {"demand_satisfied_pct": 80, "year": 2030}
    switch = {"traditional_prevalence_pct": {2030: 8}}
    results = run(toml(baseline, [switch], [goal, goal | {"scenario": "A"}], demand="fixed"))
    held, switching = results["goals"]
    assert (held["verdict"], held["best"], held["best_at"]) == ("out_of_reach", approx(100 * 54.2 / 70.7), approx(70.7))
    assert switching[MODERN] == approx(0.8 * 70.7) and warned(results, "lowers traditional_prevalence_pct")


def test_an_answer_says_when_it_passes_demand_or_sets_its_scenario_aside():
    goal = {"tfr": 3.5, "year": 2030, "scenario": "A"}
    for output in said(toml(NIGERIA | {"unmet_need_pct": 19}, [{MODERN: {2030: 20}}], [goal]))[:2]:
        assert 'does not follow what "A" sets' in output[:1200] and "passes the demand of 2018" in output


@pytest.mark.parametrize(("sd", "most"), [(4, 1), (None, 5)])  # a wider curve reaches further into the teenage years
def test_late_marriage_does_not_multiply_teenage_unions(run, sd, most):
    japan = {"year": 2023, "tfr": 1.2, "in_union_pct": [0.3, 7, 33, 58, 69, 72, 72], "mean_age_at_marriage": 29.7}
    goal = {"name": "A", "tfr": 1.5, "aim": "at_least", "solve_for": "mean_age_at_marriage", "year": 2035}
    results = run(toml(japan | {"sd_age_at_marriage": sd}, goals=[goal]))
    shares = last(results, "in_union_pct")
    assert results["goals"][0]["required"] < 28 and shares[0] < most and shares[:6] == sorted(shares[:6])
