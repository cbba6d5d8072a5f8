import os
import zipfile
from pathlib import Path

import pytest

from projector import InputError, RunError
from projector.app import saving, starting
from projector.app.attachments import AREAS_TABLE, CENSUS, LOGO, with_file
from projector.app.downloads import PLAN_FILE, download
from projector.app.open_plan import PlanState
from projector.sources.scratch import HeldFile


def test_line_ends_links_and_permissions_survive_a_save(write):
    real = write(b"# caf\xe9\r\ntitle = 'a'\r\n", "real.toml")
    real.chmod(0o640)
    (link := Path("link.toml")).symlink_to(real)
    plan = saving.opened(link)
    saved = saving.save(plan.saved, PlanState(plan.state.text.replace("'a'", "'b'")))
    assert real.read_bytes() == "# caf\u00e9\r\ntitle = 'b'\r\n".encode()
    assert link.is_symlink() and real.stat().st_mode & 0o777 == 0o640
    saving.save(saved, PlanState("again"))
    assert sorted(path.name for path in Path().iterdir()) == ["link.toml", "real.toml"]


def test_a_file_that_has_changed_is_left_alone(write):
    saved = saving.opened(path := write("one")).saved
    times = path.stat()
    path.write_text("two")
    os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))
    with pytest.raises(saving.NeedsNewName, match="changed on disk"):
        saving.save(saved, PlanState("mine"))
    with pytest.raises(RunError, match="already exists"):
        saving.save(saving.renamed(saving.opened(path), "plan"), PlanState("mine"))
    assert path.read_text() == "two"


def test_a_save_that_fails_changes_nothing(write, monkeypatch):
    saved = saving.opened(path := write("one")).saved

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(RunError, match="No space"):
        saving.save(saved, PlanState("mine"))
    assert [own.read_text() for own in path.parent.iterdir()] == ["one"]


@pytest.mark.parametrize("name", ["../up", "a/b", "a\\b", "C:x", ".hidden", "", "NUL", "x" * 300])
def test_a_name_cannot_choose_a_folder(name):
    with pytest.raises(InputError, match="no folder"):
        saving.renamed(saving.unsaved("plan", ""), name)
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


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_a_plan_with_a_dropped_file_is_packed_with_those_beside_it(write):
    Path("data").mkdir()
    write("people", "data/census.csv")
    plan = saving.opened(write("[population]\ntable = 'data\\census.csv'\n"))
    plan = plan.changed(with_file(plan.state, LOGO, HeldFile("logo.png", [b"picture"])))
    assert saving.needs_packing(plan) and not saving.needs_packing(plan.undone())
    saved = saving.save(saving.renamed(plan, "sent.toml"), plan.state)
    assert saved.path.name == "sent.zip" and starting.files_here()[0].name == "sent.zip"
    assert members(saved.path) == {
        "sent.toml": plan.state.text.encode(),
        "data/census.csv": b"people",
        "logo.png": b"picture",
    }


def test_a_packed_plan_keeps_what_else_it_holds_and_loses_only_what_is_removed():
    with zipfile.ZipFile("plan.zip", "w") as archive:
        for name, content in {"a/p.toml": "brief.logo = 'old.png'", "a/old.png": "x", "a/letter.docx": "y"}.items():
            archive.writestr(name, content)
    plan = saving.opened(Path("plan.zip"))
    assert not plan.has_unsaved_work
    saving.save(plan.saved, with_file(plan.state, LOGO, HeldFile("new.png", [b"z"])))
    assert set(members("plan.zip")) == {"a/p.toml", "a/new.png", "a/letter.docx"}


def test_two_dropped_files_of_one_name_stay_apart():
    state = with_file(PlanState(""), CENSUS, HeldFile("data.csv", [b"census"]))
    state = with_file(state, AREAS_TABLE, HeldFile("Data.csv", [b"areas"]))
    assert [state.folder.file(state.at(*place)).read_bytes() for place in (CENSUS, AREAS_TABLE)] == [
        b"census",
        b"areas",
    ]


@pytest.mark.parametrize(
    ("key", "name", "cause"),
    [
        ("brief.logo", "../secret.png", "outside"),
        ("brief.logo", "link.png", "outside"),
        ("brief.logo", ".netrc", "unusual"),
        ("areas.table", "women.dta", "individual women"),
    ],
)
def test_a_plan_cannot_have_other_files_sent_back(write, key, name, cause):
    Path("own").mkdir()
    Path("own/link.png").symlink_to(write("x", "secret.png"))
    plan = saving.opened(write(f"{key} = '{name}'", "own/plan.toml"))
    with pytest.raises(InputError, match=cause):
        download(PLAN_FILE, plan, None)
