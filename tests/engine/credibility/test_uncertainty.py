import pytest
from pytest import approx
from scipy import stats

from projector.engine.credibility import uncertainty
from projector.model.names import MODEL_NAMES
from projector.spec.levers import INPUTS
from support import BANGLADESH, baseline_for_every_model, column, last, toml, warned

GOAL = {"name": "G", "tfr": 2.1, "year": 2020}
SLOPE, Z = 1.08 * 0.88 / 100, stats.norm.ppf(0.9)


def required_from(tfr):
    return (1 - 2.1 / tfr * (1 - SLOPE * 55.8)) / SLOPE


def drawn(run, sd, baseline=BANGLADESH, goal=GOAL, **settings):
    return run(
        toml(baseline, [{"prevalence_pct": {2020: 65}}], [goal], uncertainty={"draws": 40_000, "sd": sd} | settings)
    )


def test_percentiles_match_the_closed_form(run, monkeypatch):
    monkeypatch.setattr(uncertainty, "_VALUES_AT_A_TIME", 150_000)
    results = drawn(run, {"tfr": 0.1, "insusceptibility_months": 1})
    low, high, (goal,) = 2.7 - 0.1 * Z, 2.7 + 0.1 * Z, results["goals"]
    assert column(results, "tfr_low") == approx([tfr * low / 2.7 for tfr in column(results, "tfr")], abs=0.003)
    assert last(results, "tfr_high", "G") == approx(2.1 * high / 2.7, abs=0.003)
    assert (goal["required_low"], goal["required_high"]) == approx((required_from(low), required_from(high)), abs=0.05)
    first, second = results["sensitivity"]
    assert (first["input"], second["low"], second["high"]) == (
        "tfr",
        approx(goal["required"]),
        approx(goal["required"]),
    )


def test_unreachable_draws_are_counted_and_not_dropped(run):
    (goal,) = drawn(run, {"tfr": 0.1}, goal=GOAL | {"limit": required_from(2.75)})["goals"]
    assert goal["unreachable_share"] == approx(stats.norm.sf(0.5), abs=0.01)
    assert (goal["required_low"], goal["required_high"]) == (approx(required_from(2.7 - 0.1 * Z), abs=0.05), None)


def test_the_seed_decides_the_result(run):
    first, again, other = (drawn(run, {"tfr": 0.1}, draws=100, seed=seed) for seed in (1, 1, 2))
    assert first == again != other


def test_draws_stay_in_range(run):
    results = drawn(run, {"tfr": 5})
    expected = stats.truncnorm.ppf([0.1, 0.9], (0.1 - 2.7) / 5, (15 - 2.7) / 5, 2.7, 5)
    assert (column(results, "tfr_low")[0], column(results, "tfr_high")[0]) == approx(expected, abs=0.1)


def test_impossible_baselines_are_left_out_with_a_warning(run):
    results = drawn(run, {"prevalence_pct": 5}, BANGLADESH | {"prevalence_pct": 90, "effectiveness": 1})
    assert warned(results, "draws give a baseline that the model cannot start from")


@pytest.mark.parametrize("model", MODEL_NAMES)
@pytest.mark.parametrize("use", [{}, {"method_mix_pct": None, "method_use_pct": {"pill": 8, "withdrawal": 2}}])
def test_a_tiny_deviation_in_any_key_leaves_the_central_result(run, model, use):
    baseline = baseline_for_every_model(0) | use | {"unmet_need_pct": 10}
    known = run(toml(baseline, model=model))["baseline"] | use
    sd = {key: {"pill": 1e-7} if INPUTS[key].is_by_method else 1e-7 for key in INPUTS if known.get(key) is not None}
    if "exposed_method_mix_pct" in sd:
        sd["exposed_method_mix_pct"] = {"pill": [1e-7] * 7}
    goals = [{"name": "A", "tfr": 0.8 * baseline["tfr"], "year": 2030}]
    for some in (sd, {key: value for key, value in sd.items() if baseline.get(key) is not None}):
        results = run(toml(baseline, goals=goals, model=model, uncertainty={"draws": 20, "sd": some}))
        required = results["goals"][0]["required"]
        assert [row[end] for row in results["sensitivity"] for end in ("low", "high")] == approx(
            [required] * 2 * len(some), abs=1e-3
        )
        assert column(results, "tfr_low") == approx(column(results, "tfr"), abs=1e-4)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"draws": 10**9, "sd": {"tfr": 0.1}}, "limit of 2,000,000"),
        ({"sd": {"tfr": -1}}, "out of range"),
        ({"sd": {"prevalance_pct": 1}}, "Did you mean prevalence_pct?"),
        ({"sd": {"breastfeeding_months": 1}}, "no breastfeeding_months"),
        ({"draws": 100}, "missing"),
    ],
)
def test_bad_settings(refusal, settings, words):
    message = refusal(toml(uncertainty=settings))
    assert "1 problem" in message and words in message
