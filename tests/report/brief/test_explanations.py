"""What a brief explains, doubts or leaves out, according to its plan."""

import projector
from brief_checks import brief_text, pages
from projector.results.results import findings_of, published
from support import MORE_USE, PAKISTAN, toml

KOREA = {"year": 2023, "tfr": 0.72, "prevalence_pct": 82, "effectiveness": 0.85, "mean_age_at_marriage": 31.5}


def test_a_brief_on_raising_fertility_counts_births_and_doubts_its_chances(results_of):
    goal = {"tfr": 1.0, "aim": "at_least", "year": 2035, "solve_for": "mean_age_at_marriage"}
    results = results_of(toml(KOREA | {"modern_prevalence_pct": 70}, goals=[goal], country="South Korea"))
    text = brief_text(results)
    assert all(words in text for words in ("More births up to 2035", "weak guide", "its pace is not graded"))
    assert not any(words in text for words in ("modern users", "averted", "On its trend"))
    assert "Warning: No surveyed period starts" in projector.summary(results)


def test_a_dip_in_the_last_years_supplies_is_explained(results_of):
    baseline = PAKISTAN | {"in_union_pct": 62, "method_use_pct": {"implant": 25}}
    goal = {"modern_prevalence_pct": 45, "aim": "at_least", "year": 2025}
    results = results_of(
        toml(baseline, goals=[goal], country="Pakistan", methods={"implant": {"cost_per_acceptor": 18}})
    )
    assert brief_text(results).count("The figures for 2025 buy no further growth") == 2


def test_a_brief_from_a_name_says_what_it_lacks(cli):
    cli("new", "zambia.toml", "--country", "Zambia")
    text = brief_text(projector.run(projector.load("zambia.toml")))
    assert all(words in text for words in ("not a plan", "a projection, not a survey", "average of those countries"))


def test_a_brief_on_a_scenario_may_count_its_people_against_a_goal():
    results = projector.run(projector.load("kenya_2030.toml", changes={"impact.against": "TFR 3.0 by 2030"}))
    assert 'Counts of people are against "TFR 3.0 by 2030".' in brief_text(
        published(findings_of(results).led_by("FP2030 commitment"))
    )


def test_the_brief_does_not_explain_what_it_does_not_show(results_of):
    text = " ".join(
        pages(results_of(toml({"year": 2007, "tfr": 2.7, "prevalence_pct": 50, "effectiveness": 0.9}, [MORE_USE])))
    )
    assert [word for word in ("ostpartum", "strongest", "Dots are", "Diamonds") if word in text] == []
    assert "Contraception lowers fertility by 48.6%" in text


def test_a_translation_of_no_text_in_the_file_is_reported(results_of):
    results = results_of(
        toml(PAKISTAN, title="Plan", brief={"translations": {"fr": {"Plan": "Le plan", "Plna": "Rien"}}})
    )
    (warning,) = projector.brief(results, "brief.html", language="fr").warnings
    assert "Plna" in warning
