import copy
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
from plotnine import ggplot
from pytest import approx

import projector
from plot_checks import drawn_texts
from support import ASFR, BANGLADESH, IN_UNION, ROOT, csv_rows, toml

PLAN = {
    "baseline": BANGLADESH,
    "scenario": [
        {"name": "Plan 2.0 = more", "prevalence_pct": {2020: 65}},
        {"name": "B", "marriage_index": {2015: 0.7}},
    ],
    "goal": [{"tfr": 2.1, "year": 2020}],
}
TEXT = toml(BANGLADESH, PLAN["scenario"], PLAN["goal"])
SCENARIO = 'scenario."Plan 2.0 = more"'


def required(tfr=2.7, target=2.1, effectiveness=0.88):
    return 100 * (1 - (1 - 1.08 * effectiveness * 0.558) * target / tfr) / (1.08 * effectiveness)


def refusal_of(call, *arguments, **options):
    with pytest.raises(projector.InputError) as caught:
        call(*arguments, **options)
    return str(caught.value)


def test_a_mapping_gives_what_its_file_gives(run):
    assert projector.run(projector.load(PLAN)).to_dict() == run(TEXT)
    assert projector.load(PLAN).path is None


def test_a_notebooks_own_types_are_read(run):
    typed = {"year": np.int64(2007), "tfr": np.float64(2.7), "wanted_tfr": None, "in_union_pct": np.array(IN_UNION)}
    for rates in (tuple(ASFR), pl.Series(ASFR), pd.Series(ASFR)):
        study = projector.load({"baseline": BANGLADESH | typed | {"asfr_per_1000": rates}})
        assert projector.run(study).to_dict() == run(
            toml(BANGLADESH | {"in_union_pct": IN_UNION, "asfr_per_1000": ASFR})
        )


def test_a_bad_mapping_names_every_key():
    loop = {}
    loop["again"] = loop
    plan = {
        "baseline": BANGLADESH | {"tfr": 99, "efectiveness": 0.9, "in_union_pct": {1, 2}, "wanted_tfr": loop},
        "scenario": [{"name": "A", "prevalence_pct": {2020: 60, "2020": 61}}],
    }
    message = refusal_of(projector.load, plan)
    assert message.startswith("The mapping has 5 problems") and "  line" not in message
    for words in (
        "baseline.tfr: 99",
        "Did you mean effectiveness?",
        "baseline.in_union_pct",
        "in 2020: it is given twice",
    ):
        assert words in message


def test_changes_make_a_new_study_and_leave_the_old():
    plan = copy.deepcopy(PLAN)
    study = projector.load(plan)
    plan["baseline"]["tfr"] = 9
    changes = {'goal."TFR 2.1 by 2020".tfr': 2.3, 'goal."TFR 2.1 by 2020".year': 2025, "baseline.tfr": 2.9}
    changed = projector.run(study.with_changes(changes | {f"{SCENARIO}.prevalence_pct.2020": 60}))
    assert changed.goals.select("required", "year").row(0) == (approx(required(2.9, 2.3)), 2025)
    assert changed.projection.filter(scenario="Plan 2.0 = more")["prevalence_pct"][-1] == 60
    assert projector.run(study).goals["required"][0] == approx(required())
    assert projector.run(study.with_changes({})).goals["required"][0] == approx(required())


def test_changes_add_and_remove():
    changes = {SCENARIO: None, "scenario.B.marriage_index.2015": 0.6, "scenario.New": {"effectiveness": {2020: 0.9}}}
    results = projector.run(
        projector.load(PLAN).with_changes(changes | {"baseline.total_abortion_rate": None})
    ).to_dict()
    assert list(results["scenarios"]) == ["baseline", "B", "New", "TFR 2.1 by 2020"]
    assert results["scenarios"]["B"][-1]["tfr"] == approx(2.7 * 0.6 / 0.75)
    assert results["baseline"]["abortion_index"] == 1


