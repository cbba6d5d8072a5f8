"""A target for the population's growth. Niger's figures are approximately those of its 2012 DHS."""

from pathlib import Path

import pytest

import projector
from support import column, toml

NIGER = {"year": 2012, "tfr": 7.6, "prevalence_pct": 13.9, "modern_prevalence_pct": 12.2, "in_union_pct": 88.5}
GOAL = {"name": "Slower", "growth_rate_pct": 3.25, "aim": "at_most", "year": 2030}


def growth_in_the_last_year(people):
    return 100 * (people[-1] / people[-2] - 1)


@pytest.mark.parametrize("lever", ["prevalence_pct", "in_union_pct"])
def test_the_answer_projects_forward_to_the_target(run, lever):
    (goal,) = run(toml(NIGER, goals=[GOAL | {"solve_for": lever}], country="Niger"))["goals"]
    assert goal["verdict"] == "needs_change" and goal["unchanged_value"] > 3.5
    forward = run(toml(NIGER, [{lever: {2030: goal["required"]}}], country="Niger"))
    assert growth_in_the_last_year(column(forward, "population")) == pytest.approx(3.25, abs=1e-6)


def test_areas_can_share_it(write):
    areas = write("place,population,tfr,prevalence_pct\nCity,2000000,5.3,33\nRest,15000000,7.9,11\n", "areas.csv")
    plan = write(toml(NIGER, goals=[GOAL | {"across_areas": "points"}], country="Niger"))
    people = projector.run_areas(plan, areas).total.filter(scenario="Slower")["population"]
    assert growth_in_the_last_year(people) == pytest.approx(3.25, abs=1e-6)


def test_it_needs_a_population(refusal):
    assert "growth_rate_pct: this target needs a population" in refusal(toml(NIGER, goals=[GOAL]))


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("en", "To reach a population growth of 3.25% a year by 2030, contraceptive prevalence must rise from 13.9%"),
        ("fr", "un accroissement de la population de 3,25\u00a0% par an"),
    ],
)
def test_it_is_told_in_its_own_words(write, language, words):
    results = projector.run(projector.load(write(toml(NIGER, goals=[GOAL], country="Niger", language=language))))
    projector.brief(results, "brief.html")
    assert words in projector.summary(results) and words in Path("brief.html").read_text(encoding="utf-8")
