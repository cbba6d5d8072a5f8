"""Windows and macOS, by simulation; and runs that are killed."""

import os
import stat
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from projector.problems import RunError
from projector.report.files.folder import MANIFEST, replacing, replacing_file


def publish(folder, text="new", **options):
    with replacing(Path(folder), "brief", **options) as staging:
        (staging / "brief.pdf").write_text(text)


def names(folder):
    return sorted(path.name for path in Path(folder).iterdir())


def test_staging_is_as_open_as_any_new_folder(monkeypatch):
    monkeypatch.setattr(tempfile, "mkdtemp", None)
    Path("plain").mkdir()
    with replacing(Path("o"), "run") as staging, replacing_file(Path("f.toml")) as draft:
        draft.write_text("")
        modes = {stat.S_IMODE(path.stat().st_mode) for path in (staging, staging.parent, draft.parent, Path("plain"))}
        assert len(modes) == 1


def test_an_unwritable_folder_is_tried_once(monkeypatch):
    Path("o").mkdir()
    tries, mkdir = [], os.mkdir

    def denied(path, *more):
        if ".projector-" not in str(path):
            return mkdir(path, *more)
        tries.append(path)
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(os, "mkdir", denied)
    with pytest.raises(RunError, match="Access is denied"):
        publish("o")
    assert len(tries) == 1


@pytest.fixture
def ignoring_case(monkeypatch):
    def spelt(path):
        others = (other for other in path.parent.glob("*") if other.name.casefold() == path.name.casefold())
        return next(others, path) if path.suffix.casefold() == ".pdf" else path

    for name in ("exists", "is_file", "open"):
        real = getattr(Path, name)
        monkeypatch.setattr(Path, name, lambda path, *a, real=real, **k: real(spelt(path), *a, **k))
    replace = Path.replace
    monkeypatch.setattr(Path, "replace", lambda path, target: replace(spelt(path), spelt(target)))


@pytest.mark.usefixtures("ignoring_case")
def test_an_edited_brief_under_another_case_is_kept():
    publish("o", "first")
    Path("o/brief.pdf").rename("o/Brief.PDF")
    publish("o", "second", keep_edits=True)
    Path("o/brief.pdf").rename("o/Brief.PDF")
    Path("o/Brief.PDF").write_text("edited")
    with pytest.raises(RunError, match="has been edited"):
        publish("o", keep_edits=True)
    assert Path("o/Brief.PDF").read_text() == "edited"


KILLED = """
import os, sys
from pathlib import Path
from projector.report.files.folder import replacing
moves, replace = [], Path.replace
def counted(source, target):
    moves.append(source)
    return os._exit(9) if len(moves) == int(sys.argv[1]) else replace(source, target)
Path.replace = counted
with replacing(Path("o"), "brief") as staging:
    (staging / "brief.pdf").write_text("half done")
"""


@pytest.mark.parametrize("move", [1, 2, 3, 4])
def test_the_next_run_clears_up_after_one_that_was_killed(move):
    publish("o", "first")
    assert subprocess.run([sys.executable, "-c", KILLED, str(move)], check=False).returncode == 9
    with replacing(Path("o"), "run"):
        assert Path("o/brief.pdf").read_text() == ("first" if move < 4 else "half done")
    assert names("o") == [MANIFEST, "brief.pdf"]


def test_a_run_under_way_and_other_hidden_folders_are_left_alone():
    Path("o/.projector-my_notes").mkdir(parents=True)
    Path("o/.projector-my_notes/mine.txt").write_text("")
    os.utime("o/.projector-my_notes", (0, 0))
    with replacing(Path("o"), "run") as staging:
        (staging / "goals.csv").write_text("")
        publish("o")
    assert names("o") == [MANIFEST, ".projector-my_notes", "brief.pdf", "goals.csv"]
