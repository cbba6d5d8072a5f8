import pytest

from projector.problems import nearest
from support import BANGLADESH, toml


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (toml(BANGLADESH | {"modern_prevalence_all_women_pct": 30}), "give all_women_modern_prevalence_pct"),
        (toml(BANGLADESH | {"method_use_pct": {"sterilisation": 5}}), "female_sterilization or male_sterilization"),
        (toml(BANGLADESH | {"method_use_pct": {"female_sterilisation": 5}}), "Write female_sterilization."),
        (toml(impact={"child_deaths_per_100000": 4000}), "life table"),
        (toml(impact={"neonatal_deaths_per_100000": 4000}), "life table"),
        (toml(BANGLADESH | {"mcpr": 47.5}), "among all women it is"),
        (toml(BANGLADESH | {"tar": 0.2}), "total_abortion_rate"),
        (toml(programme={"all_women_modern_prevalence_pct": 40}), "belongs under [baseline]"),
        (toml(country="Republic of Narnia"), "Give its name or ISO code"),
    ],
    ids=lambda value: "" if "[baseline]\n" in value else value,
)
def test_another_thing_is_explained_and_never_offered_as_a_slip(refusal, text, words):
    message = refusal(text)
    assert words in message and "Did you mean" not in message


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("trf", "tfr"),
        ("Prevalance PCT", "prevalence_pct"),
        ("prevalence", "prevalence_pct"),
        ("plan_c", None),
        ("modern_prevalence_pct", None),
    ],
)
def test_slips(typed, meant):
    assert nearest(typed, ["tfr", "prevalence_pct", "plan_a", "plan_b"]) == meant


def test_a_surveys_two_years(run, refusal):
    assert run(toml(BANGLADESH | {"year": "2023-24"}))["baseline"]["year"] == 2023
    assert 'write "2023-24"' in refusal("[baseline]\nyear = 2023-24\ntfr = 4.8\n")
    assert "not a year" in refusal(toml(BANGLADESH | {"year": "2023-05"}))
