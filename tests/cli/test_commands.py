import json
import os
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest
import tomli

import projector
from support import BANGLADESH, ROOT, csv_rows, toml

GOAL = {"tfr": 2.1, "year": 2020}
TABLES = {"projection.csv", "goals.csv", "results.json", "resolved_inputs.json"}


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in Path(folder).iterdir()}


def visible(folder):
    return {name for name in contents(folder) if not name.startswith(".")}


def test_the_main_job(cli):
    result = cli("run", "bangladesh_2020.toml")
    assert result.exit_code == 0
    assert "must rise from 55.8% to 66.8% (0.84 points a year)" in result.stdout.splitlines()[3]
    plots = {
        f"{name}.png"
        for name in (
            "tfr",
            "prevalence",
            "indices",
            "method_mix",
            "step_down",
            "population",
            "pyramid",
            "users",
            "costed_plan",
        )
    }
    assert visible("outputs/bangladesh_2020") == TABLES | plots | {
        "programme.csv",
        "costed_plan.csv",
        "impact.csv",
        "trend.csv",
    }
    projection = csv_rows("outputs/bangladesh_2020/projection.csv")
    assert len(projection) == 7 * 14
    assert (projection[0]["scenario"], projection[0]["year"], projection[0]["in_union_pct_15"]) == (
        "baseline",
        "2007",
        "35.1",
    )
    inputs = json.loads(Path("outputs/bangladesh_2020/resolved_inputs.json").read_text())
    assert (inputs["projector_version"], inputs["end_year"]) == (projector.__version__, 2020)


def test_json_is_the_same_everywhere(cli):
    printed = json.loads(cli("run", "kenya_2030", "--json", "--no-plots", "--out", "o").stdout)
    assert printed == json.loads(Path("o/results.json").read_text())
    assert printed == projector.run(projector.load("kenya_2030.toml")).to_dict()


def test_a_local_file_comes_before_an_example(cli):
    Path("scenarios").mkdir()
    Path("scenarios/kenya_2030.toml").write_text(toml(title="Mine"))
    output = cli("run", "kenya_2030.toml", "--no-plots").stdout
    assert output.startswith("Mine") and str(Path("scenarios/kenya_2030.toml")) in output


def test_several_files_get_a_folder_each_or_nothing(cli, write):
    good, bad, worse = write(toml(), "good.toml"), write("x", "bad.toml"), write("", "worse.toml")
    result = cli("run", good, bad, worse, "--out", "o")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "bad.toml" in result.stderr and "worse.toml" in result.stderr and not Path("o").exists()
    assert len(json.loads(cli("run", good, "kenya_2030", "--out", "o", "--no-plots", "--json").stdout)) == 2
    assert visible("o") == {"good", "kenya_2030"}


def test_bad_input_leaves_earlier_outputs_alone(cli, write):
    cli("run", write(toml()), "--no-plots")
    before = contents("outputs/plan")
    assert cli("run", write(toml(BANGLADESH | {"tfr": -1}))).exit_code == 2
    assert contents("outputs/plan") == before


def test_a_rerun_removes_only_our_own_stale_files(cli, write):
    plan = write(toml())
    cli("run", plan, "--out", "o", "--plot-format", "svg", "--plot-format", "pdf")
    assert Path("o/step_down.pdf").read_bytes().startswith(b"%PDF")
    Path("o/step_down.svg").write_text("edited by hand")
    Path("o/tfr.png").write_text("somebody else's")
    cli("run", plan, "--out", "o", "--no-plots")
    assert visible("o") == TABLES | {"step_down.svg", "tfr.png"}


def test_somebody_elses_file_is_not_overwritten(cli, write):
    write("mine", "goals.csv")
    plan = write(toml())
    before = contents(".")
    result = cli("run", plan, "--out", ".", "--no-plots")
    assert result.exit_code == 1 and "goals.csv" in result.stderr
    assert contents(".") == before


