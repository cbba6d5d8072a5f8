import pytest
from pytest import approx

from projector.model.names import MODEL_NAMES
from support import baseline_for_every_model, column, last, toml, warned

USE = {"pill": 9, "injectable": 14, "implant": 5, "withdrawal": 8, "periodic_abstinence": 4}
EFFECTIVENESS = {
    "pill": 0.9,
    "injectable": 0.9,
    "implant": 0.95,
    "iud": 0.95,
    "withdrawal": 0.7,
    "periodic_abstinence": 0.8,
}
BASELINE = {"year": 2020, "tfr": 4.5, "method_use_pct": USE}
MODERN, TRADITIONAL = "modern_prevalence_pct", "traditional_prevalence_pct"


def index(use):
    return 1 - 1.08 * sum(EFFECTIVENESS[name] * level for name, level in use.items()) / 100


def scaled(factor, *names):
    return {name: USE[name] * factor for name in names}


def at(level):
    return {2030: level}


@pytest.mark.parametrize(
    ("scenario", "changed"),
    [
        ({MODERN: at(42)}, scaled(1.5, "pill", "injectable", "implant")),
        ({TRADITIONAL: at(3)}, scaled(0.25, "withdrawal", "periodic_abstinence")),
        (
            {MODERN: at(42), "prevalence_pct": at(48)},
            scaled(1.5, "pill", "injectable", "implant") | scaled(0.5, "withdrawal", "periodic_abstinence"),
        ),
        ({"method_use_pct": {"implant": at(25), "iud": {"change_per_year": 0.2}}}, {"implant": 25, "iud": 2}),
        ({"method_mix_pct": {"implant": at(30)}}, scaled(0.8, *USE) | {"implant": 12}),
        ({"method_use_pct": {"implant": at(12)}, "prevalence_pct": at(40)}, scaled(0.8, *USE) | {"implant": 12}),
        ({"method_use_pct": {"implant": at(15)}, MODERN: at(61)}, scaled(2, "pill", "injectable") | {"implant": 15}),
        (
            {"method_mix_pct": {"implant": at(42.5)}, MODERN: at(68)},
            scaled(34 / 23, "pill", "injectable") | {"implant": 34},
        ),
        (
            {"method_mix_pct": {"withdrawal": at(8)}, MODERN: at(42)},
            scaled(1.5, "pill", "injectable", "implant") | {"withdrawal": 4},
        ),
        (
            {"method_mix_pct": at({"iud": 80, "withdrawal": 20}), MODERN: at(40)},
            scaled(0, *USE) | {"iud": 40, "withdrawal": 10},
        ),
    ],
)
def test_what_is_stated_is_met_and_the_rest_is_held(run, scenario, changed):
    results, expected = run(toml(BASELINE, [scenario], end_year=2030)), USE | changed
    found = {
        name: last(results, "prevalence_pct") * share / 100 for name, share in last(results, "method_mix_pct").items()
    }
    assert found == approx(dict.fromkeys(found, 0) | expected, abs=1e-9)
    assert last(results) == approx(4.5 * index(expected) / index(USE))
    assert not warned(results, "does not fit")


def test_a_stated_effectiveness_follows_the_modern_share(run):
    baseline = {"year": 2020, "tfr": 5, "prevalence_pct": 20, MODERN: 10, "effectiveness": 0.84}
    results = run(toml(baseline, [{MODERN: at(30)}, {"name": "B", MODERN: at(30), "effectiveness": at(0.9)}]))
    assert (last(results, "prevalence_pct"), last(results, "effectiveness")) == approx((40, 0.84 * 0.85 / 0.8))
    assert last(results, "effectiveness", "B") == approx(0.9)


def test_modern_use_alone_is_enough_for_a_baseline(run):
    results = run(toml({"year": 2020, "tfr": 5, MODERN: 10}, [{MODERN: at(30)}], uncertainty={"sd": {MODERN: 1}}))
    assert last(results) == approx(5 * (1 - 1.08 * 0.27) / (1 - 1.08 * 0.09))
    low, high = (5 * (1 - 1.08 * 0.27) / (1 - 1.08 * 0.009 * (10 + z)) for z in (-1.2816, 1.2816))
    assert (last(results, "tfr_low"), last(results, "tfr_high")) == approx((low, high), abs=0.003)
    assert last(results, TRADITIONAL) is None and warned(results, "Traditional use is unknown")


@pytest.mark.parametrize("left_out", ["prevalence_pct", MODERN, TRADITIONAL])
def test_any_two_totals_give_the_third(run, left_out):
    totals = {"prevalence_pct": 34.2, MODERN: 25, TRADITIONAL: 9.2}
    baseline = run(toml({"year": 2018, "tfr": 3.6} | totals | {left_out: None}))["baseline"]
    assert {key: baseline[key] for key in totals} == approx(totals)


def test_use_that_cannot_fit_says_so(run):
    results = run(
        toml(BASELINE, [{MODERN: at(95)}, {"name": "B", MODERN: at(30), "method_use_pct": {"implant": at(50)}}])
    )
    assert (last(results, MODERN), last(results, TRADITIONAL)) == approx((95, 5))
    assert warned(results, '"A"', "reaches 100") and warned(results, '"B"', "method_use_pct.implant does not fit")


