import os
from pathlib import Path

import pytest

from projector import InputError, RunError
from projector.app import saving, starting
from projector.app.open_plan import PlanState


def test_line_ends_links_and_permissions_survive_a_save(write):
    real = write(b"# caf\xe9\r\ntitle = 'a'\r\n", "real.toml")
    real.chmod(0o640)
    (link := Path("link.toml")).symlink_to(real)
    plan = saving.opened(link)
    saved = saving.save(plan.saved, plan.state.text.replace("'a'", "'b'"))
    assert real.read_bytes() == "# caf\u00e9\r\ntitle = 'b'\r\n".encode()
    assert link.is_symlink() and real.stat().st_mode & 0o777 == 0o640
    saving.save(saved, "again")
    assert sorted(path.name for path in Path().iterdir()) == ["link.toml", "real.toml"]


def test_a_file_that_has_changed_is_left_alone(write):
    saved = saving.opened(path := write("one")).saved
    times = path.stat()
    path.write_text("two")
    os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))
    with pytest.raises(saving.NeedsNewName, match="changed on disk"):
        saving.save(saved, "mine")
    with pytest.raises(RunError, match="already exists"):
        saving.save(saving.renamed(saved, "plan"), "mine")
    assert path.read_text() == "two"


def test_a_save_that_fails_changes_nothing(write, monkeypatch):
    saved = saving.opened(path := write("one")).saved

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(RunError, match="No space"):
        saving.save(saved, "mine")
    assert [own.read_text() for own in path.parent.iterdir()] == ["one"]


@pytest.mark.parametrize("name", ["../up", "a/b", "a\\b", "C:x", ".hidden", "", "NUL", "x" * 300])
def test_a_name_cannot_choose_a_folder(name):
    with pytest.raises(InputError, match="no folder"):
        saving.renamed(saving.unsaved("plan", "").saved, name)
    assert saving.unsaved(name, "").saved.path.parent == Path()


def test_a_shipped_example_is_opened_as_a_copy():
    saved = starting.from_argument(Path("kenya_2030")).saved
    assert (saved.path, saved.fingerprint) == (Path("kenya_2030.toml"), None)


def test_undo_takes_back_a_whole_drag():
    plan = saving.unsaved("plan", "a").changed(PlanState("b"))
    plan = plan.changed(PlanState("c"), continues=True).changed(PlanState("d"))
    assert [plan.undone().state.text, plan.undone().undone().state.text] == ["c", "a"]
    assert plan.undone().undone().redone().redone() == plan
    assert plan.undone().changed(PlanState("e")).redone().state.text == "e"
