import numpy as np
import pytest
from pytest import approx
from scipy import special

from projector.model.names import MODEL_NAMES
from projector.spec.levers import LEVERS
from support import BANGLADESH, IN_UNION, baseline_for_every_model, column, last, toml, warned

SLOPE = 1.08 * 0.88 / 100
DEMAND = BANGLADESH | {"modern_prevalence_pct": 47.5, "unmet_need_pct": 16.8, "wanted_tfr": 1.9}
UNMET_SHARE = 16.8 / (100 - 55.8)  # of the women who use nothing


def prevalence_for(tfr):
    return (1 - tfr / 2.7 * (1 - SLOPE * 55.8)) / SLOPE


@pytest.mark.parametrize("model", MODEL_NAMES)
@pytest.mark.parametrize("seed", range(3))
def test_each_levers_solution_projected_forward_returns_its_target(run, seed, model):
    baseline = baseline_for_every_model(seed)
    first = run(toml(baseline, model=model))["scenarios"]["baseline"][0]
    keys = [key for key, lever in LEVERS.items() if key in first and not lever.is_mix] + ["method_mix_pct.pill"]
    targets = {f"{key} {factor}": (key, baseline["tfr"] * factor) for key in keys for factor in (0.998, 1.002, 0.06)}
    goals = [{"name": name, "tfr": tfr, "year": 2030, "solve_for": key} for name, (key, tfr) in targets.items()]
    solved = run(toml(baseline, goals=goals, model=model))

    levers = {name: key.partition(".")[0] for name, (key, _) in targets.items()}
    scenarios = [{"name": name, key: {2030: last(solved, key, name)}} for name, key in levers.items()]
    forward = run(toml(baseline, scenarios, model=model))
    for goal in solved["goals"]:
        assert goal["status"] == "solved" or goal["name"].endswith("0.06"), goal["name"]
        reached = goal["target_value"] if goal["status"] == "solved" else goal["best"]
        assert last(forward, scenario=goal["name"]) == approx(reached, abs=1e-9), goal["name"]
        assert goal["best"] is None or goal["target_value"] < goal["best"] < baseline["tfr"]


@pytest.mark.parametrize(
    ("given", "goal", "required"),
    [
        ({}, {"solve_for": "marriage_index"}, 0.75 * 2.1 / 2.7),
        ({}, {"solve_for": "insusceptibility_months"}, 24.3 * 2.7 / 2.1 - 18.5),
        ({}, {"solve_for": "effectiveness", "tfr": 2.5}, (1 - 2.5 / 2.7 * (1 - SLOPE * 55.8)) / 1.08 / 0.558),
        (
            {"in_union_pct": IN_UNION},
            {"solve_for": "in_union_pct"},
            2.1 / 2.7 * np.average(IN_UNION, weights=[679, 631, 588, 514, 380, 192, 60]),
        ),
        (
            {"effectiveness": None, "method_mix_pct": {"pill": 50, "withdrawal": 50}},
            {"solve_for": "method_mix_pct.iud", "tfr": 2.7 * (1 - 1.08 * 0.558 * 0.86) / (1 - 1.08 * 0.558 * 0.8)},
            40,
        ),
        (DEMAND, {"tfr": "wanted"}, prevalence_for(1.9)),
        (DEMAND, {"tfr": None, "modern_prevalence_pct": 57}, 57 + 8.3),
        (DEMAND, {"tfr": None, "modern_prevalence_pct": 57, "growth": "all"}, 57 * 55.8 / 47.5),
        (DEMAND, {"tfr": None, "unmet_need_pct": 10}, 100 - 10 / UNMET_SHARE),
        (DEMAND, {"tfr": None, "unmet_need_pct": 0}, 72.6),
        (DEMAND, {"tfr": None, "demand_satisfied_pct": 75}, (8.3 + 75 * UNMET_SHARE) / (1 - 0.75 * (1 - UNMET_SHARE))),
        (
            DEMAND,
            {"tfr": None, "demand_satisfied_pct": 75, "growth": "all"},
            75 * UNMET_SHARE / (47.5 / 55.8 - 0.75 * (1 - UNMET_SHARE)),
        ),
    ],
)
def test_closed_forms(run, given, goal, required):
    (result,) = run(toml(BANGLADESH | given, goals=[{"tfr": 2.1, "year": 2020} | goal]))["goals"]
    assert result["required"] == approx(required, abs=1e-8)


