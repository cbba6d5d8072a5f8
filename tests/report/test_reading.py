"""What a director meets first: page one, the terminal's screen, and each plot's one message."""

import os
import re
import subprocess
import sys
from pathlib import Path

import docx
import pypdf
import pytest
from pytest import approx

import projector
from plot_checks import drawn_texts
from projector.analysis.worth import with_worth
from projector.report.charts.paths import tfr_chart
from projector.report.charts.plan import plan_chart
from projector.sources.examples import example_names
from support import BANGLADESH, toml

MORE_USE = {"name": "More use", "prevalence_pct": {2020: 60}}
LONGER = {"name": "Longer", "insusceptibility_months": {2020: 10}}
SHORTER = {"name": "Shorter", "insusceptibility_months": {2020: 3}}
KEY_OR_COMMAND = re.compile(r"\w*[a-z]_[a-z]\w*|projector (?:run|check|brief)|--\w+|bongaarts-\d+|\w+\.csv|[Hh]istory")


@pytest.fixture
def results_of(write):
    return lambda text: projector.run(projector.load(write(text)))


def pages(results, **options):
    projector.brief(results, "brief.pdf", **options)
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader("brief.pdf").pages]


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("name", example_names(".toml"))
def test_the_decision_fits_page_one_and_no_page_names_a_key_or_a_command(name, language):
    texts = pages(projector.run(projector.load(name)), language=language)
    assert {"en": "is the number of children", "fr": "est le nombre d"}[language] in texts[0]
    assert len(texts) <= 4 and KEY_OR_COMMAND.findall(" ".join(texts)) == []


def test_a_goal_on_modern_use_is_shown_in_its_own_unit_with_what_is_now_needed():
    results = projector.run(projector.load("nigeria_2030"))
    chart = plan_chart(results, "Modern use of 27% by 2030")
    assert [line.label for line in chart.lines] == ["The plan", "Needed from the last survey", "The trend", "Target"]
    assert (chart.key, chart.surveys[-1], chart.lines[1].points[1]) == (
        "modern_prevalence_pct",
        (2023, 15.3),
        (2024, approx(15.3 + 11.7 / 7)),
    )
    first = pages(results)[0]
    for words in (
        "Behind on",
        "Target for 2030: modern use",
        "15.3 17.0 18.6",
        "On track for a TFR of 4.00",
        "do not agree",
    ):
        assert words in first


def test_with_no_goal_scenarios_are_ranked_by_their_worth_in_prevalence(results_of):
    results = results_of(toml(BANGLADESH, [MORE_USE, SHORTER, LONGER]))

    def worth(months):
        return 100 * (1 - (1 - 1.08 * 0.88 * 0.558) * (18.5 + 5.8) / (18.5 + months)) / (1.08 * 0.88) - 55.8

    assert [(row["scenario"], row["worth"]) for row in with_worth(results)] == [
        ("Longer", approx(worth(10))),
        ("More use", approx(4.2)),
        ("Shorter", approx(worth(3))),
    ]
    for text in (pages(results)[0], projector.summary(results)):
        assert 'Of 3 scenarios, "Longer" lowers the TFR most' in text and f"+{worth(10):.1f}" in text


def test_where_fertility_is_low_the_largest_rise_leads_and_no_worth_is_invented(results_of):
    scenarios = [{"name": f"Up to {level}", "in_union_pct": {2030: level}} for level in (45, 50)]
    results = results_of(toml({"year": 2020, "tfr": 0.8, "in_union_pct": 40}, scenarios))
    assert '"Up to 50" raises the TFR most: from 0.80 in 2020 to 1.00' in projector.summary(results)
    assert "orth" not in pages(results)[0]


def test_page_one_says_what_else_the_goal_counts_on():
    study = projector.load("bangladesh_2020", changes={'goal."Replacement by 2020"': None})
    assert (
        "share in union (ages 15-19: 20.0%; ages 20-24: 70.0%; ages 25-29: 89.0% in 2020)"
        in pages(projector.run(study))[0]
    )


def test_the_brief_does_not_explain_what_it_does_not_show(results_of):
    text = " ".join(
        pages(results_of(toml({"year": 2007, "tfr": 2.7, "prevalence_pct": 50, "effectiveness": 0.9}, [MORE_USE])))
    )
    assert [word for word in ("ostpartum", "strongest", "Dots are", "Diamonds") if word in text] == []
    assert "Contraception lowers fertility by 48.6%" in text


def test_word_has_the_headline_box_and_page_numbers(results_of):
    projector.brief(results_of(toml(BANGLADESH, [MORE_USE])), "brief.docx")
    word = docx.Document("brief.docx")
    assert word.styles["Answer"].element.xpath(".//w:pBdr/following-sibling::w:shd/@w:fill") == ["EAF3F9"]
    assert word.sections[0].footer._element.xpath(".//w:fldSimple/@w:instr") == ["PAGE", "NUMPAGES"]