@pytest.mark.parametrize(
    ("baseline", "scenario", "words"),
    [
        (BASELINE, {MODERN: at(40), TRADITIONAL: at(5), "prevalence_pct": at(50)}, "Keep two"),
        (BASELINE, {MODERN: at(40), "tfr": at(3)}, "Keep one"),
        (BASELINE, {MODERN: at(40), "contraception_index": at(0.5)}, "cannot both move"),
        (BASELINE, {"method_use_pct": {"pill": at(5)}, "method_mix_pct": {"pill": at(5)}}, "both a use and a share"),
        (BASELINE, {"method_use_pct": at({"pill": 5})}, "name each method"),
        (
            BASELINE,
            {"method_use_pct": {"implant": at(105)}},
            'line 7, scenario "A", method_use_pct.implant in 2030: 105',
        ),
        (BASELINE, {"method_mix_pct": {"implants": at(5)}}, "Did you mean implant?"),
        ({"year": 2020, "tfr": 5, MODERN: 10}, {TRADITIONAL: at(5)}, "no baseline value"),
        ({"year": 2020, "tfr": 5, "prevalence_pct": 20, MODERN: 10, TRADITIONAL: 4}, {}, "do not add up"),
    ],
)
def test_use_that_cannot_be_posed(refusal, baseline, scenario, words):
    message = refusal(toml(baseline, [scenario]))
    assert "1 problem" in message and words in message


def test_a_remainder_from_rounding_creates_no_method(run):
    baseline = {"year": 2020, "tfr": 4, "prevalence_pct": 26.5, "method_mix_pct": {"implant": 96.6, "withdrawal": 3.4}}
    small, real = (run(toml(baseline | {MODERN: level}))["baseline"]["method_mix_pct"] for level in (25.6, 25.7))
    assert (small["other_modern"], small["implant"]) == (0, approx(100 * 25.6 / 26.5))
    assert real["other_modern"] == approx(100 * (25.7 - 25.599) / 26.5)


def test_sweeps_and_areas_take_modern_use(cli_json, write):
    plan = write(toml(BASELINE, [{MODERN: at(42)}]))
    grid = cli_json("sweep", plan, "--x", f"{MODERN}=28:56:2", "--y", "method_use_pct.withdrawal=0:8:2")["grid"]
    assert grid[2]["tfr"] == approx(
        4.5 * index(USE | scaled(2, "pill", "injectable", "implant") | {"withdrawal": 0}) / index(USE)
    )
    area = cli_json("run", plan, "--areas", write(f"place,{MODERN}\nLow,14\n", "t.csv"))["areas"]["Low"]
    assert (column(area, "prevalence_pct")[0], last(area, "prevalence_pct")) == approx((26, 54))
    assert warned(area, f"no {TRADITIONAL}")


@pytest.mark.parametrize("model", MODEL_NAMES)
@pytest.mark.parametrize("seed", range(4))
def test_each_lever_and_target_solved_and_projected_forward_returns_the_target(run, seed, model):
    baseline = baseline_for_every_model(seed) | {"unmet_need_pct": 25}
    first = run(toml(baseline, model=model))["scenarios"]["baseline"][0]
    baseline["all_women_modern_prevalence_pct"] = 0.8 * first[MODERN]
    targets = {
        "tfr": 0.97 * baseline["tfr"],
        "prevalence_pct": first["prevalence_pct"] + 3,
        MODERN: first[MODERN] + 3,
        "all_women_modern_prevalence_pct": 0.8 * first[MODERN] + 2,
        "demand_satisfied_pct": first["demand_satisfied_pct"] + 4,
        "additional_modern_users": 1.5e6,
    }
    cases = [(key, lever) for key in targets for lever in (MODERN, "method_use_pct.implant")]
    cases += [("tfr", TRADITIONAL), (MODERN, "method_mix_pct.iud")]
    goals = [
        {"name": str(n), key: targets[key], "year": 2030, "solve_for": lever} for n, (key, lever) in enumerate(cases)
    ]
    solved = run(toml(baseline, goals=goals, model=model, country="Ghana"))

    def trajectory(goal):
        lever, _, method = goal["solve_for"].partition(".")
        return {"name": goal["name"], lever: {method: at(goal["required"])} if method else at(goal["required"])}

    forward = run(toml(baseline, map(trajectory, solved["goals"]), model=model, country="Ghana"))
    for goal in solved["goals"]:
        assert last(forward, goal["target"], goal["name"]) == approx(goal["target_value"], rel=1e-9), goal
    for row in (row for rows in forward["scenarios"].values() for row in rows):
        assert row[MODERN] + row[TRADITIONAL] == approx(row["prevalence_pct"])
        everyone = row["women_15_49"] * row["all_women_modern_prevalence_pct"] / 100
        assert (
            row["modern_users_in_union"] + row["modern_users_not_in_union"] == approx(everyone) == row["modern_users"]
        )
