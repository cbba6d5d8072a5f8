import os
from pathlib import Path

import pytest

from projector import InputError, RunError
from projector.app import saving, starting
from projector.app.desk import Settings


def test_line_ends_links_and_permissions_survive_a_save(write):
    real = write(b"# caf\xe9\r\ntitle = 'a'\r\n", "real.toml")
    real.chmod(0o640)
    (link := Path("link.toml")).symlink_to(real)
    desk = saving.opened(link)
    home = saving.save(desk.home, desk.settings.text.replace("'a'", "'b'"))
    assert real.read_bytes() == "# caf\u00e9\r\ntitle = 'b'\r\n".encode()
    assert link.is_symlink() and real.stat().st_mode & 0o777 == 0o640
    saving.save(home, "again")
    assert sorted(path.name for path in Path().iterdir()) == ["link.toml", "real.toml"]


def test_a_file_that_has_changed_is_left_alone(write):
    home = saving.opened(path := write("one")).home
    times = path.stat()
    path.write_text("two")
    os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))
    with pytest.raises(saving.NeedsNewName, match="changed on disk"):
        saving.save(home, "mine")
    with pytest.raises(RunError, match="already exists"):
        saving.save(saving.renamed(home, "plan"), "mine")
    assert path.read_text() == "two"


def test_a_save_that_fails_changes_nothing(write, monkeypatch):
    home = saving.opened(path := write("one")).home

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(RunError, match="No space"):
        saving.save(home, "mine")
    assert [own.read_text() for own in path.parent.iterdir()] == ["one"]


@pytest.mark.parametrize("name", ["../up", "a/b", "a\\b", "C:x", ".hidden", "", "NUL", "x" * 300])
def test_a_name_cannot_choose_a_folder(name):
    with pytest.raises(InputError, match="no folder"):
        saving.renamed(saving.unsaved("plan", "").home, name)
    assert saving.unsaved(name, "").home.path.parent == Path()


def test_a_shipped_example_is_opened_as_a_copy():
    home = starting.from_argument(Path("kenya_2030")).home
    assert (home.path, home.fingerprint) == (Path("kenya_2030.toml"), None)


def test_undo_takes_back_a_whole_drag():
    desk = (
        saving.unsaved("plan", "a").changed(Settings("b")).changed(Settings("c"), continues=True).changed(Settings("d"))
    )
    assert [desk.undone().settings.text, desk.undone().undone().settings.text] == ["c", "a"]
    assert desk.undone().undone().redone().redone() == desk
    assert desk.undone().changed(Settings("e")).redone().settings.text == "e"