def test_identical_paths_are_drawn_once_and_a_distant_replacement_line_not_at_all(results_of):
    twins = [MORE_USE, MORE_USE | {"name": "Twin"}, LONGER]
    labels = [line.label for line in tfr_chart(results_of(toml(BANGLADESH | {"tfr": 5.5}, twins))).lines]
    assert labels == ["If nothing changes", "More use / Twin", "Longer", "By experience elsewhere"]


def test_a_flat_line_or_panel_is_left_out(results_of):
    plots = projector.plots(results_of(toml(BANGLADESH, [LONGER])))
    assert "prevalence" not in plots
    texts = " ".join(drawn_texts(plots["indices"]))
    assert f"lowers fertility by up to {100 * (1 - 24.3 / 28.5):.1f}%" in texts and "ontraception" not in texts


def test_a_sweep_s_title_says_what_the_target_takes(write):
    study = projector.load(write(toml(BANGLADESH)))
    sweep = projector.sweep(study, "prevalence_pct=50:80", "marriage_index=0.6:0.75", year=2020)
    lower = 100 * (1 - 2.1 / 2.7 * 0.75 / 0.6 * (1 - 1.08 * 0.88 * 0.558)) / (1.08 * 0.88)
    assert re.search(rf"about {lower:.1f}% if .* is 0.600, and about 66.8% if it is 0.750", projector.summary(sweep))


@pytest.mark.parametrize("name", ["kenya_2030", "colombia_2010"])
def test_a_file_in_french_has_french_plots_with_no_raw_key(name):
    results = projector.run(projector.load(name, changes={"language": "fr"}))
    for plot in projector.plots(results).values():
        text = " ".join(drawn_texts(plot))
        assert KEY_OR_COMMAND.findall(text) == re.findall(r"\b(?:the|of|and|is|with|by)\b", text) == []
        assert not re.search(r"\d\.\d", text.replace(projector.__version__, "").replace("BY 3.0", "")), text


def test_the_flag_comes_before_the_file_s_language(cli, write):
    file = write(toml(BANGLADESH, goals=[{"tfr": 2.1, "year": 2020}], language="fr"))
    assert "66,8" in cli("run", file, "--no-plots").stdout
    assert "66.8%" in cli("run", file, "--no-plots", "--language", "en").stdout
    assert "brief_fr.html" in cli("brief", file, "--format", "html").stdout
    assert "ligne" in cli("run", write(toml(BANGLADESH | {"tfr": 99})), "--language", "fr").stderr


def test_the_summary_fits_a_screen_and_verbose_has_the_rest(cli, write):
    short, full = (cli("run", "kenya_2030", "--no-plots", *flag).stdout for flag in ([], ["--verbose"]))
    assert len(short.splitlines()) <= 22 and "Implied total fecundity" in full and "Implied" not in short
    three = {"year": 2022, "tfr": 3.9, "prevalence_pct": 36.3, "modern_prevalence_pct": 27.8}
    goal = {"tfr": 3.3, "year": 2030, "aim": "at_most"}
    assert cli("run", write(toml(three, goals=[goal], country="Ghana")), "--no-plots").stdout.count("Warning") <= 1
    assert "Warning" in cli("run", write(toml(BANGLADESH | {"prevalence_pct": 0.558})), "--no-plots").stdout


@pytest.mark.parametrize("name", [*example_names(".csv"), "colombia_2010.toml"])
def test_the_command_that_new_suggests_works(cli, name):
    command = cli("new", "--example", Path(name).stem).stdout.partition("then: projector")[2]
    assert cli(*command.split(), "--no-plots").exit_code == 0


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_once_its_patience_is_over():
    main, terminal = os.openpty()
    program = "from projector.cli import common, main; common._PATIENCE_SECONDS = 0; main()"
    command = [sys.executable, "-c", program, "run", "bangladesh_2020_printed", "--no-plots"]
    subprocess.run(command, stderr=terminal, stdout=subprocess.DEVNULL, check=True, env=os.environ | {"TERM": "xterm"})
    assert b"Reading" in os.read(main, 100_000)
    os.close(main)
    os.close(terminal)


def test_scenarios_are_compared_in_people_too(results_of):
    groups = {"groups": {"School": [6, 11]}}
    results = results_of(toml(BANGLADESH, [MORE_USE, LONGER], country="Bangladesh", population=groups))
    second = pages(results)[1]
    for deaths in results.impact["child_deaths_averted"]:
        assert f"{float(f'{deaths:.3g}'):,.0f}" in second.partition("School")[2]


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
