"""How scenarios are ranked and compared where there is no goal."""

from pytest import approx

import projector
from brief_checks import brief_text, pages
from projector.analysis.worth import worths
from projector.results.results import findings_of
from support import BANGLADESH, LONGER, MORE_USE, PAKISTAN, toml

UNIONS = {"in_union_pct": [13.5, 48.6, 77, 88, 91, 90, 88], "mean_age_at_marriage": 23.2}
SHORTER = {"name": "Shorter", "insusceptibility_months": {2020: 3}}


def test_with_no_goal_scenarios_are_ranked_by_their_worth_in_prevalence(results_of):
    results = results_of(toml(BANGLADESH, [MORE_USE, SHORTER, LONGER]))

    def worth(months):
        return 100 * (1 - (1 - 1.08 * 0.88 * 0.558) * (18.5 + 5.8) / (18.5 + months)) / (1.08 * 0.88) - 55.8

    assert list(worths(findings_of(results)).items()) == [
        ("Longer", approx(worth(10))),
        ("More use", approx(4.2)),
        ("Shorter", approx(worth(3))),
    ]
    for text in (" ".join(pages(results)[:2]), projector.summary(results)):
        assert 'Of 3 scenarios, "Longer" lowers the TFR most' in text and f"+{worth(10):.1f}" in text


def test_where_fertility_is_low_the_largest_rise_leads_and_no_worth_is_invented(results_of):
    scenarios = [{"name": f"Up to {level}", "in_union_pct": {2030: level}} for level in (45, 50)]
    results = results_of(toml({"year": 2020, "tfr": 0.8, "in_union_pct": 40}, scenarios))
    assert '"Up to 50" raises the TFR most: from 0.80 in 2020 to 1.00' in projector.summary(results)
    assert "orth" not in pages(results)[0]


def test_scenarios_are_ranked_in_people_and_later_marriage_shows_its_unions(results_of):
    scenarios = [
        {"name": "Later", "mean_age_at_marriage": {2040: 25.2}},
        {"name": "Use", "modern_prevalence_pct": {2040: 30}},
    ]
    results = results_of(
        toml(PAKISTAN | UNIONS, scenarios, country="Pakistan", population={"groups": {"School": [5, 9]}})
    )
    text = brief_text(results)
    assert all(words in text for words in ("Change: School", "Fewer births up to 2040", "from 13.5% to"))
    assert "More modern users" not in text


def test_scenarios_are_compared_in_people_too(results_of):
    groups = {"groups": {"School": [6, 11]}}
    results = results_of(toml(BANGLADESH, [MORE_USE, LONGER], country="Bangladesh", population=groups))
    second = pages(results)[1]
    for deaths in results.impact["child_deaths_averted"]:
        assert f"{float(f'{deaths:.3g}'):,.0f}" in second.partition("School")[2]
