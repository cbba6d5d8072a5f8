"""Windows, by simulation: its shells pass arguments on as they were typed."""

import json
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import click.core
import pytest

from projector.cli import main, paths
from support import BANGLADESH, toml


@pytest.fixture
def typed(monkeypatch, capsys, write):
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(paths, "_is_windows", lambda: True)
    for name, tfr in (("plan 2.toml", 3.1), ("plan [2].toml", 4.2), ("plan [2] old.toml", 5.3)):
        write(toml(BANGLADESH | {"tfr": tfr}, [{"name": "$HOME", "prevalence_pct": {2020: 60}}]), name)

    def typed(*arguments):
        monkeypatch.setattr(sys, "argv", ["projector", *arguments])
        with pytest.raises(SystemExit) as ended:
            main.main(prog_name="projector")
        printed = capsys.readouterr()
        return printed.err if ended.value.code else json.loads(printed.out)

    return lambda *arguments: typed(*arguments, "--json", "--no-plots")


@pytest.mark.parametrize("name", ["plan [2].toml", "plan [2]"])
def test_brackets_are_part_of_a_name(typed, name):
    assert typed("run", name)["baseline"]["tfr"] == 4.2


def test_a_missing_file_with_brackets_does_not_run_another(typed):
    Path("plan [2].toml").unlink()
    assert "no such file" in typed("run", "plan [2].toml")


def test_an_output_folder_with_brackets_is_not_another_folder(typed):
    Path("run 1").mkdir()
    typed("run", "plan 2.toml", "--out", "run [1]")
    assert Path("run [1]/goals.csv").exists() and not list(Path("run 1").iterdir())


def test_a_star_still_stands_for_several_files(typed):
    assert sorted(results["baseline"]["tfr"] for results in typed("run", "plan [2]*.toml")) == [4.2, 5.3]


def test_a_star_must_match_one_file_where_one_is_needed(typed):
    axes = "--x", "prevalence_pct=50:60:2", "--y", "marriage_index=0.6:0.7:2"
    assert "*.toml matches 3 files" in typed("sweep", "*.toml", *axes)
    assert typed("sweep", "plan ?.toml", *axes, "--scenario", "$HOME")["scenario"] == "$HOME"


def test_the_home_folder_is_still_understood(typed, monkeypatch, tmp_path):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    assert typed("run", "~/plan 2.toml")["baseline"]["tfr"] == 3.1
