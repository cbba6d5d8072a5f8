"""Figures from the sources in docs/reference/methods.md."""

import pytest
from pytest import approx

import projector
from support import ASFR, IN_UNION, last, toml, warned


def example(name):
    return projector.run(projector.load(name)).to_dict()


def test_bangladesh_from_its_inputs():
    results = example("bangladesh_2020.toml")
    base = results["baseline"]
    assert base["contraception_index"] == approx(1 - 1.08 * 0.558 * 0.88)
    assert base["postpartum_index"] == approx(20 / 24.3)
    assert base["abortion_index"] == approx(2.7 / (2.7 + 0.4 * 1.558 * 0.18))
    assert (base["tfr_predicted"], base["total_fecundity_implied"]) == approx((4.26, 9.70), abs=0.005)
    assert base["phase"] == "IV"
    assert last(results, scenario="Programme expansion") == approx(2.197, abs=0.0005)
    assert results["goals"][0]["required"] == approx(66.78, abs=0.005)
    assert results["goals"][0]["change_per_year"] == approx((66.78 - 55.8) / 13, abs=0.001)
    assert warned(results, "9.7", "13 to 17")


def test_bangladesh_from_its_printed_indices():
    results = example("bangladesh_2020_printed.toml")
    assert results["baseline"]["effectiveness"] == approx(0.848, abs=0.0005)
    assert results["goals"][0]["required"] == approx(65.20, abs=0.005)


def test_kenya_meets_its_fp2030_goal_and_has_a_high_implied_fecundity():
    results = example("kenya_2030.toml")
    assert last(results, "modern_prevalence_pct", "FP2030 commitment") == approx(64, abs=0.01)
    assert results["baseline"]["total_fecundity_implied"] == approx(21, abs=0.5)
    assert warned(results, "outside union", "bongaarts-2015")


@pytest.mark.parametrize(("adjust", "index"), [(True, 0.744), (False, 0.637)])
def test_bangladesh_marriage_index_by_age(run, adjust, index):
    baseline = {"year": 2007, "asfr_per_1000": ASFR, "in_union_pct": IN_UNION, "adjust_teen_marital_rate": adjust}
    assert run(toml(baseline))["baseline"]["marriage_index"] == approx(index, abs=0.001)


@pytest.mark.parametrize(
    ("postpartum", "abortion", "contraception", "marriage", "tfr", "fecundity"),
    [
        (0.56, 0.97, 0.97, 0.72, 6.13, 16.16),
        (0.66, 0.84, 0.76, 0.58, 4.05, 16.57),
        (0.93, 1.00, 0.31, 0.61, 2.72, 15.47),
        (0.93, 0.95, 0.22, 0.57, 1.67, 15.07),
    ],
)
def test_korea_and_the_us(run, postpartum, abortion, contraception, marriage, tfr, fecundity):
    """Rodriguez (2017), table 1."""
    indices = {"postpartum_index": postpartum, "abortion_index": abortion, "contraception_index": contraception}
    results = run(toml({"year": 1970, "tfr": tfr, "marriage_index": marriage} | indices))
    assert results["baseline"]["total_fecundity_implied"] == approx(fecundity, abs=0.005)
    assert results["warnings"] == []


@pytest.mark.parametrize(
    ("tfr", "phase"), [(6.33, "I"), (6.0, "II"), (5.12, "II"), (4.5, "II"), (3.44, "III"), (3.0, "III"), (2.7, "IV")]
)
def test_transition_phases(run, tfr, phase):
    assert run(toml({"year": 2000, "tfr": tfr}))["baseline"]["phase"] == phase


def test_colombia_under_the_2015_model():
    """Rodriguez (2017)."""
    base = example("colombia_2010.toml")["baseline"]
    indices = [base[f"{name}_index"] for name in ("marriage", "contraception", "postpartum", "abortion")]
    assert indices == approx([0.653, 0.397, 0.717, 0.818], abs=0.0005)
    assert (base["tfr"], base["tfr_predicted"]) == approx((2.14, 2.34), abs=0.005)