def test_a_lever_by_age_takes_one_logit_shift_and_keeps_to_its_limit(run):
    goal = {"name": "A", "tfr": 1.5, "year": 2020, "solve_for": "in_union_pct", "limit": 60}
    results = run(toml(BANGLADESH | {"in_union_pct": IN_UNION}, goals=[goal]))
    shifts = special.logit(np.array(last(results, "in_union_pct")) / 100) - special.logit(np.array(IN_UNION) / 100)
    assert np.ptp(shifts) < 1e-9 and results["goals"][0]["best_at"] == approx(60)


@pytest.mark.parametrize(
    ("scenario", "goal", "year"),
    [
        ({"prevalence_pct": {"change_per_year": 1}}, {}, 2007 + prevalence_for(2.1) - 55.8),
        ({"prevalence_pct": {2010: 70.8, 2012: 50, 2020: 80}}, {}, 2007 + (prevalence_for(2.1) - 55.8) / 5),
        ({"prevalence_pct": {2012: 70}, "shape": "step"}, {}, 2012),
        ({"tfr": {2019: 1.5}}, {}, 2013),
        ({"prevalence_pct": {2020: 60}}, {}, None),
        ({"prevalence_pct": {"change_per_year": 1}}, {"limit": 2015}, None),
    ],
)
def test_the_year_in_which_a_target_is_first_reached(run, scenario, goal, year):
    goal = {"tfr": 2.1, "solve_for": "year", "scenario": "A"} | goal
    results = run(toml(BANGLADESH, [scenario], [goal], end_year=2016))
    (result,) = results["goals"]
    assert result["required"] == (year and approx(year, abs=1e-8))
    assert year or result["best"] > 2.1
    assert warned(results, "after the projection ends") == ((year or 0) > 2016)


@pytest.mark.parametrize(("share", "limit"), [(0.6, None), (1.5, None), (1.5, 1)])
def test_a_package(run, share, limit):
    def tfr(part):
        return 2.7 * (1 - SLOPE * (55.8 + 8 * part)) / (1 - SLOPE * 55.8) * (0.75 - 0.05 * part) / 0.75

    scenario = {"prevalence_pct": {2020: 63.8}, "marriage_index": {2015: 0.70}}
    goal = {"name": "G", "tfr": tfr(share), "year": 2020, "solve_for": "package", "scenario": "A", "limit": limit}
    results = run(toml(BANGLADESH, [scenario], [goal]))
    (result,) = results["goals"]
    assert (result["best"], result["required"]) == ((approx(tfr(1)), None) if limit else (None, approx(share)))
    assert last(results, "marriage_index", "G") == approx(0.75 - 0.05 * (limit or share))


def test_a_path_of_tfr_solves_prevalence_in_every_year(run):
    results = run(toml(BANGLADESH, [{"tfr": {2009: 2.1, 2010: 0.1}, "marriage_index": {2009: 0.65}}]))
    assert column(results, "prevalence_pct") == approx(
        [55.8, prevalence_for(2.4 * 75 / 70), prevalence_for(2.1 * 75 / 65), 100]
    )
    assert warned(results, "no prevalence gives", "2010")


@pytest.mark.parametrize(("demand", "left"), [("fixed", 0), ("grows", UNMET_SHARE * (100 - prevalence_for(1.5)))])
def test_use_beyond_the_stated_demand_draws_a_warning(run, demand, left):
    results = run(toml(DEMAND, goals=[{"name": "A", "tfr": 1.5, "year": 2020}], demand=demand))
    assert last(results, "unmet_need_pct") == approx(left) and warned(results, '"A"', "passes the stated demand")


