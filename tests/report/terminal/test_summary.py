"""The summary and warnings that a command prints."""

import re

import pytest

import projector
from support import BANGLADESH, toml


def test_the_summary_fits_a_screen_and_verbose_has_the_rest(cli, write):
    short, full = (cli("run", "kenya_2030", "--no-plots", *flag).stdout for flag in ([], ["--verbose"]))
    assert len(short.splitlines()) <= 24 and "Implied total fecundity" in full and "Implied" not in short
    three = {"year": 2022, "tfr": 3.9, "prevalence_pct": 36.3, "modern_prevalence_pct": 27.8}
    goal = {"tfr": 3.3, "year": 2030, "aim": "at_most"}
    assert cli("run", write(toml(three, goals=[goal], country="Ghana")), "--no-plots").stdout.count("Warning") <= 1
    assert "Warning" in cli("run", write(toml(BANGLADESH | {"prevalence_pct": 0.558})), "--no-plots").stdout


def test_a_sweep_s_title_says_what_the_target_takes(write):
    study = projector.load(write(toml(BANGLADESH)))
    sweep = projector.sweep(study, "prevalence_pct=50:80", "marriage_index=0.6:0.75", year=2020)
    lower = 100 * (1 - 2.1 / 2.7 * 0.75 / 0.6 * (1 - 1.08 * 0.88 * 0.558)) / (1.08 * 0.88)
    assert re.search(rf"about {lower:.1f}% if .* is 0.600, and about 66.8% if it is 0.750", projector.summary(sweep))


def test_with_only_a_country_s_name_the_summary_says_what_to_add(cli):
    cli("new", "--country", "Ghana")
    assert "To plan, add prevalence_pct" in cli("run", "ghana.toml", "--no-plots").stdout


@pytest.mark.parametrize(("injectable", "is_warned"), [(27.5, False), (20, True)])
def test_unlisted_traditional_use_is_no_warning_but_unlisted_modern_use_is(cli, write, injectable, is_warned):
    methods = {"pill": 20, "injectable": injectable}
    baseline = {"year": 2007, "tfr": 2.7, "prevalence_pct": 55.8, "modern_prevalence_pct": 47.5}
    printed = cli("run", write(toml(baseline | {"method_use_pct": methods})), "--no-plots").stdout
    assert "other_traditional" not in printed
    assert ("leave 7.5 points" in printed) is is_warned