def test_bad_changes_come_all_at_once_and_name_no_stale_line(write):
    study = projector.load(write(TEXT))
    changes = {
        "baseline.tfr": 99,
        "baseline.tfrr": 2,
        "scenario.Bb.marriage_index.2015": 0.5,
        "baseline.year.x": 1,
        "baseline.wanted_tfr": None,
        "baseline..tfr": 1,
        7: 1,
    }
    message = refusal_of(study.with_changes, changes)
    assert "plan.toml with your changes has 7 problems" in message and "  line" not in message
    for words in ("out of range", "Did you mean tfr?", 'Did you mean "B"?', "not a table", "no such key", "not a key"):
        assert words in message
    assert "line 17, goal number 1, year" in refusal_of(study.with_changes, {"end_year": 2015})


@pytest.mark.parametrize(
    "key", ['goal."TFR 2.1 by 2020".tfr', "goal.TFR 2.1 by 2020.tfr"], ids=["quoted", "from a shell"]
)
def test_set_on_the_command_line(cli, cli_json, write, key):
    file = write(TEXT)
    settings = [
        "--set",
        "baseline.tfr=2.9",
        "--set",
        f"{key} = 2.3",
        "--set",
        "title=My plan",
        "--set",
        f"{SCENARIO}=none",
    ]
    results = cli_json("run", file, *settings)
    assert (results["title"], results["goals"][0]["required"]) == ("My plan", approx(required(2.9, 2.3)))
    assert "Plan 2.0 = more" not in results["scenarios"] and file.read_text() == TEXT
    axes = ["--x", "prevalence_pct=55.8:60:2", "--y", "marriage_index=0.75:0.8:2"]
    assert cli_json("sweep", file, *axes, *settings)["grid"][0]["tfr"] == approx(2.9)
    table = write("place,tfr\nA,3.1\n", "areas.csv")
    assert cli_json("run", file, "--areas", table, *settings)["areas"]["A"]["goals"][0]["required"] == approx(
        required(3.1, 2.3)
    )
    assert cli("brief", file, "--format", "html", *settings).exit_code == 0
    assert "My plan" in Path("outputs/plan/brief_en.html").read_text(encoding="utf-8")


def test_a_bad_set_leaves_earlier_outputs(cli, write):
    file = write(TEXT)
    cli("run", file, "--no-plots")
    before = Path("outputs/plan/results.json").read_bytes()
    for command in ("run", "check", "brief"):
        result = cli(command, file, "--set", "baseline.tfr=2,9", "--set", "baseline.year", "--set", "modle=x")
        assert result.exit_code == 2
        assert all(
            words in result.stderr for words in ("3 problems", "decimal comma", "no value", "Did you mean model?")
        )
    assert Path("outputs/plan/results.json").read_bytes() == before


def test_set_can_mend_a_file(cli, write):
    assert cli("check", write(toml(BANGLADESH | {"tfr": 99})), "--set", "baseline.tfr=3").exit_code == 0


def test_the_functions_give_what_the_commands_give(cli, write):
    results = projector.run(projector.load(file := write(TEXT)))
    printed = cli("run", file, "--out", "command", "--plot-format", "svg").stdout
    assert printed.startswith(projector.summary(results))
    written = projector.write(results, "function", plot_formats=["svg"])
    assert {p.name: p.read_bytes() for p in written.paths} == {
        p.name: p.read_bytes() for p in Path("command").glob("[!.]*")
    }
    plots = projector.plots(results)
    assert sorted(plots) == sorted(path.stem for path in Path("command").glob("*.svg"))
    assert all(isinstance(plot, ggplot) for plot in plots.values())
    assert [path.name for path in projector.write(results, "function", plot_formats=()).removed] == [
        f"{n}.svg" for n in sorted(plots)
    ]


def test_a_brief_takes_its_format_from_its_name():
    results = projector.run(projector.load(PLAN))
    assert projector.brief(results, "out/note.HTML", language="fr").paths == [Path("out/note.HTML")]
    assert "66,8" in Path("out/note.HTML").read_text(encoding="utf-8")
    assert ".pdf, .docx" in refusal_of(projector.brief, results, "note.txt")
    assert "en, fr" in refusal_of(projector.brief, results, "note.pdf", language="xx")
    Path("mine.pdf").write_text("mine")
    with pytest.raises(projector.RunError, match="did not write"):
        projector.brief(results, "mine.pdf")
    assert Path("mine.pdf").read_text() == "mine"


