"""Which lines a plot draws, and how they are labelled."""

import re
import warnings

import plotnine as p9
import pytest
from matplotlib.colors import to_hex

import projector
from plot_checks import drawn_texts
from projector.report.charts.paths import tfr_chart
from projector.report.plots.saving import laid_out
from projector.results.results import findings_of
from support import BANGLADESH, KEY_OR_COMMAND, LONGER, MORE_USE, PAKISTAN, toml


@pytest.mark.parametrize("look", [p9.theme_bw, p9.theme_minimal, p9.theme_classic])
def test_a_restyled_plot_keeps_its_text_and_its_labels_follow_their_lines(results_of, look):
    scenarios = [{"name": "$5 or $6", "prevalence_pct": {2030: 40}}, {"name": "B", "prevalence_pct": {2030: 55}}]
    plain = projector.plots(results_of(toml(PAKISTAN, scenarios)))["tfr"]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # plotnine says that it replaces a scale
        restyled = plain + p9.scale_color_manual(["darkred", "navy"]) + look()
    assert drawn_texts(restyled) == drawn_texts(plain)
    (axes,) = laid_out(restyled).axes
    ends = {to_hex(line.get_color()): list(line.get_ydata())[-1] for line in axes.lines}
    labels = {to_hex(text.get_color()): text.get_text() for text in axes.texts}
    assert labels["#8b0000"] == f"$5 or $6: {ends['#8b0000']:.2f}"
    assert labels["#000080"] == f"B: {ends['#000080']:.2f}"


def test_users_whose_methods_are_not_given_are_not_called_other(results_of):
    unlisted, listed = (
        drawn_texts(projector.plots(results_of(toml(PAKISTAN | methods)))["method_mix"])
        for methods in ({}, {"method_use_pct": {"pill": 20}})
    )
    assert "Unspecified modern" in unlisted and "Other modern" in listed


def test_identical_paths_are_drawn_once_and_a_distant_replacement_line_not_at_all(results_of):
    twins = [MORE_USE, MORE_USE | {"name": "Twin"}, LONGER]
    results = findings_of(results_of(toml(BANGLADESH | {"tfr": 5.5}, twins)))
    labels = [line.label for line in tfr_chart(results).lines]
    assert labels == ["If nothing changes", "More use / Twin", "Longer", "By experience elsewhere"]


def test_a_flat_line_or_panel_is_left_out(results_of):
    plots = projector.plots(results_of(toml(BANGLADESH, [LONGER])))
    assert "prevalence" not in plots
    texts = " ".join(drawn_texts(plots["indices"]))
    assert f"lowers fertility by up to {100 * (1 - 24.3 / 28.5):.1f}%" in texts and "ontraception" not in texts


@pytest.mark.parametrize("name", ["kenya_2030", "colombia_2010"])
def test_a_file_in_french_has_french_plots_with_no_raw_key(name):
    results = projector.run(projector.load(name, changes={"language": "fr"}))
    for plot in projector.plots(results).values():
        text = " ".join(drawn_texts(plot))
        assert KEY_OR_COMMAND.findall(text) == re.findall(r"\b(?:the|of|and|is|with|by)\b", text) == []
        assert not re.search(r"\d\.\d", text.replace(projector.__version__, "").replace("BY 3.0", "")), text