def test_a_failure_half_way_restores_the_folder(cli, write, monkeypatch):
    cli("run", write(toml()), "--no-plots")
    before, replace = contents("outputs/plan"), Path.replace

    def locked(source, target):
        if source.parent.name == "new" and source.name == "results.json":
            raise PermissionError(13, "Permission denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    result = cli("run", write(toml(goals=[GOAL])), "--no-plots")
    assert result.exit_code == 1 and "Permission denied" in result.stderr
    assert contents("outputs/plan") == before


def test_names_stay_text(cli, write):
    names = ["=1+1", "@SUM(A1)", "../../escape", "[bold]x[/bold] :smile: {year}", "a;=1+1"]
    scenarios = [{"name": name, "prevalence_pct": {"change_per_year": 9}} for name in names]
    result = cli("run", write(toml(scenarios=scenarios, goals=[GOAL | {"name": "-2"}])), "--no-plots")
    assert all(name in result.stdout for name in names)
    assert {row["scenario"] for row in csv_rows("outputs/plan/projection.csv")} == {
        "baseline",
        "'=1+1",
        "'@SUM(A1)",
        "'-2",
        *names[2:],
    }
    assert csv_rows("outputs/plan/goals.csv")[0]["name"] == "'-2"
    assert visible("outputs/plan") == TABLES


def test_printing_on_a_console_that_is_not_utf8(write):
    plan = write(toml(title="\u09ac\u09be\u0982\u09b2\u09be", scenarios=[{"name": "\u00e9\u4e2d"}], goals=[GOAL]))
    command = [sys.executable, "-m", "projector", "run", plan, "--no-plots"]
    result = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"}, check=True)
    assert b"66.8%" in result.stdout


def test_help_imports_nothing_heavy():
    code = "import sys, projector.cli; print({'numpy', 'polars', 'pydantic', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_new_writes_a_file_that_runs_and_overwrites_only_by_force(cli):
    assert cli("new", "mine.toml").exit_code == 0
    assert "is valid" in cli("check", "mine.toml").stdout and visible(".") == {"mine.toml"}
    assert cli("new", "mine.toml", "--example", "kenya_2030").exit_code == 2
    assert cli("new", "mine.toml", "--example", "kenya_2030", "--force").exit_code == 0
    assert Path("mine.toml").read_bytes() == (ROOT / "scenarios/kenya_2030.toml").read_bytes()
    assert "kenya_2030" in cli("new", "--example", "kenya").stderr


def test_the_schema_accepts_the_examples_and_refuses_mistakes(cli):
    validator = jsonschema.Draft202012Validator(json.loads(cli("schema").stdout))
    validator.check_schema(validator.schema)
    for path in [*(ROOT / "scenarios").glob("*.toml"), ROOT / "projector/starter.toml"]:
        validator.validate(tomli.loads(path.read_text(encoding="utf-8")))
    for text in (toml(titel="x"), toml(BANGLADESH | {"tfr": 99}), toml(scenarios=[{"prevalence_pct": {2020: 101}}])):
        assert not validator.is_valid(tomli.loads(text))


@pytest.mark.parametrize(
    ("goal", "words"),
    [
        ({"limit": 60}, "cannot be reached with contraceptive prevalence limited to 60.0%: the closest is 2.47."),
        ({"tfr": 0.2}, "cannot be reached through contraceptive prevalence: the closest is 0.29, at 100.0%"),
        ({"shape": "step"}, "66.8% (in one step)"),
        ({"start_year": 2015}, "66.8% (2.20 points a year from 2015)"),
        ({"tfr": 2.7}, "needs no change"),
        ({"tfr": 3}, "The target is already met"),
        ({"tfr": 3, "solve_for": "prevalence_pct"}, "50.3%, down from 55.8%"),
    ],
)
def test_the_summary_is_true_of_each_outcome(cli, write, goal, words):
    assert words in cli("run", write(toml(goals=[GOAL | goal])), "--no-plots").stdout


def test_version(cli):
    assert projector.__version__ in cli("--version").stdout