@pytest.mark.parametrize(
    ("command", "table"), [("indices", "korea_us"), ("decompose", "surveys"), ("hindcast", "surveys")]
)
def test_a_frame_gives_what_its_file_gives(cli_json, command, table):
    path = ROOT / f"tests/release/corpus/{table}.csv"
    results = getattr(projector, command)(pl.read_csv(path, skip_rows=1))
    assert results.to_dict() == cli_json(command, path)
    assert (
        projector.plots(results)
        and projector.summary(results).startswith("Over ")
        and "<table>" in results._repr_html_()
    )


def test_areas_from_a_frame():
    frame = pl.DataFrame(
        {"Place": ["A", "B"], "tfr": [3.1, float("nan")], "population": [123.456, 2e6], "country": "BGD"}
    )
    areas = projector.run_areas(projector.load(PLAN), frame)
    assert areas.goals["required"].to_list() == approx([required(3.1), required()])
    assert areas.projection.filter(scenario="baseline", year=2007)["population"].to_list() == approx([123.456, 2e6])
    projector.write(areas, "out", plot_formats=())
    assert [float(row["tfr"]) for row in csv_rows("out/projection.csv")] == areas.projection["tfr"].to_list()


def test_a_bad_frame_names_its_rows():
    message = refusal_of(projector.indices, pl.DataFrame({"place": ["A", "A", None], "tfr": ["3", "4", "x"]}))
    assert 'row 2, "A": it has the same place and year as row 1' in message and '"x" is not a number' in message
    assert "seven columns" in refusal_of(projector.indices, pl.DataFrame({"place": ["A"], "in_union_pct": [IN_UNION]}))
    assert "Did you mean bongaarts-2015?" in refusal_of(projector.indices, "korea_us", model="bongaarts-2016")


def test_a_notebook_shows_the_users_text_as_text():
    name = r"<b>$\frac{$</b>"
    results = projector.run(projector.load(PLAN).with_changes({"scenario.B.name": name, "title": name}))
    shown = results._repr_html_()
    assert "<b>" not in shown and "&lt;b&gt;" in shown and "66.8%" in shown
    for plot in projector.plots(results).values():  # drawn as a notebook would, outside our own settings
        plot.save("plot.png", dpi=30, verbose=False)
    assert name in drawn_texts(projector.plots(results)["tfr"])


def test_a_change_to_an_inherited_trajectory_keeps_its_other_points():
    study = projector.load(
        PLAN, changes={"scenario.B.extends": "Plan 2.0 = more", "scenario.B.prevalence_pct.2010": 57}
    )
    rows = projector.run(study).projection.filter(pl.col("year").is_in([2010, 2020]))
    assert rows.filter(scenario="B")["prevalence_pct"].to_list() == [57, 65]
    assert rows.filter(scenario="Plan 2.0 = more")["prevalence_pct"][0] == approx(55.8 + 9.2 * 3 / 13)


def test_a_pandas_series_is_read_by_its_labels(run):
    baseline = BANGLADESH | {"in_union_pct": pd.Series(IN_UNION, index=range(15, 50, 5))[::-1]}
    scenario = {"name": "A", "prevalence_pct": pd.Series({2020: 65, 2010: 57})}
    expected = run(toml(BANGLADESH | {"in_union_pct": IN_UNION}, [{"prevalence_pct": {2010: 57, 2020: 65}}]))
    assert projector.run(projector.load({"baseline": baseline, "scenario": [scenario]})).to_dict() == expected


def test_a_brief_refuses_areas_from_other_inputs():
    areas = projector.run_areas(PLAN, "made_up_districts", changes={"baseline.effectiveness": 0.7})
    assert "other inputs" in refusal_of(projector.brief, projector.run(projector.load(PLAN)), "brief.pdf", areas=areas)


def test_a_sweeps_options_are_checked():
    message = refusal_of(
        projector.sweep, projector.load(PLAN), ("prevalence_pct", 1), "marriage_index=0.6:0.8", year=2010.5, tfr="x"
    )
    assert "3 problems" in message