@pytest.mark.parametrize(
    ("scenario", "goal", "words"),
    [
        ({}, {"tfr": None}, "no target"),
        ({}, {"year": None}, "missing"),
        ({}, {"tfr": "wanted"}, "add wanted_tfr"),
        ({}, {"tfr": None, "unmet_need_pct": 5}, "add unmet_need_pct"),
        ({}, {"modern_prevalence_pct": 60}, "give one of"),
        ({}, {"tfr": None, "modern_prevalence_pct": 60, "solve_for": "marriage_index"}, "does not move with"),
        ({}, {"solve_for": "breastfeeding"}, "Did you mean breastfeeding_months?"),
        ({}, {"solve_for": "method_mix_pct.implants"}, "Did you mean implant?"),
        ({}, {"solve_for": "effectiveness", "limit": 95}, "Did you mean 0.95?"),
        ({}, {"solve_for": "package"}, "needs a scenario"),
        ({"tfr": {2020: 2}, "prevalence_pct": {2020: 60}}, {}, "Keep one"),
        ({"tfr": {2020: 2}, "contraception_index": {2020: 0.4}}, {}, "Keep one"),
    ],
)
def test_goals_that_cannot_be_posed(refusal, scenario, goal, words):
    message = refusal(
        toml(BANGLADESH | {"modern_prevalence_pct": 47.5}, [scenario], [{"tfr": 2.1, "year": 2020} | goal])
    )
    assert "1 problem" in message and words in message


def test_a_sweep_is_the_forward_model_on_a_grid(cli_json, write):
    plan = write(toml(scenarios=[{"insusceptibility_months": {2020: 1.5}, "prevalence_pct": {2020: 90}}]))
    grid = cli_json(
        "sweep", plan, "--x", "prevalence_pct=50:70:3", "--y", "marriage_index=0.6:0.8:5", "--scenario", "A"
    )["grid"]
    assert len(grid) == 15
    for point in grid:
        contraception = (1 - SLOPE * point["prevalence_pct"]) / (1 - SLOPE * 55.8)
        assert point["tfr"] == approx(2.7 * contraception * point["marriage_index"] / 0.75 * 24.3 / 20)


@pytest.mark.parametrize(
    ("y", "words"),
    [
        ("marriage_index=0:1:99999", "the limit is 1,000,000"),
        ("marriage_index=0:2", "0 to 1"),
        ("contraception_index=0.2:0.6", "cannot both move"),
        ("in_union_pct=50:60", "no baseline value"),
        ("marriage_index", "FROM:TO"),
    ],
)
def test_a_sweep_that_cannot_be_run(cli, write, y, words):
    result = cli("sweep", write(toml()), "--x", "prevalence_pct=50:70", "--y", y)
    assert result.exit_code == 2 and words in result.stderr


@pytest.mark.parametrize(("solve_for", "required"), [("year", 2007), ("package", 0)])
def test_a_target_that_is_already_passed_needs_nothing(run, solve_for, required):
    goal = {"tfr": 3, "year": 2020, "solve_for": solve_for, "scenario": "A"}
    assert run(toml(BANGLADESH, [{"prevalence_pct": {2020: 70}}], [goal]))["goals"][0]["required"] == required


@pytest.mark.parametrize("modern", [41.3, 44.9, 47.5, 48.1])
def test_an_unreachable_goal_stops_where_more_would_not_help(run, modern):
    baseline = DEMAND | {"modern_prevalence_pct": modern, "method_use_pct": {"pill": 30, "withdrawal": 3}}
    goals = [{"demand_satisfied_pct": 95, "year": 2030, "growth": "all"}]
    (goal,) = run(toml(baseline, goals=goals, demand="fixed"))["goals"]
    assert (goal["best"], goal["best_at"]) == approx((100 * modern / 55.8, 72.6))
