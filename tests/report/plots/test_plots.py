import unicodedata

import pytest

import projector
from plot_checks import drawn_texts
from projector.report.plots import style
from support import BANGLADESH, toml

NAME = r"Community distribution of $\injectables$ in the northern districts, phase"
CROWDED = toml(
    BANGLADESH | {"method_mix_pct": {"pill": 80, "withdrawal": 20}, "source": "A survey with a long name. " * 9},
    [
        {
            "name": f"{NAME} {n}",
            "prevalence_pct": {2050: 60 + n / 10},
            "method_mix_pct": {2020: {"iud": n, "pill": 100 - n}},
        }
        for n in range(8)
    ],
    [{"tfr": 2.1, "year": 2030, "limit": 60}],
    title="A title that goes on and on " * 10,
)


@pytest.mark.parametrize(
    "text",
    [
        CROWDED,
        toml(scenarios=[{"name": f"S{n}", "prevalence_pct": {2008: 60 + n}} for n in range(30)]),
        toml(BANGLADESH | {"effectiveness": 1}, [{"prevalence_pct": {2200: 100}}]),
        toml({"year": 2000, "tfr": 2.1}, end_year=2003),
        toml(BANGLADESH | {"method_mix_pct": {"pill": 100}}),
    ],
    ids=["long names", "many scenarios", "down to zero", "nothing but a TFR", "one method"],
)
def test_no_text_overlaps_or_is_cut_off(write, text):
    for plot in projector.plots(projector.run(projector.load(write(text)))).values():
        assert any("Computed with projector" in line for line in drawn_texts(plot))


def test_the_tfr_plot_states_the_finding_and_names_every_line(write):
    texts = drawn_texts(projector.plots(projector.run(projector.load(write(CROWDED))))["tfr"])
    assert any("takes more than contraceptive prevalence at 60.0%" in text for text in texts)
    assert sum(text.startswith(NAME) for text in texts) == 8
    assert "Replacement level: 2.10" in texts


def test_a_script_that_the_font_lacks_draws_one_warning(cli, write):
    result = cli("run", write(toml(title="\u09ac\u09be\u0982\u09b2\u09be")))
    assert result.exit_code == 0
    assert result.stderr.count("\n") == 1 and "font" in result.stderr


def test_the_command_and_python_draw_the_same_files(cli, write, tmp_path):
    file = write(toml(scenarios=[{"name": "More", "prevalence_pct": {2020: 65}}]))
    cli("run", file, "--out", "two")
    alone = [
        path for path in projector.write(projector.run(projector.load(file)), "one").paths if path.suffix == ".png"
    ]
    assert len(alone) > 2
    assert all(path.read_bytes() == (tmp_path / "two" / path.name).read_bytes() for path in alone)


def test_every_line_of_a_wrapped_text_keeps_the_texts_direction():
    """By Unicode's bidirectional algorithm (rule P2), a line's direction is that of its first strong character."""
    name = "\u0645\u0639\u062f\u0644 \u0627\u0644\u062e\u0635\u0648\u0628\u0629 \u0627\u0644\u0643\u0644\u064a"
    for text, direction in ((f'The line is for "{name}", from other countries', "L"), (f"{name} DHS {name}", "R")):
        lines = style.wrap(text, 0.6).splitlines()
        assert len(lines) > 2 and {unicodedata.bidirectional(line[0]) for line in lines} == {direction}
